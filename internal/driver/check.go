package driver

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"slices"

	"dspcheck/analysis"
	"dspcheck/internal/cache"
	"dspcheck/internal/frontend"
	"dspcheck/internal/ir"
	"dspcheck/internal/report"
	"dspcheck/internal/source"
)

// Check runs the chosen rules with what they require, and those of all that are
// no rules. It reports what involves the user's files.
// If ctx is cancelled during the analysis, it soon returns a partial report.
func (w *Workspace) Check(ctx context.Context, all, chosen []*analysis.Analyzer) (*report.Report, error) {
	w.planOptionTrials(ctx)
	trialsKey := w.trialsKey()
	r := get[report.Report](w.opts.Cache, w.reportKey(chosen, trialsKey))
	if r == nil {
		plan, err := analysis.Plan(all)
		if err != nil {
			return nil, err
		}
		helpers := slices.DeleteFunc(slices.Clone(all), (*analysis.Analyzer).IsRule)
		prog, rivals, err := w.load(ctx)
		if err != nil {
			return nil, err
		}
		w.planRivalTrials(rivals)
		analyzers := slices.Concat(helpers, chosen)
		out, err := w.analyse(ctx, context.WithoutCancel(ctx), prog, analyzers, w.store(""))
		if err != nil {
			return nil, err
		}
		// What a helper reports cannot be switched off, and is shown under its name.
		reporters := slices.Concat(chosen, slices.DeleteFunc(slices.Clone(plan), func(a *analysis.Analyzer) bool {
			return a.IsRule() || len(out.Diagnostics[a]) == 0
		}))
		r = w.collect(prog, out, reporters)
		w.nameOptions(r.Findings)
		out.Results = nil // the trials can use the room
		w.runTrials(ctx, r, analyzers, reporters)
		w.applyIgnores(r, prog, out, ruleStates(plan, reporters))
		// A unit that had to be translated again may have changed the key.
		if w.opts.Cache != nil && !r.Partial && w.unedited() {
			put(w.opts.Cache, w.reportKey(chosen, trialsKey), r)
		}
	}
	w.opts.Files.Identify(r.Findings)
	r.Failures = append(w.Failures(), r.Failures...)
	r.Notices = slices.Concat(w.project.Notices, w.contextNotices(), r.Notices)
	r.Target = w.describeTargets()
	if w.foreign > 0 {
		r.Notices = append(r.Notices, fmt.Sprintf("left out %s that no C file includes", report.Count(w.foreign, "C++ header")))
	}
	r.Unbuilt = slices.DeleteFunc(slices.Clone(w.project.Unbuilt), w.Owns)
	return r, nil
}

// store returns the cache as the analyzers see it, or nil. A function may be in
// several programs, in each of which its work has other answers, and so a record of its own.
func (w *Workspace) store(program string) analysis.Store {
	if w.opts.Cache == nil {
		return nil
	}
	return workStore{w.opts.Cache, program}
}

type workStore struct {
	cache   *cache.Cache
	program string
}

func (s workStore) key(key string) cache.Key      { return cache.NewKey("work", s.program, key) }
func (s workStore) Get(key string) ([]byte, bool) { return s.cache.Get(s.key(key)) }
func (s workStore) Put(key string, data []byte)   { s.cache.Put(s.key(key), data) }

// unedited reports whether the files still are what the front end read. Messages
// and ignore comments come from a later reading, and a report that mixes two
// versions of a file must not be stored under the first.
func (w *Workspace) unedited() bool {
	checked := map[frontend.FileHash]bool{}
	for _, u := range w.linked {
		for _, f := range u.index.Inputs.Files {
			if checked[f] {
				continue
			}
			if hash, err := source.HashFile(f.Path); err != nil || hash != f.Hash {
				return false
			}
			checked[f] = true
		}
	}
	return true
}

// trialsKey names the trials that are planned before linking. The others follow from the units.
func (w *Workspace) trialsKey() string {
	key := fmt.Sprint(w.stillOff)
	for _, t := range w.trials {
		key += fmt.Sprint(t.units[0].index.ID)
	}
	return key
}

// reportKey hashes all that the cached part of a report depends on.
func (w *Workspace) reportKey(chosen []*analysis.Analyzer, trials string) cache.Key {
	parts := []string{"report", trials, fmt.Sprint(w.opts.Strict)}
	for _, a := range chosen {
		parts = append(parts, a.Name)
	}
	for _, u := range w.linked {
		parts = append(parts, fmt.Sprint(u.index.ID, u.Selected, u.Builds))
	}
	for _, file := range slices.Sorted(maps.Keys(w.read)) {
		parts = append(parts, fmt.Sprint(file, w.own[file]))
	}
	return cache.NewKey(append(parts, w.project.Exclusions()...)...)
}

func (w *Workspace) contextNotices() []string {
	var failed []*unit
	for _, u := range w.units {
		if !u.Selected && u.Err != nil {
			failed = append(failed, u)
		}
	}
	if len(failed) == 0 {
		return nil
	}
	first := report.NewFailure(failed[0].File, failed[0].Err)
	first.File, _ = w.opts.Files.InRepo(first.File)
	return []string{fmt.Sprintf("%s of the project could not be read, so calls into it are unknown (%s: %s)",
		report.Count(len(failed), "other unit"), first.File, first.Cause)}
}

func (w *Workspace) collect(prog *ir.Program, out *analysis.Outcome, chosen []*analysis.Analyzer) *report.Report {
	r := w.Coverage(prog, out)
	for _, a := range chosen {
		for _, d := range out.Diagnostics[a] {
			if w.involves(d) {
				r.Findings = append(r.Findings, report.Finding{Diagnostic: d, Rule: a.Name})
			}
		}
	}
	r.Findings = report.Merge(r.Findings)
	for _, err := range out.Failures {
		r.Failures = append(r.Failures, report.Failure{Cause: err.Error()})
	}
	return r
}

// Coverage returns a report with no findings: what was analysed, and what not.
func (w *Workspace) Coverage(prog *ir.Program, out *analysis.Outcome) *report.Report {
	r := &report.Report{Partial: out.Partial}
	files := map[string]bool{}
	for _, u := range w.linked {
		if u.Selected {
			files[u.File] = true
			r.Gaps = append(r.Gaps, u.ir.Gaps...)
		}
	}
	r.Files = len(files)
	for fn, cause := range out.Skipped {
		if w.read[fn.Pos.File] {
			r.Gaps = append(r.Gaps, ir.Gap{Pos: fn.Pos, Func: fn.Name, Cause: cause})
		}
	}
	r.Gaps = slices.DeleteFunc(r.Gaps, func(g ir.Gap) bool { return w.project.Excluded(g.Pos.File) })
	slices.SortFunc(r.Gaps, func(a, b ir.Gap) int {
		return cmp.Or(report.ComparePos(a.Pos, b.Pos), cmp.Compare(a.Func, b.Func), cmp.Compare(a.Cause, b.Cause), cmp.Compare(a.Cure, b.Cure))
	})
	r.Gaps = slices.Compact(r.Gaps)
	w.count(r, prog, out)
	var efforts []report.FuncEffort
	for fn, e := range out.Effort {
		if w.read[fn.Pos.File] && !w.project.Excluded(fn.Pos.File) {
			efforts = append(efforts, report.FuncEffort{Pos: fn.Pos, Func: fn.Name, Effort: e})
		}
	}
	r.SetEfforts(efforts)
	return r
}

// involves reports whether a diagnostic stands in code that the selected units
// read, or has a path that leads through one of the user's files.
func (w *Workspace) involves(d analysis.Diagnostic) bool {
	return w.read[d.Pos.File] || !w.project.Excluded(d.Pos.File) &&
		slices.ContainsFunc(slices.Concat(d.Flow, d.Related), func(rel analysis.Related) bool { return w.own[rel.Pos.File] })
}

// count counts each source function once. Of its configurations, the one with
// the worst verdicts speaks for it, and it is skipped if none was analysed.
func (w *Workspace) count(r *report.Report, prog *ir.Program, out *analysis.Outcome) {
	type function struct{ file, name string }
	analysed, skipped := map[function]analysis.Coverage{}, map[function]bool{}
	extents := map[function][]ir.Pos{} // a second body under the same name is another function
	for _, fn := range prog.Funcs {
		if _, skip := out.Skipped[fn]; skip || !w.read[fn.Pos.File] {
			continue
		}
		f, c := function{fn.Pos.File, fn.Name}, out.Coverage[fn]
		extents[f] = append(extents[f], fn.Extent)
		if old, ok := analysed[f]; !ok || worse(c, old) {
			analysed[f] = c
		}
	}
	byFile := map[string]report.FileCoverage{}
	for f, c := range analysed {
		sum := byFile[f.file]
		sum.Functions++
		sum.Add(c)
		byFile[f.file] = sum
		r.Coverage.Add(c)
	}
	for _, g := range r.Gaps {
		f := function{g.Pos.File, g.Func}
		if g.Func != "" && !skipped[f] && !slices.ContainsFunc(extents[f], func(e ir.Pos) bool { return contains(e, g.Pos) }) {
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
	r.Functions, r.Skipped = len(analysed)+len(skipped), len(skipped)
}

func worse(a, b analysis.Coverage) bool {
	return cmp.Or(a.Violated-b.Violated, a.Unknown-b.Unknown, a.Total()-b.Total()) > 0
}
