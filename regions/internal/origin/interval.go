package origin

import (
	"math/bits"

	"dspcheck/cr"
	"dspcheck/internal/ir"
)

// Wider types are treated as having so many bits, so that sums fit an int64.
const maxBits = 61

var empty = cr.Interval{Lo: 1}

func point(n int64) cr.Interval { return cr.Interval{Lo: n, Hi: n} }

func isEmpty(r cr.Interval) bool { return r.Lo > r.Hi }

func width(r cr.Interval) int64 { return r.Hi - r.Lo }

func rangeOf(t *ir.Type) cr.Interval {
	if t.Kind != ir.Int {
		return cr.TypeRange(maxBits, true)
	}
	return cr.TypeRange(min(t.Bits, maxBits), t.Signed)
}

func constantOf(v *ir.Value) int64 {
	r := rangeOf(v.Type)
	if v.Int < 0 && r.Lo == 0 {
		return v.Int & r.Hi
	}
	return min(max(v.Int, r.Lo), r.Hi)
}

// wrap converts r to the type t, and reports whether that cut it in two.
func wrap(r cr.Interval, t *ir.Type) (wrapped cr.Interval, cut bool) {
	all := rangeOf(t)
	if isEmpty(r) || r.Within(all) {
		return r, false
	}
	mask := width(all)
	if width(r) >= mask {
		return all, false
	}
	lo := all.Lo + (r.Lo-all.Lo)&mask
	if lo+width(r) <= all.Hi {
		return cr.Interval{Lo: lo, Hi: lo + width(r)}, false
	}
	return all, true
}

// arithmetic returns the values of the operation v on operands in a and b.
func arithmetic(v *ir.Value, a, b cr.Interval) (r cr.Interval, cut bool) {
	if isEmpty(a) || isEmpty(b) {
		return empty, false
	}
	r, ok := exactly(v, a, b)
	switch {
	case !ok:
		return rangeOf(v.Type), false
	case v.Type.Kind != ir.Int || v.Type.Signed && v.Op != ir.Shl:
		return r.Meet(rangeOf(v.Type)), false
	}
	return wrap(r, v.Type)
}

// exactly is arithmetic on integers that have no limit.
func exactly(v *ir.Value, a, b cr.Interval) (cr.Interval, bool) {
	switch v.Op {
	case ir.Add, ir.PtrAdd:
		return cr.Interval{Lo: a.Lo + b.Lo, Hi: a.Hi + b.Hi}, true
	case ir.Sub, ir.PtrDiff:
		return cr.Interval{Lo: a.Lo - b.Hi, Hi: a.Hi - b.Lo}, true
	case ir.Mul:
		return product(a, b)
	case ir.Shl, ir.Shr:
		if b = b.Meet(cr.Interval{Hi: int64(min(v.Type.Bits, maxBits)) - 1}); isEmpty(b) {
			return empty, true
		}
		if v.Op == ir.Shl {
			return product(a, cr.Interval{Lo: 1 << b.Lo, Hi: 1 << b.Hi})
		}
		return corners(a, b, func(x, y int64) int64 { return x >> y }), true
	case ir.Div:
		if b.Lo <= 0 {
			return a, false
		}
		return corners(a, b, func(x, y int64) int64 { return x / y }), true
	case ir.Rem:
		return remainder(a, b)
	default:
		return bitwise(v.Op, a, b)
	}
}

func corners(a, b cr.Interval, op func(x, y int64) int64) cr.Interval {
	p, q, r, s := op(a.Lo, b.Lo), op(a.Lo, b.Hi), op(a.Hi, b.Lo), op(a.Hi, b.Hi)
	return cr.Interval{Lo: min(p, q, r, s), Hi: max(p, q, r, s)}
}

func magnitude(r cr.Interval) int { return bits.Len64(uint64(max(r.Hi, -r.Lo))) }

func product(a, b cr.Interval) (cr.Interval, bool) {
	if magnitude(a)+magnitude(b) > maxBits+1 {
		return a, false
	}
	return corners(a, b, func(x, y int64) int64 { return x * y }), true
}

func remainder(a, b cr.Interval) (cr.Interval, bool) {
	switch {
	case b.Lo <= 0:
		return a, false
	case b.Lo == b.Hi && a.Lo/b.Lo == a.Hi/b.Lo:
		return cr.Interval{Lo: a.Lo % b.Lo, Hi: a.Hi % b.Lo}, true
	}
	return cr.Interval{Lo: min(max(a.Lo, 1-b.Hi), 0), Hi: max(min(a.Hi, b.Hi-1), 0)}, true
}

// knownBits returns the bits that all of r has set, and those that any of it may.
func knownBits(r cr.Interval) (ones, maybe int64) {
	if (r.Lo < 0) != (r.Hi < 0) {
		return 0, -1
	}
	free := int64(1)<<bits.Len64(uint64(r.Lo^r.Hi)) - 1
	return r.Lo &^ free, r.Lo | free
}

func bitwise(op ir.Op, a, b cr.Interval) (cr.Interval, bool) {
	onesA, maybeA := knownBits(a)
	onesB, maybeB := knownBits(b)
	var r cr.Interval
	switch op {
	case ir.And:
		r = cr.Interval{Lo: onesA & onesB, Hi: maybeA & maybeB}
		for _, x := range []cr.Interval{a, b} {
			if x.Lo >= 0 {
				r.Hi = min(r.Hi, x.Hi)
			}
		}
	case ir.Or:
		r = cr.Interval{Lo: onesA | onesB, Hi: maybeA | maybeB}
		if a.Lo >= 0 && b.Lo >= 0 {
			r = r.Meet(cr.Interval{Lo: max(a.Lo, b.Lo), Hi: a.Hi + b.Hi})
		}
	default:
		r = cr.Interval{Lo: onesA&^maybeB | onesB&^maybeA, Hi: (maybeA | maybeB) &^ (onesA & onesB)}
	}
	return r, !isEmpty(r)
}

// possible reports whether some values in a and b make the comparison op come out as wanted.
func possible(op ir.Op, a, b cr.Interval, want bool) bool {
	switch {
	case isEmpty(a) || isEmpty(b):
		return false
	case op == ir.Lt && want:
		return a.Lo < b.Hi
	case op == ir.Le && want:
		return a.Lo <= b.Hi
	case op == ir.Lt:
		return a.Hi >= b.Lo
	case op == ir.Le:
		return a.Hi > b.Lo
	case (op == ir.Eq) == want:
		return !isEmpty(a.Meet(b))
	}
	return a != b || a.Lo != a.Hi
}
