package checkers_test

import (
	"math/rand/v2"
	"os"
	"path/filepath"
	"reflect"
	"regexp"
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

var literal = regexp.MustCompile(`\b\d+\b`)

// TestCachedRunsMatchColdOnes changes the numbers in programs one after another, and moves their lines.
func TestCachedRunsMatchColdOnes(t *testing.T) {
	t.Setenv("DSPCHECK_CACHE", t.TempDir())
	t.Setenv("DSPCHECK_VERIFY_CACHE", "1")
	paths, _ := filepath.Glob("../testdata/*cases/*/*.c")
	random := rand.New(rand.NewPCG(1, 2))
	for i := 0; i < len(paths); i += 12 {
		text, dir := testenv.Read(t, paths[i]), t.TempDir()
		for range 4 {
			testenv.Write(t, filepath.Join(dir, "a.c"), text)
			check := func(flags ...string) *report.Report {
				r, err := cli.Check(t.Context(), checkers.All(), dir, append(flags, "--strict", "--as-configured", "a.c"))
				if err != nil {
					t.Fatal(err)
				}
				return r
			}
			if cached, cold := check(), check("--no-cache"); !reflect.DeepEqual(cached, cold) {
				t.Fatalf("%s, edited to\n%s\ngives %+v\nbut with no cache %+v", paths[i], text, cached, cold)
			}
			if numbers := literal.FindAllStringIndex(text, -1); len(numbers) > 0 {
				at := numbers[random.IntN(len(numbers))]
				n, _ := strconv.Atoi(text[at[0]:at[1]])
				text = "\n" + text[:at[0]] + strconv.Itoa(n+1) + text[at[1]:]
			}
		}
	}
}

// A countingStore counts the entries that are written.
type countingStore struct {
	sync.Mutex
	entries map[string][]byte
	puts    int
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
	if s.entries[key] = data; strings.HasPrefix(key, "evaluation0") {
		s.puts++
	}
}

func TestAnEditRepeatsOnlyTheWorkThatItBearsOn(t *testing.T) {
	const body = "{ for (int i = 0; i < n; i++) for (int j = 0; j < i; j++) for (int k = j; k < i; k += 2) p[i * n + k] += GAIN * p[j]; CALL; }\n"
	var text string
	for _, f := range [][2]string{{"leaf", "0"}, {"middle", "leaf(p, n)"}, {"top", "middle(p, n)"}, {"other", "0"}} {
		text += "void " + f[0] + "(float *p, int n) " + strings.Replace(body, "CALL", f[1], 1)
	}
	text = strings.ReplaceAll(text, "GAIN", "2")
	store := &countingStore{entries: map[string][]byte{}}
	path := filepath.Join(t.TempDir(), "a.c")
	for _, c := range []struct {
		edit, text string
		repeated   int
	}{
		{"none yet", text, 4},
		{"moved lines", "\n\n" + strings.ReplaceAll(text, "{ ", "{\n"), 0},
		{"a gain in leaf", strings.Replace(text, "2 * p", "3 * p", 1), 1},
		{"a bound in leaf", strings.Replace(text, "i < n", "i <= n", 1), 3},
	} {
		store.puts = 0
		if err := os.WriteFile(path, []byte(c.text), 0o600); err != nil {
			t.Fatal(err)
		}
		prog := irtest.Load(t, frontend.Config{}, path)
		if _, err := analysis.Run(t.Context(), prog, checkers.All(), analysis.Options{Store: store}); err != nil {
			t.Fatal(err)
		}
		if store.puts != c.repeated {
			t.Errorf("%s: %d functions were evaluated, want %d", c.edit, store.puts, c.repeated)
		}
	}
}
