package solve

import (
	"slices"

	"dspcheck/cr"
	"dspcheck/internal/ir"
)

// separateInlined moves to the inner facts the tests of callees that were inlined
// and given the object.
func (at *site) separateInlined() {
	a := at.holder.access
	if a.Value.Via == nil || a.Operand < 0 || a.Operand >= len(a.Value.Args) || madeInline(a.Value.Args[a.Operand], 0) {
		return
	}
	var tests []cr.Cond
	for _, b := range at.holder.Func.Blocks[:a.Value.Block.Index] {
		if c, ok := at.holder.test(b); ok && outermost(b.Control.Via) == outermost(a.Value.Via) {
			tests = append(tests, c, c.Not())
		}
	}
	tests = append(tests, at.inner.Conds()...)
	inlined := func(c cr.Cond) bool {
		// Of an unsigned x, the facts say x != 0 as x >= 1.
		return slices.ContainsFunc(tests, c.Equal) || c.Rel == cr.NonNegative && slices.ContainsFunc(tests, cr.NE(c.E.Plus(1), zero).Equal)
	}
	at.inner = at.inner.And(slices.DeleteFunc(at.outer.Conds(), func(c cr.Cond) bool { return !inlined(c) })...)
	at.outer = withConds(at.outer, slices.DeleteFunc(at.outer.Conds(), inlined))
}

// withConds returns the forks of f together with other conditions.
func withConds(f *cr.Facts, conds []cr.Cond) *cr.Facts {
	var g *cr.Facts
	g = g.And(conds...)
	for c, arms := range f.Forks() {
		g = g.Fork(c, arms[0], arms[1])
	}
	return g
}

func outermost(s *ir.Site) ir.Pos {
	var pos ir.Pos
	for ; s != nil; s = s.Outer {
		pos = s.Pos
	}
	return pos
}

// madeInline reports whether it is an inlined callee that names what p points into.
func madeInline(p *ir.Value, depth int) bool {
	const maxSteps = 8
	if from := p.DerivedFrom(); p.Op != ir.Member && len(from) > 0 && depth < maxSteps {
		return madeInline(from[0], depth+1)
	}
	return p.Via != nil && (p.Op == ir.Member || p.Op == ir.Addr || p.Op == ir.Alloc)
}
