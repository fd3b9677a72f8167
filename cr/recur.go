package cr

// Recur solves x(0) = init, x(k+1) = next in closed form, for a variable k >= 0. The
// expression next is in x, k and invariants. It solves sums (x + f(k)), geometric and
// factorial growth, repeated division, rings (Mod(x+s, m)), counters that saturate,
// values that alternate, and wrap-around variables, whose next does not mention x.
func Recur(x *Sym, init, next Expr, k *Sym) (Expr, bool) {
	r := recurrence{x, k, init, next}
	if !next.Mentions(x) {
		return r.afterFirst(next.Subst(k, k.Expr().Plus(-1))), true
	}
	if a, f, ok := next.Affine(x); ok {
		return r.linear(a, f)
	}
	for _, solve := range []func() (Expr, bool){r.ring, r.divided, r.saturated, r.guarded, r.alternating} {
		if e, ok := solve(); ok {
			return e, true
		}
	}
	return Expr{}, false
}

type recurrence struct {
	x, k       *Sym
	init, next Expr
}

// afterFirst completes a closed form that holds from k = 1 on.
func (r recurrence) afterFirst(e Expr) Expr {
	if e.Subst(r.k, Expr{}).Equal(r.init) {
		return e
	}
	return If(EQ(r.k.Expr(), Expr{}), r.init, e)
}

func (r recurrence) invariant(e Expr) bool { return !e.Mentions(r.x) && !e.Mentions(r.k) }

// linear solves next = a*x + f.
func (r recurrence) linear(a, f Expr) (Expr, bool) {
	k := r.k.Expr()
	switch {
	case a.Is(1):
		total, ok := Sum(f, r.k)
		return r.init.Add(total), ok
	case a.Is(-1) && r.invariant(f):
		return r.init.Add(Mod(k, Int(2)).Mul(f.Sub(r.init.Times(2)))), true
	case f.Is(0):
		return NewChain(leaf(r.init), Times, leaf(a), r.k).Closed()
	case r.invariant(a) && r.invariant(f) && a.Integral():
		return r.init.Mul(Pow(a, k)).Add(f.Mul(geometricSeries(a, k))), true
	}
	if ratio, ok := a.Const(); ok {
		return solveLinear(r.init, ratio, f, r.k)
	}
	return Expr{}, false
}

// solveLinear solves x(0) = init, x(k+1) = a*x + f(k), where each term of f is a power
// of k times a power r^k. Each has a solution q(k)*r^k with a polynomial q, and a
// multiple of a^k makes up the difference at 0.
func solveLinear(init Expr, a int64, f Expr, k *Sym) (Expr, bool) {
	var total Expr
	for _, t := range append([]term{{coef: f.c}}, f.terms...) {
		p, ratio, power, ok := t.exponential(k)
		if !ok {
			return Expr{}, false
		}
		q, ok := particular(p.over(f.denom()), a, ratio, k)
		if total = total.Add(q.Mul(power)); !ok || total.unwieldy() {
			return Expr{}, false
		}
	}
	return total.Add(init.Sub(total.Subst(k, Expr{})).Mul(Pow(Int(a), k.Expr()))), true
}

// exponential writes t as a polynomial p in k times power, which is ratio^k.
func (t term) exponential(k *Sym) (p Expr, ratio int64, power Expr, ok bool) {
	p, power = Expr{c: t.coef}, Int(1)
	for _, s := range t.m {
		if s.kind == KindVar || !s.mentions(k) {
			p = p.Mul(s.Expr())
			continue
		}
		if s.kind != KindPow || !s.args[0].IsConst() {
			return p, 0, power, false
		}
		slope, start, affine := s.args[1].Affine(k)
		if !affine || slope.Interval().Lo < 0 || start.Interval().Lo < 0 {
			return p, 0, power, false
		}
		p, power = p.Mul(Pow(s.args[0], start)), power.Mul(Pow(s.args[0], slope.Mul(k.Expr())))
	}
	ratio, ok = power.Subst(k, Int(1)).Const()
	return p, ratio, power, ok
}

// particular returns a polynomial q with r*q(k+1) - a*q(k) = p(k).
func particular(p Expr, a, r int64, k *Sym) (Expr, bool) {
	if max(abs64(a), abs64(r)) > maxDenominator {
		return Expr{}, false
	}
	if r == a {
		q, ok := sumPolynomial(p, k)
		return q.Over(a), ok
	}
	var q Expr
	for !p.Is(0) {
		if p.unwieldy() || q.unwieldy() {
			return Expr{}, false
		}
		// Each round takes away the leading term of p.
		coeffs := p.Coeffs(k)
		clear(coeffs[:len(coeffs)-1])
		lead := horner(coeffs, k.Expr()).Over(r - a)
		q, p = q.Add(lead), p.Sub(lead.Subst(k, k.Expr().Plus(1)).Times(r)).Add(lead.Times(a))
	}
	return q, true
}

// quotient finds in next a quotient of x+c or c-x by an invariant d. It writes next as
// scale*Floor(x+c, d) + rest.
func (r recurrence) quotient() (scale, c, d, rest Expr, ok bool) {
	s := r.next.Find(func(s *Sym) bool { return s.kind == KindFloor && s.mentions(r.x) })
	if s == nil || !r.invariant(s.args[1]) {
		return scale, c, d, rest, false
	}
	d = s.args[1]
	slope, c, affine := s.args[0].Affine(r.x)
	scale, rest, ok = r.next.Affine(s)
	if slope.Is(-1) && d.Interval().Lo > 0 {
		return scale.Neg(), d.Plus(-1).Sub(c), d, rest, ok
	}
	return scale, c, d, rest, ok && affine && slope.Is(1)
}

// ring solves next = base + Mod(x-base+s, m).
func (r recurrence) ring() (Expr, bool) {
	scale, c, m, rest, ok := r.quotient()
	s := rest.Sub(r.x.Expr())
	base := s.Sub(c)
	if !ok || !scale.Equal(m.Neg()) || s.Mentions(r.x) || !r.invariant(base) {
		return Expr{}, false
	}
	moved, ok := Sum(s, r.k)
	return r.afterFirst(base.Add(Mod(r.init.Sub(base).Add(moved), m))), ok
}

// divided solves next = fixed + Floor(x-fixed, d), which covers rounding down and up.
func (r recurrence) divided() (Expr, bool) {
	scale, c, d, rest, ok := r.quotient()
	if !ok || !scale.Is(1) || !r.invariant(c) || !r.invariant(rest) || d.Interval().Lo < 0 {
		return Expr{}, false
	}
	fixed, ok := c.Add(rest.Mul(d)).Quo(d.Plus(-1))
	if !ok || !fixed.Integral() {
		return Expr{}, false
	}
	return fixed.Add(Floor(r.init.Sub(fixed), Pow(d, r.k.Expr()))), true
}

// arms splits next at its first choice on x.
func (r recurrence) arms() (on Cond, then, otherwise Expr, ok bool) {
	s := r.next.Find(func(s *Sym) bool { return s.isChoice() && s.mentions(r.x) })
	if s == nil {
		return on, then, otherwise, false
	}
	on, _, _, _ = s.Branches()
	return on, r.next.Given(on), r.next.Given(on.Not()), true
}

// saturated solves next = Min(x+s, limit) and next = Max(x+s, limit).
func (r recurrence) saturated() (Expr, bool) {
	_, moved, limit, ok := r.arms()
	if limit.Mentions(r.x) {
		moved, limit = limit, moved
	}
	s, k := moved.Sub(r.x.Expr()), r.k.Expr()
	if !ok || !r.invariant(s) || !r.invariant(limit) {
		return Expr{}, false
	}
	for _, pick := range []func(a, b Expr) Expr{Min, Max} {
		if pick(moved, limit).Equal(r.next) {
			// A counter that moves away from its limit is held back in the first step only.
			away := pick(s, Expr{}).Mul(k.Plus(-1))
			return r.afterFirst(pick(r.init.Add(s.Mul(k)), limit.Add(away))), true
		}
	}
	return Expr{}, false
}

// guarded solves a counter that moves by a constant towards a limit, and stays once it is there.
func (r recurrence) guarded() (Expr, bool) {
	on, moved, stays, ok := r.arms()
	x := r.x.Expr()
	if moved.Equal(x) {
		on, moved, stays = on.Not(), stays, moved
	}
	s := moved.Sub(x)
	slope, _, affine := on.E.Affine(r.x)
	used := slope.Mul(s).Neg() // of the guard's slack, in each step
	if !ok || !affine || on.Rel != NonNegative || on.E.Mentions(r.k) || !stays.Equal(x) || !r.invariant(s) || used.Interval().Lo < 1 {
		return Expr{}, false
	}
	steps := Max(Floor(on.E.Subst(r.x, r.init), used).Plus(1), Expr{})
	return r.init.Add(s.Mul(Min(r.k.Expr(), steps))), true
}

// alternating solves a value that repeats every other step after the first, as x^1 and !x do.
func (r recurrence) alternating() (Expr, bool) {
	const maxSize = 16
	if r.next.Mentions(r.k) || r.next.Size() > maxSize {
		return Expr{}, false
	}
	odd := r.next.Subst(r.x, r.init)
	even := r.next.Subst(r.x, odd)
	if !r.next.Subst(r.x, even).Equal(odd) {
		return Expr{}, false
	}
	return r.afterFirst(even.Add(Mod(r.k.Expr(), Int(2)).Mul(odd.Sub(even)))), true
}
