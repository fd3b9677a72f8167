package verdict

import (
	"cmp"
	"slices"

	"dspcheck/internal/ir"
	"dspcheck/regions/internal/engine"
)

// The limits on inlining into one function.
const (
	inlineWeight = 3000
	inlineSteps  = 60_000 // a function that is harder than this by itself would only spend its budget
	inlineDepth  = 8
)

func weight(f *ir.Func) int {
	n := 0
	for _, b := range f.Blocks {
		n += len(b.Values)
	}
	return n
}

// evaluate sets the results of fn, whose callees have theirs.
func (info *Info) evaluate(fn *Func) {
	own := info.analyze(fn.Func, fn.Root)
	if info.Alias.Recursive(fn.Func) && len(own.Summary.Needs) > 0 {
		own = cmp.Or(engine.Recursive(info.Program, own), own)
	}
	final := own
	if calls := info.coarseCalls(own); len(calls) > 0 && (own.Steps < inlineSteps || closed(fn) && !own.Spent) && !info.Alias.Recursive(fn.Func) {
		if g := info.expand(fn, calls); g != nil {
			if r := info.analyze(g, fn.Root); !r.Spent && !info.worse(r, own) {
				final = r
			}
		}
	}
	if fn.repeats = false; fn.Root {
		info.ownUp(fn, final)
	}
	fn.Own, fn.Final, fn.Doubts = own, final, doubts(final)
	fn.open = len(fn.Doubts) > 0 || slices.ContainsFunc(final.Calls, info.callsOpen)
}

// closed reports whether fn has no callers to leave anything to.
func closed(fn *Func) bool { return engine.IsMain(fn.Func) || engine.DesignOf(fn.Object) != nil }

// analyze evaluates f. Leaving wraps to the callers gives the simplest regions,
// but a counter that is meant to wrap is better followed exactly.
func (info *Info) analyze(f *ir.Func, root bool) *engine.Result {
	r := engine.Analyze(info.Program, f, engine.Options{})
	if root && info.asksNobody(r) {
		return engine.Analyze(info.Program, f, engine.Options{Exact: true})
	}
	if !slices.ContainsFunc(r.Summary.Requires, func(q engine.Requirement) bool { return q.Kind == engine.Narrow }) ||
		!slices.ContainsFunc(r.Accesses, func(a *engine.Access) bool { return a.Root.Sized && a.Limited }) {
		return r
	}
	if exact := engine.Analyze(info.Program, f, engine.Options{Exact: true}); len(doubts(exact)) <= len(doubts(r)) && limited(exact) < limited(r) {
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

// worse reports whether inlining has only added doubts.
func (info *Info) worse(inlined, own *engine.Result) bool {
	return len(doubts(own)) == 0 && len(doubts(inlined)) > 0 && !slices.ContainsFunc(own.Calls, info.callsOpen)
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
	limited := slices.ContainsFunc(unsettled, func(d Doubt) bool { return d.Access == nil || d.Access.Limited || engine.IsMain(r.Func) })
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

// expand returns fn with the given calls inlined, and as much of what they call
// as the budget allows, or nil if none could be.
func (info *Info) expand(fn *Func, calls map[*ir.Value]bool) *ir.Func {
	granted := inlineWeight
	if !closed(fn) {
		// Its callers may yet settle what it does not.
		granted /= 4
	}
	room := granted
	g := ir.Expand(fn.Func, func(call *ir.Value) *ir.Func {
		o := call.Callee()
		if o == nil || o.Func == nil || engine.DesignOf(call.Args[0].Object) != nil || info.Alias.Recursive(o.Func) {
			return nil
		}
		if _, only := info.Alias.Targets(call.Source()); !only {
			return nil
		}
		callee, depth := info.Of(o.Func), len(Path(call))
		if callee == nil || depth == 0 && !calls[call.Source()] || depth >= inlineDepth || callee.weight > room {
			return nil
		}
		if s := callee.Final.Summary; depth > 0 && !callee.open && !s.Vague && len(s.Requires) == 0 && callee.weight > room/8 {
			return nil
		}
		room -= callee.weight
		return callee.Func
	})
	if room == granted {
		return nil
	}
	return g
}

// Path returns the calls, outermost first, that [ir.Expand] inlined to bring v into its function.
func Path(v *ir.Value) []*ir.Value {
	var calls []*ir.Value
	for s := v.Via; s != nil; s = s.Outer {
		if s.Call != nil {
			calls = append(calls, s.Call)
		}
	}
	slices.Reverse(calls)
	return calls
}
