package alias_test

import (
	"flag"
	"slices"
	"strings"
	"testing"

	"dspcheck/alias"
	"dspcheck/internal/ir"
	"dspcheck/internal/ir/irtest"
)

var programs = flag.Uint64("programs", 60, "the number of random programs to check against their execution")

// A trace is what the runs of a random program showed.
type trace struct{ pointed, compared, changed int64 }

func (r trace) points(site, array int) bool { return r.pointed>>(4*site+array)&1 != 0 }
func (r trace) unequal(site int) bool       { return r.compared>>(2*site)&1 != 0 }
func (r trace) equal(site int) bool         { return r.compared>>(2*site+1)&1 != 0 }
func (r trace) changes(f, array int) bool   { return r.changed>>(4*f+array)&1 != 0 }

func execute(t *testing.T, source string) trace {
	t.Helper()
	main := irtest.Func(t, irtest.Program(t, executed+source), "main")
	var words [3]int64
	for i := range words {
		var err error
		if words[i], err = irtest.Run(main, int64(i)); err != nil {
			t.Fatalf("%v\n%s", err, source)
		}
	}
	return trace{words[0], words[1], words[2]}
}

// A tally counts the claims that a run could have refuted.
type tally struct{ excluded, untouched, must, no int }

func TestSoundAgainstExecution(t *testing.T) {
	var n tally
	for seed := range *programs {
		source, sites := randomProgram(seed)
		run := execute(t, source)
		n.checkWholeProgram(t, source, run)
		n.checkQueries(t, source, sites, run)
		if t.Failed() {
			t.Fatalf("seed %d:\n%s", seed, source)
		}
	}
	if t.Logf("%+v", n); min(n.excluded, n.untouched, n.must, n.no) == 0 {
		t.Error("one kind of claim was never made")
	}
}

func (n *tally) checkWholeProgram(t *testing.T, source string, run trace) {
	t.Helper()
	prog := irtest.Program(t, analysed+source)
	info := analyse(t, prog)
	for _, o := range prog.Units[0].Objects {
		array := slices.Index(arrays, o.Name)
		if array < 0 {
			continue
		}
		for _, f := range prog.Funcs {
			if !strings.HasPrefix(f.Name, "f") {
				continue
			}
			if i := int(f.Name[1] - '0'); !info.MayModify(f, o) {
				if n.untouched++; run.changes(i, array) {
					t.Errorf("%s changes %s", f.Name, o.Name)
				}
			}
			for _, v := range irtest.Values(f, ir.Data) {
				objects, complete := info.PointsTo(v.Args[1])
				if site := siteOf(v); !slices.Contains(objects, o) && (complete || !info.Escapes(o)) {
					if n.excluded++; run.points(site, array) {
						t.Errorf("the first pointer of site %d points into %s", site, o.Name)
					}
				}
			}
		}
	}
}

// siteOf returns the number of a probe, which is the digit that it prints.
func siteOf(probe *ir.Value) int {
	format := probe.Args[0]
	for format.Op != ir.Addr {
		format = format.Args[0]
	}
	return int(format.Object.Init.Bytes[0] - '0')
}

func (n *tally) checkQueries(t *testing.T, source string, sites []site, run trace) {
	t.Helper()
	for i, s := range sites {
		if !run.equal(i) && !run.unequal(i) {
			continue
		}
		answer, err := ask(t, analysed+source, strings.Count(analysed, "\n")+s.line, s.pointers)
		if err != nil || answer == alias.Must && run.unequal(i) || answer == alias.No && run.equal(i) {
			t.Errorf("site %d: a run refutes %v, %v", i, answer, err)
		}
		switch answer {
		case alias.Must:
			n.must++
		case alias.No:
			n.no++
		}
	}
}
