package recover

import (
	"fmt"
	"slices"
	"strings"

	"dspcheck/cr"
	"dspcheck/internal/frontend/syntax"
)

// maxSize is the size beyond which a polynomial is given up.
const maxSize = 60

// expr evaluates an expression, and records each pointer that it meets.
func (e *evaluator) expr(n *syntax.Node) value {
	v := e.compute(n)
	if pointer := n.Type.Class == syntax.Pointer || n.Type.Class == syntax.Array; pointer != (v.base != nil) || v.e.Size() > maxSize {
		v = e.unknown(n.Type)
	}
	if v.base != nil {
		e.note(e.values, n, v)
	}
	return v
}

// note records a pointer, if a rewrite may need it.
func (e *evaluator) note(in map[*syntax.Node]site, n *syntax.Node, v value) {
	if e.guessing == 0 && n.Has(func(m *syntax.Node) bool { return slices.Contains(e.walkers, m.Var) }) {
		in[n] = site{v, e.cur.clone()}
	}
}

func (e *evaluator) compute(n *syntax.Node) value {
	switch n.Kind {
	case syntax.Constant:
		return value{e: e.constant(n)}
	case syntax.Name:
		return e.read(n.Var)
	case syntax.Paren:
		return e.expr(n.Kids[0])
	case syntax.Unary, syntax.Index:
		return e.unary(n)
	case syntax.Binary:
		return e.binary(n, n.Op, e.expr(n.Kids[0]), e.expr(n.Kids[1]), n.Kids[0].Type, n.Kids[1].Type)
	case syntax.Assign, syntax.Prefix, syntax.Postfix:
		return e.update(n)
	case syntax.Cast:
		return e.convert(e.expr(n.Kids[0]), n.Kids[0].Type, n.Type)
	case syntax.Logical:
		e.cur = e.join(e.branch(n))
	case syntax.Choice:
		yes, no := e.branch(n.Kids[0])
		e.cur = yes
		e.expr(n.Kids[1])
		yes, e.cur = e.cur, no
		e.expr(n.Kids[2])
		e.cur = e.join(yes, e.cur)
	case syntax.Sealed:
	default:
		var last value
		for _, kid := range n.Kids {
			last = e.expr(kid)
		}
		if n.Kind == syntax.Comma {
			return last
		}
	}
	return e.unknown(n.Type)
}

func (e *evaluator) read(v *syntax.Var) value {
	if v.Type.Class == syntax.Array {
		if e.arrays[v] == nil {
			e.arrays[v] = &base{origin: v, elem: v.Type.Elem}
		}
		return value{base: e.arrays[v], elem: v.Type.Elem}
	}
	if !tracked(v) {
		return e.unknown(v.Type)
	}
	// One that is read has been set, on whichever path led here.
	x, ok := e.cur.vals[v]
	if !ok {
		x = e.lost(v, "it is not set alike on all paths")
		e.cur.vals[v] = x
	}
	return x
}

// address evaluates the pointer that *p or p[i] goes through. It fails for other nodes.
func (e *evaluator) address(n *syntax.Node) (p value, ok bool) {
	switch {
	case n.Kind == syntax.Index:
		p = e.binary(n, "+", e.expr(n.Kids[0]), e.expr(n.Kids[1]), n.Kids[0].Type, n.Kids[1].Type)
	case n.Kind == syntax.Unary && n.Op == "*":
		p = e.expr(n.Kids[0])
	default:
		e.expr(n)
	}
	if p.base != nil {
		e.note(e.places, n, p)
	}
	return p, p.base != nil
}

func (e *evaluator) unary(n *syntax.Node) value {
	kid := n.Kids[0]
	switch {
	case n.Kind == syntax.Index || n.Op == "*":
		if p, ok := e.address(n); ok && p.elem.Class == syntax.Array {
			return value{p.e, p.base, p.elem.Elem}
		}
	case n.Op == "&":
		if p, ok := e.address(kid.Bare()); ok {
			return p
		}
	case n.Op == "-" || n.Op == "+":
		return e.binary(n, n.Op, value{}, e.expr(kid), e.fn.Model.Int, kid.Type)
	default:
		e.expr(kid)
	}
	return e.unknown(n.Type)
}

// common returns the type in which C does arithmetic on two integers.
func (e *evaluator) common(a, b *syntax.Type) *syntax.Type {
	t := e.fn.Model.Int
	for _, u := range []*syntax.Type{a, b} {
		if u.Size > t.Size || u.Size == t.Size && !u.Signed {
			t = u
		}
	}
	return t
}

func (e *evaluator) convert(x value, from, to *syntax.Type) value {
	switch {
	case x.base != nil && to.Class == syntax.Pointer && (sameType(x.elem, to.Elem) || sameType(innermost(x.elem), to.Elem)):
		return value{x.e, x.base, to.Elem}
	case from.Class != syntax.Integer || to.Class != syntax.Integer:
		return e.unknown(to)
	case from.Signed == to.Signed && from.Size <= to.Size || to.Signed && from.Size < to.Size:
		return x
	}
	return value{e: e.wrap(x.e, to)}
}

func (e *evaluator) binary(n *syntax.Node, op string, x, y value, tx, ty *syntax.Type) value {
	if y.base != nil && x.base == nil {
		x, y, tx, ty = y, x, ty, tx
	}
	if x.base != nil && ty.Class == syntax.Integer && (op == "+" || op == "-") {
		scale, ok := e.scale(x.elem)
		if !ok {
			return value{base: &base{elem: x.elem, cause: "the size of what it points to is not known"}, elem: x.elem}
		}
		if op == "-" {
			scale = scale.Neg()
		}
		return value{x.e.Add(y.e.Mul(scale)), x.base, x.elem}
	}
	if tx.Class != syntax.Integer || ty.Class != syntax.Integer {
		return e.unknown(n.Type)
	}
	t := e.common(tx, ty)
	if op == "<<" || op == ">>" {
		t = e.common(tx, tx)
	}
	var exact cr.Expr
	switch count, fixed := y.e.Const(); {
	case op == "+":
		exact = x.e.Add(y.e)
	case op == "-":
		exact = x.e.Sub(y.e)
	case op == "*":
		exact = x.e.Mul(y.e)
	case op == "<<" && fixed && 0 <= count && count < 62:
		exact = x.e.Times(1 << count)
	default:
		return value{e: e.opaque(n, op, x.e, y.e, tx, ty, t)}
	}
	// Signed overflow is undefined, so a program that runs has none.
	if !t.Signed || op == "<<" {
		exact = e.wrap(exact, t)
		e.remember(exact, n)
	}
	return value{e: exact}
}

// opaque returns the atom for an operation that is no polynomial.
func (e *evaluator) opaque(n *syntax.Node, op string, x, y cr.Expr, tx, ty, t *syntax.Type) cr.Expr {
	if _, compares := comparisons[op]; compares {
		t = e.fn.Model.Int
	}
	r, a, b := anyInteger, x.Interval(), y.Interval()
	switch divides := a.Lo >= 0 && b.Lo > 0 && b.Lo == b.Hi; {
	case op == "&" && b.Lo >= 0 && b.Hi != cr.NoMax:
		r = cr.Interval{Hi: b.Hi}
	case a.Hi == cr.NoMax || !divides:
	case op == "%":
		r = cr.Interval{Hi: b.Hi - 1}
	case op == "/":
		r = cr.Interval{Lo: a.Lo / b.Lo, Hi: a.Hi / b.Lo}
	case op == ">>":
		r = cr.Interval{Lo: a.Lo >> b.Lo, Hi: a.Hi >> b.Lo}
	}
	if r.Lo == r.Hi && x.IsConst() && y.IsConst() {
		return cr.Int(r.Lo)
	}
	key := fmt.Sprint(op, x.Hash(), y.Hash(), tx.Size, tx.Signed, ty.Size, ty.Signed)
	result := e.shared(key, atom{typ: t, born: e.born(x, y), data: e.onData(x) || e.onData(y)}, r)
	e.remember(result, n)
	return result
}

func (e *evaluator) onData(x cr.Expr) bool {
	return slices.ContainsFunc(x.Vars(), func(s *cr.Sym) bool {
		a := e.atomOf(s)
		return a.data || a.exact != nil && e.onData(*a.exact)
	})
}

// remember notes that the text of n gives the atom x, if it reads only integer variables.
func (e *evaluator) remember(x cr.Expr, n *syntax.Node) {
	if x.Sym() == nil || n.Kind != syntax.Binary || !n.Whole || !n.Written {
		return
	}
	a, inputs := e.atomOf(x.Sym()), map[*syntax.Var]value{}
	if a == nil || a.node != nil || a.name != "" || a.born == x.Rank() {
		return
	}
	for m := range n.All() {
		switch held, ok := e.cur.vals[m.Var]; {
		case m.Kind == syntax.Name && ok && held.base == nil:
			inputs[m.Var] = held
		case !slices.Contains([]syntax.Kind{syntax.Constant, syntax.Paren, syntax.Binary, syntax.Cast}, m.Kind):
			return
		}
	}
	a.node, a.inputs = n, inputs
}

// update evaluates an assignment, an increment or a decrement.
func (e *evaluator) update(n *syntax.Node) value {
	v, t := n.Target(), n.Kids[0].Type
	if !tracked(v) {
		for _, kid := range n.Kids {
			e.expr(kid)
		}
		return e.unknown(n.Type)
	}
	x, from := value{e: one}, e.fn.Model.Int
	if n.Kind == syntax.Assign {
		x, from = e.expr(n.Kids[1]), n.Kids[1].Type
	}
	if n.Op == "=" {
		return e.assign(n, v, e.convert(x, from, t))
	}
	op, old := n.Op[:1], e.read(v)
	if n.Kind == syntax.Assign {
		op = strings.TrimSuffix(n.Op, "=")
	}
	x = e.binary(n, op, old, x, t, from)
	if t.Class == syntax.Integer && from.Class == syntax.Integer {
		x = e.convert(x, e.common(t, from), t)
	}
	if x = e.assign(n, v, x); n.Kind == syntax.Postfix {
		return old
	}
	return x
}

// assign sets a variable. A pointer becomes a base of its own, unless it walks
// and can be told from another base.
func (e *evaluator) assign(n *syntax.Node, v *syntax.Var, x value) value {
	if x.base != nil {
		anonymous := x.base.origin == nil && x.base.cause == ""
		if e.anchors[n] = anonymous; anonymous || !slices.Contains(e.walkers, v) {
			from := x
			x = value{base: &base{origin: v, elem: v.Type.Elem, from: &from}, elem: v.Type.Elem}
		}
	}
	e.cur.vals[v] = x
	return x
}

var comparisons = map[string]func(a, b cr.Expr) cr.Cond{
	"<": cr.LT, "<=": cr.LE, ">=": cr.GE, "==": cr.EQ, "!=": cr.NE,
	">": func(a, b cr.Expr) cr.Cond { return cr.LT(b, a) },
}

// branch evaluates a condition, and returns the states where it holds and where it does not.
func (e *evaluator) branch(n *syntax.Node) (yes, no *state) {
	switch n = n.Bare(); {
	case n.Kind == syntax.Unary && n.Op == "!":
		no, yes = e.branch(n.Kids[0])
		return yes, no
	case n.Kind != syntax.Logical:
		return e.fork(e.test(n))
	}
	yes, no = e.branch(n.Kids[0])
	if n.Op == "&&" {
		e.cur = yes
		yes, also := e.branch(n.Kids[1])
		return yes, e.join(no, also)
	}
	e.cur = no
	also, no := e.branch(n.Kids[1])
	return e.join(yes, also), no
}

// test evaluates a condition that has no && or ||. It returns nil if nothing is known of it.
func (e *evaluator) test(n *syntax.Node) *cr.Cond {
	compare := comparisons[n.Op]
	if compare == nil || n.Kind != syntax.Binary {
		if x := e.expr(n); n.Type.Class == syntax.Integer {
			return new(cr.NE(x.e, zero))
		}
		return nil
	}
	x, y := e.expr(n.Kids[0]), e.expr(n.Kids[1])
	switch tx, ty := n.Kids[0].Type, n.Kids[1].Type; {
	case tx.Class == syntax.Integer && ty.Class == syntax.Integer:
		t := e.common(tx, ty)
		return new(compare(e.convert(x, tx, t).e, e.convert(y, ty, t).e))
	case x.base != nil && y.base != nil && x.flat().base == y.flat().base:
		return new(compare(x.flat().e, y.flat().e))
	}
	return nil
}

func (e *evaluator) fork(c *cr.Cond) (yes, no *state) {
	yes, no = e.cur.clone(), e.cur
	if c != nil {
		e.assume(yes, *c)
		e.assume(no, c.Not())
	}
	return yes, no
}

func (e *evaluator) assume(s *state, c cr.Cond) {
	if e.onData(c.E) && len(c.E.Vars()) == 1 && !slices.ContainsFunc(s.scope, func(v *syntax.Var) bool { return s.vals[v].e.Mentions(c.E.Vars()[0]) }) {
		return // it says nothing about any variable
	}
	if c.Rel == cr.NonZero && e.prove(s.facts, cr.GE(c.E, zero)) {
		c = cr.GE(c.E, one)
	} else if c.Rel == cr.NonZero && e.prove(s.facts, cr.LE(c.E, zero)) {
		c = cr.LT(c.E, zero)
	}
	s.facts = s.facts.And(c)
	for _, v := range s.scope {
		// A count that is stepped in its own test, as in while (n--), may turn out not to have wrapped.
		if x, ok := s.vals[v]; ok && x.base == nil && x.e.Sym() != nil && slices.ContainsFunc(c.E.Vars(), func(y *cr.Sym) bool {
			a := e.atomOf(x.e.Sym())
			return a != nil && a.exact != nil && a.exact.Mentions(y)
		}) {
			s.vals[v] = value{e: e.settle(s.facts, x.e)}
		}
	}
}
