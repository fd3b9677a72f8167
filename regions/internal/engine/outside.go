package engine

import (
	"slices"
	"strings"

	"dspcheck/cr"
	"dspcheck/internal/ir"
	"dspcheck/regions/internal/role"
)

// This file has the changes to memory that no store of the function shows: those
// of interrupts, devices, long jumps, and callees that have only a design.

// synchronise follows a volatile read of a global. If an interrupt sets that
// global, the read may be the wait for it, and all else that it writes is new too.
func (e *evaluator) synchronise(flag *Root) {
	if !flag.Global() {
		return
	}
	for _, f := range e.prog.interrupters(flag.Object) {
		if f.Object.Linked() != e.fn.Object.Linked() {
			e.apply(&write{all: true, globals: true, concurrent: true, callee: f, cause: "memory that an interrupt writes"})
		}
	}
}

// A footprint is what a function and its callees store to in structures.
type footprint struct {
	fields map[string]bool
	whole  map[*ir.Object]bool // those that it assigns or clears in one piece
}

// spares reports whether the concurrent function f leaves the field c alone, so
// that a count which an interrupt keeps does not cost the lengths beside it.
func (p *Program) spares(f *ir.Func, c cell) bool {
	if c.field == "" || c.root.Kind != Object || !plainStructs(c.root.Type) {
		return false
	}
	p.mu.Lock()
	defer p.mu.Unlock()
	stored, known := p.footprints[f]
	if !known {
		stored = footprint{map[string]bool{}, map[*ir.Object]bool{}}
		p.trace(f, stored, map[*ir.Func]bool{})
		p.footprints[f] = stored
	}
	return !stored.fields[c.field] && !stored.whole[c.root.Object]
}

func (p *Program) trace(f *ir.Func, stored footprint, seen map[*ir.Func]bool) {
	seen[f] = true
	for _, b := range f.Blocks {
		for _, v := range b.Values {
			switch {
			case v.Op == ir.Store:
				stored.fields[v.Field] = true
			case (v.Op == ir.Copy || v.Op == ir.Fill) && v.Args[0].Op != ir.Member:
				objects, _ := p.alias.PointsTo(v.Args[0])
				for _, o := range objects {
					stored.whole[o] = true
				}
			}
		}
	}
	for _, g := range p.alias.Callees(f) {
		if !seen[g] {
			p.trace(g, stored, seen)
		}
	}
}

// interrupters returns the concurrent functions that may change o.
func (p *Program) interrupters(o *ir.Object) []*ir.Func {
	if len(p.alias.Writers(o)) == 0 {
		return nil
	}
	p.mu.Lock()
	defer p.mu.Unlock()
	list, known := p.interrupts[o]
	if !known {
		list = slices.DeleteFunc(slices.Clone(p.concurrent), func(f *ir.Func) bool { return !p.alias.MayModify(f, o) })
		p.interrupts[o] = list
	}
	return list
}

// lend notes that v goes to a register, or to a callee as an integer. If it is
// an address, a device may fill what it points to.
func (e *evaluator) lend(v *ir.Value) {
	if p := role.Lent(v); p != nil {
		e.store(e.target(p), write{samples: true})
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
	if p.Root.Kind == Unknown || p.Root.Global() && p.Root.Object.Static && w.callee == nil {
		return false
	}
	return b.mayChange(w, cell{root: p.Root, offset: p.E, typ: r.typ, field: r.field})
}

// returnsTwice reports whether f is one of the library's functions that a later jump returns from again.
func returnsTwice(f *ir.Object) bool {
	return f.Func == nil && slices.Contains([]string{"setjmp", "_setjmp", "sigsetjmp", "__sigsetjmp", "__builtin_setjmp", "getcontext", "vfork"}, f.Name)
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
