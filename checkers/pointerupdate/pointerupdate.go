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

A note marks a pointer that is formed outside its object.`,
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
	info.Each(pass, regions.Walking, func(o *regions.Obligation) {
		if e := info.Evidence(o); e != nil {
			pass.Report(finding.Defect(pass, o, e, walk(o)))
		} else if o.Open && pass.Strict {
			pass.Report(finding.Doubt(o, obstacle(o)))
		}
	})
	for _, fn := range pass.Program.Funcs {
		if !info.HasDefect(fn) {
			noteStray(pass, info, fn)
		}
	}
	return nil, nil
}

// walk says how a pointer with a fixed step moves, unless that is the usual one.
func walk(o *regions.Obligation) string {
	v := o.Driver()
	if v == nil || !v.Pointer || !v.Closed {
		return ""
	}
	slope, _, affine := v.Value.Affine(v.Counter)
	step, fixed := slope.Const()
	if !affine || !fixed || step == 0 || step == v.Buffer.Element || step%v.Buffer.Element != 0 {
		return ""
	}
	if step < 0 {
		return fmt.Sprintf("%s moves back by %s in each iteration", v.Name, finding.Count(-step/v.Buffer.Element, "element"))
	}
	return fmt.Sprintf("%s moves on by %s in each iteration", v.Name, finding.Count(step/v.Buffer.Element, "element"))
}

// obstacle says why the region of a walking pointer is not known.
func obstacle(o *regions.Obligation) string {
	switch v := o.Driver(); {
	case v == nil || v.Closed || v.Buffer.Kind == regions.NoBuffer:
		return ""
	case v.Lost:
		return v.Name + " is given a new target in the loop"
	default:
		return "the step of " + v.Name + " follows no fixed pattern"
	}
}

// noteStray notes the first named pointer that is formed outside its object. C
// allows one past the end and no more, even if it is never used.
func noteStray(pass *analysis.Pass, info *regions.Info, fn *analysis.Func) {
	for _, b := range fn.Blocks {
		for _, v := range b.Values {
			if v.Op != analysis.OpPtrAdd || v.Name == "" || v.Via != nil || fromLinker(v) {
				continue
			}
			buffer, offset, known := info.Pointer(fn, v)
			if known && buffer.Kind == regions.ObjectBuffer && buffer.Sized && (offset.Interval().Hi < 0 || offset.Sub(buffer.Size).Interval().Lo > 0) {
				pass.Report(analysis.Diagnostic{
					Pos: v.Pos, Level: analysis.Note, Func: fn.Name,
					Message: fmt.Sprintf("%s is formed outside %s, which C leaves undefined", v.Name, buffer.Name),
					Details: []string{fmt.Sprintf("keep %s inside %s, and apply the offset to the index instead", v.Name, buffer.Name)},
				})
				return
			}
		}
	}
}

// fromLinker reports whether p is computed from a name that no file defines. That may only mark a place in memory.
func fromLinker(p *analysis.Value) bool {
	for p.Op == analysis.OpPtrAdd || p.Op == analysis.OpConvert {
		p = p.Args[0]
	}
	return p.Op == analysis.OpAddr && !p.Object.Linked().Defined
}
