package regions

import (
	"slices"

	"dspcheck/analysis"
	"dspcheck/internal/ir"
	"dspcheck/regions/internal/describe"
	"dspcheck/regions/internal/engine"
)

// A Kind says what an obligation asks.
type Kind uint8

// The kinds of obligation.
const (
	InBounds     Kind = iota // an access stays inside its object, or a design's region
	Writable                 // a write is to no region that the design only reads
	Precondition             // a call meets a requires clause
	Promise                  // a return meets an ensures clause
	Applicable               // a call meets what its callee's summary takes for granted
	NoOverflow               // the arithmetic of an index stays in its type
)

// An Obligation is one question about the code that no proof has put to rest.
//
// The Access is what the question is about, in the terms of the function that holds
// it. Its Value is a call if a callee's summary or design stands for the accesses
// below, and nil for a Promise.
type Obligation struct {
	Access
	Operand int // the index of the pointer in Value.Args, or -1
	Kind    Kind
	Class   Class

	// Func is the function whose text answers for it. Calls lead from there down to
	// the access, and Site is the place in Func where a fix belongs.
	Func  *analysis.Func
	Calls []Call
	Site  analysis.Pos

	// Buffer is what Offset counts from. Limited says that its size or a design
	// limits the access, and Closed that Offset is over inputs and Counters alone.
	Buffer          Buffer
	Limited, Closed bool
	// Pointer is the source of a pointer whose target is not known, if it is short.
	Pointer string
	// Needs are what a Bounded access asks of the callers.
	Needs []Need
	// Open says that the verdict is Unknown and no caller or defect accounts for
	// that. These are what a strict check reports.
	Open bool

	// Callee names the function that Value calls, if it is a call.
	Callee string
	// Clause is the clause at stake. Declared is the region that limits the access
	// in Func's design, and Demanded the one that Callee's design asks for.
	Clause             *analysis.Clause
	Declared, Demanded *analysis.Region

	from     *engine.Access // or nil
	result   *engine.Result // that from is part of
	evidence *Evidence
}

// A Call is a step on the way to an access, whether it is still a call or was inlined.
type Call struct {
	Pos    analysis.Pos
	Args   []analysis.Pos
	Callee string // empty for a call through a pointer
}

// Obligations returns those of the whole program, the violated ones first. An access
// that is proved has none. One that is violated has one for each defect that it
// is part of, in the function that is to blame. Unless the run is strict, there are none
// for plain fields, or for addresses that come from a missing header or from code without a body.
func (info *Info) Obligations() []*Obligation { return *info.obligations }

// Each visits the obligations of a class, in order. A visit that panics costs only
// its own finding, and its function is reported as skipped.
func (info *Info) Each(pass *analysis.Pass, class Class, visit func(*Obligation)) {
	for _, o := range info.Obligations() {
		if o.Class == class {
			pass.Guard(o.Func, func(*analysis.Func) { visit(o) })
		}
	}
}

// Span returns all that the access may touch in the loops around it, in terms of
// the function's inputs, if that is known.
func (o *Obligation) Span() (Region, bool) {
	if o.from == nil {
		return Region{}, false
	}
	lo, hi, ok := o.result.Span(o.from)
	return Region{o.Buffer, lo, hi}, ok
}

// adopt gives o what an evaluation has found about its access, which may be nil.
func (w function) adopt(o *Obligation, r *engine.Result, a *engine.Access) {
	if a == nil {
		return
	}
	o.place(a)
	o.from, o.result = a, r
	o.Buffer, o.Limited, o.Closed, o.Needs = bufferOf(a.Root), a.Limited, r.ClosedForm(a.Lo), needsOf(a.Needs)
	switch {
	case a.Root.Kind != engine.Unknown:
	case !describe.Nameless(a.Root):
		o.Pointer = a.Root.Name
	case a.Root.Pointer(nil) != nil:
		o.Pointer = w.quote(a.Root.Pointer(nil).Pos)
	}
}

// callsTo returns the steps along calls to v, which may be nil.
func callsTo(calls []*ir.Value, v *ir.Value) []Call {
	var steps []Call
	for _, call := range calls {
		steps = append(append(steps, inlined(call)...), Call{call.Pos, call.ArgPos, calleeName(call)})
	}
	if v != nil {
		steps = append(steps, inlined(v)...)
	}
	return steps
}

// inlined returns the calls that v came through, outermost first.
func inlined(v *ir.Value) []Call {
	var steps []Call
	for s := v.Via; s != nil; s = s.Outer {
		steps = append(steps, Call{s.Pos, s.Args, s.Callee})
	}
	slices.Reverse(steps)
	return steps
}

func calleeName(call *ir.Value) string {
	if callee := call.Callee(); callee != nil {
		return callee.Name
	}
	return ""
}
