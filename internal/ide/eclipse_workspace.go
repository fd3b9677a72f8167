package ide

import (
	"cmp"
	"errors"
	"io/fs"
	"maps"
	"net/url"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"dspcheck/internal/source"
)

// A workspace is an Eclipse project's view of the disk. Its tree holds what is in
// the project's folder, and whatever .project links into it.
type workspace struct {
	*disk
	dir, name string
	variables map[string]string
	links     []resource
}

// A resource is a file or folder, with its name in the project's tree.
type resource struct{ name, path string }

type projectDescription struct {
	Name  string `xml:"name"`
	Links []struct {
		Name     string `xml:"name"`
		Location string `xml:"location"`
		URI      string `xml:"locationURI"`
	} `xml:"linkedResources>link"`
	Variables []struct {
		Name  string `xml:"name"`
		Value string `xml:"value"`
	} `xml:"variableList>variable"`
}

func openWorkspace(disk *disk, dir string) (*workspace, error) {
	description := &projectDescription{}
	path := filepath.Join(dir, ".project")
	switch file, err := source.Read(path); {
	case errors.Is(err, fs.ErrNotExist):
	case err != nil:
		return nil, err
	default:
		if description, err = decode[projectDescription](file.Text, "projectDescription", "an Eclipse project"); err != nil {
			return nil, &fs.PathError{Op: "parse", Path: path, Err: err}
		}
	}
	w := &workspace{disk: disk, dir: dir, name: cmp.Or(strings.TrimSpace(description.Name), filepath.Base(dir))}
	w.variables = map[string]string{
		"ProjName": w.name, "ProjDirPath": dir, "PROJECT_LOC": dir, "PROJECT_ROOT": dir, "project_loc": dir,
		"WORKSPACE_LOC": filepath.Dir(dir), "WorkspaceDirPath": filepath.Dir(dir), "workspace_loc": filepath.Dir(dir),
	}
	for _, v := range description.Variables {
		w.variables[v.Name] = fromURI(v.Value)
	}
	for _, l := range description.Links {
		// A location may start with the bare name of a variable.
		location := cmp.Or(fromURI(l.URI), strings.TrimSpace(l.Location))
		first, rest, _ := strings.Cut(location, "/")
		if value, ok := w.variable(first, 0); ok {
			location = value + "/" + rest
		}
		if !strings.HasPrefix(location, "virtual:") {
			found, _ := w.locate(dir, w.expand(location))
			w.links = append(w.links, resource{strings.TrimSpace(l.Name), found})
		}
	}
	return w, nil
}

func fromURI(uri string) string {
	uri = strings.TrimPrefix(strings.TrimSpace(uri), "file:")
	if plain, err := url.PathUnescape(uri); err == nil {
		return plain
	}
	return uri
}

// with returns the workspace as one configuration sees it.
func (w *workspace) with(configuration string, macros []cdtMacro) *workspace {
	view := *w
	view.variables = maps.Clone(w.variables)
	view.variables["ConfigName"] = configuration
	for _, m := range macros {
		view.variables[m.Name] = m.Value
	}
	return &view
}

// buildDir returns the folder where the compiler runs, which need not exist yet.
func (w *workspace) buildDir() string {
	return filepath.Join(w.dir, cmp.Or(w.variables["ConfigName"], "Debug"))
}

var (
	reference = regexp.MustCompile(`\$\{[^${}]*\}`)
	parentOf  = regexp.MustCompile(`^PARENT-(\d\d?)-(.+)`)
)

// Variables may be defined by each other, and even in a circle.
const maxIndirection, maxExpanded = 4, 1 << 12

// expand replaces each ${NAME} that is known, innermost first.
func (w *workspace) expand(text string) string { return w.expandAt(text, 0) }

func (w *workspace) expandAt(text string, depth int) string {
	for range 2 { // as in ${workspace_loc:/${ProjName}/inc}
		text = reference.ReplaceAllStringFunc(text, func(ref string) string {
			if value, ok := w.variable(ref[len("${"):len(ref)-1], depth); ok && len(value) <= maxExpanded {
				return value
			}
			return ref
		})
	}
	return text
}

func (w *workspace) variable(name string, depth int) (value string, ok bool) {
	if depth > maxIndirection {
		return "", false
	}
	if inTree, ok := strings.CutPrefix(name, "workspace_loc:"); ok {
		return w.place(inTree), true
	}
	if m := parentOf.FindStringSubmatch(name); m != nil {
		levels, _ := strconv.Atoi(m[1])
		value, ok = w.variable(m[2], depth+1)
		return value + strings.Repeat("/..", levels), ok
	}
	value, ok = w.variables[name]
	return w.expandAt(value, depth+1), ok
}

// place returns where a path of the workspace lies. Its first part names a project.
// Others are taken to lie beside this one; if none does, this one has been renamed.
func (w *workspace) place(name string) string {
	project, rest, _ := strings.Cut(strings.TrimPrefix(strings.ReplaceAll(name, `\`, "/"), "/"), "/")
	if other, ok := w.follow(filepath.Dir(w.dir), project); ok && project != w.name {
		return filepath.Join(other, rest)
	}
	for _, l := range slices.Backward(w.links) {
		if holds(l.name, rest) {
			return filepath.Join(l.path, rest[len(l.name):])
		}
	}
	return filepath.Join(w.dir, rest)
}

// sources returns the C files in the project's tree, but for those in its output folders.
func (w *workspace) sources(outputs []string) (files []resource) {
	var add func(resource)
	add = func(r resource) {
		if isC(r.name) {
			files = append(files, r)
			return
		}
		for _, e := range w.list(r.path) {
			name := path.Join(r.name, e.Name())
			if e.IsDir() && e.Name()[0] != '.' && !slices.Contains(outputs, name) || !e.IsDir() && isC(name) {
				add(resource{name, filepath.Join(r.path, e.Name())})
			}
		}
	}
	add(resource{"", w.dir})
	for _, l := range w.links {
		add(l)
	}
	return files
}
