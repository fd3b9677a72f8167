// Package origin works out where an integer comes from, and what the outside
// world can make it.
//
// A byte from the wire is evidence of a defect only within the tests that it
// passes on its way, and these may stand anywhere: before it is stored in a field,
// in the caller, in a function that validates the packet. So an [Origin] is a
// range, which every test on the way narrows.
//
// A question is answered by walking backwards from the value: through arithmetic
// and phis, into the results of calls and out to their arguments, and from a load
// to the stores and copies that may have filled its cell. Each function is indexed
// once, in linear time, and each walk has a budget. Only accesses that the engine
// could not prove are asked about.
//
// The answers are evidence and never proof, so the walk errs towards silence. A
// test that it cannot place on the path is taken to keep the value small, and so
// is a comparison with a limit of which nothing is known. The one limit that is
// passed over is the packet's own length, which says nothing of any other buffer.
package origin

import (
	"slices"
	"sync"

	"dspcheck/alias"
	"dspcheck/cr"
	"dspcheck/internal/ir"
	"dspcheck/regions/internal/entry"
	"dspcheck/regions/internal/memo"
)

// A Kind says who chooses a value.
type Kind uint8

// The kinds of origin.
const (
	Unknown  Kind = iota // a caller, module state, or code that was not followed
	Fixed                // the program's constants; the range is one value that it takes
	Frame                // the length of received bytes, for which a caller answers
	Received             // the outside world

	pending // the walk came back to a value that it is still working on
)

// An Origin is where a value comes from.
type Origin struct {
	Kind Kind
	// Range holds the values that pass the tests on the way. Its ends can be
	// reached, but not always all that lies between.
	Range cr.Interval
	// Tied says that a test relates it to another variable, so that it reaches the
	// ends of its range only while that one is small.
	Tied bool
	// Framed says that it is the length of received bytes, or was tested against it.
	Framed bool
	// Spanned says that its only limit is one on the end of some other region, as
	// in start + count <= size.
	Spanned bool
	// Tested says that a test on the way keeps out some of its values.
	Tested bool
	// Counted says that it counts iterations of a loop that received data keeps going.
	Counted bool
	// Wrapped says that it may have wrapped, which leaves a gap in its range.
	Wrapped bool

	extent bool // it is the length of received bytes, or what is left of them
	field  bool // it is a device's register, of which a part is no evidence
	trail  *trail
}

// A Step is one place on the way of a received value.
type Step struct {
	Pos  ir.Pos
	Text string
	// Most is the greatest value that passes, if the step is a test, and otherwise 0.
	Most int64
}

// A trail is a path with its last step first, so that paths share their starts.
type trail struct {
	Step
	before *trail
}

// Path returns the steps from where a received value comes in, the first of each line.
func (o Origin) Path() []Step {
	var steps []Step
	for t := o.trail; t != nil; t = t.before {
		if t.before == nil || !sameLine(t.before.Pos, t.Pos) {
			steps = append(steps, t.Step)
		}
	}
	slices.Reverse(steps)
	return steps
}

func sameLine(a, b ir.Pos) bool { return a.Line == b.Line && a.File == b.File }

// then returns o with one more step on its path.
func (o Origin) then(pos ir.Pos, text string) Origin { return o.after(Step{Pos: pos, Text: text}) }

func (o Origin) after(s Step) Origin {
	if o.Kind == Received && s.Pos.Line > 0 {
		o.trail = &trail{s, o.trail}
	}
	return o
}

// isWhole reports whether o is received and untested, so that no other path can give more.
func (o Origin) isWhole() bool { return o.Kind == Received && !o.Tested }

func fixed(n int64) Origin { return Origin{Kind: Fixed, Range: point(n)} }

func received(r cr.Interval, pos ir.Pos, text string) Origin {
	return Origin{Kind: Received, Range: r, trail: &trail{Step: Step{Pos: pos, Text: text}}}
}

// none is the origin of a value that has no way of its own to come about yet.
var none = Origin{Kind: pending}

// either returns the origin of a value that is a on some paths and b on others.
// One path is enough for a witness, so it is the one that gives the outside most say.
func either(a, b Origin) Origin {
	switch {
	case a.Kind == pending:
		return b
	case b.Kind == pending:
		return a
	case a.Kind == Fixed && b.Kind == Fixed:
		// As a limit the least is the safest guess, but zero only says "not yet set".
		if a.Range.Lo == 0 || b.Range.Lo != 0 && b.Range.Lo < a.Range.Lo {
			return b
		}
		return a
	case a.Kind <= Fixed && b.Kind <= Fixed:
		return Origin{}
	case b.Kind > a.Kind, b.Kind == a.Kind && width(b.Range) > width(a.Range):
		return b
	}
	return a
}

// Info answers questions about one program. It is safe for concurrent use.
type Info struct {
	prog    *ir.Program
	alias   *alias.Info
	entries *entry.Set

	memory *memo.Memory

	// members holds, by member, a function that gives the best origin of all that is stored there.
	members sync.Map
	funcs   map[*ir.Func]func() *function
	index   func() *index
}

// New returns the origins of a linked program. It does no work until it is asked.
// The memory may be nil.
func New(prog *ir.Program, aliases *alias.Info, entries *entry.Set, memory *memo.Memory) *Info {
	info := &Info{prog: prog, alias: aliases, entries: entries, memory: memory, funcs: map[*ir.Func]func() *function{}}
	for _, f := range prog.Funcs {
		info.funcs[f] = sync.OnceValue(func() *function { return newFunction(f) })
	}
	info.index = sync.OnceValue(info.newIndex)
	return info
}

// function returns the index of f. That of a copy made by [ir.Expand] is not kept.
func (info *Info) function(f *ir.Func) *function {
	if get := info.funcs[f]; get != nil {
		return get()
	}
	return newFunction(f)
}

func settled(o Origin) Origin {
	if o.Kind == pending {
		return Origin{}
	}
	return o
}
