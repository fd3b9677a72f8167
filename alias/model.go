package alias

import (
	"slices"

	"dspcheck/internal/ir"
)

// obey adds the rules for a call of a library function that has a model. The
// buffers that it only borrows do not escape, so an instance keeps what its init
// function stored, whatever unseen code runs later.
func (b *builder) obey(c *call, d *ir.Design) {
	for i, arg := range c.args {
		if !ir.Borrows(d, i) {
			b.flow(arg, sink)
		}
	}
	c.unseen, b.f.runsUnseen = !d.Complete, b.f.runsUnseen || !d.Complete
	b.add(c.result, outside)

	var set []*ir.Term // the addresses of the members whose values the model ensures
	for _, clause := range d.Ensures {
		for _, t := range clause.Term.Conjuncts() {
			for t.Op == ir.Either {
				t = t.Args[1]
			}
			if t.Op == ir.Eq && t.Args[0].Op == ir.Load && t.Args[0].Type.Kind == ir.Pointer {
				member := t.Args[0]
				b.write(b.term(c, member.Args[0]), b.term(c, t.Args[1]), member.Type.Size)
				set = append(set, member.Args[0])
			}
		}
	}
	for i := range d.Regions {
		if r := &d.Regions[i]; r.Write {
			b.fill(c, r, set)
		}
	}
}

// fill writes unknown bytes to a region, except in the members that are set.
func (b *builder) fill(c *call, r *ir.Region, set []*ir.Term) {
	at := b.term(c, r.Base)
	if r.Base.Op == ir.Param {
		b.noteWrite(c.Args[r.Base.Int+1])
	} else {
		b.f.written = append(b.f.written, at)
	}
	switch {
	case len(set) > 0 && r.Base.Equal(set[0].Args[0]):
		for _, f := range r.Base.Type.Elem.Fields {
			if !slices.ContainsFunc(set, func(t *ir.Term) bool { return t.Args[1].Int == f.Offset }) {
				b.write(b.derive(at, plus, f.Offset), unknown, f.Type.Size)
			}
		}
	case r.Last.Op == ir.Const && r.First.Op == ir.Const && r.First.Int == 0 && r.Last.Int >= 0:
		b.write(at, unknown, (r.Last.Int+1)*r.ElemSize)
	default:
		b.write(at, unknown, anyWidth)
	}
}

// term returns the node of a pointer of a model, at a call.
func (b *builder) term(c *call, t *ir.Term) nodeID {
	switch {
	case t.Op == ir.Param:
		return c.args[t.Int]
	case t.Op == ir.Load:
		return b.derive(b.term(c, t.Args[0]), load, t.Type.Size)
	case t.Op == ir.PtrAdd && t.Args[1].Op == ir.Const:
		return b.derive(b.term(c, t.Args[0]), plus, t.Args[1].Int*t.Int)
	}
	return unknown
}
