// Package recover rewrites walking pointers as array accesses.
//
// A rewrite must speak in the user's variables and macros, which the IR has
// folded away, so this package works on the syntax tree. It has three steps.
//
// First the function is evaluated over polynomials. A pointer is a base and an
// offset. A loop is solved as the engine solves it: one pass gives recurrences,
// and another must prove their closed forms again for the next iteration, with
// every unsigned or narrow result shown not to wrap. What is not understood
// becomes a new unknown, so the evaluation never fails; it only learns less.
//
// Then each pointer gets a plan. All its updates in a region are deleted, and each
// use is spelled from the variables that are in scope there. The region is the
// whole function if that works, and else a loop, after which the pointer is given
// its exit value. Every step of a new index is proved to fit its C type, and is
// widened where it may not.
//
// Last, the plans become edits that touch only the nodes they replace.
package recover

import (
	"slices"

	"dspcheck/internal/frontend/syntax"
	"dspcheck/internal/source"
)

// A rewrite is what becomes of one function.
type rewrite struct {
	name      string
	edits     []source.Edit
	recovered []string // the pointers of which at least one walk is gone
	refusals  []refusal
}

// A refusal says why a pointer is left to walk in a loop.
type refusal struct {
	offset          int // of the loop, in the file's text
	pointer, reason string
}

func rewriteFunc(fn *syntax.Func) *rewrite {
	out, walkers := &rewrite{name: fn.Name}, walkingPointers(fn)
	if len(walkers) == 0 {
		return out
	}
	p := &planner{evaluator: evaluate(fn, scan(fn), walkers), whole: map[*syntax.Var]bool{}}
	plans := p.planWhole(walkers)
	for _, v := range walkers {
		if !p.whole[v] {
			plans = append(plans, p.planLoops(v, fn.Body, out)...)
		}
	}
	for _, made := range plans {
		out.recovered = append(out.recovered, made.pointer.Name)
	}
	out.edits = p.edits(plans)
	return out
}

// walkingPointers returns the pointer variables that a loop moves, in the order of the text.
func walkingPointers(fn *syntax.Func) []*syntax.Var {
	var list []*syntax.Var
	for n := range fn.Body.All() {
		if v := n.Target(); v != nil && v.Type.Class == syntax.Pointer && moves(n) && repeated(n, nil) && !slices.Contains(list, v) {
			list = append(list, v)
		}
	}
	return list
}

// moves reports whether an update works the variable's new value out from its old one.
func moves(n *syntax.Node) bool {
	if n.Kind != syntax.Assign || n.Op != "=" {
		return n.Kind != syntax.Declarator
	}
	for x := n.Kids[1].Bare(); ; x = x.Kids[0].Bare() {
		if x.Kind != syntax.Binary && x.Kind != syntax.Index && x.Op != "&" || len(x.Kids) == 0 {
			return x.Var == n.Target()
		}
	}
}

// repeated reports whether a loop runs n again and again: the given one, or any if that is nil.
func repeated(n, loop *syntax.Node) bool {
	for ; n.Parent != nil; n = n.Parent {
		if p := n.Parent; p.Kind == syntax.Loop && n != p.Kids[0] && (loop == nil || p == loop) {
			return true
		}
	}
	return false
}

// planWhole plans for the pointers that can go from the whole function. One plan
// may lean on another, so all are assumed to work and those that fail drop out.
func (p *planner) planWhole(walkers []*syntax.Var) []*plan {
	for _, v := range walkers {
		p.whole[v] = true
	}
	for {
		p.freezeSteps()
		var plans []*plan
		for _, v := range walkers {
			if !p.whole[v] {
				continue
			}
			if made, err := p.plan(v, nil); err == nil {
				plans = append(plans, made)
			} else {
				delete(p.whole, v)
				plans = nil
				break
			}
		}
		if len(plans) == len(p.whole) {
			p.freezeSteps()
			return plans
		}
	}
}

// planLoops plans for the outermost loops below n in which v can stand still.
func (p *planner) planLoops(v *syntax.Var, n *syntax.Node, out *rewrite) []*plan {
	walks := func(m *syntax.Node) bool {
		return m.Target() == v && moves(m) && (n.Kind != syntax.Loop || repeated(m, n))
	}
	if !n.Has(walks) {
		return nil
	}
	var failure error
	if n.Kind == syntax.Loop {
		made, err := p.plan(v, n)
		if err == nil {
			return []*plan{made}
		}
		failure = err
	}
	var plans []*plan
	refused := len(out.refusals)
	for _, kid := range n.Kids {
		if kid != nil {
			plans = append(plans, p.planLoops(v, kid, out)...)
		}
	}
	// An outer loop is no news if an inner one is refused, or if it sets the pointer afresh.
	if failure != nil && len(out.refusals) == refused && n.Has(func(m *syntax.Node) bool {
		return walks(m) && !slices.ContainsFunc(plans, func(made *plan) bool { return made.exit == "" && m.Inside(made.loop) })
	}) {
		out.refusals = append(out.refusals, refusal{n.Start, v.Name, failure.Error()})
	}
	return plans
}
