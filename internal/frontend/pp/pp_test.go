package pp

import (
	"os/exec"
	"strings"
	"testing"

	"dspcheck/internal/source"
	"dspcheck/internal/testenv"
)

func preprocess(t *testing.T, text string) (*Preprocessor, error) {
	p := new(Preprocessor)
	p.Start(t.Context(), func(Request) (Included, error) { return Included{}, nil })
	return p, p.Run(Scan(source.Decode([]byte(text)), func(c string) bool { return strings.Contains(c, "keep") }), true)
}

func spaced(toks []Token) string {
	words := make([]string, len(toks))
	for i, t := range toks {
		words[i] = t.Sym.String()
	}
	return strings.Join(words, " ")
}

var expansions = []struct{ src, want string }{
	{"#define a a b\n#define b a\na b", "a a a b"},
	{"#define f(x) x * g\n#define g(x) f(x)\nf(2)(9)", "2 * 9 * g"},
	{"#define id(x) x\n#define call id\ncall (1) call + id(id)(2)", "1 id + id ( 2 )"},
	{"#define s(x) #x\n#define xs(x) s(x)\n#define N 4\ns(N  +\"a\\n\") xs(N+ 1) s()", `"N +\"a\\n\"" "4+ 1" ""`},
	{"#define cat(a, b) a ## b\n#define xy 1\ncat(x, y) cat(, z) cat(1, ) cat(<, <=) cat(,)", "1 z 1 <<="},
	{"#define log(f, ...) p(f, ## __VA_ARGS__)\nlog(a) log(a, b, (c, d))", "p ( a ) p ( a , b , ( c , d ) )"},
	{"#define o(a, ...) a __VA_OPT__(+ (__VA_ARGS__))\n#define n(r...) [r]\no(1) o(1, 2) n(3, 4)", "1 1 + ( 2 ) [ 3 , 4 ]"},
	{"#define f(x) x\nf(1\n#ifdef f\n+ 2\n#endif\n)", "1 + 2"},
	{"#if -1 < 0u\na\n#elif 1 ? 2 : 1 / 0\nb\n#else\nc\n#endif", "b"},
	{"#define D defined(D)\n#if D && 'a' == 97 && (1 << 40) > 0x7fffffff && -7 / 2 == -3 && !U\na\n#endif", "a"},
	{"#if 0\nit's\n#if 1\na\n#else\nb\n#endif\n#else\nc\n#endif", "c"},
	{"a/**/b // c \\\nd\nin\\\nt 1e+3 0x1p-2 1.. x+++y L'a' u8\"s\"", `a b int 1e+3 0x1p-2 1.. x ++ + y L'a' u8"s"`},
	{"#define X 1\n#pragma push_macro(\"X\")\n#undef X\nX\n#pragma pop_macro(\"X\")\nX", "X 1"},
	{"\n__LINE__ __COUNTER__ __COUNTER__", "2 0 1"},
}

func TestExpansion(t *testing.T) {
	for _, c := range expansions {
		p, err := preprocess(t, c.src)
		if got := spaced(p.Tokens); err != nil || got != c.want {
			t.Errorf("%s\ngives %s (%v), want %s", c.src, got, err, c.want)
		}
	}
}

// TestExpectationsAgainstGCC keeps the table above honest.
func TestExpectationsAgainstGCC(t *testing.T) {
	gcc := testenv.Tool(t, "gcc")
	for _, c := range expansions {
		cmd := exec.CommandContext(t.Context(), gcc, "-E", "-P", "-w", "-")
		cmd.Stdin = strings.NewReader(c.src + "\n")
		out, err := cmd.Output()
		if got := spaced(Lex(string(out))); err != nil || got != c.want {
			t.Errorf("%s\ngives %s (%v) with GCC, not %s", c.src, got, err, c.want)
		}
	}
}

func TestProblemsAndNotes(t *testing.T) {
	p, err := preprocess(t, "#define N 1\n#include <a b.h>\n#error no way\nx /* keep */\n#undef N\n/* drop */ y")
	if err != nil || len(p.Problems) != 2 || p.Problems[0].Header != "a b.h" || p.Problems[1].Text != "#error no way" {
		t.Fatalf("problems %v, error %v", p.Problems, err)
	}
	if len(p.Notes) != 1 || p.Notes[0].Before != 1 || p.Pos(p.Notes[0].Place).Col != 3 {
		t.Fatalf("notes %v", p.Notes)
	}
	for epoch, want := range map[Epoch]string{p.Notes[0].Epoch: "1", Last: "N"} {
		if toks, err := p.Expand("N", epoch); err != nil || Spell(toks) != want {
			t.Errorf("N is %s (%v), want %s", Spell(toks), err, want)
		}
	}
}

// FuzzPreprocess checks that any text is either refused for a limit or gives tokens with real places.
func FuzzPreprocess(f *testing.F) {
	for _, c := range expansions {
		f.Add(c.src)
	}
	f.Add("#include \"a.h\"\n#pragma pack(push, 2)\n_Pragma(\"a(b)\") // keep\n#if __has_include(<a>)\n#asm\n#endasm\n")
	f.Fuzz(func(t *testing.T, text string) {
		p, err := preprocess(t, text)
		if err != nil && !strings.Contains(err.Error(), " limit of ") {
			t.Fatal(err)
		}
		for _, tok := range p.Tokens {
			if pos := p.Pos(tok); pos.Line < 1 || pos.EndLine < pos.Line || tok.Kind == EOF || tok.Kind > Stray {
				t.Fatalf("token %v at %v", tok, pos)
			}
		}
	})
}
