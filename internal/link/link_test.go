package link_test

import (
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"dspcheck/internal/frontend"
	"dspcheck/internal/ir"
	"dspcheck/internal/ir/irtest"
	"dspcheck/internal/link"
)

type files = map[string]string

const (
	callsF   = "int f(void); int main(void) { return f(); }"
	usesF    = "int f(void); int g(void) { return f(); }"
	definesF = "int f(void) { return 1; }"
	weakF    = "__attribute__((weak)) int f(void) { return 0; }"
	// The loops keep these functions from being inlined.
	sumHeader   = "static inline int f(int *p) { int s = 0; for (int i = 0; i < N; i++) s += p[i]; return s; }"
	stateHeader = "static int n; static inline int f(void) { while (n < 9) n++; return n; }"
)

// find returns the object of that name as one unit sees it.
func find(t *testing.T, prog *ir.Program, file, name string) *ir.Object {
	t.Helper()
	for _, u := range prog.Units {
		for _, o := range u.Objects {
			if o.Name == name && strings.HasSuffix(filepath.ToSlash(u.File), "/"+file) {
				return o
			}
		}
	}
	t.Fatalf("%s has no %s", file, name)
	return nil
}

func TestResolution(t *testing.T) {
	for _, c := range []struct {
		name   string
		files  files
		symbol string
		want   map[string]string // for each file, the one whose definition it gets, or ""
	}{
		{"one definition", files{"a.c": callsF, "lib/b.c": definesF}, "f", map[string]string{"a.c": "lib/b.c"}},
		{"static functions", files{"a.c": "static " + definesF, "b.c": "static " + definesF, "c.c": usesF},
			"f", map[string]string{"a.c": "a.c", "b.c": "b.c", "c.c": ""}},
		{"static variables", files{
			"a.c": "static int v[2]; int *a(void) { return v; }", "b.c": "int v[4];", "c.c": "extern int v[]; int *c(void) { return v; }",
		}, "v", map[string]string{"a.c": "a.c", "c.c": "b.c"}},
		{"programs in folders", files{"x/main.c": callsF, "x/lib/f.c": definesF, "y/main.c": callsF, "y/f.c": definesF},
			"f", map[string]string{"x/main.c": "x/lib/f.c", "y/main.c": "y/f.c"}},
		{"programs in one folder", files{"a.c": "int v[2]; int main(void) { return v[0]; }", "b.c": "int v[2]; int main(void) { return v[1]; }"},
			"v", map[string]string{"a.c": "a.c", "b.c": "b.c"}},
		{"one main does not serve another", files{"a.c": callsF, "b.c": definesF + " int main(void) { return 0; }"},
			"f", map[string]string{"a.c": ""}},
		{"equally near", files{"a.c": callsF, "x/f.c": definesF, "y/f.c": definesF}, "f", map[string]string{"a.c": ""}},
		{"strong over weak", files{"a.c": callsF, "b.c": weakF, "far/c.c": definesF},
			"f", map[string]string{"a.c": "far/c.c", "b.c": "far/c.c"}},
		{"weak alone", files{"a.c": callsF, "b.c": weakF}, "f", map[string]string{"a.c": "b.c"}},
		{"tentative definitions", files{"a.c": "int v; int main(void) { return v; }", "b.c": "int v = 3;"},
			"v", map[string]string{"a.c": "b.c"}},
		{"tentative definitions of two programs", files{
			"x/a.c": "int v; int main(void) { return v; }", "x/b.c": "int v;", "y/a.c": "int v; int main(void) { return v; }",
		}, "v", map[string]string{"x/b.c": "x/a.c", "y/a.c": "y/a.c"}},
		{"tentative definitions of two sizes", files{"a.c": "int v[2];", "b.c": "int v[3];"}, "v", map[string]string{"a.c": "a.c", "b.c": "b.c"}},
		{"copies of a header", files{
			"h.h": sumHeader,
			"a.c": "#define N 4\n#include \"h.h\"\nint a(int *p) { return f(p); }",
			"b.c": "#define N 4\n#include \"h.h\"\nint b(int *p) { return f(p); }",
			"c.c": "#define N 8\n#include \"h.h\"\nint c(int *p) { return f(p); }",
		}, "f", map[string]string{"a.c": "a.c", "b.c": "a.c", "c.c": "c.c"}},
		{"copies with their own state", files{
			"h.h": stateHeader, "a.c": "#include \"h.h\"\nint a(void) { return f(); }", "b.c": "#include \"h.h\"\nint b(void) { return f(); }",
		}, "f", map[string]string{"a.c": "a.c", "b.c": "b.c"}},
		{"an included source file", files{"all.c": `#include "f.c"`, "f.c": definesF, "main.c": callsF},
			"f", map[string]string{"all.c": "f.c", "main.c": "f.c"}},
	} {
		t.Run(c.name, func(t *testing.T) {
			prog := irtest.Files(t, frontend.Config{}, c.files)
			for file, want := range c.want {
				got := find(t, prog, file, c.symbol).Linked()
				if want == "" && got.Defined || want != "" && got != find(t, prog, want, c.symbol) {
					t.Errorf("%s links to %s (defined: %v), want %q", file, got.Unit.File, got.Defined, want)
				}
			}
			for _, f := range prog.Funcs {
				if f.Object.Linked().Func != f && !f.Object.Weak {
					t.Errorf("a second copy of %s is listed", f.Name)
				}
			}
		})
	}
}

func TestSizeOfUndefinedVariable(t *testing.T) {
	use := func(name, size string) string {
		return "extern char v[" + size + "]; char *" + name + "(void) { return v; }"
	}
	if got := irtest.Object(t, irtest.Program(t, use("a", ""), use("b", "4")), "v").Type.Size; got != 4 {
		t.Errorf("with one size given, got %d", got)
	}
	if got := irtest.Object(t, irtest.Program(t, use("a", "2"), use("b", "4"), use("c", "2")), "v").Type.Size; got != -1 {
		t.Errorf("with sizes that disagree, got %d", got)
	}
}

func TestDesignReachesDefinition(t *testing.T) {
	prog := irtest.Program(t, "void f(int *p) { *p = 0; }", "/* dspcheck: writes p[0..0] */ void f(int *p); void g(int *p) { f(p); }")
	if d := irtest.Func(t, prog, "f").Object.Design; d == nil || len(d.Regions) != 1 {
		t.Errorf("the definition has the design %v", d)
	}
}

func TestSplit(t *testing.T) {
	const ring = "struct ring { int at; };\n"
	prog := irtest.Files(t, frontend.Config{}, files{
		"sum.h":    "#define N 4\n" + sumHeader + "\nint log_it(int);",
		"caller.c": callsF, "callee.c": definesF,
		"reader.c": "extern int shared; int get(void) { return shared; }",
		"writer.c": "extern int shared; void set(void) { shared = 1; }",
		"put.c":    ring + "void put(struct ring *r) { r->at++; }",
		"peek.c":   ring + "int peek(struct ring *r) { return r->at; }",
		"one.c":    "#include \"sum.h\"\nint one(int *p) { return log_it(f(p)); }",
		"two.c":    "#include \"sum.h\"\nint two(int *p) { return log_it(f(p)) + 1; }",
	})
	if whole := link.Split(prog, 1<<20); len(whole) != 1 || whole[0] != prog {
		t.Fatalf("a program that fits was split in %d", len(whole))
	}
	var got []string
	for _, part := range link.Split(prog, 1) {
		var names []string
		for _, f := range part.Funcs {
			names = append(names, f.Name)
		}
		slices.Sort(names)
		got = append(got, strings.Join(names, " "))
		for _, u := range part.Units {
			for _, o := range u.Objects {
				if def := o.Linked(); !slices.Contains(part.Units, def.Unit) || def.Func != nil && !slices.Contains(part.Funcs, def.Func) {
					t.Errorf("%s of %s stands for an object outside its part", o.Name, u.File)
				}
			}
		}
	}
	slices.Sort(got)
	if want := []string{"f main", "f one", "f two", "get set", "peek put"}; !slices.Equal(got, want) {
		t.Errorf("the parts have %q, want %q", got, want)
	}
}
