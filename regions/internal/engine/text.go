package engine

import (
	"dspcheck/cr"
	"dspcheck/internal/ir"
	"dspcheck/regions/internal/role"
)

func (e *evaluator) stringLength(v *ir.Value) Val {
	p := e.target(v.Args[0])
	n := e.knownLength(p)
	end := n.Plus(1)
	if len(v.Args) > 1 {
		most := e.size(v.Args[1])
		n, end = cr.Min(n, most), cr.Min(end, most)
	}
	e.record(p, zero, end, Access{})
	return integer(n)
}

// knownLength returns the length of the string at p, if its bytes are known.
func (h *heap) knownLength(p Val) cr.Expr {
	const maxFollowed, cause = 4096, "the length of a string"
	if p.Root.Kind == Choice {
		a, b := p.arms()
		return cr.If(p.Root.Cond, h.knownLength(a), h.knownLength(b))
	}
	char := &ir.Type{Kind: ir.Int, Bits: 8, Size: 1}
	flat := p.flat()
	size, sized := flat.Root.Size.Const()
	start, fixed := flat.E.Const()
	if !fixed || !sized || !flat.Root.Sized || start < 0 {
		return h.ranged(cr.Interval{Hi: cr.NoMax}, cause)
	}
	at := func(n int64) cr.Interval {
		return h.settle(h.load(h.cur.mem, flat.plus(cr.Int(n)), char, ""), char, role.Followed).E.Interval()
	}
	n, last := int64(0), size-start-1
	for n <= min(last, maxFollowed) && at(n).Lo > 0 {
		n++
	}
	// Past a byte that is not known, a terminator at the very end still bounds it.
	for _, end := range []int64{n, last} {
		if n <= last && at(end) == (cr.Interval{}) {
			return h.ranged(cr.Interval{Lo: n, Hi: end}, cause)
		}
	}
	return h.ranged(cr.Interval{Lo: n, Hi: cr.NoMax}, cause)
}
