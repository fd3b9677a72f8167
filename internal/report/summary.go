package report

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"dspcheck/analysis"
	"dspcheck/internal/ir"
)

// Count returns n with its noun, as in "1 file" and "2 files".
func Count[N int | int64](n N, noun string) string {
	switch {
	case n == 1:
	case strings.HasSuffix(noun, "s"):
		noun += "es"
	default:
		noun += "s"
	}
	return fmt.Sprintf("%d %s", n, noun)
}

// Summary returns the closing lines of a run: what failed, what was found, and
// how much was analysed and skipped.
func Summary(r *Report, files *Files) []string {
	var lines []string
	for _, f := range r.Failures {
		lines = append(lines, "dspcheck: "+f.Describe(files))
	}
	for _, notice := range r.Notices {
		lines = append(lines, "dspcheck: "+notice)
	}
	lines = append(lines, internalErrors(r, files)...)
	if r.Target != "" {
		lines = append(lines, "target: "+r.Target)
	}
	lines = append(lines, Headline(r))
	if c := r.Coverage; c.Total() > 0 {
		lines = append(lines, fmt.Sprintf("%s: %d proved, %d bounded, %d violated, %d unknown",
			Count(c.Total(), "loop access"), c.Proved, c.Bounded, c.Violated, c.Unknown))
		if c.Doubted+c.Uncalled > 0 {
			lines = append(lines, fmt.Sprintf("of the bounded: %d with all calls settled, %d with a call in doubt, %d that nothing calls",
				c.Bounded-c.Doubted-c.Uncalled, c.Doubted, c.Uncalled))
		}
	}
	known := 0
	if r.Baseline != nil {
		known = len(r.Baseline.Known)
	}
	if s := list(part{r.Ignored, "finding", " ignored by a comment"}, part{known, "finding", " in the baseline"},
		part{r.Hidden, "finding", " below --level"}); s != "" {
		lines = append(lines, "not shown: "+s)
	}
	return slices.Concat(lines, cutSummary(r), Omissions(r))
}

// Headline counts the findings, the files and the functions.
func Headline(r *Report) string {
	line := fmt.Sprintf("%s in %s; %s, %d skipped", tally(r), Count(r.Files, "file"), Count(r.Functions, "function"), r.Skipped)
	if r.Files > 0 && !r.Finished() {
		return "partial results: " + line
	}
	return line
}

// Describe says what failed and why.
func (f Failure) Describe(files *Files) string {
	if f.File == "" {
		return f.Cause
	}
	return files.Local(f.File) + ": " + f.Cause
}

// A part is a count with its noun and the words that follow.
type part struct {
	n          int
	noun, rest string
}

// list joins the parts that are not zero.
func list(parts ...part) string {
	var items []string
	for _, p := range parts {
		if p.n > 0 {
			items = append(items, Count(p.n, p.noun)+p.rest)
		}
	}
	return strings.Join(items, ", ")
}

func tally(r *Report) string {
	n := map[analysis.Level]int{}
	for _, f := range r.Findings {
		n[f.Level]++
	}
	return cmp.Or(list(part{n[analysis.Error], "error", ""}, part{n[analysis.Warning], "warning", ""},
		part{n[analysis.Note], "note", ""}), "no findings")
}

// Omissions says how much was not analysed, and the commonest cause.
func Omissions(r *Report) []string {
	// A function that another configuration did analyse is a place, not a function.
	empty, places := 0, map[ir.Pos]bool{}
	for _, g := range r.Gaps {
		if g.Pos.Line == 0 {
			empty++
		} else {
			places[g.Pos] = true
		}
	}
	s := list(part{r.Skipped, "function", ""}, part{len(places) - r.Skipped, "other place", ""},
		part{empty, "file", " that the configuration leaves empty"},
		part{len(r.Unbuilt), "file", " not in the compilation database"})
	if s == "" {
		return nil
	}
	lines := []string{"not analysed: " + s + " (dspcheck --stats lists them)"}
	if causes := rank(gapCauses(r.Gaps)); len(causes) > 0 {
		lines = append(lines, "commonest cause: "+causes[0].text)
	}
	return lines
}

// Reason returns the cause of a gap with its cure.
func Reason(g ir.Gap) string {
	if g.Cure == "" {
		return g.Cause
	}
	return g.Cause + ": " + g.Cure
}

// Omission says what a gap left out, and why.
func Omission(g ir.Gap) string {
	if g.Func == "" {
		return Reason(g)
	}
	return g.Func + " skipped: " + Reason(g)
}

func gapCauses(gaps []ir.Gap) map[string]int {
	counts := map[string]int{}
	for _, g := range gaps {
		counts[Reason(g)]++
	}
	return counts
}

type cause struct {
	text string
	n    int
}

// rank orders causes by falling count.
func rank(counts map[string]int) []cause {
	var causes []cause
	for _, text := range slices.Sorted(maps.Keys(counts)) {
		causes = append(causes, cause{text, counts[text]})
	}
	slices.SortStableFunc(causes, func(a, b cause) int { return b.n - a.n })
	return causes
}

// UnbuiltFile is what Stats and SARIF say of a file in Report.Unbuilt.
const UnbuiltFile = "not in the compilation database"

// Stats returns the place and cause of everything that was not analysed, and the
// causes of gaps and of unknown verdicts by frequency.
func Stats(r *Report, files *Files) []string {
	var places []string
	for _, g := range r.Gaps {
		places = append(places, fmt.Sprintf("  %s: %s", files.Place(g.Pos), Omission(g)))
	}
	for _, file := range r.Unbuilt {
		places = append(places, fmt.Sprintf("  %s: %s", files.Local(file), UnbuiltFile))
	}
	return slices.Concat(
		section("not analysed, by place:", places),
		section("not analysed, by cause:", ranking(gapCauses(r.Gaps))),
		section("unknown loop accesses, by cause:", ranking(r.Coverage.Causes)),
		effortStats(r, files))
}

func ranking(counts map[string]int) []string {
	var lines []string
	for _, c := range rank(counts) {
		lines = append(lines, fmt.Sprintf("%7d  %s", c.n, c.text))
	}
	return lines
}

func section(title string, lines []string) []string {
	if len(lines) == 0 {
		return nil
	}
	return append([]string{title}, lines...)
}
