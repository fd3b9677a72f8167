package solve

import (
	"maps"
	"slices"

	"dspcheck/cr"
	"dspcheck/regions/internal/budget"
	"dspcheck/regions/internal/engine"
	"dspcheck/regions/internal/witness"
)

var never = cr.GE(zero, cr.Int(1))

// play returns values under which the access is outside, if those who answer for
// the variables that the witness may not choose have no way to keep it inside.
//
// They propose values, the witness looks for a fault under those, and they must
// then propose values that withstand all of its choices so far.
func (q *question) play() (cr.Model, bool) {
	excess := q.excess(q.side)
	outside := cr.GE(excess, cr.Int(1))
	bad := q.reach.Concat(q.within).And(outside)
	switch {
	case !slices.ContainsFunc(q.vars, (*Variable).owed):
		return q.smallest(bad)
	case q.prover.Glance(q.reach, outside) && q.within == nil:
		return q.smallest(bad)
	case !slices.ContainsFunc(q.vars, func(v *Variable) bool { return v.Role != Steer && !v.owed() }):
		return nil, false
	}
	innocent, rounds := q.reach, 1
	if !slices.ContainsFunc(q.vars, q.informed) {
		if rounds = budget.SolveRounds; q.within == nil {
			innocent = innocent.And(cr.GE(q.lo, zero), cr.LE(q.hi, q.size))
		}
	}
	first := bad
	for round := 0; !q.spent(); round++ {
		proposal, ok := q.prover.Solve(innocent)
		if !ok {
			break
		}
		under := bad.And(q.equations(proposal, true)...)
		choice, ok := q.largest(under)
		if !ok || round == rounds {
			return nil, false
		}
		if round == 0 {
			first = under
		}
		innocent = innocent.And(cr.EQ(indicator(bad.Map(q.only(choice, false).Eval)), zero))
	}
	if q.spent() || !q.prover.Prove(innocent, never) {
		return nil, false
	}
	return q.smallest(first)
}

// owed reports whether somebody other than the witness answers for v.
func (v *Variable) owed() bool { return v.Ground == witness.NoGround }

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

// only returns the values in m of the variables that are owed, or else of the others.
func (q *question) only(m cr.Model, owed bool) cr.Model {
	part := maps.Clone(m)
	for _, v := range q.vars {
		if v.owed() != owed {
			delete(part, v.sym.Rank())
		}
	}
	return part
}

// equations says that those variables have their values in m.
func (q *question) equations(m cr.Model, owed bool) []cr.Cond {
	var conds []cr.Cond
	for _, v := range q.vars {
		if value, ok := m[v.sym.Rank()]; ok && v.owed() == owed {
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
	for most := int64(1); most < found && most <= 1<<8 && !q.spent(); most *= 4 {
		if better, ok := q.prover.Solve(bad.And(cr.LE(excess, cr.Int(most)))); ok {
			m = better
			break
		}
	}
	return q.complete(m), true
}

// largest returns a model of bad in which it is as far outside as it can be.
func (q *question) largest(bad *cr.Facts) (cr.Model, bool) {
	m, ok := q.prover.Solve(bad)
	if !ok {
		return nil, false
	}
	excess := q.excess(q.side)
	if most := q.prover.Range(bad, excess).Hi; most != cr.NoMax {
		if worst, ok := q.prover.Solve(bad.And(cr.GE(excess, cr.Int(most)))); ok {
			m = worst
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
