package cli

import (
	"context"
	"fmt"
	"io"
	"strings"
	"testing"
	"time"

	"github.com/spf13/pflag"

	"dspcheck/analysis"
	"dspcheck/internal/testenv"
)

func TestInterruptDoesNotWaitForABusyAnalyzer(t *testing.T) {
	t.Chdir(testenv.Tree(t, map[string]string{"a.c": "int x;\n"}))
	ctx, interrupt := context.WithCancel(t.Context())
	stuck := &analysis.Analyzer{Name: "stuck", Run: func(*analysis.Pass) (analysis.Result, error) {
		interrupt()
		<-t.Context().Done()
		return nil, nil
	}}
	var stderr strings.Builder
	status := Run(ctx, Tool{Analyzers: []*analysis.Analyzer{stuck}}, []string{"--no-cache"}, io.Discard, &stderr)
	if status != exitInterrupted || stderr.String() != "dspcheck: interrupted\n" {
		t.Errorf("status %d, with %q", status, stderr.String())
	}
}

func TestCommand(t *testing.T) {
	t.Chdir(testenv.Tree(t, map[string]string{
		".dspcheck.toml": "", "a.c": "void other(void);\nvoid NAME(void) { other(); }\n", "b.c": "void other(void) {}\n",
	}))
	var prefix string
	list := Command{
		Use:   "list",
		Flags: func(f *pflag.FlagSet) { f.StringVar(&prefix, "prefix", "", "") },
		Run: func(s *Session, args []string) error {
			a, err := s.Analyse(args)
			if err != nil {
				return err
			}
			for _, fn := range a.Funcs {
				fmt.Fprintln(s.Stdout, prefix, fn.Name, s.Files.Place(fn.Pos), "of", len(a.Program.Funcs))
			}
			return nil
		},
	}
	var out strings.Builder
	status := Run(t.Context(), Tool{Commands: []Command{list}}, strings.Fields("list --prefix=fn -DNAME=mine --no-cache a.c gone.c"), &out, &out)
	if want := "dspcheck: gone.c: no such file or directory\nfn mine a.c:2:6 of 2\n"; status != exitFailure || out.String() != want {
		t.Errorf("status %d, with %q", status, out.String())
	}
}

func TestProgressBar(t *testing.T) {
	var out strings.Builder
	bar := &progressBar{out: &out, next: time.Now().Add(time.Hour)}
	bar.update("early", 1, 4)
	bar.next = time.Time{}
	bar.update("reading", 2, 4)
	bar.stop()
	bar.update("late", 4, 4)
	if want := clearLine + "[==========          ] 2/4 reading" + clearLine; out.String() != want {
		t.Errorf("got %q", out.String())
	}
}
