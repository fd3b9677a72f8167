package engine

import (
	"slices"
	"strings"

	"dspcheck/cr"
	"dspcheck/internal/ir"
	"dspcheck/regions/internal/role"
)

// This file has the changes to memory that no store of the function shows: those
// of devices, long jumps, and callees that have only a design.

// lend notes that v goes to a register, or to a callee as an integer. If it is
// an address, a device may fill what it points to.
func (e *evaluator) lend(v *ir.Value) {
	if p := role.Lent(v); p != nil {
		e.store(e.target(p), write{samples: true})
		e.release(e.target(p))
	}
}

// release notes that the address p may be kept, so that later calls can use it without being passed it.
func (h *heap) release(p Val) {
	if p.Root == nil {
		return
	}
	for _, r := range p.Root.Leaves() {
		if base, _ := r.Base(); base.Kind == Object {
			h.released[base.Object] = true
		} else {
			h.lentRoots[base.rank] = true
		}
	}
}

// exposes reports whether w, which is limited to globals, may change what a
// callee relies on at p. A static global is taken to be reached only as an argument.
func (b *binding) exposes(w *write, p Val, r reliance) bool {
	if p.Root.Kind == Choice {
		then, otherwise := p.arms()
		return b.exposes(w, then, r) || b.exposes(w, otherwise, r)
	}
	p = p.flat()
	if p.Root.Kind == Unknown || p.Root.Global() && p.Root.Object.Static && w.callee == nil && w.pause == nil {
		return false
	}
	return b.mayChange(w, cell{root: p.Root, offset: p.E, typ: r.typ, field: r.field})
}

// writeBeyond lets a callee write through the pointers in the structure of type t
// at p, other than those that its design names.
func (h *heap) writeBeyond(p Val, t *ir.Type, d *ir.Design, depth int) {
	if t == nil || t.Kind != ir.Struct || depth == 0 {
		return
	}
	for _, f := range t.Fields {
		at := p.plus(cr.Int(f.Offset))
		if f.Type.Kind != ir.Pointer {
			h.writeBeyond(at, f.Type, d, depth)
			continue
		}
		if slices.ContainsFunc(d.Regions, func(r ir.Region) bool { return r.Base.Op == ir.Load && strings.HasSuffix(r.Base.Field, "."+f.Name) }) {
			continue
		}
		h.writeThrough(h.load(h.cur.mem, at, f.Type, ""), f.Type.Elem, d, depth-1)
	}
}

// writeThrough lets a callee do as it likes with p, which points to a t.
func (h *heap) writeThrough(p Val, t *ir.Type, d *ir.Design, depth int) {
	if p.Root == nil || t != nil && t.Kind == ir.Code {
		return
	}
	h.writeBeyond(p, t, d, depth)
	if t == nil || !t.Const {
		h.store(p, write{samples: t != nil && t.Kind != ir.Struct && t.Kind != ir.Void})
	}
}
