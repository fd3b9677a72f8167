package stateful

import (
	"flag"
	"fmt"
	"maps"
	"slices"
	"strings"
	"sync"
	"testing"

	"dspcheck/analysis"
	"dspcheck/checkers"
	"dspcheck/internal/ir/irtest"
	"dspcheck/internal/testenv"
	"dspcheck/regions"
)

var (
	programs  = flag.Int("programs", 200, "how many programs to generate")
	firstSeed = flag.Uint64("seed", 1, "the seed of the first program")
)

const batchSize = 200

// A tally lists, by the seed of each, what a campaign met.
type tally struct {
	mu    sync.Mutex
	seeds map[string][]uint64
}

func (c *tally) add(what string, m *module) {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.seeds[what] = append(c.seeds[what], m.seed)
}

func TestSchedules(t *testing.T) {
	compiler, count := testenv.Tool(t, "cc"), &tally{seeds: map[string][]uint64{}}
	t.Run("seeds", func(t *testing.T) {
		for done := 0; done < *programs; done += batchSize {
			t.Run(fmt.Sprint(*firstSeed+uint64(done)), func(t *testing.T) {
				t.Parallel()
				batch := make([]*module, min(batchSize, *programs-done))
				for i := range batch {
					batch[i] = generate(*firstSeed + uint64(done+i))
				}
				spans, err := execute(t.Context(), compiler, t.TempDir(), batch)
				if err != nil {
					t.Fatal(err)
				}
				for i, m := range batch {
					examine(t, m, spans[i], count)
				}
			})
		}
	})
	for _, what := range slices.Sorted(maps.Keys(count.seeds)) {
		seeds := count.seeds[what]
		t.Logf("%7d %s, such as in %v", len(seeds), what, seeds[:min(len(seeds), 8)])
	}
	for what, every := range map[string]int{"safe accesses proved": 4, "faulting accesses reported": 8} {
		if *programs >= batchSize && len(count.seeds[what]) < *programs/every {
			t.Errorf("only %d %s in %d programs", len(count.seeds[what]), what, *programs)
		}
	}
}

// examine compares the analysis of a module with its runs.
func examine(t *testing.T, m *module, spans map[int]span, count *tally) {
	sizes := m.fit(spans)
	text, sites := m.plain(sizes)
	verdicts, levels, doubtedCalls := analyse(t, text)
	var complaints []string
	for i, at := range sites {
		s, reached := spans[i]
		faults, verdict := reached && (s.lo < 0 || s.hi >= sizes[at.array]), verdicts[at.line]
		level, reported := levels[at.line]
		switch {
		// A bounded access is its callers' to answer for: the owner of an instance, or a call that is reported as in doubt.
		case faults && !verdict[regions.Violated] && !verdict[regions.Unknown] && (!verdict[regions.Bounded] || m.layout != instances && !doubtedCalls[at.line]):
			complaints = append(complaints, fmt.Sprintf("line %d: a false proof (bounded: %t): the index runs from %d to %d",
				at.line, verdict[regions.Bounded], s.lo, s.hi))
		case faults && verdict[regions.Violated]:
			count.add("faulting accesses reported", m)
		case faults:
			count.add("faulting accesses left in doubt", m)
		case reported && level == analysis.Error:
			complaints = append(complaints, fmt.Sprintf("line %d: a false error", at.line))
		case verdict[regions.Violated]:
			count.add("warnings that no schedule confirmed", m)
		case verdict[regions.Unknown] || verdict[regions.Bounded]:
			count.add("safe accesses bounded or unknown", m)
		default:
			count.add("safe accesses proved", m)
		}
	}
	listing := fmt.Sprintf("the program of -seed %d -programs 1:\n", m.seed)
	for i, line := range strings.Split(strings.TrimSpace(text), "\n") {
		listing += fmt.Sprintf("/* %2d */ %s\n", i+1, line)
	}
	if complaints != nil {
		t.Errorf("%s\nin %s", strings.Join(complaints, "\n"), listing)
	} else if *programs == 1 {
		t.Log(listing)
	}
}

// analyse returns the verdicts on each line, the level of the findings that lead to it, and
// the lines of the functions whose regions some call is not shown to meet.
func analyse(t *testing.T, text string) (verdicts map[int32]map[regions.Verdict]bool, levels map[int32]analysis.Level, doubtedCalls map[int32]bool) {
	prog, rules := irtest.Program(t, text), checkers.All()
	out, err := analysis.Run(t.Context(), prog, append(rules, regions.Analyzer), analysis.Options{Jobs: 1, Strict: true})
	if err != nil || len(out.Failures) > 0 || len(out.Skipped) > 0 {
		t.Fatalf("the analysis failed: %v %v\n%s", err, out, text)
	}
	info := out.Results[regions.Analyzer].(*regions.Info)
	verdicts, levels, doubtedCalls = map[int32]map[regions.Verdict]bool{}, map[int32]analysis.Level{}, map[int32]bool{}
	for _, o := range info.Obligations() {
		if o.Open && o.Limited && o.Callee != "" {
			extent := irtest.Func(t, prog, o.Callee).Extent
			for line := extent.Line; line <= extent.EndLine; line++ {
				doubtedCalls[line] = true
			}
		}
	}
	for _, fn := range prog.Funcs {
		for _, a := range info.Accesses(fn) {
			if verdicts[a.Pos.Line] == nil {
				verdicts[a.Pos.Line] = map[regions.Verdict]bool{}
			}
			// The variables on the line are accesses too, but only the element has no name.
			if a.Value.Field == "" && a.Value.Args[0].Op != analysis.OpAddr {
				verdicts[a.Pos.Line][a.Verdict] = true
			}
		}
	}
	for _, rule := range rules {
		for _, d := range out.Diagnostics[rule] {
			line := d.Pos.Line
			if len(d.Related) > 0 {
				line = d.Related[len(d.Related)-1].Pos.Line
			}
			if old, ok := levels[line]; d.Level != analysis.Note && (!ok || old != analysis.Error) {
				levels[line] = d.Level
			}
		}
	}
	return verdicts, levels, doubtedCalls
}
