package recover

import (
	"errors"
	"slices"

	"dspcheck/cr"
	"dspcheck/internal/frontend/syntax"
)

// A plan takes the updates of one pointer out of a region.
type plan struct {
	pointer *syntax.Var
	loop    *syntax.Node // the region, less its first clause; nil for the whole function
	changes []change
	deleted []*syntax.Node // updates and declarators whose value nothing uses
	holders []*syntax.Var  // the variables that its uses are written with
	exit    string         // the statement to follow the loop, if any
}

// A change replaces a span of text.
type change struct {
	syntax.Span
	text string
}

type planner struct {
	*evaluator
	whole  map[*syntax.Var]bool // the pointers that stand still in the whole function
	frozen map[*syntax.Var]bool // the integers whose updates go with theirs
}

var errMacro = errors.New("it is used inside a macro, or in code that is switched off")

// freezeSteps finds the integers that only serve to move pointers that go, as j
// does in p += j++. They keep their first value.
func (p *planner) freezeSteps() {
	p.frozen = map[*syntax.Var]bool{}
	serves := func(n *syntax.Node) bool {
		for ; n != nil; n = n.Parent {
			if p.whole[n.Target()] && !p.anchors[n] {
				return true
			}
		}
		return false
	}
	for n := range p.fn.Body.All() {
		v := n.Target()
		if _, set := p.initial[v]; set && tracked(v) && v.Type.Class == syntax.Integer && n.Kind != syntax.Declarator && serves(n) {
			p.frozen[v] = len(p.text.hidden[v.Name]) == 0 && !p.fn.Body.Has(func(m *syntax.Node) bool { return m.Kind == syntax.Name && m.Var == v && !serves(m) })
		}
	}
}

// plan tries to make v stand still in a loop, or in the whole function if that is nil.
func (p *planner) plan(v *syntax.Var, loop *syntax.Node) (*plan, error) {
	made, region := &plan{pointer: v, loop: loop}, p.fn.Body
	if loop != nil {
		region = loop
	}
	if err := p.admit(v, region); err != nil {
		return nil, err
	}
	for n := range region.All() {
		var err error
		switch {
		case n.Var != v || loop != nil && !repeated(n, loop):
		case n.Kind == syntax.Declarator:
			err = p.declarator(made, n)
		default:
			err = p.use(made, n)
		}
		if err != nil {
			return nil, err
		}
	}
	if loop != nil {
		return made, p.leaveLoop(made)
	}
	// An anchor stays, and would be left unused if no access went through the pointer.
	if anchors := p.anchorsOf(v); anchors > 1 || anchors == 1 && len(made.holders) > 0 && !slices.Contains(made.holders, v) {
		return nil, errors.New("it is set to several addresses")
	}
	return made, nil
}

func (p *planner) admit(v *syntax.Var, region *syntax.Node) error {
	switch {
	case !v.Local:
		return errors.New("it is a global variable")
	case !v.Plain:
		return errors.New("its address may be taken, or it is static or volatile")
	case p.text.threaded:
		return errors.New("the function has OpenMP pragmas")
	case region.Kind == syntax.Loop && p.obstacle(region) != "":
		return errors.New(p.obstacle(region))
	case anyIn(p.text.hidden[v.Name], region.Start, region.End):
		return errMacro
	case region.Has(func(n *syntax.Node) bool { return n.Kind == syntax.Sealed && n.Op == "goto" }):
		return errors.New("a statement expression jumps out of its walk")
	}
	return nil
}

// anchorsOf counts the definitions of v that stay.
func (p *planner) anchorsOf(v *syntax.Var) int {
	count := 0
	if slices.Contains(p.fn.Params, v) {
		count++
	}
	for n := range p.fn.Body.All() {
		if n.Target() == v && p.anchors[n] {
			count++
		}
	}
	return count
}

func (p *planner) declarator(made *plan, n *syntax.Node) error {
	switch {
	case made.loop != nil:
		return errors.New("it is declared in the loop, and set to what cannot be named")
	case p.anchors[n]:
		return nil
	case !n.Written || !n.Whole || !n.Parent.Whole:
		return errMacro
	case !p.pure(made, n) || p.anchorsOf(made.pointer) > 0 && len(n.Kids) > 0:
		return errors.New("its initialiser must stay")
	case p.anchorsOf(made.pointer) == 0:
		made.deleted = append(made.deleted, n)
	}
	return nil
}

// pure reports whether nothing is lost if n is not evaluated, given the updates that go anyway.
func (p *planner) pure(made *plan, n *syntax.Node) bool {
	return !n.Has(func(m *syntax.Node) bool {
		switch v := m.Target(); {
		case m.Kind == syntax.Declarator:
			return false
		case m.Kind == syntax.Assign || m.Kind == syntax.Prefix || m.Kind == syntax.Postfix:
			return p.anchors[m] || v != made.pointer && !p.whole[v] && !p.frozen[v]
		case m.Kind == syntax.Name:
			return m.Var.Volatile && !m.Var.Plain && m.Var.Type.Class != syntax.Array
		case m.Kind == syntax.Index || m.Kind == syntax.Unary && m.Op == "*":
			// The memory may be volatile, unless only its address is taken.
			return m.Type.Class != syntax.Array && (m.Parent.Kind != syntax.Unary || m.Parent.Op != "&")
		}
		return m.Kind == syntax.Operation || m.Kind == syntax.Member || m.Kind == syntax.Sealed
	})
}

// discarded reports whether nothing uses the value of n, so that it can be cut from its statement.
func discarded(n *syntax.Node) bool {
	switch parent := n.Parent; parent.Kind {
	case syntax.Expression:
		return parent.Written && parent.Whole && n.Whole
	case syntax.Loop:
		return n != parent.Kids[1] && parent.Written && n.Whole
	case syntax.Comma:
		return parent.Written && n.Whole && discarded(parent)
	default:
		return false
	}
}

// use plans for one mention of the pointer.
func (p *planner) use(made *plan, n *syntax.Node) error {
	if !n.Written {
		return errMacro
	}
	if n.Parent.Kind == syntax.Sealed {
		if made.loop == nil && p.anchorsOf(n.Var) == 0 {
			return errors.New("sizeof needs its declaration")
		}
		return nil
	}
	up := n
	for up.Parent.Kind == syntax.Paren {
		up = up.Parent
	}
	if update := up.Parent; update.Target() == n.Var && update.Kind != syntax.Declarator && update.Kids[0] == up {
		switch {
		case p.anchors[update] && made.loop == nil:
			return nil
		case p.anchors[update]:
			return errors.New("it is set anew in the loop")
		case !update.Written || !update.Whole:
			return errMacro
		case !p.pure(made, update):
			return p.impure(made, update)
		case discarded(update):
			made.deleted = append(made.deleted, update)
			return nil
		}
		n = update
	}
	for outer := n.Parent; outer != nil; outer = outer.Parent {
		if outer.Target() == made.pointer && !p.anchors[outer] && (made.loop == nil || outer.Inside(made.loop)) {
			return nil // it goes with that update
		}
	}
	return p.replace(made, n)
}

// impure says why an update cannot be deleted.
func (p *planner) impure(made *plan, update *syntax.Node) error {
	if s, ok := p.values[update]; ok && p.onData(s.e) && made.loop != nil {
		return errors.New("its step depends on data")
	}
	return errors.New("its update has side effects")
}

// replace rewrites as much around the pointer expression n as can be spelled.
func (p *planner) replace(made *plan, n *syntax.Node) error {
	if up := n.Parent; up.Written && up.Whole && p.pure(made, up) {
		_, pointer := p.values[up]
		if (up.Kind == syntax.Paren || up.Kind == syntax.Binary) && pointer && p.replace(made, up) == nil {
			return nil
		}
	}
	up := n.Parent
	if s, ok := p.places[up]; ok && up.Written && up.Whole && (up.Kind == syntax.Unary || p.pure(made, up.Kids[0]) && p.pure(made, up.Kids[1])) {
		if text, _, err := p.element(made, up, s); err == nil {
			for up.Parent.Kind == syntax.Paren && up.Parent.Written && up.Parent.Whole {
				up = up.Parent
			}
			made.change(up.Span, text, p.text)
			return nil
		}
	}
	s, ok := p.values[n]
	if !ok {
		return errors.New("one of its uses was not understood")
	}
	text, name, err := p.element(made, n, s)
	switch {
	case err != nil:
		return err
	case up.Kind == syntax.Member && up.Written:
		made.change(syntax.Span{Start: n.Start, End: up.Tokens[0].End}, text+".", p.text)
	case name != "":
		made.change(n.Span, name, p.text)
	case up.Kind == syntax.Member || up.Kind == syntax.Index && up.Kids[0] == n:
		made.change(n.Span, "(&"+text+")", p.text)
	default:
		made.change(n.Span, "&"+text, p.text)
	}
	return nil
}

func (made *plan) change(s syntax.Span, text string, t *text) {
	if c := t.source[s.Start-1]; text[0] != '&' && text[0] != '(' && (c == '_' || 'a' <= c && c <= 'z') {
		text = " " + text // as after return
	}
	made.changes = append(made.changes, change{s, text})
}

// leaveLoop gives the pointer its exit value, if anything may need that.
func (p *planner) leaveLoop(made *plan) error {
	v, n, l := made.pointer, made.loop, p.loops[made.loop]
	if !p.live(v, n) {
		return nil
	}
	if n.Has(isGoto) {
		return errors.New("a goto leaves the loop while it is still needed")
	}
	if l.after == nil {
		return nil
	}
	start, end := l.before.vals[v], l.after.vals[v]
	switch {
	case end.base == nil || end.base != start.base:
		return lostBase(end)
	case !n.Whole || n.Parent.Kind != syntax.Block && !p.text.standsAlone(n):
		return errMacro
	}
	scale, _ := p.scale(end.elem)
	moved, ok := end.e.Sub(start.e).Quo(scale)
	if !ok {
		return errUnspeakable
	}
	op, facts := " += ", l.after.facts.And(p.inObject(value{e: end.e.Sub(start.e), elem: end.elem})...)
	if moved = p.settle(facts, moved); moved.Is(0) {
		return nil
	}
	if p.prove(facts, cr.LE(moved, zero)) {
		op, moved = " -= ", moved.Neg()
	}
	t, err := p.speller(n.Parent, l.after, facts, func(*syntax.Var) bool { return false }).spell(moved)
	made.exit = v.Name + op + t.text + ";"
	return err
}

func lostBase(x value) error {
	if x.base != nil && x.base.cause != "" {
		return errors.New(x.base.cause)
	}
	return errors.New("it is set anew in the loop")
}
