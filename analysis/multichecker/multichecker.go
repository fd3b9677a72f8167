// Package multichecker makes a command out of a list of analyzers. The command
// has all of dspcheck's flags, reports and subcommands:
//
//	func main() {
//		multichecker.Main(append(checkers.All(), mine.Analyzer)...)
//	}
//
// This package holds what belongs to the process as a whole: signals, the garbage
// collector's pace, and profiling.
package multichecker

import (
	"context"
	"fmt"
	"os"
	"os/signal"
	"runtime"
	"runtime/pprof"
	"syscall"

	"dspcheck/analysis"
	"dspcheck/internal/cli"
	"dspcheck/internal/cli/commands"
)

// Main runs the command and exits.
func Main(analyzers ...*analysis.Analyzer) {
	os.Exit(run(analyzers))
}

func run(analyzers []*analysis.Analyzer) int {
	paceCollector()
	if f := profileFile("DSPCHECK_CPUPROFILE"); f != nil && pprof.StartCPUProfile(f) == nil {
		defer f.Close()
		defer pprof.StopCPUProfile()
	}
	if f := profileFile("DSPCHECK_MEMPROFILE"); f != nil {
		defer f.Close()
		defer func() { _ = pprof.WriteHeapProfile(f) }()
	} else {
		runtime.MemProfileRate = 0
	}
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	defer stop()
	context.AfterFunc(ctx, stop) // a second interrupt ends the process at once
	return cli.Run(ctx, cli.Tool{Analyzers: analyzers, Commands: commands.All()}, os.Args[1:], os.Stdout, os.Stderr)
}

// profileFile creates the file that an environment variable names, if it names one.
func profileFile(variable string) *os.File {
	path := os.Getenv(variable)
	if path == "" {
		return nil
	}
	f, err := os.Create(path)
	if err != nil {
		fmt.Fprintf(os.Stderr, "dspcheck: %s: %v\n", variable, err)
	}
	return f
}
