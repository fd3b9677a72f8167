package solve

import (
	"slices"

	"dspcheck/cr"
	"dspcheck/internal/ir"
	"dspcheck/regions/internal/engine"
)

// exits returns the blocks of l that may leave it, unless it has a trip count.
func (f *frame) exits(l *engine.Loop) []*ir.Block {
	return slices.DeleteFunc(slices.Clone(f.Func.Blocks[l.Loop.Header.Index:l.Loop.End]), func(b *ir.Block) bool {
		return l.Exact || !slices.ContainsFunc(b.Succs, func(s *ir.Block) bool { return !l.Loop.Contains(s) })
	})
}

// stayed returns, in the terms of f, that earlier iterations took none of the exits
// that test only a counter. The facts at an access speak only of a loop's present
// iteration, or of its last.
func (f *frame) stayed() *cr.Facts {
	var facts *cr.Facts
	own := &frame{Result: f.Result}
	a := f.access
	counted := a.Facts.Vars()
	for _, l := range f.Loops {
		if l.Exact || !a.Lo.Mentions(l.Counter) && !a.Hi.Mentions(l.Counter) && !slices.ContainsFunc(counted, l.Counter.Expr().Mentions) {
			continue
		}
		var stays *cr.Facts
		for _, b := range f.exits(l) {
			c, ok := own.test(b)
			if !l.Loop.Contains(b.Succs[0]) {
				c = c.Not()
			}
			if ok && c.E.Rank() == l.Counter.Rank() && (c.Rel != cr.NonNegative || !slices.ContainsFunc(a.Facts.Conds(), c.Equal)) {
				stays = stays.And(c)
			}
			if ok {
				facts = facts.And(firstLap(c.E, l.Counter)...)
			}
		}
		in := func(iteration cr.Expr) func(cr.Expr) cr.Expr {
			return func(x cr.Expr) cr.Expr { return x.Subst(l.Counter, iteration) }
		}
		k := l.Counter.Expr()
		facts = facts.Fork(cr.GE(k, cr.Int(1)), throughout(stays, in(zero), in(k.Plus(-1))), nil)
	}
	return facts
}

// throughout returns that f holds in a first and a last iteration, and has not
// stepped over an excluded value between the two.
func throughout(f *cr.Facts, first, last func(cr.Expr) cr.Expr) *cr.Facts {
	all := f.Map(first).Concat(f.Map(last))
	for _, c := range f.Conds() {
		if a, b := first(c.E), last(c.E); c.Rel == cr.NonZero && !a.Equal(b) {
			all = all.Fork(cr.GE(a, zero), given(cr.GE(b, zero)), given(cr.LE(b, zero)))
		}
	}
	return all
}

// firstLap returns that nothing in x has wrapped since the counter k was 0. A test
// that holds again after a wrap has ended the loop before it.
func firstLap(x cr.Expr, k *cr.Sym) []cr.Cond {
	var conds []cr.Cond
	x.Find(func(s *cr.Sym) bool {
		if s.Kind() == cr.KindFloor && isTypeSize(s.Arg(1)) && s.Arg(0).Mentions(k) {
			conds = append(conds, cr.EQ(s.Expr(), s.Expr().Subst(k, zero)))
		}
		return false
	})
	return conds
}
