package soundness

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
)

// A generator writes the lines of one program.
type generator struct {
	*program
	rand   *rand.Rand
	indent int
	names  int // how many have been made up
	scope
}

// A scope is what the next statement may use. Counters and fixed pointers are
// only read, so that most loops end and no two arrays' pointers are compared.
type scope struct {
	variables []string // integer lvalues
	counters  []string
	cursors   []string // pointer lvalues
	bases     []string // the starts of arrays
	fixed     []string // the pointers that loops walk
	depth     int      // of loops
	// canContinue says that the innermost loop steps its counter in its header.
	canContinue, canBreak bool
}

func pick[T any](g *generator, from ...T) T { return from[g.rand.IntN(len(from))] }

func (g *generator) oneIn(n int) bool { return g.rand.IntN(n) == 0 }

// between returns a number from lo to hi, both included.
func (g *generator) between(lo, hi int) int { return lo + g.rand.IntN(hi-lo+1) }

func (g *generator) name(prefix string) string {
	g.names++
	return fmt.Sprint(prefix, g.names)
}

// emit adds lines, and indents them by their braces.
func (g *generator) emit(format string, args ...any) {
	for line := range strings.SplitSeq(fmt.Sprintf(format, args...), "\n") {
		if strings.HasPrefix(line, "}") {
			g.indent--
		}
		g.lines = append(g.lines, strings.Repeat("    ", g.indent)+line)
		if code := strings.TrimSuffix(strings.TrimSuffix(line, "${tick}"), "${reset}"); strings.HasSuffix(code, "{") {
			g.indent++
		}
	}
}

// helpers are defined in the programs that call them.
var helpers = []struct{ name, text string }{
	{"next", "static int next(int v) { return v + 1; }"},
	{"least", "static int least(int v, int limit) { return v < limit ? v : limit; }"},
	{"bump", "static void bump(int by) { g += by; }"},
	{"add_to", "static void add_to(int *v, int by) { *v += by; }"},
	{"advance", "static inline void advance(T **at, int by) { *at += by; }"},
	{"take", "static inline T take(T **at) { return «*(*at)++»; }"},
	{"peek", "static T peek(const T *at, int i) { return «at[i]»; }"},
	{"put", "static void put(struct state *s, T v) { «*s->cursor++» = v; }"},
	{"clear", "static T *clear(T *at, int count) {\nwhile (count-- > 0) {${tick}\n«*at++» = 0;\n}\nreturn at;\n}"},
	{"halves", "static int halves(const T *at, int count) {${tick}\nif (count <= 1)\n    return count == 1 ? «*at» : 0;\n" +
		"return halves(at, count / 2) ^ halves(at + count / 2, count - count / 2);\n}"},
}

// fileScopeNames must differ between the programs of a batch.
func fileScopeNames() []string {
	names := []string{"T", "state", "sensor", "g", "shared", "table", "kernel", "root"}
	for _, h := range helpers {
		names = append(names, h.name)
	}
	return names
}

func generate(seed uint64) *program {
	g := &generator{program: &program{seed: seed}, rand: rand.New(rand.NewPCG(seed, 0))}
	g.element = pick(g, element{"int8_t", 1}, element{"uint8_t", 1}, element{"int16_t", 2}, element{"int32_t", 4})
	g.designed = g.oneIn(2)
	for i := range g.arrays {
		g.arrays[i].storage = pick(g, global, global, local, heap, variableLength)
	}
	g.arrays[arrayTaps].storage = member
	if g.designed {
		g.arrays[arrayA].storage, g.arrays[arrayB].storage = parameter, parameter
	}
	hasKernel := g.oneIn(2)
	if hasKernel {
		g.kernel()
	}
	g.rootFunction(hasKernel)
	functions := g.lines
	g.lines = nil
	g.preamble(strings.Join(functions, "\n"))
	g.lines = append(g.lines, functions...)
	return g.program
}

func (g *generator) preamble(functions string) {
	g.emit("#include <assert.h>\n#include <stdint.h>\n#include <stdlib.h>\n#include <string.h>")
	g.emit("typedef %s T;", g.element.name)
	g.emit("struct state { int length; ${declare:taps} %s position; T *cursor; };", g.integerType())
	g.emit("static volatile uint8_t sensor;\nstatic int g;\nstatic struct state shared;")
	g.emit("static const uint8_t table[4] = { %d, %d, %d, %d };", g.between(0, 9), g.between(0, 3), g.between(0, 3), g.between(0, 9))
	g.declare(global)
	for _, h := range helpers {
		if strings.Contains(functions, h.name+"(") {
			g.emit("%s", h.text)
		}
	}
}

func (g *generator) declare(kinds ...storage) {
	for i, a := range g.arrays {
		if slices.Contains(kinds, a.storage) {
			g.emit("${declare:%s}", arrayNames[i])
		}
	}
}

func (g *generator) integerType() string {
	return pick(g, "int", "int", "int", "int", "unsigned", "size_t", "uint8_t", "int8_t", "uint16_t", "int16_t", "int64_t")
}

func (g *generator) kernel() {
	g.emit("static int kernel(T *p, T *q, int n, int m, struct state *s) {")
	g.emit("T *first = p, *second = q;")
	g.bases = []string{"first", "second"}
	if g.calleeHasSizes = g.oneIn(4); g.calleeHasSizes {
		g.bases = append(g.bases, "${taps}")
		if g.arrays[arrayWork].storage == global {
			g.bases = append(g.bases, "${work}")
		}
	}
	g.body()
	g.emit("}")
}

func (g *generator) rootFunction(hasKernel bool) {
	if g.designed {
		g.emit("/* dspcheck: writes ${region:a}, ${region:b}; requires %s */", g.domain())
		g.emit("${root} {${reset}")
	} else {
		at := point{int64(pick(g, g.between(0, 9), g.between(1, 40), g.between(1, 40), g.between(120, 300))), int64(g.between(1, 4))}
		g.points = []point{at}
		g.emit("${root} {${reset}\nint n = %d, m = %d;", at.n, at.m)
	}
	g.declare(local, heap, variableLength)
	g.emit("%s", pick(g, "struct state own = { 0 }, *s = &own;", "struct state *s = &shared;"))
	if g.designed {
		g.emit("memset(s, 0, sizeof *s);")
		if g.arrays[arrayWork].storage == global {
			g.emit("${wipe:work}")
		}
	}
	g.bases = []string{"${a}", "${a}", "${b}", "${work}", "${taps}"}
	g.emit("g = %d;\ns->length = %s;\ns->cursor = %s;", g.between(0, 2), pick(g, "n", "n", "m", "5"), g.start())
	if !hasKernel {
		g.emit("T *p = %s, *q = %s;", g.start(), g.start())
		g.body()
		g.emit("}")
		return
	}
	for range pick(g, 1, 1, 1, 2) {
		g.emit("kernel(%s, %s, %s, m, s);", g.start(), g.start(), pick(g, "n", "n", "n", "n / 2", "n + 1", "m"))
	}
	g.emit("return 0;\n}")
}

// fittedUpTo is the greatest n whose runs decide the sizes of a designed program.
const fittedUpTo = 12

// domain chooses the values that the design allows, and returns its condition.
// A wide one reaches past the end of the narrow types.
func (g *generator) domain() string {
	lo, hi, step, maxM := int64(g.between(0, 2)), int64(fittedUpTo), pick[int64](g, 1, 1, 1, 2, 4), int64(g.between(2, 3))
	var values []int64
	for n := lo; n <= hi; n++ {
		values = append(values, n)
	}
	if g.partial = g.oneIn(3); g.partial {
		values, hi = append(values, 33, 128, 255, 256, 257, 300), 300
	}
	for _, n := range values {
		for m := int64(1); m <= maxM && n%step == 0; m++ {
			g.points = append(g.points, point{n, m})
		}
	}
	condition := fmt.Sprintf("%d <= n && n <= %d && 1 <= m && m <= %d", lo, hi, maxM)
	if step > 1 {
		condition += fmt.Sprintf(" && n %% %d == 0", step)
	}
	return condition
}

// body writes the variables and the loops of a function that has p, q, n, m and s.
func (g *generator) body() {
	g.emit("int sum = 0, x = %d, *alias = %s;", g.between(0, 2), pick(g, "&x", "&g", "&s->length", "m > 1 ? &x : &g"))
	g.emit("%s y = %s;\n%s z = %d;", g.integerType(), pick(g, "0", "0", "1", "n", "m"), g.integerType(), g.between(0, 3))
	g.variables, g.cursors = nil, []string{"p", pick(g, "p", "q", "q", "s->cursor")}
	for range g.between(1, 3) {
		g.variables = append(g.variables, pick(g, "x", "y", "y", "y", "z", "z", "g", "s->length", "s->position", "(*alias)"))
	}
	if g.oneIn(8) {
		g.emit("%s", pick(g, "if (n < m)\n    return 0;", "if (n > 8)\n    return 0;", "${assert}(n > 2);", "${assert}(n % 2 == 0);"))
	}
	for range pick(g, 1, 1, 1, 2) {
		g.loop()
		if g.oneIn(3) {
			g.access()
		}
	}
	g.emit("return sum;")
}
