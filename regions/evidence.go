package regions

import (
	"dspcheck/analysis"
	"dspcheck/cr"
)

// Evidence is a run that breaks an obligation. It is plain data.
type Evidence struct {
	// Level is Error if the program's own text is enough to bring the run about,
	// and Warning if that takes particular data or earlier calls.
	Level analysis.Level
	Cause Cause
	// Repeats are the other sites at which the same defect shows.
	Repeats []analysis.Pos

	// Breach is how the run leaves its limit. Others are those that the same
	// cause brings about in other buffers.
	Breach
	Others []Breach
	// Passing says how a call hands the buffer to the access, or is nil.
	Passing *Passing
	// Sized is where the function works out the size of a block or a variable-length array, or zero.
	Sized analysis.Pos
	// Pair says that the limit is a length that goes with a pointer, or is nil.
	Pair *Pair
	// Operands are those of an operation that overflows.
	Operands [2]int64

	// Index is the source of a subscript that counts the limit's units from its start,
	// and Length that of a library function's length. Each is empty if it is constant.
	Index, Length string
	// Guard is the test that lets the index or length through, or nil.
	Guard *Guard

	// Origins are the values that the run chose.
	Origins []Origin
	// Input is the received value that brings it about, or nil.
	Input *Input
	// History is the calls from start-up that lead to the failure, ending with the
	// one that fails. It is nil if one call is enough.
	History []Step
	// Iteration counts from 1 in the innermost loop around the access, and is 0
	// outside loops. Variables are those of the loops that steer it, at that time.
	Iteration int64
	Variables []Binding
	// Wrapped is a count that passed the end of its type on the way, or nil.
	Wrapped *Binding
}

// Evidence returns a run that breaks o, or nil unless its verdict is Violated.
func (info *Info) Evidence(o *Obligation) *Evidence { return o.evidence }

// A Breach is how a run leaves a limit that has Extent bytes. Its other numbers
// count bytes from the start of that limit.
type Breach struct {
	Limit  string // an object, an array member, or a region of a design
	Extent int64
	Write  bool
	// Unit is what the user counts the limit in, such as "element", and has UnitSize bytes.
	Unit     string
	UnitSize int64

	// The first access that is outside covers Size bytes from Offset.
	Offset, Size int64
	// Lo up to but excluding Hi holds all that its loops would touch if they ran
	// on. It is that one access if there are none, or if no more is known.
	Lo, Hi int64
	// Enough is an extent that would hold every run, or 0 if none is known.
	Enough int64
}

// Overhang returns the bytes by which the breach passes the end of its limit or,
// as a negative number, the start.
func (b Breach) Overhang() int64 {
	if b.Offset < 0 {
		return b.Lo
	}
	return b.Hi - b.Extent
}

// A Passing is what a callee needs of a buffer that a call gives it.
type Passing struct {
	Callee    string
	Need      Need       // in terms of the callee's inputs
	Arguments []Argument // those inputs, where the caller's own inputs say what they are
	Region    *Region    // Need in terms of the caller's inputs, or nil
}

// An Argument is the value that a call gives an input of its callee.
type Argument struct {
	Name  string
	Value cr.Expr
}

// A Pair is a pointer and the parameter that says where its elements end.
type Pair struct {
	Pointer, Length string
	// Design is the clause that would say how much the function really touches.
	Design string
	// Tail says that only lengths which leave a remainder are overrun.
	Tail bool
}

// A Guard is a test on the way to an access that bears on its index or length.
type Guard struct {
	Pos  analysis.Pos // zero if it is not known
	Flaw Flaw
	// Exit says that it is the test of a loop around the access.
	Exit bool
	// ByOne says that it would do if it admitted one value less.
	ByOne bool
}

// A Flaw says why a guard lets a bad value through.
type Flaw uint8

// The flaws of a guard.
const (
	TooWide  Flaw = iota
	OneSided      // it tests a signed value from above only
	Wrapping      // it tests the value after a truncation, or a sum that wraps
)

// A Binding is the value of a variable at one moment of a run.
type Binding struct {
	Name  string
	Pos   analysis.Pos // where it takes the value, if that is one place
	Value int64
}

// An OriginKind says where a value comes from, and so who answers for it.
type OriginKind uint8

// The kinds of origin.
const (
	FromCaller OriginKind = iota // a parameter, or memory as the function finds it
	FromData                     // a volatile read, the content of a buffer, or the result of unseen code
)

// An Origin is a value that a run was free to choose, and what it chose.
type Origin struct {
	Kind OriginKind
	Name string       // as the user would write it
	Pos  analysis.Pos // where it comes in; zero for FromCaller
	// Value is the last that it had, as C would write it. Varies says that it had others before.
	Value  string
	Varies bool
}
