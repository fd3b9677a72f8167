package pointsto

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
		slices.Sort(f.written)
		for _, n := range slices.Compact(f.written) {
			for _, p := range s.nodes[n].set {
				if o := s.places[p].object; len(o.writers) == 0 || o.writers[len(o.writers)-1] != f {
					o.writers = append(o.writers, f)
				}
			}
		}
		f.written = nil
		if f.runsUnseen {
			unseen = append(unseen, f)
		}
		if f.entry && f.Name != "main" {
			entries = append(entries, f)
		}
	}
	s.blindWriters = s.places[outside].object.writers
	s.reachBlind = s.closure(s.blindWriters, callersOf)
	s.reachUnseen = s.closure(unseen, callersOf)
	s.calledBack = s.closure(entries, calleesOf)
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

func (s *solver) writersOf(o *object) []*ir.Func {
	writers := slices.Clone(o.writers)
	if o.exposed() {
		writers = append(writers, s.blindWriters...)
	}
	slices.SortFunc(writers, func(a, b *function) int { return a.index - b.index })
	var funcs []*ir.Func
	for _, f := range slices.Compact(writers) {
		funcs = append(funcs, f.Func)
	}
	return slices.Clip(funcs)
}

// modifiers says who may change an object through pointers known to lead to it.
type modifiers struct {
	funcs  map[*function]bool
	unseen bool // so may unseen code, by calling one of funcs
}

func (s *solver) modifiersOf(o *object) modifiers {
	return modifiers{
		funcs:  s.closure(o.writers, callersOf),
		unseen: slices.ContainsFunc(o.writers, func(f *function) bool { return s.calledBack[f] }),
	}
}

// Writers returns the functions whose own operations may write o.
func (r *Result) Writers(o *ir.Object) []*ir.Func {
	if obj := r.find(o); obj != nil {
		return obj.allWriters()
	}
	return nil
}

// MayModify reports whether a call of f may change o. A nil f stands for a
// function that has no body.
func (r *Result) MayModify(f *ir.Func, o *ir.Object) bool {
	obj := r.find(o)
	if obj == nil {
		return true
	}
	var fn *function
	if f != nil {
		fn = r.function(f)
	}
	unseen := fn == nil || fn.replaceable || r.reachUnseen[fn]
	if obj.exposed() && (unseen || r.reachBlind[fn]) {
		return true
	}
	m := obj.modifiers()
	return m.funcs[fn] || unseen && m.unseen
}
