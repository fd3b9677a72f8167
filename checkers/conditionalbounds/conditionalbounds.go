// Package conditionalbounds defines the rule conditional-bounds.
package conditionalbounds

import (
	"fmt"

	"dspcheck/analysis"
	"dspcheck/regions"
	"dspcheck/regions/finding"
)

// Analyzer is the rule.
var Analyzer = &analysis.Analyzer{
	Name: "conditional-bounds",
	Doc: analysis.Doc{
		Summary: "an index or pointer that moves only sometimes can leave its object",
		Text: `The variable is updated under a condition, so it has a least and a greatest chain of recurrences
in place of one. The finding is a warning if only particular data drives it outside, and gives that data.

A note gives the worst case of such a variable that is not proved: the size that its buffer needs.`,
		Faulty: `extern volatile unsigned char uart;
static unsigned char frame[32 + 8];

void stuff(void)
{
    int at = 0;
    for (int i = 0; i < 32; i++) {
        unsigned char byte = uart;
        if (byte == 0x7e)
            frame[at++] = 0x7d;
        frame[at++] = byte;
    }
}`,
		Fixed: `extern volatile unsigned char uart;
static unsigned char frame[2 * 32];

void stuff(void)
{
    int at = 0;
    for (int i = 0; i < 32; i++) {
        unsigned char byte = uart;
        if (byte == 0x7e)
            frame[at++] = 0x7d;
        frame[at++] = byte;
    }
}`,
		CWE: []int{787, 125, 131},
	},
	Requires: []*analysis.Analyzer{regions.Analyzer},
	Run:      run,
}

func run(pass *analysis.Pass) (analysis.Result, error) {
	info := analysis.ResultOf[*regions.Info](pass, regions.Analyzer)
	for _, o := range info.Obligations() {
		if o.Class != regions.Conditional {
			continue
		}
		if e := info.Evidence(o); e != nil {
			pass.Report(finding.Defect(pass, o, e))
		} else if o.Open && pass.Strict {
			pass.Report(finding.Doubt(o))
		}
	}
	finding.Advise(pass, info, regions.Conditional, advice)
	return nil, nil
}

func advice(o *regions.Obligation) string {
	v := o.Driver()
	if v == nil || v.Closed || v.Lost || !v.OnData {
		return ""
	}
	span, ok := o.Span()
	if !ok || !finding.Readable(span.Lo, span.Hi) {
		return ""
	}
	return fmt.Sprintf("how far %s moves depends on data: at worst this %s %s", v.Name, finding.Verb(o.Write), span)
}
