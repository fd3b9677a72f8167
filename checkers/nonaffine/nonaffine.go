// Package nonaffine defines the rule non-affine-index.
package nonaffine

import (
	"fmt"

	"dspcheck/analysis"
	"dspcheck/cr"
	"dspcheck/regions"
	"dspcheck/regions/finding"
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
	Requires: []*analysis.Analyzer{regions.Analyzer},
	Run:      run,
}

func run(pass *analysis.Pass) (analysis.Result, error) {
	info := analysis.ResultOf[*regions.Info](pass, regions.Analyzer)
	for _, o := range info.Obligations() {
		if o.Class != regions.NonAffine {
			continue
		}
		if e := info.Evidence(o); e != nil {
			pass.Report(finding.Defect(pass, o, e))
		} else if o.Open && pass.Strict {
			pass.Report(finding.Doubt(o))
		}
	}
	finding.Advise(pass, info, regions.NonAffine, advice)
	return nil, nil
}

func advice(o *regions.Obligation) string {
	index := cr.Floor(o.Offset, cr.Int(o.Buffer.Element))
	class := cr.ClassOf(index, o.Counters...)
	if !o.Closed || class < cr.ClassProduct || class == cr.ClassOther || !finding.Readable(index) {
		return ""
	}
	text := fmt.Sprintf("the index into %s is %s: %s", o.Buffer.Name, class, cr.ChainOf(index, o.Counters...))
	if span, ok := o.Span(); !ok {
		text += ", with no known range"
	} else if finding.Readable(span.Lo, span.Hi) {
		text += ", within " + span.String()
	}
	return text
}
