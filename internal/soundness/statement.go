package soundness

// maxLoopDepth keeps most runs within the harness's fuel.
const maxLoopDepth = 3

// statements writes the body of a loop, which has at least one access.
func (g *generator) statements() {
	count := pick(g, 1, 2, 2, 3, 3, 4)
	accessAt := g.rand.IntN(count)
	for i := range count {
		switch {
		case i == accessAt:
			g.access()
		case g.depth < maxLoopDepth && g.oneIn(4*g.depth):
			g.loop()
		default:
			pick(g, g.simple, g.simple, g.simple, g.branch)()
		}
	}
}

func (g *generator) simple() { pick(g, g.update, g.update, g.update, g.move, g.access)() }

// update changes an integer variable v, perhaps by way of another, w.
func (g *generator) update() {
	v, w := g.variable(), g.variable()
	switch g.rand.IntN(8) {
	case 0, 1, 2:
		g.emit("%s %s %s;", v, pick(g, "+=", "+=", "+=", "-="), g.step())
	case 3: // coupled, wrap-around and periodic
		g.emit(pick(g,
			"%[1]s += %[2]s;", "%[1]s = %[2]s + 1;", "%[1]s = %[3]s;", "%[1]s = 1 - %[1]s;", "%[1]s ^= 1;", "%[1]s = -%[1]s;", "%[1]s = 0 * %[2]s;",
			"{ int old = %[1]s; %[1]s = %[2]s; %[2]s = old; }",
		), v, w, g.counter())
	case 4: // geometric and factorial
		g.emit(pick(g, "%[1]s *= 2;", "%[1]s <<= 1;", "%[1]s >>= 1;", "%[1]s /= 2;", "%[1]s = 2 * %[1]s + 1;", "%[1]s *= %[2]s + 1;"), v, g.counter())
	case 5: // rings
		g.emit(pick(g,
			"%[1]s = (%[1]s + %[2]s) %% %[3]s;", "%[1]s = (%[1]s + %[2]s) & 7;", "if (++%[1]s >= %[3]s)\n    %[1]s = 0;", "if (++%[1]s == %[3]s)\n    %[1]s = 0;",
			"%[1]s += %[2]s;\nif (%[1]s >= %[3]s)\n    %[1]s -= %[3]s;", "%[1]s = %[1]s ? %[1]s - 1 : %[3]s - 1;", "if (%[1]s < %[3]s)\n    %[1]s += %[2]s;",
		), v, g.small(), pick(g, "5", "8", "m", "(n + 1)"))
	case 6:
		g.emit("%s += (%s) ? %s : %s;", v, g.condition(), g.small(), pick(g, "0", "1", "-1"))
	default:
		g.emit(pick(g, "%[1]s = next(%[1]s);", "bump(%[2]s);", "add_to(alias, %[2]s);", "*alias += %[2]s;", "%[1]s++;"), v, g.small())
	}
}

// move changes a pointer.
func (g *generator) move() {
	g.emit(pick(g,
		"%[1]s += %[2]s;", "%[1]s += %[2]s;", "%[1]s += %[2]s;", "%[1]s -= %[2]s;", "%[1]s++;", "advance(&%[1]s, %[2]s);",
		"%[1]s = %[3]s;", "%[1]s = %[3]s + %[2]s;", "{ T *old = p; p = %[1]s; %[1]s = old; }",
	), g.cursor(), g.step(), g.pointer())
}

func (g *generator) access() {
	switch g.rand.IntN(10) {
	case 0, 1, 2, 3:
		g.use("«" + g.pointer() + "[" + g.index() + "]»")
	case 4, 5, 6:
		p := g.cursor()
		g.use(pick(g, "«*"+p+"++»", "«*"+p+"++»", "«*"+p+"++»", "«*--"+p+"»", "«*"+p+"»"))
	case 7:
		v := g.variable()
		g.emit("«%s[%s]» = 1;", g.pointer(), pick(g, v+"++", v+"++", "++"+v, v+"--"))
	case 8:
		g.emit(pick(g,
			"sum ^= take(&%[1]s);", "sum ^= peek(%[2]s, %[3]s);", "put(s, (T)%[4]s);", "%[1]s = clear(%[1]s, %[4]s);", "sum ^= halves(%[2]s, %[4]s);",
			"«*p++» = «*q++» ^ (T)%[4]s;",
		), g.cursor(), g.pointer(), g.index(), g.step())
	default:
		g.emit(pick(g,
			"‹memset(%[1]s, 0, %[3]s * sizeof(T))›;", "‹memmove(%[1]s, %[2]s, %[3]s * sizeof(T))›;", "‹memset(%[1]s + %[4]s, 1, %[3]s)›;",
			"sum ^= «((uint8_t *)%[1]s)[%[4]s]»;",
		), g.pointer(), g.pointer(), g.step(), g.operand())
	}
}

func (g *generator) use(lvalue string) {
	g.emit(pick(g, "sum ^= %s;", "sum ^= %s;", "%s = 1;", "%s = (T)${sensor};", "%s ^= 1;"), lvalue)
}

func (g *generator) branch() {
	switch g.rand.IntN(6) {
	case 0:
		g.emit("switch (%s) {", pick(g, "${sensor} & 3", g.operand()+" % 3"))
		for _, label := range [...]string{"case 0:", "case 1:", "default:"} {
			g.emit("%s;", label)
			g.simple()
			if !g.oneIn(3) {
				g.emit("break;")
			}
		}
		g.emit("}")
	case 1, 2:
		exits := []string{"return sum;"}
		if g.canBreak {
			exits = append(exits, "break;", "break;")
		}
		if g.canContinue {
			exits = append(exits, "continue;", "continue;", "continue;")
		}
		g.emit("if (%s)\n    %s", g.condition(), pick(g, exits...))
	default:
		g.emit("if (%s) {", g.condition())
		g.simple()
		if g.oneIn(2) {
			g.emit("} else {")
			g.simple()
		}
		g.emit("}")
	}
}
