// Package pointerupdate defines the rule pointer-update.
package pointerupdate

import (
	"fmt"

	"dspcheck/analysis"
	"dspcheck/internal/ir"
	"dspcheck/regions/bridge/describe"
	"dspcheck/regions/bridge/engine"
	"dspcheck/regions/bridge/finding"
	"dspcheck/regions/bridge/verdict"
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
is data, it is given a new target in the loop, or its address escapes. A note also marks a pointer
that is formed outside its object.`,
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
	info := finding.Report(pass, finding.Pointer)
	finding.Advise(pass, info, finding.Pointer, advice)
	finding.Advise(pass, info, finding.Index, escaped)
	for _, fn := range info.Funcs() {
		if len(fn.Defects) == 0 {
			noteStray(pass, fn)
		}
	}
	return nil, nil
}

// escaped advises on an access through a local pointer that has to live in memory.
func escaped(s finding.Subject) string {
	p := s.Value.Args[s.Operand]
	if !s.Unknown || s.Root.Kind != engine.Unknown || p.Op != ir.Load || p.Args[0].Op != ir.Alloc || p.Args[0].Object.Type.Kind != ir.Pointer {
		return ""
	}
	return fmt.Sprintf("the address of %s escapes, so its updates cannot be followed", p.Args[0].Object.Name)
}

// noteStray notes the first named pointer that is formed outside its object. C
// allows one past the end and no more, even if it is never used.
func noteStray(pass *analysis.Pass, fn *verdict.Func) {
	for _, b := range fn.Blocks {
		for _, v := range b.Values {
			p, known := fn.Own.Value(v)
			if v.Op != ir.PtrAdd || v.Name == "" || v.Via != nil || !known || p.Root.Kind != engine.Object || !p.Root.Sized {
				continue
			}
			if p.E.Interval().Hi < 0 || p.E.Sub(p.Root.Size).Interval().Lo > 0 {
				pass.Report(analysis.Diagnostic{
					Pos: v.Pos, Level: analysis.Note, Func: fn.Name,
					Message: fmt.Sprintf("%s is formed outside %s, which C leaves undefined", v.Name, describe.Name(p.Root)),
				})
				return
			}
		}
	}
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
