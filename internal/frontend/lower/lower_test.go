package lower_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"dspcheck/internal/frontend"
	"dspcheck/internal/ir"
	"dspcheck/internal/ir/irtest"
)

// effects lists the operations of f that allocate or touch memory.
func effects(f *ir.Func) string {
	var list []string
	for _, b := range f.Blocks {
		for _, v := range b.Values {
			if v.Op >= ir.Load || v.Op == ir.Alloc || v.Op == ir.Unknown {
				list = append(list, v.Op.String())
			}
		}
	}
	return strings.Join(list, " ")
}

func TestEffects(t *testing.T) {
	const header = `
		#include <stdarg.h>
		#include <stdio.h>
		#include <stdlib.h>
		#include <string.h>
		void use(int *);
		static inline int pair(short **p) { int v; memcpy(&v, *p, 4); *p += 2; return v; }
		static int looped(short *p) { while (*p) p++; return 0; }
		/* dspcheck: reads p[0..1] */
		static int designed(short *p) { return *p; }
		int f(short *p, char *s, int n, ...) {`
	for body, want := range map[string]string{
		`int x = n, *q = &x; *q += 1; return x;`:          "",
		`int x = n; use(&x); return x;`:                   "Alloc Store Call Load",
		`volatile int x = n; return x;`:                   "Alloc Store Load",
		`int x = 0; while (n--) x ^= pair(&p); return x;`: "Load",
		`return looped(p);`:                               "Call",
		`return designed(p);`:                             "Call",
		`int a[n]; return a[0];`:                          "Alloc Load",
		`return *(char *)malloc(n);`:                      "Alloc Load",
		`memcpy(p, s, n); memset(s, 0, n);`:               "Copy Fill",
		`strcpy(s, "abc");`:                               "StrLen Copy",
		`snprintf(s, n, "%d", n);`:                        "Touch",
		`abort(); return *p;`:                             "",
		`return __builtin_bswap32(n);`:                    "Data",
		`__asm("" ::: "memory");`:                         "Havoc",
		`__asm("nop");`:                                   "",
		`__asm("mrs %0, ipsr" : "=r"(n)); return n;`:      "Unknown",
		`va_list l; va_start(l, n); n = va_arg(l, int); va_end(l); return n;`: "Data Data",
	} {
		t.Run(body, func(t *testing.T) {
			f := irtest.Func(t, irtest.Program(t, header+body+"}"), "f")
			if got := effects(f); got != want {
				t.Errorf("got %q, want %q\n%v", got, want, f)
			}
		})
	}
}

func TestWindows(t *testing.T) {
	const header = `
		struct s { short head[4]; int n; char tail[8]; } g;
		struct one { int n; char tail[1]; };
		struct flexible { int n; char tail[]; };
		struct laid { int n; char tail[8]; };
		int grid[3][5];
		int f(struct s *p, struct one *o, struct flexible *x, void *raw, int i) { return `
	for expr, want := range map[string]string{
		`p->head[i]`:                    "p->head:8",
		`g.tail[i]`:                     "g.tail:8",
		`p->tail[i]`:                    "p->tail:8",
		`o->tail[i]`:                    "",
		`o[1].tail[i]`:                  "o[1].tail:1",
		`x->tail[i]`:                    "",
		`((struct laid *)raw)->tail[i]`: "",
		`grid[i][i]`:                    "grid[i]:20",
		`grid[0][i]`:                    "",
		`grid[0][5]`:                    "grid[0]:20",
		`*(&grid[1][0] + i)`:            "",
	} {
		var got []string
		for _, v := range irtest.Values(irtest.Func(t, irtest.Program(t, header+expr+";}"), "f"), ir.Member) {
			got = append(got, fmt.Sprint(v.Name, ":", v.Int))
		}
		if strings.Join(got, " ") != want {
			t.Errorf("%s has the windows %q, want %q", expr, got, want)
		}
	}
}

func TestNamesAndPlaces(t *testing.T) {
	f := irtest.Func(t, irtest.Program(t, `struct fir { int taps; };
static int first(const int *p) { return p[0]; }
void f(struct fir *s, int *dst) {
#pragma omp simd
    for (int i = 0; i < s->taps; i++)
        dst[i + 1] = first(dst);
}`), "f")
	at := func(p ir.Pos) string { return fmt.Sprintf("%d:%d-%d:%d", p.Line, p.Col, p.EndLine, p.EndCol) }
	loads, loop := irtest.Values(f, ir.Load), f.Loops[0]
	got := []string{
		irtest.Values(f, ir.Phi)[0].Name, loads[0].Field, at(loads[0].Pos), at(irtest.Values(f, ir.Store)[0].Pos),
		at(loads[1].Pos), loads[1].Via.Callee, at(loads[1].Via.Pos), at(loop.Extent), loop.Pragmas[0].Text,
	}
	want := []string{"i", "fir.taps", "5:25-5:32", "6:9-6:19", "2:41-2:45", "first", "6:22-6:32", "5:5-6:33", "omp simd"}
	if !slices.Equal(got, want) {
		t.Errorf("got  %q\nwant %q", got, want)
	}
}

func TestUnsupportedCostsOneFunction(t *testing.T) {
	prog := irtest.Files(t, frontend.Config{}, map[string]string{"a.c": `
		typedef int four __attribute__((vector_size(16)));
		int outer(int n) { four v = {{1}}; return v[n]; }
		int other(int *p) { return *p + outer(1); }`})
	gaps := prog.Units[0].Gaps
	if len(gaps) != 1 || gaps[0].Func != "outer" || !strings.Contains(gaps[0].Cause, "is not supported") {
		t.Errorf("got the gaps %v", gaps)
	}
	if got := effects(irtest.Func(t, prog, "other")); got != "Load Call" {
		t.Errorf("the other function has the effects %q", got)
	}
}

func BenchmarkLargeInput(b *testing.B) {
	for name, src := range map[string]string{
		"table":    "const short t[] = {" + strings.Repeat("-7,", 500_000) + "};",
		"branches": "int f(int *p, int n) { int k = 0; while (n--) {" + strings.Repeat("if (*p++) k++;", 2000) + "} return k; }",
		"exits":    "int f(int *p) { int k = 0;" + strings.Repeat("if (p[k]) goto end; k++;", 2000) + "end: return k; }",
	} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				irtest.Program(b, src)
			}
		})
	}
}

func TestNothingGuessedLooksKnown(t *testing.T) {
	prog := irtest.Files(t, frontend.Config{}, map[string]string{"a.c": `
		#include "missing.h"
		struct s { int before; handle_t h; int after; } g;
		int sized[LENGTH];
		enum { FIRST = BASE, SECOND };
		int size(void) { return sizeof(struct s); }
		int counted(void) { return SECOND; }
		int length(void) { return sizeof sized; }
		int offset(void) { return (char *)&g.after - (char *)&g; }
		int early(void) { return (char *)&g.before - (char *)&g; }`})
	for name, known := range map[string]bool{"size": false, "counted": false, "length": false, "offset": false, "early": true} {
		if f := irtest.Func(t, prog, name); (len(irtest.Values(f, ir.Unknown)) == 0) != known {
			t.Errorf("want known = %t in\n%v", known, f)
		}
	}
	for _, name := range []string{"g", "sized"} {
		if size := irtest.Object(t, prog, name).Type.Size; size != -1 {
			t.Errorf("%s has the size %d", name, size)
		}
	}
}

func TestRedeclarationMayNameItself(t *testing.T) {
	prog := irtest.Program(t, `
		extern int t[4]; int t[sizeof t / sizeof *t];
		short x; __typeof__(x) x = 1;`)
	for name, want := range map[string]int64{"t": 16, "x": 2} {
		if size := irtest.Object(t, prog, name).Type.Size; size != want {
			t.Errorf("%s has the size %d, want %d", name, size, want)
		}
	}
}

func TestVoidVariableIsAPlainGap(t *testing.T) {
	u := irtest.Files(t, frontend.Config{}, map[string]string{"a.c": "void f(void) { void n = 5; }"}).Units[0]
	if len(u.Gaps) != 1 || strings.Contains(u.Gaps[0].Cause, "internal error") {
		t.Errorf("got the gaps %v", u.Gaps)
	}
}
