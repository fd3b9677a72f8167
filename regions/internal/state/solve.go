package state

import (
	"context"
	"slices"

	"dspcheck/cr"
	"dspcheck/internal/ir"
	"dspcheck/regions/internal/budget"
	"dspcheck/regions/internal/entry"
	"dspcheck/regions/internal/memo"
	"dspcheck/regions/internal/prove"
)

// A Transition is one way that a function takes a frame from a point where its
// invariants hold to the next point where they must.
type Transition struct {
	Func  *ir.Func // nil for an initial state
	Facts *cr.Facts
	// From is where the instance was last known to meet the invariants, and Seen
	// is what else the function has read of the frame on the way.
	From, Seen []Sighting
	To         Snapshot
	// Glimpse says that only an interrupt may see To. It is then taken for the
	// value of each cell by itself, since the cells are not yet in step.
	Glimpse bool
}

// An induction is all that the search for a frame's invariants knows. It is plain data, and the key of the solution in the cache.
type induction struct {
	shape
	stepped  []bool // by cell
	claims   []*claim
	passages []passage
}

// A passage is a transition, with what matters of its function.
type passage struct {
	Transition
	early      bool // it may be taken before the frame is set up
	concurrent bool // it may interrupt a user
}

type solution struct {
	invariants []*claim
	drifts     []moves
}

// A solver weakens the claims about a frame until they are inductive.
type solver struct {
	induction
	prover *prove.Prover
}

// Solve finds the frame's invariants from all the transitions of its [Frame.Writers].
// It reports whether there are any. The memory may be nil.
func (fr *Frame) Solve(run context.Context, memory *memo.Memory, transitions []Transition) bool {
	starts, ok := fr.starts()
	if !ok {
		return false
	}
	s := &solver{induction{shape: fr.Cells, claims: fr.guess()}, prove.New(run, budget.FrameSteps)}
	for _, c := range fr.Cells {
		s.stepped = append(s.stepped, c.stepped)
	}
	for _, t := range append(starts, transitions...) {
		s.passages = append(s.passages, passage{t, t.Func == nil || fr.isEarly(t.Func), t.Func != nil && fr.index.entries.Running(t.Func).Interrupts(fr.users, entry.Unseen)})
	}
	task := memory.Task("induction", nil)
	memo.Input(task, &s.induction)
	fr.solution = memo.Do(task, func() (solution, bool) { return s.solve(), s.prover.Steps() >= budget.WorthKeeping })
	return len(fr.invariants) > 0
}

func (s *solver) solve() solution {
	s.prover.Hasten()
	// Settled counts the passages in a row that have broken no claim.
	for i, settled := 0, 0; settled < len(s.passages); i = (i + 1) % len(s.passages) {
		if settled++; s.check(&s.passages[i]) || settled == len(s.passages) && s.drop(neverSetUp) {
			settled = 0
		}
		if s.prover.Spent() {
			return solution{}
		}
	}
	return solution{s.strongest(), s.drifts()}
}

// neverSetUp reports whether c says that nothing ever runs, which would prove anything.
func neverSetUp(c *claim) bool { return c.most == unreached && c.guard.cell == always && c.late }

func (s *solver) drop(unwanted func(*claim) bool) bool {
	n := len(s.claims)
	s.claims = slices.DeleteFunc(s.claims, unwanted)
	return len(s.claims) < n
}

// strongest returns the claims that say more than an unguarded one on the same sum.
func (s *solver) strongest() []*claim {
	return slices.DeleteFunc(slices.Clone(s.claims), func(c *claim) bool { return s.covered(c) })
}

func (s *solver) covered(c *claim) bool {
	return (c.guard.cell != always || c.late) && slices.ContainsFunc(s.claims, func(d *claim) bool {
		return d.guard.cell == always && !d.late && d.sum == c.sum && d.most <= c.most
	})
}

// check weakens or drops each claim that t may break, and reports whether there was any.
// It goes on under the claims as they were, so only a round with no change proves them.
func (s *solver) check(t *passage) bool {
	var assumed *cr.Facts
	ready, changed := false, false
	dead := map[*claim]bool{}
	for _, c := range s.claims {
		if s.prover.Spent() || s.exempt(c, t) || s.covered(c) {
			continue
		}
		when, x := c.premises(t.To), s.sumAt(c, t.To)
		if holds, known := bound(x, c.most).Decided(); holds && known || slices.ContainsFunc(when, impossible) {
			continue
		}
		if !ready {
			assumed, ready = s.assuming(t), true
		}
		if f := assumed.And(when...); !s.within(f, x, c.most) {
			changed, dead[c] = true, !s.weaken(c, x, f, t.Facts.And(when...))
		}
	}
	s.drop(func(c *claim) bool { return dead[c] })
	return changed
}

// assuming returns what is known on the way of t, if the claims hold.
func (s *solver) assuming(t *passage) *cr.Facts {
	assumed := s.facts(s.strongest(), t.early, slices.Concat(t.Seen, t.From))
	s.prover.Charge(assumed.Size())
	return assumed.Concat(t.Facts)
}

// within reports whether x is at most the bound. The prover knows little of bits, so a toggle is put as arithmetic.
func (s *solver) within(f *cr.Facts, x cr.Expr, most int64) bool {
	x = x.Rewrite(func(sym *cr.Sym) (cr.Expr, bool) {
		for i := 0; i < 2 && sym.Kind() == cr.KindXor; i++ {
			if y := sym.Arg(1 - i); sym.Arg(i).Is(1) {
				return y.Plus(1).Sub(cr.Mod(y, cr.Int(2)).Times(2)), true
			}
		}
		return cr.Expr{}, false
	})
	return s.prover.Holds(f, bound(x, most))
}

// exempt reports whether t cannot break c, or need not keep it.
func (s *solver) exempt(c *claim, t *passage) bool {
	if t.Func == nil {
		return c.late
	}
	if t.Glimpse && (c.guard.cell != always || c.sum[1].times != 0) {
		return true
	}
	// A store that sets a cell up counts even if it is of the value that was there.
	first := c.late && t.early
	moved := func(from Sighting) bool {
		for i, now := range t.To {
			if (c.mentions(i) || c.guard.cell == i) && (!from.Snapshot[i].equal(now) || first && now.Value.IsConst()) {
				return true
			}
		}
		return false
	}
	return len(t.From) > 0 && !slices.ContainsFunc(t.From, moved)
}

// weaken raises the bound of c until it covers x under the facts f, and reports
// whether any bound worth having does. Own are the facts that owe nothing to the claims.
func (s *solver) weaken(c *claim, x cr.Expr, f, own *cr.Facts) bool {
	if c.weakened++; c.weakened > budget.Weakenings {
		return false
	}
	bounds := c.ladder
	if bounds == nil {
		bounds = s.thresholds(c, x, own)
		// A count that rises by one in each call would take a round for each.
		if c.weakened <= 2 || x.IsConst() {
			bounds = append(bounds, s.prover.Range(f, x).Hi)
		}
	}
	const largest = 1 << 30 // beyond it, a bound is only the end of a type
	bounds = slices.DeleteFunc(slices.Clone(bounds), func(b int64) bool { return b <= c.most || b > largest || b < -largest })
	slices.Sort(bounds)
	bounds = slices.Compact(bounds)
	// Most claims have no bound at all, which the last one shows at once.
	last := len(bounds) - 1
	if last < 0 || !s.within(f, x, bounds[last]) {
		return false
	}
	i, _ := slices.BinarySearchFunc(bounds[:last], true, func(b int64, _ bool) int {
		if s.within(f, x, b) {
			return 1
		}
		return -1
	})
	c.most = bounds[i]
	return !s.trivial(c)
}

// trivial reports whether the types of its cells say as much as c.
func (s *solver) trivial(c *claim) bool {
	var most int64
	for _, t := range c.sum {
		cell := s.shape[t.cell]
		if t.times != 0 && (cell.IsPointer() || cell.Type.Bits > 32) {
			return t.part == value && t.times < 0 && c.sum[1].times == 0 && !cell.Type.Signed && c.most >= 0
		}
		if t.times != 0 {
			all := cr.TypeRange(cell.Type.Bits, cell.Type.Signed)
			most += max(t.times*all.Lo, t.times*all.Hi)
		}
	}
	return c.most >= most
}

// thresholds returns the constants at which x is likely to stop: those that it is
// tested against or wrapped at, and the bounds of the other claims.
func (s *solver) thresholds(c *claim, x cr.Expr, own *cr.Facts) []int64 {
	list := []int64{0, 1, s.prover.Range(own, x).Hi}
	near := func(n int64) { list = append(list, n-1, n, n+1, -n-1, -n, -n+1) }
	vars := x.Vars()
	note := func(y cr.Expr) cr.Expr {
		if n, ok := y.Offset().Const(); ok && (y.IsConst() || slices.ContainsFunc(vars, y.Mentions)) {
			near(n)
		}
		return y
	}
	own.Map(note)
	x.Find(func(sym *cr.Sym) bool {
		if test, _, _, ok := sym.Branches(); ok {
			note(test.E)
		} else if sym.Kind() == cr.KindFloor {
			note(sym.Arg(1))
		}
		return false
	})
	if t := c.sum[0]; t.part != value {
		near(strideOf(s.shape[t.cell].Type))
	}
	for _, d := range s.claims {
		if d.most != unreached && d.sum != c.sum && d.ladder == nil {
			list = append(list, d.most-1, d.most)
		}
	}
	return list
}
