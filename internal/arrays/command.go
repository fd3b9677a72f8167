package arrays

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"maps"
	"path/filepath"
	"slices"
	"sync"

	"github.com/aymanbagabas/go-udiff"
	"github.com/spf13/pflag"

	"dspcheck/internal/cli"
	"dspcheck/internal/describe"
	"dspcheck/internal/frontend/syntax"
	"dspcheck/internal/source"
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
			c := &collector{files: map[string]*file{}}
			if err := s.Syntax(args, c.add); err != nil {
				return err
			}
			return c.finish(s, write)
		},
	}
}

// A collector gathers the rewrites of all units.
type collector struct {
	mu    sync.Mutex
	files map[string]*file
}

type file struct {
	*source.File
	funcs map[int][]*Rewrite // by offset, one for each configuration
}

func (c *collector) add(fn *syntax.Func) {
	r := Recover(fn)
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.files[fn.File.Path] == nil {
		c.files[fn.File.Path] = &file{fn.File, map[int][]*Rewrite{}}
	}
	f := c.files[fn.File.Path]
	f.funcs[fn.Body.Start] = append(f.funcs[fn.Body.Start], r)
}

// merged returns the rewrite of the whole file. A function that is built in
// several configurations is changed only if they all agree.
func (f *file) merged() *Rewrite {
	all := &Rewrite{}
	for _, at := range slices.Sorted(maps.Keys(f.funcs)) {
		list := f.funcs[at]
		if slices.ContainsFunc(list, func(r *Rewrite) bool { return !slices.Equal(r.Edits, list[0].Edits) }) {
			all.Refusals = append(all.Refusals, Refusal{at, "this function", "its configurations need different rewrites"})
			continue
		}
		all.Edits, all.Recovered = append(all.Edits, list[0].Edits...), all.Recovered+list[0].Recovered
		for _, r := range list {
			all.Refusals = append(all.Refusals, r.Refusals...)
		}
	}
	slices.SortFunc(all.Refusals, func(a, b Refusal) int {
		return cmp.Or(cmp.Compare(a.Offset, b.Offset), cmp.Compare(a.Pointer, b.Pointer), cmp.Compare(a.Reason, b.Reason))
	})
	all.Refusals = slices.Compact(all.Refusals)
	return all
}

func (c *collector) finish(s *cli.Session, write bool) error {
	var recovered, left, changed int64
	var failures []error
	for _, path := range slices.Sorted(maps.Keys(c.files)) {
		f, name := c.files[path], s.Files.Local(path)
		r := f.merged()
		for _, refusal := range r.Refusals {
			line, col := f.Position(refusal.Offset)
			s.Say(fmt.Sprintf("%s:%d:%d: %s is left alone: %s", name, line, col, refusal.Pointer, refusal.Reason))
		}
		if left += int64(len(r.Refusals)); len(r.Edits) == 0 {
			continue
		}
		if err := f.emit(s.Stdout, name, r.Edits, write); err != nil {
			failures = append(failures, fmt.Errorf("%s: %w", name, err))
			continue
		}
		recovered, changed = recovered+int64(r.Recovered), changed+1
	}
	s.Say(fmt.Sprintf("%s recovered in %s; %s left alone",
		describe.Count(recovered, "pointer"), describe.Count(changed, "file"), describe.Count(left, "walk")))
	return errors.Join(failures...)
}

// emit replaces the file, or prints the diff.
func (f *file) emit(out io.Writer, name string, edits []source.Edit, write bool) error {
	data, err := f.Apply(edits)
	if err != nil {
		return err
	}
	if !write {
		before, after := f.Text, source.Decode(data).Text
		// A patch must match the bytes as saved, but UTF-16 has no lines that patch would know.
		if saved, err := f.Apply(nil); err == nil && !slices.Contains(saved, 0) {
			before, after = string(saved), string(data)
		}
		name = filepath.ToSlash(name)
		_, err = io.WriteString(out, udiff.Unified("a/"+name, "b/"+name, before, after))
		return err
	}
	if hash, err := source.HashFile(f.Path); err != nil || hash != f.Hash() {
		return cmp.Or(err, errors.New("it has changed since it was read"))
	}
	return source.Replace(f.Path, data)
}
