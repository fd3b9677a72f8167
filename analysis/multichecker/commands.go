package multichecker

import (
	"dspcheck/internal/arrays"
	"dspcheck/internal/cli"
	"dspcheck/internal/explain"
	"dspcheck/internal/infer"
)

// commands returns the subcommands that read C.
func commands() []cli.Command {
	return []cli.Command{
		explain.Command(),
		infer.Command(),
		arrays.Command(),
	}
}
