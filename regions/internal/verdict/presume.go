package verdict

import (
	"slices"

	"dspcheck/cr"
	"dspcheck/internal/ir"
	"dspcheck/regions/internal/engine"
	"dspcheck/regions/internal/witness"
)

// presume adds the defects that the searches could not get to. A run cannot pass
// a test such as strcmp(s, "go") == 0, nor go on for ever, and what lies beyond
// would hide even a[N]. So an access that the function's own constants put outside
// counts as soon as the conditions on the way to it have a model, or a run of
// that function alone has met it.
//
// It is given up where the runs saw all there was, or every call was inlined:
// then the code may well be dead.
func (info *Info) presume() {
	unexplored := map[*Func]bool{}
	var mark func(fn *Func)
	mark = func(fn *Func) {
		if !unexplored[fn] {
			unexplored[fn] = true
			for _, f := range info.Alias.Callees(fn.Func) {
				mark(info.funcs[f])
			}
		}
	}
	seen := map[*ir.Value]bool{}
	for _, fn := range info.order {
		if fn.blind {
			mark(fn)
		}
		for _, d := range fn.Defects {
			seen[d.Access] = true
		}
	}
	for _, fn := range info.Funcs() {
		if !fn.exposed || !unexplored[fn] {
			continue
		}
		for _, f := range fn.unconfirmed {
			if !f.NeedsData && f.Kind == witness.Bounds && len(f.Calls) == 0 && f.Access.Via == nil && !seen[f.Access] {
				f.NeedsData, seen[f.Access] = true, true
				fn.Defects = append(fn.Defects, f)
			}
		}
		var p cr.Prover
		for _, a := range suspects(fn.Final) {
			if seen[a.Value.Source()] || a.Value.Via != nil || p.Steps() > solveSteps {
				continue
			}
			if f, ok := presumed(&p, fn.Final, a); ok {
				f.Root, f.NeedsData = fn.Func, true
				fn.Defects = append(fn.Defects, &f)
			}
		}
	}
}

func presumed(p *cr.Prover, r *engine.Result, a *engine.Access) (witness.Fault, bool) {
	loops, ok := constantLoops(r, a)
	if !ok || !touchesAll(a) || !a.Root.Sized || !a.Root.Size.IsConst() || slices.ContainsFunc(a.Facts.Vars(), func(x *cr.Sym) bool { return obscure(r.Var(x)) }) {
		return witness.Fault{}, false
	}
	for _, bad := range a.Outside {
		m, ok := p.Solve(bad)
		if !ok {
			continue
		}
		own := cr.Model{}
		for _, l := range loops {
			own[l.Counter.Rank()] = m[l.Counter.Rank()]
		}
		if f, ok := outsideAt(r, a, own); ok {
			return f, true
		}
	}
	return witness.Fault{}, false
}

// obscure reports whether a variable stands for code that was not understood or
// followed, and so may not have the value that a model gives it.
func obscure(v *engine.Var) bool {
	switch v.Kind {
	case engine.Entry, engine.Counter:
		return false
	case engine.Datum:
		return v.From == nil || v.From.Op != ir.Load && v.From.Op != ir.Call && v.From.Op != ir.Data && v.From.Op != ir.StrLen && !isFloatTest(v.From)
	default:
		return true
	}
}

func isFloatTest(v *ir.Value) bool {
	return len(v.Args) == 2 && v.Type.Kind == ir.Int && v.Args[0].Type.Kind == ir.Float
}

// constantLoops returns the loops that move an access, if nothing else does, their
// trip counts are constants, and it is made in each of their iterations.
func constantLoops(r *engine.Result, a *engine.Access) (loops []*engine.Loop, ok bool) {
	moving, block := slices.Concat(a.Lo.Vars(), a.Hi.Vars()), a.Value.Block
	for l := a.Loop; len(moving) > 0; l, block = l.Parent, l.Loop.Header {
		if l == nil || !l.Exact || !l.Last.IsConst() || avoidable(l.Loop, block) || mayGiveUp(l.Loop, r.Func) {
			return nil, false
		}
		loops = append(loops, l)
		moving = slices.DeleteFunc(moving, func(x *cr.Sym) bool { return x.Rank() == l.Counter.Rank() })
	}
	return loops, true
}

// mayGiveUp reports whether only some iterations of l run other code, which may
// be a handler that never returns.
func mayGiveUp(l *ir.Loop, f *ir.Func) bool {
	calls := func(v *ir.Value) bool { return v.Op == ir.Call || v.Op == ir.Havoc }
	return slices.ContainsFunc(f.Blocks[l.Header.Index:l.End], func(b *ir.Block) bool {
		return slices.ContainsFunc(b.Values, calls) && avoidable(l, b)
	})
}

// avoidable reports whether an iteration of l may end without passing the block.
func avoidable(l *ir.Loop, block *ir.Block) bool {
	seen := map[*ir.Block]bool{block: true}
	for work := []*ir.Block{l.Header}; len(work) > 0; work = work[1:] {
		if b := work[0]; !seen[b] && l.Contains(b) {
			if slices.Contains(b.Succs, l.Header) {
				return true
			}
			seen[b], work = true, append(work, b.Succs...)
		}
	}
	return false
}
