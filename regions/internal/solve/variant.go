package solve

import (
	"maps"
	"slices"

	"dspcheck/cr"
	"dspcheck/regions/internal/engine"
	"dspcheck/regions/internal/witness"
)

// A variant narrows a site to some of its runs, in which a variable that the
// engine could only bound has an exact value.
type variant struct {
	settled map[int64]cr.Expr // those values, by rank
	granted witness.Ground    // on which the runs were picked
	held    []witness.Datum   // the data that is the same in every iteration
	stepper *receipt          // the part of it that is received and moves the access, or nil
	earlier []test            // what the iteration before has tested
}

// variants returns the variants that settle the youngest variable that stands in
// the witness's way. Its value may speak of older ones, but not they of it.
func (q *question) variants() []site {
	vars := slices.Clone(q.vars)
	slices.SortFunc(vars, func(a, b *Variable) int { return int(b.sym.Rank() - a.sym.Rank()) })
	for _, v := range vars {
		switch {
		case !v.owed() || v.Role != Index || v.worse == 0:
		case v.Kind == engine.Datum && q.unchanged(v) != nil:
			return q.unchanged(v)
		case v.Kind == engine.Carried:
			return q.steady(v)
		case v.Kind == engine.Datum && q.fromTable(v.From):
			return q.entries(v)
		}
	}
	return nil
}

// settle puts in x the values that the variant has given to variables.
func (v variant) settle(x cr.Expr) cr.Expr { return substitute(x, v.settled) }

// settles reports whether the variant speaks of the loop that counter counts, and not only of what comes before it.
func (v variant) settles(counter *cr.Sym) bool {
	for rank := range v.settled {
		if rank >= counter.Rank() {
			return true
		}
	}
	return false
}

func substitute(x cr.Expr, values map[int64]cr.Expr) cr.Expr {
	if len(values) == 0 {
		return x
	}
	return x.Rewrite(func(s *cr.Sym) (cr.Expr, bool) {
		value, ok := values[s.Rank()]
		return value, ok && s.Kind() == cr.KindVar
	})
}

// with returns the site as it is where the variables have the given values.
func (s site) with(values map[int64]cr.Expr) site {
	put := func(x cr.Expr) cr.Expr { return substitute(x, values) }
	settled := maps.Clone(values)
	for rank, x := range s.settled {
		settled[rank] = put(x)
	}
	s.settled, s.lo, s.hi, s.size = settled, put(s.lo), put(s.hi), put(s.size)
	s.outer, s.inner = s.outer.Map(put), s.inner.Map(put)
	return s
}

// meet adds what earlier iterations have met. A callee's loop tests the same things
// as lead to the access, and they must not pass for the caller's own tests.
func (s *site) meet(f *cr.Facts) {
	if s.inner != nil {
		s.inner = s.inner.Concat(f)
		s.separateInlined()
	} else {
		s.outer = s.outer.Concat(f)
	}
}

// given returns the facts that state conds.
func given(conds ...cr.Cond) *cr.Facts { return (*cr.Facts)(nil).And(conds...) }
