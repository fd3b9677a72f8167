// Package regiondesign defines the rule region-design.
package regiondesign

import (
	"fmt"

	"dspcheck/alias"
	"dspcheck/analysis"
	"dspcheck/regions"
	"dspcheck/regions/finding"
)

// Analyzer is the rule.
var Analyzer = &analysis.Analyzer{
	Name: "region-design",
	Doc: analysis.Doc{
		Summary: "a function, or a call of it, does not keep to its design",
		Text: `A design says which regions a function reads and writes, and what it requires and ensures.
The body is checked against it for all the inputs that it allows, through callees and recursion.
Each call is checked against it too: the buffers must hold the regions, and the arguments must meet
its requires and context clauses.

A design that does not parse, names something unknown or requires the impossible is an error.`,
		Faulty: `/* dspcheck: reads x[0..n-1]; writes y[0..n-1]; requires n >= 1 */
void difference(const int *x, int *y, int n)
{
    for (int i = 0; i < n; i++)
        y[i] = x[i + 1] - x[i];
}`,
		Fixed: `/* dspcheck: reads x[0..n]; writes y[0..n-1]; requires n >= 1 */
void difference(const int *x, int *y, int n)
{
    for (int i = 0; i < n; i++)
        y[i] = x[i + 1] - x[i];
}`,
		CWE: []int{119, 787, 125},
	},
	Requires: []*analysis.Analyzer{regions.Analyzer, alias.Analyzer},
	Run:      run,
}

func run(pass *analysis.Pass) (analysis.Result, error) {
	info := analysis.ResultOf[*regions.Info](pass, regions.Analyzer)
	info.Each(pass, regions.Designed, func(o *regions.Obligation) {
		if e := info.Evidence(o); e != nil {
			pass.Report(finding.Defect(pass, o, e))
		} else if o.Open && pass.Strict {
			pass.Report(finding.Doubt(o))
		}
	})
	reportErrors(pass)
	pointers := analysis.ResultOf[*alias.Info](pass, alias.Analyzer)
	for _, fn := range pass.Program.Funcs {
		if s := info.Summary(fn); s != nil && s.Design != nil {
			checkOwn(pass, pointers, fn, s)
		}
		for _, c := range info.DesignedCalls(fn) {
			checkContext(pass, pointers, fn, c)
		}
	}
	return nil, nil
}

func reportErrors(pass *analysis.Pass) {
	report := func(errors []analysis.DesignError) {
		for _, e := range errors {
			pass.Report(analysis.Diagnostic{Pos: e.Pos, Level: analysis.Error, Message: e.Message})
		}
	}
	for _, u := range pass.Program.Units {
		report(u.DesignErrors)
		for _, o := range u.Objects {
			if d := o.Linked().Design; d != nil {
				report(d.Errors)
			}
		}
	}
}

func checkOwn(pass *analysis.Pass, pointers *alias.Info, fn *analysis.Func, s *regions.Summary) {
	if s.Contradictory {
		pass.Report(analysis.Diagnostic{
			Pos: s.Design.Requires[0].Pos, Level: analysis.Error, Func: fn.Name,
			Message: fmt.Sprintf("no call of %s can meet what its design requires", fn.Name),
		})
	}
	if edge, got, broken := pointers.BreaksOutput(fn, s.Design); broken {
		pass.Report(analysis.Diagnostic{
			Pos: edge.Pointer.Pos, Level: analysis.Error, Func: fn.Name,
			Message: fmt.Sprintf("%s leaves %s", fn.Name, misdirected(edge, got)),
		})
	}
}

func checkContext(pass *analysis.Pass, pointers *alias.Info, fn *analysis.Func, c regions.DesignedCall) {
	d := analysis.Diagnostic{Pos: c.Value.Pos, Level: analysis.Error, Func: fn.Name}
	switch edge, got, broken := pointers.BreaksContext(c.Value, c.Design); {
	case broken:
		d.Message = fmt.Sprintf("this call of %s has %s", c.Callee.Name, misdirected(edge, got))
		d.Related = []analysis.Related{{Pos: edge.Pointer.Pos, Message: "the context is here"}}
	case pass.Strict && !pointers.MeetsContext(c.Value, c.Design):
		d.Level, d.Message = analysis.Warning, fmt.Sprintf("this call is not proved to match a context of %s", c.Callee.Name)
	default:
		return
	}
	pass.Report(d)
}

func misdirected(edge analysis.Edge, got *analysis.Object) string {
	want := edge.Name
	if edge.Func != "" {
		want = edge.Func + ":" + want
	}
	return fmt.Sprintf("%s pointing into %s, where the design's context has %s", edge.Pointer.Text, finding.Object(got), want)
}
