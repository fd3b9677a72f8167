// Package overlap defines the rule overlap.
package overlap

import (
	"dspcheck/analysis"
	"dspcheck/regions/bridge/overlap"
	"dspcheck/regions/bridge/verdict"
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
	Requires: []*analysis.Analyzer{verdict.Analyzer},
	Run: func(pass *analysis.Pass) (analysis.Result, error) {
		overlap.Check(pass, analysis.ResultOf[*verdict.Info](pass, verdict.Analyzer))
		return nil, nil
	},
}
