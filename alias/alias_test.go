package alias_test

import (
	"testing"

	"dspcheck/alias"
	"dspcheck/analysis"
	"dspcheck/internal/ir"
)

func analyse(t testing.TB, prog *ir.Program) *alias.Info {
	t.Helper()
	out, err := analysis.Run(t.Context(), prog, []*analysis.Analyzer{alias.Analyzer}, analysis.Options{})
	if err != nil || len(out.Failures) > 0 {
		t.Fatal(err, out)
	}
	return out.Results[alias.Analyzer].(*alias.Info)
}
