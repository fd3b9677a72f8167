package ir

import (
	"math"
	"math/big"
	"testing"
)

// edges returns the values of an integer type at which arithmetic goes wrong.
func edges(t *Type) []int64 {
	var list []int64
	for _, n := range []int64{0, 1, 2, 3, 7, 1 << (t.Bits / 2), 1<<(t.Bits-1) - 1, 1 << (t.Bits - 1)} {
		list = append(list, t.wrap(n), t.wrap(-n))
	}
	return list
}

func TestFoldAgreesWithExactArithmetic(t *testing.T) {
	exact := map[Op]func(z, x, y *big.Int) *big.Int{
		Add: (*big.Int).Add, Sub: (*big.Int).Sub, Mul: (*big.Int).Mul, Div: (*big.Int).Quo, Rem: (*big.Int).Rem,
		And: (*big.Int).And, Or: (*big.Int).Or, Xor: (*big.Int).Xor,
		Lt: func(z, x, y *big.Int) *big.Int { return z.SetInt64(int64(max(0, y.Cmp(x)))) },
	}
	for _, typ := range []*Type{{Bits: 16, Signed: true}, {Bits: 32}, {Bits: 32, Signed: true}, {Bits: 64}, {Bits: 64, Signed: true}} {
		typ.Kind = Int
		value := func(n int64) *big.Int {
			if typ.Signed {
				return big.NewInt(n)
			}
			return new(big.Int).SetUint64(uint64(n))
		}
		for op, apply := range exact {
			for _, x := range edges(typ) {
				for _, y := range edges(typ) {
					want, defined := new(big.Int), y != 0 || op != Div && op != Rem
					if defined {
						apply(want, value(x), value(y))
					}
					if !typ.Signed {
						want.Mod(want, new(big.Int).Lsh(big.NewInt(1), uint(typ.Bits)))
					} else if !want.IsInt64() || typ.wrap(want.Int64()) != want.Int64() {
						defined = false
					}
					if got, ok := FoldConst(op, typ, x, y); ok != defined || ok && value(got).Cmp(want) != 0 {
						t.Errorf("%v %v %d %d = %d, %t; want %v, %t", op, typ, x, y, got, ok, want, defined)
					}
				}
			}
		}
	}
}

func TestUndefinedResultsDoNotFold(t *testing.T) {
	i32, f64 := &Type{Kind: Int, Bits: 32, Signed: true}, &Type{Kind: Float, Bits: 64}
	for _, count := range []int64{-1, 32} {
		if n, ok := FoldConst(Shl, i32, 1, count); ok {
			t.Errorf("1 << %d = %d", count, n)
		}
	}
	for _, x := range []float64{1 << 31, math.NaN(), math.Inf(-1)} {
		if n, ok := ConvertConst(int64(math.Float64bits(x)), f64, i32); ok {
			t.Errorf("(int)%v = %d", x, n)
		}
	}
}
