// Package driver takes a project from source files to a report.
//
// It works in three steps, and the cache can cut each of them short.
//
//  1. Survey. Every unit gets an index: the files it read and the names it
//     defines and uses. A cached index is used while those files are unchanged;
//     otherwise the front end runs, and the index and the IR are stored.
//  2. Select. The indexes say which units include the named headers, and which
//     are linked to the selected ones. Only those are decoded and analysed, so
//     checking one file costs little more in a large project than in a small one.
//  3. Analyse. The report is stored under the identities of all the units that
//     took part, so an unchanged rerun decodes no IR at all.
//
// With no build, the survey also infers each unit's target, and turns on the options
// of files that #if leaves empty. Code that cannot be in one program with the rest
// is analysed after it, in trials.
//
// When the report is not there, the analyzers get the cache as a store for their
// work on single functions.
//
// Units are loaded in parallel into fixed slots, and all output is sorted, so the
// number of workers never shows in a result.
package driver

import (
	"context"
	"slices"
	"sync/atomic"

	"golang.org/x/sync/errgroup"

	"dspcheck/analysis"
	"dspcheck/internal/cache"
	"dspcheck/internal/frontend"
	"dspcheck/internal/ir"
	"dspcheck/internal/link"
	"dspcheck/internal/project"
	"dspcheck/internal/report"
)

// Options say how to run.
type Options struct {
	Jobs   int // at least 1
	Strict bool
	Cache  *cache.Cache // may be nil
	Files  *report.Files
	// Overlay holds texts that the selected units read in place of files, by path.
	Overlay map[string]string
	// Progress is called concurrently as the work of each stage gets done.
	Progress func(stage string, done, total int)
}

// A Workspace is a surveyed project.
type Workspace struct {
	project *project.Project
	opts    Options
	loader  *frontend.Loader
	units   []*unit
	linked  []*unit // the selected units and those linked to them
	foreign int     // the user's headers that were left out as C++

	trials []*trial
	// The branches and the rival bodies that no trial had room for.
	stillOff, untried int

	own  map[string]bool // the files that the user asked about
	read map[string]bool // those, and all that the selected units read
}

// Open surveys a project and selects the units to analyse. It fails only if ctx
// is cancelled.
func Open(ctx context.Context, p *project.Project, opts Options) (*Workspace, error) {
	w := &Workspace{project: p, opts: opts, loader: frontend.New(frontend.Options{Root: p.Root, Headers: p.Includable})}
	for _, u := range p.Units {
		w.units = append(w.units, &unit{Unit: u})
	}
	w.each(ctx, "reading", w.units, w.survey)
	w.each(ctx, "reading", w.inferTargets(), w.survey)
	w.dropFragments()
	w.dropCopies()
	w.switchOnFiles(ctx)
	w.each(ctx, "reading headers", w.coverHeaders(), w.survey)
	w.each(ctx, "reading headers", w.inferTargets(), w.survey)
	w.switchOnFiles(ctx)
	w.each(ctx, "reading", w.overlay(), w.survey)
	w.setScope()
	w.linked = linkedUnits(w.loaded())
	return w, ctx.Err()
}

// each calls do for each unit, in parallel, until ctx is cancelled.
func (w *Workspace) each(ctx context.Context, stage string, units []*unit, do func(context.Context, *unit)) {
	var group errgroup.Group
	var done atomic.Int64
	group.SetLimit(w.opts.Jobs)
	for _, u := range units {
		group.Go(func() error {
			if ctx.Err() == nil {
				do(ctx, u)
				w.opts.Progress(stage, int(done.Add(1)), len(units))
			}
			return nil
		})
	}
	_ = group.Wait() // a unit keeps its own error, so that it stops no other
}

// loaded returns the units that the front end accepted.
func (w *Workspace) loaded() []*unit {
	return slices.DeleteFunc(slices.Clone(w.units), func(u *unit) bool { return u.Err != nil || u.index == nil })
}

// Owns reports whether the user asked about a file, by naming it, a folder above
// it, or a header that it includes.
func (w *Workspace) Owns(file string) bool { return w.own[file] }

// Failures returns the selected files that could not be analysed at all.
func (w *Workspace) Failures() []report.Failure {
	var failures []report.Failure
	for _, u := range w.units {
		if u.Selected && u.Err != nil {
			failures = append(failures, report.NewFailure(u.File, u.Err))
		}
	}
	return slices.Compact(failures)
}

// Analyse links the units and runs the analyzers on them. A workspace can be
// analysed only once, as linking changes its units.
func (w *Workspace) Analyse(ctx context.Context, analyzers []*analysis.Analyzer) (*ir.Program, *analysis.Outcome, error) {
	prog, _, err := w.load(ctx)
	if err != nil {
		return nil, nil, err
	}
	out, err := analysis.Run(ctx, prog, analyzers, w.analysisOptions(ctx, nil))
	return prog, out, err
}

// load gives the units their IR, and links them.
func (w *Workspace) load(ctx context.Context) (*ir.Program, []link.Rival, error) {
	w.each(ctx, "loading", w.linked, func(ctx context.Context, u *unit) {
		w.fetch(ctx, u)
		u.decode()
	})
	if err := ctx.Err(); err != nil {
		return nil, nil, err
	}
	w.linked = slices.DeleteFunc(w.linked, func(u *unit) bool { return u.Err != nil })
	w.loader.Forget()
	prog, rivals := w.link(w.linked)
	return prog, rivals, nil
}

// analysisOptions returns options that hurry the analyzers once ctx is cancelled.
func (w *Workspace) analysisOptions(ctx context.Context, store analysis.Store) analysis.Options {
	return analysis.Options{
		Jobs:     w.opts.Jobs,
		Strict:   w.opts.Strict,
		Store:    store,
		Hurry:    ctx.Done(),
		Source:   w.opts.Files.Text,
		Progress: func(a *analysis.Analyzer, done, total int) { w.opts.Progress(a.Name, done, total) },
	}
}
