package role_test

import (
	"testing"

	"dspcheck/internal/ir"
	"dspcheck/internal/ir/irtest"
	"dspcheck/regions/internal/role"
)

func TestAssign(t *testing.T) {
	f := irtest.Func(t, irtest.Program(t, `
		void use(int);
		void f(short *x, int count, int gain, int mode, int passed) {
			for (int i = 0; i < count; i++) {
				x[i] *= gain;
				if (mode) use(passed);
			}
		}`), "f")
	roles := role.Assign(f, func(*ir.Value, int) role.Role { return role.Followed }, false)
	want := map[string]role.Role{"x": role.Length, "count": role.Length, "gain": role.Ignored, "mode": role.Followed, "passed": role.Followed}
	for _, p := range f.Params {
		if got := roles.Of(p); got != want[p.Name] {
			t.Errorf("%s has role %d, want %d", p.Name, got, want[p.Name])
		}
	}
}
