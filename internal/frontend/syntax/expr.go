package syntax

import (
	"math"
	"slices"

	"modernc.org/cc/v4"
)

func (b *builder) expr(e cc.ExpressionNode) *Node {
	if e == nil {
		return nil
	}
	n := b.operation(e)
	if n.Kind != Name && e.Type() != nil {
		n.Type = b.typeOf(e.Type())
	}
	value, ok := integer(e)
	if !ok || n.Type.Class != Integer || n.Has(func(m *Node) bool { return m.Kind == Name }) {
		return n
	}
	// A macro is kept by its name, so that a rewrite still follows its definition.
	macro := b.spans[n.first] == b.spans[n.last] && n.Whole
	if n.Kind == Constant || !macro && n.Kind != Sealed {
		return n
	}
	text := ""
	if n.Whole {
		text = constantName(b.fn.File.Text[n.Start:n.End])
	}
	if text != "" && n.Kind != Paren && n.first != n.last && macro {
		text = "(" + text + ")"
	}
	n.Kind, n.Op, n.Value, n.Kids = Constant, text, value, nil
	return n
}

func integer(e cc.ExpressionNode) (int64, bool) {
	switch v := e.Value().(type) {
	case cc.Int64Value:
		return int64(v), true
	case cc.UInt64Value:
		return int64(v), v <= math.MaxInt64
	}
	return 0, false
}

func (b *builder) operation(e cc.ExpressionNode) *Node {
	binary := func(kind Kind, x cc.ExpressionNode, op cc.Token, y cc.ExpressionNode) *Node {
		return b.node(kind, tokens(op), b.expr(x), b.expr(y))
	}
	switch n := e.(type) {
	case *cc.PrimaryExpression:
		return b.primary(n)
	case *cc.PostfixExpression:
		return b.postfix(n)
	case *cc.UnaryExpression:
		return b.unary(n)
	case *cc.CastExpression:
		return b.node(Cast, tokens(n.Token, n.Token2), b.expr(n.CastExpression))
	case *cc.MultiplicativeExpression:
		return binary(Binary, n.MultiplicativeExpression, n.Token, n.CastExpression)
	case *cc.AdditiveExpression:
		return binary(Binary, n.AdditiveExpression, n.Token, n.MultiplicativeExpression)
	case *cc.ShiftExpression:
		return binary(Binary, n.ShiftExpression, n.Token, n.AdditiveExpression)
	case *cc.RelationalExpression:
		return binary(Binary, n.RelationalExpression, n.Token, n.ShiftExpression)
	case *cc.EqualityExpression:
		return binary(Binary, n.EqualityExpression, n.Token, n.RelationalExpression)
	case *cc.AndExpression:
		return binary(Binary, n.AndExpression, n.Token, n.EqualityExpression)
	case *cc.ExclusiveOrExpression:
		return binary(Binary, n.ExclusiveOrExpression, n.Token, n.AndExpression)
	case *cc.InclusiveOrExpression:
		return binary(Binary, n.InclusiveOrExpression, n.Token, n.ExclusiveOrExpression)
	case *cc.LogicalAndExpression:
		return binary(Logical, n.LogicalAndExpression, n.Token, n.InclusiveOrExpression)
	case *cc.LogicalOrExpression:
		return binary(Logical, n.LogicalOrExpression, n.Token, n.LogicalAndExpression)
	case *cc.AssignmentExpression:
		return binary(Assign, n.UnaryExpression, n.Token, n.AssignmentExpression)
	case *cc.ConstantExpression:
		return b.expr(n.ConditionalExpression)
	case *cc.ConditionalExpression:
		if n.ExpressionList != nil {
			return b.node(Choice, tokens(n.Token, n.Token2), b.expr(n.LogicalOrExpression), b.expr(n.ExpressionList), b.expr(n.ConditionalExpression))
		}
	case *cc.ExpressionList:
		var commas []cc.Token
		var kids []*Node
		for l := n; l != nil; l = l.ExpressionList {
			commas, kids = append(commas, l.Token), append(kids, b.expr(l.AssignmentExpression))
		}
		if len(kids) == 1 {
			return kids[0]
		}
		return b.node(Comma, commas, kids...)
	}
	return b.sealed(e, true)
}

func (b *builder) primary(n *cc.PrimaryExpression) *Node {
	switch n.Case {
	case cc.PrimaryExpressionExpr:
		return b.node(Paren, tokens(n.Token, n.Token2), b.expr(n.ExpressionList))
	case cc.PrimaryExpressionStmt, cc.PrimaryExpressionGeneric:
		return b.sealed(n, true)
	default:
	}
	if d, ok := n.ResolvedTo().(*cc.Declarator); ok && n.Case == cc.PrimaryExpressionIdent {
		return b.name(n.Token, b.variable(d))
	}
	if _, ok := n.ResolvedTo().(*cc.Parameter); ok {
		if i := slices.IndexFunc(b.fn.Params, func(p *Var) bool { return p.Name == n.Token.SrcStr() }); i >= 0 {
			return b.name(n.Token, b.fn.Params[i])
		}
	}
	if b.Guessed(n.Token.SrcStr()) != "" {
		return b.name(n.Token, &Var{Name: n.Token.SrcStr(), Type: &Type{}})
	}
	return b.sealed(n, false)
}

func (b *builder) name(t cc.Token, v *Var) *Node {
	n := b.node(Name, tokens(t))
	n.Var, n.Type = v, v.Type
	return n
}

func (b *builder) postfix(n *cc.PostfixExpression) *Node {
	own := tokens(n.Token, n.Token2, n.Token3, n.Token4, n.Token5)
	switch n.Case {
	case cc.PostfixExpressionIndex:
		return b.node(Index, own, b.expr(n.PostfixExpression), b.expr(n.ExpressionList))
	case cc.PostfixExpressionSelect, cc.PostfixExpressionPSelect:
		return b.node(Member, own, b.expr(n.PostfixExpression))
	case cc.PostfixExpressionInc, cc.PostfixExpressionDec:
		return b.node(Postfix, own, b.expr(n.PostfixExpression))
	case cc.PostfixExpressionComplit:
		return b.node(Operation, own, b.initialisers(n.InitializerList)...)
	default:
	}
	kids := []*Node{b.expr(n.PostfixExpression)}
	if kids[0].Var != nil && b.Guessed(kids[0].Var.Name) != "" {
		return b.sealed(n, true) // it may be a macro from a missing header
	}
	for l := n.ArgumentExpressionList; l != nil; l = l.ArgumentExpressionList {
		kids = append(kids, b.expr(l.AssignmentExpression))
	}
	return b.node(Operation, own, kids...)
}

func (b *builder) unary(n *cc.UnaryExpression) *Node {
	switch n.Case {
	case cc.UnaryExpressionInc, cc.UnaryExpressionDec:
		return b.node(Prefix, tokens(n.Token), b.expr(n.UnaryExpression))
	case cc.UnaryExpressionSizeofExpr, cc.UnaryExpressionSizeofType, cc.UnaryExpressionAlignofExpr, cc.UnaryExpressionAlignofType:
		_, fixed := integer(n)
		return b.sealed(n, !fixed)
	default:
	}
	if n.CastExpression == nil {
		return b.sealed(n, true)
	}
	out := b.node(Unary, tokens(n.Token), b.expr(n.CastExpression))
	if v := out.Kids[0].Bare().Var; v != nil && out.Op == "&" {
		v.Plain = false
	}
	return out
}

// sealed returns a node that is not taken apart, with a Name for each token that
// is spelled like a local. If it is evaluated it may do anything to those, and its
// Op is "goto" if it may jump.
func (b *builder) sealed(n cc.Node, evaluated bool) *Node {
	list := cc.NodeTokens(n)
	var kids []*Node
	for _, t := range list {
		for _, v := range b.locals(t) {
			v.Plain = v.Plain && !evaluated
			kids = append(kids, b.name(t, v))
		}
	}
	out := b.node(Sealed, list, kids...)
	out.Op = ""
	if slices.ContainsFunc(list, func(t cc.Token) bool { return slices.Contains([]string{"goto", "break", "continue"}, t.SrcStr()) }) {
		out.Op = "goto"
	}
	return out
}

func (b *builder) locals(t cc.Token) (list []*Var) {
	if t.Ch != rune(cc.IDENTIFIER) {
		return nil
	}
	for _, v := range b.vars {
		if v.Local && v.Name == t.SrcStr() {
			list = append(list, v)
		}
	}
	return list
}

// sealLengths gives up the variables that the length of a declared array may change.
func (b *builder) sealLengths(d *cc.Declarator) {
	list := cc.NodeTokens(d)
	if slices.ContainsFunc(list, func(t cc.Token) bool {
		return t.Ch == rune(cc.INC) || t.Ch == rune(cc.DEC) || slices.Contains(t.Src(), '=')
	}) {
		b.sealed(d, true)
	}
}
