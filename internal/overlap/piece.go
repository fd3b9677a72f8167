package overlap

import (
	"dspcheck/cr"
	"dspcheck/internal/engine"
)

// A piece is the bytes lo up to hi of a whole object, touched where facts hold.
type piece struct {
	access *engine.Access
	root   *engine.Root
	lo, hi cr.Expr
	facts  *cr.Facts
	choice []cr.Cond // those of the facts that select the root
	inside []cr.Cond // that it stays in its array member, which other rules check
}

// pieces splits an access by the objects that it may lie in.
func pieces(a *engine.Access) []piece {
	return piece{access: a, root: a.Root, lo: a.Lo, hi: a.Hi, facts: a.Facts}.split()
}

func (p piece) split() []piece {
	switch r := p.root; {
	case r.Kind == engine.Choice:
		return append(p.arm(r.Then, r.Cond).split(), p.arm(r.Else, r.Cond.Not()).split()...)
	case r.Kind == engine.Member && r.Parent != nil:
		p.inside = append([]cr.Cond{cr.GE(p.lo, cr.Int(0)), cr.LE(p.hi, r.Size)}, p.inside...)
		p.root, p.lo, p.hi = r.Parent, p.lo.Add(r.Start), p.hi.Add(r.Start)
		return p.split()
	}
	return []piece{p}
}

func (p piece) arm(r *engine.Root, c cr.Cond) piece {
	p.root, p.lo, p.hi, p.facts = r, p.lo.Given(c), p.hi.Given(c), p.facts.And(c)
	p.choice = append([]cr.Cond{c}, p.choice...)
	return p
}

// later is what is added to the rank of a variable to make it one of another iteration.
const later = 1 << 50

// elsewhen returns p in an iteration of l that is independent of any other
// piece's. Whatever varies in a loop ranks no lower than its counter.
func (p piece) elsewhen(l *engine.Loop) piece {
	if l == nil {
		return p
	}
	rename := func(x cr.Expr) cr.Expr {
		return x.Rewrite(func(s *cr.Sym) (cr.Expr, bool) {
			if s.Kind() != cr.KindVar || s.Rank() < l.Counter.Rank() {
				return cr.Expr{}, false
			}
			return cr.Var(s.Name(), s.Rank()+later, s.Expr().Interval()), true
		})
	}
	p.lo, p.hi, p.facts, p.inside = rename(p.lo), rename(p.hi), p.facts.And(p.inside...).Map(rename), nil
	return p
}

// together returns what holds where both pieces are touched.
func together(a, b piece) *cr.Facts {
	return a.facts.Concat(b.facts.Since(b.facts.Common(a.facts))).And(a.inside...).And(b.inside...)
}

// collision returns the conditions under which two pieces of one root share a byte.
func collision(a, b piece) *cr.Facts {
	return together(a, b).And(cr.LT(a.lo, b.hi), cr.LT(b.lo, a.hi))
}

// apart reports whether two pieces of one root are proved to share no byte.
func apart(p *cr.Prover, a, b piece) bool {
	if a.lo.Sub(b.hi).Interval().Lo >= 0 || b.lo.Sub(a.hi).Interval().Lo >= 0 {
		return true
	}
	both := together(a, b)
	return p.Prove(both.And(cr.LT(a.lo, b.hi)), cr.GE(b.lo, a.hi)) || p.Prove(both.And(cr.LT(b.lo, a.hi)), cr.GE(a.lo, b.hi))
}

func impossible(p *cr.Prover, f *cr.Facts) bool { return p.Prove(f, cr.LT(cr.Int(0), cr.Int(0))) }
