package origin

import (
	"slices"

	"dspcheck/internal/ir"
)

// A place is where a pointer points, as far as its own function shows.
type place struct {
	root   *ir.Value // a parameter, an object's address, or a pointer that was loaded or returned
	path   int       // stands for the part of the offset that is not a constant; 0 if there is none
	offset int64
	homes  []home // innermost first
}

func (at place) equal(other place) bool {
	return at.root == other.root && at.path == other.path && at.offset == other.offset
}

// somewhere is the path of an offset that nothing is known of, which equals no other.
const somewhere = -1

// A home is a member or a global that a place lies in. Its key is the same in
// every function, which is how a store in one is found for a load in another.
type home struct {
	key
	offset int64
	varies bool
	record *ir.Type // that the member belongs to
	array  bool
	// variant is the structure that it is taken as. A union holds one at a time, so bytes
	// that were written as one are not read as another.
	variant *ir.Type
}

// A key names a global, or a member of all structures with one layout.
type key struct {
	object *ir.Object
	member string
	layout
}

// A layout tells one structure type from another, under whatever name a unit knows it.
type layout struct {
	first, last string // members
	members     int
	size        int64
}

func layoutOf(t *ir.Type) layout {
	return layout{t.Fields[0].Name, t.Fields[len(t.Fields)-1].Name, len(t.Fields), t.Size}
}

func (k key) String() string {
	if k.object != nil {
		return k.object.Name
	}
	return k.member
}

// moved returns homes for a pointer that is offset bytes on, or any distance if varies.
func moved(homes []home, offset int64, varies bool) []home {
	homes = slices.Clone(homes)
	for i := range homes {
		homes[i].offset += offset
		homes[i].varies = homes[i].varies || varies
	}
	return homes
}

func (fn *function) placeOf(p *ir.Value) place {
	if at := fn.places[p.ID]; at != nil && at.root != nil {
		return *at
	}
	return place{root: p}
}

func (x indexer) locate(p *ir.Value) place {
	switch {
	case p.Op == ir.Addr && p.Object.Storage == ir.Global:
		return place{root: x.same[p.ID], homes: []home{{key: key{object: p.Object.Linked()}}}}
	case p.Op == ir.Phi:
		return x.merge(p)
	case p.Op == ir.PtrAdd && isPointer(p.Args[0]):
		return x.advance(p)
	case p.DerivedFrom() != nil:
		return x.placeOf(p.Args[0])
	}
	return place{root: x.same[p.ID]}
}

func (x indexer) advance(p *ir.Value) place {
	at := x.placeOf(p.Args[0])
	index, n := splitConstant(p.Args[1])
	if index != nil {
		at.path = x.path(recipe{path: at.path, a: x.same[index.ID], n: p.Int})
	}
	at.offset += n * p.Int
	at.homes = moved(at.homes, n*p.Int, index != nil)
	if record := p.Args[0].Type.Elem; index == nil && p.Int == 1 && record != nil && record.Kind == ir.Struct {
		// The members of a union share the name of the first, and so a home.
		if i := slices.IndexFunc(record.Fields, func(f ir.Field) bool { return f.Offset == n }); i >= 0 {
			f := record.Fields[i]
			member := home{key: key{member: f.Name, layout: layoutOf(record)}, record: record, array: f.Type.Kind == ir.Array}
			if t := p.Type.Elem; t != nil && t.Kind == ir.Struct {
				member.variant = t
			}
			at.homes = slices.Insert(at.homes, 0, member)
		}
	}
	return at
}

func (x indexer) path(r recipe) int {
	if x.paths[r] == 0 {
		x.paths[r] = len(x.paths) + 1
	}
	return x.paths[r]
}

// splitConstant returns v as a value, which may be nil, plus a constant.
func splitConstant(v *ir.Value) (rest *ir.Value, n int64) {
	switch v = bare(v); {
	case v.Op == ir.Const:
		return nil, v.Int
	case v.Op == ir.Add && v.Args[1].Op == ir.Const:
		rest, n = splitConstant(v.Args[0])
		return rest, n + v.Args[1].Int
	case v.Op == ir.Sub && v.Args[1].Op == ir.Const:
		rest, n = splitConstant(v.Args[0])
		return rest, n - v.Args[1].Int
	}
	return v, 0
}

// merge places a phi under the root that all its arguments have, if there is one.
func (x indexer) merge(phi *ir.Value) place {
	var at place
	for i, a := range phi.Args {
		switch back := phi.Block.Preds[i].Index >= phi.Block.Index; {
		case a.Op == ir.Const, a.Op == ir.Undef, back && walks(a, phi, map[*ir.Value]bool{}):
		case back, at.root != nil && at.root != x.placeOf(a).root:
			return place{root: phi}
		default:
			at = x.placeOf(a)
		}
	}
	if at.root == nil {
		return place{root: phi}
	}
	return place{root: at.root, path: x.path(recipe{a: phi}), homes: moved(at.homes, 0, true)}
}

// walks reports whether p is always an offset from phi.
func walks(p, phi *ir.Value, seen map[*ir.Value]bool) bool {
	if p == phi || seen[p] {
		return true
	}
	seen[p] = true
	from := p.DerivedFrom()
	return from != nil && !slices.ContainsFunc(from, func(q *ir.Value) bool { return !walks(q, phi, seen) })
}

// A spot is where a scalar lies, counted from some pointer.
type spot struct {
	offset int64
	varies bool // the offset is not known
	typ    *ir.Type
	homes  []home    // the members on the way from the pointer
	load   *ir.Value // that reads it, or nil
	// then is where the wanted scalar lies from this one, which is a pointer, or nil.
	then *spot
	// presumed is where the code has said, by its names, that the scalar is received.
	presumed *Step
	// pooled says that the way to it led through a pointer member of just any structure of its
	// type. Every caller must then pass received bytes, as those of a general queue do not.
	pooled bool
}

var anyByte = spot{varies: true, typ: &ir.Type{Kind: ir.Int, Bits: 8, Size: 1}}

// last returns the spot of the scalar that is wanted in the end.
func (s spot) last() spot {
	for s.then != nil {
		s = *s.then
	}
	return s
}

func (s spot) depth() int {
	if s.then == nil {
		return 1
	}
	return 1 + s.then.depth()
}

// A cell is a spot that counts from a root of one function.
type cell struct {
	spot
	root *ir.Value
	path int
}

// cell returns the cell at s from the place.
func (at place) cell(s spot) cell {
	c := cell{s, at.root, at.path}
	if s.varies {
		c.path = somewhere
	}
	c.homes = slices.Concat(s.homes, moved(at.homes, s.offset, s.varies))
	c.offset, c.varies = at.offset+s.offset, c.path != 0
	return c
}

// from returns where c lies from a place with the same root, and whether the size
// bytes there may hold it. A size below zero is not known.
func (c cell) from(at place, size int64) (s spot, overlaps bool) {
	s = c.spot
	if c.path == at.path {
		s.offset, s.varies = c.offset-at.offset, false
		if s.offset < 0 || size >= 0 && s.offset >= size {
			return s, false
		}
	} else {
		s.offset, s.varies = 0, true
	}
	if len(at.homes) == 0 {
		return s, true
	}
	// What is written through one member does not reach another.
	i := slices.IndexFunc(c.homes, func(h home) bool { return h.key == at.homes[0].key })
	if i < 0 {
		return s, len(c.homes) == 0 && (size >= 0 || s.varies) || !s.varies && size >= 0
	}
	return c.within(i, at.homes[0], size)
}

// within is from for a place that has the same home as c.homes[i], under any root.
func (c cell) within(i int, at home, size int64) (s spot, overlaps bool) {
	s = c.spot
	if a, b := c.homes[i].variant, at.variant; a != nil && b != nil && len(a.Fields) > 0 && len(b.Fields) > 0 && layoutOf(a) != layoutOf(b) {
		return s, false
	}
	s.homes, s.offset, s.varies = c.homes[:i], c.homes[i].offset-at.offset, c.homes[i].varies || at.varies
	return s, s.varies || s.offset >= 0 && (size < 0 || s.offset < size)
}
