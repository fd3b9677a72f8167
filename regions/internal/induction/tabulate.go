package induction

import (
	"dspcheck/cr"
	"dspcheck/regions/internal/formula"
)

// MaxRows is the longest table that stands for a closed form. It is meant for the
// loops over the stages of a transform, whose count the word size limits.
const MaxRows = 32

// tabulate gives the lengths of a short loop that have no closed form a table of
// their values, where they depend on nothing but each other.
func (g *guesser) tabulate() {
	rows := int64(MaxRows + 1)
	for _, c := range g.Claims {
		if n, ok := c.Last.Const(); ok && c.Trip {
			rows = min(rows, n)
		}
	}
	values := g.selfContained(false)
	if rows > MaxRows || rows == 0 || len(values) == 0 {
		return
	}
	forms := map[*Variable]cr.Expr{}
	for row := range rows + 1 {
		now := map[int64]cr.Expr{g.k: cr.Int(row)}
		for v, x := range values {
			if now[v.Sym.Rank()] = x; x.Size() > 1 {
				return
			}
			if row == 0 {
				forms[v] = x
			}
			forms[v] = cr.If(cr.GE(g.Counter, cr.Int(row)), x, forms[v])
		}
		for v := range values {
			values[v] = formula.Substitution(now)(g.next[v])
		}
	}
	for v, form := range forms {
		v.Solved, v.Form, v.rows = true, form, rows
	}
	g.update()
	g.countTrips()
}

// selfContained returns the largest set of unsolved lengths whose next values
// mention only its members, the counter and perhaps invariants, each with its first value.
func (g *guesser) selfContained(invariants bool) map[*Variable]cr.Expr {
	set, ranks := map[*Variable]cr.Expr{}, map[int64]bool{g.k: true}
	for v := range g.next {
		if start := v.Init; !v.Solved && !v.refused && v.Length {
			set[v], ranks[v.Sym.Rank()] = start, true
		}
	}
	for n := -1; n != len(set); {
		n = len(set)
		for v := range set {
			if g.next[v].Find(func(x *cr.Sym) bool {
				return x.Kind() == cr.KindVar && !ranks[x.Rank()] && (!invariants || x.Rank() > g.k)
			}) != nil {
				delete(set, v)
				delete(ranks, v.Sym.Rank())
			}
		}
	}
	return set
}
