package history_test

import (
	"fmt"
	"strings"
	"testing"

	"dspcheck/alias"
	"dspcheck/analysis"
	"dspcheck/internal/ir"
	"dspcheck/internal/ir/irtest"
	"dspcheck/regions/internal/entry"
	"dspcheck/regions/internal/history"
	"dspcheck/regions/internal/witness"
)

// tell returns the first history that breaks the entry f of a program, within a small budget.
func tell(t *testing.T, source string) string {
	t.Helper()
	const steps = 200_000
	prog := irtest.Program(t, source)
	out, err := analysis.Run(t.Context(), prog, []*analysis.Analyzer{alias.Analyzer}, analysis.Options{Jobs: 1})
	if err != nil {
		t.Fatal(err)
	}
	info := out.Results[alias.Analyzer].(*alias.Info)
	entries := entry.Find(prog, info)
	cast := history.NewProgram(prog, info, entries, everyValue).Cast(entries.Of(irtest.Func(t, prog, "f")))
	var told []string
	if faults := history.Search(cast, new(witness.Cache), nil, steps); faults != nil {
		for _, s := range faults[0].History {
			told = append(told, fmt.Sprint(s.Times, " ", s.Entry.Name))
		}
	}
	return strings.Join(told, "; ")
}

func TestHistories(t *testing.T) {
	for name, c := range map[string]struct{ source, want string }{
		"a long count, in far fewer steps than calls": {
			`static char a[65536]; static unsigned n; void f(void) { a[n++] = 1; if (n > 65536) n = 0; }`, "65537 f"},
		"a leap stops where a mask wraps": {
			`static char a[1024]; static unsigned n; void f(void) { a[n] = 1; n = (n + 1) & 1023; }`, ""},
		"a leap stops where a countdown ends": {
			`static char a[500]; static unsigned n, left = 500; void f(void) { if (left) { a[n++] = 1; left--; } }`, ""},
		"init comes first": {
			`static char a[8]; static int n; void init(void) { n = 9; } void f(void) { a[n - 1] = 0; }`, "1 init; 1 f"},
		"an unset limit is none": {
			`static char a[8]; static int n, len; void resize(int to) { len = to; } void f(void) { a[n] = 0; if (++n == len) n = 0; }`, ""},
		"a step that the fault does not need is left out": {
			`static char a[8]; static int n, log; void a_init(void) { n = 9; } void b_init(void) { log = 1; }
			void f(void) { a[n - 1] = 0; log++; }`, "1 a_init; 1 f"},
		"an init function that does not test its count runs once": {
			`static char a[8]; static int n; void init(void) { n++; } void f(void) { a[n] = 0; }`, ""},
		"a table shrinks while a wrapping index is at its peak": {
			`static char a[8], b[4], *t = a; static unsigned n, len = 8; void shrink(void) { t = b; len = 4; }
			void f(void) { t[n] = 0; n = (n + 1) % len; }`, "7 f; 1 shrink; 1 f"},
		"a header's fields are chosen apart, and a length is tested after it is stored": {
			`static char a[16]; static unsigned total, got, on; void f(const unsigned char *d) {
				if (d[0] >> 4 == 1) { total = d[1]; got = on = 0; if (total <= 16) on = 1; }
				else if (on && got <= total) a[got++] = 0; }`, "1 f; 17 f"},
		"a setter drives an index that only its user sets": {
			`static char a[16]; static int w, lag; void set(int n) { if (n >= 0 && n <= 20) lag = n; }
			int f(void) { int r = w - lag; if (r < 0) r += 16; if (++w == 16) w = 0; return a[r]; }`, "1 f; 1 set; 1 f"},
		"a lock keeps the handler out": {
			`int irq_lock(void); static char a[8]; static volatile unsigned char n; __attribute__((interrupt)) void g(void) { n = 9; }
			void f(void) { irq_lock(); if (n < 8) a[n] = 0; }`, ""},
		"a stop is obeyed": {
			`void stop(void); static char a[8]; static int n; __attribute__((interrupt)) void f(void) { a[n] = 0; if (++n == 8) stop(); }`, ""},
	} {
		t.Run(name, func(t *testing.T) {
			if got := tell(t, c.source); got != c.want {
				t.Errorf("got the history %q, want %q", got, c.want)
			}
		})
	}
}

func everyValue(f *ir.Func) (all []*ir.Value) {
	for _, b := range f.Blocks {
		all = append(all, b.Values...)
	}
	return all
}
