package cli

import (
	"context"
	"fmt"
	"io"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/spf13/pflag"

	"dspcheck/analysis"
	"dspcheck/internal/testenv"
	"dspcheck/internal/testenv/toy"
)

func TestInterruptDoesNotWaitForABusyAnalyzer(t *testing.T) {
	t.Chdir(testenv.Tree(t, map[string]string{"a.c": "int x;\n"}))
	defer func(d time.Duration) { windDown = d }(windDown)
	windDown = 0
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

func TestInterruptPrintsTheFindingsSoFar(t *testing.T) {
	t.Chdir(testenv.Tree(t, map[string]string{"a.c": "void use(int);\nvoid early(void) { use(11); }\nvoid late(void) { use(12); }\n"}))
	ctx, interrupt := context.WithCancel(t.Context())
	slow := &analysis.Analyzer{Name: "slow", Run: func(pass *analysis.Pass) (analysis.Result, error) {
		pass.EachFunc(nil, func(*analysis.Func) {
			interrupt()
			time.Sleep(1100 * time.Millisecond) // longer than a hurried round may take
		})
		return nil, nil
	}}
	var out strings.Builder
	status := Run(ctx, Tool{Analyzers: []*analysis.Analyzer{slow, toy.Limit}}, []string{"--no-cache", "-j1"}, &out, &out)
	if got := out.String(); status != exitInterrupted || !strings.Contains(got, "use gets 11") ||
		!strings.Contains(got, "partial results: 1 error in 1 file; 2 functions, 1 skipped") {
		t.Errorf("status %d, with %s", status, got)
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

func TestOverlayReachesTheIncludersOfAHeader(t *testing.T) {
	dir := testenv.Tree(t, map[string]string{"a.c": `#include "a.h"`, "a.h": "void saved(void) {}\n"})
	t.Chdir(dir)
	t.Setenv("DSPCHECK_CACHE", t.TempDir())
	for _, want := range []string{"saved", "overlaid", "saved"} {
		probe := Command{Use: "probe", Run: func(s *Session, args []string) error {
			if want == "overlaid" {
				s.Overlay = map[string]string{filepath.Join(dir, "a.h"): "void overlaid(void) {}\n"}
			}
			a, err := s.Analyse(args)
			if err == nil && len(a.Funcs) == 1 {
				fmt.Fprint(s.Stdout, a.Funcs[0].Name)
			}
			return err
		}}
		var out strings.Builder
		if Run(t.Context(), Tool{Commands: []Command{probe}}, []string{"probe", "a.h"}, &out, &out); out.String() != want {
			t.Errorf("got %q, want %q", out.String(), want)
		}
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
	if want := clearLine + "[===                 ] 15% reading" + clearLine; out.String() != want {
		t.Errorf("got %q", out.String())
	}
}

func TestProgressOnlyMovesForward(t *testing.T) {
	bar := &progressBar{}
	for _, done := range []int{1, 3, 2, 4, 1, 2, 4, 1} {
		before := bar.shown
		if bar.update("stage", done, 4); bar.shown < before || bar.shown >= 1 {
			t.Fatalf("it went from %v to %v", before, bar.shown)
		}
	}
}
