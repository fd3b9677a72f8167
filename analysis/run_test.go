package analysis

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"sync/atomic"
	"testing"
)

func program(n int) *Program {
	prog := &Program{}
	for i := range n {
		prog.Funcs = append(prog.Funcs, &Func{Name: fmt.Sprint("f", i)})
	}
	return prog
}

func helper(name string, run func(*Pass), requires ...*Analyzer) *Analyzer {
	return &Analyzer{Name: name, Requires: requires, Run: func(p *Pass) (Result, error) { run(p); return nil, nil }}
}

func mustRun(t *testing.T, prog *Program, jobs int, analyzers ...*Analyzer) *Outcome {
	t.Helper()
	out, err := Run(t.Context(), prog, analyzers, Options{Jobs: jobs})
	if err != nil {
		t.Fatal(err)
	}
	return out
}

type number int

func (number) AResult() {}
func (number) AFact()   {}

func TestPrerequisiteRunsOnceAndFirst(t *testing.T) {
	runs, sum := 0, number(0)
	base := &Analyzer{Name: "base", Run: func(*Pass) (Result, error) { runs++; return number(7), nil }}
	add := func(p *Pass) { sum += ResultOf[number](p, base) }
	mustRun(t, program(0), 1, helper("left", add, base), helper("right", add, base))
	if runs != 1 || sum != 14 {
		t.Errorf("base ran %d times, and the sum is %d", runs, sum)
	}
}

func TestFailureStopsOnlyDependants(t *testing.T) {
	broken := &Analyzer{Name: "broken", Run: func(*Pass) (Result, error) { return nil, errors.New("no luck") }}
	ran := false
	out := mustRun(t, program(0), 1,
		helper("dependant", func(*Pass) { t.Error("the dependant ran") }, broken),
		helper("sly", func(p *Pass) { ResultOf[number](p, broken) }),
		helper("other", func(*Pass) { ran = true }))
	want := []string{"broken failed: no luck", "dependant failed: it requires broken", "sly does not require broken"}
	if !ran || !slices.EqualFunc(out.Failures, want, func(err error, s string) bool { return strings.Contains(err.Error(), s) }) {
		t.Errorf("other ran: %v; failures: %v", ran, out.Failures)
	}
}

func TestPlanRejects(t *testing.T) {
	named := func(name string) *Analyzer { return helper(name, nil) }
	cycle := named("cycle")
	cycle.Requires = []*Analyzer{helper("between", nil, cycle)}
	undocumented := named("rule")
	undocumented.Doc.Faulty = "int x;"
	for want, analyzers := range map[string][]*Analyzer{
		"requires itself":         {cycle},
		"two analyzers are named": {named("twin"), named("twin")},
		"not lower-case words":    {named("My Rule")},
		"no Run function":         {{Name: "idle"}},
		"needs a summary":         {undocumented},
		"nil analyzer":            {nil},
	} {
		if _, err := Plan(analyzers); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

// Each function's fact mixes those of its callees, so any change in the order of
// dependent visits, in cycles too, changes the result.
func TestFactsDoNotDependOnTheNumberOfWorkers(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 50 {
		prog, callees := program(40), map[*Func][]*Func{}
		for range random.IntN(80) {
			from := prog.Funcs[random.IntN(40)]
			callees[from] = append(callees[from], prog.Funcs[random.IntN(40)])
		}
		if one, many := mixFacts(t, prog, callees, 1), mixFacts(t, prog, callees, 8); !slices.Equal(one, many) || slices.Contains(one, 0) {
			t.Fatalf("one worker: %v\neight: %v", one, many)
		}
	}
}

func mixFacts(t *testing.T, prog *Program, callees map[*Func][]*Func, jobs int) (facts []number) {
	mustRun(t, prog, jobs, helper("mix", func(p *Pass) {
		p.EachFunc(func(fn *Func) []*Func { return callees[fn] }, func(fn *Func) {
			mix := number(1)
			for _, callee := range callees[fn] {
				fact, _ := ImportFact[number](p, callee)
				mix = (31*mix+fact)%1_000_003 + 1
			}
			p.ExportFact(fn, mix)
		})
		for _, fn := range prog.Funcs {
			fact, _ := ImportFact[number](p, fn)
			facts = append(facts, fact)
		}
	}))
	return facts
}

func TestCalleesComeFirst(t *testing.T) {
	prog := program(4)
	f := prog.Funcs
	got := mixFacts(t, prog, map[*Func][]*Func{f[0]: {f[1]}, f[1]: {f[3]}}, 4)
	if want := []number{65, 33, 1, 1}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestPanicSkipsOneFunction(t *testing.T) {
	prog := program(5)
	a := helper("touchy", func(p *Pass) {
		p.EachFunc(nil, func(fn *Func) {
			if fn == prog.Funcs[2] {
				panic("ouch")
			}
			p.Report(Diagnostic{Func: fn.Name})
		})
	})
	out := mustRun(t, prog, 2, a)
	if cause := out.Skipped[prog.Funcs[2]]; len(out.Skipped) != 1 || !strings.Contains(cause, "run_test.go") || len(out.Diagnostics[a]) != 4 {
		t.Errorf("skipped %v, with %d diagnostics", out.Skipped, len(out.Diagnostics[a]))
	}
}

func TestCancellationEndsTheVisits(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	var visits atomic.Int64
	a := helper("long", func(p *Pass) { p.EachFunc(nil, func(*Func) { cancel(); visits.Add(1) }) })
	_, err := Run(ctx, program(100), []*Analyzer{a}, Options{Jobs: 2})
	if !errors.Is(err, context.Canceled) || visits.Load() > 2 {
		t.Errorf("%d visits, error %v", visits.Load(), err)
	}
}
