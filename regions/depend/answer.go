package depend

import (
	"fmt"
	"slices"
	"strings"

	"dspcheck/internal/ir"
)

// An Answer is what is known about the dependences that one loop carries.
type Answer struct {
	Dependences []*Dependence // those that it does carry
	Doubts      []Doubt       // what could be neither shown nor refuted
	// Uncounted says that the trip count is not known when the loop starts, so
	// that whether an iteration runs may depend on the one before.
	Uncounted bool
	// Opaque says that the loop runs unseen code, which may synchronise threads.
	Opaque bool

	// Distinct lists the pairs of pointers that were assumed to lead to different
	// memory, and Provided the conditions on the inputs under which no count wraps.
	Distinct [][2]string
	Provided []string
}

// A Doubt is a reason why a loop is not proved parallel.
type Doubt struct {
	Pos    ir.Pos
	Reason string
}

// Independent reports whether the loop is proved to carry no dependence.
func (a *Answer) Independent() bool { return len(a.Dependences) == 0 && len(a.Doubts) == 0 }

// Parallel reports whether the iterations are proved to be free to run in any order.
func (a *Answer) Parallel() bool { return a.Independent() && !a.Uncounted }

// collides reports whether two iterations are shown to meet in memory.
func (a *Answer) collides() bool {
	return slices.ContainsFunc(a.Dependences, func(d *Dependence) bool { return !d.Scalar })
}

// Lines returns the answer in words, one statement a line.
func (a *Answer) Lines() []string {
	var lines []string
	for _, d := range a.Dependences {
		lines = appendNew(lines, "carries "+d.String())
	}
	for _, d := range a.Doubts {
		lines = append(lines, "unknown: "+d.Reason)
	}
	switch {
	case a.Parallel():
		lines = []string{"parallel"}
	case a.Independent():
		lines = []string{"unknown: the trip count is not known in advance"}
	}
	var assumed []string
	for _, p := range a.Distinct {
		assumed = append(assumed, p[0]+" is distinct from "+p[1])
	}
	if assumed = append(assumed, a.Provided...); len(assumed) > 0 {
		lines = append(lines, "assuming "+strings.Join(assumed, ", "))
	}
	return lines
}

// String returns the lines, joined by semicolons.
func (a *Answer) String() string { return strings.Join(a.Lines(), "; ") }

// A Kind says in which order two iterations read and write.
type Kind uint8

// The kinds of dependence.
const (
	Flow   Kind = iota // a write, then a read
	Anti               // a read, then a write
	Output             // two writes
)

// String returns the kind with its article: "an anti dependence".
func (k Kind) String() string {
	return [...]string{"a flow", "an anti", "an output"}[k] + " dependence"
}

// A Dependence leads from one iteration of a loop to a later one.
type Dependence struct {
	Kind Kind
	Name string // of the array or scalar
	// Scalar says that Name is a variable that is not in memory, and Reduction
	// that the loop only accumulates into it.
	Scalar, Reduction bool
	// Vector has a step for the loop, and one for each loop inside it that is
	// around both ends. It is empty for a scalar.
	Vector       []Step
	Source, Sink *ir.Value
	// Witness is nil only for a scalar whose update a run may avoid.
	Witness *Witness
}

// A Step compares the source's iteration of one loop with the sink's.
type Step struct {
	Direction byte // '<', '=' or '>'
	Distance  int64
	Fixed     bool // the sink is always Distance iterations later
}

// String describes d without its witness.
func (d *Dependence) String() string {
	text := fmt.Sprintf("%s on %s", d.Kind, d.Name)
	switch {
	case d.Reduction:
		return text + " (a reduction)"
	case d.Scalar:
		return text
	}
	var directions, distances []string
	for _, s := range d.Vector {
		if directions = append(directions, string(s.Direction)); s.Fixed {
			distances = append(distances, fmt.Sprint(s.Distance))
		}
	}
	text += ", direction (" + strings.Join(directions, ", ") + ")"
	if len(distances) == len(directions) {
		text += ", distance (" + strings.Join(distances, ", ") + ")"
	}
	return text
}

// A Witness is a run in which two iterations collide.
type Witness struct {
	Inputs       string // such as "n = 3"; may be empty
	Source, Sink string // the iterations, such as "i = 2, j = 0"
	Place        string // what both touch, such as "v[6]"
	NeedsData    bool   // the data must also steer a branch
}
