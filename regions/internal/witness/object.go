package witness

import (
	"slices"

	"dspcheck/internal/ir"
)

// global returns the instance of a global, literal or function, which is made
// when the run first takes its address.
func (m *machine) global(decl *ir.Object) *object {
	decl = decl.Linked()
	if o := m.globals[decl]; o != nil {
		return o
	}
	o := &object{decl: decl, readOnly: decl.ReadOnly(), content: settings}
	use := m.cache.use(decl)
	constant := o.readOnly || use != nil && !use.written
	switch {
	case decl.Init != nil && !decl.Weak && (m.query.Start || constant):
		if len(decl.Init.Bytes)+len(decl.Init.Pointers)+len(decl.Init.Holes) > 0 {
			o.image, o.preset = decl.Init, slices.ContainsFunc(decl.Init.Bytes, func(b byte) bool { return b != 0 })
		}
	case o.readOnly:
		o.blank = poison
	default:
		o.blank = unset
	}
	o.readOnly = constant
	m.globals[decl] = m.newObject(o, sizeOf(decl))
	m.statics = append(m.statics, o)
	o.addStain(-far, far, m.stain)
	if m.havocked || m.callsOut > 0 && m.exposed(o) {
		m.spoil(o, -far, far)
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

// alloc makes an instance of a local or heap object. Allocation never fails.
func (m *machine) alloc(f *frame, v *ir.Value, size cell) cell {
	m.steered |= size.t
	if size.t.has(poison) {
		size.n = -1
	} else if size.n < 0 || size.n >= far || outgrown(f, v, size) {
		m.stop(ended)
		return poisoned
	}
	blank := poison
	if v.Int == 1 {
		blank = 0
	}
	reusable := v.Object.Storage == ir.Local && v.Args[0].Op == ir.Const && v.Object.Type != nil && v.Object.Type.Size == size.n
	if reusable {
		if o := m.reuse(f, v.Object); o != nil {
			m.fill(o, 0, o.size, 0, blank)
			return cell{t: o.whole}
		}
	}
	o := m.newObject(&object{decl: v.Object, blank: blank, sizeTag: size.t &^ (counter | viewBits)}, size.n)
	if reusable {
		f.locals = append(f.locals, o)
	}
	return cell{t: o.whole}
}

// outgrown reports whether v makes a variable-length array whose size in bytes
// has wrapped. No run that is meant gets there.
func outgrown(f *frame, v *ir.Value, size cell) bool {
	product := v.Args[0]
	if v.Object.Storage != ir.Local || product.Op != ir.Mul {
		return false
	}
	count, each := f.value(product.Args[0]).n, f.value(product.Args[1]).n
	return each != 0 && size.n/each != count
}

// reuse returns an instance of a local whose lifetime has ended, or nil.
func (m *machine) reuse(f *frame, decl *ir.Object) *object {
	for _, o := range f.locals {
		if o.decl == decl {
			return o
		}
	}
	free := m.free[decl]
	if len(free) == 0 {
		return nil
	}
	o := free[len(free)-1]
	m.free[decl], f.locals = free[:len(free)-1], append(f.locals, o)
	return o
}

// release ends the locals of a frame, but for an aggregate that it returns.
func (m *machine) release(f *frame, result cell) {
	for _, o := range f.locals {
		if o != m.objectOf(result) {
			m.free[o.decl] = append(m.free[o.decl], o)
		}
	}
}

type memberKey struct {
	member *ir.Value
	parent tag
	start  int64
}

// narrow confines a pointer to the array member that starts where it points.
func (m *machine) narrow(member *ir.Value, p cell) cell {
	v := m.views[p.t.view()]
	if v.obj == nil || p.t.has(poison) {
		return p
	}
	key := memberKey{member, p.t & viewBits, p.n}
	recent := &m.recentMembers[(uint64(member.ID)+scramble(uint64(p.n)))%uint64(len(m.recentMembers))]
	if recent.key != key {
		t, ok := v.obj.members[key]
		if !ok {
			t = m.addView(view{max(v.lo, p.n), min(v.hi, p.n+member.Int), v.obj, member, p.n, key.parent, v.based})
			if v.obj.members == nil {
				v.obj.members = map[memberKey]tag{}
			}
			v.obj.members[key] = t
		}
		recent.key, recent.view = key, t
	}
	return cell{p.n, p.t&^viewBits | recent.view}
}
