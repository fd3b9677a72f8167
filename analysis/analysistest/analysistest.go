// Package analysistest tests analyzers against comments in C files.
//
// A comment that starts with "want" lists regular expressions, as Go strings in
// double quotes or backquotes. Each must match one finding on the comment's line,
// and each finding must be matched, notes included:
//
//	a[n] = 0; // want `error: .* past the end of a`
//
// A finding is matched as the lines of this text, so a pattern can assert its
// level, rule, details and path as well as its message. A dot matches a line end.
//
//	level: message [rule]
//	detail
//	file.c:line: related message
//
// Code that was not analysed counts as the finding "skipped: cause", so that a
// test cannot pass by accident. A comment that starts with "flags:" gives flags of
// the command line, separated by spaces:
//
//	// flags: --strict --target avr -DTAPS=29
package analysistest

import (
	"cmp"
	"context"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"dspcheck/analysis"
	"dspcheck/internal/cli"
	"dspcheck/internal/project"
	"dspcheck/internal/report"
)

// Run tests the rules, in a parallel subtest for each program in dir. A C file
// in dir is a program of its own. So is a subfolder, with all the C files,
// headers and design files below it.
func Run(t *testing.T, dir string, rules ...*analysis.Analyzer) {
	t.Helper()
	entries, err := os.ReadDir(dir)
	if err != nil {
		t.Fatal(err)
	}
	entries = slices.DeleteFunc(entries, func(e fs.DirEntry) bool { return !e.IsDir() && !project.IsC(e.Name()) })
	if len(entries) == 0 {
		t.Fatalf("%s holds no C file and no folder", dir)
	}
	for _, e := range entries {
		t.Run(e.Name(), func(t *testing.T) {
			t.Parallel()
			faults, err := verify(t.Context(), filepath.Join(dir, e.Name()), rules)
			if err != nil {
				t.Fatal(err)
			}
			for _, fault := range faults {
				t.Error(fault)
			}
		})
	}
}

// verify checks one program and returns how its findings differ from its comments.
func verify(ctx context.Context, path string, rules []*analysis.Analyzer) ([]string, error) {
	path, err := filepath.Abs(path)
	if err != nil {
		return nil, err
	}
	var e expectations
	if err := filepath.WalkDir(path, e.visit); err != nil {
		return nil, err
	}
	r, err := check(ctx, path, rules, e.flags)
	if err != nil {
		return nil, err
	}
	return e.compare(observations(r)), nil
}

func check(ctx context.Context, path string, rules []*analysis.Analyzer, flags []string) (*report.Report, error) {
	return cli.Check(ctx, rules, project.Base([]string{path}), slices.Concat(flags, []string{"--no-cache", path}))
}

// Examples tests the examples in each rule's documentation: the rule must report
// the faulty one, and give the fixed one no error and no warning.
func Examples(t *testing.T, rules ...*analysis.Analyzer) {
	t.Helper()
	for _, rule := range rules {
		t.Run(rule.Name, func(t *testing.T) {
			faulty, fixed := checkExample(t, rule, rule.Doc.Faulty), checkExample(t, rule, rule.Doc.Fixed)
			if len(faulty) == 0 {
				t.Fatal("the faulty example is not reported")
			}
			// A rule that gives only notes must withdraw those.
			failing := min(analysis.Warning, slices.MaxFunc(faulty, byLevel).Level)
			for _, f := range fixed {
				if f.Level >= failing {
					t.Errorf("line %d of the fixed example: %s", f.Pos.Line, describe(f))
				}
			}
		})
	}
}

func byLevel(a, b report.Finding) int { return cmp.Compare(a.Level, b.Level) }

func checkExample(t *testing.T, rule *analysis.Analyzer, code string) []report.Finding {
	t.Helper()
	path := filepath.Join(t.TempDir(), "example.c")
	if err := os.WriteFile(path, []byte(code), 0o600); err != nil {
		t.Fatal(err)
	}
	r, err := check(t.Context(), path, []*analysis.Analyzer{rule}, nil)
	if err != nil {
		t.Fatal(err)
	}
	for _, o := range omissions(r) {
		t.Errorf("line %d of an example: %s", o.line, o.text)
	}
	return r.Findings
}
