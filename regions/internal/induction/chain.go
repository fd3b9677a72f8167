package induction

import (
	"slices"

	"dspcheck/cr"
	"dspcheck/regions/internal/formula"
)

// boundChains gives each variable its min and max chain: the sums of its least
// and its greatest step. One variable's chain may bound another's step.
func (g *guesser) boundChains(open []*Variable) {
	type side struct {
		v    *Variable
		sign int64
	}
	var todo []side
	for _, v := range open {
		if g.stepped(v) {
			todo = append(todo, side{v, 1}, side{v, -1})
		}
	}
	for n := -1; n != len(todo); {
		n = len(todo)
		todo = slices.DeleteFunc(todo, func(s side) bool {
			return g.boundChain(s.v.Sym.Times(s.sign), g.next[s.v].Sub(s.v.Sym).Times(s.sign))
		})
		if len(open) == 1 {
			break
		}
	}
	for _, s := range todo {
		if s.v.Length {
			g.boundGeometric(s.v, s.sign)
		}
	}
}

// stepped reports whether some iteration moves v on from where it was. One that is only
// ever kept or set afresh has no chain.
func (g *guesser) stepped(v *Variable) bool {
	found := false
	g.eachValue(g.next[v], func(x cr.Expr) { found = found || !x.Equal(v.Sym) && x.Mentions(v.Sym.Sym()) })
	return found
}

// eachValue visits the values that a tree of choices picks among.
func (g *guesser) eachValue(x cr.Expr, visit func(cr.Expr)) {
	s := x.Sym()
	if s == nil || s.Kind() != cr.KindIf {
		visit(x)
		return
	}
	g.eachValue(s.Arg(1), visit)
	g.eachValue(s.Arg(2), visit)
}

// boundGeometric claims a chain for a variable that may be multiplied: the
// recurrence with the extreme factor and the extreme addend of all its cases.
func (g *guesser) boundGeometric(v *Variable, sign int64) {
	x, arms := v.Sym.Sym(), maxArms
	if !multiplied(g.next[v], x) {
		return
	}
	var factors, addends []cr.Expr
	g.eachArm(g.facts.And(cr.GE(v.Sym, zero)), g.next[v], &arms, func(f *cr.Facts, arm cr.Expr) {
		if end, ok := g.prover.Upper(f, arm.Times(sign), x.Rank()); ok && !g.prover.Hurried() {
			a, b, affine := end.Affine(x)
			if b, ok = g.prover.Upper(f, b, g.k-1); ok && affine && a.IsConst() {
				factors, addends = append(factors, a), append(addends, b)
			}
		}
	})
	if len(factors) == 0 {
		return
	}
	a, b := factors[0], addends[0]
	for i := range factors {
		a, b = cr.Max(a, factors[i]), cr.Max(b, addends[i])
	}
	if a.Times(sign).Interval().Lo < 2 {
		return
	}
	if form, ok := cr.Recur(x, g.atStart(v.Sym), a.Mul(v.Sym).Add(b).Times(sign), g.Counter.Sym()); ok {
		g.propose(form.Sub(v.Sym).Times(sign))
	}
}

// multiplied reports whether x occurs in next more than once, or with a factor.
func multiplied(next cr.Expr, x *cr.Sym) bool {
	weight := 0
	for coef, m := range next.Terms() {
		switch s := m.Sym(); {
		case !m.Mentions(x):
		case s == nil || !coef.Is(1) || s.Kind() != cr.KindVar && !formula.IsChoice(s):
			return true
		case s.Kind() == cr.KindVar:
			weight++
		default:
			_, a, b, _ := s.Branches()
			if multiplied(a, x) || multiplied(b, x) {
				return true
			}
			if a.Mentions(x) || b.Mentions(x) {
				weight++
			}
		}
	}
	return weight > 1
}

// boundChain claims an upper chain for x, which gains step in each iteration.
func (g *guesser) boundChain(x, step cr.Expr) bool {
	if g.prover.Hurried() && step.Rank() > g.k {
		return false
	}
	most, ok := g.prover.Upper(g.assuming(), step, g.k)
	if !ok || formula.Enormous(most) {
		return false
	}
	total, ok := cr.Sum(g.prover.Simplify(g.facts, most), g.Counter.Sym())
	if !ok {
		if most, ok = g.prover.Upper(g.assuming(), step, g.k-1); !ok {
			return false
		}
		total = most.Mul(g.Counter)
	}
	g.claim(Claim{Cond: cr.LE(x, g.atStart(x).Add(total))})
	return true
}
