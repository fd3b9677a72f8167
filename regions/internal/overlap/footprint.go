package overlap

import (
	"slices"

	"dspcheck/internal/ir"
	"dspcheck/regions/internal/engine"
	"dspcheck/regions/internal/verdict"
)

// A touch names an access in a way that outlasts inlining.
type touch struct {
	path    []*ir.Value // the calls that lead to it, and then itself
	operand int
	region  *ir.Region // of a design, if the path ends in a call
	bare    bool       // it is a call's pointer that has no region, and stands for one byte
	write   bool
	root    *engine.Root
	// Unsure says that it may be through another root, or may not happen as it is described.
	unsure bool
}

// A footprint is the accesses that a function and its callees make to their callers' memory.
type footprint struct {
	touches []touch
	partial bool
	weight  int // the values of the functions that make them
}

// The limits on a footprint.
const (
	maxTouches = 512
	maxVisits  = 64
)

func footprintOf(info *verdict.Info, fn *verdict.Func) footprint {
	w := walker{info: info}
	touches := w.visit(fn)
	return footprint{touches, w.partial, w.weight}
}

func (f footprint) through(r *engine.Root) []touch {
	var list []touch
	for _, t := range f.touches {
		if t.root.Same(r) {
			list = append(list, t)
		}
	}
	return list
}

func (f footprint) roots() []*engine.Root {
	var list []*engine.Root
	for _, t := range f.touches {
		list = addRoots(list, []*engine.Root{t.root})
	}
	return list
}

type walker struct {
	info    *verdict.Info
	visits  int
	weight  int
	partial bool
}

func (w *walker) visit(fn *verdict.Func) []touch {
	if w.visits++; fn == nil || w.visits > maxVisits {
		w.partial = true
		return nil
	}
	w.weight += fn.NumValues
	var list []touch
	for _, a := range fn.Own.Accesses {
		if a.Callee == nil || a.Callee.Func == nil {
			t := touch{path: []*ir.Value{a.Value}, operand: a.Operand, region: a.Region, write: a.Write, unsure: !exact(a)}
			list = w.add(list, t, bases(a.Root))
		}
	}
	for _, call := range fn.Own.Calls {
		if !slices.ContainsFunc(call.Args, func(v engine.Val) bool { return v.Root != nil && slices.ContainsFunc(bases(v.Root), given) }) {
			continue
		}
		if call.Summary == nil {
			w.partial = w.partial || call.Design == nil || call.Callee.Func != nil
			continue
		}
		for _, t := range w.visit(w.info.Of(call.Callee.Func)) {
			roots, ok := translate(call, t.root)
			t.path, w.partial = slices.Concat([]*ir.Value{call.Value}, t.path), w.partial || !ok
			list = w.add(list, t, wholes(roots))
		}
	}
	return list
}

func (w *walker) add(list []touch, t touch, roots []*engine.Root) []touch {
	t.unsure = t.unsure || len(roots) > 1
	for _, t.root = range roots {
		switch {
		case t.root.Kind == engine.Unknown || len(list) == maxTouches:
			w.partial = true
		case given(t.root) || t.root.Global() && !t.root.Object.ReadOnly():
			list = append(list, t)
		}
	}
	return list
}

// exact reports whether a touches every byte that it names.
func exact(a *engine.Access) bool {
	return a.Value.Op != ir.Call && a.Value.Op != ir.Touch
}

func given(r *engine.Root) bool { return r.Kind == engine.Given }

// bases returns the whole objects that r may lie in.
func bases(r *engine.Root) []*engine.Root {
	return wholes(r.Leaves())
}

func wholes(roots []*engine.Root) []*engine.Root {
	var list []*engine.Root
	for _, r := range roots {
		list = addRoots(list, []*engine.Root{whole(r)})
	}
	return list
}

func member(r *engine.Root) bool { return r.Kind == engine.Member && r.Parent != nil }

func whole(r *engine.Root) *engine.Root {
	base, _ := r.Base()
	return base
}

func addRoots(list, more []*engine.Root) []*engine.Root {
	for _, r := range more {
		if !slices.ContainsFunc(list, r.Same) {
			list = append(list, r)
		}
	}
	return list
}

// translate returns what a root of a callee is at a call, and whether that is known.
func translate(call *engine.Call, r *engine.Root) ([]*engine.Root, bool) {
	switch r.Kind {
	case engine.Given:
		v, ok := call.Passes(r.Input)
		if !ok || v.Root == nil {
			return nil, false
		}
		return v.Root.Leaves(), true
	case engine.Unknown:
		return []*engine.Root{r.Detached()}, true
	default:
		return []*engine.Root{r}, true
	}
}
