package origin

import (
	"slices"

	"dspcheck/internal/ir"
	"dspcheck/regions/internal/budget"
)

// narrow applies to o the tests of subject that stand on the way to a site.
func (w *walk) narrow(o Origin, subject *ir.Value, at site) Origin {
	for _, t := range at.fn.tests[subject] {
		if o.Kind != Received && o.Kind != Frame {
			break
		}
		if w.spent() {
			return Origin{}
		}
		result := at.fn.outcomeAt(t, at.block, at.edge)
		if result == unrelated {
			result = at.fn.outcomeAt(t, at.use, nil)
		}
		if result == unrelated && at.left && t.v.Block != nil && at.fn.leads(at.block, t.v.Block) {
			result = unclear
		}
		switch {
		case result == unrelated, slices.Contains(w.testing, t), at.fn.counts(t, subject), at.frame != nil && at.frame.call == t.v:
		case o.Kind == Frame && !t.limitsByConstant():
			// What is held against a packet's length does not limit that.
		case t.isCall():
			if at.fn.decidesWay(t.v, at) {
				o = w.delegated(o, t, subject, at, 0)
			}
		case result == unclear:
			o = w.compare(t, subject, at).unclear(o)
		default:
			o = w.compare(t, subject, at).apply(o, result == held)
		}
		if o.Kind == Unknown {
			w.vetoes++
		}
	}
	return o
}

// decidesWay reports whether a call comes early enough to have a say in getting to a site.
func (fn *function) decidesWay(call *ir.Value, at site) bool {
	return at.left || call.Block != at.block && call.Block != at.use || call.Op == ir.Call && !fn.tested[call.ID] || at.edge != nil
}

// suppose applies to o all the tests that a function makes of subject, as if it ran first.
func (w *walk) suppose(o Origin, subject *ir.Value, at site) Origin {
	return w.supposeAll(o, subject, at, 0)
}

func (w *walk) supposeAll(o Origin, subject *ir.Value, at site, depth int) Origin {
	for _, t := range at.fn.tests[subject] {
		switch op, _, _ := t.sides(); {
		case o.Kind != Received || slices.Contains(w.testing, t) || at.fn.counts(t, subject):
		case t.isCall():
			o = w.delegated(o, t, subject, at, depth)
		case op == ir.Lt || op == ir.Le || depth > 0:
			o = w.compare(t, subject, at).unclear(o)
		}
	}
	return o
}

// delegated applies the tests that a callee makes of its argument, which is computed from subject.
func (w *walk) delegated(o Origin, t *test, subject *ir.Value, at site, depth int) Origin {
	tested := at.fn.tested[at.fn.same[t.v.ID].ID] || depth > 0 && t.v.Type != nil
	if len(w.bodies(t.v)) == 0 {
		if tested && mayBeGuard(t) {
			return Origin{}
		}
		return o
	}
	for callee, inside := range w.callees(t.v, at) {
		if t.arg > len(callee.Params) || !tested && !callee.stops || depth >= budget.OriginValidators {
			continue
		}
		entry := callee.Blocks[0]
		narrowed := w.supposeAll(o, callee.Params[t.arg-1], site{fn: callee, block: entry, use: entry, frame: inside}, depth+1)
		if narrowed.Range != o.Range && at.fn.same[bare(t.v.Args[t.arg]).ID] != subject {
			return Origin{}
		}
		o = narrowed
	}
	return o
}

// mayBeGuard reports whether a function without a body may be judging the integer that it is given.
// One that takes it as the length of a buffer is more likely to sum, read or send that.
func mayBeGuard(t *test) bool {
	name := split(t.v.Name)
	if t.v.Op == ir.Call && t.v.Callee() != nil {
		name = split(t.v.Callee().Name)
	}
	isLength := t.arg > 1 && isPointer(t.v.Args[t.arg-1]) || t.v.Op == ir.Data && slices.ContainsFunc(t.v.Args, isPointer)
	return name.validates() || !isLength && !name.swapsBytes() && !name.has(allocationWords)
}

// narrowCell applies the tests that the function makes of c, by itself or through a callee.
func (w *walk) narrowCell(o Origin, c cell, at site) Origin {
	if o.Kind != Received {
		return o
	}
	for _, load := range at.fn.loads[c.root] {
		switch p := at.fn.placeOf(load.Args[0]); {
		case c.then != nil:
			// The function that wants the scalar has been through the tests behind its own load.
			if isPointer(load) && p.path == c.path && p.offset == c.offset && (c.load == nil || load != at.fn.sameAs(c.load)) {
				o = w.narrowCell(o, place{root: load}.cell(*c.then), at)
			}
		case !at.fn.tested[load.ID] || !isInteger(load) || c.load != nil && load == at.fn.sameAs(c.load):
		case p.path == c.path && p.offset == c.offset && load.Type.Size == c.typ.Size:
			o = w.narrow(o, load, at)
		case c.varies && p.path != 0 && load.Block.Loop != nil && !load.Block.Loop.Contains(at.block) && at.fn.leads(load.Block, at.block):
			// An earlier loop went over the same bytes.
			o = w.suppose(o, load, at)
		}
	}
	for _, e := range at.fn.events[c.root] {
		if s, overlaps := c.from(e.place, -1); overlaps && e.v.Op == ir.Call && at.fn.precedes(e.v, at.block, at.before) {
			o = w.validated(o, e, s, at, 0)
		}
	}
	return o
}

// sameAs is same for a value that may belong to another function.
func (fn *function) sameAs(v *ir.Value) *ir.Value {
	if b := v.Block; b != nil && b.Index < len(fn.Blocks) && fn.Blocks[b.Index] == b {
		return fn.same[v.ID]
	}
	return nil
}

// validated applies the tests that the callee of e makes of the scalar at s from its argument.
func (w *walk) validated(o Origin, e event, s spot, at site, depth int) Origin {
	tested := at.fn.tested[e.v.ID] || depth > 0
	if callee := e.v.Callee(); callee != nil && callee.Func == nil && tested && split(callee.Name).validates() {
		return Origin{}
	}
	for callee, inside := range w.callees(e.v, at) {
		if e.operand > len(callee.Params) || depth >= budget.OriginValidators {
			continue
		}
		c := callee.placeOf(callee.Params[e.operand-1]).cell(s)
		for _, load := range callee.loads[c.root] {
			p := callee.placeOf(load.Args[0])
			if c.isAt(p, load) && (tested || callee.stops || callee.clamps(c)) {
				o = w.supposeBehind(o, load, c.then, site{fn: callee, block: load.Block, use: load.Block, frame: inside})
			}
		}
		for _, inner := range callee.events[c.root] {
			if s, overlaps := c.from(inner.place, -1); overlaps && tested && inner.v.Op == ir.Call && o.Kind == Received {
				o = w.validated(o, inner, s, site{fn: callee, block: inner.v.Block, use: inner.v.Block, frame: inside}, depth+1)
			}
		}
	}
	return o
}

// isAt reports whether a load at p, which has the root of c, may be meant for c.
func (c cell) isAt(p place, load *ir.Value) bool {
	return load.Type.Size == c.typ.Size && (p.path == 0 && !c.varies && p.offset == c.offset || p.path != 0 && c.varies)
}

// supposeBehind is suppose for the scalar at s from the pointer v, or for v itself if s is nil.
func (w *walk) supposeBehind(o Origin, v *ir.Value, s *spot, at site) Origin {
	if s == nil {
		return w.suppose(o, v, at)
	}
	c := place{root: v}.cell(*s)
	for _, load := range at.fn.loads[v] {
		if c.isAt(at.fn.placeOf(load.Args[0]), load) {
			o = w.supposeBehind(o, load, s.then, at)
		}
	}
	return o
}

// clamps reports whether fn stores to c.
func (fn *function) clamps(c cell) bool {
	return slices.ContainsFunc(fn.events[c.root], func(e event) bool { return e.v.Op == ir.Store && e.path == c.path && e.offset == c.offset })
}
