package report

import (
	"cmp"
	"maps"
	"slices"

	"dspcheck/analysis"
)

// A Baseline holds the findings of an earlier report, by ID.
type Baseline map[string]Record

// A Record is what a baseline remembers of a finding. Its code may be gone.
type Record struct {
	Rule    string
	Level   analysis.Level
	File    string // as Files.InRepo named it
	Line    int
	Message string
}

// A Comparison is what a baseline says about a run, beyond which findings are new.
type Comparison struct {
	Known []Finding
	Fixed []Record
}

// Compare moves the findings that b has out of r. One that has become more severe
// stays, as new. A record that nothing matches is fixed if checked says that the
// run would have found it again.
func (r *Report) Compare(b Baseline, checked func(Record) bool) {
	c, unmatched := &Comparison{}, maps.Clone(b)
	r.Drop(func(f Finding) bool {
		known := false
		for _, id := range f.IDs {
			if old, ok := b[id]; ok {
				delete(unmatched, id)
				known = known || f.Level <= old.Level
			}
		}
		if known {
			c.Known = append(c.Known, f)
		}
		return known
	})
	for _, old := range unmatched {
		if checked(old) {
			c.Fixed = append(c.Fixed, old)
		}
	}
	slices.SortFunc(c.Fixed, func(a, b Record) int {
		return cmp.Or(cmp.Compare(a.File, b.File), a.Line-b.Line, cmp.Compare(a.Rule, b.Rule), cmp.Compare(a.Message, b.Message))
	})
	r.Baseline = c
}

// Whole returns r with the findings that the baseline has put back.
func (r *Report) Whole() *Report {
	whole := *r
	if r.Baseline != nil {
		whole.Findings = slices.SortedStableFunc(slices.Values(slices.Concat(r.Findings, r.Baseline.Known)), compareFindings)
	}
	return &whole
}
