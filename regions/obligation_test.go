package regions_test

import (
	"fmt"
	"slices"
	"testing"

	"dspcheck/analysis"
	"dspcheck/cr"
	"dspcheck/internal/ir/irtest"
	"dspcheck/regions"
)

func analyse(t *testing.T, source string) (*analysis.Program, *regions.Info) {
	t.Helper()
	prog := irtest.Program(t, source)
	out, err := analysis.Run(t.Context(), prog, []*analysis.Analyzer{regions.Analyzer}, analysis.Options{})
	if err != nil {
		t.Fatal(err)
	}
	info, ok := out.Results[regions.Analyzer].(*regions.Info)
	if !ok || len(out.Skipped) > 0 {
		t.Fatal(out.Failures, out.Skipped)
	}
	return prog, info
}

func TestEvidenceAtTheCall(t *testing.T) {
	prog, info := analyse(t, `
		static short out[30];
		void fill(short *p, int n) { while (n-- > 0) *p++ = 0; }
		int main(void) { fill(out, 40); }`)
	if needs := info.Summary(irtest.Func(t, prog, "fill")).Needs; len(needs) != 1 || needs[0].String() != "p[0..n-1]" || !needs[0].Write {
		t.Errorf("fill needs %v", needs)
	}
	if len(info.Obligations()) != 1 {
		t.Fatalf("got %d obligations, want 1", len(info.Obligations()))
	}
	o := info.Obligations()[0]
	if o.Func.Name != "main" || o.Class != regions.Walking || o.Verdict != regions.Violated || o.Site.Line != 4 || o.Pos.Line != 3 {
		t.Errorf("got %+v", o)
	}
	want := regions.Breach{Limit: "out", Extent: 60, Write: true, Unit: "element", UnitSize: 2, Offset: 60, Size: 2, Hi: 80, Enough: 80}
	if e := info.Evidence(o); e.Breach != want || e.Level != analysis.Error {
		t.Errorf("got %s %+v\nwant %+v", e.Level, e.Breach, want)
	}
}

func TestObligationsOfWhatIsNotProved(t *testing.T) {
	_, info := analyse(t, `
		static char table[8];
		int pick(void);
		void proved(void) { table[pick() & 7] = 0; }
		void bounded(char *p, int n) { for (int i = 0; i < n; i++) p[i * i] = 0; }
		void unknown(void) { table[pick()] = 0; }`)
	var got []string
	for _, o := range info.Obligations() {
		got = append(got, fmt.Sprint(o.Func.Name, " ", o.Verdict, " ", o.Buffer.Name, " ", o.Open, " ", info.Evidence(o) != nil))
	}
	if want := []string{"bounded bounded p false false", "unknown unknown table true false"}; !slices.Equal(got, want) {
		t.Errorf("got %q\nwant %q", got, want)
	}
}

func TestFaultAtACallLeavesItsOtherDoubts(t *testing.T) {
	_, info := analyse(t, `
		static char small[2], table[8];
		int pick(void);
		void both(char *p, char *q, int i) { p[2] = 0; q[i] = 0; }
		void caller(void) { both(small, table, pick()); }`)
	var got []string
	for _, o := range info.Obligations() {
		if o.Func.Name == "caller" {
			got = append(got, fmt.Sprint(o.Verdict, " ", o.Buffer.Name))
		}
	}
	if want := []string{"violated p", "unknown table"}; !slices.Equal(got, want) {
		t.Errorf("got %q\nwant %q", got, want)
	}
}

func TestDriverHasAChainForEachWay(t *testing.T) {
	_, info := analyse(t, `
		void pack(const int *in, char *out, int n) {
			int at = 0;
			for (int i = 0; i < n; i++) {
				out[at] = 1;
				if (in[i] > 9) at += 3; else at += 1;
			}
		}`)
	i := slices.IndexFunc(info.Obligations(), func(o *regions.Obligation) bool { return o.Class == regions.Conditional })
	if i < 0 {
		t.Fatal("no conditional obligation")
	}
	v := info.Obligations()[i].Driver()
	if v == nil || len(v.Updates) != 2 {
		t.Fatalf("got %+v", v)
	}
	least, _ := cr.MinChain(v.Updates[0], v.Updates[1])
	most, _ := cr.MaxChain(v.Updates[0], v.Updates[1])
	if got := fmt.Sprint(v.Name, " ", least, " ", most, " ", v.Trips); got != "at {0, +, 1} {0, +, 3} n" {
		t.Errorf("got %s", got)
	}
}

func TestOverlapsNeedNoVerdicts(t *testing.T) {
	plan, err := analysis.Plan([]*analysis.Analyzer{regions.OverlapAnalyzer})
	if err != nil || slices.ContainsFunc(plan, func(a *analysis.Analyzer) bool { return slices.Contains(regions.Analyzer.Requires, a) }) {
		t.Errorf("the search for witnesses of bounds is planned too: %v", err)
	}
}
