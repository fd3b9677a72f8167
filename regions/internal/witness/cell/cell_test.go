package cell_test

import (
	"math"
	"testing"

	"dspcheck/internal/ir"
	"dspcheck/regions/internal/witness/cell"
)

func TestCalculate(t *testing.T) {
	int8Type := cell.ScalarOf(&ir.Type{Kind: ir.Int, Signed: true, Bits: 8, Size: 1})
	for x := int64(math.MinInt8); x <= math.MaxInt8; x++ {
		for _, y := range []int64{-128, -3, -1, 1, 7, 127} {
			for op, want := range map[ir.Op]int64{ir.Add: x + y, ir.Sub: x - y, ir.Mul: x * y, ir.Div: x / y} {
				if n, exact := cell.Calculate(op, int8Type, x, y); n != int64(int8(want)) || exact != (n == want) {
					t.Fatalf("%d %v %d gives %d, exact %v", x, op, y, n, exact)
				}
			}
		}
	}
}

// A guard is matched with a use by origin, so only a result of one datum may keep it.
func TestMixKeepsOneOrigin(t *testing.T) {
	a, b := cell.Data|cell.Raw|cell.OriginOf(1, 0), cell.Data|cell.Raw|cell.OriginOf(2, 0)
	if got := cell.Mix(cell.Counter, a); got != a|cell.Counter {
		t.Errorf("a count plus a datum has the tag %x", got)
	}
	if got := cell.Mix(a, b) & cell.OriginBits; got == a&cell.OriginBits || got == b&cell.OriginBits {
		t.Error("a sum of two data passes for one of them")
	}
	if got := a.Confined(); got != cell.Data {
		t.Errorf("a confined datum has the tag %x", got)
	}
}
