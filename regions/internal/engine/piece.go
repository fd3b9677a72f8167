package engine

import "dspcheck/cr"

// A Piece is the bytes Lo up to Hi of a whole object, touched where Facts hold.
type Piece struct {
	Access *Access
	Root   *Root // neither a Choice nor a Member of another
	Lo, Hi cr.Expr
	Facts  *cr.Facts
	Choice []cr.Cond // those of the facts that select the root
	Inside []cr.Cond // that it stays in its array member, which is not among the facts
}

// Pieces splits an access by the objects that it may lie in.
func (a *Access) Pieces() []Piece {
	return Piece{Access: a, Root: a.Root, Lo: a.Lo, Hi: a.Hi, Facts: a.Facts}.split()
}

func (p Piece) split() []Piece {
	switch r := p.Root; {
	case r.Kind == Choice:
		return append(p.arm(r.Then, r.Cond).split(), p.arm(r.Else, r.Cond.Not()).split()...)
	case r.Kind == Member && r.Parent != nil:
		p.Inside = append([]cr.Cond{cr.GE(p.Lo, zero), cr.LE(p.Hi, r.Size)}, p.Inside...)
		p.Root, p.Lo, p.Hi = r.Parent, p.Lo.Add(r.Start), p.Hi.Add(r.Start)
		return p.split()
	}
	return []Piece{p}
}

func (p Piece) arm(r *Root, c cr.Cond) Piece {
	p.Root, p.Lo, p.Hi, p.Facts = r, p.Lo.Given(c), p.Hi.Given(c), p.Facts.And(c)
	p.Choice = append([]cr.Cond{c}, p.Choice...)
	return p
}
