package verdict

import (
	"slices"

	"dspcheck/internal/ir"
	"dspcheck/regions/internal/engine"
	"dspcheck/regions/internal/entry"
	"dspcheck/regions/internal/solve"
	"dspcheck/regions/internal/witness"
)

// solve asks the prover for the witnesses that a short run has not found. It
// reports whether a longer run would only find the same.
func (info *Info) solve(fn *Func, suspects []*engine.Access) (enough bool) {
	suspects = slices.DeleteFunc(slices.Clone(suspects), func(a *engine.Access) bool { return !fn.unexplained(a) })
	for _, f := range solve.Faults(info.query(fn, suspects)) {
		if !f.NeedsData {
			info.keep(fn, &f)
		} else if !slices.ContainsFunc(fn.solved, f.SameInput) {
			fn.solved = append(fn.solved, f)
		}
		// Data that is held steady is the best that a run could do.
		enough = enough || !f.NeedsData || len(f.Data) > 0 && f.Solution.Receipt == nil
	}
	return enough
}

func (info *Info) query(fn *Func, suspects []*engine.Access) solve.Query {
	return solve.Query{
		Outermost: fn.Final, Suspects: suspects, Alias: info.Alias, Origins: info.origins,
		Public: fn.Root && !entry.IsMain(fn.Func), Called: len(info.Alias.Callers(fn.Func)) > 0,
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

// admitSolved makes defects of the faults that only the prover has found. It
// leaves out code that is shown to be dead: every call of its function was inlined,
// and so was judged where it stands, or the runs from main saw all that there is.
func (info *Info) admitSolved() {
	unexplored := info.unexplored()
	blamed := map[ir.Pos]bool{}
	for _, fn := range info.order {
		for _, d := range fn.Defects {
			if d.Access != nil {
				blamed[d.Access.Pos] = true
			}
		}
	}
	// A fault that a function has by itself shows again in each of its callers.
	for _, own := range []bool{true, false} {
		for _, fn := range info.Funcs() {
			for _, f := range fn.solved {
				if own != (len(f.Calls) == 0 && f.Access.Via == nil) || !fn.exposed || blamed[f.Access.Pos] && (own || !givenObject(fn, &f)) ||
					!unexplored[fn] && f.Solution.Ground < witness.Guarded || info.known(fn, &f) != nil {
					continue
				}
				fn.Defects, blamed[f.Access.Pos] = append(fn.Defects, &f), true
			}
		}
	}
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
