package verdict

import (
	"slices"

	"dspcheck/analysis"
	"dspcheck/internal/ir"
	"dspcheck/regions/internal/budget"
	"dspcheck/regions/internal/engine"
	"dspcheck/regions/internal/history"
	"dspcheck/regions/internal/witness"
)

// searchHistories looks for series of calls that break what the entries leave open.
func (info *Info) searchHistories(pass *analysis.Pass) {
	program := history.NewProgram(pass.Program, info.Alias, info.Entries, info.suspect)
	casts := map[*ir.Func]*history.Cast{}
	faults := map[*ir.Func]*[]witness.Fault{}
	var distinct []*history.Cast
	for _, e := range info.Entries.All() {
		if fn := info.Of(e.Func); fn != nil && fn.unsettled(e.Answerable()) {
			if c := program.Cast(e); c != nil && !slices.ContainsFunc(distinct, c.Same) {
				casts[e.Func], faults[e.Func], distinct = c, new([]witness.Fault), append(distinct, c)
			}
		}
	}
	pass.EachFunc(func(*ir.Func) []*ir.Func { return nil }, func(f *ir.Func) {
		if c := casts[f]; c != nil {
			steps := int64(budget.HistorySteps)
			if len(distinct) > budget.FewCasts && !info.nearIndex(info.funcs[f], budget.HistoryDepth) {
				steps = budget.HistoryAside
			}
			*faults[f] = history.Search(c, info.Witnesses, info.Program.Memory, steps)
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

// unsettled reports whether fn leads to an access that state may drive past a limit.
func (fn *Func) unsettled(answerable bool) bool {
	return fn.open || slices.ContainsFunc(fn.Final.Accesses, func(a *engine.Access) bool {
		throughState := a.Root.Kind == engine.Given && (a.Root.Input.Base != nil || !answerable)
		return a.Verdict != engine.Proved && (a.Limited || a.Verdict == engine.Unproved || throughState)
	})
}

// nearIndex reports whether an index, a length or a clause is in doubt in fn, or within
// so many calls of it. Most doubts in control code are only about where a pointer leads.
func (info *Info) nearIndex(fn *Func, depth int) bool {
	return slices.ContainsFunc(fn.Final.Accesses, func(a *engine.Access) bool {
		return a.Verdict == engine.Unproved && a.Limited || a.Verdict != engine.Proved && !a.Hi.IsConst()
	}) || slices.ContainsFunc(fn.Doubts, func(d Doubt) bool {
		return d.Check != nil && d.Check.Clause != nil
	}) || depth > 0 && slices.ContainsFunc(fn.Final.Calls, func(c *engine.Call) bool {
		return info.callsOpen(c) && info.nearIndex(info.callee(c), depth-1)
	})
}

// suspect reports whether f has an access of its own that is not proved, and whose
// limit a history could know.
func (info *Info) suspect(f *ir.Func) bool {
	fn, e := info.Of(f), info.Entries.Of(f)
	return fn != nil && slices.ContainsFunc(fn.Own.Accesses, func(a *engine.Access) bool {
		switch {
		case a.Verdict == engine.Proved:
			return false
		case a.Limited:
			return true
		case a.Root.Kind == engine.Given && a.Root.Input.Base == nil:
			return e != nil && !e.Answerable() || a.Verdict == engine.Unproved && !a.Lo.IsConst() // its context, or a flexible member
		}
		return a.Value.Field == "" || !a.Lo.IsConst()
	})
}
