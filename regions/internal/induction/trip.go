package induction

import (
	"slices"

	"dspcheck/cr"
)

// countTrips bounds the counter by each condition under which the loop goes on.
func (g *guesser) countTrips() {
	conds := g.Body.Conds()
	for i, c := range conds {
		if c.E.Rank() != g.k || c.Rel == cr.Zero || c.Rel == cr.NonZero && i+1 < len(conds) && sharpens(conds[i+1], c) {
			continue
		}
		c = c.Map(func(x cr.Expr) cr.Expr { return g.prover.Simplify(g.Entry, x) })
		if last, ok := g.firstFailure(c); ok {
			g.claim(Claim{Cond: cr.LE(g.Counter, last), Last: last, Trip: true})
			if last.Find(bySymbol) == nil {
				continue
			}
		}
		if c.Rel == cr.NonNegative {
			g.claimPrevious(c)
		}
	}
}

// sharpens reports whether a is the inequality that was learnt from the disequality b.
func sharpens(a, b cr.Cond) bool { return a.Equal(cr.GE(b.E, one)) || a.Equal(cr.LT(b.E, zero)) }

func bySymbol(x *cr.Sym) bool { return x.Kind() == cr.KindFloor && !x.Arg(1).IsConst() }

// claimPrevious claims that c held in the iteration before, if there was one.
func (g *guesser) claimPrevious(c cr.Cond) {
	k := g.Counter.Sym()
	before := c.E.Subst(k, g.Counter.Plus(-1))
	if !g.prover.Glance(g.Entry, cr.GE(before.Subst(k, zero), zero)) {
		before = cr.If(cr.GE(g.Counter, one), before, zero)
	}
	g.claim(Claim{Cond: cr.GE(before, zero)})
}

// firstFailure returns the least value of the counter at which c is false.
func (g *guesser) firstFailure(c cr.Cond) (cr.Expr, bool) {
	slope, rest, affine := c.E.Affine(g.Counter.Sym())
	switch {
	case affine && c.Rel == cr.NonZero:
		return g.meeting(slope, rest)
	case affine && g.granted(cr.LT(slope, zero), !slope.IsConst()):
		return g.atLeastZero(cr.Floor(rest, slope.Neg()).Plus(1)), true
	case affine:
		return zero, false
	}
	if last, ok := g.search(c); ok {
		return last, true
	}
	if c.Rel != cr.NonNegative {
		return zero, false
	}
	return g.geometric(c.E)
}

// granted reports whether c holds before the loop, or may be left to the callers.
func (g *guesser) granted(c cr.Cond, hopeful bool) bool {
	if g.prover.Holds(g.Entry, c) {
		return true
	}
	if !hopeful || !g.Require(c) {
		return false
	}
	g.facts = g.Entry.Concat(g.Body)
	return true
}

func (g *guesser) atLeastZero(x cr.Expr) cr.Expr {
	if g.prover.Holds(g.Entry, cr.GE(x, zero)) {
		return x
	}
	return cr.Max(x, zero)
}

// meeting solves a loop that ends on an equality. One that would start past
// its end, or step over it, has no trip count.
func (g *guesser) meeting(slope, rest cr.Expr) (cr.Expr, bool) {
	if !g.prover.Glance(g.Entry, cr.LT(slope, zero)) {
		slope, rest = slope.Neg(), rest.Neg()
	}
	step := slope.Neg()
	last := cr.Floor(rest, step)
	return last, g.granted(cr.GE(step, one), true) && g.granted(cr.GE(rest, zero), true) && g.granted(cr.EQ(last.Mul(step), rest), true)
}

// search finds where a condition on the counter alone first fails. Beyond the
// first few values it takes the condition to be monotonic.
func (g *guesser) search(c cr.Cond) (cr.Expr, bool) {
	const tried, far = 66, 1 << 40
	if len(c.E.Vars()) != 1 {
		return zero, false
	}
	fails := func(n int64) bool {
		g.prover.Charge(2)
		holds, _ := c.Map(func(x cr.Expr) cr.Expr { return x.Subst(g.Counter.Sym(), cr.Int(n)) }).Decided()
		return !holds
	}
	for n := range int64(tried) {
		if fails(n) {
			return cr.Int(n), true
		}
	}
	if c.E.Find(func(x *cr.Sym) bool { return x.Kind() == cr.KindPow || x.Kind() == cr.KindFactorial }) != nil {
		return zero, false
	}
	lo, hi := int64(tried-1), int64(tried)
	for ; !fails(hi); lo, hi = hi, 2*hi {
		if hi > far {
			return zero, false
		}
	}
	for hi-lo > 1 {
		if mid := lo + (hi-lo)/2; fails(mid) {
			hi = mid
		} else {
			lo = mid
		}
	}
	return cr.Int(hi), true
}

// geometric solves x >= 0 for a variable that is multiplied or divided by a constant.
func (g *guesser) geometric(x cr.Expr) (cr.Expr, bool) {
	k := g.Counter.Sym()
	pow := x.Find(func(s *cr.Sym) bool { return s.Kind() == cr.KindPow && s.Arg(1).Equal(g.Counter) })
	if pow == nil {
		return zero, false
	}
	base, ok := pow.Arg(0).Const()
	if !ok || base < 2 {
		return zero, false
	}
	if q := x.Find(func(s *cr.Sym) bool { return s.Kind() == cr.KindFloor && s.Arg(1).Mentions(pow) }); q != nil {
		// n/d >= t means n >= t*d.
		slope, rest, affine := x.Affine(q)
		if !affine || !slope.Is(1) || rest.Mentions(k) {
			return zero, false
		}
		x = q.Arg(0).Add(rest.Mul(q.Arg(1)))
	}
	// A power of 8 is written as the cube of a power of 2.
	coeffs := x.Coeffs(pow)
	degree := len(coeffs) - 1
	slope, rest := coeffs[degree], coeffs[0]
	base, ok = cr.Pow(cr.Int(base), cr.Int(int64(degree))).Const()
	if !ok || degree == 0 || slices.ContainsFunc(coeffs[1:degree], func(c cr.Expr) bool { return !c.Is(0) }) ||
		slope.Mentions(k) || rest.Mentions(k) || !g.prover.Holds(g.Entry, cr.LT(slope, zero)) {
		return zero, false
	}
	return cr.Digits(cr.Floor(rest, slope.Neg()), base), true
}
