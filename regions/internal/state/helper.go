package state

import (
	"slices"

	"dspcheck/internal/ir"
	"dspcheck/regions/internal/budget"
	"dspcheck/regions/internal/entry"
)

// A helper is a writer that cannot keep the invariants by itself: it stores what
// it is given, or steps a cell with no test, and its callers see to the limits. It
// is checked as part of each of them, and takes nothing for granted.

// findHelpers returns the frame's helpers, and the calls of them.
func (fr *Frame) findHelpers() (helpers map[*ir.Func]bool, calls []site) {
	helpers = map[*ir.Func]bool{}
	for _, c := range fr.Cells {
		for _, s := range c.stores {
			if helpers[s.in] || s.Op != ir.Store || !fr.index.inlinable(s.in) || !fr.leavesToCallers(c, s) {
				continue
			}
			if sites, direct := fr.index.callsOf(s.in); direct {
				helpers[s.in], calls = true, append(calls, sites...)
			}
		}
	}
	return helpers, calls
}

func (ix *Index) inlinable(f *ir.Func) bool {
	return ix.entries.Of(f) == nil && !f.Object.Weak && f.Object.Design == nil && !ix.alias.AddressTaken(f.Object) && !ix.alias.Recursive(f) &&
		f.NumValues <= budget.HelperValues && !entry.NamesCallback(f.Name)
}

// leavesToCallers reports whether no test in its function bears on what a store puts in c.
func (fr *Frame) leavesToCallers(c *Cell, store site) bool {
	sources := slices.DeleteFunc(behind(store.Args[1]), func(v *ir.Value) bool {
		return v.Op != ir.Param && (v.Op != ir.Load || fr.cellAt(v) != c) || pointsTo(v, ir.Struct)
	})
	if slices.ContainsFunc(behind(store.Args[1]), func(v *ir.Value) bool { return v.Op == ir.Rem || v.Op == ir.And }) {
		return false
	}
	return len(sources) > 0 && !slices.ContainsFunc(store.in.Blocks, func(b *ir.Block) bool {
		return b.Kind == ir.If && slices.ContainsFunc(behind(b.Control), func(v *ir.Value) bool { return v.Op == ir.Load && fr.cellAt(v) == c })
	})
}

// callsOf returns the calls of f, and whether they are few.
func (ix *Index) callsOf(f *ir.Func) (sites []site, few bool) {
	for _, caller := range ix.alias.Callers(f) {
		if ix.homes[caller.Blocks[0]] == nil {
			continue
		}
		for _, b := range caller.Blocks {
			for _, v := range b.Values {
				if v.Op == ir.Call && v.Callee() == f.Object {
					sites = append(sites, site{v, caller})
				}
			}
		}
		if len(sites) > budget.HelperCalls {
			return nil, false
		}
	}
	return sites, len(sites) > 0
}

// Helper reports whether the frame's transitions must be traced with the body of f in place of its calls.
func (fr *Frame) Helper(f *ir.Func) bool { return fr.helpers[f] }

// HelpedBy reports whether v is a call of a helper.
func (fr *Frame) HelpedBy(v *ir.Value) bool {
	return v.Op == ir.Call && v.Callee() != nil && fr.helpers[v.Callee().Func]
}
