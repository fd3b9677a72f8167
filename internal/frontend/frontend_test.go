package frontend_test

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/japanese"
	"golang.org/x/text/encoding/simplifiedchinese"
	"golang.org/x/text/encoding/unicode"

	"dspcheck/internal/frontend"
	"dspcheck/internal/ir"
	"dspcheck/internal/ir/irtest"
	"dspcheck/internal/target"
	"dspcheck/internal/testenv"
)

func span(p ir.Pos) string { return fmt.Sprintf("%d:%d-%d:%d", p.Line, p.Col, p.EndLine, p.EndCol) }

func TestFilesAsSaved(t *testing.T) {
	const src = "// %s\n#define AT(p, i) \\\n  p[i]\nvoid f(short *p)\n{\n\tp[1] = 0;\n    AT(p,\n 2) = 0;\n}\n"
	for _, c := range []struct {
		name, comment, lineEnd, tail string
		enc                          encoding.Encoding
	}{
		{"UTF-8", "µs", "\n", "", unicode.UTF8},
		{"BOM and CRLF", "µs", "\r\n", "", unicode.UTF8BOM},
		{"CR", "", "\r", "", unicode.UTF8},
		{"Ctrl-Z", "", "\r\n", "\x1a", unicode.UTF8},
		{"no-break space", "", "\n", "\u00a0int\u00a0x;", unicode.UTF8},
		{"UTF-16LE", "表", "\r\n", "", unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)},
		{"UTF-16BE unmarked", "", "\n", "", unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)},
		{"Latin-1", "durée en µs", "\n", "\u00a0", charmap.ISO8859_1},
		{"Shift-JIS ending in a backslash byte", "変換表", "\n", "", japanese.ShiftJIS},
		{"GBK ending in a backslash byte", "滤波器系数乗", "\n", "", simplifiedchinese.GBK},
	} {
		t.Run(c.name, func(t *testing.T) {
			text, err := c.enc.NewEncoder().String(strings.ReplaceAll(fmt.Sprintf(src, c.comment), "\n", c.lineEnd) + c.tail)
			if err != nil {
				t.Fatal(err)
			}
			u := load(t, text)
			var got []string
			for _, v := range irtest.Values(function(t, u, "f"), ir.Store) {
				got = append(got, span(v.Pos))
			}
			if want := []string{"6:2-6:6", "7:5-8:4"}; !slices.Equal(got, want) || len(u.Gaps) > 0 {
				t.Errorf("stores at %v, want %v; the gaps are %v", got, want, u.Gaps)
			}
		})
	}
}

func TestHeaderSearch(t *testing.T) {
	for _, c := range []struct{ name, include, want string }{
		{"beside the file", `"near.h"`, "1"},
		{"slashes and case", `"drivers\Limits_Cfg.H"`, "2"},
		{"anywhere, least deep", `"deep.h"`, "3"},
		{"the folder's name counts", `"b/deep.h"`, "4"},
		{"angle brackets", `<deep.h>`, "3"},
		{"spaces and accents", `"réglages v2.h"`, "5"},
		{"a template gives no number", `"conf.h"`, "?"},
		{"nor does a missing header", `"none.h"`, "?"},
	} {
		t.Run(c.name, func(t *testing.T) {
			u := mustLoad(t, frontend.Config{}, map[string]string{
				"main.c": "#include " + c.include + "\nint f(void) { return N; }\n",
				"near.h": "#define N 1\n", "x/near.h": "#define N 0\n", "Drivers/limits_cfg.h": "#define N 2\n",
				"a/deep.h": "#define N 3\n", "a/b/deep.h": "#define N 4\n", "mon dossier/réglages v2.h": "#define N 5\n",
				"conf_template.h": "#define N 6\n",
			})
			if got := result(t, u, "f"); got != c.want {
				t.Errorf("N is %s, want %s", got, c.want)
			}
		})
	}
}

func TestFlags(t *testing.T) {
	dir := testenv.Tree(t, map[string]string{"first/a.h": "#define A 1\n#include_next <a.h>\n", "second/a.h": "#define B 10\n", "forced.h": "enum { C = 100 };\n"})
	avr, err := target.Lookup("avr")
	if err != nil {
		t.Fatal(err)
	}
	u := mustLoad(t, frontend.Config{
		Target: avr, Std: "c99", ForceIncludes: []string{filepath.Join(dir, "forced.h")},
		Includes: []frontend.Include{{Dir: filepath.Join(dir, "second"), Kind: frontend.System}, {Dir: filepath.Join(dir, "first")}},
		Macros:   []frontend.Macro{{Text: "TIMES(x)=1000*x"}, {Text: "GONE"}, {Text: "GONE", Undef: true}},
	}, map[string]string{"main.c": "#include <a.h>\n#if !defined GONE && __STDC_VERSION__ == 199901\nint f(void) { return A + B + C + TIMES(sizeof(int)); }\n#endif\n"})
	if got := result(t, u, "f"); got != "2111" {
		t.Errorf("f returns %s", got)
	}
}

func TestSwitchedOffFile(t *testing.T) {
	files := map[string]string{"main.c": "#include \"conf.h\"\n#ifdef ADC_ENABLED\nint f(void) { return 1; }\n#endif\n"}
	gaps := mustLoad(t, frontend.Config{}, files).Gaps
	if len(gaps) != 2 || gaps[0].Cause != "conf.h not found" || gaps[0].Cure != "add -I" ||
		gaps[1].Pos.Line != 0 || gaps[1].Cause != "switched off by #ifdef ADC_ENABLED" {
		t.Errorf("the gaps are %v", gaps)
	}
	if gaps := mustLoad(t, frontend.Config{Exact: true}, files).Gaps; len(gaps) != 1 {
		t.Errorf("with a real build's flags, the gaps are %v", gaps)
	}
	files["conf_template.h"] = "#define ADC_ENABLED\n"
	if got := result(t, mustLoad(t, frontend.Config{}, files), "f"); got != "1" {
		t.Errorf("with a template, f returns %s", got)
	}
}

func TestOnlyWhatIsReached(t *testing.T) {
	dir := testenv.Tree(t, map[string]string{
		"a.c":    "#include \"lib.h\"\n#include \"part.c\"\nint f(int n) { return used(n); }\n",
		"part.c": "static int part(void) { return 0; }\n",
		"lib.h": "int broken[ ? ];\nstatic int used(int n) { while (n > 9) n /= 3; return n; }\n" +
			"static inline int unused(void) { return 1; }\nint exported(void) { return 2; }\nint (*hook)(void) = exported;\nstruct s { ? };\n",
	})
	header := filepath.Join(dir, "lib.h")
	for want, checked := range map[string][]string{"used exported part f": nil, "used unused exported part f": {header}} {
		res, err := frontend.New(frontend.Options{}).Load(t.Context(), filepath.Join(dir, "a.c"), frontend.Config{CheckHeaders: checked})
		if err != nil {
			t.Fatal(err)
		}
		var names []string
		for _, f := range res.Unit.Funcs {
			names = append(names, f.Name)
		}
		if got := strings.Join(names, " "); got != want || losses(res.Unit, 0) != "1:" || !slices.Equal(res.FuncHeaders, []string{header}) {
			t.Errorf("lowered %q, want %q; gaps %v, headers %v", got, want, res.Unit.Gaps, res.FuncHeaders)
		}
	}
}

func TestDesignsAndPragmas(t *testing.T) {
	u := mustLoad(t, frontend.Config{}, map[string]string{
		"lib.h": "enum { TAPS = 8 };\n#define LAST (TAPS - 1)\n/* dspcheck: reads p[0..99] */\nvoid unused(int *p);\nvoid plain(int *p);\n" +
			"// dspcheck: reads p[0..LAST];\n//   requires n >= 1\n__ramfunc void fir(int *p, int n);\n#undef LAST\n",
		"main.c": "#include \"lib.h\"\n#define N 4\n#define SIMD _Pragma(\"omp simd\")\nvoid fir(int *p, int n) {\n" +
			"#pragma MUST_ITERATE(N, , N)\n SIMD for (int i = 0; i < n; i++) plain(p);\n while (n--) plain(p);\n}\n",
	})
	f := function(t, u, "fir")
	if d := f.Object.Design; d == nil || !strings.Contains(d.String(), "7") && !strings.Contains(d.String(), "32") || len(u.Gaps) > 0 {
		t.Errorf("the design is %v; the gaps are %v", d, u.Gaps)
	}
	for _, o := range u.Objects {
		if o.Name == "plain" && o.Design != nil {
			t.Errorf("plain has taken the design %v", o.Design)
		}
	}
	var got []string
	for _, l := range f.Loops {
		for _, p := range l.Pragmas {
			got = append(got, fmt.Sprint(l.Pos.Line, " ", p.Pos.Line, " ", p.Text))
		}
	}
	if want := []string{"6 5 MUST_ITERATE(4, , 4)", "6 6 omp simd"}; !slices.Equal(got, want) {
		t.Errorf("the pragmas are %q, want %q", got, want)
	}
}

func TestFresh(t *testing.T) {
	for name, change := range map[string][2]string{
		"nothing": {"other.h", ""}, "the file": {"a.c", ""}, "a header": {"inc/a.h", "int y;"},
		"a nearer header": {"a.h", ""}, "a missing header": {"b.h", ""},
	} {
		dir := testenv.Tree(t, map[string]string{"a.c": "#include \"a.h\"\n#include \"b.h\"\n", "inc/a.h": "int x;"})
		path, cfg := filepath.Join(dir, "a.c"), frontend.Config{Includes: []frontend.Include{{Dir: filepath.Join(dir, "inc")}}}
		res, err := frontend.New(frontend.Options{}).Load(t.Context(), path, cfg)
		if err != nil {
			t.Fatal(err)
		}
		testenv.Write(t, filepath.Join(dir, change[0]), change[1])
		if fresh := frontend.New(frontend.Options{}).Fresh(path, cfg, res.Inputs); fresh != (name == "nothing") {
			t.Errorf("after a change to %s, Fresh is %v", name, fresh)
		}
	}
}

func TestOverlay(t *testing.T) {
	dir := testenv.Tree(t, map[string]string{"a.c": "#include \"a.h\"\nint f(void) { return N; }\n", "a.h": "#define N 1\n"})
	path, loader := filepath.Join(dir, "a.c"), frontend.New(frontend.Options{})
	for _, c := range []struct{ file, text, want string }{
		{"a.h", "#define N 2\n", "2"}, {"a.c", "#include \"a.h\"\nint f(void) { return -N; }\n", "-1"}, {"b.h", "", "1"},
	} {
		res, err := loader.Load(t.Context(), path, frontend.Config{Overlay: map[string]string{filepath.Join(dir, c.file): c.text}})
		if err != nil {
			t.Fatal(err)
		}
		if got := result(t, res.Unit, "f"); got != c.want {
			t.Errorf("with %s replaced, f returns %s, want %s", c.file, got, c.want)
		}
	}
}

// TestLongTables compares the short cut for tables of numbers with the type
// checker's reading, which parentheses around one entry bring about.
func TestLongTables(t *testing.T) {
	for _, c := range []struct{ head, entries string }{
		{"const short t[]", "1, -2, 0x8001, +017, 70000"},
		{"static unsigned char t[900] __attribute__((used))", "255U, -1, 256"},
		{"extern long long t[800]; long long t[]", "-2147483648, 0xFFFFFFFF, -0x10"},
		{"long long t[]", "-1u, -0x80000000"},
		{"extern float t[]; float t[]", "0.1f, -1e-3, 3, .5"},
		{"double t[]", "0.1f, 0.1, -0.0, 7"},
		{"int t[]", "2.9, -2.9f"},
		{"typedef _Bool b; b t[]", "0, 2, 256"},
	} {
		var objects [2]*ir.Object
		for i, first := range []string{"0", "(0)"} {
			u := load(t, c.head+" = {"+first+", "+strings.Repeat(c.entries+",", 150)+"};")
			if len(u.Objects) != 1 || len(u.Gaps) > 0 || u.Objects[0].Init == nil {
				t.Fatalf("%s: objects %v, gaps %v", c.head, u.Objects, u.Gaps)
			}
			objects[i] = u.Objects[0]
		}
		if a, b := objects[0], objects[1]; a.Type.Size != b.Type.Size || span(a.Pos) != span(b.Pos) || !slices.Equal(a.Init.Bytes, b.Init.Bytes) {
			t.Errorf("%s: %d bytes %v, want %d bytes %v", c.head, a.Type.Size, a.Init.Bytes[:48], b.Type.Size, b.Init.Bytes[:48])
		}
	}
}
