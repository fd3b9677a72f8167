package regions

import (
	"slices"

	"dspcheck/internal/ir"
	"dspcheck/regions/internal/engine"
	"dspcheck/regions/internal/verdict"
	"dspcheck/regions/internal/witness"
)

// A defect is a fault, and the obligation that it breaks.
type defect struct {
	*Obligation
	fault *witness.Fault
	// Finder is the function whose search met the fault, and cause is as it sees it.
	finder *verdict.Func
	cause  Cause
	// Stored says that a callee finds the buffer through a pointer in memory.
	stored bool
	// Secondary says that another fault of the finder's outranks it in the same region of a design.
	secondary bool
	// Accesses are where the finder's own text makes it or a fault that it stands for.
	accesses []ir.Pos
}

// faults returns a defect for each fault of the function.
func (w function) faults() []*defect {
	var list []*defect
	for _, f := range w.fn.Defects {
		blamed, moved := w.descend(f)
		d := &defect{Obligation: blamed.violation(moved), fault: f, finder: w.fn, cause: causeOf(f)}
		if a := w.callAccess(f); a != nil {
			d.stored = a.Need.Root.Input != nil && a.Need.Root.Input.Base != nil
		}
		if f.Access != nil && len(f.Calls) == 0 && f.Access.Via == nil {
			d.accesses = []ir.Pos{f.Access.Pos}
		}
		list = append(list, d)
	}
	chief := map[*ir.Region]*defect{}
	for _, d := range list {
		if known := chief[d.fault.Region]; known == nil || !known.outranks(d) {
			chief[d.fault.Region] = d
		}
	}
	for _, d := range list {
		d.secondary = d.fault.Region != nil && chief[d.fault.Region] != d
	}
	return list
}

var faultKinds = map[witness.Kind]Kind{
	witness.Bounds: InBounds, witness.DesignRegion: InBounds, witness.ReadOnlyRegion: Writable,
	witness.Requires: Precondition, witness.Ensures: Promise, witness.Overflow: NoOverflow,
}

func (w function) violation(f *witness.Fault) *Obligation {
	o := &Obligation{
		Access:  Access{Value: f.Access, Write: f.Write, Verdict: Violated},
		Operand: f.Operand, Kind: faultKinds[f.Kind], Class: classOfFault(f), Func: w.fn.Func,
		Clause: f.Clause, Declared: f.Region, Demanded: f.Needs, evidence: w.evidence(f),
	}
	if f.Callee != nil {
		o.Callee = f.Callee.Name
	}
	if f.Access == nil {
		o.Pos, o.Site, o.Calls = f.Clause.Pos, f.Clause.Pos, callsTo(f.Calls, nil)
		return o
	}
	if o.Pos = f.Access.Pos; f.Needs != nil && f.Operand > 0 && f.Operand <= len(f.Access.ArgPos) {
		o.Pos = f.Access.ArgPos[f.Operand-1]
	}
	if w.adopt(o, w.owner(f), w.ownAccess(f)); o.curves() {
		o.Class = max(o.Class, NonAffine)
	}
	if o.route(callsTo(f.Calls, f.Access)); len(o.Calls) > 0 {
		o.Site = w.argument(f, o.Calls[0])
	}
	return o
}

// descend moves the blame for a variable past the calls that pass nothing. Such a
// call only says that its callee runs, unless the caller alone names the variable.
func (w function) descend(f *witness.Fault) (function, *witness.Fault) {
	names := func(fn *verdict.Func) bool {
		return slices.ContainsFunc(slices.Collect(fn.Object.Uses()), func(o *ir.Object) bool { return o.Linked() == f.Object })
	}
	w, f = w.descendToBuffer(f)
	moved := *f
	// A count that is kept beside an array member is no call's doing either.
	if f.History != nil && f.Member != "" && w.owner(f) != nil {
		w.fn, moved.Calls = w.info.Of(w.owner(f).Func), nil
	}
	for len(moved.Calls) > 0 && f.Object != nil && (f.Object.Storage == ir.Global || f.Object.Storage == ir.Local && !w.fn.Extent.Covers(f.Object.Pos)) {
		call := moved.Calls[0]
		if len(call.Args) > 1 || call.Callee() == nil {
			break
		}
		callee := w.info.Of(call.Callee().Func)
		if callee == nil || names(w.fn) && !names(callee) {
			break
		}
		w.fn, moved.Calls = callee, moved.Calls[1:]
	}
	return w, &moved
}

// argument returns the argument of a call that carries the buffer, or else the call.
func (w function) argument(f *witness.Fault, call Call) ir.Pos {
	if a := w.callAccess(f); a != nil && a.Value.Via == nil && a.Operand > 0 && a.Operand <= len(call.Args) {
		return call.Args[a.Operand-1]
	}
	if i := slices.IndexFunc(call.Args, func(p ir.Pos) bool { return f.Object != nil && w.pass.Source(p) == f.Object.Name }); i >= 0 {
		return call.Args[i]
	}
	return call.Pos
}

// callAccess returns what the outermost call of f needs on behalf of its access, or nil.
func (w function) callAccess(f *witness.Fault) *engine.Access {
	if len(f.Calls) == 0 {
		return nil
	}
	for _, a := range w.fn.Own.Accesses {
		if a.Value == f.Calls[0] && a.Limited && a.Write == f.Write && a.Need.StandsFor(f.Access) {
			return a
		}
	}
	return nil
}

// owner returns the evaluation of the function that holds the access of f, or nil.
func (w function) owner(f *witness.Fault) *engine.Result {
	if len(f.Calls) == 0 {
		return w.fn.Own
	}
	targets, _ := w.info.Alias.Targets(f.Calls[len(f.Calls)-1])
	for _, o := range targets {
		if fn := w.info.Of(o.Func); fn != nil && f.Access != nil && slices.Contains(fn.Blocks, f.Access.Block) {
			return fn.Own
		}
	}
	return nil
}

// ownAccess returns the access of f as its own function sees it, or nil.
func (w function) ownAccess(f *witness.Fault) *engine.Access {
	if r := w.owner(f); r != nil && f.Access.Op != ir.Call {
		for _, a := range r.Accesses {
			if a.Value == f.Access && a.Operand == f.Operand {
				return a
			}
		}
	}
	return nil
}
