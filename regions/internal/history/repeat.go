package history

import (
	"slices"

	"dspcheck/regions/internal/budget"
	"dspcheck/regions/internal/witness"
	"dspcheck/regions/internal/witness/cell"
)

const (
	// maxTurns is how often a repeated step may change its path without achieving anything.
	maxTurns = 6
	// After so many plain repeats, what has no closed form is given up.
	patience = 24
	// A leap stops so many steps short, so that the search sees the states at the edge.
	played = 2
)

// repeat plays the step that led to n again and again. The states on both sides of
// a change of path, and the last, are explored: there a count stands at some edge.
func (s *search) repeat(n *node) {
	var run []*witness.Turn // the latest turns on one path, with nothing between them
	stop, stale := s.left-budget.RepeatSteps, n.stale
	if n.state.Key == n.parent.state.Key {
		return
	}
	// Only whole calls line up. The states at the edges are explored with interruptions.
	again := n.move
	again.Preemptible = isThread(s.cast.actors[n.actor])
	// From a state that this step has been repeated through, all would go as it did then.
	move := n.move.Trial.Hash() + uint64(n.actor)
	if len(n.turn.Sources) == 0 {
		move = uint64(n.actor)
	}
	// To fill a buffer with other data is worth one try on each path.
	if n.echo {
		once := cell.Scramble(move) + n.turn.Path
		if s.repeated[once] {
			return
		}
		s.repeated[once] = true
	}
	key := func() uint64 { return cell.Scramble(move) + n.state.Key + n.schedule.key() }
	for turns, plain := 0, 0; s.left > stop && !s.spent() && turns < maxTurns && !s.repeated[key()] && slices.Contains(s.cast.enabled(n), n.actor); {
		s.repeated[key()] = true
		next := s.perform(n, n.actor, again)
		if next.state == nil {
			break
		}
		s.splicer.note(next, s.seen)
		novel, further := s.seen.add(next.turn), s.seen.extends(next.turn)
		if novel {
			stale, s.lastNews = 0, s.left
		} else if further && next.turn.Indexed {
			stale = 0
		}
		if len(run) > 1 && next.turn.Indexed && peaks(run[len(run)-2], n.turn, next.turn) {
			s.enqueue(n)
		}
		if next.stale = stale; novel || next.turn.Path != n.turn.Path {
			if turns++; novel || further {
				turns = 0
			}
			if plain > 0 || novel {
				s.enqueue(n)
				s.enqueue(next)
			}
			run, plain = nil, 0
		} else {
			plain++
		}
		n, run = next, append(run[max(len(run)-2, 0):], next.turn)
		if len(run) < 3 {
			continue
		}
		switch horizon := witness.Horizon(run[0], run[1], run[2]); {
		case horizon > budget.Repeats:
			// Nothing here ever stops the count, but another entry may mind how far it has got.
			for _, times := range [...]int64{1 << 8, 1 << 16} {
				s.enqueue(n.skipping(times, s.rig.Leap(run[0], run[1], run[2], times)))
			}
			turns = maxTurns
		case horizon > 2*played:
			n, run = n.skipping(horizon-played, s.rig.Leap(run[0], run[1], run[2], horizon-played)), nil
		case plain > 2*patience && !n.turn.Indexed && !n.turn.Tested:
			turns = maxTurns
		case plain == patience:
			if to := s.forget(n, run); to != nil {
				n, run = n.skipping(0, to), nil
			}
		}
	}
	s.enqueue(n)
}

// peaks reports whether a count rises to the second of three turns and then falls, as a wrap without a branch makes it.
func peaks(a, b, c *witness.Turn) bool {
	for i, top := range b.Stores[:min(len(a.Stores), len(b.Stores), len(c.Stores))] {
		if top.Counts && !top.Raw && a.Stores[i].Cell == top.Cell && c.Stores[i].Cell == top.Cell && a.Stores[i].Value+1 == top.Value && c.Stores[i].Value < top.Value {
			return true
		}
	}
	return false
}

// skipping returns the node for a state that so many more of n's steps lead to.
func (n *node) skipping(times int64, to *witness.State) *node {
	next := *n
	next.parent, next.state, next.times, next.leapt = n, to, times, true
	return &next
}

// forget returns the state of n without what has no closed form, if the step can do without it.
func (s *search) forget(n *node, run []*witness.Turn) *witness.State {
	without := *n
	if without.state = s.rig.Forget(run[0], run[1], run[2]); without.state == nil {
		return nil
	}
	if next := s.perform(&without, n.actor, n.move); next.state == nil || next.turn.Blind || next.turn.Path != n.turn.Path {
		return nil
	}
	return without.state
}
