package solve

import (
	"slices"

	"dspcheck/cr"
	"dspcheck/internal/ir"
	"dspcheck/regions/internal/engine"
	"dspcheck/regions/internal/witness"
)

// A Role says what a variable does to an access.
type Role uint8

// The roles.
const (
	Steer Role = iota // it only decides branches
	Limit             // an index, or another limit, is compared with it
	Index             // it is part of the offset, the length or the size, or counts a loop that is
)

// A Variable is one that an access depends on.
type Variable struct {
	*engine.Var
	// Sym is the variable in Result, the evaluation of its own function.
	Sym    *cr.Sym
	Result *engine.Result
	Role   Role
	// Compared is the variable through which it bears on the access, or nil if it
	// does so directly. That one has its Ground already.
	Compared *Variable
	Ground   witness.Ground
	// Ends lists, for the counter of a loop that has no trip count, what its exits
	// test anew in each iteration.
	Ends []*Variable

	sym   *cr.Sym // in the question
	frame *frame
	worse direction      // the way in which it moves the access further out
	guard *witness.Guard // what admits it, if its Ground is Guarded
}

// A question asks whether a site can pass one end of its limit.
type question struct {
	*solver
	site
	side direction
	vars []*Variable // each after the one that it is compared with
	// reach and within are the parts of the site's outer and inner facts that bear on vars.
	reach, within *cr.Facts
}

// pose works out the variables of a site, and who may choose each.
func (s *solver) pose(at site, side direction) *question {
	q := &question{solver: s, site: at, side: side}
	excess := q.excess(side)
	for _, x := range excess.Vars() {
		if v := q.add(x, Index, nil); slope(excess, x) != 0 || v.Kind != engine.Datum || !isFlag(excess, x) {
			v.worse = slope(excess, x)
		} else {
			v.Role = Steer
		}
	}
	for _, c := range q.inner.Conds() {
		for _, x := range c.E.Vars() {
			if v := q.find(x); (v == nil || v.Role == Steer) && q.setsMode(q.describe(x)) {
				q.add(x, Limit, nil)
			}
		}
	}
	for known := -1; known != len(q.vars); {
		known = len(q.vars)
		q.reach, q.within = q.slice(q.outer), q.slice(q.inner)
	}
	q.reach = q.reach.And(q.ordinary()...).And(q.sizeKept()...)
	for _, v := range q.vars {
		v.Ground = q.ground(v)
	}
	return q
}

// huge is more than any ordinary length.
const huge = 1 << 24

// ordinary returns what is taken for granted of sizes: no string is so long that a sum
// of lengths wraps, and neither is an index into a pair, which is not empty.
func (q *question) ordinary() []cr.Cond {
	var conds []cr.Cond
	if q.pair != nil {
		conds = append(conds, cr.GE(q.size, cr.Int(1)))
	}
	for _, v := range q.vars {
		indexesPair := q.pair != nil && v.Role == Index && v.Kind != engine.Counter && !q.pair.has(v)
		if (indexesPair || v.IsLength()) && v.sym.Expr().Interval().Hi > huge {
			conds = append(conds, cr.LE(v.sym.Expr(), cr.Int(huge)))
		}
	}
	return conds
}

// isFlag reports whether e only asks of x whether it has some value, and not how large it is.
func isFlag(e cr.Expr, x *cr.Sym) bool {
	return x.Expr().Interval() == cr.Interval{Hi: 1} || e.Find(func(s *cr.Sym) bool {
		c, _, _, ok := s.Branches()
		return ok && c.Rel == cr.NonNegative && c.E.Mentions(x)
	}) == nil
}

// setsMode reports whether v, which a callee tests, is the caller's way of telling
// it how much there is. Such a test cannot be passed over.
func (q *question) setsMode(v *Variable) bool {
	if v.Kind == engine.Entry {
		return v.Input.Type.Kind == ir.Int
	}
	// Where the ways of a && b join, the engine has a variable for which was taken.
	for c, arms := range q.facts().Forks() {
		if v.Kind == engine.Datum && c.E.Mentions(v.sym) && slices.ContainsFunc(arms[0].Concat(arms[1]).Vars(), func(x *cr.Sym) bool {
			tested := q.describe(x)
			return tested.Kind == engine.Entry && tested.Input.Type.Kind == ir.Int
		}) {
			return true
		}
	}
	return v.Kind == engine.Datum && v.frame.depth <= q.holder.depth && (v.From == nil || v.From.Via == nil) || isSetting(v)
}

// isSetting reports whether v is an integer member of a structure, or a constant from a
// header that is missing. A member is as much an input after a store that may have hit it as it was before.
func isSetting(v *Variable) bool {
	if v.From != nil && (v.From.Volatile || v.From.Op == ir.Unknown) {
		return !v.From.Volatile
	}
	return v.Place.Field != "" && v.Place.Type != nil && v.Place.Type.Kind == ir.Int
}

func (q *question) describe(x *cr.Sym) *Variable {
	f, own := q.owner(x)
	return &Variable{Var: f.Var(own), Sym: own, Result: f.Result, sym: x, frame: f}
}

func (q *question) find(x *cr.Sym) *Variable { return q.ranked(x.Rank()) }

func (q *question) ranked(rank int64) *Variable {
	for _, v := range q.vars {
		if v.sym.Rank() == rank {
			return v
		}
	}
	return nil
}

// add makes x a variable of the question, with at least the given role.
func (q *question) add(x *cr.Sym, role Role, compared *Variable) *Variable {
	v := q.find(x)
	if v == nil {
		v = q.describe(x)
		q.vars = append(q.vars, v)
	}
	if role > v.Role {
		v.Role, v.Compared = role, compared
	}
	return v
}

// slice returns the facts that speak of the question's variables, and adds those
// that they bring with them.
func (q *question) slice(f *cr.Facts) *cr.Facts {
	var kept *cr.Facts
	for _, c := range f.Conds() {
		if q.follow(c) {
			kept = kept.And(c)
		}
	}
	for c, arms := range f.Forks() {
		then, otherwise := q.slice(arms[0]), q.slice(arms[1])
		if then == nil && otherwise == nil {
			continue
		}
		if !q.follow(c) {
			for _, x := range c.E.Vars() {
				q.add(x, Steer, nil)
			}
		}
		kept = kept.Fork(c, then, otherwise)
	}
	return kept
}

// follow reports whether c speaks of a variable of the question, and if so adds its others.
func (q *question) follow(c cr.Cond) bool {
	pulls := q.trendOf(c.E)
	var known []*Variable
	var stopped []direction
	for _, p := range pulls {
		if v := q.ranked(p.rank); v != nil {
			if v.Role == Steer {
				p.direction = 0
			}
			known, stopped = append(known, v), append(stopped, p.stoppedBy(c.Rel))
		}
	}
	others := known
	if len(known) < len(pulls) {
		if !slices.ContainsFunc(known, q.bearsOnOffset) || q.idleInvariant(c) {
			return false
		}
		others = nil
		for _, x := range c.E.Vars() {
			others = append(others, q.add(x, Steer, nil))
		}
	}
	for j, other := range others {
		for i, v := range known {
			if v != other && v.Role != Steer && (other.Role == Steer || other.Compared == v || v.Kind == engine.Counter) {
				relate(c.Rel, v, other, pulls[j].direction, stopped[i]&v.worse != 0)
			}
		}
	}
	return len(known) > 0
}

// bearsOnOffset reports whether it matters what v is compared with. The size of a pair
// or a block is meant to do whatever it is, and what else a flag needs is checked last.
func (q *question) bearsOnOffset(v *Variable) bool {
	return v.Role != Steer && !q.pair.has(v) && !q.sizesBlock(v)
}

// relate notes that a condition compares v with other, in which it has the given slope.
// If it holds v back, then other makes things worse by giving way.
func relate(rel cr.Rel, v, other *Variable, moves direction, holds bool) {
	role := Limit
	if holds && v.Kind == engine.Counter {
		role = v.Role
	}
	if role > other.Role && (other.Kind != engine.Datum || moves != 0) {
		other.Role, other.Compared, other.worse = role, v, 0
	}
	if holds && other.Compared == v {
		other.worse |= moves.stoppedBy(rel).opposite()
	}
}

// idleInvariant reports whether c is the invariant of a loop's variable that the
// access has nothing to do with. It holds in every run, and tests nothing.
func (q *question) idleInvariant(c cr.Cond) bool {
	return slices.ContainsFunc(c.E.Vars(), func(x *cr.Sym) bool {
		f, own := q.owner(x)
		l := f.loopOf(own)
		return q.find(x) == nil && f.Var(own).Kind == engine.Carried && l != nil && slices.ContainsFunc(l.Invariants, func(d cr.Cond) bool {
			return d.Map(f.expr).Map(q.settle).Equal(c)
		})
	})
}
