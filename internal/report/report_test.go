package report

import (
	"slices"
	"strings"
	"testing"

	"dspcheck/analysis"
	"dspcheck/internal/ir"
)

func filesOf(text string) *Files {
	return &Files{Dir: "/p", Root: "/p", Read: func(string) (string, error) { return text, nil }}
}

func finding(level analysis.Level, col, end int, message string) Finding {
	pos := ir.Pos{File: "/p/a.c", Line: 1, Col: int32(col), EndLine: 1, EndCol: int32(end)}
	return Finding{Rule: "rule", Diagnostic: analysis.Diagnostic{Pos: pos, Level: level, Message: message}}
}

// show prints an error on the text a[9] in line.
func show(t *testing.T, line string, colour bool) string {
	t.Helper()
	col := strings.Index(line, "a[9]") + 1
	var out strings.Builder
	if err := Text(&out, &Report{Findings: []Finding{finding(analysis.Error, col, col+4, "bad")}}, filesOf(line), Terminal{Colour: colour}); err != nil {
		t.Fatal(err)
	}
	return out.String()
}

func TestCaretStandsUnderTheSpan(t *testing.T) {
	for line, want := range map[string]string{
		"\tx =\ta[9];":    "a.c:1:6: error: bad [rule]\n    1 |     x = a[9];\n      |         ^~~~\n",
		"/*é温*/a[9]":      "a.c:1:7: error: bad [rule]\n    1 | /*é温*/a[9]\n      |        ^~~~\n",
		"\x1b[0ma[9] ##[": "a.c:1:5: error: bad [rule]\n    1 | <U+001B>[0ma[9] ## [\n      |            ^~~~\n",
	} {
		if got := show(t, line, false); got != want {
			t.Errorf("got\n%s\nwant\n%s", got, want)
		}
	}
}

func TestLongLineIsCut(t *testing.T) {
	lines := strings.Split(show(t, strings.Repeat("0,", 5000)+"a[9]"+strings.Repeat(",0", 5000), false), "\n")
	if len(lines[1]) > 400 || strings.Index(lines[1], "a[9]") != strings.Index(lines[2], "^~~~") {
		t.Errorf("got %q", lines)
	}
}

func TestColour(t *testing.T) {
	if got := show(t, "a[9]", true); !strings.Contains(got, "\x1b[1;31merror:\x1b[0m") {
		t.Errorf("got %q", got)
	}
}

func TestMessageCannotStartAWorkflowCommand(t *testing.T) {
	var out strings.Builder
	f := finding(analysis.Warning, 1, 2, "n %0A 2\n::error::made up")
	f.Pos.EndLine = 2
	if err := GitHub(&out, &Report{Findings: []Finding{f}}, filesOf("")); err != nil {
		t.Fatal(err)
	}
	if want := "::warning file=a.c,line=1,endLine=2,title=rule::n %250A 2 ::error::made up\n"; out.String() != want {
		t.Errorf("got %q, want %q", out.String(), want)
	}
}

func TestMergeKeepsTheWorstOfOneClaim(t *testing.T) {
	var got []string
	for _, f := range Merge([]Finding{
		finding(analysis.Warning, 1, 2, "reads 1 element past the end of a1"),
		finding(analysis.Error, 1, 2, "reads 4 elements past the end of a1"),
		finding(analysis.Error, 1, 2, "reads 4 elements past the end of a2"),
		finding(analysis.Note, 5, 6, "reads 1 element past the end of a1"),
	}) {
		got = append(got, f.Level.String()+" "+f.Message[len(f.Message)-2:])
	}
	if want := []string{"error a1", "error a2", "note a1"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestSummaryCountsWhatWasLeftOut(t *testing.T) {
	at := func(line int32) ir.Pos { return ir.Pos{File: "/p/a.c", Line: line} }
	r := &Report{Files: 2, Functions: 5, Skipped: 2, Unbuilt: []string{"/p/c.c"}, Gaps: []ir.Gap{
		{Pos: at(0), Cause: "switched off"},
		{Pos: at(1), Cause: "#error"},
		{Pos: at(2), Func: "f", Cause: "hal.h not found", Cure: "add -I"},
		{Pos: at(3), Func: "g", Cause: "hal.h not found", Cure: "add -I"},
	}}
	want := []string{
		"no findings in 2 files; 5 functions, 2 skipped",
		"not analysed: 2 functions, 1 other place, 1 file that the configuration leaves empty, " +
			"1 file not in the compilation database (dspcheck --stats lists them)",
		"commonest cause: hal.h not found: add -I",
	}
	if got := Summary(r, filesOf("")); !slices.Equal(got, want) {
		t.Errorf("got %q", got)
	}
}

func TestSummaryAdmitsCutsAndInternalErrors(t *testing.T) {
	at := func(line int32) ir.Pos { return ir.Pos{File: "/p/a.c", Line: line} }
	r := &Report{Files: 1, Functions: 3, Skipped: 1, Gaps: []ir.Gap{{Pos: at(9), Func: "h", Cause: "verdicts: internal error at bind.go:7: nil"}}}
	r.SetEfforts([]FuncEffort{
		{at(1), "f", analysis.Effort{Steps: 30}},
		{at(5), "g", analysis.Effort{Steps: 20, Cuts: []string{"the proofs ran out of steps"}}},
		{at(5), "g", analysis.Effort{Steps: 20}},
	})
	got := strings.Join(slices.Concat(Summary(r, filesOf("")), Stats(r, filesOf(""))), "\n")
	for _, want := range []string{
		"dspcheck: a.c:9:1: h skipped: verdicts: internal error at bind.go:7: nil\ndspcheck: this is a bug",
		"\ng cut short: the proofs ran out of steps\n",
		"in steps:\n       40  g (a.c:5:1)\n       30  f (a.c:1:1)",
	} {
		if !strings.Contains(got, want) {
			t.Errorf("no %q in\n%s", want, got)
		}
	}
}
