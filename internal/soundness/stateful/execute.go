package stateful

import (
	"context"
	_ "embed" // for the harness
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
)

//go:embed testdata/harness.h
var harness string

// A span is the least and the greatest index that a site used.
type span struct{ lo, hi int64 }

// execute compiles a batch of modules in dir, and returns the spans of each by site.
func execute(ctx context.Context, compiler, dir string, batch []*module) ([]map[int]span, error) {
	var text, calls strings.Builder
	text.WriteString(harness)
	spans := make([]map[int]span, len(batch))
	for i, m := range batch {
		spans[i] = map[int]span{}
		text.WriteString(m.traced(i))
		fmt.Fprintf(&calls, "run_%d();\n", i)
	}
	fmt.Fprintf(&text, "int main(void) {\n%s}\n", &calls)
	source, binary := filepath.Join(dir, "batch.c"), filepath.Join(dir, "batch")
	if err := os.WriteFile(source, []byte(text.String()), 0o600); err != nil {
		return nil, err
	}
	if out, err := exec.CommandContext(ctx, compiler, "-w", "-O0", "-fwrapv", "-o", binary, source).CombinedOutput(); err != nil {
		return nil, fmt.Errorf("compiling: %w\n%s", err, out)
	}
	out, err := exec.CommandContext(ctx, binary).Output()
	if err != nil {
		return nil, fmt.Errorf("running: %w", err)
	}
	for line := range strings.Lines(string(out)) {
		var number, site int
		var s span
		if _, err := fmt.Sscan(line, &number, &site, &s.lo, &s.hi); err != nil {
			return nil, err
		}
		spans[number][site] = s
	}
	return spans, nil
}

// fit sizes the arrays for the indices that the runs used. In every other module
// one of them is an element short. Counts that run away are left to overrun.
func (m *module) fit(spans map[int]span) map[string]int64 {
	const runaway = 48
	sizes := map[string]int64{}
	for _, name := range arrayNames {
		sizes[name] = 2
	}
	_, sites := m.plain(sizes)
	for i, s := range spans {
		if s.hi < runaway {
			sizes[sites[i].array] = max(sizes[sites[i].array], s.hi+1)
		}
	}
	if name := arrayNames[m.seed/2%2]; m.seed%2 == 1 && sizes[name] > 2 {
		sizes[name]--
	}
	return sizes
}
