// Package history looks for a series of calls that drives an access outside:
//
//	uart_init(); 65 × USART1_IRQHandler(); poll()
//
// The entries that set the state up run first. After them any entry that shares the
// state may run, on any data that the rules of evidence allow. The search is over
// states: one is explored further if it took a new branch or holds a new value, or
// is a few steps on from one that did. Each step that changes the state is also
// repeated, by a closed form where there is one, so that a long count costs no more
// than a short one. Every state is one that a real run can be in.
//
// The hazard is a history that the outside world would never play. So a handler
// stops firing once it has told the device to stop, nothing fires before main is
// ready for it, and what a public function plainly leaves to its callers is not
// held against it. A search that finds nothing proves nothing.
package history

import (
	"math/bits"
	"slices"

	"dspcheck/regions/internal/budget"
	"dspcheck/regions/internal/memo"
	"dspcheck/regions/internal/witness"
	"dspcheck/regions/internal/witness/cell"
	"dspcheck/regions/internal/witness/decode"
	"dspcheck/regions/internal/witness/trial"
)

// Search returns the faults that histories of the cast lead to, one for each
// access, as far as so many steps go. The memory may be nil.
func Search(c *Cast, cache *witness.Cache, memory *memo.Memory, steps int64) []witness.Fault {
	t := memory.Task("history", nil)
	memo.Input(t, &steps)
	c, code := c.in(t), cache.For(t)
	return memo.Do(t, func() ([]witness.Fault, bool) { return c.search(code, steps), true })
}

func (c *Cast) search(code *decode.View, steps int64) []witness.Fault {
	rig, start := witness.NewRig(c.setting(code))
	s := &search{
		cast: c, rig: rig, steps: steps, left: steps, lastNews: steps, seen: newNovelty(),
		splicer:  splicer{turns: map[witness.Store]bool{}},
		changes:  map[course][]trial.Choice{},
		repeated: map[uint64]bool{},
		visited:  map[uint64]bool{}, regretted: map[*trial.Source][]trial.Setting{}, premature: map[breach]bool{},
	}
	s.enqueue(&node{state: start, schedule: newSchedule(c)})
	for n := s.next(); n != nil; n = s.next() {
		for _, actor := range c.enabled(n) {
			s.expand(n, actor)
		}
	}
	s.splice()
	return s.faults
}

// A search is the state of the search for one cast.
type search struct {
	cast        *Cast
	rig         *witness.Rig
	steps, left int64

	lastNews int64 // what was left when a step last achieved something new

	starting  []*node               // a stack of the states in which the set-up is not done
	queues    [maxStale + 1][]*node // by staleness
	turns     uint
	splicer   splicer
	seen      novelty
	visited   map[uint64]bool
	changes   map[course][]trial.Choice
	repeated  map[uint64]bool
	regretted map[*trial.Source][]trial.Setting
	indexed   bool // state has decided the address of an access in doubt

	faults    []witness.Fault
	premature map[breach]bool // what goes wrong when an entry is called too early
}

// maxStale is how many steps that achieve nothing new may follow one that does.
const maxStale = 2

// A node is a state, and the step that led to it.
type node struct {
	parent *node
	actor  int // in Cast.actors
	move   witness.Move
	turn   *witness.Turn
	times  int64
	leapt  bool // it stands for repeats of its parent's step, which were not played

	state    *witness.State // nil after a fault
	schedule schedule
	stale    int
	echo     bool // it differs from a sibling only in what it puts in buffers
}

// spent reports whether the search should end: it has used its steps, or many of them to no avail.
func (s *search) spent() bool {
	if !s.indexed {
		return s.left <= 0 || s.lastNews-s.left > budget.HistoryGlance || s.steps-s.left > budget.HistoryPatience
	}
	return s.left <= 0 || s.lastNews-s.left > budget.HistoryPatience
}

// next returns the state to explore, or nil. The set-up is played depth first, and
// its other courses wait until what it has set up yields nothing new.
func (s *search) next() *node {
	if s.spent() {
		return nil
	}
	if last := len(s.starting) - 1; last >= 0 && len(s.queues[0]) == 0 {
		n := s.starting[last]
		s.starting = s.starting[:last]
		return n
	}
	// Each queue gets half the turns of the one before it.
	s.turns++
	for i := range s.queues {
		if at := (i + min(bits.TrailingZeros(s.turns), maxStale)) % len(s.queues); len(s.queues[at]) > 0 {
			n := s.queues[at][0]
			s.queues[at] = s.queues[at][1:]
			return n
		}
	}
	return nil
}

// enqueue reports whether n is worth exploring, and plans that.
func (s *search) enqueue(n *node) bool {
	key := n.state.Key + n.schedule.key()
	if n.stale > maxStale || s.visited[key] {
		return false
	}
	if s.visited[key] = true; n.schedule.stage < s.cast.setUp {
		s.starting = append(s.starting, n)
	} else {
		s.queues[n.stale] = append(s.queues[n.stale], n)
	}
	return true
}

// play runs one step of an actor on some data.
func (s *search) play(from *node, actor int, t *trial.Trial) *node {
	e := s.cast.actors[actor]
	return s.perform(from, actor, witness.Move{Func: e.Func, Trial: t, Preemptible: s.cast.preemptible(e)})
}

// perform makes a move, and takes down its fault if it has one.
func (s *search) perform(from *node, actor int, move witness.Move) *node {
	turn := s.rig.Play(from.state, move, budget.CallSteps)
	s.left -= turn.Steps
	s.indexed = s.indexed || turn.Doubted
	n := &node{parent: from, actor: actor, move: move, turn: turn, times: 1, state: turn.Next, stale: from.stale + 1}
	if turn.Fault != nil {
		s.accuse(n)
	}
	var goesOn bool
	if n.schedule, goesOn = from.schedule.after(s.cast, actor, turn); !goesOn {
		n.state = nil
	}
	return n
}

// expand plays an actor from one state, on each data that takes it another way.
func (s *search) expand(from *node, actor int) {
	children := s.variants(from, actor)
	if from.schedule.settingUp(s.cast, actor) {
		children = fullest(children)
	}
	firsts := map[uint64]*node{}
	for _, n := range children {
		// Other data on the same path are less likely to lead anywhere.
		if first := firsts[n.turn.Path]; first == nil {
			firsts[n.turn.Path] = n
		} else {
			n.stale, n.echo = max(n.stale, maxStale), slices.Equal(n.turn.Stores, first.turn.Stores)
		}
		s.explore(n)
		for _, r := range n.turn.Regrets {
			s.reconsider(from, r)
		}
	}
}

func (s *search) explore(n *node) {
	if n.state == nil {
		return
	}
	s.splicer.note(n, s.seen)
	if s.seen.add(n.turn) || n.schedule.stage != n.parent.schedule.stage {
		n.stale, s.lastNews = 0, s.left
	}
	// Another step may have led to this state, and repeating that one goes elsewhere.
	if s.enqueue(n) || n.stale < maxStale && slices.ContainsFunc(n.turn.Stores, func(store witness.Store) bool { return store.Counts }) {
		s.repeat(n)
	}
}

// fullest keeps one run of a set-up for each path. It drops those that ended having done
// less than another: they have met an error, and the program would not go on as if they had not.
func fullest(runs []*node) []*node {
	work := func(n *node) int {
		cells := map[uint64]bool{}
		for _, store := range n.turn.Stores {
			cells[store.Cell] = cells[store.Cell] || store.Value != 0
		}
		count := len(cells)
		for _, set := range cells {
			count += int(cell.Truth(set))
		}
		return count
	}
	most := 0
	for _, n := range runs {
		if n.state != nil {
			most = max(most, work(n))
		}
	}
	paths := map[uint64]bool{}
	return slices.DeleteFunc(runs, func(n *node) bool {
		if n.state == nil || paths[n.turn.Path] || n.schedule.stage != n.parent.schedule.stage && work(n) < most {
			return true
		}
		paths[n.turn.Path] = true
		return false
	})
}

// reconsider goes back to the step that drew a value which a later step has tested.
func (s *search) reconsider(n *node, r witness.Regret) {
	for n.parent != nil && n.parent.state.Depth > r.Depth {
		n = n.parent
	}
	tried := s.regretted[r.Source]
	if n.parent == nil || n.parent.state.Depth != r.Depth || len(tried) == budget.Regrets || slices.Contains(tried, r.Setting) {
		return
	}
	s.regretted[r.Source] = append(tried, r.Setting)
	t := n.move.Trial.With(r.Choice)
	other := s.play(n.parent, n.actor, t)
	other.stale, other.schedule.regrets = n.stale, t.Hash()
	s.explore(other)
}
