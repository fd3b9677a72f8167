package commands

import (
	"github.com/spf13/pflag"

	"dspcheck/internal/cli"
	"dspcheck/internal/recover"
)

func recoverCommand() cli.Command {
	var write bool
	return cli.Command{
		Use:   "recover [flags] [PATH...]",
		Short: "print a diff that turns pointer walks into array accesses",
		Long: `Recover rewrites walking pointers as array accesses with closed-form indices, and
removes their updates. Where that is not safe, it leaves the pointer alone and says why.`,
		Flags: func(f *pflag.FlagSet) {
			f.BoolVarP(&write, "write", "w", false, "change the files instead of printing a diff")
		},
		Run: func(s *cli.Session, args []string) error {
			var files recover.Files
			if err := s.Syntax(args, func(parse cli.Parser) { files = recover.Rewrite(parse) }); err != nil {
				return err
			}
			return files.Emit(s.Stdout, s.Files.Local, s.Say, write)
		},
	}
}
