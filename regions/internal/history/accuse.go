package history

import (
	"maps"
	"slices"

	"dspcheck/internal/ir"
	"dspcheck/regions/internal/budget"
	"dspcheck/regions/internal/entry"
	"dspcheck/regions/internal/witness"
)

// A breach is an access, and where it fell.
type breach struct {
	access *ir.Value
	offset int64
}

// accuse keeps the fault of the step that led to n, unless the history is one that
// the entry's callers are there to avoid.
func (s *search) accuse(n *node) {
	f, e, before := *n.turn.Fault, s.cast.actors[n.actor], n.parent.schedule
	at := breach{f.Access, f.Offset}
	if n.turn.Premature {
		if !s.premature[at] && len(s.splicer.early) < maxDiscoveries {
			s.splicer.early = append(s.splicer.early, n)
		}
		s.premature[at] = true
		return
	}
	again := n.parent.turn != nil && n.parent.actor == n.actor
	switch {
	case slices.ContainsFunc(s.faults, func(g witness.Fault) bool { return g.Access == f.Access }):
	case before.stage < s.cast.setUp && n.actor != before.stage && before.actors[before.stage].wait == witness.Pausing:
		// The handler may not be enabled yet.
	case before.unlimited(s.cast, n.actor, n.turn):
	case s.cast.instance != nil && n.parent.turn == nil:
		// Nothing in the instance is the work of a history yet.
	case s.premature[at] && !again:
		// It must not be called in the initial state, and others have brought that state back.
	case e.Answerable() && e.Paired() && f.Offset < 0:
		// It has been called more often than its partner.
	case e.Answerable() && n.turn.Counted && !n.tested() && s.cast.leavesCounting(e):
	default:
		// Only a handler that fails as soon as main has set it up does so whatever the world does.
		f.History = s.story(n)
		f.NeedsData = f.NeedsData || n.parent.parent == nil || n.parent.parent.turn != nil || !e.Kind.Concurrent() || s.cast.actors[n.parent.actor].Kind != entry.Main
		s.faults = append(s.faults, f)
	}
}

// tested reports whether the actor of n has ever compared a count with a limit.
func (n *node) tested() bool {
	for m := n; m.turn != nil; m = m.parent {
		if m.actor == n.actor && m.turn.Tested {
			return true
		}
	}
	return false
}

// needed returns n and, from last to first, the steps before it that have a part in it. Those
// are main's, the constructor's, and the ones that write what a later one uses, begin it, or register its entry.
func (s *search) needed(n *node) []*node {
	var list []*node
	used, waiting := witness.Footprint{}, map[int]bool{}
	for ; n.turn != nil; n = n.parent {
		played := n
		for played.leapt {
			played = played.parent
		}
		registers := func(m *node) bool {
			f := s.cast.actors[m.actor].Func
			return n.state.Registered(f) && !n.parent.state.Registered(f)
		}
		own := s.rig.Footprint(played.parent.state, played.move, budget.CallSteps)
		founds := s.cast.actors[n.actor].Kind == entry.Main || s.cast.instance != nil && n.actor < s.cast.setUp
		if list == nil || founds || waiting[n.actor] || own.Feeds(used) || slices.ContainsFunc(list, registers) {
			maps.Copy(used, own)
			list, waiting[n.actor] = append(list, n), n.turn.Resumed
		}
	}
	return list
}

// story lists the steps that lead to last, with runs of like steps as one.
func (s *search) story(last *node) []witness.Step {
	var steps []witness.Step
	for _, n := range s.needed(last) {
		step := witness.Step{Entry: s.cast.actors[n.actor].Func, Times: n.times, Resumed: n.turn.Resumed, Data: n.turn.Data}
		if last := len(steps) - 1; last >= 0 && alike(steps[last], step) {
			steps[last].Times += step.Times
			if len(step.Data) > len(steps[last].Data) {
				steps[last].Data = step.Data
			}
		} else {
			steps = append(steps, step)
		}
	}
	slices.Reverse(steps)
	return steps
}

// alike reports whether two steps are of one entry, and no datum of both differs.
func alike(a, b witness.Step) bool {
	return a.Entry == b.Entry && a.Resumed == b.Resumed && !slices.ContainsFunc(a.Data, func(d witness.Datum) bool {
		return slices.ContainsFunc(b.Data, func(e witness.Datum) bool { return d.Name == e.Name && d.Value != e.Value })
	})
}
