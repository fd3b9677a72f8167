// Package sarif writes a report as SARIF 2.1.0 that GitHub code scanning
// accepts, and reads one back as a baseline.
//
// What code scanning does with a file shapes several choices here:
//
//   - It ignores suppressions, so silenced findings are left out.
//   - It identifies alerts by a line hash of its own, so that is written too, and
//     our identity goes under a different key.
//   - A file with automationDetails overrides the workflow's category, so there
//     are none.
//   - It rejects the whole report if the execution was not successful. So a file
//     that could not be analysed is only a notification, and the report is marked
//     as failed only where accepting it would close alerts that still stand.
//   - It shows a related location only if the message links to it.
//   - It refuses a file that passes a limit, so the least severe results give way.
package sarif

import (
	"bytes"
	"compress/gzip"
	"encoding/json"
	"fmt"
	"io"
	"slices"

	gosarif "github.com/owenrumney/go-sarif/v2/sarif"

	"dspcheck/analysis"
	"dspcheck/internal/ir"
	"dspcheck/internal/report"
)

// A Tool describes the program that made a report.
type Tool struct {
	Version string
	Rules   []*analysis.Analyzer // including the rule of every finding
}

// limits bounds the size of a report.
type limits struct {
	results       int
	notifications int
	gzipBytes     int
}

var codeScanning = limits{results: 25_000, notifications: 5_000, gzipBytes: 10_000_000}

// Write writes r. If it has to leave findings out, it adds a notice to r.
func Write(w io.Writer, r *report.Report, files *report.Files, tool Tool) error {
	return write(w, r, newEncoder(files, tool), codeScanning)
}

func write(w io.Writer, r *report.Report, e encoder, lim limits) error {
	for {
		kept := keep(r, lim.results)
		var data bytes.Buffer
		if err := e.encode(&data, kept, lim.notifications); err != nil {
			return err
		}
		if len(kept.Findings)+lim.notifications == 0 || fits(data.Bytes(), lim.gzipBytes) {
			r.Notices = kept.Notices
			_, err := data.WriteTo(w)
			return err
		}
		lim.results, lim.notifications = len(kept.Findings)*3/4, lim.notifications/2
	}
}

// keep returns r with at most n findings, the most severe ones.
func keep(r *report.Report, n int) *report.Report {
	if len(r.Findings) <= n {
		return r
	}
	kept := *r
	kept.Findings = report.BySeverity(r.Findings)[:n]
	kept.Notices = append(slices.Clone(r.Notices), fmt.Sprintf(
		"the SARIF report keeps the %d most severe of %d findings, to stay within the limits of code scanning", n, len(r.Findings)))
	return &kept
}

func fits(data []byte, limit int) bool {
	if len(data) <= limit {
		return true
	}
	var packed bytes.Buffer
	zip := gzip.NewWriter(&packed)
	_, err := zip.Write(data)
	// The uploader compresses for itself, and may do slightly worse.
	return err == nil && zip.Close() == nil && packed.Len() <= limit-limit/20
}

type encoder struct {
	files  *report.Files
	tool   Tool
	hashes map[string][]string // of the lines of each file
}

func newEncoder(files *report.Files, tool Tool) encoder {
	return encoder{files, tool, map[string][]string{}}
}

func (e encoder) encode(w io.Writer, r *report.Report, maxNotifications int) error {
	log, err := gosarif.New(gosarif.Version210)
	if err != nil {
		return err
	}
	driver := &gosarif.ToolComponent{Name: "dspcheck", Version: &e.tool.Version, Rules: []*gosarif.ReportingDescriptor{}}
	for _, a := range e.tool.Rules {
		driver.Rules = append(driver.Rules, rule(a))
	}
	run := gosarif.NewRun(gosarif.Tool{Driver: driver})
	run.ColumnKind = "unicodeCodePoints"
	for _, f := range r.Findings {
		run.AddResult(e.result(f))
	}
	run.Invocations = []*gosarif.Invocation{{
		ExecutionSuccessful:        new(r.Finished()),
		ToolExecutionNotifications: e.notifications(r, maxNotifications),
	}}
	c := r.Coverage
	run.Properties = gosarif.Properties{"coverage": map[string]int{
		"functions": r.Functions, "skipped": r.Skipped, "loopAccesses": c.Total(),
		"proved": c.Proved, "bounded": c.Bounded, "violated": c.Violated, "unknown": c.Unknown,
	}}
	log.AddRun(run)
	out := json.NewEncoder(w)
	out.SetEscapeHTML(false)
	out.SetIndent("", "  ")
	return out.Encode(log)
}

// notifications lists what was not analysed, the gravest first.
func (e encoder) notifications(r *report.Report, limit int) []*gosarif.Notification {
	var all []*gosarif.Notification
	add := func(level string, pos ir.Pos, text string) {
		n := &gosarif.Notification{Level: level, Message: plainMessage(text)}
		if pos.File != "" {
			n.Locations = []*gosarif.Location{e.location(pos)}
		}
		all = append(all, n)
	}
	for _, notice := range r.Notices {
		add("warning", ir.Pos{}, notice)
	}
	limit += len(all)
	for _, f := range r.Failures {
		add("error", ir.Pos{File: f.File}, f.Cause)
	}
	for _, g := range r.Gaps {
		add("warning", g.Pos, report.Omission(g))
	}
	for _, cut := range r.Cut {
		add("note", cut.Pos, cut.Shortfall())
	}
	for _, file := range r.Unbuilt {
		add("note", ir.Pos{File: file}, report.UnbuiltFile)
	}
	if rest := len(all) - limit; rest > 0 {
		all = all[:limit]
		add("warning", ir.Pos{}, report.Count(rest, "more place")+" not analysed: --stats lists them")
	}
	return all
}
