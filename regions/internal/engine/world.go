package engine

import (
	"context"
	"slices"

	"dspcheck/cr"
	"dspcheck/internal/ir"
	"dspcheck/regions/internal/entry"
	"dspcheck/regions/internal/memo"
	kept "dspcheck/regions/internal/state"
)

// A world is all that an evaluation may learn about the code outside its function.
// Each question is noted, so that a cached result is used only while it would get the
// same answers. To learn something new, add a question here: whatever reaches an
// evaluation another way would leave stale proofs in the cache.
type world struct {
	*tables
	run    context.Context
	frames []*kept.Frame // that the function relies on, or is traced for

	Summary               func(*ir.Func) *Summary
	Escapes, AddressTaken func(*ir.Object) bool
	Lent                  func(kept.Place) bool
	Cells                 func(kept.Place) []*kept.Cell

	writable                func(*ir.Object) bool
	targets                 func(*ir.Value) targets
	mayModify               func(modification) bool
	pointsTo                func(pointing) reach
	pauseAt                 func(pausePoint) pausing
	interruptible, disturbs func(occasion) bool
	resets                  func(occasion) resetting
	writtenBy               func(writing) bool

	// About the frames. What they hold besides their cells is learnt only here.
	yields, glimpsed func(framePoint) bool
	yieldsIn         func(loopKey) bool
	knowledge        func(*kept.Frame) kept.Knowledge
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
	framePoint struct {
		frame *kept.Frame
		at    *ir.Value
	}
	writing struct {
		place kept.Place
		kind  entry.Kind
	}
)

// newWorld returns the world of the task t, which evaluates f.
func newWorld(p *Program, t *memo.Task, f *ir.Func, frames []*kept.Frame) *world {
	for _, fr := range frames {
		memo.Lend(t, fr)
		memo.Input(t, &fr.Cells)
	}
	info, state := p.alias, p.State
	return &world{
		tables: &p.tables, run: p.run, frames: frames,
		Summary:      memo.Fetch(t, p.summaries),
		Escapes:      memo.Question(t, info.Escapes),
		AddressTaken: memo.Question(t, info.AddressTaken),
		Lent:         memo.Question(t, state.Lent),
		Cells:        memo.Question(t, state.Cells),
		writable:     memo.Question(t, func(o *ir.Object) bool { return info.Escapes(o) || len(info.Writers(o)) > 0 }),
		targets: memo.Question(t, func(call *ir.Value) (a targets) {
			a.funcs, a.complete = info.Targets(call)
			return a
		}),
		mayModify: memo.Question(t, func(q modification) bool { return info.MayModify(q.callee, q.object) }),
		pointsTo: memo.Question(t, func(q pointing) reach {
			objects, complete := info.PointsTo(q.pointer)
			return reach{slices.Contains(objects, q.object), complete}
		}),
		pauseAt: memo.Question(t, func(q pausePoint) (a pausing) {
			a.Pause, a.matters = state.PauseAt(q.fn, q.at)
			return a
		}),
		interruptible: memo.Question(t, func(q occasion) bool { return state.Interruptible(q.fn, q.on) }),
		disturbs:      memo.Question(t, func(q occasion) bool { return state.Disturbs(q.fn, q.on, q.place) }),
		resets: memo.Question(t, func(q occasion) (a resetting) {
			if cells := state.Cells(q.place); len(cells) > 0 {
				a.to, a.only = state.Resets(q.fn, q.on, cells[0])
			}
			return a
		}),
		writtenBy: memo.Question(t, func(q writing) bool { return state.WrittenBy(q.place, q.kind) }),
		yields:    memo.Question(t, func(q framePoint) bool { return q.frame.Yields(f, q.at) }),
		glimpsed:  memo.Question(t, func(q framePoint) bool { return q.frame.Glimpsed(f, q.at) }),
		yieldsIn:  memo.Question(t, func(q loopKey) bool { return q.frame.YieldsIn(f, q.loop) }),
		knowledge: memo.Question(t, func(fr *kept.Frame) kept.Knowledge { return fr.KnownTo(f) }),
	}
}

func (w *world) Targets(call *ir.Value) ([]*ir.Object, bool) {
	t := w.targets(call)
	return t.funcs, t.complete
}

func (w *world) MayModify(f *ir.Func, o *ir.Object) bool {
	return w.mayModify(modification{f, o})
}

func (w *world) PauseAt(f *ir.Func, v *ir.Value) (kept.Pause, bool) {
	a := w.pauseAt(pausePoint{f, v})
	return a.Pause, a.matters
}

func (w *world) Interruptible(f *ir.Func, on entry.Occasion) bool {
	return w.interruptible(occasion{fn: f, on: on})
}

func (w *world) Disturbs(f *ir.Func, on entry.Occasion, p kept.Place) bool {
	return w.disturbs(occasion{f, on, p})
}

func (w *world) Resets(f *ir.Func, on entry.Occasion, p kept.Place) (cr.Interval, bool) {
	a := w.resets(occasion{f, on, p})
	return a.to, a.only
}

func (w *world) WrittenBy(p kept.Place, kinds ...entry.Kind) bool {
	return slices.ContainsFunc(kinds, func(k entry.Kind) bool { return w.writtenBy(writing{p, k}) })
}

// constant reports whether o always holds its initial image.
func (w *world) constant(o *ir.Object) bool {
	return o.Init != nil && !o.Weak && (o.ReadOnly() || o.Storage == ir.Global && !w.writable(o))
}

// reaches reports whether a pointer with a Given or Unknown root may point into
// an object, and whether the code shows that it does.
func (w *world) reaches(r, object *Root) (may, shown bool) {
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
	a := w.pointsTo(pointing{r.from, o.Linked()})
	return a.shown || !a.complete && w.Escapes(o), a.shown
}
