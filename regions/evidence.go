package regions

import (
	"fmt"
	"math"
	"slices"

	"dspcheck/analysis"
	"dspcheck/cr"
	"dspcheck/internal/ir"
	"dspcheck/regions/internal/describe"
	"dspcheck/regions/internal/engine"
	"dspcheck/regions/internal/witness"
)

// Evidence is a run that breaks an obligation. It is plain data.
type Evidence struct {
	// Level is Error if the program's own text is enough to bring the run about,
	// and Warning if that takes particular data or earlier calls.
	Level analysis.Level
	Cause Cause

	// Breach is the first access of the run that is outside. Others are those
	// that the same cause brings about in other buffers.
	Breach
	Others []Breach
	// Passing says how a call hands the buffer to the access, or is nil.
	Passing *Passing
	// Operands are those of an operation that overflows.
	Operands [2]int64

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

// A Breach is Size bytes at Offset from the start of a limit that has Extent bytes.
type Breach struct {
	Limit                string // an object, an array member, or a region of a design
	Offset, Size, Extent int64
	Write                bool
	// Unit is what the user counts the limit in, such as "element", and has UnitSize bytes.
	Unit     string
	UnitSize int64
}

// A Passing is what a callee needs of a buffer that a call gives it.
type Passing struct {
	Callee    string
	Need      Need       // in terms of the callee's inputs
	Arguments []Argument // the inputs that Need speaks of
	Region    Region     // Need, in the caller's terms
}

// An Argument is the value that a call gives an input of its callee.
type Argument struct {
	Name  string
	Value cr.Expr
}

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

// Evidence returns a run that breaks o, or nil unless its verdict is Violated.
func (info *Info) Evidence(o *Obligation) *Evidence { return o.evidence }

func breachOf(f *witness.Fault) Breach {
	b := Breach{Offset: f.Offset, Size: f.Size, Extent: f.Extent, Write: f.Write}
	b.Limit, b.Unit, b.UnitSize = describe.Limit(f)
	return b
}

// evidence puts a fault of the function into the user's terms.
func (w function) evidence(f *witness.Fault) *Evidence {
	e := &Evidence{Level: analysis.Error, Cause: causeOf(f), Breach: breachOf(f), Operands: f.Operands, History: w.history(f), Origins: w.origins(f), Input: w.input(f)}
	if f.NeedsData {
		e.Level = analysis.Warning
	}
	if a := w.callAccess(f); a != nil && a.Need.Root.Kind == engine.Given {
		e.Passing = &Passing{Callee: a.Callee.Name, Need: needOf(a.Need), Region: Region{bufferOf(a.Root), a.Lo, a.Hi}}
		for _, p := range a.Passed {
			e.Passing.Arguments = append(e.Passing.Arguments, Argument{p.Name, p.Value})
		}
	}
	if len(f.Loops) > 0 {
		e.Iteration = f.Loops[len(f.Loops)-1].Iteration + 1
	}
	for _, v := range f.Vars {
		if w.steers(f, v.Name) {
			e.Variables = append(e.Variables, Binding{Name: v.Name, Value: v.Value})
		}
	}
	if wrap := f.Wrapped; wrap != nil {
		if e.Wrapped = (&Binding{wrap.Name, wrap.Pos, wrap.Value}); wrap.Name == "" {
			e.Wrapped.Name = w.pass.Source(wrap.Pos)
		}
	}
	return e
}

func (w function) origins(f *witness.Fault) []Origin {
	var list []Origin
	for _, in := range f.Inputs {
		list = append(list, Origin{Kind: FromCaller, Name: in.Name, Value: fmt.Sprint(in.Value)})
	}
	for _, d := range f.Data {
		// Of a string, only the last byte read is known, and that is its terminator.
		if d.Source != nil && d.Source.Op == ir.StrLen {
			continue
		}
		o := Origin{Kind: FromData, Name: w.pass.Source(d.Pos), Pos: d.Pos, Value: fmt.Sprint(d.Value), Varies: d.Varies}
		if o.Name == "" || len(o.Name) > 40 {
			o.Name = d.Name
		}
		if d.Float {
			o.Value = fmt.Sprint(math.Float64frombits(uint64(d.Value)))
		}
		list = append(list, o)
	}
	return list
}

// steers reports whether a variable of the loops around a fault is one that an
// address or a branch depends on. A running sum would only distract.
func (w function) steers(f *witness.Fault, name string) bool {
	for _, r := range []*engine.Result{w.fn.Final, w.owner(f)} {
		if r != nil && slices.ContainsFunc(r.Loops, func(l *engine.Loop) bool {
			return slices.ContainsFunc(l.Variables, func(v *engine.Variable) bool { return v.Name == name && v.Length })
		}) {
			return true
		}
	}
	return false
}
