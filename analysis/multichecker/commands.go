package multichecker

import (
	"dspcheck/internal/cli"
	"dspcheck/internal/explain"
	"dspcheck/internal/infer"
	"dspcheck/internal/recover"
)

// commands returns the subcommands that read C.
func commands() []cli.Command {
	return []cli.Command{
		explain.Command(),
		infer.Command(),
		recover.Command(),
	}
}
