package syntax

import (
	"slices"
	"strings"

	"modernc.org/cc/v4"

	"dspcheck/internal/ir"
	"dspcheck/internal/source"
)

// Input is a checked translation unit.
type Input struct {
	AST   *cc.AST
	Model Model
	Files map[string]*source.File
	// Pos gives the span of a token, or of the use of the macro that made it, and
	// Index the token's number.
	Pos   func(cc.Token) ir.Pos
	Index func(cc.Token) int
	// Guessed says why the declaration of a name was made up, or is empty.
	Guessed func(name string) string
}

type builder struct {
	*Input
	fn    *Func
	spans map[int]Span // of the function's tokens, by index
	vars  map[*cc.Declarator]*Var
	types map[cc.Type]*Type
}

// Funcs returns the functions that are defined in the files that want selects.
// It leaves out one whose text is spread over several files.
func Funcs(in *Input, want func(path string) bool) []*Func {
	var list []*Func
	for l := in.AST.TranslationUnit; l != nil; l = l.TranslationUnit {
		def := l.ExternalDeclaration.FunctionDefinition
		if def == nil {
			continue
		}
		if path := in.Pos(def.CompoundStatement.Token2).File; want(path) && in.Files[path] != nil {
			b := &builder{Input: in, spans: map[int]Span{}, vars: map[*cc.Declarator]*Var{}, types: map[cc.Type]*Type{}}
			if b.function(def, path) {
				list = append(list, b.fn)
			}
		}
	}
	return list
}

func (b *builder) function(def *cc.FunctionDefinition, path string) bool {
	b.fn = &Func{Name: def.Declarator.Name(), File: b.Files[path], Words: map[string]bool{}, Model: b.Model}
	for _, t := range cc.NodeTokens(def) {
		if b.fn.Words[t.SrcStr()] = true; b.Index(t) < 0 {
			continue
		}
		if b.Pos(t).File != path {
			return false
		}
		b.spans[b.Index(t)], _ = b.place(t)
	}
	if t, ok := def.Declarator.Type().(*cc.FunctionType); ok {
		for _, p := range t.Parameters() {
			if p.Declarator != nil && p.Name() != "" {
				b.fn.Params = append(b.fn.Params, b.variable(p.Declarator))
			}
		}
	}
	b.fn.Body = b.block(def.CompoundStatement)
	return true
}

// place returns the span of a token, and the text that stands there.
func (b *builder) place(t cc.Token) (Span, string) {
	pos := b.Pos(t)
	f := b.Files[pos.File]
	if f == nil {
		return Span{}, ""
	}
	s := Span{f.Offset(int(pos.Line), int(pos.Col)), f.Offset(int(pos.EndLine), int(pos.EndCol))}
	return s, f.Text[s.Start:max(s.Start, s.End)]
}

// node makes a node of its own tokens, of which absent ones are skipped, and its children.
func (b *builder) node(kind Kind, tokens []cc.Token, kids ...*Node) *Node {
	n := &Node{Kind: kind, Kids: kids, Written: true, first: -1, Type: &Type{}}
	cover := func(first, last int) {
		if n.first < 0 || first < n.first {
			n.first = first
		}
		n.last = max(n.last, last)
	}
	for _, t := range tokens {
		if t.Ch == 0 || b.Index(t) < 0 {
			continue
		}
		span, text := b.place(t)
		if n.Tokens, n.Written = append(n.Tokens, span), n.Written && text == t.SrcStr(); n.Op == "" {
			n.Op = t.SrcStr()
		}
		cover(b.Index(t), b.Index(t))
	}
	for _, kid := range kids {
		if kid != nil {
			kid.Parent = n
			cover(kid.first, kid.last)
		}
	}
	n.Span = Span{b.spans[n.first].Start, b.spans[n.last].End}
	n.Whole = n.Start < n.End && b.spans[n.first-1].End <= n.Start && b.spans[n.last+1].Start >= n.End
	return n
}

func tokens(list ...cc.Token) []cc.Token { return list }

func (b *builder) variable(d *cc.Declarator) *Var {
	if v := b.vars[d]; v != nil {
		return v
	}
	if i := slices.IndexFunc(b.fn.Params, func(p *Var) bool { return p.Name == d.Name() }); i >= 0 && d.IsParam() {
		return b.fn.Params[i]
	}
	v := &Var{Name: d.Name(), Type: b.typeOf(d.Type()), Local: d.IsParam(), Const: d.IsConst(), Volatile: d.IsVolatile() || d.IsAtomic()}
	if d.IsParam() && v.Type.Class == Array {
		v.Type = &Type{Class: Pointer, Elem: v.Type.Elem}
	}
	if b.Guessed(v.Name) != "" && !v.Local {
		v.Type = &Type{}
	}
	for t := d.Type(); t != nil; t = element(t) {
		v.Const, v.Volatile = v.Const || t.Attributes().IsConst(), v.Volatile || t.Attributes().IsVolatile()
	}
	itself := d.Type().Attributes().IsVolatile() || d.IsAtomic() || d.IsVolatile() && v.Type.Class != Pointer ||
		slices.ContainsFunc(cc.NodeTokens(d), func(t cc.Token) bool { return t.Ch == rune(cc.VOLATILE) || t.Ch == rune(cc.ATOMIC) })
	v.Plain, v.Volatile = !itself && (d.IsParam() || d.StorageDuration() == cc.Automatic), v.Volatile || itself
	b.vars[d] = v
	return v
}

func element(t cc.Type) cc.Type {
	switch t := t.(type) {
	case *cc.PointerType:
		return t.Elem()
	case *cc.ArrayType:
		return t.Elem()
	}
	return nil
}

func (b *builder) typeOf(t cc.Type) *Type {
	if known := b.types[t]; known != nil {
		return known
	}
	out := &Type{Name: t.Kind().String(), Size: max(t.Size(), 0)}
	b.types[t] = out
	if d := t.Typedef(); d != nil && b.Guessed(d.Name()) != "" {
		out.Name, out.Size = d.Name(), 0
		return out
	}
	switch t := t.Undecay().(type) {
	case *cc.PointerType:
		out.Class, out.Elem = Pointer, b.typeOf(t.Elem())
		out.Name = out.Elem.Name + "*"
	case *cc.ArrayType:
		out.Class, out.Elem, out.Len = Array, b.typeOf(t.Elem()), b.length(t)
	case *cc.PredefinedType:
		if cc.IsIntegerType(t) && t.Kind() != cc.Bool && t.Size() <= 8 && t.VectorSize() <= 0 {
			out.Class, out.Signed = Integer, cc.IsSignedInteger(t)
		}
		if t.Kind() == cc.Void {
			out.Size = 0
		}
	case *cc.StructType, *cc.UnionType:
		out.Name = strings.NewReplacer("const ", "", "volatile ", "").Replace(t.String())
	}
	return out
}

// length returns the length of an array, by its name if it is declared with one.
func (b *builder) length(t *cc.ArrayType) *Node {
	if t.IsVLA() || t.Len() <= 0 {
		return nil
	}
	n := &Node{Kind: Constant, Value: t.Len(), Type: b.Model.Int}
	if e := t.SizeExpression(); e != nil {
		list := cc.NodeTokens(e)
		if slices.ContainsFunc(list, func(t cc.Token) bool { return b.Guessed(t.SrcStr()) != "" }) {
			return nil
		}
		if b.Pos(list[0]) == b.Pos(list[len(list)-1]) && (len(list) == 1 || list[0].Ch == '(') {
			_, text := b.place(list[0])
			n.Op, n.Type = constantName(text), b.typeOf(e.Type())
		}
	}
	return n
}

// constantName returns the text of a constant, unless that is a number.
func constantName(text string) string {
	if text == "" || '0' <= text[0] && text[0] <= '9' {
		return ""
	}
	return text
}

func (b *builder) block(n *cc.CompoundStatement) *Node {
	var kids []*Node
	for l := n.BlockItemList; l != nil; l = l.BlockItemList {
		switch item := l.BlockItem; item.Case {
		case cc.BlockItemStmt:
			kids = append(kids, b.statement(item.Statement))
		case cc.BlockItemDecl:
			if list := item.Declaration.InitDeclaratorList; list == nil || list.InitDeclarator.Declarator.Name() != "__func__" {
				kids = append(kids, b.declaration(item.Declaration))
			}
		default:
			kids = append(kids, b.node(Expression, nil, b.sealed(item, true)))
		}
	}
	return b.node(Block, tokens(n.Token, n.Token2), kids...)
}

func (b *builder) declaration(n *cc.Declaration) *Node {
	if n.InitDeclaratorList == nil {
		return b.node(Expression, nil, b.sealed(n, true))
	}
	own := append(cc.NodeTokens(n.DeclarationSpecifiers), n.Token)
	has := func(word string) bool {
		return slices.ContainsFunc(cc.NodeTokens(n), func(t cc.Token) bool { return strings.Trim(t.SrcStr(), "_") == word })
	}
	var kids []*Node
	for l := n.InitDeclaratorList; l != nil; l = l.InitDeclaratorList {
		d := l.InitDeclarator
		v := b.variable(d.Declarator)
		v.Local, v.Plain = true, v.Plain && !d.Declarator.IsTypename() && d.Asm == nil && d.AttributeSpecifierList == nil && !has("cleanup")
		b.sealLengths(d.Declarator)
		kid := b.node(Declarator, cc.NodeTokens(d.Declarator))
		if d.Initializer != nil {
			kid = b.node(Declarator, cc.NodeTokens(d.Declarator), b.initialiser(d.Initializer))
		}
		kid.Var, kids = v, append(kids, kid)
	}
	return b.node(Declaration, own, kids...)
}

func (b *builder) initialiser(n *cc.Initializer) *Node {
	if n.AssignmentExpression != nil {
		return b.expr(n.AssignmentExpression)
	}
	return b.node(Operation, tokens(n.Token, n.Token2, n.Token3), b.initialisers(n.InitializerList)...)
}

func (b *builder) initialisers(l *cc.InitializerList) (list []*Node) {
	for ; l != nil; l = l.InitializerList {
		list = append(list, b.initialiser(l.Initializer))
	}
	return list
}

func present(nodes ...*Node) []*Node {
	return slices.DeleteFunc(nodes, func(n *Node) bool { return n == nil })
}

func (b *builder) statement(s *cc.Statement) *Node {
	if s == nil {
		return nil
	}
	switch s.Case {
	case cc.StatementCompound:
		return b.block(s.CompoundStatement)
	case cc.StatementExpr:
		return b.node(Expression, tokens(s.ExpressionStatement.Token), present(b.expr(s.ExpressionStatement.ExpressionList))...)
	case cc.StatementLabeled:
		n, kind := s.LabeledStatement, Case
		if n.Case == cc.LabeledStatementLabel {
			kind = Label
		}
		return b.node(kind, tokens(n.Token, n.Token2, n.Token3), present(b.statement(n.Statement))...)
	case cc.StatementSelection:
		n, kind := s.SelectionStatement, If
		if n.Case == cc.SelectionStatementSwitch {
			kind = Switch
		}
		return b.node(kind, tokens(n.Token, n.Token2, n.Token3, n.Token4), present(b.expr(n.ExpressionList), b.statement(n.Statement), b.statement(n.Statement2))...)
	case cc.StatementIteration:
		return b.loop(s.IterationStatement)
	case cc.StatementJump:
		n := s.JumpStatement
		return b.node(Jump, tokens(n.Token, n.Token2, n.Token3), present(b.expr(n.ExpressionList))...)
	default:
		return b.node(Expression, nil, b.sealed(s, true))
	}
}

func (b *builder) loop(n *cc.IterationStatement) *Node {
	var first *Node
	cond, step := n.ExpressionList, n.ExpressionList2
	switch n.Case {
	case cc.IterationStatementFor:
		first, cond, step = b.expr(n.ExpressionList), n.ExpressionList2, n.ExpressionList3
	case cc.IterationStatementForDecl:
		first = b.declaration(n.Declaration)
	default:
	}
	return b.node(Loop, tokens(n.Token, n.Token2, n.Token3, n.Token4, n.Token5), first, b.expr(cond), b.expr(step), b.statement(n.Statement))
}
