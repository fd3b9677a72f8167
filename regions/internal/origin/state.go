package origin

import (
	"sync"

	"dspcheck/internal/ir"
	"dspcheck/regions/internal/budget"
	"dspcheck/regions/internal/memo"
)

// plainState returns the origin of c if it is a member of the program's own state
// in which nothing received is ever stored. Most cells are, and the answer is
// worked out once for all of them.
func (w *walk) plainState(c cell) (o Origin, plain bool) {
	if c.then != nil || len(c.homes) == 0 || c.homes[0].array || c.typ.Kind != ir.Int || c.root.Op == ir.Alloc {
		return o, false
	}
	h := c.homes[0]
	if h.record == nil || !HoldsPointer(h.record) || describesPacket(h.record) {
		return o, false
	}
	m := member{h.key, c.typ.Size, c.typ.Bits, c.typ.Signed}
	if w.surveying == nil {
		o = w.surveyed(m)
	} else if known, ok := w.surveying[h.key]; ok {
		o = known
	} else {
		w.surveying[h.key] = none
		o = w.survey(m)
		w.surveying[h.key] = o
	}
	return settled(o), o.Kind != Received && o.Kind != Frame
}

// A member is a key, as an integer of one type.
type member struct {
	key
	bytes  int64
	bits   int
	signed bool
}

// survey returns the best origin of all that is stored in m.
func (w *walk) survey(m member) Origin {
	typ := &ir.Type{Kind: ir.Int, Size: m.bytes, Bits: m.bits, Signed: m.signed}
	return w.storedIn(cell{spot: spot{typ: typ, homes: []home{{key: m.key}}}}, true)
}

// surveyed returns the survey of m, which is made once.
func (info *Info) surveyed(m member) Origin {
	once, known := info.members.Load(m)
	if !known {
		once, _ = info.members.LoadOrStore(m, sync.OnceValue(func() Origin {
			t := info.memory.Task("survey", nil)
			memo.Input(t, &m)
			w := info.newWorld(t).newWalk()
			return memo.Do(t, func() (Origin, bool) {
				w.surveying = map[key]Origin{m.key: none}
				return w.survey(m), w.steps >= budget.WalkWorthKeeping
			})
		}))
	}
	return once.(func() Origin)()
}

// storedIn returns what any function may put in one of the homes of c. The locals
// of other functions are seldom the structure that is meant, and count only if asked for.
func (w *walk) storedIn(c cell, locals bool) Origin {
	o := none
	for i, h := range c.homes {
		if pos := w.lent(h.key); pos != (ir.Pos{}) && c.then == nil {
			return received(rangeOf(c.typ), pos, "a device is given the address of "+h.String())
		}
		if c.then != nil && h.record != nil && describesPacket(h.record) {
			// Descriptors serve packets in both directions, so one says nothing of another.
			continue
		}
		writes := w.writes(h.key)
		for _, e := range writes[:min(len(writes), budget.OriginWrites)] {
			s, overlaps := c.within(i, e.homes[0], e.size())
			if !overlaps || !locals && e.root.Op == ir.Alloc && e.root.Object.Storage == ir.Local || w.spent() {
				continue
			}
			if s.then != nil && h.record != nil {
				s.then = new(*s.then)
				s.then.pooled = true
			}
			if o = either(o, w.put(e, s, leaving(e, nil))); o.isWhole() {
				return o
			}
		}
	}
	return o
}

// shared returns what c may hold whoever wrote it. When that was is not known, so
// the tests that any other function makes are taken to apply.
func (w *walk) shared(c cell, at site) Origin {
	vetoes := w.vetoes
	o := settled(w.storedIn(c, false))
	if wanted := c.last(); wanted.presumed != nil && o.Kind != Received && w.vetoes == vetoes {
		o = received(rangeOf(wanted.typ), wanted.presumed.Pos, wanted.presumed.Text)
	}
	for _, h := range c.homes {
		if o.Kind != Received || c.then != nil {
			break
		}
		for _, k := range w.checks(h.key) {
			same := k.load.Type.Size == c.typ.Size && (h.varies && k.home.varies || h.offset == k.home.offset)
			// Those that this function makes through the same pointer are placed on the path instead.
			placed := k.fn.Object == at.fn.Object && (k.fn != at.fn || k.fn.placeOf(k.load.Args[0]).root == c.root)
			if o.Kind == Received && same && !placed {
				o = w.suppose(o, k.load, site{fn: k.fn, block: k.load.Block, use: k.load.Block})
			}
		}
	}
	return o
}
