package cr

import "slices"

// Upper returns an expression in variables of at most the given rank that e never
// exceeds under f. Where several are found and none is always the least, it is
// their [Min].
func (p *Prover) Upper(f *Facts, e Expr, rank int64) (Expr, bool) {
	if e.Rank() <= max(rank, 0) {
		return e, true
	}
	if !e.alwaysInteger() {
		bound, ok := p.Upper(f, e.numerator(), rank)
		return bound.over(e.denom()), ok
	}
	steps := p.allowance(e)
	p.begin(steps)
	b := bounder{p: p, s: f.bounding(e, rank), rank: rank, untyped: rank}
	var bounds []Expr
	p.within(steps/2, func() bool {
		if bounds = b.upper(e, maxSplits); len(bounds) == 0 {
			p.noteOverrun(steps / 2)
		}
		return true
	})
	if e.Find(func(x *Sym) bool { return x.kind == KindPow && x.rank > rank }) != nil && e.Size() > int(e.top().size) {
		bounds = undominated(append(bounds, b.ofPowers(e)...))
	}
	typed := func(t term) bool { return slices.ContainsFunc(t.m, func(x *Sym) bool { return x.typed }) }
	if hi := e.Interval().Hi; hi < wide && !slices.ContainsFunc(e.terms, typed) {
		bounds = undominated(append(bounds, Int(hi)))
	}
	p.begin(glanceSteps)
	return b.best(bounds)
}

// Lower is the counterpart of [Prover.Upper].
func (p *Prover) Lower(f *Facts, e Expr, rank int64) (Expr, bool) {
	bound, ok := p.Upper(f, e.Neg(), rank)
	return bound.Neg(), ok
}

// Project returns conditions on the variables of at most the given rank that
// follow from f, such as n >= 1 from 0 <= i and i < n.
func (p *Prover) Project(f *Facts, rank int64) []Cond {
	var inner []*Sym
	for _, v := range f.Vars() {
		if v.rank > rank {
			inner = append(inner, v)
		}
	}
	p.begin(questionSteps)
	s := newSystem(f.Filter(func(c Cond) bool { return c.E.Rank() > rank }), inner)
	p.table.load(p.expand(s, rank).rows)
	var conds []Cond
	for _, r := range p.table.triangulate(rank) {
		if c := (Cond{E: r}); r.Rank() <= rank && !r.hasWide() && r.Interval().Lo < 0 {
			conds = append(conds, c)
		}
	}
	return conds
}

// A bounder eliminates symbols from an expression, the greatest first, by putting
// in their place the bound at which the expression is largest. This is the range
// propagation of Blume and Eigenmann; forward differences decide monotonicity, as
// step functions do for chains of recurrences. Bounds are rounded, so the expression
// that it starts from must be an integer.
type bounder struct {
	p       *Prover
	s       *system
	rank    int64 // symbols up to this rank stay
	untyped int64 // as in expansion
}

// maxBounds limits the alternatives kept at each step.
const maxBounds = 4

// upper returns alternative upper bounds on e.
func (b bounder) upper(e Expr, splits int) []Expr {
	if e.IsConst() || e.Rank() <= b.rank {
		return []Expr{e}
	}
	if b.p.spent() {
		return nil
	}
	var found []Expr
	x := e.top()
	if x.kind != KindIf {
		for _, next := range b.step(e) {
			found = append(found, b.upper(next, splits)...)
		}
	}
	if splits > 0 && (len(found) == 0 || x.kind == KindMax || x.kind == KindMin) {
		if bound, ok := b.byCases(e, splits); ok {
			found = append(found, bound)
		}
	}
	if len(found) == 0 && x.kind == KindIf {
		for _, next := range b.step(e) {
			found = append(found, b.upper(next, 0)...)
		}
	}
	return undominated(found)
}

// ofPowers bounds an index in which powers move against each other, as the number and
// the size of the blocks do in the stages of an FFT. Putting in the worst case of each
// would be far too wide.
func (b bounder) ofPowers(e Expr) []Expr {
	if x, r := b.p.smallCase(b.s, e); x != nil && x.rank > b.rank && r.Hi-r.Lo < 2*fewCases {
		if bound, ok := b.byValues(e, x, r); ok {
			return []Expr{bound}
		}
	}
	// What limits a counter often limits the index too, and the prover can check that.
	var tried, found []Expr
	for _, row := range b.s.rows {
		guess := row
		for !guess.IsConst() && guess.Rank() > b.rank {
			guess.terms = guess.terms[1:]
		}
		if row.Rank() <= b.rank || guess.IsConst() || guess.terms[0].coef.sign() < 0 || slices.ContainsFunc(tried, guess.Equal) {
			continue
		}
		tried = append(tried, guess)
		for range 3 {
			if !b.p.within(questionSteps/8, func() bool { return b.p.prove(b.s, guess.Sub(e), maxSplits) }) {
				break
			}
			found, guess = append(found, guess), guess.Plus(-1)
		}
	}
	return found
}

// byValues bounds e for each value of x, if one of those bounds is above the others.
func (b bounder) byValues(e Expr, x *Sym, r Interval) (Expr, bool) {
	var bounds []Expr
	for v := r.Lo; v <= r.Hi; v++ {
		inner := b
		if inner.s = b.s.subst(x, Int(v)); b.p.linear(inner.s, Int(-1)) {
			continue
		}
		bound, ok := inner.best(inner.upper(e.Subst(x, Int(v)), 2))
		switch {
		case ok && (len(bounds) == 0 || b.p.linear(b.s, bound.Sub(bounds[0]))):
			bounds = []Expr{bound}
		case !ok || !b.p.linear(b.s, bounds[0].Sub(bound)):
			return Expr{}, false
		}
	}
	return b.best(bounds)
}

// byCases bounds e in both cases of a choice, in e or else among the facts.
func (b bounder) byCases(e Expr, splits int) (Expr, bool) {
	const maxChoices = 6
	choices := 0
	e.Find(func(x *Sym) bool {
		if x.isChoice() && x.rank > b.rank {
			choices++
		}
		return false
	})
	var on Cond
	if x := e.Find(func(x *Sym) bool { return x.isChoice() && x.rank > b.rank }); x != nil {
		if choices > maxChoices && x.bounds.Finite() && !x.Expr().Plus(x.bounds.Hi).hasWide() {
			return Expr{}, false
		}
		on, _, _, _ = x.Branches()
	} else if on = b.factSplit(e); on.E.IsConst() {
		return Expr{}, false
	}
	var bounds []Expr
	for _, c := range []Cond{on, on.Not()} {
		inner := b
		if inner.s = b.s.given(c); b.p.linear(inner.s, Int(-1)) {
			continue
		}
		bound, ok := inner.best(inner.upper(e.Given(c), splits-1))
		if !ok {
			return Expr{}, false
		}
		bounds = append(bounds, bound)
	}
	switch {
	case len(bounds) == 0:
		return Expr{}, true
	case len(bounds) == 1 || b.p.linear(b.s, bounds[0].Sub(bounds[1])):
		return bounds[0], true
	case b.p.linear(b.s, bounds[1].Sub(bounds[0])):
		return bounds[1], true
	case on.E.Rank() <= b.rank:
		return If(on, bounds[0], bounds[1]), true
	}
	return Max(bounds[0], bounds[1]), true
}

// factSplit returns a case distinction that may limit the greatest symbol of e, or true.
func (b bounder) factSplit(e Expr) Cond {
	x := e.top()
	for _, n := range b.s.forks {
		if containsSym(n.vars, x) {
			return n.cond
		}
	}
	return Cond{}
}

// best combines alternative bounds into one integer expression.
func (b bounder) best(bounds []Expr) (Expr, bool) {
	for i := len(bounds) - 1; i >= 0; i-- {
		for j, other := range bounds {
			if j != i && b.p.linear(b.s, bounds[i].Sub(other)) {
				bounds = slices.Delete(bounds, i, i+1)
				break
			}
		}
	}
	if len(bounds) == 0 {
		return Expr{}, false
	}
	least := Floor(bounds[0], Int(1))
	for _, other := range bounds[1:] {
		least = Min(least, Floor(other, Int(1)))
	}
	return least, true
}

// undominated drops the bounds that are plainly no better than another, and keeps
// the simplest of the rest.
func undominated(bounds []Expr) []Expr {
	slices.SortStableFunc(bounds, func(a, b Expr) int { return a.Size() - b.Size() })
	var kept []Expr
	for _, e := range bounds {
		if !slices.ContainsFunc(kept, func(k Expr) bool { return e.Sub(k).Interval().Lo >= 0 }) {
			kept = append(slices.DeleteFunc(kept, func(k Expr) bool { return k.Sub(e).Interval().Lo >= 0 }), e)
		}
	}
	return kept[:min(len(kept), maxBounds)]
}

// step returns upper bounds on e that are rid of its greatest symbol, or of its products.
func (b bounder) step(e Expr) []Expr {
	const maxSize = 300
	if e.Size() > maxSize || b.p.spent() {
		return nil
	}
	x := e.top()
	for _, t := range e.terms[1:] {
		if s := t.m[0]; s.kind == KindFloor && s.mask == x.mask {
			b.include(s) // it may be a quotient of x, or x of it
		}
	}
	coeffs := e.Coeffs(x)
	if len(coeffs) > 2 {
		return b.stepCurve(coeffs, x)
	}
	out := b.alongExponent(e, x)
	switch slope := coeffs[1]; {
	case len(out) > 0:
		return out
	case b.holds(slope):
		out = b.at(coeffs, b.ends(x, 1, e))
	case b.holds(slope.Neg()):
		out = b.at(coeffs, b.ends(x, -1, e))
	default:
		out = b.atBothEnds(coeffs, x)
	}
	return undominated(append(out, b.cancel(e, x, coeffs[1])...))
}

func (b bounder) holds(e Expr) bool {
	if e.IsConst() {
		return e.c.sign() >= 0
	}
	return b.p.linear(b.s, e) || b.p.byBounds(b.s, e)
}

func (b bounder) at(coeffs, points []Expr) []Expr {
	out := make([]Expr, len(points))
	for i, v := range points {
		out[i] = horner(coeffs, v)
	}
	return out
}

// atBothEnds bounds a convex polynomial.
func (b bounder) atBothEnds(coeffs []Expr, x *Sym) []Expr {
	lo, hi := b.ends(x, -1, x.Expr()), b.ends(x, 1, x.Expr())
	if len(lo) == 0 || len(hi) == 0 {
		return nil
	}
	return []Expr{Max(Floor(horner(coeffs, lo[0]), Int(1)), Floor(horner(coeffs, hi[0]), Int(1)))}
}

// cancel uses the rows in which x has the same symbolic factor as in e, such as
// k*step < n for the index k*step. No division is needed then.
func (b bounder) cancel(e Expr, x *Sym, slope Expr) []Expr {
	var out []Expr
	for _, r := range b.rowsOf(x) {
		c := r.Coeffs(x)
		if len(c) != 2 || c[1].Is(1) || c[1].Is(-1) || c[1].IsConst() && x.kind != KindFloor {
			continue
		}
		k, ok := slope.Neg().Quo(c[1])
		if !ok {
			// A constant part of the slope is left for the next step.
			k, ok = slope.Offset().Sub(slope).Quo(c[1])
		}
		if ok && !k.Is(0) && (k.Integral() || !c[1].IsConst()) && b.holds(k) {
			out = append(out, e.Add(r.Mul(k)))
		}
	}
	return out
}

// along bounds e at an end of the range of x, if its step function shows that it
// rises all the way from x to there.
func (b bounder) along(e Expr, x *Sym) []Expr {
	for _, dir := range []int64{1, -1} {
		var out []Expr
		for _, end := range b.ends(x, dir, x.Expr()) {
			y := b.p.fresh(x.bounds.Union(end.Interval()))
			way := b
			way.s = b.s.with(Cond{E: y.Sub(x.Expr()).Times(dir)}).with(newCond(end.Sub(y).Times(dir).Plus(-1), NonNegative))
			if end.Integral() && way.holds(e.Subst(x, y.Plus(dir)).Sub(e.Subst(x, y))) {
				out = append(out, e.Subst(x, end))
			}
		}
		if len(out) > 0 {
			return out
		}
	}
	return nil
}

// alongExponent bounds an expression such as 2^k - k, whose greatest symbol x is a power.
func (b bounder) alongExponent(e Expr, x *Sym) []Expr {
	if x.kind != KindPow {
		return nil
	}
	k := x.args[1].Sym()
	if k == nil || k.kind != KindVar || k.rank != x.rank || !e.Subst(x, Int(1)).Mentions(k) ||
		e.Find(func(s *Sym) bool { return s.hides(k) && s.kind != KindPow }) != nil {
		return nil
	}
	return b.along(e, k)
}

// stepCurve bounds a polynomial of degree two or more in x.
func (b bounder) stepCurve(coeffs []Expr, x *Sym) []Expr {
	if out := b.along(horner(coeffs, x.Expr()), x); len(out) > 0 {
		return out
	}
	if !slices.ContainsFunc(coeffs[1:], func(c Expr) bool { return !c.IsConst() }) {
		if r := b.p.rangeOf(b.s, x.Expr(), true); r.Finite() && r.Lo <= r.Hi {
			return []Expr{peak(coeffs, r)}
		}
	}
	if len(coeffs) > 3 {
		return nil
	}
	if b.holds(coeffs[2]) {
		return b.atBothEnds(coeffs, x)
	}
	// A parabola that opens downwards is highest at its vertex.
	if drop, ok := coeffs[1].Mul(coeffs[1]).Quo(coeffs[2].Times(4)); ok && coeffs[2].IsConst() {
		return []Expr{coeffs[0].Sub(drop)}
	}
	return nil
}
