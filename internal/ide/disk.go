package ide

import (
	"os"
	"path"
	"path/filepath"
	"regexp"
	"strings"
)

// A disk finds the files that a project names. Most projects are written on
// Windows, where slashes and letter case do not matter.
type disk struct {
	listings map[string][]os.DirEntry
}

func (d *disk) list(dir string) []os.DirEntry {
	entries, ok := d.listings[dir]
	if !ok {
		if d.listings == nil {
			d.listings = map[string][]os.DirEntry{}
		}
		entries, _ = os.ReadDir(dir) // what cannot be read is reported as missing
		d.listings[dir] = entries
	}
	return entries
}

var drive = regexp.MustCompile(`^/?[A-Za-z]:/`)

// locate returns the path that a name stands for in a project in dir, and whether
// it exists. The name may be absolute on the machine where the project was made.
func (d *disk) locate(dir, name string) (found string, exists bool) {
	name = path.Clean(strings.ReplaceAll(strings.Trim(name, "\" \t\n"), `\`, "/"))
	if !drive.MatchString(name) && !path.IsAbs(name) {
		return d.follow(dir, name)
	}
	volume := filepath.VolumeName(name)
	if found, exists = d.follow(volume+string(filepath.Separator), name[len(volume):]); exists {
		return found, true
	}
	// The longest end of the path that is found near the project is taken for it.
	// A single name, such as inc, says too little.
	for rest := name; strings.Count(rest, "/") > 1; {
		_, rest, _ = strings.Cut(rest, "/")
		for _, base := range []string{dir, filepath.Join(dir, ".."), filepath.Join(dir, "../..")} {
			if moved, ok := d.follow(base, rest); ok {
				return moved, true
			}
		}
	}
	return found, false
}

// follow goes from dir along a relative path, whatever its letter case.
func (d *disk) follow(dir, name string) (found string, exists bool) {
	found = filepath.Join(dir, name)
	if _, err := os.Stat(found); err == nil {
		return found, true
	}
	for part := range strings.SplitSeq(name, "/") {
		if part != "" && part != "." && part != ".." {
			if part = d.spelling(dir, part); part == "" {
				return found, false
			}
		}
		dir = filepath.Join(dir, part)
	}
	return dir, true
}

// spelling returns the entry of dir that name means, or "".
func (d *disk) spelling(dir, name string) (found string) {
	for _, e := range d.list(dir) {
		if e.Name() == name || found == "" && strings.EqualFold(e.Name(), name) {
			found = e.Name()
		}
	}
	return found
}

// folders returns -I flags for those of the named folders that exist. The others
// are mostly the toolchain's own.
func (d *disk) folders(dir string, names []string) (args []string) {
	for _, name := range names {
		if found, ok := d.locate(dir, name); ok && strings.TrimSpace(name) != "" {
			args = append(args, "-I", found)
		}
	}
	return args
}

// forced returns -include flags. A file that is not there is left to the search
// for headers, which reports it if it is nowhere.
func (d *disk) forced(dir string, names []string) (args []string) {
	for _, name := range names {
		if found, ok := d.locate(dir, name); strings.TrimSpace(name) == "" {
			continue
		} else if ok {
			args = append(args, "-include", found)
		} else {
			args = append(args, "-include", filepath.Base(found))
		}
	}
	return args
}
