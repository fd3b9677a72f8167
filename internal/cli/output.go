package cli

import (
	"bytes"
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"dspcheck/analysis"
	"dspcheck/internal/config"
	"dspcheck/internal/driver"
	"dspcheck/internal/report"
	"dspcheck/internal/report/page"
	"dspcheck/internal/source"
	"dspcheck/sarif"
)

// write writes the report to its file or to standard output.
func (a *app) write(v *verdict) (err error) {
	s := v.settings
	toStdout := s.Output == "" || s.Output == "-"
	var out bytes.Buffer
	switch s.Format {
	case "sarif":
		err = a.writeSARIF(&out, v)
	case "html":
		err = page.Write(&out, v.Report, a.files, v.documented())
	case "github":
		err = report.GitHub(&out, v.Report, a.files)
	case "gitlab":
		err = report.GitLab(&out, v.Report, a.files)
	default:
		var t report.Terminal
		if toStdout {
			t = terminalOf(a.stdout)
		}
		err = report.Text(&out, v.Report, a.files, t)
	}
	if err != nil {
		return err
	}
	if toStdout {
		_, err = out.WriteTo(a.stdout)
		return err
	}
	return source.Replace(s.Output, out.Bytes())
}

// writeSARIF writes the new findings or, over the baseline itself, all of them.
func (a *app) writeSARIF(out *bytes.Buffer, v *verdict) error {
	r := v.Report
	if sameFile(v.settings.Output, v.settings.Baseline) {
		if !r.Finished() {
			return errors.New("the baseline is left as it was, since the analysis did not finish")
		}
		r = r.Whole()
	}
	err := sarif.Write(out, r, a.files, sarif.Tool{Version: version(), Rules: v.documented()})
	v.Notices = r.Notices
	return err
}

func sameFile(a, b string) bool {
	first, errA := os.Stat(a)
	second, errB := os.Stat(b)
	return errA == nil && errB == nil && os.SameFile(first, second)
}

// documented returns the rules that ran, and that of unused ignore comments if it has findings.
func (v *verdict) documented() []*analysis.Analyzer {
	if slices.ContainsFunc(v.Whole().Findings, func(f report.Finding) bool { return f.Rule == driver.UnusedIgnore.Name }) {
		return append(slices.Clone(v.rules), driver.UnusedIgnore)
	}
	return v.rules
}

// reportRoots returns the folder that a code host's paths start from, which is that
// of the outermost repository, and those that identities start from. The first of
// these is the repository that the user works in, where a baseline is kept.
func reportRoots(dir, project string) (root string, bases []string) {
	own := config.Above(dir, ".git")
	if own == "" || !report.Within(own, project) {
		own = project
	}
	for root = own; isSubmodule(root); {
		outer := config.Above(filepath.Dir(root), ".git")
		if outer == "" || outer == root {
			break
		}
		root = outer
	}
	return root, slices.Compact([]string{own, project})
}

// isSubmodule tells a submodule from a linked work tree, whose .git is a file too.
func isSubmodule(dir string) bool {
	link, err := os.ReadFile(filepath.Join(dir, ".git"))
	target := filepath.ToSlash(strings.TrimSpace(string(link)))
	return err == nil && strings.LastIndex(target, "/modules/") > strings.LastIndex(target, "/worktrees/")
}
