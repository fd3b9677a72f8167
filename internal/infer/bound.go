package infer

import (
	"slices"

	"dspcheck/cr"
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
	maxSteps     = 12_000_000
)

func (in *inferrer) holds(f *cr.Facts, c cr.Cond) bool {
	if holds, known := c.Decided(); known && holds || in.prover.Steps() > maxSteps {
		return known && holds
	}
	return in.prover.Prove(f, c)
}

// upper returns a readable expression that none of the ends exceeds.
func (in *inferrer) upper(ends []end) (cr.Expr, bool) {
	guesses := in.guesses(ends)
	// The end that refuted one guess is likely to refute the next.
	ends = slices.Clone(ends)
	coversAll := func(g cr.Expr) bool {
		i := slices.IndexFunc(ends, func(e end) bool { return !in.covers(g, e) })
		if i > 0 {
			ends[0], ends[i] = ends[i], ends[0]
		}
		return i < 0
	}
	var best *cr.Expr
	for _, g := range guesses {
		if (best == nil || in.tighter(g, *best, ends)) && coversAll(g) {
			best = &g
		}
	}
	if best != nil {
		return *best, true
	}
	return in.greatestOf(guesses, ends)
}

func (in *inferrer) covers(g cr.Expr, e end) bool {
	return in.holds(e.facts, cr.LE(e.Expr, g)) && in.writable(g, e.facts)
}

// tighter reports whether g, which is no shorter than known, asks less of a caller.
func (in *inferrer) tighter(g, known cr.Expr, ends []end) bool {
	always := func(c cr.Cond) bool {
		return !slices.ContainsFunc(ends, func(e end) bool { return !in.holds(e.facts, c) })
	}
	return always(cr.LE(g, known)) && !always(cr.GE(g, known))
}

// greatestOf covers the ends with the maximum of a few guesses.
func (in *inferrer) greatestOf(guesses []cr.Expr, ends []end) (cr.Expr, bool) {
	var parts []cr.Expr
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
	return bound, true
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
	for i := 0; i < len(tried); i++ {
		for _, x := range simpler(tried[i]) {
			add(x)
		}
	}
	for _, e := range ends {
		// An end that no design can name may still have a limit that one can.
		if !in.writable(e.Expr, e.facts) {
			if r := in.prover.Range(e.facts, e.Expr); r.Hi < 1<<14 {
				tried = append(tried, cr.Int(r.Hi))
			}
		}
	}
	list := slices.DeleteFunc(tried, func(x cr.Expr) bool {
		return x.Size() > maxBoundSize || !x.Integral() && !cr.Floor(x, cr.Int(1)).Equal(x)
	})
	slices.SortStableFunc(list, func(a, b cr.Expr) int { return a.Size() - b.Size() })
	return list[:min(len(list), maxGuesses)]
}

// simpler returns x with one choice made either way, or with one quotient not rounded.
func simpler(x cr.Expr) []cr.Expr {
	s := x.Find(func(s *cr.Sym) bool {
		_, _, _, choice := s.Branches()
		return choice || s.Kind() == cr.KindFloor || s.Kind() == cr.KindAnd
	})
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
