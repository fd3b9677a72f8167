package cr

// Subst returns e with v in place of x.
func (e Expr) Subst(x *Sym, v Expr) Expr {
	r := rewriter{mask: x.mask, replace: func(s *Sym) (Expr, bool) { return v, s.hash == x.hash }}
	r.expr(&e)
	return e
}

// Rewrite replaces, all at once, the symbols of e for which f returns true. It
// looks into the arguments of the others, but not into what f returns.
func (e Expr) Rewrite(f func(*Sym) (Expr, bool)) Expr {
	r := rewriter{replace: f}
	r.expr(&e)
	return e
}

// Given returns e as it is where c holds: each choice that turns on c itself is made.
func (e Expr) Given(c Cond) Expr {
	tests := e.tests()
	if tests == 0 || tests&c.bit() == 0 {
		return e
	}
	r := rewriter{mask: c.E.mask(), tests: c.bit(), replace: func(s *Sym) (Expr, bool) {
		switch on, then, otherwise, ok := s.Branches(); {
		case ok && on.Equal(c):
			return then.Given(c), true
		case ok && on.opposes(c):
			return otherwise.Given(c), true
		}
		return Expr{}, false
	}}
	r.expr(&e)
	return e
}

// A rewriter passes over the symbols that lack some bit of its two masks.
type rewriter struct {
	mask, tests uint64
	replace     func(*Sym) (Expr, bool)
	done        []rewritten
}

// A rewritten is what became of a large symbol. The arms of a choice often have the same
// one in them, so that a tree is far larger than the symbols it is made of.
type rewritten struct {
	from    *Sym
	to      Expr
	changed bool
}

// A rewriter remembers so many symbols, of at least such a size.
const rememberedSymbols, rememberedSize = 64, 12

// expr rewrites e in place, and reports whether anything was replaced.
func (r *rewriter) expr(e *Expr) bool {
	var room [8]term
	terms, sum, changed := room[:0], Expr{c: e.c}, false
	for i, t := range e.terms {
		var product Expr
		switch replaced := r.term(t, &product); {
		case replaced && !changed:
			terms, changed = append(terms, e.terms[:i]...), true
		case !replaced && changed:
			terms = append(terms, t)
			continue
		case !replaced:
			continue
		}
		if sum.terms == nil || !product.Integral() {
			sum = sum.Add(product)
		} else {
			terms, sum = append(terms, product.terms...), sum.Add(Expr{c: product.c})
		}
	}
	if changed {
		*e = sum.Add(Expr{terms: append([]term(nil), collect(terms)...)}).over(e.denom())
	}
	return changed
}

func (r *rewriter) term(t term, product *Expr) (changed bool) {
	for i, s := range t.m {
		var v Expr
		switch replaced := s.mask&r.mask == r.mask && s.tests&r.tests == r.tests && r.symbol(s, &v); {
		case replaced && !changed:
			*product, changed = t.m[:i].expr(t.coef).Mul(v), true
		case replaced:
			*product = product.Mul(v)
		case changed:
			*product = product.Mul(s.Expr())
		}
	}
	return changed
}

func (r *rewriter) symbol(s *Sym, v *Expr) (changed bool) {
	if *v, changed = r.replace(s); changed || s.kind == KindVar {
		return changed && v.Sym() != s
	}
	large := s.size >= rememberedSize
	for i := len(r.done) - 1; large && i >= 0; i-- {
		if d := &r.done[i]; d.from == s {
			*v = d.to
			return d.changed
		}
	}
	var room [3]Expr
	args := append(room[:0], s.args...)
	for i := range args {
		changed = r.expr(&args[i]) || changed
	}
	if changed {
		*v = s.with(args)
	}
	if large && len(r.done) < rememberedSymbols {
		r.done = append(r.done, rewritten{s, *v, changed})
	}
	return changed
}
