package lower

import (
	"modernc.org/cc/v4"

	"dspcheck/internal/ir"
)

func (f *function) localPlace(x *local, pos ir.Pos) operand {
	switch {
	case x.symbol != nil:
		return f.symbolPlace(x.symbol, pos)
	case f.outer != nil && x.owner != f:
		return f.captured(x, pos)
	case x.indirect:
		return operand{t: x.t, v: f.emit(ir.Load, f.addressOf(x.t), pos, x.addr), pos: pos, place: true}
	}
	return operand{t: x.t, v: x.addr, pos: pos, place: true}
}

func (f *function) symbolPlace(s *symbol, pos ir.Pos) operand {
	return f.objectPlace(f.object(s), f.symbolType(s), pos)
}

func (f *function) objectPlace(o *ir.Object, t *ctype, pos ir.Pos) operand {
	v := f.emit(ir.Addr, f.addressOf(t), pos)
	v.Object = o
	return operand{t: t, v: v, pos: pos, place: true}
}

// address returns a pointer to a place.
func (f *function) address(x operand) operand {
	if !x.place {
		return f.unknownOperand(opaque(causeOf(x)), causeOf(x), x.pos, x)
	}
	t := f.pointerTo(x.t)
	return operand{t: t, v: f.retype(x.v, t, x.pos), pos: x.pos}
}

// deref returns the place that p points to.
func (f *function) deref(p operand) operand {
	if p.t.Kind != ir.Pointer {
		p = f.cast(p, f.pointerTo(opaque(causeOf(p))))
	}
	t := p.t.elem
	if v := stripCasts(p.v); v.Op == ir.Unknown && v.Name == variableArgument {
		if t.Kind == ir.Int || t.Kind == ir.Pointer {
			return operand{t: t.plain, v: f.variadic(t, ir.DataArgument, p.pos, v.Args[0]), pos: p.pos}
		}
		return f.unknownOperand(t, variableArgument, p.pos)
	}
	return operand{t: t, v: p.v, pos: p.pos, place: true, within: t.record}
}

func stripCasts(v *ir.Value) *ir.Value {
	for v.Op == ir.Convert && v.Args[0].Type.Kind == ir.Pointer {
		v = v.Args[0]
	}
	return v
}

// part returns the place of type t at an offset in x, which is -1 if not known.
func (f *function) part(x operand, t *ctype, offset int64) operand {
	t = t.qualified(x.t.qualifiers() &^ isRestrict)
	var bytes *ir.Value
	if offset < 0 {
		bytes = f.unknown(f.ptrdiff, x.t.cause, x.pos)
	} else {
		bytes = f.constant(f.size, offset, x.pos)
	}
	return operand{t: t, v: f.emitInt(ir.PtrAdd, f.addressOf(t), 1, x.pos, x.v, bytes), pos: x.pos, place: true}
}

func (f *function) selectMember(x operand, n *cc.PostfixExpression) operand {
	x.pos = span(x.pos, f.in.Pos(n.Token2))
	var m *member
	if r := x.t.record; r != nil {
		f.layOut(r)
		m = r.byName[string(n.Token2.Src())]
	}
	switch {
	case m == nil && !x.place:
		return f.unknownOperand(opaque(x.t.cause), causeOf(x), x.pos, x)
	case m == nil:
		return f.part(x, opaque(x.t.cause), -1)
	}
	y := f.part(x, m.t, m.offset)
	y.member, y.syntax = m, n
	if m.last {
		y.within = x.within
	}
	if m.countedBy != nil {
		f.counted = append(f.counted, m)
	}
	return y
}

// index lowers a[i]. If the element is used where it stands, rather than as the
// start of a walk that may cross rows, each row on the way is a window. A
// variable index into the first row is such a walk too.
func (f *function) index(n *cc.PostfixExpression, rows bool) operand {
	x, _ := f.element(n, rows)
	return x
}

// element also reports whether the index is the constant 0.
func (f *function) element(n *cc.PostfixExpression, rows bool) (x operand, first bool) {
	var p, i operand
	if inner := postfix(n.PostfixExpression, cc.PostfixExpressionIndex); inner == nil {
		p = f.subscripted(f.expr(n.PostfixExpression))
		i = f.value(n.ExpressionList)
	} else {
		row, first := f.element(inner, rows || inner.Type().Undecay().Kind() != cc.Array)
		p = f.subscripted(row)
		i = f.value(n.ExpressionList)
		if rows && row.t.Kind == ir.Array && (!first || pastRow(i.v, row.t)) {
			p = f.confine(row, f.addressOf(row.t), inner)
		}
	}
	pos := span(p.pos, f.in.Pos(n.Token2))
	x = f.deref(f.arithmetic(ir.Add, p, i, pos))
	if first = i.v != nil && isNull(i.v); !first {
		x.within = nil // an element of an array cannot be longer than its type
	}
	return x, first
}

// pastRow reports whether an index is a constant that a row has no element for.
func pastRow(i *ir.Value, row *ctype) bool {
	return i != nil && i.Op == ir.Const && i.Int >= row.length
}

// confine returns a pointer of type t that may not leave the array x.
func (f *function) confine(x operand, t *ctype, source cc.ExpressionNode) operand {
	p := operand{t: f.addressOf(x.t), v: x.v, pos: x.pos}
	if x.t.Size > 0 {
		p.v = f.emitInt(ir.Member, t, x.t.Size, x.pos, x.v)
		p.v.Name = text(source)
	}
	return p
}

// window returns a pointer to the first element of an array member.
//
// A trailing array that is reached through a pointer may be flexible. It is
// taken to be so if it has at most one element, or if the unit lays its record
// over other memory. That is known only at the end, so until then such a window
// is recognised by a type of its own.
func (f *function) window(x operand) operand {
	t := f.addressOf(x.t)
	switch {
	case x.within == nil:
	case x.t.length <= 1:
		return operand{t: t, v: x.v, pos: x.pos}
	default:
		t = t.variant()
		f.trailing[t.Type] = x.within
	}
	return f.confine(x, t, x.syntax)
}

// noteView records that p is converted to a pointer to elem.
func (f *function) noteView(p operand, elem *ctype) {
	v := p.v
	if v.Op == ir.Alloc && v.Object.Type.Kind == ir.Array && v.Object.Type.Elem == f.void.Type && elem.Kind != ir.Void {
		f.setBlockType(v, elem)
	}
	exact := v.Op == ir.Alloc && v.Args[0].Op == ir.Const && v.Args[0].Int == elem.Size
	if r := elem.record; r != nil && !exact && !isNull(v) && (p.t.Kind != ir.Pointer || p.t.elem.record != r) {
		r.overlay = true
	}
}

// openTrailingArrays removes the windows on trailing arrays that may be flexible.
func (u *unit) openTrailingArrays(fn *ir.Func) {
	if len(u.trailing) == 0 {
		return
	}
	for _, b := range fn.Blocks {
		for _, v := range b.Values {
			if v.Op == ir.Member && u.trailing[v.Type] != nil && u.trailing[v.Type].overlay {
				v.Op, v.Int, v.Name = ir.Convert, 0, ""
			}
		}
	}
}

// read turns a place into its value. An array or function decays, and a
// structure stays where it is.
func (f *function) read(x operand) operand {
	switch {
	case !x.place || x.t.Kind == ir.Struct:
		return x
	case x.t.Kind == ir.Void:
		return operand{t: f.void, pos: x.pos}
	case x.t.Kind == ir.Array && x.member != nil:
		return f.window(x)
	case x.t.Kind == ir.Array || x.t.Kind == ir.Code:
		t := f.addressOf(x.t)
		return operand{t: t, v: f.retype(x.v, t, x.pos), pos: x.pos}
	case x.member.bitField():
		return f.extract(x, f.load(x, f.unsigned(x.member.unit)), x.member.shift)
	}
	y := operand{t: x.t.plain, pos: x.pos}
	if y.v = f.knownContent(x); y.v == nil {
		y.v, y.lanes = f.load(x, y.t), f.loadLanes(x)
	}
	return y
}

// knownContent returns the value of a global that need not be loaded: a name
// that the front end made up, or an integer constant. Otherwise it is nil.
func (f *function) knownContent(x operand) *ir.Value {
	if x.v.Op != ir.Addr {
		return nil
	}
	s := f.symbolOf[x.v.Object]
	switch {
	case s == nil || s.t != x.t:
		return nil
	case x.t.Kind == ir.Opaque && f.guessed(s.name) != "":
		return f.unknown(x.t, x.t.cause, x.pos)
	case !x.t.Const || x.t.volatile || s.obj.Weak || s.main.init == nil || x.t.Kind != ir.Int && f.fn != nil || !numeric(x.t):
		return nil
	}
	f.define(s)
	bits, ok := scalarIn(s.obj.Init, x.t)
	if !ok {
		return nil
	}
	v := f.emitInt(ir.Const, x.t.plain, bits, x.pos)
	v.Name = s.name
	return v
}

func (f *function) load(x operand, t *ctype) *ir.Value {
	return x.describe(f.emit(ir.Load, t, x.pos, x.v))
}

// describe marks a Load or Store as an access to the place x.
func (x operand) describe(v *ir.Value) *ir.Value {
	v.Volatile = x.t.volatile
	if x.member != nil {
		v.Field = x.member.field
	}
	return v
}

// assign stores y in the place x, and returns the value of the assignment.
func (f *function) assign(x, y operand) operand {
	if !x.place { // a name that was taken for a constant
		f.havoc(causeOf(x), x.pos, values([]operand{x, y}))
		return x
	}
	volatile := y.t.volatile
	y = f.cast(y, x.t)
	switch {
	case x.t.aggregate():
		f.emit(ir.Copy, nil, span(x.pos, y.pos), x.v, y.v, f.sizeOf(x.t, x.pos)).Volatile = volatile
		return operand{t: x.t.plain, v: x.v, pos: x.pos, place: true}
	case x.member.bitField():
		return f.insert(x, y)
	}
	if x.v.Op == ir.Alloc {
		f.flow.assigned = append(f.flow.assigned, x.v)
	}
	f.storeLanes(x, y, x.describe(f.store(x.v, y.v, x.pos)))
	return y
}

// extract returns the bit-field x, which lies shift bits up in the unsigned integer word.
func (f *function) extract(x operand, word *ir.Value, shift int) operand {
	m, pos := x.member, x.pos
	unit, t := f.unsigned(m.unit), x.t.plain
	if m.width < f.int.Bits {
		t = f.int
	}
	if shift > 0 {
		word = f.emit(ir.Shr, unit, pos, word, f.constant(f.int, int64(shift), pos))
	}
	if m.width < unit.Bits {
		word = f.emit(ir.And, unit, pos, word, f.constant(unit, 1<<m.width-1, pos))
	}
	v := f.retype(word, t, pos)
	if x.t.Signed && m.width < t.Bits {
		sign := f.constant(t, 1<<(m.width-1), pos)
		v = f.emit(ir.Sub, t, pos, f.emit(ir.Xor, t, pos, v, sign), sign)
	}
	return operand{t: t, v: v, pos: pos}
}

func (f *function) insert(x, y operand) operand {
	m, pos := x.member, x.pos
	unit, mask := f.unsigned(m.unit), int64(1)<<m.width-1
	word := f.retype(y.v, unit, pos)
	merged := word
	if m.width < unit.Bits {
		merged = f.emit(ir.And, unit, pos, word, f.constant(unit, mask, pos))
		if m.shift > 0 {
			merged = f.emit(ir.Shl, unit, pos, merged, f.constant(f.int, int64(m.shift), pos))
		}
		rest := f.emit(ir.And, unit, pos, f.load(x, unit), f.constant(unit, ^(mask<<m.shift), pos))
		merged = f.emit(ir.Or, unit, pos, rest, merged)
	}
	x.describe(f.store(x.v, merged, pos))
	return f.extract(x, word, 0)
}
