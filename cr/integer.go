package cr

import (
	"cmp"
	"math"
	"math/big"
	"math/bits"
	"strconv"
)

// An integer is exact at any size. It allocates only beyond the range of int64,
// less math.MinInt64, which is left out so that negation never overflows.
type integer struct {
	small int64
	large *big.Int // nil if small holds the value; never modified
}

func smallInt(v int64) integer {
	if v == math.MinInt64 {
		return integer{large: big.NewInt(v)}
	}
	return integer{small: v}
}

func largeInt(v *big.Int) integer {
	if v.IsInt64() {
		return smallInt(v.Int64())
	}
	return integer{large: v}
}

var one = integer{small: 1}

func (a integer) big() *big.Int {
	if a.large != nil {
		return a.large
	}
	return big.NewInt(a.small)
}

func (a integer) is(v int64) bool { return a.large == nil && a.small == v }

func (a integer) sign() int {
	switch {
	case a.large != nil:
		return a.large.Sign()
	case a.small > 0:
		return 1
	case a.small < 0:
		return -1
	}
	return 0
}

func (a integer) cmp(b integer) int {
	if a.large == nil && b.large == nil {
		return cmp.Compare(a.small, b.small)
	}
	return a.big().Cmp(b.big())
}

func (a integer) neg() integer {
	if a.large == nil {
		return integer{small: -a.small}
	}
	return largeInt(new(big.Int).Neg(a.large))
}

func (a integer) abs() integer {
	if a.sign() < 0 {
		return a.neg()
	}
	return a
}

func (a integer) add(b integer) integer {
	if a.large == nil && b.large == nil {
		if s, ok := add64(a.small, b.small); ok {
			return integer{small: s}
		}
	}
	return largeInt(new(big.Int).Add(a.big(), b.big()))
}

func (a integer) mul(b integer) integer {
	if b.small == 1 {
		return a
	}
	return a.product(b)
}

// product is apart from mul so that the common case there is inlined.
func (a integer) product(b integer) integer {
	if a.large == nil && b.large == nil {
		if p, ok := mul64(a.small, b.small); ok {
			return integer{small: p}
		}
	}
	return largeInt(new(big.Int).Mul(a.big(), b.big()))
}

// divMod divides by a positive d, rounding down.
func (a integer) divMod(d integer) (quo, rem integer) {
	if a.large == nil && d.large == nil {
		q := floorDiv64(a.small, d.small)
		return integer{small: q}, integer{small: a.small - q*d.small}
	}
	q, r := new(big.Int).DivMod(a.big(), d.big(), new(big.Int))
	return largeInt(q), largeInt(r)
}

func (a integer) div(d integer) integer {
	if d.small == 1 {
		return a
	}
	q, _ := a.divMod(d)
	return q
}

func (a integer) gcd(b integer) integer {
	if a.large == nil && b.large == nil {
		return integer{small: gcd64(a.small, b.small)}
	}
	return largeInt(new(big.Int).GCD(nil, nil, a.big(), b.big()))
}

func (a integer) hash() uint64 {
	h := uint64(a.small)
	if a.large != nil {
		h = uint64(a.large.Sign())
		for _, b := range a.large.Bytes() {
			h = mix(h, uint64(b))
		}
	}
	return h
}

func (a integer) String() string {
	if a.large != nil {
		return a.large.String()
	}
	return strconv.FormatInt(a.small, 10)
}

func add64(a, b int64) (int64, bool) {
	s := a + b
	return s, (s > a) == (b > 0) && s != math.MinInt64
}

func mul64(a, b int64) (int64, bool) {
	hi, lo := bits.Mul64(uint64(abs64(a)), uint64(abs64(b)))
	return a * b, hi == 0 && lo <= math.MaxInt64
}

func abs64(a int64) int64 { return max(a, -a) }

func gcd64(a, b int64) int64 {
	for b != 0 {
		if b == 1 || b == -1 {
			return 1
		}
		a, b = b, a%b
	}
	return abs64(a)
}

// floorDiv64 divides by a positive d, rounding down.
func floorDiv64(a, d int64) int64 {
	q := a / d
	if a%d < 0 {
		q--
	}
	return q
}

// mix folds v into the hash h. It is fixed, so that the order of symbols, and
// with it every result, is the same in every run.
func mix(h, v uint64) uint64 {
	h = (bits.RotateLeft64(h, 27) + 0x9e3779b97f4a7c15) ^ v
	h = (h ^ h>>30) * 0xbf58476d1ce4e5b9
	h = (h ^ h>>27) * 0x94d049bb133111eb
	return h ^ h>>31
}
