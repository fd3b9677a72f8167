package soundness

import (
	"flag"
	"fmt"
	"maps"
	"runtime"
	"slices"
	"strings"
	"sync"
	"testing"

	"dspcheck/internal/frontend"
	"dspcheck/internal/ir"
	"dspcheck/internal/ir/irtest"
	"dspcheck/internal/target"
	"dspcheck/internal/testenv"
)

var (
	programs  = flag.Int("programs", 400, "how many programs to generate")
	firstSeed = flag.Uint64("seed", 1, "the seed of the first program")
)

const batchSize = 100

// A tally counts what a campaign met, to show that it had something to test.
type tally struct {
	mu     sync.Mutex
	counts map[string]int
}

func (c *tally) add(what string) {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.counts[what]++
}

// require fails a campaign of some size in which fewer than one program in
// every so many led to what.
func (c *tally) require(t *testing.T, what string, every int) {
	t.Helper()
	if *programs >= batchSize && c.counts[what] < *programs/every {
		t.Errorf("only %d %s in %d programs", c.counts[what], what, *programs)
	}
}

// A check returns its complaints about the analysis of a sample.
type check func(t *testing.T, s *sample, prog *ir.Program, count *tally) []string

// campaign generates and runs the programs, and applies a check to each.
func campaign(t *testing.T, check check) *tally {
	compiler := testenv.Tool(t, "cc")
	host, err := target.Lookup(runtime.GOARCH)
	if err != nil || host.Pointer != 8 || runtime.GOOS == "windows" {
		t.Skip("the harness needs POSIX signals and 64-bit pointers")
	}
	count := &tally{counts: map[string]int{}}
	t.Run("seeds", func(t *testing.T) {
		for done := 0; done < *programs; done += batchSize {
			first := *firstSeed + uint64(done)
			t.Run(fmt.Sprint(first), func(t *testing.T) {
				t.Parallel()
				for _, s := range samples(t, compiler, first, min(batchSize, *programs-done)) {
					examine(t, s, host, check, count)
				}
			})
		}
	})
	for _, what := range slices.Sorted(maps.Keys(count.counts)) {
		t.Logf("%7d %s", count.counts[what], what)
	}
	return count
}

func samples(t *testing.T, compiler string, first uint64, n int) []*sample {
	batch := make([]*program, n)
	for i := range batch {
		batch[i] = generate(first + uint64(i))
	}
	runs, err := execute(t.Context(), compiler, t.TempDir(), batch)
	if err != nil {
		t.Fatal(err)
	}
	all := make([]*sample, n)
	for i, p := range batch {
		all[i] = newSample(p, runs[i])
	}
	return all
}

func examine(t *testing.T, s *sample, host *target.Target, check check, count *tally) {
	complaints := []string{"the analysis did not return"}
	defer func() {
		if len(complaints) > 0 {
			t.Errorf("%s\nin %v", strings.Join(complaints, "\n"), s)
		} else if *programs == 1 {
			t.Log(s)
		}
	}()
	count.add("programs")
	if s.faulty() {
		count.add("programs that fault")
	}
	if s.complete {
		count.add("programs run in full")
	}
	prog := irtest.Files(t, frontend.Config{Target: host}, map[string]string{"sample.c": s.text})
	if gaps := prog.Units[0].Gaps; len(gaps) > 0 {
		complaints = []string{fmt.Sprintf("line %d is skipped: %s", gaps[0].Pos.Line, gaps[0].Cause)}
		return
	}
	complaints = check(t, s, prog, count)
}
