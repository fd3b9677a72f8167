package recover

import (
	"flag"
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"
)

var batches = flag.Int("batches", 3, "how many programs of 60 functions to generate")

// A generator writes functions that walk three pointers about the middle of an
// array, and mix all that they read, and where they end, into a checksum.
type generator struct {
	*rand.Rand
	names int
}

func (g *generator) pick(choices ...string) string { return choices[g.IntN(len(choices))] }

func (g *generator) pointer() string { return g.pick("p", "p", "q", "a") }

func (g *generator) amount(counters []string) string {
	if len(counters) > 0 && g.IntN(3) == 0 {
		return g.pick(counters...)
	}
	return g.pick("1", "2", "3", "N", "n", "m", "w", "(n >> 1)", "(m - 2)", "small", "2 * m", "(int)(u - 3)", "u")
}

func (g *generator) simple(counters []string) string {
	p := g.pointer()
	text := g.pick("mix(*P++);", "mix(*P++);", "mix(*--P);", "*P++ = h & 7;", "P++;", "P += X;", "P -= X;", "P = P + X;", "mix(P[X]);", "mix(*(P - X));",
		"mix(P[h & 1]);", "mix(P - memory);", "mix(*P), P++;", "mix(*(P += 2));", "P[1] ^= *P;")
	if g.IntN(6) == 0 {
		text = g.pick("w++;", "w += 2;", "small += 100;", "p = q;", "q = a + X;", "P = base;", "P += h & 1;", "mix(AT(P));", "P += w++;", "mix(h & 1 ? *P++ : *++P);",
			"mix(h & 2 && *P++);", "{ int *r = P; mix(r[1]); }", "mix(P < base);", "p = q = base + X;", "u--, u &= 7;")
	}
	return strings.NewReplacer("P", p, "X", g.amount(counters)).Replace(text)
}

func (g *generator) block(depth int, counters []string) string {
	var list []string
	for range 1 + g.IntN(3) {
		list = append(list, g.statement(depth, counters))
	}
	return "{\n" + strings.Join(list, "\n") + "\n}"
}

func (g *generator) statement(depth int, counters []string) string {
	switch n := g.IntN(24); {
	case depth < 3 && n < 9-3*depth:
		return g.loop(depth, counters)
	case n == 10:
		return "if (h & 4) " + g.simple(counters)
	case n == 11:
		return strings.ReplaceAll("if (h & 8) P++; else mix(*P++);", "P", g.pointer())
	case n == 12 && depth > 0:
		return "if (h % 5 == 0) " + g.pick("break;", "continue;", "return;")
	case n == 13 && g.IntN(3) == 0:
		return "switch (h & 3) { case 0: " + g.simple(counters) + " case 1: " + g.simple(counters) + " break; default: " + g.simple(counters) + " }"
	case n == 15 && g.IntN(3) == 0:
		return "#if" + g.pick("def", "ndef") + " EXTRA\n" + g.simple(counters) + "\n#endif\n;"
	case n == 16:
		return g.simple(counters) + g.pick(" // a note", " /* a note */", " /* a\nnote */")
	case n == 14 && g.IntN(6) == 0:
		return "if (h % 7 == 0) goto out;"
	}
	return g.simple(counters)
}

func (g *generator) loop(depth int, counters []string) string {
	g.names++
	v, limit := fmt.Sprint("c", g.names), g.pick(append([]string{"n", "n", "N", "4", "m"}, counters...)...)
	form := g.pick("for (int V = 0; V < L; V++) B", "for (int V = 0; V < L; V++) B", "for (int V = 1; V <= L; V += 2) B", "for (int V = L; V > 0; V--) B",
		"for (T V = 0; V < n; V++, "+g.pointer()+"++) B", "{ T V = n;\nwhile (V--) B\n}", "{ T V = n + 1;\ndo B while (--V);\n}",
		"for (T V = n >> 1; V != 0; V--) B", "{ int V;\nfor (V = 0; V < L; V++) B\nmix(V); }", "if (h & 16) for (int V = 0; V < L; V++) B")
	inner := counters[:len(counters):len(counters)]
	if strings.Contains(form, "int V") {
		inner = append(inner, v)
	}
	body := g.simple(inner)
	if g.IntN(4) > 0 {
		body = g.block(depth+1, inner)
	}
	return strings.NewReplacer("V", v, "L", limit, "T", g.pick("int", "unsigned", "unsigned char", "long", "unsigned long"), "B", body).Replace(form)
}

func (g *generator) function(number int) string {
	text := fmt.Sprintf("static void f%d(int *a, int n, int m, unsigned u) {\nint *const base = a, *p = a, *q = %s;\nint w = 1; unsigned char small = 3;\n%s\n%s\n",
		number, g.pick("a + n", "base", "&memory[MIDDLE]"), g.loop(0, nil), g.statement(0, nil))
	if strings.Contains(text, "goto") {
		text += "out: "
	}
	return text + g.pick(";", "mix(p - q);", "mix(*p); mix(*a);") + "\n}\n"
}

const (
	functions = 60
	separator = "/* --- */\n"
	preamble  = `#include <stdio.h>
#define N 3
#define MIDDLE (1 << 22)
#define AT(x) (*(x))
static int memory[2 * MIDDLE];
static unsigned h;
static void mix(long x) { h = (h * 31 + (unsigned)x + 1) % 1000003; }
`
	harness = `static void run(int number, void (*f)(int *, int, int, unsigned)) {
	for (int n = 0; n < 5; n++)
		for (int m = -2; m < 5; m += 2)
			f(memory + MIDDLE, n, m, (unsigned)(n + m) & 7);
	printf("%d %u\n", number, h);
	fflush(stdout);
}
int main(void) {
	for (int i = 0; i < 2 * MIDDLE; i++)
		memory[i] = i % 1009;
`
)

func TestGenerated(t *testing.T) {
	for seed := range *batches {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			t.Parallel()
			g := &generator{Rand: rand.New(rand.NewPCG(uint64(seed), 6))}
			text, calls := preamble, ""
			for i := range functions {
				text, calls = text+separator+g.function(i), calls+fmt.Sprintf("run(%d, f%[1]d);\n", i)
			}
			text += separator + harness + calls + "}\n"
			cfg := on(t, []string{"x86_64", "x86_64", "arm"}[seed%3])
			got, r := recovered(t, text, cfg)
			if t.Logf("%d pointers recovered, %d walks left", len(r.recovered), len(r.refusals)); len(r.recovered) < functions/2 {
				t.Error("too few to tell anything")
			}
			again, _ := recovered(t, got, cfg)
			before, after, twice := strings.Split(text, separator), strings.Split(got, separator), strings.Split(again, separator)
			for i := range after {
				if twice[i] != after[i] {
					t.Errorf("a second run changes it:\n%s\n%s\n%s", before[i], after[i], twice[i])
				}
			}
			if want, have := strings.Count(text, "note"), strings.Count(got, "note"); have != want {
				t.Errorf("%d of %d comments are left", have, want)
			}
			// Every other program is built as the rewrite did not see it.
			define := []string{"-UEXTRA", "-DEXTRA"}[seed%2]
			want := strings.Split(output(t, text, "-w", define), "\n")
			have := strings.Split(output(t, got, "-w", define), "\n")
			for i := range functions {
				if want[i] != have[i] {
					t.Fatalf("the two differ:\n%s\n%s", before[i+1], after[i+1])
				}
			}
		})
	}
}
