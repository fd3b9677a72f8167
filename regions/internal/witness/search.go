package witness

import (
	"slices"

	"dspcheck/internal/ir"
)

// DefaultSteps is the budget of a Query that names none.
const DefaultSteps = 2_000_000

const (
	runCost = 150 // steps charged for setting up a run
	maxRuns = 400
	// A search ends after so many runs in a row that achieve nothing new. Lengths
	// that a design allows are evidence, so they get more of them.
	patience, designedPatience = 16, 96
)

// A search is the state that the runs for one query share.
type search struct {
	query       Query
	cache       *Cache
	pointerSize int64
	pointerLoad ir.Value // describes the load of some pointer
	left        int64    // steps

	places      map[placeKey]*place
	sources     []*source
	sourceByKey map[sourceKey]*source

	plan
	progress progress
	blind    bool
	cutOff   int // runs that the budget ended

	faults  []Fault
	faultAt map[site]int
	refuted map[site]bool // doubts that came to nothing
}

// Search runs q.Func on chosen inputs and data and returns the faults it met.
func Search(q Query) Outcome {
	s := newSearch(q)
	for runs, stale := 0, 0; runs < maxRuns && stale < s.patience(); runs++ {
		t := s.next()
		if t == nil {
			break
		}
		if s.left <= 0 {
			s.cutOff++
			break
		}
		found := len(s.faults)
		m := s.run(t, s.share(), nil)
		if m.status == rejected {
			if t = s.repair(t); t != nil {
				s.urgent = append(s.urgent, t)
			}
			continue
		}
		s.blind = s.blind || m.status == lost
		if m.status == overBudget {
			s.cutOff++
		}
		if d := m.doubt; d != nil && s.universal(d) {
			s.report(d.site, d.fault)
		} else if d != nil {
			s.refuted[d.site] = true
		}
		if stale++; m.novel || len(s.faults) > found {
			stale = 0
		}
		s.learn(m)
	}
	return Outcome{Faults: s.faults, Blind: s.blind, Exhausted: s.cutOff > 0, Steps: s.query.Steps - int(s.left)}
}

func newSearch(q Query) *search {
	if q.Steps <= 0 {
		q.Steps = DefaultSteps
	}
	bits := q.Func.Unit.PointerBits
	s := &search{
		query: q, cache: q.Cache, left: int64(q.Steps), pointerSize: int64(bits / 8),
		pointerLoad: ir.Value{Op: ir.Load, Type: &ir.Type{Kind: ir.Pointer, Bits: bits, Size: int64(bits / 8)}},
		places:      map[placeKey]*place{}, sourceByKey: map[sourceKey]*source{},
		faultAt: map[site]int{}, refuted: map[site]bool{},
		plan: plan{tried: map[uint64]bool{}, offered: map[choice]int{}},
	}
	if s.cache == nil {
		s.cache = new(Cache)
	}
	for _, fn := range append(slices.Clip(q.Before), q.Func) {
		s.study(fn)
	}
	s.urgent = append(s.urgent, &firstTrial)
	for i := max(len(q.Hints), len(q.Pins)) - 1; i >= 0; i-- {
		t := firstTrial
		if i < len(q.Hints) {
			t = *s.hinted(q.Hints[i])
		}
		if i < len(q.Pins) && len(q.Pins[i]) > 0 {
			t.pins = i + 1
		}
		s.urgent = append(s.urgent, &t)
	}
	return s
}

func (s *search) patience() int {
	if slices.ContainsFunc(s.sources, (*source).designed) {
		return designedPatience
	}
	return patience
}

// share is the budget of the next run. It shrinks as runs fail to end, so that
// a loop which spins on most data leaves steps for the rest.
func (s *search) share() int64 {
	return max(s.left/2>>min(s.cutOff, 4), min(s.left, probeSteps/4))
}

func (s *search) newMachine(t *trial, steps int64) *machine {
	s.left -= runCost
	return &machine{
		search: s, trial: t, steps: steps, views: make([]view, 1, 8),
		loaded: map[*ir.Func]*loaded{}, globals: map[*ir.Object]*object{},
		free: map[*ir.Object][]*object{}, pointees: map[*place]*object{},
	}
}

// run carries out a trial.
func (s *search) run(t *trial, steps int64, p *probe) *machine {
	m := s.newMachine(t, steps)
	if m.probe = p; p == nil {
		m.reserve = max(s.left-steps, 0)
	}
	granted := m.steps + m.reserve
	m.runQuery()
	s.left -= granted - m.steps - m.reserve
	return m
}

// hinted returns the trial that a hint describes.
func (s *search) hinted(hint Inputs) *trial {
	t, fn := &firstTrial, s.query.Func
	for _, in := range hint {
		if in.Term == nil {
			continue
		}
		p, n := s.placeOfTerm(fn, in.Term), in.Value
		if in.Term.Op == ir.PtrDiff {
			switch high, low := s.tie(fn, in.Term.Args[0], in.Term.Args[1]); {
			case high == nil:
			case high.base == low:
				p, n = high, n*in.Term.Int/high.stride()
			case low.base == high:
				p, n = low, -n*in.Term.Int/low.stride()
			}
		}
		if p != nil {
			t = t.with(choice{s.sourceOf(sourceKey{place: p, input: true}), always(n)})
		}
	}
	return t
}

// repair changes the inputs of a trial, one at a time, until the design of the
// query's function allows them. It returns nil if it finds no way.
func (s *search) repair(t *trial) *trial {
	const maxAttempts = 120
	enter := func(t *trial) (*machine, int) {
		m := s.newMachine(t, probeSteps)
		_, met := m.enter(s.query.Func)
		return m, met
	}
	m, best := enter(t)
	for attempts := 0; m.status == rejected; {
		var changes []choice
		for _, sg := range m.suggestions {
			changes = append(changes, sg.choice)
		}
		for _, n := range [...]int64{2, 4, 8, 16, 3, 0, 32, 64, 5, 6, 12, 128, 256, 1024} {
			for _, src := range m.involved(m.steered) {
				changes = append(changes, choice{src, always(n)})
			}
		}
		// What the trial chose on purpose is the last to be given up.
		slices.SortStableFunc(changes, func(a, b choice) int {
			return int(truth(m.readings[a.source.index].own) - truth(m.readings[b.source.index].own))
		})
		stuck := m
		for _, c := range changes {
			if attempts++; attempts > maxAttempts || s.left <= 0 {
				return nil
			}
			if next, met := enter(t.with(c)); met > best {
				m, t, best = next, next.trial, met
				break
			}
		}
		if m == stuck {
			return nil
		}
	}
	return t
}
