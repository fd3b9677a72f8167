package alias_test

import (
	"fmt"
	"math/rand/v2"
	"strings"
)

// The random programs shuffle valid pointers into the arrays below. Each element
// holds its index in bits 0 to 2, its array in bits 3 to 5, and above that a count
// of its writes, so a run can tell where a pointer leads and what has changed.
var arrays = []string{"a", "b", "c", "d"}

const (
	numFuncs = 3
	numSites = 10

	randomPrelude = `#include <stddef.h>
#include <stdlib.h>
#include <string.h>
#define ARRAY(k) {8 * k, 8 * k + 1, 8 * k + 2, 8 * k + 3}
static int a[4] = ARRAY(0), b[4] = ARRAY(1), c[4] = ARRAY(2), d[4] = ARRAY(3);
static struct node { int *x, *v[2], *y; struct node *next; }
	s = {a, {a, a}, a, &s}, t[2] = {{b, {b, b}, b, t}, {b, {b, b}, b, t + 1}};
static union { int *p; unsigned bits; } u = {c};
static int *g = d;
static unsigned dice, fuel;
static int coin(void) { dice = dice * 1664525 + 1013904223; return dice >> 31; }
int *f0(int *, int *, struct node *), *f1(int *, int *, struct node *), *f2(int *, int *, struct node *);
static int *(*hook)(int *, int *, struct node *) = f2;
static void event(void) { *s.y += 64; g = t[0].x; }
`
	// Under execution, the observations are bits of seen. The four functions
	// stand for unseen code: the analysis gets only their declarations.
	executed = `static unsigned long long seen[3];
#define SEE(k, p, q) (seen[0] |= 1ull << (4 * k + (*(p) >> 3 & 7)), seen[1] |= 1ull << (2 * k + ((p) == (q))))
#define SUM(v) (v[0] + v[1] + v[2] + v[3])
#define ENTER int a0 = SUM(a), b0 = SUM(b), c0 = SUM(c), d0 = SUM(d)
#define LEAVE(f) (seen[2] |= ((a0 != SUM(a)) | (b0 != SUM(b)) << 1 | (c0 != SUM(c)) << 2 | (d0 != SUM(d)) << 3) << 4 * f)
#define RESULT seen[word]
static int *kept;
static void (*handler)(void);
int *exchange(int *p) { int *old = kept ? kept : p; kept = p; return old; }
void swap(int **pp) { *pp = exchange(*pp); }
void install(void (*f)(void)) { handler = f; }
void poll(void) { if (kept) *kept += 64; if (handler) handler(); }
`
	analysed = `int printf(const char *, ...);
#define SEE(k, p, q) printf(#k, p, q)
#define ENTER
#define LEAVE(f)
#define RESULT 0
int *exchange(int *);
void swap(int **), install(void (*)(void)), poll(void);
`
	randomMain = `unsigned long long main(int word) {
	for (int round = 0; round < 60; round++) { fuel = 6; f0(a + 1, b + 2, &s); }
	return RESULT;
}
`
)

// A site is a line at which two pointers are observed.
type site struct {
	line     int // in the generated text
	pointers string
}

type generator struct {
	*rand.Rand
	unseen bool // whether to call unseen code
	cells  []string
	lines  []string
	sites  []site
}

func (g *generator) pick(choices ...string) string { return choices[g.IntN(len(choices))] }

func (g *generator) emit(parts ...string) { g.lines = append(g.lines, strings.Join(parts, "")) }

func (g *generator) local() string { return g.pick("p", "q", "r") }

func (g *generator) place() string {
	if g.IntN(2) == 0 {
		return g.local()
	}
	return g.pick(g.cells...)
}

// Each program keeps to one family of names for memory, so that they often coincide.
var families = [][]string{
	{"s.x", "n->x", "n->next->x", "t[0].x"},
	{"s.y", "n->y", "t[i].y", "*pp"},
	{"s.v[1]", "n->v[i]", "t[1].v[i]", "*pp"},
	{"g", "*pp", "u.p", "own.x"},
}

func (g *generator) pointer() string {
	if g.IntN(3) == 0 {
		return g.pick(arrays...) + g.pick("", " + 1", " + 3", " + i")
	}
	return g.place()
}

func (g *generator) node() string { return g.pick("&s", "t", "t + i", "n", "n->next") }

func (g *generator) condition() string {
	p := g.local()
	return g.pick("coin()", "coin()", "i", p+" == "+g.pointer(), p+" != "+g.pointer(), "n == "+g.node())
}

func (g *generator) observe(p, q string) {
	if len(g.sites) < numSites {
		pointers := p + ", " + q
		g.emit(fmt.Sprintf("SEE(%d, %s);", len(g.sites), pointers))
		g.sites = append(g.sites, site{len(g.lines), pointers})
	}
}

func (g *generator) callUnseen() {
	g.emit(g.pick(g.local()+" = exchange("+g.pointer()+");", "swap(&"+g.place()+");", "install(event);", "poll();", "poll();"))
}

func (g *generator) block(depth int) {
	for range 1 + g.IntN(4) {
		g.statement(depth)
	}
}

func (g *generator) statement(depth int) {
	switch k, p := g.IntN(20), g.local(); {
	case k < 2:
		// See whether an assignment outlasts what follows it.
		cell, array := g.pick(g.cells...), g.pick(arrays...)
		g.emit(cell, " = ", array, ";")
		if g.IntN(2) == 0 {
			g.emit(g.pick(g.cells...), " = ", g.pointer(), ";")
		}
		g.statement(depth)
		g.observe(cell, array)
	case k < 7:
		g.emit(g.place(), " = ", g.pointer(), ";")
	case k < 8:
		g.observe(g.place(), g.pointer())
	case k < 9:
		g.emit("*", g.place(), " += 64;")
	case k < 11:
		g.emit(g.pick("if ((*"+p+" & 7) < 3) "+p+"++;", "if (*"+p+" & 7) "+p+"--;", "i = coin();", "i = 1 - i;",
			"{ int *was = p; p = q; q = was; }", p+" = "+g.pick(arrays...)+"; for (int *end = "+p+" + 3; "+p+" < end && coin(); ) "+p+"++;"))
	case k < 14:
		g.emit(g.pick("n = "+g.node()+";", "n->next = "+g.node()+";", "pp = &"+g.pick("g", "r", "n->y", "s.v[i]", "own.x")+";",
			"own = *n;", "*n = own;", "memmove(&n->x, &own.y, sizeof p);", "memmove(n->v, &s, (i + 1) * sizeof p);",
			"{ struct node *m = malloc(sizeof *m); *m = *n; n = m; }", "u.bits = (unsigned)"+p+";", p+" = (int *)u.bits;",
			"{ int **y = &n->y; n = (struct node *)((char *)y - offsetof(struct node, y)); }", "hook = "+g.pick("f1", "f2")+";"))
	case k < 16:
		g.emit("if (fuel) { fuel--; ", p, " = ", g.pick("f1", "f2", "f2", "hook"), "(", g.pointer(), ", ", g.pointer(), ", ", g.node(), "); }")
	case k < 17 && g.unseen:
		g.callUnseen()
	case depth == 0:
	case k < 18 || k < 19 && g.unseen:
		g.emit("if (", g.condition(), ") {")
		g.block(depth - 1)
		g.emit("} else {")
		g.block(depth - 1)
		g.emit("}")
	default:
		g.emit(g.pick("while (coin()) {", "for (int k = 0; k < 3; k++) {", "for (int k = 0; k < 2 && "+g.condition()+"; k++) {"))
		g.block(depth - 1)
		g.emit("}")
	}
}

// randomProgram returns a program that needs the macros of executed or analysed.
func randomProgram(seed uint64) (string, []site) {
	g := &generator{Rand: rand.New(rand.NewPCG(seed, 0)), unseen: seed%2 == 1, lines: strings.Split(randomPrelude, "\n")}
	g.cells = families[g.IntN(len(families))]
	for f := range numFuncs {
		g.emit(fmt.Sprintf("int *f%d(int *p, int *q, struct node *n) {", f))
		g.emit("ENTER; int i = coin(), *r = ", g.pick(arrays...), ", **pp = &g; struct node own = {r, {r, r}, p, n};")
		g.block(2)
		if g.unseen {
			g.callUnseen()
		} else {
			g.block(2)
		}
		g.observe(g.place(), g.pointer())
		g.emit(fmt.Sprintf("LEAVE(%d); return %s; }", f, g.pointer()))
	}
	g.emit(randomMain)
	return strings.Join(g.lines, "\n"), g.sites
}
