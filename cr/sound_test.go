package cr

import (
	"fmt"
	"math/big"
	"slices"
	"testing"
)

// A trial is an expression under facts, and its value at points that satisfy them.
type trial struct {
	f      *Facts
	e      Expr
	points []point
	values []*big.Rat
}

func (g *generator) trial() trial {
	for {
		tr := trial{f: g.facts(2), e: g.specimen(1 + g.IntN(3)).Expr}
		// An expression that shares terms with a fact is more likely to be limited by it.
		if conds := tr.f.Conds(); len(conds) > 0 && g.IntN(3) == 0 {
			tr.e = pick(g, conds...).E.Mul(g.specimen(0).Expr).Add(g.specimen(1).Expr)
		}
		tr.e = tr.e.Over(pick[int64](g, 1, 1, 1, 1, 1, 2, 3))
		for _, at := range g.points() {
			defined(func() {
				if at.satisfies(tr.f) {
					tr.values, tr.points = append(tr.values, at.value(tr.e)), append(tr.points, at)
				}
			})
		}
		if len(tr.points) > 0 && !tr.e.IsConst() {
			return tr
		}
	}
}

func (tr trial) String() string {
	text := fmt.Sprint(tr.e, " under ", describe(tr.f), " with")
	for _, v := range tr.e.appendVars(tr.f.Vars()) {
		text += fmt.Sprint(" ", v, v.bounds)
	}
	return text
}

func describe(f *Facts) string {
	text := ""
	for _, n := range f.since(nil) {
		if text += n.cond.String(); n.fork {
			text += " ? {" + describe(n.then) + "} : {" + describe(n.otherwise) + "}"
		}
		text += "; "
	}
	return text
}

// always fails unless c holds at every point of the trial.
func (tr trial) always(t *testing.T, what string, c Cond) {
	t.Helper()
	for _, at := range tr.points {
		defined(func() {
			if !at.holds(c) {
				t.Fatalf("%s of %v: %v fails at %v", what, tr, c, at)
			}
		})
	}
}

func rational(v *big.Rat) Expr { return Expr{c: largeInt(v.Num())}.over(largeInt(v.Denom())) }

// The goals miss by as little as they can: each fails at an extreme of the expression.
func TestProverProvesNothingFalse(t *testing.T) {
	var p Prover
	forSeeds(t, 700, func(g *generator) {
		tr := g.trial()
		least, greatest := rational(slices.MinFunc(tr.values, (*big.Rat).Cmp)), rational(slices.MaxFunc(tr.values, (*big.Rat).Cmp))
		goals := []Cond{LT(least, tr.e), LT(tr.e, greatest), NE(tr.e, rational(pick(g, tr.values...))), truth(false)}
		if !least.Equal(greatest) {
			goals = append(goals, EQ(tr.e, least))
		}
		for _, c := range goals {
			if p.Prove(tr.f, c) || p.Glance(tr.f, c) {
				t.Fatalf("proved %v for %v", c, tr)
			}
			// A counterexample ends most questions before this rule has its turn.
			if p.begin(questionSteps); c.Rel == NonNegative && p.byBounds(newSystem(tr.f, tr.f.Vars()), c.E) {
				t.Fatalf("proved %v by bounds for %v", c, tr)
			}
		}
		if c := GE(tr.e, g.specimen(2).Expr); p.Prove(tr.f, c) {
			tr.always(t, "Prove", c)
		}
	})
}

func TestBoundsHold(t *testing.T) {
	var p Prover
	forSeeds(t, 400, func(g *generator) {
		tr, rank := g.trial(), g.Int64N(3)
		r := p.Range(tr.f, tr.e)
		if r.Lo != NoMin {
			tr.always(t, "Range", GE(tr.e, Int(r.Lo)))
		}
		if r.Hi != NoMax {
			tr.always(t, "Range", LE(tr.e, Int(r.Hi)))
		}
		hi, ok := p.Upper(tr.f, tr.e, rank)
		if ok {
			tr.always(t, "Upper "+hi.String(), LE(tr.e, hi))
		}
		lo, ok := p.Lower(tr.f, tr.e, rank)
		if ok {
			tr.always(t, "Lower "+lo.String(), GE(tr.e, lo))
		}
		if max(lo.Rank(), hi.Rank()) > rank {
			t.Fatalf("the bounds %v and %v of %v are above rank %d", lo, hi, tr, rank)
		}
	})
}

func TestConsequencesHold(t *testing.T) {
	var p Prover
	solved, asked := 0, 0
	forSeeds(t, 400, func(g *generator) {
		tr, rank := g.trial(), g.Int64N(3)
		for _, c := range p.Project(tr.f, rank) {
			if tr.always(t, "Project", c); c.E.Rank() > rank {
				t.Fatalf("%v is above rank %d", c, rank)
			}
		}
		tr.always(t, "Simplify", EQ(p.Simplify(tr.f, tr.e), tr.e))
		asked++
		if m, ok := p.Solve(tr.f); ok {
			solved++
			defined(func() {
				if !point(m).satisfies(tr.f) {
					t.Fatalf("%v does not solve %v", m, tr)
				}
			})
		}
	})
	if solved*100 < asked*95 {
		t.Errorf("solved %d of %d systems that have a solution", solved, asked)
	}
}
