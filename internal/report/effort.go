package report

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"dspcheck/analysis"
	"dspcheck/internal/ir"
)

// A FuncEffort is the work that went into one function.
type FuncEffort struct {
	Pos  ir.Pos
	Func string
	analysis.Effort
}

// slowestShown is how many of the costliest functions a report keeps.
const slowestShown = 10

// SetEfforts keeps the costliest functions, and all that a budget cut short. A function
// that has several configurations counts once, with the work of them all.
func (r *Report) SetEfforts(all []FuncEffort) {
	slices.SortFunc(all, func(a, b FuncEffort) int { return cmp.Or(ComparePos(a.Pos, b.Pos), cmp.Compare(a.Func, b.Func)) })
	var merged []FuncEffort
	for _, e := range all {
		if n := len(merged) - 1; n >= 0 && merged[n].Pos == e.Pos && merged[n].Func == e.Func {
			merged[n].Steps += e.Steps
			merged[n].Cuts = slices.Compact(slices.Sorted(slices.Values(slices.Concat(merged[n].Cuts, e.Cuts))))
		} else {
			merged = append(merged, e)
		}
	}
	r.Cut = slices.DeleteFunc(slices.Clone(merged), func(e FuncEffort) bool { return len(e.Cuts) == 0 })
	slices.SortStableFunc(merged, func(a, b FuncEffort) int { return b.Steps - a.Steps })
	r.Slowest = merged[:min(len(merged), slowestShown)]
}

// Shortfall says what the budgets left undone in the function.
func (e FuncEffort) Shortfall() string { return e.Func + " cut short: " + strings.Join(e.Cuts, "; ") }

// cutSummary names the function that was cut short if it is the only one, and else counts them.
func cutSummary(r *Report) []string {
	switch len(r.Cut) {
	case 0:
		return nil
	case 1:
		return []string{r.Cut[0].Shortfall()}
	}
	return []string{fmt.Sprintf("cut short by a budget: %s (dspcheck --stats lists them)", Count(len(r.Cut), "function"))}
}

func effortStats(r *Report, files *Files) []string {
	var cut, slowest []string
	for _, e := range r.Cut {
		cut = append(cut, fmt.Sprintf("  %s: %s", files.Place(e.Pos), e.Shortfall()))
	}
	for _, e := range r.Slowest {
		slowest = append(slowest, fmt.Sprintf("%9d  %s (%s)", e.Steps, e.Func, files.Place(e.Pos)))
	}
	return slices.Concat(section("cut short by a budget:", cut), section("slowest functions, in steps:", slowest))
}

// internalErrors says what a bug report needs, of each function that a fault in dspcheck cost.
func internalErrors(r *Report, files *Files) []string {
	var lines []string
	for _, g := range r.Gaps {
		if strings.Contains(g.Cause, "internal error") {
			lines = append(lines, fmt.Sprintf("dspcheck: %s: %s", files.Place(g.Pos), Omission(g)))
		}
	}
	if lines != nil {
		lines = append(lines, "dspcheck: this is a bug in dspcheck; a report needs these lines, the function, the flags and dspcheck --version")
	}
	return lines
}
