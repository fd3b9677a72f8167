package solve

import (
	"slices"

	"dspcheck/cr"
	"dspcheck/regions/internal/engine"
	"dspcheck/regions/internal/witness"
)

// singlesOut returns the test by which the function picks an index for one value of its
// input v, if only such values take the access outside:
//
//	busy[channel == 1 ? 2 : 1]
//
// The function expects a value that it names. What it does for all others may be
// a default that no caller is meant to reach.
func (q *question) singlesOut(v *Variable) *witness.Guard {
	if v.Kind != engine.Entry || v.Role != Index || q.pair != nil {
		return nil
	}
	var guard *witness.Guard
	outside := q.reach.Concat(q.within).And(cr.GE(q.excess(q.side), cr.Int(1)))
	others := outside
	for _, b := range q.holder.Func.Blocks[:q.holder.access.Value.Block.Index] {
		c, ok := q.holder.test(b)
		if c.Rel == cr.NonZero {
			c = c.Not()
		}
		if !ok || c.Rel != cr.Zero || !c.E.Linear() || slices.ContainsFunc(c.E.Vars(), func(x *cr.Sym) bool { return x.Rank() != v.sym.Rank() }) {
			continue
		}
		if _, bad := q.prover.Solve(outside.And(c)); bad {
			guard, others = &witness.Guard{Pos: b.Control.Pos}, others.And(c.Not())
		}
	}
	if guard == nil || !q.prover.Prove(others, never) {
		return nil
	}
	return guard
}
