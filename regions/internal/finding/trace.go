package finding

import (
	"dspcheck/analysis"
	"dspcheck/internal/ir"
	"dspcheck/regions/internal/describe"
	"dspcheck/regions/internal/verdict"
	"dspcheck/regions/internal/witness"
)

// Trace puts d where the first of a path of calls stands in its function's own
// text, and lists the way from there to the last value, which arrival describes.
func Trace(d *analysis.Diagnostic, values []*ir.Value, arrival string) {
	last := values[len(values)-1]
	steps := path(&witness.Fault{Calls: values[:len(values)-1], Access: last})
	if d.Pos = last.Pos; len(steps) == 0 {
		return
	}
	for _, s := range steps[1:] {
		d.Related = append(d.Related, analysis.Related{Pos: s.pos, Message: "through this call of " + s.callee})
	}
	d.Pos, d.Related = steps[0].pos, append(d.Related, analysis.Related{Pos: last.Pos, Message: arrival})
}

// Evidence gives the values that trigger a fault of fn.
func Evidence(pass *analysis.Pass, info *verdict.Info, fn *verdict.Func, f *witness.Fault) []string {
	return writer{pass: pass, info: info, fn: fn}.evidence(f)
}

// Room says how much there is of what a fault has left.
func Room(f *witness.Fault) string {
	l := limitOf(f)
	return l.name + " has " + describe.Count(f.Extent/l.size, l.unit)
}
