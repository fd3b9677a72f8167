package engine

import (
	"slices"

	"dspcheck/alias"
	"dspcheck/cr"
	"dspcheck/internal/ir"
	"dspcheck/internal/snapshot"
	"dspcheck/regions/internal/entry"
	"dspcheck/regions/internal/memo"
	kept "dspcheck/regions/internal/state"
)

// A world is all that an evaluation may learn about the code outside its function.
// Each question is noted, so that a cached result is used only while it would get the
// same answers. To learn something new, add a question here: whatever reaches an
// evaluation another way would leave stale proofs in the cache.
type world struct {
	*questions
	*tables
	frames map[*ir.Object][]*kept.Frame // an evaluation that has any is not cached
	task   *memo.Task
}

type questions struct {
	summary                         *memo.Question[*ir.Func, *Summary]
	framed                          *memo.Question[*ir.Object, bool]
	targets                         *memo.Question[*ir.Value, targets]
	escapes, addressTaken, writable *memo.Question[*ir.Object, bool]
	mayModify                       *memo.Question[modification, bool]
	pointsTo                        *memo.Question[pointing, reach]
	pauseAt                         *memo.Question[pausePoint, pausing]
	interruptible, disturbs         *memo.Question[occasion, bool]
	resets                          *memo.Question[occasion, resetting]
	lent                            *memo.Question[kept.Place, bool]
	writtenBy                       *memo.Question[writing, bool]
	cells                           *memo.Question[kept.Place, []*kept.Cell]
}

// The arguments and the answers that have several parts.
type (
	targets struct {
		funcs    []*ir.Object
		complete bool
	}
	modification struct {
		callee *ir.Func
		object *ir.Object
	}
	pointing struct {
		pointer *ir.Value
		object  *ir.Object
	}
	reach      struct{ shown, complete bool }
	pausePoint struct {
		fn *ir.Func
		at *ir.Value
	}
	pausing struct {
		kept.Pause
		matters bool
	}
	occasion struct {
		fn    *ir.Func
		on    entry.Occasion
		place kept.Place
	}
	resetting struct {
		to   cr.Interval
		only bool
	}
	writing struct {
		place kept.Place
		kind  entry.Kind
	}
)

func newQuestions(p *Program, info *alias.Info, summaries func(*ir.Func) *Summary) *questions {
	m, state := p.Memory, p.State
	return &questions{
		summary: memo.Define(m, "summary", func(f *ir.Func) *Summary {
			s := summaries(f)
			memo.Publish(m, s, func(p snapshot.Pointer) bool { return snapshot.As[Need](p) != nil || snapshot.As[Input](p) != nil })
			return s
		}),
		framed: memo.Define(m, "framed", func(o *ir.Object) bool { return len(p.frames[o]) > 0 }),
		targets: memo.Define(m, "targets", func(call *ir.Value) (t targets) {
			t.funcs, t.complete = info.Targets(call)
			return t
		}),
		escapes:      memo.Define(m, "escapes", info.Escapes),
		addressTaken: memo.Define(m, "address taken", info.AddressTaken),
		writable:     memo.Define(m, "writable", func(o *ir.Object) bool { return info.Escapes(o) || len(info.Writers(o)) > 0 }),
		mayModify:    memo.Define(m, "may modify", func(q modification) bool { return info.MayModify(q.callee, q.object) }),
		pointsTo: memo.Define(m, "points to", func(q pointing) reach {
			objects, complete := info.PointsTo(q.pointer)
			return reach{slices.Contains(objects, q.object), complete}
		}),
		pauseAt: memo.Define(m, "pause", func(q pausePoint) (a pausing) {
			a.Pause, a.matters = state.PauseAt(q.fn, q.at)
			return a
		}),
		interruptible: memo.Define(m, "interruptible", func(q occasion) bool { return state.Interruptible(q.fn, q.on) }),
		disturbs:      memo.Define(m, "disturbs", func(q occasion) bool { return state.Disturbs(q.fn, q.on, q.place) }),
		resets: memo.Define(m, "resets", func(q occasion) (a resetting) {
			if cells := state.Cells(q.place); len(cells) > 0 {
				a.to, a.only = state.Resets(q.fn, q.on, cells[0])
			}
			return a
		}),
		lent:      memo.Define(m, "lent", state.Lent),
		writtenBy: memo.Define(m, "written by", func(q writing) bool { return state.WrittenBy(q.place, q.kind) }),
		cells:     memo.Define(m, "cells", state.Cells),
	}
}

func (w world) Summary(f *ir.Func) *Summary     { return w.summary.Ask(w.task, f) }
func (w world) Escapes(o *ir.Object) bool       { return w.escapes.Ask(w.task, o) }
func (w world) AddressTaken(o *ir.Object) bool  { return w.addressTaken.Ask(w.task, o) }
func (w world) Lent(p kept.Place) bool          { return w.lent.Ask(w.task, p) }
func (w world) Cells(p kept.Place) []*kept.Cell { return w.cells.Ask(w.task, p) }

func (w world) Targets(call *ir.Value) ([]*ir.Object, bool) {
	t := w.targets.Ask(w.task, call)
	return t.funcs, t.complete
}

func (w world) MayModify(f *ir.Func, o *ir.Object) bool {
	return w.mayModify.Ask(w.task, modification{f, o})
}

func (w world) PauseAt(f *ir.Func, v *ir.Value) (kept.Pause, bool) {
	a := w.pauseAt.Ask(w.task, pausePoint{f, v})
	return a.Pause, a.matters
}

func (w world) Interruptible(f *ir.Func, on entry.Occasion) bool {
	return w.interruptible.Ask(w.task, occasion{fn: f, on: on})
}

func (w world) Disturbs(f *ir.Func, on entry.Occasion, p kept.Place) bool {
	return w.disturbs.Ask(w.task, occasion{f, on, p})
}

func (w world) Resets(f *ir.Func, on entry.Occasion, p kept.Place) (cr.Interval, bool) {
	a := w.resets.Ask(w.task, occasion{f, on, p})
	return a.to, a.only
}

func (w world) WrittenBy(p kept.Place, kinds ...entry.Kind) bool {
	return slices.ContainsFunc(kinds, func(k entry.Kind) bool { return w.writtenBy.Ask(w.task, writing{p, k}) })
}

// constant reports whether o always holds its initial image.
func (w world) constant(o *ir.Object) bool {
	return o.Init != nil && !o.Weak && (o.ReadOnly() || o.Storage == ir.Global && !w.writable.Ask(w.task, o))
}

// reaches reports whether a pointer with a Given or Unknown root may point into
// an object, and whether the code shows that it does.
func (w world) reaches(r, object *Root) (may, shown bool) {
	o := object.Object
	if r.Kind == Given && object.rank != 0 || !w.AddressTaken(o) && !w.Escapes(o) {
		return false, false
	}
	if r.Kind != Unknown {
		return true, false
	}
	if r.from == nil {
		return true, true
	}
	a := w.pointsTo.Ask(w.task, pointing{r.from, o.Linked()})
	return a.shown || !a.complete && w.Escapes(o), a.shown
}
