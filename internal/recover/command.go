package recover

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"slices"

	"github.com/aymanbagabas/go-udiff"
	"github.com/spf13/pflag"

	"dspcheck/internal/cli"
	"dspcheck/internal/source"
	"dspcheck/regions/bridge/describe"
)

// Command returns the subcommand recover.
func Command() cli.Command {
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
			var files []*file
			if err := s.Syntax(args, func(parse cli.Parser) { files = rewriteAll(parse) }); err != nil {
				return err
			}
			return finish(s, files, write)
		},
	}
}

func finish(s *cli.Session, files []*file, write bool) error {
	var recovered, left, changed int64
	var failures []error
	for _, f := range files {
		name := s.Files.Local(f.original.Path)
		if f.err == nil && len(f.rounds) > 0 {
			f.err = f.emit(s.Stdout, name, write)
		}
		if f.err != nil {
			failures = append(failures, fmt.Errorf("%s: %w", name, f.err))
			continue
		}
		for _, r := range f.refusals {
			line, col := f.original.Position(f.originalOffset(r.offset))
			if write {
				line, col = f.current.Position(r.offset)
			}
			s.Say(fmt.Sprintf("%s:%d:%d: %s is left alone: %s", name, line, col, r.pointer, r.reason))
		}
		recovered, left, changed = recovered+int64(len(f.recovered)), left+int64(len(f.refusals)), changed+int64(min(len(f.rounds), 1))
	}
	s.Say(fmt.Sprintf("%s recovered in %s; %s left alone",
		describe.Count(recovered, "pointer"), describe.Count(changed, "file"), describe.Count(left, "walk")))
	return errors.Join(failures...)
}

// emit replaces the file, or prints the diff.
func (f *file) emit(out io.Writer, name string, write bool) error {
	if !write {
		before, after := f.original.Text, f.current.Text
		// A patch must match the bytes as saved, but UTF-16 has no lines that patch would know.
		if saved, err := f.original.Apply(nil); err == nil && !slices.Contains(saved, 0) {
			before, after = string(saved), string(f.data)
		}
		name = filepath.ToSlash(name)
		_, err := io.WriteString(out, udiff.Unified("a/"+name, "b/"+name, before, after))
		return err
	}
	if hash, err := source.HashFile(f.original.Path); err != nil || hash != f.original.Hash() {
		return cmp.Or(err, errors.New("it has changed since it was read"))
	}
	return source.Replace(f.original.Path, f.data)
}
