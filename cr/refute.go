package cr

import (
	"cmp"
	"math/bits"
	"slices"
)

// Most questions that fail are simply false, and a counterexample shows that far
// sooner than running out of rules does. The search here is greedy and works in
// machine integers. It decides only when to stop and which facts to look at, so a
// fault in it can lose a proof but never make one.

// A check is a fact that waits for the last of its variables to get a value.
type check struct {
	cond Cond
	fact *Facts // where it comes from, if it is not a row of a system
	last int64  // the rank of that variable
}

// A probe is a partial counterexample.
type probe struct {
	at     Model
	evals  int
	checks []check
	vars   []*Sym
	level  []*check
}

// evalsPerStep makes a step of the search cost about as much as one of elimination.
const evalsPerStep = 8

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
	if b.at == nil {
		b.at = Model{}
	}
	clear(b.at)
	p.table.solution(b.at)
	defer p.charge()
	if b.placeAll(func(x *Sym) int64 { return b.at[x.rank] }) {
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

// firstIteration starts at 0 a variable that something limits, as a counter is, and
// gives room to the others.
func (b *probe) firstIteration(x *Sym) int64 {
	const beyond = 1 << 12
	b.gather(x.rank)
	if b.at[x.rank] = beyond; b.broken() != nil {
		return 0
	}
	return roomy
}

func (p *Prover) charge() {
	p.table.work += p.probe.evals / evalsPerStep
	p.probe.evals = 0
}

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
			if _, placed := b.at[x.rank]; !placed {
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

// roomy is the value that a free variable takes. It lets the loops that it limits run.
const roomy = 8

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
	const maxMoves = 5
	b.gather(x.rank)
	r := x.bounds.Meet(Interval{-far, far})
	start = min(max(start, r.Lo), r.Hi)
	for _, end := range [...]int64{r.Lo, r.Hi} {
		b.at[x.rank] = start
		for range maxMoves {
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
	from := b.at[x.rank]
	dir, room := int64(cmp.Compare(end, from)), abs64(end-from)
	passes := func(distance int64) bool {
		b.at[x.rank] = from + dir*distance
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

// satisfies checks the one fact n.
func (b *probe) satisfies(n *Facts) bool {
	holds, ok := b.test(n.cond)
	if !n.fork || !ok {
		return holds && ok
	}
	arm := n.otherwise
	if holds {
		arm = n.then
	}
	for ; arm != nil; arm = arm.parent {
		if !b.satisfies(arm) {
			return false
		}
	}
	return true
}

func (b *probe) test(c Cond) (holds, ok bool) {
	b.evals++
	v, ok := b.value(c.E)
	return c.Rel.holds(cmp.Compare(v, 0)), ok
}

// value evaluates e, unless that overflows or divides by zero.
func (b *probe) value(e Expr) (int64, bool) {
	sum, ok := e.c.small, e.c.large == nil && e.den.large == nil
	for i := 0; ok && i < len(e.terms); i++ {
		t := &e.terms[i]
		product := t.coef.small
		for _, s := range t.m {
			v, known := b.symbol(s)
			if product, ok = mul64(product, v); !known || !ok || t.coef.large != nil {
				return 0, false
			}
		}
		sum, ok = add64(sum, product)
	}
	if e.den.small != 0 {
		sum /= e.den.small
	}
	return sum, ok
}

func (b *probe) symbol(s *Sym) (int64, bool) {
	if s.kind == KindVar {
		return b.at[s.rank], true
	}
	b.evals++
	x, ok := b.value(s.args[0])
	if !ok {
		return 0, false
	}
	if s.kind == KindIf && s.rel.holds(cmp.Compare(x, 0)) {
		return b.value(s.args[1])
	}
	y, ok := b.value(s.args[len(s.args)-1])
	switch s.kind {
	case KindIf:
		return y, ok
	case KindFloor:
		if y < 0 {
			x, y = -x, -y
		}
		return floorDiv64(x, max(y, 1)), ok && y != 0
	case KindMin:
		return min(x, y), ok
	case KindMax:
		return max(x, y), ok
	case KindAnd:
		return x & y, ok
	case KindOr:
		return x | y, ok
	case KindXor:
		return x ^ y, ok
	case KindPow:
		v := powerEnd(x, y)
		return v, ok && x > 0 && v != NoMax
	default:
		if s.kind == KindDigits && y == 2 {
			return int64(bits.Len64(uint64(max(x, 0)))), ok
		}
		const maxFactorial = 20
		if !ok || s.kind == KindFactorial && x > maxFactorial {
			return 0, false
		}
		return s.with([]Expr{Int(x), Int(y)}).Const()
	}
}
