package induction

import (
	"dspcheck/cr"
	"dspcheck/regions/internal/formula"
)

// A blend is a sum of loop variables, with what it gains in an iteration.
type blend struct{ value, step cr.Expr }

// relate finds sums of variables whose steps cancel, such as the two cursors of
// a merge, or a pointer and the count that remains. It is Gaussian elimination
// on the terms of the steps that vary unpredictably.
func (g *guesser) relate(open []*Variable) {
	const maxRelated = 6
	var rows []blend
	lengths := 0 // they come first
	for _, v := range open {
		// A variable that is set afresh has no step to cancel.
		if next := g.next[v]; next.Mentions(v.Sym.Sym()) && len(rows) < maxRelated {
			if rows = append(rows, blend{v.Sym, indicators(next.Sub(v.Sym), g.k)}); v.Length {
				lengths++
			}
		}
	}
	for i, a := range rows {
		for j, b := range rows[:min(i, lengths)] {
			pair, ok := g.cancel(a, b)
			if !ok {
				// One cursor may never overtake another although neither step is known.
				if i < lengths && lengths <= 3 {
					g.boundBlend(blend{a.value.Sub(b.value), a.step.Sub(b.step)})
				}
				continue
			}
			g.boundBlend(pair)
			for _, c := range rows[:j] {
				if triple, ok := g.cancel(pair, c); ok {
					g.boundBlend(triple)
				}
			}
		}
	}
}

func (g *guesser) boundBlend(b blend) {
	g.boundChain(b.value, b.step)
	g.boundChain(b.value.Neg(), b.step.Neg())
}

// cancel combines a and b so that the greatest term that their steps share drops out.
func (g *guesser) cancel(a, b blend) (blend, bool) {
	for ca, m := range a.step.Terms() {
		for cb, n := range b.step.Terms() {
			if m.Rank() > g.k && m.Equal(n) {
				return blend{a.value.Mul(cb).Sub(b.value.Mul(ca)), a.step.Mul(cb).Sub(b.step.Mul(ca))}, true
			}
		}
	}
	return blend{}, false
}

// indicators writes each choice above the given rank as its second arm plus a
// multiple of a 0 or 1, so that choices on one condition share a symbol.
func indicators(x cr.Expr, rank int64) cr.Expr {
	if x.Size() > formula.MaxLengthSize/4 || !x.Linear() {
		return x
	}
	return x.Rewrite(func(s *cr.Sym) (cr.Expr, bool) {
		if s.Kind() != cr.KindIf || s.Rank() <= rank {
			return s.Expr(), true
		}
		c, a, b, _ := s.Branches()
		if a, b = indicators(a, rank), indicators(b, rank); a.Size()+b.Size() > formula.MaxLengthSize/4 {
			return s.Expr(), true
		}
		return b.Add(cr.If(c, one, zero).Mul(a.Sub(b))), true
	})
}
