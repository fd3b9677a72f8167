package alias

import "slices"

// same reports whether two lists are one in memory, as shared lists often are.
func same(a, b []placeID) bool { return len(a) == len(b) && (len(a) == 0 || &a[0] == &b[0]) }

// without returns the elements of a that are not in b. Both are sorted.
func without(a, b []placeID) []placeID {
	if len(b) == 0 {
		return a
	}
	if same(a, b) {
		return nil
	}
	var rest []placeID
	for _, p := range a {
		if len(b) > 0 && b[0] < p {
			i, _ := slices.BinarySearch(b, p)
			b = b[i:]
		}
		if len(b) > 0 && b[0] == p {
			b = b[1:]
		} else {
			rest = append(rest, p)
		}
	}
	return rest
}

// union merges two sorted lists. It changes neither, but may return one.
func union(a, b []placeID) []placeID {
	if len(a) < len(b) {
		a, b = b, a
	}
	if b = without(b, a); len(b) == 0 {
		return a
	}
	both := make([]placeID, 0, len(a)+len(b))
	for len(a) > 0 && len(b) > 0 {
		if b[0] < a[0] {
			a, b = b, a
		}
		both, a = append(both, a[0]), a[1:]
	}
	return append(append(both, a...), b...)
}

// unionOf merges lists by halves, so that many short ones cost little.
func unionOf(lists [][]placeID) []placeID {
	if len(lists) == 1 {
		return lists[0]
	}
	half := len(lists) / 2
	return union(unionOf(lists[:half]), unionOf(lists[half:]))
}
