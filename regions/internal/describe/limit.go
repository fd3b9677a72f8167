package describe

import (
	"dspcheck/internal/ir"
	"dspcheck/regions/internal/witness"
)

// Limit returns the name of what a fault has left, and the unit that it is best
// counted in, with the size of that unit in bytes.
func Limit(f *witness.Fault) (name, unit string, size int64) {
	unit, size = "element", 1
	switch {
	case f.Member != "":
		name, size = f.Member, accessSize(f)
	case f.Region != nil:
		name, size = f.Region.Text, f.Region.ElemSize
	case f.Object != nil:
		if name = Object(f.Object); f.Object.Type != nil && f.Object.Type.Kind == ir.Array {
			size = Element(f.Object.Type)
		} else {
			unit = "byte"
		}
	}
	if size <= 0 || f.Extent%size != 0 || size == 1 && accessSize(f) > 1 {
		return name, "byte", 1
	}
	return name, unit, size
}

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
	return 1
}

// Room says how much there is of what a fault has left.
func Room(f *witness.Fault) string {
	name, unit, size := Limit(f)
	return name + " has " + Count(f.Extent/size, unit)
}
