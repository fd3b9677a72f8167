package project

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"

	"dspcheck/internal/compdb"
	"dspcheck/internal/config"
	"dspcheck/internal/convention"
	"dspcheck/internal/ide"
	"dspcheck/internal/report"
)

// openBuild reads the build that the settings name, or else the first
// compilation database in one of dirs. It leaves p.db nil if there is neither.
func (p *Project) openBuild(dirs ...string) (err error) {
	path := cmp.Or(p.settings.CompileCommands, compdb.Find(slices.DeleteFunc(dirs, func(d string) bool { return d == "" })...))
	if isDir(path) && compdb.Find(path) == "" {
		path = cmp.Or(projectIn(path), path)
	}
	switch {
	case path == "":
		return nil
	case path == config.NoBuild:
		p.db = &compdb.Database{}
	case ide.IsProject(path):
		p.db, err = readProject(path, p.settings.Configuration)
	default:
		p.db, err = compdb.Read(path)
	}
	if err == nil {
		p.Notices = p.db.Notices
	}
	return err
}

// projectIn returns the first IDE project in a folder, or "".
func projectIn(dir string) string {
	entries, _ := os.ReadDir(dir) // the folder is then refused as holding no database
	for _, e := range entries {
		if ide.IsProject(e.Name()) {
			return filepath.Join(dir, e.Name())
		}
	}
	return ""
}

func readProject(path, configuration string) (*compdb.Database, error) {
	project, err := ide.Read(path)
	if err != nil {
		return nil, err
	}
	db, err := compdb.FromProject(project, configuration)
	if err == nil && len(db.Entries) == 0 {
		return nil, &fs.PathError{Op: "read", Path: path, Err: errors.New("the project builds no C file")}
	}
	return db, err
}

// A found is an IDE project that nobody named, such as one of a library's examples.
//
// It speaks only for its home: the folder that holds it and its sources, within
// its reach. What it leaves out there is no part of the firmware. Elsewhere it
// only lends its flags to the files that it builds.
type found struct {
	*compdb.Database
	home    string
	present int // how many of its files exist
}

// maxClimb is how many folders above a project its home may be, as for Project/MDK-ARM/app.uvprojx.
const maxClimb = 2

// reach returns the highest folder that can be the home of a project.
func (p *Project) reach(project string) string {
	dir := filepath.Dir(project)
	for n := 0; n < maxClimb && dir != p.Root && convention.Of(filepath.Dir(dir), dir) == 0; n++ {
		dir = filepath.Dir(dir)
	}
	return dir
}

// adopt makes one database of those of the IDE projects that bear on the paths.
func (s *selection) adopt(projects, paths []string) error {
	s.db = &compdb.Database{}
	var all []found
	var unmatched error
	for _, project := range projects {
		reach := s.reach(project)
		governs := slices.ContainsFunc(paths, func(path string) bool { return report.Within(reach, path) })
		if s.Excluded(project) || !governs && !slices.ContainsFunc(paths, func(path string) bool { return report.Within(path, project) }) {
			continue
		}
		switch parsed, err := ide.Read(project); {
		case err != nil && governs:
			s.faults = append(s.faults, err)
		case err != nil:
			s.Notices = append(s.Notices, fmt.Sprintf("%s is not used: %s", s.Local(project), report.NewFailure(project, err).Cause))
		case !parsed.Configurations[0].External:
			if db, err := compdb.FromProject(parsed, s.settings.Configuration); err != nil {
				unmatched = cmp.Or(unmatched, err)
			} else if f := settle(db, reach); f.present > 0 && slices.ContainsFunc(paths, f.bearsOn) {
				all = append(all, f)
			}
		}
	}
	if len(all) == 0 {
		return unmatched
	}
	s.merge(all)
	return nil
}

// settle finds the home of a project.
func settle(db *compdb.Database, reach string) found {
	own, present := []string{db.Path}, map[string]bool{}
	for _, e := range db.Entries {
		if !present[e.File] && isRegular(e.File) {
			if present[e.File] = true; report.Within(reach, e.File) {
				own = append(own, e.File)
			}
		}
	}
	return found{db, Base(own), len(present)}
}

// bearsOn reports whether a project speaks for a path, or builds a file in it.
func (f found) bearsOn(path string) bool {
	return report.Within(f.home, path) || slices.ContainsFunc(f.Entries, func(e compdb.Entry) bool { return report.Within(path, e.File) })
}

// merge gives each file the flags of one project only, since a repository often
// holds the same project for several IDEs, and examples share their drivers. The
// project nearest to the root comes first, and then the one with most files.
func (s *selection) merge(all []found) {
	slices.SortStableFunc(all, func(a, b found) int { return cmp.Or(len(a.home)-len(b.home), b.present-a.present) })
	first := map[string][]int{} // the entries that each file has
	var used []found
	for _, f := range all {
		before := len(s.db.Entries)
		for _, e := range f.Entries {
			if taken := first[e.File]; len(taken) > 0 && taken[0] < before {
				s.db.Entries[taken[0]].Builds = slices.Concat(s.db.Entries[taken[0]].Builds, e.Builds)
				continue
			}
			e.Config.Exact = report.Within(f.home, e.File)
			first[e.File] = append(first[e.File], len(s.db.Entries))
			s.db.Entries = append(s.db.Entries, e)
		}
		if s.homes = append(s.homes, f.home); len(s.db.Entries) > before {
			used = append(used, f)
		}
	}
	s.db.Path = used[0].Path
	source := fmt.Sprintf("%s (%s)", s.Local(used[0].Path), used[0].Configurations)
	if len(used) > 1 {
		source += " and " + report.Count(len(used)-1, "other IDE project")
	}
	s.Notices = append(s.Notices, "flags and files are from "+source+"; -p names a build, or "+config.NoBuild)
	s.Notices = append(s.Notices, used[0].Notices...)
}

// atHome reports whether a file is in the home of a project that was found.
func (p *Project) atHome(file string) bool {
	return slices.ContainsFunc(p.homes, func(home string) bool { return report.Within(home, file) })
}

// outsideBuild reports whether the only builds are projects that were found, and none speaks for a file.
func (p *Project) outsideBuild(file string) bool { return len(p.homes) > 0 && !p.atHome(file) }

// Local returns the path of a file from the project's root, for a message.
func (p *Project) Local(file string) string {
	if rel, err := filepath.Rel(p.Root, file); err == nil {
		return filepath.ToSlash(rel)
	}
	return file
}
