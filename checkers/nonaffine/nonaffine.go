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

Data counts only where the code's own mask, shift or guard admits the bad value.`,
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
	info.Each(pass, regions.NonAffine, func(o *regions.Obligation) {
		if e := info.Evidence(o); e != nil {
			pass.Report(finding.Defect(pass, o, e, growth(o)))
		} else if o.Open && pass.Strict {
			pass.Report(finding.Doubt(o, growth(o), extent(o)))
		}
	})
	return nil, nil
}

var growths = map[cr.Class]string{
	cr.ClassProduct:    "the index is a product of loop counters",
	cr.ClassPolynomial: "the step of the index changes in each iteration",
	cr.ClassGeometric:  "the index is multiplied or divided in each iteration",
	cr.ClassFactorial:  "the index is multiplied by a factor that grows in each iteration",
}

// growth says in what way the index is not a straight line, if it has a closed form.
func growth(o *regions.Obligation) string {
	if !o.Closed || o.Kind != regions.InBounds {
		return ""
	}
	return growths[cr.ClassOf(o.Offset, o.Counters...)]
}

// extent gives the range of an index with a closed form, if that is plain.
func extent(o *regions.Obligation) string {
	if growth(o) != "" {
		if span, ok := o.Span(); ok && finding.Readable(span.Lo, span.Hi) {
			return fmt.Sprintf("it stays within %s", span)
		}
	}
	return ""
}
