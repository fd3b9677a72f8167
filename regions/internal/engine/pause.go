package engine

import (
	"dspcheck/cr"
	"dspcheck/internal/ir"
	"dspcheck/regions/internal/entry"
	"dspcheck/regions/internal/formula"
	kept "dspcheck/regions/internal/state"
)

// This file has what interrupts, tasks and devices do to memory while a function runs.

// pause lets other entries and devices write, at the current value.
func (e *evaluator) pause(p kept.Pause) {
	e.apply(&write{all: true, globals: true, pause: &p, cause: "memory that an interrupt or a device writes"})
	if p.Foreign {
		e.apply(&write{all: true, globals: true, cause: "memory that unseen code writes"})
	}
}

// pauseAt makes the pause that goes with the load or store v, if there is one, and returns it.
func (e *evaluator) pauseAt(v *ir.Value) kept.Pause {
	p, matters := e.prog.PauseAt(e.fn, v)
	if matters {
		e.ledger.yield()
		e.pause(p)
		e.ledger.pass()
	}
	return p
}

// letIn makes a pause for an occasion that no volatile access or unseen write stands for.
func (e *evaluator) letIn(on entry.Occasion) {
	if e.cur.mem != nil && e.prog.Interruptible(e.fn, on) {
		e.pause(kept.Pause{Occasion: on})
	}
}

func (c cell) place() kept.Place {
	p := kept.Place{Field: c.field, Type: c.typ}
	if c.root.Global() {
		p.Object = c.root.Object
		p.Offset, p.Fixed = c.offset.Const()
	}
	if isText(c.typ) {
		p.Type, p.Offset, p.Fixed = byteType, 0, false
	}
	return p
}

// Place returns where the input lies. It is the zero Place for a parameter.
func (in *Input) Place() kept.Place {
	if in.Base == nil {
		return kept.Place{}
	}
	return cell{root: in.Base, offset: cr.Int(in.Offset), typ: in.Type, field: in.Field}.place()
}

// cellsOf returns what c is to package state.
func (h *heap) cellsOf(c cell) []*kept.Cell {
	if c.field == "" && !c.root.Global() || isText(c.typ) {
		return nil
	}
	p := c.place()
	cells, known := h.cells[p]
	if !known {
		cells = h.prog.Cells(p)
		h.cells[p] = cells
	}
	return cells
}

type disturbance struct {
	kept.Place
	on entry.Occasion
}

// disturbed reports whether another entry may write c on the given occasion.
func (h *heap) disturbed(c cell, on entry.Occasion) bool {
	key := disturbance{c.place(), on}
	answer, known := h.disturbances[key]
	if !known {
		answer = h.prog.Disturbs(h.fn, on, key.Place)
		h.disturbances[key] = answer
	}
	return answer
}

// changedAt reports whether c may change during a pause.
func (h *heap) changedAt(p *kept.Pause, c cell) bool {
	switch {
	case (c.root.Global() || c.field != "" && (c.root.Kind != Object || h.shared(c.root.Object))) && h.disturbed(c, p.Occasion):
		return true
	case len(h.cellsOf(c)) > 0:
		return false
	case c.root.Global():
		return p.Polls && h.prog.Lent(c.place())
	case c.root.Kind == Object:
		return h.shared(c.root.Object) && (p.Polls && h.prog.Escapes(c.root.Object) || h.prog.Disturbs(h.fn, p.Occasion, kept.Place{Object: c.root.Object, Type: c.typ}))
	case p.Polls && h.lentRoots[c.root.rank]:
		return true
	case c.root.Kind == Unknown:
		return c.field == "" && p.Polls
	}
	return !h.rely(c)
}

// lets returns the occasion on which other entries make a write of all.
func (w *write) lets() entry.Occasion {
	if w.pause != nil {
		return w.pause.Occasion
	}
	return w.occasion
}

// interrupted returns c after a write of all. Where other entries can only set it
// back, as a timeout does to a count, it is either as it was or as they leave it.
func (h *heap) interrupted(m *memory, c cell) Val {
	w, cells := m.write, h.cellsOf(c)
	if len(cells) == 0 || w.callee != nil || w.later || c.typ.Kind != ir.Int || m.limit-m.rank < 2 {
		return h.unknownAt(m, c, w.cause)
	}
	r, only := h.prog.Resets(h.fn, w.lets(), c.place())
	if !only {
		return h.unknownAt(m, c, w.cause)
	}
	old := h.read(m.prev, c)
	if !old.valid || old.E.Size() > formula.MaxDatumSize {
		return h.unknownAt(m, c, w.cause)
	}
	// One variable says both whether it was set, and to what.
	m.rank++
	set := h.declare(m.rank, Var{Kind: Datum, Name: h.datumName(), From: h.at, Cause: w.cause, Place: c.place(), within: cr.Interval{Lo: r.Lo - 1, Hi: r.Hi}})
	old.E = cr.If(cr.GE(set, cr.Int(r.Lo)), set, old.E)
	return old
}

// shared reports whether code outside the function may have the address of a local or a heap block.
func (h *heap) shared(o *ir.Object) bool {
	return h.released[o] || o.Storage == ir.Heap || h.prog.Escapes(o)
}

// changedByCall reports whether c may change in a call of which only w is known.
func (h *heap) changedByCall(w *write, c cell) bool {
	if cells := h.cellsOf(c); len(cells) > 0 && (w.callee == nil || c.root.Global()) {
		// Unseen code gets at a cell only through an entry.
		if disturbed := h.disturbed(c, w.occasion); disturbed || w.callee == nil {
			return disturbed
		}
	}
	if c.root.Kind == Object {
		return (!w.globals || c.root.rank == 0 || h.released[c.root.Object]) && h.prog.MayModify(w.callee, c.root.Object) ||
			c.root.Global() && h.disturbed(c, max(w.occasion, entry.Volatile))
	}
	return !w.globals || c.root.Kind == Unknown || !h.rely(c)
}

// spares reports whether w, which is no call, leaves c alone because c is a cell
// of package state, and all the ways to write one are known.
func (h *heap) spares(w *write, c cell) bool {
	for _, k := range h.cellsOf(c) {
		switch {
		case k.Object != nil && !k.Roams && !w.root.Same(c.root):
			return true
		case k.Object == nil && w.typ != nil && w.field != k.Field, k.Plain && w.typ != nil && !w.lo.IsConst():
			return true
		}
	}
	return false
}

// follows reports whether the volatile load at p reads what the program itself has
// stored there, so that it need not be taken for data.
func (e *evaluator) follows(p Val, load *ir.Value, pause kept.Pause) bool {
	if p = p.flat(); p.Root.Kind == Choice || p.Root.Kind == Fixed || p.Root.Kind == Null {
		return false
	}
	if o := p.Root.Object; p.Root.Kind == Object && o.Storage == ir.Local {
		return !e.prog.AddressTaken(o)
	}
	// A wait that no known entry can end is for a writer that is not in sight.
	c := cell{root: p.Root, offset: p.E, typ: load.Type, field: load.Field}
	return len(e.cellsOf(c)) > 0 && (!pause.Waits || e.disturbed(c, pause.Occasion))
}
