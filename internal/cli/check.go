package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"dspcheck/analysis"
	"dspcheck/internal/config"
	"dspcheck/internal/report"
	"dspcheck/sarif"
)

var (
	formats = []string{"text", "sarif", "github", "gitlab", "html"}
	levels  = []string{"note", "warning", "error"}
)

// never is the value of --fail-on under which no finding fails.
const never = "never"

func (a *app) checkCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "dspcheck [flags] [PATH...]",
		Short: "Check the loops and buffers of C firmware",
		Long: "Check the loops and buffers of C files, or of the folders that hold them (default: .).\n\n" +
			"The exit status is 0 if nothing is at the failing level, 1 if something is, and 2 for\n" +
			"bad usage or a file that could not be analysed. " + config.FileName + " takes the same settings.",
		Args: cobra.ArbitraryArgs,
		ValidArgsFunction: func(*cobra.Command, []string, string) ([]string, cobra.ShellCompDirective) {
			return nil, cobra.ShellCompDirectiveDefault
		},
		RunE: a.check,
	}
	a.modelFlags(cmd)
	a.inputFlags(cmd)
	f, s := cmd.Flags(), &a.flags
	f.StringSliceVar(&s.Checks, "checks", nil, "run only these `RULES`; -RULE leaves one out")
	f.BoolVar(&s.Strict, "strict", false, "warn of every access that is neither proved nor bounded")
	f.StringVar(&s.Format, "format", "text", "the report's `FORMAT`: "+strings.Join(formats, ", "))
	f.StringVarP(&s.Output, "output", "o", "", "write the report to `FILE`")
	f.StringVar(&s.Level, "level", "note", "the lowest `LEVEL` shown: note, warning or error")
	f.StringVar(&s.FailOn, "fail-on", "warning", "the lowest `LEVEL` that fails, or never")
	f.StringVar(&s.Baseline, "baseline", "", "count only the findings that are not in the SARIF report `FILE`")
	f.BoolVar(&s.Changed, "changed", false, "take the paths for changed files, and check what they affect in the project")
	f.BoolVar(&s.Stats, "stats", false, "list what was skipped or stayed unknown, and why")
	complete(cmd, "checks", names(a.rules()))
	complete(cmd, "format", formats)
	complete(cmd, "level", levels)
	complete(cmd, "fail-on", slices.Concat(levels, []string{never}))
	return cmd
}

// A policy says which findings count.
type policy struct {
	rules         []*analysis.Analyzer
	level, failOn analysis.Level
	baseline      report.Baseline
}

// newPolicy checks the settings for the report before any work is done.
func (a *app) newPolicy(s config.Settings) (p policy, err error) {
	if !slices.Contains(formats, s.Format) {
		return p, fmt.Errorf("unknown format %q: use %s", s.Format, strings.Join(formats, ", "))
	}
	if p.rules, err = choose(a.rules(), s.Checks); err != nil {
		return p, err
	}
	if p.level, err = report.ParseLevel(s.Level); err != nil {
		return p, err
	}
	if p.failOn = analysis.Error + 1; s.FailOn != never {
		if p.failOn, err = report.ParseLevel(s.FailOn); err != nil {
			return p, err
		}
	}
	if s.Baseline == "" {
		return p, nil
	}
	text, err := readText(s.Baseline)
	if err != nil {
		return p, err
	}
	if p.baseline, err = sarif.ParseBaseline([]byte(text)); err != nil {
		return p, &fs.PathError{Op: "parse", Path: s.Baseline, Err: err}
	}
	return p, nil
}

// apply drops the findings that are not to be shown, and returns the exit status.
func (p policy) apply(r *report.Report, files *report.Files) int {
	if p.baseline != nil {
		r.Compare(p.baseline, p.wouldFind(r, files))
	}
	failing := slices.ContainsFunc(r.Findings, func(f report.Finding) bool { return f.Level >= p.failOn })
	r.Hidden = r.Drop(func(f report.Finding) bool { return f.Level < p.level })
	switch {
	case len(r.Failures) > 0:
		return exitFailure
	case failing:
		return exitFindings
	}
	return exitClean
}

// wouldFind returns a test for whether the run of r would have repeated an earlier
// finding, had it not been fixed: its rule ran, and its file was checked or is gone.
func (p policy) wouldFind(r *report.Report, files *report.Files) func(report.Record) bool {
	checked := map[string]bool{}
	for _, c := range r.ByFile {
		name, _ := files.InRepo(c.File)
		checked[name] = true
	}
	rules := names(p.rules)
	return func(old report.Record) bool {
		_, err := os.Stat(config.Abs(files.Root, old.File))
		return r.Finished() && slices.Contains(rules, old.Rule) && (checked[old.File] || errors.Is(err, fs.ErrNotExist))
	}
}

// A verdict is a report with the settings and the rules that it was made under.
type verdict struct {
	*report.Report
	settings config.Settings
	rules    []*analysis.Analyzer
}

// judge checks the paths in args, and sets the exit status.
func (a *app) judge(cmd *cobra.Command, args []string) (*verdict, error) {
	s, paths, err := a.settings(cmd, args)
	if err != nil {
		return nil, err
	}
	p, err := a.newPolicy(s)
	if err != nil {
		return nil, err
	}
	w, faults, err := a.open(cmd, s, paths, nil)
	if err != nil {
		return nil, err
	}
	r, err := w.Check(cmd.Context(), a.Analyzers, p.rules)
	if err != nil {
		return nil, err
	}
	a.progress.stop()
	r.Failures = append(faults, r.Failures...)
	a.status = p.apply(r, a.files)
	return &verdict{r, s, p.rules}, nil
}

func (a *app) check(cmd *cobra.Command, args []string) error {
	v, err := a.judge(cmd, args)
	if err != nil {
		return err
	}
	if err := a.write(v); err != nil {
		return err
	}
	if v.settings.Stats {
		a.say(report.Stats(v.Report, a.files)...)
	}
	a.say(report.Summary(v.Report, a.files)...)
	return nil
}

// Check returns the report that the command would print for args if it ran in
// the absolute folder dir.
func Check(ctx context.Context, analyzers []*analysis.Analyzer, dir string, args []string) (*report.Report, error) {
	a := newApp(Tool{Analyzers: analyzers}, io.Discard, io.Discard)
	a.files.Dir = dir
	cmd := a.checkCommand()
	cmd.SetContext(ctx)
	if err := cmd.ParseFlags(compilerSpellings(args)); err != nil {
		return nil, err
	}
	v, err := a.judge(cmd, cmd.Flags().Args())
	if err != nil {
		return nil, err
	}
	return v.Report, nil
}
