package lower

import (
	"slices"
	"strings"

	"modernc.org/cc/v4"

	"dspcheck/internal/ir"
)

// noteMeasured records a call of a mem* function whose arguments measure some type or object.
func (f *function) noteMeasured(name string, call *cc.PostfixExpression, pos ir.Pos) {
	if !strings.Contains(name, "mem") || call.ArgumentExpressionList == nil {
		return
	}
	if source := cc.NodeSource(call.ArgumentExpressionList); strings.Contains(source, "sizeof") || strings.Contains(source, "offsetof") {
		f.measured = append(f.measured, pos)
	}
}

// openSpans removes the window from an operand of memcpy, memset and their kind
// whose length is plainly meant to go on past its array member, so that it is
// judged against the enclosing object.
func (f *function) openSpans() {
	for _, b := range f.fn.Blocks {
		for _, v := range b.Values {
			if v.Op != ir.Copy && v.Op != ir.Fill && v.Op != ir.Touch {
				continue
			}
			length := v.Args[len(v.Args)-1]
			for i, p := range v.Args[:len(v.Args)-1] {
				for p.Op == ir.Convert {
					p = p.Args[0]
				}
				if p.Op != ir.Member || length.Op != ir.Const || length.Int <= p.Int {
					continue
				}
				if record, offset := enclosing(p.Args[0]); spans(record, offset, length.Int, slices.Contains(f.measured, v.Pos)) {
					v.Args[i] = p.Args[0]
				}
			}
		}
	}
}

// enclosing returns the outermost aggregate that p points into at a constant offset.
func enclosing(p *ir.Value) (t *ir.Type, offset int64) {
	for ; ; p = p.Args[0] {
		if p.Op == ir.PtrAdd && p.Args[1].Op == ir.Const {
			offset += p.Args[1].Int * p.Int
			continue
		}
		if (p.Op == ir.Addr || p.Op == ir.Alloc) && p.Object.Type != nil {
			return p.Object.Type, offset
		}
		if p.Op != ir.Convert || p.Type.Elem == nil || p.Type.Elem.Kind == ir.Struct {
			return p.Type.Elem, offset
		}
	}
}

// spans reports whether so many bytes from the array at an offset in t are a whole
// structure, a run of its members, or the room behind a trailing array of one element.
// A run is of like arrays, or is measured and ends two members on: one more scalar or element is the usual overrun.
func spans(t *ir.Type, offset, length int64, measured bool) bool {
	switch {
	case t == nil:
		return false
	case t.Kind == ir.Array:
		return t.Elem != nil && t.Elem.Size > 0 && spans(t.Elem, offset%t.Elem.Size, length, measured)
	}
	for i, f := range t.Fields {
		if offset < f.Offset || offset >= f.Offset+f.Type.Size {
			continue
		}
		if spans(f.Type, offset-f.Offset, length, measured) {
			return true
		}
		if f.Offset != offset || f.Type.Kind != ir.Array {
			continue
		}
		rest := t.Fields[i+1:]
		if len(rest) == 0 && f.Type.Size == f.Type.Elem.Size || measured && offset == 0 && length == t.Size && length != f.Type.Size+f.Type.Elem.Size {
			return true
		}
		end := offset + length
		run := rest[:len(rest)-len(slices.DeleteFunc(slices.Clone(rest), func(g ir.Field) bool { return g.Offset < end }))]
		if len(run) == 0 || t.Union {
			continue
		}
		last := run[len(run)-1]
		whole := end == last.Offset+last.Type.Size || end == t.Size || len(run) < len(rest) && end == rest[len(run)].Offset
		if whole && (measured && len(run) > 1 || last.Type.Kind == ir.Array && last.Type.Elem.Size == f.Type.Elem.Size) {
			return true
		}
	}
	return false
}
