package ir

import "slices"

// recoverPointers turns back into pointer arithmetic what the code does in an
// integer as wide as a pointer, and reports whether there was any:
//
//	uintptr_t at = (uintptr_t)buf;
//	for (; n >= 4; n -= 4, at += 4)
//	    *(uint32_t *)at = 0;
//
// Only sums and phis are followed. A mask may round the address out of its object.
func (f *Func) recoverPointers() (changed bool) {
	var casts []*Value
	for _, b := range f.Blocks {
		for _, v := range b.Values {
			if v.Block = b; v.Op == Convert && v.Type.Kind == Pointer && v.Args[0].Type.Kind == Int {
				casts = append(casts, v)
			}
		}
	}
	r := recovery{f, map[*Value]*Value{}}
	for _, v := range casts {
		if r.isAddress(v.Args[0], v.Type.Bits, map[*Value]bool{}) {
			v.Args[0], changed = r.pointer(v.Args[0], v.Type), true
		}
	}
	return changed
}

// A recovery holds the pointers that have been made for integers.
type recovery struct {
	f    *Func
	made map[*Value]*Value
}

// isAddress reports whether v is a pointer plus integers. A phi under way is taken to be one.
func (r recovery) isAddress(v *Value, bits int, open map[*Value]bool) bool {
	const maxPhis = 16
	is := func(a *Value) bool { return r.isAddress(a, bits, open) }
	switch {
	case v.Type.Kind != Int || v.Type.Bits != bits:
		return false
	case v.Op == Convert:
		return v.Args[0].Type.Kind == Pointer && v.Args[0].Op != Const
	case v.Op == Add, v.Op == Sub:
		return is(v.Args[0])
	case v.Op != Phi || len(open) > maxPhis:
		return false
	case open[v]:
		return true
	}
	open[v] = true
	return !slices.ContainsFunc(v.Args, func(a *Value) bool { return !is(a) })
}

// pointer returns the pointer whose address v is. A new one stands just after v.
func (r recovery) pointer(v *Value, t *Type) *Value {
	if p := r.made[v]; p != nil {
		return p
	}
	bytes := &Type{Kind: Pointer, Bits: t.Bits, Size: t.Size, Name: "void *", Elem: &Type{Kind: Void, Size: 1, Name: "void"}}
	p := r.f.Emit(nil, &Value{Op: v.Op, Type: bytes, Name: v.Name, Pos: v.Pos, Via: v.Via})
	p.Block, r.made[v] = v.Block, p
	v.Block.Values = slices.Insert(v.Block.Values, slices.Index(v.Block.Values, v)+1, p)
	switch v.Op {
	case Convert:
		p.Args = []*Value{v.Args[0]}
	case Phi:
		for _, a := range v.Args {
			p.Args = append(p.Args, r.pointer(a, t))
		}
	default:
		if p.Op, p.Int, p.Args = PtrAdd, 1, []*Value{r.pointer(v.Args[0], t), v.Args[1]}; v.Op == Sub {
			p.Int = -1
		}
	}
	return p
}
