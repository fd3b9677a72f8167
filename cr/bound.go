package cr

import "slices"

// Upper returns an expression in variables of at most the given rank that e never
// exceeds under f. Where several are found and none is always the least, it is
// their [Min].
func (p *Prover) Upper(f *Facts, e Expr, rank int64) (Expr, bool) {
	if e.Rank() <= rank {
		return e, true
	}
	if !e.alwaysInteger() {
		bound, ok := p.Upper(f, e.numerator(), rank)
		return bound.Over(e.denom()), ok
	}
	p.begin(2 * questionSteps)
	b := bounder{p: p, s: newSystem(f, e.Vars()), rank: rank, untyped: rank}
	return b.best(b.upper(e, maxSplits))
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

// step returns upper bounds on e that have only symbols below its greatest.
func (b bounder) step(e Expr) []Expr {
	const maxSize = 300
	if e.Size() > maxSize || b.p.spent() {
		return nil
	}
	x := e.top()
	coeffs := e.Coeffs(x)
	if len(coeffs) > 2 {
		return b.stepCurve(coeffs, x)
	}
	var out []Expr
	switch slope := coeffs[1]; {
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
		if len(c) != 2 || c[1].IsConst() {
			continue
		}
		if k, ok := slope.Neg().Quo(c[1]); ok && b.holds(k) {
			out = append(out, e.Add(r.Mul(k)))
		}
	}
	return out
}

// stepCurve bounds a polynomial of degree two or more in x.
func (b bounder) stepCurve(coeffs []Expr, x *Sym) []Expr {
	for _, dir := range []int64{1, -1} {
		for _, end := range b.ends(x, dir, x.Expr()) {
			// The polynomial must rise all the way from x to the end.
			y := b.p.fresh(whole)
			way := b
			way.s = b.s.with(Cond{E: y.Sub(x.Expr()).Times(dir)}).with(newCond(end.Sub(y).Times(dir).Plus(-1), NonNegative))
			if end.Integral() && way.holds(horner(coeffs, y.Plus(dir)).Sub(horner(coeffs, y))) {
				return []Expr{horner(coeffs, end)}
			}
		}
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

// rowsOf returns the consequences of the system whose greatest symbol is x.
func (b bounder) rowsOf(x *Sym) []Expr {
	if b.s.triangle == nil {
		rows := b.p.expand(b.s, b.untyped).rows
		b.p.table.load(rows)
		b.s.triangle = append(b.p.table.triangulate(b.rank), Expr{})
	}
	var rows []Expr
	for _, r := range b.s.triangle {
		if !r.IsConst() && r.top().hash == x.hash {
			rows = append(rows, r)
		}
	}
	return rows
}

// ends returns bounds on x in lesser symbols: upper ones if dir is 1, lower ones
// if it is -1. They are to go into the expression e.
func (b bounder) ends(x *Sym, dir int64, e Expr) []Expr {
	var found []Expr // of dir*x, from above
	for _, r := range b.rowsOf(x) {
		if c := r.Coeffs(x); len(c) == 2 {
			if k := c[1].Times(-dir); k.IsConst() && k.c.sign() > 0 || !k.IsConst() && b.holds(k.Plus(-1)) {
				found = append(found, Floor(c[0], k))
			}
		}
	}
	for _, end := range b.functionEnds(x, dir, e) {
		found = append(found, end.Times(dir))
	}
	limit := x.bounds.Hi
	if dir < 0 {
		limit = mulEnds(x.bounds.Lo, -1)
	}
	if limit != NoMax && (!x.typed || x.rank <= b.untyped || limit == 0) && (limit < wide || len(found) == 0) {
		found = append(found, Int(limit))
	}
	found = undominated(slices.DeleteFunc(found, func(v Expr) bool { return v.Mentions(x) || v.Rank() > x.rank || b.circular(v, x) }))
	for i := range found {
		found[i] = found[i].Times(dir)
	}
	return found
}

// circular reports whether v is no simpler than x, so that putting it for x might never end.
func (b bounder) circular(v Expr, x *Sym) bool {
	return !v.IsConst() && v.Rank() > b.rank && v.top().cmp(x) >= 0
}

// functionEnds bounds a function by its monotonicity in its arguments.
func (b bounder) functionEnds(x *Sym, dir int64, e Expr) []Expr {
	switch a := x.args; x.kind {
	case KindFloor:
		return b.floorEnds(x, dir, e)
	case KindPow:
		if a[0].Rank() < x.rank && b.holds(a[0].Plus(-1)) {
			return b.through(x, 1, dir)
		}
	case KindFactorial, KindDigits:
		return b.through(x, 0, dir)
	case KindMin, KindMax:
		if (x.kind == KindMin) == (dir > 0) {
			return a
		}
	case KindAnd:
		if dir > 0 {
			return slices.DeleteFunc(slices.Clone(a), func(v Expr) bool { return !b.holds(v) })
		}
	default:
	}
	return nil
}

func (b bounder) floorEnds(x *Sym, dir int64, e Expr) []Expr {
	num, den := x.args[0], x.args[1]
	if !b.holds(den.Plus(-1)) {
		return nil
	}
	var out []Expr
	if d, ok := den.Const(); ok && d <= 1<<32 && e.denom() < 1<<16 && e.Subst(x, Expr{}).mask()&x.mask != 0 {
		// Dropping the rounding lets the dividend cancel against the rest of e.
		out = append(out, num.Plus(min(dir, 0)*(d-1)).Over(d))
	}
	switch {
	case den.Rank() < x.rank:
		out = append(out, b.through(x, 0, dir)...)
	case b.holds(num):
		if out = append(out, Int(max(dir, 0)).Mul(num)); num.Rank() < x.rank {
			out = append(out, b.through(x, 1, -dir)...)
		}
	}
	return out
}

// through returns x with argument i moved to a bound of lower rank in direction dir.
func (b bounder) through(x *Sym, i int, dir int64) []Expr {
	var out []Expr
	inner := b
	inner.rank = x.rank - 1
	b.rowsOf(x) // the triangle must reach down to b.rank
	for _, bound := range inner.upper(x.args[i].Times(dir), 2) {
		args := slices.Clone(x.args)
		args[i] = Floor(bound, Int(1)).Times(dir)
		if x.kind != KindFloor || i == 0 || b.holds(args[i].Plus(-1)) {
			out = append(out, x.with(args))
		}
	}
	return out
}
