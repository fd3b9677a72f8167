package driver

import (
	"regexp"
	"slices"
	"strings"

	"dspcheck/internal/frontend"
	"dspcheck/internal/ir"
	"dspcheck/internal/link"
	"dspcheck/internal/project"
	"dspcheck/internal/source"
)

// builds tells the linker which units belong together.
type builds struct {
	root  string
	units map[*ir.Unit]*unit
	reads map[*unit]map[string]bool
	texts map[string]string // of files, without their comments
	uses  map[macroUse]bool
}

// A macroUse is the question whether a file, or else a whole unit, depends on a macro.
type macroUse struct {
	unit       *unit
	file, name string
}

// link links units that have their IR.
func (w *Workspace) link(units []*unit) (*ir.Program, []link.Rival) {
	b := &builds{w.project.Root, map[*ir.Unit]*unit{}, map[*unit]map[string]bool{}, map[string]string{}, map[macroUse]bool{}}
	list := make([]*ir.Unit, len(units))
	for i, u := range units {
		list[i], b.units[u.ir] = u.ir, u
	}
	return link.Among(list, b)
}

func (b *builds) Root() string { return b.root }

func (b *builds) Reads(of *ir.Unit, file string) bool {
	u := b.units[of]
	if b.reads[u] == nil {
		b.reads[u] = map[string]bool{}
		for _, f := range u.index.Inputs.Files {
			b.reads[u][f.Path] = true
		}
	}
	return b.reads[u][file]
}

func (b *builds) Relation(one, other *ir.Unit) link.Relation {
	x, y := b.units[one], b.units[other]
	switch {
	case b.disturbs(x, y) || b.disturbs(y, x):
		return link.Apart
	case len(x.Builds) == 0 || len(y.Builds) == 0:
		return link.Unknown
	case slices.ContainsFunc(x.Builds, func(name string) bool { return slices.Contains(y.Builds, name) }):
		return link.Together
	}
	return link.Apart
}

// disturbs reports whether x was read with an option that y depends on and was
// read without. No build holds the two as they are.
func (b *builds) disturbs(x, y *unit) bool {
	return slices.ContainsFunc(x.Config.Options, func(o frontend.Option) bool {
		return !slices.Contains(y.Config.Options, o) && b.depends(macroUse{unit: y, name: o.Name})
	})
}

func (b *builds) depends(use macroUse) bool {
	found, known := b.uses[use]
	switch {
	case known:
	case use.unit != nil:
		found = slices.ContainsFunc(use.unit.index.Inputs.Files, func(f frontend.FileHash) bool {
			return b.depends(macroUse{file: f.Path, name: use.name})
		})
	default:
		found = usesMacro(b.text(use.file), use.name)
	}
	b.uses[use] = found
	return found
}

func (b *builds) text(path string) string {
	text, ok := b.texts[path]
	if !ok {
		if file, err := source.Read(path); err == nil {
			text = project.WithoutComments(file.Text)
		}
		b.texts[path] = text
	}
	return text
}

var setsMacro = regexp.MustCompile(`^\s*#\s*(ifndef|define|undef)\s+$`)

// usesMacro reports whether code names a macro other than to give it its value.
func usesMacro(code, name string) bool {
	inName := func(i int) bool {
		return i >= 0 && i < len(code) && (code[i] == '_' || code[i] >= '0' && code[i] <= '9' || code[i]|' ' >= 'a' && code[i]|' ' <= 'z')
	}
	for at := 0; ; at += len(name) {
		i := strings.Index(code[at:], name)
		if i < 0 {
			return false
		}
		at += i
		if !inName(at-1) && !inName(at+len(name)) && !setsMacro.MatchString(code[strings.LastIndexByte(code[:at], '\n')+1:at]) {
			return true
		}
	}
}

// dropCopies keeps one of the units that a project's configurations make of a
// file, where they differ only in flags that the file ignores.
func (w *Workspace) dropCopies() {
	first := map[source.Hash]*unit{}
	w.units = slices.DeleteFunc(w.units, func(u *unit) bool {
		if u.Err != nil || u.index == nil || len(u.Builds) == 0 {
			return false
		}
		twin := first[u.index.Digest]
		if twin == nil || !slices.Equal(twin.index.Inputs.Files, u.index.Inputs.Files) {
			first[u.index.Digest] = u
			return false
		}
		twin.Builds = slices.Concat(twin.Builds, u.Builds)
		return true
	})
}
