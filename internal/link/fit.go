package link

import (
	"path/filepath"
	"slices"

	"dspcheck/internal/convention"
	"dspcheck/internal/ir"
)

// Builds is what is known of the programs that units belong to.
type Builds interface {
	// Root returns the folder of the whole project.
	Root() string
	Relation(a, b *ir.Unit) Relation
	// Reads reports whether a unit includes a file.
	Reads(u *ir.Unit, file string) bool
}

// A Relation says whether two units are parts of one program.
type Relation uint8

// The relations.
const (
	Unknown Relation = iota
	Together
	Apart
)

// noBuilds knows nothing.
type noBuilds struct{}

func (noBuilds) Root() string                    { return "" }
func (noBuilds) Relation(_, _ *ir.Unit) Relation { return Unknown }
func (noBuilds) Reads(*ir.Unit, string) bool     { return false }

// fits reports whether def can be what use means, rather than something of
// another program that only shares its name.
func (l *linker) fits(use, def *symbol) bool {
	if l.hasMain[use.unit] && l.hasMain[def.unit] {
		return false
	}
	if relation := l.builds.Relation(use.unit, def.unit); relation != Unknown {
		return relation == Together
	}
	user, definer := l.placeOf(use.unit), l.placeOf(def.unit)
	switch {
	case definer.testing && !user.testing:
		return false
	case use.Pos.File != use.unit.File && l.builds.Reads(def.unit, use.Pos.File):
		return true // one header declares it to both
	case user.program != "" && definer.program != "" &&
		!slices.Contains(Folders(use.unit.File), definer.program) && !slices.Contains(Folders(def.unit.File), user.program):
		return false
	}
	return use.Prototype == nil || def.Prototype == nil || !conflict(use.Prototype, def.Prototype) && !l.twoInterfaces(use, def)
}

// twoInterfaces reports whether each side has the function from a header of its
// own, as with two vendors' libraries. The ports of one header share its name.
func (l *linker) twoInterfaces(use, def *symbol) bool {
	a, b := use.Prototype.File, def.Prototype.File
	return a != use.unit.File && b != def.unit.File && !l.builds.Reads(use.unit, b) &&
		filepath.Base(a) != filepath.Base(b) && filepath.Dir(a) != filepath.Dir(b)
}

// A place is what a unit's path says of it.
type place struct {
	// program is the innermost folder around it that holds a main, or empty.
	program string
	testing bool // it is in a folder of tests, or is a stub
}

func (l *linker) placeOf(u *ir.Unit) place {
	p, ok := l.places[u]
	if ok {
		return p
	}
	folders := Folders(u.File)
	if i := slices.IndexFunc(folders, func(dir string) bool { return l.programs[dir] }); i >= 0 {
		p.program = folders[i]
	}
	root := l.builds.Root()
	p.testing = convention.Of(root, filepath.Dir(u.File)).Is(convention.Testing) || convention.Of(root, u.File).Is(convention.Stub)
	l.places[u] = p
	return p
}

// markProgram notes the folders that a main makes a program of. A library does
// not become one through its tests and examples.
func (l *linker) markProgram(file string) {
	for _, dir := range Folders(file) {
		if convention.Of(dir, file) != 0 {
			return
		}
		l.programs[dir] = true
	}
}

// conflict reports whether two prototypes cannot be meant for one function. It
// allows what careless declarations get away with, such as int for short.
func conflict(a, b *ir.Prototype) bool {
	return a.Variadic != b.Variadic || !slices.EqualFunc(a.Params, b.Params, alike)
}

func alike(a, b *ir.Type) bool {
	if a.Kind == ir.Opaque || b.Kind == ir.Opaque {
		return true
	}
	if a.Kind != ir.Pointer || b.Kind != ir.Pointer {
		return a.Kind == b.Kind && (a.Kind != ir.Struct || sameLayout(a, b))
	}
	a, b = a.Elem, b.Elem
	if a.Kind == ir.Struct && b.Kind == ir.Struct {
		return sameLayout(a, b)
	}
	// A pointer to void or to bytes may stand for one to a structure.
	return a.Kind != ir.Struct && b.Kind != ir.Struct || a.Size <= 1 || b.Size <= 1
}

func sameLayout(a, b *ir.Type) bool {
	return a.Size < 0 || b.Size < 0 || a.Size == b.Size && slices.EqualFunc(a.Fields, b.Fields, func(f, g ir.Field) bool { return f.Offset == g.Offset })
}
