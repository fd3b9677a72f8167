package pointsto

import "dspcheck/analysis"

// Analyzer reports nothing. Its result is a *Result.
var Analyzer = &analysis.Analyzer{
	Name: "points-to",
	Doc:  analysis.Doc{Summary: "solve the points-to constraints of the whole program"},
	Run:  func(pass *analysis.Pass) (analysis.Result, error) { return Analyze(pass.Program), nil },
}

// AResult marks Result as the result of an analyzer.
func (*Result) AResult() {}
