package soundness

import (
	"context"
	_ "embed" // for the harness
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
)

//go:embed testdata/harness.h
var harness string

// An ending says how a run ended. The numbers are those of the harness.
type ending int64

const (
	finished  ending = iota + 1
	cutOff           // it was too long, or strayed too far; what it did until then is real
	undefined        // by a signed overflow, a bad shift or a division by zero
)

// A run is one execution of a program.
type run struct {
	point
	ending ending
	spans  []span
}

// A span is the bytes from lo up to hi that hold all that one site touched in
// one array. They count from the program's index 0.
type span struct {
	site, array int
	lo, hi      int64
}

// execute compiles a batch of programs in dir, and returns the runs of each.
func execute(ctx context.Context, compiler, dir string, batch []*program) ([][]run, error) {
	source, binary := filepath.Join(dir, "batch.c"), filepath.Join(dir, "batch")
	if err := os.WriteFile(source, []byte(batchSource(batch)), 0o600); err != nil {
		return nil, err
	}
	compile := exec.CommandContext(ctx, compiler, "-w", "-O0", "-fsanitize=signed-integer-overflow,shift,integer-divide-by-zero",
		"-fsanitize-undefined-trap-on-error", "-o", binary, source)
	if out, err := compile.CombinedOutput(); err != nil {
		return nil, fmt.Errorf("compiling: %w\n%s", err, out)
	}
	out, err := exec.CommandContext(ctx, binary).Output()
	if err != nil {
		return nil, fmt.Errorf("running: %w", err)
	}
	return parseRuns(string(out), len(batch))
}

func batchSource(batch []*program) string {
	var text, calls strings.Builder
	text.WriteString(harness)
	for i, p := range batch {
		for _, name := range fileScopeNames() {
			fmt.Fprintf(&text, "#undef %s\n#define %[1]s %[1]s_%d\n", name, i)
		}
		text.WriteString(p.traced())
		inputs, points := 0, ""
		for k, a := range p.arrays {
			if a.storage == parameter {
				inputs |= 1 << k
			}
		}
		for _, at := range p.points {
			points += fmt.Sprintf("%d, %d, ", at.n, at.m)
		}
		fmt.Fprintf(&text, "static const int points_%d[] = { %s};\n", i, points)
		fmt.Fprintf(&calls, "run_all(%d, root_%[1]d, %d, points_%[1]d, %[3]d);\n", i, inputs, len(p.points))
	}
	fmt.Fprintf(&text, "int main(void) {\ncatch_traps();\n%s}\n", &calls)
	return text.String()
}

func parseRuns(out string, programs int) ([][]run, error) {
	runs := make([][]run, programs)
	var numbers []int64
	for line := range strings.Lines(out) {
		numbers = numbers[:0]
		for field := range strings.FieldsSeq(line) {
			n, err := strconv.ParseInt(field, 10, 64)
			if err != nil {
				return nil, err
			}
			numbers = append(numbers, n)
		}
		r := run{point: point{numbers[1], numbers[2]}, ending: ending(numbers[3])}
		for s := numbers[4:]; len(s) > 0; s = s[4:] {
			r.spans = append(r.spans, span{int(s[0]), int(s[1]), s[2], s[3]})
		}
		runs[numbers[0]] = append(runs[numbers[0]], r)
	}
	return runs, nil
}
