package lower

import (
	"slices"
	"strconv"

	"modernc.org/cc/v4"

	"dspcheck/internal/ir"
)

// generic lowers a _Generic. The parser checks only the association that it
// chooses itself, so no other can be lowered, unless that is a small number.
func (f *function) generic(n *cc.GenericSelection) operand {
	a := f.selected(n)
	if a == n.Associated() {
		return f.expr(a.AssignmentExpression)
	}
	if e := primary(a.AssignmentExpression, cc.PrimaryExpressionInt); e != nil {
		if k, err := strconv.ParseInt(e.Token.SrcStr(), 0, 16); err == nil {
			return f.number(k, f.in.Pos(e.Token))
		}
	}
	panic(unsupported("this choice among pointer types"))
}

// selected returns the association that a _Generic chooses. The parser is
// trusted except on pointers, where it ignores qualifiers and deeper levels.
func (f *function) selected(n *cc.GenericSelection) *cc.GenericAssociation {
	t := f.decayed(f.typeOf(n.AssignmentExpression)).plain
	if t.Kind != ir.Pointer {
		t.mustBeKnown()
		return n.Associated()
	}
	otherwise := n.Associated()
	for l := n.GenericAssociationList; l != nil; l = l.GenericAssociationList {
		if a := l.GenericAssociation; a.TypeName == nil {
			otherwise = a
		} else if compatible(t, typer{unit: f.unit}.typeName(a.TypeName)) {
			return a
		}
	}
	return otherwise
}

func (t *ctype) mustBeKnown() {
	if t.Kind == ir.Opaque && t.Size < 0 {
		panic(unsupported("a choice by an unknown type"))
	}
}

func compatible(a, b *ctype) bool {
	a.mustBeKnown()
	b.mustBeKnown()
	switch {
	case a.Kind != b.Kind:
		return false
	case a.Kind == ir.Array:
		return (a.length == b.length || a.length < 0 || b.length < 0) && compatible(a.elem, b.elem)
	case a.qualifiers() != b.qualifiers():
		return false
	case a.Kind == ir.Pointer:
		return compatible(a.elem, b.elem)
	case a.Kind == ir.Code:
		return compatible(a.elem.plain, b.elem.plain) &&
			slices.EqualFunc(a.params, b.params, func(p, q param) bool { return compatible(p.t.plain, q.t.plain) })
	}
	return a.basic == b.basic && a.record == b.record && a.Size == b.Size
}
