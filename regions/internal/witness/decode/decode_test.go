package decode_test

import (
	"testing"

	"dspcheck/internal/ir"
	"dspcheck/internal/ir/irtest"
	"dspcheck/regions/internal/witness/decode"
)

func TestRoles(t *testing.T) {
	fn := irtest.Func(t, irtest.Program(t, `volatile int ready; int n; void f(void) { while (!ready) {} n = n + 1; }`), "f")
	roles, loads := new(decode.Cache).For(nil).Code(fn).Roles, irtest.Values(fn, ir.Load)
	if roles[loads[0].ID]&decode.Polling == 0 || roles[loads[len(loads)-1].ID]&decode.Polling != 0 {
		t.Error("only the read of ready waits")
	}
	if roles[irtest.Values(fn, ir.Add)[0].ID]&decode.Stepping == 0 {
		t.Error("n + 1 does not step n")
	}
}

func TestRegionEndsWhereArmsRejoin(t *testing.T) {
	fn := irtest.Func(t, irtest.Program(t, `int a, b; void out(void); void f(int c) { if (c) { a = 1; out(); } b = 2; }`), "f")
	cache := new(decode.Cache).For(nil)
	e := cache.Region(cache.Code(fn), fn.Blocks[0]).Effects
	if len(e.Writes) != 1 || e.Writes[0].Root.Object.Name != "a" || !e.Unknown || e.Wild {
		t.Errorf("the branch has the effects %+v, want a write of a and an unknown call", e)
	}
}
