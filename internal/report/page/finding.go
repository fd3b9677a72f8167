package page

import (
	"fmt"
	"path"
	"slices"

	"dspcheck/analysis"
	"dspcheck/internal/ir"
	"dspcheck/internal/report"
)

// A finding is one card of the page.
type finding struct {
	Level                     analysis.Level
	Rule, Folder, Place, Func string
	Message                   string
	Details                   []string
	Known                     bool
	Diagram                   *report.Diagram
	// Steps are the flow, the place of the finding and the path to the access, in that order.
	Steps []step
}

// A step is a place with the source around it.
type step struct {
	Place, Message string
	Primary        bool
	Lines          []line
}

// A line of source is cut around the span that a step points at.
type line struct {
	Number                int32
	Before, Marked, After string
}

// findings returns the new findings and then the known ones, each by falling level.
func findings(r *report.Report, files *report.Files) []finding {
	var list []finding
	for _, f := range report.BySeverity(r.Findings) {
		list = append(list, newFinding(f, files, false))
	}
	if r.Baseline != nil {
		for _, f := range report.BySeverity(r.Baseline.Known) {
			list = append(list, newFinding(f, files, true))
		}
	}
	return list
}

func newFinding(f report.Finding, files *report.Files, known bool) finding {
	card := finding{
		Level: f.Level, Rule: f.Rule, Folder: path.Dir(nameOf(f.Pos.File, files)), Place: placeOf(f.Pos, files), Func: f.Func,
		Message: report.Printable(f.Message), Known: known, Diagram: report.NewDiagram(f.Overrun),
	}
	for _, detail := range f.Details {
		card.Details = append(card.Details, report.Printable(detail))
	}
	for i, rel := range slices.Concat(f.Flow, []analysis.Related{{Pos: f.Pos}}, f.Related) {
		s, context := step{Place: placeOf(rel.Pos, files), Message: report.Printable(rel.Message), Primary: i == len(f.Flow)}, int32(0)
		if s.Primary {
			context = 2
		}
		s.Lines = excerpt(rel.Pos, context, files)
		card.Steps = append(card.Steps, s)
	}
	return card
}

func placeOf(pos ir.Pos, files *report.Files) string {
	return fmt.Sprintf("%s:%d", nameOf(pos.File, files), pos.Line)
}

// excerpt returns the first line of a span, with context lines on each side.
func excerpt(pos ir.Pos, context int32, files *report.Files) []line {
	var lines []line
	for n := max(pos.Line-context, 1); n <= min(pos.Line+context, int32(len(files.Lines(pos.File)))); n++ {
		var span ir.Pos
		if n == pos.Line {
			span = pos
		}
		before, marked, after := report.Excerpt(files.Line(pos.File, n), span)
		lines = append(lines, line{n, before, marked, after})
	}
	return lines
}
