package depend

import (
	"strings"
	"testing"

	"dspcheck/analysis"
	"dspcheck/cr"
	"dspcheck/internal/ir"
	"dspcheck/internal/ir/irtest"
)

// answers returns the answer for each loop of the function f, outer before inner.
func answers(t *testing.T, source string) []*Answer {
	t.Helper()
	prog := irtest.Program(t, source)
	out, err := analysis.Run(t.Context(), prog, []*analysis.Analyzer{Analyzer}, analysis.Options{Jobs: 1})
	if err != nil {
		t.Fatal(err)
	}
	fn := irtest.Func(t, prog, "f")
	f := out.Results[Analyzer].(*Info).Func(fn)
	var list []*Answer
	for _, l := range fn.Loops {
		list = append(list, f.Of(l))
	}
	return list
}

func TestAnswers(t *testing.T) {
	const flow, anti, output = "carries a flow dependence on ", "carries an anti dependence on ", "carries an output dependence on "
	for _, c := range []struct{ name, source, want string }{
		{"in place", `void f(int *a, int n) { for (int i = 0; i < n; i++) a[i] *= 2; }`, "parallel"},
		{"two pointers", `void f(int *a, int *b, unsigned n) { while (n--) *a++ = *b++; }`, "parallel; assuming b is distinct from a"},
		{"restrict", `void f(int *restrict a, int *b, int n) { for (int i = 0; i < n; i++) a[i] = b[i + 1]; }`, "parallel"},
		{"flow", `void f(int *a, int n) { for (int i = 3; i < n; i++) a[i] = a[i - 3]; }`, flow + "a, direction (<), distance (3)"},
		{"anti", `void f(int *a, int n) { for (int i = 0; i < n; i++) a[i] = a[i + 1]; }`, anti + "a, direction (<), distance (1)"},
		{"output", `void f(int *a, int n) { for (int i = 0; i < n; i++) a[i / 2] = i; }`, output + "a, direction (<), distance (1)"},
		{"widths", `void f(short *a, int n) { for (int i = 0; i < n; i++) *(int *)(a + i) = i; }`, output + "a, direction (<), distance (1)"},
		{"halves", `void f(int *a, int n) { for (int i = 0; i < n; i++) a[i] = a[i + n]; }`, "parallel"},
		{"parity", `void f(int *a, int n) { for (int i = 0; i < n; i++) a[i * i + i] = a[2 * i + 1]; }`, "parallel"},
		{"offset", `void f(int *a, unsigned m, int n) { for (int i = 0; i < n; i++) a[i] = a[i + m]; }`,
			"unknown: an anti dependence on a is not ruled out"},
		{"wavefront", `int a[9][9]; void f(void) { for (int i = 1; i < 9; i++) for (int j = 0; j < 8; j++) a[i][j] = a[i - 1][j + 1]; }`,
			flow + "a, direction (<, >), distance (1, -1) | parallel"},
		{"rows", `void f(int *a, int h, int w) { for (int i = 0; i < h; i++) for (int j = 0; j < w; j++) a[i * w + j]++; }`, "parallel | parallel"},
		{"rows too long", `void f(int *a, int h, int w) { for (int i = 0; i < h; i++) for (int j = 0; j <= w; j++) a[i * w + j] = 0; }`,
			output + "a, direction (<, >); unknown: an output dependence on a is not ruled out | parallel"},
		{"reduction", `float f(float *a, int n) { float s = 0; for (int i = 0; i < n; i++) s += a[i]; return s; }`, flow + "s (a reduction)"},
		{"recurrence", `void f(float *a, int n) { float s = 0; for (int i = 0; i < n; i++) a[i] = s += a[i]; }`, flow + "s"},
		{"last value", `int f(int *a, int n) { int x = 0; for (int i = 0; i < n; i++) x = a[i]; return x; }`, output + "x"},
		{"scratch", `void f(int *a, int n) { for (int i = 0; i < n; i++) { int t[2]; t[i & 1] = i; a[i] = t[0]; } }`, "parallel"},
		{"shared scratch", `void f(int *a, int n) { int t[2]; for (int i = 0; i < n; i++) t[0] = a[i]; }`, output + "t, direction (<)"},
		{"compaction", `void f(int *restrict a, int *b, int n) { for (int i = 0; i < n; i++) if (b[i]) *a++ = b[i]; }`, flow + "a"},
		{"scatter", `void f(int *restrict a, int *b, int n) { for (int i = 0; i < n; i++) a[b[i]] = i; }`,
			"unknown: an output dependence on a is not ruled out"},
		{"row pointers", `void f(int **a, int n) { for (int i = 0; i < n; i++) a[i][i] = 0; }`,
			"unknown: the address at line 1 depends on data read from memory"},
		{"search", `void f(int *a, int n) { for (int i = 0; i < n && a[i]; i++) a[i] = 0; }`, "unknown: the trip count is not known in advance"},
		{"volatile", `volatile int r; void f(int *restrict a, int n) { for (int i = 0; i < n; i++) a[i] = r; }`, "unknown: it has a volatile access"},
		{"unseen", `void g(int); void f(int n) { for (int i = 0; i < n; i++) g(i); }`, "unknown: it calls g"},
		{"seed", "#include <stdlib.h>\nvoid f(int *a, int n) { for (int i = 0; i < n; i++) a[i] = rand(); }", "unknown: it calls rand"},
		{"mathematics", "#include <math.h>\nvoid f(float *a, int n) { for (int i = 0; i < n; i++) a[i] = sinf(a[i]); }", "parallel"},
		{"callee", `int s[9]; int g(int i) { return s[i - 1]; } void f(void) { for (int i = 1; i < 9; i++) s[i] = g(i); }`,
			flow + "s, direction (<), distance (1)"},
		{"callee's scratch", `int g(int x) { int t[2] = { x, x }; return t[x & 1]; } void f(int *a, int n) { for (int i = 0; i < n; i++) a[i] = g(i); }`, "parallel"},
		{"narrow counter", `void f(int *a, int n) { for (unsigned char i = 0; i < n; i++) a[i] = 0; }`, "parallel; assuming n <= 255"},
		{"narrow index", `void f(int *a) { unsigned char j = 0; for (int i = 0; i < 300; i++) a[j++] = 0; }`,
			"carries an output dependence on a, direction (<), distance (256)"},
		{"TRFD", `void f(float *restrict xijkl, float *xkl, int m, int left) {
			int ijkl = 0, ij = 0;
			if (left < 0) return;
			for (int i = 1; i <= m; i++)
				for (int j = 1; j <= i; j++) {
					ij++;
					ijkl += i - j + 1;
					for (int k = i + 1; k <= m; k++)
						for (int l = 1; l <= k; l++)
							xijkl[++ijkl] = xkl[l];
					ijkl += ij + left;
				}
			}`, "parallel | parallel | parallel | parallel"},
	} {
		t.Run(c.name, func(t *testing.T) {
			var got []string
			for _, a := range answers(t, c.source) {
				got = append(got, a.String())
			}
			if got := strings.Join(got, " | "); got != c.want {
				t.Errorf("got  %s\nwant %s", got, c.want)
			}
		})
	}
}

// between returns the dependences that join the pointers on two lines, either way.
func between(a *Answer, x, y int32) (list []*Dependence) {
	for _, d := range a.Dependences {
		if p, q := d.Source.Pos.Line, d.Sink.Pos.Line; !d.Scalar && (p == x && q == y || p == y && q == x) {
			list = append(list, d)
		}
	}
	return list
}

// In Fig. 7 of van Engelen et al., p may or may not advance, but never meets q.
func TestConditionalUpdate(t *testing.T) {
	const source = `void f(int *a, const int *restrict c, int n) {
		int *p = a, *q = a + OFFSET;
		for (int i = 0; i < n; i++) {
			int x = *q--;
			*p += x;
			if (c[i]) p++;
		}
	}`
	atRead := func(a *Answer) bool {
		for _, d := range a.Doubts {
			if d.Pos.Line == 4 {
				return true
			}
		}
		return len(between(a, 4, 5)) > 0
	}
	// The dependence of *p on itself would hide a doubt about q, so the store is a plain one.
	plain := strings.Replace(source, "+=", "=", 1)
	for _, text := range []string{source, plain} {
		if a := answers(t, strings.Replace(text, "OFFSET", "2 * n", 1))[0]; atRead(a) || a.Parallel() {
			t.Errorf("apart: %s", a)
		}
	}
	if a := answers(t, strings.Replace(plain, "OFFSET", "n", 1))[0]; !atRead(a) {
		t.Errorf("meeting: %s", a)
	}
}

// In Fig. 8, what p reads is written later or never: no flow, but an anti dependence.
func TestTriangle(t *testing.T) {
	outer := answers(t, `void f(int *a, int n) {
		int *p = a, *q = a;
		for (int i = 0; i < n; i++) {
			for (int j = 0; j <= i; j++)
				*q +=
					*++p;
			q++;
		}
	}`)[0]
	if text := outer.String(); strings.Contains(text, "flow") || strings.Contains(text, "output") || len(between(outer, 5, 6)) == 0 {
		t.Errorf("got %s", text)
	}
}

func TestButterflies(t *testing.T) {
	loops := answers(t, `void f(float *x, int size, int stages) {
		int b = size / 2, n = 2;
		for (int s = 0; s < stages; s++) {
			float *p = x, *q = p + b;
			for (int i = 0; i < n / 2; i++) {
				for (int j = 0; j < b; j++) {
					float t = *p - *q;
					*p++ += *q;
					*q++ = t;
				}
				p += b;
				q += b;
			}
			n *= 2;
			b /= 2;
		}
	}`)
	if loops[0].Parallel() || !loops[1].Parallel() || !loops[2].Parallel() {
		t.Errorf("stages: %s\ngroups: %s\nbutterflies: %s", loops[0], loops[1], loops[2])
	}
}

func TestWitness(t *testing.T) {
	d := answers(t, `void f(int *v) { for (int i = 0; i < 7; i++) v[i * i] = v[2 * i + 1] * (i > 3); }`)[0].Dependences
	want := Witness{Source: "i = 3", Sink: "i = 4", Place: "v[9]"}
	for _, d := range d {
		if d.Kind == Flow && *d.Witness == want && d.Source.Op == ir.Store {
			return
		}
	}
	t.Errorf("got %v", d)
}

func TestCongruence(t *testing.T) {
	all := cr.Interval{Lo: cr.NoMin, Hi: cr.NoMax}
	i, j := cr.Var("i", 1, all), cr.Var("j", 2, all)
	for _, c := range []struct {
		x             cr.Expr
		rest, modulus int64
	}{
		{cr.Int(5), 5, 0},
		{i.Times(6).Sub(j.Times(4)).Plus(1), 1, 2},
		{i.Mul(i).Add(i).Sub(j.Times(2)).Plus(-1), -1, 2},
		{i.Mul(i).Mul(i).Sub(i), 0, 6},
		{i.Mul(i).Add(i).Over(2), 0, 1},
		{i.Mul(j).Times(4).Add(cr.Floor(i, cr.Int(3)).Times(8)), 0, 4},
	} {
		if rest, modulus, ok := congruence(c.x); !ok || rest != c.rest || modulus != c.modulus {
			t.Errorf("%s: got %d mod %d, %t", c.x, rest, modulus, ok)
		}
	}
}
