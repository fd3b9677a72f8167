package driver

import (
	"cmp"
	"maps"
	"slices"

	"dspcheck/analysis"
	"dspcheck/internal/ir"
	"dspcheck/internal/report"
)

// A tally is what the analysis of some programs has come to. It points to none of their IR.
type tally struct {
	diagnostics map[*analysis.Analyzer][]analysis.Diagnostic
	failures    []error
	partial     bool

	gaps    []ir.Gap // of the skipped functions
	efforts []report.FuncEffort
	// coverage has each source function once. Of its configurations, the one with the worst verdicts speaks for it.
	coverage map[function]analysis.Coverage
	extents  map[function][]ir.Pos // of those that were analysed; a second body under the same name is another function
}

// A function is one in the source.
type function struct{ file, name string }

func newTally() *tally {
	return &tally{
		diagnostics: map[*analysis.Analyzer][]analysis.Diagnostic{},
		coverage:    map[function]analysis.Coverage{}, extents: map[function][]ir.Pos{},
	}
}

func (t *tally) add(prog *ir.Program, out *analysis.Outcome) {
	t.failures, t.partial = append(t.failures, out.Failures...), t.partial || out.Partial
	for a, found := range out.Diagnostics {
		t.diagnostics[a] = append(t.diagnostics[a], found...)
	}
	for fn, cause := range out.Skipped {
		t.gaps = append(t.gaps, ir.Gap{Pos: fn.Pos, Func: fn.Name, Cause: cause})
	}
	for fn, e := range out.Effort {
		t.efforts = append(t.efforts, report.FuncEffort{Pos: fn.Pos, Func: fn.Name, Effort: e})
	}
	for _, fn := range prog.Funcs {
		if _, skipped := out.Skipped[fn]; skipped {
			continue
		}
		f, c := function{fn.Pos.File, fn.Name}, out.Coverage[fn]
		t.extents[f] = append(t.extents[f], fn.Extent)
		if old, ok := t.coverage[f]; !ok || worse(c, old) {
			t.coverage[f] = c
		}
	}
}

func worse(a, b analysis.Coverage) bool {
	return cmp.Or(a.Violated-b.Violated, a.Unknown-b.Unknown, a.Total()-b.Total()) > 0
}

// extentsByFile returns the places of the functions that were analysed.
func (t *tally) extentsByFile() map[string][]ir.Pos {
	byFile := map[string][]ir.Pos{}
	for _, extents := range t.extents {
		for _, e := range extents {
			byFile[e.File] = append(byFile[e.File], e)
		}
	}
	return byFile
}

// Coverage returns a report with no findings: what was analysed, and what not.
func (w *Workspace) Coverage(prog *ir.Program, out *analysis.Outcome) *report.Report {
	t := newTally()
	t.add(prog, out)
	return w.coverage(t)
}

func (w *Workspace) coverage(t *tally) *report.Report {
	r := &report.Report{Partial: t.partial}
	r.Gaps = slices.DeleteFunc(slices.Clone(t.gaps), func(g ir.Gap) bool { return !w.read[g.Pos.File] })
	files := map[string]bool{}
	for _, u := range w.linked {
		if u.Selected {
			files[u.File], r.Gaps = true, append(r.Gaps, u.gaps...)
		}
	}
	r.Files = len(files)
	r.Gaps = slices.DeleteFunc(r.Gaps, func(g ir.Gap) bool { return w.project.Excluded(g.Pos.File) })
	slices.SortFunc(r.Gaps, func(a, b ir.Gap) int {
		return cmp.Or(report.ComparePos(a.Pos, b.Pos), cmp.Compare(a.Func, b.Func), cmp.Compare(a.Cause, b.Cause), cmp.Compare(a.Cure, b.Cure))
	})
	r.Gaps = slices.Compact(r.Gaps)
	w.count(r, t)
	r.SetEfforts(slices.DeleteFunc(slices.Clone(t.efforts), func(e report.FuncEffort) bool {
		return !w.read[e.Pos.File] || w.project.Excluded(e.Pos.File)
	}))
	return r
}

// count counts each source function once. It is skipped if none of its configurations was analysed.
func (w *Workspace) count(r *report.Report, t *tally) {
	byFile := map[string]report.FileCoverage{}
	for f, c := range t.coverage {
		if w.read[f.file] {
			sum := byFile[f.file]
			sum.Functions++
			sum.Add(c)
			byFile[f.file] = sum
			r.Functions++
			r.Coverage.Add(c)
		}
	}
	skipped := map[function]bool{}
	for _, g := range r.Gaps {
		f := function{g.Pos.File, g.Func}
		if g.Func != "" && !skipped[f] && !slices.ContainsFunc(t.extents[f], func(e ir.Pos) bool { return e.Covers(g.Pos) }) {
			sum := byFile[f.file]
			sum.Functions, sum.Skipped = sum.Functions+1, sum.Skipped+1
			byFile[f.file], skipped[f] = sum, true
		}
	}
	for _, file := range slices.Sorted(maps.Keys(byFile)) {
		sum := byFile[file]
		sum.File = file
		r.ByFile = append(r.ByFile, sum)
	}
	r.Functions, r.Skipped = r.Functions+len(skipped), len(skipped)
}
