package lower

import (
	"modernc.org/cc/v4"

	"dspcheck/internal/ir"
)

// A param is a parameter in a function's declarator.
type param struct {
	name  string
	t     *ctype
	decl  *cc.ParameterDeclaration // nil in an old-style definition
	bound *cc.DirectDeclarator     // the brackets, if it is declared as an array
}

// A typer works out types from their syntax. Inside a function it also
// evaluates the lengths of VLAs; elsewhere f is nil and they stay unknown.
type typer struct {
	*unit
	f *function
	// owner names a structure that has no tag: it is the first name declared with it.
	owner string
}

// specifiers gathers the words of a type.
type specifiers struct {
	words uint64 // a set of cc.TypeSpecifierCase
	longs int
	t     *ctype // if a word names the whole type
	q     qualifiers
}

func (ty typer) declSpecifiers(l *cc.DeclarationSpecifiers) *ctype {
	var s specifiers
	for ; l != nil; l = l.DeclarationSpecifiers {
		ty.add(&s, l.TypeSpecifier, l.TypeQualifier)
	}
	return ty.finish(&s)
}

func (ty typer) specifierList(l *cc.SpecifierQualifierList) *ctype {
	var s specifiers
	for ; l != nil; l = l.SpecifierQualifierList {
		ty.add(&s, l.TypeSpecifier, l.TypeQualifier)
	}
	return ty.finish(&s)
}

func (ty typer) add(s *specifiers, n *cc.TypeSpecifier, q *cc.TypeQualifier) {
	s.q |= qualifier(q)
	if n == nil {
		return
	}
	s.words |= 1 << n.Case
	switch n.Case {
	case cc.TypeSpecifierLong:
		s.longs++
	case cc.TypeSpecifierStructOrUnion:
		s.t = ty.recordType(n.StructOrUnionSpecifier, ty.owner)
	case cc.TypeSpecifierEnum:
		s.t = ty.enumType(n.EnumSpecifier)
	case cc.TypeSpecifierTypeName:
		s.t = ty.typedef(n)
	case cc.TypeSpecifierTypeofExpr:
		s.t = ty.typeOf(n.ExpressionList)
	case cc.TypeSpecifierTypeofType:
		s.t = ty.typeName(n.TypeName)
	case cc.TypeSpecifierAtomic:
		s.t = ty.typeName(n.AtomicTypeSpecifier.TypeName).qualified(isVolatile)
	}
}

// basicKinds gives the signed and unsigned type for each word, the most telling word first.
var basicKinds = []struct {
	word             cc.TypeSpecifierCase
	signed, unsigned cc.Kind
}{
	{cc.TypeSpecifierVoid, cc.Void, cc.Void},
	{cc.TypeSpecifierBool, cc.Bool, cc.Bool},
	{cc.TypeSpecifierChar, cc.SChar, cc.UChar},
	{cc.TypeSpecifierShort, cc.Short, cc.UShort},
	{cc.TypeSpecifierLong, cc.Long, cc.ULong},
	{cc.TypeSpecifierFloat, cc.Float, cc.Float},
	{cc.TypeSpecifierDouble, cc.Double, cc.Double},
	{cc.TypeSpecifierInt128, cc.Int128, cc.UInt128},
	{cc.TypeSpecifierUint128, cc.UInt128, cc.UInt128},
	{cc.TypeSpecifierFloat16, cc.Float16, cc.Float16},
	{cc.TypeSpecifierBFloat16, cc.BFloat16, cc.BFloat16},
	{cc.TypeSpecifierFloat32, cc.Float32, cc.Float32},
	{cc.TypeSpecifierFloat64, cc.Float64, cc.Float64},
	{cc.TypeSpecifierFloat32x, cc.Float32x, cc.Float32x},
	{cc.TypeSpecifierFloat64x, cc.Float64x, cc.Float64x},
	{cc.TypeSpecifierFloat128, cc.Float128, cc.Float128},
	{cc.TypeSpecifierFloat128x, cc.Float128x, cc.Float128x},
	{cc.TypeSpecifierDecimal32, cc.Decimal32, cc.Decimal32},
	{cc.TypeSpecifierDecimal64, cc.Decimal64, cc.Decimal64},
	{cc.TypeSpecifierDecimal128, cc.Decimal128, cc.Decimal128},
}

func (s *specifiers) has(word cc.TypeSpecifierCase) bool { return s.words&(1<<word) != 0 }

func (s *specifiers) kind() cc.Kind {
	signed, unsigned := cc.Int, cc.UInt
	for _, b := range basicKinds {
		if s.has(b.word) {
			signed, unsigned = b.signed, b.unsigned
			break
		}
	}
	switch {
	case s.longs > 1:
		signed, unsigned = cc.LongLong, cc.ULongLong
	case s.longs == 1 && s.has(cc.TypeSpecifierDouble):
		return cc.LongDouble
	case s.words == 1<<cc.TypeSpecifierComplex:
		return cc.Double
	case signed == cc.SChar && !s.has(cc.TypeSpecifierSigned):
		signed = cc.Char
	}
	if s.has(cc.TypeSpecifierUnsigned) {
		return unsigned
	}
	return signed
}

func (ty typer) finish(s *specifiers) *ctype {
	t := s.t
	if t == nil {
		t = ty.basic(s.kind())
	}
	if s.has(cc.TypeSpecifierComplex) {
		part := t
		t = opaque("complex arithmetic")
		t.Name, t.Size = "_Complex "+part.Name, max(-1, 2*part.Size)
	}
	return t.qualified(s.q)
}

func qualifier(q *cc.TypeQualifier) qualifiers {
	if q == nil {
		return 0
	}
	switch q.Case {
	case cc.TypeQualifierConst:
		return isConst
	case cc.TypeQualifierVolatile, cc.TypeQualifierAtomic:
		return isVolatile
	case cc.TypeQualifierRestrict:
		return isRestrict
	}
	return 0
}

func qualifierList(l *cc.TypeQualifiers) (q qualifiers) {
	for ; l != nil; l = l.TypeQualifiers {
		q |= qualifier(l.TypeQualifier)
	}
	return q
}

func (ty typer) enumType(n *cc.EnumSpecifier) *ctype {
	if t, ok := n.Type().(*cc.EnumType); ok && !t.IsIncomplete() {
		under := t.UnderlyingType()
		if e, ok := under.(*cc.EnumType); ok {
			under = e.UnderlyingType()
		}
		return ty.basic(under.Kind())
	}
	return opaque("enum " + n.Token2.SrcStr() + " is not defined")
}

func (ty typer) typedef(n *cc.TypeSpecifier) *ctype {
	name := n.Token.Src()
	for s := n.LexicalScope(); s != nil && s.Parent != nil; s = s.Parent {
		for _, node := range s.Nodes[string(name)] {
			if d, ok := node.(*cc.Declarator); ok && d.IsTypename() && d.Visible() <= n.Token.Seq() && ty.locals[d] != nil {
				return ty.locals[d].t
			}
		}
	}
	return ty.symbolType(ty.symbols[string(name)])
}

func (ty typer) typeName(n *cc.TypeName) *ctype {
	return ty.abstract(ty.specifierList(n.SpecifierQualifierList), n.AbstractDeclarator)
}

func (ty typer) pointers(t *ctype, p *cc.Pointer) *ctype {
	for ; p != nil; p = p.Pointer {
		t = ty.pointerTo(t).qualified(qualifierList(p.TypeQualifiers))
	}
	return t
}

// declarator derives the type of the declared name from that of the specifiers.
func (ty typer) declarator(t *ctype, d *cc.Declarator) *ctype {
	if d == nil {
		return t
	}
	t = ty.pointers(t, d.Pointer)
	for n := d.DirectDeclarator; n != nil; n = n.DirectDeclarator {
		switch n.Case {
		case cc.DirectDeclaratorIdent:
		case cc.DirectDeclaratorDecl:
			return ty.declarator(t, n.Declarator)
		case cc.DirectDeclaratorFuncParam, cc.DirectDeclaratorFuncIdent:
			t = functionOf(t, ty.parameters(n.ParameterTypeList))
		default:
			t = ty.array(t, n.AssignmentExpression)
		}
	}
	return t
}

func (ty typer) abstract(t *ctype, d *cc.AbstractDeclarator) *ctype {
	if d == nil {
		return t
	}
	t = ty.pointers(t, d.Pointer)
	for n := d.DirectAbstractDeclarator; n != nil; n = n.DirectAbstractDeclarator {
		switch n.Case {
		case cc.DirectAbstractDeclaratorDecl:
			return ty.abstract(t, n.AbstractDeclarator)
		case cc.DirectAbstractDeclaratorFunc:
			t = functionOf(t, ty.parameters(n.ParameterTypeList))
		default:
			t = ty.array(t, n.AssignmentExpression)
		}
	}
	return t
}

func (ty typer) array(elem *ctype, length cc.ExpressionNode) *ctype {
	if length == nil {
		return ty.arrayOf(elem, -1)
	}
	n, cause := ty.integer(length)
	if cause == "" && n >= 0 {
		return ty.arrayOf(elem, n)
	}
	t := ty.arrayOf(elem, -1)
	t.lengthExpr = length
	if t.cause = cause; cause == "" {
		t.cause = "an array has a negative length"
	}
	if f := ty.f; f != nil {
		x := f.value(length)
		t.count = f.temporary(f.size, x.pos)
		f.store(t.count, f.convert(x, f.size), x.pos)
	}
	return t
}

func (ty typer) parameters(l *cc.ParameterTypeList) []param {
	if l == nil {
		return nil
	}
	var params []param
	for p := l.ParameterList; p != nil; p = p.ParameterList {
		if q := (typer{unit: ty.unit}).parameter(p.ParameterDeclaration); q.t.Kind != ir.Void {
			params = append(params, q)
		}
	}
	return params
}

func (ty typer) parameter(n *cc.ParameterDeclaration) param {
	t := ty.abstract(ty.declarator(ty.declSpecifiers(n.DeclarationSpecifiers), n.Declarator), n.AbstractDeclarator)
	p := param{name: n.Declarator.Name(), t: ty.decayed(t), decl: n}
	if b := innermost(n.Declarator); b != nil && t.Kind == ir.Array {
		p.t, p.bound = p.t.qualified(qualifierList(b.TypeQualifiers)), b
	}
	return p
}

// innermost returns the brackets or parameter list that apply to the declared
// name itself, or nil if there are none or the name is a pointer.
func innermost(d *cc.Declarator) (found *cc.DirectDeclarator) {
	if d == nil {
		return nil
	}
	for n := d.DirectDeclarator; n != nil && n.Case != cc.DirectDeclaratorIdent; {
		if n.Case != cc.DirectDeclaratorDecl {
			found, n = n, n.DirectDeclarator
			continue
		}
		if n.Declarator.Pointer != nil {
			found = nil
		}
		n = n.Declarator.DirectDeclarator
	}
	return found
}
