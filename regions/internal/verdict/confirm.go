package verdict

import (
	"maps"
	"slices"

	"dspcheck/cr"
	"dspcheck/internal/ir"
	"dspcheck/regions/internal/engine"
	"dspcheck/regions/internal/witness"
)

const (
	maxTrials  = 12     // the choices of data that one function is evaluated under
	cheapSteps = 30_000 // the cost of a function that is worth evaluating so often
	solveSteps = 15_000 // the prover's budget for finding models in one function
)

// confirm finds the faults that a run would take too long to reach. It needs
// exact closed forms, so where data steers a loop it holds that data fixed.
func (info *Info) confirm(fn *Func, suspects []*engine.Access) []witness.Fault {
	if !slices.ContainsFunc(suspects, fn.unexplained) {
		return nil
	}
	if faults := closedFaults(fn, fn.Final, nil); len(faults) > 0 {
		return faults
	}
	if fn.Final.Steps > cheapSteps {
		return nil
	}
	loads, values := fn.Final.Steering()
	for _, data := range info.trials(loads, values) {
		r := engine.Analyze(info.Program, fn.Final.Func, engine.Options{Exact: true, Data: data})
		var used []witness.Datum
		for _, load := range loads {
			if value, ok := data[load]; ok {
				used = append(used, witness.Datum{Source: load, Pos: load.Pos, Value: value})
			}
		}
		if faults := closedFaults(fn, r, used); len(faults) > 0 {
			return faults
		}
	}
	return nil
}

// unexplained reports whether no defect has been found at a.
func (fn *Func) unexplained(a *engine.Access) bool {
	return !slices.ContainsFunc(fn.confirms, func(f *witness.Fault) bool { return f.Access == a.Value.Source() })
}

// trials returns combinations of values for the loads that the program does not itself feed.
func (info *Info) trials(loads []*ir.Value, values [][]int64) []map[*ir.Value]int64 {
	trials := []map[*ir.Value]int64{{}}
	for i, load := range loads {
		objects, _ := info.Alias.PointsTo(load.Args[0])
		if len(values[i]) == 0 || slices.ContainsFunc(objects, func(o *ir.Object) bool { return len(info.Alias.Writers(o)) > 0 }) {
			continue
		}
		var wider []map[*ir.Value]int64
		for _, t := range trials {
			for _, value := range values[i] {
				wider = append(wider, maps.Clone(t))
				wider[len(wider)-1][load] = value
			}
		}
		trials = wider[:min(len(wider), maxTrials)]
	}
	return slices.DeleteFunc(trials, func(t map[*ir.Value]int64) bool { return len(t) == 0 })
}

func closedFaults(fn *Func, r *engine.Result, data []witness.Datum) []witness.Fault {
	if len(r.Summary.Requires) > 0 {
		return nil
	}
	var faults []witness.Fault
	var p cr.Prover
	for _, a := range suspects(r) {
		if p.Steps() > solveSteps {
			break
		}
		if !regular(r, a) {
			continue
		}
		for _, bad := range a.Outside {
			m, ok := p.Solve(bad)
			if !ok {
				continue
			}
			if f, ok := faultAt(r, a, ownValues(r, a, m)); ok {
				f.Root, f.Data, f.NeedsData = fn.Func, data, len(data) > 0
				faults = append(faults, f)
				break
			}
		}
	}
	return faults
}

// hopelessFaults returns the faults of the accesses that are outside for every
// input that reaches them, as in if (i >= N) a[i] = 0. No caller is to blame for those.
func hopelessFaults(fn *Func, suspects []*engine.Access) []witness.Fault {
	r := fn.Final
	if len(r.Summary.Requires) > 0 {
		return nil
	}
	var faults []witness.Fault
	var p cr.Prover
	for _, a := range suspects {
		if a.Loop != nil || len(Path(a.Value)) > 0 || !regular(r, a) || a.Hi.IsConst() || p.Steps() > solveSteps ||
			!p.Glance(a.Facts, cr.LT(a.Root.Size, a.Hi)) && !p.Glance(a.Facts, cr.LT(a.Lo, cr.Int(0))) {
			continue
		}
		m, ok := p.Solve(a.Facts)
		maps.DeleteFunc(m, func(rank, _ int64) bool { return rank > engine.InputRank })
		if f, certain := faultAt(r, a, m); ok && certain {
			f.Root = fn.Func
			faults = append(faults, f)
		}
	}
	return faults
}

// touchesAll reports whether a needs all of its range, and not only at most that.
func touchesAll(a *engine.Access) bool {
	return a.Need == nil && a.Value.Op != ir.StrLen && (a.Value.Op != ir.Touch || a.Value.Int&ir.TouchAll != 0)
}

// regular reports whether a has a closed form in loops that all have a trip count.
func regular(r *engine.Result, a *engine.Access) bool {
	for l := a.Loop; l != nil; l = l.Parent {
		if !l.Exact {
			return false
		}
	}
	return touchesAll(a) && a.Root.Sized && r.ClosedForm(a.Lo) && r.ClosedForm(a.Hi)
}

// ownValues keeps those values of a model that a witness may choose: the
// iterations of the loops around a, and the inputs that a design allows.
func ownValues(r *engine.Result, a *engine.Access, m cr.Model) cr.Model {
	own := cr.Model{}
	for l := a.Loop; l != nil; l = l.Parent {
		own[l.Counter.Rank()] = m[l.Counter.Rank()]
	}
	for _, x := range r.Designed {
		if value, ok := m[x.Rank()]; ok {
			own[x.Rank()] = value
		}
	}
	return own
}

// faultAt returns the fault of a under m, if the closed forms make it certain.
func faultAt(r *engine.Result, a *engine.Access, m cr.Model) (witness.Fault, bool) {
	f, outside := outsideAt(r, a, m)
	return f, outside && r.Reaches(a, m)
}

// outsideAt returns the fault that a has under m, should it be reached.
func outsideAt(r *engine.Result, a *engine.Access, m cr.Model) (witness.Fault, bool) {
	f := witness.Fault{Access: a.Value.Source(), Operand: a.Operand, Write: a.Write, Calls: Path(a.Value), Inputs: Inputs(r, m)}
	if a.Region != nil {
		f.Callee, f.Needs = a.Callee, a.Region
	}
	lo, loKnown := m.Eval(a.Lo).Const()
	hi, hiKnown := m.Eval(a.Hi).Const()
	size, sizeKnown := m.Eval(a.Root.Size).Const()
	if !loKnown || !hiKnown || !sizeKnown || !a.Root.Sized || lo >= hi || lo >= 0 && hi <= size {
		return f, false
	}
	f.Offset, f.Size, f.Extent, f.Object = lo, hi-lo, size, a.Root.Object
	if a.Root.Kind == engine.Member {
		f.Member = a.Root.Name
	}
	for l := a.Loop; l != nil; l = l.Parent {
		if _, known := m[l.Counter.Rank()]; !known {
			break
		}
		f.Loops = slices.Insert(f.Loops, 0, witness.Trip{Loop: l.Loop, Iteration: m[l.Counter.Rank()]})
		for _, v := range slices.Backward(l.Variables) {
			if n, ok := m.Eval(v.Value.E).Const(); ok && v.Value.Root == nil && !v.Wraps && v.Name != "" {
				f.Vars = slices.Insert(f.Vars, 0, witness.Var{Name: v.Name, Value: n})
			}
		}
	}
	return f, true
}
