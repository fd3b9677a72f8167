package state

import (
	"fmt"
	"slices"

	"dspcheck/internal/ir"
)

// A layout is a structure type as all units see it. Types with the same members in the same places are one.
type layout struct {
	typ   *ir.Type
	id    int
	inner []*layout // itself, and the structures that it holds by value at any depth
	// exposed says that some instance is written other than member by member, and
	// leaked says so of single members, by offset.
	exposed bool
	leaked  map[int64]bool
	open    bool   // code outside the program holds instances
	blocks  []site // they clear or copy whole instances
	objects []*ir.Object
}

// layouts finds the layout of a type.
type layouts struct {
	byType map[*ir.Type]*layout
	byKey  map[string]*layout
}

// of returns the layout of t, or nil if it is no structure.
func (ls layouts) of(t *ir.Type) *layout {
	if t == nil || t.Kind != ir.Struct {
		return nil
	}
	if l := ls.byType[t]; l != nil {
		return l
	}
	l := &layout{typ: t, leaked: map[int64]bool{}}
	l.inner = []*layout{l}
	key := fmt.Append(nil, t.Size, t.Union)
	for _, f := range t.Fields {
		key = fmt.Append(key, " ", f.Name, f.Offset, f.Type.Size, f.Type.Kind)
		if held := ls.of(element(f.Type)); held != nil {
			key = fmt.Append(key, "#", held.id)
			for _, inner := range held.inner {
				if !slices.Contains(l.inner, inner) {
					l.inner = append(l.inner, inner)
				}
			}
		}
	}
	if ls.byKey[string(key)] == nil {
		l.id, ls.byKey[string(key)] = len(ls.byKey), l
	}
	ls.byType[t] = ls.byKey[string(key)]
	return ls.byType[t]
}

// within calls visit for each structure type that a t is or holds by value.
func (ls layouts) within(t *ir.Type, visit func(*layout)) {
	if l := ls.of(element(t)); l != nil {
		for _, inner := range l.inner {
			visit(inner)
		}
	}
}

func (ls layouts) expose(t *ir.Type) { ls.within(t, func(l *layout) { l.exposed = true }) }

func (ls layouts) holds(t *ir.Type, l *layout) bool {
	found := false
	ls.within(t, func(inner *layout) { found = found || inner == l })
	return found
}

// leak notes that a member is written other than by name, and with onwards, those after it too.
func (l *layout) leak(m ir.Field, onwards bool) {
	for _, f := range l.typ.Fields {
		if f.Offset == m.Offset || onwards && f.Offset > m.Offset {
			l.leaked[f.Offset] = true
		}
	}
}

// alone reports whether the member at offset shares no byte with another, as a bit-field or a member of a union does.
func (l *layout) alone(offset, size int64) bool {
	overlaps := func(f ir.Field) bool { return f.Offset < offset+size && f.Offset+max(f.Type.Size, 0) > offset }
	i := slices.IndexFunc(l.typ.Fields, overlaps)
	return i >= 0 && l.typ.Fields[i].Type.Size == size && !slices.ContainsFunc(l.typ.Fields[i+1:], overlaps)
}

// instances calls visit with the offset of each instance of l in a t that starts
// at the offset start, up to the first array element that lies wholly after end.
func (ls layouts) instances(t *ir.Type, l *layout, start, end int64, visit func(offset int64)) {
	switch {
	case !ls.holds(t, l):
	case t.Kind == ir.Array:
		for at := start; at < start+t.Size && at <= end && t.Elem.Size > 0; at += t.Elem.Size {
			ls.instances(t.Elem, l, at, end, visit)
		}
	case ls.of(t) == l:
		visit(start)
	default:
		for _, f := range t.Fields {
			ls.instances(f.Type, l, start+f.Offset, end, visit)
		}
	}
}
