package soundness

import (
	"fmt"
	"slices"
)

// Expressions have no side effects, so their order of evaluation cannot matter.

func (g *generator) variable() string { return pick(g, g.variables...) }

func (g *generator) cursor() string { return pick(g, g.cursors...) }

func (g *generator) small() string { return fmt.Sprint(pick(g, 1, 1, 1, 2, 2, 3, 4, 7)) }

// counter returns the counter of some loop around, or else a variable.
func (g *generator) counter() string {
	if len(g.counters) == 0 {
		return g.variable()
	}
	return pick(g, g.counters...)
}

func (g *generator) operand() string { return pick(g, g.variable, g.counter)() }

// start returns a place in an array, which other pointers may share.
func (g *generator) start() string {
	return pick(g, g.bases...) + pick(g, "", "", "", "", "", " + 1", " + n", " + m")
}

func (g *generator) pointer() string {
	return pick(g, slices.Concat(g.cursors, g.bases, g.fixed, g.fixed)...)
}

func (g *generator) step() string {
	return pick(g, g.small(), g.small(), g.small(), "m", g.operand(), g.counter())
}

func (g *generator) bound() string {
	if len(g.counters) > 0 && g.oneIn(2) {
		return fmt.Sprintf(pick(g, "%s", "%s", "%s + 1", "n - %s"), g.counter())
	}
	return pick(g, "n", "n", "n", "n", "n", "m", "n / 2", "n - 1", "n + m", "(n >> 2)", "n / m", "8", "s->length", g.variable())
}

func (g *generator) index() string {
	v, w, c := g.operand(), g.operand(), g.small()
	switch g.rand.IntN(8) {
	case 0, 1:
		return fmt.Sprintf(pick(g,
			"%[1]s + %[3]s", "%[1]s - %[3]s", "%[3]s * %[1]s + 1", "%[1]s + %[2]s", "%[1]s - %[2]s", "n - 1 - %[1]s", "%[1]s * m + %[2]s", "%[3]s",
		), v, w, c)
	case 2:
		return fmt.Sprintf(pick(g,
			"%[1]s * %[2]s", "%[1]s * (%[1]s + 1) / 2 + %[2]s", "%[1]s * (n - %[1]s)", "1 << (%[1]s & 7)", "%[1]s / %[3]s", "%[1]s >> 1",
			"%[1]s %% 5", "%[1]s %% m", "%[1]s & 7", "%[1]s | 1", "%[1]s ^ 1", "(uint8_t)(%[1]s - %[3]s)", "(int8_t)(%[1]s * 16)",
			"table[%[1]s & 3]", "%[1]s < %[2]s ? %[1]s : %[2]s", "least(%[1]s, %[3]s)",
		), v, w, c)
	case 3:
		if g.oneIn(3) {
			return pick(g, "${sensor} & 7", "${sensor} >> 5", v+" + ${sensor} % 3", "«*"+g.pointer()+"» & 3")
		}
	}
	return v
}

func (g *generator) condition() string {
	v, w, c := g.operand(), g.operand(), g.small()
	switch g.rand.IntN(9) {
	case 0, 1, 2:
		return pick(g, "${sensor}", "${sensor}", "${sensor} & 1", "${sensor} > 100", "!${sensor}")
	case 3:
		return fmt.Sprintf("«%s[%s]» > 0", g.pointer(), g.counter())
	case 4:
		return fmt.Sprintf("(%s) %s (%s)", g.condition(), pick(g, "&&", "||"), g.condition())
	}
	return fmt.Sprintf(pick(g,
		"%[1]s & 1", "%[1]s %% 3 == 0", "%[1]s < %[3]s", "%[1]s >= %[3]s", "%[1]s == %[3]s", "%[1]s < n", "%[1]s > %[2]s", "%[1]s != m", "m > %[3]s",
	), v, w, c)
}
