package solve

import (
	"slices"

	"dspcheck/cr"
	"dspcheck/regions/internal/budget"
	"dspcheck/regions/internal/engine"
	"dspcheck/regions/internal/witness"
)

var never = cr.GE(zero, cr.Int(1))

// play returns values under which the access is a defect.
func (q *question) play() (cr.Model, bool) {
	switch {
	case slices.ContainsFunc(q.vars, q.lost):
		return nil, false
	case q.pair != nil:
		m, ok := q.contest()
		return m, ok && q.breaksPair(m)
	case slices.ContainsFunc(q.vars, func(v *Variable) bool { return v.Ground == witness.OwnBlock }):
		if !q.outgrowsBlock() {
			return nil, false
		}
		return q.assuming(cr.GE(q.size, cr.Int(1))).contest()
	case slices.ContainsFunc(q.vars, func(v *Variable) bool { return v.Ground == witness.Paired }):
		return q.overfill()
	}
	return q.contest()
}

// assuming returns the question in the runs that meet conds.
func (q *question) assuming(conds ...cr.Cond) *question {
	narrower := *q
	narrower.reach = q.reach.And(conds...)
	return &narrower
}

// wins reports whether there is a fault in the runs that meet conds.
func (q *question) wins(conds ...cr.Cond) bool {
	_, ok := q.assuming(conds...).contest()
	return ok
}

// contest returns values under which the access is outside, if those who answer for
// the variables that the witness may not choose have no way to keep it inside.
//
// They propose values, the witness looks for a fault under those, and they must
// then propose values that withstand all of its choices so far.
func (q *question) contest() (cr.Model, bool) {
	excess := q.excess(q.side)
	outside := cr.GE(excess, cr.Int(1))
	bad := q.reach.Concat(q.within).And(outside)
	switch {
	case !slices.ContainsFunc(q.vars, (*Variable).owed):
		return q.smallest(bad)
	case q.within == nil && q.prover.Glance(q.reach, outside):
		return q.smallest(bad)
	case !slices.ContainsFunc(q.vars, q.movable):
		return nil, false
	}
	innocent, rounds := q.reach, 1
	if !slices.ContainsFunc(q.vars, q.informed) {
		if rounds = budget.SolveRounds; q.within == nil {
			innocent = innocent.And(cr.GE(q.lo, zero), cr.LE(q.hi, q.size))
		}
	}
	sides := []direction{q.side}
	if !slices.ContainsFunc(q.vars, func(v *Variable) bool { return v.Ground > witness.Constants }) && q.side == down && q.size.IsConst() {
		// A loop that is longer than its object leaves it at one end or the other.
		sides = append(sides, up)
	}
	first := bad
	for round := 0; !q.spent(); round++ {
		proposal, ok := q.prover.Solve(innocent)
		if !ok {
			break
		}
		pins := q.equations(proposal)
		beaten, ok := q.beat(pins, sides)
		if !ok || round == rounds {
			return nil, false
		}
		if round == 0 && len(sides) == 1 {
			first = bad.And(pins...)
		}
		innocent = innocent.And(cr.EQ(indicator(beaten), zero))
	}
	if q.spent() || !q.prover.Prove(innocent, never) {
		return nil, false
	}
	return q.smallest(first)
}

// owed reports whether somebody other than the witness answers for v.
func (v *Variable) owed() bool { return v.Ground == witness.NoGround }

// lost reports whether v stands for arithmetic that the engine gave up on, in the size or the length, or
// for part of the offset. It then depends on the other variables, and nobody is free to choose it.
func (q *question) lost(v *Variable) bool {
	if !v.owed() || v.Role != Index || v.Kind != engine.Datum {
		return false
	}
	return v.Cause == engine.TooLarge || v.Cause == engine.MayWrap && q.size.Mentions(v.sym) != q.hi.Mentions(v.sym) && !q.lo.Mentions(v.sym)
}

// movable reports whether the witness can move the access by choosing v. It cannot
// by the counter of a loop that others may end after one iteration.
func (q *question) movable(v *Variable) bool {
	ends := func(limit *Variable) bool {
		return limit.owed() && limit.Compared == v && limit.Role == Index && limit.worse != 0
	}
	return v.Role != Steer && !v.owed() && (v.Kind != engine.Counter || !slices.ContainsFunc(q.vars, ends))
}

// informed reports whether v is owed, and may be set in the knowledge of what the
// witness has chosen. One choice must then defeat all of its values.
func (q *question) informed(v *Variable) bool {
	return v.owed() && slices.ContainsFunc(q.vars, func(chosen *Variable) bool {
		if chosen.owed() || chosen.Role == Steer {
			return false
		}
		if v.Kind == engine.Entry {
			return chosen.Kind == engine.Entry && v.Role == Index
		}
		return v.sym.Rank() > chosen.sym.Rank()
	})
}

// beat looks for a fault under a proposal, as far outside as can be. It returns
// the facts on the owed variables under which the same choices are a fault.
func (q *question) beat(proposal []cr.Cond, sides []direction) (*cr.Facts, bool) {
	for _, side := range sides {
		excess := q.excess(side)
		bad := q.reach.Concat(q.within).And(cr.GE(excess, cr.Int(1)))
		under := bad.And(proposal...)
		m, ok := q.prover.Solve(under)
		if !ok {
			continue
		}
		if most := q.prover.Range(under, excess).Hi; most != cr.NoMax {
			if worst, ok := q.prover.Solve(under.And(cr.GE(excess, cr.Int(most)))); ok {
				m = worst
			}
		}
		q.complete(m)
		for _, v := range q.vars {
			if v.owed() {
				delete(m, v.sym.Rank())
			}
		}
		return bad.Map(m.Eval), true
	}
	return nil, false
}

// equations says that the owed variables have their values in m.
func (q *question) equations(m cr.Model) []cr.Cond {
	var conds []cr.Cond
	for _, v := range q.vars {
		if value, ok := m[v.sym.Rank()]; ok && v.owed() {
			conds = append(conds, cr.EQ(v.sym.Expr(), cr.Int(value)))
		}
	}
	return conds
}

// smallest returns a model of bad in which the access is as little outside as it can be.
func (q *question) smallest(bad *cr.Facts) (cr.Model, bool) {
	m, ok := q.prover.Solve(bad)
	if !ok {
		return nil, false
	}
	excess := q.excess(q.side)
	found, _ := m.Eval(excess).Const()
	for most := max(q.prover.Range(bad, excess).Lo, 1); most < min(found, 1<<16) && !q.spent(); most *= 4 {
		if better, ok := q.prover.Solve(bad.And(cr.LE(excess, cr.Int(most)))); ok {
			m = better
			break
		}
	}
	return q.complete(m), true
}

// complete gives a value to the variables that the facts left free.
func (q *question) complete(m cr.Model) cr.Model {
	for _, v := range q.vars {
		if _, ok := m[v.sym.Rank()]; !ok {
			r := v.sym.Expr().Interval()
			m[v.sym.Rank()] = min(max(0, r.Lo), r.Hi)
		}
	}
	return m
}

// indicator returns an expression that is 1 where f holds, and 0 elsewhere.
func indicator(f *cr.Facts) cr.Expr {
	x := cr.Int(1)
	for c, arms := range f.Forks() {
		x = cr.If(cr.NE(cr.If(c, indicator(arms[0]), indicator(arms[1])), zero), x, zero)
	}
	for _, c := range f.Conds() {
		x = cr.If(c, x, zero)
	}
	return x
}
