package paths

import (
	"slices"

	"dspcheck/cr"
	"dspcheck/internal/ir"
)

// maxHeads bounds the assignments of pointers to bases that a loop tells apart.
const maxHeads = 4

// A head stands for many states at a loop's header. It is the state in which the
// loop was entered, but for its slots: the header's phis, then the known cells.
//
// A slot holds start + stride*k for an integer k of its own. At first it is
// taken that every k is 0, then that each k has one sign and that any two keep
// pace. A claim is given up when a state that comes back breaks it, and the loop
// is run again until none does. In
//
//	for (p = q; p > a; ) { p--; ... }
//
// p is q + 4*k, and the claim k <= 0 survives, so p < q after the decrement.
type head struct {
	slots  []slot
	broken map[claim]bool
	fences []fence
}

// A fence says that a phi never passes a value that the loop compares it with.
// It is how "p > a" shows that p is a at the exit.
type fence struct {
	slot  int
	limit value
	sign  int64 // 1 for a lower limit, -1 for an upper one
}

// holds reports whether the fence is true of s, in which its slot is as given.
func (f fence) holds(w *walker, s *state, now slot) bool {
	return !now.lost && now.start.base == f.limit.base && w.prove(s, f.on(now.start))
}

func (f fence) on(v value) cr.Cond { return cr.GE(v.n.Sub(f.limit.n).Times(f.sign), cr.Int(0)) }

type slot struct {
	start  value
	stride int64 // 0 while it has not been seen to move
	lost   bool  // nothing is known
}

// A claim says that signI*k[i] + signJ*k[j] >= 0. It is about one slot if i is j.
type claim struct {
	i, j         int
	signI, signJ int64
}

func (c claim) on(k []cr.Expr) cr.Cond {
	return cr.GE(k[c.i].Times(c.signI).Add(k[c.j].Times(c.signJ)), cr.Int(0))
}

// claims returns those that still stand, without the ones that the signs imply.
func (h *head) claims() []claim {
	var signed, pairs []claim
	for i, s := range h.slots {
		if !s.lost && s.stride != 0 {
			signed = append(signed, claim{i, i, 1, 1}, claim{i, i, -1, -1})
		}
	}
	for _, a := range signed {
		for _, b := range signed {
			if a.i < b.i && (h.broken[a] || h.broken[b]) {
				pairs = append(pairs, claim{a.i, b.i, a.signI, b.signI})
			}
		}
	}
	return slices.DeleteFunc(append(signed, pairs...), func(c claim) bool { return h.broken[c] })
}

// A loopRun finds the heads of a loop that is entered in one state.
type loopRun struct {
	*walker
	entry *state
	phis  []*ir.Value
	began int64 // what is younger belongs to one iteration
	heads []*head
}

// loop returns the states in which l may be left.
func (w *walker) loop(l *ir.Loop, entry *state) (exits []arrival) {
	r := loopRun{walker: w, entry: entry, phis: l.Header.Phis(), began: w.clock}
	r.heads = []*head{{slots: r.slotsOf(entry), broken: map[claim]bool{}}}
	r.heads[0].fences = r.fences(l, r.heads[0].slots)
	for changed := true; changed && !w.spent(); {
		changed, exits = false, nil
		for i := 0; i < len(r.heads); i++ { //nolint:intrange // cover adds heads
			for _, a := range w.region(l, r.stateOf(r.heads[i])) {
				if a.to != l.Header {
					exits = append(exits, a)
				} else if r.cover(a.state) {
					changed = true
				}
			}
		}
	}
	return exits
}

// fences returns those that the tests of l suggest and that hold at its entry.
func (r *loopRun) fences(l *ir.Loop, slots []slot) []fence {
	var fences []fence
	for _, b := range r.f.Blocks[l.Header.Index:l.End] {
		if b.Kind != ir.If || b.Control.Op < ir.Eq || b.Control.Op > ir.Le || !exact(b.Control.Args) {
			continue
		}
		for side, v := range b.Control.Args {
			i := slices.Index(r.phis, v)
			if i < 0 {
				continue
			}
			limit, ok := r.invariant(l, b.Control.Args[1-side])
			for _, sign := range []int64{1, -1} {
				if f := (fence{i, limit, sign}); ok && f.holds(r.walker, r.entry, slots[i]) {
					fences = append(fences, f)
				}
			}
		}
	}
	return fences
}

// invariant returns the value of v, if that is plainly the same all through l.
func (r *loopRun) invariant(l *ir.Loop, v *ir.Value) (value, bool) {
	switch {
	case v.Op == ir.Const || v.Op == ir.Addr:
		return r.get(r.entry, v), true
	case v.Block == nil || !l.Contains(v.Block):
		x, ok := r.entry.values[v]
		return x, ok
	case v.Op == ir.Convert && v.DerivedFrom() != nil:
		return r.invariant(l, v.Args[0])
	case v.Op == ir.PtrAdd && exact(v.Args):
		p, okP := r.invariant(l, v.Args[0])
		n, okN := r.invariant(l, v.Args[1])
		return p.plus(n.n.Times(v.Int)), okP && okN
	}
	return value{}, false
}

// slotsOf returns what s holds in the slots.
func (r *loopRun) slotsOf(s *state) []slot {
	var slots []slot
	add := func(v value, known bool) {
		slots = append(slots, slot{start: v, lost: !known || v.base != nil && v.base.born > r.began})
	}
	for _, phi := range r.phis {
		v, known := s.values[phi]
		add(v, known && exact([]*ir.Value{phi}))
	}
	for _, c := range r.entry.cells {
		add(s.find(c))
	}
	return slots
}

// stateOf returns the state that h stands for.
func (r *loopRun) stateOf(h *head) *state {
	s := r.entry.clone()
	s.cells = nil
	k := make([]cr.Expr, len(h.slots))
	content := func(i int, t *ir.Type) value {
		slot := h.slots[i]
		if slot.stride == 0 {
			return slot.start
		}
		k[i] = r.symbol()
		v := slot.start.plus(k[i].Times(slot.stride))
		if t.Kind == ir.Int {
			s.facts = s.facts.And(limits(v.n, t)...)
		}
		return v
	}
	for i, phi := range r.phis {
		if h.slots[i].lost {
			s.values[phi] = r.arbitrary(phi)
		} else {
			s.values[phi] = content(i, phi.Type)
		}
	}
	for i, c := range r.entry.cells {
		if i += len(r.phis); !h.slots[i].lost {
			s.remember(c.at, c.typ, content(i, c.typ))
		}
	}
	for _, f := range h.fences {
		s.facts = s.facts.And(f.on(s.values[r.phis[f.slot]]))
	}
	for _, c := range h.claims() {
		s.facts = s.facts.And(c.on(k))
	}
	return s
}

// cover makes some head stand for s too, and reports whether that changed one.
func (r *loopRun) cover(s *state) bool {
	now := r.slotsOf(s)
	sameBase := func(a, b slot) bool { return a.lost || b.lost || a.start.base == b.start.base }
	if i := slices.IndexFunc(r.heads, func(h *head) bool { return slices.EqualFunc(h.slots, now, sameBase) }); i >= 0 {
		return r.weaken(r.heads[i], s, now)
	}
	if len(r.heads) == maxHeads {
		return r.weaken(r.heads[0], s, now)
	}
	h := &head{slots: slices.Clone(now), broken: map[claim]bool{}}
	for i, slot := range now {
		// A start must mean the same in every iteration.
		if slot.start.n.Rank() > r.began {
			h.slots[i].start.n = r.heads[0].slots[i].start.n
		}
	}
	r.weaken(h, s, now)
	r.heads = append(r.heads, h)
	return true
}

// weaken gives up what h says that is not true of s, whose slots are now.
func (r *loopRun) weaken(h *head, s *state, now []slot) (changed bool) {
	k := make([]cr.Expr, len(now))
	for i := range h.slots {
		slot := &h.slots[i]
		switch moved := now[i].start.n.Sub(slot.start.n); {
		case slot.lost:
		case now[i].lost || now[i].start.base != slot.start.base:
			slot.lost, changed = true, true
		case !moved.Is(0):
			stride := divisor(slot.stride, moved)
			changed = changed || stride != slot.stride
			slot.stride, k[i] = stride, moved.Over(stride)
		}
	}
	for _, c := range h.claims() {
		if !r.prove(s, c.on(k)) {
			h.broken[c], changed = true, true
		}
	}
	standing := len(h.fences)
	h.fences = slices.DeleteFunc(h.fences, func(f fence) bool { return h.slots[f.slot].lost || !f.holds(r.walker, s, now[f.slot]) })
	return changed || len(h.fences) < standing
}
