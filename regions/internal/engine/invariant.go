package engine

import (
	"slices"

	"dspcheck/cr"
)

// The limits on the search for invariants in one loop.
const (
	maxUnsolved   = 10
	maxClaims     = 48
	maxArms       = 8
	proposalSteps = 15_000
)

// claim adds c to the loop's claims, if it is new.
func (g *guesser) claim(c claim) bool {
	if holds, known := c.Decided(); known && holds && !c.trip || len(g.claims) >= maxClaims ||
		slices.ContainsFunc(g.claims, func(d claim) bool { return d.Equal(c.Cond) }) {
		return false
	}
	g.claims = append(g.claims, c)
	return true
}

// atStart returns x as it is in the first iteration.
func (g *guesser) atStart(x cr.Expr) cr.Expr {
	values := map[int64]cr.Expr{g.k: zero}
	for v := range g.next {
		values[v.sym.Rank()] = v.position(v.init)
	}
	return substitution(values)(x)
}

// propose claims that x is never negative, if it is not at the start.
func (g *guesser) propose(x cr.Expr) bool {
	c := cr.GE(x, zero)
	if c.E.Size() > maxLengthSize/2 || !g.holds(g.entry.facts, cr.GE(g.atStart(x), zero)) {
		return false
	}
	g.claim(claim{Cond: c})
	return true
}

// proposeOrStart claims that x is never negative, or else never below where it starts.
func (g *guesser) proposeOrStart(x cr.Expr) {
	if !g.propose(x) {
		g.claim(claim{Cond: cr.GE(x, cr.Min(g.atStart(x), zero))})
	}
}

// findInvariants bounds the variables that have no closed form. It proposes
// freely, and keeps the largest set of claims that is inductive.
func (g *guesser) findInvariants() {
	var open []*carried
	for _, v := range g.vars {
		if next, ok := g.next[v]; ok && !v.solved && !g.hopeless(v, next) {
			open = append(open, v)
		}
	}
	slices.SortStableFunc(open, func(a, b *carried) int { return int(b.role) - int(a.role) })
	if open = open[:min(len(open), maxUnsolved)]; len(open) == 0 || g.tired() {
		return
	}
	// Proposals have a budget of their own, so that one hard loop does not starve the rest.
	budget, share := g.budget, proposalSteps
	if g.closed() {
		share *= closedFactor
	}
	g.budget = min(budget, g.steps()+share)
	g.boundChains(open)
	for _, v := range open {
		g.boundRange(v)
	}
	g.fromTests()
	g.relate(open)
	g.fromStates(open)
	g.budget = min(budget, g.steps()+share)
	defer func() { g.budget = budget }()
	if len(g.hunches) == 0 && g.nested(open) {
		// An inner loop's invariants may need these, and the first pass has had neither.
		g.hunches = slices.DeleteFunc(slices.Clone(g.claims), func(c claim) bool { return !fixedBound(c, g.k) })
	}
	for n := -1; n != len(g.claims); {
		n = len(g.claims)
		g.claims = g.inductive(g.solver, g.assuming(), g.claims, func(v *carried) cr.Expr { return g.next[v] })
	}
	g.dropWeaker()
	for _, c := range g.hunches {
		g.claim(c)
	}
}

// nested reports whether the next value of a length comes out of an inner loop that was not solved.
func (g *guesser) nested(open []*carried) bool {
	return slices.ContainsFunc(open, func(v *carried) bool {
		return v.role == length && g.next[v].Find(func(x *cr.Sym) bool {
			return x.Kind() == cr.KindVar && x.Rank() > g.head.rank && g.Var(x).Kind == Carried
		}) != nil
	})
}

// fixedBound reports whether c limits one variable by what is known before the loop.
func fixedBound(c claim, k int64) bool {
	inner := slices.DeleteFunc(c.E.Vars(), func(x *cr.Sym) bool { return x.Rank() < k })
	return len(inner) == 1 && inner[0].Rank() > k && c.E.Find(IsChoice) == nil
}

// hopeless reports whether v is an accumulator of samples, or is set to one.
func (g *guesser) hopeless(v *carried, next cr.Expr) bool {
	if v.role == length {
		return v.cell != nil && next.Size() > maxLengthSize/3
	}
	if next.Size() > 2*maxDatumSize {
		return true
	}
	for _, m := range next.Terms() {
		if x := m.Sym(); x != nil && x.Kind() == cr.KindVar && g.Var(x).Kind == Datum && g.Var(x).typ != nil {
			return true
		}
	}
	return false
}

// assuming returns the facts at the end of an iteration that began with all claims true.
func (g *guesser) assuming() *cr.Facts {
	f := g.entry.facts
	for _, c := range g.claims {
		f = f.And(c.Cond)
	}
	return f.Concat(g.body)
}

// dropWeaker removes each claim that another one plainly implies.
func (g *guesser) dropWeaker() {
	all := slices.Clone(g.claims)
	g.claims = slices.DeleteFunc(g.claims, func(c claim) bool {
		return !c.trip && slices.ContainsFunc(all, func(d claim) bool {
			gap := c.E.Sub(d.E)
			return !gap.Is(0) && gap.Interval().Lo >= 0 && gap.Interval().Hi > 0
		})
	})
}
