package recover

import (
	"fmt"
	"maps"
	"slices"

	"dspcheck/cr"
	"dspcheck/internal/frontend/syntax"
)

// A value is an integer, or a pointer as a base and an offset in innermost elements.
type value struct {
	e    cr.Expr
	base *base        // nil for an integer
	elem *syntax.Type // what a pointer points to
}

func (v value) equal(w value) bool { return v.base == w.base && v.e.Equal(w.e) }

// A base is an address that offsets count from.
type base struct {
	origin *syntax.Var  // the array, or the pointer that was set to it; may be nil
	elem   *syntax.Type // what origin points to
	cause  string       // why a walking pointer was lost
	from   *value       // the same address from an earlier base, if known
}

// flat returns a pointer from the earliest base that is known.
func (v value) flat() value {
	for v.base.from != nil {
		v.base, v.e = v.base.from.base, v.e.Add(v.base.from.e)
	}
	return v
}

// An atom is an integer that the polynomials cannot look into.
type atom struct {
	typ  *syntax.Type
	born int64  // the greatest rank that its value depends on
	name string // of a macro or other named constant
	data bool   // it comes from memory or from a call
	// exact is what it is unless that wrapped.
	exact *cr.Expr
	// node computes it again, while the variables have the values in inputs.
	node   *syntax.Node
	inputs map[*syntax.Var]value
}

// A state is what is known at one point. The nil state cannot be reached.
type state struct {
	vals  map[*syntax.Var]value
	facts *cr.Facts
	scope []*syntax.Var // innermost last
}

func (s *state) clone() *state {
	if s == nil {
		return nil
	}
	return &state{maps.Clone(s.vals), s.facts, slices.Clip(s.scope)}
}

// sees reports whether the name of v means v.
func (s *state) sees(v *syntax.Var) bool {
	for _, w := range slices.Backward(s.scope) {
		if w.Name == v.Name {
			return w == v
		}
	}
	return !v.Local
}

var (
	zero       cr.Expr
	one        = cr.Int(1)
	anyInteger = cr.Interval{Lo: cr.NoMin, Hi: cr.NoMax}
)

// ends returns the least and the greatest value of an integer type.
func ends(t *syntax.Type) (lo, hi cr.Expr) {
	if t.Signed {
		half := cr.Pow(cr.Int(2), cr.Int(8*t.Size-1))
		return half.Neg(), half.Plus(-1)
	}
	return zero, cr.Pow(cr.Int(2), cr.Int(8*t.Size)).Plus(-1)
}

func inType(x cr.Expr, t *syntax.Type) []cr.Cond {
	lo, hi := ends(t)
	return []cr.Cond{cr.GE(x, lo), cr.LE(x, hi)}
}

// proverSteps is the budget for one function.
const proverSteps = 20_000_000

func (e *evaluator) prove(f *cr.Facts, conds ...cr.Cond) bool {
	return !slices.ContainsFunc(conds, func(c cr.Cond) bool {
		if holds, known := c.Decided(); known || e.prover.Steps() > proverSteps {
			return !holds || !known
		}
		return !e.prover.Prove(f, c)
	})
}

func (e *evaluator) newAtom(a atom, r cr.Interval) cr.Expr {
	rank := int64(len(e.atoms) + 1)
	if e.atoms = append(e.atoms, &a); a.born < 0 {
		a.born = rank
	}
	if r == anyInteger && a.typ != nil && a.typ.Class == syntax.Integer {
		return cr.Typed(fmt.Sprint("x", rank), rank, int(8*a.typ.Size), a.typ.Signed)
	}
	return cr.Var(fmt.Sprint("x", rank), rank, r)
}

// atomOf returns nil for a symbol that is no atom.
func (e *evaluator) atomOf(s *cr.Sym) *atom {
	if s.Kind() != cr.KindVar || s.Rank() > int64(len(e.atoms)) {
		return nil
	}
	return e.atoms[s.Rank()-1]
}

// shared returns the one atom that stands for key.
func (e *evaluator) shared(key string, a atom, r cr.Interval) cr.Expr {
	x, ok := e.keyed[key]
	if !ok {
		x = e.newAtom(a, r)
		e.keyed[key] = x
	}
	return x
}

func (e *evaluator) born(list ...cr.Expr) (rank int64) {
	for _, x := range list {
		for _, s := range x.Vars() {
			rank = max(rank, e.atomOf(s).born)
		}
	}
	return rank
}

// unknown returns a value of type t about which nothing is known.
func (e *evaluator) unknown(t *syntax.Type) value {
	if t.Class == syntax.Pointer || t.Class == syntax.Array {
		return value{base: &base{elem: t.Elem}, elem: t.Elem}
	}
	return value{e: e.newAtom(atom{typ: t, born: -1, data: true}, anyInteger)}
}

// lost returns an unknown value for a variable.
func (e *evaluator) lost(v *syntax.Var, cause string) value {
	x := e.unknown(v.Type)
	switch {
	case x.base == nil:
		e.atomOf(x.e.Sym()).data = false
	case slices.Contains(e.walkers, v) && cause != "":
		x.base.cause = cause
	default:
		x.base.origin = v
	}
	return x
}

func (e *evaluator) constant(n *syntax.Node) cr.Expr {
	if n.Op == "" {
		return cr.Int(n.Value)
	}
	return e.shared(fmt.Sprint(n.Op, "=", n.Value), atom{typ: n.Type, name: n.Op}, cr.Interval{Lo: n.Value, Hi: n.Value})
}

// wrap returns x converted to the integer type t.
func (e *evaluator) wrap(x cr.Expr, t *syntax.Type) cr.Expr {
	if t.Class != syntax.Integer {
		return e.unknown(&syntax.Type{}).e
	}
	if e.guessing > 0 && e.born(x) >= e.guessing || e.prove(e.cur.facts, inType(x, t)...) {
		return x
	}
	return e.shared(fmt.Sprint("wrap ", t.Size, t.Signed, x.Hash()), atom{typ: t, born: e.born(x), exact: &x}, anyInteger)
}

// settle removes the wraps that f rules out, and makes the choices that it decides.
func (e *evaluator) settle(f *cr.Facts, x cr.Expr) cr.Expr {
	x = x.Rewrite(func(s *cr.Sym) (cr.Expr, bool) {
		if a := e.atomOf(s); a != nil && a.exact != nil {
			exact := e.settle(f, *a.exact)
			return exact, e.prove(f, inType(exact, a.typ)...)
		}
		return zero, false
	})
	if x.Find(func(s *cr.Sym) bool { return s.Kind() == cr.KindMax }) != nil && e.prover.Steps() <= proverSteps {
		return e.prover.Simplify(f, x)
	}
	return x
}

// scale returns how many innermost elements an object of type t has.
func (e *evaluator) scale(t *syntax.Type) (cr.Expr, bool) {
	n := one
	for ; t.Class == syntax.Array; t = t.Elem {
		if t.Len == nil {
			return zero, false
		}
		n = n.Mul(e.constant(t.Len))
	}
	return n, t.Size > 0
}

func innermost(t *syntax.Type) *syntax.Type {
	for t.Class == syntax.Array {
		t = t.Elem
	}
	return t
}

func sameType(a, b *syntax.Type) bool {
	if a.Class == syntax.Array && b.Class == syntax.Array {
		return a.Len != nil && b.Len != nil && a.Len.Value == b.Len.Value && sameType(a.Elem, b.Elem)
	}
	return a.Class == b.Class && a.Name == b.Name && a.Size == b.Size
}

// inObject returns what holds of a valid pointer: its offset in bytes is a ptrdiff_t.
func (e *evaluator) inObject(p value) []cr.Cond {
	most := cr.Int(int64(1<<(e.fn.Model.PointerBits-1)-1) / max(innermost(p.elem).Size, 1))
	return []cr.Cond{cr.LE(p.e, most), cr.GE(p.e, most.Neg())}
}

// join returns what holds in both states.
func (e *evaluator) join(a, b *state) *state {
	if a == nil {
		return b
	}
	if b == nil {
		return a
	}
	shared := 0
	for shared < min(len(a.scope), len(b.scope)) && a.scope[shared] == b.scope[shared] {
		shared++
	}
	s := &state{map[*syntax.Var]value{}, a.facts.Common(b.facts), a.scope[:shared:shared]}
	for _, v := range s.scope {
		x, inA := a.vals[v]
		y, inB := b.vals[v]
		switch {
		case !inA || !inB:
		case x.equal(y):
			s.vals[v] = x
		default:
			s.vals[v] = e.lost(v, differs(x, y))
		}
	}
	return s
}

func differs(x, y value) string {
	for _, p := range []value{x, y} {
		if p.base != nil && p.base.cause != "" {
			return p.base.cause
		}
	}
	return "it does not move alike on all paths"
}

// forget makes every variable unknown, where control may come from anywhere.
func (e *evaluator) forget(scope []*syntax.Var, cause string) {
	e.cur = &state{vals: map[*syntax.Var]value{}, scope: slices.Clip(scope)}
	for _, v := range scope {
		if tracked(v) && !e.isCounter(v) {
			e.cur.vals[v] = e.lost(v, cause)
		}
	}
}

func tracked(v *syntax.Var) bool {
	return v != nil && v.Plain && (v.Type.Class == syntax.Integer || v.Type.Class == syntax.Pointer)
}
