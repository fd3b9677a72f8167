package ir

import (
	"errors"
	"fmt"
	"slices"
)

// Check reports the first way in which f breaks the invariants of the IR.
func (f *Func) Check() error {
	for _, check := range []func() error{f.checkGraph, f.checkLoops, f.checkValues} {
		if err := check(); err != nil {
			return fmt.Errorf("%s: %w", f.Name, err)
		}
	}
	return nil
}

func (f *Func) owns(b *Block) bool {
	return b != nil && b.Index >= 0 && b.Index < len(f.Blocks) && f.Blocks[b.Index] == b
}

func (f *Func) checkGraph() error {
	if len(f.Blocks) == 0 || len(f.Blocks[0].Preds) > 0 {
		return errors.New("no proper entry")
	}
	for i, b := range f.Blocks {
		switch {
		case b.Index != i:
			return fmt.Errorf("b%d has the index %d", i, b.Index)
		case b.Kind > Stop || len(b.Succs) != [...]int{Jump: 1, If: 2, Stop: 0}[b.Kind]:
			return fmt.Errorf("b%d has %d successors", i, len(b.Succs))
		case b.Kind == If && (b.Succs[0] == b.Succs[1] || b.Control == nil || !b.Control.is(Int)):
			return fmt.Errorf("b%d has a malformed branch", i)
		case i > 0 && len(b.latches()) == len(b.Preds):
			return fmt.Errorf("b%d has no earlier predecessor", i)
		case slices.ContainsFunc(b.Succs, func(s *Block) bool { return !f.owns(s) || !slices.Contains(s.Preds, b) }),
			slices.ContainsFunc(b.Preds, func(p *Block) bool { return !f.owns(p) || !slices.Contains(p.Succs, b) }):
			return fmt.Errorf("b%d has an edge that its other end lacks", i)
		}
	}
	if !f.reducible() {
		return errors.New("the graph is irreducible")
	}
	return nil
}

func (f *Func) checkLoops() error {
	var open *Loop
	loops := f.Loops
	for _, b := range f.Blocks {
		for open != nil && b.Index >= open.End {
			open = open.Parent
		}
		if b.latches() != nil {
			if len(loops) == 0 || loops[0].Header != b || loops[0].Parent != open {
				return fmt.Errorf("the loop at b%d is missing or misplaced", b.Index)
			}
			open, loops = loops[0], loops[1:]
		}
		if b.Loop != open {
			return fmt.Errorf("b%d is in the wrong loop", b.Index)
		}
		for _, p := range b.Preds {
			if open != nil && open.Contains(p) != (b != open.Header || p.Index >= b.Index) {
				return fmt.Errorf("the edge from b%d to b%d crosses a loop's bounds", p.Index, b.Index)
			}
		}
	}
	if len(loops) > 0 {
		return errors.New("a loop has no back edge")
	}
	return nil
}

func (f *Func) checkValues() error {
	defined := make([]*Value, f.NumValues)
	define := func(v *Value, b *Block) error {
		if v.ID < 0 || int(v.ID) >= len(defined) || defined[v.ID] != nil || v.Block != b || (v.Op == Param) != (b == nil) {
			return fmt.Errorf("%v has the wrong ID or block", v)
		}
		defined[v.ID] = v
		return nil
	}
	idom := f.dominators()
	available := func(v *Value, in *Block) bool {
		return int(v.ID) < len(defined) && defined[v.ID] == v && v.Type != nil && (v.Block == nil || dominates(idom, v.Block, in))
	}
	var errs []error
	for _, p := range f.Params {
		errs = append(errs, define(p, nil))
	}
	for _, b := range f.Blocks {
		phis := len(b.phis())
		for i, v := range b.Values {
			if v.Op != Phi && slices.ContainsFunc(v.Args, func(a *Value) bool { return !available(a, b) }) {
				return fmt.Errorf("%v uses a value that does not dominate it", v)
			}
			if (v.Op == Phi) != (i < phis) || v.Op == Phi && len(v.Args) != len(b.Preds) || !v.wellTyped() {
				return fmt.Errorf("%v is malformed", v)
			}
			errs = append(errs, define(v, b))
		}
		if b.Control != nil && !available(b.Control, b) {
			return fmt.Errorf("the control of b%d does not dominate it", b.Index)
		}
	}
	for _, b := range f.Blocks {
		for _, phi := range b.phis() {
			for i, a := range phi.Args {
				if !available(a, b.Preds[i]) {
					return fmt.Errorf("%v uses a value that does not dominate its edge", phi)
				}
			}
		}
	}
	return errors.Join(errs...)
}

func (v *Value) is(k Kind) bool { return v.Type != nil && v.Type.Kind == k }

// takes reports whether v has exactly the given kinds of operand.
func (v *Value) takes(kinds ...Kind) bool {
	return slices.EqualFunc(v.Args, kinds, (*Value).is)
}

// argsAre reports whether all of v's operands have the type t, pointees aside.
func (v *Value) argsAre(t *Type) bool {
	return t != nil && !slices.ContainsFunc(v.Args, func(a *Value) bool {
		return a.Type == nil || !sameLayout(a.Type, t) || a.Type.Signed != t.Signed
	})
}

func (v *Value) wellTyped() bool {
	if v.Type != nil && !v.Type.Scalar() {
		return false
	}
	switch v.Op {
	case Const:
		return v.is(Float) || (v.is(Int) || v.is(Pointer)) && v.Int == v.Type.wrap(v.Int)
	case Phi:
		return v.argsAre(v.Type)
	case Undef, Unknown:
		return v.Type != nil
	case Add, Sub, Mul, Div:
		return (v.takes(Int, Int) || v.takes(Float, Float)) && v.argsAre(v.Type)
	case Rem, And, Or, Xor:
		return v.takes(Int, Int) && v.argsAre(v.Type)
	case Shl, Shr:
		return v.takes(Int, Int) && v.is(Int) && Interchangeable(v.Args[0].Type, v.Type)
	case Eq, Ne, Lt, Le:
		return len(v.Args) == 2 && v.is(Int) && v.argsAre(v.Args[0].Type) && !v.Args[0].is(Opaque)
	case Convert:
		return len(v.Args) == 1 && v.Type != nil && !v.is(Opaque) && !v.Args[0].is(Opaque)
	}
	return v.wellTypedMemory()
}

func (v *Value) wellTypedMemory() bool {
	switch v.Op {
	case Addr:
		return v.is(Pointer) && v.Object != nil && v.Object.Storage < Local
	case Alloc:
		return v.is(Pointer) && v.takes(Int) && v.Object != nil && v.Object.Storage >= Local
	case PtrAdd:
		return v.is(Pointer) && v.takes(Pointer, Int)
	case PtrDiff:
		return v.is(Int) && v.takes(Pointer, Pointer) && v.Int > 0
	case Member:
		return v.is(Pointer) && v.takes(Pointer) && v.Int > 0
	case Load:
		return v.Type != nil && v.takes(Pointer)
	case Store:
		return v.Type == nil && len(v.Args) == 2 && v.Args[0].is(Pointer)
	case Copy:
		return v.takes(Pointer, Pointer, Int)
	case Fill:
		return v.takes(Pointer, Int, Int)
	case Touch:
		return v.takes(Pointer, Int)
	case StrLen:
		return v.is(Int) && (v.takes(Pointer) || v.takes(Pointer, Int))
	case Call:
		return len(v.Args) > 0 && v.Args[0].is(Pointer) && len(v.ArgPos) == len(v.Args)-1
	}
	return v.Op == Data || v.Op == Havoc
}
