// Package indexbounds defines the rule index-bounds.
package indexbounds

import (
	"fmt"

	"dspcheck/alias"
	"dspcheck/analysis"
	"dspcheck/cr"
	"dspcheck/regions"
	"dspcheck/regions/finding"
)

// Analyzer is the rule.
var Analyzer = &analysis.Analyzer{
	Name: "index-bounds",
	Doc: analysis.Doc{
		Summary: "a constant or affine index, or a library function's length, is outside its object",
		Text: `The index is a constant or moves by a fixed step, or it is the length given to a memory or
string function, and it passes either end of a variable, an allocation or an array member.

A note marks a loop over an object of fixed size whose count comes from a parameter, in a function
that has no design and no visible caller. It gives the limit that callers must keep to. Another
marks a guard on a parameter that is one too wide.`,
		Faulty: `static short window[64];

void clear(void)
{
    for (int i = 0; i <= 64; i++)
        window[i] = 0;
}`,
		Fixed: `static short window[64];

void clear(void)
{
    for (int i = 0; i < 64; i++)
        window[i] = 0;
}`,
		CWE: []int{787, 125, 193},
	},
	Requires: []*analysis.Analyzer{regions.Analyzer, alias.Analyzer},
	Run:      run,
}

func run(pass *analysis.Pass) (analysis.Result, error) {
	info := analysis.ResultOf[*regions.Info](pass, regions.Analyzer)
	for _, o := range info.Obligations() {
		if o.Class != regions.Affine {
			continue
		}
		if e := info.Evidence(o); e != nil {
			pass.Report(finding.Defect(pass, o, e))
		} else if o.Open && pass.Strict {
			pass.Report(finding.Doubt(o))
		}
	}
	calls := analysis.ResultOf[*alias.Info](pass, alias.Analyzer)
	// What is left to the callers is worth a note only if nobody sees them.
	unchecked := func(o *regions.Obligation) bool {
		return o.Verdict == regions.Bounded && o.Limited && o.Buffer.Size.IsConst() && calls.Entry(o.Func) && len(calls.Callers(o.Func)) == 0
	}
	finding.Advise(pass, info, regions.Affine, func(o *regions.Obligation) string {
		if !unchecked(o) {
			return ""
		}
		return limit(o)
	})
	noted := map[*analysis.Func]bool{}
	for _, o := range info.Obligations() {
		if unchecked(o) && !noted[o.Func] && !info.HasDefect(o.Func) && admitsOneMore(o) {
			noted[o.Func] = true
			pass.Report(analysis.Diagnostic{
				Pos: o.Pos, Level: analysis.Note, Func: o.Func.Name,
				Message: fmt.Sprintf("the guard admits %s[%s], which is one past the end", o.Buffer.Name, o.Buffer.Size.Over(o.Buffer.Element)),
			})
		}
	}
	return nil, nil
}

// limit gives the condition that a loop puts on the function's inputs.
func limit(o *regions.Obligation) string {
	for _, n := range o.Needs {
		if limit := cr.LE(n.Hi, n.Buffer.Size); n.Buffer.Kind != regions.GivenBuffer && !limit.E.IsConst() && o.Offset.Rank() >= o.Counters[0].Rank() {
			return fmt.Sprintf("%s stays inside %s only if %s", o.Func.Name, o.Buffer.Name, limit)
		}
	}
	return ""
}

// admitsOneMore reports whether an access's own guard lets a parameter go one too
// far. It is the callers' business, but the guard was meant to make it safe.
func admitsOneMore(o *regions.Obligation) bool {
	if !o.Buffer.Sized || len(o.Counters) > 0 || len(o.Calls) > 0 {
		return false
	}
	size, _ := o.Buffer.Size.Const()
	end, beyond := o.Offset.Add(o.Size), size+o.Buffer.Element
	return new(cr.Prover).Range(o.Facts, end).Hi == beyond && end.Interval().Hi > beyond
}
