package origin

import (
	"slices"

	"dspcheck/cr"
	"dspcheck/internal/ir"
)

// inPacket returns the origin of the scalar at s in a structure that describes a packet:
// one with a pointer to its bytes, and their number. A stack may have chosen that too.
func inPacket(s spot, pos ir.Pos, text string, byStack bool) Origin {
	for s.depth() > 2 {
		s = *s.then
	}
	if len(s.homes) == 0 || s.homes[0].record == nil || !describesPacket(s.homes[0].record) {
		return Origin{}
	}
	switch member := split(s.homes[0].member); {
	case s.then != nil && member.has(payloadWords):
		return received(rangeOf(s.then.typ), pos, text)
	case s.then == nil && member.has(lengthWords) && (!byStack || slices.Contains(member, "size")):
		return frameOf(longestPacket)
	case s.then == nil && member.has(lengthWords):
		return lengthOf(s.typ, pos, text)
	}
	return Origin{}
}

// lengthOf returns the origin of the length that a stack gives for what it has received.
func lengthOf(t *ir.Type, pos ir.Pos, text string) Origin {
	o := received(cr.Interval{Hi: min(longestPacket, rangeOf(t).Hi)}, pos, text)
	o.Framed, o.extent = true, true
	return o
}

func describesPacket(t *ir.Type) bool {
	words := split(t.Name)
	return (words.has(packetWords) || words.has(bufferWords) || words.has(eventWords)) &&
		slices.ContainsFunc(t.Fields, func(f ir.Field) bool { return isBytes(f.Type) && split(f.Name).has(payloadWords) })
}

// isBytes reports whether t points to bytes, or to nothing in particular.
func isBytes(t *ir.Type) bool {
	return t.Kind == ir.Pointer && t.Elem != nil && (t.Elem.Kind == ir.Void || t.Elem.Kind == ir.Int && t.Elem.Size == 1)
}

// inMessage reports whether c is received, in a structure without pointers that is passed as p.
// All of one is if its names and its layout are those of a message. Of any other that
// a callback is given, only the arrays of bytes are.
func inMessage(p *ir.Value, c cell, who caller, named bool) bool {
	record := p.Type.Elem
	inBytes := c.typ.Size == 1 && len(c.homes) > 0 && c.homes[0].array
	if named && (who >= receiver || record.Const && (inBytes || len(c.homes) == 0 || isLaidOut(record))) {
		return true
	}
	return who == stack && inBytes
}

// measuresBytes reports whether c is a member that says how much the record's array of bytes holds.
func measuresBytes(record *ir.Type, c cell) bool {
	return len(c.homes) > 0 && split(c.homes[0].member).has(amountWords) && slices.ContainsFunc(record.Fields, holdsBytes)
}

func isText(t *ir.Type) bool {
	words := split(t.Name)
	return words.has([]string{"char"}) && !words.has([]string{"unsigned", "u"})
}

func holdsBytes(f ir.Field) bool {
	t := f.Type
	for t.Kind == ir.Array {
		t = t.Elem
	}
	return t != f.Type && t.Size == 1
}

// HoldsPointer reports whether t is a pointer, or has one among its members or elements.
func HoldsPointer(t *ir.Type) bool {
	for t.Kind == ir.Array {
		t = t.Elem
	}
	return t.Kind == ir.Pointer || slices.ContainsFunc(t.Fields, func(f ir.Field) bool { return HoldsPointer(f.Type) })
}

// isLaidOut reports whether t is laid out as a wire format is: in integers, with no padding.
func isLaidOut(t *ir.Type) bool {
	end := int64(0)
	for _, f := range t.Fields {
		if f.Offset > end || f.Type.Kind == ir.Float {
			return false
		}
		end = max(end, f.Offset+f.Type.Size)
	}
	return true
}

// remaining returns the origin of a distance up to the pointer end.
func (w *walk) remaining(end *ir.Value, at site) Origin {
	if w.content(end, anyByte, at).Kind != Received && (bare(end).Op != ir.Param || !w.endsPacket(bare(end), at)) {
		return Origin{}
	}
	if end = bare(end); end.Op == ir.PtrAdd {
		if n := w.value(end.Args[1], at); n.Kind != Unknown && n.Kind != pending {
			return n
		}
	}
	return frameOf(longestPacket)
}

func frameOf(most int64) Origin {
	return Origin{Kind: Frame, Range: cr.Interval{Hi: most}, Framed: true, extent: true}
}

// Descriptor returns where a structure that describes a packet has the pointer to its bytes, and their number.
func Descriptor(t *ir.Type) (payload, length int64, ok bool) {
	p := slices.IndexFunc(t.Fields, func(f ir.Field) bool { return isBytes(f.Type) && split(f.Name).has(payloadWords) })
	n := slices.IndexFunc(t.Fields, func(f ir.Field) bool {
		words := split(f.Name)
		return f.Type.Kind == ir.Int && words.has(lengthWords) && !words.has(capacityWords)
	})
	if !describesPacket(t) || n < 0 {
		return 0, 0, false
	}
	return t.Fields[p].Offset, t.Fields[n].Offset, true
}
