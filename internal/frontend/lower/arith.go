package lower

import (
	"math"
	"slices"

	"dspcheck/internal/ir"
)

// number returns a constant of type int.
func (f *function) number(n int64, pos ir.Pos) operand {
	return operand{t: f.int, v: f.constant(f.int, n, pos), pos: pos}
}

// unknownOperand returns an operand of any type that depends in an unknown way on args.
func (f *function) unknownOperand(t *ctype, cause string, pos ir.Pos, args ...operand) operand {
	x := operand{t: t.plain, pos: pos, place: t.aggregate()}
	if t.Kind != ir.Void {
		x.v = f.unknown(f.passedAs(t.plain), cause, pos, values(args)...)
	}
	return x
}

func values(list []operand) []*ir.Value {
	vs := make([]*ir.Value, 0, len(list))
	for _, x := range list {
		if x.v != nil {
			vs = append(vs, x.v)
		}
	}
	return vs
}

// causeOf says why an operation on these operands is not understood.
func causeOf(list ...operand) string {
	for _, x := range list {
		switch {
		case x.v != nil && x.v.Op == ir.Unknown:
			return x.v.Name
		case x.t.cause != "":
			return x.t.cause
		}
	}
	return ""
}

func (f *function) promote(x operand) operand { return f.cast(x, f.promoted(x.t)) }

func (f *function) convert(x operand, t *ctype) *ir.Value { return f.cast(x, t).v }

// cast converts an operand that has been read.
func (f *function) cast(x operand, t *ctype) operand {
	from := x.t
	t = t.plain
	y := operand{t: t, v: x.v, pos: x.pos}
	if t.hasLanes() && t.laneCount() == from.laneCount() && t.Size == from.Size {
		y.lanes = x.lanes
	}
	switch {
	case t.Kind == ir.Void:
		y.v = nil
	case t.lane != nil && from.lane != nil:
		y.v = f.unknown(t, vectorCause, x.pos)
	case t.aggregate() && from.lane != nil: // an intrinsic that gives several vectors
		y.v, y.place = f.temporary(t, x.pos), true
	case t.aggregate() && from.aggregate():
		y.place = true
	case t.Union && from.Scalar():
		y.v, y.place = f.temporary(t, x.pos), true
		f.store(y.v, x.v, x.pos)
	case t.Kind == ir.Opaque && from.plain == t:
	case t.Kind == ir.Opaque || from.Kind == ir.Opaque || !t.Scalar() || !from.Scalar():
		return f.unknownOperand(t, causeOf(x, y), x.pos, x)
	case t.boolean && !from.boolean:
		y.v = f.retype(f.truth(x), t, x.pos)
	case t.Kind == ir.Int && from.Kind == ir.Pointer:
		// The usual offsetof leads through a window, which does not fold.
		if o, offset, ok := constantAddress(x.v); ok && o == nil {
			y.v = f.constant(from, offset, x.pos)
		}
		y.v = f.chars(y.v, t, x.pos)
	default:
		if t.Kind == ir.Pointer {
			f.noteView(x, t.elem)
		}
		if t.Kind == ir.Pointer && from.Kind == ir.Int {
			y.v = f.octets(x.v, f.size, x.pos)
		}
		y.v = f.retype(y.v, t, x.pos)
	}
	return y
}

// retype converts a scalar, unless that would change nothing.
func (f *function) retype(v *ir.Value, t *ctype, pos ir.Pos) *ir.Value {
	if v.Type == t.Type || ir.Interchangeable(v.Type, t.Type) {
		return v
	}
	return f.emit(ir.Convert, t, pos, v)
}

// truth returns 1 if x is not zero, else 0.
func (f *function) truth(x operand) *ir.Value {
	if x.v != nil && ir.Eq <= x.v.Op && x.v.Op <= ir.Le {
		return x.v
	}
	return f.compare(ir.Ne, x, f.number(0, x.pos), x.pos).v
}

func numeric(t *ctype) bool { return t.Kind == ir.Int || t.Kind == ir.Float }

func (f *function) compare(op ir.Op, x, y operand, pos ir.Pos) operand {
	var a, b *ir.Value
	switch {
	case numeric(x.t) && numeric(y.t):
		t := f.common(x.t, y.t)
		a, b = f.convert(x, t), f.convert(y, t)
	case x.t.Kind == ir.Pointer && y.t.Kind == ir.Pointer:
		a, b = x.v, y.v
	case x.t.Kind == ir.Pointer && y.t.Kind == ir.Int:
		a, b = x.v, f.retype(y.v, x.t, y.pos)
	case x.t.Kind == ir.Int && y.t.Kind == ir.Pointer:
		a, b = f.retype(x.v, y.t, x.pos), y.v
	default:
		// An integer stays its operand, so that it can be told what the test may be about.
		known := slices.DeleteFunc([]operand{x, y}, func(side operand) bool { return side.t.Kind != ir.Int })
		return f.unknownOperand(f.int, causeOf(x, y), pos, known...)
	}
	return operand{t: f.int, v: f.emit(op, f.int, pos, a, b), pos: pos}
}

func (f *function) negate(x operand) operand {
	if x.t.Kind != ir.Float {
		return f.arithmetic(ir.Sub, f.number(0, x.pos), x, x.pos)
	}
	zero := x
	zero.v = f.emitInt(ir.Const, x.t, math.MinInt64, x.pos) // -0.0
	return f.arithmetic(ir.Sub, zero, x, x.pos)
}

func (f *function) arithmetic(op ir.Op, x, y operand, pos ir.Pos) operand {
	shift := op == ir.Shl || op == ir.Shr
	switch {
	case shift && x.t.Kind == ir.Int:
		if x = f.promote(x); y.t.Kind != ir.Int {
			y = f.cast(y, f.int)
		}
		return operand{t: x.t, v: f.emit(op, x.t, pos, x.v, f.promote(y).v), pos: pos}
	case numeric(x.t) && numeric(y.t):
		t := f.common(x.t, y.t)
		return operand{t: t, v: f.emit(op, t, pos, f.convert(x, t), f.convert(y, t)), pos: pos}
	case op == ir.Sub && x.t.Kind == ir.Pointer && y.t.Kind == ir.Pointer:
		return f.difference(x, y, pos)
	case op == ir.Sub && x.t.Kind == ir.Pointer && y.t.Kind == ir.Int:
		return f.offset(x, y, -1, pos)
	case op == ir.Add && x.t.Kind == ir.Pointer:
		return f.offset(x, y, 1, pos)
	case op == ir.Add && y.t.Kind == ir.Pointer:
		return f.offset(y, x, 1, pos)
	}
	if t := x.t.plain; t.lane != nil || y.t.lane != nil {
		if t.lane == nil {
			t = y.t.plain
		}
		z := f.unknownOperand(t, vectorCause, pos, x, y)
		z.lanes = f.combineLanes(op, x, y, t)
		return z
	}
	cause := causeOf(x, y)
	return f.unknownOperand(opaque(cause), cause, pos, x, y)
}

// offset moves the pointer p by i elements, in the direction of sign.
func (f *function) offset(p, i operand, sign int64, pos ir.Pos) operand {
	if i.t.Kind != ir.Int {
		i = f.cast(i, f.ptrdiff)
	}
	count, bytes := f.extent(p.t.elem, f.ptrdiff, pos)
	if count != nil {
		i.v = f.emit(ir.Mul, f.ptrdiff, pos, f.convert(i, f.ptrdiff), count)
	}
	return operand{t: p.t, v: f.emitInt(ir.PtrAdd, f.addressOf(p.t.elem), sign*bytes, pos, p.v, i.v), pos: pos}
}

func (f *function) difference(p, q operand, pos ir.Pos) operand {
	count, bytes := f.extent(p.t.elem, f.ptrdiff, pos)
	v := f.emitInt(ir.PtrDiff, f.ptrdiff, max(bytes, 1), pos, p.v, q.v)
	if count != nil {
		v = f.emit(ir.Div, f.ptrdiff, pos, v, count)
	}
	return operand{t: f.ptrdiff, v: v, pos: pos}
}

// extent gives the size of t as a count, of type in, times a constant. The
// count is nil if the size is constant.
func (f *function) extent(t, in *ctype, pos ir.Pos) (count *ir.Value, bytes int64) {
	f.layOut(t.record)
	switch {
	case t.Size >= 0:
		return nil, t.Size
	case t.Kind != ir.Array || t.length < 0 && t.count == nil:
		return f.unknown(in, t.cause, pos), 1
	case t.length >= 0:
		count = f.constant(in, t.length, pos)
	default:
		count = f.retype(f.emit(ir.Load, f.size, pos, t.count), in, pos)
	}
	inner, bytes := f.extent(t.elem, in, pos)
	if inner != nil {
		count = f.emit(ir.Mul, in, pos, count, inner)
	}
	return count, bytes
}

func (f *function) sizeOf(t *ctype, pos ir.Pos) *ir.Value {
	count, bytes := f.extent(t, f.size, pos)
	switch {
	case count == nil:
		return f.constant(f.size, bytes, pos)
	case bytes == 1:
		return count
	}
	return f.emit(ir.Mul, f.size, pos, count, f.constant(f.size, bytes, pos))
}
