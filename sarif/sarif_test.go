package sarif

import (
	"bytes"
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	gosarif "github.com/owenrumney/go-sarif/v2/sarif"

	"dspcheck/analysis"
	"dspcheck/internal/ir"
	"dspcheck/internal/report"
	"dspcheck/internal/testenv"
	"dspcheck/internal/testenv/schema"
	"dspcheck/internal/testenv/toy"
)

const line = "/*é😀*/ f[i](1);"

// encodeRun writes a report, validates it and reads it back.
func encodeRun(t *testing.T, r *report.Report, lim limits) *gosarif.Run {
	t.Helper()
	files := &report.Files{Dir: "/p/sub", Root: "/p", Read: func(string) (string, error) { return line, nil }}
	files.Identify(r.Findings)
	var out bytes.Buffer
	if err := write(&out, r, newEncoder(files, Tool{"devel", toy.All()}), lim); err != nil {
		t.Fatal(err)
	}
	if err := schema.Validate(out.String()); err != nil {
		t.Error(err)
	}
	log, err := gosarif.FromBytes(out.Bytes())
	if err != nil {
		t.Fatal(err)
	}
	return log.Runs[0]
}

func finding(level analysis.Level, message string) report.Finding {
	col := int32(strings.Index(line, "f[") + 1)
	pos := ir.Pos{File: filepath.FromSlash("/p/my src/a#1.c"), Line: 1, Col: col, EndLine: 1, EndCol: col + 4}
	return report.Finding{Rule: "forbidden", Diagnostic: analysis.Diagnostic{Pos: pos, Level: level, Message: message}}
}

func TestResult(t *testing.T) {
	f := finding(analysis.Error, "f[i](1) reads *p")
	step := analysis.Related{Pos: ir.Pos{File: "/sdk/b.h", Line: 1}, Message: "p[k] = {x, +, 1}"}
	f.Related = []analysis.Related{step, step}
	res := encodeRun(t, &report.Report{Findings: []report.Finding{f}}, codeScanning).Results[0]
	place, flow := res.Locations[0].PhysicalLocation, res.CodeFlows[0].ThreadFlows[0].Locations
	for _, c := range [][2]string{
		{*place.ArtifactLocation.URI, "my%20src/a%231.c"},
		{fmt.Sprint(*place.Region.StartColumn, *place.Region.EndColumn, *res.RuleIndex, len(flow)), "8 12 1 3"},
		{*flow[2].Location.PhysicalLocation.ArtifactLocation.URI, "file:///sdk/b.h"},
		{*res.Message.Text, `f\[i\](1) reads *p.` + "\n" + `[p\[k\] = {{x, +, 1}}](1)` + "\n" + `[p\[k\] = {{x, +, 1}}](2)`},
		{strings.Split(*res.Message.Markdown, "\n")[0], `f\[i\](1) reads \*p.`},
	} {
		if c[0] != c[1] {
			t.Errorf("got %s, want %s", c[0], c[1])
		}
	}
}

func TestLimitsKeepTheMostSevere(t *testing.T) {
	for name, lim := range map[string]limits{"results": {50, 10, 1 << 30}, "bytes": {1000, 10, 4000}} {
		r := &report.Report{}
		for i := range 600 {
			r.Findings = append(r.Findings, finding(analysis.Level(i/590*2), fmt.Sprint("finding ", i*i*7919)))
		}
		run := encodeRun(t, r, lim)
		if n := len(run.Results); n < 10 || n >= 600 || n > lim.results || *run.Results[9].Level != "error" {
			t.Errorf("%s: kept %d results, or not the errors", name, n)
		}
		if notice := *run.Invocations[0].ToolExecutionNotifications[0].Message.Text; !strings.Contains(notice, "most severe of 600") || r.Notices[0] != notice {
			t.Errorf("%s: the notice is %q, and the summary's %q", name, notice, r.Notices)
		}
	}
}

func TestNotifications(t *testing.T) {
	gap := ir.Gap{Pos: ir.Pos{File: "/p/a.c", Line: 1}, Func: "f", Cause: "hal.h not found", Cure: "add -I"}
	r := &report.Report{Files: 1, Failures: []report.Failure{{File: "/p/b.c", Cause: "too deep"}}, Gaps: []ir.Gap{gap, gap, gap}}
	call := encodeRun(t, r, limits{10, 2, 1 << 30}).Invocations[0]
	var got []string
	for _, n := range call.ToolExecutionNotifications {
		got = append(got, n.Level+": "+*n.Message.Text)
	}
	want := []string{"error: too deep", "warning: f skipped: hal.h not found: add -I", "warning: 2 more places not analysed: --stats lists them"}
	if !slices.Equal(got, want) || !*call.ExecutionSuccessful {
		t.Errorf("got %q, successful %v", got, *call.ExecutionSuccessful)
	}
}

func TestUnfinishedRunIsNotSuccessful(t *testing.T) {
	for name, r := range map[string]*report.Report{
		"interrupted":     {Files: 1, Partial: true},
		"failed analyzer": {Files: 1, Failures: []report.Failure{{Cause: "alias failed"}}},
		"nothing read":    {Failures: []report.Failure{{File: "/p/b.c", Cause: "too deep"}}},
	} {
		if *encodeRun(t, r, codeScanning).Invocations[0].ExecutionSuccessful {
			t.Errorf("%s: an upload would close every alert", name)
		}
	}
}

func TestFlowLeadsUpToTheFinding(t *testing.T) {
	f := finding(analysis.Warning, "the call")
	f.Flow, f.Related = []analysis.Related{{Pos: f.Pos, Message: "the source"}}, []analysis.Related{{Pos: f.Pos, Message: "the access"}}
	var got []string
	for _, step := range encodeRun(t, &report.Report{Findings: []report.Finding{f}}, codeScanning).Results[0].CodeFlows[0].ThreadFlows[0].Locations {
		got = append(got, *step.Location.Message.Text)
	}
	if want := []string{"the source", "the call", "the access"}; !slices.Equal(got, want) {
		t.Errorf("got %q", got)
	}
}

func TestLineHashes(t *testing.T) {
	const end = "c129715d7a2bc9a3:1" // what the upload action gives for an empty file
	want := []string{"e3d02dfd15b00996:1", "c9768dcfdeed0c7d:1", end}
	for _, text := range []string{"int a;\n\tint b; // é😀\n", "int  a;\r\nint b;//é😀\r"} {
		if got := lineHashes(text); !slices.Equal(got, want) {
			t.Errorf("%q: got %q", text, got)
		}
	}
	if got := lineHashes(strings.Repeat("x++;\n", 40)); got[1] != strings.TrimSuffix(got[0], "1")+"2" {
		t.Errorf("equal lines got %q", got[:2])
	}
	latin := filepath.Join(testenv.Tree(t, map[string]string{"a.c": "// \xb5s\n"}), "a.c")
	if hash, ok := newEncoder(nil, Tool{}).lineHash(ir.Pos{File: latin, Line: 1}); ok {
		t.Errorf("a file that is not UTF-8 got %s", hash)
	}
}

func TestForeignBaselineIsRefused(t *testing.T) {
	for _, text := range []string{"", "{}", `{"runs": [null]}`, `{"runs": [{"tool": {"driver": {"name": "other"}}}]}`} {
		if _, err := ParseBaseline([]byte(text)); err == nil {
			t.Errorf("accepted %q", text)
		}
	}
}
