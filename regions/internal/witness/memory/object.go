package memory

import (
	"slices"

	"dspcheck/internal/ir"
	"dspcheck/regions/internal/witness/cell"
)

// Global returns the instance of a global, literal or function, which is made
// when the run first takes its address.
func (m *Memory) Global(decl *ir.Object) *Object {
	decl = decl.Linked()
	if o := m.globals[decl]; o != nil {
		return o
	}
	o := &Object{Decl: decl, ReadOnly: decl.ReadOnly(), Content: settings}
	use := m.cache.Use(decl)
	constant := o.ReadOnly || use != nil && !use.Written
	switch {
	case decl.Init != nil && !decl.Weak && (m.start || constant):
		if len(decl.Init.Bytes)+len(decl.Init.Pointers)+len(decl.Init.Holes) > 0 {
			o.image, o.Preset = decl.Init, slices.ContainsFunc(decl.Init.Bytes, func(b byte) bool { return b != 0 })
		}
	case o.ReadOnly:
		o.Blank = cell.Poison
	default:
		o.Blank = cell.Unset
	}
	o.ReadOnly = constant
	m.globals[decl] = m.NewObject(o, sizeOf(decl))
	m.Statics = append(m.Statics, o)
	if m.history != nil {
		m.keep(o)
		return o
	}
	o.AddStain(-Far, Far, m.stain)
	if m.havocked || m.CallsOut > 0 && m.exposed(o) {
		m.Spoil(o, -Far, Far)
	}
	return o
}

// sizeOf returns the size of a global, or -1. A scalar that is only declared
// may be a linker's symbol, which marks a place and has no size.
func sizeOf(decl *ir.Object) int64 {
	t := decl.Type
	if t == nil || t.Size <= 0 || decl.Storage == ir.Function || !decl.Defined && decl.Storage == ir.Global && t.Kind != ir.Array {
		return -1
	}
	if decl.Init != nil {
		return max(t.Size, int64(len(decl.Init.Bytes)))
	}
	return t.Size
}

type memberKey struct {
	member *ir.Value
	parent cell.Tag
	start  int64
}

// Narrow confines a pointer to the array member that starts where it points.
func (m *Memory) Narrow(member *ir.Value, p cell.Value) cell.Value {
	v := m.views[p.T.View()]
	if v.Obj == nil || p.T.Has(cell.Poison) {
		return p
	}
	key := memberKey{member, p.T & cell.ViewBits, p.N}
	recent := &m.recentMembers[(uint64(member.ID)+cell.Scramble(uint64(p.N)))%uint64(len(m.recentMembers))]
	if recent.key != key {
		t, ok := v.Obj.members[key]
		if !ok {
			t = m.AddView(View{max(v.Lo, p.N), min(v.Hi, p.N+member.Int), v.Obj, member, p.N, key.parent, v.Based})
			if v.Obj.members == nil {
				v.Obj.members = map[memberKey]cell.Tag{}
			}
			v.Obj.members[key] = t
		}
		recent.key, recent.view = key, t
	}
	return cell.Value{N: p.N, T: p.T&^cell.ViewBits | recent.view}
}

// Retire ends the lifetime of a local.
func (m *Memory) Retire(o *Object) { o.retired, m.free[o.Decl] = true, append(m.free[o.Decl], o) }

// Recycle returns a retired instance of a local, or nil.
func (m *Memory) Recycle(decl *ir.Object) *Object {
	free := m.free[decl]
	if len(free) == 0 {
		return nil
	}
	o := free[len(free)-1]
	o.retired, m.free[decl] = false, free[:len(free)-1]
	return o
}
