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
	// Worst is how far the tests on the way let it go. Wraps says that it does its harm by wrapping.
	Worst int64
	Wraps bool
	// Path leads from where it comes in.
	Path []Hop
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

// Follows reports whether a run gets to f only through an earlier fault of the same
// function, with the same received value and buffer. One test then cures both.
func (f *Fault) Follows(other Fault) bool {
	a, b := f.Receipt(), other.Receipt()
	if a == nil || b == nil || a.Source == nil || a.Path[0] != b.Path[0] {
		return false
	}
	// A value that was stored may be read again and again.
	same := a.Source == b.Source || len(a.Path) > 1 && slices.Equal(a.Path, b.Path) && a.Value == b.Value
	at, earlier := f.place(), other.place()
	return same && f.Object == other.Object && f.Member == other.Member && !avoids(at.Block, earlier.Block, map[*ir.Block]bool{}) &&
		(at.Block != earlier.Block || slices.Index(at.Block.Values, earlier) <= slices.Index(at.Block.Values, at))
}

// place returns where f stands in its outermost function.
func (f *Fault) place() *ir.Value {
	if len(f.Calls) > 0 {
		return f.Calls[0]
	}
	return f.Access
}

// avoids reports whether some way from the entry to b does not pass through other.
func avoids(b, other *ir.Block, seen map[*ir.Block]bool) bool {
	if b == other || seen[b] {
		return false
	}
	seen[b] = true
	return b.Index == 0 || slices.ContainsFunc(b.Preds, func(p *ir.Block) bool { return avoids(p, other, seen) })
}

// Receipt returns the received value that brings f about, or nil.
func (f *Fault) Receipt() *Receipt {
	if f.Solution == nil {
		return nil
	}
	return f.Solution.Receipt
}
