package formula_test

import (
	"testing"

	"dspcheck/cr"
	"dspcheck/internal/ir"
	"dspcheck/regions/internal/formula"
)

var whole = cr.Interval{Lo: cr.NoMin, Hi: cr.NoMax}

// Go's operators round and extend signs as C's do.
func TestApplyAgreesWithTheMachine(t *testing.T) {
	x, y := cr.Var("x", 1, whole), cr.Var("y", 2, whole)
	for op, machine := range map[ir.Op]func(a, b int64) int64{
		ir.Sub: func(a, b int64) int64 { return a - b },
		ir.Mul: func(a, b int64) int64 { return a * b },
		ir.Div: func(a, b int64) int64 { return a / b },
		ir.Rem: func(a, b int64) int64 { return a % b },
		ir.Shl: func(a, b int64) int64 { return a << max(b, 0) },
		ir.Shr: func(a, b int64) int64 { return a >> max(b, 0) },
		ir.And: func(a, b int64) int64 { return a & b },
		ir.Xor: func(a, b int64) int64 { return a ^ b },
	} {
		e, _ := formula.Apply(op, x, y)
		for a := int64(-9); a <= 9; a++ {
			for _, b := range []int64{-4, -1, 1, 2, 3} {
				if got := (cr.Model{1: a, 2: b}).Eval(e); !got.Is(machine(a, b)) {
					t.Errorf("%d %v %d is %v, want %d", a, op, b, got, machine(a, b))
				}
			}
		}
	}
	if _, ok := formula.Apply(ir.Load, x, y); ok {
		t.Error("a load is taken for arithmetic")
	}
}

func TestWrapped(t *testing.T) {
	for n := int64(-300); n <= 300; n++ {
		signed := formula.Wrapped(cr.Int(n), &ir.Type{Kind: ir.Int, Bits: 8, Signed: true})
		unsigned := formula.Wrapped(cr.Int(n), &ir.Type{Kind: ir.Int, Bits: 8})
		if !signed.Is(int64(int8(n))) || !unsigned.Is(int64(uint8(n))) {
			t.Fatalf("%d wraps to %v and %v", n, signed, unsigned)
		}
	}
}
