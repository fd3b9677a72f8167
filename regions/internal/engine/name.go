package engine

import (
	"fmt"

	"dspcheck/internal/ir"
)

// CellName returns the C expression for the scalar at an offset from root.
func CellName(root *Root, offset int64, scalar *ir.Type) string {
	name, t, dot := root.Name, root.Type, "."
	if root.Kind != Object {
		size := scalar.Size
		if t != nil && t.Size > 0 {
			size = t.Size
		}
		switch {
		case t != nil && t.Kind == ir.Struct && offset >= 0 && offset < size:
			dot = "->"
		case offset == 0 && (t == nil || t.Kind != ir.Array):
			return "*" + name
		default:
			name, offset = fmt.Sprintf("%s[%d]", name, offset/size), offset%size
		}
	}
	for t != nil {
		switch {
		case t.Kind == ir.Array && t.Elem.Size > 0:
			name, offset, t = fmt.Sprintf("%s[%d]", name, offset/t.Elem.Size), offset%t.Elem.Size, t.Elem
		case t.Kind == ir.Struct:
			f, ok := fieldAt(t, offset)
			if !ok {
				return name
			}
			name, offset, t, dot = name+dot+f.Name, offset-f.Offset, f.Type, "."
		default:
			return name
		}
	}
	return name
}

func fieldAt(t *ir.Type, offset int64) (ir.Field, bool) {
	for _, f := range t.Fields {
		if f.Offset <= offset && (offset < f.Offset+f.Type.Size || f.Type.Size < 0) {
			return f, true
		}
	}
	return ir.Field{}, false
}
