package cli

import (
	"cmp"
	"context"
	"errors"
	"io"
	"slices"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"dspcheck/analysis"
	"dspcheck/internal/frontend/syntax"
	"dspcheck/internal/report"
)

// A Command is a subcommand that reads C. It takes all the flags and settings
// that say how to read the code, as a check does.
type Command struct {
	Use         string // its name and arguments, such as "infer [flags] [PATH...]"
	Short, Long string
	Flags       func(*pflag.FlagSet) // adds its own flags; may be nil
	// Run's error is shown in one line, and makes the exit status 2.
	Run func(s *Session, args []string) error
}

// A Session is one run of a Command.
type Session struct {
	Stdout io.Writer
	Files  *report.Files // the text of source files, and their names for the user
	// Overlay holds texts, by absolute path, that Analyse parses in place of the
	// user's files. Files still shows what is on disk.
	Overlay map[string]string

	app *app
	cmd *cobra.Command
}

func (a *app) subcommand(c Command) *cobra.Command {
	cmd := &cobra.Command{
		Use: c.Use, Short: c.Short, Long: c.Long,
		RunE: func(cmd *cobra.Command, args []string) error {
			return c.Run(&Session{Stdout: a.stdout, Files: a.files, app: a, cmd: cmd}, args)
		},
	}
	if c.Flags != nil {
		c.Flags(cmd.Flags())
	}
	a.inputFlags(cmd)
	return cmd
}

// Context is cancelled when the user interrupts the run.
func (s *Session) Context() context.Context { return s.cmd.Context() }

// Say writes lines to standard error, with control characters made harmless.
func (s *Session) Say(lines ...string) { s.app.say(lines...) }

// Analysed is a program with what the analyzers made of it.
type Analysed struct {
	*analysis.Outcome
	// Program may hold more of the project than the user asked about.
	Program *analysis.Program
	// Funcs are the analysed functions in the user's paths, in source order. One
	// that is built in several configurations is listed for each.
	Funcs []*analysis.Func
}

// Analyse loads files and folders (the working folder if there are none) and
// runs the analyzers. It tells the user of all that could not be analysed, and
// sets the exit status if that is a whole file.
func (s *Session) Analyse(paths []string, analyzers ...*analysis.Analyzer) (*Analysed, error) {
	return s.analyse(paths, analyzers, nil)
}

// A Parser calls visit, concurrently, with the tree of each of the user's functions,
// once for each configuration. Given texts by path, it reads those in place of the
// files, and visits only their functions.
type Parser func(texts map[string]string, visit func(*syntax.Func))

// Syntax loads files and folders as Analyse does, and lends use a Parser for them.
func (s *Session) Syntax(paths []string, use func(Parser)) error {
	_, err := s.analyse(paths, nil, use)
	return err
}

func (s *Session) analyse(paths []string, analyzers []*analysis.Analyzer, use func(Parser)) (*Analysed, error) {
	a := s.app
	settings, paths, err := a.settings(s.cmd, paths)
	if err != nil {
		return nil, err
	}
	w, faults, err := a.open(s.cmd, settings, paths, s.Overlay)
	if err != nil {
		return nil, err
	}
	if use != nil {
		use(func(texts map[string]string, visit func(*syntax.Func)) { w.EachSyntax(s.Context(), texts, visit) })
	}
	prog, out, err := w.Analyse(s.Context(), analyzers)
	if err != nil {
		return nil, err
	}
	a.progress.stop()
	a.fail(append(faults, w.Failures()...)...)
	a.say(report.Omissions(w.Coverage(prog, out))...)
	funcs := slices.DeleteFunc(slices.Clone(prog.Funcs), func(fn *analysis.Func) bool {
		_, skipped := out.Skipped[fn]
		return skipped || !w.Owns(fn.Pos.File)
	})
	slices.SortStableFunc(funcs, func(a, b *analysis.Func) int {
		return cmp.Or(report.ComparePos(a.Pos, b.Pos), cmp.Compare(a.Name, b.Name))
	})
	return &Analysed{out, prog, funcs}, errors.Join(out.Failures...)
}
