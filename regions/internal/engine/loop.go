package engine

import (
	"slices"

	"dspcheck/cr"
	"dspcheck/internal/ir"
	"dspcheck/regions/internal/budget"
	"dspcheck/regions/internal/entry"
	"dspcheck/regions/internal/induction"
	kept "dspcheck/regions/internal/state"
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
	Latch      *cr.Facts // what else holds at the end of one that goes on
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
	induction.Hypothesis
	loop   *ir.Loop
	parent *solver
	info   *Loop
	before *memory
	vars   []*carried // those of the hypothesis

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

// solve evaluates a loop, and sets the states on the edges that leave it.
func (e *evaluator) solve(l *ir.Loop) {
	for i := l.Header.Index; i < l.End; i++ {
		e.out[i] = [2]state{}
	}
	j := e.join(l.Header, func(p *ir.Block) bool { return !l.Contains(p) })
	if j == nil {
		return
	}
	e.ledger.yieldAtHead(l)
	s := &solver{loop: l, parent: e.loop, dirty: map[int64]bool{}}
	var vars []*carried
	for _, phi := range e.phis(l.Header) {
		init := e.phi(j, phi)
		if init.slack != 0 {
			init = e.settle(init, phi.Type, e.roles.Of(phi))
		}
		vars = append(vars, &carried{
			Variable: induction.Variable{Type: phi.Type, Wraps: e.wrapping[phi]},
			phi:      phi, name: phi.Name, role: e.roles.Of(phi), init: init,
		})
	}
	s.Entry, s.before = e.cur.facts, e.cur.mem
	s.Counter = e.declare(e.nextRank(), Var{Kind: Counter, Name: counterName(l), within: cr.Interval{Hi: cr.NoMax}})
	s.info = &Loop{Loop: l, Counter: s.Counter.Sym(), Entry: s.Entry}
	if s.parent != nil {
		s.info.Parent = s.parent.info
	}
	for _, v := range vars {
		e.begin(s, v)
	}
	mark := e.checkpoint()
	if !e.settleLoop(s, mark) {
		// The requirements of the guesses go, and so must the facts that they gave.
		s.Entry = s.info.Entry
		e.abandon(s)
		e.pass(s, mark)
	}
	e.exit(s)
}

// settleLoop guesses and verifies until what is left holds.
func (e *evaluator) settleLoop(s *solver, mark checkpoint) bool {
	guessed := false
	for range budget.LoopPasses {
		if e.prover.Spent() {
			break
		}
		if guessed {
			known := len(e.wrapping)
			e.pass(s, mark)
			// The claims speak of the forms, so with any change to those, here or in an
			// inner loop, all is guessed again.
			if guessed = len(e.wrapping) == known && !e.reshape(s) && e.verifyForms(s); guessed && (s.latch.mem == nil || s.VerifyClaims(e.prover, s.latch.facts)) {
				return true
			}
			continue
		}
		s.Forget()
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
type checkpoint struct{ loops, accesses, calls, checks, writes, requires, notes int }

func (e *evaluator) checkpoint() checkpoint {
	return checkpoint{len(e.found.Loops), len(e.found.Accesses), len(e.found.Calls), len(e.found.Checks), len(e.writes), len(e.requires), len(e.ledger.trail)}
}

// pass evaluates one arbitrary iteration under the present guesses.
func (e *evaluator) pass(s *solver, m checkpoint) {
	e.found.Loops, e.found.Accesses, e.found.Calls, e.found.Checks = e.found.Loops[:m.loops], e.found.Accesses[:m.accesses], e.found.Calls[:m.calls], e.found.Checks[:m.checks]
	e.writes, e.requires, e.ledger.trail = e.writes[:m.writes], e.requires[:m.requires], e.ledger.trail[:m.notes]
	s.tests, s.assumed, s.open = nil, nil, true
	s.head = e.newMemory(memory{kind: atHead, prev: s.before, head: s})
	e.cur, s.base = state{s.Assumed(), s.head}, s.Entry
	for _, v := range s.vars {
		if v.value, v.next = v.current(), (Val{}); v.phi != nil {
			e.vals[v.phi.ID] = v.value
		}
	}
	l := s.loop
	e.loop = s
	if kept.Endless(e.fn, l) {
		e.letIn(entry.Volatile)
	}
	e.block(l.Header)
	e.run(l.Header.Index+1, l.End)
	if j := e.join(l.Header, l.Contains); j != nil {
		e.ledger.yieldAtHead(l)
		for _, v := range s.vars {
			if v.phi != nil {
				v.next = e.phi(j, v.phi)
			} else {
				e.at = nil
				v.next = e.read(e.cur.mem, *v.cell)
			}
			if v.next.slack != 0 && !v.Solved {
				v.next = e.settle(v.next, v.Type, v.role)
			}
			if v.Next = v.position(v.next); v.root != nil {
				v.Base = v.init.E.Over(v.scale)
			}
		}
	}
	e.loop, s.latch, s.open = s.parent, e.cur, false
	s.writes = slices.Clone(e.writes[m.writes:])
}

// guess makes the hypothesis from a first pass.
func (e *evaluator) guess(s *solver) {
	if s.latch.mem == nil {
		s.GuessOnce()
		return
	}
	s.Guess(e.prover, induction.Iteration{
		Body: s.latch.facts.Since(s.base), Tests: s.tests, Head: s.head.rank, Nature: e.nature,
		ProposalSteps: allowance(e.fn, budget.ProposalSteps),
		Require: func(c cr.Cond) bool {
			e.cur = state{s.Entry, s.before}
			granted := e.require(c, Plain)
			s.Entry = e.cur.facts
			return granted
		},
	})
}

func (vars variables) nature(x *cr.Sym) induction.Nature {
	switch v := vars.Var(x); {
	case v.Kind == Carried:
		return induction.Unsolved
	case v.Kind != Datum:
		return induction.Regular
	case v.typ != nil:
		return induction.Sample
	}
	return induction.Data
}

// verifyForms reports whether the closed forms hold again in the next iteration,
// and marks those that do not, or do only with a wrap.
func (e *evaluator) verifyForms(s *solver) bool {
	e.cur = s.latch
	sound := true
	for _, v := range s.vars {
		switch e.at = v.phi; {
		case s.latch.mem == nil || !v.Solved:
		case !s.VerifyForm(e.prover, e.cur.facts, &v.Variable):
			sound = false
		case !v.Wraps && v.next.slack != 0 && e.excess(v.next, v.Type, v.Length, true) != 0:
			if v.Wraps, sound = true, false; v.phi != nil {
				e.wrapping[v.phi] = true
			}
		}
	}
	return sound
}
