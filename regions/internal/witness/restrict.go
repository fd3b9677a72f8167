package witness

import (
	"slices"

	"dspcheck/internal/ir"
)

// A binding is a pointer parameter in a call where a restrict parameter shares
// its object with another.
type binding struct {
	param *ir.Value
	depth int
	outer *binding // what the argument was based on
	obj   *object
	was   bool          // obj.checked before the call
	uses  map[int64]use // by byte; shared by the bindings of one call to one object
}

// A use is the access that a byte has had in a call: its first write, if any.
type use struct {
	through *binding
	access  *ir.Value
	write   bool
	t       tag
}

// bindRestrict gives such parameters views of their own, so that each access
// shows which of them it is based on.
func (m *machine) bindRestrict(f *frame) {
	params, first := f.code.fn.Params, len(m.bindings)
	if !slices.ContainsFunc(params, func(p *ir.Value) bool { return p.Type.Restrict }) {
		return
	}
	for _, p := range params {
		c := f.value(p)
		o := m.objectOf(c)
		rival := func(q *ir.Value) bool {
			return q != p && m.objectOf(f.value(q)) == o && (p.Type.Restrict || q.Type.Restrict)
		}
		if o == nil || !slices.ContainsFunc(params, rival) {
			continue
		}
		v := m.views[c.t.view()]
		b := &binding{p, len(m.frames), v.based, o, o.checked, map[int64]use{}}
		if i := slices.IndexFunc(m.bindings[first:], func(other *binding) bool { return other.obj == o }); i >= 0 {
			b.uses = m.bindings[first+i].uses
		}
		v.based, o.checked = b, true
		m.bindings = append(m.bindings, b)
		f.regs[f.code.reg[p.ID]].t = c.t&^viewBits | m.addView(v)
	}
}

func (m *machine) unbind(keep int) {
	for _, b := range slices.Backward(m.bindings[keep:]) {
		m.memory -= useBytes * int64(len(b.uses))
		clear(b.uses)
		b.obj.checked, b.uses = b.was, nil
	}
	m.bindings = m.bindings[:keep]
}

const useBytes = 64

func (m *machine) checkRestrict(a access) {
	for b := m.views[a.at.t.view()].based; b != nil; b = b.outer {
		for i := int64(0); b.uses != nil && i < min(a.size.n, maxBlock) && m.status == running; i++ {
			earlier, used := b.uses[a.at.n+i]
			if used && earlier.through != b && (a.write || earlier.write) && (b.param.Type.Restrict || earlier.through.param.Type.Restrict) {
				m.conflict(a, b, earlier)
				return
			}
			if !used {
				m.allocated(useBytes)
			}
			if !used || a.write && !earlier.write {
				b.uses[a.at.n+i] = use{b, a.value, a.write, a.at.t | a.size.t}
			}
		}
	}
}

// conflict reports one fault for a call, and stops tracking it.
func (m *machine) conflict(a access, b *binding, earlier use) {
	callee := m.frames[b.depth-1]
	fault := Fault{
		Access: a.value, Operand: a.operand, Write: a.write, Callee: callee.code.fn.Object, Depth: b.depth - 1,
		Pointers: [2]string{b.param.Name, earlier.through.param.Name}, Other: earlier.access.Source(),
	}
	m.overlap(fault, a.at, cell{a.at.n, earlier.t}, a.size, a.size)
	for _, other := range m.bindings {
		if other.depth == b.depth {
			other.uses = nil
		}
	}
}
