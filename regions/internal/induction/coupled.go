package induction

import (
	"slices"

	"dspcheck/cr"
	"dspcheck/regions/internal/formula"
)

// samples is how many iterations are worked out to recognise a form.
const samples = 10

// extrapolate solves variables that feed one another, where no order of solving
// them one by one exists. It works out their first values, and takes them to go
// on as a polynomial, by Newton's formula, or to repeat.
func (g *guesser) extrapolate() bool {
	values := g.selfContained(true)
	if len(values) < 2 {
		return false
	}
	series := map[*Variable][]cr.Expr{}
	for row := range int64(samples) {
		now := map[int64]cr.Expr{g.k: cr.Int(row)}
		for v, x := range values {
			if x.Size() > formula.MaxDatumSize || x.IsConst() && formula.Enormous(x) || g.next[v].Find(formula.IsChoice) != nil {
				return false
			}
			now[v.Sym.Rank()], series[v] = x, append(series[v], x)
		}
		for v := range values {
			values[v] = formula.Substitution(now)(g.next[v])
		}
	}
	progress := false
	for v, list := range series {
		form, ok := newton(list, g.Counter)
		if !ok {
			form, ok = periodic(list, g.Counter)
		}
		if ok {
			v.Solved, v.Form, progress = true, form, true
		}
	}
	return progress
}

// newton returns the polynomial in k that has the given first values, if its
// degree is low enough for two of them to confirm it.
func newton(values []cr.Expr, k cr.Expr) (cr.Expr, bool) {
	values = slices.Clone(values)
	form, binomial := zero, one
	for n := int64(0); len(values) > 2; n++ {
		form, binomial = form.Add(values[0].Mul(binomial)), binomial.Mul(k.Plus(-n)).Over(n+1)
		for i := range len(values) - 1 {
			values[i] = values[i+1].Sub(values[i])
		}
		if values = values[:len(values)-1]; !slices.ContainsFunc(values, func(d cr.Expr) bool { return !d.Is(0) }) {
			return form, true
		}
	}
	return zero, false
}

// periodic returns the function of k that repeats the given values, if they do.
func periodic(values []cr.Expr, k cr.Expr) (cr.Expr, bool) {
	for period := 2; period <= len(values)/2; period++ {
		if !slices.EqualFunc(values[period:], values[:len(values)-period], cr.Expr.Equal) {
			continue
		}
		phase := cr.Mod(k, cr.Int(int64(period)))
		form := values[0]
		if period == 2 {
			return form.Add(values[1].Sub(form).Mul(phase)), true
		}
		for i := 1; i < period; i++ {
			// The quotient is 1 from phase i on, and 0 before.
			form = form.Add(values[i].Sub(values[i-1]).Mul(cr.Floor(phase.Plus(int64(period-i)), cr.Int(int64(period)))))
		}
		return form, true
	}
	return zero, false
}
