package driver

import (
	"context"
	"fmt"
	"slices"

	"golang.org/x/sync/errgroup"

	"dspcheck/analysis"
	"dspcheck/internal/frontend"
	"dspcheck/internal/ir"
	"dspcheck/internal/link"
	"dspcheck/internal/report"
)

// A trial is a small program of its own, for code that cannot be in the main one
// beside the rest: a function under other options, or a call to another chip's body.
// It holds only the functions that it is about and what they use. So it knows
// nothing of the program's variables, and only its findings count, not its proofs.
type trial struct {
	units  []*unit // copies, as linking changes them
	about  func(*ir.Func) bool
	detail string // tells its findings apart
	// bodies is the file that a warning must lead through, or empty if any will do.
	bodies string

	prog  *ir.Program
	roots []*ir.Func
}

// An allowance bounds one kind of work on trials, in IR values. It is a share of
// the main program, and enough for any small project.
type allowance int

const (
	minAllowance   = 10_000
	allowanceShare = 4
	headerCost     = 300 // of reading the headers of a unit
)

func (w *Workspace) newAllowance() *allowance {
	size := 0
	for _, u := range w.linked {
		size += u.index.Size
	}
	return new(allowance(max(minAllowance, size/allowanceShare)))
}

func (a *allowance) take(cost int) bool {
	if allowance(cost) > *a {
		return false
	}
	*a -= allowance(cost)
	return true
}

func readingCost(u *unit) int { return headerCost + u.index.Size/2 }

func optionTrial(u *unit, branches []frontend.Branch) *trial {
	return &trial{units: []*unit{u}, detail: underOptions(u), about: func(f *ir.Func) bool {
		return f.Pos.File == u.File && slices.ContainsFunc(branches, func(b frontend.Branch) bool { return b.Holds(int(f.Pos.Line)) })
	}}
}

// planRivalTrials plans a trial for each pair of a caller and a file of bodies that it could be linked with.
func (w *Workspace) planRivalTrials(rivals []link.Rival) {
	type pair struct{ caller, bodies *unit }
	units := map[*ir.Unit]*unit{}
	for _, u := range w.linked {
		units[u.ir] = u
	}
	var pairs []pair
	names := map[pair][]string{}
	for _, r := range rivals {
		p := pair{units[r.Caller], units[r.Body.Unit]}
		if !p.caller.Selected && !p.bodies.Selected || !dependsOnCall(r.Body) {
			continue
		}
		if names[p] == nil {
			pairs = append(pairs, p)
		}
		names[p] = append(names[p], r.Body.Name)
	}
	cost := func(p pair) int { return readingCost(p.caller) + readingCost(p.bodies) }
	slices.SortStableFunc(pairs, func(a, b pair) int { return cost(a) - cost(b) })
	room := w.newAllowance()
	for _, p := range pairs {
		if !room.take(cost(p)) {
			w.untried++
			continue
		}
		w.trials = append(w.trials, &trial{
			units: []*unit{p.caller.copy(), p.bodies.copy()}, bodies: p.bodies.File,
			detail: fmt.Sprintf("if %s is linked, of the several files that define %s", w.project.Local(p.bodies.File), names[p][0]),
			about:  func(f *ir.Func) bool { return f.Unit.File == p.caller.File && leadsTo(f, names[p]) },
		})
	}
}

// dependsOnCall reports whether a body can make a call faulty: it has a pointer
// to follow or an index to use, or it returns something for the caller to use as one.
func dependsOnCall(f *ir.Func) bool {
	if f.Result != nil && f.Result.Kind != ir.Void {
		return true
	}
	return len(f.Params) > 0 && slices.ContainsFunc(f.Blocks, func(b *ir.Block) bool {
		return slices.ContainsFunc(b.Values, func(v *ir.Value) bool { return ir.Load <= v.Op && v.Op <= ir.Call })
	})
}

// leadsTo reports whether a function names one of some others, itself or through its unit's functions.
func leadsTo(f *ir.Func, names []string) bool {
	for o := range usedBy([]*ir.Func{f}, func(o *ir.Object) *ir.Object { return o }) {
		if slices.Contains(names, o.Name) {
			return true
		}
	}
	return false
}

// usedBy returns the objects of some functions, and all that those use.
func usedBy(roots []*ir.Func, resolve func(*ir.Object) *ir.Object) map[*ir.Object]bool {
	used := map[*ir.Object]bool{}
	var work []*ir.Object
	for _, f := range roots {
		work = append(work, f.Object)
	}
	for len(work) > 0 {
		o := work[len(work)-1]
		if work = work[:len(work)-1]; !used[o] {
			used[o] = true
			work = slices.AppendSeq(append(work, resolve(o)), o.Uses())
		}
	}
	return used
}

// loadTrials gives each trial its program, while the allowance lasts.
func (w *Workspace) loadTrials(ctx context.Context) {
	room := w.newAllowance()
	w.trials = slices.DeleteFunc(w.trials, func(t *trial) bool {
		for _, u := range t.units {
			w.fetch(ctx, u)
			if u.decode(); u.Err != nil {
				return true
			}
		}
		t.prog, _ = w.link(t.units)
		switch {
		case room.take(t.prune()):
			return len(t.roots) == 0
		case t.bodies == "":
			w.stillOff++
		default:
			w.untried++
		}
		return true
	})
}

// prune cuts a trial's program down to what its roots use, and returns its size.
func (t *trial) prune() (size int) {
	t.roots = slices.DeleteFunc(slices.Clone(t.prog.Funcs), func(f *ir.Func) bool { return !t.about(f) })
	used := usedBy(t.roots, (*ir.Object).Linked)
	unused := func(f *ir.Func) bool { return !used[f.Object] }
	t.prog.Funcs = slices.DeleteFunc(t.prog.Funcs, unused)
	for _, u := range t.prog.Units {
		u.Funcs, u.DesignErrors = slices.DeleteFunc(u.Funcs, unused), nil
		u.Objects = slices.DeleteFunc(u.Objects, func(o *ir.Object) bool { return !used[o] })
		for _, o := range u.Objects {
			if !o.ReadOnly() {
				o.Init = nil // code that is left out may have written it
			}
		}
		size += sizeOf(u)
	}
	return size
}

func sizeOf(u *ir.Unit) (values int) {
	for _, f := range u.Funcs {
		values += f.NumValues
	}
	return values
}

// runTrials adds to a report the errors and warnings that only a trial finds.
func (w *Workspace) runTrials(ctx context.Context, r *report.Report, analyzers, reporters []*analysis.Analyzer) {
	if ctx.Err() != nil {
		r.Partial = r.Partial || len(w.trials) > 0
		return
	}
	w.loadTrials(ctx)
	outcomes := make([]*analysis.Outcome, len(w.trials))
	var group errgroup.Group
	group.SetLimit(w.opts.Jobs)
	for i, t := range w.trials {
		group.Go(func() (err error) {
			opts := analysis.Options{Jobs: 1, Store: w.store(t.units[0].File + t.detail), Source: w.opts.Files.Text}
			if outcomes[i], err = analysis.Run(ctx, t.prog, analyzers, opts); err == nil {
				outcomes[i].Results = nil
			}
			return err
		})
	}
	if group.Wait() != nil { // the main run has checked the analyzers, so it was interrupted
		r.Partial = true
		return
	}
	known := map[ir.Pos]bool{}
	for _, f := range r.Findings {
		known[f.Pos] = known[f.Pos] || f.Level >= analysis.Warning && !w.opts.Strict || f.Level == analysis.Error
	}
	for i, t := range w.trials {
		for _, a := range reporters {
			for _, d := range outcomes[i].Diagnostics[a] {
				if !known[d.Pos] && t.shows(d) && w.involves(d) {
					d.Details = append(slices.Clip(d.Details), t.detail)
					r.Findings = append(r.Findings, report.Finding{Diagnostic: d, Rule: a.Name})
				}
			}
		}
		for _, err := range outcomes[i].Failures {
			r.Failures = append(r.Failures, report.Failure{Cause: err.Error()})
		}
	}
	r.Findings = report.Merge(r.Findings)
	r.Notices = w.trialNotices()
}

// shows reports whether a diagnostic is one that the trial was made for. A warning
// about the caller alone may come from its having no callers of its own here.
func (t *trial) shows(d analysis.Diagnostic) bool {
	places := placesOf(d)
	inRoot := func(p ir.Pos) bool {
		return slices.ContainsFunc(t.roots, func(f *ir.Func) bool { return f.Extent.Covers(p) })
	}
	inBodies := func(p ir.Pos) bool { return t.bodies == "" || p.File == t.bodies }
	return slices.ContainsFunc(places, inRoot) &&
		(d.Level == analysis.Error || d.Level == analysis.Warning && slices.ContainsFunc(places, inBodies))
}

// placesOf returns where a diagnostic stands, and then the places on its path.
func placesOf(d analysis.Diagnostic) []ir.Pos {
	places := []ir.Pos{d.Pos}
	for _, rel := range slices.Concat(d.Flow, d.Related) {
		places = append(places, rel.Pos)
	}
	return places
}

// trialNotices says what was checked beyond the code as it is configured, and what was not.
func (w *Workspace) trialNotices() (notices []string) {
	files := map[string]bool{}
	for _, u := range w.linked {
		if len(u.Config.Options) > 0 {
			files[u.File] = true
		}
	}
	for _, t := range w.trials {
		if t.bodies == "" {
			files[t.units[0].File] = true
		}
	}
	if len(files) > 0 {
		notices = append(notices, fmt.Sprintf("checked switched-off code in %s with its options on (--as-configured leaves it off)",
			report.Count(len(files), "file")))
	}
	if w.stillOff > 0 {
		notices = append(notices, fmt.Sprintf("left %s with functions switched off: add -D", report.Count(w.stillOff, "#if block")))
	}
	if w.untried > 0 {
		notices = append(notices, fmt.Sprintf("left out %s of a caller with another port of its callee: name the two files, or give a build",
			report.Count(w.untried, "pairing")))
	}
	return notices
}
