package engine

import (
	"dspcheck/cr"
	"dspcheck/regions/internal/role"
	kept "dspcheck/regions/internal/state"
)

// snapshot reads all the cells of an instance.
func (l *ledger) snapshot(m *memory, in instance) kept.Snapshot {
	defer func(unaided bool) { l.unaided = unaided }(l.unaided)
	l.unaided = true
	s := make(kept.Snapshot, len(in.frame.Cells))
	for i, k := range in.frame.Cells {
		c := l.cellIn(in, k)
		switch v := l.load(m, pointer(c.root, c.offset), c.typ, c.field); {
		case !v.valid || (v.Root != nil) != k.IsPointer():
			s[i] = l.pointerContent(l.datum(anyPointer, fromMemory), kept.Array{})
			s[i].Value = l.ranged(anyInteger, fromMemory)
		case k.IsPointer():
			s[i] = l.pointerContent(v, k.Target)
		default:
			s[i].Value = l.settle(v, c.typ, role.Length).E
		}
	}
	return s
}

// pointerContent describes p, which points into target or nowhere, if there is a target.
func (l *ledger) pointerContent(p Val, target kept.Array) kept.Content {
	if p.Root.Kind == Choice {
		then, otherwise := p.arms()
		a, b, c := l.pointerContent(then, target), l.pointerContent(otherwise, target), p.Root.Cond
		return kept.Content{Value: cr.If(c, a.Value, b.Value), Before: cr.If(c, a.Before, b.Before), After: cr.If(c, a.After, b.After)}
	}
	set := origin(p)
	if target.Object != nil || !p.Root.Sized {
		p = p.flat()
	}
	switch {
	case p.Root.Kind == Null && set.Is(0):
		return kept.Content{}
	case target.Object != nil:
		// Measured from the array's address, the pointer can be compared with it.
		at := distance(p, pointer(l.global(target.Object), cr.Int(target.Start)))
		if b := (block{at.Sub(p.E), p.E.Sub(at).Plus(target.End - target.Start)}); p.Root.Kind == Given || p.Root.Kind == Unknown {
			l.blocks[p.Root.rank] = b
		}
		return kept.Content{Value: set, Before: at, After: at.Neg().Plus(target.End - target.Start)}
	case p.Root.Sized:
		return kept.Content{Value: set, Before: p.E, After: p.Root.Size.Sub(p.E)}
	}
	b := l.blockOf(p.Root)
	return kept.Content{Value: set, Before: b.before.Add(p.E), After: b.after.Sub(p.E)}
}

func (l *ledger) blockOf(r *Root) block {
	named := r.Kind == Given || r.Kind == Unknown
	b, known := l.blocks[r.rank]
	if named && known {
		return b
	}
	for _, side := range []*cr.Expr{&b.before, &b.after} {
		*side = l.declare(l.rankBeside(r), Var{Kind: Datum, Name: "room(" + r.Name + ")", Cause: "the size of a block", within: anyInteger})
	}
	if named {
		l.blocks[r.rank] = b
	}
	return b
}

// rankBeside returns a rank for what is known of r. For an input that is fixed before any loop, though it is no input.
func (l *ledger) rankBeside(r *Root) int64 {
	if r.Kind != Given {
		return l.nextRank()
	}
	rank := InputRank + InputRank/2 + 2*r.rank
	if l.variables[rank] != nil {
		rank++
	}
	return rank
}
