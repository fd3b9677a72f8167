package state

import (
	"math"
	"slices"

	"dspcheck/internal/ir"
	"dspcheck/regions/internal/entry"
)

// A footprint is all that the code does with one global, found by following its
// address. Unlike the points-to analysis it keeps the members apart, so a buffer
// that is lent to a driver does not cost the count beside it.
type footprint struct {
	accesses []access
	exposed  []ir.Span // the bytes that pointers which were lost track of may write
}

// A view is a pointer into the global.
type view struct {
	span   ir.Span // the bytes that it may be used on
	offset int64   // where it points, if exact
	exact  bool
	roams  bool // it has passed through a phi or a call
	scalar bool // span is a member that is no array, which C code may well step out of
	cast   bool
}

// An access is a load, a store or a block write through a view.
type access struct {
	site
	view
	via []site // the calls that the pointer was handed down, outermost first
}

var everything = ir.Span{End: math.MaxInt64}

func overlap(a, b ir.Span) bool { return a.Start < b.End && b.Start < a.End }

// The limits on following one address.
const (
	maxHandovers = 6
	maxViews     = 20_000
)

// A follower makes a footprint.
type follower struct {
	*Index
	footprint
	seen map[step]bool
}

type step struct {
	value *ir.Value
	view
	first *ir.Value // the outermost call
}

func (ix *Index) footprintOf(o *ir.Object) *footprint {
	if fp := ix.footprints[o]; fp != nil {
		return fp
	}
	w := &follower{Index: ix, seen: map[step]bool{}}
	all := view{span: everything, exact: true}
	for _, at := range ix.addresses[o] {
		w.follow(at, all, nil)
	}
	if ix.inImage[o] {
		w.exposed = append(w.exposed, all.span)
	}
	ix.footprints[o] = &w.footprint
	return &w.footprint
}

func (w *follower) follow(p site, v view, via []site) {
	key := step{value: p.Value, view: v}
	if len(via) > 0 {
		key.first = via[0].Value
	}
	if w.seen[key] {
		return
	}
	if w.seen[key] = true; len(w.seen) > maxViews || len(via) > maxHandovers {
		w.exposed = append(w.exposed, everything)
		return
	}
	if w.uses[p.in] == nil {
		w.uses[p.in] = usesIn(p.in)
	}
	for _, u := range w.uses[p.in][p.ID] {
		user := site{u, p.in}
		switch {
		case u == nil:
			w.exposed = append(w.exposed, v.loose().span)
		case u.Op == ir.Load:
			w.accesses = append(w.accesses, access{user, v.covering(u.Type.Size), via})
		case onlyLooks(u, p.Value):
		case u.Op == ir.Store && u.Args[1] != p.Value:
			w.accesses = append(w.accesses, access{user, v.covering(u.Args[1].Type.Size), via})
		case writesBlock(u) && lengthOf(u).Op == ir.Const:
			w.accesses = append(w.accesses, access{user, v.covering(lengthOf(u).Int), via})
		case writesBlock(u):
			w.accesses = append(w.accesses, access{user, v.loose(), via})
		case u.Op == ir.Call:
			w.handOver(user, p.Value, v, via)
		case isPointer(u) && (u.Op == ir.Phi || u.Op == ir.Member || u.Op == ir.Convert || u.Op == ir.PtrAdd):
			w.follow(user, v.through(u), via)
		default:
			w.exposed = append(w.exposed, v.loose().span)
		}
	}
}

// covering narrows v to an access of the given size, or widens it to one that spans members.
func (v view) covering(size int64) view {
	if v.exact && size >= 0 {
		v.span = ir.Span{Start: v.offset, End: v.offset + size}
	}
	return v
}

// loose returns v for a pointer that may be moved by any amount.
func (v view) loose() view {
	if v.scalar {
		v.span, v.scalar = everything, false
	}
	v.exact, v.offset = false, 0
	return v
}

// through returns the view of the pointer u, which is made from v.
func (v view) through(u *ir.Value) view {
	switch {
	case u.Op == ir.Phi:
		v = v.loose()
		v.roams = true
	case u.Op == ir.Convert:
		v.cast = v.cast || !pointsTo(u, ir.Void) && !sameSize(element(pointee(u)), element(pointee(u.Args[0])))
	case u.Op != ir.PtrAdd || !v.exact:
	case u.Args[1].Op != ir.Const:
		v = v.loose()
	default:
		v.offset += u.Args[1].Int * u.Int
		// The address of an inner structure is often used to find the outer one again.
		if m, ok := selected(u); ok && m.Type.Kind != ir.Struct {
			v.scalar = m.Type.Kind != ir.Array
			if v.span.Start = v.offset; m.Offset+m.Type.Size < pointee(u.Args[0]).Size && m.Type.Size > 0 {
				v.span.End = v.offset + m.Type.Size
			}
		} else if v.offset < v.span.Start || v.offset > v.span.End || v.scalar && v.offset == v.span.End {
			v.span, v.scalar = everything, false
		}
	}
	return v
}

func sameSize(a, b *ir.Type) bool { return a != nil && b != nil && a.Size == b.Size }

func (w *follower) handOver(call site, p *ir.Value, v view, via []site) {
	targets, complete := w.alias.Targets(call.Value)
	v.roams = true
	for i, a := range call.Args[1:] {
		if a != p {
			continue
		}
		lost := !complete
		for _, o := range targets {
			if g := o.Func; g != nil && i < len(g.Params) && isPointer(g.Params[i]) {
				w.follow(site{g.Params[i], g}, v, append(slices.Clip(via), call))
			} else {
				lost = true
			}
		}
		if lost && !readOnly(p) {
			reach := v.span
			if spills(call.Value, i+1, v.span.End-v.offset, v.scalar) {
				reach.End = math.MaxInt64
			}
			w.exposed = append(w.exposed, reach)
		}
	}
}

type cellKey struct {
	object       *ir.Object
	offset, size int64
	kind         ir.Kind
	signed       bool
}

// static returns the cell of a global that p is, or nil.
func (ix *Index) static(p Place) *Cell {
	o := p.Object
	if !trackable(p.Type) || o.Storage != ir.Global || o.Init == nil || o.Weak || o.Type == nil || o.ReadOnly() {
		return nil
	}
	each := o.Type.Kind == ir.Array && element(o.Type).Kind == ir.Int
	if each && element(o.Type).Size != p.Type.Size || !each && (!p.Fixed || p.Offset < 0 || p.Offset+p.Type.Size > o.Type.Size) {
		return nil
	}
	if each {
		p.Offset = 0
	}
	key := cellKey{o, p.Offset, p.Type.Size, p.Type.Kind, p.Type.Signed}
	c, known := ix.statics[key]
	if !known {
		if c = (&Cell{Name: o.Name, Object: o, Offset: p.Offset, Each: each, Plain: !each}); !ix.gather(c, p.Type) || !ix.hidden(c) {
			c = nil
		}
		ix.statics[key] = c
	}
	return c
}

// gather finds the loads and stores of c, and reports whether those are all.
func (ix *Index) gather(c *Cell, t *ir.Type) bool {
	fp, bytes := ix.footprintOf(c.Object), ir.Span{Start: c.Offset, End: c.Offset + t.Size}
	if c.Each {
		bytes.End = math.MaxInt64
	}
	if slices.ContainsFunc(fp.exposed, func(s ir.Span) bool { return overlap(s, bytes) }) {
		return false
	}
	for _, a := range fp.accesses {
		if !overlap(a.span, bytes) {
			continue
		}
		if c.Type == nil && (a.Op == ir.Load || a.Op == ir.Store) && (c.Each || a.span == bytes) {
			c.describe(PlaceOf(a.Value), t)
		}
		c.Plain = c.Plain && (a.Op == ir.Load || a.exact && (a.Op != ir.Store || a.span == bytes))
		switch {
		case c.Each && a.cast:
			return false
		case a.Op == ir.Load:
			c.loads, c.volatile = append(c.loads, append(slices.Clip(a.via), a.site)[0]), c.volatile || a.Volatile
		case c.Each && (a.roams || !clears(a.Value, t.Size) && (a.Op != ir.Store || a.Args[1].Type.Size != t.Size)):
			return false
		case len(a.via) > 0:
			c.Lent, c.Roams, c.volatile = true, true, c.volatile || a.Volatile
			c.stepped = c.stepped || a.Op == ir.Store && steps(a.Value)
			c.addStore(a.via[0], ix.entries.Running(a.via[0].in))
		default:
			c.Roams = c.Roams || a.roams
			c.addStore(a.site, ix.entries.Running(a.in))
		}
	}
	if c.Type != nil && c.IsPointer() {
		c.Target = ix.targetOf(c)
	}
	return c.Type != nil
}

// describe takes the type and the name of c from an access to it, if that is of a t.
func (c *Cell) describe(p Place, t *ir.Type) {
	if p.Type.Kind == t.Kind && p.Type.Size == t.Size && p.Type.Signed == t.Signed {
		c.Type, c.Field, c.Name = p.Type, p.Field, c.Name+p.Field[len(tagOf(p.Field)):]
	}
}

// targetOf returns the one array that the static pointer c ever points into, if there is one.
func (ix *Index) targetOf(c *Cell) Array {
	if len(c.loads) == 0 || c.loads[0].Op != ir.Load {
		return Array{}
	}
	objects, complete := ix.alias.PointsTo(c.loads[0].Value)
	if !complete || len(objects) != 1 || objects[0].Storage != ir.Global || objects[0].Weak || objects[0].Type == nil {
		return Array{}
	}
	// In a structure, it is the member that the pointer is first set to.
	var at int64
	if r, ok := ir.PointerAt(c.Object.Init, c.Offset); ok {
		at = r.Offset
	} else if i := slices.IndexFunc(c.stores, func(s site) bool { return s.Op == ir.Store && addressOf(s.Args[1]).Fixed }); i >= 0 {
		at = addressOf(c.stores[i].Args[1]).Offset
	}
	return arrayAt(objects[0], at)
}

// arrayAt returns o if it is an array, or else the array member that holds the given offset, if there is one.
func arrayAt(o *ir.Object, offset int64) Array {
	t, start := o.Type, int64(0)
	for t.Kind == ir.Struct && !t.Union {
		i := slices.IndexFunc(t.Fields, func(f ir.Field) bool { return start+f.Offset <= offset && offset < start+f.Offset+f.Type.Size })
		if i < 0 {
			return Array{}
		}
		t, start = t.Fields[i].Type, start+t.Fields[i].Offset
	}
	if t.Kind != ir.Array || t.Size <= 0 {
		return Array{}
	}
	return Array{o, ir.Span{Start: start, End: start + t.Size}}
}

// hidden reports whether unseen code and the hardware leave c alone. An external
// variable is taken to be the program's own if the program counts in it.
func (ix *Index) hidden(c *Cell) bool {
	o := c.Object
	if ix.opaque[o.Unit] || slices.ContainsFunc(ix.addresses[o], func(s site) bool { return ix.opaque[s.in.Unit] }) {
		return false
	}
	sets := func(s site) bool { return s.Op != ir.Store || !isZero(unconvert(s.Args[1])) }
	signals := func(s site) bool { return s.Op != ir.Store || s.Args[1].Op == ir.Const }
	switch {
	case c.volatile && !slices.ContainsFunc(c.stores, sets):
		return false
	case o.Static:
		return true
	case ix.alias.Escapes(o):
		return c.stepped
	}
	// A public volatile variable that the program only sets bits in may be a register that the linker places.
	return !c.volatile || c.stepped || c.writers.Has(entry.Handler, entry.Task, entry.Callback) && slices.ContainsFunc(c.stores, signals)
}
