package engine

import (
	"fmt"

	"dspcheck/cr"
	"dspcheck/internal/ir"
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
	Input *Input    // of an Entry
	From  *ir.Value // the value that it came from, or nil
	Cause string    // what a Datum is, in words that complete "depends on"

	typ    *ir.Type    // if it ranges over a C type
	within cr.Interval // otherwise
	slot   *slot       // the global that it is a content of, or nil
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

var anyInteger = cr.Interval{Lo: cr.NoMin, Hi: cr.NoMax}

func (e *evaluator) nextRank() int64 {
	e.rank += rankGap
	return e.rank
}

func (e *evaluator) declare(rank int64, v Var) cr.Expr {
	e.vars[rank] = &v
	if v.typ != nil {
		return cr.Typed(v.Name, rank, v.typ.Bits, v.typ.Signed)
	}
	return cr.Var(v.Name, rank, v.within)
}

// input makes the value of an input. An address is counted in elements, so that
// the distance between two pointers is a whole number of them.
func (e *evaluator) input(in *Input) Val {
	rank := int64(len(e.inputs) + 1)
	v := Var{Kind: Entry, Name: in.Name, Input: in}
	switch in.Type.Kind {
	case ir.Int:
		if v.typ = in.Type; in.Base != nil {
			v = e.holding(v, in.Base, cr.Int(in.Offset), in.Type)
		}
		in.Val = integer(e.declare(rank, v))
	case ir.Pointer:
		v.within = cr.Interval{Hi: cr.NoMax}
		root := &Root{Kind: Given, Name: in.Name, Input: in, Type: in.Type.Elem, rank: rank}
		root.addr = e.declare(rank, v).Times(stride(in.Type))
		in.Val = pointer(root, zero)
	default:
		return Val{}
	}
	e.inputs = append(e.inputs, in)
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
func (e *evaluator) datum(t *ir.Type, cause string) Val { return e.datumAt(e.nextRank(), t, cause) }

func (e *evaluator) datumAt(rank int64, t *ir.Type, cause string) Val {
	v := Var{Kind: Datum, Name: e.datumName(), From: e.at, Cause: cause}
	switch {
	case t == nil:
		return Val{}
	case t.Kind == ir.Int:
		v.typ = t
		return integer(e.declare(rank, v))
	case t.Kind == ir.Pointer:
		v.within = cr.Interval{Hi: cr.NoMax}
		root := &Root{Kind: Unknown, Name: v.Name, Cause: cause, Type: t.Elem, rank: rank}
		if e.at != nil && e.at.Type != nil && e.at.Type.Kind == ir.Pointer {
			root.from = e.at.Source()
		}
		root.addr = e.declare(rank, v)
		return pointer(root, zero)
	}
	return Val{}
}

// ranged returns an integer of which only the range is known.
func (e *evaluator) ranged(r cr.Interval, cause string) cr.Expr {
	if r.Lo == r.Hi {
		return cr.Int(r.Lo)
	}
	return e.declare(e.nextRank(), Var{Kind: Datum, Name: e.datumName(), From: e.at, Cause: cause, within: r})
}

// coin returns a condition that may go either way.
func (e *evaluator) coin() cr.Cond {
	return cr.GE(e.ranged(cr.Interval{Hi: 1}, "a condition on data"), one)
}

func (e *evaluator) datumName() string {
	switch {
	case e.at == nil:
		return "?"
	case e.at.Name != "":
		return e.at.Name
	}
	return fmt.Sprintf("?%d", e.at.Pos.Line)
}

// mentions reports whether x has a variable of the given kind.
func (e *evaluator) mentions(x cr.Expr, kind VarKind) bool {
	return x.Find(func(s *cr.Sym) bool { return s.Kind() == cr.KindVar && e.Var(s).Kind == kind }) != nil
}

// The sizes beyond which an expression is replaced by its range.
const (
	maxLengthSize = 120
	maxDatumSize  = 16
)

// limit keeps an expression small. Choices go first, since a long run of
// conditional increments is still its start plus something bounded.
func (e *evaluator) limit(x cr.Expr, size int) cr.Expr {
	if x.Size() <= size {
		return x
	}
	const cause = "an expression that is too large"
	var plain cr.Expr
	for coef, m := range x.Terms() {
		if m.Size() <= 4 && m.Find(IsChoice) == nil && coef.Integral() {
			plain = plain.Add(coef.Mul(m))
		}
	}
	if plain.Size() > size/2 {
		plain = zero
	}
	return plain.Add(e.ranged(x.Sub(plain).Interval(), cause))
}
