package engine

import (
	"slices"

	"dspcheck/cr"
	"dspcheck/internal/ir"
	"dspcheck/regions/internal/budget"
	"dspcheck/regions/internal/memo"
	kept "dspcheck/regions/internal/state"
)

// Trace returns what f does to each of the frames, and leaves out those of which it
// cannot tell. It assumes none of their invariants, so the induction can try any
// claims on the one evaluation.
func Trace(prog *Program, f *ir.Func, frames []*kept.Frame) map[*kept.Frame][]kept.Transition {
	found := map[*kept.Frame][]kept.Transition{}
	var plain []*kept.Frame
	for _, fr := range frames {
		if !calls(f, fr.HelpedBy) {
			plain = append(plain, fr)
			continue
		}
		g := prog.Inline(f, budget.HelperValues*budget.HelperCalls, func(in Inlining) bool { return fr.Helper(in.Callee) })
		if !calls(g, fr.HelpedBy) {
			trace(prog, g, []*kept.Frame{fr}, found)
		}
	}
	if plain != nil {
		trace(prog, f, plain, found)
	}
	return found
}

func calls(f *ir.Func, match func(*ir.Value) bool) bool {
	return slices.ContainsFunc(f.Blocks, func(b *ir.Block) bool { return slices.ContainsFunc(b.Values, match) })
}

func trace(prog *Program, f *ir.Func, frames []*kept.Frame, found map[*kept.Frame][]kept.Transition) {
	t := prog.Memory.Task("trace", f)
	w := newWorld(prog, t, f, frames)
	for i, list := range memo.Do(t, func() ([][]kept.Transition, bool) { return transitions(w, f) }) {
		found[frames[i]] = list
	}
}

// transitions returns those of f, for each frame of its world.
func transitions(w *world, f *ir.Func) (found [][]kept.Transition, dear bool) {
	e := newEvaluator(w, f, Options{Exact: true, Steps: budget.TraceSteps, traced: true})
	e.enter()
	e.run(0, len(f.Blocks))
	for _, b := range f.Blocks {
		if e.cur = e.out[b.Index][0]; b.Kind == ir.Return && e.cur.mem != nil {
			e.at = nil
			e.ledger.handOver(func(*kept.Frame) bool { return true })
		}
	}
	found = make([][]kept.Transition, len(w.frames))
	for _, n := range e.ledger.trail {
		if n.transition != nil {
			i := slices.Index(w.frames, n.frame)
			found[i] = append(found[i], *n.transition)
		}
	}
	return found, e.prover.Steps() >= budget.WorthKeeping
}

// A trail is what a trace has noted so far, in order.
type trail []note

// A note is an instance that was written, a sighting, or a transition.
type note struct {
	frame      *kept.Frame
	written    *instance
	seen       []kept.Sighting
	facts      *cr.Facts // where it was seen
	transition *kept.Transition
}

func (t *trail) see(fr *kept.Frame, facts *cr.Facts, seen []kept.Sighting) {
	*t = append(*t, note{frame: fr, seen: seen, facts: facts})
}

// seenOn returns the latest sightings that lie on the path to the given facts, other than those in known.
func (t trail) seenOn(fr *kept.Frame, facts *cr.Facts, known []kept.Sighting) []kept.Sighting {
	var list []kept.Sighting
	for _, n := range slices.Backward(t) {
		if n.frame != fr || n.seen == nil || facts.Common(n.facts) != n.facts {
			continue
		}
		for _, s := range n.seen {
			same := func(u kept.Sighting) bool { return s.Equal(u.Snapshot) }
			if len(list) < budget.Sightings && !slices.ContainsFunc(list, same) && !slices.ContainsFunc(known, same) {
				list = append(list, s)
			}
		}
	}
	return list
}

// written returns the instances that the function has written so far, and the statics of each frame.
func (l *ledger) written() []instance {
	var list []instance
	for _, n := range l.trail {
		if n.written != nil && !slices.ContainsFunc(list, n.written.same) {
			list = append(list, *n.written)
		}
	}
	return list
}

// begin notes the statics, which callees and block writes may write as well as stores.
func (l *ledger) begin() {
	for _, fr := range l.prog.frames {
		if l.traced && !fr.Cells[0].PerInstance() {
			l.trail = append(l.trail, note{frame: fr, written: &instance{frame: fr}})
		}
	}
}

// stored notes that the current value, a store, has written the scalar at p.
func (l *ledger) stored(p Val, t *ir.Type) {
	if !l.traced {
		return
	}
	if p.Root.Kind == Choice {
		a, b := p.arms()
		l.stored(a, t)
		l.stored(b, t)
		return
	}
	if p = p.flat(); p.Root.Kind == Null {
		return
	}
	for _, in := range l.instancesAt(cell{root: p.Root, offset: p.E, typ: t, field: l.at.Field}) {
		if l.trail = append(l.trail, note{frame: in.frame, written: &in}); !l.at.Volatile && l.prog.glimpsed(framePoint{in.frame, l.at}) {
			l.transit(l.cur, in, true)
		}
	}
}

// yield records the transitions of the frames whose invariants must hold at the current value.
func (l *ledger) yield() {
	l.handOver(func(fr *kept.Frame) bool { return l.prog.yields(framePoint{fr, l.at}) })
}

// yieldAtHead does the same where control enters a loop, or goes round it.
func (l *ledger) yieldAtHead(loop *ir.Loop) {
	l.handOver(func(fr *kept.Frame) bool { return l.yieldsIn(fr, loop) })
}

func (l *ledger) handOver(due func(*kept.Frame) bool) {
	if !l.traced || l.cur.mem == nil {
		return
	}
	for _, in := range l.written() {
		if due(in.frame) {
			room := budget.Transitions
			l.split(l.cur, in, map[*memory]standing{}, &room)
		}
	}
}

// split records a transition for each path on which the instance was upset. The
// prover does better on one path at a time than on the choice among them all.
func (l *ledger) split(at state, in instance, known map[*memory]standing, room *int) {
	m := l.latest(at.mem, in)
	if l.standingAt(m, in, known).sound {
		return
	}
	if *room--; m.kind != atJoin || *room <= 0 {
		l.transit(at, in, false)
		return
	}
	for i, side := range []*memory{m.prev, m.other} {
		c := []cr.Cond{m.cond, m.cond.Not()}[i]
		if !l.prover.Glance(at.facts, c.Not()) {
			// The facts of the side come first, so that what was seen on it is found again.
			facts := m.sides[i].Concat(at.facts.Since(at.facts.Common(m.sides[i]))).And(c)
			l.split(state{facts, side}, in, known, room)
		}
	}
}

func (l *ledger) transit(at state, in instance, glimpse bool) {
	defer func(cur state) { l.cur = cur }(l.cur)
	l.cur = at
	t := &kept.Transition{Func: l.fn.Object.Func, From: l.sightings(at.mem, in), To: l.snapshot(at.mem, in), Glimpse: glimpse, Facts: l.cur.facts}
	if t.Seen = l.trail.seenOn(in.frame, at.facts, t.From); l.guessing == 0 {
		l.trail = append(l.trail, note{frame: in.frame, transition: t})
	}
}
