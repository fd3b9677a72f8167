package state

import (
	"cmp"
	"slices"

	"dspcheck/cr"
	"dspcheck/internal/ir"
	"dspcheck/regions/internal/budget"
)

// starts returns the states that the frame may be in before any code has written
// it, and whether they are known. An instance of a type may be all zeros, or be
// initialised statically. One that is left unset is taken to be set before it is read.
func (fr *Frame) starts() (list []Transition, ok bool) {
	ok = true
	add := func(o *ir.Object, base int64) {
		s := make(Snapshot, len(fr.Cells))
		for i, c := range fr.Cells {
			var known bool
			if c.PerInstance() {
				s[i], known = c.initial(o, base+c.Offset)
			} else {
				s[i], known = c.initial(c.Object, c.Offset)
			}
			ok = ok && known
		}
		if len(list) <= budget.FrameStarts && !slices.ContainsFunc(list, func(t Transition) bool { return t.To.Equal(s) }) {
			list = append(list, Transition{To: s})
		}
	}
	switch c := fr.Cells[0]; {
	case c.Each:
		for at := int64(0); at <= extent(c.Object.Init) && at < c.Object.Type.Size; at += c.Type.Size {
			add(c.Object, at)
		}
		if slices.ContainsFunc(c.stores, func(s site) bool { return s.Op == ir.Fill }) {
			add(nil, 0)
		}
	case c.Object != nil:
		add(nil, 0)
	default:
		add(nil, 0)
		fr.index.mu.Lock()
		defer fr.index.mu.Unlock()
		for _, o := range c.layout.objects {
			fr.index.layouts.instances(o.Type, c.layout, 0, extent(o.Init), func(at int64) { add(o, at) })
		}
	}
	return list, ok && len(list) <= budget.FrameStarts
}

// extent returns the offset from which an image is all zeros.
func extent(image *ir.Image) int64 {
	end := int64(len(image.Bytes))
	if n := len(image.Pointers); n > 0 {
		end = max(end, image.Pointers[n-1].At+1)
	}
	for _, h := range image.Holes {
		end = max(end, h.End)
	}
	return end
}

// initial returns what c starts with, if it lies at the given offset of o. A nil o is all zeros.
func (c *Cell) initial(o *ir.Object, at int64) (Content, bool) {
	if o == nil {
		return Content{}, true
	}
	if r, ok := ir.PointerAt(o.Init, at); ok {
		target, room := r.Target.Linked(), c.Target
		if !c.IsPointer() || target.Type == nil || target.Type.Size < 0 || target.Weak {
			return Content{}, false
		}
		if room.Object == nil {
			room = cmp.Or(arrayAt(target, r.Offset), Array{target, ir.Span{End: target.Type.Size}})
		}
		return Content{Value: cr.Int(1), Before: cr.Int(r.Offset - room.Start), After: cr.Int(room.End - r.Offset)}, true
	}
	n := ir.IntAt(o.Init, at, c.Type.Size, c.Type.Signed)
	return Content{Value: cr.Int(n)}, ir.PlainAt(o.Init, at, c.Type.Size) && (n >= 0 || c.Type.Signed)
}
