package solve

import (
	"slices"

	"dspcheck/cr"
)

// A pull is the [slope] of an expression in the variable of some rank.
type pull struct {
	rank int64
	direction
}

// A trend holds the pull of each variable of an expression, in the order of [cr.Expr.Vars].
type trend []pull

// add notes that the variables of more move t too, each in its own way times d.
func (t trend) add(more trend, d direction) trend {
	for _, p := range more {
		p.direction = p.times(d)
		if i := slices.IndexFunc(t, func(known pull) bool { return known.rank == p.rank }); i >= 0 {
			t[i].direction |= p.direction
		} else {
			t = append(t, p)
		}
	}
	return t
}

// trends remembers the trends of expressions, by hash. Every question about a
// function goes through much the same facts, and does so several times.
type trends struct{ known map[uint64]trend }

func (ts *trends) trendOf(e cr.Expr) trend {
	t, known := ts.known[e.Hash()]
	if known || e.IsConst() {
		return t
	}
	if s := e.Sym(); s != nil {
		t = ts.trendOfSymbol(s)
	} else {
		for coef, product := range e.Terms() {
			for _, s := range factors(product) {
				t = t.add(ts.trendOf(s.Expr()), signOf(coef))
			}
		}
	}
	if ts.known == nil {
		ts.known = map[uint64]trend{}
	}
	ts.known[e.Hash()] = t
	return t
}

func (ts *trends) trendOfSymbol(s *cr.Sym) trend {
	if s.Kind() == cr.KindVar {
		return trend{{s.Rank(), up}}
	}
	var t trend
	for i, d := range argumentSlopes(s.Kind()) {
		t = t.add(ts.trendOf(s.Arg(i)), d)
	}
	return t
}
