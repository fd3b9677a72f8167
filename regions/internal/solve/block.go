package solve

import (
	"slices"

	"dspcheck/cr"
	"dspcheck/internal/ir"
	"dspcheck/regions/internal/engine"
	"dspcheck/regions/internal/witness"
)

// sizesBlock reports whether v is an input or a datum by which the function sizes
// the object itself. The block is then meant to do for any value of it.
func (q *question) sizesBlock(v *Variable) bool {
	o := q.root.Object
	if o == nil || o.Storage != ir.Heap && o.Storage != ir.Local || q.holder.caller != nil || slope(q.size, v.sym) != up {
		return false
	}
	return v.Kind == engine.Entry || v.Kind == engine.Datum && q.sourceOfDatum(v) != hidden
}

// outgrowsBlock reports whether the block is too small for a large and round size
// too. One that fails only at 0, or at odd sizes, has a contract with its callers.
func (q *question) outgrowsBlock() bool {
	sizes := slices.DeleteFunc(slices.Clone(q.vars), func(v *Variable) bool { return v.Ground != witness.OwnBlock })
	if len(sizes) > 1 && !q.prover.Prove(q.reach, cr.LE(q.excess(q.side), cr.Int(q.stride()))) {
		// Two sizes may be related in a way that only the callers know.
		return false
	}
	for _, round := range []int64{5 * roundLength, roundLength, 16} {
		var pins []cr.Cond
		for _, v := range sizes {
			pins = append(pins, cr.EQ(v.sym.Expr(), cr.Int(round)))
		}
		if !q.prover.Prove(q.reach.And(pins...), never) {
			return q.wins(pins...)
		}
	}
	return false
}

// unchanged returns the variant in which v, which reads again the cell that sized
// the block, finds it as it was.
func (q *question) unchanged(v *Variable) []site {
	for _, size := range q.vars {
		if size.Ground == witness.OwnBlock && size.Kind == engine.Entry && size.Input.Base != nil && size.Name == v.Name && v.frame == size.frame &&
			!storesTo(v.Result.Func, size.Input.Field) {
			return []site{q.with(map[int64]cr.Expr{v.sym.Rank(): size.sym.Expr()})}
		}
	}
	return nil
}

func storesTo(f *ir.Func, field string) bool {
	return field == "" || slices.ContainsFunc(f.Blocks, func(b *ir.Block) bool {
		return slices.ContainsFunc(b.Values, func(v *ir.Value) bool { return v.Op == ir.Store && v.Field == field })
	})
}
