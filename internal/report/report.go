// Package report holds the outcome of a check as plain data, and prints it for
// terminals, GitHub annotations and GitLab.
//
// A [Report] refers to no IR, so it can be cached and filtered cheaply. Source
// lines are read only when a finding is printed, through [Files]. Everything
// that comes from the checked code, file names included, is data: each format
// escapes it so that it cannot act as markup or as a command.
package report

import (
	"cmp"
	"errors"
	"io/fs"
	"regexp"
	"slices"
	"strings"

	"dspcheck/analysis"
	"dspcheck/internal/ir"
)

// A Report is the outcome of a check.
type Report struct {
	Findings []Finding
	Files    int // source files analysed
	// Functions counts each source function once, and includes the Skipped.
	Functions, Skipped int
	Coverage           analysis.Coverage
	// Gaps are the code that was not analysed, by position. One with no line is a
	// file of which the configuration left no code.
	Gaps     []ir.Gap
	Unbuilt  []string  // C files that the compilation database leaves out
	Failures []Failure // each makes the exit status 2
	Notices  []string
	Ignored  int // findings silenced by comments
	Known    int // findings dropped because the baseline has them
	Hidden   int // findings dropped because of their level
}

// A Finding is a diagnostic of a rule.
type Finding struct {
	analysis.Diagnostic
	Rule string
	// ID identifies the finding from one run to the next; see Files.Identify.
	ID string
}

// A Failure is a file that could not be analysed at all or, if File is empty,
// an analyzer that did not finish.
type Failure struct {
	File, Cause string
}

// NewFailure returns the failure of a file. An error that names a path of its
// own is about that path if file is empty.
func NewFailure(file string, err error) Failure {
	if e, ok := errors.AsType[*fs.PathError](err); ok && (file == "" || file == e.Path) {
		return Failure{e.Path, e.Err.Error()}
	}
	return Failure{file, strings.TrimPrefix(err.Error(), file+": ")}
}

// ComparePos orders spans by file, start and end.
func ComparePos(a, b ir.Pos) int {
	return cmp.Or(
		cmp.Compare(a.File, b.File),
		cmp.Compare(a.Line, b.Line), cmp.Compare(a.Col, b.Col),
		cmp.Compare(a.EndLine, b.EndLine), cmp.Compare(a.EndCol, b.EndCol))
}

// compareFindings is a total order, so that sorting hides the scheduling.
func compareFindings(a, b Finding) int {
	return cmp.Or(
		ComparePos(a.Pos, b.Pos),
		cmp.Compare(b.Level, a.Level),
		cmp.Compare(a.Rule, b.Rule),
		cmp.Compare(a.Message, b.Message),
		slices.Compare(a.Details, b.Details),
		slices.CompareFunc(a.Related, b.Related, func(a, b analysis.Related) int {
			return cmp.Or(ComparePos(a.Pos, b.Pos), cmp.Compare(a.Message, b.Message))
		}),
		cmp.Compare(a.Func, b.Func))
}

// quantity matches a number and the plural ending of the word that it counts.
var quantity = regexp.MustCompile(`\b\d+\b(?:( [a-z]+?)s?\b)?`)

// Merge sorts findings and keeps the most severe of those that say the same
// about one place. Configurations of one file differ in their sizes, so two
// messages that differ only in their numbers say the same.
func Merge(findings []Finding) []Finding {
	type claim struct {
		pos           ir.Pos
		rule, message string
	}
	slices.SortFunc(findings, compareFindings)
	seen := map[claim]bool{}
	return slices.DeleteFunc(findings, func(f Finding) bool {
		c := claim{f.Pos, f.Rule, quantity.ReplaceAllString(f.Message, "#$1")}
		repeated := seen[c]
		seen[c] = true
		return repeated
	})
}

// Drop removes the findings for which unwanted holds and returns their number.
func (r *Report) Drop(unwanted func(Finding) bool) int {
	before := len(r.Findings)
	r.Findings = slices.DeleteFunc(r.Findings, unwanted)
	return before - len(r.Findings)
}
