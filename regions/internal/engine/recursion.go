package engine

import (
	"slices"

	"dspcheck/cr"
	"dspcheck/internal/ir"
	"dspcheck/regions/internal/budget"
	"dspcheck/regions/internal/memo"
)

// Recursive returns an evaluation of a function in which its calls of itself are
// accounted for, or nil. First is the evaluation that took them as unknown.
//
// As with a loop, it guesses and verifies. The guess is that the function needs
// what it does without those calls, and for some pointers a region between two of
// its parameters. If a function that is given this summary needs no more, the
// summary holds at any depth.
func Recursive(prog *Program, first *Result) *Result {
	self := first.Func.Object.Linked()
	if first.Steps > budget.RecursionSteps || !slices.ContainsFunc(first.Calls, func(c *Call) bool { return c.Callee == self }) {
		return nil
	}
	if len(first.Summary.Requires) > 0 {
		first = Analyze(prog, first.Func, Options{Exact: true})
	}
	t, w := prog.begin("recursion", first.Func)
	memo.Cite(t, first)
	return seal(t, memo.Do(t, func() (*Result, bool) { return guessSummary(w, first), true }))
}

func guessSummary(w *world, first *Result) *Result {
	base := new(*first.Summary)
	base.Needs = nil
	for _, n := range first.Summary.Needs {
		// A guard must be provable, so it keeps its plain conditions only.
		plain := *n
		plain.Guard = (*cr.Facts)(nil).And(n.Guard.Conds()...)
		base.Needs = append(base.Needs, &plain)
	}
	var aliasing Summary
	aliasing.absorb(base)
	tried := map[*Root]int{} // for each root of a need, how many regions have been guessed
	steps := 0
	for range budget.RecursionGuesses {
		guess := &Summary{
			vars: base.vars, Inputs: base.Inputs, Needs: slices.Clone(base.Needs), Returns: true, Vague: true, lengths: base.lengths,
			writes: append(slices.Clone(aliasing.writes), &write{all: true, callee: first.Func.Object.Linked().Func, cause: "memory after a recursive call"}),
			relied: aliasing.relied,
		}
		for _, n := range base.Needs {
			if i := tried[base.rootOf(n)]; i > 0 {
				guess.Needs = append(guess.Needs, base.spans(n)[i-1])
			}
		}
		r := analyze(w, first.Func, Options{Exact: true, self: guess})
		uncovered, comparable := guess.lacks(r.Summary)
		if steps += r.Steps; !comparable {
			return nil
		}
		if grew := aliasing.absorb(r.Summary); len(uncovered) == 0 && !grew {
			// Callers must meet the guess, which is what the inner calls were given.
			r.Summary.Needs = guess.Needs
			return r
		}
		if steps > functionSteps(first.Func, Options{}) {
			return nil
		}
		for _, n := range uncovered {
			if tried[base.rootOf(n)]++; tried[base.rootOf(n)] > len(base.spans(n)) {
				return nil
			}
		}
	}
	return nil
}

// absorb makes s rely on all that got does, against all that it writes, so that
// the inner calls are checked for aliases too. Offsets may change with the depth,
// and are left out. It reports whether anything was new.
func (s *Summary) absorb(got *Summary) bool {
	had := len(s.relied) + len(s.writes)
	for _, r := range got.relied {
		if r.offset, r.anywhere = 0, true; !slices.ContainsFunc(s.relied, r.same) {
			s.relied = append(s.relied, r)
		}
	}
	for _, w := range got.writes {
		known := func(v *write) bool { return v.root.Same(w.root) && v.field == w.field }
		if len(s.relied) > 0 && !w.all && w.root.Kind != Unknown && !slices.ContainsFunc(s.writes, known) {
			s.writes = append(s.writes, &write{remote: true, root: w.root, typ: w.typ, field: w.field, samples: w.samples})
		}
	}
	return len(s.relied)+len(s.writes) > had
}

// rootOf returns the first root among the needs of s that is the same as that of n.
func (s *Summary) rootOf(n *Need) *Root {
	return s.Needs[slices.IndexFunc(s.Needs, func(m *Need) bool { return m.Root.Same(n.Root) })].Root
}

// spans returns the regions that are worth guessing for the root of n, the smallest first.
func (s *Summary) spans(n *Need) []*Need {
	size := int64(1)
	for t := n.Root.Type; t != nil; t = t.Elem {
		if size = max(t.Size, 1); t.Kind != ir.Array {
			break
		}
	}
	var counts []cr.Expr
	for _, in := range s.Inputs {
		switch {
		case in.Base != nil:
		case in.Val.Root == nil:
			counts = append(counts, in.Val.E.Times(size))
		case n.Root.Kind == Given && in != n.Root.Input && stride(in.Type) == size:
			counts = append(counts, in.Val.Root.addr.Sub(n.Root.addr))
		}
	}
	var list []*Need
	add := func(lo, hi cr.Expr) {
		for _, end := range []cr.Expr{hi, hi.Plus(size)} {
			list = append(list, &Need{Root: n.Root, Lo: lo, Hi: end, Guard: (*cr.Facts)(nil).And(cr.LT(lo, end)), Write: n.Write, Origins: n.Origins})
		}
	}
	for i, lo := range counts {
		if i+1 < len(counts) && slices.ContainsFunc(s.Needs, func(m *Need) bool { return m.Root.Same(n.Root) && !m.Lo.IsConst() }) {
			add(lo, counts[i+1])
		}
	}
	for _, hi := range counts {
		add(zero, hi)
	}
	return list
}

// lacks returns needs of s whose roots have, in got, a need that s does not cover.
// The two can be compared only if they number their inputs alike.
func (s *Summary) lacks(got *Summary) (uncovered []*Need, comparable bool) {
	if len(got.Inputs) < len(s.Inputs) || !slices.EqualFunc(s.Inputs, got.Inputs[:len(s.Inputs)], (*Input).samePlace) {
		return nil, false
	}
	var p cr.Prover
	for _, n := range got.Needs {
		same := func(m *Need) bool { return m.Root.Same(n.Root) }
		covers := func(m *Need) bool {
			f := n.Guard.And(cr.LT(n.Lo, n.Hi))
			if n.Root.Kind != Given {
				f = n.Guard
			}
			return same(m) && (m.Write || !n.Write) &&
				!slices.ContainsFunc(append(m.Guard.Conds(), cr.GE(n.Lo, m.Lo), cr.LE(n.Hi, m.Hi)), func(c cr.Cond) bool { return !p.Prove(f, c) })
		}
		i := slices.IndexFunc(s.Needs, same)
		switch {
		case i < 0:
			return nil, false
		case !slices.ContainsFunc(s.Needs, covers) && !slices.Contains(uncovered, s.Needs[i]):
			uncovered = append(uncovered, s.Needs[i])
		}
	}
	return uncovered, true
}
