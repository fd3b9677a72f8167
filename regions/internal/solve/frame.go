package solve

import (
	"slices"

	"dspcheck/cr"
	"dspcheck/internal/ir"
	"dspcheck/regions/internal/engine"
	"dspcheck/regions/internal/formula"
)

// A frame is one function on the way to an access. It puts that function's
// expressions in the terms of the outermost one.
type frame struct {
	*engine.Result
	access *engine.Access // the access itself, or what the next call needs
	caller *frame
	call   *engine.Call // in the caller
	depth  int

	translation formula.Translation
}

// frameRanks is the room for the variables of one frame.
const frameRanks = 1 << 44

// expr translates x. What the caller does not pass gets a rank of this frame's.
func (f *frame) expr(x cr.Expr) cr.Expr {
	if f.caller == nil {
		return x
	}
	return f.translation.Of(x, f.variable)
}

func (f *frame) variable(s *cr.Sym) cr.Expr {
	if passed, ok := f.passed(f.Var(s).Input); ok {
		return f.caller.expr(passed)
	}
	return cr.Var(s.Name(), s.Rank()+int64(f.depth)*frameRanks, s.Expr().Interval())
}

// mayMention reports whether e may have x once it is translated. That is much cheaper to ask than to translate it.
func (f *frame) mayMention(e cr.Expr, x *cr.Sym) bool {
	if f.caller == nil {
		return e.Mentions(x)
	}
	return e.Find(func(s *cr.Sym) bool { return s.Kind() == cr.KindVar && f.expr(s.Expr()).Mentions(x) }) != nil
}

// passed returns what the call gives an input: an integer, or an address in elements.
func (f *frame) passed(in *engine.Input) (cr.Expr, bool) {
	if in == nil {
		return cr.Expr{}, false
	}
	v, ok := f.call.Passes(in)
	switch {
	case !ok || !v.Exact():
		return cr.Expr{}, false
	case v.Root == nil || v.Root.Kind == engine.Null:
		return v.E, true
	}
	base, start := v.Root.Base()
	if base.Kind == engine.Choice || base.Kind == engine.Fixed {
		return cr.Expr{}, false
	}
	return cr.Floor(base.Address().Add(start).Add(v.E), cr.Int(elementSize(in.Type))), true
}

// elementSize returns the size of what a pointer type points to, or 1 if it has none.
func elementSize(t *ir.Type) int64 {
	if t.Elem == nil {
		return 1
	}
	return max(t.Elem.Size, 1)
}

// owner returns the frame, f or one of its callers, that a translated variable
// belongs to, and the variable as that frame knows it.
func (f *frame) owner(x *cr.Sym) (*frame, *cr.Sym) {
	for f.depth > int(x.Rank()/frameRanks) {
		f = f.caller
	}
	return f, cr.Var(x.Name(), x.Rank()%frameRanks, x.Expr().Interval()).Sym()
}

// chain returns the frames from the outermost down to f.
func (f *frame) chain() []*frame {
	if f == nil {
		return nil
	}
	return append(f.caller.chain(), f)
}

// calls returns the front end's calls that lead to the function of f.
func (f *frame) calls() []*ir.Value {
	if f.caller == nil {
		return nil
	}
	return slices.Concat(f.caller.calls(), engine.Path(f.call.Value), []*ir.Value{f.call.Value.Source()})
}

// test returns the condition of the branch that ends b, if there is one and it was evaluated.
func (f *frame) test(b *ir.Block) (cr.Cond, bool) {
	if b.Kind != ir.If {
		return cr.Cond{}, false
	}
	v, ok := f.Value(b.Control)
	if !ok || v.Root != nil {
		return cr.Cond{}, false
	}
	return cr.NE(f.expr(v.E), cr.Int(0)), true
}

// loopOf returns the loop that x counts or is a variable of.
func (f *frame) loopOf(x *cr.Sym) *engine.Loop {
	var found *engine.Loop
	for _, l := range f.Loops {
		// The variables of a loop are declared after its counter, and before any inner loop.
		if l.Counter.Rank() <= x.Rank() && (found == nil || l.Counter.Rank() > found.Counter.Rank()) {
			found = l
		}
	}
	return found
}
