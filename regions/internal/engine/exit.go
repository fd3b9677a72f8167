package engine

import (
	"dspcheck/cr"
	"dspcheck/internal/ir"
	"dspcheck/regions/internal/formula"
	"dspcheck/regions/internal/role"
)

// An exitEdge leaves a loop.
type exitEdge struct {
	*state
	from *ir.Block
}

func (e *evaluator) exits(l *ir.Loop) []exitEdge {
	var edges []exitEdge
	for _, b := range e.fn.Blocks[l.Header.Index:l.End] {
		for i, to := range b.Succs {
			if s := &e.out[b.Index][i]; s.mem != nil && !l.Contains(to) {
				edges = append(edges, exitEdge{s, b})
			}
		}
	}
	return edges
}

// adoptGuesses makes the exits of a first pass look like those of a second.
func (e *evaluator) adoptGuesses(s *solver) {
	e.rewriteExits(s, s.Forms(), s.Assumed(), nil)
}

// rewriteExits applies f to all that outlives the loop. The facts on each edge
// are put on base, less those that drop selects.
func (e *evaluator) rewriteExits(s *solver, f func(cr.Expr) cr.Expr, base *cr.Facts, drop func(cr.Cond) bool) {
	for _, edge := range e.exits(s.loop) {
		inside := edge.facts.Since(s.base)
		if drop != nil {
			inside = inside.Filter(func(c cr.Cond) bool { return !drop(c) })
		}
		edge.facts = base.Concat(inside.Map(f))
		edge.mem = e.newMemory(memory{kind: atExit, prev: edge.mem, exit: f})
	}
	for _, b := range e.fn.Blocks[s.loop.Header.Index:s.loop.End] {
		for _, v := range b.Values {
			if e.roles.Outlives(v, s.loop) && e.vals[v.ID].valid {
				e.vals[v.ID] = e.vals[v.ID].rewrite(f)
			}
		}
	}
}

// exit works out where the counter stands when the loop is left. If that is the
// same on every edge it takes the counter's place, and gives the exit values.
func (e *evaluator) exit(s *solver) {
	info, edges := s.info, e.exits(s.loop)
	for _, c := range s.Claims {
		switch {
		case !c.Trip:
			info.Invariants = append(info.Invariants, c.Cond)
		case info.Finite:
			info.Last = cr.Min(info.Last, c.Last)
		default:
			info.Last, info.Finite = c.Last, true
		}
	}
	if s.latch.mem == nil {
		info.Last, info.Finite = zero, true
	}
	info.Exact = info.Finite && len(edges) > 0
	for _, edge := range edges {
		ended := cr.GE(s.Counter, info.Last)
		if info.Finite && (s.latch.mem == nil || e.prover.Holds(edge.facts, ended)) {
			edge.facts = edge.facts.And(ended)
		} else {
			info.Exact = false
		}
	}
	if e.guessing == 0 {
		e.describe(s, edges)
	}
	if info.Exact {
		k := s.Counter.Rank()
		// A lone exit's own condition says no more than the trip count does.
		spent := func(c cr.Cond) bool { return len(edges) == 1 && c.E.Rank() == k }
		e.rewriteExits(s, formula.Substitution(map[int64]cr.Expr{k: info.Last}), s.Entry, spent)
	}
}

func (e *evaluator) describe(s *solver, edges []exitEdge) {
	for _, edge := range edges {
		if edge.from == s.loop.Header && s.loop.End > s.loop.Header.Index+1 && !goesBack(edge.from, s.loop) {
			s.info.TestsFirst = true
		}
	}
	for _, v := range s.vars {
		s.info.Variables = append(s.info.Variables, &Variable{
			Phi: v.phi, Name: v.name, Type: v.Type, Init: v.init, Value: v.value, Next: v.next,
			Length: v.role == role.Length, Closed: v.Solved, Wraps: v.Solved && v.Wraps, Lost: v.Lost || v.grown > 0,
		})
	}
	if s.latch.mem != nil {
		s.info.Latch = s.latch.facts.Since(s.base)
	}
	e.found.Loops = append(e.found.Loops, s.info)
}

func goesBack(b *ir.Block, l *ir.Loop) bool {
	return b.Succs[0] == l.Header || b.Succs[len(b.Succs)-1] == l.Header
}

// Counters returns the counters of l and of the loops around it, outermost first.
// The nil Loop has none.
func (l *Loop) Counters() []*cr.Sym {
	if l == nil {
		return nil
	}
	return append(l.Parent.Counters(), l.Counter)
}
