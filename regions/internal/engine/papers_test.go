package engine_test

import (
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"

	"dspcheck/cr"
	"dspcheck/internal/ir"
	"dspcheck/internal/ir/irtest"
	"dspcheck/regions/internal/describe"
	"dspcheck/regions/internal/engine"
	"dspcheck/regions/internal/witness"
)

// A paperCase gives chains that a function's accesses must have, and values for
// its integer parameters at which its regions are checked by running it.
type paperCase struct {
	name   string
	values []int64
	chains []string
}

var paperCases = []paperCase{
	{"table1", []int64{7}, []string{"{a, +, 1}", "{b+2*n, +, -2}", "{c, +, 0, +, 1}", "{d, +, 0, +, 2}"}},
	{"powers", []int64{6}, []string{"{a+1, +, 1, *, 2}"}},
	{"figure9", []int64{6, 3}, []string{"{a+j, +, j+2, +, 1}", "{b+n, +, -1}"}},
	{"lsp_az", nil, []string{"{{f+2, +, 1}, +, -1}", "{lsp+2, +, 2}"}},
	{"fft", nil, nil},
	{"figure6", []int64{8}, []string{"{b, +, 0, +, 1}"}},
	{"parabola", nil, []string{"{a, +, 19, +, -2}"}},
	{"degree5", []int64{9}, []string{"{t, +, 1, +, 2, +, 0, +, 0, +, 1}"}},
	{"mdg", []int64{5, 3}, []string{"{{c+2, +, n+1}, +, 1}", "{{{v+m+1, +, m}, +, 1}, +, m}"}},
	{"trfd", nil, []string{"{{{{x+2, +, 30, +, 29}, +, 28}, +, {2, +, 1}, +, 1}, +, 1}"}},
}

func TestPapers(t *testing.T) {
	text, err := os.ReadFile("../../../testdata/papers/loops.c")
	if err != nil {
		t.Fatal(err)
	}
	prog := irtest.Program(t, string(text))
	for _, c := range paperCases {
		t.Run(c.name, func(t *testing.T) {
			r := analyze(t, prog, c.name)
			var chains []string
			for _, a := range r.Accesses {
				if chains = append(chains, describe.Chain(describe.Position(a.Root, new(cr.Prover).Simplify(a.Facts, a.Lo)), a.Loop)); a.Verdict == engine.Unproved {
					t.Errorf("line %d: %s", a.Value.Pos.Line, a.Cause)
				}
			}
			for _, want := range c.chains {
				if !slices.Contains(chains, want) {
					t.Errorf("no access is %s, but only %q", want, chains)
				}
			}
			checkRegions(t, string(text), r, c.values)
		})
	}
}

// checkRegions runs a function on buffers that end where its regions do, which
// must not fault, and with each one element shorter, which must.
func checkRegions(t *testing.T, text string, r *engine.Result, values []int64) {
	t.Helper()
	model, args := cr.Model{}, make([]string, len(r.Func.Params))
	for _, in := range r.Summary.Inputs {
		if in.Base == nil && in.Type.Kind == ir.Int {
			model[in.Val.E.Rank()], args[in.Param], values = values[0], fmt.Sprint(values[0]), values[1:]
		}
	}
	sizes := map[int]int64{}
	for _, n := range r.Summary.Needs {
		end, ok := model.Eval(n.Hi).Const()
		if !ok {
			t.Fatalf("%s has no end: %v", n.Root.Name, n.Hi)
		}
		sizes[n.Root.Input.Param] = max(sizes[n.Root.Input.Param], end)
	}
	faults := func(short int) bool {
		var main strings.Builder
		for i, size := range sizes {
			if args[i] = fmt.Sprint("buffer", i); i == short {
				size--
			}
			fmt.Fprintf(&main, "static char %s[%d];\n", args[i], size)
		}
		fmt.Fprintf(&main, "int main(void) { %s(%s); }\n", r.Func.Name, strings.Join(args, ", "))
		f := irtest.Func(t, irtest.Program(t, text+main.String()), "main")
		return len(witness.Search(witness.Query{Func: f, Start: true}).Faults) > 0
	}
	if faults(-1) {
		t.Errorf("it leaves buffers of the sizes %v", sizes)
	}
	for i := range sizes {
		if !faults(i) {
			t.Errorf("%s does not need all of its %d elements", r.Func.Params[i].Name, sizes[i])
		}
	}
}
