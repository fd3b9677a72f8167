// Package nonaffine defines the rule non-affine-index.
package nonaffine

import (
	"fmt"

	"dspcheck/analysis"
	"dspcheck/cr"
	"dspcheck/regions/bridge/describe"
	"dspcheck/regions/bridge/finding"
)

// Analyzer is the rule.
var Analyzer = &analysis.Analyzer{
	Name: "non-affine-index",
	Doc: analysis.Doc{
		Summary: "a polynomial, geometric or data-dependent index leaves its object or overflows",
		Text: `The index is a product of counters, has a step that itself changes, doubles or halves, or comes
from data. Its extremes need not lie at the ends of the loop, so they are found from its closed form.
The arithmetic is also checked against the target's types: i*i overflows at 182 where int has 16 bits.

Data counts only where the code's own mask, shift or guard admits the bad value.

A note gives the class, the closed form and the range of such an index that is not proved.`,
		Faulty: `enum { N = 16 };
static float packed[N * N / 2];

void identity(void)
{
    for (int i = 0; i < N; i++)
        for (int j = 0; j <= i; j++)
            packed[i * (i + 1) / 2 + j] = i == j;
}`,
		Fixed: `enum { N = 16 };
static float packed[N * (N + 1) / 2];

void identity(void)
{
    for (int i = 0; i < N; i++)
        for (int j = 0; j <= i; j++)
            packed[i * (i + 1) / 2 + j] = i == j;
}`,
		CWE: []int{129, 787, 125, 190},
	},
	Requires: []*analysis.Analyzer{finding.Analyzer},
	Run:      run,
}

func run(pass *analysis.Pass) (analysis.Result, error) {
	finding.Advise(pass, finding.Report(pass, finding.NonAffine), finding.NonAffine, advice)
	return nil, nil
}

func advice(s finding.Subject) string {
	index := cr.Floor(s.Lo, cr.Int(describe.Element(s.Root.Type)))
	class := cr.ClassOf(index, s.Loop.Counters()...)
	if !s.Func.Own.ClosedForm(index) || class < cr.ClassProduct || class == cr.ClassOther || !finding.Readable(index) {
		return ""
	}
	text := fmt.Sprintf("the index into %s is %s: %s", describe.Name(s.Root), class, describe.Chain(index, s.Loop))
	if lo, hi, ok := s.Span(); !ok {
		text += ", with no known range"
	} else if finding.Readable(lo, hi) {
		text += ", within " + describe.Region(s.Root, lo, hi)
	}
	return text
}
