package cli

import (
	"fmt"
	"slices"
	"strings"
	"text/tabwriter"

	"github.com/spf13/cobra"

	"dspcheck/analysis"
	"dspcheck/internal/driver"
	"dspcheck/internal/report"
)

// rules returns the analyzers that users can select.
func (a *app) rules() []*analysis.Analyzer {
	return slices.DeleteFunc(slices.Clone(a.Analyzers), func(an *analysis.Analyzer) bool { return !an.IsRule() })
}

func names(rules []*analysis.Analyzer) []string {
	list := make([]string, len(rules))
	for i, r := range rules {
		list[i] = r.Name
	}
	return list
}

func lookup(rules []*analysis.Analyzer, name string) (*analysis.Analyzer, error) {
	if i := slices.Index(names(rules), name); i >= 0 {
		return rules[i], nil
	}
	return nil, fmt.Errorf("unknown rule %q: dspcheck rules lists them", name)
}

// choose applies a --checks list, in order. One that starts by leaving a rule
// out starts from all of them.
func choose(rules []*analysis.Analyzer, checks []string) ([]*analysis.Analyzer, error) {
	on := map[*analysis.Analyzer]bool{}
	if len(checks) == 0 || strings.HasPrefix(checks[0], "-") {
		checks = append([]string{"all"}, checks...)
	}
	for _, check := range checks {
		name, off := strings.CutPrefix(strings.TrimSpace(check), "-")
		matched := rules
		if name != "all" {
			rule, err := lookup(rules, name)
			if err != nil {
				return nil, err
			}
			matched = []*analysis.Analyzer{rule}
		}
		for _, r := range matched {
			on[r] = !off
		}
	}
	return slices.DeleteFunc(slices.Clone(rules), func(r *analysis.Analyzer) bool { return !on[r] }), nil
}

func (a *app) rulesCommand() *cobra.Command {
	return &cobra.Command{
		Use:       "rules [ID]",
		Short:     "List the rules, or explain one",
		Args:      cobra.MaximumNArgs(1),
		ValidArgs: names(a.rules()),
		RunE: func(_ *cobra.Command, args []string) error {
			if len(args) == 1 {
				return a.explainRule(args[0])
			}
			table := tabwriter.NewWriter(a.stdout, 0, 0, 2, ' ', 0)
			for _, r := range a.rules() {
				fmt.Fprintf(table, "%s\t%s\n", r.Name, r.Doc.Summary)
			}
			return table.Flush()
		},
	}
}

func (a *app) explainRule(name string) error {
	r, err := lookup(append(a.rules(), driver.UnusedIgnore), name)
	if err != nil {
		return err
	}
	title := r.Name + ": " + r.Doc.Summary
	var weaknesses []string
	for _, cwe := range r.Doc.CWE {
		weaknesses = append(weaknesses, fmt.Sprint("CWE-", cwe))
	}
	if len(weaknesses) > 0 {
		title += " (" + strings.Join(weaknesses, ", ") + ")"
	}
	_, err = fmt.Fprintf(a.stdout, "%s\n\n%s", title, report.Help(r.Doc, false))
	return err
}
