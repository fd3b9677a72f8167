package witness

import (
	"slices"

	"dspcheck/internal/ir"
	"dspcheck/regions/internal/witness/cell"
	"dspcheck/regions/internal/witness/decode"
	"dspcheck/regions/internal/witness/memory"
	"dspcheck/regions/internal/witness/meter"
	"dspcheck/regions/internal/witness/trial"
)

// A judge decides which faults of a run are evidence, and describes those.
type judge struct {
	meter   *meter.Meter
	mem     *memory.Memory
	supply  *trial.Supply
	stack   *stack
	control *control
	ledger  *ledger
	watch   func(*ir.Value) bool // see Query
	probe   *probe
	history *recorder // nil unless the run is a step of a history

	wraps   []wrapSite
	strays  int           // accesses that were out of bounds
	settled map[site]bool // the sites whose fault this run has judged
	doubt   *doubt        // the fault that stopped the run, if it may yet prove evidence
}

// A ledger holds the faults that the runs of a search have shown.
type ledger struct {
	faults  []Fault
	faultAt map[site]int
	refuted map[site]bool // doubts that came to nothing
}

// outside marks the values that are not free to be an index or a length.
const outside = cell.Input | cell.Raw | cell.Length

// maxStrays ends a run that has gone off the rails.
const maxStrays = 1 << 12

// stray judges an access that passes a limit. The fault may name a callee.
func (j *judge) stray(a memory.Access, l memory.Limit, f Fault) {
	f.Kind, f.Access, f.Operand, f.Write = kindOf(l), a.Value, a.Operand, a.Write
	f.Object, f.Region, f.Member = j.mem.ObjectOf(a.At).Decl, l.Region, l.Member
	f.Offset, f.Size, f.Extent = a.At.N-l.Lo, a.Size.N, l.Hi-l.Lo
	// A length that has gone below zero is too low, however great it looks.
	wrapped := j.history != nil && a.Size.T.Has(cell.Flipped) && a.Size.N>>(8*j.mem.PointerSize-1) != 0
	if f.Size < 0 || f.Size > memory.Far {
		f.Size = memory.Far
	}
	if j.history != nil && j.history.vouched(a) {
		a.At.T &^= cell.Length
	}
	j.weigh(f, cell.Mix(a.At.T, a.Size.T), l.T, f.Offset >= 0 && !wrapped)
}

// overlap judges two ranges of one object that share bytes.
func (j *judge) overlap(f Fault, a, b, sizeA, sizeB cell.Value) {
	o := j.mem.ObjectOf(a)
	f.Kind, f.Object, f.Offset = Overlap, o.Decl, max(a.N, b.N)
	f.Size = min(a.N+sizeA.N, b.N+sizeB.N) - f.Offset
	if o.Size != memory.Far {
		f.Extent = o.Size
	}
	j.stack.block = f.Access.Block
	for _, c := range []*cell.Value{&a, &b} {
		// Data that moves one region towards the other may be too low as well as too high.
		if c.T.Has(cell.Raw) && (j.control.guarded(c.T, false, true) || j.control.guarded(c.T, true, true)) {
			c.T = c.T.Confined()
		}
	}
	j.weigh(f, cell.Mix(cell.Mix(a.T, b.T).Unrelated(), cell.Mix(sizeA.T, sizeB.T)), 0, true)
}

// overflow judges signed arithmetic whose result does not fit.
func (j *judge) overflow(in *decode.Instr, x, y cell.Value, t cell.Tag) {
	if w := j.watch; w != nil && !t.Has(outside) && w(in.Src.Source()) {
		j.weigh(Fault{Kind: Overflow, Access: in.Src, Operand: -1, Operands: [2]int64{x.N, y.N}}, t, 0, true)
	}
}

// weigh applies the rules of evidence to a fault. The tag t is that of the value
// at fault, which is too high or too low, and bound is that of the limit.
//
// A fault that is no evidence shows that the trial's values are not ones that
// the function is meant for, so nothing after it counts either.
func (j *judge) weigh(f Fault, t, bound cell.Tag, above bool) {
	at := j.stack.siteOf(f.Access)
	if j.probe != nil && j.probe.site == at {
		j.probe.faulted = true
		j.meter.Stop(meter.Ended)
	}
	if j.strays++; j.strays > maxStrays || (t | bound).Has(cell.Poison) {
		j.meter.Stop(meter.Ended)
	}
	if j.meter.Status != meter.Running || j.settled[at] {
		return
	}
	if j.stack.alarmed(f.Access) {
		j.meter.Stop(meter.Ended)
		return
	}
	j.stack.block = f.Access.Block
	var admitted cell.Tag
	if t.Has(cell.Raw) && j.control.guarded(t, above, true) {
		admitted, t = t&cell.OriginBits, t.Confined()
	}
	path := j.control.path(admitted)
	all := cell.Mix(path, t) | bound&cell.Influence
	switch {
	case j.history != nil:
		if f.Kind == Bounds && !(t | bound).Has(outside) && !path.Has(cell.Length) {
			j.testify(f, t, bound)
		}
	case !(t | bound).Has(outside) && !path.Has(cell.Length):
		if j.settled == nil {
			j.settled = map[site]bool{}
		}
		j.settled[at] = true
		if j.wants(f, at) {
			j.ledger.report(at, j.describe(f, all))
		}
		return
	case j.probe != nil || j.ledger.refuted[at] || !j.wants(f, at):
	case bound.Has(outside), !t.Has(outside) && j.control.justEntered():
		j.doubt = &doubt{at, j.describe(f, all), j.supply, slices.DeleteFunc(j.supply.Involved(all), (*trial.Source).Designed), path.Has(cell.Input | cell.Length), j.stack.constants()}
	}
	j.meter.Stop(meter.Ended)
}

// wants reports whether a fault could improve the outcome.
func (j *judge) wants(f Fault, at site) bool {
	if i, ok := j.ledger.faultAt[at]; ok && !j.ledger.faults[i].NeedsData {
		return false
	}
	return j.watch == nil || j.watch(f.Access.Source())
}

func (l *ledger) report(at site, f Fault) {
	i, ok := l.faultAt[at]
	switch {
	case !ok:
		l.faultAt[at], l.faults = len(l.faults), append(l.faults, f)
	case l.faults[i].NeedsData && !f.NeedsData:
		l.faults[i] = f
	}
}

// breakPromise judges a false ensures clause. The promise is for all arguments,
// named or not, but may rest on invariants of memory.
func (j *judge) breakPromise(clause *ir.Clause, t cell.Tag) {
	t |= j.control.ambient
	fromMemory := func(src *trial.Source) bool { return src.Input && !src.Designed() && src.Place.Param == nil }
	if t.Has(cell.Raw|cell.Length) && t.Has(cell.Data) || slices.ContainsFunc(j.supply.Involved(t), fromMemory) {
		return
	}
	j.ledger.report(site{clause: clause}, j.describe(Fault{Kind: Ensures, Operand: -1, Clause: clause}, t))
}

func kindOf(l memory.Limit) Kind {
	switch {
	case l.ReadOnly:
		return ReadOnlyRegion
	case l.Region != nil:
		return DesignRegion
	}
	return Bounds
}
