package engine

import (
	"dspcheck/cr"
	"dspcheck/internal/ir"
	"dspcheck/regions/internal/prove"
	"dspcheck/regions/internal/role"
)

// A state is what holds at one point of the function.
type state struct {
	facts *cr.Facts
	mem   *memory // nil if the point cannot be reached
}

// A point is where evaluation stands. It decides what may be taken for granted there:
// what the facts prove, and what can be left to the callers.
type point struct {
	*symbols
	prover *prove.Prover
	bounds *bounder
	roles  *role.Map
	cur    state
	// guessing counts the loops that are in their first pass. While there are
	// any, nothing is recorded and nothing need be sound.
	guessing int

	unaided  bool   // nothing may be left to the callers
	pos      ir.Pos // of the function
	requires []Requirement
}

// prove reports whether c holds at the current point.
func (pt *point) prove(c cr.Cond) bool { return pt.prover.Holds(pt.cur.facts, c) }

// require leaves c to the callers, if it can be put in their terms and is not
// plainly false. From then on it may be relied on.
func (pt *point) require(c cr.Cond, kind Demand) bool {
	if pt.unaided || pt.prover.Hurried() {
		return false
	}
	worst := c
	if c.E.Rank() > InputRank {
		least, ok := pt.prover.Lower(pt.cur.facts, c.E, InputRank)
		if !ok || c.Rel != cr.NonNegative {
			return false
		}
		worst = cr.GE(least, zero)
	}
	if worst.E.IsConst() || pt.prover.Holds(pt.cur.facts, worst.Not()) {
		return false
	}
	if pt.guessing == 0 {
		r := Requirement{Guard: pt.bounds.guardOf(pt.cur.facts, worst.E), Cond: worst, Kind: kind, Pos: pt.pos}
		if pt.at != nil {
			r.Pos = pt.at.Pos
		}
		pt.requires = append(pt.requires, r)
	}
	if kind != Huge {
		// The end of a type would pass for a bound if it were a fact.
		pt.cur.facts = pt.cur.facts.And(worst)
	}
	return true
}

// requireWhere is require for a condition that need hold only under the facts f.
func (pt *point) requireWhere(f *cr.Facts, c cr.Cond, kind Demand) bool {
	defer func(f *cr.Facts) { pt.cur.facts = f }(pt.cur.facts)
	pt.cur.facts = f
	return pt.require(c, kind)
}

// branch returns the states where c holds and where it does not. Each begins
// with its side of c, which is how a join recognises the two again.
func (pt *point) branch(c cr.Cond) [2]state {
	switch {
	case pt.prover.Glance(pt.cur.facts, c):
		return [2]state{{pt.prover.Learn(pt.cur.facts, c), pt.cur.mem}, {}}
	case pt.prover.Glance(pt.cur.facts, c.Not()):
		return [2]state{{}, {pt.prover.Learn(pt.cur.facts, c.Not()), pt.cur.mem}}
	}
	return [2]state{{pt.prover.Learn(pt.cur.facts, c), pt.cur.mem}, {pt.prover.Learn(pt.cur.facts, c.Not()), pt.cur.mem}}
}
