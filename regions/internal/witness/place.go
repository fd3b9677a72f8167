package witness

import (
	"fmt"
	"strings"

	"dspcheck/internal/ir"
)

// A placeKey identifies a value at entry by the way to it. One of the groups is set.
type placeKey struct {
	param  *ir.Value
	object *ir.Object // its address

	parent *place // the value is loaded from what this points to,
	offset int64  // so many bytes on
}

// A place is a value at entry. A search has one for each key, so that trials can
// name an input before any run has read it.
type place struct {
	placeKey
	typ   *ir.Type
	field string
	depth int // loads on the way
	// base is another pointer into the same object, where a design or a hint
	// compares the two. The distance between them is then an input.
	base     *place
	designed bool
}

func (s *search) placeOf(key placeKey) *place {
	p := s.places[key]
	if p != nil {
		return p
	}
	p = &place{placeKey: key}
	switch {
	case key.param != nil:
		p.typ = key.param.Type
	case key.object != nil:
		p.typ = &ir.Type{Kind: ir.Pointer, Bits: s.pointerLoad.Type.Bits, Size: s.pointerSize, Elem: key.object.Type}
	case key.parent != nil:
		p.depth = key.parent.depth + 1
	}
	s.places[key] = p
	return p
}

// placeIn returns the place of a scalar that parent points to.
func (s *search) placeIn(parent *place, offset int64, typ *ir.Type, field string) *place {
	p := s.placeOf(placeKey{parent: parent, offset: offset})
	if p.typ == nil || p.typ == s.pointerLoad.Type {
		p.typ, p.field = typ, field
	}
	return p
}

func (m *machine) placeOfObject(o *object) *place {
	if o.place == nil {
		o.place = m.placeOf(placeKey{object: o.decl})
	}
	return o.place
}

// placeOfTerm returns the place that a term over the parameters of fn names, or nil.
func (s *search) placeOfTerm(fn *ir.Func, t *ir.Term) *place {
	switch t.Op {
	case ir.Param:
		if int(t.Int) < len(fn.Params) {
			return s.placeOf(placeKey{param: fn.Params[t.Int]})
		}
	case ir.Addr:
		return s.placeOf(placeKey{object: t.Object.Linked()})
	case ir.Load:
		address, offset := t.Args[0], int64(0)
		for ; address.Op == ir.PtrAdd && address.Args[1].Op == ir.Const; address = address.Args[0] {
			offset += address.Args[1].Int * address.Int
		}
		if parent := s.placeOfTerm(fn, address); parent != nil {
			return s.placeIn(parent, offset, t.Type, t.Field)
		}
	}
	return nil
}

// rootOf strips the offsets from a pointer.
func rootOf(t *ir.Term) *ir.Term {
	for t.Op == ir.PtrAdd {
		t = t.Args[0]
	}
	return t
}

// tie puts two pointers in one object, the first at a distance from the second.
func (s *search) tie(fn *ir.Func, high, low *ir.Term) (h, l *place) {
	h, l = s.placeOfTerm(fn, rootOf(high)), s.placeOfTerm(fn, rootOf(low))
	if h == nil || l == nil || !h.isPointer() || !l.isPointer() {
		return nil, nil
	}
	switch top := h.anchor(); {
	case top == l.anchor():
	case top.object == nil && !l.passes(top):
		top.base = l
	case l.anchor().object == nil && !h.passes(l.anchor()):
		l.anchor().base = h
	}
	return h, l
}

func (p *place) anchor() *place {
	for p.base != nil {
		p = p.base
	}
	return p
}

// passes reports whether q is needed to find the value of p.
func (p *place) passes(q *place) bool {
	return p != nil && (p == q || p.parent.passes(q) || p.base.passes(q))
}

func (p *place) isPointer() bool { return p.typ != nil && p.typ.Kind == ir.Pointer }

// target returns the type that p points to, which is never nil.
func (p *place) target() *ir.Type {
	if p.isPointer() && p.typ.Elem != nil {
		return p.typ.Elem
	}
	return &ir.Type{}
}

func (p *place) stride() int64 { return max(p.target().Size, 1) }

// holdsSamples reports whether p leads to a buffer of plain numbers.
func (p *place) holdsSamples() bool {
	t := p.target()
	if p.object != nil && t.Kind != ir.Array {
		return false
	}
	for t.Kind == ir.Array && t.Elem != nil {
		t = t.Elem
	}
	return t.Kind != ir.Struct && t.Kind != ir.Pointer
}

func (p *place) term() *ir.Term {
	switch {
	case p.param != nil:
		return &ir.Term{Op: ir.Param, Type: p.typ, Int: p.param.Int}
	case p.object != nil:
		return &ir.Term{Op: ir.Addr, Type: p.typ, Object: p.object}
	}
	address := p.parent.term()
	if p.offset != 0 {
		address = &ir.Term{Op: ir.PtrAdd, Type: address.Type, Int: 1, Args: []*ir.Term{address, {Op: ir.Const, Int: p.offset}}}
	}
	return &ir.Term{Op: ir.Load, Type: p.typ, Field: p.field, Args: []*ir.Term{address}}
}

// name spells the place as C. An object's address goes by the object's name.
func (p *place) name() string {
	switch {
	case p.param != nil:
		return p.param.Name
	case p.object != nil:
		return p.object.Name
	}
	name, t := p.parent.name(), p.parent.target()
	if p.parent.object != nil {
		return name + selector(t, p.offset)
	}
	if strings.HasPrefix(name, "*") {
		name = "(" + name + ")"
	}
	index, rest := p.offset/p.parent.stride(), selector(t, p.offset%p.parent.stride())
	switch {
	case index == 0 && rest == "":
		return "*" + name
	case index == 0 && rest[0] == '.':
		return name + "->" + rest[1:]
	}
	return fmt.Sprintf("%s[%d]%s", name, index, rest)
}

// selector spells the way from an aggregate to the scalar at an offset in it.
func selector(t *ir.Type, offset int64) string {
	if t.Kind == ir.Array && t.Elem != nil && t.Elem.Size > 0 {
		return fmt.Sprintf("[%d]%s", offset/t.Elem.Size, selector(t.Elem, offset%t.Elem.Size))
	}
	for _, f := range t.Fields {
		if f.Offset <= offset && (offset < f.Offset+f.Type.Size || f.Type.Size < 0) {
			return "." + f.Name + selector(f.Type, offset-f.Offset)
		}
	}
	return ""
}
