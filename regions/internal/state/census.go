package state

import (
	"maps"
	"slices"
	"strings"

	"dspcheck/alias"
	"dspcheck/internal/ir"
	"dspcheck/regions/internal/entry"
)

// A census is what one pass over the code finds out. It does not change afterwards.
//
// A pointer to a member can only be made from a pointer to its structure. So
// whether a field is ever written other than by name shows in the types at each
// use of such a pointer, with no need to follow where the pointers go.
type census struct {
	everyone  entry.Group
	addresses map[*ir.Object][]site // of each global, in code
	inImage   map[*ir.Object]bool   // its address stands in an initialiser
	opaque    map[*ir.Unit]bool     // it has a function that was skipped
	wholesale map[*ir.Func]bool     // it has a write that may be of any member of a structure
	homes     map[*ir.Block]*ir.Func
	resumed   []*ir.Func // those that a long jump may come back to
	layouts   layouts

	// These go by ir.Value.Field.
	members map[string]*Cell // every field that is accessed
	fields  map[string]*Cell // those that are cells
	managed map[string]bool  // the code steps it, allocates for it, or tests what it puts there
}

// A counter takes a census.
type counter struct {
	*census
	alias   *alias.Info
	entries *entry.Set
	in      *ir.Func
	uses    uses               // of in, made when first needed
	limited map[*ir.Value]bool // the same
	// handles says that some structure is handed out as a void pointer. Untyped are
	// then the void pointers of unknown origin that may be written through as bytes.
	handles bool
	untyped []*ir.Value
	// mixed holds the fields whose name stands for several members.
	mixed map[string]bool
}

func takeCensus(prog *ir.Program, info *alias.Info, entries *entry.Set) *census {
	c := &counter{alias: info, entries: entries, mixed: map[string]bool{}, census: &census{
		addresses: map[*ir.Object][]site{}, inImage: map[*ir.Object]bool{}, homes: map[*ir.Block]*ir.Func{}, opaque: map[*ir.Unit]bool{}, wholesale: map[*ir.Func]bool{},
		layouts: layouts{map[*ir.Type]*layout{}, map[string]*layout{}},
		members: map[string]*Cell{}, fields: map[string]*Cell{}, managed: map[string]bool{},
	}}
	for _, u := range prog.Units {
		c.opaque[u] = slices.ContainsFunc(u.Gaps, func(g ir.Gap) bool { return g.Func != "" })
		for _, o := range u.Objects {
			c.object(o)
		}
	}
	for _, f := range prog.Funcs {
		if entries.Running(f) != (entry.Group{}) {
			c.function(f)
		}
	}
	if c.handles {
		for _, p := range c.untyped {
			objects, _ := info.PointsTo(p)
			for _, o := range objects {
				c.layouts.expose(o.Type)
			}
		}
	}
	c.admitFields()
	return c.census
}

func (c *counter) object(o *ir.Object) {
	if o.Linked() != o || o.Storage == ir.Function {
		return
	}
	if o.Init == nil || o.Weak {
		c.layouts.expose(o.Type)
		return
	}
	c.layouts.within(o.Type, func(l *layout) {
		l.objects, l.open = append(l.objects, o), l.open || !o.Static && c.alias.Escapes(o)
	})
	for _, r := range o.Init.Pointers {
		c.inImage[r.Target.Linked()] = true
	}
}

func (c *counter) function(f *ir.Func) {
	c.in, c.uses, c.limited, c.everyone = f, nil, nil, c.everyone.With(c.entries.Running(f))
	if e := c.entries.Of(f); e != nil {
		for _, p := range f.Params {
			c.layouts.within(pointee(p), func(l *layout) { l.open, l.exposed = true, l.exposed || !e.Answerable() })
		}
	}
	for _, b := range f.Blocks {
		c.homes[b] = f
		for _, v := range b.Values {
			c.value(v)
			for i, a := range v.Args {
				if m, ok := selected(a); ok {
					c.memberUse(v, i, m)
				}
				if pointsTo(a, ir.Void) && a.Op != ir.Convert && !readOnly(a) && writesBytes(v, i) {
					c.untyped = append(c.untyped, a)
				}
				if pointsTo(a, ir.Struct) || pointsTo(a, ir.Array) {
					c.structureUse(v, i)
				}
			}
		}
		if b.Kind == ir.Return && b.Control != nil {
			if m, ok := selected(b.Control); ok {
				c.layouts.of(pointee(b.Control.Args[0])).leak(m, m.Type.Kind == ir.Int)
			}
		}
	}
}

func (c *counter) value(v *ir.Value) {
	if v.Op == ir.Store && v.Field == "" || writesBlock(v) {
		at := v.Args[0]
		for at.Op == ir.PtrAdd {
			at = at.Args[0]
		}
		if at.Op != ir.Member && (at.Op != ir.Addr || pointsTo(at, ir.Struct)) {
			c.wholesale[c.in] = true
		}
	}
	switch v.Op {
	case ir.Addr:
		if o := v.Object.Linked(); o.Storage == ir.Global {
			c.addresses[o] = append(c.addresses[o], site{v, c.in})
		}
	case ir.Load, ir.Store:
		if v.Field != "" {
			c.access(v)
		}
	case ir.Havoc:
		for _, a := range v.Args {
			// What was not understood is given the addresses of the variables that it names.
			for t := pointee(a); t != nil && !movesBlock(v); t = t.Elem {
				c.layouts.expose(t)
			}
		}
	case ir.Convert:
		if to := c.layouts.of(element(pointee(v))); to != nil && !c.yieldsInstance(v.Args[0], to) {
			c.layouts.expose(to.typ)
		}
	case ir.Call:
		if ReturnsTwice(v.Callee()) {
			c.resumed = append(c.resumed, c.in)
		}
		if pointsTo(v, ir.Struct) && !c.visible(v) {
			c.layouts.expose(pointee(v))
		}
	case ir.Unknown:
		c.layouts.expose(pointee(v))
	default:
	}
}

// yieldsInstance reports whether a cast of p gives a structure of layout l that
// is new, or that was one before: not a view of other bytes.
func (c *counter) yieldsInstance(p *ir.Value, l *layout) bool {
	if isZero(p) || c.layouts.of(element(pointee(p))) == l {
		return true
	}
	if !pointsTo(p, ir.Void) || readOnly(p) || p.Op == ir.Convert || p.Op == ir.PtrAdd || p.Op == ir.Const {
		return false
	}
	objects, _ := c.alias.PointsTo(p)
	l.open = l.open || p.Op != ir.Alloc && len(objects) == 0
	foreign := slices.DeleteFunc(slices.Clone(objects), func(o *ir.Object) bool { return c.layouts.holds(o.Type, l) })
	for _, o := range foreign {
		c.layouts.expose(o.Type)
	}
	return len(foreign) == 0
}

// visible reports whether every function that a call may run has a body.
func (c *counter) visible(call *ir.Value) bool {
	targets, complete := c.alias.Targets(call)
	return complete && !slices.ContainsFunc(targets, func(o *ir.Object) bool { return o.Func == nil })
}

func (c *counter) access(v *ir.Value) {
	cell, place := c.members[v.Field], PlaceOf(v)
	var l *layout
	m, named := selected(v.Args[0])
	if named {
		l = c.layouts.of(pointee(v.Args[0].Args[0]))
	}
	if cell == nil {
		cell = &Cell{Name: v.Field, Field: v.Field, Offset: m.Offset, Type: place.Type, layout: l}
		c.members[v.Field] = cell
	}
	if !named || cell.layout != l || cell.Offset != m.Offset {
		c.mixed[v.Field] = true
	}
	if v.Op == ir.Load {
		cell.loads, cell.volatile = append(cell.loads, site{v, c.in}), cell.volatile || v.Volatile
		return
	}
	cell.addStore(site{v, c.in}, c.entries.Running(c.in))
	c.managed[v.Field] = c.managed[v.Field] || cell.stepped || allocates(v) || c.validates(v)
}

// validates reports whether a store is of a parameter that the function compares with a constant limit.
func (c *counter) validates(store *ir.Value) bool {
	if c.limited == nil {
		c.limited = limitedParams(c.in)
	}
	stored := unconvert(store.Args[1])
	return c.limited[stored] || stored.Op == ir.Phi && slices.ContainsFunc(stored.Args, func(v *ir.Value) bool { return c.limited[unconvert(v)] })
}

// admitFields decides which fields are cells. Only a type whose own code manages
// one of its fields has any: the others are records that their users fill in.
func (c *counter) admitFields() {
	stateful := map[*layout]bool{}
	for name, cell := range c.members {
		stateful[cell.layout] = stateful[cell.layout] || c.managed[name]
	}
	for _, name := range slices.Sorted(maps.Keys(c.members)) {
		cell := c.members[name]
		l := cell.layout
		if l != nil {
			for _, b := range l.blocks {
				cell.writers = cell.writers.With(c.entries.Running(b.in))
			}
		}
		unseen := func(s site) bool { return c.opaque[s.in.Unit] }
		sets := func(s site) bool { return !isZero(unconvert(s.Args[1])) }
		switch {
		case l == nil || !stateful[l] || l.exposed || l.leaked[cell.Offset] || c.mixed[name] || !trackable(cell.Type):
		case !l.alone(cell.Offset, cell.Type.Size) || slices.ContainsFunc(cell.loads, unseen) || slices.ContainsFunc(cell.stores, unseen):
		case (l.open || cell.volatile) && !slices.ContainsFunc(cell.stores, sets):
			// Somebody else must be the one who gives it a value.
		default:
			c.fields[name] = cell
		}
	}
}

func trackable(t *ir.Type) bool {
	return t != nil && t.Size > 0 && t.Size <= 8 && (t.Kind == ir.Int || t.Kind == ir.Pointer && (t.Elem == nil || t.Elem.Kind != ir.Code))
}

// tagOf returns the structure that a field's name starts with.
func tagOf(field string) string { return field[:max(strings.LastIndexByte(field, '.'), 0)] }
