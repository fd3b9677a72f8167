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
	ByFile             []FileCoverage // by name
	// Gaps are the code that was not analysed, by position. One with no line is a
	// file of which the configuration left no code.
	Gaps     []ir.Gap
	Unbuilt  []string  // C files that the compilation database leaves out
	Failures []Failure // each makes the exit status 2
	Notices  []string
	Target   string // which target the code was read for and why, unless the user named it
	Ignored  int    // findings silenced by comments
	Hidden   int    // findings dropped because of their level
	// Cut lists the functions that a budget cut short, and Slowest those that took most steps.
	Cut, Slowest []FuncEffort
	// Baseline is nil if the run has none.
	Baseline *Comparison
	// Partial says that an interrupt ended the analysis early.
	Partial bool
}

// A FileCoverage is one source file's share of a report's counts.
type FileCoverage struct {
	File               string
	Functions, Skipped int
	analysis.Coverage
}

// Finished reports whether the findings are all that there are, apart from those
// in the files and functions that the report names as not analysed.
func (r *Report) Finished() bool {
	return !r.Partial && (r.Files > 0 || len(r.Failures) == 0) &&
		!slices.ContainsFunc(r.Failures, func(f Failure) bool { return f.File == "" })
}

// A Finding is a diagnostic of a rule.
type Finding struct {
	analysis.Diagnostic
	Rule string
	// IDs identify the finding from one run to the next; see Files.Identify. The
	// first is written to reports, and a baseline may hold any.
	IDs []string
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
		slices.CompareFunc(a.Related, b.Related, compareRelated),
		slices.CompareFunc(a.Flow, b.Flow, compareRelated),
		cmp.Compare(a.Func, b.Func))
}

func compareRelated(a, b analysis.Related) int {
	return cmp.Or(ComparePos(a.Pos, b.Pos), cmp.Compare(a.Message, b.Message))
}

// Places returns the other places that a finding names: its flow, then its path to the access.
func (f Finding) Places() []analysis.Related { return slices.Concat(f.Flow, f.Related) }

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
