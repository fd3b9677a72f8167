package engine

import (
	"slices"

	"dspcheck/cr"
	"dspcheck/internal/ir"
	"dspcheck/regions/internal/role"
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
		if !w.live[b.Index][i] || b.Kind == ir.If && w.decides(w.conds[b.Index], i == 1) {
			continue
		}
		moved = true
		if next.Index <= b.Index && next.Loop.Contains(w.goal) || !w.arrives(next) {
			return false
		}
	}
	return moved
}

// Steering returns the volatile loads that do nothing but steer branches, each
// with values that take those branches both ways.
func (r *Result) Steering() (loads []*ir.Value, values [][]int64) {
	var p cr.Prover
	for _, c := range r.conds {
		for _, x := range c.E.Vars() {
			from := r.Var(x).From
			if r.Var(x).Kind != Datum || from == nil || !from.Volatile || from.Op != ir.Load || from.Type.Kind != ir.Int {
				continue
			}
			// A summary may hand on a load of a callee, whose role is not known here.
			if !slices.Contains(r.Func.Blocks, from.Block) || r.roles.Of(from) != role.Followed {
				continue
			}
			i := slices.Index(loads, from.Source())
			if i < 0 {
				i, loads, values = len(loads), append(loads, from.Source()), append(values, nil)
			}
			for _, side := range []cr.Cond{c, c.Not()} {
				if m, ok := p.Solve((*cr.Facts)(nil).And(side)); ok && !slices.Contains(values[i], m[x.Rank()]) {
					values[i] = append(values[i], m[x.Rank()])
				}
			}
		}
	}
	return loads, values
}
