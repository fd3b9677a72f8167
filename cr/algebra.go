package cr

import "slices"

// This file holds the construction rules of van Engelen and Gallivan, "An Efficient
// Algorithm for Pointer-to-Array Access Conversion" (2001), figure 6. They are stated
// over the reals. Here division rounds and a negative exponent gives 1, so a rule
// applies only where signs make it hold, and otherwise the closed form is kept.

// ChainOf returns the chain of a closed form over the given loop variables, each of
// which counts iterations from 0. The loop of lowest rank is the outermost.
func ChainOf(e Expr, loops ...*Sym) Chain {
	return nest(slices.SortedFunc(slices.Values(loops), (*Sym).cmp)).chain(e)
}

// A nest is loop variables, the outermost first.
type nest []*Sym

func (loops nest) chain(e Expr) Chain {
	for len(loops) > 0 && !e.Mentions(loops.inner()) {
		loops = loops[:len(loops)-1]
	}
	if len(loops) == 0 {
		return leaf(e)
	}
	k := loops.inner()
	plain, others := e.splitPolynomial(k)
	if len(others) > 0 {
		// This finds (k+2)!, which the normal form spreads over several terms.
		if ratio, ok := e.Subst(k, k.Expr().Plus(1)).Quo(e); ok && ratio.Integral() && ratio.polynomialIn(k) {
			return NewChain(loops.chain(e.Subst(k, Expr{})), Times, loops.chain(ratio), k)
		}
	}
	c := newton(plain.Coeffs(k), k, loops.chain)
	for rest := e.Sub(plain); !rest.Is(0); {
		// The terms that have the same functions of k make one product.
		functions := slices.DeleteFunc(slices.Clone(rest.terms[0].m), func(s *Sym) bool { return !s.hides(k) })
		var weight Expr
		for _, t := range rest.terms {
			if m, ok := t.m.over(functions); ok && m.expr(one).polynomialIn(k) {
				weight = weight.Add(m.expr(t.coef).over(rest.denom()))
			}
		}
		part := number(1)
		for _, s := range functions {
			factor, ok := loops.function(s)
			if !ok {
				return leaf(e)
			}
			part = part.Mul(factor)
		}
		c, rest = c.Add(loops.chain(weight).Mul(part)), rest.Sub(weight.Mul(functions.expr(one)))
	}
	return c
}

func (loops nest) inner() *Sym { return loops[len(loops)-1] }

// newton returns the chain of the polynomial in k with the given coefficients: its
// forward differences at 0, each made a chain by lift.
func newton(coeffs []Expr, k *Sym, lift func(Expr) Chain) Chain {
	table := make([]Expr, len(coeffs))
	for i := range table {
		table[i] = horner(coeffs, Int(int64(i)))
	}
	for i := 1; i < len(table); i++ {
		for j := len(table) - 1; j >= i; j-- {
			table[j] = table[j].Sub(table[j-1])
		}
	}
	var c Chain
	for i := len(table) - 1; i >= 0; i-- {
		c = NewChain(lift(table[i]), Plus, c, k)
	}
	return c
}

// function applies the rules for a power, a factorial or a quotient to the innermost loop.
func (loops nest) function(s *Sym) (Chain, bool) {
	k := loops.inner()
	op, step, ok := Times, Expr{}, false
	switch a := s.args; s.kind {
	case KindPow:
		ratio, steady := loops.ratio(a[0])
		later := a[1].Subst(k, k.Expr().Plus(1))
		gain := later.Sub(a[1])
		ok = steady && a[1].polynomialIn(k) && loops.chain(gain).atLeast(0) &&
			(gain.Is(0) || loops.chain(a[1]).Start(k).atLeast(0))
		if ok {
			step = Pow(a[0], gain).Mul(Pow(ratio, later))
		}
	case KindFactorial:
		slope, start, affine := a[0].Affine(k)
		stride, constant := slope.Const()
		if ok = affine && constant && stride > 0 && stride <= maxFactorialStride && loops.chain(start).atLeast(0); ok {
			step = risingProduct(a[0], stride)
		}
	case KindFloor:
		op = Over
		step, ok = loops.ratio(a[1])
		ok = ok && !a[0].Mentions(k) && loops.chain(a[1]).atLeast(1)
	default:
	}
	if !ok {
		return Chain{}, false
	}
	return NewChain(loops.chain(s.Expr().Subst(k, Expr{})), op, loops.chain(step), k), true
}

// ratio returns the integer by which the innermost loop multiplies e.
func (loops nest) ratio(e Expr) (Expr, bool) {
	if !e.Mentions(loops.inner()) {
		return Int(1), true
	}
	c := loops.chain(e)
	if !c.steps(Times, loops.inner()) {
		return Expr{}, false
	}
	return c.node.b.Closed()
}

// Add returns c + d.
func (c Chain) Add(d Chain) Chain {
	if c.is(0) {
		return d
	}
	if d.is(0) {
		return c
	}
	if c.node == nil && d.node == nil {
		return leaf(c.leaf.Add(d.leaf))
	}
	if k := innermost(c, d); k != nil {
		if c.geometric(k) && d.geometric(k) && c.node.b.Equal(d.node.b) {
			return NewChain(c.node.a.Add(d.node.a), Times, c.node.b, k)
		}
		// Two geometric chains with different ratios would unfold for ever.
		a, f, okC := c.asSum(k)
		b, g, okD := d.asSum(k)
		if okC && okD && (!c.geometric(k) || !d.geometric(k)) {
			return NewChain(a.Add(b), Plus, f.Add(g), k)
		}
	}
	return Chain{node: &node{nil, Plus, c, d}}
}

// asSum writes c as {init, +, step} over k.
func (c Chain) asSum(k *Sym) (init, step Chain, ok bool) {
	if c.varies(k) && !c.steps(Plus, k) && !c.geometric(k) {
		return init, step, false
	}
	if c.over(k) {
		return c.node.a, c.Step(k), true
	}
	return c, Chain{}, true
}

// Sub returns c - d.
func (c Chain) Sub(d Chain) Chain {
	if c.Equal(d) {
		return Chain{}
	}
	return c.Add(d.Mul(number(-1)))
}

// Mul returns c * d.
func (c Chain) Mul(d Chain) Chain {
	k := innermost(c, d)
	if k != nil && !c.over(k) && d.varies(k) {
		c, d = d, c
	}
	switch n := c.node; {
	case c.is(0) || d.is(1):
		return c
	case d.is(0) || c.is(1):
		return d
	case n == nil && d.node == nil:
		return leaf(c.leaf.Mul(d.leaf))
	case k == nil || n == nil:
	case !d.varies(k) && n.op == Plus:
		return n.mapParts(d.Mul)
	case !d.varies(k) && c.steps(Times, k):
		return NewChain(n.a.Mul(d), Times, n.b, k)
	case c.steps(Times, k) && d.steps(Times, k):
		return NewChain(n.a.Mul(d.node.a), Times, n.b.Mul(d.node.b), k)
	case c.steps(Plus, k) && d.steps(Plus, k):
		f, g := n.b, d.node.b
		return NewChain(n.a.Mul(d.node.a), Plus, c.Mul(g).Add(d.Add(g).Mul(f)), k)
	}
	return Chain{node: &node{nil, Times, c, d}}
}

func (op Op) apply(c, d Chain) Chain {
	switch {
	case op == Plus:
		return c.Add(d)
	case op == Times:
		return c.Mul(d)
	case c.node == nil && d.node == nil:
		return leaf(Floor(c.leaf, d.leaf))
	}
	return Chain{node: &node{nil, Over, c, d}}
}
