package cr

import "slices"

const (
	maxProducts    = 40 // rows added by multiplying
	maxFactorTerms = 4
)

// multiply adds products of rows. It keeps to those that bring no new monomial, or
// one that another product cancels: such a product is what turns i < n into
// i*m + m <= n*m.
func (x *expansion) multiply() {
	var products []monomial
	for _, r := range x.rows {
		for _, t := range r.terms {
			if len(t.m) > 1 && !containsMonomial(products, t.m) {
				products = append(products, t.m)
			}
		}
	}
	if len(products) == 0 {
		return
	}
	known := x.propagate()
	x.divide(known)
	var factors []*Sym
	for _, m := range products {
		factors = appendNew(factors, m)
		if lo := known.of(m).Lo; lo >= 0 {
			x.add(m.expr(one).Plus(-lo))
		}
	}
	// A row about one symbol is a factor only in its tightest form.
	var rows []Expr
	for _, s := range factors {
		if r := known.of(s.self[:]); r != whole {
			rows = s.within(rows, r, x.withWide)
			x.rows = s.within(x.rows, r, x.withWide)
		}
	}
	singles := len(rows)
	isFactor := func(t term) bool { return containsSym(factors, t.m[0]) }
	for _, r := range x.rows {
		if n := len(r.terms); n <= maxFactorTerms && (n > 1 || n == 1 && len(r.terms[0].m) > 1) && slices.ContainsFunc(r.terms, isFactor) {
			rows = append(rows, r)
		}
	}
	x.addProducts(rows, singles, products)
}

func containsMonomial(list []monomial, m monomial) bool {
	return slices.ContainsFunc(list, func(n monomial) bool { return n.cmp(m) == 0 })
}

// addProducts multiplies pairs of rows, the first singles of which limit one symbol.
func (x *expansion) addProducts(rows []Expr, singles int, products []monomial) {
	type bridge struct {
		a, b Expr
		m    monomial // the one new monomial
		sign int
	}
	var bridges []bridge
	limit := len(x.rows) + maxProducts
	for i, a := range rows {
		for _, b := range rows[i:] {
			switch missing, s, t := newProducts(a, b, products); {
			case missing == 0 && len(x.rows) < limit:
				x.add(a.Mul(b))
			case missing == 1 && i < singles && len(b.terms) > 1 && len(t.m) == 1:
				bridges = append(bridges, bridge{a, b, s.m.times(t.m), s.coef.sign() * t.coef.sign()})
			}
		}
	}
	for _, u := range bridges {
		if len(x.rows) < limit && slices.ContainsFunc(bridges, func(v bridge) bool { return u.sign != v.sign && u.m.cmp(v.m) == 0 && !u.b.Equal(v.b) }) {
			x.add(u.a.Mul(u.b))
		}
	}
}

// newProducts counts, up to 2, the pairs of terms whose product is not among the
// known ones, and returns the last.
func newProducts(a, b Expr, known []monomial) (count int, u, v term) {
	for _, s := range a.terms {
		for _, t := range b.terms {
			if !slices.ContainsFunc(known, func(m monomial) bool { return isProduct(m, s.m, t.m) }) {
				if count, u, v = count+1, s, t; count == 2 {
					return count, u, v
				}
			}
		}
	}
	return count, u, v
}

func isProduct(m, a, b monomial) bool {
	if len(m) != len(a)+len(b) {
		return false
	}
	for _, s := range m {
		switch {
		case len(a) > 0 && a[0].hash == s.hash:
			a = a[1:]
		case len(b) > 0 && b[0].hash == s.hash:
			b = b[1:]
		default:
			return false
		}
	}
	return true
}

// divide cancels a positive factor that all the terms of a row share. Rounding then
// turns i*s < n*s into i+1 <= n.
func (x *expansion) divide(known ranges) {
	for _, r := range x.rows {
		if r.IsConst() || r.Linear() || r.c.sign() > 0 {
			continue
		}
		for _, s := range r.terms[0].m {
			// Where the constant is negative, the row itself rules out a factor of zero.
			if known.of(s.self[:]).Lo <= int64(r.c.sign()) ||
				slices.ContainsFunc(r.terms, func(t term) bool { return !containsSym(t.m, s) }) {
				continue
			}
			x.add(horner(r.Coeffs(s)[1:], s.Expr()).Plus(int64(r.c.sign())).primitive())
			break
		}
	}
}

// A ranges holds the symbols whose intervals the rows have narrowed.
type ranges []narrowed

type narrowed struct {
	s *Sym
	r Interval
}

func (known ranges) index(s *Sym) int {
	return slices.IndexFunc(known, func(n narrowed) bool { return n.s.hash == s.hash })
}

func (known ranges) of(m monomial) Interval {
	return m.intervalBy(func(s *Sym) Interval {
		if i := known.index(s); i >= 0 {
			return known[i].r
		}
		return s.bounds
	})
}

// propagate pushes intervals through the rows a few times. It finds that m is
// positive where 0 <= j < m, which a product with m needs.
func (x *expansion) propagate() ranges {
	const passes = 3
	var known ranges
	for pass, changed := 0, true; pass < passes && changed; pass++ {
		changed = false
		for _, r := range x.rows {
			if len(r.terms) <= maxFactorTerms {
				changed = known.narrow(r) || changed
			}
		}
	}
	return known
}

// narrow limits each symbol that stands alone in a row by the most that the rest can be.
func (known *ranges) narrow(row Expr) (changed bool) {
	var parts [maxFactorTerms]Interval
	for i, t := range row.terms {
		parts[i] = known.of(t.m).mul(t.coef.interval())
	}
	for i, t := range row.terms {
		rest := row.c.interval()
		for j := range row.terms {
			if j != i {
				rest = rest.add(parts[j])
			}
		}
		if len(t.m) > 1 || t.coef.large != nil || rest.Hi == NoMax {
			continue
		}
		limit, old := floorDiv64(rest.Hi, abs64(t.coef.small)), known.of(t.m)
		r := old.Meet(Interval{NoMin, limit})
		if t.coef.sign() > 0 {
			r = old.Meet(Interval{-limit, NoMax})
		}
		if r = r.tidy(); r == old {
			continue
		}
		if at := known.index(t.m[0]); at >= 0 {
			(*known)[at].r = r
		} else {
			*known = append(*known, narrowed{t.m[0], r})
		}
		changed = true
	}
	return changed
}
