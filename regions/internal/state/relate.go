package state

import (
	"maps"
	"slices"

	"dspcheck/internal/ir"
	"dspcheck/regions/internal/budget"
)

// This file chooses the cells of a frame. A poor choice costs proofs, and never soundness.

// grow makes a frame of the seeds and the cells that bear on their values.
func (ix *Index) grow(seeds []*Cell) *Frame {
	fr := &Frame{index: ix, Cells: seeds, modes: map[*Cell][]int64{}}
	for i, c := range seeds {
		for _, d := range seeds[:i] {
			fr.link(c, d)
		}
	}
	var modes []*Cell
	for i := 0; i < len(fr.Cells); i++ { //nolint:intrange // link adds cells
		if c := fr.Cells[i]; len(c.stores) <= budget.FrameStores && (i < len(seeds) || len(ix.modesOf(c)) == 0) {
			for j, s := range c.stores {
				if s.Op == ir.Call && !c.stepped {
					fr.relateLent(c, s)
				}
				if !slices.ContainsFunc(c.stores[:j], func(t site) bool { return t.in == s.in }) {
					modes = append(modes, fr.relate(c, s.in)...)
				}
			}
		}
	}
	for _, c := range modes {
		fr.add(c)
	}
	for _, c := range fr.Cells {
		if values := ix.modesOf(c); len(values) > 0 {
			fr.modes[c] = values
		}
	}
	return fr
}

func (fr *Frame) add(c *Cell) bool {
	if !slices.Contains(fr.Cells, c) && len(fr.Cells) < budget.FrameCells {
		fr.Cells = append(fr.Cells, c)
	}
	return slices.Contains(fr.Cells, c)
}

func (fr *Frame) link(c, d *Cell) {
	if c != d && (d.consulted() || slices.Contains(fr.Cells, d)) && fr.add(d) && !slices.Contains(fr.links, [2]*Cell{c, d}) && !slices.Contains(fr.links, [2]*Cell{d, c}) {
		fr.links = append(fr.links, [2]*Cell{c, d})
	}
}

// relate links c to the cells that its writer f computes it from, compares it
// with, or sizes it by. It returns the modes that f tests or sets.
func (fr *Frame) relate(c *Cell, f *ir.Func) (modes []*Cell) {
	for _, b := range f.Blocks {
		for _, v := range b.Values {
			switch v.Op {
			case ir.Load, ir.Store:
				d := fr.cellAt(v)
				switch {
				case d == nil:
				case d == c && v.Op == ir.Store:
					for _, source := range fr.loadedBehind(v.Args[1]) {
						fr.link(c, source)
					}
				case len(fr.index.modesOf(d)) > 0:
					modes = append(modes, d)
				case v.Op == ir.Store && (c.IsPointer() && !d.IsPointer() || c.stepped && d.stepped && sameBlock(c, v)):
					fr.link(c, d)
				}
			case ir.Eq, ir.Ne, ir.Lt, ir.Le:
				if compared := fr.loadedBehind(v); slices.Contains(compared, c) || fr.feeds(v, c) {
					for _, d := range compared {
						fr.link(c, d)
					}
				}
			default:
			}
		}
	}
	return modes
}

// relateLent links c to the other settings in its object that a call is lent the object to make.
func (fr *Frame) relateLent(c *Cell, call site) {
	for _, a := range fr.index.footprintOf(c.Object).accesses {
		if a.Op == ir.Store && a.exact && len(a.via) > 0 && a.via[0] == call {
			if d := fr.index.static(Place{Object: c.Object, Offset: a.offset, Fixed: true, Type: a.Args[1].Type}); d != nil && !d.stepped {
				fr.link(c, d)
			}
		}
	}
}

func sameBlock(c *Cell, v *ir.Value) bool {
	return slices.ContainsFunc(c.stores, func(s site) bool { return s.Block == v.Block })
}

// feeds reports whether a comparison is of a value that is stored in c.
func (fr *Frame) feeds(comparison *ir.Value, c *Cell) bool {
	return slices.ContainsFunc(c.stores, func(s site) bool {
		if s.Op != ir.Store || s.Args[1].Op == ir.Const {
			return false
		}
		stored := behind(s.Args[1])
		return slices.ContainsFunc(comparison.Args, func(a *ir.Value) bool { return slices.Contains(stored, unconvert(a)) })
	})
}

func (fr *Frame) loadedBehind(v *ir.Value) []*Cell {
	var list []*Cell
	for _, u := range behind(v) {
		if u.Op == ir.Load && fr.cellAt(u) != nil {
			list = append(list, fr.cellAt(u))
		}
	}
	return list
}

// cellAt returns the cell that a load or store names, if it can join the frame.
func (fr *Frame) cellAt(access *ir.Value) *Cell {
	for _, c := range fr.index.cells(PlaceOf(access)) {
		if fr.Cells[0].fits(c) {
			return c
		}
	}
	return nil
}

// modesOf returns the values of c, if it says what state a machine is in: it is
// tested against constants, and is not a count that merely has an end.
func (ix *Index) modesOf(c *Cell) []int64 {
	if known, ok := ix.modes[c]; ok || c.IsPointer() || c.Each {
		return known
	}
	values, loads, seen := map[int64]bool{}, map[*ir.Value]bool{}, map[*ir.Func]bool{}
	for _, s := range c.loads {
		loads[s.Value] = true
	}
	for _, s := range c.loads {
		if !seen[s.in] {
			seen[s.in] = true
			testedAgainst(s.in, loads, values)
		}
	}
	if len(values) == 0 || c.stepped && len(values) < 3 {
		ix.modes[c] = nil
		return nil
	}
	for _, s := range c.stores {
		if s.Op == ir.Store && !c.stepped {
			for _, v := range append(slices.Clone(unconvert(s.Args[1]).Args), s.Args[1]) {
				if v = unconvert(v); v.Op == ir.Const {
					values[v.Int] = true
				}
			}
		}
	}
	list := slices.Sorted(maps.Keys(values))
	ix.modes[c] = list[:min(len(list), budget.FrameModes)]
	return ix.modes[c]
}

// testedAgainst adds to values the constants that the branches of f test one of the loads for equality with.
func testedAgainst(f *ir.Func, loads map[*ir.Value]bool, values map[int64]bool) {
	for _, b := range f.Blocks {
		if b.Kind != ir.If {
			continue
		}
		test := unconvert(b.Control)
		for (test.Op == ir.Eq || test.Op == ir.Ne) && isZero(test.Args[1]) {
			test = unconvert(test.Args[0])
		}
		if loads[test] {
			values[0] = true
		} else if test.Op == ir.Eq || test.Op == ir.Ne {
			for i, a := range test.Args {
				if other := test.Args[1-i]; loads[unconvert(a)] && other.Op == ir.Const {
					values[other.Int] = true
				}
			}
		}
	}
}

// consulted reports whether c is read other than to be stepped, as a counter for statistics is not.
func (c *Cell) consulted() bool {
	unread := len(c.loads)
	for _, s := range c.stores {
		if s.Op == ir.Store && steps(s.Value) {
			unread--
		}
	}
	return unread > 0 || !c.stepped
}

// adrift reports whether c is a pointer that is set from memory which is no cell. Nothing can be known of its block.
func (ix *Index) adrift(c *Cell) bool {
	return c.IsPointer() && c.Target.Object == nil && slices.ContainsFunc(c.stores, func(s site) bool {
		if s.Op != ir.Store {
			return false
		}
		from := s.Args[1]
		for from.Op == ir.PtrAdd || from.Op == ir.Convert {
			from = from.Args[0]
		}
		return from.Op == ir.Load && len(ix.cells(PlaceOf(from))) == 0 && addressOf(from.Args[0]).Object == nil
	})
}
