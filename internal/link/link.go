// Package link joins translation units into one program.
//
// A source tree is not one executable. It may hold many programs, variants of a
// library, and one file built in several configurations, and nothing says which
// units belong together. So a name with several definitions is no error:
//
//   - A use links to its own unit's definition, unless that is weak and another
//     is strong.
//   - Otherwise it links to the nearest definition by path, strong before weak.
//     It passes over those of other programs: see linker.fits.
//   - If several definitions are equally near and differ, the use links to a
//     declaration with no body and no content. A wrong guess could end in a false
//     proof, whereas an unknown only costs precision. Bodies that are passed over
//     in this way are listed as rivals, so that calls can be tried against each.
//
// Before that, tentative definitions that can belong to one program are merged.
// Functions and constants that several units got from the same text are folded
// into one, so that each is analysed once.
package link

import (
	"cmp"

	"dspcheck/internal/ir"
)

// Program links the units: it sets Def for each of their objects and gathers
// each design on the object that its declaration stands for. Declarations keep
// their own designs, so every design error can still be found in Unit.Objects.
// The result depends only on the units and their order.
func Program(units []*ir.Unit) *ir.Program {
	prog, _ := Among(units, noBuilds{})
	return prog
}

// Among is Program for units of which more is known.
func Among(units []*ir.Unit, builds Builds) (*ir.Program, []Rival) {
	l := newLinker(units, builds)
	l.mergeTentative()
	l.findCandidates()
	l.foldCopies()

	for _, s := range l.symbols {
		s.Def = l.resolve(s)
	}
	for _, s := range l.symbols {
		shareDesign(s.Object)
	}
	for _, s := range l.symbols {
		overruleModel(s)
	}

	prog := &ir.Program{Units: units}
	for _, u := range units {
		for _, f := range u.Funcs {
			if s := l.symbolOf[f.Object]; s == nil || s.same == s {
				prog.Funcs = append(prog.Funcs, f)
			}
		}
	}
	bindCalls(prog)
	return prog, l.rivals()
}

// A symbol is an object of a unit, with what is known about its identity.
type symbol struct {
	*ir.Object
	unit  *ir.Unit
	depth int // of the unit's file
	// same represents the definitions that are one with this one. It is the
	// symbol itself unless that was merged or folded.
	same *symbol
	// nearest holds the definitions that a declaration, or an overridden weak
	// definition, may stand for.
	nearest *candidates
}

// A name is what an external declaration shares with its definition.
type name struct {
	text        string
	storage     ir.Storage
	pointerBits int
	wideChar    bool
}

func (s *symbol) name() name { return name{s.Name, s.Storage, s.unit.PointerBits, s.unit.WideChar} }

func (s *symbol) external() bool { return !s.Static && s.Storage != ir.Literal }

func (s *symbol) defined() bool { return s.Defined || s.Func != nil || s.Storage == ir.Literal }

type linker struct {
	symbols  []*symbol // in the order of the units
	symbolOf map[*ir.Object]*symbol
	mains    []*symbol
	hasMain  map[*ir.Unit]bool
	unlinked map[name]*declaration

	builds   Builds
	programs map[string]bool // see markProgram
	places   map[*ir.Unit]place
}

func newLinker(units []*ir.Unit, builds Builds) *linker {
	total := 0
	for _, u := range units {
		total += len(u.Objects)
	}
	l := &linker{
		symbols:  make([]*symbol, 0, total),
		symbolOf: make(map[*ir.Object]*symbol, total),
		hasMain:  map[*ir.Unit]bool{},
		unlinked: map[name]*declaration{},
		builds:   builds,
		programs: map[string]bool{},
		places:   map[*ir.Unit]place{},
	}
	slab := make([]symbol, total)
	for _, u := range units {
		depth := depthOf(u.File)
		for _, o := range u.Objects {
			s := &slab[len(l.symbols)]
			*s = symbol{Object: o, unit: u, depth: depth, same: s}
			l.symbols = append(l.symbols, s)
			l.symbolOf[o] = s
			if o.Name == "main" && o.Storage == ir.Function && s.external() && s.defined() {
				l.mains = append(l.mains, s)
				l.hasMain[u] = true
				l.markProgram(u.File)
			}
		}
	}
	return l
}

// findCandidates sets nearest for every symbol that another unit may define.
func (l *linker) findCandidates() {
	defs := map[name]*definitions{}
	for _, s := range l.symbols {
		if s.external() && s.defined() {
			if defs[s.name()] == nil {
				defs[s.name()] = &definitions{}
			}
			defs[s.name()].add(s)
		}
	}
	for _, s := range l.symbols {
		d := defs[s.name()]
		if d == nil || !s.external() || s.defined() && !s.Weak {
			continue
		}
		fits := func(def *symbol) bool { return l.fits(s, def) }
		s.nearest = d.strong.nearest(s.unit.File, fits)
		if s.nearest == nil && !s.defined() {
			s.nearest = d.weak.nearest(s.unit.File, fits)
		}
	}
}

// target returns the definition that s stands for, or nil if there is not
// exactly one.
func (s *symbol) target() *symbol {
	switch {
	case s.nearest != nil:
		return s.nearest.unique
	case s.defined() || !s.external():
		return s.same
	}
	return nil
}

// resolve returns the object that s stands for in the program.
func (l *linker) resolve(s *symbol) *ir.Object {
	if def := s.target(); def != nil {
		return def.Object
	}
	d := l.unlinked[s.name()]
	if d == nil {
		d = &declaration{Object: ir.Object{Name: s.Name, Storage: s.Storage, Type: s.Type, Pos: s.Pos, Unit: s.unit}}
		d.Def = &d.Object
		l.unlinked[s.name()] = d
	}
	if s.Storage == ir.Global {
		d.learnSize(s.Object)
		d.Init = cmp.Or(d.Init, s.Init) // that of a model
	}
	return &d.Object
}

// A declaration stands for all uses of a name that link to no definition.
type declaration struct {
	ir.Object
	disputed bool // two uses gave it different sizes, so it has none
}

func (d *declaration) learnSize(use *ir.Object) {
	switch {
	case d.disputed || size(use) < 0 || size(use) == size(&d.Object):
	case size(&d.Object) < 0:
		d.Type, d.Pos, d.Unit = use.Type, use.Pos, use.Unit
	default:
		sizeless := *d.Type
		sizeless.Size = -1
		d.Type, d.disputed = &sizeless, true
	}
}

func size(o *ir.Object) int64 {
	if o.Type == nil {
		return -1
	}
	return o.Type.Size
}

// shareDesign gives the design of a declaration to the object that it stands
// for, unless that has one. A model, and a design that differs from call to call,
// stay with the unit's calls.
func shareDesign(o *ir.Object) {
	if d := o.Design; o.Def.Design == nil && d != nil && !d.Model && !asks(d) {
		o.Def.Design = o.Design
	}
}
