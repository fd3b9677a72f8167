package solve

import (
	"iter"
	"slices"

	"dspcheck/cr"
	"dspcheck/internal/ir"
	"dspcheck/regions/internal/budget"
	"dspcheck/regions/internal/engine"
)

// A site is one access against one limit, in the terms of the outermost function.
type site struct {
	*frame // that of the access
	limit
	lo, hi cr.Expr // the bytes touched, counted from the start of the limit
	// outer is what holds on the way, down to the function that has the limit.
	// Inner is what holds in its callees, which know nothing of that limit.
	outer, inner *cr.Facts
	variant
}

// A limit is the bytes that an access must keep to.
type limit struct {
	size   cr.Expr
	holder *frame // the function that names it
	root   *engine.Root
	region *ir.Region // if it is one of a design
	pair   *pair      // if it is that of a pair
}

func (s site) facts() *cr.Facts { return s.outer.Concat(s.inner) }

// unwieldy reports whether the arguments that were put in, call after call, have made s too large to solve.
func (s site) unwieldy() bool { return s.outer.Size()+s.inner.Size()+s.hi.Size() > budget.SolveSymbols }

// excess returns by how many bytes the access passes one end of its limit.
func (s site) excess(side direction) cr.Expr {
	if side == down {
		return s.lo.Neg()
	}
	return s.hi.Sub(s.size)
}

// A bound is a limit, and where it starts in the root of an access.
type bound struct {
	limit
	start cr.Expr
}

// A descent follows a suspect down to the accesses that it stands for.
type descent struct {
	*solver
	left  int // the accesses that it may still visit
	yield func(site) bool
}

// sites yields the accesses that a stands for, each with a limit that it may pass.
func (s *solver) sites(a *engine.Access) iter.Seq[site] {
	return func(yield func(site) bool) {
		d := descent{s, budget.SolveSites, yield}
		d.visit(site{frame: &frame{Result: s.Outermost, access: a}}, nil)
	}
}

// visit goes on from the access of at. If a caller has the limit, given says
// where that starts in the pointer that was passed.
func (d *descent) visit(at site, given *bound) {
	if d.left--; d.left < 0 || d.spent() {
		return
	}
	a := at.access
	if a.Inherited() {
		d.enter(at, nil, engine.Val{})
		return
	}
	for _, arm := range at.arms(a.Root, nil) {
		for _, b := range d.bounds(at.frame, arm.root, given) {
			next := at
			next.limit = b.limit
			next.assume(arm.where)
			if a.Need == nil {
				d.arrive(next, b.start)
			} else if c := callOf(at.frame); c != nil {
				if p, ok := c.Passes(a.Need.Root.Input); ok {
					d.enter(next, &b, p)
				}
			}
		}
	}
}

// assume adds facts of the present frame.
func (s *site) assume(f *cr.Facts) {
	if f = f.Map(s.expr); s.holder != nil && s.holder.depth < s.depth {
		s.inner = s.inner.Concat(f)
	} else {
		s.outer = s.outer.Concat(f)
	}
}

func (d *descent) arrive(at site, start cr.Expr) {
	a := at.access
	if d.left < 0 || !touchesAll(at.Result, a) {
		return
	}
	at.lo, at.hi = at.expr(a.Lo).Sub(start), at.expr(a.Hi).Sub(start)
	if at.lo.Interval().Lo >= 0 && at.excess(up).Interval().Hi <= 0 {
		return
	}
	at.assume(a.Facts)
	if at.assume(at.stayed()); at.depth > 0 && at.unwieldy() {
		return
	}
	d.posing += (at.outer.Size() + at.inner.Size()) / 2
	at.separateInlined()
	if at.decide(); !d.yield(at) {
		d.left = -1
	}
}

// touchesAll reports whether a needs all of its range, and not only at most that.
func touchesAll(r *engine.Result, a *engine.Access) bool {
	switch v := a.Value; v.Op {
	case ir.StrLen:
		// A string that the program spells out is too long only after a write that was.
		return v.Int != ir.StrNumber && slices.ContainsFunc(a.Hi.Vars(), func(x *cr.Sym) bool { return r.Var(x).IsLength() })
	case ir.Touch:
		return v.Int&ir.TouchAll != 0
	}
	return a.Region == nil || !a.Region.Partial
}

// enter visits the accesses of a callee that the need of at stands for. The call
// passes p, in whose root b lies.
func (d *descent) enter(at site, b *bound, p engine.Val) {
	c, need := callOf(at.frame), at.access.Need
	if c == nil || at.depth == budget.SolveDepth {
		return
	}
	callee := d.Callee(c)
	if callee == nil {
		return
	}
	at.assume(c.Facts)
	if at.assume(at.stayed()); b != nil {
		b = &bound{b.limit, b.start.Sub(at.expr(p.E))}
	}
	if at.depth > 0 && at.unwieldy() {
		return
	}
	caller := at.frame
	for _, a := range slices.Backward(callee.Accesses) {
		if d.left > 0 && slices.Contains(need.Origins, engine.Origin{Value: a.Value.Source(), Need: a.Need}) && asks(a, need) {
			at.frame = &frame{Result: callee, access: a, caller: caller, call: c, depth: caller.depth + 1}
			d.visit(at, b)
		}
	}
}

// asks reports whether a is one of the accesses that were merged into need.
func asks(a *engine.Access, need *engine.Need) bool {
	return slices.ContainsFunc(a.Needs, func(n *engine.Need) bool { return n.Write == need.Write && n.Root.Same(need.Root) })
}

func callOf(f *frame) *engine.Call {
	for _, c := range f.Calls {
		if c.Value == f.access.Value && c.Callee == f.access.Callee {
			return c
		}
	}
	return nil
}

// An arm is one of the roots that a pointer chooses among.
type arm struct {
	root  *engine.Root
	where *cr.Facts
}

// arms returns the roots that r may be. Of a pointer that a loop moves from one
// object to another, the engine does not know which goes with which offset. Nor does
// it know whether a pointer that it has lost track of is null.
func (f *frame) arms(r *engine.Root, where *cr.Facts) []arm {
	if r.Kind != engine.Choice {
		return []arm{{r, where}}
	}
	if slices.ContainsFunc(r.Cond.E.Vars(), func(x *cr.Sym) bool {
		v := f.Var(x)
		return v.Kind == engine.Datum && (v.From == nil || v.From.Op == ir.Phi || loadsPointer(v.From))
	}) {
		return nil
	}
	return append(f.arms(r.Then, where.And(r.Cond)), f.arms(r.Else, where.And(r.Cond.Not()))...)
}

// bounds returns the limits on an access to root in the frame f.
func (d *descent) bounds(f *frame, root *engine.Root, given *bound) []bound {
	if given != nil {
		base, start := root.Base()
		if !base.Same(f.caller.access.Need.Root) {
			return nil
		}
		return []bound{{given.limit, given.start.Sub(f.expr(start))}}
	}
	var list []bound
	var start cr.Expr
	for r := root; r != nil; r, start = r.Parent, start.Sub(f.expr(r.Start)) {
		if r.Sized && !linkerSymbol(r.Object) {
			list = append(list, bound{limit{size: f.expr(r.Size), holder: f, root: r}, start})
		} else if b, ok := designed(f, r); ok {
			list = append(list, bound{b.limit, b.start.Add(start)})
		} else if b, ok := d.paired(f, r); ok {
			list = append(list, bound{b.limit, start})
		}
	}
	return list
}

// designed returns the region of the outermost function's design that limits
// root, if there is just one.
func designed(f *frame, root *engine.Root) (bound, bool) {
	design := engine.DesignOf(f.Func.Object)
	if design == nil || f.caller != nil || len(design.Regions) != len(f.Declared) {
		return bound{}, false
	}
	var found []bound
	for i, n := range f.Declared {
		if n.Root.Same(root) {
			found = append(found, bound{limit{size: n.Hi.Sub(n.Lo), holder: f, root: root, region: &design.Regions[i]}, n.Lo})
		}
	}
	// A region of a structure is one of its members, and says nothing of the others.
	if len(found) != 1 || found[0].region.Base.Op == ir.PtrAdd {
		return bound{}, false
	}
	return found[0], true
}

// linkerSymbol reports whether o is no array and nothing defines it, and so may only mark a place.
func linkerSymbol(o *ir.Object) bool {
	return o != nil && o.Storage == ir.Global && !o.Defined && o.Type.Kind != ir.Array
}
