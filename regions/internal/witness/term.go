package witness

import (
	"cmp"

	"dspcheck/internal/ir"
)

// A scope evaluates the terms of a design for one call. Whatever does not fit
// in 64 bits, or has no value, is poison.
type scope struct {
	m      *machine
	args   []cell
	result cell
	// steer says that a false comparison should suggest values to make it true.
	steer bool
}

func (s *scope) eval(t *ir.Term) cell {
	s.m.steps--
	switch t.Op {
	case ir.Const:
		return cell{n: t.Int}
	case ir.Param:
		if int(t.Int) >= len(s.args) {
			return poisoned
		}
		return mathematical(t, s.args[t.Int])
	case ir.Result:
		return mathematical(t, s.result)
	case ir.Addr:
		return cell{t: s.m.global(t.Object).whole}
	case ir.Load:
		return mathematical(t, s.m.peek(&ir.Value{Op: ir.Load, Type: t.Type, Field: t.Field}, s.eval(t.Args[0])))
	case ir.Not, ir.Both, ir.Either, ir.Select:
		return s.logic(t)
	}
	if len(t.Args) != 2 {
		return poisoned
	}
	x, y := s.eval(t.Args[0]), s.eval(t.Args[1])
	switch {
	case (x.t | y.t).has(poison):
		return poisoned
	case isComparison(t.Op):
		return s.compare(t.Op, x, y)
	case t.Op == ir.PtrDiff && s.m.objectOf(x) == s.m.objectOf(y) && t.Int != 0:
		return cell{(x.n - y.n) / t.Int, mix(x.t, y.t.negated())}
	case t.Op == ir.PtrAdd:
		return offset(x, y, t.Int)
	case t.Op == ir.PtrDiff || (x.t | y.t).has(viewBits):
		return poisoned
	}
	return calculate(t.Op, x, y)
}

// mathematical turns a C value into an integer of a design.
func mathematical(t *ir.Term, c cell) cell {
	if typ := scalarOf(t.Type); typ.class == floating || typ.class == unsigned && c.n < 0 {
		return poisoned
	}
	return c
}

// offset returns p plus index times scale bytes.
func offset(p, index cell, scale int64) cell {
	bytes := calculate(ir.Mul, index, cell{n: scale})
	if (p.t | bytes.t).has(poison) || index.t.has(viewBits) || bytes.n > far/2 || bytes.n < -far/2 {
		return cell{t: p.t | poison}
	}
	return cell{p.n + bytes.n, mix(p.t, bytes.t) | p.t&viewBits}
}

func calculate(op ir.Op, x, y cell) cell {
	t := mix(x.t, y.t)
	switch op {
	case ir.Min:
		return cell{min(x.n, y.n), t}
	case ir.Max:
		return cell{max(x.n, y.n), t}
	case ir.Sub:
		t = mix(x.t, y.t.negated())
	case ir.Mul:
		if x.n < 0 || y.n < 0 {
			t = t.unrelated()
		}
	case ir.Div, ir.Rem:
		if y.n == 0 {
			return poisoned
		}
	}
	n, exact := integerResult(op, widest, x.n, y.n)
	if !exact {
		return poisoned
	}
	return cell{n, t}
}

func (s *scope) compare(op ir.Op, x, y cell) cell {
	if a, b := s.m.objectOf(x), s.m.objectOf(y); a != b {
		return compareApart(op, x, y, a, b)
	}
	if s.steer {
		s.m.suggest(widest, x, y)
	}
	return cell{truth(satisfies(op, cmp.Compare(x.n, y.n))), mix(x.t, y.t)}
}

// holds evaluates a term as a condition.
func (s *scope) holds(t *ir.Term) cell {
	c := s.eval(t)
	if o := s.m.objectOf(c); o != nil && !c.t.has(poison) {
		return compareApart(ir.Ne, c, cell{}, o, nil)
	}
	return cell{truth(c.n != 0), c.t &^ viewBits}
}

func (s *scope) logic(t *ir.Term) cell {
	first := s.holds(t.Args[0])
	var rest cell
	switch {
	case t.Op == ir.Not:
		return cell{1 - first.n, first.t}
	case t.Op == ir.Select && first.t.has(poison):
		return poisoned
	case t.Op == ir.Select:
		rest = s.eval(t.Args[2-first.n])
		return cell{rest.n, rest.t | first.t.selecting()}
	}
	// One operand that decides the result makes the other irrelevant.
	decisive := truth(t.Op == ir.Either)
	if first.n == decisive && !first.t.has(poison) {
		return first
	}
	if rest = s.holds(t.Args[1]); rest.n == decisive && !rest.t.has(poison) {
		return rest
	}
	return cell{rest.n, mix(first.t, rest.t)}
}

// extent returns the start and the size in bytes of a region.
func (s *scope) extent(r *ir.Region) (start, size cell) {
	first, last := s.eval(r.First), s.eval(r.Last)
	count := calculate(ir.Add, calculate(ir.Sub, last, first), cell{n: 1})
	count.n = max(count.n, 0)
	size = calculate(ir.Mul, count, cell{n: r.ElemSize})
	if size.n > far/2 || r.ElemSize <= 0 {
		size = poisoned
	}
	return offset(s.eval(r.Base), first, r.ElemSize), size
}

// walk calls visit for t and each term within it.
func walk(t *ir.Term, visit func(*ir.Term)) {
	visit(t)
	for _, arg := range t.Args {
		walk(arg, visit)
	}
}
