package engine_test

import (
	"testing"

	"dspcheck/alias"
	"dspcheck/analysis"
	"dspcheck/internal/ir"
	"dspcheck/internal/ir/irtest"
	"dspcheck/regions/internal/engine"
)

// analyze evaluates the named function, after all that stand before it.
func analyze(t *testing.T, prog *ir.Program, name string) *engine.Result {
	t.Helper()
	out, err := analysis.Run(t.Context(), prog, []*analysis.Analyzer{alias.Analyzer}, analysis.Options{})
	if err != nil {
		t.Fatal(err)
	}
	info, ok := out.Results[alias.Analyzer].(*alias.Info)
	if !ok {
		t.Fatal(out.Failures)
	}
	summaries := map[*ir.Func]*engine.Summary{}
	p := engine.NewProgram(t.Context(), prog, info, nil, func(f *ir.Func) *engine.Summary { return summaries[f] })
	for _, f := range prog.Funcs {
		r := engine.Analyze(p, f, engine.Options{})
		if summaries[f] = r.Summary; f == irtest.Func(t, prog, name) {
			return r
		}
	}
	return nil
}

func TestLoops(t *testing.T) {
	for _, c := range []struct{ name, loop, last, x string }{
		{"up", "for (x = 3; x < u; x++)", "max(u-3, 0)", "k1+3"},
		{"down", "for (x = u; x--;)", "u", "u-k1"},
		{"by four", "for (x = 0; x < u; x += 4)", "(u+3)/4", "4*k1"},
		{"to an equality", "for (x = 0; x != 30; x += 3)", "10", "3*k1"},
		{"two exits", "for (x = 0; x < u && x < 8; x++)", "min(u, 8)", "k1"},
		{"doubling", "for (x = 1; x <= u; x *= 2)", "digits(u, 2)", "2^k1"},
		{"halving", "for (x = u; x > 0; x >>= 1)", "digits(u, 2)", "u/2^k1"},
		{"to a square", "for (x = 0; x * x < 10000; x++)", "100", "k1"},
		{"triangular", "x = 0; for (int i = 0; i < u; x += ++i)", "u", "(k1+k1*k1)/2"},
		{"flip-flop", "x = 0; for (int i = 0; i < u; i++, x = 1 - x)", "u", "k1%2"},
		{"ring by modulo", "x = 0; for (int i = 0; i < u; i++, x = (x + 1) % 5)", "u", "k1%5"},
		{"ring by compare", "x = 0; for (int i = 0; i < u; i++, x = x == 4 ? 0 : x + 1)", "u", "k1%5"},
		{"every third", "x = 0; for (int i = 0; i < u; x += i++ % 3 == 2)", "u", "k1/3"},
		{"swapped", "x = 2; for (int i = 0, y = 7, t; i < u; i++, t = x, x = y, y = t)", "u", "5*(k1%2)+2"},
		{"narrow", "unsigned char j = 0; for (int i = 0; x = j++, i < 300; i++)", "300", ""},
		{"wrap-around", "x = 9; for (int i = 0; i < u; x = i++)", "u", "(k1 == 0 ? 9 : k1-1)"},
	} {
		t.Run(c.name, func(t *testing.T) {
			r := analyze(t, irtest.Program(t, "void f(char *a, unsigned short u) { int x; "+c.loop+" a[x] = 0; }"), "f")
			l := r.Loops[0]
			if !l.Exact || l.Last.String() != c.last {
				t.Errorf("the loop ends at %v (exactly: %v), want %s", l.Last, l.Exact, c.last)
			}
			for _, v := range l.Variables {
				if !v.Closed || v.Name == "x" && v.Value.E.String() != c.x {
					t.Errorf("%s is %v; x should be %s", v.Name, v.Value.E, c.x)
				}
			}
		})
	}
}

func TestSummary(t *testing.T) {
	r := analyze(t, irtest.Program(t, `
		struct s { int n; short *p; };
		void init(struct s *s, short *p, int n) { for (int i = 0; i < 1; i++) { s->p = p; s->n = n; } }
		int run(struct s *s) { for (int i = 0; i < s->n; i++) *s->p++ = 0; return s->n; }
		int both(short *x, int n) { struct s s = {n, x + 1}; run(&s); return run(&s); }`), "both")
	var got []string
	for _, n := range r.Summary.Needs {
		got = append(got, n.Root.Name+" "+n.Lo.String()+" "+n.Hi.String())
	}
	if len(got) != 2 || got[0] != "x 2 2*n+2" || got[1] != "x 2*n+2 4*n+2" {
		t.Errorf("both needs %q", got)
	}
	if result := r.Summary.Result.E.String(); result != "n" {
		t.Errorf("both returns %s", result)
	}
}

// A count that may wrap is left to the callers, and not taken to be safe.
func TestRequirement(t *testing.T) {
	r := analyze(t, irtest.Program(t, "void f(char *p, unsigned n) { do *p++ = 0; while (--n); }"), "f")
	if q := r.Summary.Requires; len(q) == 0 || q[0].Cond.String() != "n >= 1" {
		t.Errorf("f requires %v", q)
	}
}

// The work must follow the size of the code, and not a trip count.
func TestCostIgnoresTripCounts(t *testing.T) {
	const program = `
		extern volatile int flag;
		static short in[N + 7], out[2 * N];
		int main(void) {
			short *y = out;
			for (int i = 0; i < N; i++) {
				for (int k = 0; k < 8; k++) *y += in[i + k];
				y += flag ? 2 : 1;
			}
		}`
	steps := func(size string) int {
		r := analyze(t, irtest.Program(t, "#define N "+size+"\n"+program), "main")
		for _, a := range r.Accesses {
			if a.Verdict != engine.Proved {
				t.Errorf("with N = %s, line %d is %v", size, a.Value.Pos.Line, a.Verdict)
			}
		}
		return r.Steps
	}
	if small, large := steps("100"), steps("100000"); large > 2*small {
		t.Errorf("%d steps became %d", small, large)
	}
}
