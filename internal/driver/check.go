package driver

import (
	"context"
	"fmt"
	"maps"
	"slices"

	"dspcheck/analysis"
	"dspcheck/internal/cache"
	"dspcheck/internal/frontend"
	"dspcheck/internal/ir"
	"dspcheck/internal/link"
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
		analyzers := slices.Concat(helpers, chosen)
		t, err := w.analyseParts(ctx, analyzers)
		if err != nil {
			return nil, err
		}
		// What a helper reports cannot be switched off, and is shown under its name.
		reporters := slices.Concat(chosen, slices.DeleteFunc(slices.Clone(plan), func(a *analysis.Analyzer) bool {
			return a.IsRule() || len(t.diagnostics[a]) == 0
		}))
		r = w.collect(t, reporters)
		w.nameOptions(r.Findings)
		w.runTrials(ctx, r, analyzers, reporters)
		w.applyIgnores(r, t.extentsByFile(), ruleStates(plan, reporters))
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

// partValues is the size, in IR values, from which a program is analysed in parts.
// The results for so many take some hundreds of megabytes.
const partValues = 400_000

// analyseParts links the units and analyses them, with no more than one part's results in memory at a time.
func (w *Workspace) analyseParts(ctx context.Context, analyzers []*analysis.Analyzer) (*tally, error) {
	prog, rivals, err := w.load(ctx)
	if err != nil {
		return nil, err
	}
	w.planRivalTrials(rivals)
	for _, u := range w.linked {
		u.ir, u.code = nil, nil
	}
	t, parts := newTally(), link.Split(prog, partValues)
	for i := range parts {
		if i > 0 && ctx.Err() != nil {
			t.add(parts[i], unvisited(parts[i]))
			continue
		}
		opts := w.analysisOptions(ctx, w.store(""))
		if last := len(parts) - 1; i < last {
			// The last part is the largest, and the others together count as one round of the bar.
			opts.Progress = nil
			w.opts.Progress("checking", i+1, last)
		}
		out, err := analysis.Run(context.WithoutCancel(ctx), parts[i], analyzers, opts)
		if err != nil {
			return nil, err
		}
		t.add(parts[i], out)
		parts[i] = nil
	}
	return t, nil
}

// unvisited returns the outcome of a part that an interrupt has left no time for.
func unvisited(part *ir.Program) *analysis.Outcome {
	out := &analysis.Outcome{Partial: true, Skipped: map[*ir.Func]string{}}
	for _, f := range part.Funcs {
		out.Skipped[f] = "the run was interrupted"
	}
	return out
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

func (w *Workspace) collect(t *tally, chosen []*analysis.Analyzer) *report.Report {
	r := w.coverage(t)
	for _, a := range chosen {
		for _, d := range t.diagnostics[a] {
			if w.involves(d) {
				r.Findings = append(r.Findings, report.Finding{Diagnostic: d, Rule: a.Name})
			}
		}
	}
	r.Findings = report.Merge(r.Findings)
	for _, err := range t.failures {
		r.Failures = append(r.Failures, report.Failure{Cause: err.Error()})
	}
	return r
}

// involves reports whether a diagnostic stands in code that the selected units
// read, or has a path that leads through one of the user's files.
func (w *Workspace) involves(d analysis.Diagnostic) bool {
	return w.read[d.Pos.File] || !w.project.Excluded(d.Pos.File) &&
		slices.ContainsFunc(slices.Concat(d.Flow, d.Related), func(rel analysis.Related) bool { return w.own[rel.Pos.File] })
}
