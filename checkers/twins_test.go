package checkers_test

import (
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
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
	r, err := cli.Check(t.Context(), checkers.All(), filepath.Dir(path), append(flags, "--no-cache", "--as-configured", path))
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

var prune = flag.Bool("prune", false, "remove from each shortfalls.txt what no longer falls short")

// shortfalls says how the verdicts on a twin differ from the ideal ones, each with an example.
func shortfalls(t *testing.T, path string) map[string]string {
	t.Helper()
	flaws := map[string]string{}
	first := func(fs []report.Finding) string { return fmt.Sprintf("line %d: %s", fs[0].Pos.Line, fs[0].Message) }
	if len(failing(t, path, "-DDEFECT")) == 0 {
		flaws["not caught"] = "the faulty twin is not reported"
		if len(failing(t, path, "-DDEFECT", "--strict")) == 0 {
			flaws["unsound"] = "the faulty twin is proved"
		}
	}
	if doubts := failing(t, path, "--strict"); len(doubts) > 0 {
		flaws["not proved"] = first(doubts)
		if alarms := failing(t, path); len(alarms) > 0 {
			flaws["not quiet"] = first(alarms)
		}
	}
	return flaws
}

// TestFirmwareTwins runs the twins that have state, interrupts and received data. Each folder's
// shortfalls.txt lists its known limits, in lines such as "ring.c: not caught, not proved".
func TestFirmwareTwins(t *testing.T) {
	lists, _ := filepath.Glob("../testdata/firmware-cases/*/shortfalls.txt")
	if len(lists) == 0 {
		t.Fatal("no twins")
	}
	for _, list := range lists {
		t.Run(filepath.Base(filepath.Dir(list)), func(t *testing.T) {
			t.Parallel()
			testFolder(t, list)
		})
	}
}

func testFolder(t *testing.T, list string) {
	text, err := os.ReadFile(list)
	if err != nil {
		t.Fatal(err)
	}
	lines := strings.Split(strings.TrimSpace(string(text)), "\n")
	paths, _ := filepath.Glob(filepath.Join(filepath.Dir(list), "*.c"))
	for _, path := range paths {
		name := filepath.Base(path)
		t.Run(name, func(t *testing.T) {
			var known []string
			at := slices.IndexFunc(lines, func(line string) bool { return strings.HasPrefix(line, name+": ") })
			if at >= 0 {
				known = strings.Split(strings.TrimPrefix(lines[at], name+": "), ", ")
			}
			flaws := shortfalls(t, path)
			for flaw, example := range flaws {
				if !slices.Contains(known, flaw) {
					t.Errorf("%s: %s", flaw, example)
				}
			}
			left := slices.DeleteFunc(slices.Clone(known), func(flaw string) bool { return flaws[flaw] == "" })
			if len(left) == len(known) {
				return
			}
			t.Logf("better than %s says; -prune updates it", list)
			if lines[at] = name + ": " + strings.Join(left, ", "); len(left) == 0 {
				lines = slices.Delete(lines, at, at+1)
			}
		})
	}
	if *prune {
		if err := os.WriteFile(list, []byte(strings.Join(lines, "\n")+"\n"), 0o600); err != nil {
			t.Fatal(err)
		}
	}
}
