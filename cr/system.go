package cr

import "slices"

// A system is the facts that bear on one question, in the case being considered.
type system struct {
	rows     []Expr   // each is not negative
	equal    []Expr   // each is zero; rows holds it and its negation too
	nonzero  []Expr   // open case splits
	forks    []*Facts // open case splits
	triangle []Expr   // the bounds of each symbol in lesser ones, once needed
	defined  []*Sym   // the symbols whose meaning is in the triangle
	settled  []answer // side conditions of axioms
}

// An answer says whether e >= 0 was shown.
type answer struct {
	e     Expr
	holds bool
}

const maxRelated = 48

func newSystem(f *Facts, about []*Sym) *system {
	return systemOf(f.related(about, maxRelated))
}

func systemOf(facts []*Facts) *system {
	s := &system{rows: make([]Expr, 0, len(facts))}
	for _, n := range facts {
		s.addFact(n)
	}
	return s.sharpened()
}

// sharpened turns e >= 0 and e != 0 into e >= 1, with no case split.
func (s *system) sharpened() *system {
	for i := 0; i < len(s.nonzero); i++ {
		e := &s.nonzero[i]
		for j := range s.rows {
			if r := &s.rows[j]; len(r.terms) == len(e.terms) && r.top().hash == e.top().hash && (r.Equal(*e) || r.Equal(e.Neg())) {
				s.rows, s.nonzero = append(s.rows, r.Plus(-1)), slices.Delete(slices.Clone(s.nonzero), i, i+1)
				i = -1
				break
			}
		}
	}
	return s
}

func (s *system) addFact(n *Facts) {
	if n.fork {
		s.forks = append(s.forks, n)
	} else {
		s.add(n.cond)
	}
}

func (s *system) addAll(f *Facts) {
	for ; f != nil; f = f.parent {
		s.addFact(f)
	}
}

func (s *system) add(c Cond) {
	switch {
	case c.E.IsConst():
		if !c.Rel.holds(c.E.c.sign()) {
			s.rows = append(s.rows, Int(-1))
		}
	case c.Rel == NonNegative:
		s.rows = append(s.rows, c.E)
	case c.Rel == Zero:
		s.rows, s.equal = append(s.rows, c.E, c.E.Neg()), append(s.equal, c.E)
	case c.E.Interval().Lo >= 0:
		s.rows = append(s.rows, c.E.Plus(-1))
	case c.E.Interval().Hi <= 0:
		s.rows = append(s.rows, c.E.Neg().Plus(-1))
	default:
		s.nonzero = append(s.nonzero, c.E)
	}
}

// with returns s and one more condition.
func (s *system) with(c Cond) *system {
	out := &system{rows: slices.Clip(s.rows), equal: slices.Clip(s.equal), nonzero: slices.Clip(s.nonzero), forks: slices.Clip(s.forks)}
	out.add(c)
	return out
}

// mapped applies f to every expression, and opens the forks that this decides.
func (s *system) mapped(f func(Expr) Expr, decide func(Cond) (holds, known bool)) *system {
	out := &system{rows: make([]Expr, 0, len(s.rows)+2)}
	for _, e := range s.rows {
		if mapped := f(e); !e.IsConst() && mapped.same(e) {
			out.rows = append(out.rows, e)
		} else {
			out.add(newCond(mapped, NonNegative))
		}
	}
	for _, e := range s.equal {
		if e = f(e).numerator(); !e.IsConst() {
			out.equal = append(out.equal, e)
		}
	}
	for _, e := range s.nonzero {
		out.add(newCond(f(e), NonZero))
	}
	for _, n := range s.forks {
		switch holds, known := decide(n.cond); {
		case known && holds:
			out.addAll(n.then.Map(f))
		case known:
			out.addAll(n.otherwise.Map(f))
		default:
			out.forks = append(out.forks, n)
		}
	}
	return out
}

// given returns the case of s in which c holds.
func (s *system) given(c Cond) *system {
	out := s.mapped(func(e Expr) Expr { return e.Given(c) }, func(d Cond) (bool, bool) {
		return d.Equal(c), d.Equal(c) || d.opposes(c)
	})
	out.add(c)
	return out.sharpened()
}

// subst returns the case of s in which x is v, with x gone.
func (s *system) subst(x *Sym, v Expr) *system {
	f := func(e Expr) Expr { return e.Subst(x, v) }
	plain := *s
	plain.forks = nil
	out := plain.mapped(f, nil)
	for _, n := range s.forks {
		out.addAll((*Facts)(nil).push(*n).Map(f))
	}
	for _, r := range x.limits(nil, true) {
		out.add(newCond(f(r), NonNegative))
	}
	return out
}

// find returns a symbol of the goal, or else of the rows, for which match holds.
func (s *system) find(goal Expr, match func(*Sym) bool) *Sym {
	found := goal.Find(match)
	for i := 0; found == nil && i < len(s.rows); i++ {
		found = s.rows[i].Find(match)
	}
	return found
}

// lastArguments returns the variables in the last argument of each function of the given kinds.
func (s *system) lastArguments(goal Expr, kinds ...Kind) []*Sym {
	var vars []*Sym
	s.find(goal, func(x *Sym) bool {
		if slices.Contains(kinds, x.kind) {
			vars = x.args[len(x.args)-1].appendVars(vars)
		}
		return false
	})
	return vars
}

// nonlinear reports whether linear reasoning may miss something in s or the goal.
func (s *system) nonlinear(goal Expr) bool {
	return !goal.Linear() || slices.ContainsFunc(s.rows, func(e Expr) bool { return !e.Linear() }) ||
		s.find(goal, (*Sym).nonlinear) != nil
}

func (s *Sym) nonlinear() bool {
	return s.kind == KindPow || s.kind == KindFactorial || s.kind == KindDigits ||
		s.kind == KindFloor && (!s.args[1].IsConst() || !s.args[0].Linear())
}

// solved returns an equation of s that gives a variable in terms of others.
func (p *Prover) solved(s *system) (x *Sym, v Expr, ok bool) {
	for _, e := range s.equal {
		t := e.terms[0]
		if x = t.m[0]; len(t.m) == 1 && x.kind == KindVar && t.coef.abs().is(1) {
			if v = x.Expr().Sub(e.scale(t.coef)); !v.Mentions(x) {
				return x, v, true
			}
		}
		// A positive x with x & (x-1) == 0 is a power of two.
		if x = t.m[0]; x.kind == KindAnd && e.Sym() != nil {
			n := Max(x.args[0], x.args[1])
			if x = n.Sym(); x != nil && x.kind == KindVar && And(n, n.Plus(-1)).Equal(e) && p.linear(s, n.Plus(-1)) {
				return x, Pow(Int(2), p.fresh(natural)), true
			}
		}
	}
	return nil, Expr{}, false
}
