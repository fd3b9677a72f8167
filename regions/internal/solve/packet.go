package solve

import (
	"slices"

	"dspcheck/cr"
	"dspcheck/internal/ir"
	"dspcheck/regions/internal/engine"
	"dspcheck/regions/internal/origin"
	"dspcheck/regions/internal/witness"
)

// describedLength returns the length that a packet's descriptor holds beside the pointer p, or nil.
func describedLength(r *engine.Result, p *engine.Input) *engine.Input {
	if p.Base == nil || p.Base.Type == nil {
		return nil
	}
	payload, length, ok := origin.Descriptor(p.Base.Type)
	i := slices.IndexFunc(r.Summary.Inputs, func(in *engine.Input) bool { return in.Base == p.Base && in.Offset == length && in.Val.Root == nil })
	if !ok || p.Offset != payload || i < 0 || readsAnew(r, r.Summary.Inputs[i]) {
		return nil
	}
	return r.Summary.Inputs[i]
}

// readsAnew reports whether r reads a member after it may have changed, as a length does
// when a header is taken off. Tests of it then say nothing of what it was at entry.
func readsAnew(r *engine.Result, member *engine.Input) bool {
	return slices.ContainsFunc(r.Func.Blocks, func(b *ir.Block) bool {
		return slices.ContainsFunc(b.Values, func(v *ir.Value) bool {
			if v.Op != ir.Load || v.Field != member.Field {
				return false
			}
			x, ok := r.Value(v)
			return ok && x.E.Rank() > engine.InputRank
		})
	})
}

// passesPacket reports whether received data that nothing holds against the packet's length
// takes the access past its end. That the packet has its fixed header is left to the callers.
func (q *question) passesPacket() bool {
	least, vouched := cr.Model{}, false
	for _, v := range q.vars {
		if v.Ground == witness.Received {
			r := q.receiptOf(v)
			vouched = vouched || r.Framed || r.Tied
		}
		if !v.owed() && !q.pair.has(v) {
			least[v.sym.Rank()] = 0
		}
	}
	// A test against the packet's length that is not among the facts was made in another function.
	return !vouched && q.wins(cr.LE(least.Eval(q.hi), q.size))
}
