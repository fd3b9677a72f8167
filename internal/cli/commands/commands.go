// Package commands defines the subcommands that read C: their flags, their help,
// and what they load. The work is done by the packages that they call.
package commands

import "dspcheck/internal/cli"

// All returns the subcommands.
func All() []cli.Command { return []cli.Command{explainCommand(), inferCommand(), recoverCommand()} }
