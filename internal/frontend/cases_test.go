package frontend_test

import (
	"strings"
	"testing"

	"dspcheck/internal/testenv"
)

// A unitCase is a unit with what its function f returns, and the code that it loses.
type unitCase struct{ name, src, result, losses string }

func readCases(t testing.TB, path string) (cases []unitCase) {
	for _, text := range strings.Split(testenv.Read(t, path), "\n== ")[1:] {
		head, src, _ := strings.Cut(text, "\n")
		name, want, _ := strings.Cut(head, " => ")
		result, losses, _ := strings.Cut(want, " ")
		cases = append(cases, unitCase{name, src + "\n", result, strings.Trim(losses, "[]")})
	}
	return cases
}

func runCases(t *testing.T, path, prefix string) {
	for _, c := range readCases(t, path) {
		t.Run(c.name, func(t *testing.T) {
			u := load(t, prefix+c.src)
			if got := losses(u, int32(strings.Count(prefix, "\n"))); got != c.losses {
				t.Errorf("lost [%s], want [%s]: %v", got, c.losses, u.Gaps)
			}
			if got := result(t, u, "f"); got != c.result {
				t.Errorf("f returns %s, want %s\n%v", got, c.result, function(t, u, "f"))
			}
		})
	}
}

func TestDialects(t *testing.T) { runCases(t, "testdata/dialects.txt", "") }

func TestRecovery(t *testing.T) { runCases(t, "testdata/recovery.txt", "#include \"missing.h\"\n") }
