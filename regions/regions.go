// Package regions tells a checker which bytes each access touches, and whether
// they lie inside its object.
//
// Require [Analyzer] and take its [Info]:
//
//	info := analysis.ResultOf[*regions.Info](pass, regions.Analyzer)
//	for _, a := range info.Accesses(fn) {
//		if a.Verdict == regions.Unknown { ... }
//	}
//
// Offsets are expressions of package cr, over the function's inputs and the
// counters of the loops around the access, so cr.ChainOf turns one into a chain
// of recurrences.
package regions

import (
	"dspcheck/analysis"
	"dspcheck/cr"
	"dspcheck/regions/internal/engine"
	"dspcheck/regions/internal/verdict"
)

// Analyzer reports nothing. Its result is an *Info.
var Analyzer = &analysis.Analyzer{
	Name:     "regions",
	Doc:      analysis.Doc{Summary: "give each access its region and its verdict"},
	Requires: []*analysis.Analyzer{verdict.Analyzer},
	Run: func(pass *analysis.Pass) (analysis.Result, error) {
		return &Info{analysis.ResultOf[*verdict.Info](pass, verdict.Analyzer)}, nil
	},
}

// Info answers questions about one program. It is safe for concurrent use.
type Info struct{ verdicts *verdict.Info }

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
		list[i] = &Access{Value: a.Value, Pos: a.Value.Pos, Write: a.Write, Verdict: Verdict(a.Verdict)}
		if a.Verdict == engine.Unproved {
			list[i].Cause = a.Cause
		}
		if own := a.Own; own != nil {
			list[i].Base, list[i].Offset, list[i].Size = own.Root.Name, own.Lo, own.Hi.Sub(own.Lo)
			list[i].Facts, list[i].Counters = own.Facts, own.Loop.Counters()
		}
	}
	return list
}
