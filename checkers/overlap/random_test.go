package overlap_test

import (
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"dspcheck/analysis/analysistest"
	"dspcheck/checkers/overlap"
)

const kernels = `
static int buffer[400];
static void gather(int *restrict dst, int to, const int *restrict src, int from, int n)
{
    for (int i = 0; i < n; i++)
        dst[i * to] = src[i * from];
}
static void wrapper(int *base, int d, int to, int s, int from, int n)
{
    int i = 0;
    do
        gather(base + d, to, base + s, from, n);
    while (++i < 2);
}
`

// collide runs a strided copy, and reports whether it writes what it reads.
func collide(dst, to, src, from, n int) bool {
	for i := range n {
		for j := range n {
			if dst+i*to == src+j*from {
				return true
			}
		}
	}
	return false
}

// Strided copies within one buffer are errors exactly when execution says so.
func TestAgainstExecution(t *testing.T) {
	random := rand.New(rand.NewPCG(4, 7))
	var text strings.Builder
	text.WriteString(kernels)
	const cases = 120
	faulty := 0
	for i := range cases {
		dst, src, n := 180+random.IntN(30), 180+random.IntN(30), random.IntN(12)
		to, from := random.IntN(9)-4, random.IntN(9)-4
		call := fmt.Sprintf("gather(buffer + %d, %d, buffer + %d, %d, %d)", dst, to, src, from, n)
		if i%2 == 1 {
			call = fmt.Sprintf("wrapper(buffer, %d, %d, %d, %d, %d)", dst, to, src, from, n)
		}
		fmt.Fprintf(&text, "void case%d(void) { %s; }", i, call)
		if collide(dst, to, src, from, n) {
			faulty++
			text.WriteString(" // want `error: .* overlap in buffer`")
		}
		text.WriteString("\n")
	}
	if faulty < cases/10 || faulty > cases*9/10 {
		t.Fatalf("%d of %d cases overlap", faulty, cases)
	}
	dir := t.TempDir()
	if err := os.WriteFile(filepath.Join(dir, "strides.c"), []byte(text.String()), 0o600); err != nil {
		t.Fatal(err)
	}
	analysistest.Run(t, dir, overlap.Analyzer)
}
