package infer

import (
	"cmp"
	"fmt"
	"math/bits"
	"slices"
	"strings"

	"dspcheck/cr"
	"dspcheck/internal/ir"
	"dspcheck/regions/internal/describe"
	"dspcheck/regions/internal/engine"
	"dspcheck/regions/internal/formula"
)

// nameable reports whether any client can write an input as it is named: it is
// reached from a parameter, by members that have the type it was read with.
func nameable(i *engine.Input) bool {
	if i.Base == nil {
		return i.Name != ""
	}
	t := i.Base.Type
	if i.Base.Input == nil || !nameable(i.Base.Input) || t == nil || t.Size <= 0 || i.Offset < 0 || i.Base.Name[0] == '*' {
		return false
	}
	return hasScalar(t, i.Offset%t.Size, i.Type)
}

func hasScalar(t *ir.Type, offset int64, scalar *ir.Type) bool {
	switch t.Kind {
	case ir.Array:
		return t.Elem.Size > 0 && hasScalar(t.Elem, offset%t.Elem.Size, scalar)
	case ir.Struct:
		inside := func(f ir.Field) bool { return f.Offset <= offset && offset < f.Offset+f.Type.Size }
		i := slices.IndexFunc(t.Fields, inside)
		return i >= 0 && !slices.ContainsFunc(t.Fields[i+1:], inside) && hasScalar(t.Fields[i].Type, offset-t.Fields[i].Offset, scalar)
	default:
		return offset == 0 && t.Kind == scalar.Kind && t.Size == scalar.Size && t.Signed == scalar.Signed
	}
}

func (in *inferrer) pointer(x *cr.Sym) bool {
	return x.Kind() == cr.KindVar && in.Var(x).Input != nil && in.Var(x).Input.Type.Kind == ir.Pointer
}

// writable reports whether a design can say x, and means x by it where f holds.
// A design's quotients round towards zero, and its pointers only occur in differences.
func (in *inferrer) writable(x cr.Expr, f *cr.Facts) bool {
	const maxDenominator = 720
	if _, _, ok := in.differences(x); !ok || !x.Times(maxDenominator).Integral() || !modest(x) {
		return false
	}
	args := func(s *cr.Sym, n int) bool {
		for i := range n {
			if _, _, ok := in.differences(s.Arg(i)); !ok || !s.Arg(i).Times(maxDenominator).Integral() || !modest(s.Arg(i)) {
				return false
			}
		}
		return true
	}
	return x.Find(func(s *cr.Sym) bool {
		switch s.Kind() {
		case cr.KindVar:
			v := in.Var(s)
			return v == nil || v.Kind != engine.Entry || !nameable(v.Input)
		case cr.KindFloor:
			return !args(s, 2) || !in.holds(f, cr.GE(s.Arg(1), cr.Int(0))) || !shifts(s) && !in.holds(f, cr.GE(s.Arg(0), cr.Int(0)))
		case cr.KindPow:
			return !args(s, 2) || !s.Arg(0).Is(2)
		case cr.KindIf:
			return !args(s, 3)
		case cr.KindDigits, cr.KindFactorial:
			return true
		default:
			return !args(s, 2)
		}
	}) == nil
}

// modest reports whether the coefficients of x fit the constants of a design.
func modest(x cr.Expr) bool {
	limits := cr.Interval{Lo: -1 << 50, Hi: 1 << 50}
	for coef := range x.Terms() {
		if !coef.Interval().Within(limits) {
			return false
		}
	}
	return x.Offset().Interval().Within(limits)
}

// shifts reports whether a quotient is best written with >>, which rounds down whatever the sign.
func shifts(s *cr.Sym) bool {
	d, ok := s.Arg(1).Const()
	single := s.Arg(0).Sym() != nil
	return ok && d > 0 && d&(d-1) == 0 && !single && s.Arg(0).Interval().Lo < 0
}

// A term is a coefficient and what it multiplies.
type term struct {
	coef int64
	text string
}

// differences takes the pointers out of x in pairs, each with the nearest that cancels it.
func (in *inferrer) differences(x cr.Expr) (pairs []term, rest cr.Expr, ok bool) {
	type use struct {
		coef int64
		sym  *cr.Sym
	}
	var open []use
	rest = x
	for coef, m := range x.Terms() {
		if k, whole := coef.Const(); whole && m.Sym() != nil && in.pointer(m.Sym()) {
			open, rest = append(open, use{k, m.Sym()}), rest.Sub(coef.Mul(m))
		} else if slices.ContainsFunc(m.Vars(), func(v *cr.Sym) bool { return in.pointer(v) && len(m.Coeffs(v)) > 1 }) {
			return nil, x, false
		}
	}
	slices.SortFunc(open, func(a, b use) int { return cmp.Compare(a.sym.Rank(), b.sym.Rank()) })
	for len(open) > 0 {
		a := open[0]
		i := slices.IndexFunc(open, func(b use) bool {
			return b.coef == -a.coef && elementSize(in.Var(b.sym).Input.Val.Root) == elementSize(in.Var(a.sym).Input.Val.Root)
		})
		if i < 0 {
			return nil, x, false
		}
		pairs = append(pairs, term{open[i].coef, "(" + in.name(open[i].sym) + "-" + in.name(a.sym) + ")"})
		open = slices.Delete(open, i, i+1)[1:]
	}
	return pairs, rest, true
}

func (in *inferrer) name(x *cr.Sym) string {
	if strings.HasPrefix(x.Name(), "*") {
		return "(" + x.Name() + ")"
	}
	return x.Name()
}

// text returns a writable expression in the syntax of designs.
func (in *inferrer) text(x cr.Expr) string {
	if s := x.Find(formula.IsChoice); s != nil && s.Kind() == cr.KindIf && x.Sym() == nil && x.Subst(s, cr.Int(1)).IsConst() {
		c, a, b, _ := s.Branches()
		return in.choice(c, x.Subst(s, a), x.Subst(s, b))
	}
	if s := x.Sub(x.Offset()).Sym(); s != nil && s.Kind() == cr.KindMax && !x.Offset().Is(0) && !s.Arg(0).Offset().Is(0) {
		return "max(" + in.text(s.Arg(0).Add(x.Offset())) + ", " + in.text(s.Arg(1).Add(x.Offset())) + ")"
	}
	if s := x.Neg().Sym(); s != nil && s.Kind() == cr.KindMax {
		return "min(" + in.text(s.Arg(0).Neg()) + ", " + in.text(s.Arg(1).Neg()) + ")"
	}
	x, fraction := describe.Split(x)
	terms, x, _ := in.differences(x)
	if len(terms) == 1 && terms[0].coef == 1 {
		terms[0].text = terms[0].text[1 : len(terms[0].text)-1]
	}
	for d := int64(2); !fraction.Is(0); d++ {
		if fraction.Times(d).Integral() {
			terms, fraction = append(terms, term{1, fmt.Sprintf("%s/%d", in.operand(fraction.Times(d)), d)}), cr.Expr{}
		}
	}
	terms, x = in.remainders(terms, x)
	var plain []term
	for coef, m := range x.Terms() {
		k, _ := coef.Const()
		plain = append(plain, term{k, in.product(m, k != 1 && k != -1)})
	}
	slices.Reverse(plain)
	offset, _ := x.Offset().Const()
	return sum(append(append(terms, plain...), term{offset, ""}))
}

// remainders takes out of x each a - d*(a/d), which is a%d.
func (in *inferrer) remainders(terms []term, x cr.Expr) ([]term, cr.Expr) {
	q := x.Find(func(s *cr.Sym) bool {
		slope, _, ok := x.Affine(s)
		if s.Kind() != cr.KindFloor || !ok || shifts(s) {
			return false
		}
		k, ok := slope.Neg().Quo(s.Arg(1))
		return ok && k.IsConst() && k.Integral() && !k.Is(0) && x.Sub(k.Mul(cr.Mod(s.Arg(0), s.Arg(1)))).Size() < x.Size()-s.Expr().Size()
	})
	if q == nil {
		return terms, x
	}
	slope, _, _ := x.Affine(q)
	k, _ := slope.Neg().Quo(q.Arg(1))
	coef, _ := k.Const()
	text := in.operand(q.Arg(0)) + "%" + in.operand(q.Arg(1))
	if coef != 1 && coef != -1 {
		text = "(" + text + ")"
	}
	return in.remainders(append(terms, term{coef, text}), x.Sub(k.Mul(cr.Mod(q.Arg(0), q.Arg(1)))))
}

// sum writes terms, those that are added first.
func sum(terms []term) string {
	var added, taken []string
	for _, t := range terms {
		size := max(t.coef, -t.coef)
		switch {
		case t.text == "":
			t.text = fmt.Sprint(size)
		case size != 1:
			t.text = fmt.Sprintf("%d*%s", size, t.text)
		}
		if t.coef > 0 {
			added = append(added, t.text)
		} else if t.coef < 0 {
			taken = append(taken, t.text)
		}
	}
	return cmp.Or(strings.Join(append([]string{strings.Join(added, "+")}, taken...), "-"), "0")
}

func (in *inferrer) product(m cr.Expr, scaled bool) string {
	if s := m.Sym(); s != nil && !scaled {
		return in.symbol(s)
	}
	var factors []string
	for !m.IsConst() {
		s := m.Find(func(s *cr.Sym) bool { return len(m.Coeffs(s)) > 1 })
		factors = append(factors, in.operand(s.Expr()))
		m, _ = m.Quo(s.Expr())
	}
	slices.Reverse(factors)
	return strings.Join(factors, "*")
}

// operand returns x in parentheses unless it is a single factor.
func (in *inferrer) operand(x cr.Expr) string {
	if n, ok := x.Const(); ok && n >= 0 || x.Sym() != nil && (x.Sym().Kind() != cr.KindFloor || shifts(x.Sym())) {
		return in.text(x)
	}
	return "(" + in.text(x) + ")"
}

func (in *inferrer) symbol(s *cr.Sym) string {
	switch s.Kind() {
	case cr.KindVar:
		return in.name(s)
	case cr.KindFloor:
		if d, _ := s.Arg(1).Const(); shifts(s) {
			return fmt.Sprintf("(%s>>%d)", in.operand(s.Arg(0)), bits.TrailingZeros64(uint64(d)))
		}
		return in.operand(s.Arg(0)) + "/" + in.operand(s.Arg(1))
	case cr.KindMin:
		return "min(" + in.text(s.Arg(0)) + ", " + in.text(s.Arg(1)) + ")"
	case cr.KindMax:
		return "max(" + in.text(s.Arg(0)) + ", " + in.text(s.Arg(1)) + ")"
	case cr.KindIf:
		c, a, b, _ := s.Branches()
		return in.choice(c, a, b)
	case cr.KindPow:
		return "(1<<" + in.operand(s.Arg(1)) + ")"
	default:
		op := map[cr.Kind]string{cr.KindAnd: "&", cr.KindOr: "|", cr.KindXor: "^"}[s.Kind()]
		return "(" + in.operand(s.Arg(0)) + op + in.operand(s.Arg(1)) + ")"
	}
}

func (in *inferrer) choice(c cr.Cond, a, b cr.Expr) string {
	return "(" + in.condition(c) + " ? " + in.text(a) + " : " + in.text(b) + ")"
}

// condition writes c as a comparison with no negative terms, and the constant on the right.
func (in *inferrer) condition(c cr.Cond) string {
	offset := c.E.Offset()
	x := c.E.Sub(offset)
	var left cr.Expr
	pairs, rest, _ := in.differences(x)
	remainders, _ := in.remainders(nil, rest)
	ordersTwo := len(pairs) == 1 && rest.Is(0) && (offset.Is(0) || offset.Is(-1) && c.Rel == cr.NonNegative)
	if whole := slices.Concat(pairs, remainders); len(whole) > 0 && !ordersTwo {
		if whole[0].coef > 0 {
			left = x
		}
	} else {
		for coef, m := range x.Terms() {
			if coef.Interval().Lo > 0 {
				left = left.Add(coef.Mul(m))
			}
		}
	}
	op := [...]string{" >= ", " == ", " != "}[c.Rel]
	if left.Is(0) {
		if offset.Is(0) && c.Rel == cr.NonNegative && in.holds(nil, cr.LE(x, offset)) {
			op = " == "
		}
		return in.text(x.Neg()) + strings.Replace(op, ">", "<", 1) + in.text(offset)
	}
	if right := left.Sub(x); c.Rel == cr.NonNegative && offset.Is(-1) && !right.Is(0) {
		return in.text(left) + " > " + in.text(right)
	}
	return in.text(left) + op + in.text(left.Sub(c.E))
}

func (in *inferrer) conjunction(conds []cr.Cond) string {
	list := make([]string, len(conds))
	for i, c := range conds {
		list[i] = in.condition(c)
	}
	return strings.Join(list, " && ")
}

func join(items []string) string { return strings.Join(items, ", ") }
