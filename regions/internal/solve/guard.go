package solve

import (
	"math"
	"slices"
	"strings"

	"dspcheck/cr"
	"dspcheck/internal/ir"
	"dspcheck/regions/internal/engine"
	"dspcheck/regions/internal/witness"
)

// guardOf returns the code's own test of v, if that is evidence that v may have
// any value which the test admits.
//
// A guard that is one too wide was plainly written for this access. One that is far
// too wide may have another purpose, so it counts only for a value that nothing in
// the program sets.
func (q *question) guardOf(v *Variable) *witness.Guard {
	source := q.sourceOf(v)
	switch {
	case source == hidden:
		return nil
	case v.worse == 0:
		return q.singlesOut(v)
	}
	if q.onlyMinimum(v) && !q.ownWork(v.From) {
		return &witness.Guard{Flaw: witness.Wraps}
	}
	var found *witness.Guard
	for _, t := range q.testsOf(v) {
		switch stopped := stops(t.Cond, v.sym); {
		case v.worse != bothWays && source == outside && q.pair == nil && !v.IsLength() && wrapsIn(t.E, v.sym):
			return &witness.Guard{Pos: t.pos, Flaw: witness.Wraps}
		case stopped == bothWays || v.worse == bothWays:
		case stopped == v.worse:
			found = &witness.Guard{Pos: t.pos, Flaw: witness.TooWide}
		case found == nil && stopped == up && v.Kind == engine.Datum && source == outside && v.From.Op != ir.Call && !q.isMagnitude(v.From) && q.fitsAbove():
			found = &witness.Guard{Pos: t.pos, Flaw: witness.OneSided}
		}
	}
	switch {
	case found == nil || found.Flaw == witness.OneSided:
		return found
	case source == outside && q.pair == nil && q.underflows(v):
		return &witness.Guard{Flaw: witness.Wraps}
	case v.Kind == engine.Entry && q.side == up && q.prover.Prove(q.reach.And(cr.GE(v.sym.Expr(), zero)), cr.LE(q.hi, q.size)):
		// Hardly any function tests that a length which is an int is not negative.
		return nil
	case q.side == down && !q.fitsAbove():
		// A least value is seldom tested for the sake of an access.
		return nil
	case q.prover.Prove(q.reach, cr.LE(q.excess(q.side), cr.Int(q.stride()))):
		found.Flaw = witness.OneTooWide
	case source != outside && (q.pair == nil || v.Kind != engine.Counter):
		return nil
	}
	return found
}

// isMagnitude reports whether v is converted from a float that is worked out from an absolute value,
// and so needs no test from below.
func (q *question) isMagnitude(v *ir.Value) bool {
	floating := func(a *ir.Value) bool { return a.Type != nil && a.Type.Kind == ir.Float }
	return v.Op == ir.Convert && slices.ContainsFunc(q.ancestors(v, floating), func(a *ir.Value) bool {
		function := a.Name // of a library's primitive
		if a.Via != nil {
			function = a.Via.Callee
		} else if a.Op == ir.Call && a.Callee() != nil {
			function = a.Callee().Name
		}
		return strings.Contains(function, "fabs")
	})
}

// onlyMinimum reports whether the access is inside for every value of v but the
// least of its type, which is its own negative.
func (q *question) onlyMinimum(v *Variable) bool {
	least := v.sym.Expr().Interval().Lo
	return least < 0 && len(q.settled) == 0 && isTypeSize(cr.Int(least).Times(2)) && slope(q.lo, v.sym)&down != 0 &&
		q.prover.Prove(q.reach.And(cr.LT(cr.Int(least), v.sym.Expr())), cr.GE(cr.Min(q.lo, q.size.Sub(q.hi)), zero))
}

// underflows reports whether a header is taken from the length v, which is tested
// from above only, so that a short one wraps.
func (q *question) underflows(v *Variable) bool {
	short := q.reach.And(cr.EQ(v.sym.Expr(), cr.Int(1)))
	return wrapsIn(q.hi.Sub(q.lo), v.sym) && !q.prover.Prove(short, never) && q.prover.Prove(short, cr.LT(q.size, q.hi))
}

func (q *question) fitsAbove() bool { return q.prover.Prove(q.reach, cr.LE(q.hi, q.size)) }

// stride returns the bytes by which one step of an index moves the access.
func (q *question) stride() int64 {
	stride := int64(1)
	for coef, term := range q.hi.Terms() {
		// What a choice or a wrap adds is no step.
		if s := term.Sym(); s == nil || s.Kind() != cr.KindIf && (s.Kind() != cr.KindFloor || !isTypeSize(s.Arg(1))) {
			n, _ := coef.Const()
			stride = max(stride, n, -n)
		}
	}
	return stride
}

// A source says how much the program knows of a value, beyond its guard.
type source uint8

const (
	hidden  source = iota // the engine lost it, or visible callers answer for it
	stored                // the program may keep it within narrower limits
	outside               // nothing in the program sets it
)

func (q *question) sourceOf(v *Variable) source {
	switch v.Kind {
	case engine.Entry:
		return q.sourceOfInput(v)
	case engine.Counter:
		if len(v.Ends) > 0 && !slices.ContainsFunc(v.Ends, func(end *Variable) bool { return end.Kind == engine.Datum && q.fromTable(end.From) }) {
			return stored
		}
	case engine.Datum:
		return q.sourceOfDatum(v)
	default:
	}
	return hidden
}

func (q *question) sourceOfInput(v *Variable) source {
	in := v.Input
	switch {
	case v.frame.caller != nil || in.Type.Kind != ir.Int || !q.Public:
		return hidden
	case q.Called || in.Field != "" || in.Base != nil && in.Base.Kind != engine.Given:
		return stored
	}
	return outside
}

func (q *question) sourceOfDatum(v *Variable) source {
	from := v.From
	switch {
	case from == nil || from.Type == nil || from.Type.Kind != ir.Int, from.Op == ir.Data && from.Int > ir.DataReceived:
		return hidden
	case v.IsLength(), from.Op == ir.Data && strings.HasSuffix(from.Name, "printf"):
		return stored
	case from.Op == ir.Load && !q.fromTable(from):
		if from.Field != "" || from.Args[0].Op == ir.Addr || from.Args[0].Op == ir.Alloc || q.ownWork(from) {
			return stored
		}
		return outside
	case from.Op == ir.Data, from.Op == ir.Convert && from.Args[0].Type.Kind == ir.Float:
		return outside
	case from.Op == ir.Call && from.Callee() != nil && from.Callee().Func == nil, from.Op == ir.StrLen:
		return stored
	}
	return hidden
}

// A test is a condition that the code's own text puts on the way to an access.
type test struct {
	cr.Cond
	pos ir.Pos
}

// testsOf returns the inequalities on v that branches have established, in the
// function that has the limit or above it, and those by which v is clamped.
func (q *question) testsOf(v *Variable) []test {
	if v.Kind == engine.Counter && !q.settles(v.sym) {
		return q.limitsOf(v)
	}
	fitsInt := cr.LE(v.sym.Expr(), cr.Int(math.MaxInt32)) // is what a conversion asks, and no guard
	irrelevant := func(c cr.Cond) bool {
		return c.Rel != cr.NonNegative || slope(c.E, v.sym) == 0 || q.countsTrips(c, v) || c.Equal(fitsInt)
	}
	conds, clamped := q.reach.Conds(), clamps(q.excess(q.side), v.sym)
	for _, c := range conds {
		clamped = append(clamped, clamps(c.E, v.sym)...)
	}
	conds, clamped = slices.DeleteFunc(conds, irrelevant), slices.DeleteFunc(clamped, func(c cr.Cond) bool {
		// The lesser of two indices guards neither.
		return irrelevant(c) || slices.ContainsFunc(c.E.Vars(), func(x *cr.Sym) bool { return x.Rank() != v.sym.Rank() && !q.size.Mentions(x) })
	})
	if len(conds)+len(clamped) == 0 {
		return nil
	}
	tests := slices.DeleteFunc(slices.Clone(q.earlier), func(t test) bool { return !slices.ContainsFunc(conds, t.Equal) })
	for _, branch := range q.branches(v.sym) {
		for i, c := range slices.Concat(conds, clamped) {
			// A minimum does not say which arm has the value at which the two are equal.
			if states(branch.Cond, c) || i >= len(conds) && (states(branch.Cond, cr.GE(c.E, cr.Int(1))) || states(branch.Cond, cr.GE(c.E, cr.Int(-1)))) {
				tests = append(tests, test{c, branch.pos})
			}
		}
	}
	return tests
}

// limitsOf returns the tests by which a loop that data may end stays within a limit.
// One may come after the access, and still be meant for it.
func (q *question) limitsOf(counter *Variable) []test {
	var tests []test
	f := counter.frame
	l := f.loopOf(counter.Sym)
	for _, b := range f.exits(l) {
		if c, ok := f.test(b); ok && l.Finite && f.depth <= q.holder.depth && c.E.Rank() == counter.sym.Rank() {
			c = c.Map(q.settle)
			if !l.Loop.Contains(b.Succs[0]) {
				c = c.Not()
			}
			tests = append(tests, test{c, b.Control.Pos})
		}
	}
	return tests
}

// countsTrips reports whether c is the test by which v limits a loop.
func (q *question) countsTrips(c cr.Cond, v *Variable) bool {
	return slices.ContainsFunc(q.vars, func(k *Variable) bool {
		return k.Kind == engine.Counter && k.sym.Rank() > v.sym.Rank() && c.E.Mentions(k.sym)
	})
}

// states reports whether c is one side of a branch, or of a choice that the branch tests.
func states(branch, c cr.Cond) bool {
	either := func(d cr.Cond) bool { return d.Equal(c) || d.Not().Equal(c) }
	return either(branch) || branch.E.Find(func(s *cr.Sym) bool {
		on, _, _, ok := s.Branches()
		return ok && either(on)
	}) != nil
}

// clamps returns the conditions under which the choices in e take x, and not something else.
func clamps(e cr.Expr, x *cr.Sym) []cr.Cond {
	var conds []cr.Cond
	e.Find(func(s *cr.Sym) bool {
		switch c, a, b, ok := s.Branches(); {
		case !ok || a.Mentions(x) == b.Mentions(x):
		case a.Mentions(x):
			conds = append(conds, c)
		default:
			conds = append(conds, c.Not())
		}
		return false
	})
	return conds
}

// wrapsIn reports whether e has x modulo the size of a type.
func wrapsIn(e cr.Expr, x *cr.Sym) bool {
	return e.Find(func(s *cr.Sym) bool {
		if c, _, _, ok := s.Branches(); ok {
			return c.E.Mentions(x) && isTypeSize(e.Given(c).Sub(e.Given(c.Not())))
		}
		return s.Kind() == cr.KindFloor && isTypeSize(s.Arg(1)) && s.Arg(0).Mentions(x) && slope(e, x) == bothWays
	}) != nil
}

// isTypeSize reports whether e is the number of values of an integer type, or its negative.
func isTypeSize(e cr.Expr) bool {
	n, ok := e.Const()
	return ok && slices.Contains([]int64{1 << 8, 1 << 16, 1 << 32}, max(n, -n))
}
