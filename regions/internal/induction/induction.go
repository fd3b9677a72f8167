// Package induction solves a loop's recurrences by guessing and verifying. It sees
// polynomials only: evaluating the loop's body is its user's job.
//
// A first pass over the body, with each variable as an unknown, gives the
// recurrences. From those [Hypothesis.Guess] makes closed forms, a trip count, min
// and max chains, and relations between variables. A second pass assumes them, and
// must prove them again for the next iteration; what it cannot prove is dropped. So
// a guess may be as bold as it likes, and only this file has to be sound.
package induction

import (
	"slices"

	"dspcheck/cr"
	"dspcheck/internal/ir"
	"dspcheck/regions/internal/formula"
	"dspcheck/regions/internal/prove"
)

var (
	zero  cr.Expr
	one   = cr.Int(1)
	never = cr.GE(zero, one)
)

// A Variable is an integer that one iteration hands to the next.
type Variable struct {
	Sym        cr.Expr // stands for it until it is solved
	Init, Next cr.Expr // its value before the loop, and at the end of the latest pass
	Base       cr.Expr // of a pointer: the elements between its object's start and position 0
	Type       *ir.Type
	Length     bool // an address, a size or a trip count depends on it
	InMemory   bool
	Lost       bool // a pointer that is only known to be one
	Wraps      bool // its form holds only modulo the size of Type

	Solved bool
	Form   cr.Expr // its value, in the counter

	formNext cr.Expr // the recurrence that Form solves, with all forms put in
	rows     int64   // if not zero, Form is a table of the values up to this iteration
	derived  bool    // Form comes from a rule of the algebra, and is not merely likely
	refused  bool    // a form was guessed and did not hold
}

// A Claim is a condition that is to hold at the start of every iteration.
type Claim struct {
	cr.Cond
	Trip bool // it says that the counter is at most Last
	Last cr.Expr
}

// A Hypothesis is what is supposed of one loop.
type Hypothesis struct {
	Counter cr.Expr   // the iterations that are complete
	Entry   *cr.Facts // what holds before the loop
	Vars    []*Variable
	Claims  []Claim
}

// A Nature says what a symbol of the recurrences stands for.
type Nature uint8

// The natures.
const (
	Regular  Nature = iota // an input, an address or a counter
	Unsolved               // a loop's variable that has no closed form
	Data                   // a value of which only a range is known
	Sample                 // data that may be anything of its type
)

// An Iteration is what a first pass found, besides each variable's Next.
type Iteration struct {
	Body   *cr.Facts // what holds when it ends, beyond the facts at entry
	Tests  []cr.Cond // the conditions of its branches
	Head   int64     // the symbols above this rank were made inside it
	Nature func(*cr.Sym) Nature
	// Require leaves a condition to the callers and adds it to Entry, if it can.
	Require       func(cr.Cond) bool
	ProposalSteps int
}

// Forget drops the guesses, but not what failed ones have shown.
func (h *Hypothesis) Forget() {
	h.Claims = nil
	for _, v := range h.Vars {
		v.Solved, v.derived, v.rows = false, false, 0
	}
}

// GuessOnce supposes that the first iteration is the only one.
func (h *Hypothesis) GuessOnce() {
	for _, v := range h.Vars {
		v.Solved, v.Form, v.formNext = !v.Lost && !v.refused, v.Init, v.Init
	}
	h.Claims = []Claim{{Cond: cr.LE(h.Counter, zero), Trip: true}}
}

// Assumed returns what holds at the start of an iteration, if the claims do.
func (h *Hypothesis) Assumed() *cr.Facts {
	f := h.Entry
	for _, c := range h.Claims {
		f = f.And(c.Cond)
	}
	return f
}

// Forms returns a function that puts the closed forms in place of the unknowns.
func (h *Hypothesis) Forms() func(cr.Expr) cr.Expr {
	forms := map[int64]cr.Expr{}
	for _, v := range h.Vars {
		switch {
		case v.Solved && v.Wraps && v.Type.Bits <= 32:
			forms[v.Sym.Rank()] = formula.Wrapped(v.Form, v.Type)
		case v.Solved:
			forms[v.Sym.Rank()] = v.Form
		}
	}
	return formula.Substitution(forms)
}

// VerifyForm reports whether the form of v holds again after an iteration that ends
// with the facts f. One that does not is never guessed again.
func (h *Hypothesis) VerifyForm(p *prove.Prover, f *cr.Facts, v *Variable) bool {
	got, want := v.Next, v.Form.Subst(h.Counter.Sym(), h.Counter.Plus(1))
	switch {
	case v.Wraps && cr.Mod(got.Sub(want), formula.Power(v.Type.Bits)).Is(0):
	case v.rows > 0:
		v.refused = !h.vanishesUpTo(got.Sub(want), v.rows) || !p.Holds(f, cr.LT(h.Counter, cr.Int(v.rows)))
	default:
		v.refused = !got.Equal(want) && !got.Equal(v.formNext) && !p.Holds(f, cr.EQ(got, want))
	}
	return !v.refused
}

func (h *Hypothesis) vanishesUpTo(x cr.Expr, rows int64) bool {
	for row := range rows {
		if !x.Subst(h.Counter.Sym(), cr.Int(row)).Is(0) {
			return false
		}
	}
	return true
}

// VerifyClaims does the same for the claims, and drops those that do not hold.
func (h *Hypothesis) VerifyClaims(p *prove.Prover, f *cr.Facts) bool {
	return h.keepInductive(p, f, func(v *Variable) cr.Expr { return v.Next })
}

// keepInductive keeps the claims that f shows to hold in the next iteration, in which
// next gives the variables that have no closed form. It reports whether all did.
func (h *Hypothesis) keepInductive(p *prove.Prover, f *cr.Facts, next func(*Variable) cr.Expr) bool {
	k, n := h.Counter.Rank(), len(h.Claims)
	later := map[int64]cr.Expr{k: h.Counter.Plus(1)}
	for _, v := range h.Vars {
		if !v.Solved && !v.Lost {
			later[v.Sym.Rank()] = next(v)
		}
	}
	advance := formula.Substitution(later)
	h.Claims = slices.DeleteFunc(h.Claims, func(c Claim) bool {
		// The claim is among the facts, so it is enough that its slack does not shrink.
		after := advance(c.E)
		if indicators(after.Sub(c.E), k).Interval().Lo >= 0 || p.Holds(f, cr.GE(after, zero)) {
			return false
		}
		// The counter cannot pass a value at which the loop does not go on.
		return !c.Trip || !p.Holds(f.Map(formula.Substitution(map[int64]cr.Expr{k: c.Last})), never)
	})
	return len(h.Claims) == n
}
