package recover

import (
	"slices"

	"dspcheck/cr"
	"dspcheck/internal/frontend/syntax"
)

// A site is a pointer, with what is known where it is worked out.
type site struct {
	value
	*state
}

// An evaluator follows one function. A node in a loop is evaluated several
// times, and the records keep the last, which is the one that was proved.
type evaluator struct {
	fn      *syntax.Func
	text    *text
	walkers []*syntax.Var
	prover  cr.Prover

	atoms  []*atom // by rank, from 1
	keyed  map[string]cr.Expr
	arrays map[*syntax.Var]*base

	cur *state
	// guessing is not zero in the first pass over a loop. Values that depend on
	// this rank or a later one are then taken not to wrap.
	guessing int64
	passes   int
	breaks   **state // the joins of the jumps so far
	resumes  **state
	cases    *state // at the innermost switch

	values  map[*syntax.Node]site // of pointer expressions
	places  map[*syntax.Node]site // the addresses of *p and p[i]
	anchors map[*syntax.Node]bool // the assignments that start a new base, and must stay
	initial map[*syntax.Var]value // of each integer, as declared
	loops   map[*syntax.Node]*loop
}

func evaluate(fn *syntax.Func, t *text, walkers []*syntax.Var) *evaluator {
	e := &evaluator{
		fn: fn, text: t, walkers: walkers,
		keyed: map[string]cr.Expr{}, arrays: map[*syntax.Var]*base{},
		values: map[*syntax.Node]site{}, places: map[*syntax.Node]site{}, anchors: map[*syntax.Node]bool{},
		initial: map[*syntax.Var]value{}, loops: map[*syntax.Node]*loop{},
		breaks: new(*state), resumes: new(*state),
	}
	e.forget(fn.Params, "")
	for _, v := range fn.Params {
		e.initial[v] = e.cur.vals[v]
	}
	e.statement(fn.Body, fn.Params)
	return e
}

// The causes for which everything is forgotten.
const (
	atDirective = "a preprocessor directive interrupts its walk"
	atLabel     = "a jump may lead into its walk"
)

// statement evaluates n. The scope is passed along, since a statement that
// cannot be reached still declares its names. It returns the scope after n.
func (e *evaluator) statement(n *syntax.Node, scope []*syntax.Var) []*syntax.Var {
	// Another configuration may have other code where a directive stands.
	if e.cur == nil && n.Kind != syntax.Case || anyIn(e.text.directives, previousEnd(n), n.Start) {
		e.forget(scope, atDirective)
	}
	switch n.Kind {
	case syntax.Declaration:
		scope = e.declare(n, scope)
	case syntax.Loop:
		scope = e.loop(n, scope)
	case syntax.If:
		e.ifStatement(n, scope)
	case syntax.Switch:
		e.switchStatement(n, scope)
	case syntax.Jump:
		e.jump(n)
	case syntax.Expression:
		for _, kid := range n.Kids {
			e.expr(kid)
		}
	default:
		e.enter(n, scope)
		inner := scope
		for _, kid := range n.Kids {
			inner = e.statement(kid, inner)
		}
	}
	if e.cur != nil && anyIn(e.text.directives, n.Start, n.End) {
		e.forget(scope, atDirective)
	}
	if e.cur != nil {
		e.cur.scope = slices.Clip(scope)
	}
	return scope
}

// previousEnd returns where the text before n ends that has been evaluated.
func previousEnd(n *syntax.Node) int {
	if n.Parent == nil {
		return n.Start
	}
	if i := slices.Index(n.Parent.Kids, n); i > 0 && n.Parent.Kind == syntax.Block {
		return n.Parent.Kids[i-1].End
	}
	return n.Parent.Start
}

// enter takes in the jumps to a label or a case.
func (e *evaluator) enter(n *syntax.Node, scope []*syntax.Var) {
	switch {
	case isEntry(n, n.Parent):
		e.forget(scope, atLabel)
	case n.Kind == syntax.Case:
		e.cur = e.join(e.cur, e.cases.clone())
		e.cur.scope = slices.Clip(scope)
	}
}

// isEntry reports whether n is a label, or a case that leads into a loop from outside.
func isEntry(n, parent *syntax.Node) bool {
	for ; n.Kind == syntax.Case && parent != nil && parent.Kind != syntax.Switch; parent = parent.Parent {
		if parent.Kind == syntax.Loop {
			return true
		}
	}
	return n.Kind == syntax.Label
}

func (e *evaluator) declare(n *syntax.Node, scope []*syntax.Var) []*syntax.Var {
	for _, d := range n.Kids {
		scope = append(slices.Clip(scope), d.Var)
		e.cur.scope = scope
		delete(e.cur.vals, d.Var)
		for _, init := range d.Kids {
			if x := e.expr(init); tracked(d.Var) {
				e.initial[d.Var] = e.assign(d, d.Var, e.convert(x, init.Type, d.Var.Type))
			}
		}
	}
	return scope
}

func (e *evaluator) ifStatement(n *syntax.Node, scope []*syntax.Var) {
	yes, no := e.branch(n.Kids[0])
	e.cur = yes
	e.statement(n.Kids[1], scope)
	if yes, e.cur = e.cur, no; len(n.Kids) > 2 {
		e.statement(n.Kids[2], scope)
	}
	e.cur = e.join(yes, e.cur)
}

func (e *evaluator) switchStatement(n *syntax.Node, scope []*syntax.Var) {
	e.expr(n.Kids[0])
	defer func(breaks **state, cases *state) { e.breaks, e.cases = breaks, cases }(e.breaks, e.cases)
	e.breaks, e.cases = new(*state), e.cur.clone()
	e.statement(n.Kids[1], scope)
	e.cur = e.join(e.cur, *e.breaks)
	if !slices.ContainsFunc(n.Kids[1].Kids, func(m *syntax.Node) bool { return m != nil && m.Kind == syntax.Case && m.Op == "default" }) {
		e.cur = e.join(e.cur, e.cases)
	}
}

func (e *evaluator) jump(n *syntax.Node) {
	for _, kid := range n.Kids {
		e.expr(kid)
	}
	switch n.Op {
	case "break":
		*e.breaks = e.join(*e.breaks, e.cur)
	case "continue":
		*e.resumes = e.join(*e.resumes, e.cur)
	}
	e.cur = nil
}
