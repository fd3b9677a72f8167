package ide

import (
	"cmp"
	"path/filepath"
	"slices"
	"strings"

	"github.com/bmatcuk/doublestar/v4"
)

type cdtProject struct {
	Entries []struct {
		Macros        []cdtMacro       `xml:"storageModule>macros>stringMacro"`
		Configuration cdtConfiguration `xml:"storageModule>configuration"`
	} `xml:"storageModule>cconfiguration"`
}

type cdtMacro struct {
	Name  string `xml:"name,attr"`
	Value string `xml:"value,attr"`
}

type cdtConfiguration struct {
	Name    string        `xml:"name,attr"`
	Folders []cdtResource `xml:"folderInfo"`
	Files   []cdtResource `xml:"fileInfo"`
	Sources []cdtSource   `xml:"sourceEntries>entry"`
}

// A cdtResource holds the options for a folder or file. Its path is in the
// project's own tree, and is empty for the whole project.
type cdtResource struct {
	Path      string       `xml:"resourcePath,attr"`
	Toolchain cdtToolchain `xml:"toolChain"`
	Tools     []cdtTool    `xml:"tool"`
}

type cdtSource struct {
	Path      string `xml:"name,attr"`
	Excluding string `xml:"excluding,attr"`
}

func readEclipse(path, text string, disk *disk) (configurations []Configuration, err error) {
	project, err := decode[cdtProject](text, "cproject", "an Eclipse C project")
	if err != nil {
		return nil, err
	}
	w, err := openWorkspace(disk, filepath.Dir(path))
	if err != nil {
		return nil, err
	}
	var outputs []string
	for _, e := range project.Entries {
		outputs = append(outputs, e.Configuration.Name)
	}
	files := w.sources(outputs)
	for _, e := range project.Entries {
		configurations = append(configurations, e.Configuration.read(w.with(e.Configuration.Name, e.Macros), files))
	}
	return configurations, nil
}

func (c cdtConfiguration) read(w *workspace, files []resource) Configuration {
	out := Configuration{Name: c.Name, External: true}
	// Shorter paths come first, so that a folder's options precede those of what is in it.
	levels := slices.Concat(c.Folders, c.Files)
	slices.SortStableFunc(levels, func(a, b cdtResource) int { return cmp.Compare(len(a.Path), len(b.Path)) })
	if len(levels) == 0 {
		return out
	}
	toolchain := levels[0].Toolchain
	out.External = toolchain.Builder.Managed == "false" || compilerIn(toolchain.Tools) == nil
	commands := map[string][]string{} // by the path of the innermost level
	for _, f := range files {
		if !c.builds(f.name) {
			continue
		}
		around := slices.DeleteFunc(slices.Clone(levels), func(r cdtResource) bool { return !holds(r.Path, f.name) })
		key := ""
		if len(around) > 0 {
			key = around[len(around)-1].Path
		}
		if commands[key] == nil {
			commands[key] = toolchain.command(w, around)
		}
		out.Commands = append(out.Commands, Command{w.buildDir(), f.path, commands[key]})
	}
	return out
}

// builds reports whether a file of the project's tree is in a source folder and not excluded.
func (c cdtConfiguration) builds(name string) bool {
	return len(c.Sources) == 0 || slices.ContainsFunc(c.Sources, func(s cdtSource) bool {
		folder := strings.Trim(s.Path, "/")
		if !holds(folder, name) {
			return false
		}
		rest := strings.ToLower(strings.TrimPrefix(name[len(folder):], "/"))
		return !slices.ContainsFunc(strings.Split(strings.ToLower(s.Excluding), "|"), func(pattern string) bool {
			pattern = strings.Trim(pattern, "/ ")
			return pattern != "" && (holds(pattern, rest) || doublestar.MatchUnvalidated(pattern, rest))
		})
	})
}

// holds reports whether name is, or is below, a path of the project's tree.
func holds(folder, name string) bool {
	n := len(folder)
	return n == 0 || len(name) >= n && strings.EqualFold(name[:n], folder) && (len(name) == n || name[n] == '/')
}
