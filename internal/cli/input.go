package cli

import (
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"runtime"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"dspcheck/internal/cache"
	"dspcheck/internal/config"
	"dspcheck/internal/driver"
	"dspcheck/internal/frontend"
	"dspcheck/internal/project"
	"dspcheck/internal/report"
	"dspcheck/internal/target"
)

// inputFlags gives a command the flags that say how to read the code.
func (a *app) inputFlags(cmd *cobra.Command) {
	f, s := cmd.Flags(), &a.flags
	f.SortFlags = false
	f.StringArrayVarP(&s.IncludeDirs, "include-dirs", "I", nil, "look for headers in `DIR`")
	f.VarP(macroFlag{&s.Macros, false}, "define", "D", "define `NAME[=VALUE]`")
	f.VarP(macroFlag{&s.Macros, true}, "undefine", "U", "undefine `NAME`")
	f.StringArrayVar(&s.Include, "include", nil, "read `FILE` before each source file")
	f.StringVar(&s.Std, "std", "", "the C `STANDARD`, such as c99 or gnu11")
	f.StringVar(&s.Target, "target", "", "the processor's `NAME` (default: from the build or the sources, else 32-bit Arm)")
	f.StringVarP(&s.CompileCommands, "compile-commands", "p", "", "the compilation database or IDE project at `PATH`, or none (default: looked for)")
	f.StringVar(&s.Configuration, "configuration", "", "check only the configuration `NAME` of an IDE project")
	f.BoolVar(&s.AsConfigured, "as-configured", false, "leave the code that #if switches off unchecked")
	f.StringArrayVar(&s.Designs, "designs", nil, "read designs from `FILE`")
	f.StringArrayVar(&s.Exclude, "exclude", nil, "leave out the files and folders that match `GLOB`")
	f.IntVarP(&s.Jobs, "jobs", "j", 0, "run `N` workers (default: one for each processor)")
	f.BoolVar(&s.NoCache, "no-cache", false, "neither read nor write the cache")
	complete(cmd, "target", target.Names())
}

// complete offers the shell a flag's values.
func complete(cmd *cobra.Command, flag string, values []string) {
	if err := cmd.RegisterFlagCompletionFunc(flag, cobra.FixedCompletions(values, cobra.ShellCompDirectiveNoFileComp)); err != nil {
		panic(err) // the flag is misspelt
	}
}

// macroFlag adds -D and -U to one list, since their order matters.
type macroFlag struct {
	list  *[]frontend.Macro
	undef bool
}

func (m macroFlag) String() string { return "" }
func (m macroFlag) Type() string   { return "macro" }

func (m macroFlag) Set(text string) error {
	*m.list = append(*m.list, frontend.Macro{Text: text, Undef: m.undef})
	return nil
}

// compilerSpellings rewrites the long flags that a compiler takes with one dash.
func compilerSpellings(args []string) []string {
	out := append([]string{}, args...)
	for i, arg := range args {
		switch {
		case arg == "--":
			return out
		case strings.HasPrefix(arg, "-std="), arg == "-std", arg == "-include":
			out[i] = "-" + arg
		case strings.HasPrefix(arg, "-include"):
			out[i] = "--include=" + arg[len("-include"):]
		case strings.HasPrefix(arg, "-isystem"):
			out[i] = "-I" + arg[len("-isystem"):]
		}
	}
	return out
}

var (
	standard  = regexp.MustCompile(`^((c|gnu)(89|90|99|9x|11|1x|17|18|23|2x|2y)|iso9899:\d+)$`)
	macroName = regexp.MustCompile(`^[\pL_$][\pL\d_$]*($|[=(])`)
)

// settings merges the command line with the settings file, and returns the
// absolute paths to work on.
func (a *app) settings(cmd *cobra.Command, args []string) (s config.Settings, paths []string, err error) {
	dir := a.files.Dir
	for _, arg := range args {
		paths = append(paths, config.Abs(dir, arg))
	}
	if len(paths) == 0 {
		paths = []string{dir}
	}
	if file := cmp.Or(config.Find(dir), config.Find(project.Base(paths))); file != "" {
		if s, err = config.Read(file); err != nil {
			return s, nil, err
		}
		if len(paths) == 1 && paths[0] == s.Dir {
			paths = s.Paths
		}
	}
	a.flags.Resolve(dir)
	s = s.Merge(a.flags, cmd.Flags().Changed)
	return s, paths, validate(s)
}

func validate(s config.Settings) error {
	if s.Jobs < 0 {
		return errors.New("the number of jobs cannot be negative")
	}
	if s.Std != "" && !standard.MatchString(s.Std) {
		return fmt.Errorf("unknown standard %q: use c89, c99, c11, c17, c23 or one of their gnu forms", s.Std)
	}
	if i := slices.IndexFunc(s.Macros, func(m frontend.Macro) bool { return !macroName.MatchString(m.Text) }); i >= 0 {
		return fmt.Errorf("%q does not start with a macro's name", s.Macros[i].Text)
	}
	return nil
}

// open surveys the project of some paths. The faults are the paths that cannot
// be checked; if that is all of them, there is an error too.
func (a *app) open(cmd *cobra.Command, s config.Settings, paths []string, overlay map[string]string) (w *driver.Workspace, faults []report.Failure, err error) {
	p, errs, err := project.Open(cmd.Context(), a.files.Dir, paths, s)
	if err != nil {
		return nil, nil, err
	}
	a.files.Root, a.files.Bases = reportRoots(a.files.Dir, p.Root)
	for _, err := range errs {
		faults = append(faults, report.NewFailure("", err))
	}
	if len(errs) > 0 && p.IsEmpty() {
		a.fail(faults[:len(faults)-1]...)
		return nil, nil, errs[len(errs)-1]
	}
	opts := driver.Options{
		Jobs: cmp.Or(s.Jobs, runtime.GOMAXPROCS(0)), Strict: s.Strict,
		Files: a.files, Overlay: overlay, Progress: a.progress.update,
	}
	if !s.NoCache {
		opts.Cache = cache.Open()
		opts.Cache.Trim()
	}
	w, err = driver.Open(cmd.Context(), p, opts)
	return w, faults, err
}
