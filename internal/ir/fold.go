package ir

import (
	"cmp"
	"math"
)

// Fold turns v into a Const if its operands are constants and its result is
// defined, and reports whether it did. A signed overflow or a division by zero
// is left in place for the analysis to find.
func (v *Value) Fold() bool {
	if (v.Op < Add || v.Op > Convert) && v.Op != PtrAdd && v.Op != PtrDiff {
		return false
	}
	x, y := v.Args[0], v.Args[len(v.Args)-1]
	if x.Op != Const || y.Op != Const {
		return false
	}
	n, ok := v.folded(x, y)
	if ok {
		v.Op, v.Int, v.Args = Const, n, nil
	}
	return ok
}

func (v *Value) folded(x, y *Value) (int64, bool) {
	switch v.Op {
	case Convert:
		return ConvertConst(x.Int, x.Type, v.Type)
	case PtrAdd:
		return v.Type.wrap(x.Int + y.Int*v.Int), true
	case PtrDiff:
		return v.Type.wrap((x.Int - y.Int) / v.Int), true
	}
	return FoldConst(v.Op, x.Type, x.Int, y.Int)
}

// FoldConst applies an arithmetic operation or a comparison to constants of
// type t. It fails if the result is undefined or cannot be computed exactly.
func FoldConst(op Op, t *Type, x, y int64) (int64, bool) {
	switch {
	case t.Kind == Float:
		return foldFloat(op, t, math.Float64frombits(uint64(x)), math.Float64frombits(uint64(y)))
	case op >= Eq && t.Signed:
		return foldComparison(op, x, y), true
	case op >= Eq:
		return foldComparison(op, uint64(x), uint64(y)), true
	case (op == Div || op == Rem) && y == 0, (op == Shl || op == Shr) && (y < 0 || y >= int64(t.Bits)):
		return 0, false
	case !t.Signed:
		return t.wrap(int64(foldInteger(op, uint64(x), uint64(y)))), true
	}
	n := foldInteger(op, x, y)
	if op == Shl { // compilers define 1 << 31
		return t.wrap(n), true
	}
	return n, n == t.wrap(n) && !overflows(op, x, y, n)
}

func foldInteger[T int64 | uint64](op Op, x, y T) T {
	switch op {
	case Add:
		return x + y
	case Sub:
		return x - y
	case Mul:
		return x * y
	case Div:
		return x / y
	case Rem:
		return x % y
	case Shl:
		return x << y
	case Shr:
		return x >> y
	case And:
		return x & y
	case Or:
		return x | y
	}
	return x ^ y
}

// overflows reports whether n, the result of x op y in 64 bits, has wrapped.
func overflows(op Op, x, y, n int64) bool {
	switch op {
	case Add:
		return (n > x) != (y > 0)
	case Sub:
		return (n < x) != (y > 0)
	case Mul:
		return x != 0 && (n/x != y || x == -1 && y == math.MinInt64)
	case Div:
		return x == math.MinInt64 && y == -1
	}
	return false
}

func foldComparison[T cmp.Ordered](op Op, x, y T) int64 {
	if op == Eq && x == y || op == Ne && x != y || op == Lt && x < y || op == Le && x <= y {
		return 1
	}
	return 0
}

func foldFloat(op Op, t *Type, x, y float64) (int64, bool) {
	switch op {
	case Add:
		return t.round(x + y)
	case Sub:
		return t.round(x - y)
	case Mul:
		return t.round(x * y)
	case Div:
		return t.round(x / y)
	}
	return foldComparison(op, x, y), op >= Eq
}

// ConvertConst converts a constant from one scalar type to another.
func ConvertConst(n int64, from, to *Type) (int64, bool) {
	switch {
	case from.Kind == Opaque || to.Kind == Opaque:
		return 0, false
	case from.Kind != Float && to.Kind != Float:
		return to.wrap(n), true
	case from.Kind != Float && from.Signed:
		return to.round(float64(n))
	case from.Kind != Float:
		return to.round(float64(uint64(n)))
	}
	x := math.Float64frombits(uint64(n))
	if to.Kind == Float {
		return to.round(x)
	}
	n = int64(x)
	return n, math.Abs(x) < 1<<63 && n == to.wrap(n) && (n >= 0 || to.Signed)
}

// wrap reduces n to the range of an integer or pointer type.
func (t *Type) wrap(n int64) int64 {
	spare := 64 - t.Bits
	if t.Signed {
		return n << spare >> spare
	}
	return int64(uint64(n) << spare >> spare)
}

// round gives x as a constant of a floating type that a float64 holds exactly.
func (t *Type) round(x float64) (int64, bool) {
	if t.Bits == 32 {
		x = float64(float32(x))
	}
	return int64(math.Float64bits(x)), t.Bits == 32 || t.Bits == 64
}
