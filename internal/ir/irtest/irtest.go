// Package irtest turns C text into linked IR for tests.
package irtest

import (
	"maps"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"dspcheck/internal/frontend"
	"dspcheck/internal/ir"
	"dspcheck/internal/link"
)

// Program lowers each source as a unit of its own, named a.c, b.c and so on,
// and links them. It fails the test if any code is skipped.
func Program(t testing.TB, sources ...string) *ir.Program {
	t.Helper()
	files := map[string]string{}
	for i, src := range sources {
		files[string(rune('a'+i))+".c"] = src
	}
	prog := Files(t, frontend.Config{}, files)
	for _, u := range prog.Units {
		for _, gap := range u.Gaps {
			t.Fatalf("line %d is skipped: %s", gap.Pos.Line, gap.Cause)
		}
	}
	return prog
}

// Files writes files to a new folder, and lowers and links those that end in
// .c, in the order of their names. Those that end in .design are design files.
func Files(t testing.TB, cfg frontend.Config, files map[string]string) *ir.Program {
	t.Helper()
	dir := t.TempDir()
	var paths []string
	for _, name := range slices.Sorted(maps.Keys(files)) {
		path := filepath.Join(dir, name)
		if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
			t.Fatal(err)
		}
		if err := os.WriteFile(path, []byte(files[name]), 0o666); err != nil {
			t.Fatal(err)
		}
		switch filepath.Ext(name) {
		case ".c":
			paths = append(paths, path)
		case ".design":
			cfg.DesignFiles = append(slices.Clip(cfg.DesignFiles), path)
		}
	}
	return Load(t, cfg, paths...)
}

// Load lowers and links C files. It fails the test if the IR is malformed.
func Load(t testing.TB, cfg frontend.Config, paths ...string) *ir.Program {
	t.Helper()
	loader := frontend.New(frontend.Options{})
	var units []*ir.Unit
	for _, path := range paths {
		path, err := filepath.Abs(path)
		if err != nil {
			t.Fatal(err)
		}
		res, err := loader.Load(t.Context(), path, cfg)
		if err != nil {
			t.Fatal(err)
		}
		for _, f := range res.Unit.Funcs {
			if err := f.Check(); err != nil {
				t.Fatalf("%v\n%v", err, f)
			}
		}
		units = append(units, res.Unit)
	}
	return link.Program(units)
}

// Func returns the first function of that name.
func Func(t testing.TB, prog *ir.Program, name string) *ir.Func {
	t.Helper()
	for _, f := range prog.Funcs {
		if f.Name == name {
			return f
		}
	}
	t.Fatalf("there is no function %s", name)
	return nil
}

// Object returns the first global or function of that name, linked.
func Object(t testing.TB, prog *ir.Program, name string) *ir.Object {
	t.Helper()
	for _, u := range prog.Units {
		for _, o := range u.Objects {
			if o.Name == name {
				return o.Linked()
			}
		}
	}
	t.Fatalf("there is no object %s", name)
	return nil
}

// Values returns the values of f with the given operation, in block order.
func Values(f *ir.Func, op ir.Op) []*ir.Value {
	var found []*ir.Value
	for _, b := range f.Blocks {
		for _, v := range b.Values {
			if v.Op == op {
				found = append(found, v)
			}
		}
	}
	return found
}
