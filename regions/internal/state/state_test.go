package state_test

import (
	"slices"
	"strings"
	"testing"

	"dspcheck/analysis"
	"dspcheck/internal/ir/irtest"
	"dspcheck/regions/internal/verdict"
)

// invariants returns all that is found to hold of the state of a program.
func invariants(t *testing.T, sources ...string) []string {
	t.Helper()
	out, err := analysis.Run(t.Context(), irtest.Program(t, sources...), []*analysis.Analyzer{verdict.Analyzer}, analysis.Options{})
	if err != nil {
		t.Fatal(err)
	}
	info, ok := out.Results[verdict.Analyzer].(*verdict.Info)
	if !ok || len(out.Failures) > 0 {
		t.Fatal(out.Failures)
	}
	var all []string
	for _, fr := range info.Frames {
		all = append(all, fr.Invariants()...)
	}
	return all
}

func TestInvariants(t *testing.T) {
	const ring = "static int d[8]; static unsigned at; int get(void) { return d[at]; } void step(void) { at = (at + 1) % 8; } "
	const fields = "struct r { unsigned char at, d[4], e; }; void put(struct r *p) { p->d[p->at] = 0; p->at = (p->at + 1) % 4; } "
	for _, c := range []struct {
		name, want string // a leading ! says that it must not be found
		sources    []string
	}{
		{"ring", "at <= 7", []string{ring}},
		{"address given away", "!at <= 7", []string{ring + "void lend(unsigned *); void f(void) { lend(&at); }"}},
		{"toggle", "at <= 1", []string{"static int d[2]; static volatile unsigned char at; int get(void) { return d[at]; } void T_IRQHandler(void) { at ^= 1; }"}},
		{"parser", "if state == 1, size > at", []string{`
			static unsigned char state, size, at, body[9];
			void feed(unsigned char c) {
				if (state == 1) { body[at++] = c; if (at == size) state = 0; }
				else if (c >= 1 && c <= 9) { size = c; at = 0; state = 1; }
			}`}},
		{"set up first", "once set up, n >= 8", []string{"static int d[8], n; void f_init(void) { n = 8; } int last(void) { return d[n - 1]; }"}},
		{"set up too late", "!once set up, n >= 8", []string{`
			static int d[8], n; void start(void);
			void T_IRQHandler(void) { d[n - 1] = 0; }
			int main(void) { start(); n = 8; }`}},
		{"block of a type, across files", "after(v.item) >= 4*v.n", []string{
			`#include <stdlib.h>
			struct v { int *item; unsigned n; };
			void v_new(struct v *p, unsigned char n) { p->item = calloc(n, 4); p->n = n; }`,
			"struct v { int *item; unsigned n; }; int v_get(struct v *p, unsigned i) { return i < p->n ? p->item[i] : 0; }",
		}},
		{"type", "r.at <= 3", []string{fields}},
		{"type in a wrapper that looks like it", "at <= 7", []string{ring + "struct a { struct b { struct r { int x; } s; } s; } v; void f(void) { v.s.s.x = 1; }"}},
		{"type that is a view of bytes", "!r.at <= 3", []string{fields + "void parse(char *bytes) { put((struct r *)bytes); }"}},
	} {
		t.Run(c.name, func(t *testing.T) {
			got := invariants(t, c.sources...)
			if want, absent := strings.CutPrefix(c.want, "!"); slices.Contains(got, want) == absent {
				t.Errorf("got %q, want %s", got, c.want)
			}
		})
	}
}
