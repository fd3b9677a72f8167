package report

import (
	"bufio"
	"encoding/json"
	"fmt"
	"io"
	"slices"
	"strings"

	"dspcheck/analysis"
)

// explanation returns all that a finding says, a line at a time, for formats
// that have a single text field.
func explanation(f Finding, files *Files) []string {
	lines := append([]string{f.Message}, f.Details...)
	for _, rel := range f.Places() {
		name, _ := files.InRepo(rel.Pos.File)
		lines = append(lines, fmt.Sprintf("%s:%d: %s", name, rel.Pos.Line, rel.Message))
	}
	for i, line := range lines {
		lines[i] = Printable(line)
	}
	return lines
}

// BySeverity returns the findings with errors first and notes last.
func BySeverity(findings []Finding) []Finding {
	return slices.SortedStableFunc(slices.Values(findings), func(a, b Finding) int { return int(b.Level) - int(a.Level) })
}

var (
	commandNames    = map[analysis.Level]string{analysis.Note: "notice", analysis.Warning: "warning", analysis.Error: "error"}
	commandMessage  = strings.NewReplacer("%", "%25", "\r", "%0D", "\n", "%0A")
	commandProperty = strings.NewReplacer("%", "%25", "\r", "%0D", "\n", "%0A", ":", "%3A", ",", "%2C")
)

// GitHub writes the findings as workflow commands. A job shows only its first
// few annotations, so the most severe come first.
func GitHub(w io.Writer, r *Report, files *Files) error {
	out := bufio.NewWriter(w)
	for _, f := range BySeverity(r.Findings) {
		name, _ := files.InRepo(f.Pos.File)
		pos := files.Chars(f.Pos)
		fmt.Fprintf(out, "::%s file=%s,line=%d,endLine=%d,", commandNames[f.Level], commandProperty.Replace(name), pos.Line, pos.EndLine)
		if pos.Line == pos.EndLine {
			fmt.Fprintf(out, "col=%d,endColumn=%d,", pos.Col, pos.EndCol)
		}
		fmt.Fprintf(out, "title=%s::%s\n", f.Rule, commandMessage.Replace(strings.Join(explanation(f, files), "\n")))
	}
	return out.Flush()
}

type qualityIssue struct {
	Description string `json:"description"`
	CheckName   string `json:"check_name"`
	Fingerprint string `json:"fingerprint"`
	Severity    string `json:"severity"`
	Location    struct {
		Path  string `json:"path"`
		Lines struct {
			Begin int32 `json:"begin"`
		} `json:"lines"`
	} `json:"location"`
}

var qualitySeverities = map[analysis.Level]string{analysis.Note: "info", analysis.Warning: "major", analysis.Error: "critical"}

// GitLab writes the findings as a Code Quality report.
func GitLab(w io.Writer, r *Report, files *Files) error {
	issues := make([]qualityIssue, len(r.Findings))
	for i, f := range r.Findings {
		issues[i] = qualityIssue{
			Description: strings.Join(explanation(f, files), "; "),
			CheckName:   f.Rule,
			Fingerprint: f.IDs[0],
			Severity:    qualitySeverities[f.Level],
		}
		issues[i].Location.Path, _ = files.InRepo(f.Pos.File)
		issues[i].Location.Lines.Begin = max(f.Pos.Line, 1)
	}
	enc := json.NewEncoder(w)
	enc.SetIndent("", "  ")
	return enc.Encode(issues)
}
