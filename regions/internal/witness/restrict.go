package witness

import (
	"slices"

	"dspcheck/internal/ir"
	"dspcheck/regions/internal/witness/cell"
	"dspcheck/regions/internal/witness/memory"
	"dspcheck/regions/internal/witness/meter"
)

// restricts watches the calls in which restrict parameters share an object.
type restricts struct {
	meter    *meter.Meter
	mem      *memory.Memory
	stack    *stack
	judge    *judge
	bindings []*binding // of the calls under way
	numbered []*binding // all that there have been; a view's number counts from 1
}

// A binding is a pointer parameter in a call where a restrict parameter shares
// its object with another.
type binding struct {
	param *ir.Value
	depth int
	outer int // what the argument was based on
	obj   *memory.Object
	was   bool          // obj.checked before the call
	uses  map[int64]use // by byte; shared by the bindings of one call to one object
}

// A use is the access that a byte has had in a call: its first write, if any.
type use struct {
	through *binding
	access  *ir.Value
	write   bool
	T       cell.Tag
}

// bindRestrict gives such parameters views of their own, so that each access
// shows which of them it is based on.
func (rs *restricts) bindRestrict(f *frame) {
	params, first := f.code.Fn.Params, len(rs.bindings)
	if !slices.ContainsFunc(params, func(p *ir.Value) bool { return p.Type.Restrict }) {
		return
	}
	for _, p := range params {
		c := f.value(p)
		o := rs.mem.ObjectOf(c)
		rival := func(q *ir.Value) bool {
			return q != p && rs.mem.ObjectOf(f.value(q)) == o && (p.Type.Restrict || q.Type.Restrict)
		}
		if o == nil || !slices.ContainsFunc(params, rival) {
			continue
		}
		v := *rs.mem.ViewOf(c)
		b := &binding{p, len(rs.stack.frames), v.Based, o, o.Checked, map[int64]use{}}
		if i := slices.IndexFunc(rs.bindings[first:], func(other *binding) bool { return other.obj == o }); i >= 0 {
			b.uses = rs.bindings[first+i].uses
		}
		rs.numbered = append(rs.numbered, b)
		v.Based, o.Checked = len(rs.numbered), true
		rs.bindings = append(rs.bindings, b)
		f.regs[f.code.Reg[p.ID]].T = c.T&^cell.ViewBits | rs.mem.AddView(v)
	}
}

func (rs *restricts) unbind(keep int) {
	for _, b := range slices.Backward(rs.bindings[keep:]) {
		rs.meter.Bytes -= useBytes * int64(len(b.uses))
		clear(b.uses)
		b.obj.Checked, b.uses = b.was, nil
	}
	rs.bindings = rs.bindings[:keep]
}

const useBytes = 64

func (rs *restricts) checkRestrict(a memory.Access) {
	for n := rs.mem.ViewOf(a.At).Based; n != 0; n = rs.numbered[n-1].outer {
		b := rs.numbered[n-1]
		for i := int64(0); b.uses != nil && i < min(a.Size.N, memory.MaxBlock) && rs.meter.Status == meter.Running; i++ {
			earlier, used := b.uses[a.At.N+i]
			if used && earlier.through != b && (a.Write || earlier.write) && (b.param.Type.Restrict || earlier.through.param.Type.Restrict) {
				rs.conflict(a, b, earlier)
				return
			}
			if !used {
				rs.meter.Allocated(useBytes)
			}
			if !used || a.Write && !earlier.write {
				b.uses[a.At.N+i] = use{b, a.Value, a.Write, a.At.T | a.Size.T}
			}
		}
	}
}

// conflict reports one fault for a call, and stops tracking it.
func (rs *restricts) conflict(a memory.Access, b *binding, earlier use) {
	callee := rs.stack.frames[b.depth-1]
	fault := Fault{
		Access: a.Value, Operand: a.Operand, Write: a.Write, Callee: callee.code.Fn.Object, Depth: b.depth - 1,
		Pointers: [2]string{b.param.Name, earlier.through.param.Name}, Other: earlier.access.Source(),
	}
	rs.judge.overlap(fault, a.At, cell.Value{N: a.At.N, T: earlier.T}, a.Size, a.Size)
	for _, other := range rs.bindings {
		if other.depth == b.depth {
			other.uses = nil
		}
	}
}
