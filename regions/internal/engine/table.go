package engine

import (
	"dspcheck/cr"
	"dspcheck/internal/ir"
	"dspcheck/regions/internal/role"
)

// A column is the elements of a table that a load may read.
type column struct {
	object            *ir.Object
	first, last, step int64
	size              int64
	signed            bool
}

// table reads c from its object's initial image.
func (h *heap) table(c cell) Val {
	const cause = "a table whose content is not known"
	col, ok := h.elements(c, cr.Interval{Hi: objectSize(c.root.Object) - c.typ.Size})
	switch {
	case !ok || col.object.Init == nil:
		return h.datum(c.typ, cause)
	case c.typ.Kind == ir.Pointer:
		return h.tablePointer(c, col)
	}
	// Reading one element twice must give one value.
	key := c.key()
	if v, ok := h.tables[key]; ok && v.column == col {
		return v.Val
	}
	r, ok := h.prog.columnRange(col)
	if !ok {
		return h.datum(c.typ, cause)
	}
	v := integer(h.ranged(r, "the elements of a table"))
	if r.Lo != r.Hi {
		v = h.listed(c, col, v)
	}
	h.tables[key] = tableValue{v, col}
	return v
}

type tableValue struct {
	Val
	column column
}

// listed relates the elements of a short table to their index, so that a
// length and an offset taken from two tables belong together.
func (h *heap) listed(c cell, col column, otherwise Val) Val {
	const maxListed = 8
	image := c.root.Object.Init
	switch {
	case c.offset.Size() > 2 || h.at == nil || h.roles.Of(h.at) != role.Length:
		return otherwise
	case (col.last-col.first)/col.step >= maxListed:
		return terminated(c, col, otherwise)
	}
	x := cr.Int(element(image, col.first, col))
	for at := col.first + col.step; at <= col.last; at += col.step {
		x = cr.If(cr.GE(c.offset, cr.Int(at)), cr.Int(element(image, at, col)), x)
	}
	return integer(x)
}

// terminated singles out the zero that ends a string or a table, which is what
// gives a loop over it a trip count.
func terminated(c cell, col column, otherwise Val) Val {
	image := col.object.Init
	if col.last-col.first > 1<<16 || element(image, col.last, col) != 0 {
		return otherwise
	}
	end := col.last
	for end > col.first && element(image, end-col.step, col) == 0 {
		end -= col.step
	}
	return integer(cr.If(cr.EQ(c.offset, cr.Int(end)), zero, otherwise.E))
}

// elements finds the elements that c may be, among the offsets in room. One outside
// is left out: that access is judged by itself.
func (h *heap) elements(c cell, room cr.Interval) (column, bool) {
	col := column{object: c.root.Object, size: c.typ.Size, signed: c.typ.Signed}
	if !c.offset.Integral() || col.size > 8 {
		return col, false
	}
	for coef := range c.offset.Terms() {
		n, _ := coef.Const()
		col.step = ir.GCD(col.step, n)
	}
	col.step = max(col.step, 1)
	r := c.offset.Interval()
	if !c.offset.IsConst() && !h.prover.Hurried() && (h.at == nil || h.roles.Of(h.at) == role.Length || h.at.Op == ir.Call) {
		r = h.prover.Range(h.cur.facts, c.offset)
	}
	phase, fits := c.offset.Offset().Const()
	if r = r.Meet(room); !r.Within(cr.TypeRange(48, true)) || !fits || r.Lo > r.Hi {
		return col, false
	}
	phase %= col.step
	col.first = r.Lo + ((phase-r.Lo)%col.step+col.step)%col.step
	col.last = r.Hi - ((r.Hi-phase)%col.step+col.step)%col.step
	return col, col.first <= col.last
}

func (h *heap) tablePointer(c cell, col column) Val {
	const cause = "a pointer read from a table"
	if (col.last-col.first)/col.step >= maxRoots {
		return h.datum(c.typ, cause)
	}
	image := col.object.Init
	var p Val
	for at := col.first; at <= col.last; at += col.step {
		var q Val
		switch r, ok := ir.PointerAt(image, at); {
		case ok:
			q = pointer(h.global(r.Target), cr.Int(r.Offset))
		case ir.PlainAt(image, at, col.size):
			q = constant(element(image, at, col), c.typ)
		default:
			return h.datum(c.typ, cause)
		}
		if p.valid {
			q = h.choose(cr.GE(c.offset, cr.Int(at)), q, p, c.typ)
		}
		p = q
	}
	return p
}

// Element returns the integer of type t at an offset in the initial image of o, if it is known.
func Element(o *ir.Object, at int64, t *ir.Type) (int64, bool) {
	if o.Init == nil || at < 0 || at+t.Size > objectSize(o) || !ir.PlainAt(o.Init, at, t.Size) {
		return 0, false
	}
	return element(o.Init, at, column{size: t.Size, signed: t.Signed}), true
}

func element(image *ir.Image, at int64, col column) int64 {
	return ir.IntAt(image, at, col.size, col.signed)
}

// scan returns the least and the greatest element of col.
func (col column) scan() (cr.Interval, bool) {
	image := col.object.Init
	r := cr.Interval{Lo: cr.NoMax, Hi: cr.NoMin}
	blank := len(image.Holes) == 0 && len(image.Pointers) == 0
	for at := col.first; at <= col.last; at += col.step {
		n := element(image, at, col)
		if !ir.PlainAt(image, at, col.size) || n < 0 && !col.signed || n == cr.NoMin || n == cr.NoMax {
			return r, false
		}
		r = cr.Interval{Lo: min(r.Lo, n), Hi: max(r.Hi, n)}
		if blank && at >= int64(len(image.Bytes)) {
			break
		}
	}
	return r, true
}
