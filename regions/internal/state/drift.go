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

// The moves of a writer are the ways that it may move each cell.
type moves struct {
	writer *ir.Func
	cells  []drift
}

// drifts returns the moves of each writer. A handler that only adds to a count
// cannot undo a reader's test that there is something to read.
func (s *solver) drifts() []moves {
	var found []moves
	for i := range s.passages {
		t := &s.passages[i]
		if t.Func == nil || t.Glimpse {
			continue
		}
		at := slices.IndexFunc(found, func(m moves) bool { return m.writer == t.Func })
		if at < 0 {
			at, found = len(found), append(found, moves{t.Func, make([]drift, len(s.shape))})
		}
		for cell, c := range s.shape {
			if s.stepped[cell] && !c.IsPointer() && len(t.From) > 0 && t.concurrent {
				found[at].cells[cell] |= s.driftOf(t, cell)
			} else {
				found[at].cells[cell] = up | down
			}
		}
	}
	return found
}

func (s *solver) driftOf(t *passage, cell int) drift {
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

// driftOn returns the ways that other entries may move each cell on the given occasion, while f is under way.
func (fr *Frame) driftOn(f *ir.Func, on entry.Occasion) []drift {
	interrupts := func(g *ir.Func) bool { return fr.index.entries.Running(g).Interrupts(fr.index.entries.Running(f), on) }
	if c := fr.Cells[0]; c.Each || slices.ContainsFunc(c.copies(), func(s site) bool { return interrupts(s.in) }) {
		return nil
	}
	all := make([]drift, len(fr.Cells))
	for _, m := range fr.drifts {
		if interrupts(m.writer) {
			for i, d := range m.cells {
				all[i] |= d
			}
		}
	}
	return all
}
