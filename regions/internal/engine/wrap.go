package engine

import (
	"dspcheck/cr"
	"dspcheck/internal/ir"
	"dspcheck/regions/internal/formula"
	"dspcheck/regions/internal/role"
)

// A Requirement is a condition on the inputs that each caller must meet where
// Guard holds, or else the summary says nothing.
type Requirement struct {
	Guard *cr.Facts
	Cond  cr.Cond
	Kind  Demand
	Pos   ir.Pos `snapshot:"detail"`
}

// A Demand says what a Requirement rules out.
type Demand uint8

// The demands.
const (
	Plain  Demand = iota // a length that is negative, or does not fit its loop
	Narrow               // the wrap of a type of fewer than 32 bits
	Huge                 // the wrap of a wider type, which takes a length near its end
)

func wrapDemand(t *ir.Type, side slack) Demand {
	switch {
	case t.Bits < 32:
		return Narrow
	case side == above || t.Signed:
		return Huge
	}
	return Plain
}

// loose returns x as a value of type t, keeping only the slack that it may need.
func loose(x cr.Expr, s slack, t *ir.Type) Val {
	if s != 0 {
		lo, hi := formula.Ends(t)
		if x.IsConst() {
			return integer(formula.Wrapped(x, t))
		}
		if x.Sub(lo).Interval().Lo >= 0 {
			s &^= below
		}
		if hi.Sub(x).Interval().Lo >= 0 {
			s &^= above
		}
	}
	return Val{E: x, slack: s, valid: true}
}

// nearZero writes a large unsigned constant as the negative number that it stands for.
func nearZero(x Val, t *ir.Type) Val {
	if !t.Signed && x.E.IsConst() && x.E.Sub(formula.Power(t.Bits-1)).Interval().Lo >= 0 {
		return Val{E: x.E.Sub(formula.Power(t.Bits)), slack: below, valid: true}
	}
	return x
}

// exact returns the value of v without slack.
func (e *evaluator) exact(v *ir.Value) Val { return e.settle(e.val(v), v.Type, e.roles.Of(v)) }

// settle takes the slack out of x: by showing that it is in range, by leaving
// that to the callers, or by wrapping it as the machine does.
func (pt *point) settle(x Val, t *ir.Type, r role.Role) Val {
	if x.slack == 0 {
		return x
	}
	data := pt.mentions(x.E, Datum)
	if x.slack = pt.excess(x, t, r == role.Length && !data, r == role.Length || !data); x.slack == 0 {
		return x
	}
	lo, hi := formula.Ends(t)
	size := formula.Power(t.Bits)
	switch span := x.E.Sub(lo); {
	case r != role.Length && data && (x.E.Size() > 1 || t.Bits > 16) || t.Bits > 32:
		return pt.datum(t, MayWrap)
	case x.slack == below && span.Add(size).Interval().Lo >= 0:
		return integer(cr.If(cr.GE(x.E, lo), x.E, x.E.Add(size)))
	case x.slack == above && hi.Add(size).Sub(x.E).Interval().Lo >= 0:
		return integer(cr.If(cr.LE(x.E, hi), x.E, x.E.Sub(size)))
	case data:
		return pt.datum(t, MayWrap)
	default:
		return integer(formula.Wrapped(x.E, t))
	}
}

// excess returns the slack of x that cannot be ruled out. Hopeful allows a
// Requirement, and thorough a full proof.
func (pt *point) excess(x Val, t *ir.Type, hopeful, thorough bool) slack {
	lo, hi := formula.Ends(t)
	left := x.slack
	for i, c := range []cr.Cond{cr.GE(x.E, lo), cr.LE(x.E, hi)} {
		side := slack(1) << i
		switch {
		case left&side == 0:
		case pt.guessing > 0 && thorough && pt.mentions(x.E, Carried):
			left &^= side
		case thorough && pt.prove(c), !thorough && pt.prover.Glance(pt.cur.facts, c):
			left &^= side
		case hopeful && pt.require(c, wrapDemand(t, side)):
			left &^= side
		}
	}
	return left
}

func (e *evaluator) convert(v *ir.Value) Val {
	from, to := v.Args[0].Type, v.Type
	switch {
	case from.Kind == ir.Pointer && to.Kind == ir.Pointer:
		return e.val(v.Args[0])
	case from.Kind == ir.Int && to.Kind == ir.Int:
		x := e.val(v.Args[0])
		if to.Bits > from.Bits {
			x = e.exact(v.Args[0])
		}
		return recast(x, from, to)
	case from.Kind == ir.Int:
		if bits, ok := e.exact(v.Args[0]).E.Const(); ok {
			return constant(bits, to)
		}
		return e.datum(to, "a pointer that is made from an integer")
	case from.Kind == ir.Pointer:
		return e.datum(to, "an address used as an integer")
	}
	return e.datum(to, "a floating-point value")
}

// recast converts between integer types. If it widens, x must have no slack.
func recast(x Val, from, to *ir.Type) Val {
	s := x.slack
	if from.Signed && (!to.Signed || to.Bits < from.Bits) {
		s |= below
	}
	if to.Bits < from.Bits || to.Bits == from.Bits && to.Signed && !from.Signed {
		s |= above
	}
	return loose(x.E, s, to)
}

// MayWrap is the cause of a Datum that stands for an integer which may have wrapped.
const MayWrap = "an integer that may wrap"
