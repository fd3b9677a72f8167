package cr

import "slices"

// A Rel is a way to compare an expression with zero.
type Rel uint8

// The relations.
const (
	NonNegative Rel = iota
	Zero
	NonZero
)

// A Cond says that E stands in relation Rel to zero. The constructors clear
// denominators and common factors, so that equivalent conditions tend to be equal.
// The zero Cond is true.
type Cond struct {
	E   Expr
	Rel Rel
}

// GE returns the condition a >= b.
func GE(a, b Expr) Cond { return newCond(a.Sub(b), NonNegative) }

// LE returns the condition a <= b.
func LE(a, b Expr) Cond { return GE(b, a) }

// LT returns the condition a < b.
func LT(a, b Expr) Cond { return GE(a, b).Not() }

// EQ returns the condition a == b.
func EQ(a, b Expr) Cond { return newCond(a.Sub(b), Zero) }

// NE returns the condition a != b.
func NE(a, b Expr) Cond { return newCond(a.Sub(b), NonZero) }

func truth(holds bool) Cond {
	if holds {
		return Cond{}
	}
	return Cond{E: Int(-1)}
}

func (r Rel) holds(sign int) bool {
	return r == NonNegative && sign >= 0 || r == Zero && sign == 0 || r == NonZero && sign != 0
}

func newCond(e Expr, rel Rel) Cond {
	e = e.numerator()
	if e.IsConst() {
		return truth(rel.holds(e.c.sign()))
	}
	if c, ok := unfoldTest(e, rel); ok {
		return c
	}
	g := e.content()
	if rel != NonNegative {
		if _, rem := e.c.divMod(g); !rem.is(0) {
			return truth(rel == NonZero)
		}
		if e.terms[0].coef.sign() < 0 {
			e = e.Neg()
		}
	}
	return Cond{e.divide(g), rel}
}

// unfoldTest turns a test of a choice between constants back into the choice's condition.
func unfoldTest(e Expr, rel Rel) (Cond, bool) {
	t := e.terms[0]
	if len(e.terms) != 1 || len(t.m) != 1 || t.m[0].kind != KindIf {
		return Cond{}, false
	}
	c, a, b, _ := t.m[0].Branches()
	if !a.IsConst() || !b.IsConst() {
		return Cond{}, false
	}
	holds := func(arm Expr) bool { return rel.holds(arm.scale(t.coef).Add(Expr{c: e.c}).c.sign()) }
	switch then, otherwise := holds(a), holds(b); {
	case then == otherwise:
		return truth(then), true
	case then:
		return c, true
	}
	return c.Not(), true
}

// Not returns the opposite of c.
func (c Cond) Not() Cond {
	switch c.Rel {
	case Zero:
		return Cond{c.E, NonZero}
	case NonZero:
		return Cond{c.E, Zero}
	default:
		return Cond{c.E.Neg().Plus(-1), NonNegative}
	}
}

// Equal reports whether c and d are written alike.
func (c Cond) Equal(d Cond) bool { return c.Rel == d.Rel && c.E.Equal(d.E) }

// opposes reports whether c is written as the opposite of d is.
func (c Cond) opposes(d Cond) bool {
	if c.Rel != NonNegative || d.Rel != NonNegative {
		return c.Rel+d.Rel == Zero+NonZero && c.E.Equal(d.E)
	}
	return c.E.c.add(d.E.c).is(-1) && slices.EqualFunc(c.E.terms, d.E.terms, func(a, b term) bool {
		return a.coef.cmp(b.coef.neg()) == 0 && a.m.cmp(b.m) == 0
	})
}

// bit returns a hash of c and its opposite alike, as a set of one.
func (c Cond) bit() uint64 {
	h := uint64(c.E.c.small)
	if c.Rel == NonNegative && c.E.c.small < 0 {
		h = ^h
	}
	if c.E.c.large != nil || h >= NoMax {
		h = 0
	}
	for _, t := range c.E.terms {
		h += t.m[0].hash
	}
	return 1 << (mix(h, 0) >> 58)
}

// Map applies f to the expression of c.
func (c Cond) Map(f func(Expr) Expr) Cond { return newCond(f(c.E), c.Rel) }

// Decided returns the truth of c if the ranges of its symbols settle it.
func (c Cond) Decided() (holds, known bool) {
	switch r := c.E.Interval(); {
	case r.Hi < 0:
		return c.Rel.holds(-1), true
	case r.Lo > 0:
		return c.Rel.holds(1), true
	case r.Lo == 0 && (r.Hi == 0 || c.Rel == NonNegative):
		return c.Rel.holds(0), true
	}
	return false, false
}
