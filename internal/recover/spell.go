package recover

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"dspcheck/cr"
	"dspcheck/internal/frontend/syntax"
)

var (
	errUnspeakable = errors.New("no variable holds what its index is made of")
	errOverflow    = errors.New("its index might overflow")
)

// leafRank is above the rank of every atom.
const leafRank = 1 << 40

// A speller writes polynomials over atoms as C, in what can be named at one place.
//
// A variable whose value is c*atom + rest is an equation, and solving it removes
// the atom at the price of a leaf, which stands for the variable. This is
// Gaussian elimination, so the order of the choices affects only the looks.
type speller struct {
	*evaluator
	place   *syntax.Node
	facts   *cr.Facts
	held    map[*syntax.Var]cr.Expr // what each usable variable holds
	order   []*syntax.Var           // those variables, innermost first
	running map[*syntax.Var]bool    // the counters of the loops around the place, and what they test
	leaves  []term
	pending map[*syntax.Var]cr.Expr // the equations not yet used, with the leaves so far put in
}

// speller returns one for the state s at n, which may not use the variables that busy selects.
func (p *planner) speller(n *syntax.Node, s *state, facts *cr.Facts, busy func(*syntax.Var) bool) *speller {
	sp := &speller{evaluator: p.evaluator, place: n, facts: facts, held: map[*syntax.Var]cr.Expr{}, running: map[*syntax.Var]bool{}}
	for ; n != nil; n = n.Parent {
		if l := p.loops[n]; l != nil {
			sp.running[l.counter] = true
			for m := range n.Kids[1].All() {
				sp.running[m.Var] = true
			}
		}
	}
	for _, v := range slices.Backward(s.scope) {
		x, set := s.vals[v]
		if p.frozen[v] {
			x, set = p.initial[v]
		}
		if set && v.Type.Class == syntax.Integer && s.sees(v) && (p.frozen[v] || !busy(v)) {
			sp.held[v], sp.order = p.settle(facts, x.e), append(sp.order, v)
		}
	}
	return sp
}

// spell returns the best C expression for x. It adds a counter to a loop only if
// the loop's own variables will not do, or do much worse.
func (sp *speller) spell(x cr.Expr) (term, error) {
	x = sp.settle(sp.facts, x)
	own, errOwn := sp.attempt(x, false)
	if errOwn == nil && own.weight <= 2 {
		return own, nil
	}
	best, err := sp.attempt(x, true)
	if errOwn == nil && (err != nil || own.weight <= best.weight+2) {
		best, err = own, nil
	}
	if err == nil && best.weight > maxWeight {
		err = errors.New("its index would be too long to read")
	}
	return best, err
}

// maxWeight allows about a dozen names in an index.
const maxWeight = 14

func (sp *speller) attempt(x cr.Expr, counters bool) (term, error) {
	trial := *sp
	trial.leaves, trial.pending = nil, maps.Clone(sp.held)
	maps.DeleteFunc(trial.pending, func(v *syntax.Var, _ cr.Expr) bool { return sp.isCounter(v) && !counters })
	return trial.expression(x)
}

func isLeaf(s *cr.Sym) bool { return s.Kind() == cr.KindVar && s.Rank() >= leafRank }

func (sp *speller) leaf(t term) cr.Expr {
	sp.leaves = append(sp.leaves, t)
	return cr.Var(t.text, leafRank+int64(len(sp.leaves)-1), anyInteger)
}

// real returns x with the value of each leaf in its place.
func (sp *speller) real(x cr.Expr) cr.Expr {
	return x.Rewrite(func(s *cr.Sym) (cr.Expr, bool) {
		if isLeaf(s) {
			return sp.leaves[s.Rank()-leafRank].value, true
		}
		return zero, false
	})
}

func (sp *speller) expression(x cr.Expr) (term, error) {
	for {
		s := x.Find(func(s *cr.Sym) bool { return !isLeaf(s) })
		if s == nil {
			return sp.polynomial(x)
		}
		with, ok := sp.solve(x, s)
		if !ok {
			t, err := sp.construct(s)
			if err != nil {
				return term{}, err
			}
			with = sp.leaf(t)
		}
		x = x.Subst(s, with)
		for v, held := range sp.pending {
			sp.pending[v] = held.Subst(s, with)
		}
	}
}

// solve returns s in terms of the variable that leaves x simplest.
func (sp *speller) solve(x cr.Expr, s *cr.Sym) (with cr.Expr, ok bool) {
	if a := sp.atomOf(s); a != nil && a.name != "" {
		return zero, false
	}
	var best *syntax.Var
	least, leaf := 0, cr.Var("", leafRank+int64(len(sp.leaves)), anyInteger)
	for _, v := range sp.order {
		held, unused := sp.pending[v]
		slope, rest, affine := held.Affine(s)
		c, fixed := slope.Const()
		if !unused || !affine || !fixed || c == 0 {
			continue
		}
		solved := leaf.Sub(rest).Over(c)
		result := x.Subst(s, solved)
		cost := 4 * result.Size()
		if !result.Integral() && x.Integral() {
			cost += 6
		}
		if sp.isCounter(v) {
			cost++
		}
		if !sp.running[v] {
			cost += 2
		}
		if best == nil || cost < least {
			best, least, with = v, cost, solved
		}
	}
	if best == nil {
		return zero, false
	}
	delete(sp.pending, best)
	sp.facts = sp.facts.And(inType(sp.held[best], best.Type)...)
	t := term{text: best.Name, value: sp.held[best], typ: best.Type, weight: 1, order: sp.born(sp.held[best])}
	if sp.isCounter(best) && !sp.running[best] {
		t.weight = 3 // it needs a declaration of its own
	}
	sp.leaf(t)
	return with, true
}

// construct writes a symbol that no variable holds.
func (sp *speller) construct(s *cr.Sym) (term, error) {
	value := sp.real(s.Expr())
	switch a := sp.atomOf(s); {
	case a != nil && a.name != "":
		return term{text: a.name, value: value, typ: a.typ, weight: 1, order: -1}, nil
	case a != nil && a.node != nil && (!a.node.Has(mayTrap) || sp.follows(a.node)):
		for v, x := range a.inputs {
			if held, ok := sp.held[v]; !ok || !held.Equal(x.e) {
				return term{}, errUnspeakable
			}
		}
		if text := sp.text.of(a.node.Span); !strings.ContainsAny(text, "\n") && sp.text.comments(a.node.Span) == "" {
			return term{text: text, value: value, typ: a.node.Type, level: loose, weight: 3, order: a.born}, nil
		}
	case s.Kind() == cr.KindFloor:
		x, err := sp.apart(sp.facts, s.Arg(0))
		if d, fixed := s.Arg(1).Const(); err == nil && fixed && sp.prove(sp.facts, cr.GE(x.value, zero)) {
			return sp.operate(x, "/", sp.number(d), value)
		}
	case s.Kind() == cr.KindMax && (s.Arg(0).Is(0) || s.Arg(1).Is(0)):
		return sp.clamp(s.Arg(0).Add(s.Arg(1)), value)
	}
	return term{}, errUnspeakable
}

// mayTrap reports whether an operation is undefined for some operands.
func mayTrap(n *syntax.Node) bool {
	if n.Kind != syntax.Binary {
		return false
	}
	switch right := n.Kids[1].Bare(); n.Op {
	case "/", "%", ">>":
		return right.Kind != syntax.Constant || right.Value <= 0
	case "<<":
		return n.Type.Signed || right.Kind != syntax.Constant
	default:
		return n.Type.Signed && slices.Contains([]string{"+", "-", "*"}, n.Op)
	}
}

// follows reports whether n has been evaluated whenever the place is reached. A
// closed form may name a step before the first is taken, or if none ever is.
func (sp *speller) follows(n *syntax.Node) bool {
	for up := n.Parent; up != nil && !sp.place.Inside(up); up = up.Parent {
		if !slices.Contains([]syntax.Kind{syntax.Expression, syntax.Declaration, syntax.Declarator, syntax.Assign, syntax.Paren, syntax.Binary}, up.Kind) {
			return false
		}
	}
	return n.End <= sp.place.Start || n.Inside(sp.place) && sp.place.Kind < syntax.Block
}

// apart writes a subexpression, under facts of its own.
func (sp *speller) apart(f *cr.Facts, x cr.Expr) (term, error) {
	inner := *sp
	inner.facts, inner.leaves, inner.pending = f, nil, maps.Clone(sp.held)
	maps.DeleteFunc(inner.pending, func(v *syntax.Var, _ cr.Expr) bool { return sp.isCounter(v) })
	return inner.expression(sp.real(x))
}

// clamp writes max(x, 0), the trip count of a loop that may not run.
func (sp *speller) clamp(x, value cr.Expr) (term, error) {
	positive := cr.GE(sp.real(x), one)
	test := positive.E
	if q := x.Sym(); q != nil && q.Kind() == cr.KindFloor {
		test = sp.real(q.Arg(0).Sub(q.Arg(1)))
	}
	left, errLeft := sp.apart(sp.facts, test.Sub(test.Offset()))
	count, err := sp.apart(sp.facts.And(positive, cr.GE(test, zero)), x)
	limit, fixed := test.Offset().Neg().Plus(-1).Const()
	if err = errors.Join(errLeft, err); err != nil || !fixed || limit < 0 && !left.typ.Signed {
		return term{}, errUnspeakable
	}
	return term{
		text: fmt.Sprintf("%s > %d ? %s : 0", left.at(additive), limit, count.at(additive)), value: value,
		typ: sp.common(count.typ, count.typ), level: loose, weight: 2 + left.weight + count.weight, order: sp.born(value),
	}, nil
}
