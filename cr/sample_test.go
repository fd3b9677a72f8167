package cr

import "testing"

// A sample that claims to be a counterexample must be one by the definitions.
func TestSamplesSatisfyTheirFacts(t *testing.T) {
	found := 0
	forSeeds(t, 2000, func(g *generator) {
		var s sample
		var f *Facts
		for range 3 {
			f = f.And(newCond(g.specimen(2).Expr, pick(g, NonNegative, NonNegative, Zero, NonZero)))
			if s.follow(f); len(s.missed) > 0 {
				return
			}
		}
		at := point{}
		for _, v := range g.vars {
			at[v.Rank()] = s.get(v.Sym())
		}
		found++
		defined(func() {
			if !at.satisfies(f) {
				t.Fatalf("%v does not satisfy %s", at, describe(f))
			}
		})
	})
	if found < 400 {
		t.Errorf("only %d samples were found", found)
	}
}

func TestSampleBreaksOnlyFalseGoals(t *testing.T) {
	s := newScope("n i tag")
	for _, c := range []struct {
		facts, goal string
		breaks      bool
	}{
		{"i >= 0; i < n", "i < 1000", true},
		{"i >= 0; i < n; n <= 1000", "i < 1000", false},
		{"i == n+3; n%4 == 1", "i <= 64", true},
		{"(tag/1024)%16 == 5", "tag%1024 != 1023", true},
		{"(tag/1024)%16 == 5", "(tag/1024)%2 == 1", false},
		{"n >= 1; i >= 0", "n*i < 4096", true},
	} {
		var at sample
		if at.follow(s.facts(c.facts)); len(at.missed) > 0 || at.breaks(s.cond(c.goal)) != c.breaks {
			t.Errorf("%s: misses %d facts; should break %s: %v", c.facts, len(at.missed), c.goal, c.breaks)
		}
	}
}
