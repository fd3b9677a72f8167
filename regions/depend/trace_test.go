package depend

import (
	"flag"
	"fmt"
	"math/rand/v2"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"dspcheck/internal/ir/irtest"
)

var nests = flag.Int("nests", 80, "how many loop nests to generate")

// The two meanings of a generated nest. The traced one keeps, for each element
// and each of the two loops, the first iteration that read it and that wrote it,
// and returns a bit for each kind of dependence that a loop has carried.
const (
	plain = `
#define R(p) (*(p))
#define W(p, x) (*(p) = (x))
#define START(level)
#define NEXT(level)
#define END(level)
void f(int *a, const int *restrict c, int n) { BODY }`
	traced = `
static int memory[4096], data[16], born[2], now[2], inside[2], read[2][4096], written[2][4096], found;
static int *touch(int *p, int write) {
	for (int l = 0; l < 2; l++) {
		int *r = &read[l][p - memory], *w = &written[l][p - memory], *own = write ? w : r;
		if (!inside[l]) continue;
		if (*w > born[l] && *w < now[l]) found |= (write ? 4 : 1) << 3 * l;
		if (*r > born[l] && *r < now[l] && write) found |= 2 << 3 * l;
		if (*own <= born[l]) *own = now[l];
	}
	return p;
}
#define R(p) (*touch(p, 0))
#define W(p, x) ((void)(x), touch(p, 1))
#define START(level) born[level] = now[level], inside[level] = 1;
#define NEXT(level) now[level]++;
#define END(level) inside[level] = 0;
int f(int n, int bits) {
	int *a = memory + 2048, *c = data;
	for (int i = 0; i < 16; i++) c[i] = bits >> i & 1;
	BODY
	return found;
}`
)

type generator struct{ *rand.Rand }

func (g generator) pick(choices ...string) string { return choices[g.IntN(len(choices))] }

func (g generator) address(inner bool) string {
	text := g.pick("a + i", "a + 2 * i", "a - i", "a + n * i", "a + i * i + i", "a + i * (i + 1) / 2", "a + 4 * i", "a + i / 2", "a + (i & 3)", "a + k", "p", "p")
	if inner {
		text += g.pick(" + j", " + j", " - j", " + 2 * j", " + n * j", "")
	}
	return text + g.pick("", "", " + 1", " - 1", " + 2", " + n", " - 2 * n", " + 200")
}

func (g generator) statement(inner bool) string {
	to := g.address(inner)
	from := g.pick("0", "R("+to+")", "R("+g.address(inner)+")", "R("+to+g.pick(" + 1", " - 1", " + n")+")")
	text := g.pick("", "", "", "if (c[i]) ", "if (i & 1) ", "if (i < 2) ") + fmt.Sprintf("W(%s, %s); ", to, from)
	return text + g.pick("", "", "", "p++; ", "p -= 2; ", "k += i; ", "k += 3; ", "if (c[i]) p++; ", "if (c[i + 1]) k += 2; else k++; ")
}

func (g generator) nest() string {
	body := g.statement(false)
	if g.IntN(2) == 0 {
		body = g.pick("", "", body) + "START(1) for (int j = 0; " + g.pick("j < n", "j <= i", "j < 4", "j <= n", "j < n - i") +
			"; j++) { NEXT(1) " + g.statement(true) + "} END(1) "
	}
	return "int *p = a, k = 0; START(0) for (" + g.pick("int i = 0; i < n; i++", "int i = 0; i < 6; i++", "int i = n; i > 0; i--", "int i = 1; i <= n; i += 2") +
		") { NEXT(0) " + body + "}"
}

var valueOfN = regexp.MustCompile(`\bn = (-?\d+)`)

// What is called independent must be so in every trace, and what is said to be
// carried must show in the trace of its witness.
func TestAgainstTraces(t *testing.T) {
	independent, confirmed := 0, 0
	for seed := range *nests {
		body := generator{rand.New(rand.NewPCG(uint64(seed), 6))}.nest()
		f := irtest.Func(t, irtest.Program(t, strings.Replace(traced, "BODY", body, 1)), "f")
		trace := func(n int64, patterns ...int64) (found int64) {
			for _, bits := range patterns {
				kinds, err := irtest.Run(f, n, bits)
				if err != nil {
					t.Fatalf("seed %d: %v", seed, err)
				}
				found |= kinds
			}
			return found
		}
		var seen int64
		for n := range int64(9) {
			seen |= trace(n-1, 0, -1, 0x5a6)
		}
		for level, a := range answers(t, strings.Replace(plain, "BODY", body, 1)) {
			var allowed int64
			for _, kind := range []Kind{Flow, Anti, Output} {
				if strings.Contains(a.String(), kind.String()+" on a") || strings.Contains(a.String(), tooHard) {
					allowed |= 1 << kind
				}
			}
			if missed := seen >> (3 * level) & 7 &^ allowed; missed != 0 {
				t.Errorf("seed %d, loop %d: missed the kinds %03b\n%s\n%s", seed, level, missed, body, a)
			}
			if allowed == 0 {
				independent++
			}
			for _, d := range a.Dependences {
				if d.Scalar {
					continue
				}
				n := int64(0)
				if m := valueOfN.FindStringSubmatch(d.Witness.Inputs); m != nil {
					n, _ = strconv.ParseInt(m[1], 10, 64)
				}
				patterns := []int64{0}
				if d.Witness.NeedsData {
					patterns = []int64{0, -1, 0x5555, 0xaaaa}
				}
				if n > 14 {
					continue // the trace has no room for it
				}
				if confirmed++; trace(n, patterns...)>>(3*level)&(1<<d.Kind) == 0 {
					t.Errorf("seed %d, loop %d: no trace has %s, %+v\n%s", seed, level, d, *d.Witness, body)
				}
			}
		}
	}
	t.Logf("%d loops independent, %d witnesses confirmed", independent, confirmed)
	if independent < *nests/4 || confirmed < *nests/4 {
		t.Error("too few answers to tell anything")
	}
}
