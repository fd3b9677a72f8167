// Package page writes a report as one HTML file that needs no network.
//
// All that comes from the checked code goes through html/template, so source text
// stays text. The page reads whole without its script, which only filters and sorts.
package page

import (
	"cmp"
	"crypto/sha256"
	_ "embed"
	"encoding/base64"
	"fmt"
	"html/template"
	"io"
	"maps"
	"path/filepath"
	"slices"

	"dspcheck/analysis"
	"dspcheck/internal/report"
)

var (
	//go:embed page.html
	layout string
	//go:embed page.css
	style string
	//go:embed page.js
	script string
)

// A view is all that the template shows.
type view struct {
	Title, Headline string
	Remarks         []string
	Baseline        *report.Comparison
	New             int
	Rules, Folders  []group
	Findings        []finding
	Files           []file

	Style  template.CSS
	Script template.JS
	Policy string
}

// A group counts the findings of a rule or of a folder.
type group struct {
	Name, Summary           string
	Errors, Warnings, Notes int
}

// A file is a row of the table of coverage.
type file struct {
	report.FileCoverage
	Name     string
	Findings int
	Gaps     []string
}

// Write writes r, with the findings that its baseline has too.
func Write(w io.Writer, r *report.Report, files *report.Files, rules []*analysis.Analyzer) error {
	t, err := template.New("page").Parse(layout)
	if err != nil {
		return err
	}
	whole := r.Whole()
	whole.Baseline = nil
	v := view{
		Title: filepath.Base(files.Root), Headline: report.Headline(whole),
		Baseline: r.Baseline, New: len(r.Findings), Findings: findings(r, files),
		Style: template.CSS(style), Script: template.JS(script),
		Policy: fmt.Sprintf("default-src 'none'; style-src 'unsafe-inline'; script-src 'sha256-%s'", digest(script)),
	}
	v.Remarks = slices.DeleteFunc(report.Summary(whole, files), func(line string) bool { return line == v.Headline })
	v.Rules = groups(v.Findings, func(f finding) string { return f.Rule })
	for i, g := range v.Rules {
		if n := slices.IndexFunc(rules, func(a *analysis.Analyzer) bool { return a.Name == g.Name }); n >= 0 {
			v.Rules[i].Summary = rules[n].Doc.Summary
		}
	}
	v.Folders = groups(v.Findings, func(f finding) string { return f.Folder })
	v.Files = coverage(whole, files)
	return t.Execute(w, v)
}

func digest(text string) string {
	sum := sha256.Sum256([]byte(text))
	return base64.StdEncoding.EncodeToString(sum[:])
}

// groups counts findings by name, the gravest group first.
func groups(findings []finding, name func(finding) string) []group {
	byName := map[string]group{}
	for _, f := range findings {
		g := byName[name(f)]
		switch g.Name = name(f); f.Level {
		case analysis.Error:
			g.Errors++
		case analysis.Warning:
			g.Warnings++
		default:
			g.Notes++
		}
		byName[g.Name] = g
	}
	return slices.SortedFunc(maps.Values(byName), func(a, b group) int {
		return cmp.Or(b.Errors-a.Errors, b.Warnings-a.Warnings, b.Notes-a.Notes, cmp.Compare(a.Name, b.Name))
	})
}

// coverage has a row for each file that has a function, a finding or code that was not analysed.
func coverage(r *report.Report, files *report.Files) []file {
	rows := map[string]*file{}
	row := func(path string) *file {
		if rows[path] == nil {
			rows[path] = &file{Name: nameOf(path, files)}
		}
		return rows[path]
	}
	for _, c := range r.ByFile {
		row(c.File).FileCoverage = c
	}
	for _, f := range r.Findings {
		row(f.Pos.File).Findings++
	}
	omit := func(path, text string) { row(path).Gaps = append(row(path).Gaps, report.Printable(text)) }
	for _, g := range r.Gaps {
		if g.Pos.Line == 0 {
			omit(g.Pos.File, report.Omission(g))
		} else {
			omit(g.Pos.File, fmt.Sprintf("line %d: %s", g.Pos.Line, report.Omission(g)))
		}
	}
	for _, cut := range r.Cut {
		omit(cut.Pos.File, fmt.Sprintf("line %d: %s", cut.Pos.Line, cut.Shortfall()))
	}
	for _, path := range r.Unbuilt {
		omit(path, report.UnbuiltFile)
	}
	for _, f := range r.Failures {
		if f.File != "" {
			omit(f.File, f.Cause)
		}
	}
	var list []file
	for _, path := range slices.Sorted(maps.Keys(rows)) {
		list = append(list, *rows[path])
	}
	return list
}

func nameOf(path string, files *report.Files) string {
	name, _ := files.InRepo(path)
	return report.Printable(name)
}
