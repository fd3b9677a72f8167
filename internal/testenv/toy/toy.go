// Package toy has rules whose findings a test can dictate, so that tests of the
// driver and the reports do not depend on what the real rules prove or say.
package toy

import (
	"fmt"

	"dspcheck/analysis"
)

// All returns the toy rules.
func All() []*analysis.Analyzer { return []*analysis.Analyzer{Limit, Forbidden} }

// Limit judges the constant in each call of use. It panics on a call of crash.
var Limit = &analysis.Analyzer{
	Name: "limit",
	Doc: analysis.Doc{
		Summary: "use gets a large number",
		Text:    "Above 10 is an error, 10 is a warning and 9 is a note.",
		Faulty:  "void use(int);\nvoid f(void) { use(11); }",
		Fixed:   "void use(int);\nvoid f(void) { use(1); }",
		CWE:     []int{20},
	},
	Run: func(pass *analysis.Pass) (analysis.Result, error) {
		pass.EachFunc(nil, func(fn *analysis.Func) {
			for _, call := range calls(fn) {
				judge(pass, fn, call)
			}
		})
		return nil, nil
	},
}

func judge(pass *analysis.Pass, fn *analysis.Func, call *analysis.Value) {
	name := call.Callee().Name
	if name == "crash" {
		panic("told to crash")
	}
	if name != "use" {
		return
	}
	switch arg := call.Args[1]; {
	case arg.Op != analysis.OpConst:
		pass.Count(fn, analysis.Coverage{Unknown: 1, Causes: map[string]int{"not a constant": 1}})
	case arg.Int < 9:
		pass.Count(fn, analysis.Coverage{Proved: 1})
	default:
		pass.Count(fn, analysis.Coverage{Violated: 1})
		pass.Report(analysis.Diagnostic{
			Pos: call.Pos, Func: fn.Name, Level: analysis.Level(min(arg.Int-9, 2)),
			Message: fmt.Sprintf("use gets %d", arg.Int),
		})
	}
}

// Forbidden reports a call in main that leads to a call of forbidden.
var Forbidden = &analysis.Analyzer{
	Name: "forbidden",
	Doc: analysis.Doc{
		Summary: "main reaches a forbidden function",
		Faulty:  "void forbidden(void);\nint main(void) { forbidden(); }",
		Fixed:   "int main(void) { return 0; }",
	},
	Run: func(pass *analysis.Pass) (analysis.Result, error) {
		pass.EachFunc(callees, func(fn *analysis.Func) { trace(pass, fn) })
		return nil, nil
	},
}

// A route is the calls from a function down to forbidden.
type route []analysis.Related

func (route) AFact() {}

func trace(pass *analysis.Pass, fn *analysis.Func) {
	for _, call := range calls(fn) {
		callee := call.Callee()
		rest, leads := analysis.ImportFact[route](pass, callee.Func)
		switch {
		case !leads && callee.Name != "forbidden":
		case fn.Name == "main":
			pass.Report(analysis.Diagnostic{Pos: call.Pos, Func: fn.Name, Level: analysis.Error, Message: "main reaches forbidden", Related: rest})
		default:
			pass.ExportFact(fn, append(route{{Pos: call.Pos, Message: fn.Name + " calls " + callee.Name}}, rest...))
		}
	}
}

func callees(fn *analysis.Func) (funcs []*analysis.Func) {
	for _, call := range calls(fn) {
		funcs = append(funcs, call.Callee().Func)
	}
	return funcs
}

// calls returns the direct calls in fn.
func calls(fn *analysis.Func) (list []*analysis.Value) {
	for _, b := range fn.Blocks {
		for _, v := range b.Values {
			if v.Op == analysis.OpCall && v.Callee() != nil {
				list = append(list, v)
			}
		}
	}
	return list
}
