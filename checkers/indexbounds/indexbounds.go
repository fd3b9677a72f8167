// Package indexbounds defines the rule index-bounds.
package indexbounds

import (
	"fmt"

	"dspcheck/analysis"
	"dspcheck/cr"
	"dspcheck/regions/bridge/describe"
	"dspcheck/regions/bridge/engine"
	"dspcheck/regions/bridge/finding"
	"dspcheck/regions/bridge/verdict"
)

// Analyzer is the rule.
var Analyzer = &analysis.Analyzer{
	Name: "index-bounds",
	Doc: analysis.Doc{
		Summary: "a constant or affine index, or a library function's length, is outside its object",
		Text: `The index is a constant or moves by a fixed step, or it is the length given to a memory or
string function, and it passes either end of a variable, an allocation or an array member.

A note marks a loop over an object of fixed size whose count comes from a parameter, in a function
that has no design and no visible caller. It gives the limit that callers must keep to. Another
marks a guard on a parameter that is one too wide.`,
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
	Requires: []*analysis.Analyzer{finding.Analyzer},
	Run:      run,
}

func run(pass *analysis.Pass) (analysis.Result, error) {
	info := finding.Report(pass, finding.Index)
	finding.Advise(pass, info, finding.Index, func(s finding.Subject) string {
		if s.Unknown || !s.Limited || !s.Root.Size.IsConst() || len(info.Alias.Callers(s.Func.Func)) > 0 || !s.Func.Root {
			return ""
		}
		for _, n := range s.Needs {
			if limit := cr.LE(n.Hi, n.Root.Size); n.Root.Kind != engine.Given && !limit.E.IsConst() && s.Lo.Rank() > engine.InputRank {
				return fmt.Sprintf("%s stays inside %s only if %s", s.Func.Name, describe.Name(s.Root), limit)
			}
		}
		return ""
	})
	for _, fn := range info.Funcs() {
		if fn.Root && len(fn.Defects) == 0 && len(info.Alias.Callers(fn.Func)) == 0 {
			noteGuard(pass, fn)
		}
	}
	return nil, nil
}

// noteGuard notes the first access whose own guard lets a parameter go one too
// far. It is the callers' business, but the guard was meant to make it safe.
func noteGuard(pass *analysis.Pass, fn *verdict.Func) {
	var p cr.Prover
	for _, a := range fn.Own.Accesses {
		size, fixed := a.Root.Size.Const()
		if a.Verdict != engine.Bounded || !a.Limited || !a.Root.Sized || !fixed || a.Loop != nil || a.Callee != nil || a.Value.Via != nil {
			continue
		}
		element := describe.Element(a.Root.Type)
		if p.Range(a.Facts, a.Hi).Hi == size+element && a.Hi.Interval().Hi > size+element {
			pass.Report(analysis.Diagnostic{
				Pos: a.Value.Pos, Level: analysis.Note, Func: fn.Name,
				Message: fmt.Sprintf("the guard admits %s[%d], which is one past the end", describe.Name(a.Root), size/element),
			})
			return
		}
	}
}
