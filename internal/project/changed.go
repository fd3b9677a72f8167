package project

import (
	"path/filepath"
	"slices"

	"dspcheck/internal/config"
	"dspcheck/internal/ide"
	"dspcheck/internal/report"
)

// affected returns what to check when the given files have changed. A file that
// says how to check the project may change any finding, so it selects everything.
func (p *Project) affected(changed []string) (paths []string) {
	for _, path := range changed {
		switch {
		case filepath.Base(path) == config.FileName, slices.Contains(p.settings.Designs, path),
			ide.IsProject(path), p.db != nil && path == p.db.Path:
			return p.settings.Paths
		case IsHeader(path) && isRegular(path), (isDir(path) || IsC(path) && isRegular(path)) && p.Covers(path):
			paths = append(paths, path)
		}
	}
	return paths
}

// Covers reports whether a file that was named is to be checked for its own sake.
// A changed header outside the project's paths matters only to what includes it.
func (p *Project) Covers(file string) bool {
	return !p.settings.Changed || slices.ContainsFunc(p.settings.Paths, func(path string) bool { return report.Within(path, file) })
}
