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
	Requires: []*analysis.Analyzer{verdict.Analyzer},
	Run: func(pass *analysis.Pass) (analysis.Result, error) {
		info := analysis.ResultOf[*verdict.Info](pass, verdict.Analyzer)
		var all Overlaps
		for _, f := range overlap.Find(pass, info) {
			all = append(all, function{pass, info, f.Func}.overlap(f))
		}
		return distinctOverlaps(all), nil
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

func (o *Overlap) level() analysis.Level {
	if o.Evidence == nil {
		return analysis.Warning
	}
	return o.Evidence.Level
}

// distinctOverlaps keeps the strongest at each place. It drops the doubts that a
// defect explains, and what a helper that the front end inlined shows again in its callers.
func distinctOverlaps(all Overlaps) Overlaps {
	type place struct {
		pos       analysis.Pos
		confirmed bool
	}
	own, broken := map[place]bool{}, map[analysis.Pos]bool{}
	for _, o := range all {
		own[place{o.Site, o.Evidence != nil}] = true
		if o.Evidence != nil {
			broken[o.origin], broken[o.Site] = true, true
		}
	}
	var kept Overlaps
	index := map[analysis.Pos]int{}
	for _, o := range all {
		confirmed := o.Evidence != nil
		repeats := slices.ContainsFunc(append(slices.Clip(o.Calls), Call{Pos: o.Value.Pos}), func(c Call) bool {
			return c.Pos != o.Site && (own[place{c.Pos, true}] || own[place{c.Pos, confirmed}])
		})
		switch i, seen := index[o.Site]; {
		case repeats || !confirmed && (broken[o.Site] || o.Site == o.origin && broken[o.origin]):
		case !seen:
			index[o.Site], kept = len(kept), append(kept, o)
		case o.level() > kept[i].level() || o.level() == kept[i].level() && len(o.Calls) < len(kept[i].Calls):
			kept[i] = o
		}
	}
	return kept
}
