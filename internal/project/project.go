// Package project works out which translation units a run is about, and with
// what flags each is compiled.
//
// The paths that the user names select units. A compilation database, an IDE's
// project or a settings file may say that the project has more; those are context, which the
// driver consults but does not report on. With none of them, the folders are walked
// and the front end finds headers among the repository's files.
package project

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/bmatcuk/doublestar/v4"

	"dspcheck/internal/compdb"
	"dspcheck/internal/config"
	"dspcheck/internal/frontend"
	"dspcheck/internal/report"
	"dspcheck/internal/target"
)

// looseBudget bounds the search for headers outside a repository, where the
// working folder may be a home folder or a whole disk.
const looseBudget = 20_000

// A Project is the input of a run. All paths are absolute.
type Project struct {
	Root  string // of the repository, or the folder that stands in for one
	Units []Unit // by file
	// Includable holds every file that an #include may be meant to name.
	Includable []string
	// Headers are those in the named folders. Their functions are checked even
	// if nothing calls them.
	Headers []string
	// Loose are those of Headers that no database speaks for. One that no unit
	// includes is checked alone.
	Loose []string
	// Named are the named files that are no unit: headers, and C files that the
	// database leaves out. They are checked through the units that include them,
	// and alone if there are none.
	Named   []string
	Unbuilt []string // C files in the named folders that the database leaves out
	Notices []string

	settings config.Settings
	target   *target.Target // if the settings name one
	db       *compdb.Database
	homes    []string // of the IDE projects that db was made from, if they were found and not named
}

// A Unit is a file with one configuration.
type Unit struct {
	File     string
	Config   frontend.Config
	Builds   []string // the programs that it is part of, if that is known
	Compiler string   // that the build runs for it, if any
	// AssumesTarget says that neither the user nor a known compiler gave the target.
	AssumesTarget bool
	Selected      bool  // else it is context
	Err           error // if it is known already that it cannot be analysed
}

// Base returns the deepest folder that holds all the paths.
func Base(paths []string) string {
	base := paths[0]
	if !isDir(base) {
		base = filepath.Dir(base)
	}
	for _, path := range paths {
		for !report.Within(base, path) && filepath.Dir(base) != base {
			base = filepath.Dir(base)
		}
	}
	return base
}

func isDir(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.IsDir()
}

// Open finds the project for some paths, as seen from the working folder dir.
// A path that cannot be checked is returned as a fault, and the rest still are.
func Open(ctx context.Context, dir string, paths []string, s config.Settings) (p *Project, faults []error, err error) {
	p = &Project{settings: s}
	if err := p.validate(); err != nil {
		return nil, nil, err
	}
	base := Base(paths)
	near := base
	if report.Within(dir, base) {
		near = dir
	}
	repo := config.Above(base, ".git")
	p.Root = cmp.Or(repo, near)
	if repo == "" && s.Dir != "" && report.Within(s.Dir, base) {
		p.Root = s.Dir
	}
	if err := p.openBuild(near, s.Dir, base, p.Root); err != nil {
		return nil, nil, err
	}
	if s.Changed {
		if len(s.Paths) == 0 {
			p.settings.Paths = []string{p.Root}
		}
		if paths = p.affected(paths); len(paths) == 0 {
			return p, nil, nil
		}
	}
	sel, err := newSelection(ctx, p, paths, repo != "")
	if err != nil {
		return nil, nil, err
	}
	for _, path := range paths {
		if err := sel.add(path); err != nil {
			faults = append(faults, err)
		}
	}
	sel.addContext()
	sel.finish()
	return p, append(faults, sel.faults...), ctx.Err()
}

func (p *Project) validate() (err error) {
	s := p.settings
	if s.Target != "" {
		if p.target, err = target.Lookup(s.Target); err != nil {
			return err
		}
	}
	for _, glob := range s.Exclude {
		if !doublestar.ValidatePattern(glob) {
			return fmt.Errorf("malformed exclude pattern %q", glob)
		}
	}
	for _, path := range slices.Concat(s.Designs, s.Paths) {
		if _, err := os.Stat(path); err != nil {
			return err
		}
	}
	if i := slices.IndexFunc(s.Designs, isDir); i >= 0 {
		return &fs.PathError{Op: "read", Path: s.Designs[i], Err: errors.New("is a folder, not a design file")}
	}
	return nil
}

// NamesTarget reports whether the settings give the target.
func (p *Project) NamesTarget() bool { return p.target != nil }

// AsConfigured reports whether code that #if switches off is to stay off.
func (p *Project) AsConfigured() bool { return p.settings.AsConfigured }

// Exclusions returns all that Excluded depends on.
func (p *Project) Exclusions() []string { return append([]string{p.Root}, p.settings.Exclude...) }

// Excluded reports whether the settings exclude a file or a folder above it.
func (p *Project) Excluded(path string) bool {
	for ; len(p.settings.Exclude) > 0 && path != p.Root && path != filepath.Dir(path); path = filepath.Dir(path) {
		for _, glob := range p.settings.Exclude {
			name := filepath.ToSlash(path)
			if !strings.Contains(glob, "/") {
				name = filepath.Base(path)
			}
			if doublestar.MatchUnvalidated(glob, name) {
				return true
			}
		}
	}
	return false
}

// Guess returns a unit for a file that has no compile command, with the flags
// of the nearest file that has one.
func (p *Project) Guess(file string) Unit {
	var nearest compdb.Entry
	if p.db.Shared != nil {
		nearest = *p.db.Shared
	}
	for dir := filepath.Dir(file); len(p.db.Entries) > 0 && !p.outsideBuild(file) && report.Within(p.Root, dir); dir = filepath.Dir(dir) {
		if i := slices.IndexFunc(p.db.Entries, func(e compdb.Entry) bool { return report.Within(dir, e.File) }); i >= 0 {
			nearest = p.db.Entries[i]
			break
		}
		if dir == p.Root {
			break
		}
	}
	nearest.File, nearest.Config.Exact, nearest.Builds = file, false, nil
	return p.unit(nearest)
}

// unit lays the user's settings over a compile command.
func (p *Project) unit(e compdb.Entry) Unit {
	s, cfg := p.settings, e.Config
	var includes []frontend.Include
	for _, dir := range s.IncludeDirs {
		includes = append(includes, frontend.Include{Dir: dir})
	}
	cfg.Includes = slices.Concat(includes, cfg.Includes)
	cfg.Macros = slices.Concat(cfg.Macros, s.Macros)
	cfg.ForceIncludes = slices.Concat(cfg.ForceIncludes, s.Include)
	cfg.Std = cmp.Or(s.Std, cfg.Std)
	cfg.DesignFiles = s.Designs
	if p.target != nil {
		cfg.Target, e.TargetErr = p.target, nil
	}
	assumed := p.target == nil && (cfg.Target == nil || cfg.Target.Name == target.Generic || e.Compiler == "" && *cfg.Target == *target.Default())
	return Unit{File: e.File, Config: cfg, AssumesTarget: assumed, Builds: e.Builds, Compiler: e.Compiler, Err: e.TargetErr}
}

// IsEmpty reports whether the named paths select nothing.
func (p *Project) IsEmpty() bool {
	return len(p.Headers)+len(p.Named) == 0 && !slices.ContainsFunc(p.Units, func(u Unit) bool { return u.Selected })
}
