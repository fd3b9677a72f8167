package witness

import (
	"cmp"
	"math"

	"dspcheck/internal/ir"
	"dspcheck/regions/internal/witness/cell"
	"dspcheck/regions/internal/witness/decode"
	"dspcheck/regions/internal/witness/memory"
)

// compare evaluates a comparison. Its tag tells the branch that uses it whether
// an outside value acted as a loop's length, and whether raw data has just
// passed a guard at the guard's very edge.
func (m *machine) compare(in *decode.Instr, x, y cell.Value) cell.Value {
	op := in.Src.Op
	if (x.T | y.T).Has(cell.Poison) || in.Typ.Class == cell.Opaque {
		return cell.Poisoned
	}
	if a, b := m.mem.ObjectOf(x), m.mem.ObjectOf(y); a != b {
		return compareApart(op, x, y, a, b)
	}
	var order int
	switch {
	case in.Typ.Class == cell.Floating:
		if math.IsNaN(x.Float()) || math.IsNaN(y.Float()) {
			return cell.Value{N: cell.Truth(op == ir.Ne), T: (x.T | y.T) & cell.Influence}
		}
		order = cmp.Compare(x.Float(), y.Float())
	case in.Typ.Class == cell.Signed || x.T.Has(cell.ViewBits):
		order = cmp.Compare(x.N, y.N)
	default:
		order = cmp.Compare(uint64(x.N), uint64(y.N))
	}
	holds := satisfies(op, order)
	if x, y := fresh(x), fresh(y); (x.T | y.T).Has(cell.SourceBits) {
		m.supply.SuggestAt(in.Src, in.Typ, x, y)
	}
	t := comparisonTag(in, x, y, holds)
	if m.history != nil {
		m.suggestField(in.Src, fresh(x), y)
		t = m.history.compared(in, x, y, holds, t)
	}
	return cell.Value{N: cell.Truth(holds), T: t}
}

// suggestField proposes data that would pass a test of some of its bits, as in b>>4 == 2.
func (m *machine) suggestField(test *ir.Value, x, y cell.Value) {
	if test.Op != ir.Eq && test.Op != ir.Ne || !x.T.Has(cell.SourceBits) || y.T != 0 {
		return
	}
	v, shift, mask := unconverted(test.Args[0]), int64(0), int64(-1)
	if v.Op == ir.And && v.Args[1].Op == ir.Const {
		v, mask = unconverted(v.Args[0]), v.Args[1].Int
	}
	if v.Op == ir.Shr && v.Args[1].Op == ir.Const {
		shift = v.Args[1].Int & 63
	}
	if shift != 0 || mask != -1 {
		m.supply.SuggestField(x, shift, mask, y.N)
	}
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
func compareApart(op ir.Op, x, y cell.Value, a, b *memory.Object) cell.Value {
	if a == nil {
		x, y, a, b = y, x, b, a
	}
	if op == ir.Lt || op == ir.Le || b == nil && y.N != 0 {
		return cell.Poisoned
	}
	t := (x.T | y.T) & cell.Influence
	for _, o := range [...]*memory.Object{a, b} {
		switch {
		case o == nil || o.Given && o.Decl == nil:
		case o.Elsewhere && b != nil:
			return cell.Poisoned
		case o.Decl == nil && (o.Spans == nil || b != nil):
			t |= cell.Input // a caller could have passed null, or the same object
		case o.Decl != nil && o.Decl.Storage == ir.Global && o.Size == memory.Far && b != nil:
			return cell.Poisoned // a linker's symbols may coincide
		}
	}
	if t.Has(cell.Input) && b != nil && (x.T | y.T).Has(cell.Counter) {
		t |= cell.Length // an end that a caller provides
	}
	return cell.Value{N: cell.Truth(op == ir.Ne), T: t}
}

func comparisonTag(in *decode.Instr, x, y cell.Value, holds bool) cell.Tag {
	both := x.T | y.T
	t := both & (cell.Influence | cell.Wrapped)
	switch {
	case both.Has(cell.Counter) && both.Has(cell.Input):
		return t | cell.Length
	case !both.Has(cell.Raw):
		// The test of a truth value, as in !ok, says what that value says.
		return cell.Mix(x.T, y.T)&^cell.Counter | x.T&(cell.AtUpper|cell.AtLower)*cell.Tag(cell.Truth(y.N == 0 && y.T == 0))
	case x.T.Has(cell.Raw) && y.T.Has(cell.Raw):
		return t | cell.Length*cell.Tag(cell.Truth(both.Has(cell.Counter)))
	}
	datum, limit := x, y
	if y.T.Has(cell.Raw) {
		datum, limit = y, x
	}
	t = t&^cell.Wrapped | datum.T&(cell.OriginBits|cell.Flipped|cell.Counter)
	if both.Has(cell.Length) {
		return t &^ (cell.OriginBits | cell.Flipped | cell.Counter)
	}
	if both.Has(cell.Counter) {
		t |= cell.Length
	}
	if !limit.T.Has(cell.Counter | cell.Input) {
		t |= edgeOf(in, x, y, holds)
	}
	return t
}

// edgeOf says in which direction the raw operand's origin could not move by one
// without changing the outcome.
func edgeOf(in *decode.Instr, x, y cell.Value, holds bool) cell.Tag {
	op, gap := in.Src.Op, y.N-x.N
	if op == ir.Eq || op == ir.Ne {
		return (cell.AtUpper | cell.AtLower) * cell.Tag(cell.Truth(gap == 0))
	}
	strict := (op == ir.Lt) == holds // x < y or x > y, as opposed to <= or >=
	if !holds {
		gap = -gap
	}
	if gap != cell.Truth(strict) {
		return 0
	}
	if holds == x.T.Has(cell.Raw) != (x.T | y.T).Has(cell.Flipped) {
		return cell.AtUpper
	}
	return cell.AtLower
}

// fresh takes the sources from a value that was kept, since they are those of earlier steps.
func fresh(c cell.Value) cell.Value {
	if c.T.Has(cell.Kept) {
		c.T &^= cell.SourceBits
	}
	return c
}
