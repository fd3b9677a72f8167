package history

import (
	"slices"

	"dspcheck/regions/internal/budget"
	"dspcheck/regions/internal/witness"
)

// A splicer combines what a search has found apart. Code that serves several things
// in turn does the same for each, so the steps that reached some access for the
// first of them are played again for the others.
type splicer struct {
	turns       map[witness.Store]bool
	served      []*node // where a count with no known limit has a new small value
	discoveries []*node // the steps that indexed an access in doubt by state, on a new branch
	early       []*node // the steps that failed on a variable which nothing had set
}

// The splices are of so many discoveries, and of so many runs of steps before each.
const maxDiscoveries, maxRuns = 12, 3

// note is called for each step before its branches count as seen.
func (p *splicer) note(n *node, seen novelty) {
	if n.turn.Doubted && slices.ContainsFunc(n.turn.Edges, func(e uint64) bool { return !seen.edges[e] }) {
		p.discoveries = append(p.discoveries, n)
	}
	for _, store := range n.turn.Stores {
		if serves(store) && !p.turns[store] {
			p.turns[store], p.served = true, append(p.served, n)
		}
	}
}

// splice plays the last steps of each discovery from each state that serves something else.
func (s *search) splice() {
	if s.left = min(s.steps, budget.SpliceSteps); !s.indexed {
		s.left = min(s.left, budget.HistoryGlance/2)
	}
	for _, n := range slices.Clone(s.splicer.early) {
		s.rehearse(n)
	}
	found := s.splicer.discoveries
	// The steps that moved a count on are played again first, to take it further.
	for i := 0; i < len(s.splicer.served); i++ { //nolint:intrange // the list grows meanwhile
		for runs := range maxRuns {
			s.replay(s.splicer.served[i], lastRuns(s.splicer.served[i], runs+1))
		}
	}
	for runs := maxRuns; runs > 0; runs-- {
		for _, d := range slices.Backward(found[max(len(found)-maxDiscoveries, 0):]) {
			for _, from := range slices.Clone(s.splicer.served) {
				s.replay(from, lastRuns(d, runs))
			}
		}
	}
}

// rehearse plays the history of a step that failed for coming too early, with one more such
// step before it. That sets the variable, if the step is itself the one to do so.
func (s *search) rehearse(n *node) {
	steps, from := []*node{n}, n.parent
	for ; from.parent != nil && from.parent.schedule.stage >= s.cast.setUp; from = from.parent {
		steps = append(steps, from)
	}
	if len(steps) > 1 && len(steps) <= maxRuns && !slices.ContainsFunc(steps, func(m *node) bool { return m.leapt }) {
		steps = append(steps, n)
		slices.Reverse(steps)
		s.replay(from, steps)
	}
}

// lastRuns returns the steps up to n, as far back as makes so many runs of one actor on one path.
func lastRuns(n *node, runs int) []*node {
	var steps []*node
	for ; n.turn != nil && runs > 0; n = n.parent {
		if steps = append(steps, n); n.parent.turn == nil || n.parent.actor != n.actor || n.parent.turn.Path != n.turn.Path {
			runs--
		}
	}
	slices.Reverse(steps)
	return steps
}

func (s *search) replay(from *node, steps []*node) {
	for _, step := range steps {
		for range step.times {
			if s.left <= 0 || from.state == nil || !slices.Contains(s.cast.enabled(from), step.actor) {
				return
			}
			if from = s.perform(from, step.actor, step.move); from.state != nil {
				s.splicer.note(from, s.seen)
			}
		}
	}
}
