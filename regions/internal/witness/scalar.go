package witness

import (
	"math"

	"dspcheck/internal/ir"
)

// A class says how the number of a cell is to be read.
type class uint8

const (
	opaque class = iota // always poison
	signed
	unsigned
	floating
	pointer
)

// A scalar is what the interpreter needs of a type.
type scalar struct {
	class class
	spare uint8 // the bits of an int64 that it does not use
	size  int32
}

func scalarOf(t *ir.Type) scalar {
	if t == nil {
		return scalar{}
	}
	s := scalar{size: int32(min(max(t.Size, 0), math.MaxInt16))}
	if t.Bits <= 0 || t.Bits > 64 || t.Size <= 0 || t.Size > 8 {
		return s
	}
	s.spare = uint8(64 - t.Bits)
	switch {
	case t.Kind == ir.Int && t.Signed:
		s.class = signed
	case t.Kind == ir.Int:
		s.class = unsigned
	case t.Kind == ir.Pointer:
		s.class = pointer
	case t.Kind == ir.Float && (t.Bits == 32 || t.Bits == 64):
		s.class = floating
	}
	return s
}

func (s scalar) bits() int64   { return 64 - int64(s.spare) }
func (s scalar) integer() bool { return s.class == signed || s.class == unsigned }

// wrap reduces n to the range of the type.
func (s scalar) wrap(n int64) int64 {
	if s.class == signed {
		return n << (s.spare & 63) >> (s.spare & 63)
	}
	return int64(uint64(n) << (s.spare & 63) >> (s.spare & 63))
}

// limits returns the range of an integer type, as far as an int64 holds it.
func (s scalar) limits() (lo, hi int64) {
	if s.class == signed {
		return math.MinInt64 >> s.spare, math.MaxInt64 >> s.spare
	}
	return 0, int64(min(uint64(math.MaxUint64)>>s.spare, math.MaxInt64))
}

// round returns the number of a cell that holds f in this floating type.
func (s scalar) round(f float64) int64 {
	if s.spare != 0 {
		f = float64(float32(f))
	}
	return int64(math.Float64bits(f))
}

func (c cell) float() float64 { return math.Float64frombits(uint64(c.n)) }

// decode turns the bytes of a scalar into the number of a cell.
func (s scalar) decode(bytes uint64) int64 {
	if s.class == floating && s.spare != 0 {
		return int64(math.Float64bits(float64(math.Float32frombits(uint32(bytes)))))
	}
	return s.wrap(int64(bytes))
}

// encode is the inverse of decode.
func (s scalar) encode(c cell) uint64 {
	if s.class == floating && s.spare != 0 {
		return uint64(math.Float32bits(float32(c.float())))
	}
	return uint64(c.n)
}
