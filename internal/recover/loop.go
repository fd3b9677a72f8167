package recover

import (
	"cmp"
	"fmt"
	"slices"

	"dspcheck/cr"
	"dspcheck/internal/frontend/syntax"
)

// A loop is what is known of a loop statement.
type loop struct {
	node *syntax.Node
	// counter is a variable that counts the iterations, and that the rewrite adds
	// if an index needs it. It is nil if the loop cannot be edited.
	counter       *syntax.Var
	before, after *state // after its first clause, and after all of it
}

// A turn is one arbitrary iteration.
type turn struct {
	latch, ended, broken *state
	test                 *cr.Cond // under which the loop goes on, if that is known
}

// A solver holds the closed forms of a loop's variables, in the iteration k.
type solver struct {
	*evaluator
	*loop
	scope   []*syntax.Var
	k       cr.Expr
	changed []*syntax.Var
	forms   map[*syntax.Var]value
	causes  map[*syntax.Var]string // for the rest
}

// maxPasses limits the passes over the loops of a function, which multiply with their depth.
const maxPasses = 3000

func (e *evaluator) isCounter(v *syntax.Var) bool { return v.Name[0] == counterMark[0] }

// loop evaluates a loop, and returns the scope after it, which has its counter.
func (e *evaluator) loop(n *syntax.Node, outer []*syntax.Var) []*syntax.Var {
	l := e.loops[n]
	if l == nil {
		l = &loop{node: n}
		if e.loops[n] = l; e.editable(n) {
			l.counter = &syntax.Var{Name: fmt.Sprint(counterMark, len(e.loops), counterMark), Local: true, Plain: true}
		}
	}
	if l.counter != nil {
		l.counter.Type, outer = e.offsetType(), append(slices.Clip(outer), l.counter)
	}
	s := &solver{evaluator: e, loop: l, scope: outer, forms: map[*syntax.Var]value{}, causes: map[*syntax.Var]string{}}
	if first := n.Kids[0]; first != nil && first.Kind == syntax.Declaration {
		s.scope = e.declare(first, outer)
	} else if first != nil {
		e.expr(first)
	}
	e.cur.scope = s.scope
	s.begin()
	t := s.pass(s.forms)
	for !s.verify(t) {
		t = s.pass(s.forms)
	}
	s.leave(t)
	if e.cur != nil {
		e.cur.scope = slices.Clip(outer)
	}
	l.after = e.cur.clone()
	return outer
}

// editable reports whether a counter can be added to a loop.
func (e *evaluator) editable(n *syntax.Node) bool {
	return n.Written && e.text.standsAlone(n) && e.obstacle(n) == "" &&
		!slices.ContainsFunc(n.Kids[:3], func(kid *syntax.Node) bool { return kid != nil && !kid.Whole })
}

// obstacle returns why nothing can be known of the iterations of a loop, or "".
func (e *evaluator) obstacle(n *syntax.Node) string {
	switch {
	case anyIn(e.text.directives, n.Start, n.End):
		return atDirective
	case n.Has(func(m *syntax.Node) bool { return isEntry(m, m.Parent) }):
		return atLabel
	case n.Has(func(m *syntax.Node) bool { return m.Kind == syntax.Sealed && m.Op == "goto" }):
		return "a statement expression jumps out of its walk"
	}
	return ""
}

// offsetType returns the narrowest signed type that holds any offset.
func (e *evaluator) offsetType() *syntax.Type {
	m := e.fn.Model
	for _, t := range []*syntax.Type{m.Int, m.Long} {
		if int(8*t.Size) >= m.PointerBits {
			return t
		}
	}
	return m.LongLong
}

// begin lists the variables that the loop changes, and guesses their forms.
func (s *solver) begin() {
	obstacle := s.obstacle(s.node)
	if obstacle != "" {
		s.forget(s.scope, obstacle)
	} else if s.passes > maxPasses {
		obstacle = "its loops are nested too deeply"
	}
	for _, v := range s.scope {
		if tracked(v) && slices.Contains(s.walkers, v) {
			s.cur.facts = s.cur.facts.And(s.inObject(s.read(v))...)
		}
		if tracked(v) && !s.isCounter(v) &&
			(obstacle != "" || s.node.Has(func(m *syntax.Node) bool { return m.Target() == v && repeated(m, s.node) })) {
			s.changed, s.causes[v] = append(s.changed, v), cmp.Or(obstacle, "it is set anew in the loop")
		}
	}
	s.before = s.cur.clone()
	s.k = s.newAtom(atom{born: -1}, cr.Interval{Hi: cr.NoMax})
	if obstacle == "" {
		s.guess()
	}
}

// guess evaluates the body with an unknown for each variable, and sums the steps.
func (s *solver) guess() {
	heads := map[*syntax.Var]value{}
	for _, v := range s.changed {
		if x, set := s.before.vals[v]; set {
			x.e = s.newAtom(atom{born: -1}, anyInteger)
			heads[v] = x
		}
	}
	outer := s.guessing
	s.guessing = cmp.Or(outer, s.k.Rank())
	latch := s.pass(heads).latch
	if s.guessing = outer; latch == nil {
		return
	}
	solved := func(x cr.Expr) cr.Expr {
		for v, form := range s.forms {
			x = x.Subst(heads[v].e.Sym(), form.e)
		}
		return x
	}
	for found := true; found; {
		found = false
		for _, v := range s.changed {
			head, set := heads[v]
			if _, done := s.forms[v]; !set || done {
				continue
			}
			next, kept := latch.vals[v]
			if !kept || next.base != head.base {
				if kept && next.base.cause != "" {
					s.causes[v] = next.base.cause
				}
				continue
			}
			if sum, ok := s.sum(v, s.settle(latch.facts.Map(solved), solved(next.e.Sub(head.e)))); ok {
				head.e = s.before.vals[v].e.Add(sum)
				s.forms[v], found = head, true
			}
		}
	}
}

const noClosedForm = "its step has no closed form"

// sum adds up the step of v over k iterations, if that gives a polynomial in k.
func (s *solver) sum(v *syntax.Var, step cr.Expr) (cr.Expr, bool) {
	k := s.k.Sym()
	if odd := step.Find(func(x *cr.Sym) bool {
		if a := s.atomOf(x); a != nil {
			return a.born >= k.Rank() && x.Rank() != k.Rank()
		}
		return x.Expr().Mentions(k)
	}); odd != nil {
		if s.causes[v] = noClosedForm; s.onData(odd.Expr()) {
			s.causes[v] = "its step depends on data"
		}
		return zero, false
	}
	s.causes[v] = noClosedForm
	return cr.Sum(step, k)
}

// pass evaluates one iteration, in which the variables start as given or else unknown.
func (s *solver) pass(heads map[*syntax.Var]value) (t turn) {
	s.passes++
	s.cur = s.before.clone()
	for _, v := range s.changed {
		x, known := heads[v]
		switch _, set := s.before.vals[v]; {
		case known && x.base == nil:
			s.cur.facts = s.cur.facts.And(inType(x.e, v.Type)...)
		case known:
			s.cur.facts = s.cur.facts.And(s.inObject(x)...)
		case set:
			x = s.lost(v, s.causes[v])
		default:
			continue
		}
		s.cur.vals[v] = x
	}
	s.count(s.k)
	defer func(breaks, resumes **state) { s.breaks, s.resumes = breaks, resumes }(s.breaks, s.resumes)
	var resumed *state
	s.breaks, s.resumes = &t.broken, &resumed
	if s.node.Op != "do" {
		s.check(&t)
	}
	s.statement(s.node.Kids[3], s.scope)
	if s.cur = s.join(s.cur, resumed); s.cur == nil {
		s.forget(s.scope, "the loop never repeats") // the rest is dead, but its uses are still rewritten
		defer func() { t.latch = nil }()
	}
	if s.cur.scope = s.scope; s.node.Op == "do" {
		s.count(s.k.Plus(1))
		s.check(&t)
	} else if step := s.node.Kids[2]; step != nil {
		s.expr(step)
	}
	t.latch = s.cur
	return t
}

func (s *solver) count(x cr.Expr) {
	if s.counter != nil {
		s.cur.vals[s.counter] = value{e: x}
	}
}

// check evaluates the loop's condition, and goes on where it holds.
func (s *solver) check(t *turn) {
	switch n := s.node.Kids[1]; {
	case n == nil || n.Bare().Kind == syntax.Constant && n.Bare().Op == "" && n.Bare().Value != 0:
	case n.Bare().Kind == syntax.Logical || n.Bare().Op == "!":
		s.cur, t.ended = s.branch(n)
	default:
		t.test = s.test(n.Bare())
		s.cur, t.ended = s.fork(t.test)
	}
}

// verify reports whether the forms hold again in the next iteration, and drops those that do not.
func (s *solver) verify(t turn) bool {
	sound := true
	for _, v := range s.changed {
		form, guessed := s.forms[v]
		if !guessed || t.latch == nil {
			continue
		}
		next, kept := t.latch.vals[v]
		f, want := t.latch.facts, form.e.Subst(s.k.Sym(), s.k.Plus(1))
		if !kept || next.base != form.base || !next.e.Equal(want) && !s.prove(f, cr.EQ(s.settle(f, next.e), s.settle(f, want))) {
			delete(s.forms, v)
			s.causes[v], sound = "its step rests on a count that may wrap", false
		}
	}
	return sound
}

// leave makes the current state that after the loop.
func (s *solver) leave(t turn) {
	last, counted := s.lastIteration(t.test)
	// A pointer that moves by a fixed step keeps the count small. With a step that
	// may be zero nothing does, so the counter must be one that can wrap.
	bounded := counted && s.prove(s.before.facts, inType(last.Plus(1), s.offsetType())[1])
	for _, form := range s.forms {
		slope, _, affine := form.e.Affine(s.k.Sym())
		bounded = bounded || form.base != nil && (affine && (slope.Interval().Lo > 0 || slope.Interval().Hi < 0))
	}
	if s.counter != nil && !bounded {
		s.counter.Type = unsigned(s.offsetType())
	}
	if counted && t.broken == nil && t.ended != nil {
		at := func(x cr.Expr) cr.Expr { return x.Subst(s.k.Sym(), last) }
		t.ended.facts = s.before.facts.Concat(t.ended.facts.Since(s.before.facts.Common(t.ended.facts)).Map(at))
		for v, x := range t.ended.vals {
			// A base or an atom that was born in the loop stays an unknown of the last iteration.
			x.e = at(x.e)
			t.ended.vals[v] = x
		}
		if !s.k.Equal(last) {
			t.ended.facts = t.ended.facts.And(cr.EQ(s.k, last))
		}
	}
	s.cur = s.join(t.ended, t.broken)
}

func unsigned(t *syntax.Type) *syntax.Type {
	return &syntax.Type{Class: syntax.Integer, Name: "unsigned " + t.Name, Size: t.Size}
}

// lastIteration returns the k at which a condition first fails.
func (s *solver) lastIteration(c *cr.Cond) (cr.Expr, bool) {
	if c == nil {
		return zero, false
	}
	slope, rest, affine := c.E.Affine(s.k.Sym())
	step, fixed := slope.Neg().Const()
	switch {
	case !affine || !fixed || s.born(rest) >= s.k.Rank():
	case c.Rel == cr.NonNegative && step > 0:
		return s.settle(s.before.facts, cr.Max(cr.Floor(rest.Plus(step), cr.Int(step)), zero)), true
	case c.Rel == cr.NonZero && step != 0:
		// If the loop ends at all, the division is exact.
		return cr.Floor(rest.Times(step/max(step, -step)), cr.Int(max(step, -step))), true
	}
	return zero, false
}
