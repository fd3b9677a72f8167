// Package witness looks for evidence of a defect by running the IR.
//
// A search is a series of bounded runs. Each run is concrete, so a fault that it
// meets is one that a real run can have. The hazard lies in the values that the
// run had to make up, so every value carries a tag that says where it came from:
//
//   - Poison is what nobody knows: an unset variable, the work of a function
//     without a body, a read that was out of bounds. It never feeds a fault. A
//     branch on it is passed over, and all that either arm may assign is poison.
//   - Inputs are the parameters and globals at entry. Those that a design names
//     are as good as constants. The others may steer branches, but count as an
//     index or length only if every value that was tried faults. A parameter that
//     a design leaves free also counts once a mask or guard has admitted it.
//   - Data is volatile reads, buffer contents and results of unknown calls. It
//     may steer branches, and is an index or length only once the code's own mask,
//     shift or guard has admitted it. A fault that depends on it says so.
//
// Tags also follow control: where the arms of a branch rejoin, whatever either
// may have assigned takes on the tag of the condition.
//
// The first run has small inputs and quiet data. From start-up, it takes a volatile
// that has an initialiser at its word. Later runs sweep the values that steered a
// branch or an address, and take those that comparisons and tables suggest.
// Budgets count steps, so an outcome is the same on every machine. A search that
// finds nothing proves nothing.
//
// The packages below this one hold what needs no running program: cell (values and
// tags), decode (register code), memory, trial (the choice of outside values) and meter.
package witness

import (
	"dspcheck/internal/ir"
	"dspcheck/regions/internal/memo"
	"dspcheck/regions/internal/witness/decode"
)

// A Query asks for the faults that a function can be driven into.
type Query struct {
	Func *ir.Func
	// Start says that globals hold their initial images. Otherwise those that
	// are not const are unknown inputs.
	Start bool
	// Shared reports whether a handler, a task or a callback writes a global, and Exposed
	// whether a function without a body may. Without them, only its own unit is consulted.
	Shared, Exposed func(global *ir.Object) bool
	// Watch selects the front end's values whose faults are wanted; nil selects
	// every access and call, and no arithmetic.
	Watch func(access *ir.Value) bool
	// Hints are inputs to try first. They need not be complete.
	Hints []Inputs
	// Pins are data to try first, each together with the hint of its index, if any.
	// A key is the front end's Load, Call or Data that is to give the value.
	Pins []map[*ir.Value]int64
	// Steps is the budget for the whole search, in IR values executed.
	Steps int
	// Cache keeps decoded functions between searches. It may be nil.
	Cache *Cache `snapshot:"-"`
	// Memory keeps outcomes from one run to the next. It may be nil.
	Memory *memo.Memory `snapshot:"-"`
}

// Inputs are values at the entry of a function.
type Inputs []Input

// An Input gives a value to a Param, to a Load path such as s->taps, or to the
// PtrDiff of two pointers.
type Input struct {
	Term  *ir.Term
	Value int64
	Name  string // as the user would write it; a hint may leave it empty
}

// An Outcome is the result of a search.
type Outcome struct {
	Faults    []Fault // at most one for each access and outermost call
	Blind     bool    // some run passed over code, or stopped, for want of a value
	Endless   bool    // some run went round a loop that never ends
	Exhausted bool    // the budget cut some run off
	Steps     int
}

// A Kind is a class of faults.
type Kind uint8

// The kinds of fault.
const (
	Bounds         Kind = iota // outside an object or an array member
	DesignRegion               // outside the regions of a design
	ReadOnlyRegion             // a write to a region that a design only reads
	Requires                   // a call breaks a requires clause
	Ensures                    // a return breaks an ensures clause
	Overlap                    // memcpy, restrict or separate
	Overflow                   // signed arithmetic
)

// A Fault is a defect together with the values that trigger it.
type Fault struct {
	Kind Kind
	// Access is the front end's value that faults. It is a Call if the callee's
	// design is not met, and nil for Ensures.
	Access  *ir.Value
	Operand int // the index in Access.Args of the pointer, or -1
	Write   bool
	Calls   []*ir.Value // the calls from Root down to the function of Access
	Root    *ir.Func    // the function that was called from outside

	// The limit that was passed is the array Member if that is not empty, else
	// the Region of the design of Query.Func if that is not nil, else Object.
	Object *ir.Object
	Region *ir.Region
	Member string
	// The access covers Size bytes from Offset, which counts from the start of
	// the limit, and the limit has Extent bytes.
	// For an Overlap, Offset and Size are the shared bytes.
	Offset, Size, Extent int64

	// Callee is the function whose design or restrict parameters a call does not
	// meet. Needs is the region of that design that does not fit, and Clause the
	// clause that is broken.
	Callee *ir.Object
	Needs  *ir.Region
	Clause *ir.Clause
	// For an Overlap, Pointers names the two parameters or clauses, and Other is
	// the earlier of two accesses through restrict pointers. The call that binds
	// them is the last of Calls[:Depth].
	Pointers [2]string
	Other    *ir.Value
	Depth    int
	// Operands are those of an Overflow.
	Operands [2]int64

	// Solution is nil if a run has met the fault.
	Solution *Solution

	Inputs    Inputs  // those that the design names, and others that mattered
	Data      []Datum // the data that it needed
	NeedsData bool    // other data may avoid the fault
	Vars      []Var   // the named integer variables of the loops around the access
	Loops     []Trip  // those loops, outermost first, through all of Calls
	Wrapped   *Wrap   // a count that wrapped on the way, or nil
	// History is the calls from start-up that lead to the fault, ending with that of
	// Root. It is nil if one call of Root is enough.
	History []Step
}

// A Step is an entry that runs so many times in a row, on the same data.
type Step struct {
	Entry *ir.Func
	Times int64
	// Resumed says that it goes on from where it waited, as main does in its loop.
	Resumed bool
	Data    []Datum // the arguments and outside values that decide its course
}

// A Datum is a value from outside the program: a volatile read, an element of
// an input buffer, or the result of a function that has no body.
type Datum struct {
	Source *ir.Value // the Load, Call or Data
	Pos    ir.Pos
	Name   string // of the variable or function, if it has one
	Value  int64  // the last that it gave
	Float  bool   // Value holds the bits of a float64
	Varies bool   // it gave other values before
}

// A Var is the value of a loop's variable at the start of an iteration.
type Var struct {
	Name  string
	Value int64
}

// A Trip is the iteration that a loop is in, counted from 0.
type Trip struct {
	Loop      *ir.Loop
	Iteration int64
}

// A Wrap is an unsigned or narrow count that passed the end of its type.
type Wrap struct {
	Pos   ir.Pos
	Name  string // may be empty
	Value int64  // what it became
}

// A Cache holds decoded functions. The zero Cache is empty, and it is safe for concurrent use.
type Cache = decode.Cache
