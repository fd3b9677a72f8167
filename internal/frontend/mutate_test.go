package frontend_test

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"dspcheck/internal/frontend"
	"dspcheck/internal/frontend/pp"
)

// TestDamageStaysLocal damages units at random. Each must still load, and keep a
// sound function that stands before the damage.
func TestDamageStaysLocal(t *testing.T) {
	const sound = "static short kept_table[32];\nint kept(void) { return sizeof kept_table; }\n"
	var units [][]string
	for _, c := range slices.Concat(readCases(t, "testdata/dialects.txt"), readCases(t, "testdata/recovery.txt")) {
		if !strings.Contains(c.src, "#") {
			var words []string
			for _, tok := range pp.Lex(c.src) {
				words = append(words, tok.Sym.String())
			}
			units = append(units, words)
		}
	}
	rng := rand.New(rand.NewPCG(1, 2))
	pick := func() []string { return units[rng.IntN(len(units))] }
	for range 800 {
		words := slices.Clone(pick())
		for range 1 + rng.IntN(3) {
			i, other := rng.IntN(len(words)), pick()
			j := rng.IntN(len(other))
			words = slices.Replace(words, i, i+rng.IntN(2), other[j:min(len(other), j+rng.IntN(3))]...)
		}
		src := sound + strings.Join(words, " ")
		res, err := loadTree(t, frontend.Config{}, map[string]string{"main.c": src})
		if err != nil {
			t.Errorf("%v\n%s", err, src)
		} else if got := result(t, res.Unit, "kept"); got != "64" {
			t.Errorf("kept returns %s\n%s", got, src)
		}
	}
}
