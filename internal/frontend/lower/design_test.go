package lower_test

import (
	"fmt"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	"dspcheck/internal/frontend"
	"dspcheck/internal/ir"
	"dspcheck/internal/ir/irtest"
)

const declarations = `#include <stdint.h>
#define BLOCK (2 * 8u)
#define FRAME ((int)(0.02f * 8000 + 0.5))
#define MIN(a, b) ((a) < (b) ? (a) : (b))
enum { TAPS = 5 }; static const int fixed = 3; int total, table[9];
struct fir { uint16_t taps; float *coef; int buf[4]; unsigned mode : 2; };
`

// withDesign lowers a function whose design starts at 7:14.
func withDesign(t *testing.T, design string) *ir.Program {
	return irtest.Program(t, declarations+"/* dspcheck: "+design+" */\nint f(short *p, short *end, int n, struct fir *s, void *raw) { return 0; }")
}

func designOf(t *testing.T, prog *ir.Program, name string) string {
	t.Helper()
	if d := irtest.Object(t, prog, name).Design; d != nil {
		return d.String()
	}
	return ""
}

func TestDesignTerms(t *testing.T) {
	const coef, taps = "(Load float * (PtrAdd $3 4 [1]) .fir.coef)", "(Load u16 (PtrAdd $3 0 [1]) .fir.taps)"
	for design, want := range map[string]string{
		"reads p[0..n-1]":                                   "reads $0[0..(Sub $2 1)]*2",
		"reads and writes p[-1..BLOCK]":                     "writes $0[-1..16]*2",
		"writes raw[TAPS..fixed*sizeof(struct fir)]":        "writes $4[5..84]*1",
		"reads p[sizeof *p..FRAME], *end":                   "reads $0[2..160]*2\nreads $1[0..0]*2",
		"reads [p, end-1]":                                  "reads $0[0..(Add (PtrDiff $1 $0 [2]) -1)]*2",
		"reads [p+1, p+n]":                                  "reads $0[1..$2]*2",
		"reads (p+n)[0..2], p[n]":                           "reads $0[$2..(Add $2 2)]*2\nreads $0[$2..$2]*2",
		"reads ((uint32_t *)raw)[0..n]":                     "reads $4[0..$2]*4",
		"reads s->coef[0..s->taps]":                         "reads " + coef + "[0.." + taps + "]*4",
		"writes s->buf[0..n]":                               "writes (PtrAdd $3 8 [1] .fir.buf)[0..$2]*4",
		"reads table[0..total]":                             "reads &table[0..(Load i32 &total)]*4",
		"reads p[0..MIN(n, 8)], p[1..max(n, 2)]":            "reads $0[0..(Min $2 8)]*2\nreads $0[1..(Max $2 2)]*2",
		"reads p[0..n ? 1 : 2]":                             "reads $0[0..(Select (Ne $2 0) 1 2)]*2",
		"requires 0 <= n < 4":                               "requires (Both (Le 0 $2) (Lt $2 4))",
		"requires p, end != NULL, !(n & 1)":                 "requires (Ne $0 0)\nrequires (Ne $1 0)\nrequires (Not (Ne (And $2 1) 0))",
		"requires n <= (uint8_t)-1 || n > UINT32_MAX":       "requires (Either (Le $2 255) (Lt 4294967295 $2))",
		"requires n < UINT64_MAX":                           "requires (Lt $2 (Add (Mul 9223372036854775807 2) 1))",
		"requires s->mode == 1":                             "requires (Eq (And (Load u8 (PtrAdd $3 24 [1]) .fir.mode) 3) 1)",
		"ensures result <= n; ensures s->coef == raw":       "ensures (Le (Result) $2)\nensures (Eq " + coef + " $4)",
		"separate p, s->coef":                               "separate $0 " + coef,
		"context { input, output: s->coef -> main:alloc1 }": "context " + coef + "->main:alloc1; " + coef + "->main:alloc1",
		"receives p[0..n], result":                          "receives $0[0..$2]*2\nreceives result",
		"later receives *p; later reads *end":               "later receives $0[0..0]*2\nlater reads $1[0..0]*2",
		"reads string raw, at most p[0..n]":                 "reads $4[0..(StrLen $4)]*1\nreads at most $0[0..$2]*2",
		"writes string raw[0..strlen(p)]":                   "writes string $4[0..(StrLen $0)]*1",
		"untrusted n, p; entry callback":                    "untrusted $2\nuntrusted $0\nentry callback",

		"reads q[0..n]":           "7:20: q is not a parameter of f, a global, an enumerator or a macro",
		"reads p[0..BLOCK+m]":     "7:31: m is not a parameter of f, a global, an enumerator or a macro",
		"reads n[0..1]":           "7:20: expected a pointer, found int",
		"reads p[0..end]":         "7:25: expected an integer, found short *",
		"reads p[0..s->tap]":      "7:28: struct fir has no member tap",
		"reads [p, s->coef]":      "7:24: short * and float * point to elements of different sizes",
		"requires n / (TAPS-5)":   "7:25: division by zero",
		"requires n < 1.5":        "7:25: expected an integer, found double",
		"requires result":         "7:23: only ensures can name the result",
		"requires f(n)":           "7:23: a design can call only min and max, not f",
		"requires n > ; reads *p": "7:25: expected a name or a number at the end",
	} {
		t.Run(design, func(t *testing.T) {
			prog := withDesign(t, design)
			if got := designOf(t, prog, "f"); got != want {
				t.Errorf("got  %s\nwant %s", got, want)
			}
			if got, want := prog.Units[0].DesignErrors, irtest.Object(t, prog, "f").Design.Errors; !slices.Equal(got, want) {
				t.Errorf("the unit has the errors %v, want %v", got, want)
			}
		})
	}
}

func TestAnnotations(t *testing.T) {
	const counted = "struct v { int n; short data[] __attribute__((counted_by(n))); }; void grow(struct v *);"
	for src, want := range map[string]string{
		`void f(int n, const short x[n], int y[static 4]) {}`:                "reads $1[0..(Sub $0 1)]*2\nwrites $2[0..3]*4",
		`void f(int x[4], int y[]) {}`:                                       "",
		`void f(int k, int x[k + 1]); void f(int n, int *x) {}`:              "writes $1[0..(Sub (Add $0 1) 1)]*4",
		`void f(int r, int c, const float m[r][c]) {}`:                       "reads $2[0..(Sub (Mul (Add (Sub $0 1) 1) $1) 1)]*4",
		`int g(void); void f(int x[g()]) {}`:                                 "",
		"/* dspcheck: reads x[0..n] */ void f(int n, int x[n]) {}":           "reads $1[0..$0]*4",
		`__attribute__((access(read_only, 1, 2))) void f(void *p, int n) {}`: "reads $0[0..(Sub $1 1)]*1",
		`__attribute__((access(write_only, 1))) void f(int *p) {}`:           "",
		counted + `int f(struct v *s, int i) { return s->data[i] + s->n; }`:  "writes (PtrAdd $0 4 [1] .v.data)[0..(Sub (Load i32 (PtrAdd $0 0 [1]) .v.n) 1)]*2",
		counted + `void f(struct v *s) { s->data[s->n++] = 0; }`:             "",
		counted + `void f(struct v *s) { grow(s); s->data[s->n - 1] = 0; }`:  "",
	} {
		t.Run(src, func(t *testing.T) {
			if got := designOf(t, irtest.Program(t, src), "f"); got != want {
				t.Errorf("got  %s\nwant %s", got, want)
			}
		})
	}
}

func errorsOf(u *ir.Unit) string {
	var list []string
	for _, e := range u.DesignErrors {
		list = append(list, fmt.Sprintf("%d: %s", e.Pos.Line, e.Message))
	}
	return strings.Join(list, "\n")
}

func TestWhereDesignsStand(t *testing.T) {
	prog := irtest.Files(t, frontend.Config{}, map[string]string{
		"lib.h": `/* dspcheck: reads from[0..count-1] */
			void both(const int *from, int count);
			void trailing(int *p); // dspcheck: writes p[0..1]
			void plain(int *p);
			// dspcheck: reads p[0..1]
			extern int *p;
			void listed(char *, int), own(char *text);`,
		"lib.design": `listed(char *s, int n) { writes s[0..n]; }
			own { reads text[0..2]; }
			elsewhere { reads whatever[0..1]; }`,
		"a.c": `#include "lib.h"
			/* dspcheck: reads x[0..n-1]; requires n > 0 */
			void both(const int *x, int n) { trailing(p); plain(p); listed(0, 0); own(0); }
			// dspcheck: reads p[0..m]
			void unused(int *p);`,
	})
	for name, want := range map[string]string{
		"both":     "reads $0[0..(Sub $1 1)]*4\nrequires (Lt 0 $1)",
		"trailing": "writes $0[0..1]*4",
		"plain":    "",
		"listed":   "writes $0[0..$1]*1",
		"own":      "reads $0[0..2]*1",
	} {
		if got := designOf(t, prog, name); got != want {
			t.Errorf("%s: got %q, want %q", name, got, want)
		}
	}
	want := "4: m is not a parameter of unused, a global, an enumerator or a macro\n5: the design does not stand before a function"
	if got := errorsOf(prog.Units[0]); got != want {
		t.Errorf("got the errors\n%s\nwant\n%s", got, want)
	}
}

func TestPrototypeMayNameParametersOtherwise(t *testing.T) {
	prog := irtest.Files(t, frontend.Config{}, map[string]string{
		"a.c":        `void f(int *); void g(int *q) { f(q); }`,
		"b.c":        `void f(int *p) {} void h(int a) {}`,
		"lib.design": "f { reads p[0..1] }\nh(a, b) { requires a }",
	})
	if got := designOf(t, prog, "f"); got != "reads $0[0..1]*4" {
		t.Errorf("got the design %q", got)
	}
	if got := errorsOf(prog.Units[0]) + errorsOf(prog.Units[1]); got != "2: the parameter list has 2 names, but h takes 1" {
		t.Errorf("got the errors %q", got)
	}
}

func TestMissingHeaderMakesNoDesignError(t *testing.T) {
	prog := irtest.Files(t, frontend.Config{}, map[string]string{"a.c": `
		#include "generated.h"
		/* dspcheck: reads p[0..3]; requires n < LIMIT */
		int f(int *p, int n) { return p[n]; }`})
	u := prog.Units[0]
	noted := slices.ContainsFunc(u.Gaps, func(g ir.Gap) bool { return strings.HasPrefix(g.Cause, "the design of f is not used") })
	if d := designOf(t, prog, "f"); d != "" || len(u.DesignErrors) > 0 || !noted {
		t.Errorf("got the design %q, the errors %v and the gaps %v", d, u.DesignErrors, u.Gaps)
	}
}

// The examples in the manual form one program, in which every function has a design.
func TestManual(t *testing.T) {
	page, err := os.ReadFile("../../../docs/designs.md")
	if err != nil {
		t.Fatal(err)
	}
	files := map[string]string{}
	for _, m := range regexp.MustCompile("(?s)```(c|design)\r?\n(.*?)```").FindAllStringSubmatch(string(page), -1) {
		files["manual."+m[1]] += m[2]
	}
	prog := irtest.Files(t, frontend.Config{}, files)
	if u := prog.Units[0]; len(u.DesignErrors)+len(u.Gaps) > 0 || len(prog.Funcs) == 0 {
		t.Errorf("%d functions, the errors %v and the gaps %v", len(prog.Funcs), u.DesignErrors, u.Gaps)
	}
	for _, o := range prog.Units[0].Objects {
		if o.Storage == ir.Function && (o.Design == nil || len(o.Design.Errors) > 0) {
			t.Errorf("%s has the design %v", o.Name, o.Design)
		}
	}
}
