package cli

import (
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"dspcheck/regions/models"
)

// modelFlags adds the flags that make cmd show the built-in models, and check nothing.
func (a *app) modelFlags(cmd *cobra.Command) {
	list := cmd.Flags().Bool("list-models", false, "list the library functions that have built-in models")
	name := cmd.Flags().String("print-model", "", "print the model of the function, or all those of the pack, called `NAME`")
	check := cmd.RunE
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		switch {
		case *list:
			return a.listModels()
		case cmd.Flags().Changed("print-model"):
			return a.printModel(*name)
		}
		return check(cmd, args)
	}
}

func (a *app) listModels() error {
	var b strings.Builder
	for _, p := range models.Packs() {
		fmt.Fprintf(&b, "%s: %s\n  %s\n", p.Name, p.Title, strings.Join(p.Names, "\n  "))
	}
	_, err := fmt.Fprint(a.stdout, b.String())
	return err
}

func (a *app) printModel(name string) error {
	found := models.Lookup(name)
	for _, p := range models.Packs() {
		if p.Name == name {
			for _, n := range p.Names {
				found = append(found, models.Lookup(n)...)
			}
			found = slices.DeleteFunc(found, func(m *models.Model) bool { return m.Pack != p })
		}
	}
	if len(found) == 0 {
		return fmt.Errorf("there is no model of %q: --list-models lists them", name)
	}
	var b strings.Builder
	fmt.Fprintf(&b, "// %s\n", found[0].Pack.Title)
	for _, m := range found {
		b.WriteString(m.Text())
	}
	_, err := fmt.Fprint(a.stdout, b.String())
	return err
}
