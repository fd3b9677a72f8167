package alias_test

import (
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"

	"dspcheck/internal/ir"
	"dspcheck/internal/ir/irtest"
)

// contextFaults lists the calls and results that do not certainly meet their contexts.
func contextFaults(t *testing.T, source string) []string {
	t.Helper()
	prog := irtest.Program(t, source)
	if errs := prog.Units[0].DesignErrors; len(errs) > 0 {
		t.Fatal(errs)
	}
	info := analyse(t, prog)
	var faults []string
	for _, f := range prog.Funcs {
		for _, call := range irtest.Values(f, ir.Call) {
			callee := call.Callee()
			meets := info.MeetsContext(call, callee.Design)
			if edge, got, broken := info.BreaksContext(call, callee.Design); broken {
				faults = append(faults, fmt.Sprintf("%s calls %s with %s -> %s", f.Name, callee.Name, edge.Pointer.Text, got.Name))
				if meets {
					t.Errorf("line %d both meets and breaks a context", call.Pos.Line)
				}
			} else if !meets {
				faults = append(faults, fmt.Sprintf("%s may call %s wrongly", f.Name, callee.Name))
			}
		}
		if edge, got, broken := info.BreaksOutput(f, f.Object.Design); broken {
			faults = append(faults, fmt.Sprintf("%s leaves %s -> %s", f.Name, edge.Pointer.Text, got.Name))
		}
	}
	return faults
}

func TestContexts(t *testing.T) {
	source, err := os.ReadFile("testdata/sort.c")
	if err != nil {
		t.Fatal(err)
	}
	for _, c := range []struct {
		name, old, new string
		want           []string
	}{
		{"as written", "", "", nil},
		{"without its client", "int main(void)", "#if 0\n", nil},
		{"merge in place", "v + 2 * q, spare);", "v + 2 * q, v);", []string{"sort calls merge with out -> alloc1"}},
		{"roles swapped in the recursion", "sort(v, spare, q)", "sort(spare, v, q)", []string{"sort calls sort with v -> alloc2"}},
		{"roles swapped by the client", "sort(data, scratch", "sort(scratch, data", []string{"main calls sort with v -> alloc2"}},
		{"one buffer twice", "sort(data, scratch", "sort(data, data", []string{"main calls sort with spare -> alloc1"}},
		{"either buffer", "sort(data, scratch", "sort(n > 9 ? data : scratch, scratch", []string{"main may call sort wrongly"}},
		{"wrong result", "return v;", "return spare;", []string{"sort leaves result -> alloc2"}},
	} {
		t.Run(c.name, func(t *testing.T) {
			text := strings.ReplaceAll(string(source), c.old, c.new)
			if strings.HasPrefix(c.new, "#if") {
				text += "#endif\n"
			}
			if got := contextFaults(t, text); !slices.Equal(got, c.want) {
				t.Errorf("got %q, want %q", got, c.want)
			}
		})
	}
}
