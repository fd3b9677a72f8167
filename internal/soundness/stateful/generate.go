package stateful

import (
	"fmt"
	"math/rand/v2"
	"strings"
)

// A layout says where a module keeps its variables.
type layout uint8

const (
	statics   layout = iota
	record           // in a static structure
	pointed          // the same, reached through the parameter of a helper
	instances        // in a structure that the callers own
)

// A role says who calls a function.
type role uint8

const (
	initial role = iota
	public
	handler
	callback
	mainLoop
)

// A module is a program whose arrays have no sizes yet. In its statements, $x is a
// variable, «a:i» an element of an array, c the argument and DR a device's register.
type module struct {
	seed      uint64
	layout    layout
	volatile  bool // its variables are, so that an interrupt may come at any use of them
	hasMain   bool
	variables []variable
	functions []function
}

type variable struct {
	name, typ string
	start     int
}

type function struct {
	name       string
	role       role
	statements []string // one a line, with at most one access
}

var arrayNames = [...]string{"a", "b"}

type generator struct {
	*rand.Rand
	module
	limit int // most constants lie near it, so that the edges meet
}

func generate(seed uint64) *module {
	g := &generator{Rand: rand.New(rand.NewPCG(seed, 0))}
	g.seed, g.limit, g.layout, g.volatile = seed, 3+g.IntN(14), layout(g.IntN(4)), g.IntN(3) == 0
	g.hasMain = g.layout != instances && g.IntN(2) == 0
	start := function{name: "module_init", role: initial}
	for _, name := range []string{"x", "y", "z"}[:2+g.IntN(2)] {
		v := variable{name: name, typ: g.pick("uint8_t", "uint8_t", "uint16_t", "int", "unsigned", "int8_t")}
		if g.IntN(4) == 0 && g.layout == statics {
			v.start = g.IntN(g.limit)
		}
		if g.IntN(3) == 0 || g.layout == instances {
			start.statements = append(start.statements, fmt.Sprintf("$%s = %s;", name, g.pick("0", "0", "1", "K")))
		}
		g.variables = append(g.variables, v)
	}
	g.add(start)
	roles := []role{public, public, handler, callback}
	switch {
	case g.layout == instances:
		roles = roles[:1]
	case g.hasMain:
		roles = roles[2:]
		g.add(function{name: "poll", role: mainLoop, statements: g.body(mainLoop)})
	}
	for i := range 1 + g.IntN(3) {
		r := roles[g.IntN(len(roles))]
		name := map[role]string{public: "serve%d", handler: "UART%d_IRQHandler", callback: "on_byte%d"}[r]
		g.add(function{name: fmt.Sprintf(name, i), role: r, statements: g.body(r)})
	}
	return &g.module
}

func (g *generator) pick(choices ...string) string { return choices[g.IntN(len(choices))] }

// add gives the constants of f their values: K is the limit, and L is near it.
func (g *generator) add(f function) {
	for i, s := range f.statements {
		f.statements[i] = strings.NewReplacer("K", fmt.Sprint(g.limit), "L", fmt.Sprint(g.limit-1+g.IntN(3))).Replace(s)
	}
	g.functions = append(g.functions, f)
}

// idioms are what firmware does with its counts, rightly and wrongly. V and W are
// two variables, A is an array, D is a byte from outside, and ~ is < or <=.
var idioms = [][]string{
	{"«A:V» = D;", "if (++V >= L) V = 0;"},
	{"«A:V++» = D;", "if (V == L) V = 0;"},
	{"«A:V» = D;", "V = (V + 1) % L;"},
	{"«A:V & 7» = D;", "V++;"},
	{"if (V ~ L) «A:V++» = D;"},
	{"if (V > 0) sum += «A:--V»;"},
	{"if (V ~ W) sum += «A:V++»;"},
	{"if (V != W) {", "sum += «A:V»;", "V = (V + 1) % K;", "}"},
	{"t = V + 1;", "if (t >= L) t = 0;", "if (t != W) {", "«A:V» = D;", "V = t;", "}"},
	{"t = D;", "if (t ~ L) V = t;"},
	{"t = D;", "if (t ~ L) { V = t; W = 0; }"},
	{"t = D;", "if (t <= 3 && V + t ~ L) V += t;"},
	{"if (D == 10) V = 0;"},
	{"if (V == 0) {", "if (D == 126) V = 1;", "} else if (V == 1) {", "W = 0; V = 2;", "} else {", "«A:W++» = D;", "if (W >= L) V = 0;", "}"},
	{"if (V == 1) {", "sum += «A:W»;", "V = 0;", "}"},
	{"if (W ~ L) V = 1;"},
	{"if (V + W ~ L) V++;"},
	{"if (V > 0) { V--; W++; }"},
	{"if (V ~ L) {", "pause();", "«A:V» = D;", "}"},
	{"for (t = 0; t < V && t < 40; t++) sum += «A:t»;"},
	{"if (V >= W) sum += «A:V - W»;"},
	{"if (V > 0) sum += «A:V - 1»;"},
	{"sum += «A:V»;"},
	{"V = W;"},
	{"V = 0;"},
	{"V ^= 1;"},
}

// waits are the idioms of code that handlers interrupt.
var waits = [][]string{
	{"V = 0;", "while (V == 0) pause();", "sum += «A:W»;"},
	{"W = 0;", "pause();", "sum += «A:W»;"},
}

func (g *generator) body(r role) (statements []string) {
	for range 1 + g.IntN(2) {
		idiom := idioms[g.IntN(len(idioms))]
		if r == mainLoop && g.IntN(4) == 0 {
			idiom = waits[g.IntN(len(waits))]
		}
		order, datum := g.Perm(len(g.variables)), "c"
		if r == handler || r == mainLoop {
			datum = "DR"
		}
		spell := strings.NewReplacer(
			"V", "$"+g.variables[order[0]].name, "W", "$"+g.variables[order[1]].name,
			"A", g.pick(arrayNames[:]...), "D", datum, "~", g.pick("<", "<", "<="))
		for _, s := range idiom {
			statements = append(statements, spell.Replace(s))
		}
	}
	return statements
}
