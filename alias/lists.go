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

// A merger unites many lists in time linear in their lengths.
type merger struct {
	round uint32
	seen  []uint32 // by place: the last round that met it
}

// unite returns the union of sorted lists of places below limit. It changes none, but may return one.
func (m *merger) unite(lists [][]placeID, limit int) []placeID {
	m.round++
	m.seen = append(m.seen, make([]uint32, limit-len(m.seen))...)
	longest := slices.MaxFunc(lists, func(a, b []placeID) int { return len(a) - len(b) })
	for _, p := range longest {
		m.seen[p] = m.round
	}
	var rest []placeID
	for _, list := range lists {
		if same(list, longest) {
			continue
		}
		for _, p := range list {
			if m.seen[p] != m.round {
				m.seen[p], rest = m.round, append(rest, p)
			}
		}
	}
	slices.Sort(rest)
	return union(longest, rest)
}

// A listCache makes the nodes that get the same long list share it, and the work on
// it. Where a program keeps its pointers in one heap or one table, most nodes do.
type listCache struct {
	derived   map[recipe][]placeID
	byContent map[uint64][]placeID
	sunk      map[listID]bool
}

// longList is the length from which looking a list up is cheaper than making it.
const longList = 24

// A listID identifies a list by where it is, since lists never change.
type listID struct {
	first  *placeID
	length int
}

func idOf(list []placeID) listID {
	if len(list) == 0 {
		return listID{}
	}
	return listID{&list[0], len(list)}
}

// A recipe says how a list is made from others.
type recipe struct {
	a, b listID
	op   listOp
	kind ruleKind // of a move
	n    int64
}

type listOp uint8

const (
	opWithout listOp = iota
	opUnion
	opMove
)

// derive returns what build does, which r must determine.
func (c *listCache) derive(r recipe, build func() []placeID) []placeID {
	if r.a.length+r.b.length < longList {
		return build()
	}
	list, known := c.derived[r]
	if !known {
		if c.derived == nil {
			c.derived = map[recipe][]placeID{}
		}
		list = c.share(build())
		c.derived[r] = list
	}
	return list
}

// share returns the first list that was seen with the same content.
func (c *listCache) share(list []placeID) []placeID {
	if len(list) < longList {
		return list
	}
	const prime = 1099511628211
	var hash uint64
	for _, p := range list {
		hash = hash*prime + uint64(p) + 1
	}
	if known := c.byContent[hash]; slices.Equal(known, list) {
		return known
	}
	if c.byContent == nil {
		c.byContent = map[uint64][]placeID{}
	}
	c.byContent[hash] = list
	return list
}

// sinks notes that a list goes to the sink, and reports whether it has gone there before.
func (c *listCache) sinks(list []placeID) (again bool) {
	if len(list) < longList {
		return false
	}
	if c.sunk == nil {
		c.sunk = map[listID]bool{}
	}
	again, c.sunk[idOf(list)] = c.sunk[idOf(list)], true
	return again
}
