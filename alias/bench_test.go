package alias_test

import (
	"fmt"
	"testing"

	"dspcheck/internal/ir"
	"dspcheck/internal/ir/irtest"
	"dspcheck/internal/link"
)

const filter = `struct fir { float *state; const float *taps; int n; };
	void init(struct fir *, float *, const float *, int);
	void run(struct fir *, float *);
	`

// BenchmarkSharedLibrary has every unit give its own buffers to one library, so
// that each buffer may be in each instance: the worst case for the solver.
func BenchmarkSharedLibrary(b *testing.B) {
	prog := irtest.Program(b, filter+`
		void init(struct fir *f, float *state, const float *taps, int n) { f->state = state; f->taps = taps; f->n = n; }
		void run(struct fir *f, float *io) { for (int i = 0; i < f->n; i++) *io += (f->state[i] = io[i]) * f->taps[i]; }
		int main(void) { return 0; }`, filter+`
		static struct fir f; static float state[8], taps[8], io[8];
		void task(void) { init(&f, state, taps, 8); run(&f, io); }`)
	library, client := ir.Encode(prog.Units[0]), ir.Encode(prog.Units[1])
	for _, n := range []int{50, 500, 5000} {
		b.Run(fmt.Sprint(n), func(b *testing.B) {
			units := []*ir.Unit{decode(b, library)}
			for range n {
				units = append(units, decode(b, client))
			}
			b.ReportAllocs()
			for b.Loop() {
				analyse(b, link.Program(units))
			}
		})
	}
}

func decode(b *testing.B, data []byte) *ir.Unit {
	b.Helper()
	u, err := ir.Decode(data)
	if err != nil {
		b.Fatal(err)
	}
	return u
}
