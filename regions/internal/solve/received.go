package solve

import (
	"slices"

	"dspcheck/cr"
	"dspcheck/regions/internal/engine"
	"dspcheck/regions/internal/formula"
	"dspcheck/regions/internal/origin"
	"dspcheck/regions/internal/witness"
)

// isReceived reports whether the witness may choose v as received data.
func (q *question) isReceived(v *Variable) bool {
	if v.Ground == witness.Constants || v.Role != Index || q.pair.has(v) || q.countedApart(v) || q.matched(v) {
		return false
	}
	if v.Cause == engine.MayWrap && (v.worse == 0 || q.size.Mentions(v.sym)) {
		// It is the twin of a length, in a clamp or in the size of the block, and the engine has lost that.
		return false
	}
	r := q.receiptOf(v)
	return r.Kind == origin.Received && r.Range.Lo < r.Range.Hi && (!r.Spanned || !q.lo.Mentions(v.sym))
}

// steps returns the receipt of v, if v is received data that may move a loop's variable by having this value.
func (c *course) steps(v *Variable, value int64) (receipt, bool) {
	if !c.isReceived(v) {
		return receipt{}, false
	}
	r := c.receiptOf(v)
	return r, r.Range.Lo <= value && value <= r.Range.Hi && c.scope(c.frame).Trips(c.loop.Loop).Kind == origin.Received
}

// judged reports whether the tests of v that the engine did not follow have been allowed for in a range.
func (q *question) judged(v *Variable) bool {
	return v.Ground == witness.Received || v.Kind == engine.Counter && slices.ContainsFunc(q.vars, func(u *Variable) bool { return u.Ground == witness.Received })
}

// askReceived looks for a fault in which received data moves the access.
func (s *solver) askReceived(plain *question) (witness.Fault, bool) {
	if s.spent() || !slices.ContainsFunc(plain.vars, plain.isReceived) {
		return witness.Fault{}, false
	}
	q := plain.withReceived()
	if m, ok := q.play(); ok && q.credible(m) {
		return q.fault(m)
	}
	return witness.Fault{}, false
}

// withReceived returns the question in which the witness may also choose the received
// variables within their ranges, and what only serves to limit those.
func (q *question) withReceived() *question {
	r := *q
	r.vars = nil
	var chosen []*Variable
	for _, v := range q.vars {
		v = new(*v)
		if r.vars = append(r.vars, v); q.isReceived(v) {
			v.Ground, v.guard, chosen = witness.Received, nil, append(chosen, v)
			r.confine(q.receiptOf(v))
		}
	}
	counted := slices.ContainsFunc(chosen, func(v *Variable) bool { return q.receiptOf(v).Counted })
	if counted {
		// The chains that bound a count are of no use once its range is known, and are hard to solve.
		linear := func(c cr.Cond) bool { return c.E.Linear() && c.E.Find(formula.IsChoice) == nil }
		r.reach, r.outer = r.reach.Filter(linear), r.outer.Filter(linear)
	}
	for _, v := range r.vars {
		if v.owed() && (v.Kind != engine.Counter || counted) && r.yields(v) {
			v.Ground = witness.Steers
		}
	}
	r.untie(chosen)
	r.startInside()
	return &r
}

// yields reports whether v gives way to the received values: it is a limit that
// their ranges have allowed for, or the length of the packet.
func (q *question) yields(v *Variable) bool {
	if v.Compared == nil || q.excess(q.side).Mentions(v.sym) {
		return false
	}
	r, held := q.receiptOf(v), q.find(v.Compared.sym)
	free := held.Ground == witness.Steers || held.Ground == witness.Received
	if r.Kind == origin.Frame || r.Kind == origin.Received {
		// A loop may be held by the packet's length as well as by a received count.
		free = free || slices.ContainsFunc(q.vars, func(u *Variable) bool { return u.Ground == witness.Received && u.Compared == v.Compared })
		q.confine(r)
	} else if held.Ground == witness.Received && held.Kind != engine.Counter && v.worse == up && heldDown(q.receiptOf(held).Origin) {
		// Its range counts on no more than this, of a limit that is not known.
		q.reach = q.reach.And(cr.LE(v.sym.Expr(), cr.Int(max(r.Range.Hi, 1))))
	}
	return free
}

// heldDown reports whether the range of o allows for a limit that is not known.
func heldDown(o origin.Origin) bool { return o.Tied && !o.Spanned && !o.Framed }

// startInside notes that whoever answers for the rest of the offset keeps the
// access inside while the counters and the received values are zero.
func (q *question) startInside() {
	least := cr.Model{}
	for _, v := range q.vars {
		if !v.owed() {
			least[v.sym.Rank()] = 0
		}
	}
	if start := least.Eval(q.lo); q.side == up && !start.IsConst() {
		q.reach = q.reach.And(cr.GE(start, zero))
	}
}

// confine keeps a reading to its range. The end of a wide type is no bound worth stating.
func (q *question) confine(r receipt) {
	const wide = 1 << 40
	own := r.expr.Interval()
	if r.Range.Lo > max(own.Lo, -wide) {
		q.reach = q.reach.And(cr.GE(r.expr, cr.Int(r.Range.Lo)))
	}
	if r.Range.Hi < min(own.Hi, wide) {
		q.reach = q.reach.And(cr.LE(r.expr, cr.Int(r.Range.Hi)))
	}
}

// untie keeps small the values that a test which is not among the facts may have tied to another.
func (q *question) untie(chosen []*Variable) {
	for _, v := range chosen {
		if r := q.receiptOf(v); !r.Tied || v.Kind == engine.Counter {
			continue
		}
		for _, u := range chosen {
			other := q.receiptOf(u)
			related := func(c cr.Cond) bool { return c.E.Mentions(v.sym) && c.E.Mentions(u.sym) }
			if u.sym.Rank() < v.sym.Rank() && u.Kind != engine.Counter && other.Tied && other.value != q.receiptOf(v).value && !slices.ContainsFunc(q.reach.Conds(), related) {
				q.reach = q.reach.And(cr.LE(other.expr, cr.Int(max(other.Range.Lo, 0))))
			}
		}
	}
}
