package cr

import (
	"iter"
	"slices"
)

// Sym returns the symbol that e consists of, or nil if e is anything more.
func (e Expr) Sym() *Sym {
	if len(e.terms) == 1 && e.Integral() && e.c.is(0) && e.terms[0].coef.is(1) && len(e.terms[0].m) == 1 {
		return e.terms[0].m[0]
	}
	return nil
}

// top returns the greatest symbol of a polynomial that is not constant.
func (e Expr) top() *Sym { return e.terms[0].m[0] }

// Rank returns the greatest rank of a variable in e, or 0 if there is none.
func (e Expr) Rank() int64 {
	if e.IsConst() {
		return 0
	}
	return e.top().rank
}

// Size returns the number of symbols in e, written out as a tree.
func (e Expr) Size() int {
	n := 0
	for _, t := range e.terms {
		for _, s := range t.m {
			n += int(s.size)
		}
	}
	return n
}

func (e Expr) mask() uint64 {
	var mask uint64
	for _, t := range e.terms {
		for _, s := range t.m {
			mask |= s.mask
		}
	}
	return mask
}

func (e Expr) tests() uint64 {
	var tests uint64
	for _, t := range e.terms {
		for _, s := range t.m {
			tests |= s.tests
		}
	}
	return tests
}

// Linear reports whether no term of e multiplies symbols.
func (e Expr) Linear() bool {
	return !slices.ContainsFunc(e.terms, func(t term) bool { return len(t.m) > 1 })
}

// Terms yields each term of e but the constant, as a coefficient and a product of symbols.
func (e Expr) Terms() iter.Seq2[Expr, Expr] {
	return func(yield func(Expr, Expr) bool) {
		for _, t := range e.terms {
			if !yield(Expr{c: t.coef}.reduce(e.denom()), t.m.expr(one)) {
				return
			}
		}
	}
}

// Offset returns the constant term of e.
func (e Expr) Offset() Expr { return Expr{c: e.c}.reduce(e.denom()) }

// Integral reports whether all the coefficients of e are integers.
func (e Expr) Integral() bool { return e.den == integer{} }

// Find returns a symbol of e, at any depth, for which match holds, or nil. It
// tries greater symbols first, and a function before its arguments.
func (e Expr) Find(match func(*Sym) bool) *Sym {
	for _, t := range e.terms {
		for _, s := range t.m {
			if match(s) {
				return s
			}
			for _, a := range s.args {
				if found := a.Find(match); found != nil {
					return found
				}
			}
		}
	}
	return nil
}

// Mentions reports whether x occurs in e at any depth.
func (e Expr) Mentions(x *Sym) bool {
	for _, t := range e.terms {
		for _, s := range t.m {
			if s.mentions(x) {
				return true
			}
		}
	}
	return false
}

func (s *Sym) mentions(x *Sym) bool {
	if s.hash == x.hash {
		return true
	}
	return s.mask&x.mask == x.mask && s.rank >= x.rank && slices.ContainsFunc(s.args, func(a Expr) bool { return a.Mentions(x) })
}

// Vars returns the variables of e, each once.
func (e Expr) Vars() []*Sym { return e.appendVars(nil) }

func (e Expr) appendVars(vars []*Sym) []*Sym {
	e.Find(func(s *Sym) bool {
		if s.kind == KindVar && !containsSym(vars, s) {
			vars = append(vars, s)
		}
		return false
	})
	return vars
}

// appendNew appends the symbols of more that list lacks.
func appendNew(list, more []*Sym) []*Sym {
	for _, s := range more {
		if !containsSym(list, s) {
			list = append(list, s)
		}
	}
	return list
}

func containsSym(list []*Sym, s *Sym) bool {
	for _, t := range list {
		if t.hash == s.hash {
			return true
		}
	}
	return false
}

// Coeffs writes e as a polynomial in x and returns its coefficients, the constant
// first. They still mention x where it is the argument of a function.
func (e Expr) Coeffs(x *Sym) []Expr {
	out := []Expr{{c: e.c}}
	for _, t := range e.terms {
		rest := t.m
		if containsSym(rest, x) {
			rest = slices.DeleteFunc(slices.Clone(rest), func(s *Sym) bool { return s.hash == x.hash })
		}
		n := len(t.m) - len(rest)
		for len(out) <= n {
			out = append(out, Expr{})
		}
		if len(rest) == 0 {
			out[n].c = t.coef
		} else {
			out[n].terms = append(out[n].terms, term{t.coef, rest})
		}
	}
	for i := range out {
		out[i].terms = collect(out[i].terms)
		out[i] = out[i].reduce(e.denom())
	}
	return out
}

// Affine writes e as slope*x + rest, if neither part then mentions x.
func (e Expr) Affine(x *Sym) (slope, rest Expr, ok bool) {
	if !e.Mentions(x) {
		return Expr{}, e, true
	}
	c := e.Coeffs(x)
	if len(c) != 2 || c[0].Mentions(x) || c[1].Mentions(x) {
		return Expr{}, Expr{}, false
	}
	return c[1], c[0], true
}
