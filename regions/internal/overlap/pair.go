package overlap

import (
	"slices"

	"dspcheck/analysis"
	"dspcheck/cr"
	"dspcheck/internal/ir"
	"dspcheck/regions/internal/engine"
)

// A demand says that two sets of accesses must share no byte in one call of its owner.
type demand struct {
	// At is the copy, or the call whose design names the regions. It is nil if the
	// demand is on all that the owner does through two pointers.
	at     *ir.Value
	callee *ir.Object // who makes the demand; nil for a copy
	clause *ir.Clause // nil but for a separate clause
	names  [2]string
	sides  [2][]touch
	// Partial says that the sides may leave accesses out.
	partial bool
}

// A pair is a demand as one function sees it.
type pair struct {
	*demand
	calls []*ir.Value // from the function down to the owner
	roots [2]*engine.Root
	// Shared says that a callee found both in one object. The roots are then that callee's.
	shared bool
	// Inputs are those of the function that the regions of a shared pair depend on,
	// and pinned says that the call gives each a value that is no input.
	inputs  []*engine.Input
	pinned  bool
	weight  int  // the values of the functions from the callee down to the owner
	doubted bool // a callee has warned of it
}

// path returns the calls that lead to what makes the demand, and that itself.
func (p *pair) path() []*ir.Value {
	if p.at == nil {
		return p.calls
	}
	return append(slices.Clip(p.calls), p.at)
}

// gather returns the pairs that the function's copies and calls give rise to.
func (c *checker) gather() []*pair {
	var pairs []*pair
	var source *engine.Access
	for _, a := range c.fn.Own.Accesses {
		// An assignment of structures may copy one onto itself, and cannot overlap in part.
		switch v := a.Value; {
		case v.Op != ir.Copy || v.Int != 1 || v.Name == "":
		case !a.Write:
			source = a
		default:
			d := &demand{at: v, names: [2]string{"the destination", "the source"}}
			d.sides = [2][]touch{{{path: []*ir.Value{v}, write: true}}, {{path: []*ir.Value{v}, operand: 1}}}
			pairs = append(pairs, cross(pair{demand: d}, a.Root.Leaves(), source.Root.Leaves())...)
		}
	}
	for _, call := range c.fn.Own.Calls {
		if call.Design != nil {
			pairs = append(pairs, c.separated(call)...)
		}
		pairs = append(pairs, c.inherited(call)...)
	}
	return pairs
}

// cross returns p with each choice of roots.
func cross(p pair, first, second []*engine.Root) []*pair {
	var pairs []*pair
	for _, a := range first {
		for _, b := range second {
			p.roots = [2]*engine.Root{a, b}
			pairs = append(pairs, new(p))
		}
	}
	return pairs
}

func (c *checker) inherited(call *engine.Call) []*pair {
	if call.Callee == nil || call.Callee.Func == nil {
		return nil
	}
	d, ok := analysis.ImportFact[*demands](c.pass, call.Callee.Func)
	if !ok {
		return nil
	}
	var pairs []*pair
	for _, inner := range d.pairs {
		p := *inner
		if p.calls = slices.Concat([]*ir.Value{call.Value}, inner.calls); p.shared {
			c.pin(&p, call)
			pairs = append(pairs, &p)
			continue
		}
		first, _ := translate(call, whole(p.roots[0]))
		second, _ := translate(call, whole(p.roots[1]))
		pairs = append(pairs, cross(p, first, second)...)
	}
	return pairs
}

// pin puts the inputs of a callee's pair into the terms of the function.
func (c *checker) pin(p *pair, call *engine.Call) {
	inner := p.inputs
	p.inputs, p.pinned = nil, true
	for _, in := range inner {
		v, ok := call.Passes(in)
		p.inputs, p.pinned = addInputs(p.inputs, c.fn.Own, v.E), p.pinned && ok && c.fn.Own.ClosedForm(v.E)
	}
	p.pinned = p.pinned && p.inputs == nil
}

func addInputs(list []*engine.Input, r *engine.Result, exprs ...cr.Expr) []*engine.Input {
	for _, x := range exprs {
		for _, v := range x.Vars() {
			if in := r.Var(v).Input; in != nil && !slices.Contains(list, in) {
				list = append(list, in)
			}
		}
	}
	return list
}

// eachTwo calls visit for every two pointers that a design wants separate.
func eachTwo(d *ir.Design, visit func(a, b *ir.Clause)) {
	for _, list := range d.Separate {
		for i := range list {
			for j := range list[:i] {
				visit(&list[j], &list[i])
			}
		}
	}
}

// regionOf reports whether r is one of the regions of a pointer.
func regionOf(r *ir.Region, pointer *ir.Term) bool {
	base := r.Base
	for !base.Equal(pointer) && base.Op == ir.PtrAdd {
		base = base.Args[0]
	}
	return base.Equal(pointer)
}

func hasRegion(d *ir.Design, pointer *ir.Term) bool {
	return slices.ContainsFunc(d.Regions, func(r ir.Region) bool { return regionOf(&r, pointer) })
}

// separated returns the pairs that the separate clauses of a callee make at a call.
// Where the design names no region the callee's body stands in, if there is one.
func (c *checker) separated(call *engine.Call) []*pair {
	var pairs []*pair
	eachTwo(call.Design, func(a, b *ir.Clause) {
		if call.Callee.Func != nil && (!hasRegion(call.Design, a.Term) || !hasRegion(call.Design, b.Term)) {
			return
		}
		d := &demand{at: call.Value, callee: call.Callee, clause: a, names: [2]string{a.Text, b.Text}}
		var roots [2][]*engine.Root
		for i, pointer := range []*ir.Term{a.Term, b.Term} {
			d.sides[i], roots[i] = c.designed(call, pointer)
		}
		pairs = append(pairs, cross(pair{demand: d}, roots[0], roots[1])...)
	})
	return pairs
}

// designed returns the regions of a pointer at a call, and the roots that they lie in.
func (c *checker) designed(call *engine.Call, pointer *ir.Term) (side []touch, roots []*engine.Root) {
	path := []*ir.Value{call.Value}
	for _, a := range c.fn.Own.Accesses {
		if a.Value == call.Value && a.Region != nil && a.Callee == call.Callee && regionOf(a.Region, pointer) {
			side = append(side, touch{path: path, operand: a.Operand, region: a.Region, write: true})
			roots = addRoots(roots, a.Root.Leaves())
		}
	}
	if i := int(pointer.Int); side == nil && pointer.Op == ir.Param && i < len(call.Args) && call.Args[i].Root != nil {
		return []touch{{path: path, operand: i + 1, write: true, bare: true}}, bases(call.Args[i].Root)
	}
	return side, roots
}

// ownPairs returns what the function demands of all its accesses: by restrict,
// and by separate clauses on parameters for which its design has no regions.
func (c *checker) ownPairs() []*pair {
	design := engine.DesignOf(c.fn.Object)
	if !slices.ContainsFunc(c.fn.Params, func(p *ir.Value) bool { return p.Type.Restrict }) && (design == nil || design.Separate == nil) {
		return nil
	}
	f := footprintOf(c.info, c.fn)
	var pairs []*pair
	add := func(a, b *engine.Root, clause *ir.Clause) {
		d := &demand{callee: c.fn.Object, clause: clause, names: [2]string{a.Name, b.Name}, partial: f.partial}
		d.sides = [2][]touch{f.through(a), f.through(b)}
		if f.partial || d.sides[0] != nil && d.sides[1] != nil && (clause != nil || writes(d.sides[0]) || writes(d.sides[1])) {
			pairs = append(pairs, &pair{demand: d, roots: [2]*engine.Root{a, b}, weight: f.weight})
		}
	}
	params, others := make([]*engine.Root, len(c.fn.Params)), f.roots()
	for i, p := range c.fn.Params {
		if v, ok := c.fn.Own.Value(p); ok && v.Root != nil {
			params[i], others = v.Root, addRoots(others, []*engine.Root{v.Root})
		}
	}
	for i, p := range c.fn.Params {
		if p.Type.Restrict && params[i] != nil {
			others = slices.DeleteFunc(others, params[i].Same)
			for _, other := range others {
				add(params[i], other, nil)
			}
		}
	}
	if design != nil {
		eachTwo(design, func(a, b *ir.Clause) {
			first, second := paramRoot(params, a.Term), paramRoot(params, b.Term)
			if first != nil && second != nil && (!hasRegion(design, a.Term) || !hasRegion(design, b.Term)) {
				add(first, second, a)
			}
		})
	}
	return pairs
}

func paramRoot(params []*engine.Root, t *ir.Term) *engine.Root {
	if t.Op != ir.Param || int(t.Int) >= len(params) {
		return nil
	}
	return params[t.Int]
}

func writes(side []touch) bool {
	return slices.ContainsFunc(side, func(t touch) bool { return t.write })
}
