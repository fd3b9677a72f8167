package witness

import (
	"dspcheck/internal/ir"
	"dspcheck/regions/internal/witness/cell"
	"dspcheck/regions/internal/witness/decode"
	"dspcheck/regions/internal/witness/memory"
	"dspcheck/regions/internal/witness/meter"
)

// alloc makes an instance of a local or heap object. Allocation never fails.
func (m *machine) alloc(f *frame, in *decode.Instr, size cell.Value) cell.Value {
	v := in.Src
	m.control.steered |= size.T
	if size.T.Has(cell.Poison) {
		size.N = -1
	} else if size.N < 0 || size.N >= memory.Far || outgrown(f, v, size) {
		m.meter.Stop(meter.Ended)
		return cell.Poisoned
	}
	blank := cell.Poison
	if v.Int == 1 {
		blank = 0
	}
	reusable := v.Object.Storage == ir.Local && v.Args[0].Op == ir.Const && v.Object.Type != nil && v.Object.Type.Size == size.N
	if reusable {
		if o := m.reuse(f, v.Object); o != nil {
			m.mem.Fill(o, 0, o.Size, 0, blank)
			return cell.Value{T: o.Whole}
		}
	}
	o := m.mem.NewObject(&memory.Object{Decl: v.Object, Site: uint64(in.K), Blank: blank, SizeTag: size.T &^ (cell.Counter | cell.ViewBits)}, size.N)
	if reusable {
		f.locals = append(f.locals, o)
	} else if m.history != nil && v.Object.Storage == ir.Heap {
		o.Mark = cell.Kept
	}
	return cell.Value{T: o.Whole}
}

// outgrown reports whether v makes a variable-length array whose size in bytes
// has wrapped. No run that is meant gets there.
func outgrown(f *frame, v *ir.Value, size cell.Value) bool {
	product := v.Args[0]
	if v.Object.Storage != ir.Local || product.Op != ir.Mul {
		return false
	}
	count, each := f.value(product.Args[0]).N, f.value(product.Args[1]).N
	return each != 0 && size.N/each != count
}

// reuse returns an instance of a local whose lifetime has ended, or nil.
func (m *machine) reuse(f *frame, decl *ir.Object) *memory.Object {
	for _, o := range f.locals {
		if o.Decl == decl {
			return o
		}
	}
	o := m.mem.Recycle(decl)
	if o != nil {
		f.locals = append(f.locals, o)
	}
	return o
}

// release ends the locals of a frame, but for an aggregate that it returns.
func (m *machine) release(f *frame, result cell.Value) {
	for _, o := range f.locals {
		if o != m.mem.ObjectOf(result) {
			m.mem.Retire(o)
		}
	}
}
