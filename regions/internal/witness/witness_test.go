package witness_test

import (
	"fmt"
	"os"
	"path/filepath"
	"reflect"
	"regexp"
	"slices"
	"strings"
	"testing"

	"dspcheck/internal/frontend"
	"dspcheck/internal/ir"
	"dspcheck/internal/ir/irtest"
	"dspcheck/regions/internal/witness"
)

func load(t testing.TB, path string, macros ...frontend.Macro) *ir.Program {
	t.Helper()
	prog := irtest.Load(t, frontend.Config{Macros: macros}, path)
	for _, gap := range prog.Units[0].Gaps {
		t.Fatalf("line %d is skipped: %s", gap.Pos.Line, gap.Cause)
	}
	return prog
}

func files(t *testing.T, dir string) []string {
	t.Helper()
	paths, _ := filepath.Glob(filepath.Join("testdata", dir, "*.c"))
	if len(paths) == 0 {
		t.Fatalf("testdata/%s is empty", dir)
	}
	return paths
}

// searchAll searches from each external function, and checks that a second
// search has the same outcome.
func searchAll(t *testing.T, prog *ir.Program, steps int) []witness.Fault {
	t.Helper()
	var faults []witness.Fault
	cache := new(witness.Cache)
	for _, fn := range prog.Funcs {
		if fn.Object.Static {
			continue
		}
		q := witness.Query{Func: fn, Start: fn.Name == "main", Steps: steps, Cache: cache}
		out := witness.Search(q)
		if !reflect.DeepEqual(out, witness.Search(q)) {
			t.Errorf("two searches of %s differ", fn.Name)
		}
		faults = append(faults, out.Faults...)
	}
	return faults
}

var kindNames = map[witness.Kind]string{
	witness.Bounds: "bounds", witness.DesignRegion: "design", witness.ReadOnlyRegion: "read-only", witness.Requires: "requires",
	witness.Ensures: "ensures", witness.Overlap: "overlap", witness.Overflow: "overflow",
}

// spell writes a fault as "error bounds buf 40+4 of 40; n=11; data adc=900; i=10".
func spell(f witness.Fault) string {
	text := "error "
	if f.NeedsData {
		text = "warning "
	}
	text += kindNames[f.Kind]
	switch {
	case f.Clause != nil:
		text += " " + f.Clause.Text
	case f.Kind == witness.Overflow:
		text += fmt.Sprint(" ", f.Operands)
	default:
		text += fmt.Sprintf(" %s %d+%d of %d", limitName(f), f.Offset, f.Size, f.Extent)
	}
	for _, in := range f.Inputs {
		text += fmt.Sprintf("; %s=%d", in.Name, in.Value)
	}
	for _, d := range f.Data {
		text += fmt.Sprintf("; data %s=%d", d.Name, d.Value)
	}
	for _, v := range f.Vars {
		text += fmt.Sprintf("; at %s=%d", v.Name, v.Value)
	}
	if f.Wrapped != nil {
		text += "; wrapped " + f.Wrapped.Name
	}
	return text
}

func limitName(f witness.Fault) string {
	switch {
	case f.Member != "":
		return f.Member
	case f.Region != nil:
		return f.Region.Text
	case f.Object != nil:
		return f.Object.Name
	}
	return "?"
}

func lineOf(f witness.Fault) int {
	if f.Access == nil {
		return int(f.Clause.Pos.Line)
	}
	return int(f.Access.Pos.Line)
}

var wantComment = regexp.MustCompile(`// want (.*)`)

// TestEvidence compares the faults of each file with its "// want" comments,
// which hold a pattern for the start of the spelt fault.
func TestEvidence(t *testing.T) {
	for _, path := range files(t, "evidence") {
		t.Run(filepath.Base(path), func(t *testing.T) {
			text, err := os.ReadFile(path)
			if err != nil {
				t.Fatal(err)
			}
			found := map[int][]string{}
			for _, f := range searchAll(t, load(t, path), 0) {
				found[lineOf(f)] = append(found[lineOf(f)], spell(f))
			}
			for i, line := range strings.Split(string(text), "\n") {
				got, want := found[i+1], wantComment.FindStringSubmatch(line)
				if want == nil && got != nil || want != nil && !slices.ContainsFunc(got, regexp.MustCompile("^"+want[1]).MatchString) {
					t.Errorf("%s:%d: %s\n\tgot %q", path, i+1, strings.TrimSpace(line), got)
				}
			}
		})
	}
}

// dataTwins are those whose defect needs particular data to show at any one access.
var dataTwins = []string{
	"coupled_steps", "escape_frame", "guarded_list", "insertion_sort", "masked_lookup", "peak_list", "ping_pong",
	"ring_index", "triangular_select", "two_cursors", "variable_width", "walk_down",
}

func TestTwins(t *testing.T) {
	for _, path := range files(t, "../../../../testdata/cases/*") {
		if filepath.Base(filepath.Dir(path)) == "dependence" {
			continue
		}
		name := strings.TrimSuffix(filepath.Base(path), ".c")
		t.Run(name, func(t *testing.T) {
			steps := 0
			if name == "long_capture" {
				steps = 100_000_000
			}
			for _, f := range searchAll(t, load(t, path), steps) {
				t.Errorf("line %d of the correct twin: %s", lineOf(f), spell(f))
			}
			faults := searchAll(t, load(t, path, frontend.Macro{Text: "DEFECT"}), steps)
			if len(faults) == 0 {
				t.Fatal("the faulty twin has no fault")
			}
			certain := slices.ContainsFunc(faults, func(f witness.Fault) bool { return !f.NeedsData })
			if certain == slices.Contains(dataTwins, name) {
				t.Errorf("wrong level: %s", spell(faults[0]))
			}
		})
	}
}
