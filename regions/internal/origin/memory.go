package origin

import (
	"slices"

	"dspcheck/internal/ir"
	"dspcheck/regions/internal/budget"
)

// content returns the origin of the scalar at s from the pointer p.
func (w *walk) content(p *ir.Value, s spot, at site) Origin {
	if !isPointer(p) || p.Op == ir.Const || p.Op == ir.Undef {
		return none
	}
	c := at.fn.placeOf(p).cell(s)
	about := topic{c.root, at.before, at.frame, c.offset, s.depth()}
	if c.varies {
		about.offset = somewhere
	}
	if w.open[about] {
		return none
	}
	if s.depth() > budget.OriginPointers || w.spent() || !w.affords(len(at.fn.events[c.root])+len(at.fn.loads[c.root])) {
		return Origin{}
	}
	if o, plain := w.plainState(c); plain {
		return o
	}
	if c.then == nil && slices.ContainsFunc(c.homes, func(h home) bool { return h.varies && w.framed(h.key) }) {
		// What is read from there as a length is more likely the program's own.
		return Origin{}
	}
	w.open[about] = true
	defer delete(w.open, about)
	if len(c.homes) > 0 && c.homes[0].record != nil && describesPacket(c.homes[0].record) && c.then != nil {
		// What is done to a packet's descriptor on the way only moves it along the same bytes.
		if o := w.inherited(c, at); o.Kind == Received {
			return w.narrowCell(o, c, at)
		}
	}
	o, certain := w.written(c, at)
	if !certain && o.Kind != Received {
		o = either(o, w.inherited(c, at))
	}
	return w.narrowCell(o, c, at)
}

// written returns what the function itself may have put in c, and whether it surely has.
func (w *walk) written(c cell, at site) (o Origin, certain bool) {
	o = none
	for _, e := range slices.Backward(at.fn.events[c.root]) {
		s, overlaps := c.from(e.place, e.size())
		if !overlaps || e.missesMember(c) {
			continue
		}
		if !at.fn.precedes(e.v, at.block, at.before) {
			if sharesLoop(e.v.Block, at.block) {
				// An earlier iteration may have left it there.
				o = either(o, w.narrowCell(w.put(e, s, leaving(e, at.frame)), c, leaving(e, at.frame)))
			}
			continue
		}
		if o = either(o, w.put(e, s, at.at(e.v))); o.isWhole() {
			return o, true
		}
		if e.v.Op != ir.Call && !s.varies && e.size() > 0 && at.fn.unavoidable(e.v.Block, at.block) && !w.changesUnseen(c) {
			return o, true
		}
	}
	return o, false
}

func sharesLoop(a, b *ir.Block) bool {
	l := a.Loop
	for l != nil && !l.Contains(b) {
		l = l.Parent
	}
	return l != nil
}

// leaving returns the site at which e leaves a value in memory.
func leaving(e event, inside *frame) site {
	return site{fn: e.fn, block: e.v.Block, use: e.v.Block, before: e.v, frame: inside, left: true}
}

// changesUnseen reports whether a device may write c at any time.
func (w *walk) changesUnseen(c cell) bool {
	return slices.ContainsFunc(c.homes, func(h home) bool { return w.lent(h.key).Line > 0 })
}

// size returns the bytes that e writes, or -1 if that is not known.
func (e event) size() int64 {
	if e.v.Op == ir.Store {
		return e.v.Args[1].Type.Size
	}
	if n := e.v.Args[len(e.v.Args)-1]; e.v.Op != ir.Call && n.Op == ir.Const {
		return n.Int
	}
	return -1
}

// missesMember reports whether c is a member whose offset is not known, as it is behind an array whose
// length a missing header gives, and e writes another: one that it names, or a buffer of bytes.
func (e event) missesMember(c cell) bool {
	if c.load == nil || c.load.Field == "" {
		return false
	}
	member := bare(c.load.Args[0])
	switch {
	case member.Op != ir.PtrAdd || member.Args[1].Op != ir.Unknown:
		return false
	case e.v.Op == ir.Store:
		return e.v.Field != "" && e.v.Field != c.load.Field
	}
	record, filled := member.Args[0].Type.Elem, e.v.Args[e.operand]
	first := record != nil && len(record.Fields) > 0 && record.Fields[0].Type.Kind == ir.Array && e.path == 0
	later := bare(filled).Op == ir.PtrAdd && bare(filled).Args[1].Op == ir.Unknown
	return (first || later) && isBytes(filled.Type) && bare(member.Args[0]).Op != ir.PtrAdd
}

// put returns the origin of what e leaves at s, which counts from its pointer.
func (w *walk) put(e event, s spot, at site) Origin {
	switch v := e.v; {
	case v.Op == ir.Store && s.then != nil:
		return w.content(v.Args[1], *s.then, at)
	case v.Op == ir.Store:
		return stored(w.value(v.Args[1], at), v, s)
	case v.Op == ir.Copy:
		return w.content(v.Args[1], s, at).then(v.Pos, "it is copied")
	case v.Op == ir.Fill:
		return fixed(0)
	case v.Op == ir.Touch && v.Int&ir.TouchReceived != 0 && s.then == nil:
		return received(rangeOf(s.typ), v.Pos, v.Name+" receives it")
	case v.Op == ir.Touch:
		return Origin{}
	case len(w.bodies(v)) == 0:
		return w.unseenWrite(e, s)
	}
	o := none
	for callee, inside := range w.callees(e.v, at) {
		if e.operand > len(callee.Params) {
			o = either(o, w.unseenWrite(e, s))
		} else {
			o = either(o, w.leftBy(callee, callee.Params[e.operand-1], s, inside))
		}
	}
	return o
}

// stored returns what a load at s gets of a value from o that the store has written.
func stored(o Origin, store *ir.Value, s spot) Origin {
	from, step := splitConstant(store.Args[1])
	switch size := store.Args[1].Type.Size; {
	case o.Kind == Fixed && step != 0 && from != nil && from.Op == ir.Load:
		// A count does not stay at its first step.
		return Origin{}
	case size == s.typ.Size || o.Kind == pending:
	case o.Kind != Received || o.Tested || o.Range != rangeOf(store.Args[1].Type):
		return Origin{}
	default:
		// Whole bytes are being taken as words, or words as bytes.
		o.Range = rangeOf(s.typ)
	}
	o.field = o.field && !s.varies
	return o.then(store.Pos, "it is stored")
}

// leftBy returns what a callee may leave at s from its parameter p.
func (w *walk) leftBy(callee *function, p *ir.Value, s spot, inside *frame) Origin {
	o, c := none, callee.placeOf(p).cell(s)
	if !w.affords(len(callee.events[c.root])) {
		return Origin{}
	}
	for _, e := range callee.events[c.root] {
		if s, overlaps := c.from(e.place, e.size()); overlaps && !e.missesMember(c) && !w.spent() {
			at := leaving(e, inside)
			if o = either(o, w.narrowCell(w.put(e, s, at), c, at)); o.isWhole() {
				break
			}
		}
	}
	return o
}

// givenOrPassed returns what the callers have at c, behind the parameter p.
func (w *walk) givenOrPassed(p *ir.Value, c cell, at site) Origin {
	ask := func(arg *ir.Value, from site) Origin { return w.content(arg, c.spot, from) }
	if calls := w.calls(at.fn.Object.Linked().Func); c.pooled && at.frame == nil {
		if slices.ContainsFunc(calls, func(k call) bool {
			return int(p.Int)+1 < len(k.v.Args) && k.v.Args[p.Int+1].Op != ir.Const && ask(k.v.Args[p.Int+1], k.site()).Kind != Received
		}) {
			return Origin{}
		}
	}
	return w.passed(p, at, w.givenContent(p, c, at.fn), ask)
}

// inherited returns what c held before the function wrote it.
func (w *walk) inherited(c cell, at site) Origin {
	if c.then == nil && c.presumed == nil {
		c.presumed = presumption(c, at.fn)
	}
	switch root := c.root; root.Op {
	case ir.Alloc:
		if root.Object.Storage == ir.Local {
			return none
		}
	case ir.Param:
		o := w.givenOrPassed(root, c, at)
		if o.Kind == Received || o.Kind == Frame || at.frame != nil || len(w.calls(at.fn.Object.Linked().Func)) > 0 {
			return o
		}
	case ir.Addr:
		if root.Object.ReadOnly() {
			return Origin{}
		}
	case ir.Phi:
		o := none
		for i, a := range root.Args {
			o = either(o, w.content(a, c.spot, at.arriving(root, i)))
		}
		return o
	case ir.Load:
		if o := w.content(root.Args[0], spot{typ: root.Type, load: root, then: &c.spot}, at.at(root)); o.Kind == Received || o.Kind == Frame || c.last().presumed != nil {
			return o
		}
	case ir.Call:
		if len(w.bodies(root)) > 0 {
			return w.returned(root, at, func(result *ir.Value, from site) Origin { return w.content(result, c.spot, from) })
		}
		if o := unseenContent(root, c, at.fn); o.Kind != Unknown || split(calleeName(root)).has(allocationWords) {
			return o
		}
	default:
	}
	return w.shared(c, at)
}
