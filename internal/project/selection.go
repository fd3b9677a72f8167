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
	"dspcheck/internal/ide"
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

func newSelection(ctx context.Context, p *Project, paths []string, inRepo bool) (*selection, error) {
	s := &selection{Project: p, ctx: ctx, built: map[string][]compdb.Entry{}, walked: map[string]*walker{}, files: map[string]bool{}}
	budget := looseBudget
	if inRepo {
		budget = unlimited
	}
	w := walk(ctx, p.Root, budget)
	if p.Includable = slices.Clone(w.files); w.budget > 0 {
		s.walked[p.Root] = w
	}
	if p.db == nil {
		if err := s.adopt(w.projects, paths); err != nil {
			return nil, err
		}
	}
	if name := p.settings.Configuration; name != "" && !ide.IsProject(p.db.Path) {
		return nil, fmt.Errorf("there is no IDE project to take the configuration %q from", name)
	}
	s.indexDatabase()
	return s, nil
}

// indexDatabase groups the entries by file. A build may have reached the
// repository through a link, so files are named as they are under Root.
func (s *selection) indexDatabase() {
	realRoot, _ := filepath.EvalSymlinks(s.Root)
	missing := map[string]bool{}
	for _, e := range s.db.Entries {
		if _, err := os.Stat(e.File); err != nil {
			missing[e.File] = true
			continue
		}
		if !report.Within(s.Root, e.File) {
			if resolved, err := filepath.EvalSymlinks(e.File); err == nil && realRoot != "" && report.Within(realRoot, resolved) {
				e.File = filepath.Join(s.Root, resolved[len(realRoot):])
			}
		}
		others := s.built[e.File]
		if i := slices.IndexFunc(others, func(o compdb.Entry) bool { return reflect.DeepEqual(o.Config, e.Config) }); i >= 0 {
			others[i].Builds = slices.Concat(others[i].Builds, e.Builds)
		} else {
			s.built[e.File] = append(others, e)
		}
	}
	if len(missing) == 0 {
		return
	}
	detail := "run the build, or write the database again"
	if ide.IsProject(s.db.Path) {
		detail = "the first is " + s.Local(slices.Min(slices.Collect(maps.Keys(missing))))
	}
	s.Notices = append(s.Notices, fmt.Sprintf("%s names %s that cannot be found: %s",
		filepath.Base(s.db.Path), report.Count(len(missing), "file"), detail))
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
	case s.built[path] != nil, IsC(path) && (len(s.built) == 0 || s.outsideBuild(path)):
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
		loose := built == 0 || s.outsideBuild(file) // no build says anything about it
		switch {
		case IsHeader(file):
			s.Headers = append(s.Headers, file)
			if loose {
				s.Loose = append(s.Loose, file)
			}
		case loose:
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
	if len(others) == 0 || len(s.homes) > 0 {
		for _, path := range s.settings.Paths {
			files := []string{path}
			if isDir(path) {
				files = slices.Clone(s.list(path).files)
			}
			others = append(others, slices.DeleteFunc(files, s.atHome)...)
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
