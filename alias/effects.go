package alias

import (
	"slices"

	"dspcheck/internal/ir"
)

// effects holds the side effects that all objects share. Those of one object are
// worked out when they are first asked for, since most never are.
type effects struct {
	blindWriters []*function // they write through a pointer that may point outside
	// These hold the functions that, themselves or through their callees, write
	// through such a pointer, and run unseen code.
	reachBlind, reachUnseen map[*function]bool
	// calledBack holds the functions that unseen code may run while it is called.
	calledBack map[*function]bool
}

func (s *solver) collectEffects() {
	var unseen, entries []*function
	for _, f := range s.funcs {
		s.recordWrites(f)
		if f.runsUnseen {
			unseen = append(unseen, f)
		}
		if (f.entry || f.nameable) && f.Name != "main" {
			entries = append(entries, f)
		}
	}
	s.blindWriters = s.places[outside].object.writers
	s.reachBlind = s.closure(s.blindWriters, callersOf)
	s.reachUnseen = s.closure(unseen, callersOf)
	s.calledBack = s.closure(entries, calleesOf)
	s.markShared()
}

func (s *solver) recordWrites(f *function) {
	add := func(list *[]*function) {
		if n := len(*list); n == 0 || (*list)[n-1] != f {
			*list = append(*list, f)
		}
	}
	for _, n := range f.writtenOwn {
		for _, p := range s.sets[n] {
			add(&s.places[p].object.writers)
		}
	}
	slices.Sort(f.written)
	for _, n := range slices.Compact(f.written) {
		for _, p := range s.sets[n] {
			add(&s.places[p].object.writers)
			add(&s.places[p].object.changers)
		}
	}
	f.writtenOwn, f.written = nil, nil
}

// markShared finds what a function can get at when unseen code calls it back:
// what has escaped, what it names, and what those point to. The objects that its
// other callers pass to it are not among them.
func (s *solver) markShared() {
	var work []*object
	share := func(o *object) {
		if !o.shared {
			o.shared, work = true, append(work, o)
		}
	}
	for _, o := range s.objects {
		if o.escaped {
			share(o)
		}
	}
	for f := range s.calledBack {
		for o := range f.Object.Uses() {
			share(s.find(o))
		}
	}
	for ; len(work) > 0; work = work[1:] {
		for _, w := range work[0].writes {
			for _, p := range s.sets[w.node] {
				share(s.places[p].object)
			}
		}
	}
}

func callersOf(f *function) []*ir.Func { return f.callers }
func calleesOf(f *function) []*ir.Func { return f.callees }

// closure returns the functions that repeated steps lead to from the start.
func (s *solver) closure(start []*function, step func(*function) []*ir.Func) map[*function]bool {
	reached := map[*function]bool{}
	for work := slices.Clone(start); len(work) > 0; work = work[1:] {
		if f := work[0]; !reached[f] {
			reached[f] = true
			for _, next := range step(f) {
				work = append(work, s.funcOf[next])
			}
		}
	}
	return reached
}

// exposed reports whether a pointer to the outside may be used to change o.
func (o *object) exposed() bool { return o.escaped && !o.ReadOnly() }

func funcsOf(list []*function) []*ir.Func {
	funcs := make([]*ir.Func, len(list))
	for i, f := range list {
		funcs[i] = f.Func
	}
	return funcs
}

// modifiers says who may change an object through pointers known to lead to it.
type modifiers struct {
	funcs  map[*function]bool
	unseen bool // so may unseen code, by calling one of funcs
}

func (s *solver) modifiersOf(o *object) modifiers {
	return modifiers{
		funcs:  s.closure(o.changers, callersOf),
		unseen: o.shared && slices.ContainsFunc(o.changers, func(f *function) bool { return s.calledBack[f] }),
	}
}

// Writers returns the functions whose own stores, copies and fills may write o.
// A global that has none and does not escape keeps its initial content.
func (info *Info) Writers(o *ir.Object) []*ir.Func {
	obj := info.find(o)
	if obj == nil {
		return nil
	}
	writers := obj.writers
	if obj.exposed() {
		writers = slices.Concat(writers, info.blindWriters)
		slices.SortFunc(writers, func(a, b *function) int { return a.index - b.index })
		writers = slices.Compact(writers)
	}
	return funcsOf(writers)
}

// KnownWriters returns those of the [Info.Writers] whose pointers are known to lead to o.
// If blind is true the rest are the [Info.BlindWriters], who in a large program are most functions.
func (info *Info) KnownWriters(o *ir.Object) (funcs []*ir.Func, blind bool) {
	if obj := info.find(o); obj != nil {
		return funcsOf(obj.writers), obj.exposed()
	}
	return nil, false
}

// BlindWriters returns the functions that write through a pointer which may lead to any object that escapes.
func (info *Info) BlindWriters() []*ir.Func { return funcsOf(info.blindWriters) }

// MayModify reports whether a call of f may change o, by itself, through its
// callees, or through unseen code and whatever that calls back. A nil f stands
// for a function without a body. Interrupts during the call do not count, nor
// do the call's writes to locals that it has made itself.
func (info *Info) MayModify(f *ir.Func, o *ir.Object) bool {
	obj := info.find(o)
	if obj == nil {
		return true
	}
	var fn *function
	if f != nil {
		fn = info.function(f)
	}
	unseen := fn == nil || fn.replaceable || info.reachUnseen[fn]
	if obj.exposed() && (unseen || info.reachBlind[fn]) {
		return true
	}
	m := obj.modifiers.Load()
	if m == nil {
		m = new(info.modifiersOf(obj))
		obj.modifiers.Store(m)
	}
	return m.funcs[fn] || unseen && m.unseen
}
