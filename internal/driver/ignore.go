package driver

import (
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"

	"dspcheck/analysis"
	"dspcheck/internal/ir"
	"dspcheck/internal/project"
	"dspcheck/internal/report"
)

// UnusedIgnore documents the notes about ignore comments. The driver writes
// those itself, since only it sees the findings of every rule.
var UnusedIgnore = &analysis.Analyzer{
	Name: "unused-ignore",
	Doc: analysis.Doc{
		Summary: "an ignore comment that silences nothing",
		Text: "An ignore comment names a rule and gives a reason. It silences that rule on its own line or, " +
			"if it stands alone, on the next line of code. One that matches no finding would hide the next " +
			"real defect there, so remove it.",
		Faulty: "int a[4];\nint last(void) {\n    return a[3]; // dspcheck: ignore index-bounds a is followed by padding\n}",
		Fixed:  "int a[4];\nint last(void) {\n    return a[3];\n}",
	},
}

// An ignore is a comment of the form "dspcheck: ignore RULE REASON".
type ignore struct {
	pos          ir.Pos
	line         int32 // that it silences
	rule, reason string
}

var ignoreComment = regexp.MustCompile(`(?s)^[\s/*!<]*dspcheck\s*:\s*ignore\b[ \t]*([\w-]*)[\s:,-]*(.*?)[\s*/]*$`)

// parseIgnores finds the ignore comments in the text of a file.
func parseIgnores(file, text string) []ignore {
	if !strings.Contains(text, "dspcheck") {
		return nil
	}
	lines := strings.Split(project.WithoutComments(text), "\n")
	var ignores []ignore
	line, counted := 0, 0
	for start, end := range project.Comments(text) {
		m := ignoreComment.FindStringSubmatch(text[start:end])
		if m == nil {
			continue
		}
		line, counted = line+strings.Count(text[counted:start], "\n"), start
		target := line
		for target < len(lines) && strings.TrimSpace(lines[target]) == "" {
			target++
		}
		first, _, _ := strings.Cut(text[start:end], "\n")
		col := start - strings.LastIndexByte(text[:start], '\n')
		pos := ir.Pos{File: file, Line: int32(line + 1), Col: int32(col), EndLine: int32(line + 1), EndCol: int32(col + len(first))}
		ignores = append(ignores, ignore{pos, int32(target + 1), m[1], m[2]})
	}
	return ignores
}

// ruleStates maps the name of every rule to whether it ran.
func ruleStates(plan, chosen []*analysis.Analyzer) map[string]bool {
	states := map[string]bool{}
	for _, a := range plan {
		if ran := slices.Contains(chosen, a); ran || a.IsRule() {
			states[a.Name] = ran
		}
	}
	return states
}

// fault says why the comment cannot silence anything, or "" if it can.
func (c ignore) fault(rules map[string]bool) string {
	switch _, known := rules[c.rule]; {
	case c.rule == "":
		return "ignore comment names no rule"
	case !known:
		return fmt.Sprintf("ignore comment names the unknown rule %s", c.rule)
	case c.reason == "":
		return fmt.Sprintf("ignore comment for %s gives no reason, so it has no effect", c.rule)
	}
	return ""
}

// applyIgnores drops the findings that comments silence, and adds a note for each
// comment in the user's files that does nothing. A comment in code that was not
// analysed, or for a rule that did not run, may well be needed and gets none.
func (w *Workspace) applyIgnores(r *report.Report, extents map[string][]ir.Pos, rules map[string]bool) {
	type target struct {
		file, rule string
		line       int32
	}
	files, found, silenced := maps.Clone(w.own), map[target]bool{}, map[target]bool{}
	for _, f := range r.Findings {
		files[f.Pos.File], found[target{f.Pos.File, f.Rule, f.Pos.Line}] = true, true
		for _, pos := range f.Repeats {
			found[target{pos.File, f.Rule, pos.Line}] = true
		}
	}
	for file := range files {
		text, _ := w.opts.Files.Read(file) // a file that has gone has no comments
		for _, c := range parseIgnores(file, text) {
			t, fault := target{file, c.rule, c.line}, c.fault(rules)
			silenced[t] = silenced[t] || fault == ""
			analysed := slices.ContainsFunc(extents[file], func(e ir.Pos) bool { return e.Line <= c.line && c.line <= e.EndLine })
			if fault == "" && rules[c.rule] && analysed && !found[t] {
				fault = fmt.Sprintf("ignore comment matches no %s finding", c.rule)
			}
			if fault != "" && w.own[file] {
				r.Findings = append(r.Findings, report.Finding{Rule: UnusedIgnore.Name, Diagnostic: analysis.Diagnostic{Pos: c.pos, Message: fault}})
			}
		}
	}
	r.Ignored = r.Drop(func(f report.Finding) bool { return silenced[target{f.Pos.File, f.Rule, f.Pos.Line}] })
	r.Findings = report.Merge(r.Findings)
}
