package verdict

import (
	"slices"

	"dspcheck/analysis"
	"dspcheck/cr"
	"dspcheck/internal/ir"
	"dspcheck/regions/internal/budget"
	"dspcheck/regions/internal/engine"
	"dspcheck/regions/internal/state"
)

// findInvariants finds the invariants of the state that unproved accesses depend on,
// and gives them to the functions that may gain from them.
func (info *Info) findInvariants(pass *analysis.Pass) {
	var wanted [][]state.Place
	var limiting []state.Place // those behind the accesses that have a limit or an index
	unbounded := map[*ir.Func][]state.Place{}
	for _, fn := range info.Funcs() {
		for _, a := range fn.Final.Accesses {
			if !a.Limited && a.Verdict != engine.Unproved || Opaque(a) {
				continue
			}
			if places, flags := placesBehind(fn.Final, a); len(places)+len(flags) > 0 {
				wanted = append(wanted, slices.Concat(places, flags))
				if len(places) == 0 {
					places = flags
				}
				if unbounded[fn.Func] = appendNew(unbounded[fn.Func], places...); a.Limited || !a.Hi.IsConst() {
					limiting = append(limiting, places...)
				}
			}
		}
	}
	frames := info.solveFrames(pass, info.affordable(info.Program.State.Frames(wanted), limiting))
	cells := map[*ir.Func][]*state.Cell{}
	for f, places := range unbounded {
		for _, p := range places {
			cells[f] = append(cells[f], info.Program.State.Cells(p)...)
		}
	}
	info.Program.Assume(frames, func(f *ir.Func, fr *state.Frame) bool { return slices.ContainsFunc(cells[f], fr.Bounds) })
}

// appendNew appends those of some places that are globals or fields, and not in the list.
func appendNew(list []state.Place, places ...state.Place) []state.Place {
	for _, p := range places {
		if (p.Object != nil || p.Field != "") && !slices.Contains(list, p) {
			list = append(list, p)
		}
	}
	return list
}

// affordable returns the frames whose writers are worth evaluating again. Dear ones are so only
// for a frame that has one of the limiting places, since there an overrun is at stake and not just where a pointer leads.
func (info *Info) affordable(frames []*state.Frame, limiting []state.Place) []*state.Frame {
	urgent := map[*state.Cell]bool{}
	for _, p := range limiting {
		for _, c := range info.Program.State.Cells(p) {
			urgent[c] = true
		}
	}
	return slices.DeleteFunc(frames, func(fr *state.Frame) bool {
		price := 0
		for _, f := range fr.Writers() {
			if info.Of(f) == nil || info.Of(f).Own.Spent {
				return true
			}
			price += info.Of(f).Own.Steps
		}
		if slices.ContainsFunc(fr.Cells, func(c *state.Cell) bool { return urgent[c] }) {
			return price > budget.WritersSuspect
		}
		return price > budget.WritersDoubt
	})
}

// solveFrames returns the frames that turn out to have invariants.
func (info *Info) solveFrames(pass *analysis.Pass, frames []*state.Frame) []*state.Frame {
	// Each frame is solved in the turn of its first writer, so that the work is shared out, and a panic contained.
	written, led := map[*ir.Func][]*state.Frame{}, map[*ir.Func][]int{}
	for i, fr := range frames {
		for j, f := range fr.Writers() {
			if written[f] = append(written[f], fr); j == 0 {
				led[f] = append(led[f], i)
			}
		}
	}
	unordered := func(*ir.Func) []*ir.Func { return nil }
	pass.EachFunc(unordered, func(f *ir.Func) {
		if written[f] != nil {
			info.funcs[f].transitions = engine.Trace(info.Program, f, written[f])
		}
	})
	solved := make([]*state.Frame, len(frames))
	solve := func(i int) {
		var all []state.Transition
		for _, f := range frames[i].Writers() {
			own, traced := info.funcs[f].transitions[frames[i]]
			if !traced {
				return
			}
			all = append(all, own...)
		}
		if frames[i].Solve(pass.Context(), info.Program.Memory, all) {
			solved[i] = frames[i]
		}
	}
	pass.EachFunc(unordered, func(f *ir.Func) {
		for _, i := range led[f] {
			solve(i)
		}
	})
	for i, fr := range frames {
		if len(fr.Writers()) == 0 {
			solve(i)
		}
	}
	for f := range written {
		info.funcs[f].transitions = nil
	}
	info.Frames = slices.DeleteFunc(solved, func(fr *state.Frame) bool { return fr == nil })
	return info.Frames
}

// placesBehind returns the places in memory whose contents say where an access falls, and then
// those that the conditions on the way compare with them. Flags are the others that they test.
func placesBehind(r *engine.Result, a *engine.Access) (places, flags []state.Place) {
	vars := slices.Concat(a.Lo.Vars(), a.Hi.Vars())
	for _, leaf := range a.Root.Leaves() {
		base, start := leaf.Base()
		places = appendNew(places, base.Place())
		vars = append(vars, start.Vars()...)
	}
	for l := a.Loop; l != nil && len(vars) > 0; l = l.Parent {
		for _, v := range l.Variables {
			if slices.ContainsFunc(vars, v.Value.E.Mentions) {
				vars = append(vars, v.Init.E.Vars()...)
			}
		}
	}
	if len(vars) == 0 {
		return places, nil
	}
	for _, x := range vars {
		places = appendNew(places, r.Var(x).Place)
	}
	for _, c := range a.Facts.Conds() {
		switch {
		case slices.ContainsFunc(vars, c.E.Mentions):
			for _, x := range c.E.Vars() {
				places = appendNew(places, r.Var(x).Place)
			}
		case c.E.Size() == 1 && c.Rel != cr.NonNegative:
			flags = appendNew(flags, r.Var(c.E.Vars()[0]).Place)
		}
	}
	return places, flags
}

// revise evaluates fn again if the invariants may help it, or a callee has a new summary.
// It reports whether fn has new results. Those that gain nothing are dropped, which spares the callers.
func (info *Info) revise(fn *Func) bool {
	forced := slices.ContainsFunc(info.Alias.Callees(fn.Func), func(f *ir.Func) bool { return info.funcs[f].revised })
	if !forced && len(info.Program.Frames(fn.Func)) == 0 {
		return false
	}
	old := *fn
	info.evaluate(fn)
	if fn.revised = forced || unsettled(fn.Final) < unsettled(old.Final) || fn.Final.Func.NumValues != old.Final.Func.NumValues; !fn.revised {
		old.effort = fn.effort
		*fn = old
	}
	return fn.revised
}

// unsettled measures what an evaluation leaves to others.
func unsettled(r *engine.Result) int {
	n := len(r.Summary.Requires) + len(doubts(r))
	for _, a := range r.Accesses {
		n += int(a.Verdict) + len(a.Outside)
	}
	return n
}
