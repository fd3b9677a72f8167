package trial

import (
	"fmt"
	"strings"

	"dspcheck/internal/ir"
)

// A Catalog holds the places and the sources that the runs of one search have met.
type Catalog struct {
	PointerLoad ir.Value // describes the load of some pointer
	Places      map[PlaceKey]*Place
	Sources     []*Source
	sourceByKey map[SourceKey]*Source
}

// NewCatalog returns an empty catalog for a target with pointers of that width.
func NewCatalog(pointerBits int) *Catalog {
	return &Catalog{
		PointerLoad: ir.Value{Op: ir.Load, Type: &ir.Type{Kind: ir.Pointer, Bits: pointerBits, Size: int64(pointerBits / 8)}},
		Places:      map[PlaceKey]*Place{}, sourceByKey: map[SourceKey]*Source{},
	}
}

// A PlaceKey identifies a value at entry by the way to it. One of the groups is set.
type PlaceKey struct {
	Param  *ir.Value
	Object *ir.Object // its address

	Parent *Place // the value is loaded from what this points to,
	Offset int64  // so many bytes on
}

// A Place is a value at entry. A search has one for each key, so that trials can
// name an input before any run has read it.
type Place struct {
	PlaceKey
	Typ   *ir.Type
	field string
	Depth int // loads on the way
	// Base is another pointer into the same object, where a design or a hint
	// compares the two. The distance between them is then an input.
	Base     *Place
	Designed bool
}

// PlaceOf returns the one place that has the key.
func (c *Catalog) PlaceOf(key PlaceKey) *Place {
	p := c.Places[key]
	if p != nil {
		return p
	}
	p = &Place{PlaceKey: key}
	switch {
	case key.Param != nil:
		p.Typ = key.Param.Type
	case key.Object != nil:
		p.Typ = &ir.Type{Kind: ir.Pointer, Bits: c.PointerLoad.Type.Bits, Size: c.PointerLoad.Type.Size, Elem: key.Object.Type}
	case key.Parent != nil:
		p.Depth = key.Parent.Depth + 1
	}
	c.Places[key] = p
	return p
}

// PlaceIn returns the place of a scalar that parent points to.
func (c *Catalog) PlaceIn(parent *Place, offset int64, typ *ir.Type, field string) *Place {
	p := c.PlaceOf(PlaceKey{Parent: parent, Offset: offset})
	if p.Typ == nil || p.Typ == c.PointerLoad.Type {
		p.Typ, p.field = typ, field
	}
	return p
}

// PlaceOfTerm returns the place that a term over the parameters of fn names, or nil.
func (c *Catalog) PlaceOfTerm(fn *ir.Func, t *ir.Term) *Place {
	switch t.Op {
	case ir.Param:
		if int(t.Int) < len(fn.Params) {
			return c.PlaceOf(PlaceKey{Param: fn.Params[t.Int]})
		}
	case ir.Addr:
		return c.PlaceOf(PlaceKey{Object: t.Object.Linked()})
	case ir.Load:
		address, offset := t.Args[0], int64(0)
		for ; address.Op == ir.PtrAdd && address.Args[1].Op == ir.Const; address = address.Args[0] {
			offset += address.Args[1].Int * address.Int
		}
		if parent := c.PlaceOfTerm(fn, address); parent != nil {
			return c.PlaceIn(parent, offset, t.Type, t.Field)
		}
	}
	return nil
}

// RootOf strips the offsets from a pointer.
func RootOf(t *ir.Term) *ir.Term {
	for t.Op == ir.PtrAdd {
		t = t.Args[0]
	}
	return t
}

// tie puts two pointers in one object, the first at a distance from the second.
func (c *Catalog) tie(fn *ir.Func, high, low *ir.Term) (h, l *Place) {
	h, l = c.PlaceOfTerm(fn, RootOf(high)), c.PlaceOfTerm(fn, RootOf(low))
	if h == nil || l == nil || !h.IsPointer() || !l.IsPointer() {
		return nil, nil
	}
	switch top := h.anchor(); {
	case top == l.anchor():
	case top.Object == nil && !l.passes(top):
		top.Base = l
	case l.anchor().Object == nil && !h.passes(l.anchor()):
		l.anchor().Base = h
	}
	return h, l
}

func (p *Place) anchor() *Place {
	for p.Base != nil {
		p = p.Base
	}
	return p
}

// passes reports whether q is needed to find the value of p.
func (p *Place) passes(q *Place) bool {
	return p != nil && (p == q || p.Parent.passes(q) || p.Base.passes(q))
}

// IsPointer reports whether the place holds a pointer.
func (p *Place) IsPointer() bool { return p.Typ != nil && p.Typ.Kind == ir.Pointer }

// Target returns the type that p points to, which is never nil.
func (p *Place) Target() *ir.Type {
	if p.IsPointer() && p.Typ.Elem != nil {
		return p.Typ.Elem
	}
	return &ir.Type{}
}

// Stride returns the size of what p points to, which is at least 1.
func (p *Place) Stride() int64 { return max(p.Target().Size, 1) }

// HoldsSamples reports whether p leads to a buffer of plain numbers.
func (p *Place) HoldsSamples() bool {
	t := p.Target()
	if p.Object != nil && t.Kind != ir.Array {
		return false
	}
	for t.Kind == ir.Array && t.Elem != nil {
		t = t.Elem
	}
	return t.Kind != ir.Struct && t.Kind != ir.Pointer
}

// Term returns the place as a design would name it.
func (p *Place) Term() *ir.Term {
	switch {
	case p.Param != nil:
		return &ir.Term{Op: ir.Param, Type: p.Typ, Int: p.Param.Int}
	case p.Object != nil:
		return &ir.Term{Op: ir.Addr, Type: p.Typ, Object: p.Object}
	}
	address := p.Parent.Term()
	if p.Offset != 0 {
		address = &ir.Term{Op: ir.PtrAdd, Type: address.Type, Int: 1, Args: []*ir.Term{address, {Op: ir.Const, Int: p.Offset}}}
	}
	return &ir.Term{Op: ir.Load, Type: p.Typ, Field: p.field, Args: []*ir.Term{address}}
}

// Name spells the place as C. An object's address goes by the object's name.
func (p *Place) Name() string {
	switch {
	case p.Param != nil:
		return p.Param.Name
	case p.Object != nil:
		return p.Object.Name
	}
	name, t := p.Parent.Name(), p.Parent.Target()
	if p.Parent.Object != nil {
		return name + selector(t, p.Offset)
	}
	if strings.HasPrefix(name, "*") {
		name = "(" + name + ")"
	}
	index, rest := p.Offset/p.Parent.Stride(), selector(t, p.Offset%p.Parent.Stride())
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

// Study marks the parameters that the design d of fn names, and ties the pointers
// that it compares.
func (c *Catalog) Study(fn *ir.Func, d *ir.Design) {
	if d == nil {
		return
	}
	visit := func(t *ir.Term) {
		switch t.Op {
		case ir.Param:
			if p := c.PlaceOfTerm(fn, t); p != nil {
				p.Designed = true
			}
		case ir.PtrDiff:
			c.tie(fn, t.Args[0], t.Args[1])
		case ir.Lt, ir.Le, ir.Eq:
			c.tie(fn, t.Args[1], t.Args[0])
		}
	}
	for _, r := range d.Regions {
		walk(r.Base, visit)
		walk(r.First, visit)
		walk(r.Last, visit)
	}
	for _, got := range d.Requires {
		walk(got.Term, visit)
	}
}

// walk calls visit for t and each term within it.
func walk(t *ir.Term, visit func(*ir.Term)) {
	visit(t)
	for _, arg := range t.Args {
		walk(arg, visit)
	}
}
