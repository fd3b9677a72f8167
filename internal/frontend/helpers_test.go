package frontend_test

import (
	"fmt"
	"maps"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"dspcheck/internal/frontend"
	"dspcheck/internal/ir"
	"dspcheck/internal/testenv"
)

// loadTree loads main.c from a project of the given files.
func loadTree(t testing.TB, cfg frontend.Config, files map[string]string) (*frontend.Result, error) {
	t.Helper()
	dir := testenv.Tree(t, files)
	var opts frontend.Options
	for name := range maps.Keys(files) {
		opts.Headers = append(opts.Headers, filepath.Join(dir, name))
	}
	res, err := frontend.New(opts).Load(t.Context(), filepath.Join(dir, "main.c"), cfg)
	if err == nil {
		for _, f := range res.Unit.Funcs {
			if err := f.Check(); err != nil {
				t.Errorf("%v\n%v", err, f)
			}
		}
	}
	return res, err
}

func mustLoad(t testing.TB, cfg frontend.Config, files map[string]string) *ir.Unit {
	t.Helper()
	res, err := loadTree(t, cfg, files)
	if err != nil {
		t.Fatal(err)
	}
	return res.Unit
}

func load(t testing.TB, src string) *ir.Unit {
	t.Helper()
	return mustLoad(t, frontend.Config{}, map[string]string{"main.c": src})
}

func function(t testing.TB, u *ir.Unit, name string) *ir.Func {
	t.Helper()
	i := slices.IndexFunc(u.Funcs, func(f *ir.Func) bool { return f.Name == name })
	if i < 0 {
		t.Fatalf("there is no function %s; the gaps are %v", name, u.Gaps)
	}
	return u.Funcs[i]
}

// result returns the constant that a function always returns, or "?".
func result(t testing.TB, u *ir.Unit, name string) string {
	t.Helper()
	var results []string
	for _, b := range function(t, u, name).Blocks {
		if b.Kind != ir.Return {
			continue
		}
		if v := b.Control; v != nil && v.Op == ir.Const {
			results = append(results, fmt.Sprint(v.Int))
		} else {
			return "?"
		}
	}
	if len(slices.Compact(results)) != 1 {
		return "?"
	}
	return results[0]
}

// losses lists the gaps after the first skip lines, as line:function.
func losses(u *ir.Unit, skip int32) string {
	var list []string
	for _, g := range u.Gaps {
		if g.Pos.Line > skip {
			list = append(list, fmt.Sprintf("%d:%s", g.Pos.Line-skip, g.Func))
		}
	}
	return strings.Join(list, " ")
}
