package depend

import (
	"slices"

	"dspcheck/cr"
	"dspcheck/internal/ir"
	"dspcheck/regions/internal/engine"
)

// scalars reports the variables that one iteration hands to the next. One with a
// closed form is no dependence, since each iteration can work it out for itself.
func (t *tester) scalars() {
	for _, phi := range t.loop.Loop.Header.Values {
		closed := func(v *engine.Variable) bool { return v.Phi == phi && v.Closed && !v.Lost }
		if phi.Op != ir.Phi || slices.Contains(t.Private, phi.Name) || slices.ContainsFunc(t.loop.Variables, closed) {
			continue
		}
		d := &Dependence{Kind: Output, Name: phi.Name, Scalar: true, Source: phi, Sink: phi}
		if d.Name == "" {
			d.Name = "a variable"
		}
		update := t.update(phi)
		if update != nil {
			d.Source, d.Sink = update, update
		}
		readers, tested := t.readers(phi)
		if len(readers) > 0 {
			d.Sink = readers[0]
		}
		if len(readers) > 0 || tested {
			d.Kind, d.Reduction = Flow, !tested && t.accumulates(phi)
		}
		if update != nil && (d.Kind == Output || t.direct(d.Sink, phi)) {
			d.Witness = t.twice(d.Name, d.Source, d.Sink)
		}
		t.answer.Dependences = append(t.answer.Dependences, d)
	}
}

// update returns the operation that gives a loop's variable its next value, or
// nil if that depends on a branch.
func (t *tester) update(phi *ir.Value) *ir.Value {
	for range len(t.Func.Loops) {
		var next []*ir.Value
		for i, from := range phi.Block.Preds {
			if phi.Block.Loop.Contains(from) {
				next = appendNew(next, phi.Args[i])
			}
		}
		switch v := next[0]; {
		case len(next) > 1 || v.Block == nil || !t.loop.Loop.Contains(v.Block):
			return nil
		case v.Op != ir.Phi:
			return v
		case !isHead(v) || v.Block.Loop == t.loop.Loop:
			return nil
		default:
			phi = v
		}
	}
	return nil
}

func isHead(v *ir.Value) bool {
	return v.Op == ir.Phi && v.Block.Loop != nil && v.Block.Loop.Header == v.Block
}

// direct reports whether v reads phi, with no branch that might replace it first.
func (t *tester) direct(v, phi *ir.Value) bool {
	return slices.ContainsFunc(v.Args, func(x *ir.Value) bool {
		return x == phi || isHead(x) && x.Block.Index > phi.Block.Index && slices.Contains(x.Args, phi)
	})
}

// spread returns the values of the loop that v reaches through those that pass selects.
func (t *tester) spread(v *ir.Value, pass func(*ir.Value) bool) map[*ir.Value]bool {
	set, values := map[*ir.Value]bool{v: true}, t.values()
	for grown := true; grown; {
		grown = false
		for _, w := range values {
			if !set[w] && pass(w) && slices.ContainsFunc(w.Args, func(x *ir.Value) bool { return set[x] }) {
				set[w], grown = true, true
			}
		}
	}
	return set
}

// users returns the values of the loop that use one of set and are not in it,
// and whether a branch does.
func (t *tester) users(set map[*ir.Value]bool) (list []*ir.Value, tested bool) {
	for _, v := range t.values() {
		if !set[v] && slices.ContainsFunc(v.Args, func(x *ir.Value) bool { return set[x] }) {
			list = append(list, v)
		}
	}
	blocks := t.Func.Blocks[t.loop.Loop.Header.Index:t.loop.Loop.End]
	return list, slices.ContainsFunc(blocks, func(b *ir.Block) bool { return set[b.Control] })
}

// readers returns the operations that may see the value that an iteration starts with.
func (t *tester) readers(phi *ir.Value) (list []*ir.Value, tested bool) {
	return t.users(t.spread(phi, func(v *ir.Value) bool { return v.Op == ir.Phi }))
}

// accumulates reports whether one associative operation is all that is done to phi.
func (t *tester) accumulates(phi *ir.Value) bool {
	if phi.Type.Kind == ir.Pointer {
		return false
	}
	return slices.ContainsFunc([]ir.Op{ir.Add, ir.Mul, ir.And, ir.Or, ir.Xor}, func(op ir.Op) bool {
		set := t.spread(phi, func(v *ir.Value) bool {
			return v.Op == ir.Phi || v.Op == ir.Convert || v.Op == op || v.Op == ir.Sub && op == ir.Add
		})
		for v := range set {
			other := v != phi && v.Op == ir.Phi && v.Block == phi.Block
			if other || v.Op != ir.Phi && len(v.Args) == 2 && set[v.Args[1]] && (v.Op == ir.Sub || set[v.Args[0]]) {
				return false
			}
		}
		users, tested := t.users(set)
		return len(users) == 0 && !tested
	})
}

// twice looks for a run that evaluates source in one iteration and sink in the next.
func (t *tester) twice(name string, source, sink *ir.Value) *Witness {
	first, second := t.visit(source), t.visit(sink)
	if first == nil || second == nil {
		return nil
	}
	f := first.Facts.Concat(second.Facts.Map(t.later)).And(cr.EQ(t.gap(), cr.Int(0)))
	var w *Witness
	t.always(f, nil, func(g *cr.Facts) bool {
		m, ok := t.prover.Solve(g)
		a, b := t.pin(first, m, func(x cr.Expr) cr.Expr { return x }), t.pin(second, m, t.later)
		if ok && t.Reaches(first, a) && t.Reaches(second, b) {
			w = &Witness{Inputs: t.inputs(a, b), Source: t.iteration(first.Loop, a), Sink: t.iteration(second.Loop, b), Place: name}
		}
		return w != nil
	})
	return w
}

// visit returns an access that stands for the evaluation of v in a full
// iteration of each loop around it, or nil if one of them cannot be reached.
func (t *tester) visit(v *ir.Value) *engine.Access {
	i := slices.IndexFunc(t.Loops, func(l *engine.Loop) bool { return l.Loop == v.Block.Loop })
	if i < 0 {
		return nil
	}
	l := t.Loops[i]
	return &engine.Access{Value: v, Root: &engine.Root{}, Loop: l, Facts: l.Entry.And(cr.LT(l.Counter.Expr(), trips(l)))}
}

// Race returns a run in which two iterations of a loop of f.Func both assign the
// named scalar, or nil if none is certain.
func (f *Func) Race(l *ir.Loop, name string) *Dependence {
	t := f.newTester(f.exact, l)
	if t == nil {
		return nil
	}
	for _, v := range t.values() {
		if v.Name != name || v.Via != l.Via || v.Op == ir.Phi || v.Op == ir.Member {
			continue
		}
		if w := t.twice(name, v, v); w != nil {
			return &Dependence{Kind: Output, Name: name, Scalar: true, Source: v, Sink: v, Witness: w}
		}
	}
	return nil
}
