package verdict

import (
	"fmt"
	"slices"

	"dspcheck/internal/ir"
	"dspcheck/regions/internal/budget"
	"dspcheck/regions/internal/engine"
	"dspcheck/regions/internal/entry"
	"dspcheck/regions/internal/solve"
	"dspcheck/regions/internal/witness"
)

// solve asks the prover for the witnesses that a short run has not found. It
// reports whether a longer run would only find the same.
func (info *Info) solve(fn *Func, suspects []*engine.Access) (enough bool) {
	suspects = slices.DeleteFunc(slices.Clone(suspects), func(a *engine.Access) bool { return !fn.unexplained(a) })
	var faults []witness.Fault
	faults, fn.unexamined = solve.Faults(info.query(fn, fn.Final, suspects))
	for _, f := range faults {
		if !f.NeedsData {
			info.keep(fn, &f)
		} else {
			fn.addSolved(f)
		}
		// Data that is held steady is the best that a run could do.
		enough = enough || !f.NeedsData || len(f.Data) > 0 && f.Solution.Receipt == nil
	}
	for _, g := range info.dispatched(fn, suspects) {
		fn.solved = append(fn.solved, info.solveAgain(fn, g, engine.Options{}, suspects)...)
	}
	return enough
}

// addSolved adds f to the faults of fn. Of those that one test would cure, only the first on the way is kept.
func (fn *Func) addSolved(f witness.Fault) {
	if !slices.ContainsFunc(fn.solved, f.Follows) {
		fn.solved = append(slices.DeleteFunc(fn.solved, func(later witness.Fault) bool { return later.Follows(f) }), f)
	}
}

// solveWraps looks at the sums that a public function's guards test. The engine has
// left it to the callers that they do not wrap, which is what the guard was there to see to.
func (info *Info) solveWraps(fn *Func) {
	if !fn.Root || len(info.Alias.Callers(fn.Func)) > 0 || len(fn.Final.Summary.Requires) == 0 || fn.Final.Steps > budget.SolveAgain {
		return
	}
	// What was proved on that ground is no suspect.
	suspects := slices.DeleteFunc(slices.Clone(fn.Final.Accesses), func(a *engine.Access) bool { return !a.Root.Sized || a.Hi.IsConst() })
	for _, f := range info.solveAgain(fn, fn.Final.Func, engine.Options{Exact: true}, suspects) {
		if g := f.Solution.Guard; g != nil && g.Flaw == witness.Wraps {
			fn.solved = append(fn.solved, f)
		}
	}
}

// solveAgain returns the faults that some accesses of fn have in another evaluation, of g.
func (info *Info) solveAgain(fn *Func, g *ir.Func, opts engine.Options, among []*engine.Access) []witness.Fault {
	if len(among) == 0 {
		return nil
	}
	r := engine.Analyze(info.Program, g, opts)
	faults, _ := solve.Faults(info.query(fn, r, slices.DeleteFunc(suspects(r), func(a *engine.Access) bool {
		return !slices.ContainsFunc(among, func(b *engine.Access) bool { return a.Value.Source() == b.Value.Source() })
	})))
	for i := range faults {
		faults[i].NeedsData = true
	}
	return faults
}

// solvePairs holds fn to the lengths that go with its pointers, unless a design says what they mean.
func (info *Info) solvePairs(fn *Func) {
	if engine.DesignOf(fn.Object) != nil {
		return
	}
	r := fn.Final
	suspects, helpers := solve.Paired(r)
	if len(helpers) > 0 {
		if inlined := info.inlineHelpers(fn, helpers); inlined != nil {
			r = inlined
			suspects, _ = solve.Paired(r)
			// The helpers answer for their own accesses.
			suspects = slices.DeleteFunc(suspects, func(a *engine.Access) bool { return within(engine.Path(a.Value), helpers) })
		}
	}
	faults, _ := solve.Faults(info.query(fn, r, suspects))
	for _, f := range faults {
		fn.addSolved(f)
	}
}

// inlineHelpers evaluates fn with the bodies of some calls, and of theirs whose summaries are vague.
// It returns nil if they are too large.
func (info *Info) inlineHelpers(fn *Func, calls []*ir.Value) *engine.Result {
	steps := budget.SolveAgain - fn.Final.Steps
	g := info.Program.Inline(fn.Final.Func, budget.InlineValues/4, func(in engine.Inlining) bool {
		callee := info.Of(in.Callee)
		if callee == nil || !callee.Final.Summary.Vague || !slices.Contains(calls, in.Call.Source()) && !within(in.Path, calls) {
			return false
		}
		steps -= callee.Own.Steps
		return steps >= 0
	})
	if g == fn.Final.Func || steps < 0 {
		return nil
	}
	r := engine.Analyze(info.Program, g, engine.Options{Steps: budget.SolveAgain})
	if fn.effort.Steps += r.Steps; r.Spent {
		return nil
	}
	return r
}

// within reports whether a path of calls leads through one of the given ones.
func within(path, calls []*ir.Value) bool {
	return slices.ContainsFunc(path, func(c *ir.Value) bool { return slices.Contains(calls, c) })
}

// passed returns what each call of fn gives one of its inputs, as its callers are written.
func (info *Info) passed(fn *Func, in *engine.Input) []solve.Passing {
	var list []solve.Passing
	for _, f := range info.Alias.Callers(fn.Func) {
		caller := info.Of(f)
		if caller == nil {
			continue
		}
		for _, c := range caller.Own.Calls {
			if info.callee(c) == fn {
				x, known := c.Passes(in)
				list = append(list, solve.Passing{Call: c.Value, Value: x.E, Known: known, Facts: c.Facts})
			}
		}
	}
	return list
}

func (info *Info) query(fn *Func, r *engine.Result, suspects []*engine.Access) solve.Query {
	return solve.Query{
		Outermost: r, Suspects: suspects, Alias: info.Alias, Origins: info.origins, Memory: info.Program.Memory,
		Public: fn.Root && !entry.IsMain(fn.Func), Called: len(info.Alias.Callers(fn.Func)) > 0,
		Passed: func(in *engine.Input) []solve.Passing { return info.passed(fn, in) },
		Callee: func(c *engine.Call) *engine.Result {
			if callee := info.callee(c); callee != nil && callee.Final.Summary == c.Summary {
				return callee.Final
			}
			return nil
		},
	}
}

// unexplained reports whether no defect has been found at a.
func (fn *Func) unexplained(a *engine.Access) bool {
	return !slices.ContainsFunc(fn.confirms, func(f *witness.Fault) bool { return f.Access == a.Value.Source() })
}

// admitSolved makes defects of the faults that only the prover has found.
func (s settlement) admitSolved() {
	unexplored := s.unexplored()
	blamed := map[ir.Pos]bool{}
	for _, fn := range s.order {
		for _, d := range fn.Defects {
			if d.Access != nil {
				blamed[d.Access.Pos] = true
			}
		}
	}
	for turn := range turns {
		for _, fn := range s.Funcs() {
			for _, f := range fn.solved {
				repeated := blamed[f.Access.Pos] && (turn != throughCalls || !givenObject(fn, &f)) || s.known(fn, &f) != nil
				if turnOf(&f) == turn && !repeated && s.live(fn, &f, unexplored[fn]) {
					fn.Defects, blamed[f.Access.Pos] = append(fn.Defects, &f), true
				}
			}
		}
	}
	for _, fn := range s.Funcs() {
		if left := slices.DeleteFunc(fn.unexamined, func(a *engine.Access) bool { return blamed[a.Value.Pos] }); len(left) > 0 && fn.exposed {
			fn.cut(fmt.Sprintf("%d of its suspect accesses were not examined", len(left)))
		}
	}
}

// The order in which faults claim an access. One that a function has by itself shows
// again in each of its callers, and a real buffer is better evidence than a pair.
const (
	byItself = iota
	throughCalls
	ofPair
	turns
)

func turnOf(f *witness.Fault) int {
	switch {
	case f.Solution.Pair != nil:
		return ofPair
	case len(f.Calls) > 0 || f.Access.Via != nil:
		return throughCalls
	}
	return byItself
}

// live reports whether nothing shows that f never happens: that every call of fn was
// inlined and judged where it stands, that the runs from main saw all that there is,
// or that the callers have room for what fn takes of a pair or a block.
func (s settlement) live(fn *Func, f *witness.Fault, unexplored bool) bool {
	if p := f.Solution.Pair; p != nil && !p.Late || f.Solution.Ground == witness.OwnBlock {
		copied := s.copies[placeOf(f.Access, f.Operand)]
		return fn.Root || s.unsettled.values[f.Access] || copied != nil && copied.Verdict != engine.Proved
	}
	return fn.exposed && (unexplored || f.Solution.Ground >= witness.Guarded)
}

// givenObject reports whether f passes the end of an object that fn has handed to a
// callee. That is a defect of the call, whatever other callers do.
func givenObject(fn *Func, f *witness.Fault) bool {
	return f.Object != nil && f.Object.Storage == ir.Local && !slices.ContainsFunc(fn.Defects, func(d *witness.Fault) bool { return d.Object == f.Object }) &&
		slices.ContainsFunc(fn.Own.Accesses, func(a *engine.Access) bool { return a.Root.Object == f.Object })
}

// unexplored returns the functions that may run in ways that no search has tried.
func (info *Info) unexplored() map[*Func]bool {
	marked := map[*Func]bool{}
	var mark func(fn *Func)
	mark = func(fn *Func) {
		if !marked[fn] {
			marked[fn] = true
			for _, f := range info.Alias.Callees(fn.Func) {
				mark(info.funcs[f])
			}
		}
	}
	for _, fn := range info.order {
		if fn.blind || fn.Own != nil && (fn.Root && !entry.IsMain(fn.Func) && len(fn.Params) > 0 || slices.ContainsFunc(fn.Own.Calls, mayFail)) {
			mark(fn)
		}
	}
	return marked
}

// mayFail reports whether a call may give a null pointer, which a run never does.
func mayFail(c *engine.Call) bool {
	return c.Summary == nil && c.Value.Type != nil && c.Value.Type.Kind == ir.Pointer
}
