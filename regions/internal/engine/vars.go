package engine

import (
	"fmt"

	"dspcheck/cr"
	"dspcheck/internal/ir"
	"dspcheck/regions/internal/formula"
	kept "dspcheck/regions/internal/state"
)

// InputRank is the greatest rank of a variable that stands for an input.
const InputRank = 1 << 20

// rankGap is the room left above each rank. Memory is read lazily, and the
// variable for a cell must rank with the store that changed it, not with the load.
const rankGap = 1 << 10

// A VarKind says what a variable stands for.
type VarKind uint8

// The kinds of variable.
const (
	Entry   VarKind = iota // an Input
	Counter                // the iterations that a loop has completed
	Carried                // a loop's variable that has no closed form
	Datum                  // a value that the engine does not follow
	Address                // where an object lies
)

// A Var describes a variable.
type Var struct {
	Kind  VarKind
	Name  string
	Input *Input     // of an Entry
	From  *ir.Value  // the value that it came from, or nil
	Cause string     // what a Datum is, in words that complete "depends on"
	Place kept.Place // where it was read, if that is a global or a field

	typ    *ir.Type    // if it ranges over a C type
	within cr.Interval // otherwise
}

// An Input is a value at the entry of a function: a parameter, or a scalar in memory.
type Input struct {
	Param  int   // the index of the parameter, if Base is nil
	Base   *Root // a global, or what another input points to
	Offset int64
	Field  string // as in ir.Value
	Name   string // as the user would write it
	Type   *ir.Type
	Val    Val
}

// variables describes the variables of one evaluation, by rank.
type variables map[int64]*Var

// Var describes a variable of one of the evaluation's expressions.
func (vars variables) Var(x *cr.Sym) *Var { return vars[x.Rank()] }

// symbols makes the variables of one evaluation.
type symbols struct {
	variables
	prog    *world
	at      *ir.Value // the value being evaluated, which new variables are said to come from
	rank    int64     // the last that was given out
	inputs  []*Input
	globals map[*ir.Object]*Root
}

func newSymbols(prog *world, vars variables) *symbols {
	return &symbols{variables: vars, prog: prog, rank: 2 * InputRank, globals: map[*ir.Object]*Root{}}
}

var anyInteger = cr.Interval{Lo: cr.NoMin, Hi: cr.NoMax}

func (sy *symbols) nextRank() int64 {
	sy.rank += rankGap
	return sy.rank
}

func (sy *symbols) declare(rank int64, v Var) cr.Expr {
	sy.variables[rank] = &v
	if v.typ != nil {
		return cr.Typed(v.Name, rank, v.typ.Bits, v.typ.Signed)
	}
	return cr.Var(v.Name, rank, v.within)
}

// input makes the value of an input. An address is counted in elements, so that
// the distance between two pointers is a whole number of them.
func (sy *symbols) input(in *Input) Val {
	rank := int64(len(sy.inputs) + 1)
	v := Var{Kind: Entry, Name: in.Name, Input: in, Place: in.Place()}
	switch in.Type.Kind {
	case ir.Int:
		v.typ = in.Type
		in.Val = integer(sy.declare(rank, v))
	case ir.Pointer:
		v.within = cr.Interval{Hi: cr.NoMax}
		root := &Root{Kind: Given, Name: in.Name, Input: in, Type: in.Type.Elem, rank: rank, place: v.Place}
		root.addr = sy.declare(rank, v).Times(stride(in.Type))
		in.Val = pointer(root, zero)
	default:
		return Val{}
	}
	sy.inputs = append(sy.inputs, in)
	return in.Val
}

// stride returns the size of what a pointer type points to, or 1 if it has none.
func stride(t *ir.Type) int64 {
	if t.Elem == nil {
		return 1
	}
	return max(t.Elem.Size, 1)
}

// datum returns a value of type t about which nothing is known.
func (sy *symbols) datum(t *ir.Type, cause string) Val { return sy.datumAt(sy.nextRank(), t, cause) }

func (sy *symbols) datumAt(rank int64, t *ir.Type, cause string) Val {
	v := Var{Kind: Datum, Name: sy.datumName(), From: sy.at, Cause: cause}
	switch {
	case t == nil:
		return Val{}
	case t.Kind == ir.Int:
		v.typ = t
		return integer(sy.declare(rank, v))
	case t.Kind == ir.Pointer:
		v.within = cr.Interval{Hi: cr.NoMax}
		root := &Root{Kind: Unknown, Name: v.Name, Cause: cause, Type: t.Elem, rank: rank}
		if sy.at != nil && sy.at.Type != nil && sy.at.Type.Kind == ir.Pointer {
			root.from = sy.at.Source()
		}
		root.addr = sy.declare(rank, v)
		return pointer(root, zero)
	}
	return Val{}
}

// ranged returns an integer of which only the range is known.
func (sy *symbols) ranged(r cr.Interval, cause string) cr.Expr {
	if r.Lo == r.Hi {
		return cr.Int(r.Lo)
	}
	return sy.declare(sy.nextRank(), Var{Kind: Datum, Name: sy.datumName(), From: sy.at, Cause: cause, within: r})
}

// coin returns a condition that may go either way.
func (sy *symbols) coin() cr.Cond {
	return cr.GE(sy.ranged(cr.Interval{Hi: 1}, "a condition on data"), one)
}

func (sy *symbols) datumName() string {
	switch {
	case sy.at == nil:
		return "?"
	case sy.at.Name != "":
		return sy.at.Name
	}
	// The ID of the value would move with each edit before it, and so change the summary.
	return fmt.Sprintf("?%d", len(sy.variables))
}

// mentions reports whether x has a variable of the given kind.
func (vars variables) mentions(x cr.Expr, kind VarKind) bool {
	return x.Find(func(s *cr.Sym) bool { return s.Kind() == cr.KindVar && vars.Var(s).Kind == kind }) != nil
}

// TooLarge is the cause of a Datum that stands for a part of an expression.
const TooLarge = "an expression that is too large"

// limit keeps an expression small. Choices go first, since a long run of
// conditional increments is still its start plus something bounded.
func (sy *symbols) limit(x cr.Expr, size int) cr.Expr {
	if x.Size() <= size {
		return x
	}
	var plain cr.Expr
	for coef, m := range x.Terms() {
		if m.Size() <= 4 && m.Find(formula.IsChoice) == nil && coef.Integral() {
			plain = plain.Add(coef.Mul(m))
		}
	}
	if plain.Size() > size/2 {
		plain = zero
	}
	return plain.Add(sy.ranged(x.Sub(plain).Interval(), TooLarge))
}

// ClosedForm reports whether x is in terms of the inputs and the loop counters alone.
func (vars variables) ClosedForm(x cr.Expr) bool {
	return x.Find(func(s *cr.Sym) bool { return s.Kind() == cr.KindVar && vars.Var(s).Kind > Counter }) == nil
}

// global returns the root of an object that lives as long as the program.
func (sy *symbols) global(o *ir.Object) *Root {
	o = o.Linked()
	root := sy.globals[o]
	if root == nil {
		root = &Root{Kind: Object, Name: o.Name, Type: o.Type, Object: o}
		if size := objectSize(o); size >= 0 {
			root.Size, root.Sized = cr.Int(size), true
		}
		place := cr.Interval{Lo: 1, Hi: cr.NoMax}
		if o.Weak {
			place.Lo = 0
		}
		// The address is fixed before any loop, but is no input.
		root.addr = sy.declare(InputRank+1+int64(len(sy.globals)), Var{Kind: Address, Name: "&" + o.Name, within: place})
		sy.globals[o] = root
	}
	return root
}

// blur keeps nothing of x but its range.
func (sy *symbols) blur(x Val, t *ir.Type, cause string) Val {
	if r := x.E.Interval(); r.Within(cr.TypeRange(t.Bits, t.Signed)) {
		return integer(sy.ranged(r, cause))
	}
	return sy.datum(t, cause)
}
