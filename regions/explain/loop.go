package explain

import (
	"fmt"
	"slices"
	"strings"

	"dspcheck/cr"
	"dspcheck/regions/internal/describe"
	"dspcheck/regions/internal/engine"
)

func (w *writer) loop(depth int, l *engine.Loop) {
	w.heading(depth, fmt.Sprintf("loop at %s: %s", w.where(l.Loop.Pos, l.Loop.Via), w.loopHead(l)))
	w.lines(depth+1, "trips", w.trips(l))
	var rows [][]string
	relations := slices.Clone(l.Invariants)
	for _, v := range l.Variables {
		if v.Name != "" {
			rows = append(rows, append([]string{v.Name}, w.variable(l, v, &relations)...))
		}
	}
	w.table(depth+1, "variables", rows)
	w.lines(depth+1, "invariants", w.invariants(l, relations)...)
	w.accesses(depth+1, l)
	w.lines(depth+1, "dependences", w.depend.Of(l.Loop).Lines()...)
	w.children(depth+1, l)
}

// loopHead returns the text of a loop up to its body.
func (w *writer) loopHead(l *engine.Loop) string {
	const width = 72
	text := w.files.Text(l.Loop.Extent)
	if keyword := w.files.Text(l.Loop.Pos); keyword == "do" {
		return "do ... " + excerpt(strings.TrimSuffix(text[max(strings.LastIndex(text, "while"), 0):], ";"), width)
	}
	open := 0
	for i, r := range text {
		switch {
		case r == '(':
			open++
		case r == ')' && open > 1:
			open--
		case r == ')' || open == 0 && (r == ':' || r == '{'):
			return excerpt(text[:i+1], width)
		}
	}
	return excerpt(w.files.Line(l.Loop.Pos.File, l.Loop.Pos.Line), width)
}

func (w *writer) trips(l *engine.Loop) string {
	counted := ", counted from 0 by " + w.text(l.Counter.Expr())
	n, finite := l.Last, l.Finite
	if !finite {
		n, finite = w.prover.Upper(l.Entry.And(l.Invariants...), l.Counter.Expr(), l.Counter.Rank()-1)
	}
	if !finite {
		return "no bound was found; " + w.text(l.Counter.Expr()) + " counts them from 0"
	}
	if !l.TestsFirst {
		n = n.Plus(1)
	}
	text := w.text(w.prover.Simplify(l.Entry, n))
	if !l.Exact {
		text = "at most " + text
	}
	return text + counted
}

// variable describes v, and takes the invariants that it has shown out of the list.
func (w *writer) variable(l *engine.Loop, v *engine.Variable, invariants *[]cr.Cond) []string {
	if v.Lost {
		return []string{"no closed form: it does not stay in the same objects"}
	}
	value := w.position(v.Value)
	if v.Closed {
		row := []string{w.chain(value, l), "= " + describe.Expr(value)}
		if row[0] == describe.Expr(value) {
			row = []string{row[0]}
		}
		if class := cr.ClassOf(value, w.counters(l)...); class > cr.ClassAffine && class != cr.ClassOther {
			row[len(row)-1] += " (" + class.String() + ")"
		}
		if v.Wraps {
			row[len(row)-1] += fmt.Sprintf(", modulo 2^%d", v.Type.Bits)
		}
		return row
	}
	text := "no closed form"
	if w.result.OnData(v) {
		text = "depends on data"
	}
	if name := describe.Expr(value); name != v.Name {
		text = name + ", " + text
	}
	var ends [2][]string
	*invariants = slices.DeleteFunc(*invariants, func(c cr.Cond) bool {
		bound, upper, ok := boundOf(unknownOf(l, v), c, l)
		if !ok {
			return false
		}
		at := v.Value
		at.E = at.E.Subst(unknownOf(l, v), bound)
		side := 0
		if upper {
			side = 1
		}
		ends[side] = append(ends[side], w.chain(w.position(at), l))
		return true
	})
	for side, word := range []string{"min", "max"} {
		if ends[side] != nil {
			text += "; " + word + " " + enumerate(ends[side])
		}
	}
	return []string{text}
}

// boundOf solves c for x, if it bounds x by what is known in each iteration of l.
func boundOf(x *cr.Sym, c cr.Cond, l *engine.Loop) (bound cr.Expr, upper, ok bool) {
	if x == nil || c.Rel != cr.NonNegative {
		return bound, false, false
	}
	slope, rest, ok := c.E.Affine(x)
	if !ok || !slope.Is(1) && !slope.Is(-1) || rest.Rank() > l.Counter.Rank() {
		return bound, false, false
	}
	return rest.Mul(slope).Neg(), slope.Is(-1), true
}

// invariants words the relations between variables. Two opposite ones are an equation.
func (w *writer) invariants(l *engine.Loop, conds []cr.Cond) []string {
	var list []string
	for i, c := range conds {
		opposite := slices.IndexFunc(conds, func(d cr.Cond) bool { return d.Rel == cr.NonNegative && c.Rel == d.Rel && d.E.Add(c.E).Is(0) })
		if opposite >= 0 && opposite < i || c.E.Rank() <= l.Counter.Rank() {
			continue
		}
		if opposite > i {
			c.Rel = cr.Zero
		}
		if text := c.Map(w.expr).String(); !strings.Contains(text, "?") {
			list = append(list, text)
		}
	}
	return list
}
