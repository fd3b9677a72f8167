package witness

import "dspcheck/internal/ir"

// A Ground is a reason why a witness may choose a value. A fault that needs
// several has the greatest.
type Ground uint8

// The grounds.
const (
	// NoGround is that of a value that somebody else answers for, and of a fault
	// that a run has met.
	NoGround Ground = iota
	// Steers: the value decides a branch, and is no index or length.
	Steers
	// Constants: the program's constants fix it, or a design allows it.
	Constants
	// Always: the access is outside whatever the values are.
	Always
	// OwnBlock: the function sizes the block by it.
	OwnBlock
	// Paired: it is the length that goes with a pointer.
	Paired
	// Unended: nothing but the data ends the loop.
	Unended
	// Guarded: the code's own guard tests it, and admits the value.
	Guarded
	// Received: the outside world writes it.
	Received
)

// A Solution says how the prover came by a fault.
type Solution struct {
	Ground Ground
	// Choices are the indices and lengths that it chose.
	Choices []Choice
	// Guard is the test that admits the bad value, or nil.
	Guard *Guard
	// Pair is the limit that was passed, if that is no object and no design.
	Pair *Pair
	// Receipt is the received value that it chose, or nil.
	Receipt *Receipt
}

// A Choice is a value that the prover gave to an input or a datum.
type Choice struct {
	Name   string
	Source *ir.Value // the Param, Load, Call, Data or Convert; nil for an input in memory
	Value  int64
	Ground Ground
}

// A Guard is a test that was meant to keep an access inside.
type Guard struct {
	Pos  ir.Pos // zero if it is not known
	Flaw Flaw
}

// A Flaw says why a guard lets a bad value through.
type Flaw uint8

// The flaws of a guard.
const (
	TooWide    Flaw = iota
	OneTooWide      // by one step of the index
	OneSided        // a signed value is tested from above only
	Wraps           // it tests the value after a truncation, or a sum that wraps
)

// A Pair is a pointer and the parameter that says where its elements end.
type Pair struct {
	Pointer, Length string
	// Design is the clause that would say how much the function really touches.
	Design string
	// Late says that no parameter gives the length, but a test that comes after the access.
	Late bool
	// Tail says that only lengths which leave a remainder are overrun.
	Tail bool
}
