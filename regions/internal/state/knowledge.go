package state

import (
	"dspcheck/cr"
	"dspcheck/internal/ir"
	"dspcheck/regions/internal/entry"
)

// Knowledge is what one function may take for granted of a frame. It is plain data, so
// that the cache can tell whether it has changed.
type Knowledge struct {
	shape
	invariants []*claim
	early      bool
	drifts     [entry.Never + 1][]drift // by occasion, and then by cell
}

// KnownTo returns what f may take for granted.
func (fr *Frame) KnownTo(f *ir.Func) Knowledge {
	k := Knowledge{shape: fr.Cells, invariants: fr.invariants, early: fr.isEarly(f)}
	for on := range k.drifts {
		k.drifts[on] = fr.driftOn(f, entry.Occasion(on))
	}
	return k
}

// Facts returns what the invariants say of some sightings.
func (k *Knowledge) Facts(seen []Sighting) *cr.Facts { return k.facts(k.invariants, k.early, seen) }

// Drift returns how the cells compare before and after other entries have run on the given occasion.
func (k *Knowledge) Drift(on entry.Occasion, before, after Snapshot) []cr.Cond {
	var conds []cr.Cond
	for i, d := range k.drifts[on] {
		switch d {
		case up:
			conds = append(conds, cr.GE(after[i].Value, before[i].Value))
		case down:
			conds = append(conds, cr.LE(after[i].Value, before[i].Value))
		}
	}
	return conds
}
