package history

import (
	"slices"

	"dspcheck/internal/ir"
	"dspcheck/regions/internal/entry"
	"dspcheck/regions/internal/witness"
	"dspcheck/regions/internal/witness/cell"
)

// A schedule says which actors may run next. It is never changed.
type schedule struct {
	// stage counts the actors that have finished setting up. Main has done so once
	// it returns or waits in its endless loop.
	stage int
	// early says that a handler has run where main merely paused while setting up.
	// It may not be enabled yet, so only what that does to main's next step counts.
	early bool
	// regrets tells apart the states that differ only in raw values which were chosen with hindsight.
	regrets uint64
	actors  []standing
}

// A standing is how an actor's last step ended.
type standing struct {
	ran      bool
	wait     witness.Wait
	awaits   []*ir.Object
	commands uint64
	// silenced holds the counts of a step that told the outside something new just as
	// a count met its limit. That may have been "stop", so the actor does not run
	// again until another has set one of them.
	silenced []uint64
}

func newSchedule(c *Cast) schedule { return schedule{actors: make([]standing, len(c.actors))} }

func (s schedule) key() uint64 {
	key := s.regrets + uint64(s.stage)<<1 + uint64(cell.Truth(s.early))
	for _, a := range s.actors {
		key = cell.Scramble(key + uint64(len(a.silenced)))
	}
	return key
}

// settingUp reports whether the actor is the one that the others are waiting for.
func (s schedule) settingUp(c *Cast, actor int) bool { return actor == s.stage && s.stage < c.setUp }

// isThread reports whether e runs once, and others beside it.
func isThread(e *player) bool { return e.Kind == entry.Main || e.Kind == entry.Task }

// preemptible reports whether another actor may run in the middle of e.
func (c *Cast) preemptible(e *player) bool {
	return isThread(e) || e.Kind == entry.Public && slices.ContainsFunc(c.actors, func(a *player) bool { return a.Kind == entry.Handler })
}

// enabled returns the actors that may run from n.
func (c *Cast) enabled(n *node) []int {
	s := n.schedule
	// An actor that is no thread and stands in a loop has the processor. Only the
	// callers of a public function can be interrupted there.
	busy := slices.IndexFunc(c.actors, func(e *player) bool {
		return !isThread(e) && s.actors[slices.Index(c.actors, e)].wait != witness.Finished
	})
	if busy < 0 && s.stage < c.setUp {
		busy = s.stage
	}
	var list []int
	for i, e := range c.actors {
		own := s.actors[i]
		switch {
		case i == busy:
		case own.silenced != nil, own.ran && own.wait == witness.Finished && (i < c.setUp && !e.allots || isThread(e)):
			continue
		case e.Kind.Concurrent() && e.registered && !n.state.Registered(e.Func):
			continue
		case busy >= 0 && !c.interrupts(e, c.actors[busy], s.actors[busy]):
			continue
		}
		list = append(list, i)
	}
	return list
}

// interrupts reports whether e may run while another actor, which is not done, waits.
func (c *Cast) interrupts(e, waiting *player, how standing) bool {
	if !e.Kind.Concurrent() || waiting.Kind.Concurrent() || how.wait == witness.Finished {
		return false
	}
	return how.wait == witness.Pausing || c.awaited(e, how)
}

// awaited reports whether e writes what an actor is waiting for, and so must be enabled.
func (c *Cast) awaited(e *player, how standing) bool {
	return how.wait == witness.Looping && slices.ContainsFunc(how.awaits, func(o *ir.Object) bool { return c.writes(writing{e.Func, o}) })
}

// unlimited reports whether a turn repeats an init function that does not test
// its count. Nothing then says that it is meant to be called twice.
func (s schedule) unlimited(c *Cast, actor int, t *witness.Turn) bool {
	return actor < s.stage && c.actors[actor].allots && !t.Tested
}

// after returns the schedule that follows a turn, and whether the history may go on.
func (s schedule) after(c *Cast, actor int, t *witness.Turn) (schedule, bool) {
	if t.Next == nil || s.unlimited(c, actor, t) {
		return s, false
	}
	if s.stage < c.setUp {
		switch {
		case actor != s.stage:
			s.early = s.early || s.actors[s.stage].wait == witness.Pausing
		case s.early:
			return s, false
		case t.Wait == witness.Finished || t.Cycling:
			s.stage++
		}
	}
	last := s.actors[actor]
	own := standing{ran: true, wait: t.Wait, awaits: t.Awaits, commands: t.Commands}
	// With no earlier step to compare with, any command may be the one that stops it.
	if t.AtEdge && t.Wait == witness.Finished && (last.ran && last.commands != t.Commands || !last.ran && t.Commanded && c.actors[actor].Kind.Concurrent()) {
		for _, store := range t.Stores {
			if store.Counts {
				own.silenced = append(own.silenced, store.Cell)
			}
		}
	}
	s.actors = slices.Clone(s.actors)
	for i, other := range s.actors {
		if slices.ContainsFunc(t.Stores, func(store witness.Store) bool { return !store.Counts && slices.Contains(other.silenced, store.Cell) }) {
			s.actors[i].silenced = nil
		}
	}
	s.actors[actor] = own
	return s, true
}
