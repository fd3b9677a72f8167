package state

import (
	"slices"

	"dspcheck/cr"
	"dspcheck/internal/ir"
	"dspcheck/regions/internal/entry"
)

// A drift says which ways a writer may move a cell.
type drift uint8

const (
	up drift = 1 << iota
	down
)

// drifts returns, for each writer, the ways that it may move each cell. A handler
// that only adds to a count cannot undo a reader's test that there is something to read.
func (s *solver) drifts(transitions []Transition) map[*ir.Func][]drift {
	found := map[*ir.Func][]drift{}
	for i := range transitions {
		t := &transitions[i]
		if t.Func == nil || t.Glimpse {
			continue
		}
		writer := t.Func.Object.Func
		if found[writer] == nil {
			found[writer] = make([]drift, len(s.Cells))
		}
		for cell, c := range s.Cells {
			if c.stepped && !c.IsPointer() && len(t.From) > 0 && s.index.entries.Running(writer).Interrupts(s.users, entry.Unseen) {
				found[writer][cell] |= s.driftOf(t, cell)
			} else {
				found[writer][cell] = up | down
			}
		}
	}
	return found
}

func (s *solver) driftOf(t *Transition, cell int) drift {
	var d drift
	for _, from := range t.From {
		was, now := from.Snapshot[cell].Value, t.To[cell].Value
		if was.Equal(now) {
			continue
		}
		known := s.assuming(t).And(from.When...)
		if !s.prover.Holds(known, cr.LE(now, was)) {
			d |= up
		}
		if !s.prover.Holds(known, cr.GE(now, was)) {
			d |= down
		}
	}
	return d
}

// Drift returns how the cells compare before and after other entries have run on the given occasion, while f is under way.
func (fr *Frame) Drift(f *ir.Func, on entry.Occasion, before, after Snapshot) []cr.Cond {
	interrupts := func(g *ir.Func) bool { return fr.index.entries.Running(g).Interrupts(fr.index.entries.Running(f), on) }
	if c := fr.Cells[0]; c.Each || slices.ContainsFunc(c.copies(), func(s site) bool { return interrupts(s.in) }) {
		return nil
	}
	var conds []cr.Cond
	for i := range fr.Cells {
		var d drift
		for writer, moves := range fr.drifts {
			if interrupts(writer) {
				d |= moves[i]
			}
		}
		switch d {
		case up:
			conds = append(conds, cr.GE(after[i].Value, before[i].Value))
		case down:
			conds = append(conds, cr.LE(after[i].Value, before[i].Value))
		}
	}
	return conds
}
