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
	case f.Region != nil || f.Access == nil:
	case len(steps) > 0:
		c.Pos = steps[0].Pos
	case len(f.Loops) > 0:
		c.Pos = f.Loops[0].Loop.Pos
	default:
		c.Pos = ir.Pos{File: f.Access.Pos.File, Line: f.Access.Pos.Line}
	}
	return c
}

// distinct keeps the strongest fault of each defect.
func distinct(faults []*witness.Fault) []*witness.Fault {
	var kept []*witness.Fault
	for _, f := range faults {
		c := causeOf(f)
		switch i := slices.IndexFunc(kept, func(k *witness.Fault) bool { return causeOf(k) == c }); {
		case i < 0:
			kept = append(kept, f)
		case kept[i].NeedsData && !f.NeedsData, kept[i].NeedsData == f.NeedsData && classOfFault(f) > classOfFault(kept[i]):
			kept[i] = f
		}
	}
	// An index that overflows is often outside its object too.
	return slices.DeleteFunc(slices.Clone(kept), func(f *witness.Fault) bool {
		return f.Kind == witness.Bounds && slices.ContainsFunc(kept, func(k *witness.Fault) bool {
			return k.Kind == witness.Overflow && causeOf(k).Pos == causeOf(f).Pos
		})
	})
}

// together groups the faults that one loop makes in several buffers at once. Its
// count is then the one thing that is wrong.
func together(faults []*witness.Fault) [][]*witness.Fault {
	var groups [][]*witness.Fault
	for _, f := range faults {
		if i := slices.IndexFunc(groups, func(g []*witness.Fault) bool { return simultaneous(g[0], f) }); i >= 0 {
			groups[i] = append(groups[i], f)
		} else {
			groups = append(groups, []*witness.Fault{f})
		}
	}
	return groups
}

func simultaneous(a, b *witness.Fault) bool {
	if a.Kind != b.Kind || a.Kind != witness.Bounds && a.Kind != witness.DesignRegion || a.NeedsData != b.NeedsData ||
		len(a.Loops) == 0 || !slices.Equal(a.Calls, b.Calls) {
		return false
	}
	return slices.EqualFunc(a.Loops, b.Loops, func(x, y witness.Trip) bool {
		return x.Loop.Pos == y.Loop.Pos && x.Iteration == y.Iteration
	})
}

// withoutEchoes drops the overruns through a stored pointer, of a buffer that an
// earlier call has overrun already. The fix belongs where the buffer was passed.
func (w function) withoutEchoes(faults []*witness.Fault) []*witness.Fault {
	stored := func(f *witness.Fault) bool {
		a := w.callAccess(f)
		return a != nil && a.Need.Root.Input != nil && a.Need.Root.Input.Base != nil
	}
	return slices.DeleteFunc(slices.Clone(faults), func(f *witness.Fault) bool {
		return f.Object != nil && stored(f) && slices.ContainsFunc(faults, func(first *witness.Fault) bool {
			return first.Object == f.Object && len(first.Calls) > 0 && first.Calls[0].Pos.Line <= f.Calls[0].Pos.Line &&
				!first.NeedsData && (first.Offset < 0) == (f.Offset < 0) && !stored(first)
		})
	})
}
