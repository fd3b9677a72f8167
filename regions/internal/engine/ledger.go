package engine

import (
	"slices"

	"dspcheck/cr"
	"dspcheck/internal/ir"
	"dspcheck/regions/internal/budget"
	"dspcheck/regions/internal/role"
	kept "dspcheck/regions/internal/state"
)

// A ledger follows the frames of package state through one evaluation. It finds,
// from the history of writes, where their invariants were last known to hold, and
// turns that into facts. For the frames that are being traced it records transitions instead.
type ledger struct {
	*heap
	frames map[*kept.Cell][]*kept.Frame // those that the function may rely on, or is traced for
	traced bool
	trail  trail

	stated   map[uint64]*cr.Facts // by sighting: the facts that end in its invariants
	recalled []recollection       // since memory last changed
	heads    map[loopKey]bool
	known    map[*kept.Frame]*kept.Knowledge
	blocks   map[int64]block // by the rank of a Given or Unknown root
}

type loopKey struct {
	frame *kept.Frame
	loop  *ir.Loop
}

// An instance is one set of a frame's cells.
type instance struct {
	frame *kept.Frame
	base  Val // of the structure or the element; not valid for statics
}

func (a instance) same(b instance) bool {
	return a.frame == b.frame && a.base.Root.Same(b.base.Root) && a.base.E.Equal(b.base.E)
}

// A block is the bytes on either side of offset 0 in a root whose object is not known.
type block struct{ before, after cr.Expr }

func newLedger(h *heap, traced bool) *ledger {
	l := &ledger{
		heap: h, frames: map[*kept.Cell][]*kept.Frame{}, traced: traced,
		stated: map[uint64]*cr.Facts{}, heads: map[loopKey]bool{}, known: map[*kept.Frame]*kept.Knowledge{}, blocks: map[int64]block{},
	}
	for _, fr := range h.prog.frames {
		for _, c := range fr.Cells {
			l.frames[c] = append(l.frames[c], fr)
		}
	}
	return l
}

// knows returns what the function may take for granted of a frame.
func (l *ledger) knows(fr *kept.Frame) *kept.Knowledge {
	if l.known[fr] == nil {
		l.known[fr] = new(l.prog.knowledge(fr))
	}
	return l.known[fr]
}

// sharpen has the tests and stores of the function evaluated as exactly as lengths are.
func (l *ledger) sharpen() {
	for _, b := range l.fn.Blocks {
		if b.Kind == ir.If {
			l.roles.Raise(b.Control, role.Length)
		}
		for _, v := range b.Values {
			if v.Op == ir.Store && slices.ContainsFunc(l.prog.Cells(kept.PlaceOf(v)), func(c *kept.Cell) bool { return l.frames[c] != nil }) {
				l.roles.Raise(v.Args[1], role.Length)
			}
		}
	}
}

// instancesAt returns the instances that c is a cell of.
func (l *ledger) instancesAt(c cell) []instance {
	var list []instance
	for _, k := range l.cellsOf(c) {
		for _, fr := range l.frames[k] {
			in := instance{frame: fr}
			if k.PerInstance() {
				in.base = pointer(c.root, c.offset.Plus(-k.Offset))
			}
			list = append(list, in)
		}
	}
	return list
}

func (l *ledger) cellIn(in instance, k *kept.Cell) cell {
	if k.PerInstance() {
		return cell{root: in.base.Root, offset: in.base.E.Plus(k.Offset), typ: k.Type, field: k.Field}
	}
	return cell{root: l.global(k.Object), offset: cr.Int(k.Offset), typ: k.Type, field: k.Field}
}

// recall brings to mind what the invariants say of the scalar at p, which is about to be read.
func (l *ledger) recall(p Val, t *ir.Type, field string) {
	if len(l.frames) == 0 || p.Root == nil {
		return
	}
	if p.Root.Kind == Choice {
		// Each arm is taken by itself, since the other may point to what is no instance.
		a, b := p.arms()
		known := l.cur.facts
		l.recall(a, t, field)
		then := l.cur.facts.Since(known)
		l.cur.facts = known
		l.recall(b, t, field)
		if otherwise := l.cur.facts.Since(known); then != nil || otherwise != nil {
			l.cur.facts = known.Fork(p.Root.Cond, then, otherwise)
		}
		return
	}
	if p = p.flat(); p.Root.Kind == Null || p.Root.Kind == Fixed {
		return
	}
	for _, in := range l.instancesAt(cell{root: p.Root, offset: p.E, typ: t, field: field}) {
		if len(l.recalled) > 0 && l.recalled[0].mem != l.cur.mem {
			l.recalled = l.recalled[:0]
		}
		if !slices.ContainsFunc(l.recalled, func(r recollection) bool { return r.same(in) && l.cur.facts.Common(r.facts) == r.facts }) {
			l.state(in)
			l.recalled = append(l.recalled, recollection{in, l.cur})
		}
	}
}

// A recollection is an instance whose invariants were brought to mind, and the state after that.
type recollection struct {
	instance
	state
}

// state adds the invariants of an instance to the facts.
func (l *ledger) state(in instance) {
	seen := l.sightings(l.cur.mem, in)
	if l.traced {
		l.trail.see(in.frame, l.cur.facts, seen)
		return
	}
	key := hashOf(seen)
	if at, ok := l.stated[key]; !ok || l.cur.facts.Common(at) != at {
		facts := l.knows(in.frame).Facts(seen)
		l.prover.Charge(facts.Size() / symbolsPerStep)
		l.cur.facts = l.cur.facts.Concat(facts).And(l.drift(in)...)
		l.stated[key] = l.cur.facts
	}
}

// drift relates the contents of an instance across the last few pauses that lie straight behind the current point,
// as far back as one of them was read.
func (l *ledger) drift(in instance) []cr.Cond {
	var conds, useful []cr.Cond
	for m, left := l.cur.mem, budget.Drifts; left > 0 && m.kind == atWrite && !l.upsets(m.write, in); m = m.prev {
		l.prover.Charge(1)
		if w := m.write; w.all && w.callee == nil && w.passed == nil && !w.later {
			if before, after := l.snapshot(m.prev, in), l.snapshot(m, in); !before.Equal(after) {
				conds, left = append(conds, l.knows(in.frame).Drift(w.lets(), before, after)...), left-1
				if _, read := l.stated[hashOf([]kept.Sighting{{Snapshot: before}})]; read {
					useful = conds
				}
			}
		}
	}
	return useful
}

func hashOf(seen []kept.Sighting) uint64 {
	const prime = 1099511628211
	var h uint64
	for _, s := range seen {
		for _, c := range s.Snapshot {
			h = (h*prime+c.Value.Hash())*prime + c.After.Hash()
		}
	}
	return h
}

// pass notes that the current value, at which invariants may have had to hold, is done.
func (l *ledger) pass() {
	if len(l.frames) > 0 && l.cur.mem != nil {
		l.cur.mem = l.newMemory(memory{kind: atWrite, prev: l.cur.mem, write: &write{all: true, passed: l.at}})
	}
}

// settles reports whether the frame's invariants hold at m, whatever came before it.
func (l *ledger) settles(m *memory, in instance) bool {
	switch m.kind {
	case atEntry:
		return true
	case atAlloc:
		return m.root.Same(in.base.Root)
	case atWrite:
		return m.write.passed != nil && l.prog.yields(framePoint{in.frame, m.write.passed})
	case atHead:
		return l.yieldsIn(in.frame, m.head.loop)
	default:
		return false
	}
}

func (l *ledger) yieldsIn(fr *kept.Frame, loop *ir.Loop) bool {
	key := loopKey{fr, loop}
	yields, known := l.heads[key]
	if !known {
		yields = l.prog.yieldsIn(key)
		l.heads[key] = yields
	}
	return yields
}

// upsets reports whether w may break the invariants of an instance. That includes a
// callee's writes, but one that answers for them itself settles the frame again after them.
func (l *ledger) upsets(w *write, in instance) bool {
	return slices.ContainsFunc(in.frame.Cells, func(k *kept.Cell) bool {
		switch {
		case w.all:
			return (w.callee != nil || w.later) && l.mayChange(w, l.cellIn(in, k))
		case k.Object == nil:
			return w.field == k.Field && l.mayChange(w, l.cellIn(in, k))
		}
		return l.mayChange(w, l.cellIn(in, k))
	})
}

// latest returns the last memory up to m that has a bearing on whether the invariants hold.
func (l *ledger) latest(m *memory, in instance) *memory {
	for !l.settles(m, in) && (m.kind == atAlloc || m.kind == atWrite && !l.upsets(m.write, in)) {
		l.prover.Charge(1)
		m = m.prev
	}
	return m
}

// A standing says whether an instance meets its invariants at some memory.
type standing struct {
	sound bool
	// last are the sightings from before it was upset, if it is not sound.
	last []kept.Sighting
}

// sightings returns the latest contents of an instance, up to m, that meet the invariants.
func (l *ledger) sightings(m *memory, in instance) []kept.Sighting {
	return l.sightingsWith(m, in, map[*memory]standing{})
}

func (l *ledger) sightingsWith(m *memory, in instance, known map[*memory]standing) []kept.Sighting {
	if s := l.standingAt(m, in, known); !s.sound {
		return s.last
	}
	return []kept.Sighting{{Snapshot: l.snapshot(m, in)}}
}

func (l *ledger) standingAt(m *memory, in instance, known map[*memory]standing) standing {
	m = l.latest(m, in)
	s, ok := known[m]
	switch {
	case ok:
	case l.settles(m, in):
		s.sound = true
	case m.kind == atJoin:
		if s.sound = l.standingAt(m.prev, in, known).sound && l.standingAt(m.other, in, known).sound; !s.sound {
			s.last = either(m.cond, l.sightingsWith(m.prev, in, known), l.sightingsWith(m.other, in, known))
		}
	case m.kind == atExit:
		s = l.standingAt(m.prev, in, known)
		s.last = rewritten(s.last, m.exit)
	case m.kind == atHead && l.fn.Object.Func == l.fn:
		// The loop leaves the frame alone. In a copy, it may write it through an inlined parameter.
		s = l.standingAt(m.prev, in, known)
	default:
		s.last = l.sightingsWith(m.prev, in, known)
	}
	known[m] = s
	return s
}

// either returns the sightings of two paths, the first of which is taken where c holds.
func either(c cr.Cond, then, otherwise []kept.Sighting) []kept.Sighting {
	var list []kept.Sighting
	for side, own := range [][]kept.Sighting{then, otherwise} {
		other := [][]kept.Sighting{otherwise, then}[side]
		for _, s := range own {
			shared := slices.ContainsFunc(other, func(t kept.Sighting) bool {
				return s.Equal(t.Snapshot) && slices.EqualFunc(s.When, t.When, cr.Cond.Equal)
			})
			if !shared {
				s.When = append([]cr.Cond{[]cr.Cond{c, c.Not()}[side]}, s.When...)
			}
			if !shared || side == 0 {
				list = append(list, s)
			}
		}
	}
	if len(list) > budget.Sightings {
		return nil
	}
	return list
}

func rewritten(seen []kept.Sighting, f func(cr.Expr) cr.Expr) []kept.Sighting {
	list := make([]kept.Sighting, len(seen))
	for i, s := range seen {
		for _, c := range s.When {
			list[i].When = append(list[i].When, c.Map(f))
		}
		for _, c := range s.Snapshot {
			list[i].Snapshot = append(list[i].Snapshot, kept.Content{Value: f(c.Value), Before: f(c.Before), After: f(c.After)})
		}
	}
	return list
}
