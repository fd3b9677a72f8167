package induction

import (
	"slices"

	"dspcheck/cr"
	"dspcheck/regions/internal/formula"
)

// comparesOwn reports whether x is about the unsolved variables, the counter and
// what is known before the loop, and about no data.
func (g *guesser) comparesOwn(x cr.Expr) bool {
	return x.Rank() > g.k && x.Find(func(s *cr.Sym) bool {
		return s.Rank() > g.k && (s.Kind() != cr.KindVar || !slices.ContainsFunc(g.Vars, func(v *Variable) bool { return v.Sym.Rank() == s.Rank() }))
	}) == nil
}

// lengthTests returns what the loop's branches compare with zero, where that is about an unsolved length.
func (g *guesser) lengthTests() []cr.Expr {
	var list []cr.Expr
	put := g.Forms()
	for _, c := range g.Tests {
		x := put(c.E)
		if g.comparesOwn(x) && !slices.ContainsFunc(list, x.Equal) &&
			slices.ContainsFunc(g.Vars, func(v *Variable) bool { return v.Length && x.Mentions(v.Sym.Sym()) }) {
			list = append(list, x)
		}
	}
	// What a variable is compared with after its step, it is compared with before the next.
	for _, x := range list {
		for _, v := range g.Vars {
			if next, ok := g.next[v]; ok && !v.Solved && next.Size() > 1 && x.Sub(next).Rank() < g.k {
				list = append(list, x.Sub(next).Add(v.Sym))
			}
		}
	}
	return list
}

// fromTests proposes that a variable stays on one side of what it is compared with.
func (g *guesser) fromTests() {
	later := map[int64]cr.Expr{g.k: g.Counter.Plus(1)}
	for v, next := range g.next {
		later[v.Sym.Rank()] = next
	}
	for _, c := range g.Body.Conds() {
		if c.Rel != cr.NonNegative || !g.comparesOwn(c.E) || g.prover.Hurried() {
			continue
		}
		// The loop goes on while c holds, so c fails by at most one step.
		if fall, ok := g.prover.Upper(g.assuming(), c.E.Sub(formula.Substitution(later)(c.E)), g.k-1); ok && fall.IsConst() {
			g.proposeOrStart(c.E.Add(fall))
		}
	}
	for _, x := range g.lengthTests() {
		for _, side := range []cr.Expr{x, x.Neg()} {
			for d := int64(-1); d <= 1 && !g.prover.Hurried(); d++ {
				g.propose(side.Plus(d))
			}
		}
	}
}

// fromStates proposes what may hold in only one state of a state machine: that a
// count has not reached what it is compared with there.
func (g *guesser) fromStates(open []*Variable) {
	const maxProposals = 12
	proposals := 0
	for _, in := range g.Tests {
		if in.Rel == cr.NonNegative || in.E.Size() != 1 || !slices.ContainsFunc(open, func(v *Variable) bool { return v.Sym.Rank() == in.E.Rank() && !v.Length }) {
			continue
		}
		for _, x := range g.lengthTests() {
			for _, state := range []cr.Cond{in, in.Not()} {
				for _, side := range []cr.Expr{x, x.Neg()} {
					if proposals < maxProposals && !g.prover.Hurried() && g.propose(cr.If(state, side, zero)) {
						proposals++
					}
				}
			}
		}
	}
}
