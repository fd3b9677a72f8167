package cr

import "slices"

// A sample is values of the variables that satisfy the facts of the latest question.
//
// Most questions are simply false, and most share nearly all their facts with the
// one before. So the prover keeps one sample, mends it for each fact that is new, and
// then tries to bend it until it breaks the goal. That takes a few evaluations in
// machine integers, where a proof takes elimination and case splits to fail. A fault
// here can lose a proof but never make one.
type sample struct {
	valuation
	of     *Facts
	missed []*Facts // those of the facts that it could not be made to satisfy

	denial Facts  // the opposite of the goal, on top of the facts
	trail  []move // those that the current search has made
	moves  []move // a stack of those that it may yet try
	tries  int
}

// A move changes one variable.
type move struct {
	x        *Sym
	from, to int64
	mends    bool // it satisfies the fact that it was proposed for
}

const (
	maxTries = 48 // moves in one search
	maxMoves = 12 // that are proposed for one fact
)

// follow makes s a sample of f.
func (s *sample) follow(f *Facts) {
	base := f.Common(s.of)
	s.missed = slices.DeleteFunc(s.missed, func(n *Facts) bool { return n.length > base.Len() })
	s.extend(f, base)
	s.of = f
}

func (s *sample) extend(f, base *Facts) {
	if f != base {
		if s.extend(f.parent, base); !s.mend(f) {
			s.missed = append(s.missed, f)
		}
	}
}

// breaks reports whether c is false for some values that satisfy all that s does.
// The sample stays as it was, since a counterexample tends to be extreme.
func (s *sample) breaks(c Cond) bool {
	s.denial = Facts{parent: s.of, cond: c.Not()}
	found := s.mend(&s.denial)
	for _, m := range slices.Backward(s.trail) {
		s.set(m.x, m.from)
	}
	return found
}

// mend satisfies the newest fact of f and keeps the others, or changes nothing.
func (s *sample) mend(f *Facts) bool {
	s.trail, s.tries = s.trail[:0], maxTries
	return s.satisfies(f) || s.search(f, f, 0)
}

// search tries the moves that help the broken fact: first alone, then with further
// moves. Touched is the mask of the variables that have moved.
func (s *sample) search(f, broken *Facts, touched uint64) bool {
	first := len(s.moves)
	defer func() { s.moves = s.moves[:first] }()
	s.proposeFor(broken, first+maxMoves)
	last := len(s.moves)
	for i := first; i < last; i++ {
		m := &s.moves[i]
		if s.try(*m, func() bool {
			m.mends = s.satisfies(broken)
			return m.mends && s.firstBroken(f, touched|m.x.mask) == nil
		}) {
			return true
		}
	}
	for _, mends := range [...]bool{true, false} {
		for i := first; i < last; i++ {
			if m := s.moves[i]; m.mends == mends && s.try(m, func() bool {
				next := broken
				if mends {
					next = s.firstBroken(f, touched|m.x.mask)
				}
				return s.search(f, next, touched|m.x.mask)
			}) {
				return true
			}
		}
	}
	return false
}

// try makes a move, and takes it back unless it succeeds.
func (s *sample) try(m move, succeeds func() bool) bool {
	if s.tries--; s.tries < 0 {
		return false
	}
	s.set(m.x, m.to)
	if s.trail = append(s.trail, m); succeeds() {
		return true
	}
	s.trail = s.trail[:len(s.trail)-1]
	s.set(m.x, m.from)
	return false
}

func (s *sample) firstBroken(f *Facts, touched uint64) *Facts {
	for n := f; n != nil; n = n.parent {
		if (n == f || n.mask&touched != 0) && !s.satisfies(n) && !slices.Contains(s.missed, n) {
			return n
		}
	}
	return nil
}

// proposeFor adds moves towards the broken fact n, up to the limit. A fork is helped
// within its present arm, or by taking the other.
func (s *sample) proposeFor(n *Facts, limit int) {
	if n.fork {
		holds, _ := s.test(n.cond)
		for arm := n.arm(holds); arm != nil; arm = arm.parent {
			if !s.satisfies(arm) {
				s.proposeFor(arm, limit-1)
				break
			}
		}
	}
	s.flip(n.cond.E, n.cond.Rel, limit)
}

// flip proposes moves that change whether e stands in the relation to zero.
func (s *sample) flip(e Expr, rel Rel, limit int) {
	switch v, ok := s.value(e); {
	case !ok:
	case rel == NonNegative && v >= 0:
		s.shift(e, -v-1, limit)
	case v != 0:
		s.shift(e, -v, limit)
	default:
		s.shift(e, 1, limit)
		s.shift(e, -1, limit)
	}
}

// shift proposes moves that change e by at least delta, each through one symbol.
func (s *sample) shift(e Expr, delta int64, limit int) {
	delta = mulEnds(delta, max(e.den.small, 1))
	for i := 0; i < len(e.terms) && delta != 0 && !infinite(delta); i++ {
		t := &e.terms[i]
		for j, x := range t.m {
			slope := t.coef.small
			for k, y := range t.m {
				if k != j {
					v, _ := s.symbol(y)
					slope = mulEnds(slope, v)
				}
			}
			switch {
			case len(s.moves) >= limit:
				return
			case slope == 0 || infinite(slope):
			case (slope < 0) == (delta < 0):
				s.shiftSymbol(x, (abs64(delta)-1)/abs64(slope)+1, limit)
			default:
				s.shiftSymbol(x, -(abs64(delta)-1)/abs64(slope)-1, limit)
			}
		}
	}
}

func (s *sample) shiftSymbol(x *Sym, delta int64, limit int) {
	now, ok := s.symbol(x)
	want := min(max(addEnds(now, delta), x.bounds.Lo, -farthest), x.bounds.Hi, farthest)
	if !ok || want == now || abs64(now) > farthest {
		return
	}
	bring := func(e Expr, to int64) {
		if v, ok := s.value(e); ok && !infinite(to) {
			s.shift(e, addEnds(to, -v), limit)
		}
	}
	switch a := x.args; x.kind {
	case KindVar:
		// A variable that turned back could go to and fro for ever.
		if !slices.ContainsFunc(s.trail, func(m move) bool { return m.x.hash == x.hash && (m.to > m.from) != (want > now) }) {
			s.moves = append(s.moves, move{x: x, from: now, to: want})
		}
	case KindFloor:
		if d, _ := s.value(a[1]); want > now {
			bring(a[0], mulEnds(want, d))
		} else {
			bring(a[0], addEnds(mulEnds(want+1, d), -1))
		}
	case KindIf:
		arm := a[2]
		if holds, _ := s.test(Cond{a[0], x.rel}); holds {
			arm = a[1]
		}
		s.shift(arm, want-now, limit-1)
		s.flip(a[0], x.rel, limit)
	case KindAnd:
		for i := range a {
			v, _ := s.value(a[i])
			mask, _ := s.value(a[1-i])
			switch {
			case !a[1-i].IsConst():
				bring(a[i], want)
			case want > now && want&^mask != 0:
				// The next number up that has only bits of the mask.
				bring(a[i], v&^mask|((want|^mask)+1)&mask)
			default:
				bring(a[i], v&^mask|want&mask)
			}
		}
	case KindXor:
		for i := range a {
			other, _ := s.value(a[1-i])
			bring(a[i], want^other)
		}
	case KindPow:
		s.shift(a[1], min(max(want-now, -1), 1), limit)
	default:
		for _, arg := range a {
			bring(arg, want)
		}
	}
}

// farthest is beyond what a sample needs, and leaves room for arithmetic.
const farthest = 1 << 48

// doubts reports whether a fact that the sample misses may bear on the variables of
// c: directly, or if thorough through any chain of facts.
func (s *sample) doubts(c Cond, thorough bool) bool {
	if len(s.missed) == 0 {
		return false
	}
	vars := c.E.Vars()
	if thorough {
		return slices.ContainsFunc(s.of.related(vars, 3*maxRelated), func(n *Facts) bool { return slices.Contains(s.missed, n) })
	}
	return slices.ContainsFunc(s.missed, func(n *Facts) bool {
		return slices.ContainsFunc(n.vars, func(x *Sym) bool { return containsSym(vars, x) })
	})
}
