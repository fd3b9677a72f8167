package infer

import (
	"slices"

	"dspcheck/cr"
	"dspcheck/regions/internal/formula"
)

// An end is a value that a bound must reach where facts hold.
type end struct {
	cr.Expr
	facts *cr.Facts
}

// The limits on the search for a bound.
const (
	maxGuesses   = 48
	maxBoundSize = 14
	maxParts     = 3 // of a bound that is a maximum
	maxExcess    = 8 // the constant that a guess may overshoot by
	maxSteps     = 12_000_000
)

func (in *inferrer) holds(f *cr.Facts, c cr.Cond) bool {
	if holds, known := c.Decided(); known && holds || in.prover.Steps() > maxSteps {
		return known && holds
	}
	return in.prover.Prove(f, c)
}

// upper returns a readable expression that none of the ends exceeds. A client
// must supply all that a design names, so a bound that some end attains is
// preferred to any that none does.
func (in *inferrer) upper(ends []end) (cr.Expr, bool) {
	cases := in.cases(ends)
	guesses := in.guesses(slices.Concat(ends, cases))
	attained := slices.DeleteFunc(slices.Clone(guesses), func(g cr.Expr) bool {
		return !slices.ContainsFunc(ends, func(e end) bool { return e.Equal(g) }) &&
			!slices.ContainsFunc(cases, func(e end) bool { return e.Equal(g) || e.IsConst() && in.holds(e.facts, cr.EQ(e.Expr, g)) })
	})
	if bound, ok := in.least(attained, cases); ok {
		return bound, true
	}
	if bound, ok := in.greatestOf(attained, cases); ok {
		return bound, true
	}
	guesses = slices.DeleteFunc(guesses, func(g cr.Expr) bool {
		return !slices.ContainsFunc(attained, g.Equal) && (!polynomial(g) || g.Offset().Interval().Hi > maxExcess)
	})
	if bound, ok := in.least(guesses, cases); ok {
		return bound, true
	}
	return in.greatestOf(guesses, cases)
}

func polynomial(x cr.Expr) bool {
	return x.Find(func(s *cr.Sym) bool { return s.Kind() != cr.KindVar }) == nil
}

// cases splits the ends by their choices.
func (in *inferrer) cases(ends []end) []end {
	const maxSplits = 3
	var list []end
	var split func(e end, depth int)
	split = func(e end, depth int) {
		s := e.Find(formula.IsChoice)
		if s == nil || depth == maxSplits {
			list = append(list, e)
			return
		}
		c, a, b, _ := s.Branches()
		for _, arm := range []end{{e.Subst(s, a).Given(c), e.facts.And(c)}, {e.Subst(s, b).Given(c.Not()), e.facts.And(c.Not())}} {
			if !in.impossible(arm.facts) {
				split(arm, depth+1)
			}
		}
	}
	for _, e := range ends {
		split(e, 0)
	}
	return list
}

func (in *inferrer) impossible(f *cr.Facts) bool { return in.holds(f, cr.LT(cr.Int(0), cr.Int(0))) }

// least returns the tightest of the guesses that cover all the ends.
func (in *inferrer) least(guesses []cr.Expr, ends []end) (best cr.Expr, ok bool) {
	// The end that refuted one guess is likely to refute the next.
	ends = slices.Clone(ends)
	coversAll := func(g cr.Expr) bool {
		i := slices.IndexFunc(ends, func(e end) bool { return !in.covers(g, e) })
		if i > 0 {
			ends[0], ends[i] = ends[i], ends[0]
		}
		return i < 0
	}
	for _, g := range guesses {
		if (!ok || in.tighter(g, best, ends)) && coversAll(g) {
			best, ok = g, true
		}
	}
	return best, ok
}

// tighten returns a plainer or lower bound, if the accesses themselves allow one. The end
// of a region is found by eliminating loop counters one by one, which can overshoot.
func (in *inferrer) tighten(bound cr.Expr, exact []end) cr.Expr {
	var plain []cr.Expr
	for _, g := range in.guesses([]end{{Expr: bound}}) {
		if polynomial(g) {
			plain = append(plain, g)
		}
	}
	offset, _ := bound.Offset().Const()
	if len(exact) == 0 || offset <= 0 && len(plain) > 0 && plain[0].Equal(bound) || bound.IsConst() && offset > maxExcess {
		return bound
	}
	var guesses []cr.Expr
	for _, g := range plain {
		base := g.Sub(g.Offset())
		offset, _ := g.Offset().Const()
		for k := min(offset, 0); k <= min(offset, maxExcess); k++ {
			guesses = append(guesses, base.Plus(k))
		}
	}
	for _, g := range guesses {
		if g.Equal(bound) {
			break
		}
		if _, ok := in.least([]cr.Expr{g}, exact); ok && (g.Size() == 0 || !in.looser(g, bound, exact)) {
			return g
		}
	}
	return bound
}

// looser reports whether g is never less than known, and not always the same.
func (in *inferrer) looser(g, known cr.Expr, ends []end) bool { return in.tighter(known, g, ends) }

func (in *inferrer) covers(g cr.Expr, e end) bool {
	return in.holds(e.facts, cr.LE(e.Expr, g)) && in.writable(g, e.facts)
}

// tighter reports whether g asks less of a caller than known does.
func (in *inferrer) tighter(g, known cr.Expr, ends []end) bool {
	always := func(c cr.Cond) bool {
		return !slices.ContainsFunc(ends, func(e end) bool { return !in.holds(e.facts, c) })
	}
	return always(cr.LE(g, known)) && !always(cr.GE(g, known))
}

// greatestOf covers the ends with the maximum of a few guesses.
func (in *inferrer) greatestOf(guesses []cr.Expr, ends []end) (cr.Expr, bool) {
	if len(ends) == 0 {
		return cr.Expr{}, true
	}
	var parts []cr.Expr
	all := ends
	for len(ends) > 0 {
		var best cr.Expr
		fewest := ends
		for _, g := range guesses {
			if rest := slices.DeleteFunc(slices.Clone(ends), func(e end) bool { return in.covers(g, e) }); len(rest) < len(fewest) {
				best, fewest = g, rest
			}
		}
		if len(fewest) == len(ends) || len(parts) == maxParts {
			return cr.Expr{}, false
		}
		parts, ends = append(parts, best), fewest
	}
	bound := parts[0]
	for _, p := range parts[1:] {
		bound = cr.Max(bound, p)
	}
	return bound, !slices.ContainsFunc(all, func(e end) bool { return !in.writable(bound, e.facts) })
}

// guesses returns what the bound might be, the shortest first.
func (in *inferrer) guesses(ends []end) []cr.Expr {
	const maxTried = 400
	var tried []cr.Expr
	seen := map[uint64]bool{}
	add := func(x cr.Expr) {
		if !seen[x.Hash()] && len(tried) < maxTried {
			seen[x.Hash()], tried = true, append(tried, x)
		}
	}
	for _, e := range ends {
		add(e.Expr)
	}
	for _, e := range ends {
		for _, x := range proportional(e) {
			add(x)
		}
	}
	for done := 0; done < len(tried); {
		for _, x := range simpler(tried[done]) {
			add(x)
		}
		done++
	}
	list := slices.DeleteFunc(tried, func(x cr.Expr) bool {
		return x.Size() > maxBoundSize || !x.Integral() && !cr.Floor(x, cr.Int(1)).Equal(x)
	})
	slices.SortStableFunc(list, func(a, b cr.Expr) int { return a.Size() - b.Size() })
	return list[:min(len(list), maxGuesses)]
}

// simpler returns x with one choice made either way, or with one quotient not rounded.
func simpler(x cr.Expr) []cr.Expr {
	s := x.Find(func(s *cr.Sym) bool { return formula.IsChoice(s) || s.Kind() == cr.KindFloor || s.Kind() == cr.KindAnd })
	if s == nil {
		return nil
	}
	if _, a, b, ok := s.Branches(); ok {
		return []cr.Expr{x.Subst(s, a), x.Subst(s, b)}
	}
	if s.Kind() == cr.KindAnd {
		return []cr.Expr{x.Subst(s, s.Arg(0)), x.Subst(s, s.Arg(1))}
	}
	var list []cr.Expr
	for _, slack := range []cr.Expr{{}, s.Arg(1).Plus(-1)} {
		if slope, rest, ok := x.Affine(s); ok {
			if y, ok := slope.Mul(s.Arg(0).Sub(slack)).Quo(s.Arg(1)); ok {
				list = append(list, cr.Floor(y.Add(rest), cr.Int(1)))
			}
		}
	}
	return list
}

// proportional guesses that a constant end, needed where a length has one value, is a multiple of that length.
func proportional(e end) []cr.Expr {
	var list []cr.Expr
	size, fixed := e.Const()
	for _, c := range e.facts.Conds() {
		if vars := c.E.Vars(); fixed && c.Rel == cr.Zero && len(vars) == 1 {
			slope, rest, _ := c.E.Affine(vars[0])
			if value, ok := rest.Mul(slope).Neg().Const(); ok && value > 1 && size >= value && size%value == 0 {
				list = append(list, vars[0].Expr().Times(size/value))
			}
		}
	}
	return list
}
