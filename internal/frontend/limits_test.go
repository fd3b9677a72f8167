package frontend_test

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"strings"
	"testing"

	"dspcheck/internal/frontend"
	"dspcheck/internal/testenv"
)

func numbered(n int, format string) string {
	var b strings.Builder
	for i := range n {
		fmt.Fprintf(&b, format, i, i+1)
	}
	return b.String()
}

func TestLimits(t *testing.T) {
	const many = 50_000
	times := strings.Repeat
	body := func(s string) string { return "int f(int x) { " + s + " }\n" }
	for _, c := range []struct{ name, src, limit string }{
		{"self include", `#include "main.c"`, "include depth"},
		{"doubling macro", numbered(64, "#define M%[1]d M%[2]d M%[2]d\n") + "int M0;", "macro expansion"},
		{"doubling argument", "#define D(x) x x\nint " + times("D(", 64) + "a" + times(")", 64), "macro expansion"},
		{"doubling paste", "#define P(x) x##x\n#define D(x) P(x)\nint " + times("D(", 64) + "a" + times(")", 64), "macro expansion"},
		{"parentheses", "int x = " + times("(", many) + "1" + times(")", many) + ";", "nesting"},
		{"braces", body(times("{", many)), "nesting"},
		{"condition", "#if " + times("(", many) + "\n#endif", "nesting"},
		{"negations", body("return " + times("!", many) + "x;"), "nesting"},
		{"casts", body("return " + times("(int)", many) + "x;"), "nesting"},
		{"sum", body("return " + times("x+", many) + "x;"), "nesting"},
		{"assignments", body(times("x=", many) + "x;"), "nesting"},
		{"choices", body("return " + times("x?x:", many) + "x;"), "nesting"},
		{"members", body("return u" + times("->m", many) + ";"), "nesting"},
		{"stars", "int " + times("*", many) + "p;", "nesting"},
		{"ifs", body(times("if (x) ", many) + ";"), "nesting"},
		{"labels", body(numbered(many, "l%[1]d_%[2]d:") + ";"), "nesting"},
	} {
		t.Run(c.name, func(t *testing.T) {
			_, err := loadTree(t, frontend.Config{}, map[string]string{"main.c": c.src})
			if err == nil || !strings.Contains(err.Error(), c.limit+" limit") || !strings.Contains(err.Error(), "main.c:") {
				t.Errorf("got %v, want the %s limit", err, c.limit)
			}
		})
	}
}

func TestBelowTheLimits(t *testing.T) {
	u := load(t, "const short table[] = {"+numbered(10_000, "%d, -%d,\n")+"};\n"+
		"int f(void) { return "+strings.Repeat("(", 900)+"sizeof table"+strings.Repeat(")", 900)+"; }\n"+
		"int g(int x) { "+numbered(1000, "if (x == %d) return %d; else ")+" return 0; }")
	if got := result(t, u, "f"); got != "40000" || len(u.Gaps) > 0 {
		t.Errorf("f returns %s; the gaps are %v", got, u.Gaps)
	}
}

func TestCancel(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	path := filepath.Join(testenv.Tree(t, map[string]string{"a.c": "int x;"}), "a.c")
	if _, err := frontend.New(frontend.Options{}).Load(ctx, path, frontend.Config{}); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func BenchmarkTable(b *testing.B) {
	src := "const int table[] = {" + numbered(250_000, "%d, -%d,\n") + "};\n"
	for b.Loop() {
		load(b, src)
	}
}

// FuzzLoad checks that no text makes the front end panic or yield malformed IR.
func FuzzLoad(f *testing.F) {
	for _, path := range []string{"testdata/dialects.txt", "testdata/recovery.txt"} {
		for _, c := range readCases(f, path) {
			f.Add(c.src)
		}
	}
	f.Fuzz(func(t *testing.T, src string) {
		if _, err := loadTree(t, frontend.Config{}, map[string]string{"main.c": src}); err != nil && !strings.Contains(err.Error(), " limit of ") {
			t.Error(err)
		}
	})
}

func BenchmarkRedeclarations(b *testing.B) {
	for _, n := range []int{2000, 20000} {
		src := strings.Repeat("int f(int);\n", n) + "void g(void) {" + strings.Repeat("f(1);", n) + "}"
		b.Run(fmt.Sprint(n), func(b *testing.B) {
			for b.Loop() {
				load(b, src)
			}
		})
	}
}
