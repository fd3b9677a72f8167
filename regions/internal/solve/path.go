package solve

import (
	"slices"

	"dspcheck/cr"
	"dspcheck/internal/ir"
	"dspcheck/regions/internal/budget"
	"dspcheck/regions/internal/engine"
	"dspcheck/regions/internal/witness"
)

// credible reports whether a run with the values of m can get to the access. The
// facts alone do not say: a join forgets some, and a test that the engine did not
// follow leaves none.
func (q *question) credible(m cr.Model) bool {
	if q.testsLiteral() || q.prover.Prove(q.facts().Map(m.Eval), never) || q.changesItsMind() {
		return false
	}
	for _, f := range q.chain() {
		w := walk{question: q, frame: f, model: m, goal: f.access.Value.Block, known: map[*ir.Block]bool{}}
		if q.breaksRequirement(f, m) || !w.arrives(f.Func.Blocks[0]) {
			return false
		}
	}
	return true
}

// testsLiteral reports whether the object is a string literal, and the way to the access
// depends on data. That may be a comparison which the literal cannot pass.
func (q *question) testsLiteral() bool {
	o := q.root.Object
	return o != nil && o.Storage == ir.Literal && slices.ContainsFunc(q.facts().Vars(), func(x *cr.Sym) bool { return q.describe(x).Kind == engine.Datum })
}

// breaksRequirement reports whether the evaluation of f does not hold under m.
func (q *question) breaksRequirement(f *frame, m cr.Model) bool {
	eval := func(x cr.Expr) cr.Expr { return m.Eval(f.expr(x)) }
	return slices.ContainsFunc(f.Summary.Requires, func(r engine.Requirement) bool {
		holds, known := r.Cond.Map(eval).Decided()
		return known && !holds && r.Guard.Map(eval) == nil
	})
}

// A walk looks for a way through one function that the model does not rule out.
type walk struct {
	*question
	frame *frame
	model cr.Model
	goal  *ir.Block
	known map[*ir.Block]bool
}

func (w walk) arrives(b *ir.Block) bool {
	if b.Index >= w.goal.Index {
		return b == w.goal
	}
	arrives, ok := w.known[b]
	if !ok {
		arrives = w.leaves(b)
		w.known[b] = arrives
	}
	return arrives
}

func (w walk) leaves(b *ir.Block) bool {
	onward := func(next *ir.Block) bool { return next.Index > b.Index && w.arrives(next) }
	c, ok := w.frame.test(b)
	if !ok || c.E.IsConst() {
		return slices.ContainsFunc(b.Succs, onward)
	}
	c = c.Map(w.settle)
	if holds, known := c.Map(w.model.Eval).Decided(); known {
		next := b.Succs[1]
		if holds {
			next = b.Succs[0]
		}
		// A loop that comes before the access goes round as often as it must.
		if l := b.Loop; l != nil && !l.Contains(w.goal) && slices.ContainsFunc(b.Succs, func(s *ir.Block) bool { return !l.Contains(s) }) {
			return slices.ContainsFunc(b.Succs, onward)
		}
		return (!isAlarm(next) || !w.concerns(c.E)) && onward(next)
	}
	if !w.concerns(c.E) && w.mayGuard(b.Control) {
		// Nobody knows which way it goes, so the access must be reached either way.
		return !slices.ContainsFunc(b.Succs, func(next *ir.Block) bool {
			return isAlarm(next) || !onward(next) && (next.Index > b.Index || next.Loop.Contains(w.goal))
		})
	}
	return slices.ContainsFunc(b.Succs, onward)
}

// concerns reports whether x has a variable that moves the access.
func (q *question) concerns(x cr.Expr) bool {
	return slices.ContainsFunc(q.vars, func(v *Variable) bool { return v.Role == Index && x.Mentions(v.sym) })
}

// mayGuard reports whether a test, of which the engine made nothing, was computed
// from what moves the access: by a call, a table, floating point, or a second read.
func (w walk) mayGuard(test *ir.Value) bool {
	var sources []*ir.Value
	for _, v := range w.vars {
		if v.Role == Index && !v.owed() && v.Ground != witness.Received && v.Ground != witness.OwnBlock && v.frame == w.frame && v.Kind == engine.Datum && v.From != nil {
			sources = append(sources, w.ancestors(v.From, func(a *ir.Value) bool { return a.Type != nil && a.Type.Kind == ir.Float })...)
		}
	}
	return slices.ContainsFunc(w.ancestors(test, func(*ir.Value) bool { return true }), func(a *ir.Value) bool {
		if slices.ContainsFunc(sources, func(s *ir.Value) bool { return sameRead(a, s) }) {
			return true
		}
		if p := w.pair; p != nil && w.frame.caller == nil && a.Op == ir.Param && p.length.Base == nil && int(a.Int) == p.length.Param && !understood(test) {
			return true
		}
		x, ok := w.frame.Value(a)
		return ok && x.Root == nil && w.movesWith(w.settle(w.frame.expr(x.E)))
	})
}

// understood reports whether the front end could work out a test, and both of its sides.
func understood(test *ir.Value) bool {
	return test.Op != ir.Unknown && !slices.ContainsFunc(test.Args, func(a *ir.Value) bool { return unconverted(a).Op == ir.Unknown })
}

// movesWith reports whether x has a variable that the witness chose to move the
// access, or one that a loop changes along with such a counter.
func (w walk) movesWith(x cr.Expr) bool {
	return slices.ContainsFunc(x.Vars(), func(s *cr.Sym) bool {
		f, own := w.owner(s)
		if l := f.loopOf(own); l != nil && f.Var(own).Kind == engine.Carried {
			s = f.expr(l.Counter.Expr()).Sym()
		}
		v := w.find(s)
		return v != nil && v.Role == Index && !v.owed() && v.Ground != witness.OwnBlock && !w.judged(v)
	})
}

// sameRead reports whether a is b, or reads the same member or variable again.
func sameRead(a, b *ir.Value) bool {
	if a == b || a.Op != ir.Load || b.Op != ir.Load || a.Volatile {
		return a == b
	}
	p, q := a.Args[0], b.Args[0]
	return a.Field != "" && a.Field == b.Field || p == q || p.Op == ir.Addr && q.Op == ir.Addr && p.Object == q.Object
}

// ancestors returns v and the values that it is computed from, through those that
// follow accepts. What a buffer holds does not depend on its index, as a table's entry does.
func (s *solver) ancestors(v *ir.Value, follow func(*ir.Value) bool) []*ir.Value {
	list := []*ir.Value{v}
	for i := 0; i < len(list) && len(list) < budget.SolveAncestors; i++ {
		from := list[i].Args
		switch a := list[i]; {
		case a.Op == ir.Load && s.fromTable(a):
			from = indices(a.Args[0])
		case a.Op == ir.Load, a.Op == ir.PtrAdd, a.Op == ir.Alloc:
			from = nil
		}
		for _, a := range from {
			if a.Op != ir.Const && follow(a) && !slices.Contains(list, a) {
				list = append(list, a)
			}
		}
	}
	return list
}

// indices returns the integers that were added to make the pointer p.
func indices(p *ir.Value) []*ir.Value {
	var list []*ir.Value
	for ; p.Op == ir.PtrAdd || p.Op == ir.Member || p.Op == ir.Convert && p.Args[0].Type.Kind == ir.Pointer; p = p.Args[0] {
		list = append(list, p.Args[1:]...)
	}
	return list
}

// isAlarm reports whether b is the only arm of a test, and ends in a call that may
// be meant never to return. Few such handlers are declared noreturn.
func isAlarm(b *ir.Block) bool {
	skips := func(p *ir.Block) bool { return p.Kind == ir.If && slices.Contains(p.Succs, b.Succs[0]) }
	if b.Kind != ir.Jump || len(b.Values) == 0 || !slices.ContainsFunc(b.Preds, skips) {
		return false
	}
	last := b.Values[len(b.Values)-1]
	return (last.Op == ir.Call || last.Op == ir.Havoc) && (last.Type == nil || last.Type.Kind == ir.Void)
}
