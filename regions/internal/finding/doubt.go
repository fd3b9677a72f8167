package finding

import (
	"fmt"
	"slices"

	"dspcheck/analysis"
	"dspcheck/internal/ir"
	"dspcheck/regions/internal/describe"
	"dspcheck/regions/internal/engine"
	"dspcheck/regions/internal/verdict"
)

// doubts gives a warning for each place that is not settled.
func (w writer) doubts(report func(Rule, analysis.Diagnostic)) {
	seen := map[ir.Pos]bool{}
	for _, doubt := range w.fn.Doubts {
		rule, d := w.doubt(doubt)
		if !seen[d.Pos] {
			seen[d.Pos] = true
			report(rule, d)
		}
	}
}

func (w writer) doubt(doubt verdict.Doubt) (Rule, analysis.Diagnostic) {
	d := analysis.Diagnostic{Level: analysis.Warning, Func: w.fn.Name, Details: []string{doubt.Cause}}
	if doubt.Value == nil {
		d.Pos, d.Message = doubt.Check.Clause.Pos, fmt.Sprintf("%s is not proved to ensure %s", w.fn.Name, doubt.Check.Clause.Text)
		return Design, d
	}
	v, a := doubt.Value, doubt.Access
	d.Pos = v.Pos
	rule := Index
	switch {
	case a == nil:
		if d.Message = fmt.Sprintf("this call is not proved to meet what %s needs", callStep(v).callee); doubt.Check.Kind == engine.Requires {
			rule = Design
		}
	case v.Op == ir.Call:
		d.Message = fmt.Sprintf("%s is not proved to stay inside %s", a.Callee.Name, describe.Name(a.Root))
		if a.Region != nil {
			rule = Design
		}
	default:
		rule = Shape(v.Source(), a.Operand)
		d.Message = fmt.Sprintf("this %s is not proved to stay inside %s", describe.Noun(a.Write), target(a.Root))
	}
	if a != nil && a.Limited && a.Root.Kind == engine.Given {
		rule = Design
	}
	if owner := w.unknownIn(v); owner != "" {
		d.Func = owner
	} else if steps := inlined(v); len(steps) > 0 {
		d.Related = []analysis.Related{{Pos: d.Pos, Message: "the access is here"}}
		if d.Pos = steps[0].pos; a != nil {
			d.Message = fmt.Sprintf("%s is not proved to stay inside %s", steps[0].callee, target(a.Root))
		}
	}
	return rule, d
}

// unknownIn returns the callee that v was inlined from, if v has no region there
// either. The doubt is then the callee's, and not that of one call.
func (w writer) unknownIn(v *ir.Value) string {
	calls := verdict.Path(v)
	if len(calls) == 0 || calls[len(calls)-1].Callee() == nil {
		return ""
	}
	callee := w.info.Of(calls[len(calls)-1].Callee().Func)
	if callee == nil || !slices.ContainsFunc(callee.Own.Accesses, func(a *engine.Access) bool {
		return a.Value == v.Source() && a.Verdict == engine.Unproved
	}) {
		return ""
	}
	return callee.Name
}

func target(r *engine.Root) string {
	if r.Kind == engine.Unknown || r.Kind == engine.Fixed || r.Kind == engine.Null {
		return "an object"
	}
	return describe.Name(r)
}
