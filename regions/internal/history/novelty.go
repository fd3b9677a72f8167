package history

import (
	"slices"

	"dspcheck/regions/internal/witness"
)

// novelty holds what the steps so far have achieved.
type novelty struct {
	edges  map[uint64]bool
	values map[uint64][]int64  // that each variable was set to
	ranges map[uint64][2]int64 // that each count has covered
}

func newNovelty() novelty {
	return novelty{map[uint64]bool{}, map[uint64][]int64{}, map[uint64][2]int64{}}
}

// maxValues is how many values of one variable are new. One that has more is a copy of data.
const maxValues = 24

// serves reports whether a store sets a small count that has no known limit. It may
// number the things that the code serves in turn, so each value is new.
func serves(s witness.Store) bool {
	const smallCount = 8
	return s.Counts && s.Open && !s.Raw && uint64(s.Value) <= smallCount
}

// add reports whether a turn took a new branch, set a variable to a new value, or began a count.
func (v novelty) add(t *witness.Turn) (novel bool) {
	for _, e := range t.Edges {
		novel, v.edges[e] = novel || !v.edges[e], true
	}
	for _, s := range t.Stores {
		if s.Raw {
			continue
		}
		if known := v.values[s.Cell]; (!s.Counts || serves(s)) && len(known) < maxValues && !slices.Contains(known, s.Value) {
			novel, v.values[s.Cell] = true, append(known, s.Value)
		}
		if _, ok := v.ranges[s.Cell]; s.Counts && !ok {
			novel, v.ranges[s.Cell] = true, [2]int64{s.Value, s.Value}
		}
	}
	return novel
}

// extends reports whether a turn drove some count further than any before it.
func (v novelty) extends(t *witness.Turn) (further bool) {
	for _, s := range t.Stores {
		if r, ok := v.ranges[s.Cell]; s.Counts && (!ok || s.Value < r[0] || s.Value > r[1]) {
			further, v.ranges[s.Cell] = true, [2]int64{min(r[0], s.Value), max(r[1], s.Value)}
		}
	}
	return further
}
