package lower

import (
	"iter"
	"slices"
	"strings"

	"modernc.org/cc/v4"

	"dspcheck/internal/ir"
)

// A decl is one declarator with the rest of its declaration.
type decl struct {
	d     *cc.Declarator
	specs *cc.DeclarationSpecifiers
	init  *cc.Initializer
	def   *cc.FunctionDefinition // or else the next two
	whole *cc.Declaration
	item  *cc.InitDeclaratorList // nil for __auto_type
}

// decls yields the declarators of a declaration.
func decls(n *cc.Declaration) iter.Seq[decl] {
	return func(yield func(decl) bool) {
		if n.Case == cc.DeclarationAuto {
			yield(decl{d: n.Declarator, init: n.Initializer, whole: n})
			return
		}
		for l := n.InitDeclaratorList; l != nil; l = l.InitDeclaratorList {
			if !yield(decl{d: l.InitDeclarator.Declarator, specs: n.DeclarationSpecifiers, init: l.InitDeclarator.Initializer, whole: n, item: l}) {
				return
			}
		}
	}
}

func (d decl) attributes() attributes {
	var a attributes
	for l := d.specs; l != nil; l = l.DeclarationSpecifiers {
		a = a.with(l.AttributeSpecifierList).withQualifier(l.TypeQualifier)
	}
	for p := d.d.Pointer; p != nil; p = p.Pointer {
		for l := p.TypeQualifiers; l != nil; l = l.TypeQualifiers {
			a = a.withQualifier(l.TypeQualifier)
		}
	}
	if d.item != nil {
		a = a.with(d.item.AttributeSpecifierList).with(d.item.InitDeclarator.AttributeSpecifierList)
		if d.item.InitDeclaratorList == nil {
			a = a.with(d.whole.AttributeSpecifierList)
		}
	}
	return a
}

// declared returns the type of what d declares.
func (ty typer) declared(d decl) *ctype {
	switch {
	case d.item != nil:
		ty.owner = d.whole.InitDeclaratorList.InitDeclarator.Declarator.Name()
	case d.def == nil:
		return ty.decayed(ty.typeOf(d.init.AssignmentExpression)).plain
	}
	t := ty.declSpecifiers(d.specs)
	if a := d.attributes().find("vector_size", "ext_vector_type", "neon_vector_type", "mode"); a != nil {
		if size := d.d.Type().VectorSize(); isAttribute(a, "vector_size") && t.Size > 0 && size >= t.Size {
			t = vectorOf(t, size)
		} else {
			t = opaque("the attribute " + a.Token.SrcStr())
		}
	}
	t = ty.declarator(t, d.d)
	if d.d.IsTypename() {
		return t.named(d.d.Name())
	}
	return ty.completed(t, d.init)
}

// A symbol is a typedef, function or variable at file scope, or a static local.
type symbol struct {
	name  string
	decls []decl
	main  decl // the definition, or else the declaration that tells most
	// comments are the designs that stand at its declarations.
	comments []attached

	t        *ctype
	typing   int // how many requests for t are under way
	obj      *ir.Object
	state    progress // of its body or image
	noreturn bool
	helper   bool // small enough to inline

	outer    *function // around a nested function
	captures []capture
}

func (u *unit) declareAll() {
	for l := u.in.AST.TranslationUnit; l != nil; l = l.TranslationUnit {
		switch n := l.ExternalDeclaration; n.Case {
		case cc.ExternalDeclarationFuncDef:
			def := n.FunctionDefinition
			u.declare(decl{d: def.Declarator, specs: def.DeclarationSpecifiers, def: def})
		case cc.ExternalDeclarationDecl:
			for d := range decls(n.Declaration) {
				u.declare(d)
			}
		}
	}
}

func (u *unit) declare(d decl) *symbol {
	name := d.d.Name()
	s := u.symbols[name]
	if s == nil {
		s = &symbol{name: name, main: d}
		u.symbols[name], u.order = s, append(u.order, s)
	} else if s.t == nil && d.weight() > s.main.weight() {
		s.main = d
	}
	s.decls = append(s.decls, d)
	return s
}

// weight ranks the declarations of one name by how much they tell.
func (d decl) weight() int {
	n := innermost(d.d)
	switch {
	case d.def != nil || d.init != nil:
		return 3
	case n != nil && n.AssignmentExpression == nil && n.ParameterTypeList == nil:
		return 0
	case d.d.IsExtern():
		return 1
	}
	return 2
}

func (s *symbol) static() bool {
	return slices.ContainsFunc(s.decls, func(d decl) bool { return d.d.IsStatic() })
}

func (s *symbol) definesVariable() bool {
	return !s.main.d.IsTypename() && s.main.d.Type().Kind() != cc.Function &&
		slices.ContainsFunc(s.decls, func(d decl) bool { return d.init != nil || !d.d.IsExtern() })
}

func (s *symbol) attributes() attributes {
	var a attributes
	for _, d := range s.decls {
		a = append(a, d.attributes()...)
	}
	return a
}

func (u *unit) symbolType(s *symbol) *ctype {
	if s.t != nil {
		return s.t
	}
	// A later declaration may speak of the name itself, as in typeof(x) x = 1.
	s.typing++
	defer func() { s.typing-- }()
	cause := u.guessed(s.name)
	switch {
	case s.typing > 2:
		return opaque("the type of " + s.name + " depends on itself")
	case s.typing > 1:
		return typer{unit: u}.declared(s.decls[0])
	case cause == "" || s.main.def != nil:
		s.t = u.ownType(s)
	case s.main.d.IsTypename():
		s.t = opaque(cause).named(s.name)
	case s.main.d.Type().Kind() == cc.Function:
		s.t = functionOf(opaque(cause), nil)
	default:
		s.t = opaque(cause)
	}
	return s.t
}

// ownType returns the type that the declarations of s give it together.
func (u *unit) ownType(s *symbol) *ctype {
	d := s.main
	if n := innermost(d.d); d.init != nil && n != nil && n.AssignmentExpression == nil {
		// An earlier declaration may give a greater length than the initialiser.
		if i := slices.IndexFunc(s.decls, func(d decl) bool { return d.weight() == 1 || d.weight() == 2 }); i >= 0 {
			d = s.decls[i]
		}
	}
	return typer{unit: u}.declared(d)
}

// implicit declares a function that is called with no declaration in sight.
func (u *unit) implicit(d *cc.Declarator) *symbol {
	s := u.declare(decl{d: d})
	s.t = functionOf(opaque(s.name+" is not declared"), nil)
	return s
}

// object returns the object of a function or variable, without its content.
func (u *unit) object(s *symbol) *ir.Object {
	if s.obj != nil {
		return s.obj
	}
	t, attrs := u.symbolType(s), s.attributes()
	o := &ir.Object{
		Name: s.name, Storage: ir.Global, Type: t.Type, Pos: u.in.Pos(s.main.d.NameTok()), Unit: u.out,
		Static: s.static(), Weak: attrs.find("weak") != nil,
	}
	s.obj = o
	if target := u.symbols[attrs.argument("alias")]; target != nil && !o.Weak && (o.Static || t.Kind != ir.Code) {
		s.obj = u.object(target)
		return s.obj
	}
	u.symbolOf[o] = s
	if t.Kind != ir.Code {
		o.Defined = s.definesVariable() && u.guessed(s.name) == "" && attrs.find("alias") == nil
		return o
	}
	o.Storage, o.Defined = ir.Function, s.main.def != nil
	o.Prototype = u.prototype(s)
	s.noreturn = attrs.find("noreturn") != nil || slices.ContainsFunc(s.decls, decl.saysNoreturn)
	return o
}

// prototype returns that of an external function whose type is known, or nil.
func (u *unit) prototype(s *symbol) *ir.Prototype {
	if s.obj.Static || !s.main.isPrototype() {
		return nil
	}
	p := &ir.Prototype{Variadic: innermost(s.main.d).ParameterTypeList.Case == cc.ParameterTypeListVar}
	p.File = u.in.Pos(s.decls[0].d.NameTok()).File
	for _, param := range s.t.params {
		p.Params = append(p.Params, param.t.Type)
	}
	return p
}

func (d decl) saysNoreturn() bool {
	for l := d.specs; l != nil; l = l.DeclarationSpecifiers {
		if n := l.FunctionSpecifier; n != nil && n.Case == cc.FunctionSpecifierNoreturn {
			return true
		}
	}
	return false
}

// define gives the object of s its body and design, or its image.
func (u *unit) define(s *symbol) {
	if s.state != untouched {
		return
	}
	s.state = started
	u.try(s, func() {
		if s.obj.Storage == ir.Function {
			if s.obj.Design = u.designOf(s); u.wideChar() && measuresStrings(s.obj.Design) {
				s.obj.Design = nil
				u.out.Gaps = append(u.out.Gaps, ir.Gap{Pos: s.obj.Pos, Cause: "a design cannot speak of strings of 16-bit characters"})
			}
			if s.main.def != nil {
				u.lowerFunction(s)
			}
		} else if s.obj.Defined {
			u.initialise(s)
		}
	})
	s.state = finished
}

func (u *unit) initialise(s *symbol) {
	section := s.attributes().argument("section")
	if s.main.init == nil && (section != "" && !strings.Contains(section, "bss") || s.attributes().find("noinit", "persistent") != nil) {
		return // the start-up code may not clear it
	}
	s.obj.Init, _ = u.image(s.t, s.main.init)
}
