package cell

import (
	"math"
	"math/bits"

	"dspcheck/internal/ir"
)

// A class says how the number of a cell is to be read.
type class uint8

const (
	Opaque class = iota // always poison
	Signed
	Unsigned
	Floating
	Pointer
)

// A Scalar is what the interpreter needs of a type.
type Scalar struct {
	Class class
	Spare uint8 // the bits of an int64 that it does not use
	Size  int32
}

// ScalarOf returns what the interpreter needs of t, which may be nil.
func ScalarOf(t *ir.Type) Scalar {
	if t == nil {
		return Scalar{}
	}
	s := Scalar{Size: int32(min(max(t.Size, 0), math.MaxInt16))}
	if t.Bits <= 0 || t.Bits > 64 || t.Size <= 0 || t.Size > 8 {
		return s
	}
	s.Spare = uint8(64 - t.Bits)
	switch {
	case t.Kind == ir.Int && t.Signed:
		s.Class = Signed
	case t.Kind == ir.Int:
		s.Class = Unsigned
	case t.Kind == ir.Pointer:
		s.Class = Pointer
	case t.Kind == ir.Float && (t.Bits == 32 || t.Bits == 64):
		s.Class = Floating
	}
	return s
}

// Bits returns the width of the type.
func (s Scalar) Bits() int64 { return 64 - int64(s.Spare) }

// Integer reports whether the type is a signed or an unsigned integer.
func (s Scalar) Integer() bool { return s.Class == Signed || s.Class == Unsigned }

// Wrap reduces n to the range of the type.
func (s Scalar) Wrap(n int64) int64 {
	if s.Class == Signed {
		return n << (s.Spare & 63) >> (s.Spare & 63)
	}
	return int64(uint64(n) << (s.Spare & 63) >> (s.Spare & 63))
}

// Limits returns the range of an integer type, as far as an int64 holds it.
func (s Scalar) Limits() (lo, hi int64) {
	if s.Class == Signed {
		return math.MinInt64 >> s.Spare, math.MaxInt64 >> s.Spare
	}
	return 0, int64(min(uint64(math.MaxUint64)>>s.Spare, math.MaxInt64))
}

// Round returns the number of a cell that holds f in this floating type.
func (s Scalar) Round(f float64) int64 {
	if s.Spare != 0 {
		f = float64(float32(f))
	}
	return int64(math.Float64bits(f))
}

// Float returns the number of a floating value.
func (c Value) Float() float64 { return math.Float64frombits(uint64(c.N)) }

// Decode turns the bytes of a scalar into the number of a cell.
func (s Scalar) Decode(bytes uint64) int64 {
	if s.Class == Floating && s.Spare != 0 {
		return int64(math.Float64bits(float64(math.Float32frombits(uint32(bytes)))))
	}
	return s.Wrap(int64(bytes))
}

// Encode is the inverse of decode.
func (s Scalar) Encode(c Value) uint64 {
	if s.Class == Floating && s.Spare != 0 {
		return uint64(math.Float32bits(float32(c.Float())))
	}
	return uint64(c.N)
}

// Calculate computes x op y in the given type, and reports whether that is
// also the mathematical result. A divisor is not zero.
func Calculate(op ir.Op, typ Scalar, x, y int64) (n int64, exact bool) {
	wide := typ.Class == Unsigned && typ.Spare == 0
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
		exact = uint64(y) < uint64(typ.Bits()) && n>>uint64(y) == x
	case ir.Shr:
		n, exact = x>>uint64(y), uint64(y) < uint64(typ.Bits())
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
	return typ.Wrap(n), exact && typ.Wrap(n) == n
}

// IntegerToFloat converts n with one rounding, as the target does.
func IntegerToFloat(n int64, from, to Scalar) int64 {
	switch {
	case from.Class != Signed && to.Spare != 0:
		return to.Round(float64(float32(uint64(n))))
	case from.Class != Signed:
		return to.Round(float64(uint64(n)))
	case to.Spare != 0:
		return to.Round(float64(float32(n)))
	}
	return to.Round(float64(n))
}

// Int64 is the type in which offsets and the terms of designs are computed.
var Int64 = Scalar{Class: Signed, Size: 8}

// Byte is an unsigned char.
var Byte = Scalar{Unsigned, 56, 1}
