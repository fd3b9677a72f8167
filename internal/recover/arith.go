package recover

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"dspcheck/cr"
	"dspcheck/internal/frontend/syntax"
)

// A level says how loosely an expression binds.
type level uint8

const (
	tight level = iota
	multiplicative
	additive
	loose
)

// A term is a C expression whose value, in its C type, is exactly the mathematical one.
type term struct {
	text   string
	value  cr.Expr
	typ    *syntax.Type
	level  level
	weight int   // how much there is to read
	order  int64 // outer loops are written first
}

// at returns the text as an operand that may bind no more loosely than l.
func (t term) at(l level) string {
	if t.level > l {
		return "(" + t.text + ")"
	}
	return t.text
}

func (sp *speller) number(n int64) term {
	t := term{text: fmt.Sprint(n), value: cr.Int(n), typ: sp.fn.Model.Int}
	if !sp.prove(nil, inType(t.value, t.typ)...) {
		t.text, t.typ = t.text+"LL", sp.fn.Model.LongLong
	}
	return t
}

func cast(x term, t *syntax.Type) term {
	x.text, x.typ, x.level, x.weight = "("+t.Name+")"+x.at(tight), t, tight, x.weight+2
	return x
}

func combine(x term, op string, y term, value cr.Expr, t *syntax.Type) term {
	l := multiplicative
	if op == "+" || op == "-" {
		l = additive
	}
	return term{text: x.at(l) + " " + op + " " + y.at(l-1), value: value, typ: t, level: l, weight: x.weight + y.weight}
}

// operate writes x op y in the first type that is proved to hold both and the result.
func (sp *speller) operate(x term, op string, y term, value cr.Expr) (term, error) {
	usual := sp.common(x.typ, y.typ)
	for _, t := range []*syntax.Type{usual, sp.offsetType(), sp.fn.Model.LongLong} {
		if t.Size < usual.Size || !sp.fits(x, t) || !sp.fits(y, t) || !sp.prove(sp.facts, inType(value, t)...) {
			continue
		}
		is := func(u *syntax.Type) bool { return u.Size == t.Size && u.Signed == t.Signed }
		switch {
		case is(usual):
		case !x.value.IsConst() && is(sp.common(t, y.typ)):
			x = cast(x, t)
		case is(sp.common(x.typ, t)):
			y = cast(y, t)
		default:
			x, y = cast(x, t), cast(y, t)
		}
		return combine(x, op, y, value, t), nil
	}
	return term{}, errOverflow
}

func (sp *speller) fits(x term, t *syntax.Type) bool {
	return x.typ.Signed == t.Signed && x.typ.Size <= t.Size || t.Signed && x.typ.Size < t.Size || sp.prove(sp.facts, inType(x.value, t)...)
}

// A product is one term of a polynomial.
type product struct {
	coef    int64
	factors []term
}

// products takes a polynomial with whole coefficients apart: what is added before
// what is subtracted, outer loops before inner, the constant last.
func (sp *speller) products(x cr.Expr) ([]product, bool) {
	var list []product
	for coef, m := range x.Terms() {
		c, ok := coef.Const()
		if !ok {
			return nil, false
		}
		p := product{coef: c}
		for _, s := range m.Vars() {
			for range len(m.Coeffs(s)) - 1 {
				p.factors = append(p.factors, sp.leaves[s.Rank()-leafRank])
			}
		}
		// With the counter first, no partial product is larger than the whole where the counter is 0.
		slices.SortStableFunc(p.factors, func(a, b term) int { return cmp.Compare(b.order, a.order) })
		list = append(list, p)
	}
	slices.SortStableFunc(list, func(a, b product) int {
		return cmp.Or(cmp.Compare(min(max(b.coef, 0), 1), min(max(a.coef, 0), 1)), cmp.Compare(len(b.factors), len(a.factors)),
			cmp.Compare(a.factors[0].order, b.factors[0].order))
	})
	c, ok := x.Offset().Const()
	switch {
	case c > 0 && len(list) > 0 && list[0].coef < 0:
		list = slices.Insert(list, 0, product{coef: c})
	case c != 0 || len(list) == 0:
		list = append(list, product{coef: c})
	}
	return list, ok
}

// maxDenominator allows the sum of a polynomial of degree 5.
const maxDenominator = 720

// polynomial writes a polynomial in leaves. Its value is whole, so the terms with
// fractions add up to a whole number, and are divided once and exactly.
func (sp *speller) polynomial(x cr.Expr) (term, error) {
	var whole cr.Expr
	for coef, m := range x.Terms() {
		if coef.Integral() {
			whole = whole.Add(coef.Mul(m))
		}
	}
	if x.Offset().Integral() {
		whole = whole.Add(x.Offset())
	}
	rest := x.Sub(whole)
	for d := int64(2); !rest.Is(0); d++ {
		if d > maxDenominator {
			return term{}, errUnspeakable
		}
		if !rest.Times(d).Integral() {
			continue
		}
		q, err := sp.sumOf(rest.Times(d), sp.operate)
		if err == nil {
			q, err = sp.operate(q, "/", sp.number(d), sp.real(rest))
		}
		if err != nil {
			return term{}, err
		}
		q.order = leafRank
		whole, rest = whole.Add(sp.leaf(q)), zero
	}
	t, err := sp.sumOf(whole, sp.operate)
	if wide := sp.fn.Model.LongLong; err != nil && sp.prove(sp.facts, inType(sp.real(whole), wide)...) {
		// Wrapping commutes with + - *, so only the result need fit.
		if t, err = sp.sumOf(whole, sp.modular); err == nil {
			t = cast(t, wide)
		}
	}
	return t, err
}

// modular writes x op y in the widest unsigned type, where it may wrap.
func (sp *speller) modular(x term, op string, y term, value cr.Expr) (term, error) {
	t := unsigned(sp.fn.Model.LongLong)
	if u := sp.common(x.typ, y.typ); u.Signed || u.Size < t.Size {
		x = cast(x, t)
	}
	return combine(x, op, y, value, t), nil
}

type operation func(x term, op string, y term, value cr.Expr) (term, error)

func (sp *speller) sumOf(x cr.Expr, operate operation) (sum term, err error) {
	list, ok := sp.products(x)
	if !ok {
		return term{}, errOverflow
	}
	for i, p := range list {
		factors, negated := p.factors, i == 0 && p.coef == -1 && len(p.factors) > 0
		if i == 0 && !negated && (p.coef != 1 || len(factors) == 0) {
			factors = slices.Insert(factors, 0, sp.number(p.coef))
		} else if size := max(p.coef, -p.coef); size != 1 || len(factors) == 0 {
			factors = slices.Insert(factors, 0, sp.number(size))
		}
		t := factors[0]
		for _, f := range factors[1:] {
			if t, err = operate(t, "*", f, t.value.Mul(f.value)); err != nil {
				return term{}, err
			}
		}
		switch {
		case negated:
			// In -a * b the sign would go to a alone, which may be of a narrower or unsigned type.
			t.text, t.level = t.at(tight), tight
			sum, err = operate(sp.number(0), "-", t, t.value.Neg())
			if rest, plain := strings.CutPrefix(sum.text, "0 - "); plain {
				sum.text = "-" + rest
			}
		case i == 0:
			sum = t
		case p.coef < 0:
			sum, err = operate(sum, "-", t, sum.value.Sub(t.value))
		default:
			sum, err = operate(sum, "+", t, sum.value.Add(t.value))
		}
		if err != nil {
			return term{}, err
		}
	}
	return sum, nil
}
