package solve

import (
	"slices"

	"dspcheck/cr"
	"dspcheck/internal/ir"
	"dspcheck/regions/internal/budget"
	"dspcheck/regions/internal/engine"
)

// decide makes the choices that the way to the access has made. A helper that tests an
// index and returns a status leaves both of its outcomes in the facts, and the
// caller's test of that status says which one it was.
func (s *site) decide() {
	conds := s.outer.Conds()
	stated := make(map[uint64]bool, len(conds))
	for _, c := range conds {
		stated[c.E.Hash()+uint64(c.Rel)] = true
	}
	for on, arms := range s.outer.Forks() {
		for i, c := range []cr.Cond{on, on.Not()} {
			if stated[c.E.Hash()+uint64(c.Rel)] {
				s.outer = s.outer.And(arms[i].Conds()...)
			}
		}
	}
	for _, c := range conds {
		if c.E.Rank() > engine.InputRank {
			s.lo, s.hi = s.lo.Given(c), s.hi.Given(c)
		}
	}
}

// branches returns the tests that stand before the access, in the function that has
// the limit or above it, and in the helpers that these have given x to.
func (q *question) branches(x *cr.Sym) []test {
	var list []test
	var gather func(f *frame, before, depth int)
	gather = func(f *frame, before, depth int) {
		for _, b := range f.Func.Blocks[:before] {
			if c, ok := f.test(b); ok {
				if c = c.Map(q.settle); c.E.Mentions(x) {
					list = append(list, test{c, b.Control.Pos})
				}
			}
		}
		for _, c := range f.Calls {
			given := func(arg engine.Val) bool { return arg.Root == nil && f.expr(arg.E).Mentions(x) }
			if depth == budget.SolveHelpers || c.Value.Block.Index >= before || c.Summary == nil || c.Summary.Post == nil || !slices.ContainsFunc(c.Args, given) {
				continue
			}
			if helper := q.Callee(c); helper != nil {
				gather(&frame{Result: helper, caller: f, call: c, depth: f.depth + 1}, len(helper.Func.Blocks), depth+1)
			}
		}
	}
	for _, f := range q.holder.chain() {
		gather(f, f.access.Value.Block.Index, 0)
	}
	return list
}

// delegates returns the calls that may test the length of p on behalf of r, and whose
// summaries may not tell all that they have tested.
func (p pair) delegates(r *engine.Result) []*ir.Value {
	var calls []*ir.Value
	for _, c := range r.Calls {
		if c.Summary != nil && c.Summary.Vague && slices.ContainsFunc(c.Args, p.measuredBy) && (&frame{Result: r}).testsOutcome(c) {
			calls = append(calls, c.Value)
		}
	}
	return calls
}

// measuredBy reports whether v is the length of the pair or its end, or is computed from it.
func (p pair) measuredBy(v engine.Val) bool {
	if end := p.length.Val.Root; end != nil {
		return v.Root == end || slices.ContainsFunc(end.Address().Vars(), v.E.Mentions)
	}
	return slices.ContainsFunc(p.length.Val.E.Vars(), v.E.Mentions)
}

// testsOutcome reports whether some branch turns on a part of the result of c that is not in terms of the inputs.
func (f *frame) testsOutcome(c *engine.Call) bool {
	result, _ := f.Value(c.Value)
	return slices.ContainsFunc(f.Func.Blocks[c.Value.Block.Index:], func(b *ir.Block) bool {
		t, ok := f.test(b)
		return ok && slices.ContainsFunc(t.E.Vars(), func(x *cr.Sym) bool { return x.Rank() > engine.InputRank && result.E.Mentions(x) })
	})
}
