package entry

import (
	"slices"

	"dspcheck/internal/ir"
)

// A Group stands for a set of entries. It keeps two of each kind, which is enough
// to tell whether the set has one besides a given entry, so its size is fixed.
type Group [Callback + 1][2]*Entry

// With returns the union of two groups.
func (g Group) With(h Group) Group {
	for kind, pair := range h {
		for _, e := range pair {
			if free := slices.Index(g[kind][:], nil); free >= 0 && !slices.Contains(g[kind][:], e) {
				g[kind][free] = e
			}
		}
	}
	return g
}

// Has reports whether the group holds an entry of one of the kinds.
func (g Group) Has(kinds ...Kind) bool {
	return slices.ContainsFunc(kinds, func(k Kind) bool { return g[k][0] != nil })
}

// An Occasion is a point at which other entries may run. Each lets fewer in than the one before.
type Occasion uint8

// The occasions.
const (
	// Unseen is a call of unseen code, which may call any entry.
	Unseen Occasion = iota
	// Shared is a volatile access to a variable that public functions share,
	// which shows that they are meant to interrupt each other.
	Shared
	// Volatile is any other volatile access, or a wait.
	Volatile
	// Never lets nothing in.
	Never
)

// Interrupts reports whether an entry of g may run, on the given occasion, while
// one of the running group is under way. No entry interrupts itself, other than
// a task that is started more than once.
func (g Group) Interrupts(running Group, on Occasion) bool {
	for kind, others := range g {
		for under, own := range running {
			if others[0] != nil && own[0] != nil && Kind(kind).interrupts(Kind(under), on) &&
				(others != own || own[1] != nil || own[0].Kind == Task && !own[0].single()) {
				return true
			}
		}
	}
	return false
}

func (k Kind) interrupts(under Kind, on Occasion) bool {
	switch {
	case on == Never:
		return false
	case k == Public:
		return on == Unseen || on == Shared && under != Handler
	case k == Init:
		// One that a visible main does not call may be a callback that only sounds like one.
		return on <= Shared && under == Main
	case k == Task:
		return under != Handler
	case k == Main:
		return under == Task
	}
	return k.Concurrent()
}

// single reports whether only one instance of the task is started.
func (e *Entry) single() bool {
	return len(e.Registrations) == 0 || len(e.Registrations) == 1 && e.Registrations[0].Call.Block.Loop == nil
}

// Running returns the entries that may be under way when f runs. It is empty for
// a function that never runs, such as a helper whose calls were all inlined.
func (s *Set) Running(f *ir.Func) Group { return s.running[f.Object] }

// spread finds the running group of every function. A group only grows, and is
// soon full, so the work is linear in the calls.
func (s *Set) spread(prog *ir.Program) {
	var work []*ir.Func
	add := func(f *ir.Func, g Group) {
		if old := s.Running(f); old.With(g) != old {
			s.running[f.Object], work = old.With(g), append(work, f)
		}
	}
	for _, f := range prog.Funcs {
		e := s.Of(f)
		if e == nil && !f.Object.Static && split(f.Name).namesCallback() && !takesFunction(f) {
			// A library may call it by name, although the program calls it too.
			e = &Entry{Func: f, Kind: Public}
		}
		if e != nil {
			var g Group
			g[s.kindInGroup(e)][0] = e
			add(f, g)
		}
	}
	for ; len(work) > 0; work = work[1:] {
		for _, callee := range s.alias.Callees(work[0]) {
			// The start-up code is over once it calls main.
			if !IsMain(callee) {
				add(callee, s.Running(work[0]))
			}
		}
	}
}

// kindInGroup returns the kind that e counts as where others must allow for it. In
// a program with a main, a function that has no callers and no parameters is
// either dead, or a handler whose name does not say so.
func (s *Set) kindInGroup(e *Entry) Kind {
	if e.Kind == Public && len(e.Params) == 0 && len(s.alias.Callers(e.Func)) == 0 && len(s.Mains(e.Func)) > 0 {
		return Callback
	}
	return e.Kind
}

// MasksInterrupts reports whether a function of this name turns all interrupts off.
func MasksInterrupts(function string) bool {
	n := split(function)
	off := n.has(maskWords) && n.has(interruptWords) && !n.has(oneLineWords) && len(n) <= 4
	return off || n.has([]string{"critical"}) && n.has([]string{"enter", "begin"}) || slices.Equal(n, name{"cli"}) || slices.Equal(n, name{"no", "interrupts"})
}
