package cr

// This file holds the inverse rules of van Engelen and Gallivan, "An Efficient
// Algorithm for Pointer-to-Array Access Conversion" (2001), figure 8. Those for
// sums are in Sum.

// Closed returns c as an expression in its loop variables, if it has a closed form.
func (c Chain) Closed() (Expr, bool) {
	n := c.node
	if n == nil {
		return c.leaf, true
	}
	if e, ok := c.binomialSum(); ok {
		return e, true
	}
	a, okA := n.a.Closed()
	b, ok := n.b.Closed()
	switch {
	case !ok || n.loop == nil:
	case n.op == Plus:
		b, ok = Sum(b, n.loop)
	default:
		b, ok = product(b, n.loop)
	}
	if !okA || !ok {
		return Expr{}, false
	}
	return n.op.apply(leaf(a), leaf(b)).leaf, true
}

// maxDegree limits the polynomials that are summed.
const maxDegree = 10

// binomialSum is Newton's formula: {c0, +, c1, +, c2, ...} is the sum of ci*C(k, i).
func (c Chain) binomialSum() (Expr, bool) {
	k := c.node.loop
	sum, binomial := Expr{}, Int(1)
	for i := int64(0); k != nil && i <= maxDegree; i++ {
		coef, more := c, c.steps(Plus, k)
		if more {
			coef, c = c.node.a, c.node.b
		} else if c.varies(k) {
			break
		}
		e, ok := coef.Closed()
		if !ok || e.unwieldy() {
			break
		}
		if sum = sum.Add(e.Mul(binomial)); !more {
			return sum, true
		}
		binomial = binomial.Mul(k.Expr().Plus(-i)).Over(i + 1)
	}
	return Expr{}, false
}

// product returns step(0) * ... * step(k-1).
func product(step Expr, k *Sym) (Expr, bool) {
	if !step.Integral() {
		return Expr{}, false
	}
	if !step.Mentions(k) {
		return Pow(step, k.Expr()), true
	}
	if slope, rest, ok := step.Affine(k); ok {
		return productAffine(slope, rest, k.Expr())
	}
	for _, f := range factorsOf(step, k) {
		if rest, ok := step.Quo(f.step); ok {
			total, ok := product(rest, k)
			if !ok || total.unwieldy() {
				break
			}
			return total.Mul(f.product), true
		}
	}
	return Expr{}, false
}

// A factor is a step whose product is known.
type factor struct{ step, product Expr }

// factorsOf returns the factors that a step may have: its first power or, in a
// polynomial, the steps of (s*k+c)! for small s and c.
func factorsOf(step Expr, k *Sym) []factor {
	if _, others := step.splitPolynomial(k); len(others) > 0 {
		for _, s := range others[0].m {
			if total, ok := productPower(s, k); ok {
				return []factor{{s.Expr(), total}}
			}
		}
		return nil
	}
	var factors []factor
	for s := int64(min(len(step.Coeffs(k))-1, maxFactorialStride)); s > 0; s-- {
		for c := range int64(maxDegree) {
			n := k.Expr().Times(s).Plus(c)
			start, _ := Factorial(Int(c)).Const()
			factors = append(factors, factor{risingProduct(n, s), Factorial(n).Over(start)})
		}
	}
	return factors
}

const maxFactorialStride = 4

// risingProduct returns (n+1) * ... * (n+count).
func risingProduct(n Expr, count int64) Expr {
	total := Int(1)
	for i := range count {
		total = total.Mul(n.Plus(i + 1))
	}
	return total
}

// productPower multiplies the first k values of a power, one of whose parts is invariant.
func productPower(s, k *Sym) (Expr, bool) {
	if s.kind != KindPow || !s.mentions(k) {
		return Expr{}, false
	}
	base, n := s.args[0], s.args[1]
	if !n.Mentions(k) {
		total, ok := product(base, k)
		return Pow(total, n), ok
	}
	if base.Mentions(k) || !ChainOf(n, k).atLeast(0) {
		return Expr{}, false
	}
	total, ok := Sum(n, k)
	return Pow(base, total), ok
}

// productAffine multiplies the first k values of slope*i + rest, as a rising or a falling factorial.
func productAffine(slope, rest, k Expr) (Expr, bool) {
	c, ok := rest.Quo(slope)
	switch r := c.Interval(); {
	case !ok || !c.Integral():
	case r.Lo >= 1:
		all, skipped := Factorial(k.Add(c).Plus(-1)), Factorial(c.Plus(-1))
		if d, ok := skipped.Const(); ok && d < maxDenominator {
			return Pow(slope, k).Mul(all.Over(d)), true
		}
		return Pow(slope, k).Mul(Floor(all, skipped)), true
	case r.Hi <= 0:
		n := c.Neg()
		return Pow(slope.Neg(), k).Mul(If(LE(k, n), Floor(Factorial(n), Factorial(n.Sub(k))), Expr{})), true
	}
	return Expr{}, false
}
