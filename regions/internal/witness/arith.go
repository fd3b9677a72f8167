package witness

import (
	"math"
	"math/bits"
	"slices"

	"dspcheck/internal/ir"
)

func (m *machine) arithmetic(in *instr, x, y cell) cell {
	op := in.src.Op
	if x.t.has(poison|viewBits) && in.typ.integer() {
		if c, ok := m.align(in, x, y); ok {
			return c
		}
	}
	switch {
	case (x.t | y.t).has(poison) || in.typ.class == opaque || in.typ.class == pointer:
		return poisoned
	case (x.t | y.t).has(viewBits):
		return m.addressArithmetic(in, x, y)
	case in.typ.class == floating:
		return floatArithmetic(in, x, y)
	case (op == ir.Div || op == ir.Rem) && y.n == 0:
		m.stop(ended)
		return poisoned
	}
	if op == ir.Rem && x.t.has(raw) {
		m.suggestAt(in, x, cell{n: y.n - 1})
	}
	x.t, y.t = m.admitOne(in, x.t, y.t)
	t := resultTag(in, x, y)
	n, exact := integerResult(op, in.typ, x.n, y.n)
	switch {
	case exact:
	case in.typ.class == signed:
		m.overflow(in, x, y, t)
		return poisoned
	case op == ir.Shl && uint64(y.n) >= uint64(in.typ.bits()), op == ir.Shr:
		return poisoned
	case op == ir.Sub, op == ir.Add && in.role&stepping != 0 && y.n>>(in.typ.bits()-1) == 0:
		t = m.noteWrap(in, n, t)
	}
	return cell{n, t}
}

// integerResult computes x op y in the given type, and reports whether that is
// also the mathematical result. A divisor is not zero.
func integerResult(op ir.Op, typ scalar, x, y int64) (n int64, exact bool) {
	wide := typ.class == unsigned && typ.spare == 0
	exact = true
	switch op {
	case ir.Add:
		n = x + y
		exact = wide && uint64(n) >= uint64(x) || !wide && (n^x)&(n^y) >= 0
	case ir.Sub:
		n = x - y
		exact = wide && uint64(x) >= uint64(y) || !wide && (n^x)&(x^y) >= 0
	case ir.Mul:
		hi, lo := bits.Mul64(uint64(x), uint64(y))
		n = int64(lo)
		exact = int64(hi)-x>>63&y-y>>63&x == n>>63
	case ir.Div:
		if wide {
			return int64(uint64(x) / uint64(y)), true
		}
		n, exact = x/y, x != math.MinInt64 || y != -1
	case ir.Rem:
		if wide {
			return int64(uint64(x) % uint64(y)), true
		}
		n = x % y
	case ir.Shl:
		n = x << uint64(y)
		exact = uint64(y) < uint64(typ.bits()) && n>>uint64(y) == x
	case ir.Shr:
		n, exact = x>>uint64(y), uint64(y) < uint64(typ.bits())
		if wide {
			n = int64(uint64(x) >> uint64(y))
		}
	case ir.And:
		n = x & y
	case ir.Or:
		n = x | y
	case ir.Xor:
		n = x ^ y
	}
	return typ.wrap(n), exact && typ.wrap(n) == n
}

// maxConfinedBits is the widest result of a mask or shift that is taken to put
// data in a range. A wider one only aligns or scales it.
const maxConfinedBits = 16

// resultTag says what the result of arithmetic on two numbers depends on.
func resultTag(in *instr, x, y cell) tag {
	if !(x.t | y.t).has(originBits) {
		return x.t | y.t | in.mark
	}
	t := mix(x.t, y.t)
	// That data can be negative is its type's doing, which no shift or modulo admits.
	negative := x.n < 0 && in.typ.class != unsigned
	switch v := in.src; v.Op {
	case ir.Add:
		if step := [...]cell{y, x}[truth(in.role&stepFirst != 0)]; step.t.has(raw) {
			return t // a sum of samples counts nothing
		}
	case ir.Sub:
		t = mix(x.t, y.t.negated())
	case ir.Mul:
		if x.t.has(raw) && y.n < 0 || y.t.has(raw) && x.n < 0 {
			t = t.negated()
		}
	case ir.Div:
		if y.t.has(raw) || y.n < 0 {
			t = t.unrelated()
		}
	case ir.Rem:
		if !y.t.has(raw) && !negative {
			t = t.confined()
		}
	case ir.And:
		if masks(v, y, v.Args[0]) || masks(v, x, v.Args[1]) {
			t = t.confined()
		}
	case ir.Shr:
		if !y.t.has(raw) && !negative && y.n > 0 && significantBits(v.Args[0])-y.n <= maxConfinedBits && !extractsField(v) {
			t = t.confined()
		}
	case ir.Xor:
		t = t.unrelated()
	}
	if x.t.has(raw) && divides(in.src) {
		return t
	}
	return t | in.mark
}

// divides reports whether v takes a digit off a variable. A loop that does so is
// bounded by the type, so the variable steers it and is not its length.
func divides(v *ir.Value) bool {
	for v.Op == ir.Convert {
		v = v.Args[0]
	}
	return v.Op == ir.Div || v.Op == ir.Shr
}

// masks reports whether v, which is mask & other, narrows other to a range.
func masks(v *ir.Value, mask cell, other *ir.Value) bool {
	return !mask.t.has(raw) && uint64(mask.n) < 1<<maxConfinedBits && mask.n+1 < 1<<min(significantBits(other), 62) && !extractsField(v)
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

// extractsField reports whether v is part of reading a bit-field, whose width
// is no more a promise about its values than that of any other type. Vendors'
// headers spell the fields of a register (dev->SR & MASK) >> POSITION.
func extractsField(v *ir.Value) bool {
	u, maskedInPlace := v, false
	for ; u.Op == ir.And || u.Op == ir.Shr || u.Op == ir.Shl || u.Op == ir.Convert; u = u.Args[0] {
		maskedInPlace = maskedInPlace || u.Op == ir.And && u.Args[1].Op == ir.Const && u.Args[1].Int&1 == 0
	}
	return u.Op == ir.Load && u.Field != "" && (u.Pos == v.Pos || u.Volatile && maskedInPlace)
}

func floatArithmetic(in *instr, x, y cell) cell {
	a, b := x.float(), y.float()
	switch in.src.Op {
	case ir.Add:
		a += b
	case ir.Sub:
		a -= b
	case ir.Mul:
		a *= b
	case ir.Div:
		a /= b
	default:
		return poisoned
	}
	return cell{in.typ.round(a), resultTag(in, x, y)}
}

// addressArithmetic works on integers that hold addresses. Where an object
// lies is not known, so only moving within it and measuring it make sense.
func (m *machine) addressArithmetic(in *instr, x, y cell) cell {
	op := in.src.Op
	if op == ir.Add && y.t.has(viewBits) {
		x, y = y, x
	}
	offset := scalar{class: signed, spare: in.typ.spare}.wrap(y.n)
	switch {
	case op == ir.Add && !y.t.has(viewBits):
		return cell{x.n + offset, mix(x.t, y.t) | x.t&viewBits | in.mark}
	case op == ir.Sub && !y.t.has(viewBits):
		return cell{x.n - offset, mix(x.t, y.t.negated()) | x.t&viewBits | in.mark}
	case op == ir.Sub && m.objectOf(x) == m.objectOf(y):
		return cell{in.typ.wrap(x.n - y.n), mix(x.t, y.t.negated())}
	}
	return poisoned
}

// A wrapSite is the latest wrap at one operation.
type wrapSite struct {
	in *instr
	n  int64
}

func (m *machine) noteWrap(in *instr, n int64, t tag) tag {
	if t.has(raw) {
		return t
	}
	i := slices.IndexFunc(m.wraps, func(w wrapSite) bool { return w.in == in })
	if i < 0 {
		i, m.wraps = len(m.wraps), append(m.wraps, wrapSite{in: in})
	}
	m.wraps[i].n = n
	return t&^originBits | wrapped | tag(i+1)<<originShift
}

func (m *machine) convert(in *instr, x cell) cell {
	from, to := scalarOf(in.src.Args[0].Type), in.typ
	switch {
	case x.t.has(poison) || from.class == opaque || to.class == opaque:
		if to.class == pointer && from.class == pointer {
			return x
		}
		return poisoned
	case x.t.has(viewBits):
		if to.class == floating || int64(to.size) < m.pointerSize {
			return poisoned
		}
		return x
	case from.class == floating && to.class == floating:
		return cell{to.round(x.float()), x.t}
	case from.class == floating:
		f := math.Trunc(x.float())
		if lo, hi := to.limits(); !(f >= float64(lo) && f < float64(hi)+1) {
			return poisoned
		}
		return cell{int64(f), x.t}
	case to.class == floating:
		return cell{integerToFloat(x.n, from, to), x.t}
	}
	n := to.wrap(x.n)
	if n != x.n && in.role&carrying != 0 && x.t.has(counter) && to.size < from.size {
		return cell{n, m.noteWrap(in, n, x.t)}
	}
	return cell{n, x.t}
}

func integerToFloat(n int64, from, to scalar) int64 {
	switch {
	case from.class != signed && to.spare != 0:
		return to.round(float64(float32(uint64(n))))
	case from.class != signed:
		return to.round(float64(uint64(n)))
	case to.spare != 0:
		return to.round(float64(float32(n)))
	}
	return to.round(float64(n))
}

var widest = scalar{class: signed, size: 8}

// advance adds a scaled index to a pointer.
func (m *machine) advance(in *instr, p, index cell) cell {
	if index.t.has(viewBits | poison) {
		return cell{p.n, p.t | poison}
	}
	bytes, exact := integerResult(ir.Mul, widest, index.n, in.k)
	n := p.n + bytes
	// The target adds modulo its pointer width, so that an unsigned index may
	// stand for a negative one.
	if v := &m.views[p.t.view()]; (n < v.lo || n > v.hi || v.hi == far) && scalarOf(in.src.Args[1].Type) == (scalar{unsigned, in.typ.spare, in.typ.size}) {
		bytes, exact = integerResult(ir.Mul, widest, scalar{class: signed, spare: in.typ.spare}.wrap(index.n), in.k)
		n = p.n + bytes
	}
	if !exact || max(bytes, n) > far || min(bytes, n) < -far {
		return cell{p.n, p.t | poison}
	}
	if in.k < 0 {
		index.t = index.t.negated()
	}
	p.t, index.t = m.admitOne(in, p.t, index.t)
	t := mix(p.t, index.t) | p.t&viewBits
	if !index.t.has(raw) {
		t |= in.mark
	}
	return cell{n, t}
}

func (m *machine) distance(in *instr, p, q cell) cell {
	if (p.t | q.t).has(poison) || m.objectOf(p) != m.objectOf(q) || in.k == 0 {
		return poisoned
	}
	return cell{in.typ.wrap((p.n - q.n) / in.k), mix(p.t, q.t.negated())}
}
