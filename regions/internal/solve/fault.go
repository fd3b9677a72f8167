package solve

import (
	"maps"
	"slices"

	"dspcheck/cr"
	"dspcheck/internal/ir"
	"dspcheck/regions/internal/engine"
	"dspcheck/regions/internal/witness"
)

// fault describes the access under m.
func (q *question) fault(m cr.Model) (witness.Fault, bool) {
	a := q.access
	lo, loKnown := m.Eval(q.lo).Const()
	hi, hiKnown := m.Eval(q.hi).Const()
	size, sizeKnown := m.Eval(q.size).Const()
	f := witness.Fault{
		Access: a.Value.Source(), Operand: a.Operand, Write: a.Write,
		Calls: append(q.calls(), engine.Path(a.Value)...), Root: q.Outermost.Func.Object.Linked().Func,
		Object: q.root.Object, Region: q.region, Offset: lo, Size: hi - lo, Extent: size,
		Data: slices.Clone(q.held), Solution: q.solution(m),
	}
	switch {
	case q.region != nil:
		f.Kind = witness.DesignRegion
	case q.root.Kind == engine.Member:
		f.Member = q.root.Name
	}
	if a.Region != nil {
		f.Callee, f.Needs = a.Callee, a.Region
	}
	shown := cr.Model{}
	for _, v := range q.vars {
		value := m[v.sym.Rank()]
		switch {
		case v.owed() && v.Kind != engine.Entry:
		case v.Kind == engine.Datum && v.From != nil && v.From.Op != ir.Phi && (v.Role != Steer || v.From.Op == ir.Load):
			f.Data = append(f.Data, witness.Datum{Source: v.From.Source(), Pos: v.From.Pos, Name: v.Name, Value: value})
		case v.Kind == engine.Entry && v.Input.Type.Kind == ir.Int:
			shown[v.sym.Rank()] = value
		}
	}
	f.Inputs = Inputs(q.Outermost, shown)
	q.addLoops(&f, m)
	f.NeedsData = f.Solution.Ground > witness.Always || len(f.Data) > 0 || !q.certain(m)
	return f, loKnown && hiKnown && sizeKnown && size >= 0
}

func (q *question) solution(m cr.Model) *witness.Solution {
	s := &witness.Solution{Ground: max(witness.Constants, q.granted), Pair: q.describePair(), Receipt: q.input(m)}
	for _, v := range q.vars {
		switch {
		case v.Role == Steer:
			continue
		case v.owed():
			s.Ground = max(s.Ground, witness.Always)
			continue
		}
		if s.Ground = max(s.Ground, v.Ground); v.guard != nil && s.Guard == nil {
			s.Guard = v.guard
		}
		if v.Kind == engine.Entry || v.Kind == engine.Datum {
			s.Choices = append(s.Choices, witness.Choice{Name: v.Name, Source: v.source(), Value: m[v.sym.Rank()], Ground: v.Ground})
		}
	}
	return s
}

// source returns the front end's value that v stands for, or nil.
func (v *Variable) source() *ir.Value {
	switch {
	case v.Kind == engine.Entry && v.Input.Base == nil:
		return v.Result.Func.Params[v.Input.Param].Source()
	case v.From != nil:
		return v.From.Source()
	}
	return nil
}

// addLoops gives f the iterations of the loops that move its access.
func (q *question) addLoops(f *witness.Fault, m cr.Model) {
	for _, fr := range q.chain() {
		eval := func(x cr.Expr) (int64, bool) { return m.Eval(q.settle(fr.expr(x))).Const() }
		var loops []*engine.Loop
		for l := fr.access.Loop; l != nil; l = l.Parent {
			loops = append(loops, l)
		}
		for _, l := range slices.Backward(loops) {
			iteration, known := eval(l.Counter.Expr())
			if !known {
				continue
			}
			f.Loops = append(f.Loops, witness.Trip{Loop: l.Loop, Iteration: iteration})
			for _, v := range l.Variables {
				if n, ok := eval(v.Value.E); ok && v.Value.Root == nil && !v.Wraps && v.Name != "" {
					// An inner loop carries on from the value that the outer one has.
					f.Vars = slices.DeleteFunc(f.Vars, func(outer witness.Var) bool { return outer.Name == v.Name })
					f.Vars = append(f.Vars, witness.Var{Name: v.Name, Value: n})
				}
			}
		}
	}
}

// certain reports whether every run with the inputs of m makes the access.
func (q *question) certain(m cr.Model) bool {
	if q.depth > 0 || q.access.Root.Kind == engine.Choice || len(q.settled) > 0 || len(q.Outermost.Summary.Requires) > 0 ||
		slices.ContainsFunc(q.vars, func(v *Variable) bool { return v.Kind > engine.Counter }) {
		return false
	}
	// The tests that were passed over may be on inputs too.
	rest, ok := q.prover.Solve(q.facts().Map(m.Eval))
	if !ok {
		return false
	}
	maps.Copy(rest, m)
	own, _ := Certain(q.Outermost, q.access, rest)
	for _, v := range q.vars {
		own[v.sym.Rank()] = m[v.sym.Rank()]
	}
	return q.Outermost.Reaches(q.access, own)
}

// Inputs returns the values that a model gives the inputs of a function.
func Inputs(r *engine.Result, m cr.Model) witness.Inputs {
	var list witness.Inputs
	for _, in := range r.Summary.Inputs {
		if x := in.Val.E.Sym(); x != nil {
			if value, ok := m[x.Rank()]; ok {
				list = append(list, witness.Input{Term: termOf(in), Value: value, Name: in.Name})
			}
		}
	}
	return list
}

func termOf(in *engine.Input) *ir.Term {
	if in.Base == nil {
		return &ir.Term{Op: ir.Param, Type: in.Type, Int: int64(in.Param)}
	}
	place := &ir.Term{Op: ir.Addr, Type: &ir.Type{Kind: ir.Pointer, Elem: in.Base.Type}, Object: in.Base.Object}
	if in.Base.Input != nil {
		place = termOf(in.Base.Input)
	}
	if in.Offset != 0 {
		place = &ir.Term{Op: ir.PtrAdd, Type: place.Type, Args: []*ir.Term{place, {Op: ir.Const, Int: in.Offset}}, Int: 1}
	}
	if in.IsLength() {
		return &ir.Term{Op: ir.StrLen, Args: []*ir.Term{place}}
	}
	return &ir.Term{Op: ir.Load, Type: in.Type, Args: []*ir.Term{place}, Field: in.Field}
}
