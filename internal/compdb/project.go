package compdb

import (
	"fmt"
	"io/fs"
	"path/filepath"
	"slices"
	"strings"

	"dspcheck/internal/ide"
	"dspcheck/internal/source"
)

// maxConfigurations bounds how many configurations of a project are checked
// unasked. Some projects have one for each of dozens of boards.
const maxConfigurations = 4

// FromProject returns the database of an IDE's project: that of the named
// configuration or, if the name is empty, those of the first few together.
func FromProject(p *ide.Project, configuration string) (*Database, error) {
	chosen := p.Configurations[:min(len(p.Configurations), maxConfigurations)]
	if configuration != "" {
		chosen = slices.DeleteFunc(slices.Clone(p.Configurations), func(c ide.Configuration) bool { return !strings.EqualFold(c.Name, configuration) })
	}
	if len(chosen) == 0 {
		err := fmt.Errorf("no configuration is named %q (it has: %s)", configuration, names(p.Configurations))
		return nil, &fs.PathError{Op: "read", Path: p.Path, Err: err}
	}
	r := reader{db: &Database{Path: p.Path, Configurations: names(chosen)}, responses: map[string]*source.File{}}
	if rest := p.Configurations[len(chosen):]; configuration == "" && len(rest) > 0 {
		r.db.Notices = []string{fmt.Sprintf("%s has more configurations, which --configuration selects: %s", filepath.Base(p.Path), names(rest))}
	}
	for _, c := range chosen {
		for _, command := range c.Commands {
			entry, _ := interpret(r.expand(command.Args, command.Dir, true), command.Dir)
			entry.File, entry.Builds = command.File, []string{p.Path + ": " + c.Name}
			r.db.Entries = append(r.db.Entries, entry)
		}
	}
	return r.db, nil
}

func names(configurations []ide.Configuration) string {
	var list []string
	for _, c := range configurations {
		list = append(list, c.Name)
	}
	return strings.Join(list, ", ")
}
