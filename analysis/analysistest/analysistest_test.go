package analysistest

import (
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"dspcheck/analysis"
	"dspcheck/internal/testenv"
	"dspcheck/internal/testenv/toy"
)

func TestRun(t *testing.T) {
	Run(t, testenv.Tree(t, map[string]string{
		"one.c":      "// flags: -DN=12\nvoid use(int);\nvoid f(void) { use(N); use(9); } // want `error: use gets 12 \\[limit\\]` \"note\"\n",
		"two/main.c": "void g(void);\nint main(void) { g(); } /* want `lib.c:2: g calls forbidden` */\n",
		"two/lib.c":  "void forbidden(void);\nvoid g(void) { forbidden(); }\n",
	}), toy.All()...)
}

// An analyzer without examples is no rule, but what it reports must still be seen.
func TestHelperIsHeard(t *testing.T) {
	helper := &analysis.Analyzer{Name: "helper", Run: toy.Limit.Run}
	rule := *toy.Forbidden
	rule.Requires = []*analysis.Analyzer{helper}
	const source = "void use(int);\nvoid f(void) { use(11); } // want `use gets 11 \\[helper\\]`\n" +
		"void g(void) { use(12); } // dspcheck: ignore helper it is meant\n"
	for _, a := range []*analysis.Analyzer{helper, &rule} {
		Run(t, testenv.Tree(t, map[string]string{"a.c": source}), a)
	}
}

func TestRuleLeftOutCostsNothing(t *testing.T) {
	rule := *toy.Forbidden
	rule.Requires = []*analysis.Analyzer{{Name: "costly", Run: func(*analysis.Pass) (analysis.Result, error) {
		t.Error("the helper of a rule that was left out has run")
		return nil, nil
	}}}
	Run(t, testenv.Tree(t, map[string]string{"a.c": "// flags: --checks limit\nvoid f(void) {}\n"}), toy.Limit, &rule)
}

func TestExamples(t *testing.T) { Examples(t, toy.All()...) }

func TestMismatchesFail(t *testing.T) {
	for line, want := range map[string][]string{
		"void f(void) { use(11); }":                        {"unexpected error: use gets 11"},
		"void f(void) { use(1); } // want `gets`":          {"no finding matches `gets`"},
		"void f(void) { use(11); } // want `warning`":      {"unexpected error", "no finding matches"},
		"void f(void) { use(9); use(9); } // want `note`":  {"unexpected note"},
		"void f(void) { use(9); } // want `note` `note`":   {"no finding matches"},
		"void crash(void); void f(void) { crash(); } // x": {"unexpected skipped: limit: internal error"},
	} {
		dir := testenv.Tree(t, map[string]string{"a.c": "void use(int);\n" + line + "\n"})
		got, err := verify(t.Context(), filepath.Join(dir, "a.c"), toy.All())
		if err != nil || !slices.EqualFunc(got, want, strings.Contains) {
			t.Errorf("%s: got %q, %v; want %q", line, got, err, want)
		}
	}
}

func TestMalformedComment(t *testing.T) {
	dir := testenv.Tree(t, map[string]string{"a.c": "int x; // want `(`\n"})
	if _, err := verify(t.Context(), dir, toy.All()); err == nil || !strings.Contains(err.Error(), "a.c:1: malformed want comment") {
		t.Errorf("got %v", err)
	}
}
