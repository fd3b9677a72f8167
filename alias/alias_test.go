package alias_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"dspcheck/alias"
	"dspcheck/analysis"
	"dspcheck/internal/frontend"
	"dspcheck/internal/ir"
	"dspcheck/internal/ir/irtest"
)

func analyse(t testing.TB, prog *ir.Program) *alias.Info {
	t.Helper()
	out, err := analysis.Run(t.Context(), prog, []*analysis.Analyzer{alias.Analyzer}, analysis.Options{})
	if err != nil || len(out.Failures) > 0 {
		t.Fatal(err, out)
	}
	return out.Results[alias.Analyzer].(*alias.Info)
}

// see shows a pointer to a test without letting it escape.
const see = "int printf(const char *, ...);\n#define SEE(p) printf(\"\", p)\n"

func describe(objects []*ir.Object, complete bool) string {
	var names []string
	for _, o := range objects {
		names = append(names, o.Name)
	}
	if slices.Sort(names); !complete {
		names = append(names, "?")
	}
	return strings.Join(names, " ")
}

func TestPointsTo(t *testing.T) {
	const prelude = see + `#include <stdlib.h>
		#include <string.h>
		#include <stddef.h>
		#include <stdint.h>
		static int a[4], b[4], c[4];
		struct pair { int *x, *y; };
		static volatile int in;
		void unseen(void *);
		`
	for _, c := range []struct{ name, body, want string }{
		{"choice", "int *p = in ? a : b; SEE(p + 1);", "a b"},
		{"inclusion", "static int *p, *q; p = a; q = b; q = p; SEE(p); SEE(q);", "a; a b"},
		{"members", "static struct pair s; s.x = a; s.y = b; SEE(s.x); SEE(s.y);", "a; b"},
		{"image", "static struct pair s[2] = {{a, b}, {c + 1, 0}}; SEE(s[in].x); SEE(s[in].y);", "a c; b"},
		{"member array", "static struct { int *x, *v[3], *y; } s; s.x = a; s.v[in] = b; s.y = c; SEE(s.x); SEE(s.v[1]); SEE(s.y);", "a; b; c"},
		{"assignment", "struct pair s = {a, b}, t; t = s; SEE(t.y);", "b"},
		{"copy of any length", "struct pair s = {a, b}, t; memcpy(&t, &s, in); SEE(t.y);", "a b"},
		{"copy by bytes", "struct pair s = {a, b}, t; for (int i = 0; i < 8; i++) ((char *)&t)[i] = ((char *)&s)[i]; SEE(t.y);", "?"},
		{"union", "static union { int *x; char *y; } u; u.x = a; SEE(u.y);", "a"},
		{"enclosing structure", "static struct pair s = {a, b}; int **volatile p = &s.y; SEE(((struct pair *)((char *)p - offsetof(struct pair, y)))->x);", "a"},
		{"heap", "struct pair *s = malloc(sizeof *s); s->x = malloc(4); s->y = a; SEE(s); SEE(s->x);", "alloc1; alloc2"},
		{"fixed address", "static int *p = (int *)0x4000; SEE(p); SEE((int *)0x20);", "?; ?"},
		{"escaped holder", "static struct pair s = {a, b}; unseen(&s); SEE(s.x);", "a ?"},
		{"search", "SEE(memchr(a, 0, 4));", "a ?"},
	} {
		t.Run(c.name, func(t *testing.T) {
			prog := irtest.Program(t, prelude+"int main(void) {"+c.body+"}")
			info := analyse(t, prog)
			var got []string
			for _, v := range irtest.Values(irtest.Func(t, prog, "main"), ir.Data) {
				if v.Name == "printf" {
					got = append(got, describe(info.PointsTo(v.Args[1])))
				}
			}
			if strings.Join(got, "; ") != c.want {
				t.Errorf("got %q, want %q", got, c.want)
			}
		})
	}
}

// holds evaluates a claim such as "!modifies f g". The function "-" is unseen code.
func holds(t *testing.T, prog *ir.Program, info *alias.Info, claim string) bool {
	t.Helper()
	if positive, ok := strings.CutPrefix(claim, "!"); ok {
		return !holds(t, prog, info, positive)
	}
	words := strings.Fields(claim)
	fn := func(i int) *ir.Func {
		if words[i] == "-" {
			return nil
		}
		return irtest.Func(t, prog, words[i])
	}
	object := func(i int) *ir.Object {
		if owner, name, ok := strings.Cut(words[i], ":"); ok {
			allocs := irtest.Values(irtest.Func(t, prog, owner), ir.Alloc)
			return allocs[slices.IndexFunc(allocs, func(v *ir.Value) bool { return v.Object.Name == name })].Object
		}
		return irtest.Object(t, prog, words[i])
	}
	switch words[0] {
	case "escapes":
		return info.Escapes(object(1))
	case "taken":
		return info.AddressTaken(object(1))
	case "modifies":
		return info.MayModify(fn(1), object(2))
	case "writes":
		return slices.Contains(info.Writers(object(2)), fn(1))
	case "entry":
		return info.Entry(fn(1))
	case "recursive":
		return info.Recursive(fn(1))
	case "calls":
		return slices.Contains(info.Callees(fn(1)), fn(2)) && slices.Contains(info.Callers(fn(2)), fn(1))
	case "targets":
		return describe(info.Targets(irtest.Values(fn(1), ir.Call)[0])) == strings.Join(words[2:], " ")
	}
	t.Fatalf("malformed claim %q", claim)
	return false
}

func TestClaims(t *testing.T) {
	const skipped = "void skipped(void) { void nothing; extern int n; void set(void); n = 1; set(); }"
	const counter = "int n = 4; static int m; void set(void) { m = 1; } int main(void) { set(); return n + m; }"
	for _, c := range []struct {
		name    string
		sources []string
		claims  string
	}{
		{"library", []string{"int pub; static int own, given; int *get(void) { return &given; } void put(int *p) { *p = own; }"},
			"escapes pub, !escapes own, escapes given, !taken own, taken given, entry put, modifies put given, writes put pub, !modifies put own, !modifies get pub"},
		{"program", []string{
			"int a[4], b[4]; void fill(int *); void top(void) { fill(a); } int main(void) { top(); return b[0]; }",
			"void fill(int *p) { p[1] = 0; }",
		}, "!escapes a, taken a, !taken b, entry main, !entry fill, calls top fill, writes fill a, !writes top a, modifies main a, !modifies main b, !modifies - a"},
		{"unseen callee", []string{"void ext(int *); int pub; static int a, b; void f(void) { ext(&a); } int main(void) { b = 1; f(); }"},
			"escapes a, escapes pub, !escapes b, modifies f a, modifies f pub, !modifies f b"},
		{"held by what escapes", []string{"void ext(int **); static int a, *p = &a; int main(void) { ext(&p); }"}, "escapes a, modifies - a"},
		{"callback", []string{"void later(void (*)(void)); static int n; static void tick(void) { n++; } int main(void) { later(tick); }"},
			"entry tick, !escapes n, modifies - n"},
		{"call by name", []string{"void ext(void); static int n; void set(void) { n = 1; } int main(void) { set(); ext(); }"}, "modifies - n"},
		{"argument of another caller", []string{"void ext(void); static int s; void init(int *p) { *p = 1; } int main(void) { init(&s); ext(); }"},
			"modifies init s, !modifies - s"},
		{"stored argument", []string{"void ext(void); static int s, *kept; void tick(void) { *kept = 1; } int main(void) { kept = &s; ext(); }"},
			"modifies - s, !escapes s"},
		{"locals", []string{"void ext(void); void f(int i) { int t[2], u[2]; t[i] = u[i]; ext(); if (i) f(0); } " +
			"static void r(int *p, int i) { int t[2]; p[i] = 0; while (i--) r(t, 0); } void g(int *p) { r(p, 1); }"},
			"writes f f:t, !modifies - f:t, !modifies f f:t, modifies r r:t, recursive r, !recursive g, entry f"},
		{"casts", []string{"static int a, b; unsigned f(void) { return (unsigned)&a; } int g(void) { return ((unsigned)&b & 3) == 0; }"},
			"escapes a, !escapes b"},
		{"variable arguments", []string{"static int a; void v(int n, ...) {} int main(void) { v(1, &a); }"}, "escapes a"},
		{"assembly", []string{`static int a; void f(void) { __asm__ volatile("" ::: "memory"); } int main(void) { f(); return a; }`}, "modifies f a"},
		{"constant", []string{"void ext(const int *); const int k[2] = {1, 2}; void f(void) { ext(k); }"}, "escapes k, !modifies f k"},
		{"vector table", []string{"static int n; static void isr(void) { n++; } void (*const vectors[])(void) = {isr}; int main(void) { return n; }"},
			"entry isr, writes isr n"},
		{"inlined helper", []string{"void ext(void); static int n, buf[2]; static int *get(void) { n++; return buf; } int main(void) { *get() = 1; ext(); }"},
			"!entry get, !escapes buf, writes main buf, !modifies - n"},
		{"function pointers", []string{`static int a, b;
			void f(int *p) { *p = 1; } void g(int *p) {} void h(int *p) { b = 1; }
			struct ops { void (*run)(int *), (*stop)(int *); };
			static const struct ops table[] = {{f, h}, {g, h}};
			void go(const struct ops *o) { o->run(&a); }
			void quit(const struct ops *o) { o->stop(0); }
			int main(int n, char **v) { go(&table[n]); quit(table); }`},
			"targets go f g, targets quit h, calls go f, !calls go h, !entry f, modifies go a, !modifies go b, !modifies quit a"},
		{"given function pointer", []string{"static int a; void go(void (*f)(int *)) { f(&a); }"}, "targets go ?, escapes a"},
		{"weak in a library", []string{"int pub; __attribute__((weak)) void hook(void) {} void go(void) { hook(); }"}, "targets go hook ?, modifies go pub"},
		{"weak in a program", []string{"int pub; __attribute__((weak)) void hook(void) {} int main(void) { hook(); }"}, "targets main hook, !modifies main pub"},
		{"nothing skipped", []string{counter}, "!escapes n, !entry set"},
		{"skipped function", []string{counter, skipped}, "escapes n, entry set, !escapes m"},
		{"two programs", []string{"int n; int main(void) { return n; }", "int n; void set(void) { n = 1; } int main(void) { set(); }"},
			"!escapes n, !modifies set n"},
		{"library of two programs", []string{
			"int n; void set(void); int main(void) { set(); return n; }", "int n; void set(void); int main(void) { set(); return n; }",
			"extern int n; void set(void) { n = 1; }",
		}, "modifies set n"},
	} {
		t.Run(c.name, func(t *testing.T) {
			files := map[string]string{}
			for i, source := range c.sources {
				files[fmt.Sprint(i, ".c")] = source
			}
			prog := irtest.Files(t, frontend.Config{}, files)
			info := analyse(t, prog)
			for claim := range strings.SplitSeq(c.claims, ", ") {
				if !holds(t, prog, info, claim) {
					t.Errorf("want %s", claim)
				}
			}
		})
	}
}

func TestLibraryNearerToOneProgram(t *testing.T) {
	const app = "void lib(void); static int %[1]s; void hook(void) { %[1]s = 1; } int main(void) { lib(); return %[1]s; }"
	prog := irtest.Files(t, frontend.Config{}, map[string]string{
		"near.c": fmt.Sprintf(app, "x"), "examples/far.c": fmt.Sprintf(app, "y"), "lib.c": "void hook(void); void lib(void) { hook(); }",
	})
	info := analyse(t, prog)
	for _, claim := range []string{"modifies lib x", "modifies lib y", "targets lib hook ?"} {
		if !holds(t, prog, info, claim) {
			t.Errorf("want %s", claim)
		}
	}
}

func TestHugeSetStaysSound(t *testing.T) {
	var names []string
	for i := range 3000 {
		names = append(names, fmt.Sprint("v", i))
	}
	prog := irtest.Program(t, fmt.Sprintf("static int %s; static int *all[] = {&%s}; int main(int i, char **v) { *all[i] = 1; }",
		strings.Join(names, ", "), strings.Join(names, ", &")))
	info, main := analyse(t, prog), irtest.Func(t, prog, "main")
	for _, name := range names {
		if !info.MayModify(main, irtest.Object(t, prog, name)) {
			t.Fatalf("main is said to leave %s alone", name)
		}
	}
}

func TestAPanicCostsOneFunction(t *testing.T) {
	prog := irtest.Program(t, see+`
		static int x, y, *kept;
		static void broken(int *p) { while (*p) kept = p++; }
		int main(void) { int *q = &y; SEE(q); broken(&x); return *kept; }`)
	broken := irtest.Func(t, prog, "broken")
	irtest.Values(broken, ir.Store)[0].Args = nil
	out, err := analysis.Run(t.Context(), prog, []*analysis.Analyzer{alias.Analyzer}, analysis.Options{})
	if err != nil || len(out.Failures) > 0 || len(out.Skipped) != 1 || !strings.Contains(out.Skipped[broken], "internal error") {
		t.Fatalf("%v, failures %v, skipped %v", err, out.Failures, out.Skipped)
	}
	info := out.Results[alias.Analyzer].(*alias.Info)
	for name, want := range map[string]bool{"x": true, "kept": true, "y": false} {
		if got := info.Escapes(irtest.Object(t, prog, name)); got != want {
			t.Errorf("%s escapes: %v, want %v", name, got, want)
		}
	}
}
