package induction

import (
	"slices"

	"dspcheck/cr"
	"dspcheck/internal/ir"
	"dspcheck/regions/internal/formula"
)

// The limits on the search for invariants in one loop.
const (
	maxUnsolved = 10
	maxClaims   = 48
	maxArms     = 8
)

// claim adds c to the loop's claims, if it is new.
func (g *guesser) claim(c Claim) bool {
	if holds, known := c.Decided(); known && holds && !c.Trip || len(g.Claims) >= maxClaims ||
		slices.ContainsFunc(g.Claims, func(d Claim) bool { return d.Equal(c.Cond) }) {
		return false
	}
	g.Claims = append(g.Claims, c)
	return true
}

// atStart returns x as it is in the first iteration.
func (g *guesser) atStart(x cr.Expr) cr.Expr {
	values := map[int64]cr.Expr{g.k: zero}
	for v := range g.next {
		values[v.Sym.Rank()] = v.Init
	}
	return formula.Substitution(values)(x)
}

// propose claims that x is never negative, if it is not at the start.
func (g *guesser) propose(x cr.Expr) bool {
	c := cr.GE(x, zero)
	if c.E.Size() > formula.MaxLengthSize/2 || !g.prover.Holds(g.Entry, cr.GE(g.atStart(x), zero)) {
		return false
	}
	g.claim(Claim{Cond: c})
	return true
}

// proposeOrStart claims that x is never negative, or else never below where it starts.
func (g *guesser) proposeOrStart(x cr.Expr) {
	if !g.propose(x) {
		g.claim(Claim{Cond: cr.GE(x, cr.Min(g.atStart(x), zero))})
	}
}

// findInvariants bounds the variables that have no closed form. It proposes
// freely, and keeps the largest set of claims that is inductive.
func (g *guesser) findInvariants() {
	var open []*Variable
	for _, lengths := range []bool{true, false} {
		for _, v := range g.Vars {
			if next, ok := g.next[v]; ok && v.Length == lengths && !v.Solved && !g.hopeless(v, next) {
				open = append(open, v)
			}
		}
	}
	if open = open[:min(len(open), maxUnsolved)]; len(open) == 0 || g.prover.Hurried() {
		return
	}
	// Proposals have a budget of their own, so that one hard loop does not starve the rest.
	g.prover.Within(g.ProposalSteps, func() {
		g.boundChains(open)
		for _, v := range open {
			g.boundRange(v)
		}
		g.fromTests()
		g.relate(open)
		g.fromStates(open)
	})
	if len(g.hunches) == 0 && g.nested(open) {
		// An inner loop's invariants may need these, and the first pass has had neither.
		g.hunches = slices.DeleteFunc(slices.Clone(g.Claims), func(c Claim) bool { return !fixedBound(c, g.k) })
	}
	g.prover.Within(g.ProposalSteps, func() {
		for settled := false; !settled; {
			settled = g.keepInductive(g.prover, g.assuming(), func(v *Variable) cr.Expr { return g.next[v] })
		}
	})
	g.dropWeaker()
	for _, c := range g.hunches {
		g.claim(c)
	}
}

// nested reports whether the next value of a length comes out of an inner loop that was not solved.
func (g *guesser) nested(open []*Variable) bool {
	return slices.ContainsFunc(open, func(v *Variable) bool {
		return v.Length && g.next[v].Find(func(x *cr.Sym) bool {
			return x.Kind() == cr.KindVar && x.Rank() > g.Head && g.Nature(x) == Unsolved
		}) != nil
	})
}

// fixedBound reports whether c limits one variable by what is known before the loop.
func fixedBound(c Claim, k int64) bool {
	inner := slices.DeleteFunc(c.E.Vars(), func(x *cr.Sym) bool { return x.Rank() < k })
	return len(inner) == 1 && inner[0].Rank() > k && c.E.Find(formula.IsChoice) == nil
}

// hopeless reports whether v is an accumulator of samples, or is set to one.
func (g *guesser) hopeless(v *Variable, next cr.Expr) bool {
	if g.clobbered(v, next) {
		return true
	}
	if v.Length {
		return v.InMemory && next.Size() > formula.MaxLengthSize/3
	}
	if next.Size() > 2*formula.MaxDatumSize {
		return true
	}
	for _, m := range next.Terms() {
		if x := m.Sym(); x != nil && x.Kind() == cr.KindVar && g.Nature(x) == Sample {
			return true
		}
	}
	return false
}

// clobbered reports whether some iteration sets v to a word that nothing is known of,
// as a call does to the memory that it may write.
func (g *guesser) clobbered(v *Variable, next cr.Expr) bool {
	found := false
	g.eachValue(next, func(x cr.Expr) {
		s := x.Sym()
		if found || s == nil || s.Kind() != cr.KindVar || g.Nature(s) != Sample || v.Type.Kind != ir.Int || x.Interval() != cr.TypeRange(v.Type.Bits, v.Type.Signed) {
			return
		}
		found = !slices.ContainsFunc(g.Tests, func(c cr.Cond) bool { return c.E.Mentions(s) }) && !slices.ContainsFunc(g.facts.Vars(), x.Mentions)
	})
	return found
}

// assuming returns the facts at the end of an iteration that began with all claims true.
func (g *guesser) assuming() *cr.Facts {
	return g.Assumed().Concat(g.Body)
}

// dropWeaker removes each claim that another one plainly implies.
func (g *guesser) dropWeaker() {
	all := slices.Clone(g.Claims)
	g.Claims = slices.DeleteFunc(g.Claims, func(c Claim) bool {
		return !c.Trip && slices.ContainsFunc(all, func(d Claim) bool {
			gap := c.E.Sub(d.E)
			return !gap.Is(0) && gap.Interval().Lo >= 0 && gap.Interval().Hi > 0
		})
	})
}
