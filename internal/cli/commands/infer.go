package commands

import (
	"io"

	"github.com/spf13/pflag"

	"dspcheck/internal/cli"
	output "dspcheck/internal/infer"
	"dspcheck/regions/infer"
)

func inferCommand() cli.Command {
	var write, static bool
	return cli.Command{
		Use:   "infer [flags] [PATH...]",
		Short: "Print the designs that the code obeys",
		Long: `Print a design file: the regions that each function reads and writes, what it requires and what it ensures.
Given to --designs, it stands for a library whose source is absent.`,
		Flags: func(f *pflag.FlagSet) {
			f.BoolVarP(&write, "write", "w", false, "write the designs into the source as comments, where a function has none")
			f.BoolVar(&static, "static", false, "list the static functions of a library too")
		},
		Run: func(s *cli.Session, args []string) error {
			analyzer := infer.Analyzer(write || static)
			a, err := s.Analyse(args, analyzer)
			if err != nil {
				return err
			}
			w := output.NewWriter(s.Files, a.Results[analyzer].(infer.Designs), a.Funcs)
			if write {
				err = w.WriteComments(s.Say)
			} else {
				_, err = io.WriteString(s.Stdout, w.File())
			}
			if err == nil {
				s.Say(w.Tally())
			}
			return err
		},
	}
}
