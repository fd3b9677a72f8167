package witness_test

import (
	"slices"
	"strings"
	"testing"

	"dspcheck/internal/ir"
	"dspcheck/internal/ir/irtest"
	"dspcheck/regions/internal/witness"
)

// expect checks the outcome of a query against the starts of its spelt faults.
func expect(t *testing.T, q witness.Query, want ...string) witness.Outcome {
	t.Helper()
	out := witness.Search(q)
	var got []string
	for _, f := range out.Faults {
		got = append(got, spell(f))
	}
	if !slices.EqualFunc(got, want, strings.HasPrefix) {
		t.Fatalf("got %q, want %q", got, want)
	}
	return out
}

func TestStart(t *testing.T) {
	prog := irtest.Program(t, `int a[4], k = 4; void f(void) { a[k] = 0; }`)
	f := irtest.Func(t, prog, "f")
	expect(t, witness.Query{Func: f})
	expect(t, witness.Query{Func: f, Start: true}, "error bounds a 16+4 of 16")
}

func TestHints(t *testing.T) {
	prog := irtest.Program(t, `
		/* dspcheck: writes p[0..n-1]; requires n >= 1 */
		void f(int *p, unsigned n) { p[n * 2654435761u == 77777u * 2654435761u ? n : 0] = 0; }`)
	f := irtest.Func(t, prog, "f")
	n := &ir.Term{Op: ir.Param, Int: 1, Type: f.Params[1].Type}
	expect(t, witness.Query{Func: f, Hints: []witness.Inputs{{{Term: n, Value: 0}}}})
	expect(t, witness.Query{Func: f, Hints: []witness.Inputs{{{Term: n, Value: 77777}}}}, "error design p[0..n-1] 311108+4 of 311108; n=77777")
}

func TestPins(t *testing.T) {
	prog := irtest.Program(t, `
		int a[4]; volatile unsigned key; unsigned receive(void);
		void f(void) { if ((key * 2654435761u ^ receive() * 40503u) == (1234u * 2654435761u ^ 77u * 40503u)) a[4] = 0; }`)
	q := witness.Query{Func: irtest.Func(t, prog, "f")}
	expect(t, q)
	q.Pins = []map[*ir.Value]int64{nil, {irtest.Values(q.Func, ir.Load)[0]: 1234, irtest.Values(q.Func, ir.Call)[0]: 77}}
	expect(t, q, "warning bounds a 16+4 of 16; data key=1234; data receive=77")
}

func TestWatch(t *testing.T) {
	prog := irtest.Program(t, `
		int a[4];
		int f(void) { int x = 1; a[4] = 0; for (int i = 0; i < 30; i++) x *= 3; return x; }`)
	q := witness.Query{Func: irtest.Func(t, prog, "f")}
	expect(t, q, "error bounds a")
	q.Watch = func(v *ir.Value) bool { return v.Op == ir.Mul }
	expect(t, q, "error overflow [1162261467 3]")
}

func TestPath(t *testing.T) {
	prog := irtest.Program(t,
		`void clear(int *p, int n) { for (int i = 0; i < n; i++) p[i] = 0; }`,
		`void clear(int *, int); int a[4]; int main(void) { for (int n = 3; n < 9; n++) clear(a, n); }`)
	main := irtest.Func(t, prog, "main")
	f := expect(t, witness.Query{Func: main}, "error bounds a 16+4 of 16; at n=5; at i=4").Faults[0]
	if !slices.Equal(f.Calls, irtest.Values(main, ir.Call)) || !f.Write {
		t.Errorf("got the calls %v and Write = %v", f.Calls, f.Write)
	}
	if len(f.Loops) != 2 || f.Loops[0].Iteration != 2 || f.Loops[1].Iteration != 4 {
		t.Errorf("got the iterations %v, want 2 and 4", f.Loops)
	}
}

func TestBudget(t *testing.T) {
	const steps = 100_000
	for name, src := range map[string]string{
		"loop":       `unsigned g; void f(void) { for (;;) g++; }`,
		"data":       `volatile int v; int g; void f(void) { for (;;) if (v) g++; }`,
		"recursion":  `void f(void) { f(); f(); }`,
		"allocation": "#include <stdlib.h>\nvoid f(void) { for (unsigned char c = 0;; c++) *(char *)malloc(1 << 20) = c; }",
	} {
		t.Run(name, func(t *testing.T) {
			out := expect(t, witness.Query{Func: irtest.Func(t, irtest.Program(t, src), "f"), Steps: steps})
			if !out.Exhausted || out.Steps > steps+steps/10 {
				t.Errorf("took %d of %d steps, with Exhausted = %v", out.Steps, steps, out.Exhausted)
			}
		})
	}
}

func TestParkedLoopEnds(t *testing.T) {
	prog := irtest.Program(t, `void sleep(void); int main(void) { for (;;) sleep(); }`)
	if out := expect(t, witness.Query{Func: irtest.Func(t, prog, "main")}); out.Exhausted {
		t.Errorf("spent %d steps", out.Steps)
	}
}

// Calls that cross the end of the register stack must not each cost new memory.
func TestRepeatedDeepCalls(t *testing.T) {
	prog := irtest.Program(t, `
		int a[4];
		int down(int n) { return n ? down(n - 1) + 1 : 0; }
		void f(void) { for (int i = 0; i < 5000; i++) down(200); a[4] = 0; }`)
	expect(t, witness.Query{Func: irtest.Func(t, prog, "f"), Steps: 40_000_000}, "error bounds a")
}

func BenchmarkSearch(b *testing.B) {
	q := witness.Query{Func: irtest.Func(b, load(b, "../../../testdata/cases/pointer/fir_window.c"), "main"), Start: true, Cache: new(witness.Cache)}
	steps := 0
	for b.Loop() {
		steps += witness.Search(q).Steps
	}
	b.ReportMetric(float64(b.Elapsed())/float64(steps), "ns/step")
}
