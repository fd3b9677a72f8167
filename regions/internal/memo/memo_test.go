package memo_test

import (
	"context"
	"path/filepath"
	"strings"
	"testing"

	"dspcheck/analysis"
	"dspcheck/internal/frontend"
	"dspcheck/internal/ir"
	"dspcheck/internal/ir/irtest"
	"dspcheck/internal/testenv"
	"dspcheck/regions/internal/memo"
)

const source = `
int gain = 2;
int helper(int x) { return x + 1; }
int f(int *p) { return p[0] * gain + helper(p[1]); }
`

// A bench runs tasks on versions of one file, with one store.
type bench struct {
	*testing.T
	path    string
	entries map[string][]byte
}

func newBench(t *testing.T) *bench {
	return &bench{t, filepath.Join(t.TempDir(), "a.c"), map[string][]byte{}}
}

func (b *bench) Get(key string) ([]byte, bool) {
	data, ok := b.entries[key]
	return data, ok
}

func (b *bench) Put(key string, data []byte) { b.entries[key] = data }

// run calls do with a task on f, and returns the failures.
func (b *bench) run(ctx context.Context, text string, do func(*memo.Task, *ir.Program)) []error {
	testenv.Write(b, b.path, text)
	prog := irtest.Load(b, frontend.Config{}, b.path)
	a := &analysis.Analyzer{Name: "task", Run: func(pass *analysis.Pass) (analysis.Result, error) {
		do(memo.Open(pass).Task("test", irtest.Func(b, prog, "f")), prog)
		return nil, nil
	}}
	out, err := analysis.Run(ctx, prog, []*analysis.Analyzer{a}, analysis.Options{Store: b})
	if err != nil {
		return []error{err}
	}
	return out.Failures
}

// works reports whether the work that prepare returns has to be done.
func (b *bench) works(text string, prepare func(*memo.Task, *ir.Program) func()) (worked bool) {
	b.Helper()
	failures := b.run(b.Context(), text, func(t *memo.Task, prog *ir.Program) {
		work := prepare(t, prog)
		memo.Do(t, func() (int, bool) {
			work()
			worked = true
			return 0, true
		})
	})
	if failures != nil {
		b.Fatal(failures)
	}
	return worked
}

func edited(old, with string) string { return strings.Replace(source, old, with, 1) }

func TestARecordRestsOnWhatItsWorkCouldSee(t *testing.T) {
	b := newBench(t)
	for _, c := range []struct {
		change, text  string
		input, answer int
		reads, works  bool
	}{
		{change: "the first run", text: source, works: true},
		{change: "moved lines", text: "\n\n" + source},
		{change: "a body that was not read", text: edited("x + 1", "x + 2")},
		{change: "its own body", text: edited("p[1]", "p[2]"), works: true},
		{change: "an initialiser", text: edited("= 2", "= 3"), works: true},
		{change: "a callee's parameter", text: edited("int x", "short x"), works: true},
		{change: "an answer", text: source, answer: 1, works: true},
		{change: "the answer back", text: source},
		{change: "an input", text: source, input: 1, reads: true, works: true},
		{change: "a body that was read", text: edited("x + 1", "x + 2"), input: 1, reads: true, works: true},
	} {
		if worked := b.works(c.text, func(t *memo.Task, prog *ir.Program) func() {
			memo.Input(t, &c.input)
			ask := memo.Question(t, func(*ir.Object) int { return c.answer })
			return func() {
				if ask(irtest.Object(b, prog, "gain")); c.reads {
					t.Read(irtest.Func(b, prog, "helper"))
				}
			}
		}); worked != c.works {
			t.Errorf("after %s, worked is %v", c.change, worked)
		}
	}
}

func TestADerivedQuestionIsAskedAgainOnlyOnOtherGrounds(t *testing.T) {
	b := newBench(t)
	for _, c := range []struct {
		change, text string
		asks, works  bool
	}{
		{"the first run", source, true, true},
		{"nothing", source, false, false},
		{"other grounds for the same answer", edited("x + 1", "x + 2"), true, false},
		{"nothing more", edited("x + 1", "x + 2"), false, false},
		{"another answer", edited("x + 1", "x * x + 1"), true, true},
	} {
		asked := false
		worked := b.works(c.text, func(t *memo.Task, prog *ir.Program) func() {
			size := memo.Derived(t, func(grounds *memo.Task) func(*ir.Func) int {
				return func(f *ir.Func) int {
					grounds.Read(f)
					asked = true
					return f.NumValues
				}
			})
			return func() { size(irtest.Func(b, prog, "helper")) }
		})
		if asked != c.asks || worked != c.works {
			t.Errorf("after %s, asked is %v and worked %v", c.change, asked, worked)
		}
	}
}

func TestAResultPointsIntoTheNewProgram(t *testing.T) {
	type result struct {
		load   *ir.Value
		helper ir.Pos
	}
	b := newBench(t)
	for i, text := range []string{source, "\n\n" + edited("{ return x", "{\n return x")} {
		b.run(t.Context(), text, func(task *memo.Task, prog *ir.Program) {
			want := result{irtest.Values(irtest.Func(t, prog, "f"), ir.Load)[1], irtest.Values(irtest.Func(t, prog, "helper"), ir.Add)[0].Pos}
			if got := memo.Do(task, func() (result, bool) { return []result{want, {}}[i], true }); got != want {
				t.Errorf("run %d gives %v, want %v", i, got, want)
			}
		})
	}
}

func TestWhatCannotBeTrustedIsNotKept(t *testing.T) {
	b := newBench(t)
	b.run(t.Context(), source, func(task *memo.Task, prog *ir.Program) {
		stranger := ir.Expand(irtest.Func(t, prog, "helper"), func(*ir.Value) *ir.Func { return nil })
		memo.Do(task, func() (*ir.Block, bool) { return stranger.Blocks[0], true })
	})
	if len(b.entries) > 0 {
		t.Error("a result that points into a copy without a name was kept")
	}
	ctx, interrupt := context.WithCancel(t.Context())
	defer interrupt()
	b.run(ctx, source, func(task *memo.Task, _ *ir.Program) {
		memo.Do(task, func() (int, bool) {
			interrupt()
			return 0, true
		})
	})
	if len(b.entries) > 0 {
		t.Error("the result of interrupted work was kept")
	}
}

func TestVerifyingFindsWorkThatLearnsBehindItsTask(t *testing.T) {
	t.Setenv("DSPCHECK_VERIFY_CACHE", "1")
	b := newBench(t)
	for i, secret := range []int{1, 1, 2} {
		failures := b.run(t.Context(), source, func(task *memo.Task, _ *ir.Program) {
			memo.Do(task, func() (int, bool) { return secret, true })
		})
		if stale := len(failures) == 1 && strings.Contains(failures[0].Error(), "stale"); stale != (secret == 2) {
			t.Errorf("run %d fails with %v", i, failures)
		}
	}
}
