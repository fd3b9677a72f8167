package witness

import (
	"slices"

	"dspcheck/internal/ir"
)

// A Receipt is the received value that puts an access outside.
type Receipt struct {
	// Source is the front end's value that reads it, or nil.
	Source *ir.Value
	// Name is the variable that holds it. If there is none, Pos is the expression.
	Name  string
	Pos   ir.Pos
	Value int64
	// Loop says that it drives a loop, and so has no one name or value.
	Loop bool
	// Path leads from where it comes in. Tested says that a test on it keeps some values out.
	Path   []Hop
	Tested bool
	// Least or Most is the limit that would keep the access inside, if a constant would.
	Least, Most *int64
	// Skip counts the fault's calls that only lead to the function that names the buffer.
	Skip int
}

// A Hop is one place on the way of a received value.
type Hop struct {
	Pos  ir.Pos
	Text string
}

// SameInput reports whether two faults take one received value outside one buffer, so that one test cures both.
func (f *Fault) SameInput(other Fault) bool {
	a, b := f.Receipt(), other.Receipt()
	return a != nil && b != nil && a.Source != nil && a.Source == b.Source && slices.Equal(a.Path[:1], b.Path[:1]) &&
		f.Object == other.Object && f.Member == other.Member
}

// Receipt returns the received value that brings f about, or nil.
func (f *Fault) Receipt() *Receipt {
	if f.Solution == nil {
		return nil
	}
	return f.Solution.Receipt
}
