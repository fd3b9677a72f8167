package frontend

import (
	"cmp"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"dspcheck/internal/convention"
)

// A search finds the included files of one unit.
type search struct {
	*Loader
	main   string
	exact  bool
	dirs   []string // the include path, in a compiler's order
	quoted int      // how many of dirs serve only "name"
}

func (l *Loader) newSearch(main string, cfg *Config) *search {
	s := &search{Loader: l, main: main, exact: cfg.Exact}
	for _, kind := range []IncludeKind{Quote, Plain, System} {
		for _, inc := range cfg.Includes {
			if dir := filepath.Clean(inc.Dir); inc.Kind == kind && !slices.Contains(s.dirs[s.quoted:], dir) {
				s.dirs = append(s.dirs, dir)
			}
		}
		if kind == Quote {
			s.quoted = len(s.dirs)
		}
	}
	return s
}

// vendorHeaders are the built-in headers that a project may well have a copy of.
var vendorHeaders = []string{"cmsis_compiler.h", "cmsis_ccs.h", "intrinsics.h"}

// find returns the path of an included file, or "". It looks where a compiler
// would, then there again whatever the letter case, and then in the whole
// project. The built-in headers come last for "name", and before any guess for <name>.
func (s *search) find(l Lookup) string {
	name := path.Clean(strings.ReplaceAll(l.Name, `\`, "/"))
	if filepath.IsAbs(name) && s.files.exists(filepath.Clean(name)) {
		return filepath.Clean(name)
	}
	builtin := builtinDir + strings.ToLower(name)
	if l.Next && isBuiltin(l.From) || !s.files.exists(builtin) {
		builtin = ""
	}
	// The built-in assert.h wraps any other of its name, and a compiler's vector
	// headers only spell out its own built-in functions.
	if builtin != "" && (l.Angle && !l.Next && name == "assert.h" || name == "arm_mve.h" || name == "arm_neon.h") {
		return builtin
	}
	dirs := s.folders(l)
	for _, dir := range dirs {
		if found := filepath.Join(dir, name); s.files.exists(found) {
			return found
		}
	}
	if slices.Contains(vendorHeaders, name) && !l.Next {
		return cmp.Or(s.nearest(name, l), builtin)
	}
	if l.Angle && builtin != "" || l.Next || l.Probe && s.exact {
		return builtin
	}
	for _, dir := range dirs {
		if found := s.files.anyCase(dir, name); found != "" && found != l.From {
			return found
		}
	}
	if builtin != "" && s.exact {
		return builtin
	}
	return cmp.Or(s.nearest(name, l), builtin)
}

// folders returns the folders that a compiler would search.
func (s *search) folders(l Lookup) []string {
	if l.Next {
		for i, dir := range s.dirs {
			if filepath.Join(dir, l.Name) == l.From {
				return s.dirs[i+1:]
			}
		}
	}
	switch {
	case l.Angle || l.Next:
		return s.dirs[s.quoted:]
	case isBuiltin(l.From):
		return append(s.dirs[:len(s.dirs):len(s.dirs)], filepath.Dir(s.main))
	}
	return append([]string{filepath.Dir(l.From)}, s.dirs...)
}

// nearest returns the project's file that best fits a name: the one whose path
// ends most like the name, then one that is no test's unless the unit is, then the
// one that shares most folders with the unit or the including file, then one
// whose folder is named as the unit's is, as a port's is, then the least deep. A <name> must match in full, so that <sys/time.h> is not taken for a
// project's time.h.
func (s *search) nearest(name string, l Lookup) string {
	want := strings.Split(strings.ToLower(name), "/")
	main, from := parts(filepath.Dir(s.main)), parts(filepath.Dir(l.From))
	slices.Reverse(want)
	var best string
	var bestRank []int
	for _, candidate := range s.byName[want[0]] {
		have := parts(candidate)
		near, depth := shared(have, main), len(have)
		closest := max(near, shared(have, from))
		kin := 0
		if len(have) > 1 && have[len(have)-2] == main[len(main)-1] {
			kin = 1
		}
		slices.Reverse(have)
		tail := shared(have, want)
		if candidate == l.From || l.Angle && tail < len(want) {
			continue
		}
		sameCase := 0
		if filepath.Base(candidate) == path.Base(name) {
			sameCase = 1
		}
		product := 1
		if s.foreignRole(candidate).Is(convention.Testing) {
			product = 0
		}
		if rank := []int{tail, product, closest, near, kin, sameCase, -depth}; slices.Compare(rank, bestRank) > 0 {
			best, bestRank = candidate, rank
		}
	}
	return best
}

// foreignRole returns the role that the folders of a header give it, if the unit
// is not a test itself.
func (s *search) foreignRole(header string) convention.Role {
	if convention.Of(s.root, s.main).Is(convention.Testing) {
		return 0
	}
	return convention.Of(filepath.Dir(s.main), filepath.Dir(header))
}

// isStub reports whether all that was found for a header of the product is a
// test's stand-in, which no flag asked for.
func (s *search) isStub(header string, l Lookup) bool {
	return !isBuiltin(header) && s.foreignRole(header).Is(convention.Stub) &&
		!slices.ContainsFunc(s.folders(l), func(dir string) bool { return strings.HasPrefix(header, dir+string(filepath.Separator)) })
}

func parts(p string) []string { return strings.Split(strings.ToLower(filepath.ToSlash(p)), "/") }

// shared returns the length of the common prefix.
func shared(a, b []string) (n int) {
	for n < min(len(a), len(b)) && a[n] == b[n] {
		n++
	}
	return n
}

// indexByName groups paths by the lower-case form of their last element.
func indexByName(paths []string) map[string][]string {
	index := map[string][]string{}
	for _, p := range slices.Sorted(slices.Values(paths)) {
		name := strings.ToLower(filepath.Base(p))
		index[name] = append(index[name], p)
	}
	return index
}
