package memory

import (
	"slices"

	"dspcheck/internal/ir"
	"dspcheck/regions/internal/witness/cell"
)

// An Access is a use of size bytes at a pointer.
type Access struct {
	Value   *ir.Value
	Operand int
	Write   bool
	At      cell.Value
	Size    cell.Value
}

// A Limit is the innermost bound that an access passes.
type Limit struct {
	Lo, Hi   int64
	Member   string
	Region   *ir.Region // of the design, if that is the limit
	ReadOnly bool       // the region allows the access, but only as a read
	T        cell.Tag   // of the bounds
}

// Exceeded returns the limit that an access passes, if it passes one.
func (m *Memory) Exceeded(a Access) (Limit, bool) {
	lo, hi := a.At.N, a.At.N+a.Size.N
	if a.Size.N < 0 || a.Size.N > Far {
		hi = 2 * Far
	}
	v := m.ViewOf(a.At)
	o := v.Obj
	if lo >= v.Lo && hi <= v.Hi {
		return o.outsideDesign(a, v)
	}
	// A member is to blame only if it lies within what holds it.
	for ; v.member != nil; v = &m.views[v.parent.View()] {
		if parent := &m.views[v.parent.View()]; v.start >= parent.Lo && v.start+v.member.Int <= parent.Hi {
			return Limit{Lo: v.start, Hi: v.start + v.member.Int, Member: v.member.Name}, true
		}
	}
	if o.Size == Far {
		a.Size.N = hi - lo
		if l, ok := o.outsideDesign(a, v); ok {
			return l, true
		}
		return Limit{T: cell.Poison}, true
	}
	return Limit{Hi: o.Size, T: o.SizeTag}, true
}

// A Span is a region of the root's design, in bytes of its object.
type Span struct {
	Lo, Hi int64
	Region *ir.Region
	T      cell.Tag
	// A region in an array member says nothing about the rest of the structure.
	InMember bool
	Base     int64 // of that member
	Trailing bool  // it may be flexible, so that no view marks the accesses to it
}

// governs reports whether an access through the view v is subject to the span.
func (sp *Span) governs(a Access, v *View) bool {
	return !sp.InMember || v.member != nil && v.start == sp.Base || v.member == nil && sp.Trailing && a.Value.Field == "" && a.At.N >= sp.Base && a.Value.Op != ir.Call
}

// outsideDesign reports whether the root's design names o and does not allow an access.
func (o *Object) outsideDesign(a Access, v *View) (Limit, bool) {
	lo, hi := a.At.N, a.At.N+a.Size.N
	if !slices.ContainsFunc(o.Spans, func(sp Span) bool { return sp.governs(a, v) }) || o.covered(lo, hi, a.Write) {
		return Limit{}, false
	}
	readOnly := a.Write && o.covered(lo, hi, false)
	l := Limit{ReadOnly: readOnly}
	// The region to blame is the nearest, and among those one of the right kind.
	best := int64(4*Far - 1)
	for _, sp := range o.Spans {
		l.T |= sp.T
		distance := max(sp.Lo-lo, lo-sp.Hi+1, 0) + cell.Truth(sp.Region.Write != (a.Write && !readOnly))
		if sp.governs(a, v) && distance < best && (!readOnly || !sp.Region.Write) {
			best, l.Region, l.Lo, l.Hi = distance, sp.Region, sp.Lo, sp.Hi
		}
	}
	return l, l.Region != nil
}

// covered reports whether the spans together hold all bytes from lo up to hi.
func (o *Object) covered(lo, hi int64, write bool) bool {
	for lo < hi {
		i := slices.IndexFunc(o.Spans, func(sp Span) bool { return sp.Lo <= lo && lo < sp.Hi && (sp.Region.Write || !write) })
		if i < 0 {
			return false
		}
		lo = o.Spans[i].Hi
	}
	return true
}
