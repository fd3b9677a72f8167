package ir

import "slices"

// A Design is what a function promises and demands, with all names resolved.
// It gathers the function's comments, design files and C annotations.
type Design struct {
	Pos      Pos
	Regions  []Region
	Requires []Clause
	Ensures  []Clause
	Separate [][]Clause // each a list of pointers whose regions are pairwise disjoint
	Contexts []Context
	Errors   []DesignError // if there are any, the rest is empty
}

// A Region is the elements Base[First] to Base[Last], both included. The form
// [l, h-1] has the Base l, the First 0 and the Last (h-l)-1.
type Region struct {
	Pos         Pos
	Text        string // such as "src[0..n-1]"
	Write       bool
	Base        *Term // a pointer
	First, Last *Term
	ElemSize    int64
}

// A Clause is a term with its source.
type Clause struct {
	Pos  Pos
	Text string
	Term *Term
}

// A Context is one allowed assignment of pointers to objects. A call must match
// one of the design's contexts.
type Context struct {
	Pos           Pos
	Input, Output []Edge
}

// An Edge says that Pointer points into the object Name, which is declared or
// allocated in Func. Func is empty for a global.
type Edge struct {
	Pointer    Clause
	Func, Name string
}

// A DesignError is a design that does not parse or names something unknown.
type DesignError struct {
	Pos     Pos
	Message string
}

// A Term is an expression of a design, in mathematical integers over the values
// at entry. In an ensures clause, a Load reads the memory at return instead.
//
// Its Op is Const, Param, Addr, Result, Load, PtrAdd, PtrDiff, an arithmetic
// operation, a comparison, or one of the operations reserved for designs, with
// the operands that a Value would have. A condition, be it a clause or an
// operand, is a comparison, Not, Both, Either or Const.
type Term struct {
	Op     Op
	Type   *Type // of a Param, Result, Load or pointer; nil for other integers
	Args   []*Term
	Int    int64
	Object *Object
	Field  string // of a Load, as in Value; of a PtrAdd, the array member that it leads to
}

// Equal reports whether two terms of one unit are the same expression.
func (t *Term) Equal(u *Term) bool {
	return t.Op == u.Op && t.Int == u.Int && t.Object == u.Object &&
		(t.Op != Load || Interchangeable(t.Type, u.Type)) && slices.EqualFunc(t.Args, u.Args, (*Term).Equal)
}

// Conjuncts returns the terms that must all hold for t to.
func (t *Term) Conjuncts() []*Term {
	if t.Op == Both {
		return append(t.Args[0].Conjuncts(), t.Args[1].Conjuncts()...)
	}
	return []*Term{t}
}
