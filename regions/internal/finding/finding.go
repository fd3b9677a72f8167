// Package finding turns defects and doubts into diagnostics, for the five rules
// that share the verdicts on bounds.
//
// One defect gives one finding. So the choice of a rule is made once, here, from
// the shape of the code that computes the address, and each rule's checker only
// takes its share.
package finding

import (
	"slices"

	"dspcheck/analysis"
	"dspcheck/internal/ir"
	"dspcheck/regions/internal/verdict"
	"dspcheck/regions/internal/witness"
)

// A Rule is one of the rules on bounds. Where several fit, the greatest is taken.
type Rule uint8

// The rules.
const (
	Index Rule = iota
	Pointer
	NonAffine
	Conditional
	Design
)

// Analyzer reports nothing. A rule that requires it calls [Report].
var Analyzer = &analysis.Analyzer{
	Name:     "findings",
	Doc:      analysis.Doc{Summary: "word each defect, and choose its rule"},
	Requires: []*analysis.Analyzer{verdict.Analyzer},
	Run:      run,
}

type findings struct {
	info  *verdict.Info
	found map[Rule][]analysis.Diagnostic
}

func (*findings) AResult() {}

// Report reports the errors and warnings of a rule, and returns the verdicts
// from which it may make notes.
func Report(pass *analysis.Pass, rule Rule) *verdict.Info {
	f := analysis.ResultOf[*findings](pass, Analyzer)
	for _, d := range f.found[rule] {
		pass.Report(d)
	}
	return f.info
}

// A writer words the findings of one function.
type writer struct {
	pass *analysis.Pass
	info *verdict.Info
	fn   *verdict.Func
}

func run(pass *analysis.Pass) (analysis.Result, error) {
	f := &findings{analysis.ResultOf[*verdict.Info](pass, verdict.Analyzer), map[Rule][]analysis.Diagnostic{}}
	// A helper that the front end inlined shows its own defect again in each caller.
	blamed := map[ir.Pos]bool{}
	for _, fn := range f.info.Funcs() {
		for _, d := range fn.Defects {
			if d.Access != nil && len(d.Calls) == 0 && d.Access.Via == nil {
				blamed[d.Access.Pos] = true
			}
		}
	}
	for _, fn := range f.info.Funcs() {
		for _, group := range together(writer{pass, f.info, fn}.withoutEchoes(distinct(fn.Defects))) {
			w, d := writer{pass, f.info, fn}.descend(group[0])
			if d.Access == nil || d.Access.Via == nil || !blamed[d.Access.Pos] {
				rule := w.rule(d)
				f.found[rule] = append(f.found[rule], w.defect(d, group[1:]))
			}
		}
		if pass.Strict {
			writer{pass, f.info, fn}.doubts(func(rule Rule, d analysis.Diagnostic) { f.found[rule] = append(f.found[rule], d) })
		}
	}
	return f, nil
}

// descend moves the blame for a global past the calls that pass nothing. Such a
// call only says that its callee runs, unless the caller alone names the global.
func (w writer) descend(f *witness.Fault) (writer, *witness.Fault) {
	names := func(fn *verdict.Func) bool {
		return slices.ContainsFunc(slices.Collect(fn.Object.Uses()), func(o *ir.Object) bool { return o.Linked() == f.Object })
	}
	moved := *f
	for len(moved.Calls) > 0 && f.Object != nil && f.Object.Storage == ir.Global {
		call := moved.Calls[0]
		if len(call.Args) > 1 || call.Callee() == nil {
			break
		}
		callee := w.info.Of(call.Callee().Func)
		if callee == nil || names(w.fn) && !names(callee) {
			break
		}
		w.fn, moved.Calls = callee, moved.Calls[1:]
	}
	return w, &moved
}

// A step is a call on the way to an access, whether it is still a call or was inlined.
type step struct {
	pos    ir.Pos
	args   []ir.Pos
	callee string
}

// inlined returns the calls that v came through, outermost first.
func inlined(v *ir.Value) []step {
	var steps []step
	for s := v.Via; s != nil; s = s.Outer {
		steps = append(steps, step{s.Pos, s.Args, s.Callee})
	}
	slices.Reverse(steps)
	return steps
}

func callStep(call *ir.Value) step {
	s := step{call.Pos, call.ArgPos, "the function called here"}
	if callee := call.Callee(); callee != nil {
		s.callee = callee.Name
	}
	return s
}

// path returns the calls from the function that is to blame down to the access.
func path(f *witness.Fault) []step {
	var steps []step
	for _, call := range f.Calls {
		steps = append(append(steps, inlined(call)...), callStep(call))
	}
	if f.Access != nil {
		steps = append(steps, inlined(f.Access)...)
	}
	return steps
}
