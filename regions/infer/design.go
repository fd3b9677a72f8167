package infer

import (
	"strings"

	"dspcheck/analysis"
)

// Designs holds one for each function that could be analysed.
type Designs map[*analysis.Func]*Design

// AResult marks Designs as the result of an analyzer.
func (Designs) AResult() {}

// A Design is what was inferred for one function, in the design language.
type Design struct {
	// Clauses are its lines, without their semicolons.
	Clauses []string
	// Remarks say which pointers it leaves unconstrained, and why.
	Remarks []string
	// Published says that the callers' designs count on its being written down.
	Published bool
}

// remarks says which pointers the design leaves unconstrained, and why.
func (d *design) remarks() []string {
	var causes []string
	names := map[string][]string{}
	for _, g := range d.gaps {
		if outermost(g.root.Input).Base == nil {
			if names[g.cause] == nil {
				causes = append(causes, g.cause)
			}
			names[g.cause] = append(names[g.cause], g.root.Name)
		}
	}
	for i, cause := range causes {
		causes[i] = "no region for " + join(names[cause]) + ": " + cause
	}
	if d.blind && causes == nil {
		return []string{"no region for a pointer in memory: " + d.lost}
	}
	return causes
}

// clauses returns the design, in lines of readable length.
func (d *design) clauses() []string {
	const width = 88
	var lines []string
	add := func(keyword, separator string, items []string) {
		for i, item := range items {
			last := len(lines) - 1
			if i > 0 && len(lines[last])+len(item) < width && !strings.Contains(lines[last]+item, "||") {
				lines[last] += separator + item
			} else {
				lines = append(lines, keyword+" "+item)
			}
		}
	}
	add("reads", ", ", d.reads)
	add("writes", ", ", d.writes)
	add("requires", " && ", d.requires)
	add("ensures", " && ", d.ensures)
	for _, pointers := range d.separate {
		lines = append(lines, "separate "+pointers)
	}
	return lines
}
