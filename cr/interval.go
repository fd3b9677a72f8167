package cr

import "math"

// An Interval is the integers from Lo to Hi. The least and the greatest int64
// stand for no limit.
type Interval struct{ Lo, Hi int64 }

// The ends of an interval that has no limit.
const (
	NoMin = math.MinInt64
	NoMax = math.MaxInt64
)

var (
	whole   = Interval{NoMin, NoMax}
	natural = Interval{0, NoMax}
)

// TypeRange returns the range of a two's complement or unsigned type.
func TypeRange(bits int, signed bool) Interval {
	switch {
	case signed && bits >= 64:
		return whole
	case signed:
		return Interval{-1 << (bits - 1), 1<<(bits-1) - 1}
	case bits >= 63:
		return natural
	}
	return Interval{0, 1<<bits - 1}
}

// Union returns the least interval that holds both a and b.
func (a Interval) Union(b Interval) Interval { return Interval{min(a.Lo, b.Lo), max(a.Hi, b.Hi)} }

// Meet returns what a and b share.
func (a Interval) Meet(b Interval) Interval { return Interval{max(a.Lo, b.Lo), min(a.Hi, b.Hi)} }

// Finite reports whether both ends are limits.
func (a Interval) Finite() bool { return a.Lo != NoMin && a.Hi != NoMax }

// Within reports whether a is finite and b holds all of it.
func (a Interval) Within(b Interval) bool { return a.Finite() && b.Lo <= a.Lo && a.Hi <= b.Hi }

// tidy keeps an end that overflowed inwards from being read as the opposite infinity.
func (a Interval) tidy() Interval { return Interval{min(a.Lo, NoMax-1), max(a.Hi, NoMin+2)} }

func infinite(v int64) bool { return v == NoMin || v == NoMax }

func infinity(negative bool) int64 {
	if negative {
		return NoMin
	}
	return NoMax
}

func addEnds(a, b int64) int64 {
	switch s, ok := add64(a, b); {
	case infinite(a):
		return a
	case infinite(b):
		return b
	case ok:
		return s
	}
	return infinity(a < 0)
}

func mulEnds(a, b int64) int64 {
	if a == 0 || b == 0 {
		return 0
	}
	if p, ok := mul64(a, b); ok && !infinite(a) && !infinite(b) {
		return p
	}
	return infinity((a < 0) != (b < 0))
}

func (a Interval) add(b Interval) Interval {
	return Interval{addEnds(a.Lo, b.Lo), addEnds(a.Hi, b.Hi)}.tidy()
}

func (a Interval) mul(b Interval) Interval {
	p, q, r, s := mulEnds(a.Lo, b.Lo), mulEnds(a.Lo, b.Hi), mulEnds(a.Hi, b.Lo), mulEnds(a.Hi, b.Hi)
	return Interval{min(p, q, r, s), max(p, q, r, s)}.tidy()
}

// floorDiv divides both ends by a positive d, rounding down.
func (a Interval) floorDiv(d int64) Interval {
	if a.Lo != NoMin {
		a.Lo = floorDiv64(a.Lo, d)
	}
	if a.Hi != NoMax {
		a.Hi = floorDiv64(a.Hi, d)
	}
	return a
}

// over divides by a positive d, rounding outwards.
func (a Interval) over(d integer) Interval {
	if a.Lo != NoMin {
		a.Lo = smallInt(a.Lo).div(d).small
	}
	if a.Hi != NoMax {
		a.Hi = -smallInt(a.Hi).neg().div(d).small
	}
	return a
}

func (a integer) interval() Interval {
	if a.large != nil {
		v := infinity(a.sign() < 0)
		return Interval{v, v}.tidy()
	}
	return Interval{a.small, a.small}.tidy()
}

func (a monomial) interval() Interval {
	return a.intervalBy(func(s *Sym) Interval { return s.bounds })
}

func (a monomial) intervalBy(bounds func(*Sym) Interval) Interval {
	r := bounds(a[0])
	for _, s := range a[1:] {
		r = r.mul(bounds(s))
	}
	if len(a) == 2 && a[0].hash == a[1].hash {
		r.Lo = max(r.Lo, 0)
	}
	return r
}

// Interval returns limits on e that follow from the ranges of its symbols alone.
// It is quick, and blind to relations between them.
func (e Expr) Interval() Interval {
	r := e.c.interval()
	for i := range e.terms {
		if t := &e.terms[i]; len(t.m) == 1 && t.coef.is(1) {
			r = r.add(t.m[0].bounds)
		} else {
			r = r.add(t.m.interval().mul(t.coef.interval()))
		}
	}
	if !e.Integral() {
		r = r.over(e.den)
	}
	if e.Integral() && len(e.terms) > 1 && e.top().kind == KindFloor {
		r = r.Meet(e.remainderInterval())
	}
	return r
}

// remainderInterval sees through k*(x - d*floor(x/d)) + rest, whose first part
// lies between 0 and k*(d-1) whatever x is.
func (e Expr) remainderInterval() Interval {
	k, x, d, ok := e.terms[0].remainder()
	if !ok {
		return e.fieldInterval()
	}
	rest := Expr{terms: e.terms[1:], c: e.c}.Sub(x.scale(k))
	return Interval{0, d - 1}.mul(k.interval()).add(rest.Interval())
}

// fieldInterval sees through the remainder of a quotient, such as (x>>n) & 15, whose
// two divisions the normal form has merged into one.
func (e Expr) fieldInterval() Interval {
	top := e.terms[0]
	for _, t := range e.terms[1:] {
		if len(top.m) > 1 || len(t.m) > 1 || t.coef.sign() == top.coef.sign() {
			continue
		}
		high, low := t, top
		if t.coef.abs().cmp(top.coef.abs()) < 0 {
			high, low = top, t
		}
		if d, ok := high.m[0].quotientOf(low.m[0]); ok && low.coef.mul(smallInt(-d)).cmp(high.coef) == 0 {
			rest := e.Sub(top.m.expr(top.coef)).Sub(t.m.expr(t.coef))
			return Interval{0, d - 1}.mul(low.coef.interval()).add(rest.Interval())
		}
	}
	return whole
}

// remainder views t as the part -k*d*floor(x/d) of k times the remainder of x by d.
func (t term) remainder() (k integer, x Expr, d int64, ok bool) {
	if len(t.m) != 1 || t.m[0].kind != KindFloor {
		return k, x, 0, false
	}
	if d, ok = t.m[0].args[1].Const(); !ok {
		return k, x, 0, false
	}
	k, rem := t.coef.neg().divMod(smallInt(d))
	return k, t.m[0].args[0], d, rem.is(0)
}
