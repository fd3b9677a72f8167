// Package pointerupdate defines the rule pointer-update.
package pointerupdate

import (
	"fmt"

	"dspcheck/analysis"
	"dspcheck/internal/engine"
	"dspcheck/internal/finding"
)

// Analyzer is the rule.
var Analyzer = &analysis.Analyzer{
	Name: "pointer-update",
	Doc: analysis.Doc{
		Summary: "a pointer that a loop moves is used outside its object",
		Text: `The pointer's updates are solved into a closed form, through nested loops, unrolled bodies and
their tails, and the region that it walks is compared with its object. That also finds a pointer
that steps over the end that it is compared with, and a count that wraps below zero.

A note marks an update that has no closed form, so that the pointer's region is not known: its step
is data, or it is given a new target in the loop.`,
		Faulty: `static float in[250], out[250];

void gain(float g)
{
    const float *src = in;
    float *dst = out;
    for (int pairs = 0; pairs < 250 / 2 + 1; pairs++) {
        *dst++ = *src++ * g;
        *dst++ = *src++ * g;
    }
}`,
		Fixed: `static float in[250], out[250];

void gain(float g)
{
    const float *src = in;
    float *dst = out;
    for (int pairs = 0; pairs < 250 / 2; pairs++) {
        *dst++ = *src++ * g;
        *dst++ = *src++ * g;
    }
}`,
		CWE: []int{823, 787, 125},
	},
	Requires: []*analysis.Analyzer{finding.Analyzer},
	Run:      run,
}

func run(pass *analysis.Pass) (analysis.Result, error) {
	finding.Advise(pass, finding.Report(pass, finding.Pointer), finding.Pointer, advice)
	return nil, nil
}

func advice(s finding.Subject) string {
	v := s.Variable
	switch {
	case !s.Unknown || v == nil || v.Closed || v.Init.Root == nil || v.Init.Root.Kind == engine.Unknown:
		return ""
	case v.Lost && s.Value.Field != "":
		// A walk along a list is meant to have no region.
		return ""
	case v.Lost:
		return fmt.Sprintf("%s is given a new target in the loop, so its region is not known", v.Name)
	}
	return fmt.Sprintf("the step of %s has no closed form, so its region is not known", v.Name)
}
