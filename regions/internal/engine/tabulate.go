package engine

import "dspcheck/cr"

// maxRows is the longest table that stands for a closed form. It is meant for the
// loops over the stages of a transform, whose count the word size limits.
const maxRows = 32

// tabulate gives the lengths of a short loop that have no closed form a table of
// their values, where they depend on nothing but each other.
func (g *guesser) tabulate() {
	rows := int64(maxRows + 1)
	for _, c := range g.claims {
		if n, ok := c.last.Const(); ok && c.trip {
			rows = min(rows, n)
		}
	}
	values := g.selfContained(false)
	if rows > maxRows || rows == 0 || len(values) == 0 {
		return
	}
	forms := map[*carried]cr.Expr{}
	for row := range rows + 1 {
		now := map[int64]cr.Expr{g.k: cr.Int(row)}
		for v, x := range values {
			if now[v.sym.Rank()] = x; x.Size() > 1 {
				return
			}
			if row == 0 {
				forms[v] = x
			}
			forms[v] = cr.If(cr.GE(g.counter, cr.Int(row)), x, forms[v])
		}
		for v := range values {
			values[v] = substitution(now)(g.next[v])
		}
	}
	for v, form := range forms {
		v.solved, v.form, v.rows = true, form, rows
	}
	g.update()
	g.countTrips()
}

// selfContained returns the largest set of unsolved lengths whose next values
// mention only its members, the counter and perhaps invariants, each with its first value.
func (g *guesser) selfContained(invariants bool) map[*carried]cr.Expr {
	set, ranks := map[*carried]cr.Expr{}, map[int64]bool{g.k: true}
	for v := range g.next {
		if start := v.position(v.init); !v.solved && !v.refused && v.role == length {
			set[v], ranks[v.sym.Rank()] = start, true
		}
	}
	for n := -1; n != len(set); {
		n = len(set)
		for v := range set {
			if g.next[v].Find(func(x *cr.Sym) bool {
				return x.Kind() == cr.KindVar && !ranks[x.Rank()] && (!invariants || x.Rank() > g.k)
			}) != nil {
				delete(set, v)
				delete(ranks, v.sym.Rank())
			}
		}
	}
	return set
}

// equalUpTo reports whether the loop goes on fewer than rows times, and a and b agree each time.
func (e *evaluator) equalUpTo(s *solver, a, b cr.Expr, rows int64) bool {
	for row := range rows {
		if !a.Sub(b).Subst(s.counter.Sym(), cr.Int(row)).Is(0) {
			return false
		}
	}
	return e.prove(cr.LT(s.counter, cr.Int(rows)))
}
