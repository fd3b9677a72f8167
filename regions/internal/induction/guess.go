package induction

import (
	"slices"

	"dspcheck/cr"
	"dspcheck/regions/internal/formula"
	"dspcheck/regions/internal/prove"
)

// A guesser holds a loop's recurrences, as its first pass found them.
type guesser struct {
	*Hypothesis
	Iteration
	prover *prove.Prover
	k      int64     // the rank of the counter
	facts  *cr.Facts // all that holds when an iteration ends
	next   map[*Variable]cr.Expr
	// hunches are claims that go to the second pass whatever the first says of them.
	hunches []Claim
}

// mentions reports whether x has a variable of one of the given natures.
func (g *guesser) mentions(x cr.Expr, natures ...Nature) bool {
	return x.Find(func(s *cr.Sym) bool { return s.Kind() == cr.KindVar && slices.Contains(natures, g.Nature(s)) }) != nil
}

// Guess proposes closed forms and claims, from each variable's Next in an iteration
// that began with all of them unknown. Only that they hold in the first is certain.
func (h *Hypothesis) Guess(p *prove.Prover, it Iteration) {
	g := guesser{Hypothesis: h, Iteration: it, prover: p, k: h.Counter.Rank(), next: map[*Variable]cr.Expr{}}
	for _, v := range h.Vars {
		if !v.Lost {
			g.next[v] = v.Next
		}
	}
	g.update()
	for g.solveSome(false) || g.solveSome(true) || g.extrapolate() {
		g.update()
	}
	for _, v := range h.Vars {
		if v.formNext = g.next[v]; v.Wraps || !v.derived {
			v.formNext = v.Form.Subst(h.Counter.Sym(), h.Counter.Plus(1))
		}
	}
	g.countTrips()
	g.tabulate()
	g.findInvariants()
}

// update puts the forms that are known so far into the recurrences.
func (g *guesser) update() {
	put := g.Forms()
	g.Body = g.Body.Map(put)
	g.facts = g.Entry.Concat(g.Body)
	for v, next := range g.next {
		g.next[v] = put(next)
	}
}

// solveSome solves the variables that depend on no unsolved one. The prover is
// used only when thorough, once the easy ones have given it their forms.
func (g *guesser) solveSome(thorough bool) bool {
	progress := false
	for _, v := range g.Vars {
		if v.Solved || v.Lost || v.refused {
			continue
		}
		next := g.next[v]
		if thorough {
			next = g.purify(v, next)
		} else if next.Find(formula.IsChoice) != nil {
			continue
		}
		if !g.ownTerms(v, next) {
			continue
		}
		if form, ok := g.recur(v, next); ok && form.Size() <= formula.MaxLengthSize {
			v.Solved, v.Form, g.next[v], progress = true, form, next, true
		}
	}
	return progress
}

// ownTerms reports whether x varies only with v and the counter.
func (g *guesser) ownTerms(v *Variable, x cr.Expr) bool {
	return x.Find(func(s *cr.Sym) bool { return s.Kind() == cr.KindVar && s.Rank() > g.k && s.Rank() != v.Sym.Rank() }) == nil
}

// purify takes out of a recurrence the choices and the inner counters that the facts decide.
func (g *guesser) purify(v *Variable, next cr.Expr) cr.Expr {
	next = g.prover.Simplify(g.facts, next)
	if step := next.Sub(v.Sym); !g.ownTerms(v, next) && v.Length && !g.mentions(step, Data, Sample, Unsolved) {
		if hi, ok := g.prover.Upper(g.facts, step, g.k); ok && g.prover.Holds(g.facts, cr.GE(step, hi)) {
			return v.Sym.Add(hi)
		}
	}
	return next
}

func (g *guesser) recur(v *Variable, next cr.Expr) (cr.Expr, bool) {
	k, init := g.Counter.Sym(), v.Init
	form, ok := cr.Recur(v.Sym.Sym(), init, next, k)
	if !ok {
		form, ok = g.ring(v, next)
	}
	if v.derived = ok; !ok {
		if form, ok = g.laps(v, next); !ok {
			return form, false
		}
	}
	// A form that needs a case for the first iteration often fits it anyway.
	if later := form.Given(cr.NE(g.Counter, zero)); !later.Equal(form) && g.prover.Holds(g.Entry, cr.EQ(later.Subst(k, zero), init)) {
		form = later
	}
	start := form.Subst(k, zero)
	return form, formula.Whole(form) && (start.Equal(init) || g.prover.Holds(g.Entry, cr.EQ(start, init)))
}
