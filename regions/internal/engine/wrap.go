package engine

import (
	"dspcheck/cr"
	"dspcheck/internal/ir"
)

// A Requirement is a condition on the inputs that each caller must meet where
// Guard holds, or else the summary says nothing.
type Requirement struct {
	Guard *cr.Facts
	Cond  cr.Cond
	Kind  Demand
	Pos   ir.Pos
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

func power(bits int) cr.Expr { return cr.Pow(cr.Int(2), cr.Int(int64(bits))) }

// ends returns the least and the greatest value of an integer type.
func ends(t *ir.Type) (lo, hi cr.Expr) {
	switch {
	case t.Bits < 63:
		r := cr.TypeRange(t.Bits, t.Signed)
		return cr.Int(r.Lo), cr.Int(r.Hi)
	case t.Signed:
		return power(t.Bits - 1).Neg(), power(t.Bits - 1).Plus(-1)
	}
	return zero, power(t.Bits).Plus(-1)
}

// wrapped returns the value of type t that is congruent to x.
func wrapped(x cr.Expr, t *ir.Type) cr.Expr {
	lo, _ := ends(t)
	return lo.Add(cr.Mod(x.Sub(lo), power(t.Bits)))
}

// loose returns x as a value of type t, keeping only the slack that it may need.
func loose(x cr.Expr, s slack, t *ir.Type) Val {
	if s != 0 {
		lo, hi := ends(t)
		if x.IsConst() {
			return integer(wrapped(x, t))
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
	if !t.Signed && x.E.IsConst() && x.E.Sub(power(t.Bits-1)).Interval().Lo >= 0 {
		return Val{E: x.E.Sub(power(t.Bits)), slack: below, valid: true}
	}
	return x
}

// exact returns the value of v without slack.
func (e *evaluator) exact(v *ir.Value) Val { return e.settle(e.val(v), v.Type, e.roles[v.ID]) }

// settle takes the slack out of x: by showing that it is in range, by leaving
// that to the callers, or by wrapping it as the machine does.
func (e *evaluator) settle(x Val, t *ir.Type, r role) Val {
	if x.slack == 0 {
		return x
	}
	data := e.mentions(x.E, Datum)
	if x.slack = e.excess(x, t, r == length && !data, r == length || !data); x.slack == 0 {
		return x
	}
	lo, hi := ends(t)
	size := power(t.Bits)
	switch span := x.E.Sub(lo); {
	case r != length && data && (x.E.Size() > 1 || t.Bits > 16) || t.Bits > 32:
		return e.datum(t, "an integer that may wrap")
	case x.slack == below && span.Add(size).Interval().Lo >= 0:
		return integer(cr.If(cr.GE(x.E, lo), x.E, x.E.Add(size)))
	case x.slack == above && hi.Add(size).Sub(x.E).Interval().Lo >= 0:
		return integer(cr.If(cr.LE(x.E, hi), x.E, x.E.Sub(size)))
	case data:
		return e.datum(t, "an integer that may wrap")
	default:
		return integer(wrapped(x.E, t))
	}
}

// excess returns the slack of x that cannot be ruled out. Hopeful allows a
// Requirement, and thorough a full proof.
func (e *evaluator) excess(x Val, t *ir.Type, hopeful, thorough bool) slack {
	lo, hi := ends(t)
	left := x.slack
	for i, c := range []cr.Cond{cr.GE(x.E, lo), cr.LE(x.E, hi)} {
		side := slack(1) << i
		switch {
		case left&side == 0:
		case e.guessing > 0 && thorough && e.mentions(x.E, Carried):
			left &^= side
		case thorough && e.prove(c), !thorough && e.glance(e.cur.facts, c):
			left &^= side
		case hopeful && e.require(c, wrapDemand(t, side)):
			left &^= side
		}
	}
	return left
}

// require leaves c to the callers, if it can be put in their terms and is not
// plainly false. From then on it may be relied on.
func (e *evaluator) require(c cr.Cond, kind Demand) bool {
	if e.opts.Exact || e.tired() {
		return false
	}
	worst := c
	if c.E.Rank() > InputRank {
		least, ok := e.prover.Lower(e.cur.facts, c.E, InputRank)
		if !ok || c.Rel != cr.NonNegative {
			return false
		}
		worst = cr.GE(least, zero)
	}
	if worst.E.IsConst() || e.holds(e.cur.facts, worst.Not()) {
		return false
	}
	if e.guessing == 0 {
		r := Requirement{Guard: e.guardOf(e.cur.facts, worst.E), Cond: worst, Kind: kind, Pos: e.Func.Pos}
		if e.at != nil {
			r.Pos = e.at.Pos
		}
		e.requires = append(e.requires, r)
	}
	if kind != Huge {
		// The end of a type would pass for a bound if it were a fact.
		e.cur.facts = e.cur.facts.And(worst)
	}
	return true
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
