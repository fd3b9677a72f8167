// Package pointerupdate defines the rule pointer-update.
package pointerupdate

import (
	"fmt"

	"dspcheck/analysis"
	"dspcheck/regions"
	"dspcheck/regions/finding"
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
	Requires: []*analysis.Analyzer{regions.Analyzer},
	Run:      run,
}

func run(pass *analysis.Pass) (analysis.Result, error) {
	info := analysis.ResultOf[*regions.Info](pass, regions.Analyzer)
	for _, o := range info.Obligations() {
		if o.Class != regions.Walking {
			continue
		}
		if e := info.Evidence(o); e != nil {
			pass.Report(finding.Defect(pass, o, e))
		} else if o.Open && pass.Strict {
			pass.Report(finding.Doubt(o))
		}
	}
	finding.Advise(pass, info, regions.Walking, advice)
	finding.Advise(pass, info, regions.Affine, escaped)
	for _, fn := range pass.Program.Funcs {
		if !info.HasDefect(fn) {
			noteStray(pass, info, fn)
		}
	}
	return nil, nil
}

// escaped advises on an access through a local pointer that has to live in memory.
func escaped(o *regions.Obligation) string {
	p := o.Value.Args[o.Operand]
	if o.Verdict != regions.Unknown || o.Buffer.Kind != regions.NoBuffer || p.Op != analysis.OpLoad ||
		p.Args[0].Op != analysis.OpAlloc || p.Args[0].Object.Type.Kind != analysis.KindPointer {
		return ""
	}
	return fmt.Sprintf("the address of %s escapes, so its updates cannot be followed", p.Args[0].Object.Name)
}

// noteStray notes the first named pointer that is formed outside its object. C
// allows one past the end and no more, even if it is never used.
func noteStray(pass *analysis.Pass, info *regions.Info, fn *analysis.Func) {
	for _, b := range fn.Blocks {
		for _, v := range b.Values {
			if v.Op != analysis.OpPtrAdd || v.Name == "" || v.Via != nil {
				continue
			}
			buffer, offset, known := info.Pointer(fn, v)
			if known && buffer.Kind == regions.ObjectBuffer && buffer.Sized && (offset.Interval().Hi < 0 || offset.Sub(buffer.Size).Interval().Lo > 0) {
				pass.Report(analysis.Diagnostic{
					Pos: v.Pos, Level: analysis.Note, Func: fn.Name,
					Message: fmt.Sprintf("%s is formed outside %s, which C leaves undefined", v.Name, buffer.Name),
				})
				return
			}
		}
	}
}

func advice(o *regions.Obligation) string {
	v := o.Driver()
	switch {
	case o.Verdict != regions.Unknown || v == nil || v.Closed || v.Buffer.Kind == regions.NoBuffer:
		return ""
	case v.Lost && o.Value.Field != "":
		// A walk along a list is meant to have no region.
		return ""
	case v.Lost:
		return fmt.Sprintf("%s is given a new target in the loop, so its region is not known", v.Name)
	}
	return fmt.Sprintf("the step of %s has no closed form, so its region is not known", v.Name)
}
