package overlap

import (
	"dspcheck/cr"
	"dspcheck/regions/internal/engine"
)

// later is what is added to the rank of a variable to make it one of another iteration.
const later = 1 << 50

// elsewhen returns p in an iteration of l that is independent of any other
// piece's. Whatever varies in a loop ranks no lower than its counter.
func elsewhen(p engine.Piece, l *engine.Loop) engine.Piece {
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
	p.Lo, p.Hi, p.Facts, p.Inside = rename(p.Lo), rename(p.Hi), p.Facts.And(p.Inside...).Map(rename), nil
	return p
}

// together returns what holds where both pieces are touched.
func together(a, b engine.Piece) *cr.Facts {
	return a.Facts.Concat(b.Facts.Since(b.Facts.Common(a.Facts))).And(a.Inside...).And(b.Inside...)
}

// collision returns the conditions under which two pieces of one root share a byte.
func collision(a, b engine.Piece) *cr.Facts {
	return together(a, b).And(cr.LT(a.Lo, b.Hi), cr.LT(b.Lo, a.Hi))
}

// apart reports whether two pieces of one root are proved to share no byte.
func apart(p *cr.Prover, a, b engine.Piece) bool {
	if a.Lo.Sub(b.Hi).Interval().Lo >= 0 || b.Lo.Sub(a.Hi).Interval().Lo >= 0 {
		return true
	}
	both := together(a, b)
	return p.Prove(both.And(cr.LT(a.Lo, b.Hi)), cr.GE(b.Lo, a.Hi)) || p.Prove(both.And(cr.LT(b.Lo, a.Hi)), cr.GE(a.Lo, b.Hi))
}

func impossible(p *cr.Prover, f *cr.Facts) bool { return p.Prove(f, cr.LT(cr.Int(0), cr.Int(0))) }
