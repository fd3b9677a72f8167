// Package indexbounds defines the rule index-bounds.
package indexbounds

import (
	"fmt"
	"strings"

	"dspcheck/alias"
	"dspcheck/analysis"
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
that has no design and no visible caller. It gives the limit that callers must keep to, unless
the function has an assertion on that parameter.`,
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
	info.Each(pass, regions.Affine, func(o *regions.Obligation) {
		if e := info.Evidence(o); e != nil {
			pass.Report(finding.Defect(pass, o, e, offByOne(pass, e)))
		} else if o.Open && pass.Strict {
			pass.Report(finding.Doubt(o))
		}
	})
	noteLimits(pass, info)
	return nil, nil
}

// offByOne names the test of a loop that has <= where < would keep it inside.
func offByOne(pass *analysis.Pass, e *regions.Evidence) string {
	if e.Guard == nil || !e.Guard.Exit || e.Overhang() != e.UnitSize {
		return ""
	}
	if test := pass.Source(e.Guard.Pos); strings.Count(test, "<=") == 1 && !strings.Contains(test, "\n") {
		return fmt.Sprintf("the test %s lets the loop run once too often", test)
	}
	return ""
}
