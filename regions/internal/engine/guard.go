package engine

import (
	"slices"

	"dspcheck/cr"
	"dspcheck/internal/ir"
	"dspcheck/regions/internal/formula"
	"dspcheck/regions/internal/prove"
)

// A bounder puts offsets and facts in terms of the inputs, and remembers its answers.
type bounder struct {
	prover *prove.Prover
	uppers map[boundKey]bound
	guards map[*cr.Facts]*cr.Facts
}

func newBounder(p *prove.Prover) *bounder {
	return &bounder{p, map[boundKey]bound{}, map[*cr.Facts]*cr.Facts{}}
}

type boundKey struct {
	facts *cr.Facts
	hash  uint64
}

type bound struct {
	cr.Expr
	ok bool
}

// span returns the least lo and the greatest hi, in terms of the inputs.
func (bd *bounder) span(f *cr.Facts, lo, hi cr.Expr) (least, most cr.Expr, ok bool) {
	if most, ok = bd.upper(f, hi); ok {
		least, ok = bd.upper(f, lo.Neg())
	}
	return least.Neg(), most, ok
}

// upper bounds x. The accesses of an unrolled loop differ by constants, and share the work.
func (bd *bounder) upper(f *cr.Facts, x cr.Expr) (cr.Expr, bool) {
	offset := cr.Floor(x.Offset(), one)
	x = x.Sub(offset)
	key := boundKey{f, x.Hash()}
	b, known := bd.uppers[key]
	if !known {
		if b = (bound{bd.prover.Simplify(f, x), true}); b.Rank() > InputRank {
			b.Expr, b.ok = bd.prover.Upper(f, b.Expr, InputRank)
			b.Expr = bd.prover.Simplify(f, b.Expr)
		}
		b.ok = b.ok && !formula.Enormous(b.Expr) && b.Size() <= formula.MaxLengthSize
		bd.uppers[key] = b
	}
	return b.Add(offset), b.ok
}

// guard returns what f says about the inputs alone.
func (bd *bounder) guard(f *cr.Facts) *cr.Facts {
	g, ok := bd.guards[f]
	if !ok {
		g = f.Filter(func(c cr.Cond) bool { return c.E.Rank() <= InputRank })
		if g.Size() != f.Size() {
			g = g.And(bd.prover.Project(f, InputRank)...)
		}
		bd.guards[f] = g
	}
	return g
}

// maxGuardSize is the size above which a guard keeps only what bears on its
// subject. A weaker guard asks more of the callers, and so is always safe.
const maxGuardSize = 20

// guardOf returns the guard for something that speaks of the given expressions.
func (bd *bounder) guardOf(f *cr.Facts, subject ...cr.Expr) *cr.Facts {
	g := bd.guard(f)
	if g.Size() <= maxGuardSize {
		return g
	}
	near := func(c cr.Cond) bool {
		return slices.ContainsFunc(c.E.Vars(), func(x *cr.Sym) bool {
			return slices.ContainsFunc(subject, func(s cr.Expr) bool { return s.Mentions(x) })
		})
	}
	var kept *cr.Facts
	for _, c := range slices.Backward(g.Conds()) {
		if near(c) && kept.Size()+c.E.Size() <= maxGuardSize {
			kept = kept.And(c)
		}
	}
	return kept
}

// about returns the first of conds that is about one variable of x and nothing else.
func about(conds []cr.Cond, x cr.Expr) *cr.Facts {
	var none *cr.Facts
	for _, c := range conds {
		if c.E.Size() == 1 && c.E.Rank() == x.Rank() {
			return none.And(c)
		}
	}
	return none
}

// holdsMember reports whether the bytes lo up to hi are fixed, and lie in the structure that r points to.
func (r *Root) holdsMember(lo, hi cr.Expr) bool {
	first, loFixed := lo.Const()
	end, hiFixed := hi.Const()
	return loFixed && hiFixed && r.Type != nil && r.Type.Kind == ir.Struct && first >= 0 && end <= r.Type.Size
}
