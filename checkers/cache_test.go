package checkers_test

import (
	"flag"
	"fmt"
	"maps"
	"math/rand/v2"
	"path/filepath"
	"reflect"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"
	"testing"

	"dspcheck/analysis"
	"dspcheck/checkers"
	"dspcheck/internal/cli"
	"dspcheck/internal/frontend"
	"dspcheck/internal/ir/irtest"
	"dspcheck/internal/report"
	"dspcheck/internal/testenv"
)

var cacheStride = flag.Int("cache-stride", 24, "edit every `n`th twin in the test of the cache")

// verifyCache gives the test a cache that keeps all work, and checks each record that it uses against the work itself.
func verifyCache(t *testing.T) {
	t.Setenv("DSPCHECK_CACHE", t.TempDir())
	t.Setenv("DSPCHECK_VERIFY_CACHE", "1")
}

// checkBothWays returns the report on a text, which must be the same with and without the cache.
func checkBothWays(t *testing.T, dir, text string, flags ...string) *report.Report {
	t.Helper()
	testenv.Write(t, filepath.Join(dir, "a.c"), text)
	check := func(more ...string) *report.Report {
		r, err := cli.Check(t.Context(), checkers.All(), dir, slices.Concat(flags, more, []string{"--as-configured", "a.c"}))
		if err != nil {
			t.Fatal(err)
		}
		return r
	}
	cached, cold := check(), check("--no-cache")
	if !reflect.DeepEqual(cached, cold) {
		t.Fatalf("%s\ngives %+v\nbut with no cache %+v", text, cached, cold)
	}
	return cold
}

// A rewriting changes one of the places that its pattern matches.
type rewriting struct {
	pattern *regexp.Regexp
	replace func(string) string
}

var rewritings = []rewriting{
	{regexp.MustCompile(`\b\d+\b`), func(s string) string { n, _ := strconv.Atoi(s); return strconv.Itoa(n + 1) }},
	{regexp.MustCompile(` < `), func(string) string { return " <= " }},
	{regexp.MustCompile(`(?m)^ +[\w.>\[\]*-]+(\+\+| [+-]?= .*);$`), func(string) string { return ";" }},
	{regexp.MustCompile(`(?m)^ +\w+\(.*\);$`), func(s string) string { return "{" + s + s + "}" }},
	{regexp.MustCompile(`(?m)^static `), func(string) string { return "" }},
	{regexp.MustCompile(`[;{)]\n +`), func(s string) string { return s[:1] + " " }},
	{regexp.MustCompile(`#ifn?def DEFECT`), func(string) string { return "#ifdef __STDC__" }},
}

// TestCachedRunsMatchColdOnes edits programs at random, one place after another, and moves their lines.
func TestCachedRunsMatchColdOnes(t *testing.T) {
	verifyCache(t)
	paths, _ := filepath.Glob("../testdata/*cases/*/*.c")
	random := rand.New(rand.NewPCG(1, 2))
	for i := 0; i < len(paths); i += *cacheStride {
		text, dir := testenv.Read(t, paths[i]), t.TempDir()
		flags := []string{"--strict"}[:random.IntN(2)]
		checkBothWays(t, dir, text, flags...)
		for _, n := range random.Perm(len(rewritings))[:4] {
			if places := rewritings[n].pattern.FindAllStringIndex(text, -1); len(places) > 0 {
				at := places[random.IntN(len(places))]
				text = "\n" + text[:at[0]] + rewritings[n].replace(text[at[0]:at[1]]) + text[at[1]:]
				checkBothWays(t, dir, text, flags...)
			}
		}
	}
}

// TestCachedFindingsComeAndGo makes edits that bear on the work on other functions.
func TestCachedFindingsComeAndGo(t *testing.T) {
	verifyCache(t)
	text, dir := testenv.Read(t, "testdata/cache/radio.c"), t.TempDir()
	faulty := func(text string) (funcs []string) {
		for _, f := range checkBothWays(t, dir, text).Findings {
			if f.Level >= analysis.Warning {
				funcs = append(funcs, f.Func)
			}
		}
		return funcs
	}
	if funcs := faulty(text); funcs != nil {
		t.Fatalf("%v are faulty before any edit", funcs)
	}
	for _, c := range []struct{ edited, old, new, faulty string }{
		{"a callee's callee", "p[k] +=", "p[k + 2] +=", "process"},
		{"a caller", "packet[0] & 7", "packet[0] & 15", "on_receive"},
		{"a recursive callee", "p[n - 1] +=", "p[n] +=", "process"},
		{"a callee that only a run sees through", "& 15;", "& 31;", "shuffle"},
		{"the writer of a global", "wide ? 32", "wide ? 33", "USART1_IRQHandler"},
		{"the writer of a received field", "packet[1] < 8", "packet[1] < 9", "current"},
		{"an initialiser", "9, 15}", "9, 16}", "process"},
		{"the size of an array", "window[4096]", "window[4095]", "fade"},
		{"a new entry", "int current(", "void TIM1_IRQHandler(void) { limit = 40; }\nint current(", "USART1_IRQHandler"},
	} {
		if funcs := faulty(strings.Replace(text, c.old, c.new, 1)); !slices.Equal(funcs, []string{c.faulty}) {
			t.Errorf("after an edit to %s, %v are faulty, want %s", c.edited, funcs, c.faulty)
		}
		// The new line keeps the whole report from being found in the cache.
		if text += "\n"; faulty(text) != nil {
			t.Errorf("the finding outlives an edit to %s", c.edited)
		}
	}
}

// A countingStore counts the new records of each stage.
type countingStore struct {
	sync.Mutex
	entries map[string][]byte
	puts    map[string]int
}

func (s *countingStore) Get(key string) ([]byte, bool) {
	s.Lock()
	defer s.Unlock()
	data, ok := s.entries[key]
	return data, ok
}

func (s *countingStore) Put(key string, data []byte) {
	s.Lock()
	defer s.Unlock()
	// The older records of a key move to other slots.
	if stage, slot, _ := strings.Cut(key, " "); slot[0] == '0' {
		s.puts[stage]++
	}
	s.entries[key] = data
}

// newRecords analyses a text, and returns how many records each stage has had to write.
func (s *countingStore) newRecords(t *testing.T, path, text string) map[string]int {
	t.Helper()
	testenv.Write(t, path, text)
	s.puts = map[string]int{}
	out, err := analysis.Run(t.Context(), irtest.Load(t, frontend.Config{}, path), checkers.All(), analysis.Options{Store: s})
	if err != nil || len(out.Skipped) > 0 {
		t.Fatal(err, out.Skipped)
	}
	return s.puts
}

func TestAnEditThatOnlyMovesLinesRepeatsNothing(t *testing.T) {
	verifyCache(t)
	store, path := &countingStore{entries: map[string][]byte{}}, filepath.Join(t.TempDir(), "a.c")
	text := strings.NewReplacer("fill < limit", "fill <= limit", "packet[1] < 8", "packet[1] < 9").Replace(testenv.Read(t, "testdata/cache/radio.c"))
	stages := slices.Sorted(maps.Keys(store.newRecords(t, path, text)))
	if want := "[audit evaluation hints history induction recursion search solution survey trace]"; fmt.Sprint(stages) != want {
		t.Errorf("the stages with records are %v, want %v", stages, want)
	}
	if again := store.newRecords(t, path, "/* moved */\n"+strings.ReplaceAll(text, ";\n", ";\n\n  ")); len(again) > 0 {
		t.Errorf("moved lines have repeated %v", again)
	}
}

func TestAnEditRepeatsOnlyTheWorkThatItBearsOn(t *testing.T) {
	const body = "{ for (int i = 0; i < n; i++) for (int j = 0; j < i; j++) for (int k = j; k < i; k += 2) p[i * n + k] += 2 * p[j]; CALL; }\n"
	var text string
	for _, f := range [][2]string{{"leaf", "0"}, {"middle", "leaf(p, n)"}, {"top", "middle(p, n)"}, {"other", "0"}} {
		text += "void " + f[0] + "(float *p, int n) " + strings.Replace(body, "CALL", f[1], 1)
	}
	store, path := &countingStore{entries: map[string][]byte{}}, filepath.Join(t.TempDir(), "a.c")
	for _, c := range []struct {
		edit, text string
		repeated   int
	}{
		{"none yet", text, 4},
		{"a gain in leaf", strings.Replace(text, "2 * p", "3 * p", 1), 1},
		{"more arithmetic in leaf", strings.Replace(text, "2 * p[j]", "(2 + p[j]) * (p[j] - 1)", 1), 1},
		{"a new function", "void first(void) {}\n" + text, 0},
		{"a bound in leaf", strings.Replace(text, "i < n", "i <= n", 1), 3},
		{"all undone", text, 0},
	} {
		if n := store.newRecords(t, path, c.text)["evaluation"]; n != c.repeated {
			t.Errorf("%s: %d functions were evaluated, want %d", c.edit, n, c.repeated)
		}
	}
}
