package engine

import (
	"slices"

	"dspcheck/internal/ir"
	"dspcheck/regions/internal/budget"
)

// An Inlining is a call whose callee's body could take its place.
type Inlining struct {
	Call   *ir.Value
	Path   []*ir.Value // the calls, outermost first, that were inlined to bring it in
	Callee *ir.Func
	Room   int // the values that may still be added
}

// Inline returns a copy of f in which the calls that want selects are inlined, with
// no more than room values added, or f itself if none was.
//
// It is the one policy for giving a callee its context. A call is offered only if
// it has one possible callee, whose body fits, is not too deep and does not recurse.
func (p *Program) Inline(f *ir.Func, room int, want func(Inlining) bool) *ir.Func {
	inlined := false
	g := ir.Expand(f, func(call *ir.Value) *ir.Func {
		targets, complete := p.alias.Targets(call.Source())
		if o := call.Callee(); o != nil {
			targets, complete = []*ir.Object{o}, complete || !o.Weak && call.Source().Callee() == nil
		}
		if !complete || len(targets) != 1 || targets[0].Func == nil {
			return nil
		}
		in := Inlining{Call: call, Path: Path(call), Callee: targets[0].Func, Room: room}
		size := Weight(in.Callee)
		if size > room || len(in.Path) >= budget.InlineDepth || p.alias.Recursive(in.Callee) || !want(in) {
			return nil
		}
		room, inlined = room-size, true
		return in.Callee
	})
	if !inlined {
		return f
	}
	return g
}

// Weight returns the number of values in f.
func Weight(f *ir.Func) int {
	n := 0
	for _, b := range f.Blocks {
		n += len(b.Values)
	}
	return n
}

// Path returns the calls, outermost first, that were inlined to bring v into its function.
func Path(v *ir.Value) []*ir.Value {
	var calls []*ir.Value
	for s := v.Via; s != nil; s = s.Outer {
		if s.Call != nil {
			calls = append(calls, s.Call)
		}
	}
	slices.Reverse(calls)
	return calls
}
