package infer

import (
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/spf13/pflag"

	"dspcheck/internal/cli"
	"dspcheck/internal/ir"
	"dspcheck/regions/bridge/describe"
	"dspcheck/regions/bridge/engine"
)

// Command returns the subcommand infer.
func Command() cli.Command {
	var write, static bool
	return cli.Command{
		Use:   "infer [flags] [PATH...]",
		Short: "Print the designs that the code obeys",
		Long: `Print a design file: the regions that each function reads and writes, what it requires and what it ensures.
Given to --designs, it stands for a library whose source is absent.`,
		Flags: func(f *pflag.FlagSet) {
			f.BoolVarP(&write, "write", "w", false, "write the designs into the source as comments, where a function has none")
			f.BoolVar(&static, "static", false, "list the static functions of a library too")
		},
		Run: func(s *cli.Session, args []string) error {
			var published func(*ir.Func) bool
			an := analyzer(func(prog *ir.Program) func(*ir.Func) bool {
				// An entry applies to every function of its name, so a library's
				// private names would be imposed on its clients.
				all := write || static || slices.ContainsFunc(prog.Funcs, engine.IsMain)
				published = func(f *ir.Func) bool { return !engine.IsMain(f) && (all || !f.Object.Static) }
				return published
			})
			a, err := s.Analyse(args, an)
			if err != nil {
				return err
			}
			all := a.Results[an].(designs)
			funcs := slices.DeleteFunc(slices.Clone(a.Funcs), func(f *ir.Func) bool { return all[f] == nil })
			listed := slices.DeleteFunc(slices.Clone(funcs), func(f *ir.Func) bool { return !published(f) })
			if write {
				err = all.writeComments(s, listed)
			} else {
				_, err = io.WriteString(s.Stdout, all.file(s, listed))
			}
			if err == nil {
				s.Say(all.tally(funcs))
			}
			return err
		},
	}
}

// tally says how many functions have a region for every pointer.
func (all designs) tally(funcs []*ir.Func) string {
	finite := map[ir.Pos]bool{}
	for _, f := range funcs {
		if slices.ContainsFunc(f.Params, func(p *ir.Value) bool { return p.Type.Kind == ir.Pointer }) {
			known, seen := finite[f.Pos]
			finite[f.Pos] = (known || !seen) && all[f].remarks() == nil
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
		n, describe.Count(int64(len(finite)), "function"), 100*n/len(finite))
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

// agreed returns the clauses that a group of functions share, if all have the same.
func (all designs) agreed(group []*ir.Func) ([]string, bool) {
	clauses := all[group[0]].clauses()
	return clauses, !slices.ContainsFunc(group, func(f *ir.Func) bool {
		return !slices.Equal(all[f].clauses(), clauses) || signature(f) != signature(group[0])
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
	return f.Name + "(" + join(names) + ")"
}

// file returns a design file for the functions.
func (all designs) file(s *cli.Session, funcs []*ir.Func) string {
	var entries []string
	source := ""
	for _, group := range grouped(funcs, func(f *ir.Func) string { return f.Name }) {
		f := group[0]
		var text strings.Builder
		clauses, ok := all.agreed(group)
		remarks := all[f].remarks()
		if !ok {
			clauses, remarks = nil, []string{"its definitions need different designs"}
		}
		if clauses == nil && remarks == nil {
			continue
		}
		if f.Pos.File != source {
			source = f.Pos.File
			fmt.Fprintf(&text, "// %s\n", strings.Join(strings.Fields(s.Files.Local(source)), " "))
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
