package witness

import (
	"math"
	"slices"
	"strings"

	"dspcheck/internal/ir"
	"dspcheck/regions/internal/witness/cell"
	"dspcheck/regions/internal/witness/decode"
	"dspcheck/regions/internal/witness/memory"
	"dspcheck/regions/internal/witness/meter"
)

func (m *machine) arithmetic(in *decode.Instr, x, y cell.Value) cell.Value {
	op := in.Src.Op
	if x.T.Has(cell.Poison|cell.ViewBits) && in.Typ.Integer() {
		if c, ok := m.align(in, x, y); ok {
			return c
		}
	}
	switch {
	case (x.T | y.T).Has(cell.Poison) || in.Typ.Class == cell.Opaque || in.Typ.Class == cell.Pointer:
		return cell.Poisoned
	case (x.T | y.T).Has(cell.ViewBits):
		return m.addressArithmetic(in, x, y)
	case in.Typ.Class == cell.Floating:
		return floatArithmetic(in, x, y)
	case (op == ir.Div || op == ir.Rem) && y.N == 0:
		m.meter.Stop(meter.Ended)
		return cell.Poisoned
	}
	if op == ir.Rem && x.T.Has(cell.Raw) {
		m.supply.SuggestAt(in.Src, in.Typ, x, cell.Value{N: y.N - 1})
	}
	x.T, y.T = m.control.admitOne(in, x.T, y.T)
	t := resultTag(in, x, y)
	n, exact := cell.Calculate(op, in.Typ, x.N, y.N)
	switch {
	case exact:
	case in.Typ.Class == cell.Signed:
		m.judge.overflow(in, x, y, t)
		return cell.Poisoned
	case op == ir.Shl && uint64(y.N) >= uint64(in.Typ.Bits()), op == ir.Shr:
		return cell.Poisoned
	case op == ir.Sub, op == ir.Add && in.Role&decode.Stepping != 0 && y.N>>(in.Typ.Bits()-1) == 0:
		t = m.judge.noteWrap(in, n, t)
	}
	return cell.Value{N: n, T: t}
}

// maxConfinedBits is the widest result of a mask or shift that is taken to put
// data in a range. A wider one only aligns or scales it.
const maxConfinedBits = 16

// resultTag says what the result of arithmetic on two numbers depends on.
func resultTag(in *decode.Instr, x, y cell.Value) cell.Tag {
	if !(x.T | y.T).Has(cell.OriginBits) {
		return x.T | y.T | in.Mark
	}
	t := cell.Mix(x.T, y.T)
	// That data can be negative is its type's doing, which no shift or modulo admits.
	negative := x.N < 0 && in.Typ.Class != cell.Unsigned
	switch v := in.Src; v.Op {
	case ir.Add:
		if step := [...]cell.Value{y, x}[cell.Truth(in.Role&decode.StepFirst != 0)]; step.T.Has(cell.Raw) {
			return t // a sum of samples counts nothing
		}
	case ir.Sub:
		t = cell.Mix(x.T, y.T.Negated())
	case ir.Mul:
		if x.T.Has(cell.Raw) && y.N < 0 || y.T.Has(cell.Raw) && x.N < 0 {
			t = t.Negated()
		}
	case ir.Div:
		if y.T.Has(cell.Raw) || y.N < 0 {
			t = t.Unrelated()
		}
	case ir.Rem:
		if !y.T.Has(cell.Raw) && !negative {
			t = t.Confined()
		}
	case ir.And:
		if masks(v, y, v.Args[0]) || masks(v, x, v.Args[1]) {
			t = t.Confined()
		} else if t.Has(cell.Raw) && v.Args[1].Op == ir.Const && extractsField(v) {
			t = t.Field(y.N)
		}
	case ir.Shr:
		if !y.T.Has(cell.Raw) && !negative && y.N > 0 && significantBits(v.Args[0])-y.N <= maxConfinedBits && !extractsField(v) {
			t = t.Confined()
		}
	case ir.Xor:
		t = t.Unrelated()
	}
	if x.T.Has(cell.Raw) && divides(in.Src) {
		return t
	}
	return t | in.Mark
}

// divides reports whether v takes a digit off a variable. A loop that does so is
// bounded by the type, so the variable steers it and is not its length.
func divides(v *ir.Value) bool {
	v = unconverted(v)
	return v.Op == ir.Div || v.Op == ir.Shr
}

// masks reports whether v, which is mask & other, narrows other to a range.
func masks(v *ir.Value, mask cell.Value, other *ir.Value) bool {
	return !mask.T.Has(cell.Raw) && uint64(mask.N) < 1<<maxConfinedBits && mask.N+1 < 1<<min(significantBits(other), 62) && !extractsField(v)
}

// significantBits is the width of the type that v had before it was promoted.
func significantBits(v *ir.Value) int64 {
	width := v.Type.Bits
	for v.Op == ir.Convert && v.Args[0].Type.Kind == ir.Int {
		v = v.Args[0]
		width = min(width, v.Type.Bits)
	}
	return int64(width)
}

// extractsField reports whether v is part of reading a bit-field, or a field of a
// device's register. Its width is no more a promise about its values than that of
// any other type: hardware leaves values unused.
func extractsField(v *ir.Value) bool {
	u, maskedInPlace := v, false
	for ; u.Op == ir.And || u.Op == ir.Shr || u.Op == ir.Shl || u.Op == ir.Convert; u = u.Args[0] {
		maskedInPlace = maskedInPlace || u.Op == ir.And && u.Args[1].Op == ir.Const && u.Args[1].Int&1 == 0
	}
	return u.Op == ir.Load && (isRegister(u) || u.Field != "" && (u.Pos == v.Pos || u.Volatile && maskedInPlace))
}

// isRegister reports whether a load reads a device: a volatile at a fixed address,
// one that is spelt in capitals, as vendors' headers spell registers, or one in a block with reserved words.
func isRegister(load *ir.Value) bool {
	p := load.Args[0]
	for p.Op == ir.Convert || p.Op == ir.PtrAdd || p.Op == ir.Member {
		p = p.Args[0]
	}
	member := load.Field[strings.LastIndex(load.Field, ".")+1:]
	return load.Volatile && (p.Op == ir.Const || inCapitals(member) || p.Op == ir.Addr && inCapitals(p.Object.Name) || hasReserved(p.Type.Elem))
}

func hasReserved(block *ir.Type) bool {
	return block != nil && slices.ContainsFunc(block.Fields, func(f ir.Field) bool { return strings.HasPrefix(f.Name, "reserved") })
}

func inCapitals(name string) bool { return len(name) > 1 && strings.ToUpper(name) == name }

func floatArithmetic(in *decode.Instr, x, y cell.Value) cell.Value {
	a, b := x.Float(), y.Float()
	switch in.Src.Op {
	case ir.Add:
		a += b
	case ir.Sub:
		a -= b
	case ir.Mul:
		a *= b
	case ir.Div:
		a /= b
	default:
		return cell.Poisoned
	}
	return cell.Value{N: in.Typ.Round(a), T: resultTag(in, x, y)}
}

// addressArithmetic works on integers that hold addresses. Where an object
// lies is not known, so only moving within it and measuring it make sense.
func (m *machine) addressArithmetic(in *decode.Instr, x, y cell.Value) cell.Value {
	op := in.Src.Op
	if op == ir.Add && y.T.Has(cell.ViewBits) {
		x, y = y, x
	}
	offset := cell.Scalar{Class: cell.Signed, Spare: in.Typ.Spare}.Wrap(y.N)
	switch {
	case op == ir.Add && !y.T.Has(cell.ViewBits):
		return cell.Value{N: x.N + offset, T: cell.Mix(x.T, y.T) | x.T&cell.ViewBits | in.Mark}
	case op == ir.Sub && !y.T.Has(cell.ViewBits):
		return cell.Value{N: x.N - offset, T: cell.Mix(x.T, y.T.Negated()) | x.T&cell.ViewBits | in.Mark}
	case op == ir.Sub && m.mem.ObjectOf(x) == m.mem.ObjectOf(y):
		return cell.Value{N: in.Typ.Wrap(x.N - y.N), T: cell.Mix(x.T, y.T.Negated())}
	}
	return cell.Poisoned
}

func (m *machine) convert(in *decode.Instr, x cell.Value) cell.Value {
	from, to := cell.ScalarOf(in.Src.Args[0].Type), in.Typ
	switch {
	case x.T.Has(cell.Poison) || from.Class == cell.Opaque || to.Class == cell.Opaque:
		if to.Class == cell.Pointer && from.Class == cell.Pointer {
			return x
		}
		return cell.Poisoned
	case x.T.Has(cell.ViewBits):
		if to.Class == cell.Floating || int64(to.Size) < m.mem.PointerSize {
			return cell.Poisoned
		}
		return x
	case from.Class == cell.Floating && to.Class == cell.Floating:
		return cell.Value{N: to.Round(x.Float()), T: x.T}
	case from.Class == cell.Floating:
		f := math.Trunc(x.Float())
		if lo, hi := to.Limits(); !(f >= float64(lo) && f < float64(hi)+1) {
			return cell.Poisoned
		}
		return cell.Value{N: int64(f), T: x.T}
	case to.Class == cell.Floating:
		return cell.Value{N: cell.IntegerToFloat(x.N, from, to), T: x.T}
	}
	n := to.Wrap(x.N)
	if n != x.N && in.Role&decode.Carrying != 0 && x.T.Has(cell.Counter) && to.Size < from.Size {
		return cell.Value{N: n, T: m.judge.noteWrap(in, n, x.T)}
	}
	return cell.Value{N: n, T: x.T}
}

// advance adds a scaled index to a pointer.
func (m *machine) advance(in *decode.Instr, p, index cell.Value) cell.Value {
	if index.T.Has(cell.ViewBits | cell.Poison) {
		return cell.Value{N: p.N, T: p.T | cell.Poison}
	}
	bytes, exact := cell.Calculate(ir.Mul, cell.Int64, index.N, in.K)
	n := p.N + bytes
	// The target adds modulo its pointer width, so that an unsigned index may
	// stand for a negative one.
	if v := m.mem.ViewOf(p); (n < v.Lo || n > v.Hi || v.Hi == memory.Far) && cell.ScalarOf(in.Src.Args[1].Type) == (cell.Scalar{Class: cell.Unsigned, Spare: in.Typ.Spare, Size: in.Typ.Size}) {
		bytes, exact = cell.Calculate(ir.Mul, cell.Int64, cell.Scalar{Class: cell.Signed, Spare: in.Typ.Spare}.Wrap(index.N), in.K)
		n = p.N + bytes
	}
	if !exact || max(bytes, n) > memory.Far || min(bytes, n) < -memory.Far {
		return cell.Value{N: p.N, T: p.T | cell.Poison}
	}
	if in.K < 0 {
		index.T = index.T.Negated()
	}
	p.T, index.T = m.control.admitOne(in, p.T, index.T)
	t := cell.Mix(p.T, index.T) | p.T&cell.ViewBits
	if !index.T.Has(cell.Raw) {
		t |= in.Mark
	}
	return cell.Value{N: n, T: t}
}

func (m *machine) distance(in *decode.Instr, p, q cell.Value) cell.Value {
	if (p.T | q.T).Has(cell.Poison) || m.mem.ObjectOf(p) != m.mem.ObjectOf(q) || in.K == 0 {
		return cell.Poisoned
	}
	return cell.Value{N: in.Typ.Wrap((p.N - q.N) / in.K), T: cell.Mix(p.T, q.T.Negated())}
}

func unconverted(v *ir.Value) *ir.Value {
	for v.Op == ir.Convert {
		v = v.Args[0]
	}
	return v
}
