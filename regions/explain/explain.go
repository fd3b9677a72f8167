// Package explain shows what the analysis made of a function: the trip count and
// the variables of each loop, the region and the verdict of each access, and
// which calls are independent.
//
// It decides nothing. Verdicts are those of a check, so the two cannot disagree.
// Each function is evaluated once more, with the variables that no verdict
// depends on included, and the result is put into the names of the source.
package explain

import (
	"dspcheck/analysis"
	"dspcheck/regions/depend"
	"dspcheck/regions/internal/verdict"
)

// Analyzer reports nothing. Its result is an *Info.
var Analyzer = &analysis.Analyzer{
	Name:     "explain",
	Doc:      analysis.Doc{Summary: "show what the analysis made of a function"},
	Requires: []*analysis.Analyzer{verdict.Analyzer, depend.Analyzer},
	Run: func(pass *analysis.Pass) (analysis.Result, error) {
		return &Info{analysis.ResultOf[*verdict.Info](pass, verdict.Analyzer), analysis.ResultOf[*depend.Info](pass, depend.Analyzer)}, nil
	},
}

// Info explains the functions of one program. It is safe for concurrent use.
type Info struct {
	verdicts    *verdict.Info
	dependences *depend.Info
}

// AResult marks Info as the result of an analyzer.
func (*Info) AResult() {}

// Source gives the text of the user's files, and their names.
type Source interface {
	Text(analysis.Pos) string
	Line(file string, n int32) string
	Local(file string) string
}
