package witness

import (
	"cmp"
	"slices"

	"dspcheck/regions/internal/budget"
	"dspcheck/regions/internal/memo"
	"dspcheck/regions/internal/witness/cell"
	"dspcheck/regions/internal/witness/decode"
	"dspcheck/regions/internal/witness/meter"
	"dspcheck/regions/internal/witness/trial"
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
	query    Query
	code     *decode.View
	catalog  *trial.Catalog
	plan     trial.Plan
	progress progress
	ledger   ledger
	// registers is the room for a stack, which one run hands to the next.
	registers []cell.Value

	left   int64 // steps
	cycled bool
	blind  bool
	cutOff int // runs that the budget ended
}

// Search runs q.Func on chosen inputs and data and returns the faults it met.
func Search(q Query) Outcome {
	t, given := q.Memory.Task("search", q.Func), q
	given.Shared, given.Exposed, given.Watch = nil, nil, nil
	memo.Input(t, &given)
	q.Shared, q.Exposed, q.Watch = optional(t, q.Shared), optional(t, q.Exposed), optional(t, q.Watch)
	code := cmp.Or(q.Cache, new(Cache)).For(t)
	return memo.Do(t, func() (Outcome, bool) {
		out := newSearch(q, code).outcome()
		return out, out.Steps >= budget.RunWorthKeeping
	})
}

// optional makes a question of a callback that may be nil.
func optional[Q comparable](t *memo.Task, answer func(Q) bool) func(Q) bool {
	if memo.Input(t, new(answer != nil)); answer == nil {
		return nil
	}
	return memo.Question(t, answer)
}

func (s *search) outcome() Outcome {
	for runs, stale := 0, 0; runs < maxRuns && stale < s.patience(); runs++ {
		t := s.plan.Next()
		if t == nil {
			break
		}
		if s.left <= 0 {
			s.cutOff++
			break
		}
		found := len(s.ledger.faults)
		m := s.run(t, s.share(), nil)
		if m.meter.Status == meter.Rejected {
			if t = s.repair(t); t != nil {
				s.plan.Hasten(t)
			}
			continue
		}
		s.blind = s.blind || m.meter.Status == meter.Lost
		if m.meter.Status == meter.OverBudget {
			s.cutOff++
		}
		seen := trial.Review{Steered: m.control.steered, Novel: s.progress.novel, NewEdge: s.progress.newEdge, Edges: m.edges}
		if d := m.judge.doubt; d != nil && s.universal(d) {
			s.ledger.report(d.site, d.fault)
		} else if d != nil {
			s.ledger.refuted[d.site] = true
		}
		if stale++; seen.Novel || len(s.ledger.faults) > found {
			stale = 0
		}
		s.plan.Learn(&m.supply, seen)
	}
	return Outcome{Faults: s.ledger.faults, Blind: s.blind, Endless: s.cycled, Exhausted: s.cutOff > 0, Steps: s.query.Steps - int(s.left)}
}

func newSearch(q Query, code *decode.View) *search {
	if q.Steps <= 0 {
		q.Steps = DefaultSteps
	}
	s := &search{
		query: q, code: code, catalog: trial.NewCatalog(q.Func.Unit.PointerBits), plan: trial.NewPlan(),
		ledger: ledger{faultAt: map[site]int{}, refuted: map[site]bool{}}, left: int64(q.Steps),
	}
	s.catalog.Study(q.Func, designOf(q.Func))
	for i := max(len(q.Hints), len(q.Pins)) - 1; i >= 0; i-- {
		t := trial.First
		if i < len(q.Hints) {
			for _, in := range q.Hints[i] {
				if in.Term != nil {
					t = *s.catalog.Hint(&t, q.Func, in.Term, in.Value)
				}
			}
		}
		if i < len(q.Pins) && len(q.Pins[i]) > 0 {
			t.Pins = i + 1
		}
		s.plan.Hasten(&t)
	}
	return s
}

func (s *search) patience() int {
	if slices.ContainsFunc(s.catalog.Sources, (*trial.Source).Designed) {
		return designedPatience
	}
	return patience
}

// share is the budget of the next run. It shrinks as runs fail to end, so that
// a loop which spins on most data leaves steps for the rest.
func (s *search) share() int64 {
	return max(s.left/2>>min(s.cutOff, 4), min(s.left, probeSteps/4))
}

// newMachine sets up a run of a trial. The probe may be nil.
func (s *search) newMachine(t *trial.Trial, steps int64, p *probe) *machine {
	s.left -= runCost
	q := &s.query
	m := newMachine(q, s.code, q.Func.Unit.PointerBits, s.catalog, &s.ledger, &s.progress)
	m.meter.Steps, m.supply.Trial, m.judge.probe = steps, t, p
	m.mem.CheckAll, m.supply.Quiet, m.control.probing = p != nil, p != nil, p != nil
	m.world.disturbed = !q.Start || !t.Quiet()
	if t.Pins > 0 {
		m.supply.Pins = q.Pins[t.Pins-1]
	}
	return m
}

// run carries out a trial.
func (s *search) run(t *trial.Trial, steps int64, p *probe) *machine {
	m := s.newMachine(t, steps, p)
	if p == nil {
		m.meter.Reserve = max(s.left-steps, 0)
	}
	granted := m.meter.Steps + m.meter.Reserve
	s.progress.novel, s.progress.newEdge = false, false
	clear(s.registers) // a tag means nothing in another run
	m.stack.cells = s.registers
	m.runRoot(s.query.Func)
	s.registers = m.stack.cells
	s.left -= granted - m.meter.Steps - m.meter.Reserve
	s.blind, s.cycled = s.blind || m.control.blind, s.cycled || m.control.cycled
	return m
}

// repair changes the inputs of a trial, one at a time, until the design of the
// query's function allows them. It returns nil if it finds no way.
func (s *search) repair(t *trial.Trial) *trial.Trial {
	const maxAttempts = 120
	enter := func(t *trial.Trial) (*machine, int) {
		m := s.newMachine(t, probeSteps, nil)
		_, met := m.enter(s.query.Func)
		return m, met
	}
	m, best := enter(t)
	for attempts := 0; m.meter.Status == meter.Rejected; {
		var changes []trial.Choice
		for _, sg := range m.supply.Suggestions {
			changes = append(changes, sg.Choice)
		}
		for _, n := range [...]int64{2, 4, 8, 16, 3, 0, 32, 64, 5, 6, 12, 128, 256, 1024} {
			for _, src := range m.supply.Involved(m.control.steered) {
				changes = append(changes, trial.Choice{Source: src, Setting: trial.Always(n)})
			}
		}
		// What the trial chose on purpose is the last to be given up.
		slices.SortStableFunc(changes, func(a, b trial.Choice) int {
			return int(cell.Truth(m.supply.Readings[a.Source.Index].Own) - cell.Truth(m.supply.Readings[b.Source.Index].Own))
		})
		stuck := m
		for _, c := range changes {
			if attempts++; attempts > maxAttempts || s.left <= 0 {
				return nil
			}
			if next, met := enter(t.With(c)); met > best {
				m, t, best = next, next.supply.Trial, met
				break
			}
		}
		if m == stuck {
			return nil
		}
	}
	return t
}
