package driver

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"sync"
	"testing"

	"dspcheck/analysis"
	"dspcheck/internal/cache"
	"dspcheck/internal/config"
	"dspcheck/internal/project"
	"dspcheck/internal/report"
	"dspcheck/internal/testenv"
	"dspcheck/internal/testenv/toy"
)

// chain returns a project in which main reaches forbidden through n units.
func chain(t *testing.T, n int) string {
	t.Setenv("DSPCHECK_CACHE", t.TempDir())
	files := map[string]string{
		"use.h":  "void use(int);\n",
		"main.c": "void f0(void);\nint main(void) { f0(); return 0; }\n",
		"last.c": fmt.Sprintf("void forbidden(void);\nvoid f%d(void) { forbidden(); }\n", n),
	}
	for i := range n {
		files[fmt.Sprintf("f%d.c", i)] = fmt.Sprintf("#include \"use.h\"\nvoid f%[2]d(void);\nvoid f%[1]d(void) { use(%[1]d); f%[2]d(); }\n", i, i+1)
	}
	return testenv.Tree(t, files)
}

func open(ctx context.Context, dir, path string, jobs int, c *cache.Cache) (*Workspace, error) {
	p, _, err := project.Open(ctx, dir, []string{filepath.Join(dir, path)}, config.Settings{Paths: []string{dir}})
	if err != nil {
		return nil, err
	}
	read := func(path string) (string, error) {
		data, err := os.ReadFile(path)
		return string(data), err
	}
	return Open(ctx, p, Options{Jobs: jobs, Cache: c, Files: &report.Files{Dir: dir, Root: dir, Read: read}, Progress: func(string, int, int) {}})
}

// check may be called from any goroutine.
func check(t *testing.T, dir string, jobs int, c *cache.Cache, rules ...*analysis.Analyzer) (r *report.Report) {
	t.Helper()
	w, err := open(t.Context(), dir, ".", jobs, c)
	if err == nil {
		r, err = w.Check(t.Context(), rules, rules)
	}
	if err != nil {
		t.Error(err)
	}
	return r
}

func TestNeitherWorkersNorCacheChangeAReport(t *testing.T) {
	dir := chain(t, 20)
	want := check(t, dir, 1, nil, toy.All()...)
	if len(want.Findings) != 12 || want.Functions != 22 {
		t.Fatalf("got %+v", want)
	}
	same := func(when string) {
		if got := check(t, dir, 8, cache.Open(), toy.All()...); !reflect.DeepEqual(got, want) {
			t.Errorf("%s:\n got %+v\nwant %+v", when, got, want)
		}
	}
	var runs sync.WaitGroup
	for range 3 {
		runs.Go(func() { same("in concurrent runs") })
	}
	runs.Wait()
	same("warm")
	for step := 1; step <= 3; step++ {
		entries, _ := filepath.Glob(filepath.Join(os.Getenv("DSPCHECK_CACHE"), "?", "*"))
		for i := 0; i < len(entries); i += step {
			text := testenv.Read(t, entries[i])
			testenv.Write(t, entries[i], text[:len(text)/2])
		}
		same("with damaged entries")
	}
}

func TestRerunRepeatsOnlyWhatChanged(t *testing.T) {
	dir := chain(t, 3)
	runs := 0
	counter := &analysis.Analyzer{Name: "counter", Run: func(*analysis.Pass) (analysis.Result, error) { runs++; return nil, nil }}
	check(t, dir, 2, cache.Open(), counter)
	if check(t, dir, 2, cache.Open(), counter); runs != 1 {
		t.Errorf("the analyzer ran %d times", runs)
	}
	testenv.Write(t, filepath.Join(dir, "last.c"), "void f3(void) {}\n")
	w, err := open(t.Context(), dir, ".", 2, cache.Open())
	if err != nil {
		t.Fatal(err)
	}
	for _, u := range w.units {
		edited := filepath.Base(u.File) == "last.c"
		_, stored := w.opts.Cache.Get(u.index.ID)
		if translated := u.code != nil; translated != edited || !stored {
			t.Errorf("%s: translated is %v, or its IR is not stored", u.File, translated)
		}
	}
}

func TestEditDuringARunIsNotStored(t *testing.T) {
	dir := chain(t, 0)
	main := filepath.Join(dir, "main.c")
	text := testenv.Read(t, main)
	w, err := open(t.Context(), dir, ".", 1, cache.Open())
	if err != nil {
		t.Fatal(err)
	}
	testenv.Write(t, main, strings.Replace(text, "}", "} // dspcheck: ignore forbidden for a moment", 1))
	if _, err := w.Check(t.Context(), toy.All(), toy.All()); err != nil {
		t.Fatal(err)
	}
	testenv.Write(t, main, text)
	if r := check(t, dir, 1, cache.Open(), toy.All()...); len(r.Findings) != 1 {
		t.Errorf("got %+v", r)
	}
}

func TestLinkedUnits(t *testing.T) {
	dir := testenv.Tree(t, map[string]string{
		"kernel.c":    "extern int taps;\nvoid callee(void);\nint kernel(void) { callee(); return taps; }\n",
		"callee.c":    "void callee(void) {}\n",
		"caller.c":    "int kernel(void), size(void);\nint caller(void) { return size() + kernel(); }\n",
		"size.c":      "int size(void) { return 1; }\n",
		"setter.c":    "int taps;\nvoid set(int n) { taps = n; }\n",
		"configure.c": "void set(int);\nvoid configure(void) { set(3); }\n",
		"cousin.c":    "void callee(void);\nvoid cousin(void) { callee(); }\n",
		"stranger.c":  "void stranger(void) {}\n",
	})
	w, err := open(t.Context(), dir, "kernel.c", 2, nil)
	if err != nil {
		t.Fatal(err)
	}
	var got []string
	for _, u := range w.linked {
		got = append(got, filepath.Base(u.File))
	}
	if want := []string{"callee.c", "caller.c", "configure.c", "kernel.c", "setter.c", "size.c"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}
