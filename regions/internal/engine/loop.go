package engine

import (
	"slices"

	"dspcheck/cr"
	"dspcheck/internal/ir"
)

// A Loop is a solved loop.
type Loop struct {
	Loop    *ir.Loop
	Parent  *Loop
	Counter *cr.Sym // counts from 0 the times that control has gone back to the header
	// Last is a value that Counter never exceeds, if Finite. If Exact, the loop
	// always ends there.
	Last          cr.Expr
	Finite, Exact bool
	// TestsFirst says that the loop is left at its top, so that its body runs
	// Last times and not once more.
	TestsFirst bool
	Entry      *cr.Facts // what holds before the loop
	Invariants []cr.Cond // what else holds at the start of each iteration
	Variables  []*Variable
}

// A Variable is a value that one iteration hands to the next.
type Variable struct {
	Phi  *ir.Value // nil if it lives in memory
	Name string
	Type *ir.Type
	// Init is its value before the loop, Value that at the start of an iteration,
	// and Next that at the end. Next is not valid if no iteration ends.
	Init, Value, Next Val
	// Closed says that Value is a closed form in the counters. Wraps says that it
	// is so only modulo the size of Type.
	Closed, Wraps bool
	// Length says that an address, a size or a trip count depends on it.
	Length bool
	// Lost says that it does not keep pointing into the same objects.
	Lost bool
}

// A solver holds the guesses about a loop while they are tested.
type solver struct {
	loop    *ir.Loop
	parent  *solver
	info    *Loop
	counter cr.Expr
	entry   state
	vars    []*carried
	claims  []claim

	// These describe the latest pass.
	base    *cr.Facts // the facts at entry, before a guess could add to them
	head    *memory
	latch   state
	tests   []cr.Cond // the conditions of its branches
	writes  []*write
	assumed []cell // taken to be unchanged
	open    bool   // the pass is under way

	dirty     map[int64]bool // by rank: local tables that the loop writes
	abandoned bool           // nothing is claimed, and all memory is taken to change
}

// A claim is a condition that is to hold at the start of every iteration.
type claim struct {
	cr.Cond
	last cr.Expr // if trip, the claim is that the counter is at most this
	trip bool
}

// maxPasses limits the passes over one loop. Two are usual.
const maxPasses = 10

// solve evaluates a loop, and sets the states on the edges that leave it.
func (e *evaluator) solve(l *ir.Loop) {
	for i := l.Header.Index; i < l.End; i++ {
		e.out[i] = [2]state{}
	}
	j := e.join(l.Header, func(p *ir.Block) bool { return !l.Contains(p) })
	if j == nil {
		return
	}
	s := &solver{loop: l, parent: e.loop, dirty: map[int64]bool{}}
	for _, phi := range e.phis(l.Header) {
		init := e.phi(j, phi)
		if init.slack != 0 {
			init = e.settle(init, phi.Type, e.roles[phi.ID])
		}
		s.vars = append(s.vars, &carried{phi: phi, name: phi.Name, typ: phi.Type, role: e.roles[phi.ID], init: init, wraps: e.wrapping[phi]})
	}
	s.entry = e.cur
	s.counter = e.declare(e.nextRank(), Var{Kind: Counter, Name: counterName(l), within: cr.Interval{Hi: cr.NoMax}})
	s.info = &Loop{Loop: l, Counter: s.counter.Sym(), Entry: s.entry.facts}
	if s.parent != nil {
		s.info.Parent = s.parent.info
	}
	for _, v := range s.vars {
		e.begin(v)
	}
	mark := e.checkpoint()
	if !e.settleLoop(s, mark) {
		// The requirements of the guesses go, and so must the facts that they gave.
		s.entry.facts = s.info.Entry
		e.abandon(s)
		e.pass(s, mark)
	}
	e.exit(s)
}

// settleLoop guesses and verifies until what is left holds.
func (e *evaluator) settleLoop(s *solver, mark checkpoint) bool {
	guessed := false
	for range maxPasses {
		if e.exhausted() {
			break
		}
		if guessed {
			known := len(e.wrapping)
			e.pass(s, mark)
			// The claims speak of the forms, so with any change to those, here or in an
			// inner loop, all is guessed again.
			if guessed = len(e.wrapping) == known && !e.reshape(s) && e.verifyForms(s); guessed && e.verifyClaims(s) {
				return true
			}
			continue
		}
		s.forget()
		e.guessing++
		e.pass(s, mark)
		e.guessing--
		if guessed = !e.reshape(s); guessed {
			e.guess(s)
			mark.requires = len(e.requires) // a guess may rest on a requirement
		}
		if guessed && e.guessing > 0 {
			// An outer loop is only guessing, so these guesses are good enough.
			e.adoptGuesses(s)
			return true
		}
	}
	return false
}

func counterName(l *ir.Loop) string {
	name := []byte("k1")
	for ; l.Parent != nil && name[1] < '9'; l = l.Parent {
		name[1]++
	}
	return string(name)
}

// A checkpoint lets a pass discard what an earlier one recorded.
type checkpoint struct{ loops, accesses, calls, checks, writes, requires int }

func (e *evaluator) checkpoint() checkpoint {
	return checkpoint{len(e.Loops), len(e.Accesses), len(e.Calls), len(e.Checks), len(e.writes), len(e.requires)}
}

// pass evaluates one arbitrary iteration under the present guesses.
func (e *evaluator) pass(s *solver, m checkpoint) {
	e.Loops, e.Accesses, e.Calls, e.Checks = e.Loops[:m.loops], e.Accesses[:m.accesses], e.Calls[:m.calls], e.Checks[:m.checks]
	e.writes, e.requires = e.writes[:m.writes], e.requires[:m.requires]
	s.tests, s.assumed, s.open = nil, nil, true
	s.head = e.newMemory(memory{kind: atHead, prev: s.entry.mem, head: s})
	e.cur, s.base = state{s.entry.facts, s.head}, s.entry.facts
	for _, c := range s.claims {
		e.cur.facts = e.cur.facts.And(c.Cond)
	}
	for _, v := range s.vars {
		if v.value, v.next = v.current(), (Val{}); v.phi != nil {
			e.vals[v.phi.ID] = v.value
		}
	}
	l := s.loop
	e.loop = s
	e.block(l.Header)
	e.run(l.Header.Index+1, l.End)
	if j := e.join(l.Header, l.Contains); j != nil {
		for _, v := range s.vars {
			if v.phi != nil {
				v.next = e.phi(j, v.phi)
			} else {
				e.at = nil
				v.next = e.read(e.cur.mem, *v.cell)
			}
			if v.next.slack != 0 && !v.solved {
				v.next = e.settle(v.next, v.typ, v.role)
			}
		}
	}
	e.loop, s.latch, s.open = s.parent, e.cur, false
	s.writes = slices.Clone(e.writes[m.writes:])
}

// verifyForms reports whether the closed forms hold again in the next iteration,
// and marks those that do not.
func (e *evaluator) verifyForms(s *solver) bool {
	e.cur = s.latch
	sound := true
	for _, v := range s.vars {
		if s.latch.mem != nil && v.solved && !e.verifyForm(s, v) {
			sound = false
		}
	}
	return sound
}

// verifyClaims does the same for the claims, and drops those that do not hold.
func (e *evaluator) verifyClaims(s *solver) bool {
	n := len(s.claims)
	if s.latch.mem != nil {
		s.claims = e.inductive(s, s.latch.facts, s.claims, func(v *carried) cr.Expr { return v.position(v.next) })
	}
	return len(s.claims) == n
}

func (e *evaluator) verifyForm(s *solver, v *carried) bool {
	e.at = v.phi
	want, got := v.form.Subst(s.counter.Sym(), s.counter.Plus(1)), v.position(v.next)
	if v.wraps && cr.Mod(got.Sub(want), power(v.typ.Bits)).Is(0) {
		return true
	}
	if v.rows > 0 && !e.equalUpTo(s, got, want, v.rows) || v.rows == 0 && !got.Equal(want) && !got.Equal(v.formNext) && !e.prove(cr.EQ(got, want)) {
		v.refused = true
		return false
	}
	if v.wraps || v.next.slack == 0 {
		return true
	}
	if e.excess(v.next, v.typ, v.role == length, true) != 0 {
		if v.wraps = true; v.phi != nil {
			e.wrapping[v.phi] = true
		}
		return false
	}
	return true
}

// inductive returns the claims that f shows to hold in the next iteration, in
// which next gives the variables that have no closed form.
func (e *evaluator) inductive(s *solver, f *cr.Facts, claims []claim, next func(*carried) cr.Expr) []claim {
	later := map[int64]cr.Expr{s.counter.Rank(): s.counter.Plus(1)}
	for _, v := range s.vars {
		if !v.solved && !v.lost {
			later[v.sym.Rank()] = next(v)
		}
	}
	return slices.DeleteFunc(slices.Clone(claims), func(c claim) bool {
		// The claim is among the facts, so it is enough that its slack does not shrink.
		after := substitution(later)(c.E)
		if indicators(after.Sub(c.E), s.counter.Rank()).Interval().Lo >= 0 || e.holds(f, cr.GE(after, zero)) {
			return false
		}
		// The counter cannot pass a value at which the loop does not go on.
		return !c.trip || !e.holds(f.Map(substitution(map[int64]cr.Expr{s.counter.Rank(): c.last})), never)
	})
}

// substitution returns a function that replaces variables, given by rank.
func substitution(values map[int64]cr.Expr) func(cr.Expr) cr.Expr {
	least := int64(cr.NoMax)
	for rank := range values {
		least = min(least, rank)
	}
	return func(x cr.Expr) cr.Expr {
		if x.Rank() < least {
			return x
		}
		return x.Rewrite(func(s *cr.Sym) (cr.Expr, bool) {
			if s.Rank() < least {
				return s.Expr(), true
			}
			v, ok := values[s.Rank()]
			return v, ok && s.Kind() == cr.KindVar
		})
	}
}
