package verdict

import (
	"maps"
	"math/bits"
	"slices"

	"dspcheck/analysis"
	"dspcheck/internal/ir"
	"dspcheck/regions/internal/budget"
	"dspcheck/regions/internal/engine"
	"dspcheck/regions/internal/entry"
	"dspcheck/regions/internal/history"
	"dspcheck/regions/internal/witness"
)

// searchHistories looks for series of calls that break what the entries leave open.
func (info *Info) searchHistories(pass *analysis.Pass) {
	program := history.NewProgram(pass.Program, info.Alias, info.Entries, info.driven)
	casts := map[*ir.Func]*history.Cast{}
	faults := map[*ir.Func]*[]witness.Fault{}
	for _, e := range info.Entries.All() {
		if fn := info.Of(e.Func); fn != nil && fn.unsettled(e.Answerable()) {
			if c := program.Cast(e); c != nil {
				casts[e.Func], faults[e.Func] = c, new([]witness.Fault)
			}
		}
	}
	steps := info.shareHistories(slices.Collect(maps.Keys(casts)))
	pass.EachFunc(nil, func(f *ir.Func) {
		if c := casts[f]; c != nil {
			*faults[f] = history.Search(c, info.Witnesses, info.Program.Memory, steps(f))
		}
	})
	broken := map[ir.Pos]bool{}
	for _, fn := range info.order {
		for _, d := range fn.confirms {
			if d.Access != nil {
				broken[d.Access.Pos] = true
			}
		}
	}
	for _, fn := range info.order {
		if casts[fn.Func] == nil {
			continue
		}
		for _, f := range *faults[fn.Func] {
			if root := info.Of(f.Root); root != nil && !broken[f.Access.Pos] {
				broken[f.Access.Pos] = true
				info.keep(root, &f)
			}
		}
	}
}

// shareHistories returns the steps that the search for each of the subjects gets. In a
// large program those with no index in doubt nearby get few, and the public functions share
// theirs, in powers of two so that an edit seldom changes them.
func (info *Info) shareHistories(subjects []*ir.Func) func(*ir.Func) int64 {
	near, public := map[*ir.Func]bool{}, 0
	for _, f := range subjects {
		near[f] = len(subjects) <= budget.FewCasts || info.nearIndex(info.funcs[f], budget.HistoryDepth)
		if near[f] && info.Entries.Of(f).Answerable() {
			public++
		}
	}
	halvings := min(bits.Len(uint(public/budget.FewCasts)), budget.HistoryHalvings)
	return func(f *ir.Func) int64 {
		switch {
		case !near[f]:
			return budget.HistoryAside
		case info.Entries.Of(f).Answerable():
			return budget.HistorySteps >> halvings
		}
		return budget.HistorySteps
	}
}

// unsettled reports whether fn leads to an access that state may drive past a limit.
func (fn *Func) unsettled(answerable bool) bool {
	return fn.open || slices.ContainsFunc(fn.Final.Accesses, func(a *engine.Access) bool {
		throughState := a.Root.Kind == engine.Given && (a.Root.Input.Base != nil || !answerable)
		return a.Verdict != engine.Proved && !Opaque(a) && (a.Limited || a.Verdict == engine.Unproved || throughState)
	})
}

// nearIndex reports whether an index, a length or a clause is in doubt in fn, or within
// so many calls of it. Most doubts in control code are only about where a pointer leads.
func (info *Info) nearIndex(fn *Func, depth int) bool {
	return slices.ContainsFunc(fn.Final.Accesses, func(a *engine.Access) bool {
		return a.Verdict == engine.Unproved && a.Limited || a.Verdict != engine.Proved && !a.Hi.IsConst() && !Opaque(a)
	}) || slices.ContainsFunc(fn.Doubts, func(d Doubt) bool {
		return d.Check != nil && d.Check.Clause != nil
	}) || depth > 0 && slices.ContainsFunc(fn.Final.Calls, func(c *engine.Call) bool {
		return info.callsOpen(c) && info.nearIndex(info.callee(c), depth-1)
	})
}

// driven returns the accesses of f that are not proved, and whose limit a history
// could know. For a call those are the accesses in the callee.
func (info *Info) driven(f *ir.Func) []*ir.Value {
	fn, e, found := info.Of(f), info.Entries.Of(f), newMarks()
	if fn == nil {
		return nil
	}
	for _, a := range fn.Own.Accesses {
		if a.Verdict != engine.Proved && !Opaque(a) && hasKnowableLimit(a, e) {
			found.add(engine.Origin{Value: a.Value, Need: a.Need})
		}
	}
	return slices.Collect(maps.Keys(found.values))
}

// hasKnowableLimit is about an access of e, which is nil for a function that is no entry.
func hasKnowableLimit(a *engine.Access, e *entry.Entry) bool {
	switch {
	case a.Limited:
		return true
	case a.Root.Kind == engine.Given && a.Root.Input.Base == nil:
		return e != nil && !e.Answerable() || a.Verdict == engine.Unproved && !a.Lo.IsConst() // its context, or a flexible member
	}
	return a.Value.Field == "" || !a.Lo.IsConst()
}
