package verdict_test

import (
	"fmt"
	"strings"
	"testing"

	"dspcheck/analysis"
	"dspcheck/internal/ir"
	"dspcheck/internal/ir/irtest"
	"dspcheck/regions/internal/budget"
	"dspcheck/regions/internal/verdict"
)

// settleAll runs the analyzer, which must lose no function.
func settleAll(t testing.TB, prog *ir.Program) (*verdict.Info, *analysis.Outcome) {
	t.Helper()
	out, err := analysis.Run(t.Context(), prog, []*analysis.Analyzer{verdict.Analyzer}, analysis.Options{Jobs: 1})
	if err != nil || len(out.Failures)+len(out.Skipped) > 0 {
		t.Fatal(err, out)
	}
	info, _ := out.Results[verdict.Analyzer].(*verdict.Info)
	return info, out
}

// numbered repeats a line for 1 up to n, with # for the number and @ for the one before.
func numbered(n int, line string) string {
	var b strings.Builder
	for i := 1; i <= n; i++ {
		b.WriteString(strings.NewReplacer("#", fmt.Sprint(i), "@", fmt.Sprint(i-1)).Replace(line) + "\n")
	}
	return b.String()
}

func callChain(depth int) string {
	return "void f0(int *p, int n) { for (int i = 0; i < n; i++) p[i] = 0; }\n" +
		numbered(depth, "void f#(int *p, int n) { f@(p, n); }") +
		fmt.Sprintf("int main(void) { int a[8]; f%d(a, 9); return a[0]; }", depth)
}

func stateMachine(states int) string {
	return "static char buf[64]; static int state, at; void feed(int c) { switch (state) {\n" +
		numbered(states, "case @: if (c == # % 251) state = 0; else { if (at < 64) buf[at++] = c; state = #; } break;") +
		"default: state = at = 0; } }"
}

func TestNoDefectIsLost(t *testing.T) {
	for _, c := range []struct {
		name, source string
		defects      int
	}{
		{"after a callee that never returns", `
			extern unsigned *backup(void);
			static int history[4];
			static void halt(unsigned code) { *backup() = code; for (;;) {} }
			void f(int level) { if (level < 0) halt(7); for (int i = 0; i <= 4; i++) history[i] = level; }`, 1},
		{"after a store that ends a join", `
			int strcmp(const char *, const char *);
			static char prompt[8];
			int echo;
			void f(const char *word, int a, int b) { if (a || b) echo = 1; if (strcmp(word, "short") == 0) prompt[8] = 0; }`, 1},
		{"deep in calls", callChain(3000), 1},
		{"among many", numbered(1500, "int a#[4];") + "void f(void) {" + numbered(1500, "a#[4] = 1;") + "}", 1500},
	} {
		info, _ := settleAll(t, irtest.Program(t, c.source))
		found := 0
		for _, fn := range info.Funcs() {
			found += len(fn.Defects)
		}
		if found != c.defects {
			t.Errorf("%s: %d defects, want %d", c.name, found, c.defects)
		}
	}
}

// Each load must look back through every join before it, which no budget can pay for.
func TestCutIsBoundedAndRecorded(t *testing.T) {
	prog := irtest.Program(t, numbered(900, "int g#;")+"void hard(int *p, int *out) {"+
		numbered(900, "if (p[#]) g# = #;")+numbered(900, "out[g#] = 0;")+"}\n"+
		"int easy(int *p) { return *p; }")
	info, out := settleAll(t, prog)
	hard, easy := irtest.Func(t, prog, "hard"), irtest.Func(t, prog, "easy")
	if len(out.Effort[hard].Cuts) == 0 || len(out.Effort[easy].Cuts) > 0 || out.Effort[easy].Steps == 0 {
		t.Errorf("the efforts are %v and %v", out.Effort[hard], out.Effort[easy])
	}
	if steps := info.Of(hard).Own.Steps; steps > 2*budget.Overdraft*budget.MostSteps {
		t.Errorf("it took %d steps", steps)
	}
}

func BenchmarkScaling(b *testing.B) {
	for name, source := range map[string]func(int) string{"chain": callChain, "switch": stateMachine} {
		for _, size := range []int{100, 1000} {
			b.Run(fmt.Sprint(name, size), func(b *testing.B) {
				prog := irtest.Program(b, source(size))
				for b.Loop() {
					settleAll(b, prog)
				}
			})
		}
	}
}
