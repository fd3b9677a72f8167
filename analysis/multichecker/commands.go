package multichecker

import "dspcheck/internal/cli"

// commands returns the subcommands that read C.
func commands() []cli.Command {
	return []cli.Command{}
}
