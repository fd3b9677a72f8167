package witness

import (
	"cmp"
	"math"

	"dspcheck/internal/ir"
)

// compare evaluates a comparison. Its tag tells the branch that uses it whether
// an outside value acted as a loop's length, and whether raw data has just
// passed a guard at the guard's very edge.
func (m *machine) compare(in *instr, x, y cell) cell {
	op := in.src.Op
	if (x.t | y.t).has(poison) || in.typ.class == opaque {
		return poisoned
	}
	if a, b := m.objectOf(x), m.objectOf(y); a != b {
		return compareApart(op, x, y, a, b)
	}
	var order int
	switch {
	case in.typ.class == floating:
		if math.IsNaN(x.float()) || math.IsNaN(y.float()) {
			return cell{truth(op == ir.Ne), (x.t | y.t) & influence}
		}
		order = cmp.Compare(x.float(), y.float())
	case in.typ.class == signed || x.t.has(viewBits):
		order = cmp.Compare(x.n, y.n)
	default:
		order = cmp.Compare(uint64(x.n), uint64(y.n))
	}
	holds := satisfies(op, order)
	if (x.t | y.t).has(sourceBits) {
		m.suggestAt(in, x, y)
	}
	return cell{truth(holds), comparisonTag(in, x, y, holds)}
}

func satisfies(op ir.Op, order int) bool {
	switch op {
	case ir.Eq:
		return order == 0
	case ir.Ne:
		return order != 0
	case ir.Lt:
		return order < 0
	}
	return order <= 0
}

// compareApart compares pointers into different objects, either of which is nil
// for a fixed address.
func compareApart(op ir.Op, x, y cell, a, b *object) cell {
	if a == nil {
		x, y, a, b = y, x, b, a
	}
	if op == ir.Lt || op == ir.Le || b == nil && y.n != 0 {
		return poisoned
	}
	t := (x.t | y.t) & influence
	for _, o := range [...]*object{a, b} {
		switch {
		case o == nil:
		case o.elsewhere && b != nil:
			return poisoned
		case o.decl == nil && (o.spans == nil || b != nil):
			t |= input // a caller could have passed null, or the same object
		case o.decl != nil && o.decl.Storage == ir.Global && o.size == far && b != nil:
			return poisoned // a linker's symbols may coincide
		}
	}
	if t.has(input) && b != nil && (x.t | y.t).has(counter) {
		t |= length // an end that a caller provides
	}
	return cell{truth(op == ir.Ne), t}
}

func comparisonTag(in *instr, x, y cell, holds bool) tag {
	both := x.t | y.t
	t := both & (influence | wrapped)
	switch {
	case both.has(counter) && both.has(input):
		return t | length
	case !both.has(raw):
		// The test of a truth value, as in !ok, says what that value says.
		return mix(x.t, y.t)&^counter | x.t&(atUpper|atLower)*tag(truth(y == cell{}))
	case x.t.has(raw) && y.t.has(raw):
		return t | length*tag(truth(both.has(counter)))
	}
	datum, limit := x, y
	if y.t.has(raw) {
		datum, limit = y, x
	}
	t = t&^wrapped | datum.t&(originBits|flipped|counter)
	if both.has(length) {
		return t &^ (originBits | flipped | counter)
	}
	if both.has(counter) {
		t |= length
	}
	if !limit.t.has(counter | input) {
		t |= edgeOf(in, x, y, holds)
	}
	return t
}

// edgeOf says in which direction the raw operand's origin could not move by one
// without changing the outcome.
func edgeOf(in *instr, x, y cell, holds bool) tag {
	op, gap := in.src.Op, y.n-x.n
	if op == ir.Eq || op == ir.Ne {
		return (atUpper | atLower) * tag(truth(gap == 0))
	}
	strict := (op == ir.Lt) == holds // x < y or x > y, as opposed to <= or >=
	if !holds {
		gap = -gap
	}
	if gap != truth(strict) {
		return 0
	}
	if holds == x.t.has(raw) != (x.t | y.t).has(flipped) {
		return atUpper
	}
	return atLower
}
