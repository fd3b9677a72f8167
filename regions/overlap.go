package regions

import (
	"slices"

	"dspcheck/analysis"
	"dspcheck/regions/internal/overlap"
	"dspcheck/regions/internal/verdict"
)

// OverlapAnalyzer reports nothing. Its result is the program's [Overlaps].
var OverlapAnalyzer = &analysis.Analyzer{
	Name:     "overlaps",
	Doc:      analysis.Doc{Summary: "compare the regions that must not share a byte"},
	Requires: []*analysis.Analyzer{verdict.Summaries},
	Run: func(pass *analysis.Pass) (analysis.Result, error) {
		info := analysis.ResultOf[*verdict.Info](pass, verdict.Summaries)
		var all []*Overlap
		for _, f := range overlap.Find(pass, info) {
			all = append(all, function{pass, info, f.Func}.overlap(f))
		}
		return Overlaps(merge(all, (*Overlap).absorb, inlinedOverlap, sameSite, explainsDoubt, sameCopy)), nil
	},
}

// Overlaps are the pairs of regions that must be apart and are not. In a strict
// pass, they include the pairs in one object that are not proved apart.
type Overlaps []*Overlap

// AResult marks Overlaps as the result of an analyzer.
func (Overlaps) AResult() {}

// An Overlap is two regions that a copy, two restrict parameters or a separate
// clause wants apart.
type Overlap struct {
	// Value is the copy, or the call of Callee, which makes the demand. Clause is
	// nil but for a separate clause.
	Value  *analysis.Value
	Callee string
	Clause *analysis.Clause
	// Names are what the two pointers are called there. Regions are where they
	// lie, and nil unless both are known.
	Names   [2]string
	Regions []Region

	// Func is the function that brings the two together. Calls lead from there
	// down to Value, and Site is the first of them, or Value itself.
	Func  *analysis.Func
	Calls []Call
	Site  analysis.Pos

	// Evidence is a run in which both reach the bytes of its Breach. If it is nil,
	// Doubt says what was missing for a proof.
	Evidence *Evidence
	Doubt    string
	// Accesses are two of that run that collide, where the pointers are restrict.
	Accesses []analysis.Pos

	origin analysis.Pos
}

func (w function) overlap(f overlap.Finding) *Overlap {
	last := len(f.Path) - 1
	o := &Overlap{
		Value: f.Path[last], Clause: f.Clause, Names: f.Names, Doubt: f.Doubt, origin: f.Origin,
		Func: w.fn.Func, Calls: callsTo(f.Path[:last], f.Path[last]), Site: f.Path[last].Pos,
	}
	if f.Callee != nil {
		o.Callee = f.Callee.Name
	}
	if len(o.Calls) > 0 {
		o.Site = o.Calls[0].Pos
	}
	for _, s := range f.Sides {
		o.Regions = append(o.Regions, Region{bufferOf(s.Root), s.Lo, s.Hi})
	}
	if f.Fault != nil {
		o.Evidence = w.evidence(f.Fault)
		if o.Evidence.Limit = f.Object; f.Fault.Other != nil {
			o.Accesses = []analysis.Pos{f.Fault.Other.Pos, f.Fault.Access.Pos}
		}
	}
	return o
}

func (o *Overlap) absorb(other *Overlap) {
	if sameCopy(o, other) && !inlinedOverlap(o, other) {
		o.Evidence.repeatAt(o.Site, other.Site, other.Evidence)
	}
}

// strength orders a doubt below a warning, and that below an error.
func (o *Overlap) strength() analysis.Level {
	if o.Evidence == nil {
		return analysis.Note
	}
	return o.Evidence.Level
}

// inlinedOverlap: a helper that the front end inlined shows its own overlap again in each caller.
func inlinedOverlap(a, b *Overlap) bool {
	return a.Site != b.Site && (a.Evidence != nil || b.Evidence == nil) &&
		(a.Site == b.Value.Pos || slices.ContainsFunc(b.Calls, func(c Call) bool { return c.Pos == a.Site }))
}

// sameSite: one call brings several pairs together. The surest and nearest speaks for it.
func sameSite(a, b *Overlap) bool {
	return a.Site == b.Site && (a.strength() > b.strength() || a.strength() == b.strength() && len(a.Calls) <= len(b.Calls))
}

// explainsDoubt: a copy is in doubt only because of the callers that are shown to break it.
func explainsDoubt(a, b *Overlap) bool {
	return a.Evidence != nil && b.Evidence == nil && b.Site == b.origin && a.origin == b.origin
}

// sameCopy: several calls make one copy overlap in one buffer. One memmove mends them all.
func sameCopy(a, b *Overlap) bool {
	return a.Evidence != nil && b.Evidence != nil && a.Callee == "" && a.origin == b.origin &&
		a.Evidence.Limit == b.Evidence.Limit && a.strength() >= b.strength()
}
