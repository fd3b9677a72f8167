package engine

import (
	"slices"
	"strings"

	"dspcheck/cr"
	"dspcheck/internal/ir"
	"dspcheck/regions/internal/budget"
	"dspcheck/regions/internal/entry"
	kept "dspcheck/regions/internal/state"
)

// A write is a change to memory.
type write struct {
	// All stands for whatever callee, or unseen code if that is nil, may change.
	all     bool
	callee  *ir.Func
	globals bool // limits all to variables that have a name, or whose address was released
	later   bool // extends all to what the function itself goes on to write
	cause   string
	remote  bool // a callee makes it
	// occasion says which entries may run during it.
	occasion entry.Occasion
	// A write of all with a pause is no call, but the work of interrupts and devices.
	// One that has passed a value changes nothing, and only marks the history.
	pause  *kept.Pause
	passed *ir.Value

	root    *Root   // neither a Member nor a Choice
	lo, hi  cr.Expr // the bytes, if bounded
	bounded bool
	window  *Root // the member that they lie in, or nil
	certain bool  // every one of the bytes is written
	facts   *cr.Facts

	typ     *ir.Type // of a scalar store; nil for a block
	field   string
	samples bool // an element of an array, or a block that the library moves

	value  Val // of a scalar store
	source Val // of a copy
	zeroes bool
	text   textKind
}

// whole reports whether w covers all of its root.
func (w *write) whole() bool { return w.root.Sized && w.lo.Is(0) && w.hi.Equal(w.root.Size) }

func (h *heap) apply(w *write) {
	h.writes = append(h.writes, w)
	h.cur.mem = h.newMemory(memory{kind: atWrite, prev: h.cur.mem, write: w})
}

// store applies w, whose bytes count from p.
func (h *heap) store(p Val, w write) {
	if p.Root.Kind == Choice {
		a, b := p.arms()
		w.certain, w.text = false, noText
		h.store(a, w)
		h.store(b, w)
		return
	}
	if p.Root.Kind == Null {
		return
	}
	flat := p.flat()
	w.root, w.lo, w.hi, w.facts = flat.Root, w.lo.Add(flat.E), w.hi.Add(flat.E), h.cur.facts
	if w.window = nil; p.Root.Kind == Member {
		w.window = p.Root
	}
	w.samples = w.samples || w.field == "" && w.typ != nil && (!w.lo.IsConst() || w.window != nil)
	if w.source.valid && w.whole() && w.root.rank != 0 && w.source.Root.Kind == Object && h.prog.constant(w.source.Root.Object) {
		h.copies[w.root.rank] = true
	}
	h.apply(&w)
}

func scalarWrite(t *ir.Type, field string, value Val) write {
	return write{hi: cr.Int(t.Size), bounded: t.Size >= 0, certain: t.Size >= 0, typ: t, field: field, value: value}
}

func (h *heap) changedBy(writes []*write, c cell) bool {
	h.prover.Charge(len(writes))
	return slices.ContainsFunc(writes, func(w *write) bool { return h.mayChange(w, c) })
}

// mayChange reports whether w may change c. Accesses are taken to stay in their
// objects, since each is checked. What is assumed about two different inputs is
// checked at each call.
func (h *heap) mayChange(w *write, c cell) bool {
	switch {
	case w.later:
		return true
	case w.passed != nil:
		return false
	case w.pause != nil:
		return h.changedAt(w.pause, c)
	case w.all:
		return h.changedByCall(w, c)
	case h.spares(w, c):
		return false
	case w.root.Same(c.root):
		return !h.apart(w, c)
	case w.root.Kind == Fixed || w.root.Kind == Object && c.root.Kind == Object:
		return false
	}
	object, other := w.root, c.root
	if other.Kind == Object {
		object, other = other, object
	}
	if object.Kind == Object {
		if may, sure := h.prog.reaches(other, object); !may || sure {
			return may
		}
	}
	return alike(w, c) || !h.rely(c)
}

// rely notes that c is taken to be changed through no other pointer, if there is room.
func (h *heap) rely(c cell) bool {
	if !visible(c.root) || c.root.Kind == Unknown || c.root.Kind == Null {
		return true
	}
	r := relianceOn(c)
	switch {
	case slices.ContainsFunc(h.relied, r.same):
	case len(h.relied) == budget.Reliances:
		return false
	default:
		h.relied = append(h.relied, r)
	}
	return true
}

// A reliance is memory that is taken to be changed through no pointer but its own.
type reliance struct {
	root     *Root
	offset   int64
	anywhere bool // in root, and not at offset
	typ      *ir.Type
	field    string
}

// relianceOn covers c. An element with a variable index stands for its whole array.
func relianceOn(c cell) reliance {
	r := reliance{root: c.root, typ: c.typ, field: c.field}
	offset, fixed := c.offset.Const()
	for m := c.window; !fixed && m != nil && m.Kind == Member; m = m.Parent {
		_, start := m.Base()
		if size, sized := m.Size.Const(); sized && start.IsConst() {
			offset, fixed = start.Const()
			r.typ = &ir.Type{Kind: ir.Array, Size: size, Elem: c.typ}
		}
	}
	if r.anywhere = !fixed; fixed {
		r.offset = offset
	}
	return r
}

func (r reliance) same(s reliance) bool {
	return r.root.Same(s.root) && r.offset == s.offset && r.anywhere == s.anywhere && r.typ.Size == s.typ.Size && r.field == s.field
}

// apart reports whether w and c, which have the same root, share no byte.
func (h *heap) apart(w *write, c cell) bool {
	type span struct{ lo, hi cr.Expr }
	spans := func(window *Root, list ...span) []span {
		for ; window != nil && window.Kind == Member; window = window.Parent {
			_, start := window.Base()
			list = append(list, span{start, start.Add(window.Size)})
		}
		return list
	}
	if w.field != "" && c.field != "" && w.field != c.field && plainStructs(c.root.Type) && !w.lo.Sub(c.offset).IsConst() &&
		!punned(c.root.Type, w.field, c.field) && wholeElements(c.root.Type, w.lo.Sub(c.offset)) {
		return true
	}
	if !c.offset.IsConst() && h.copies[c.root.rank] {
		// The two offsets may count different iterations of one loop.
		return false
	}
	written, read := spans(w.window), spans(c.window, span{c.offset, c.offset.Plus(c.typ.Size)})
	if w.bounded {
		written = append(written, span{w.lo, w.hi})
	}
	for _, a := range written {
		for _, b := range read {
			if a.lo.Sub(b.hi).Interval().Lo >= 0 || b.lo.Sub(a.hi).Interval().Lo >= 0 {
				return true
			}
		}
	}
	return w.bounded && c.offset.IsConst() && (!w.lo.IsConst() || !w.hi.IsConst()) &&
		(h.prover.Glance(w.facts, cr.GE(w.lo, read[0].hi)) || h.prover.Glance(w.facts, cr.LE(w.hi, c.offset)))
}

// punned reports whether one of two fields may be of a structure that a t was cast to.
func punned(t *ir.Type, a, b string) bool {
	tagA, nameA, _ := strings.Cut(a, ".")
	tagB, nameB, _ := strings.Cut(b, ".")
	if nameA == nameB {
		return members(t, nameA) < 2
	}
	return tagA != tagB && (members(t, nameA) == 0 || members(t, nameB) == 0)
}

// wholeElements reports whether what varies in a distance moves by whole structures of a t.
func wholeElements(t *ir.Type, distance cr.Expr) bool {
	for coef := range distance.Terms() {
		if n, ok := coef.Const(); !ok || !stepsBy(t, n) {
			return false
		}
	}
	return true
}

// stepsBy reports whether n is a multiple of the size of a t, or of a structure in it.
func stepsBy(t *ir.Type, n int64) bool {
	if t.Kind == ir.Array {
		return stepsBy(t.Elem, n)
	}
	return t.Kind == ir.Struct && (t.Size > 0 && n%t.Size == 0 || slices.ContainsFunc(t.Fields, func(f ir.Field) bool { return stepsBy(f.Type, n) }))
}

// members counts the members of t, at any depth, that have the given name.
func members(t *ir.Type, name string) int {
	if t.Kind == ir.Array {
		return members(t.Elem, name)
	}
	n := 0
	for _, f := range t.Fields {
		if n += members(f.Type, name); f.Name == name {
			n++
		}
	}
	return n
}

// plainStructs reports whether t is made of structures in which no two members share a byte.
func plainStructs(t *ir.Type) bool {
	for t != nil && t.Kind == ir.Array {
		t = t.Elem
	}
	if t == nil || t.Kind != ir.Struct || t.Union {
		return false
	}
	end := int64(0)
	for _, f := range t.Fields {
		inner := f.Type
		for inner.Kind == ir.Array {
			inner = inner.Elem
		}
		if f.Offset < end || inner.Kind == ir.Struct && !plainStructs(inner) {
			return false
		}
		end = f.Offset + f.Type.Size
	}
	return true
}

// alike reports whether a write through one pointer is of a kind that may change
// a cell behind another: a store of samples changes no length or pointer field.
func alike(w *write, c cell) bool {
	named := c.field != "" || c.root.Kind == Object && c.root.Type != nil && c.root.Type.Kind != ir.Array
	switch {
	case isText(c.typ) && (w.root.Kind == Unknown || c.root.Kind == Unknown):
		return w.field == "" // strchr and its kind give pointers into a string
	case w.samples:
		return !named && !c.offset.IsConst() && (w.typ == nil || w.typ.Size == 1 || w.typ.Size == c.typ.Size && w.typ.Kind == c.typ.Kind)
	case w.typ == nil:
		return true
	case w.field != "" && c.field != "":
		return w.field == c.field
	case w.field == "" && named:
		return false
	}
	return w.typ.Size == c.typ.Size && w.typ.Kind == c.typ.Kind
}
