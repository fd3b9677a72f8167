package regions

import (
	"slices"

	"dspcheck/analysis"
	"dspcheck/internal/ir"
	"dspcheck/regions/internal/witness"
)

// A Cause is what the faults of one defect have in common: the accesses of an
// unrolled loop all overrun the same buffer for the same reason. Causes can be compared.
type Cause struct {
	// Pos is the call, the loop or the line that is wrong.
	Pos analysis.Pos

	object *ir.Object
	region *ir.Region
	clause *ir.Clause
	member string
}

func causeOf(f *witness.Fault) Cause {
	c := Cause{object: f.Object, region: f.Region, clause: f.Clause, member: f.Member}
	switch steps := callsTo(f.Calls, f.Access); {
	case f.Access == nil:
	case f.History != nil && f.Member != "":
		c.Pos = ir.Pos{File: f.Access.Pos.File, Line: f.Access.Pos.Line}
	case len(steps) > 0:
		c.Pos = steps[0].Pos
	case len(f.Loops) > 0:
		c.Pos = f.Loops[0].Loop.Pos
	case f.Region == nil:
		c.Pos = ir.Pos{File: f.Access.Pos.File, Line: f.Access.Pos.Line}
	}
	return c
}

// A reason reports whether one finding stands for another, because they have one cause.
type reason[T any] func(one, other T) bool

// merge is the one way in which findings are merged. It applies each reason in
// turn, and folds each finding into the first that stands for it.
func merge[T any](all []T, fold func(into, other T), reasons ...reason[T]) []T {
	for _, standsFor := range reasons {
		var kept []T
		for _, x := range all {
			if i := slices.IndexFunc(kept, func(k T) bool { return standsFor(k, x) }); i >= 0 {
				fold(kept[i], x)
				continue
			}
			at := len(kept)
			for i, k := range slices.Backward(kept) {
				if standsFor(x, k) {
					fold(x, k)
					kept, at = slices.Delete(kept, i, i+1), i
				}
			}
			kept = slices.Insert(kept, at, x)
		}
		all = kept
	}
	return all
}

func mergeDefects(all []*defect) []*defect {
	all = merge(all, (*defect).absorb, sameCause, sameOverhang, overflowsFirst, echoes, sameCount, inlinedFrom)
	return merge(all, (*defect).repeat, sameElement, sameCallee, sameGuard, sameReceipt, sameLength)
}

// absorb makes d account for another fault of the same piece of code.
func (d *defect) absorb(other *defect) {
	d.accesses = append(d.accesses, other.accesses...)
	e, o := d.evidence, other.evidence
	switch {
	case d.finder != other.finder:
	case d.cause == other.cause && d.Pos == other.Pos && d.Kind == InBounds && other.Write && e.Limit == o.Limit && d.Operand == other.Operand && !d.Write:
		// Of the two halves of x[i] += 1, the write does the harm.
		d.Write, e.Write = true, true
	case d.cause == other.cause && slices.EqualFunc(d.fault.Inputs, other.fault.Inputs, sameInput):
		e.join(o.Breach)
	case sameCount(d, other) && e.Limit != o.Limit:
		e.Others = append(append(e.Others, o.Breach), o.Others...)
	}
}

func sameInput(a, b witness.Input) bool { return a.Name == b.Name && a.Value == b.Value }

// repeat makes d account for a defect that the user would see in another place.
func (d *defect) repeat(other *defect) {
	site := other.Site
	if site == d.Site && other.Pos != d.Pos {
		site = other.Pos // one call leads to both
	}
	d.evidence.repeatAt(d.Site, site, other.evidence)
}

// repeatAt notes that the defect that e shows at one site is the one that other shows at another.
func (e *Evidence) repeatAt(own, site analysis.Pos, other *Evidence) {
	for _, pos := range append([]analysis.Pos{site}, other.Repeats...) {
		if pos != own && !slices.Contains(e.Repeats, pos) {
			e.Repeats = append(e.Repeats, pos)
		}
	}
}

// outranks reports whether d makes the better finding, or one as good: it needs no
// data, or else rests on less that was assumed, or else has the later class.
func (d *defect) outranks(other *defect) bool {
	if a, b := d.fault.NeedsData, other.fault.NeedsData; a != b {
		return b
	}
	if a, b := assumes(d.fault), assumes(other.fault); a != b {
		return b
	}
	return classOfFault(d.fault) >= classOfFault(other.fault)
}

// assumes reports whether a fault rests on a rule for who answers for a value, and not on a run or on constants.
func assumes(f *witness.Fault) bool { return f.Solution != nil && f.Solution.Ground > witness.Always }

// sameCause: one call, loop or line leaves one limit at several accesses.
func sameCause(a, b *defect) bool { return a.finder == b.finder && a.cause == b.cause && a.outranks(b) }

// sameOverhang: several loops pass a region of the design alike, as a loop and its
// tail do. It is then the region that is too small.
func sameOverhang(a, b *defect) bool {
	return a.finder == b.finder && a.fault.Region != nil && a.fault.Region == b.fault.Region && a.cause.clause == b.cause.clause &&
		a.Kind == b.Kind && (a.Kind == Writable || overhang(a.fault) == overhang(b.fault)) && a.outranks(b)
}

// overhang is that of the first access that is outside.
// One that lies across an end, as a vector does, counts as just past it.
func overhang(f *witness.Fault) int64 {
	b := breachOf(f)
	switch n := b.Overhang(); {
	case n < 0 && -n < b.Size:
		return -b.Size
	case n > 0 && n < b.Size:
		return b.Size
	default:
		return n
	}
}

// overflowsFirst: an index that overflows is often outside its object too.
func overflowsFirst(a, b *defect) bool {
	return a.finder == b.finder && a.fault.Kind == witness.Overflow && b.fault.Kind == witness.Bounds && a.cause.Pos == b.cause.Pos
}

// echoes: a buffer that one call has overrun is overrun again through a pointer
// that was stored. The fix belongs where the buffer was passed.
func echoes(a, b *defect) bool {
	first, f := a.fault, b.fault
	return a.finder == b.finder && b.stored && !a.stored && f.Object != nil && first.Object == f.Object && !first.NeedsData &&
		len(first.Calls) > 0 && first.Calls[0].Pos.Line <= f.Calls[0].Pos.Line && (first.Offset < 0) == (f.Offset < 0)
}

// sameCount: one loop leaves several buffers at once, so its count is what is wrong.
// The chief fault of a design's region is not hidden behind a lesser one of another.
func sameCount(a, b *defect) bool {
	f, g := a.fault, b.fault
	return a.finder == b.finder && a.Kind == InBounds && f.Kind == g.Kind && f.NeedsData == g.NeedsData &&
		(b.secondary || !a.secondary) && len(f.Loops) > 0 && slices.Equal(f.Calls, g.Calls) &&
		slices.EqualFunc(f.Loops, g.Loops, func(x, y witness.Trip) bool { return x.Loop.Pos == y.Loop.Pos && x.Iteration == y.Iteration })
}

// inlinedFrom: a helper that the front end inlined shows its own defect again in each caller.
func inlinedFrom(a, b *defect) bool {
	v := b.fault.Access
	return v != nil && v.Via != nil && slices.Contains(a.accesses, v.Pos)
}

// alike reports whether two defects pass their limits by the same number of units, and a is as sure as b.
func alike(a, b *defect) bool {
	units := func(e *Evidence) int64 {
		if n := e.Overhang(); n > 0 {
			return (n + e.UnitSize - 1) / e.UnitSize
		}
		return (e.Overhang() - e.UnitSize + 1) / e.UnitSize
	}
	return a.Kind == InBounds && b.Kind == InBounds && a.evidence.Level >= b.evidence.Level && units(a.evidence) == units(b.evidence)
}

// sameElement: a function names the same element outside an object again and again.
func sameElement(a, b *defect) bool {
	e, o := a.evidence, b.evidence
	plain := func(d *defect) bool {
		return len(d.Calls) == 0 && len(d.fault.Loops) == 0 && d.fault.History == nil && d.Class != Received
	}
	return a.Func == b.Func && alike(a, b) && plain(a) && plain(b) && a.Class == b.Class &&
		a.fault.Region == nil && a.fault.Object == b.fault.Object && e.Limit == o.Limit && e.Index == o.Index && e.Length == o.Length &&
		(e.Guard == nil) == (o.Guard == nil) && (e.Guard == nil || e.Guard.Pos == o.Guard.Pos) &&
		slices.EqualFunc(e.Origins, o.Origins, func(x, y Origin) bool { return x.Name == y.Name })
}

// sameGuard: one test lets a bad index through to several arrays of a function or, as a
// helper's does, to one array in several functions.
func sameGuard(a, b *defect) bool {
	f, g := a.fault, b.fault
	guarded := func(f *witness.Fault) bool {
		return f.Solution != nil && f.Solution.Guard != nil && f.Solution.Guard.Pos.Line > 0
	}
	if !guarded(f) || !guarded(g) || f.Solution.Guard.Pos != g.Solution.Guard.Pos {
		return false
	}
	sameChoice := func(c witness.Choice) bool {
		return c.Ground == witness.Guarded && slices.Contains(g.Solution.Choices, c)
	}
	return f.Object == g.Object && f.Member == g.Member && alike(a, b) ||
		a.Func == b.Func && a.evidence.Level >= b.evidence.Level && slices.ContainsFunc(f.Solution.Choices, sameChoice)
}

// sameReceipt: one received value lacks one test. A function needs the same limit on it for several
// arrays; or the test that it has lets it through to several accesses; or it is kept in a member,
// and takes several functions out of one array.
func sameReceipt(a, b *defect) bool {
	r, s := a.fault.Receipt(), b.fault.Receipt()
	if r == nil || s == nil || r.Source == nil || len(r.Path) == 0 || len(s.Path) == 0 || r.Path[0] != s.Path[0] ||
		!s.Loop && (r.Value != s.Value || a.evidence.Input.Name != b.evidence.Input.Name) {
		return false
	}
	oneArray := a.fault.Object == b.fault.Object && a.evidence.Limit == b.evidence.Limit
	sharedWay := len(r.Path) > 1 && slices.Contains(s.Path, r.Path[len(r.Path)-1])
	if r.Source == s.Source && (sameLimit(r.Most, s.Most) || sameLimit(r.Least, s.Least)) {
		return (!oneArray || sharedWay) && (a.Func == b.Func || a.Func.Extent.Covers(r.Source.Pos))
	}
	return r.Source.Op == ir.Load && r.Source.Field != "" && sharedWay && oneArray
}

func sameLimit(a, b *int64) bool { return a != nil && b != nil && *a == *b }

// sameLength: a function does not limit one length, which takes it out of its own buffer at several accesses.
// The access that needs the least length says how far to limit it.
func sameLength(a, b *defect) bool {
	f, g := a.fault, b.fault
	if a.Func != b.Func || f.Object == nil || f.Object != g.Object || f.Member != g.Member || f.Solution == nil || g.Solution == nil {
		return false
	}
	return slices.ContainsFunc(f.Solution.Choices, func(c witness.Choice) bool {
		return c.Ground == witness.Paired && slices.ContainsFunc(g.Solution.Choices, func(d witness.Choice) bool {
			return d.Ground == c.Ground && d.Source == c.Source && c.Value <= d.Value
		})
	})
}

// sameCallee: several calls drive one access out by the same amount. Either they
// share the buffer, or each passes its buffer's true length and the callee is at fault.
func sameCallee(a, b *defect) bool {
	if len(a.Calls) == 0 || len(b.Calls) == 0 || a.Pos != b.Pos || a.Operand != b.Operand || !alike(a, b) {
		return false
	}
	shared := a.fault.Object != nil && a.fault.Object == b.fault.Object && a.evidence.Limit == b.evidence.Limit
	return shared || a.passesLength() && b.passesLength()
}

// passesLength reports whether the one argument that says how far the callee goes is the length of the buffer.
func (d *defect) passesLength() bool {
	e := d.evidence
	if e.Passing == nil || len(e.Passing.Arguments) != 1 || e.Passing.Region == nil {
		return false
	}
	p := e.Passing
	return p.Arguments[0].Value.Is(e.Extent/e.UnitSize) && p.Region.Lo.Sub(p.Need.Lo).Is(0)
}
