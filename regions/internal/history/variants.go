package history

import (
	"slices"

	"dspcheck/regions/internal/budget"
	"dspcheck/regions/internal/witness/trial"
)

// A course is a path through an actor.
type course struct {
	actor int
	path  uint64
}

// A variant is data to try, and the course that it is a blind change to, if it is one.
type variant struct {
	trial  *trial.Trial
	change trial.Choice
	of     course
	only   trial.Choice // if the run that suggested it had no other data
}

// variants plays an actor on uniform data, and then changes one source at a time
// in the runs that took a new path: as its comparisons suggest, or blindly.
func (s *search) variants(from *node, actor int) []*node {
	var likely, blind []variant
	if from.turn != nil && from.actor == actor {
		likely = append(likely, variant{trial: from.move.Trial})
	}
	for _, setting := range trial.Extremes {
		likely = append(likely, variant{trial: trial.Uniform(setting)})
	}
	var children []*node
	began := s.left
	tried, paths := map[uint64]bool{}, map[uint64]bool{}
	given := map[trial.Choice]bool{} // to the runs that had no other data
	for len(likely)+len(blind) > 0 && len(children) < budget.Variants && !s.spent() {
		// A long set-up, once it has run to its end, leaves the steps to those that it sets up.
		if began-s.left > budget.SetUpSteps && from.schedule.settingUp(s.cast, actor) && slices.ContainsFunc(children, func(n *node) bool { return n.state != nil }) {
			break
		}
		if len(likely) == 0 {
			likely, blind = blind, nil
		}
		v := likely[0]
		if likely = likely[1:]; tried[v.trial.Hash()] || given[v.only] {
			continue
		}
		n := s.play(from, actor, v.trial)
		tried[v.trial.Hash()], children = true, append(children, n)
		if len(n.turn.Sources) == 0 {
			break
		}
		single := len(n.turn.Sources) == 1 && !n.turn.Data[0].Varies
		if single {
			given[trial.Choice{Source: n.turn.Sources[0], Setting: trial.Always(n.turn.Data[0].Value)}] = true
		}
		if paths[n.turn.Path] {
			if v.change.Source != nil && isIdle(n, children) {
				s.changes[v.of] = slices.DeleteFunc(s.changes[v.of], func(c trial.Choice) bool { return c == v.change })
			}
			continue
		}
		paths[n.turn.Path] = true
		for _, c := range n.turn.Ideas {
			idea := variant{trial: v.trial.With(c)}
			if single {
				idea.only = c
			}
			likely = append(likely, idea)
		}
		at := course{actor, n.turn.Path}
		for _, c := range s.blindChanges(at, n.turn.Sources) {
			blind = append(blind, variant{trial: v.trial.With(c), change: c, of: at})
		}
	}
	return children
}

// isIdle reports whether n ends as one of the runs before it does.
func isIdle(n *node, runs []*node) bool {
	return n.state == nil || slices.ContainsFunc(runs, func(m *node) bool { return m != n && m.state != nil && m.state.Key == n.state.Key })
}

// blindChanges returns the changes to a course that have not yet come to nothing.
func (s *search) blindChanges(at course, sources []*trial.Source) []trial.Choice {
	changes, ok := s.changes[at]
	if !ok && len(sources) > 1 {
		for _, src := range sources[:min(len(sources), budget.Variants)] {
			for _, setting := range trial.Extremes[:2] {
				changes = append(changes, trial.Choice{Source: src, Setting: setting})
			}
		}
		s.changes[at] = changes
	}
	return changes
}
