// Command dspbench times dspcheck beside other tools on a source tree.
//
//	dspbench [flags] TREE [-I... -D...]
//
// It works on a copy of the tree, since one of its measurements edits a file.
// Every tool gets the same files, the same -I and -D flags (whose relative paths
// start from the tree) and the same number of workers. The tools take turns within
// each round, so that a busy spell of the machine hits them alike, and the fastest
// round counts. A tool that is not installed is named and left out.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"os/signal"
	"runtime"
	"slices"
	"strings"
	"syscall"
	"text/tabwriter"
)

type options struct {
	jobs, rounds, copies int
	dspcheck, cpu, edit  string
	match, skip          string
	tools                []string
	tree                 string
	flags                []string
}

func main() {
	// An interrupt ends the tools too, and leaves no copy of the tree behind.
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	err := run(ctx, os.Args[1:], os.Stdout)
	if stop(); err != nil && !errors.Is(err, flag.ErrHelp) {
		fmt.Fprintln(os.Stderr, "dspbench:", err)
		os.Exit(2)
	}
}

func parse(args []string) (o options, err error) {
	f := flag.NewFlagSet("dspbench [flags] TREE [-I... -D...]", flag.ContinueOnError)
	f.IntVar(&o.jobs, "j", runtime.NumCPU(), "the number of workers")
	f.IntVar(&o.rounds, "rounds", 3, "how often to run each tool")
	f.IntVar(&o.copies, "copies", 1, "how many copies of the tree to check at once")
	f.StringVar(&o.dspcheck, "dspcheck", "dspcheck", "the `program` to time")
	f.StringVar(&o.cpu, "cpu", "cortex-m4", "the Arm `processor`")
	f.StringVar(&o.match, "match", "", "check only the C files whose paths in the tree match this `regexp`")
	f.StringVar(&o.skip, "skip", "", "leave out the C files whose paths match this `regexp`")
	f.StringVar(&o.edit, "edit", "", "the `file` to edit (default: the one of median size)")
	tools := f.String("tools", "gcc,cppcheck,clang", "the `tools` to compare with")
	if err := f.Parse(args); err != nil {
		return o, err
	}
	if f.NArg() == 0 || min(o.jobs, o.rounds, o.copies) < 1 {
		return o, errors.New("name a source tree, and give counts of at least 1 (see -help)")
	}
	o.tools = strings.FieldsFunc(*tools, func(r rune) bool { return r == ',' })
	o.tree, o.flags = f.Arg(0), f.Args()[1:]
	return o, nil
}

func run(ctx context.Context, args []string, out io.Writer) error {
	o, err := parse(args)
	if err != nil {
		return err
	}
	scratch, err := os.MkdirTemp("", "dspbench")
	if err != nil {
		return err
	}
	defer os.RemoveAll(scratch)
	b, err := prepare(o, scratch)
	if err != nil {
		return err
	}
	trials, absent, err := b.trials()
	if err != nil {
		return err
	}
	best := make([]cost, len(trials))
	for round := range o.rounds {
		for i, t := range trials {
			c, err := b.measure(ctx, t)
			if err != nil {
				return fmt.Errorf("%s: %w", t.name, err)
			}
			if round == 0 || c.wall < best[i].wall {
				best[i] = c
			}
		}
	}
	fmt.Fprintf(out, "%d files, %d workers, fastest of %d rounds, edited %s\n", len(b.files), o.jobs, o.rounds, b.edit)
	for _, name := range absent {
		fmt.Fprintf(out, "%s is not installed\n", name)
	}
	return tabulate(out, trials, best)
}

func tabulate(out io.Writer, trials []trial, costs []cost) error {
	base := slices.IndexFunc(trials, func(t trial) bool { return t.name == gccTrial })
	table := tabwriter.NewWriter(out, 0, 0, 2, ' ', 0)
	fmt.Fprintln(table, "\twall\tCPU\tlargest process\tof gcc\tfailed runs")
	for i, c := range costs {
		ratio := "-"
		if base >= 0 {
			ratio = fmt.Sprintf("%.3f", c.wall.Seconds()/costs[base].wall.Seconds())
		}
		fmt.Fprintf(table, "%s\t%.2f s\t%.2f s\t%d MiB\t%s\t%d\n", trials[i].name, c.wall.Seconds(), c.cpu.Seconds(), c.peak>>20, ratio, c.failed)
	}
	return table.Flush()
}
