package witness

import "dspcheck/internal/ir"

// A Receipt is the received value that puts an access outside.
type Receipt struct {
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
