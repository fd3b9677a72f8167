package prove_test

import (
	"context"
	"testing"

	"dspcheck/cr"
	"dspcheck/regions/internal/prove"
)

var (
	n     = cr.Var("n", 1, cr.Interval{Hi: cr.NoMax})
	i     = cr.Var("i", 2, cr.Interval{Hi: cr.NoMax})
	facts = (*cr.Facts)(nil).And(cr.LT(i, n), cr.LE(n, cr.Int(8)))

	byInterval = cr.GE(i, cr.Int(0))
	byGlance   = cr.LT(i, cr.Int(8))
	byCases    = cr.LT(cr.If(cr.GE(i, cr.Int(4)), i.Plus(-4), i.Plus(4)), cr.Int(8))
	underFork  = cr.LE(n, cr.Int(5))
)

func TestDegradesInTwoStages(t *testing.T) {
	forked := facts.Fork(cr.EQ(i, cr.Int(2)), (*cr.Facts)(nil).And(cr.LE(n, cr.Int(3))), (*cr.Facts)(nil).And(cr.LE(n, cr.Int(5))))
	for _, c := range []struct {
		used                      int
		hurried, spent            bool
		fork, glance, byIntervals bool
	}{
		{0, false, false, true, true, true},
		{10_001, true, false, false, true, true},
		{20_001, true, true, false, false, true},
	} {
		p := prove.New(t.Context(), 10_000)
		p.Charge(c.used)
		if p.Hurried() != c.hurried || p.Spent() != c.spent ||
			p.Holds(forked, underFork) != c.fork || p.Holds(facts, byGlance) != c.glance || p.Holds(facts, byInterval) != c.byIntervals {
			t.Errorf("after %d steps it is not as %+v", c.used, c)
		}
		if p.Renew(10_000); !p.Holds(facts, byCases) {
			t.Errorf("after %d steps a new allowance does not help", c.used)
		}
	}
}

func TestWithinKeepsTheRest(t *testing.T) {
	p := prove.New(t.Context(), 1000)
	p.Within(10, func() {
		if p.Charge(11); !p.Hurried() {
			t.Error("the share does not limit the task")
		}
	})
	if p.Hurried() {
		t.Error("the share outlasts the task")
	}
}

func TestCancelled(t *testing.T) {
	run, cancel := context.WithCancel(t.Context())
	p := prove.New(run, 10_000)
	if cancel(); !p.Spent() || p.Holds(facts, byGlance) {
		t.Error("proofs go on after the run is cancelled")
	}
}
