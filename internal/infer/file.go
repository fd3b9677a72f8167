// Package infer writes inferred designs down: as a design file, or as comments in the source.
package infer

import (
	"fmt"
	"slices"
	"strings"

	"dspcheck/internal/ir"
	"dspcheck/internal/report"
	"dspcheck/regions/infer"
)

// A Writer writes down the designs of the user's functions.
type Writer struct {
	files   *report.Files
	designs infer.Designs
	// Funcs are those that have a design, and listed those whose design is published.
	funcs, listed []*ir.Func
}

// NewWriter returns a Writer for the given functions, which keeps their order.
func NewWriter(files *report.Files, designs infer.Designs, funcs []*ir.Func) *Writer {
	funcs = slices.DeleteFunc(slices.Clone(funcs), func(f *ir.Func) bool { return designs[f] == nil })
	listed := slices.DeleteFunc(slices.Clone(funcs), func(f *ir.Func) bool { return !designs[f].Published })
	return &Writer{files, designs, funcs, listed}
}

// Tally says how many functions have a region for every pointer.
func (w *Writer) Tally() string {
	finite := map[ir.Pos]bool{}
	for _, f := range w.funcs {
		if slices.ContainsFunc(f.Params, func(p *ir.Value) bool { return p.Type.Kind == ir.Pointer }) {
			known, seen := finite[f.Pos]
			finite[f.Pos] = (known || !seen) && w.designs[f].Remarks == nil
		}
	}
	if len(finite) == 0 {
		return "no function takes a pointer"
	}
	n := 0
	for _, ok := range finite {
		if ok {
			n++
		}
	}
	return fmt.Sprintf("finite regions for every pointer in %d of %s with pointer parameters (%d%%)",
		n, report.Count(len(finite), "function"), 100*n/len(finite))
}

// agreed returns the clauses that a group of functions share, if all have the same.
func (w *Writer) agreed(group []*ir.Func) ([]string, bool) {
	clauses := w.designs[group[0]].Clauses
	return clauses, !slices.ContainsFunc(group, func(f *ir.Func) bool {
		return !slices.Equal(w.designs[f].Clauses, clauses) || signature(f) != signature(group[0])
	})
}

// grouped returns the functions that have the same key, in the order of the first of each.
func grouped[K comparable](funcs []*ir.Func, key func(*ir.Func) K) [][]*ir.Func {
	var groups [][]*ir.Func
	index := map[K]int{}
	for _, f := range funcs {
		i, ok := index[key(f)]
		if !ok {
			i, index[key(f)], groups = len(groups), len(groups), append(groups, nil)
		}
		groups[i] = append(groups[i], f)
	}
	return groups
}

// signature names the parameters, since a client's prototype may name them otherwise.
func signature(f *ir.Func) string {
	names := make([]string, len(f.Params))
	for i, p := range f.Params {
		if names[i] = p.Name; p.Name == "" {
			names[i] = fmt.Sprint("unnamed", i+1)
		}
	}
	return f.Name + "(" + strings.Join(names, ", ") + ")"
}

// File returns a design file.
func (w *Writer) File() string {
	var entries []string
	source := ""
	for _, group := range grouped(w.listed, func(f *ir.Func) string { return f.Name }) {
		f := group[0]
		var text strings.Builder
		clauses, ok := w.agreed(group)
		remarks := w.designs[f].Remarks
		if !ok {
			clauses, remarks = nil, []string{"its definitions need different designs"}
		}
		if clauses == nil && remarks == nil {
			continue
		}
		if f.Pos.File != source {
			source = f.Pos.File
			fmt.Fprintf(&text, "// %s\n", strings.Join(strings.Fields(w.files.Local(source)), " "))
		}
		for _, remark := range remarks {
			fmt.Fprintf(&text, "// %s: %s\n", f.Name, remark)
		}
		if clauses != nil {
			fmt.Fprintf(&text, "%s {\n    %s;\n}\n", signature(f), strings.Join(clauses, ";\n    "))
		}
		entries = append(entries, text.String())
	}
	return strings.Join(entries, "\n")
}
