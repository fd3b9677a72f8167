package project

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"reflect"
	"slices"

	"dspcheck/internal/compdb"
	"dspcheck/internal/report"
)

// A selection gathers the files of a project, path by path.
type selection struct {
	*Project
	ctx    context.Context
	built  map[string][]compdb.Entry
	walked map[string]*walker
	files  map[string]bool // the main files of units; true if selected
	faults []error
}

func newSelection(ctx context.Context, p *Project, inRepo bool) *selection {
	s := &selection{Project: p, ctx: ctx, built: map[string][]compdb.Entry{}, walked: map[string]*walker{}, files: map[string]bool{}}
	budget := looseBudget
	if inRepo {
		budget = unlimited
	}
	w := walk(ctx, p.Root, budget)
	if p.Includable = slices.Clone(w.files); w.budget > 0 {
		s.walked[p.Root] = w
	}
	s.indexDatabase()
	return s
}

// indexDatabase groups the entries by file. A build may have reached the
// repository through a link, so files are named as they are under Root.
func (s *selection) indexDatabase() {
	realRoot, _ := filepath.EvalSymlinks(s.Root)
	missing := 0
	for _, e := range s.db.Entries {
		if _, err := os.Stat(e.File); err != nil {
			missing++
			continue
		}
		if !report.Within(s.Root, e.File) {
			if resolved, err := filepath.EvalSymlinks(e.File); err == nil && realRoot != "" && report.Within(realRoot, resolved) {
				e.File = filepath.Join(s.Root, resolved[len(realRoot):])
			}
		}
		if !slices.ContainsFunc(s.built[e.File], func(o compdb.Entry) bool { return reflect.DeepEqual(o.Config, e.Config) }) {
			s.built[e.File] = append(s.built[e.File], e)
		}
	}
	if missing > 0 {
		s.Notices = append(s.Notices, fmt.Sprintf("%s names %s that cannot be found: run the build, or write the database again",
			filepath.Base(s.db.Path), report.Count(missing, "file")))
	}
}

// list returns the C files and headers in a folder.
func (s *selection) list(dir string) *walker {
	if s.walked[dir] == nil {
		s.walked[dir] = walk(s.ctx, dir, unlimited)
		s.Includable = append(s.Includable, s.walked[dir].files...)
	}
	return s.walked[dir]
}

func (s *selection) add(path string) error {
	info, err := os.Stat(path)
	switch {
	case err != nil:
		return err
	case info.IsDir():
		return s.addFolder(path)
	case s.Excluded(path):
	case s.built[path] != nil, IsC(path) && len(s.built) == 0:
		s.files[path] = true
	case IsC(path) || IsHeader(path):
		s.Named = append(s.Named, path)
	default:
		return &fs.PathError{Op: "check", Path: path, Err: errors.New("not a C file or header")}
	}
	return nil
}

func (s *selection) addFolder(dir string) error {
	w := s.list(dir)
	s.faults = append(s.faults, w.unreadable...)
	built := 0
	for file := range s.built {
		if report.Within(dir, file) && !s.Excluded(file) {
			s.files[file] = true
			built++
		}
	}
	files := slices.DeleteFunc(slices.Clone(w.files), s.Excluded)
	for _, file := range files {
		switch {
		case IsHeader(file):
			s.Headers = append(s.Headers, file)
			if built == 0 {
				s.Loose = append(s.Loose, file)
			}
		case built == 0: // the database, if any, says nothing about this folder
			s.files[file] = true
		case s.built[file] == nil:
			s.Unbuilt = append(s.Unbuilt, file)
		}
	}
	if built+len(files) == 0 {
		return &fs.PathError{Op: "check", Path: dir, Err: errors.New("no C files to check in this folder")}
	}
	return nil
}

// addContext adds the project's other units. If nothing says what the project
// is, it adds only those that may include a named file.
func (s *selection) addContext() {
	others := slices.Collect(maps.Keys(s.built))
	if len(others) == 0 {
		for _, path := range s.settings.Paths {
			if isDir(path) {
				others = append(others, s.list(path).files...)
			} else {
				others = append(others, path)
			}
		}
	}
	if len(others) == 0 && len(s.Named) > 0 {
		others = slices.Collect(maps.Keys(includers(s.Includable, s.Named)))
	}
	for _, file := range others {
		if (IsC(file) || s.built[file] != nil) && !s.files[file] && !s.Excluded(file) {
			s.files[file] = false
		}
	}
}

func (s *selection) finish() {
	for _, file := range slices.Sorted(maps.Keys(s.files)) {
		for _, e := range s.built[file] {
			s.addUnit(s.unit(e))
		}
		covered := func(part string) bool {
			selected, loaded := s.files[part]
			return selected || loaded && !s.files[file]
		}
		if s.built[file] == nil && !isUnity(file, covered) {
			s.addUnit(s.Guess(file))
		}
	}
	for _, list := range []*[]string{&s.Includable, &s.Headers, &s.Loose, &s.Named, &s.Unbuilt} {
		slices.Sort(*list)
		*list = slices.Compact(*list)
	}
}

func (s *selection) addUnit(u Unit) {
	u.Selected = s.files[u.File]
	s.Units = append(s.Units, u)
}
