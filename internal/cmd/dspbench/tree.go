package main

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"

	"github.com/BurntSushi/toml"

	"dspcheck/internal/config"
	"dspcheck/internal/project"
)

// A bench is a copy of the tree, ready to be checked.
type bench struct {
	options
	dir, cache string
	files      []string // relative to dir
	edits      int
}

type sourceFile struct {
	name string // in the tree
	data []byte
}

func prepare(o options, scratch string) (*bench, error) {
	sources, err := readTree(o.tree)
	if err != nil {
		return nil, err
	}
	units, err := chooseUnits(sources, o.match, o.skip)
	if err != nil {
		return nil, err
	}
	b := &bench{options: o, dir: filepath.Join(scratch, "tree"), cache: filepath.Join(scratch, "cache")}
	for n := range o.copies {
		// The first copy is at the top, where the -I flags lead.
		prefix := ""
		if n > 0 {
			prefix = fmt.Sprint("copy", n)
		}
		if err := writeTree(filepath.Join(b.dir, prefix), sources); err != nil {
			return nil, err
		}
		for _, u := range units {
			b.files = append(b.files, filepath.Join(prefix, u.name))
		}
	}
	slices.SortStableFunc(units, func(a, b sourceFile) int { return len(a.data) - len(b.data) })
	b.edit = cmp.Or(o.edit, units[len(units)/2].name)
	// With settings that list the project, a check of one file draws on the rest.
	settings, err := toml.Marshal(map[string][]string{"paths": b.files})
	if err != nil {
		return nil, err
	}
	return b, os.WriteFile(filepath.Join(b.dir, config.FileName), settings, 0o600)
}

func readTree(root string) (sources []sourceFile, err error) {
	tree := os.DirFS(root)
	err = fs.WalkDir(tree, ".", func(name string, e fs.DirEntry, err error) error {
		if err != nil || !e.Type().IsRegular() || !project.IsC(name) && !project.IsHeader(name) {
			return err
		}
		data, err := fs.ReadFile(tree, name)
		sources = append(sources, sourceFile{name, data})
		return err
	})
	if err != nil {
		return nil, fmt.Errorf("%s: %w", root, err)
	}
	return sources, nil
}

func chooseUnits(sources []sourceFile, match, skip string) ([]sourceFile, error) {
	wanted, err := regexp.Compile(match)
	if err != nil {
		return nil, err
	}
	unwanted, err := regexp.Compile(cmp.Or(skip, "^$"))
	if err != nil {
		return nil, err
	}
	units := slices.DeleteFunc(slices.Clone(sources), func(f sourceFile) bool {
		return !project.IsC(f.name) || !wanted.MatchString(f.name) || unwanted.MatchString(f.name)
	})
	if len(units) == 0 {
		return nil, errors.New("no C files to check")
	}
	return units, nil
}

func writeTree(dir string, sources []sourceFile) error {
	for _, f := range sources {
		path := filepath.Join(dir, f.name)
		if err := os.MkdirAll(filepath.Dir(path), 0o700); err != nil {
			return err
		}
		if err := os.WriteFile(path, f.data, 0o600); err != nil {
			return err
		}
	}
	return nil
}

// change adds a new function to the file to edit.
func (b *bench) change() error {
	f, err := os.OpenFile(filepath.Join(b.dir, b.edit), os.O_WRONLY|os.O_APPEND, 0)
	if err != nil {
		return err
	}
	b.edits++
	_, err = fmt.Fprintf(f, "\nint dspbench_edit_%d(void) { return 0; }\n", b.edits)
	return errors.Join(err, f.Close())
}
