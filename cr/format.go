package cr

import (
	"slices"
	"strings"
)

// String returns e as a person would write it in C, with / rounding down and ^ for a power.
func (e Expr) String() string {
	if !e.Integral() {
		return e.numerator().operand() + "/" + e.den.String()
	}
	var added, taken []string
	put := func(coef integer, text string) {
		switch size := coef.abs(); {
		case text == "":
			text = size.String()
		case !size.is(1):
			text = size.String() + "*" + text
		}
		if coef.sign() > 0 {
			added = append(added, text)
		} else {
			taken = append(taken, text)
		}
	}
	for i := 0; i < len(e.terms); i++ {
		if k, text, rest, ok := e.resugar(e.terms[i]); ok {
			put(k, text)
			e, i = rest, -1
		}
	}
	for _, t := range slices.Backward(e.terms) {
		put(t.coef, t.m.format(!t.coef.abs().is(1)))
	}
	if !e.c.is(0) {
		put(e.c, "")
	}
	if len(added)+len(taken) == 0 {
		return "0"
	}
	return strings.Join(append([]string{strings.Join(added, "+")}, taken...), "-")
}

// resugar takes out of e a remainder that its term t is part of, where that makes e shorter.
func (e Expr) resugar(t term) (k integer, text string, rest Expr, ok bool) {
	k, x, d, ok := t.remainder()
	if !ok {
		return k, "", e, false
	}
	rest = e.Sub(t.m.expr(t.coef)).Sub(x.scale(k))
	text = x.operand() + "%" + smallInt(d).String()
	if !k.abs().is(1) {
		text = "(" + text + ")"
	}
	return k, text, rest, len(rest.terms) < len(e.terms)-1
}

// operand returns e in parentheses unless it is a single factor.
func (e Expr) operand() string {
	if s := e.Sym(); s != nil && s.kind != KindFloor || e.IsConst() && e.Integral() && e.c.sign() >= 0 {
		return e.String()
	}
	return "(" + e.String() + ")"
}

func (a monomial) format(scaled bool) string {
	if len(a) == 1 && !scaled {
		return a[0].String()
	}
	var factors []string
	for _, s := range slices.Backward(a) {
		factors = append(factors, s.Expr().operand())
	}
	return strings.Join(factors, "*")
}

// String returns s as [Expr.String] writes it.
func (s *Sym) String() string {
	switch a := s.args; s.kind {
	case KindFloor:
		return a[0].operand() + "/" + a[1].operand()
	case KindMin:
		return "min(" + a[0].String() + ", " + a[1].String() + ")"
	case KindMax:
		return "max(" + a[0].String() + ", " + a[1].String() + ")"
	case KindIf:
		return "(" + Cond{a[0], s.rel}.String() + " ? " + a[1].String() + " : " + a[2].String() + ")"
	case KindPow:
		return a[0].operand() + "^" + a[1].operand()
	case KindDigits:
		return "digits(" + a[0].String() + ", " + a[1].String() + ")"
	case KindFactorial:
		return a[0].operand() + "!"
	case KindAnd, KindOr, KindXor:
		return "(" + a[0].operand() + " " + [...]string{"&", "|", "xor"}[s.kind-KindAnd] + " " + a[1].operand() + ")"
	default:
		return s.name
	}
}

// String returns c as a comparison with no negative terms.
func (c Cond) String() string {
	op := [...]string{" >= ", " == ", " != "}[c.Rel]
	var left Expr
	for _, t := range c.E.terms {
		if _, _, _, ok := c.E.resugar(t); ok {
			left = c.E.Sub(c.E.Offset()).Add(t.m[0].args[0].Offset().scale(t.coef.neg().div(t.m[0].args[1].c)))
			if t.coef.sign() > 0 {
				return left.Neg().String() + strings.Replace(op, ">", "<", 1) + c.E.Sub(left).String()
			}
			return left.String() + op + left.Sub(c.E).String()
		}
		if t.coef.sign() > 0 {
			left.terms = append(left.terms, t)
		}
	}
	right := left.Sub(c.E)
	switch {
	case left.IsConst() && !right.IsConst():
		return right.Sub(right.Offset()).String() + strings.Replace(op, ">", "<", 1) + c.E.Offset().String()
	case c.Rel == NonNegative && !right.IsConst() && right.c.is(1):
		return left.String() + " > " + right.Plus(-1).String()
	}
	return left.String() + op + right.String()
}
