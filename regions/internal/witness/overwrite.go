package witness

import (
	"dspcheck/internal/ir"
	"dspcheck/regions/internal/witness/cell"
	"dspcheck/regions/internal/witness/memory"
)

// A field is a number or a pointer in a structure, with the value that it had.
type field struct {
	at  int64
	typ cell.Scalar
	old cell.Value
}

// maxFields is how many fields of one assignment are followed.
const maxFields = 32

// overwrite is called before a block operation writes so many bytes at dst. If they are
// state, the function that it returns records each field that has changed as a store.
func (m *machine) overwrite(v *ir.Value, dst, size cell.Value) (done func()) {
	r, o := m.history, m.mem.ObjectOf(dst)
	if r == nil || o == nil || !o.Mark.Has(cell.Kept) || (dst.T | size.T).Has(cell.Poison) {
		return func() {}
	}
	fields := r.fieldsIn(nil, o, unconverted(v.Args[0]).Type.Elem, dst.N, dst.N+size.N)
	return func() {
		for _, f := range fields {
			if c := r.read(o, f.at, f.typ); c != f.old {
				r.changed(o, f.at, f.old, c)
				r.listStore(o, f.at, c)
			}
		}
	}
}

// fieldsIn adds the fields of a t at an offset, as far as an end. Arrays of numbers hold no state.
func (r *recorder) fieldsIn(list []field, o *memory.Object, t *ir.Type, at, end int64) []field {
	for t != nil && t.Kind == ir.Array {
		t = t.Elem
	}
	if t == nil || t.Size <= 0 {
		return list
	}
	for ; len(t.Fields) > 0 && at < min(end, o.Size); at += t.Size {
		before := len(list)
		for _, f := range t.Fields {
			typ, start := cell.ScalarOf(f.Type), at+f.Offset
			if typ.Class == cell.Opaque {
				list = r.fieldsIn(list, o, f.Type, start, min(end, start+f.Type.Size))
			} else if start >= 0 && start+int64(typ.Size) <= min(end, o.Size) && len(list) < maxFields {
				list = append(list, field{start, typ, r.read(o, start, typ)})
			}
		}
		if len(list) == before {
			break
		}
	}
	return list
}
