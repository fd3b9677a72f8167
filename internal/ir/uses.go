package ir

import "iter"

// ReadOnly reports whether a correct program never writes o: it is a function,
// a string literal, or a global declared const.
func (o *Object) ReadOnly() bool {
	if o.Storage != Global {
		return o.Storage == Function || o.Storage == Literal
	}
	t := o.Type
	for t != nil && t.Kind == Array && !t.Const {
		t = t.Elem
	}
	return t != nil && t.Const
}

// Uses yields the objects whose addresses stand in the body or the initial
// image of o, unlinked, in order and with repeats.
func (o *Object) Uses() iter.Seq[*Object] {
	return func(yield func(*Object) bool) {
		if o.Init != nil {
			for _, r := range o.Init.Pointers {
				if !yield(r.Target) {
					return
				}
			}
		}
		if o.Func == nil {
			return
		}
		for _, b := range o.Func.Blocks {
			for _, v := range b.Values {
				if v.Op == Addr && !yield(v.Object) {
					return
				}
			}
		}
	}
}

// DerivedFrom returns the pointers that v is chosen from or offset from, so that
// it points into the same object as one of them. It is nil for all other values.
func (v *Value) DerivedFrom() []*Value {
	switch {
	case v.Type == nil || v.Type.Kind != Pointer:
		return nil
	case v.Op == Phi:
		return v.Args
	case v.Op == Member, v.Op == PtrAdd && v.Args[0].Op != Const, v.Op == Convert && v.Args[0].Type.Kind == Pointer:
		return v.Args[:1]
	}
	return nil
}
