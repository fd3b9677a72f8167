package cr

import "slices"

// This file finds the bounds of one symbol, for a bounder to put in its place.

// include sees to it that the triangle holds the meaning of x.
func (b bounder) include(x *Sym) {
	if b.s.triangle == nil {
		all := b.p.expand(b.s, b.untyped)
		b.p.table.load(all.rows)
		all.release()
		b.s.triangle, b.s.defined = append(b.p.table.triangulate(b.rank), Expr{}), all.seen
	}
	if x.kind != KindVar && !containsSym(b.s.defined, x) {
		own := expansion{p: b.p, s: b.s, untyped: b.untyped, seen: b.s.defined}
		own.define(x)
		b.s.triangle, b.s.defined = append(b.s.triangle, own.rows...), append(b.s.defined, x)
	}
}

// rowsOf returns the consequences of the system whose greatest symbol is x.
func (b bounder) rowsOf(x *Sym) []Expr {
	b.include(x)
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
	if d, ok := den.Const(); ok && d <= 1<<32 && !e.unwieldy() && e.Subst(x, Expr{}).mask()&x.mask != 0 {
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
	b.include(x) // the triangle must reach down to b.rank
	for _, bound := range inner.upper(x.args[i].Times(dir), 2) {
		args := slices.Clone(x.args)
		args[i] = Floor(bound, Int(1)).Times(dir)
		if x.kind != KindFloor || i == 0 || b.holds(args[i].Plus(-1)) {
			out = append(out, x.with(args))
		}
	}
	return out
}
