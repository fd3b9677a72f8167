package cr

import (
	"cmp"
	"slices"
)

// This file looks for a counterexample inside a proof, to the few facts and the one
// case in hand, where elimination has a solution to start from. It decides only when
// to stop and which facts to look at, so a fault in it can lose a proof but never make one.

// A check is a fact that waits for the last of its variables to get a value.
type check struct {
	cond Cond
	fact *Facts // where it comes from, if it is not a row of a system
	last int64  // the rank of that variable
}

// A probe is a partial counterexample.
type probe struct {
	valuation
	checks []check
	vars   []*Sym
	level  []*check
}

// refute looks for values that satisfy s but not goal >= 0. It starts from the
// solution of the linear system that was last projected, and then from the corners
// where counters are at their limits.
func (p *Prover) refute(s *system, goal Expr) bool {
	b := &p.probe
	b.checks, b.vars = append(b.checks[:0], check{cond: Cond{E: goal.numerator()}.Not(), last: goal.Rank()}), goal.appendVars(b.vars[:0])
	for rel, list := range [...][]Expr{NonNegative: s.rows, NonZero: s.nonzero} {
		for _, e := range list {
			b.checks, b.vars = append(b.checks, check{cond: Cond{e, Rel(rel)}, last: e.Rank()}), e.appendVars(b.vars)
		}
	}
	for _, n := range s.forks {
		b.checks, b.vars = append(b.checks, check{n.cond, n, n.rank()}), appendNew(b.vars, n.vars)
	}
	slices.SortFunc(b.vars, (*Sym).cmp)
	b.reset()
	p.table.solution(&b.valuation)
	defer p.charge()
	if b.placeAll(b.solved) {
		return true
	}
	if !s.nonlinear(goal) {
		return false
	}
	exponents := s.lastArguments(goal, KindPow, KindFactorial)
	starts := []int64{64, 2, 1 << 16}
	if goal.hasWide() {
		starts = []int64{far, 1 << 16, 64}
	}
	return b.placeAll(b.firstIteration) || slices.ContainsFunc(starts, func(v int64) bool {
		return b.placeAll(func(x *Sym) int64 {
			if containsSym(exponents, x) {
				return min(v/2, 3)
			}
			return v
		})
	})
}

// solved starts a variable where the linear system has put it, or else at 0.
func (b *probe) solved(x *Sym) int64 {
	if b.has(x) {
		return b.get(x)
	}
	return 0
}

// firstIteration starts at 0 a variable that something limits, as a counter is, and
// gives room to the others.
func (b *probe) firstIteration(x *Sym) int64 {
	const beyond = 1 << 12
	b.gather(x.rank)
	if b.set(x, beyond); b.broken() != nil {
		return 0
	}
	return roomy
}

func (p *Prover) charge() { p.table.work += p.probe.steps() + p.sample.steps() }

func (b *probe) placeAll(start func(*Sym) int64) bool {
	b.gather(0)
	return b.broken() == nil && !slices.ContainsFunc(b.vars, func(x *Sym) bool { return !b.place(x, start(x)) })
}

// conflicts extends the counterexample to the variables of more facts, and returns
// the facts that stand in its way.
func (p *Prover) conflicts(facts []*Facts) []*Facts {
	b := &p.probe
	defer p.charge()
	b.checks, b.vars = b.checks[:0], b.vars[:0]
	var found []*Facts
	for _, n := range facts {
		c := check{cond: n.cond, fact: n}
		for _, x := range n.vars {
			if !b.has(x) {
				c.last, b.vars = max(c.last, x.rank), append(b.vars, x)
			}
		}
		if c.last > 0 {
			b.checks = append(b.checks, c)
		} else if !b.passes(&c) {
			found = append(found, n)
		}
	}
	slices.SortFunc(b.vars, func(x, y *Sym) int { return cmp.Compare(x.rank, y.rank) })
	for _, x := range slices.CompactFunc(b.vars, func(x, y *Sym) bool { return x.rank == y.rank }) {
		if !b.place(x, roomy) {
			for _, c := range b.level {
				found = append(found, c.fact)
			}
		}
	}
	return found
}

// far is beyond the 32-bit types, and the furthest that the search goes.
const far = 1 << 33

// gather selects the checks that wait for the variable of the given rank.
func (b *probe) gather(rank int64) {
	b.level = b.level[:0]
	for i := range b.checks {
		if b.checks[i].last == rank {
			b.level = append(b.level, &b.checks[i])
		}
	}
}

func (b *probe) broken() *check {
	for _, c := range b.level {
		if !b.passes(c) {
			return c
		}
	}
	return nil
}

// place gives x a value near start that passes the checks that wait for it.
func (b *probe) place(x *Sym, start int64) bool {
	const rounds = 5
	b.gather(x.rank)
	r := x.bounds.Meet(Interval{-far, far})
	start = min(max(start, r.Lo), r.Hi)
	for _, end := range [...]int64{r.Lo, r.Hi} {
		b.set(x, start)
		for range rounds {
			c := b.broken()
			if c == nil {
				return true
			}
			if !b.move(x, c, end) {
				break
			}
		}
	}
	return false
}

// move takes x towards end, in growing strides, to where c begins to pass.
func (b *probe) move(x *Sym, c *check, end int64) bool {
	from := b.get(x)
	dir, room := int64(cmp.Compare(end, from)), abs64(end-from)
	passes := func(distance int64) bool {
		b.set(x, from+dir*distance)
		return b.passes(c)
	}
	for failed := int64(0); failed < room; {
		next := min(room, max(failed+1, failed*failed))
		if passes(next) {
			return passes(firstChange(failed, next, passes))
		}
		if failed = next; failed >= 1<<31 {
			break
		}
	}
	return false
}

func (b *probe) passes(c *check) bool {
	if c.fact != nil {
		return b.satisfies(c.fact)
	}
	holds, ok := b.test(c.cond)
	return holds && ok
}
