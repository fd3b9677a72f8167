package recover

import (
	"flag"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"dspcheck/internal/frontend"
	"dspcheck/internal/frontend/syntax"
	"dspcheck/internal/target"
	"dspcheck/internal/testenv"
)

var update = flag.Bool("update", false, "rewrite the .golden files")

// recovered returns a program as recover leaves it, and how it came to be so.
func recovered(t *testing.T, text string, cfg frontend.Config) (string, *file) {
	t.Helper()
	path := filepath.Join(testenv.Tree(t, map[string]string{"a.c": text}), "a.c")
	files := Rewrite(func(texts map[string]string, visit func(*syntax.Func)) {
		cfg.Overlay = texts
		funcs, err := frontend.New(frontend.Options{}).Syntax(t.Context(), path, cfg, func(p string) bool { return p == path })
		if err != nil {
			t.Fatal(err)
		}
		for _, fn := range funcs {
			visit(fn)
		}
	})
	if len(files) != 1 {
		t.Fatalf("no functions in:\n%s", text)
	}
	if err := files[0].err; err != nil {
		t.Fatalf("%v\n%s", err, files[0].current.Text)
	}
	return files[0].current.Text, files[0]
}

func on(t *testing.T, name string) frontend.Config {
	t.Helper()
	machine, err := target.Lookup(name)
	if err != nil {
		t.Fatal(err)
	}
	return frontend.Config{Target: machine}
}

// output compiles and runs a program. Overflow and stray indices are traps.
func output(t *testing.T, text string, flags ...string) string {
	t.Helper()
	dir := testenv.Tree(t, map[string]string{"a.c": text})
	build := exec.CommandContext(t.Context(), testenv.Tool(t, "cc"),
		append(flags, "-fsanitize=undefined", "-fsanitize-undefined-trap-on-error", "-o", "a.out", "a.c")...)
	build.Dir = dir
	if out, err := build.CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, out)
	}
	out, err := exec.CommandContext(t.Context(), filepath.Join(dir, "a.out")).Output()
	if err != nil || len(out) == 0 {
		t.Fatalf("%v, after:\n%s", err, out[max(len(out)-200, 0):])
	}
	return string(out)
}

func TestPrograms(t *testing.T) {
	paths, _ := filepath.Glob("testdata/*.c")
	for _, path := range paths {
		t.Run(filepath.Base(path), func(t *testing.T) {
			t.Parallel()
			text := testenv.Read(t, path)
			got, r := recovered(t, text, frontend.Config{})
			report := got
			for _, refusal := range r.refusals {
				line, _ := r.original.Position(r.originalOffset(refusal.offset))
				report += fmt.Sprintf("// %d: %s: %s\n", line, refusal.pointer, refusal.reason)
			}
			if *update {
				if err := os.WriteFile(path+".golden", []byte(report), 0o666); err != nil {
					t.Fatal(err)
				}
			}
			if report != testenv.Read(t, path+".golden") {
				t.Errorf("got:\n%s", report)
			}
			if again, _ := recovered(t, got, frontend.Config{}); again != got {
				t.Errorf("a second run gives:\n%s", again)
			}
			for _, flags := range [][]string{{"-Wall", "-Werror"}, {"-DEXTRA"}} {
				if want, have := output(t, text, flags...), output(t, got, flags...); have != want {
					t.Errorf("with %s it prints\n%s\ninstead of\n%s", flags, have, want)
				}
			}
		})
	}
}

func TestForms(t *testing.T) {
	const strided = `void f(char *p, int step, int n) { for (int i = 0; i < n; i++) { *p = 0; p += step; } }`
	const packed = `void f(char *p, int n) { for (int i = 0; i < n; i++) for (int j = 0; j <= i; j++) *p++ = 0; }`
	const counted = `void f(char *p, long n) { while (n-- > 0) *p++ = 0; }`
	for _, c := range []struct {
		name, source, want string
		cfg                frontend.Config
	}{
		{"an offset fits an int", strided, "p[i * step] = 0; }", on(t, "arm")},
		{"an offset needs a long", strided, "p[(long)i * step] = 0; }", on(t, "x86_64")},
		{"a square overflows first", packed, "p[j + ((long long)i * i + i) / 2]", on(t, "arm")},
		{"a counter is as wide as a pointer", counted, "for (long i = 0; n-- > 0; i++) p[i] = 0;", on(t, "x86_64")},
		{"C90 declares at the top", counted, "{ int i; for (i = 0; n-- > 0; i++) p[i] = 0; }", frontend.Config{Std: "c89"}},
		{"a step of zero leaves the count free", `void f(char *p, int s, unsigned n) { while (n--) { *p = 0; p += s; } }`,
			"for (unsigned int i = 0;", frontend.Config{}},
		{"a sign covers the whole product", `void f(char *p, unsigned s) { for (long i = 0; i < 4; i++) { *p = 0; p -= s; } }`, "p[-(i * s)]", on(t, "x86_64")},
		{"a shadowed name", `void f(int *a) { int *p = a; for (int i = 0; i < 4; i++) { int a = i; *p++ = a; } }`, "p[i] = a;", frontend.Config{}},
		{"a base that changes", `void f(int *a, int *b) { int *p = a; a = b; for (int i = 0; i < 4; i++) *p++ = *a; }`, "p[i] = *a;", frontend.Config{}},
		{"volatile stays", `void f(int *a) { volatile int *p = a; for (int i = 0; i < 4; i++) *p++ = 0; }`, "p[i] = 0;", frontend.Config{}},
		{"const stays", `void f(const int *a) { int *p = (int *)a; for (int i = 0; i < 4; i++) *p++ = 0; }`, "p[i] = 0;", frontend.Config{}},
		{"a cast stays", `void f(int *a) { short *p = (short *)a; for (int i = 0; i < 4; i++) *p++ = 0; }`, "p[i] = 0;", frontend.Config{}},
		{"a counter steps beside it", `void f(int *a, int *p) { for (int i = 0; i < 4;) a[i++] = *p++; }`, "a[i++] = p[j];", frontend.Config{}},
		{"a macro is no product", "#define N 3 + 1\nvoid f(int *p) { for (int i = 0; i < 4; i++) { *p = 0; p += N; } }", "p[i * (N)]", frontend.Config{}},
		{"rows", `void f(int (*r)[4]) { for (int i = 0; i < 4; i++, r++) (*r)[1] = 0; }`, "r[i][1] = 0;", frontend.Config{}},
		{"a comment inside", `void f(int *p) { for (int i = 0; i < 4; i++) * /* why */ p++ = 0; }`, "p[i] /* why */ = 0;", frontend.Config{}},
		{"after a keyword", `int f(int *p) { for (int i = 0; i < 4; i++) p++; return*p; }`, "return p[4];", frontend.Config{}},
		{"a step that may not be taken", `void f(int *p, int a, int b) { for (int i = 0; i < 4; i++) { if (*p) break; p += a / b; } }`, "p += a / b;", frontend.Config{}},
		{"a pragma keeps its loop", "void f(int *p, int n)\n{\n\t#pragma unroll\n\tdo *p++ = 0; while (--n);\n}",
			"{\n\tint i = 0;\n\t#pragma unroll\n\tdo p[i] = 0; while (i++, --n);", frontend.Config{}},
		{"so does a macro", "#define U _Pragma(\"unroll\")\nvoid f(int *p, int n) { U do *p++ = 0; while (--n); }", "*p++ = 0;", frontend.Config{}},
		{"OpenMP", "void f(int *p) {\n#pragma omp simd linear(p)\nfor (int i = 0; i < 4; i++) *p++ = 0; }", "*p++ = 0;", frontend.Config{}},
		{"what may be a macro", "#include \"gone.h\"\nvoid f(int *p) { for (int i = 0; i < 4; i++) twice(*p++); }", "twice(*p++);", frontend.Config{}},
		{"assembly", `void f(int *p) { for (int i = 0; i < 4; i++) { __asm("add %0, #4" : "+r"(p)); *p++ = 0; } }`, "*p++ = 0;", frontend.Config{}},
		{"an assertion that is off", "#define assert(x)\nvoid f(int *p) { for (int i = 0; i < 4; i++) { assert(*p); *p++ = 0; } }", "*p++ = 0;", frontend.Config{}},
		{"a guessed type", `void f(sample_t *p) { for (int i = 0; i < 4; i++) { STEP(p); *p++ = 0; } }`, "*p++ = 0;", frontend.Config{}},
	} {
		t.Run(c.name, func(t *testing.T) {
			if got, _ := recovered(t, c.source, c.cfg); !strings.Contains(got, c.want) {
				t.Errorf("got  %s\nwant %s", got, c.want)
			}
		})
	}
}

func TestEncodingAndLineEnds(t *testing.T) {
	const before = "/* gr\xf6\xdfe */\nint f(int *p, int n)\n{\n\tint s = 0;\n\tdo {\n\t\ts += *p; /* \xb5 */\n\t\tp++;\n\t} while (--n);\n\treturn s;\n}"
	const after = "/* gr\xf6\xdfe */\nint f(int *p, int n)\n{\n\tint s = 0;\n\tint i = 0;\n\tdo {\n\t\ts += p[i]; /* \xb5 */\n\t\ti++;\n\t} while (--n);\n\treturn s;\n}"
	wide := func(text string) string {
		out := []byte{0xff, 0xfe}
		for _, c := range []byte(text) {
			out = append(out, c, 0)
		}
		return string(out)
	}
	for name, save := range map[string]func(string) string{
		"Latin-1": func(text string) string { return text },
		"CRLF":    func(text string) string { return strings.ReplaceAll(text, "\n", "\r\n") },
		"UTF-16":  wide,
	} {
		if _, f := recovered(t, save(before), frontend.Config{}); string(f.data) != save(after) {
			t.Errorf("%s: got %q", name, f.data)
		}
	}
}
