package cr

// Min returns the lesser of a and b.
func Min(a, b Expr) Expr { return extreme(KindMin, a, b) }

// Max returns the greater of a and b.
func Max(a, b Expr) Expr { return extreme(KindMax, a, b) }

func extreme(kind Kind, a, b Expr) Expr {
	switch d := a.Sub(b).numerator().Interval(); {
	case d.Lo >= 0 && kind == KindMax, d.Hi <= 0 && kind == KindMin:
		return a
	case d.Lo >= 0, d.Hi <= 0:
		return b
	}
	// What both arms share stands outside, where it can cancel.
	if common := sharedTerms(a, b); !common.Is(0) {
		return common.Add(extreme(kind, a.Sub(common), b.Sub(common)))
	}
	if g := sharedFactor(a, b); !g.is(1) {
		return extreme(kind, a.divide(g), b.divide(g)).scale(g)
	}
	if a.Rank() < b.Rank() || a.Rank() == b.Rank() && a.Hash() < b.Hash() {
		a, b = b, a
	}
	ra, rb := a.Interval(), b.Interval()
	if kind == KindMin {
		return newSym(kind, 0, Interval{min(ra.Lo, rb.Lo), min(ra.Hi, rb.Hi)}, a, b)
	}
	return newSym(kind, 0, Interval{max(ra.Lo, rb.Lo), max(ra.Hi, rb.Hi)}, a, b)
}

// sharedTerms returns the terms that a and b both have, where taking them out
// leaves integers.
func sharedTerms(a, b Expr) Expr {
	if a.den.cmp(b.den) != 0 {
		return Expr{}
	}
	var common Expr
	rest := b.terms
	for _, t := range a.terms {
		for len(rest) > 0 && rest[0].m.cmp(t.m) > 0 {
			rest = rest[1:]
		}
		if len(rest) > 0 && rest[0].m.cmp(t.m) == 0 && rest[0].coef.cmp(t.coef) == 0 {
			common.terms = append(common.terms, t)
		}
	}
	if common = common.reduce(a.denom()); !common.Integral() {
		return Expr{}
	}
	return common
}

func sharedFactor(a, b Expr) integer {
	if !a.Integral() || !b.Integral() {
		return one
	}
	return a.content().gcd(a.c).gcd(b.content()).gcd(b.c)
}

// If returns a where c holds and b elsewhere. Both must be integers.
func If(c Cond, a, b Expr) Expr {
	if holds, known := c.Decided(); known {
		if holds {
			return a
		}
		return b
	}
	if c.Rel == NonZero || c.Rel == NonNegative && c.E.terms[0].coef.sign() < 0 {
		c, a, b = c.Not(), b, a
	}
	not := c.Not()
	a, b = a.Given(c), b.Given(not)
	if a.Equal(b) {
		return a
	}
	if e, ok := asExtreme(c, a, b); ok {
		return e
	}
	common := sharedTerms(a, b)
	if !common.Is(0) {
		a, b = a.Sub(common), b.Sub(common)
	}
	g := sharedFactor(a, b)
	if !g.is(1) {
		a, b = a.divide(g), b.divide(g)
	}
	r := intervalGiven(a, c).Union(intervalGiven(b, not))
	return common.Add(newSym(KindIf, c.Rel, r, c.E, a, b).scale(g))
}

// asExtreme recognises a choice whose condition compares its own arms.
func asExtreme(c Cond, a, b Expr) (Expr, bool) {
	if c.E.mask()&^(a.mask()|b.mask()) != 0 {
		return Expr{}, false
	}
	switch d := a.Sub(b); {
	case c.Rel == Zero:
		return b, EQ(a, b).Equal(c)
	case d.IsConst() || d.mask() != c.E.mask():
		return Expr{}, false
	case GE(a, b).Equal(c) || LT(b, a).Equal(c):
		return Max(a, b), true
	case GE(b, a).Equal(c) || LT(a, b).Equal(c):
		return Min(a, b), true
	}
	return Expr{}, false
}

// intervalGiven narrows the interval of e by a condition on much the same terms.
func intervalGiven(e Expr, c Cond) Interval {
	r := e.Interval()
	if c.Rel == NonNegative && e.mask()&c.E.mask() != 0 {
		r = r.Meet(Interval{e.Sub(c.E).Interval().Lo, e.Add(c.E).Interval().Hi})
	}
	return r
}
