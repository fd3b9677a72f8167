// Package cli is the command line: flags, subcommands and exit statuses.
//
// Every command that reads C starts the same way. It gets the flags of
// app.inputFlags, and app.open turns those and its paths into a workspace. Other
// packages add such commands as a [Command], so this one knows no analyzer.
//
// Reports go to standard output, and everything else to standard error.
package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"runtime/debug"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"dspcheck/analysis"
	"dspcheck/internal/config"
	"dspcheck/internal/report"
	"dspcheck/internal/source"
)

// The exit statuses.
const (
	exitClean       = 0
	exitFindings    = 1
	exitFailure     = 2
	exitInterrupted = 130
)

// A Tool is what a build of dspcheck can do.
type Tool struct {
	Analyzers []*analysis.Analyzer
	Commands  []Command
}

// An app is one run of the program.
type app struct {
	Tool
	stdout, stderr io.Writer

	flags    config.Settings // as given on the command line
	files    *report.Files
	progress *progressBar
	status   int // the exit status, unless the command returns an error
}

func newApp(tool Tool, stdout, stderr io.Writer) *app {
	return &app{
		Tool: tool, stdout: stdout, stderr: stderr,
		files: &report.Files{Read: readText}, progress: newProgressBar(stderr),
	}
}

// windDown is how long an interrupted check may take to print its findings so far.
var windDown = 8 * time.Second

// Run runs the tool and returns its exit status. When ctx is cancelled it returns
// within windDown, even if a worker is still busy.
func Run(ctx context.Context, tool Tool, args []string, stdout, stderr io.Writer) int {
	a := newApp(tool, stdout, stderr)
	done := make(chan error, 1)
	go func() { done <- a.execute(ctx, args) }()
	var err error
	select {
	case err = <-done:
	case <-ctx.Done():
		select {
		case err = <-done:
		case <-time.After(windDown):
		}
	}
	a.progress.stop()
	switch {
	case ctx.Err() != nil:
		a.say("dspcheck: interrupted")
		return exitInterrupted
	case err != nil:
		a.fail(report.NewFailure("", err))
	}
	return a.status
}

func (a *app) execute(ctx context.Context, args []string) (err error) {
	defer func() {
		if v := recover(); v != nil {
			err = fmt.Errorf("internal error: %v", v)
		}
	}()
	if _, err := analysis.Plan(a.Analyzers); err != nil {
		return err
	}
	if a.files.Dir, err = os.Getwd(); err != nil {
		return err
	}
	a.files.Root = a.files.Dir
	root := a.command()
	root.SetArgs(compilerSpellings(args))
	root.SetOut(a.stdout)
	root.SetErr(a.stderr)
	return root.ExecuteContext(ctx)
}

func (a *app) command() *cobra.Command {
	root := a.checkCommand()
	root.Version = version()
	root.SetVersionTemplate("dspcheck {{.Version}}\n")
	root.SilenceErrors, root.SilenceUsage = true, true
	root.SetFlagErrorFunc(func(cmd *cobra.Command, err error) error {
		return errors.New(err.Error() + " (see " + cmd.CommandPath() + " --help)")
	})
	root.AddCommand(a.rulesCommand())
	for _, c := range a.Commands {
		root.AddCommand(a.subcommand(c))
	}
	return root
}

// say writes lines to standard error.
func (a *app) say(lines ...string) {
	var b strings.Builder
	for _, line := range lines {
		b.WriteString(report.Printable(line) + "\n")
	}
	_, _ = io.WriteString(a.stderr, b.String()) // there is nowhere left to complain
}

// fail reports failures, and makes the exit status say so.
func (a *app) fail(failures ...report.Failure) {
	for _, f := range failures {
		a.say("dspcheck: " + f.Describe(a.files))
		a.status = exitFailure
	}
}

func readText(path string) (string, error) {
	file, err := source.Read(path)
	if err != nil {
		return "", err
	}
	return file.Text, nil
}

// version is what the go command recorded: a tag, or a commit's date and hash.
func version() string {
	if info, ok := debug.ReadBuildInfo(); ok && strings.HasPrefix(info.Main.Version, "v") {
		return info.Main.Version
	}
	return "devel"
}
