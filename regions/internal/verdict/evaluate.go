package verdict

import (
	"cmp"
	"slices"

	"dspcheck/internal/ir"
	"dspcheck/regions/internal/budget"
	"dspcheck/regions/internal/engine"
	"dspcheck/regions/internal/entry"
)

// evaluate sets the results of fn, whose callees have theirs.
func (info *Info) evaluate(fn *Func) {
	own := info.analyze(fn, fn.Func, 0)
	if info.Alias.Recursive(fn.Func) && len(own.Summary.Needs) > 0 {
		own = cmp.Or(engine.Recursive(info.Program, own), own)
	}
	final := own
	if calls := info.coarseCalls(own); len(calls) > 0 && !own.Spent && !fn.tooDear && !info.Alias.Recursive(fn.Func) {
		if g, steps := info.expand(own, calls); g != fn.Func {
			r := info.analyze(fn, g, steps)
			if fn.tooDear = r.Spent; !r.Spent && info.better(r, own) {
				final = r
			}
		}
	}
	if fn.Root {
		info.audit(fn, final)
	}
	fn.Own, fn.Final, fn.Doubts = own, final, doubts(final)
	fn.open = slices.ContainsFunc(fn.Doubts, func(d Doubt) bool { return !Opaque(d.Access) }) || slices.ContainsFunc(final.Calls, info.callsOpen)
}

// analyze evaluates f, which is fn or a copy of it, in so many steps if that is not
// zero. Leaving wraps to the callers gives the simplest regions, but a counter that is
// meant to wrap is better followed exactly.
func (info *Info) analyze(fn *Func, f *ir.Func, steps int) *engine.Result {
	evaluate := func(exact bool) *engine.Result {
		r := engine.Analyze(info.Program, f, engine.Options{Exact: exact, Steps: steps, Tentative: f != fn.Func})
		fn.effort.Steps += r.Steps
		return r
	}
	r := evaluate(false)
	if r.Summary == nil {
		return r
	}
	if fn.Root && (info.requiresPrivate(r) || info.requiresReceived(r)) {
		return evaluate(true)
	}
	if !slices.ContainsFunc(r.Summary.Requires, func(q engine.Requirement) bool { return q.Kind == engine.Narrow }) ||
		!slices.ContainsFunc(r.Accesses, func(a *engine.Access) bool { return a.Root.Sized && a.Limited }) {
		return r
	}
	if exact := evaluate(true); exact.Summary != nil && len(doubts(exact)) <= len(doubts(r)) && limited(exact) < limited(r) {
		return exact
	}
	return r
}

func limited(r *engine.Result) int {
	n := 0
	for _, a := range r.Accesses {
		if a.Limited {
			n++
		}
	}
	return n
}

// better reports whether an inlined copy is worth keeping: it has fewer doubts than the
// function and the inlined callees had by themselves, or one of them now has a limit to witness.
func (info *Info) better(inlined, own *engine.Result) bool {
	before, after := len(doubts(own)), doubts(inlined)
	if before == 0 && !slices.ContainsFunc(own.Calls, info.callsOpen) {
		return len(after) == 0
	}
	if engine.Closed(own.Func) || slices.ContainsFunc(after, func(d Doubt) bool { return d.Access != nil && d.Access.Limited }) {
		return true
	}
	counted := map[*ir.Site]bool{nil: true}
	for _, b := range inlined.Func.Blocks {
		for _, v := range b.Values {
			for site := v.Via; !counted[site]; site = site.Outer {
				if counted[site] = true; site.Call != nil && site.Call.Callee() != nil && info.Of(site.Call.Callee().Func) != nil {
					before += len(doubts(info.Of(site.Call.Callee().Func).Own))
				}
			}
		}
	}
	return len(after) < before
}

func doubts(r *engine.Result) []Doubt {
	var list []Doubt
	for _, a := range r.Accesses {
		if a.Verdict == engine.Unproved {
			list = append(list, Doubt{Value: a.Value, Access: a, Cause: a.Cause})
		}
	}
	for _, c := range r.Checks {
		if !c.Holds && c.Kind != engine.NoOverflow {
			list = append(list, Doubt{Value: c.Value, Check: c, Cause: c.Cause})
		}
	}
	return list
}

func (info *Info) callee(c *engine.Call) *Func {
	if c.Callee == nil || c.Callee.Func == nil {
		return nil
	}
	return info.Of(c.Callee.Func)
}

func (info *Info) callsOpen(c *engine.Call) bool {
	callee := info.callee(c)
	return callee != nil && callee.open && c.Design == nil
}

// coarseCalls returns the calls whose callee's body may settle what its summary did not.
func (info *Info) coarseCalls(r *engine.Result) map[*ir.Value]bool {
	calls := map[*ir.Value]bool{}
	unsettled := doubts(r)
	for _, d := range unsettled {
		if d.Value != nil && d.Value.Op == ir.Call && (d.Check != nil || d.Access.Limited) {
			calls[d.Value] = true
		}
	}
	limited := slices.ContainsFunc(unsettled, func(d Doubt) bool { return d.Access == nil || d.Access.Limited || entry.IsMain(r.Func) })
	for _, c := range r.Calls {
		if callee := info.callee(c); callee != nil && c.Summary != nil {
			// Doubts in a root stay whatever this caller shows, unless a design is at stake.
			if info.callsOpen(c) && (!callee.Root || engine.DesignOf(r.Func.Object) != nil) || limited && c.Summary.Vague {
				calls[c.Value] = true
			}
		}
	}
	return calls
}

// expand returns the function with the given calls inlined, and as much of what they
// call as is worth evaluating again. A body costs about as much inlined as it did by
// itself, so the price is known beforehand. What may be paid depends on what is at stake.
// The allowance is for the copy that turns out dearer; zero is the usual one.
func (info *Info) expand(own *engine.Result, calls map[*ir.Value]bool) (g *ir.Func, allowance int) {
	room, steps := budget.InlineValues/4, budget.RefineDoubt
	for _, a := range own.Accesses {
		if a.Limited && a.Verdict == engine.Unproved {
			steps = max(steps, budget.RefineSuspect/info.sharers(a))
		}
	}
	allowance = steps * budget.RefineMargin / 2 // proofs go on up to twice an allowance
	if engine.Closed(own.Func) {
		room, steps, allowance = budget.InlineValues, budget.RefineClosed, 0
		if rivals := info.rivalMains(own.Func, calls); rivals > 1 {
			steps = max(steps/rivals/rivals, budget.RefineSuspect)
			allowance = min(steps*budget.RefineMargin/2, budget.MostSteps)
		}
	}
	if steps -= own.Steps; steps < 0 {
		return own.Func, 0
	}
	return info.Program.Inline(own.Func, room, func(in engine.Inlining) bool {
		callee := info.Of(in.Callee)
		if callee == nil || callee.Own.Steps > steps || in.Call.Callee() == nil || engine.DesignOf(in.Call.Args[0].Object) != nil {
			return false
		}
		wanted := calls[in.Call.Source()]
		if s := callee.Final.Summary; len(in.Path) > 0 {
			wanted = callee.open || s.Vague || len(s.Requires) > 0 || engine.Weight(in.Callee) <= in.Room/8
		}
		if wanted {
			steps -= callee.Own.Steps
		}
		return wanted
	}), allowance
}

// sharers returns among how many functions the worth of settling a is divided. If it is about
// an array of the callee's own, the doubt stays unless every caller settles it.
func (info *Info) sharers(a *engine.Access) int {
	if !a.Inherited() {
		return 1
	}
	return max(len(info.Alias.Callers(a.Callee.Func))/2, 1)
}

// rivalMains returns how many programs share the callees that the main f would inline. They are the tests and
// examples of a library, and would each pay for the same bodies, whose doubts stay unless all of them settle those.
func (info *Info) rivalMains(f *ir.Func, calls map[*ir.Value]bool) (most int) {
	for call := range calls {
		if callee := call.Callee(); entry.IsMain(f) && callee != nil && callee.Func != nil {
			most = max(most, len(info.Alias.Mains(callee.Func)))
		}
	}
	return most
}
