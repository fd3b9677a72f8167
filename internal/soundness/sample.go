package soundness

import (
	"fmt"
	"slices"
	"strings"

	"dspcheck/internal/ir"
)

// A sample is a program with its sizes fixed, and the truth about its accesses.
type sample struct {
	*program
	text  string
	sites []site
	// faults holds, by site, a run in which the access leaves its array, or nil.
	faults []*run
	// certain holds the sites that, for some n and m, fault whatever the data.
	certain []site
	// complete says that the runs cover all that the design allows, to the end.
	complete bool
}

func newSample(p *program, runs []run) *sample {
	p.fit(runs)
	s := &sample{program: p, complete: !p.partial}
	s.text, s.sites = p.plain()
	s.faults = make([]*run, len(s.sites))
	runsAt, faultsAt := map[point]int{}, map[point][]int{}
	for _, at := range p.points {
		faultsAt[at] = make([]int, len(s.sites))
	}
	for i, r := range runs {
		runsAt[r.point]++
		if r.ending != finished {
			s.complete = false
		}
		var faulting []int
		for _, sp := range r.spans {
			if r.ending != undefined && p.outside(sp, r.point) && !slices.Contains(faulting, sp.site) {
				faulting = append(faulting, sp.site)
				s.faults[sp.site] = &runs[i]
				faultsAt[r.point][sp.site]++
			}
		}
	}
	for i, site := range s.sites {
		if slices.ContainsFunc(p.points, func(at point) bool { return faultsAt[at][i] == runsAt[at] }) {
			s.certain = append(s.certain, site)
		}
	}
	return s
}

func (s *sample) faulty() bool {
	return slices.ContainsFunc(s.faults, func(r *run) bool { return r != nil })
}

// is reports whether an access of the IR is the one at the site.
func (s site) is(pos ir.Pos, write bool) bool {
	return pos.Line == s.line && pos.Col == s.col && pos.EndCol == s.endCol && (s.operand == only || write == (s.operand == destination))
}

// String lists the program with its seed and line numbers.
func (s *sample) String() string {
	var text strings.Builder
	fmt.Fprintf(&text, "the program of -seed %d -programs 1:\n", s.seed)
	for i, line := range strings.Split(strings.TrimSuffix(s.text, "\n"), "\n") {
		fmt.Fprintf(&text, "/* %2d */ %s\n", i+1, line)
	}
	return text.String()
}
