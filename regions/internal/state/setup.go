package state

import (
	"slices"

	"dspcheck/internal/ir"
	"dspcheck/regions/internal/entry"
)

// A setUp says which cells of a frame are given a value before anything relies on
// them. Their initial values then count for nothing, as with a length that is 0
// until an init function sets it.
type setUp struct {
	done map[*Cell]bool
	// early holds the functions that may run before that.
	early map[*ir.Func]bool
}

func (fr *Frame) findSetUp() setUp {
	s := setUp{map[*Cell]bool{}, map[*ir.Func]bool{}}
	entries := fr.index.entries
	for _, c := range fr.Cells {
		if c.PerInstance() || c.Lent || c.IsPointer() || len(c.stores) == 0 || !c.writers.Has(entry.Main, entry.Init, entry.Startup) {
			continue
		}
		known := map[*ir.Func]bool{}
		sets := func(e *entry.Entry) bool { return fr.sets(e.Func, c, known) }
		mains := entries.Mains(c.stores[0].in)
		s.done[c] = len(mains) > 0 && !slices.ContainsFunc(mains, func(e *entry.Entry) bool { return !sets(e) }) ||
			entries.Writing(c.Object).Any(func(e *entry.Entry) bool {
				return (e.Kind == entry.Startup && !c.writers.Has(entry.Main) || e.Kind == entry.Init && len(mains) == 0) && sets(e)
			})
		for f := range known {
			s.early[f] = true
		}
	}
	return s
}

// isEarly reports whether f may run before the frame is set up.
func (fr *Frame) isEarly(f *ir.Func) bool {
	f = f.Object.Func
	return fr.setUp.early[f] || fr.index.entries.Running(f).Has(entry.Init, entry.Startup)
}

// sets reports whether every path through f stores to c before it returns, calls
// a user of the frame, or lets in an interrupt that is one.
func (fr *Frame) sets(f *ir.Func, c *Cell, known map[*ir.Func]bool) bool {
	if result, asked := known[f]; asked || !fr.touchers[f] {
		return result
	}
	known[f] = false
	seen := map[*ir.Block]bool{}
	for work := []*ir.Block{f.Blocks[0]}; len(work) > 0; work = work[1:] {
		b := work[0]
		if seen[b] {
			continue
		}
		seen[b] = true
		switch set, late := fr.setsIn(f, b, c, known); {
		case set:
		case late || b.Kind == ir.Return || b.Loop != nil && Endless(f, b.Loop):
			return false
		default:
			work = append(work, b.Succs...)
		}
	}
	known[f] = true
	return true
}

// setsIn reports whether b stores to c, or whether it is too late before that.
func (fr *Frame) setsIn(f *ir.Func, b *ir.Block, c *Cell, known map[*ir.Func]bool) (set, late bool) {
	interrupted := fr.users.Interrupts(fr.index.entries.Running(f), entry.Volatile) || len(fr.index.entries.Mains(f)) > 0 && fr.users.Has(entry.Public)
	for _, v := range b.Values {
		switch {
		case v.Op == ir.Store && slices.ContainsFunc(c.stores, func(s site) bool { return s.Value == v && PlaceOf(v).Fixed }):
			return true, false
		case v.Op == ir.Call && fr.callsUser(v):
			set = v.Callee() != nil && v.Callee().Func != nil && !v.Callee().Weak && fr.sets(v.Callee().Func, c, known)
			return set, !set
		case interrupted && fr.index.occasionAt(v) != entry.Never:
			return false, true
		}
	}
	return false, false
}
