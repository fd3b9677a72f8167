package commands

import (
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/pflag"

	"dspcheck/alias"
	"dspcheck/internal/cli"
	"dspcheck/internal/ir"
	"dspcheck/internal/source"
	"dspcheck/regions/explain"
)

func explainCommand() cli.Command {
	var pointers string
	return cli.Command{
		Use:   "explain [flags] FILE[:LINE] [PATH...]",
		Short: "Show each loop's trip count, recurrences, regions and verdicts",
		Long: `Show what the analysis made of each function in FILE: trip counts, chains of recurrences and closed forms,
the region and verdict of each access, dependences, and which calls are independent.
With a LINE, show the nest of loops around that line, or else its function.
Further paths are analysed as part of the program, and are not shown.`,
		Flags: func(f *pflag.FlagSet) {
			f.StringVar(&pointers, "alias", "", "say whether the two `pointers`, as in 'p, q', must, may or cannot alias at LINE")
		},
		Run: func(s *cli.Session, args []string) error {
			if len(args) == 0 {
				return errors.New("explain needs a file, as in fir.c or fir.c:12")
			}
			at, err := parsePlace(args[0])
			if err != nil {
				return err
			}
			paths := append([]string{at.name}, args[1:]...)
			if pointers != "" {
				return answerAlias(s, at, paths, pointers)
			}
			return explainPlace(s, at, paths)
		},
	}
}

// A place is a file, or a line of it.
type place struct {
	name, path string // as given, and absolute
	info       os.FileInfo
	line       int32 // 0 for the whole file
}

func parsePlace(arg string) (place, error) {
	at := place{name: arg}
	if _, err := os.Stat(arg); err != nil {
		// A column, as a finding prints it, is accepted and ignored.
		for range 2 {
			name, number, _ := cutLast(at.name, ":")
			line, err := strconv.ParseInt(number, 10, 32)
			if err != nil {
				break
			}
			if line < 1 {
				return at, fmt.Errorf("%s: lines count from 1", arg)
			}
			at.name, at.line = name, int32(line)
		}
	}
	var err error
	switch at.info, err = os.Stat(at.name); {
	case err != nil:
		return at, fmt.Errorf("%s: %w", at.name, errors.Unwrap(err))
	case at.info.IsDir():
		return at, fmt.Errorf("%s is a folder, and explain needs a file", at.name)
	}
	at.path, err = filepath.Abs(at.name)
	return at, err
}

func cutLast(s, sep string) (before, after string, found bool) {
	if i := strings.LastIndex(s, sep); i >= 0 {
		return s[:i], s[i+len(sep):], true
	}
	return s, "", false
}

// within reports whether the place lies in a span, or has it.
func (at place) within(span ir.Pos) bool {
	if at.line != 0 && (at.line < span.Line || at.line > span.EndLine) {
		return false
	}
	info, err := os.Stat(span.File)
	return err == nil && os.SameFile(info, at.info)
}

func explainPlace(s *cli.Session, at place, paths []string) error {
	a, err := s.Analyse(paths, explain.Analyzer)
	if err != nil {
		return err
	}
	info := a.Results[explain.Analyzer].(*explain.Info)
	var texts []string
	for _, f := range a.Funcs {
		if at.within(f.Extent) && s.Context().Err() == nil {
			// A function is shown once for each configuration in which it differs.
			if text := info.Func(s.Files, f, at.line); text != "" && !slices.Contains(texts, text) {
				texts = append(texts, text)
			}
		}
	}
	switch {
	case s.Context().Err() != nil:
		return s.Context().Err()
	case texts != nil:
		_, err = io.WriteString(s.Stdout, strings.Join(texts, "\n"))
		return err
	case at.line != 0:
		return fmt.Errorf("%s:%d is in no function that was analysed", at.name, at.line)
	}
	s.Say(at.name + " defines no function that was analysed")
	return nil
}

func answerAlias(s *cli.Session, at place, paths []string, pointers string) error {
	if at.line == 0 {
		return fmt.Errorf("--alias needs a line, as in %s:12", at.name)
	}
	file, err := source.Read(at.path)
	if err != nil {
		return err
	}
	q, err := alias.NewQuery(file.Text, int(at.line), pointers)
	if err != nil {
		return err
	}
	s.Overlay = map[string]string{at.path: q.Source()}
	a, err := s.Analyse(paths, alias.Analyzer)
	if err != nil {
		return err
	}
	answer, err := a.Results[alias.Analyzer].(*alias.Info).Query(q)
	if err != nil {
		return err
	}
	first, second := q.Pointers()
	_, err = fmt.Fprintf(s.Stdout, "%s:%d: %s, %s: %s\n", s.Files.Local(at.path), at.line, first, second, answer)
	return err
}
