package engine

import (
	"dspcheck/cr"
	"dspcheck/internal/ir"
	"dspcheck/regions/internal/formula"
	"dspcheck/regions/internal/role"
)

// A scope gives meaning to the terms of a design.
type scope struct {
	*evaluator
	param  func(i int, t *ir.Type) Val
	mem    *memory
	result Val
}

func (s scope) term(t *ir.Term) Val {
	switch t.Op {
	case ir.Const:
		if t.Type != nil && t.Type.Kind == ir.Pointer {
			return constant(t.Int, t.Type)
		}
		return integer(cr.Int(t.Int))
	case ir.Param:
		return s.param(int(t.Int), t.Type)
	case ir.Addr:
		return pointer(s.global(t.Object), zero)
	case ir.Result:
		return s.result
	case ir.Load:
		return s.settle(s.load(s.mem, s.place(t.Args[0]), t.Type, t.Field), t.Type, role.Length)
	case ir.StrLen:
		return integer(s.length(s.mem, s.place(t.Args[0]), s.textType()))
	case ir.Configured: // in a function's own body, the fields are at hand
		return s.term(t.Args[0])
	case ir.ItemSize, ir.ElemSize:
		return integer(s.ranged(cr.Interval{Hi: cr.NoMax}, "how a queue or a device was set up"))
	case ir.PtrAdd:
		return s.place(t.Args[0]).plus(s.number(t.Args[1]).Times(t.Int))
	case ir.PtrDiff:
		return integer(elements(distance(s.place(t.Args[0]), s.place(t.Args[1])), t.Int))
	case ir.Select:
		return s.choose(s.cond(t.Args[0]), s.term(t.Args[1]), s.term(t.Args[2]), t.Type)
	case ir.Eq, ir.Ne, ir.Lt, ir.Le, ir.Not, ir.Both, ir.Either:
		return integer(cr.If(s.cond(t), one, zero))
	default:
		return integer(s.operation(t.Op, s.number(t.Args[0]), s.number(t.Args[1])))
	}
}

func (s scope) place(t *ir.Term) Val {
	if p := s.term(t); p.Root != nil {
		return p
	}
	return s.datum(anyPointer, "a design that names something unknown")
}

func (s scope) number(t *ir.Term) cr.Expr {
	if x := s.term(t); x.valid && x.Root == nil {
		return x.E
	}
	return s.ranged(anyInteger, "a design that names something unknown")
}

func (s scope) operation(op ir.Op, a, b cr.Expr) cr.Expr {
	x, ok := formula.Apply(op, a, b)
	switch {
	case !ok:
		return s.ranged(anyInteger, "a design that names something unknown")
	case op == ir.Div || op == ir.Rem:
		return s.prover.Simplify(s.cur.facts, x)
	}
	return x
}

func (s scope) cond(t *ir.Term) cr.Cond {
	switch t.Op {
	case ir.Not:
		return s.cond(t.Args[0]).Not()
	case ir.Both:
		return cr.GE(cr.If(s.cond(t.Args[0]), cr.If(s.cond(t.Args[1]), one, zero), zero), one)
	case ir.Either:
		return cr.GE(cr.If(s.cond(t.Args[0]), one, cr.If(s.cond(t.Args[1]), one, zero)), one)
	case ir.Eq:
		return s.unequal(t).Not()
	case ir.Ne:
		return s.unequal(t)
	case ir.Lt:
		return cr.LT(s.difference(t), zero)
	case ir.Le:
		return cr.LE(s.difference(t), zero)
	default:
		return s.differ(s.term(t), integer(zero), nil)
	}
}

func (s scope) unequal(t *ir.Term) cr.Cond {
	a, b := s.term(t.Args[0]), s.term(t.Args[1])
	if a.Root == nil {
		a, b = b, a
	}
	return s.differ(a, b, nil)
}

func (s scope) difference(t *ir.Term) cr.Expr {
	switch a, b := s.term(t.Args[0]), s.term(t.Args[1]); {
	case a.Root != nil && b.Root != nil:
		return distance(a, b)
	case a.valid && b.valid && a.Root == nil && b.Root == nil:
		return a.E.Sub(b.E)
	}
	return s.ranged(anyInteger, "a design that names something unknown")
}
