// Package overlap defines the rule overlap.
package overlap

import (
	"cmp"
	"fmt"
	"slices"

	"dspcheck/analysis"
	"dspcheck/regions"
	"dspcheck/regions/finding"
)

// Analyzer is the rule.
var Analyzer = &analysis.Analyzer{
	Name: "overlap",
	Doc: analysis.Doc{
		Summary: "overlapping regions reach restrict parameters, memcpy or a separate clause",
		Text: `The operands of memcpy, strcpy and their kin must share no byte. What a function writes through a
restrict parameter it must not touch through another pointer, nor the other way round. The pointers of a design's
separate clause must have regions that do not meet. A compiler that unrolls or vectorises relies on the first two.

The rule compares regions and not objects, so two halves of one buffer are apart, and so are its even and
odd elements. It follows pointers through wrappers, and reports the call that brings them together.

Under --strict, two regions in one object that are not proved apart give a warning.`,
		Faulty: `#include <string.h>
enum { TAPS = 64, BLOCK = 32 };
static float state[TAPS + BLOCK - 1];

void keep_history(void)
{
    memcpy(state, state + BLOCK, (TAPS - 1) * sizeof *state);
}`,
		Fixed: `#include <string.h>
enum { TAPS = 64, BLOCK = 32 };
static float state[TAPS + BLOCK - 1];

void keep_history(void)
{
    memmove(state, state + BLOCK, (TAPS - 1) * sizeof *state);
}`,
		CWE: []int{475, 758},
	},
	Requires: []*analysis.Analyzer{regions.OverlapAnalyzer},
	Run:      run,
}

func run(pass *analysis.Pass) (analysis.Result, error) {
	for _, o := range analysis.ResultOf[regions.Overlaps](pass, regions.OverlapAnalyzer) {
		d := doubt(o)
		if o.Evidence != nil {
			d = defect(o, o.Evidence)
		}
		d.Pos, d.Func, d.Related = o.Site, o.Func.Name, path(o)
		if o.Evidence != nil {
			finding.AddRepeats(&d, o.Evidence)
		}
		pass.Report(d)
	}
	return nil, nil
}

func defect(o *regions.Overlap, e *regions.Evidence) analysis.Diagnostic {
	d := analysis.Diagnostic{Level: e.Level, Message: subject(o) + " overlap"}
	if e.Limit != "" {
		d.Message += " in " + e.Limit
	}
	d.Details = append(d.Details, cmp.Or(extents(o), fmt.Sprintf("both reach byte %d", e.Offset)))
	d.Details = append(d.Details, finding.Trigger(o.Func, e)...)
	switch {
	case o.Callee == "" && o.Value.Name == "memcpy":
		d.Details = append(d.Details, "to mend it, use memmove, which allows them to overlap")
	case o.Callee == "" || o.Clause != nil:
		d.Details = append(d.Details, "to mend it, give one of them a buffer of its own")
	default:
		d.Details = append(d.Details, "to mend it, give one of them a buffer of its own, or drop restrict if "+o.Callee+" may work in place")
	}
	return d
}

func doubt(o *regions.Overlap) analysis.Diagnostic {
	return analysis.Diagnostic{
		Level: analysis.Warning, Message: subject(o) + " are not proved to be apart", Details: []string{cmp.Or(extents(o), o.Doubt)},
	}
}

func subject(o *regions.Overlap) string {
	switch {
	case o.Callee == "":
		return "the source and the destination of " + o.Value.Name
	case o.Clause != nil:
		return fmt.Sprintf("%s and %s, which %s needs separate,", o.Names[0], o.Names[1], o.Callee)
	}
	return fmt.Sprintf("%s and %s, which restrict keeps apart in %s,", o.Names[0], o.Names[1], o.Callee)
}

// extents says where the two sides lie, or is empty if that is not known.
func extents(o *regions.Overlap) string {
	if o.Regions == nil || slices.ContainsFunc(o.Regions, func(r regions.Region) bool { return !finding.Readable(r.Lo, r.Hi) }) {
		return ""
	}
	return fmt.Sprintf("%s covers %s, and %s covers %s", o.Names[0], o.Regions[0], o.Names[1], o.Regions[1])
}

func path(o *regions.Overlap) []analysis.Related {
	arrival := "the call is here"
	if o.Callee == "" {
		arrival = "the copy is here"
	}
	related := finding.Path(o.Calls, o.Value.Pos, arrival)
	if o.Clause != nil {
		related = append(related, analysis.Related{Pos: o.Clause.Pos, Message: "the clause is here"})
	}
	for i, pos := range o.Accesses {
		related = append(related, analysis.Related{Pos: pos, Message: [...]string{"one access is here", "the other is here"}[i]})
	}
	return related
}
