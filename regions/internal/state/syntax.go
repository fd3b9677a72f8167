package state

import (
	"slices"

	"dspcheck/internal/ir"
)

// This file recognises the shapes of IR that the rest of the package speaks of.

func isPointer(v *ir.Value) bool { return v.Type != nil && v.Type.Kind == ir.Pointer }

// pointee returns the type that v points to, or nil.
func pointee(v *ir.Value) *ir.Type {
	if !isPointer(v) {
		return nil
	}
	return v.Type.Elem
}

func pointsTo(v *ir.Value, kind ir.Kind) bool { return pointee(v) != nil && pointee(v).Kind == kind }

func readOnly(v *ir.Value) bool { return pointee(v) != nil && pointee(v).Const }

func isZero(v *ir.Value) bool { return v.Op == ir.Const && v.Int == 0 }

func unconvert(v *ir.Value) *ir.Value {
	for v.Op == ir.Convert {
		v = v.Args[0]
	}
	return v
}

// element returns the type of the innermost elements of an array, or else t.
func element(t *ir.Type) *ir.Type {
	for t != nil && t.Kind == ir.Array {
		t = t.Elem
	}
	return t
}

// selected returns the member whose address v is. Of members that start at the
// same byte, it returns the longest.
func selected(v *ir.Value) (member ir.Field, ok bool) {
	if v.Op != ir.PtrAdd || v.Int != 1 || v.Args[1].Op != ir.Const || !pointsTo(v.Args[0], ir.Struct) || pointee(v) == pointee(v.Args[0]) {
		return member, false
	}
	for _, f := range pointee(v.Args[0]).Fields {
		if f.Offset == v.Args[1].Int && (!ok || member.Type.Size >= 0 && (f.Type.Size < 0 || f.Type.Size > member.Type.Size)) {
			member, ok = f, true
		}
	}
	return member, ok
}

// PlaceOf returns the place that a load or store names.
func PlaceOf(access *ir.Value) Place {
	p := addressOf(access.Args[0])
	if p.Field, p.Type = access.Field, access.Type; access.Op == ir.Store {
		p.Type = access.Args[1].Type
	}
	return p
}

// addressOf returns the global that a pointer is plainly made from, and the offset in it.
func addressOf(at *ir.Value) Place {
	p := Place{Fixed: true}
	for ; at.Op == ir.PtrAdd || at.Op == ir.Member || at.Op == ir.Convert && isPointer(at.Args[0]); at = at.Args[0] {
		if at.Op == ir.PtrAdd {
			p.Offset, p.Fixed = p.Offset+at.Args[1].Int*at.Int, p.Fixed && at.Args[1].Op == ir.Const
		}
	}
	if at.Op == ir.Addr && at.Object.Storage == ir.Global {
		p.Object = at.Object.Linked()
	}
	if p.Object == nil || !p.Fixed {
		p.Offset, p.Fixed = 0, false
	}
	return p
}

func (p Place) same(q Place) bool {
	return p.Object == q.Object && p.Offset == q.Offset && p.Field == q.Field && (p.Object != nil || p.Field != "")
}

// maxSlice limits the values that are searched behind one value.
const maxSlice = 48

// behind returns v and the values that it is computed from, up to the loads, calls and parameters.
func behind(v *ir.Value) []*ir.Value {
	list := []*ir.Value{v}
	for i := 0; i < len(list) && len(list) < maxSlice; i++ {
		if op := list[i].Op; op == ir.Load || op == ir.Call || op == ir.Data {
			continue
		}
		for _, a := range list[i].Args {
			if len(list) < maxSlice && a.Op != ir.Const && !slices.Contains(list, a) {
				list = append(list, a)
			}
		}
	}
	return list
}

// steps reports whether a store moves its place on from the old value.
func steps(store *ir.Value) bool {
	if t := store.Args[1].Type; t.Kind != ir.Int && t.Kind != ir.Pointer {
		return false
	}
	slice, place := behind(store.Args[1]), PlaceOf(store)
	return slices.ContainsFunc(slice, func(v *ir.Value) bool { return v.Op == ir.Load && PlaceOf(v).same(place) }) &&
		slices.ContainsFunc(slice, func(v *ir.Value) bool { return v.Op == ir.Add || v.Op == ir.Sub || v.Op == ir.PtrAdd })
}

// storesConstant reports whether v is a store of a constant, or of a choice among constants.
func storesConstant(v *ir.Value) bool {
	return v.Op == ir.Store && !slices.ContainsFunc(behind(v.Args[1]), func(u *ir.Value) bool {
		return u.Op != ir.Const && u.Op != ir.Phi && u.Op != ir.Convert
	})
}

// allocates reports whether a store puts a new heap block in its place.
func allocates(store *ir.Value) bool {
	v := unconvert(store.Args[1])
	return v.Op == ir.Alloc && v.Object.Storage == ir.Heap
}

// limitedParams returns the parameters of f that it compares with a positive constant.
func limitedParams(f *ir.Func) map[*ir.Value]bool {
	found := map[*ir.Value]bool{}
	for _, b := range f.Blocks {
		if test := b.Control; b.Kind == ir.If && (test.Op == ir.Lt || test.Op == ir.Le) {
			for i, a := range test.Args {
				if limit := test.Args[1-i]; unconvert(a).Op == ir.Param && limit.Op == ir.Const && limit.Int > 1 {
					found[unconvert(a)] = true
				}
			}
		}
	}
	return found
}

func writesBlock(v *ir.Value) bool {
	return v.Op == ir.Copy || v.Op == ir.Fill || v.Op == ir.Touch && v.Int&ir.TouchWrite != 0
}

func lengthOf(block *ir.Value) *ir.Value { return block.Args[len(block.Args)-1] }

// spills reports whether a call of unseen code, whose operand i points to a member of
// the given size, is given a length with it that may be meant for the members after it too.
func spills(call *ir.Value, i int, size int64, scalar bool) bool {
	if i+1 >= len(call.Args) || call.Args[i+1].Type.Kind != ir.Int {
		return false
	}
	if n := unconvert(call.Args[i+1]); n.Op == ir.Const {
		return n.Int > size
	}
	return scalar
}

// multipleOf reports whether the integer v is plainly a multiple of size.
func multipleOf(v *ir.Value, size int64) bool {
	switch v = unconvert(v); {
	case size <= 0:
		return false
	case v.Op == ir.Mul:
		return multipleOf(v.Args[0], size) || multipleOf(v.Args[1], size)
	}
	return size == 1 || v.Op == ir.Const && v.Int%size == 0
}

// clears reports whether v sets whole elements of the given size to zero.
func clears(v *ir.Value, size int64) bool {
	return v.Op == ir.Fill && isZero(unconvert(v.Args[1])) && multipleOf(lengthOf(v), size)
}

// movesBlock reports whether a Havoc stands for realloc, which touches only the block that it is given.
func movesBlock(v *ir.Value) bool {
	return v.Op == ir.Havoc && len(v.Args) == 2 && v.Args[0].Op == ir.Alloc
}

// uses lists the users of each value of a function, by its ID. A nil user is a return or a branch.
type uses [][]*ir.Value

func usesIn(f *ir.Func) uses {
	u := make(uses, f.NumValues)
	for _, b := range f.Blocks {
		for _, v := range b.Values {
			for i, a := range v.Args {
				if isPointer(a) && slices.Index(v.Args, a) == i {
					u[a.ID] = append(u[a.ID], v)
				}
			}
		}
		if b.Kind == ir.Return && b.Control != nil {
			u[b.Control.ID] = append(u[b.Control.ID], nil)
		}
	}
	return u
}

// onlyLooks reports whether the user of the pointer p neither writes through it nor hands it on.
func onlyLooks(user, p *ir.Value) bool {
	switch user.Op {
	case ir.Load, ir.StrLen, ir.Eq, ir.Ne, ir.Lt, ir.Le, ir.PtrDiff, ir.Data:
		return true
	case ir.Copy:
		return user.Args[0] != p
	case ir.Touch:
		return !writesBlock(user)
	default:
		return false
	}
}

// ReturnsTwice reports whether f is one of the library's functions that a later jump returns from again.
func ReturnsTwice(f *ir.Object) bool {
	return f != nil && f.Func == nil && slices.Contains([]string{"setjmp", "_setjmp", "sigsetjmp", "__sigsetjmp", "__builtin_setjmp", "getcontext", "vfork"}, f.Name)
}
