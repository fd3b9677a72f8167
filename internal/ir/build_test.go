package ir_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"dspcheck/internal/ir"
	"dspcheck/internal/ir/irtest"
)

// A step adds to a variable and then jumps by the parity of another, while fuel lasts.
type step struct{ to, from, test, odd, even int }

// A tangle is a function whose steps jump anywhere, so most are irreducible.
type tangle []step

func newTangle(r *rand.Rand) tangle {
	steps := make(tangle, 2+r.IntN(8))
	for i := range steps {
		steps[i] = step{r.IntN(3), r.IntN(3), r.IntN(3), r.IntN(len(steps)), r.IntN(len(steps))}
	}
	return steps
}

// source writes the update in four ways: plainly, through a helper that the front
// end inlines, through a function that only Expand can, and with a value that
// crosses blocks, which prevents peeling.
func (steps tangle) source(name string) string {
	var s strings.Builder
	fmt.Fprintf(&s, "unsigned %s(unsigned v0) { unsigned v1 = 1, v2 = 2, fuel = 30;\n", name)
	for i, x := range steps {
		update := [...]string{"v%[1]d = v%[1]d * 3 + v%[2]d / 2", "near(&v%d, v%d)", "far(&v%d, v%d)", "v%[1]d = v%[1]d * 3 + (v%[2]d ? v%[2]d / 2 : 0)"}[i%4]
		fmt.Fprintf(&s, "L%d: if (!fuel--) goto end; "+fmt.Sprintf(update, x.to, x.from)+"; if (odd(v%d)) goto L%d; goto L%d;\n", i, x.test, x.odd, x.even)
	}
	return s.String() + "end: return v0 ^ v1 * 5 ^ v2 * 7; }\n"
}

func (steps tangle) run(v0 uint32) uint32 {
	v, x := [3]uint32{v0, 1, 2}, steps[0]
	for range 30 {
		if v[x.to] = v[x.to]*3 + v[x.from]/2; v[x.test]&1 != 0 {
			x = steps[x.odd]
		} else {
			x = steps[x.even]
		}
	}
	return v[0] ^ v[1]*5 ^ v[2]*7
}

const helpers = `
static void near(unsigned *p, unsigned n) { *p = *p * 3 + n / 2; }
static int odd(unsigned n) { return n && n % 2; }
void far(unsigned *p, unsigned n) { unsigned old = *p; for (int i = 0; i < 2; i++) *p += old; *p += n / 2; }
`

func body(call *ir.Value) *ir.Func { return call.Callee().Func }

func TestTanglesKeepTheirMeaning(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	tangles, src := make([]tangle, 300), helpers
	for i := range tangles {
		tangles[i] = newTangle(r)
		src += tangles[i].source(fmt.Sprint("f", i))
	}
	prog := irtest.Program(t, src)
	for i, steps := range tangles {
		f := irtest.Func(t, prog, fmt.Sprint("f", i))
		before := f.String()
		g := ir.Expand(f, body)
		if err := g.Check(); err != nil || f.String() != before {
			t.Fatalf("after expansion: %v\n%s", err, steps.source("f"))
		}
		if left := slices.Concat(irtest.Values(g, ir.Call), irtest.Values(g, ir.Alloc)); len(left) > 0 {
			t.Fatalf("%v is left after expansion\n%s", left[0], steps.source("f"))
		}
		for _, h := range []*ir.Func{f, g} {
			arg := r.Uint32()
			if got, err := irtest.Run(h, int64(arg)); err != nil || uint32(got) != steps.run(arg) {
				t.Fatalf("f(%d) = %d, %v; want %d\n%s%v", arg, got, err, steps.run(arg), steps.source("f"), h)
			}
		}
	}
}

func TestLoopsAreFoundInTheGraph(t *testing.T) {
	f := irtest.Func(t, irtest.Program(t, `void f(int *p, int n) {
		do { *p = 0; } while (0);
		while (n--) {
			for (int i = 0; i < n; i++)
				if (p[i]) return;
		again:
			if (*p++) goto again;
		}
		for (;;) break;
	}`), "f")
	var got []string
	for _, l := range f.Loops {
		got = append(got, fmt.Sprint(l.Pos.Line, l.Parent == f.Loops[0]))
	}
	if want := []string{"3 false", "4 true", "6 true"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q\n%v", got, want, f)
	}
}

func TestDuffsDeviceBecomesAnOrdinaryLoop(t *testing.T) {
	f := irtest.Func(t, irtest.Program(t, `void f(short *d, int first, int n) {
		switch (first) {
		case 0: do { *d++ = 0;
		case 2:      *d++ = 0;
		case 1:      *d++ = 0;
		        } while (--n > 0);
		}
	}`), "f")
	if len(f.Loops) != 1 || f.Loops[0].End != f.Loops[0].Header.Index+1 || f.Loops[0].Pos.Line != 3 {
		t.Errorf("want one loop of one block\n%v", f)
	}
}

func TestExpandRecordsOrigins(t *testing.T) {
	prog := irtest.Program(t, `int get(int *p) { return *p; } int mid(int *p) { return get(p); } int f(int *p) { return mid(p); }`)
	f := irtest.Func(t, prog, "f")
	load := irtest.Values(ir.Expand(f, body), ir.Load)[0]
	if load.Source() != irtest.Values(irtest.Func(t, prog, "get"), ir.Load)[0] || load.Via.Callee != "get" ||
		load.Via.Outer.Call != irtest.Values(f, ir.Call)[0] {
		t.Errorf("%v has the wrong origin", load)
	}
}

func TestCheckFindsDamage(t *testing.T) {
	for name, damage := range map[string]func(f *ir.Func){
		"phi":       func(f *ir.Func) { irtest.Values(f, ir.Phi)[0].Args = nil },
		"dominance": func(f *ir.Func) { f.Blocks[len(f.Blocks)-1].Control = irtest.Values(f, ir.Load)[0] },
		"type":      func(f *ir.Func) { irtest.Values(f, ir.Load)[0].Args[0] = f.Params[1] },
		"loop":      func(f *ir.Func) { f.Loops = nil },
		"edge":      func(f *ir.Func) { f.Blocks[0].Succs[0] = f.Blocks[2] },
	} {
		f := irtest.Func(t, irtest.Program(t, `int f(int *p, int n) { int s = 0; while (n--) s += *p++; return s; }`), "f")
		if damage(f); f.Check() == nil {
			t.Errorf("a damaged %s passes", name)
		}
	}
}
