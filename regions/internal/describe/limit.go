package describe

import (
	"slices"

	"dspcheck/internal/ir"
	"dspcheck/regions/internal/witness"
)

// Limit returns the name of what a fault has left, and the unit that it is best
// counted in, with the size of that unit in bytes.
func Limit(f *witness.Fault) (name, unit string, size int64) {
	unit, size = "element", 1
	switch {
	case f.Solution != nil && f.Solution.Pair != nil:
		name, size = f.Solution.Pair.Pointer, accessSize(f)
	case f.Member != "":
		name, size = f.Member, memberElement(f)
	case f.Region != nil:
		name, size = f.Region.Text, f.Region.ElemSize
	case f.Object != nil:
		if name = Object(f.Object); f.Object.Type != nil && f.Object.Type.Kind == ir.Array {
			size = Element(f.Object.Type)
			if row := f.Object.Type.Elem; row.Kind == ir.Array && memberOf(f, "", row.Size) != nil {
				unit, size = "row", row.Size
			}
		} else {
			unit = "byte"
		}
	}
	unfit := size <= 0 || f.Extent%size != 0
	if f.Object != nil && f.Object.Unit != nil && f.Object.Unit.WideChar && (unfit || size == 1) {
		return name, "word", 2
	}
	if unfit || size == 1 && accessSize(f) > 1 {
		return name, "byte", 1
	}
	return name, unit, size
}

// memberElement returns the size of an element of the member that f has left, or 0.
func memberElement(f *witness.Fault) int64 {
	if m := memberOf(f, f.Member, f.Extent); m != nil && m.Type.Elem != nil {
		return Element(m.Type.Elem)
	}
	return accessSize(f)
}

// memberOf returns the array member of a size, and of a name unless that is empty,
// from which the access of f or a call on the way to it takes a pointer, or nil.
func memberOf(f *witness.Fault, name string, size int64) *ir.Value {
	var work []*ir.Value
	for _, v := range append(slices.Clip(f.Calls), f.Access) {
		if v != nil {
			work = append(work, v.Args...)
		}
	}
	for seen := map[*ir.Value]bool{}; len(work) > 0; work = work[1:] {
		v := work[0]
		if v.Op == ir.Member && v.Int == size && (name == "" || v.Name == name) {
			return v
		}
		if !seen[v] {
			seen[v], work = true, append(work, v.DerivedFrom()...)
		}
	}
	return nil
}

// accessSize returns the size of what f loads or stores, or 0 for a library function.
func accessSize(f *witness.Fault) int64 {
	switch v := f.Access; {
	case f.Needs != nil:
		return f.Needs.ElemSize
	case v == nil:
	case v.Op == ir.Load:
		return v.Type.Size
	case v.Op == ir.Store:
		return v.Args[1].Type.Size
	}
	return 0
}

// Room says how much there is of what a fault has left.
func Room(f *witness.Fault) string {
	name, unit, size := Limit(f)
	return name + " has " + Count(f.Extent/size, unit)
}
