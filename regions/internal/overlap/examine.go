package overlap

import (
	"slices"

	"dspcheck/cr"
	"dspcheck/internal/ir"
	"dspcheck/regions/internal/budget"
	"dspcheck/regions/internal/engine"
	"dspcheck/regions/internal/entry"
	"dspcheck/regions/internal/witness"
)

// A suspect is a pair that was not proved apart.
type suspect struct {
	*pair
	result   *engine.Result // of the function, with the calls down to the pair inlined
	clashes  []clash
	cause    string
	onInputs bool // the function's inputs have a say
	fault    *witness.Fault
}

// inputs returns those that the ends of the clashing pieces depend on.
func (s *suspect) inputs() []*engine.Input {
	var list []*engine.Input
	for _, c := range s.clashes {
		list = addInputs(list, s.result, c.a.Lo, c.a.Hi, c.b.Lo, c.b.Hi)
		for _, l := range []*engine.Loop{c.a.Access.Loop, c.b.Access.Loop} {
			if l != nil && l.Finite {
				list = addInputs(list, s.result, l.Last)
			}
		}
	}
	return list
}

// A clash is two pieces of one object that may share a byte.
type clash struct {
	a, b engine.Piece
	// Loop is the outermost in which b may be in another iteration than a, or nil.
	loop *engine.Loop
	sure bool // both are touched just as they say
}

// examine returns the pairs of a batch that it cannot prove apart.
func (c *checker) examine(batch []*pair) []*suspect {
	r := c.inlined(batch)
	byValue := map[*ir.Value][]*engine.Access{}
	for _, a := range r.Accesses {
		byValue[a.Value.Source()] = append(byValue[a.Value.Source()], a)
	}
	var list []*suspect
	for _, p := range batch {
		e := examiner{checker: c, suspect: &suspect{pair: p, result: r}, byValue: byValue}
		if e.compare(); e.cause != "" {
			list = append(list, e.suspect)
		}
	}
	return list
}

// wholePath returns the calls that lead to a value of an inlined copy, and the value itself.
func wholePath(v *ir.Value) []*ir.Value { return append(engine.Path(v), v.Source()) }

// leadsInto reports whether a call, given by its path, must be inlined to see an access of p.
func (p *pair) leadsInto(call []*ir.Value) bool {
	n := min(len(call), len(p.calls))
	if !slices.Equal(call[:n], p.calls[:n]) {
		return false
	}
	rest := call[n:]
	below := func(t touch) bool { return len(rest) < len(t.path) && slices.Equal(rest, t.path[:len(rest)]) }
	return len(rest) == 0 || slices.ContainsFunc(p.sides[0], below) || slices.ContainsFunc(p.sides[1], below)
}

func (c *checker) inlined(batch []*pair) *engine.Result {
	if !slices.ContainsFunc(batch, func(p *pair) bool { return len(p.calls) > 0 }) {
		return c.fn.Own
	}
	room := budget.InlineValues
	if !entry.IsMain(c.fn.Func) {
		room -= c.fn.NumValues
	}
	if c.fn.Own.Spent || c.analysed > budget.OverlapValues || c.steps+c.fn.Own.Steps > c.allowance() || !slices.ContainsFunc(batch, func(p *pair) bool { return p.weight <= room }) {
		return c.fn.Own
	}
	fits := room
	room *= 2 // several pairs share the copy
	g := c.info.Program.Inline(c.fn.Func, room, func(in engine.Inlining) bool {
		path := wholePath(in.Call)
		return slices.ContainsFunc(batch, func(p *pair) bool { return p.weight <= fits && p.leadsInto(path) })
	})
	c.analysed += g.NumValues
	r := engine.Analyze(c.info.Program, g, engine.Options{})
	c.steps += r.Steps
	return r
}

// allowance returns the steps after which no more copies of the function are evaluated.
func (c *checker) allowance() int {
	if c.pass.Strict {
		return budget.OverlapProof
	}
	return 5 * budget.OverlapHasty
}

// An examiner compares the two sides of one pair.
type examiner struct {
	*checker
	*suspect
	byValue map[*ir.Value][]*engine.Access
	prover  cr.Prover
}

// A found piece is one that a touch has become.
type found struct {
	engine.Piece
	touch
}

func (e *examiner) compare() {
	switch {
	case slices.ContainsFunc(e.result.Calls, func(c *engine.Call) bool { return e.leadsInto(wholePath(c.Value)) }):
		e.cause = "the calls that lead there could not be followed"
		return
	case e.promoted():
		e.cause = "both point to one variable"
	case e.partial:
		e.cause = "not all that " + e.callee.Name + " touches is known"
	}
	first, second := e.find(e.sides[0]), e.find(e.sides[1])
	for _, b := range second {
		loop := e.innerLoop(b.Access)
		moved := elsewhen(b.Piece, loop)
		for _, a := range first {
			if len(e.clashes) == budget.OverlapClashes {
				return
			}
			if a.write || b.write || e.clause != nil {
				e.compareTwo(clash{a.Piece, b.Piece, loop, !a.unsure && !b.unsure}, moved)
			}
		}
	}
}

func (e *examiner) compareTwo(c clash, moved engine.Piece) {
	relation := e.relate(c.a.Root, c.b.Root)
	if relation == oneObject && c.loop != nil && c.b.Root.Kind == engine.Unknown {
		relation = perhapsOne // it may stand for another pointer in each iteration
	}
	switch {
	case relation < perhapsOne:
	case e.prover.Steps() > budget.OverlapProof || e.prover.Steps() > budget.OverlapHasty && !e.pass.Strict && !entry.IsMain(e.fn.Func):
		e.cause = "the budget was spent"
	case relation == perhapsOne:
		if !impossible(&e.prover, together(c.a, moved)) {
			e.cause = "both may point into one object, and it is not known where"
		}
	case !apart(&e.prover, c.a, moved):
		e.cause, e.clashes = "both lie in one object", append(e.clashes, c)
		e.onInputs = e.onInputs || slices.ContainsFunc(collision(c.a, moved).Vars(), func(x *cr.Sym) bool { return x.Rank() <= engine.InputRank })
	}
}

// promoted reports whether inlining has taken the pair's object out of memory, and its accesses with it.
func (e *examiner) promoted() bool {
	r := whole(e.roots[0])
	if r.Kind != engine.Object || r.Object.Storage != ir.Local || len(e.calls) == 0 {
		return false
	}
	return !slices.ContainsFunc(e.result.Func.Blocks, func(b *ir.Block) bool {
		return slices.ContainsFunc(b.Values, func(v *ir.Value) bool { return v.Op == ir.Alloc && v.Object == r.Object })
	})
}

func (e *examiner) find(side []touch) []found {
	var list []found
	for _, t := range side {
		for _, a := range e.accessesOf(t) {
			if a.Operand != t.operand || a.Region != t.region || a.Need != nil || !slices.Equal(wholePath(a.Value), slices.Concat(e.calls, t.path)) {
				continue
			}
			for _, p := range a.Pieces() {
				list = append(list, found{p, t})
			}
		}
	}
	return list
}

func (e *examiner) accessesOf(t touch) []*engine.Access {
	v := t.path[len(t.path)-1]
	if !t.bare {
		return e.byValue[v]
	}
	var list []*engine.Access
	for _, c := range e.result.Calls {
		if p := c.Args; c.Value.Source() == v && p[t.operand-1].Root != nil {
			p := p[t.operand-1]
			list = append(list, &engine.Access{Value: c.Value, Operand: t.operand, Root: p.Root, Lo: p.E, Hi: p.E.Plus(1), Facts: c.Facts, Loop: c.Loop})
		}
	}
	return list
}

// innerLoop returns the outermost loop around a that runs within one instance of the demand.
func (e *examiner) innerLoop(a *engine.Access) *engine.Loop {
	var inner *engine.Loop
	for l := a.Loop; l != nil && e.at == nil; l = l.Parent {
		if len(engine.Path(&ir.Value{Via: l.Loop.Via})) >= len(e.calls) {
			inner = l
		}
	}
	return inner
}
