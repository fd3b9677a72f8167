package engine

import (
	"slices"

	"dspcheck/cr"
	"dspcheck/internal/ir"
)

// guard returns what f says about the inputs alone.
func (e *evaluator) guard(f *cr.Facts) *cr.Facts {
	g, ok := e.guards[f]
	if !ok {
		g = f.Filter(func(c cr.Cond) bool { return c.E.Rank() <= InputRank })
		if g.Size() != f.Size() && !e.tired() {
			g = g.And(e.prover.Project(f, InputRank)...)
		}
		e.guards[f] = g
	}
	return g
}

// maxGuardSize is the size above which a guard keeps only what bears on its
// subject. A weaker guard asks more of the callers, and so is always safe.
const maxGuardSize = 20

// guardOf returns the guard for something that speaks of the given expressions.
func (e *evaluator) guardOf(f *cr.Facts, subject ...cr.Expr) *cr.Facts {
	g := e.guard(f)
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
