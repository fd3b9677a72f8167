package design

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"dspcheck/internal/ir"
)

func atStart(src string) Text { return Text{ir.Pos{File: "f", Line: 1, Col: 1}, src} }

func (s *Spec) summary() string {
	var parts []string
	for _, r := range s.Regions {
		parts = append(parts, fmt.Sprintf("%c(%v|%v|%v)", map[bool]rune{false: 'r', true: 'w'}[r.Write], r.Base, r.First, r.Last))
	}
	for _, t := range slices.Concat(s.Requires, s.Ensures) {
		parts = append(parts, fmt.Sprintf("%d:%d{%v}", t.Pos.Line, t.Pos.Col, t))
	}
	for _, list := range s.Separate {
		parts = append(parts, fmt.Sprint(list))
	}
	for _, c := range s.Contexts {
		parts = append(parts, fmt.Sprint(c.Input, c.Output))
	}
	for _, e := range s.Errors {
		parts = append(parts, fmt.Sprintf("%d:%d: %s", e.Pos.Line, e.Pos.Col, e.Message))
	}
	return strings.Join(parts, " ")
}

var comments = map[string]string{
	"/* dspcheck: reads a[0..n-1], [l, h-1]; writes *p, q[i] */":              "r(a|0|n-1) r(|l|h-1) w(p||) w(q|i|i)",
	"/*dspcheck:reads and writes t[k]->x[m[0]..1];**/":                        "w(t[k]->x|m[0]|1)",
	"/**\n * Prose.\n * dspcheck: requires a\n *   * b\n * @param a x\n */":   "3:23{a * b}",
	"/* dspcheck: requires a\r\n             * b; ensures\r\n * c */":         "1:23{a * b} 3:4{c}",
	"/// dspcheck: requires a // why\n/// ensures b\n///\n/// Prose.":         "1:24{a} 2:13{b}",
	"// dspcheck: requires a;\n//\n// ensures b":                              "1:23{a} 3:12{b}",
	"// dspcheck: requires a\n// dspcheck: ignore x y\n// dspcheck: reads *p": "r(p||) 1:23{a}",
	"// dspcheck: separate a,\u00a0s->b":                                      "[a s->b]",
	"// dspcheck: context { input: s->p -> f:x; output: q -> g } reads *p":    "r(p||) [{s->p f x}] [{q  g}]",
	"// dspcheck: reads\n//   entry[0..1], string[0..2], at[1]":               "r(entry|0|1) r(string|0|2) r(at|1|1)",
	"// dspcheck: requires a;\n//\n// entry point of the driver":              "1:23{a}",
	"// dspcheck: requires a;\n//\n// receives a packet":                      "1:23{a}",
	"// dspcheck: requires a;\n//\n// receives *p\n// later reads *q":         "w(p||) r(q||) 1:23{a}",

	"// dspcheck: entry main":                `1:20: expected interrupt, task, init or callback, found "main"`,
	"// dspcheck: later p[0..1]":             `1:20: expected reads, writes or receives, found "p"`,
	"// dspcheck:":                           "1:4: expected " + aKeyword,
	"// dspcheck: raeds a[0..1]; requires b": "1:38{b} 1:14: expected " + aKeyword + `, found "raeds"`,
	"// dspcheck: reads a":                   `1:20: expected a region such as p[0..n-1], found "a"`,
	"// dspcheck: reads a[0..n; requires b":  `1:37{b} 1:21: this "[" has no "]"`,
	"// dspcheck: reads a[..n]":              `1:22: expected an index, found ".."`,
	"// dspcheck: reads a[0..1] b[0..1]":     `1:28: expected "," or ";", found "b"`,
	"// dspcheck: reads [a]":                 `1:22: expected ",", found "]"`,
	"// dspcheck: reads *a,":                 "r(a||) 1:22: expected a region at the end",
	"// dspcheck: separate a":                "1:14: separate needs at least two pointers",
	"// dspcheck: context { p -> x }":        `1:24: expected input or output, found "p"`,
}

func TestComment(t *testing.T) {
	for src, want := range comments {
		if got := ParseComment(atStart(src)).summary(); got != want || !IsComment(src) {
			t.Errorf("%q\ngot  %s\nwant %s", src, got, want)
		}
	}
	for _, src := range []string{"// dspcheck: ignore overlap on purpose", "/* checked by dspcheck: fine */"} {
		if IsComment(src) {
			t.Errorf("%q is taken for a design", src)
		}
	}
}

const file = `// A comment.
plain { reads a[0..1] };
int *listed(const int *a, int (*cb)(int x), char m[N][2], n, ...) { context { input: a -> x } }
open { reads a[0..1];
none(void) { requires 1 }
{ }
last { /* never closed }`

func TestFile(t *testing.T) {
	f := ParseFile("f", file)
	var got []string
	for _, e := range f.Entries {
		got = append(got, fmt.Sprint(e.Name, " ", e.Params != nil, e.Params, " ", e.Spec.summary()))
	}
	want := []string{
		"plain false [] r(a|0|1)",
		"listed true [a cb m n] [{a  x}] []",
		`open false [] 4:6: this "{" has no "}"`,
		"none true [] 5:23{1}",
		`last false [] 7:6: this "{" has no "}"`,
	}
	if !slices.Equal(got, want) {
		t.Errorf("got  %q\nwant %q", got, want)
	}
	if len(f.Errors) != 3 || f.Errors[1].Pos.Line != 6 || len(f.Lookup("none")) != 1 {
		t.Errorf("got the errors %v", f.Errors)
	}
}

func (e *Expr) prefix() string {
	if len(e.Args) == 0 {
		return e.Text
	}
	parts := []string{e.Text}
	for _, a := range e.Args {
		parts = append(parts, a.prefix())
	}
	return "(" + strings.Join(parts, " ") + ")"
}

func isInt(word string) bool { return word == "int" }

var expressions = map[string]string{
	"a - b - c * -d":          "(- (- a b) (* c (- d)))",
	"a << 1 & 3 == b || !c":   "(|| (& (<< a 1) (== 3 b)) (! c))",
	"a ? b : c ? d : e":       "(? a b (? c d e))",
	"s->t.u[1]":               "(* (+ (u (t (* s))) 1))",
	"(int *)p + (n) - 1e-3":   "(- (+ (( (* int) p) n) 1e-3)",
	"sizeof(int) * sizeof *p": "(* (sizeof int) (sizeof (* p)))",
	"min(a, 0xe+1)":           "(min a (+ 0xe 1))",
	"0 <= i < n":              "(&& (<= 0 i) (< i n))",
	"(0 <= i) < n":            "(< (<= 0 i) n)",

	"a b":                         `3: expected an operator, found "b"`,
	"n = 1":                       `3: expected an operator, found "="`,
	"n > 0 reads p":               `7: expected ";", found "reads"`,
	"(a":                          `2: expected ")" at the end`,
	"0 < (0 < a < 1) < 1":         "17: join these comparisons with &&",
	strings.Repeat("(", 2*10_000): "1: the expression has more than 10000 tokens",
}

func TestExpr(t *testing.T) {
	for src, want := range expressions {
		var got string
		if e, err := ParseExpr(atStart(src), src, isInt); err != nil {
			got = fmt.Sprint(err.Pos.Col, ": ", err.Message)
		} else {
			got = e.prefix()
		}
		if got != want {
			t.Errorf("%.40s\ngot  %s\nwant %s", src, got, want)
		}
	}
}

func TestPlacesSurviveExpansion(t *testing.T) {
	e, err := ParseExpr(atStart("TWICE(x) + y"), "(2 * (x)) + y", isInt)
	if err != nil {
		t.Fatal(err)
	}
	two, x, y := e.Args[0].Args[0].Pos, e.Args[0].Args[1].Pos, e.Args[1].Pos
	if two.Col != 1 || x.Col != 7 || y.Col != 12 {
		t.Errorf("got the columns %d, %d and %d", two.Col, x.Col, y.Col)
	}
}

// No text makes a parser panic, or blame a place outside that text.
func FuzzParse(f *testing.F) {
	f.Add(file)
	for _, seeds := range []map[string]string{comments, expressions} {
		for src := range seeds {
			f.Add(src[:min(len(src), 200)])
		}
	}
	f.Fuzz(func(t *testing.T, src string) {
		errs := slices.Concat(ParseFile("f", src).Errors, ParseComment(atStart(src)).Errors)
		if _, err := ParseExpr(atStart(src), src, isInt); err != nil {
			errs = append(errs, ir.DesignError(*err))
		}
		lines := strings.Split(src, "\n")
		for _, e := range errs {
			if p := e.Pos; p.Line < 1 || int(p.Line) > len(lines) || p.Col < 1 || int(p.Col) > len(lines[p.Line-1])+1 {
				t.Errorf("%q is reported at %d:%d", e.Message, p.Line, p.Col)
			}
		}
	})
}
