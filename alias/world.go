package alias

import (
	"path/filepath"
	"slices"

	"dspcheck/internal/ir"
	"dspcheck/internal/link"
)

// A unit is what decides which of a translation unit's names unseen code can use.
type unit struct {
	*ir.Unit
	uses, users []*unit         // through external names
	inlined     map[string]bool // the functions that the front end has copied into others
	main        bool
	interrupt   bool
	// opaque says that it holds code that was not understood, which may use any
	// of its variables. If that code is a whole function, it may call any too.
	opaque, skipped bool
	callsOut        bool // it uses a function that is neither visible nor the C library's

	closed bool // it is part of a program whose main is visible
	leak   leak // what is unseen of that program all the same
}

// A leak says how much unseen code a program has. Each level includes those before it.
type leak uint8

const (
	sealed leak = iota
	// usesVariables is for assembly and the like, which may use external variables.
	usesVariables
	// callsBack is for functions that are linked in without their source. They may
	// call an external function too, but are taken to store none of their own
	// pointers through one that the program itself calls.
	callsBack
	// usesAll is for skipped functions, which are the program's own.
	usesAll
)

func (u *unit) ownLeak() leak {
	switch {
	case u.skipped:
		return usesAll
	case u.callsOut:
		return callsBack
	case u.opaque:
		return usesVariables
	}
	return sealed
}

// expose lets unseen code use every name that it can get at.
func (s *solver) expose(prog *ir.Program) {
	units := survey(prog)
	contested := contestedNames(prog)
	var programs [][]*unit
	s.mains = map[*ir.Unit][]*ir.Func{}
	for _, root := range units {
		if root.main {
			program := programOf(root)
			s.closeProgram(program, contested)
			programs = append(programs, program)
			main := root.Funcs[slices.IndexFunc(root.Funcs, isMain)]
			for _, u := range program {
				s.mains[u.Unit] = append(s.mains[u.Unit], main)
			}
		}
	}
	adoptStrays(units, programs)
	for _, u := range units {
		for _, o := range u.Objects {
			s.exposeName(u, o, contested)
		}
	}
	s.exposeUnused(prog)
}

func survey(prog *ir.Program) []*unit {
	units := make([]*unit, len(prog.Units))
	unitOf := map[*ir.Unit]*unit{}
	for i, u := range prog.Units {
		units[i] = &unit{Unit: u, inlined: map[string]bool{}, skipped: slices.ContainsFunc(u.Gaps, func(g ir.Gap) bool { return g.Func != "" })}
		unitOf[u] = units[i]
	}
	for _, u := range units {
		u.opaque = u.skipped
		for _, f := range u.Funcs {
			u.main = u.main || isMain(f)
			u.interrupt = u.interrupt || f.Interrupt
			u.inspect(f)
		}
		linked := map[*unit]bool{u: true, nil: true}
		for _, o := range u.Objects {
			def := o.Linked()
			if !isDefined(def) {
				u.callsOut = u.callsOut || o.Storage == ir.Function && !inLibrary(o.Name) && (o.Design == nil || !o.Design.Complete)
			} else if to := unitOf[def.Unit]; isExternal(o) && (!isDefined(o) || o.Weak) && !linked[to] {
				linked[to] = true
				u.uses, to.users = append(u.uses, to), append(to.users, u)
			}
		}
	}
	return units
}

func (u *unit) inspect(f *ir.Func) {
	var last *ir.Site
	for _, b := range f.Blocks {
		for _, v := range b.Values {
			u.opaque = u.opaque || v.Op == ir.Havoc
			if v.Via == nil || v.Via == last {
				continue
			}
			last = v.Via
			for site := last; site != nil; site = site.Outer {
				u.inlined[site.Callee] = true
			}
		}
	}
}

// Mains returns the main of each visible program that f is linked into.
func (info *Info) Mains(f *ir.Func) []*ir.Func { return slices.Clip(info.mains[f.Unit]) }

// markedEntry reports whether an attribute or a design says that unseen code calls f.
func markedEntry(f *ir.Func) bool {
	return f.Interrupt || f.Constructor || f.Object.Design != nil && f.Object.Design.Entry != ir.NoEntry
}

func isMain(f *ir.Func) bool { return f.Name == "main" && !f.Object.Static }

func isDefined(o *ir.Object) bool  { return o.Defined || o.Func != nil || o.Storage == ir.Literal }
func isExternal(o *ir.Object) bool { return !o.Static && o.Storage != ir.Literal }

// programOf returns the units that are linked with a main: those that it needs,
// and those that use them and plainly belong to the application, not to a
// library that it draws on.
func programOf(root *unit) []*unit {
	program := []*unit{root}
	member := map[*unit]bool{root: true}
	join := func(u *unit) {
		if !member[u] && !u.main {
			member[u] = true
			program = append(program, u)
		}
	}
	home := filepath.Dir(root.File)
	for i := 0; i < len(program); i++ { //nolint:intrange // join adds units
		for _, u := range program[i].uses {
			join(u)
		}
		for _, u := range program[i].users {
			if !u.main && (i == 0 || u.interrupt || filepath.Dir(u.File) == home) {
				join(u)
			}
		}
	}
	return program
}

// A rivalry is an external name that stands for several objects.
type rivalry struct {
	// unsure says that a use may mean another of them than the linker chose.
	unsure bool
}

func contestedNames(prog *ir.Program) map[string]*rivalry {
	first := map[string]*ir.Object{}
	contested := map[string]*rivalry{}
	for _, u := range prog.Units {
		for _, o := range u.Objects {
			if !isExternal(o) || o.Name == "main" {
				continue
			}
			def, other := o.Linked(), first[o.Name]
			if other == nil {
				first[o.Name] = def
			} else if other != def {
				if contested[o.Name] == nil {
					contested[o.Name] = &rivalry{}
				}
				contested[o.Name].unsure = contested[o.Name].unsure || !isDefined(def) || !isDefined(other)
			}
		}
	}
	return contested
}

// closeProgram records that the units form a program. If they disagree on what
// a name means, as when a library serves two applications that each define it,
// then some uses of it are not where the linker put them.
func (s *solver) closeProgram(program []*unit, contested map[string]*rivalry) {
	worst := sealed
	for _, u := range program {
		worst = max(worst, u.ownLeak())
	}
	for _, u := range program {
		u.closed, u.leak = true, max(u.leak, worst)
	}
	if len(contested) == 0 {
		return
	}
	uses := map[*rivalry][]*ir.Object{}
	for _, u := range program {
		for _, o := range u.Objects {
			if r := contested[o.Name]; r != nil && isExternal(o) {
				uses[r] = append(uses[r], o)
			}
		}
	}
	for r, list := range uses {
		if slices.ContainsFunc(list, func(o *ir.Object) bool { return o.Linked() != list[0].Linked() }) {
			r.unsure = true
			for _, o := range list {
				s.doubtful[o] = !isDefined(o) || o.Weak
			}
		}
	}
}

// adoptStrays deals with the units that belong to no program by their visible
// code, but have skipped functions, whose uses of names are not known. Such a
// unit is taken to be part of the programs whose mains lie nearest to it.
func adoptStrays(units []*unit, programs [][]*unit) {
	hasMain, hasStray := map[string]bool{}, map[string]bool{}
	for _, p := range programs {
		for _, dir := range link.Folders(p[0].File) {
			hasMain[dir] = true
		}
	}
	for _, u := range units {
		if u.skipped && !u.closed && len(programs) > 0 {
			dirs := link.Folders(u.File)
			hasStray[dirs[slices.IndexFunc(dirs, func(dir string) bool { return hasMain[dir] })]] = true
		}
	}
	for _, p := range programs {
		if slices.ContainsFunc(link.Folders(p[0].File), func(dir string) bool { return hasStray[dir] }) {
			for _, u := range p {
				u.leak = usesAll
			}
		}
	}
}

func (s *solver) exposeName(u *unit, o *ir.Object, contested map[string]*rivalry) {
	obj := s.object(o)
	// A unit answers for the external names that it defines.
	public := isExternal(o) && isDefined(o)
	unsure := public && contested[o.Name] != nil && contested[o.Name].unsure
	switch o.Storage {
	case ir.Global:
		if !isDefined(obj.Object) && contested[o.Name] != nil {
			s.doubtful[o] = true
		}
		if !isDefined(obj.Object) || u.opaque || unsure || public && (!u.closed || u.leak >= usesVariables) {
			s.escape(obj)
		}
	case ir.Function:
		f := s.funcOf[obj.Func]
		if f == nil {
			return
		}
		if markedEntry(f.Func) || u.skipped || unsure || public && (!u.closed || u.leak == usesAll || o.Name == "main") {
			s.enter(f)
		}
		f.nameable = f.nameable || public && u.leak >= callsBack
		f.inlined = f.inlined || o.Static && u.inlined[o.Name]
		f.replaceable = f.replaceable || public && obj.Weak && !u.closed
	}
}

// exposeUnused lets each table of addresses escape that nothing refers to. Its
// reader is the hardware or a linker script, as for a vector table.
func (s *solver) exposeUnused(prog *ir.Program) {
	used := map[*ir.Object]bool{}
	for _, u := range prog.Units {
		for _, o := range u.Objects {
			for use := range o.Uses() {
				used[use.Linked()] = true
			}
		}
	}
	for _, o := range s.objects[1:] {
		if !used[o.Object] && o.Init != nil && len(o.Init.Pointers) > 0 {
			s.escape(o)
		}
	}
}
