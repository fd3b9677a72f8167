package alias

import (
	"slices"

	"dspcheck/internal/ir"
)

// A design's contexts are checked as in Rugina and Rinard, "Design-Driven
// Compilation": inside a function that has contexts, each is assumed in turn for
// its parameters. That keeps apart what the analysis of the whole program mixes
// up, such as two buffers that change roles from call to call.

// BreaksContext reports whether a call certainly contradicts the input edges of
// every context of its callee's design. If so, it returns a contradicted edge of
// the context that comes nearest, and an object that its pointer points into.
func (info *Info) BreaksContext(call *ir.Value, design *ir.Design) (edge ir.Edge, got *ir.Object, broken bool) {
	if design == nil || len(design.Contexts) == 0 {
		return ir.Edge{}, nil, false
	}
	var first conflict
	for i, v := range info.views(info.holder(call)) {
		var nearest []conflict
		for _, c := range design.Contexts {
			found := v.conflicts(c.Input, call.Args[1:], nil)
			if len(found) == 0 {
				return ir.Edge{}, nil, false
			}
			if nearest == nil || len(found) < len(nearest) {
				nearest = found
			}
		}
		if i == 0 {
			first = nearest[0]
		}
	}
	return first.edge, first.got, true
}

// MeetsContext reports whether a call certainly matches the input edges of a
// context of its callee's design, if that has any.
func (info *Info) MeetsContext(call *ir.Value, design *ir.Design) bool {
	if design == nil || len(design.Contexts) == 0 {
		return true
	}
	for _, v := range info.views(info.holder(call)) {
		if !slices.ContainsFunc(design.Contexts, func(c ir.Context) bool { return v.meets(c.Input, call.Args[1:]) }) {
			return false
		}
	}
	return true
}

// BreaksOutput reports whether f, when called in one of the contexts of design,
// certainly contradicts an output edge of that context at its returns. If so, it
// returns the edge and an object that its pointer points into.
func (info *Info) BreaksOutput(f *ir.Func, design *ir.Design) (edge ir.Edge, got *ir.Object, broken bool) {
	if design == nil {
		return ir.Edge{}, nil, false
	}
	var results []*ir.Value
	for _, b := range f.Blocks {
		if b.Kind == ir.Return && b.Control != nil {
			results = append(results, b.Control)
		}
	}
	for _, c := range design.Contexts {
		if found := (view{info, c.Input}).conflicts(c.Output, f.Params, results); len(found) > 0 {
			return found[0].edge, found[0].got, true
		}
	}
	return ir.Edge{}, nil, false
}

// A view looks at the pointers of a function while assuming some edges at its entry.
type view struct {
	info    *Info
	assumed []ir.Edge
}

// views returns a view for each context of f, or one that assumes nothing.
func (info *Info) views(f *ir.Func) []view {
	var views []view
	if f != nil && f.Object.Linked().Design != nil {
		for _, c := range f.Object.Linked().Design.Contexts {
			views = append(views, view{info, c.Input})
		}
	}
	if views == nil {
		return []view{{info: info}}
	}
	return views
}

// A target is an object under the name that an edge gives it.
type target struct {
	owner, name string
	object      *ir.Object
}

func (t target) is(e ir.Edge) bool { return t.owner == e.Func && t.name == e.Name }

// allowed reports whether one of the edges lets a pointer point into t. A
// pointer may have several.
func (t target) allowed(pointer ir.Clause, edges []ir.Edge) bool {
	return slices.ContainsFunc(edges, func(e ir.Edge) bool { return e.Pointer.Text == pointer.Text && t.is(e) })
}

type conflict struct {
	edge ir.Edge
	got  *ir.Object
}

// conflicts returns the edges whose pointers point somewhere, but to nothing
// that is allowed.
func (v view) conflicts(edges []ir.Edge, params, results []*ir.Value) []conflict {
	var found []conflict
	for _, e := range edges {
		targets, complete := v.term(e.Pointer.Term, params, results)
		if complete && len(targets) > 0 &&
			!slices.ContainsFunc(targets, func(t target) bool { return t.allowed(e.Pointer, edges) }) {
			found = append(found, conflict{e, targets[0].object})
		}
	}
	return found
}

func (v view) meets(edges []ir.Edge, params []*ir.Value) bool {
	for _, e := range edges {
		targets, complete := v.term(e.Pointer.Term, params, nil)
		if !complete || slices.ContainsFunc(targets, func(t target) bool { return !t.allowed(e.Pointer, edges) }) {
			return false
		}
	}
	return true
}

func (v view) term(t *ir.Term, params, results []*ir.Value) (targets []target, complete bool) {
	for t.Op == ir.PtrAdd {
		t = t.Args[0]
	}
	switch {
	case t.Op == ir.Param && t.Int < int64(len(params)):
		return v.values(params[t.Int])
	case t.Op == ir.Result && len(results) > 0:
		return v.values(results...)
	}
	objects, complete := objectsAt(v.info.eval(t, params, results))
	return v.info.named(objects), complete
}

// values follows pointers back to the parameters that the view knows about, and
// asks the analysis of the whole program for all other roots.
func (v view) values(start ...*ir.Value) (targets []target, complete bool) {
	complete = true
	seen := map[*ir.Value]bool{}
	for work := slices.Clone(start); len(work) > 0; work = work[1:] {
		p := work[0]
		if seen[p] {
			continue
		}
		seen[p] = true
		if from := p.DerivedFrom(); from != nil {
			work = append(work, from...)
		} else if assumed := v.param(p); assumed != nil {
			targets = append(targets, assumed...)
		} else {
			objects, all := v.info.PointsTo(p)
			targets, complete = append(targets, v.info.named(objects)...), complete && all
		}
	}
	return targets, complete
}

// param returns what the view assumes about p, or nil.
func (v view) param(p *ir.Value) []target {
	var targets []target
	for _, e := range v.assumed {
		if t := e.Pointer.Term; p.Op != ir.Param || t.Op != ir.Param || t.Int != p.Int {
			continue
		}
		objects, _ := v.info.PointsTo(p)
		known := v.info.named(objects)
		if i := slices.IndexFunc(known, func(t target) bool { return t.is(e) }); i >= 0 {
			targets = append(targets, known[i])
		} else {
			// The design may speak of a caller that is not part of the program.
			targets = append(targets, target{e.Func, e.Name, &ir.Object{Name: e.Name}})
		}
	}
	return targets
}

func (info *Info) named(objects []*ir.Object) []target {
	targets := make([]target, len(objects))
	for i, o := range objects {
		targets[i] = target{info.ownerOf(o), o.Name, o}
	}
	return targets
}
