package analysis

import "fmt"

// A Level says how strong the evidence for a diagnostic is.
type Level uint8

// The levels, in rising order.
const (
	Note    Level = iota // advice on code that is not proved
	Warning              // a defect, given particular data
	Error                // a defect, given only what the program itself says
)

var levelNames = [...]string{"note", "warning", "error"}

func (l Level) String() string {
	if int(l) < len(levelNames) {
		return levelNames[l]
	}
	return fmt.Sprintf("Level(%d)", l)
}

// A Diagnostic is one finding. Its rule id is the name of the analyzer that
// reports it.
type Diagnostic struct {
	Pos   Pos // where the fix belongs
	Level Level
	// Message is one lower-case clause with no full stop.
	Message string
	// Details are further lines, such as the values that trigger the defect.
	Details []string
	// Related is the path from Pos down to the access, in order.
	Related []Related
	// Func names the function that Pos is in, if any.
	Func string
	// Flow is how the defect comes about, in the order of a run: where a value
	// comes in, or the calls that came first. It leads up to Pos.
	Flow []Related
	// Repeats are the other places at which the same defect shows. An ignore
	// comment there is not taken to be unused.
	Repeats []Pos
	// Overrun is what a report draws under the finding, or nil.
	Overrun *Overrun
}

// An Overrun is a buffer and the part of memory that the code touches in and around it.
type Overrun struct {
	Buffer string // as the user would name it
	Unit   string // what the numbers count, in the singular: "element", "byte" or "word"
	Length int64  // of the buffer
	// The code touches First to Last, both included, counted from the buffer's start.
	First, Last int64
	Write       bool
}

// A Related is another place that bears on a diagnostic.
type Related struct {
	Pos     Pos
	Message string
}

// Coverage counts the accesses in a function's loops by verdict.
type Coverage struct {
	Proved, Bounded, Violated, Unknown int
	// Causes counts the unknown accesses by what was missing.
	Causes map[string]int
	// Of the bounded accesses, Doubted have a call that is not shown to meet their
	// region, and Uncalled are in functions that nothing visible calls. For the
	// rest, every visible call meets the region or passes it on to its own callers.
	Doubted, Uncalled int
}

// Add adds the counts of d to c.
func (c *Coverage) Add(d Coverage) {
	c.Proved += d.Proved
	c.Bounded += d.Bounded
	c.Doubted += d.Doubted
	c.Uncalled += d.Uncalled
	c.Violated += d.Violated
	c.Unknown += d.Unknown
	for cause, n := range d.Causes {
		if c.Causes == nil {
			c.Causes = map[string]int{}
		}
		c.Causes[cause] += n
	}
}

// Total returns the number of accesses counted.
func (c Coverage) Total() int { return c.Proved + c.Bounded + c.Violated + c.Unknown }
