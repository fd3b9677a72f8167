package induction_test

import (
	"slices"
	"testing"

	"dspcheck/cr"
	"dspcheck/internal/ir"
	"dspcheck/regions/internal/induction"
	"dspcheck/regions/internal/prove"
)

var (
	natural = cr.Interval{Hi: cr.NoMax}
	n       = cr.Var("n", 1, natural)
	k       = cr.Var("k", 2, natural)
	i       = cr.Typed("i", 3, 32, true)
	x       = cr.Typed("x", 4, 32, true)
	coin    = cr.Var("coin", 5, cr.Interval{Hi: 1})
	heads   = cr.GE(coin, cr.Int(1))
)

// guess solves for (i = 0, x = 0; i < n; i++) x = next.
func guess(p *prove.Prover, next cr.Expr) *induction.Hypothesis {
	word := &ir.Type{Kind: ir.Int, Bits: 32, Signed: true}
	h := &induction.Hypothesis{Counter: k, Vars: []*induction.Variable{
		{Sym: i, Next: i.Plus(1), Type: word, Length: true},
		{Sym: x, Next: next, Type: word, Length: true},
	}}
	h.Guess(p, induction.Iteration{
		Body: (*cr.Facts)(nil).And(cr.LT(i, n)), Head: x.Rank(), ProposalSteps: 10_000,
		Require: func(cr.Cond) bool { return false },
		Nature: func(s *cr.Sym) induction.Nature {
			return []induction.Nature{3: induction.Unsolved, 4: induction.Unsolved, 5: induction.Data}[s.Rank()]
		},
	})
	return h
}

// Whatever is guessed must be true of running the loop.
func TestGuessesHoldInRuns(t *testing.T) {
	for name, c := range map[string]struct {
		next   cr.Expr
		solved bool
		follow cr.Cond
	}{
		"sum":       {x.Add(i), true, cr.LE(k, n)},
		"ring":      {cr.If(cr.EQ(x, cr.Int(4)), cr.Int(0), x.Plus(1)), true, cr.LE(k, n)},
		"sometimes": {cr.If(heads, x.Plus(2), x), false, cr.LE(x, n.Times(2))},
		"doubled":   {cr.If(heads, x.Times(2).Plus(1), x), false, cr.GE(x, cr.Int(0))},
		"reset":     {cr.If(heads, cr.Int(7), x), false, cr.LE(x, cr.Int(7))},
	} {
		p := prove.New(t.Context(), 100_000)
		h := guess(p, c.next)
		v := h.Vars[1]
		if v.Solved != c.solved || !p.Holds(h.Assumed(), c.follow) {
			t.Errorf("%s: solved is %v, and the claims %v should give %v", name, v.Solved, h.Claims, c.follow)
		}
		const trips = 8
		for coins := range int64(1 << trips) {
			for trip, value := int64(0), int64(0); trip <= trips; trip++ {
				m := cr.Model{1: trips, 2: trip, 3: trip, 4: value, 5: coins >> trip & 1}
				if h.Assumed().Map(m.Eval) != nil || v.Solved && !m.Eval(v.Form).Is(value) {
					t.Fatalf("%s: %v and %v are false at %v", name, v.Form, h.Claims, m)
				}
				value, _ = m.Eval(c.next).Const()
			}
		}
	}
}

func TestVerificationDropsWhatDoesNotHold(t *testing.T) {
	p := prove.New(t.Context(), 100_000)
	h := guess(p, x.Plus(1))
	bold := cr.LE(k, cr.Int(3))
	h.Claims = append(h.Claims, induction.Claim{Cond: bold})
	f := h.Assumed().And(cr.LT(k, n))
	if h.VerifyClaims(p, f) || slices.ContainsFunc(h.Claims, func(c induction.Claim) bool { return c.Equal(bold) }) || !h.VerifyClaims(p, f) {
		t.Errorf("the claims are now %v", h.Claims)
	}
	h.Vars[0].Next, h.Vars[1].Next = k.Plus(1), k.Plus(2)
	if !h.VerifyForm(p, f, h.Vars[0]) || h.VerifyForm(p, f, h.Vars[1]) {
		t.Error("the form k holds for a step of 1, and not for one of 2")
	}
}
