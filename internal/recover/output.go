package recover

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"slices"

	"github.com/aymanbagabas/go-udiff"

	"dspcheck/internal/report"
	"dspcheck/internal/source"
)

// Emit replaces the files if write is set, and else prints a diff to out. It says
// which pointers were left alone, in files that local names for the user.
func (files Files) Emit(out io.Writer, local func(path string) string, say func(...string), write bool) error {
	var recovered, left, changed int
	var failures []error
	for _, f := range files {
		name := local(f.original.Path)
		if f.err == nil && len(f.rounds) > 0 {
			f.err = f.emit(out, name, write)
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
			say(fmt.Sprintf("%s:%d:%d: %s is left alone: %s", name, line, col, r.pointer, r.reason))
		}
		recovered, left, changed = recovered+len(f.recovered), left+len(f.refusals), changed+min(len(f.rounds), 1)
	}
	say(fmt.Sprintf("%s recovered in %s; %s left alone",
		report.Count(recovered, "pointer"), report.Count(changed, "file"), report.Count(left, "walk")))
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
