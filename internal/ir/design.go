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

	// Untrusted lists integers, and pointers whose targets, are received data at entry.
	Untrusted      []Clause
	ReceivesResult bool // the result is received data
	Entry          EntryKind
	// ItemSize is the size of the items of the queue that is the result, or nil.
	ItemSize *Term

	// Model says that the design is dspcheck's own, of a library function whose
	// body is not in the program. Its positions name no file.
	Model bool
	// Complete says that the function touches nothing but its regions, and runs
	// no other code. Only a model can be complete.
	Complete bool
	// Sends is set by linking, in the design of one call that takes an item from a
	// queue: the program's own calls that may have put the item there.
	Sends []Send
}

// A Send is a call that copies the item at a pointer into a queue.
type Send struct {
	In         *Func
	Call, Item *Value
}

// Borrows reports whether d is a model that says all that the function does with
// its pointer argument i, so that the argument does not escape.
func Borrows(d *Design, i int) bool {
	if d == nil || !d.Model {
		return false
	}
	named := slices.ContainsFunc(d.Ensures, func(c Clause) bool { return c.Term.usesPointer(i) })
	for _, r := range d.Regions {
		if r.Late && r.Base.usesPointer(i) {
			return false
		}
		named = named || r.Base.usesPointer(i) || r.Last.usesPointer(i)
	}
	return named
}

// usesPointer reports whether t uses parameter i for more than to ask what the program makes of it.
func (t *Term) usesPointer(i int) bool {
	if t.Op == Param {
		return int(t.Int) == i
	}
	return !t.boundAtCall() && slices.ContainsFunc(t.Args, func(a *Term) bool { return a.usesPointer(i) })
}

func (t *Term) boundAtCall() bool { return t.Op == ItemSize || t.Op == ElemSize || t.Op == Configured }

// An EntryKind says how a function is started by code outside the program.
type EntryKind uint8

// The kinds of entry.
const (
	NoEntry        EntryKind = iota // the design does not say
	InterruptEntry                  // may run between any two steps of other code
	TaskEntry                       // runs beside other tasks
	InitEntry                       // runs before the other entries
	CallbackEntry                   // is called by a library
)

// EntryNames are the words for the kinds of entry in a design.
var EntryNames = []string{InterruptEntry: "interrupt", TaskEntry: "task", InitEntry: "init", CallbackEntry: "callback"}

// A Region is the elements Base[First] to Base[Last], both included. The form
// [l, h-1] has the Base l, the First 0 and the Last (h-l)-1.
type Region struct {
	Pos         Pos
	Text        string // such as "src[0..n-1]"
	Write       bool
	Base        *Term // a pointer
	First, Last *Term
	ElemSize    int64

	Received bool // what is written comes from the outside world
	// Late says that the transfer goes on after the call returns, so a region
	// that is written may change at any time from then on.
	Late       bool
	Terminated bool // what is written is a string that ends inside the region
	Partial    bool // the function may stop early, so a shorter object is no evidence of a fault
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
// Its Op is Const, Param, Addr, Result, Load, StrLen, PtrAdd, PtrDiff, an
// arithmetic operation, a comparison, or one of the operations reserved for designs, with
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
	if t.Op == Either && t.Args[1].Op == Both {
		list := t.Args[1].Conjuncts()
		for i, c := range list {
			list[i] = &Term{Op: Either, Args: []*Term{t.Args[0], c}}
		}
		return list
	}
	return []*Term{t}
}
