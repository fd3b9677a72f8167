package soundness

import (
	"fmt"
	"slices"
)

func (g *generator) loop() {
	pick(g, g.upwards, g.upwards, g.upwards, g.downwards, g.bottomTested, g.pointerCompared, g.unrolled,
		g.resumed, g.chunked, g.geometric, g.pointerRing, g.merged, g.jumping, g.onVariable)()
}

// inside writes a loop's statements with a further counter or pointer in scope.
// Either may be empty.
func (g *generator) inside(counter, pointer string, canContinue bool) {
	outer := g.scope
	if counter != "" {
		g.counters = append(slices.Clip(g.counters), counter)
	}
	if pointer != "" {
		g.fixed = append(slices.Clip(g.fixed), pointer)
	}
	g.depth, g.canContinue, g.canBreak = g.depth+1, canContinue, true
	g.statements()
	g.scope = outer
}

// forLoop writes a loop whose header does all the stepping.
func (g *generator) forLoop(counter, pointer, header string) {
	g.emit("%s {${tick}", header)
	g.inside(counter, pointer, true)
	g.emit("}")
}

func (g *generator) upwards() {
	i := g.name("i")
	test := pick(g, "<", "<", "<", "<", "<", "<=", "<=", "!=")
	g.forLoop(i, "", fmt.Sprintf("for (%s %s = %s; %[2]s %[4]s %s; %[2]s%[6]s)",
		g.integerType(), i, pick(g, "0", "0", "0", "0", "1", g.counter()), test, g.bound(), pick(g, "++", "++", "++", " += 2", " += 3", " += m")))
}

func (g *generator) downwards() {
	i := g.name("i")
	g.forLoop(i, "", fmt.Sprintf(pick(g,
		"for (%s %s = %s; %[2]s > 0; %[2]s--)", "for (%s %s = %s; %[2]s--;)", "for (%s %s = %s; %[2]s-- > 0;)", "for (%s %s = %s; %[2]s; --%[2]s)",
		"for (int %[2]s = %s; %[2]s >= 0; %[2]s -= 2)", "for (%s %s = %s; %[2]s >= 3; %[2]s -= 3)",
	), g.integerType(), i, g.bound()))
}

func (g *generator) bottomTested() {
	i, from, test := g.name("i"), "0", "++%s < n"
	if g.oneIn(2) {
		from, test = g.bound(), pick(g, "--%s", "--%s > 0", "%s-- > 1")
	}
	g.emit("%s %s = %s;\ndo {${tick}", g.integerType(), i, from)
	g.inside(i, "", true)
	g.emit("} while ("+test+");", i)
}

func (g *generator) pointerCompared() {
	at := g.name("at")
	g.forLoop("", at, fmt.Sprintf(pick(g,
		"for (T *%s = %s, *%[1]s_end = %[1]s + (%[3]s); %[1]s < %[1]s_end; %[1]s += %[4]s)",
		"for (T *%s = %s, *%[1]s_end = %[1]s + (%[3]s); %[1]s <= %[1]s_end; %[1]s++)",
		"for (T *%s = %s, *%[1]s_end = %[1]s + (%[3]s); %[1]s != %[1]s_end; %[1]s += %[4]s)",
		"for (T *%s_end = %s, *%[1]s = %[1]s_end + (%[3]s); %[1]s > %[1]s_end; %[1]s--)",
	), at, g.pointer(), g.bound(), pick(g, "1", "1", "1", "2", "m")))
}

// unrolled repeats one piece of code in a main loop, and has it once in a tail.
func (g *generator) unrolled() {
	count, shift := g.name("count"), g.between(1, 2)
	first := len(g.lines)
	g.access()
	if g.oneIn(2) {
		g.simple()
	}
	piece := slices.Clone(g.lines[first:])
	g.lines = g.lines[:first]
	write := func(times int) {
		g.emit("while (%s > 0) {${tick}", count)
		for range times {
			for _, line := range piece {
				g.lines = append(g.lines, "    "+line)
			}
		}
		g.emit("%s--;\n}", count)
	}
	g.emit("%s %s = n >> %d;", g.integerType(), count, shift)
	write(1 << shift)
	g.emit(pick(g, "%[1]s = n %% %[2]d;", "%[1]s = n & (%[2]d - 1);", "%[1]s = n - n / %[2]d * %[2]d;"), count, 1<<shift)
	write(1)
}

// resumed writes two loops, of which the second goes on where the first stopped.
func (g *generator) resumed() {
	i := g.name("i")
	g.emit("%s %s = 0;", g.integerType(), i)
	g.forLoop(i, "", fmt.Sprintf(pick(g, "for (; %s + 3 < n; %[1]s += 4)", "for (; %s < n / 2; %[1]s++)", "for (; %s < n && ${sensor}; %[1]s++)"), i))
	g.forLoop(i, "", fmt.Sprintf("for (; %s < n; %[1]s++)", i))
}

func (g *generator) chunked() {
	left, chunk, i, p := g.name("left"), g.name("chunk"), g.name("i"), g.cursor()
	g.emit("for (%s %s = %s; %[2]s > 0;) {${tick}", g.integerType(), left, g.bound())
	g.emit(pick(g, "int %s = %s < %s ? %[2]s : %[3]s;", "int %s = least(%s, %s);"), chunk, left, pick(g, "8", "3", "m"))
	g.emit("for (int %s = 0; %[1]s < %s; %[1]s++) {${tick}", i, chunk)
	g.use("«" + p + "[" + i + "]»")
	if g.oneIn(2) {
		g.inside(i, "", true)
	}
	g.emit("}\n%s += %s;\n%s -= %[2]s;\n}", p, chunk, left)
}

func (g *generator) geometric() {
	i := g.name("span")
	g.forLoop(i, "", fmt.Sprintf(pick(g,
		"for (%s %s = 1; %[2]s < %s; %[2]s *= 2)", "for (%s %s = 1; %[2]s <= %s; %[2]s <<= 1)",
		"for (%s %s = %s; %[2]s > 0; %[2]s >>= 1)", "for (%s %s = %s; %[2]s > 1; %[2]s = (%[2]s + 1) / 2)",
	), g.integerType(), i, g.bound()))
}

func (g *generator) pointerRing() {
	at, i := g.name("at"), g.name("i")
	g.emit("T *%s_ring = %s, *%[1]s = %[1]s_ring;", at, g.pointer())
	g.emit("for (int %s = 0; %[1]s < %s; %[1]s++) {${tick}", i, g.bound())
	g.inside(i, at, true)
	g.emit("%s += %s;\nif (%[1]s %[3]s %[1]s_ring + %[4]s)\n    %[1]s = %[1]s_ring;\n}", at, pick(g, "1", "1", "2"), pick(g, ">=", "==", ">"), pick(g, "4", "5", "m"))
}

// merged advances one of two counters at a time, and a cursor with both.
func (g *generator) merged() {
	i, j, out := g.name("i"), g.name("j"), g.cursor()
	from := [...]string{pick(g, g.bases...), pick(g, g.bases...)}
	g.emit("int %s = 0, %s = 0;\nwhile (%[1]s < n && %[2]s < m) {${tick}", i, j)
	g.emit("if (%s)\n    «*%s++» = «%s[%s++]»;\nelse\n    «*%[2]s++» = «%[5]s[%s++]»;\n}", g.condition(), out, from[0], i, from[1], j)
	g.emit("while (%s < n) {${tick}\n«*%s++» = «%s[%[1]s++]»;\n}", i, out, from[0])
	g.emit("while (%s < m) {${tick}\n«*%s++» = «%s[%[1]s++]»;\n}", j, out, from[1])
}

// jumping makes a loop of goto, which may be entered in the middle.
func (g *generator) jumping() {
	i := g.name("i")
	g.emit("%s %s = 0;", g.integerType(), i)
	if g.oneIn(2) {
		g.emit("if (%s)\n    goto %s_middle;", pick(g, "1", "n & 1", "${sensor}"), i)
	}
	g.emit("%s_top:;${tick}", i)
	outer := g.scope
	g.counters = append(slices.Clip(g.counters), i)
	g.access()
	g.emit("%s_middle:;", i)
	g.simple()
	g.scope = outer
	g.emit("if (++%s < %s)\n    goto %[1]s_top;", i, g.bound())
}

// onVariable counts with a variable that the body and its callees may change too.
func (g *generator) onVariable() {
	v := g.variable()
	g.forLoop(v, "", fmt.Sprintf("for (%s = 0; %[1]s < %s; %[1]s++)", v, g.bound()))
}
