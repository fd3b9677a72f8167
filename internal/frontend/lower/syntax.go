package lower

import (
	"bytes"
	"strings"

	"modernc.org/cc/v4"

	"dspcheck/internal/ir"
)

// span returns the smallest span that covers a and b, or a if they are in different files.
func span(a, b ir.Pos) ir.Pos {
	if a.File != b.File {
		if a.File == "" {
			return b
		}
		return a
	}
	if b.Line < a.Line || b.Line == a.Line && b.Col < a.Col {
		a.Line, a.Col = b.Line, b.Col
	}
	if b.EndLine > a.EndLine || b.EndLine == a.EndLine && b.EndCol > a.EndCol {
		a.EndLine, a.EndCol = b.EndLine, b.EndCol
	}
	return a
}

// lastToken returns the token that ends a statement.
func lastToken(s *cc.Statement) cc.Token {
	for {
		switch s.Case {
		case cc.StatementLabeled:
			if s.LabeledStatement.Statement == nil {
				return s.LabeledStatement.Token
			}
			s = s.LabeledStatement.Statement
		case cc.StatementSelection:
			n := s.SelectionStatement
			if s = n.Statement2; s == nil {
				s = n.Statement
			}
		case cc.StatementIteration:
			if s.IterationStatement.Case == cc.IterationStatementDo {
				return s.IterationStatement.Token5
			}
			s = s.IterationStatement.Statement
		case cc.StatementCompound:
			return s.CompoundStatement.Token2
		case cc.StatementExpr:
			return s.ExpressionStatement.Token
		case cc.StatementJump:
			if n := s.JumpStatement; n.Token3.Ch != 0 {
				return n.Token3
			}
			return s.JumpStatement.Token2
		default:
			return s.AsmStatement.Token
		}
	}
}

// firstToken returns the token that starts a declaration.
func firstToken(l *cc.DeclarationSpecifiers, d *cc.Declarator) cc.Token {
	switch {
	case l == nil:
		return cc.NodeTokens(d)[0]
	case l.StorageClassSpecifier != nil:
		return l.StorageClassSpecifier.Token
	case l.FunctionSpecifier != nil:
		return l.FunctionSpecifier.Token
	case l.TypeSpecifier != nil && l.TypeSpecifier.Token.Ch != 0:
		return l.TypeSpecifier.Token
	}
	return cc.NodeTokens(l)[0]
}

// unparen strips parentheses, and whatever else only passes an expression on.
func unparen(e cc.ExpressionNode) cc.ExpressionNode {
	for {
		switch n := e.(type) {
		case *cc.ConstantExpression:
			e = n.ConditionalExpression
		case *cc.PrimaryExpression:
			if n.Case != cc.PrimaryExpressionExpr {
				return e
			}
			e = n.ExpressionList
		default:
			return e
		}
	}
}

// primary returns e without its parentheses if it is of the given kind, or nil.
func primary(e cc.ExpressionNode, kind cc.PrimaryExpressionCase) *cc.PrimaryExpression {
	if n, ok := unparen(e).(*cc.PrimaryExpression); ok && n.Case == kind {
		return n
	}
	return nil
}

// postfix returns e without its parentheses if it is of the given kind, or nil.
func postfix(e cc.ExpressionNode, kind cc.PostfixExpressionCase) *cc.PostfixExpression {
	if n, ok := unparen(e).(*cc.PostfixExpression); ok && n.Case == kind {
		return n
	}
	return nil
}

// stringValue returns the text of a plain string literal, or "".
func stringValue(e cc.ExpressionNode) string {
	if n := primary(e, cc.PrimaryExpressionString); n != nil {
		s, _ := n.Value().(cc.StringValue)
		return strings.TrimSuffix(string(s), "\x00")
	}
	return ""
}

func arguments(l *cc.ArgumentExpressionList) []cc.ExpressionNode {
	var list []cc.ExpressionNode
	for ; l != nil; l = l.ArgumentExpressionList {
		list = append(list, l.AssignmentExpression)
	}
	return list
}

// text spells an expression, with its macros expanded.
func text(e cc.ExpressionNode) string {
	switch n := unparen(e).(type) {
	case *cc.PrimaryExpression:
		if n.Case < cc.PrimaryExpressionExpr {
			return n.Token.SrcStr()
		}
	case *cc.PostfixExpression:
		base := func() string {
			switch unparen(n.PostfixExpression).(type) {
			case *cc.PrimaryExpression, *cc.PostfixExpression:
				return text(n.PostfixExpression)
			}
			return "(" + text(n.PostfixExpression) + ")"
		}
		switch n.Case {
		case cc.PostfixExpressionSelect, cc.PostfixExpressionPSelect:
			return base() + n.Token.SrcStr() + n.Token2.SrcStr()
		case cc.PostfixExpressionIndex:
			return base() + "[" + text(n.ExpressionList) + "]"
		}
	}
	var s []byte
	for _, tok := range cc.NodeTokens(unparen(e)) {
		if len(s) > 0 && wordByte(s[len(s)-1]) && wordByte(tok.Src()[0]) {
			s = append(s, ' ')
		}
		s = append(s, tok.Src()...)
	}
	return string(s)
}

func wordByte(c byte) bool {
	return c == '_' || '0' <= c && c <= '9' || 'a' <= c|0x20 && c|0x20 <= 'z'
}

// attributes are the GNU attributes of a declaration.
type attributes []*cc.AttributeValue

func (a attributes) with(l *cc.AttributeSpecifierList) attributes {
	for ; l != nil; l = l.AttributeSpecifierList {
		for v := l.AttributeSpecifier.AttributeValueList; v != nil; v = v.AttributeValueList {
			if v.AttributeValue != nil {
				a = append(a, v.AttributeValue)
			}
		}
	}
	return a
}

func (a attributes) withQualifier(q *cc.TypeQualifier) attributes {
	if q == nil {
		return a
	}
	return a.with(q.AttributeSpecifierList)
}

func isAttribute(v *cc.AttributeValue, name string) bool {
	return string(bytes.Trim(v.Token.Src(), "_")) == name
}

// find returns an attribute with one of the names, or nil.
func (a attributes) find(names ...string) *cc.AttributeValue {
	for _, v := range a {
		for _, name := range names {
			if isAttribute(v, name) {
				return v
			}
		}
	}
	return nil
}

// argument returns the string that an attribute is given, or "".
func (a attributes) argument(name string) string {
	if v := a.find(name); v != nil && v.ArgumentExpressionList != nil {
		return stringValue(v.ArgumentExpressionList.AssignmentExpression)
	}
	return ""
}

func memberAttributes(n *cc.StructDeclaration) attributes {
	a := attributes(nil).with(n.AttributeSpecifierList)
	for l := n.SpecifierQualifierList; l != nil; l = l.SpecifierQualifierList {
		a = a.with(l.AttributeSpecifierList).withQualifier(l.TypeQualifier)
	}
	return a
}
