package cr

import "slices"

// Sum returns step(0) + ... + step(k-1) in closed form, for a variable k >= 0. Other
// variables are invariant. It solves polynomials in k, their products with powers
// such as 2^k, quotients and remainders by constants, steps with a constant period,
// and choices that turn on a threshold of k.
func Sum(step Expr, k *Sym) (Expr, bool) {
	const maxNesting = 4
	return sum(step, k, maxNesting)
}

func sum(step Expr, k *Sym, depth int) (Expr, bool) {
	if !step.Mentions(k) {
		return step.Mul(k.Expr()), true
	}
	plain, others := step.splitPolynomial(k)
	if len(others) == 0 {
		return sumPolynomial(step, k)
	}
	if total, ok := sumPeriodic(step, k); ok {
		return total, true
	}
	total, ok := sumPolynomial(plain, k)
	for _, t := range others {
		if !ok || depth == 0 {
			return Expr{}, false
		}
		fixed, varying := t.m.partition(k)
		var part Expr
		part, ok = sumProduct(varying.expr(one), k, depth-1)
		total = total.Add(part.Mul(fixed.expr(t.coef)).over(step.denom()))
	}
	return total, ok
}

// splitPolynomial parts e into a polynomial in k and the numerators of the terms
// that have k inside a function.
func (e Expr) splitPolynomial(k *Sym) (plain Expr, others []term) {
	plain.c = e.c
	for _, t := range e.terms {
		if slices.ContainsFunc(t.m, func(s *Sym) bool { return s.hides(k) }) {
			others = append(others, t)
		} else {
			plain.terms = append(plain.terms, t)
		}
	}
	return plain.reduce(e.denom()), others
}

// hides reports whether s is a function of k.
func (s *Sym) hides(k *Sym) bool { return s.kind != KindVar && s.mentions(k) }

func (e Expr) polynomialIn(k *Sym) bool {
	return e.Find(func(s *Sym) bool { return s.hides(k) }) == nil
}

func (a monomial) partition(k *Sym) (fixed, varying monomial) {
	for _, s := range a {
		if s.mentions(k) {
			varying = append(varying, s)
		} else {
			fixed = append(fixed, s)
		}
	}
	return fixed, varying
}

func sumPolynomial(step Expr, k *Sym) (Expr, bool) {
	coeffs := step.Coeffs(k)
	if len(coeffs) > maxDegree || step.unwieldy() {
		return Expr{}, false
	}
	return NewChain(Chain{}, Plus, newton(coeffs, k, leaf), k).Closed()
}

// sumProduct sums a product of symbols that all mention k.
func sumProduct(step Expr, k *Sym, depth int) (Expr, bool) {
	threshold := step.Find(func(s *Sym) bool {
		on, _, _, ok := s.Branches()
		slope, _, affine := on.E.Affine(k)
		return ok && affine && slope.IsConst() && !slope.Is(0)
	})
	if threshold != nil {
		on, _, _, _ := threshold.Branches()
		return sumThreshold(step, on, k, depth)
	}
	if total, ok := solveLinear(Expr{}, 1, step, k); ok {
		return total, true
	}
	if total, ok := sumPeriodic(step, k); ok {
		return total, true
	}
	if total, ok := sumTelescoped(step.Sym(), k); ok {
		return total, true
	}
	return sumByResidue(step, k, depth)
}

// sumThreshold sums a step that makes a choice on a condition that is affine in k.
func sumThreshold(step Expr, on Cond, k *Sym, depth int) (Expr, bool) {
	slope, rest, _ := on.E.Affine(k)
	if on.Rel == NonNegative && slope.c.sign() > 0 {
		on = on.Not()
		slope, rest, _ = on.E.Affine(k)
	}
	early, late := step.Given(on), step.Given(on.Not())
	total, ok := sum(late, k, depth)
	if !ok {
		return Expr{}, false
	}
	last := Floor(rest, slope.Neg()) // the last or only k at which the condition holds
	if on.Rel == Zero {
		once := If(on.Map(func(e Expr) Expr { return e.Subst(k, last) }), early.Sub(late).Subst(k, last), Expr{})
		return total.Add(If(GE(last, Expr{}), If(LT(last, k.Expr()), once, Expr{}), Expr{})), true
	}
	extra, ok := sum(early.Sub(late), k, depth)
	return total.Add(extra.Subst(k, Min(k.Expr(), Max(last.Plus(1), Expr{})))), ok
}

// sumTelescoped sums a quotient or a power of c+k or c-k, through a function whose
// difference it is at every integer.
func sumTelescoped(s, k *Sym) (Expr, bool) {
	var arg Expr
	var below func(x Expr) Expr
	switch {
	case s == nil:
		return Expr{}, false
	case s.kind == KindFloor && !s.args[1].Mentions(k) && s.args[1].Interval().Lo > 0:
		arg, below = s.args[0], func(x Expr) Expr {
			q := Floor(x, s.args[1])
			return q.Mul(x.Sub(s.args[1].Mul(q.Plus(1)).Over(2)))
		}
	case s.kind == KindPow && !s.args[0].Mentions(k):
		arg, below = s.args[1], func(x Expr) Expr {
			return geometricSeries(s.args[0], Max(x, Expr{})).Add(Min(x, Expr{}))
		}
	default:
		return Expr{}, false
	}
	switch slope, c, ok := arg.Affine(k); {
	case ok && slope.Is(1):
		return below(arg).Sub(below(c)), true
	case ok && slope.Is(-1):
		return below(c.Plus(1)).Sub(below(arg.Plus(1))), true
	}
	return Expr{}, false
}

// geometricSeries returns 1 + r + ... + r^(n-1), for n >= 0.
func geometricSeries(r, n Expr) Expr {
	if v, ok := r.Const(); ok && v != 1 && abs64(v) < maxDenominator {
		return Pow(r, n).Plus(-1).Over(v - 1)
	}
	return If(EQ(r, Int(1)), n, Floor(Pow(r, n).Plus(-1), r.Plus(-1)))
}
