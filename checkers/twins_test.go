package checkers_test

import (
	"path/filepath"
	"slices"
	"testing"

	"dspcheck/analysis"
	"dspcheck/checkers"
	"dspcheck/internal/cli"
	"dspcheck/internal/report"
)

// unproved lists the twins that are known limits. Each is still caught and quiet.
var unproved = map[string]string{
	"bottom_up_merge.c": "the proof needs more case splits than the budget allows",
	"perm_table.c":      "the content of a table that the program computes has no range",
}

// failing returns the errors and warnings that all rules give for a file.
func failing(t *testing.T, path string, flags ...string) []report.Finding {
	t.Helper()
	path, err := filepath.Abs(path)
	if err != nil {
		t.Fatal(err)
	}
	r, err := cli.Check(t.Context(), checkers.All(), filepath.Dir(path), append(flags, "--no-cache", path))
	if err != nil {
		t.Fatal(err)
	}
	if r.Skipped > 0 || len(r.Failures) > 0 {
		t.Fatalf("not all was analysed: %v %v", r.Gaps, r.Failures)
	}
	return slices.DeleteFunc(r.Findings, func(f report.Finding) bool { return f.Level < analysis.Warning })
}

// A twin is a correct program and, under DEFECT, a faulty one that differs by a
// token or two. A sanitizer confirms both when RUN is defined too.
func TestTwins(t *testing.T) {
	given, _ := filepath.Glob("../testdata/cases/*/*.c")
	own, _ := filepath.Glob("testdata/twins/*/*.c")
	if len(given) == 0 || len(own) == 0 {
		t.Fatal("no twins")
	}
	for _, path := range slices.Concat(given, own) {
		name := filepath.Base(path)
		t.Run(filepath.Base(filepath.Dir(path))+"/"+name, func(t *testing.T) {
			t.Parallel()
			var strict []string
			if _, known := unproved[name]; !known {
				strict = []string{"--strict"}
			}
			for _, f := range failing(t, path, strict...) {
				t.Errorf("line %d of the correct twin: %s", f.Pos.Line, f.Message)
			}
			if len(failing(t, path, "-DDEFECT")) == 0 {
				t.Error("the faulty twin is not reported")
			}
		})
	}
}
