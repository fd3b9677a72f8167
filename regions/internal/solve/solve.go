// Package solve finds witnesses with the prover, where a run would take too long
// to reach the access or could not guess its way there.
//
// The facts at an access hold in every run that reaches it, but not every model of
// them is a run: a parameter is whatever its callers pass, and a variable may
// stand for something that the engine did not follow. So a witness is sought as
// a game. Each variable that the offset or the length depends on is either the
// witness's to choose, on some [witness.Ground], or is answered for by somebody
// else. That somebody moves first, and takes values that reach the access and
// keep it inside. There is a defect only if the prover shows that no such values
// withstand the witness's choices. An access that is outside whenever it is
// reached is the case in which there is no first move at all.
//
// Tests that share no variable with the offset are passed over, unless they were
// computed from it in a way that the engine lost, and so may be its guard.
//
// What a callee needs is a bound, and may be more than it touches. So a need is
// followed down to the accesses that it stands for, and those are put in the
// caller's terms.
package solve

import (
	"slices"

	"dspcheck/cr"
	"dspcheck/regions/internal/budget"
	"dspcheck/regions/internal/engine"
	"dspcheck/regions/internal/memo"
	"dspcheck/regions/internal/witness"
)

// A solver answers one query.
type solver struct {
	Query
	prover cr.Prover
	// posing is what the questions have cost besides their proofs, and limit the steps at which the one in hand is given up.
	posing, limit int
	asked         map[askedKey]bool
	inquiry
	trends
	onlyReceived bool // it looks for no other faults than those of received data
}

func newSolver(q Query) *solver { return &solver{Query: q, limit: budget.SolveFunction} }

func (s *solver) steps() int { return s.prover.Steps() + s.posing }

func (s *solver) spent() bool { return s.steps() > s.limit }

// Faults returns at most one fault for each suspect. One that does not need data
// is certain: every run with its inputs meets it. Left are the suspects that the
// budget did not last for.
func Faults(q Query) (faults []witness.Fault, left []*engine.Access) {
	if len(q.Suspects) == 0 {
		return nil, nil
	}
	t := q.Memory.Task("solution", nil)
	q = q.in(t)
	found := memo.Do(t, q.solve)
	for _, i := range found.left {
		left = append(left, q.Suspects[i])
	}
	return found.faults, left
}

// The findings of a query name the suspects that are left by their order.
type findings struct {
	faults []witness.Fault
	left   []int
}

func (q Query) solve() (found findings, dear bool) {
	first := newSolver(q)
	faults, left := first.faults(q.Suspects)
	// A long parser must not hide its unchecked input behind its harder questions.
	more, _ := (&solver{Query: q, inquiry: first.inquiry, trends: first.trends, onlyReceived: true}).faults(left)
	for _, a := range left {
		if !slices.ContainsFunc(more, func(f witness.Fault) bool { return f.Access == a.Value.Source() }) {
			found.left = append(found.left, slices.Index(q.Suspects, a))
		}
	}
	found.faults = slices.Concat(faults, more)
	return found, first.outermost != nil || first.steps() >= budget.WorthKeeping
}

func (s *solver) faults(suspects []*engine.Access) (faults []witness.Fault, left []*engine.Access) {
	forCallees := budget.SolveCallees
	for _, a := range suspects {
		if s.passesOn(a) {
			continue
		}
		before := s.steps()
		if s.limit = budget.SolveFunction; a.Inherited() {
			s.limit = min(s.limit, before+forCallees)
		}
		if s.spent() {
			left = append(left, a)
			continue
		}
		found := len(faults)
		for site := range s.sites(a) {
			if f, ok := s.examine(site); ok {
				faults = append(faults, f)
				break
			}
		}
		if s.spent() && len(faults) == found {
			left = append(left, a)
		}
		if a.Inherited() {
			forCallees -= s.steps() - before
		}
	}
	return faults, left
}

// passesOn reports whether a only hands a callee's need to callers that are all in
// sight, where it is examined again with more known.
func (s *solver) passesOn(a *engine.Access) bool {
	return a.Need != nil && a.Limited && a.Verdict == engine.Bounded && max(a.Lo.Rank(), a.Hi.Rank()) <= engine.InputRank && a.Root.Size.IsConst() &&
		s.Called && !s.Public && !s.Alias.AddressTaken(s.Outermost.Func.Object)
}

// An askedKey is what decides whether a callee's access passes a limit of its own.
type askedKey struct {
	access        *engine.Access
	excess, tests uint64
}

// repeats reports whether an earlier call has put the same question about a callee's
// own limit: with the same arguments, and the same tests of them.
func (s *solver) repeats(at site, side direction) bool {
	if at.holder.caller == nil {
		return false
	}
	excess := at.excess(side)
	key, vars := askedKey{access: at.access, excess: excess.Hash()}, excess.Vars()
	for _, c := range at.outer.Conds() {
		if slices.ContainsFunc(vars, c.E.Mentions) {
			key.tests += c.E.Hash() + uint64(c.Rel)
		}
	}
	if s.asked == nil {
		s.asked = map[askedKey]bool{}
	}
	known := s.asked[key]
	s.asked[key] = true
	return known
}

func (s *solver) examine(at site) (witness.Fault, bool) {
	s.posing += at.depth * budget.SolveDescent
	for _, side := range []direction{up, down} {
		if s.spent() || side == down && at.pair != nil || s.repeats(at, side) || s.prover.Glance(at.facts(), cr.LE(at.excess(side), zero)) {
			continue
		}
		if f, ok := s.ask(at, side, budget.SolveVariants); ok {
			return f, true
		}
	}
	return witness.Fault{}, false
}

// ask looks for a fault on one side of a site, and then in its variants, to the given depth.
func (s *solver) ask(at site, side direction, depth int) (witness.Fault, bool) {
	q := s.pose(at, side)
	if f, ok := s.askReceived(q); ok || s.onlyReceived {
		return f, ok
	}
	if m, ok := q.play(); ok && q.credible(m) {
		return q.fault(m)
	}
	if depth > 0 && !s.spent() {
		for _, variant := range q.variants() {
			if f, ok := s.ask(variant, side, depth-1); ok {
				return f, true
			}
		}
	}
	return witness.Fault{}, false
}

// Certain keeps the values of a model that a design or a loop's constants allow,
// and reports whether they alone make the access a happen.
func Certain(r *engine.Result, a *engine.Access, m cr.Model) (cr.Model, bool) {
	own := cr.Model{}
	for _, x := range slices.Concat(a.Loop.Counters(), r.Designed) {
		if value, ok := m[x.Rank()]; ok || x.Rank() > engine.InputRank {
			own[x.Rank()] = value
		}
	}
	return own, len(r.Summary.Requires) == 0 && r.Reaches(a, own)
}
