package engine

import (
	"slices"

	"dspcheck/cr"
	"dspcheck/internal/ir"
	"dspcheck/regions/internal/formula"
	"dspcheck/regions/internal/role"
)

func (e *evaluator) arithmetic(v *ir.Value) Val {
	if v.Type.Kind != ir.Int || v.Args[0].Type.Kind != ir.Int || v.Args[1].Type.Kind != ir.Int {
		return e.datum(v.Type, "code that was not understood")
	}
	var x Val
	switch v.Op {
	case ir.Add, ir.Sub, ir.Mul, ir.Shl:
		x = e.ring(v)
	case ir.Div, ir.Rem:
		x = e.divide(v)
	case ir.Shr:
		x = integer(apply(v, e.exact(v.Args[0]), e.exact(v.Args[1])))
	default:
		x = e.bitwise(v)
	}
	if e.roles.Of(v) == role.Length || !e.mentions(x.E, Datum) {
		x.E = e.limit(x.E, formula.MaxLengthSize)
	} else if x.E.Size() > formula.MaxDatumSize || !x.E.Linear() {
		return e.blur(x, v.Type, "arithmetic on data")
	}
	return x
}

// apply returns the arithmetic operation v on a and b, where nothing wraps.
func apply(v *ir.Value, a, b Val) cr.Expr {
	x, _ := formula.Apply(v.Op, a.E, b.E)
	return x
}

// ring evaluates the operations that commute with wrapping. Signed overflow is
// taken as absent, but a left shift into the sign is common and is wrapped.
func (e *evaluator) ring(v *ir.Value) Val {
	t := v.Type
	operand := func(a *ir.Value) Val {
		if t.Signed {
			return e.exact(a)
		}
		return nearZero(e.val(a), t)
	}
	a := operand(v.Args[0])
	if v.Op == ir.Shl {
		operand = e.exact
	}
	b := operand(v.Args[1])
	x, s := apply(v, a, b), a.slack|b.slack
	switch {
	case v.Op == ir.Sub:
		if s = a.slack | below; b.slack&below != 0 {
			s |= above
		}
	case v.Op != ir.Add || a.E.Interval().Hi > 0 && b.E.Interval().Hi > 0:
		s |= above
	}
	if !t.Signed || x.IsConst() {
		return loose(x, s|constSlack(x), t)
	}
	if count := v.Args[1]; v.Op == ir.Shl && (e.mentions(x, Datum) || count.Op == ir.Const && 2*count.Int >= int64(t.Bits) || e.shiftedBack(v)) {
		return loose(x, below|above, t)
	}
	if v.Op == ir.Sub && a.E.Is(0) && e.mentions(x, Datum) {
		// A sample at full scale is its own negative.
		return loose(x, above, t)
	}
	e.noteOverflow(v, x)
	return integer(x)
}

// shiftedBack reports whether v is shifted right at once, which is how a sign is extended.
func (e *evaluator) shiftedBack(v *ir.Value) bool {
	return slices.ContainsFunc(v.Block.Values, func(u *ir.Value) bool { return u.Op == ir.Shr && u.Args[0] == v })
}

func constSlack(x cr.Expr) slack {
	if x.IsConst() {
		return below | above
	}
	return 0
}

// noteOverflow asks for a check of signed arithmetic that an index depends on,
// where it grows faster than a counter or the type is narrow.
func (e *evaluator) noteOverflow(v *ir.Value, x cr.Expr) {
	if e.guessing > 0 || e.loop == nil || !e.roles.Indexes(v) || x.Rank() <= InputRank || e.mentions(x, Datum) {
		return
	}
	fast := !x.Linear() || x.Find(func(s *cr.Sym) bool { return s.Kind() == cr.KindPow || s.Kind() == cr.KindFactorial }) != nil
	if fast || v.Op == ir.Mul || v.Op == ir.Shl || v.Type.Bits < 32 {
		lo, hi := formula.Ends(v.Type)
		e.found.Checks = append(e.found.Checks, &Check{Kind: NoOverflow, Value: v, Facts: e.cur.facts, Conds: []cr.Cond{cr.GE(x, lo), cr.LE(x, hi)}})
	}
}

func (e *evaluator) divide(v *ir.Value) Val {
	a, d := e.exact(v.Args[0]).E, e.exact(v.Args[1]).E
	positive, sign := cr.GE(d, one), int64(1)
	switch {
	case d.Interval().Hi < 0:
		d, sign = d.Neg(), -1
	case d.Is(0):
		return e.datum(v.Type, "a division by zero")
	case e.prover.Glance(e.cur.facts, positive):
	case !v.Type.Signed || e.prover.Glance(e.cur.facts, cr.GE(d, zero)):
		// Some cores give 0 for a division by zero and go on, but C does not.
		e.cur.facts = e.cur.facts.And(positive)
	case e.guessing > 0 && e.mentions(d, Carried), e.prove(positive):
	case e.roles.Of(v) != role.Length || !e.require(positive, Plain):
		return e.datum(v.Type, "a divisor whose sign is not known")
	}
	q := cr.Floor(a, d)
	if v.Type.Signed && !e.natural(a, e.roles.Of(v)) {
		q = formula.Truncate(a, d)
	}
	if v.Op == ir.Rem {
		return integer(a.Sub(q.Mul(d)))
	}
	return integer(q.Times(sign))
}

// natural reports whether x is never negative.
func (pt *point) natural(x cr.Expr, r role.Role) bool {
	if r != role.Length {
		return pt.prover.Glance(pt.cur.facts, cr.GE(x, zero))
	}
	return pt.guessing > 0 && pt.mentions(x, Carried) || pt.prove(cr.GE(x, zero))
}

func (e *evaluator) bitwise(v *ir.Value) Val {
	t := v.Type
	first, second := v.Args[0], v.Args[1]
	if e.val(first).E.IsConst() || e.val(first).slack == 0 && e.val(second).slack != 0 {
		first, second = second, first
	}
	if mask := nearZero(e.exact(second), t); v.Op == ir.And && mask.slack == 0 && (!t.Signed || mask.E.Interval().Lo >= 0) {
		// A mask that is in range hides whatever the other operand wraps.
		return integer(formula.Mask(e.val(first).E, mask.E))
	}
	a, b := e.exact(first).E, nearZero(e.exact(second), t)
	switch {
	case v.Op == ir.And:
		return integer(formula.Mask(a, b.E))
	case v.Op == ir.Xor && b.E.Is(-1):
		return loose(b.E.Sub(a), b.slack, t)
	}
	return e.spread(v, a, e.exact(second).E)
}

// spread evaluates | or ^, and notes that the result has no more bits than the operands.
func (e *evaluator) spread(v *ir.Value, a, b cr.Expr) Val {
	x, _ := formula.Apply(v.Op, a, b)
	if e.roles.Of(v) == role.Length && e.mentions(x, Carried) && !e.prover.Hurried() {
		r := e.prover.Range(e.cur.facts, a).Union(e.prover.Range(e.cur.facts, b))
		if r.Lo >= 0 && r.Hi >= 0 && r.Hi < 1<<30 {
			e.cur.facts = e.cur.facts.And(cr.GE(x, zero), cr.LE(x, formula.AllOnes(r.Hi)))
		}
	}
	return integer(x)
}

func (e *evaluator) compare(v *ir.Value) cr.Cond {
	t := v.Args[0].Type
	if t.Kind != ir.Int && t.Kind != ir.Pointer || v.Args[1].Type.Kind != t.Kind {
		return e.coin()
	}
	if v.Op == ir.Eq || v.Op == ir.Ne {
		c := e.differ(e.val(v.Args[0]), e.val(v.Args[1]), t)
		if v.Op == ir.Eq {
			return c.Not()
		}
		return c
	}
	a, b := e.exact(v.Args[0]), e.exact(v.Args[1])
	d := a.E.Sub(b.E)
	if t.Kind == ir.Pointer {
		d = distance(a, b)
	}
	if v.Op == ir.Lt {
		return cr.LT(d, zero)
	}
	return cr.LE(d, zero)
}

// differ returns the condition a != b.
func (pt *point) differ(a, b Val, t *ir.Type) cr.Cond {
	switch {
	case !a.valid || !b.valid:
		return pt.coin()
	case a.Root != nil && (b.Root == nil || b.Root.Kind == Null && b.E.Is(0)):
		return cr.NE(origin(a), zero)
	case a.Root != nil && a.Root.Kind == Null && a.E.Is(0):
		return cr.NE(origin(b), zero)
	case a.Root != nil:
		return cr.NE(distance(a, b), zero)
	}
	if a.slack|b.slack != 0 {
		// Values less than one wrap apart are equal only if their expressions are.
		d, size := a.E.Sub(b.E), formula.Power(t.Bits)
		if size.Sub(d).Interval().Lo < 1 || size.Add(d).Interval().Lo < 1 {
			r := pt.roles.Of(pt.at)
			a, b = pt.settle(a, t, r), pt.settle(b, t, r)
		}
	}
	return cr.NE(a.E, b.E)
}
