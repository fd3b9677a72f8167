package regions_test

import (
	"fmt"
	"slices"
	"testing"

	"dspcheck/cr"
	"dspcheck/internal/ir/irtest"
	"dspcheck/regions"
)

func TestAccesses(t *testing.T) {
	prog, info := analyse(t, `
		static short table[8];
		short *find(void);
		void f(short *out, int n) {
			for (int i = 0; i < n; i++)
				out[2 * i] = table[i & 7];
			*find() = 1;
			table[8] = 0;
		}`)
	var got []string
	for _, a := range info.Accesses(irtest.Func(t, prog, "f")) {
		if a.Verdict == regions.Unknown {
			got = append(got, a.Cause)
		} else {
			got = append(got, fmt.Sprint(a.Verdict, " ", a.Base, " ", cr.ChainOf(a.Offset, a.Counters...), " ", a.Size, " ", a.Write))
		}
	}
	slices.Sort(got)
	want := []string{
		"bounded out {0, +, 4} 2 true",
		"proved table 2*(k1%8) 2 false",
		"the pointer comes from the result of a function without a body",
		"violated table 16 2 true",
	}
	if !slices.Equal(got, want) {
		t.Errorf("got %q\nwant %q", got, want)
	}
}
