// Package regions tells a checker which bytes each access touches, whether they
// lie inside its object, and how a run gets outside.
//
// Require [Analyzer] and take its [Info]. A rule chooses among the obligations,
// asks for evidence, and words what it finds:
//
//	info := analysis.ResultOf[*regions.Info](pass, regions.Analyzer)
//	info.Each(pass, regions.Walking, func(o *regions.Obligation) {
//		if e := info.Evidence(o); e != nil {
//			pass.Report(finding.Defect(pass, o, e))
//		}
//	})
//
// An [Obligation] is one question that the code raises. [Evidence] is a run that
// breaks it, with the [Origin] of the values that the run chose, and the [Cause]
// that it shares with the other faults of the same defect. A [Summary] is what a
// function asks of its callers. Package finding has the wording that the built-in
// rules share.
//
// Offsets are expressions of package cr, in bytes, over the function's inputs and
// the counters of the loops around the access, so cr.ChainOf turns one into a chain
// of recurrences.
package regions

import (
	"dspcheck/analysis"
	"dspcheck/cr"
	"dspcheck/regions/internal/engine"
	"dspcheck/regions/internal/entry"
	"dspcheck/regions/internal/verdict"
)

// Analyzer reports nothing. Its result is an *Info.
var Analyzer = &analysis.Analyzer{
	Name:     "regions",
	Doc:      analysis.Doc{Summary: "give each access its region and its verdict"},
	Requires: []*analysis.Analyzer{verdict.Analyzer},
	Run: func(pass *analysis.Pass) (analysis.Result, error) {
		verdicts := analysis.ResultOf[*verdict.Info](pass, verdict.Analyzer)
		return &Info{verdicts, gather(pass, verdicts)}, nil
	},
}

// Info answers questions about one program. It is safe for concurrent use, and
// what it returns must not be changed.
type Info struct {
	verdicts    *verdict.Info
	obligations *obligations // a pointer, so that an Info can be compared
}

// Handler reports whether fn is an interrupt handler, be it by an attribute, its name, a
// vector table, a registration or a design.
func (info *Info) Handler(fn *analysis.Func) bool {
	e := info.verdicts.Entries.Of(fn)
	return e != nil && e.Kind == entry.Handler
}

// AResult marks Info as the result of an analyzer.
func (*Info) AResult() {}

// A Verdict says what is known about an access.
type Verdict uint8

// The verdicts.
const (
	Proved   = Verdict(engine.Proved)   // inside its object or design for every input
	Bounded  = Verdict(engine.Bounded)  // has a region over the inputs, which each caller is checked against
	Unknown  = Verdict(engine.Unproved) // none of the others
	Violated = Verdict(engine.Violated) // outside, with a witness
)

func (v Verdict) String() string { return engine.Verdict(v).String() }

// An Access is a load, a store, or one operand of a memory or string function.
type Access struct {
	Value   *analysis.Value
	Pos     analysis.Pos
	Write   bool
	Verdict Verdict
	// Cause says what was missing, if the verdict is Unknown.
	Cause string

	// Base names the object or the input that it lies in. It is empty, and the
	// rest is zero, if the access cannot be reached.
	Base string
	// It touches Size bytes from Offset in Base, where Facts hold.
	Offset, Size cr.Expr
	Facts        *cr.Facts
	// Counters count from 0 the iterations of the loops around it, outermost first.
	Counters []*cr.Sym
}

// Accesses returns the accesses of fn in block order, or nil if it was skipped.
func (info *Info) Accesses(fn *analysis.Func) []*Access {
	f := info.verdicts.Of(fn)
	if f == nil {
		return nil
	}
	list := make([]*Access, len(f.Accesses))
	for i, a := range f.Accesses {
		list[i] = accessOf(a)
		list[i].place(a.Own)
	}
	return list
}

func accessOf(a *verdict.Access) *Access {
	access := &Access{Value: a.Value, Pos: a.Value.Pos, Write: a.Write, Verdict: Verdict(a.Verdict)}
	if a.Verdict == engine.Unproved {
		access.Cause = a.Cause
	}
	return access
}

// place sets where a lies, if the engine has reached it.
func (a *Access) place(from *engine.Access) {
	if from != nil {
		a.Base, a.Offset, a.Size = from.Root.Name, from.Lo, from.Hi.Sub(from.Lo)
		a.Facts, a.Counters = from.Facts, from.Loop.Counters()
	}
}

// HasDefect reports whether a run of fn is known to break an obligation through
// fn's own fault. Advice on the rest of such a function would only distract.
func (info *Info) HasDefect(fn *analysis.Func) bool {
	f := info.verdicts.Of(fn)
	return f != nil && len(f.Defects) > 0
}

// Pointer returns what a pointer of fn points into, and its offset there in bytes.
// It is known for the pointers that an access or a branch depends on.
func (info *Info) Pointer(fn *analysis.Func, v *analysis.Value) (b Buffer, offset cr.Expr, known bool) {
	if f := info.verdicts.Of(fn); f != nil {
		if p, ok := f.Own.Value(v); ok && p.Root != nil {
			return bufferOf(p.Root), p.E, true
		}
	}
	return Buffer{}, cr.Expr{}, false
}
