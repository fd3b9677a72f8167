package cr

// Floor returns a / d rounded down. It means nothing where d is zero.
func Floor(a, d Expr) Expr {
	if d.Is(0) {
		return Expr{}
	}
	a, d = a.numerator().scale(d.denom()), d.numerator().scale(a.denom())
	if !d.IsConst() {
		return floorBySymbol(a, d)
	}
	if d.c.sign() < 0 {
		a, d = a.Neg(), d.Neg()
	}
	return floorByConst(a, d.c)
}

// Mod returns a - d*Floor(a, d). Writing remainders so makes
// 4*Floor(n, 4) + Mod(n, 4) the polynomial n.
func Mod(a, d Expr) Expr { return a.Sub(d.Mul(Floor(a, d))) }

func floorByConst(a Expr, d integer) Expr {
	var quo, rest Expr
	for _, t := range a.terms {
		if q, r := t.coef.divMod(d); r.is(0) {
			quo.terms = append(quo.terms, term{q, t.m})
		} else {
			rest.terms = append(rest.terms, t)
		}
	}
	quo.c, rest.c = a.c.divMod(d)
	if rest.IsConst() {
		return quo
	}
	if rest.terms[0].coef.sign() < 0 {
		return quo.Sub(floorByConst(rest.Neg().Add(Expr{c: d}).Plus(-1), d))
	}
	g := rest.content().gcd(d)
	rest, d = rest.divide(g), d.div(g)
	if inner := (Expr{terms: rest.terms}).Sym(); inner != nil && inner.kind == KindFloor && inner.args[1].Interval().Lo > 0 {
		return quo.Add(Floor(inner.args[0].Add(inner.args[1].scale(rest.c)), inner.args[1].scale(d)))
	}
	r := whole
	if d.large == nil {
		if rem, ok := fixedRemainder(rest, d.small); ok {
			return quo.Add(rest.Plus(-rem).Over(d.small))
		}
		r = rest.Interval().floorDiv(d.small)
	} else if rest.Interval().Within(natural) {
		return quo
	}
	return quo.Add(newSym(KindFloor, 0, r, rest, Expr{c: d}))
}

// quotientOf returns the constant d >= 2 for which the quotient s is Floor(t, d).
func (s *Sym) quotientOf(t *Sym) (int64, bool) {
	if s.kind != KindFloor || t.kind != KindFloor || s.mask != t.mask {
		return 0, false
	}
	lead := func(e Expr) integer {
		if e.IsConst() {
			return e.c.abs()
		}
		return e.terms[0].coef.abs()
	}
	by := lead(s.args[0]).mul(lead(t.args[1]))
	if by.is(0) {
		return 0, false
	}
	d, rem := lead(s.args[1]).mul(lead(t.args[0])).divMod(by)
	return d.small, rem.is(0) && d.small >= 2 && Floor(t.Expr(), Int(d.small)).Equal(s.Expr())
}

// fixedRemainder finds the polynomials, such as i*(i+1), that leave one remainder
// by d at all integers. A polynomial of degree n does so if it does at n+1
// consecutive values of each symbol.
func fixedRemainder(e Expr, d int64) (int64, bool) {
	const maxDivisor, maxSize = 40320, 48
	if e.Linear() || d > maxDivisor || e.Size() > maxSize {
		return 0, false
	}
	_, rem := e.c.divMod(smallInt(d))
	return rem.small, alwaysDivisible(e.Plus(-rem.small), smallInt(d))
}

// alwaysInteger reports whether e is known to be an integer wherever its symbols are.
func (e Expr) alwaysInteger() bool {
	if e.Integral() {
		return true
	}
	if e.unwieldy() {
		return false
	}
	rem, fixed := fixedRemainder(e.numerator(), e.den.small)
	return fixed && rem == 0
}

func alwaysDivisible(e Expr, d integer) bool {
	if e.IsConst() {
		_, rem := e.c.divMod(d)
		return rem.is(0)
	}
	coeffs := e.Coeffs(e.top())
	for v := range coeffs {
		if !alwaysDivisible(horner(coeffs, Int(int64(v))), d) {
			return false
		}
	}
	return true
}

// horner evaluates the polynomial with the given coefficients at x.
func horner(coeffs []Expr, x Expr) Expr {
	var sum Expr
	for i := len(coeffs) - 1; i >= 0; i-- {
		sum = sum.Mul(x).Add(coeffs[i])
	}
	return sum
}

func floorBySymbol(a, d Expr) Expr {
	if q, ok := a.Quo(d); ok && q.Integral() {
		return q
	}
	var quo Expr
	if len(d.terms) == 1 && d.c.is(0) {
		for _, t := range a.terms {
			if q, ok := t.m.expr(t.coef).Quo(d); ok && q.Integral() {
				quo = quo.Add(q)
			}
		}
		a = a.Sub(quo.Mul(d))
	}
	if g := sharedFactor(a, d); !g.is(1) {
		a, d = a.divide(g), d.divide(g)
	}
	ra, rd := a.Interval(), d.Interval()
	if inner := a.Sym(); inner != nil && inner.kind == KindFloor && rd.Lo > 0 && inner.args[1].Interval().Lo > 0 {
		return quo.Add(Floor(inner.args[0], inner.args[1].Mul(d)))
	}
	r := ra.Union(ra.mul(Interval{-1, -1}))
	if rd.Lo >= 0 {
		r = ra.floorDiv(max(rd.Lo, 1)).Union(Interval{})
	}
	return quo.Add(newSym(KindFloor, 0, r, a, d))
}
