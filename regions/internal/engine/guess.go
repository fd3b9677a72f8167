package engine

import "dspcheck/cr"

// A guesser holds a loop's recurrences, as its first pass found them.
type guesser struct {
	*evaluator
	*solver
	k     int64     // the rank of the counter
	body  *cr.Facts // what holds when an iteration ends, beyond the facts at entry
	facts *cr.Facts // all that holds then
	next  map[*carried]cr.Expr
	// hunches are claims that go to the second pass whatever the first says of them.
	hunches []claim
}

// guess proposes closed forms and claims for a loop. Only that they hold in the
// first iteration is certain.
func (e *evaluator) guess(s *solver) {
	if s.latch.mem == nil {
		// The first iteration is the only one, and each variable is what it was before.
		for _, v := range s.vars {
			v.solved, v.form = !v.lost && !v.refused, v.position(v.init)
			v.formNext = v.form
		}
		s.claims = []claim{{Cond: cr.LE(s.counter, zero), trip: true}}
		return
	}
	g := guesser{evaluator: e, solver: s, k: s.counter.Rank(), body: s.latch.facts.Since(s.base), next: map[*carried]cr.Expr{}}
	for _, v := range s.vars {
		if !v.lost {
			g.next[v] = v.position(v.next)
		}
	}
	g.update()
	for g.solveSome(false) || g.solveSome(true) || g.extrapolate() {
		g.update()
	}
	for _, v := range s.vars {
		if v.formNext = g.next[v]; v.wraps || !v.derived {
			v.formNext = v.form.Subst(s.counter.Sym(), s.counter.Plus(1))
		}
	}
	g.countTrips()
	g.tabulate()
	g.findInvariants()
}

// forms returns a function that puts the closed forms in place of the unknowns.
func (s *solver) forms() func(cr.Expr) cr.Expr {
	forms := map[int64]cr.Expr{}
	for _, v := range s.vars {
		switch {
		case v.solved && v.wraps && v.typ.Bits <= 32:
			forms[v.sym.Rank()] = wrapped(v.form, v.typ)
		case v.solved:
			forms[v.sym.Rank()] = v.form
		}
	}
	return substitution(forms)
}

// update puts the forms that are known so far into the recurrences.
func (g *guesser) update() {
	put := g.forms()
	g.body = g.body.Map(put)
	g.facts = g.entry.facts.Concat(g.body)
	for v, next := range g.next {
		g.next[v] = put(next)
	}
}

// solveSome solves the variables that depend on no unsolved one. The prover is
// used only when thorough, once the easy ones have given it their forms.
func (g *guesser) solveSome(thorough bool) bool {
	progress := false
	for _, v := range g.vars {
		if v.solved || v.lost || v.refused {
			continue
		}
		next := g.next[v]
		if thorough {
			next = g.purify(v, next)
		} else if next.Find(IsChoice) != nil {
			continue
		}
		if !g.ownTerms(v, next) {
			continue
		}
		if form, ok := g.recur(v, next); ok && form.Size() <= maxLengthSize {
			v.solved, v.form, g.next[v], progress = true, form, next, true
		}
	}
	return progress
}

// ownTerms reports whether x varies only with v and the counter.
func (g *guesser) ownTerms(v *carried, x cr.Expr) bool {
	return x.Find(func(s *cr.Sym) bool { return s.Kind() == cr.KindVar && s.Rank() > g.k && s.Rank() != v.sym.Rank() }) == nil
}

// purify takes out of a recurrence the choices and the inner counters that the facts decide.
func (g *guesser) purify(v *carried, next cr.Expr) cr.Expr {
	next = g.simplify(g.facts, next)
	if step := next.Sub(v.sym); !g.ownTerms(v, next) && v.role == length && !g.mentions(step, Datum) && !g.mentions(step, Carried) {
		if hi, ok := g.prover.Upper(g.facts, step, g.k); ok && g.holds(g.facts, cr.GE(step, hi)) {
			return v.sym.Add(hi)
		}
	}
	return next
}

func (g *guesser) recur(v *carried, next cr.Expr) (cr.Expr, bool) {
	k, init := g.counter.Sym(), v.position(v.init)
	form, ok := cr.Recur(v.sym.Sym(), init, next, k)
	if !ok {
		form, ok = g.ring(v, next)
	}
	if v.derived = ok; !ok {
		if form, ok = g.laps(v, next); !ok {
			return form, false
		}
	}
	// A form that needs a case for the first iteration often fits it anyway.
	if later := form.Given(cr.NE(g.counter, zero)); !later.Equal(form) && g.holds(g.entry.facts, cr.EQ(later.Subst(k, zero), init)) {
		form = later
	}
	start := form.Subst(k, zero)
	return form, whole(form) && (start.Equal(init) || g.holds(g.entry.facts, cr.EQ(start, init)))
}
