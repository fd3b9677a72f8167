package engine

import (
	"slices"

	"dspcheck/cr"
	"dspcheck/internal/ir"
)

// Reaches reports whether a run with the model's inputs certainly makes the
// access a in the iterations that the model gives, whatever the data is. The
// model must give no values but those, and satisfy the access's facts.
//
// It follows the branches once. A loop around the access is entered at the
// model's iteration, which needs an exact trip count; any other must only end.
func (r *Result) Reaches(a *Access, m cr.Model) bool {
	w := walker{Result: r, model: m, goal: a.Value.Block, seen: map[*ir.Block]bool{}}
	for l := a.Loop; l != nil; l = l.Parent {
		if !l.Exact || !w.decides(cr.LE(l.Counter.Expr(), l.Last), true) {
			return false
		}
	}
	for _, l := range r.Loops {
		before := l.Loop.Header.Index <= w.goal.Index || slices.ContainsFunc(r.Loops, func(o *Loop) bool {
			return o.Loop.Contains(w.goal) && o.Loop.Contains(l.Loop.Header)
		})
		if before && !l.Finite {
			return false
		}
	}
	return w.arrives(r.Func.Blocks[0])
}

type walker struct {
	*Result
	model cr.Model
	goal  *ir.Block
	seen  map[*ir.Block]bool
}

func (w walker) decides(c cr.Cond, want bool) bool {
	holds, known := c.Map(w.model.Eval).Decided()
	return known && holds == want
}

// arrives reports whether every way on from b leads to the goal.
func (w walker) arrives(b *ir.Block) bool {
	if b == w.goal || w.seen[b] {
		return true
	}
	w.seen[b] = true
	moved := false
	for i, next := range b.Succs {
		if !w.live[b.Index][i] || b.Kind == ir.If && w.decides(*w.conds[b.Index], i == 1) {
			continue
		}
		moved = true
		if next.Index <= b.Index && next.Loop.Contains(w.goal) || !w.arrives(next) {
			return false
		}
	}
	return moved
}
