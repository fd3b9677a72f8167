package formula

import "dspcheck/cr"

// A Translation puts the expressions of a callee in the terms of one call. They
// repeat the same few symbols, so each is translated once and the results share it.
// The zero Translation is ready for use.
type Translation struct {
	done map[uint64]cr.Expr // by the symbol's hash
}

// Of returns x with what variable gives in place of each variable. That is asked
// once for each, and so must be the same function in every call.
func (t *Translation) Of(x cr.Expr, variable func(*cr.Sym) cr.Expr) cr.Expr {
	return x.Rewrite(func(s *cr.Sym) (cr.Expr, bool) { return t.symbol(s, variable), true })
}

func (t *Translation) symbol(s *cr.Sym, variable func(*cr.Sym) cr.Expr) cr.Expr {
	key := s.Expr().Hash()
	x, known := t.done[key]
	if known {
		return x
	}
	if s.Kind() == cr.KindVar {
		x = variable(s)
	} else {
		x = s.Expr().Rewrite(func(inner *cr.Sym) (cr.Expr, bool) {
			if inner == s {
				return cr.Expr{}, false
			}
			return t.symbol(inner, variable), true
		})
	}
	if t.done == nil {
		t.done = map[uint64]cr.Expr{}
	}
	t.done[key] = x
	return x
}
