package verdict

import (
	"slices"

	"dspcheck/cr"
	"dspcheck/internal/ir"
	"dspcheck/regions/internal/budget"
	"dspcheck/regions/internal/engine"
	"dspcheck/regions/internal/entry"
	"dspcheck/regions/internal/memo"
	"dspcheck/regions/internal/solve"
	"dspcheck/regions/internal/witness"
)

// search looks for witnesses of what fn leaves in doubt.
func (info *Info) search(fn *Func) {
	whole := info.query(fn, fn.Final, nil)
	fn.solved = append(solve.Transfers(whole), solve.Premature(whole)...)
	info.solvePairs(fn)
	info.solveWraps(fn)
	suspects := suspects(fn.Final)
	overflows := info.overflows(fn)
	if len(suspects) == 0 && len(overflows) == 0 && (!fn.open || !entry.IsMain(fn.Func) && !info.mayMeetLimit(fn, fn.names, budget.SearchDepth)) {
		return
	}
	q := witness.Query{
		Func: fn.Func, Start: entry.IsMain(fn.Func), Steps: budget.ShortRun, Cache: info.Witnesses, Memory: info.Program.Memory,
		Shared: func(o *ir.Object) bool {
			return info.Entries.Writing(o).Any(func(e *entry.Entry) bool { return e.Kind.Concurrent() && e.Func != fn.Func })
		},
		Exposed: func(o *ir.Object) bool { return info.Alias.MayModify(nil, o) },
		Watch:   func(v *ir.Value) bool { return touchesMemory(v) || overflows[v] },
	}
	q.Hints, q.Pins = info.hints(fn.Final)
	out := witness.Search(q)
	info.adopt(fn, out.Faults)
	solved := info.solve(fn, suspects)
	if out.Exhausted && !solved && (slices.ContainsFunc(suspects, worthLongRun(fn)) && len(fn.confirms) == 0 || q.Start && info.stillOpen(fn)) {
		// A main loop would take any budget. What it does over many rounds is for a history to show.
		switch {
		case q.Start && !out.Endless:
			q.Steps = budget.MainRun
		case engine.Closed(fn.Func):
			q.Steps = budget.LongRun
		default:
			q.Steps = budget.OpenRun
		}
		out = witness.Search(q)
		info.adopt(fn, out.Faults)
		if out.Exhausted && !out.Endless && slices.ContainsFunc(suspects, func(a *engine.Access) bool { return a.Verdict == engine.Unproved && fn.unexplained(a) }) {
			fn.cut("the search for a witness ran out of steps")
		}
	}
	fn.blind = out.Exhausted || out.Blind
}

// mayMeetLimit reports whether a run could find a fault in fn, or within so many calls of it: an access is
// in doubt that has a limit, or that may get one from an object which a caller on the way has named.
func (info *Info) mayMeetLimit(fn *Func, named bool, depth int) bool {
	return slices.ContainsFunc(fn.Doubts, func(d Doubt) bool {
		if d.Access == nil {
			return d.Check.Clause != nil
		}
		return d.Access.Limited || named && !Opaque(d.Access) && !d.Access.Hi.IsConst()
	}) || depth > 0 && slices.ContainsFunc(fn.Final.Calls, func(c *engine.Call) bool {
		return info.callsOpen(c) && info.mayMeetLimit(info.callee(c), named || info.callee(c).names, depth-1)
	})
}

// namesObject reports whether f has a design, makes an object, or names an array or a structure.
func namesObject(f *ir.Func) bool {
	return engine.DesignOf(f.Object) != nil || slices.ContainsFunc(f.Blocks, func(b *ir.Block) bool {
		return slices.ContainsFunc(b.Values, func(v *ir.Value) bool {
			return v.Op == ir.Alloc || v.Op == ir.Addr && v.Object.Type != nil && (v.Object.Type.Kind == ir.Array || v.Object.Type.Kind == ir.Struct)
		})
	})
}

// worthLongRun returns the test for the suspects of fn that a second, longer run is tried on.
// The arrays of callees have had theirs, and callers answer for what is bounded.
func worthLongRun(fn *Func) func(*engine.Access) bool {
	return func(a *engine.Access) bool {
		return engine.Closed(fn.Func) || a.Verdict == engine.Unproved && !a.Inherited()
	}
}

// stillOpen reports whether fn or a callee has doubts that the defects found so far do not explain.
func (info *Info) stillOpen(fn *Func) bool {
	return len(fn.confirms) == 0 || slices.ContainsFunc(fn.Final.Calls, info.callsOpen) ||
		slices.ContainsFunc(fn.Doubts, func(d Doubt) bool { return d.Access == nil || fn.unexplained(d.Access) })
}

func touchesMemory(v *ir.Value) bool {
	return v == nil || v.Op >= ir.Load && v.Op <= ir.Call
}

// suspects returns the accesses that may pass a known limit.
func suspects(r *engine.Result) []*engine.Access {
	var list []*engine.Access
	for _, a := range r.Accesses {
		if a.Limited {
			list = append(list, a)
		}
	}
	return list
}

// overflows returns the arithmetic of fn's indices that was not shown to stay in its type.
func (info *Info) overflows(fn *Func) map[*ir.Value]bool {
	values := map[*ir.Value]bool{}
	for _, c := range fn.Final.Checks {
		if c.Kind == engine.NoOverflow && !c.Holds {
			values[c.Value.Source()] = true
		}
	}
	return values
}

// adopt keeps the faults that no function further down is to blame for.
func (info *Info) adopt(fn *Func, faults []witness.Fault) {
	for _, f := range faults {
		if f.Kind != witness.Overlap && f.Root == fn.Func && !leftToCallers(fn.Final, &f) {
			info.keep(fn, &f)
		}
	}
}

// isPrivate reports whether an input is the content of a static variable.
func isPrivate(in witness.Input) bool {
	t := in.Term
	for t != nil && (t.Op == ir.Load || t.Op == ir.PtrAdd) {
		t = t.Args[0]
	}
	return t != nil && t.Op == ir.Addr && t.Object.Static
}

// keep makes f a defect of fn, unless it is one already here or further down.
func (info *Info) keep(fn *Func, f *witness.Fault) {
	// No caller can set private state at will, so a value that the witness chose for it is data.
	f.NeedsData = f.NeedsData || slices.ContainsFunc(f.Inputs, isPrivate)
	known := info.known(fn, f)
	if known == nil {
		known, fn.Defects = f, append(fn.Defects, f)
	}
	// The callers of a function that is no root may never pass what the search chose.
	if fn.Root || len(f.Inputs) == 0 || engine.DesignOf(fn.Object) != nil {
		fn.confirms = append(fn.confirms, known)
	}
}

// leftToCallers reports whether f needs only inputs that the regions ask the callers to avoid.
func leftToCallers(r *engine.Result, f *witness.Fault) bool {
	if len(f.Inputs) == 0 || f.NeedsData || f.Kind != witness.Bounds {
		return false
	}
	way, bounded := append(slices.Clone(f.Calls), f.Access), false
	for _, a := range suspects(r) {
		if to := append(engine.Path(a.Value), a.Value.Source()); len(to) <= len(way) && slices.Equal(to, way[:len(to)]) {
			if bounded = a.Verdict == engine.Bounded; !bounded {
				break
			}
		}
	}
	return bounded
}

// known returns the defect that f is already, of fn or of a function on its path, or nil.
func (info *Info) known(fn *Func, f *witness.Fault) *witness.Fault {
	among := func(g *Func, calls []*ir.Value) *witness.Fault {
		for _, d := range g.Defects {
			if d.Access == f.Access && d.Clause == f.Clause && d.Needs == f.Needs && slices.Equal(d.Calls, calls) {
				return d
			}
		}
		return nil
	}
	for i, call := range slices.Backward(f.Calls) {
		targets, _ := info.Alias.Targets(call)
		for _, o := range targets {
			if g := info.Of(o.Func); g != nil && among(g, f.Calls[i+1:]) != nil {
				return among(g, f.Calls[i+1:])
			}
		}
	}
	return among(fn, f.Calls)
}

// dropUnconfirmed removes the defects that no caller was seen to trigger.
func (info *Info) dropUnconfirmed() {
	confirmed := map[*witness.Fault]bool{}
	for _, fn := range info.order {
		for _, d := range fn.confirms {
			confirmed[d] = true
		}
	}
	for _, fn := range info.order {
		fn.Defects = slices.DeleteFunc(fn.Defects, func(d *witness.Fault) bool { return !confirmed[d] })
	}
}

// hints returns inputs and data under which the regions say that an access is outside.
func (info *Info) hints(r *engine.Result) ([]witness.Inputs, []map[*ir.Value]int64) {
	t := info.Program.Memory.Task("hints", nil)
	memo.Give(t, r)
	q := memo.Do(t, func() (q witness.Query, keep bool) {
		var p cr.Prover
		q.Hints, q.Pins = findHints(&p, r)
		return q, p.Steps() >= budget.WorthKeeping
	})
	return q.Hints, q.Pins
}

func findHints(p *cr.Prover, r *engine.Result) (inputs []witness.Inputs, pins []map[*ir.Value]int64) {
	const maxHints = 4
	for _, a := range suspects(r) {
		for _, bad := range a.Outside {
			if len(inputs) == maxHints || p.Steps() > budget.SolveHints {
				return inputs, pins
			}
			m, ok := p.Solve(bad)
			if in, data := solve.Inputs(r, m), dataOf(r, bad, m); ok && len(in)+len(data) > 0 {
				inputs, pins = append(inputs, in), append(pins, data)
				break
			}
		}
	}
	return inputs, pins
}

func dataOf(r *engine.Result, f *cr.Facts, m cr.Model) map[*ir.Value]int64 {
	data := map[*ir.Value]int64{}
	for _, x := range f.Vars() {
		value, ok := m[x.Rank()]
		if from := r.Var(x).From; ok && from != nil && (from.Op == ir.Load || from.Op == ir.Call || from.Op == ir.Data) {
			data[from.Source()] = value
		}
	}
	return data
}
