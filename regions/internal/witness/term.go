package witness

import (
	"cmp"

	"dspcheck/internal/ir"
	"dspcheck/regions/internal/witness/cell"
	"dspcheck/regions/internal/witness/decode"
	"dspcheck/regions/internal/witness/memory"
)

// A scope evaluates the terms of a design for one call. Whatever does not fit
// in 64 bits, or has no value, is poison.
type scope struct {
	m      *machine
	args   []cell.Value
	result cell.Value
	// steer says that a false comparison should suggest values to make it true.
	steer bool
}

func (s *scope) eval(t *ir.Term) cell.Value {
	s.m.meter.Steps--
	switch t.Op {
	case ir.Const:
		return cell.Value{N: t.Int}
	case ir.Param:
		if int(t.Int) >= len(s.args) {
			return cell.Poisoned
		}
		return mathematical(t, s.args[t.Int])
	case ir.Result:
		return mathematical(t, s.result)
	case ir.Addr:
		return cell.Value{T: s.m.mem.Global(t.Object).Whole}
	case ir.Load:
		return mathematical(t, s.m.world.peek(&ir.Value{Op: ir.Load, Type: t.Type, Field: t.Field}, s.eval(t.Args[0])))
	case ir.Configured:
		return s.holds(t.Args[0])
	case ir.StrLen:
		p := s.eval(t.Args[0])
		if text, known := s.m.world.spelling(p); known {
			return cell.Value{N: int64(len(text)), T: p.T.Selecting()}
		}
	case ir.Not, ir.Both, ir.Either, ir.Select:
		return s.logic(t)
	}
	if len(t.Args) != 2 {
		return cell.Poisoned
	}
	x, y := s.eval(t.Args[0]), s.eval(t.Args[1])
	switch {
	case (x.T | y.T).Has(cell.Poison):
		return cell.Poisoned
	case decode.IsComparison(t.Op):
		return s.compare(t.Op, x, y)
	case t.Op == ir.PtrDiff && s.m.mem.ObjectOf(x) == s.m.mem.ObjectOf(y) && t.Int != 0:
		return cell.Value{N: (x.N - y.N) / t.Int, T: cell.Mix(x.T, y.T.Negated())}
	case t.Op == ir.PtrAdd:
		return offset(x, y, t.Int)
	case t.Op == ir.PtrDiff || (x.T | y.T).Has(cell.ViewBits):
		return cell.Poisoned
	}
	return calculate(t.Op, x, y)
}

// mathematical turns a C value into an integer of a design.
func mathematical(t *ir.Term, c cell.Value) cell.Value {
	if typ := cell.ScalarOf(t.Type); typ.Class == cell.Floating || typ.Class == cell.Unsigned && c.N < 0 {
		return cell.Poisoned
	}
	return c
}

// offset returns p plus index times scale bytes.
func offset(p, index cell.Value, scale int64) cell.Value {
	bytes := calculate(ir.Mul, index, cell.Value{N: scale})
	if (p.T | bytes.T).Has(cell.Poison) || index.T.Has(cell.ViewBits) || bytes.N > memory.Far/2 || bytes.N < -memory.Far/2 {
		return cell.Value{T: p.T | cell.Poison}
	}
	return cell.Value{N: p.N + bytes.N, T: cell.Mix(p.T, bytes.T) | p.T&cell.ViewBits}
}

func calculate(op ir.Op, x, y cell.Value) cell.Value {
	t := cell.Mix(x.T, y.T)
	switch op {
	case ir.Min:
		return cell.Value{N: min(x.N, y.N), T: t}
	case ir.Max:
		return cell.Value{N: max(x.N, y.N), T: t}
	case ir.Sub:
		t = cell.Mix(x.T, y.T.Negated())
	case ir.Mul:
		if x.N < 0 || y.N < 0 {
			t = t.Unrelated()
		}
	case ir.Div, ir.Rem:
		if y.N == 0 {
			return cell.Poisoned
		}
	}
	n, exact := cell.Calculate(op, cell.Int64, x.N, y.N)
	if !exact {
		return cell.Poisoned
	}
	return cell.Value{N: n, T: t}
}

func (s *scope) compare(op ir.Op, x, y cell.Value) cell.Value {
	if a, b := s.m.mem.ObjectOf(x), s.m.mem.ObjectOf(y); a != b {
		return compareApart(op, x, y, a, b)
	}
	if s.steer {
		s.m.supply.Suggest(cell.Int64, x, y)
	}
	return cell.Value{N: cell.Truth(satisfies(op, cmp.Compare(x.N, y.N))), T: cell.Mix(x.T, y.T)}
}

// holds evaluates a term as a condition.
func (s *scope) holds(t *ir.Term) cell.Value {
	c := s.eval(t)
	if o := s.m.mem.ObjectOf(c); o != nil && !c.T.Has(cell.Poison) {
		return compareApart(ir.Ne, c, cell.Value{}, o, nil)
	}
	return cell.Value{N: cell.Truth(c.N != 0), T: c.T &^ cell.ViewBits}
}

func (s *scope) logic(t *ir.Term) cell.Value {
	first := s.holds(t.Args[0])
	var rest cell.Value
	switch {
	case t.Op == ir.Not:
		return cell.Value{N: 1 - first.N, T: first.T}
	case t.Op == ir.Select && first.T.Has(cell.Poison):
		return cell.Poisoned
	case t.Op == ir.Select:
		rest = s.eval(t.Args[2-first.N])
		return cell.Value{N: rest.N, T: rest.T | first.T.Selecting()}
	}
	// One operand that decides the result makes the other irrelevant.
	decisive := cell.Truth(t.Op == ir.Either)
	if first.N == decisive && !first.T.Has(cell.Poison) {
		return first
	}
	if rest = s.holds(t.Args[1]); rest.N == decisive && !rest.T.Has(cell.Poison) {
		return rest
	}
	return cell.Value{N: rest.N, T: cell.Mix(first.T, rest.T)}
}

// extent returns the start and the size in bytes of a region.
func (s *scope) extent(r *ir.Region) (start, size cell.Value) {
	first, last := s.eval(r.First), s.eval(r.Last)
	count := calculate(ir.Add, calculate(ir.Sub, last, first), cell.Value{N: 1})
	count.N = max(count.N, 0)
	size = calculate(ir.Mul, count, cell.Value{N: r.ElemSize})
	if size.N > memory.Far/2 || r.ElemSize <= 0 {
		size = cell.Poisoned
	}
	return offset(s.eval(r.Base), first, r.ElemSize), size
}
