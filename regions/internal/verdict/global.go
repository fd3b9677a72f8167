package verdict

import (
	"slices"

	"dspcheck/cr"
	"dspcheck/internal/ir"
	"dspcheck/regions/internal/engine"
)

// inferGlobals finds the ranges of globals, and marks the functions that read them as stale.
func (info *Info) inferGlobals() {
	results := map[*ir.Func]*engine.Result{}
	var order []*ir.Func
	for _, fn := range info.Funcs() {
		results[fn.Func], order = fn.Own, append(order, fn.Func)
	}
	for f, stale := range info.Program.Infer(results, order) {
		info.funcs[f].stale = stale
	}
}

// outdated reports whether fn, or a function that it calls, has a stale evaluation.
func (info *Info) outdated(fn *Func) bool {
	return fn.stale || slices.ContainsFunc(info.Alias.Callees(fn.Func), func(f *ir.Func) bool { return info.funcs[f].stale })
}

// hidden reports whether an input of r is a global that no caller outside the
// program can see to. Main and a marked interrupt handler have no such caller.
func (info *Info) hidden(r *engine.Result, in *engine.Input) bool {
	for in.Base != nil && in.Base.Input != nil {
		in = in.Base.Input
	}
	return in.Base != nil && (engine.IsMain(r.Func) || r.Func.Interrupt || !info.Alias.Escapes(in.Base.Object))
}

// asksNobody reports whether r has a requirement that no caller outside the program can meet.
func (info *Info) asksNobody(r *engine.Result) bool {
	return slices.ContainsFunc(r.Summary.Requires, func(q engine.Requirement) bool {
		return !slices.ContainsFunc(q.Cond.E.Vars(), func(x *cr.Sym) bool { return !info.hidden(r, r.Var(x).Input) })
	})
}

// private returns the variables of a need, if they and its pointer are all hidden.
func (info *Info) private(r *engine.Result, n *engine.Need) (vars []*engine.Var, ok bool) {
	for _, x := range []cr.Expr{n.Lo, n.Hi} {
		for _, s := range x.Vars() {
			if vars = append(vars, r.Var(s)); !info.hidden(r, r.Var(s).Input) {
				return nil, false
			}
		}
	}
	if n.Root.Kind == engine.Given {
		return vars, info.hidden(r, n.Root.Input)
	}
	return vars, len(vars) > 0
}

// ownUp turns into doubts what a root leaves to callers that cannot provide it.
func (info *Info) ownUp(fn *Func, r *engine.Result) {
	uncalled := engine.IsMain(fn.Func) || engine.Handler(info.Alias, fn.Func)
	for _, a := range r.Accesses {
		for _, n := range a.Needs {
			if vars, ok := info.private(r, n); ok && a.Verdict == engine.Bounded && (a.Limited || uncalled) {
				a.Verdict, a.Cause = engine.Unproved, "it depends on globals that other calls set"
				// The code's own wrap or guard lets them go too far.
				fn.repeats = fn.repeats || a.Limited && !slices.ContainsFunc(vars, func(v *engine.Var) bool { return !r.Kept(v) })
			}
		}
	}
}

// starters returns the main that sets up what a handler works on, if there is one.
func (info *Info) starters(fn *Func) []*ir.Func {
	for _, main := range info.mains {
		if engine.Handler(info.Alias, fn.Func) && slices.ContainsFunc(fn.Final.Summary.Inputs, func(in *engine.Input) bool {
			return in.Base != nil && in.Base.Object != nil && info.Alias.MayModify(main, in.Base.Object)
		}) {
			return []*ir.Func{main}
		}
	}
	return nil
}

// wrapsTooLate reports whether a volatile index that is kept within limits may pass an object's end.
func wrapsTooLate(r *engine.Result, suspects []*engine.Access) bool {
	return slices.ContainsFunc(suspects, func(a *engine.Access) bool {
		vars := a.Hi.Vars()
		return len(vars) > 0 && !slices.ContainsFunc(vars, func(x *cr.Sym) bool { return !r.Kept(r.Var(x)) })
	})
}
