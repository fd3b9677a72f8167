package design

import (
	"slices"
	"strings"

	"dspcheck/internal/ir"
)

// A Kind is a form of expression.
type Kind uint8

// The kinds of expression, with the use of Text and Args.
const (
	Name        Kind = iota // Text
	Number                  // Text, which may be a character constant
	Unary                   // Text Args[0]
	Binary                  // Args[0] Text Args[1]
	Conditional             // Args[0] ? Args[1] : Args[2]
	Member                  // Args[0].Text; p->m is (*p).m, and a[i] is *(a + i)
	Call                    // Text(Args...)
	Cast                    // (Args[0])Args[1]
	Sizeof                  // of Args[0], which may be a Type
	Type                    // the words in Text, or else a pointer to Args[0]
)

// An Expr is an expression of a design.
type Expr struct {
	Kind Kind
	Pos  ir.Pos // of the name, number or operator
	Text string
	Args []*Expr
}

// ParseExpr parses expanded, which is t with its macros expanded. All positions
// lie in t. IsType reports whether a word starts the name of a type.
func ParseExpr(t Text, expanded string, isType func(word string) bool) (e *Expr, err *Error) {
	p := exprParser{run: newRun(t), isType: isType}
	if expanded != t.Src {
		p.toks = placed(lex(Text{Src: expanded}), p.toks, t.Pos)
	}
	err = try(func() {
		if len(p.toks) > maxTokens {
			panic(Errorf(t.Pos, "the expression has more than %d tokens", maxTokens))
		}
		e = p.conditional()
		if slices.Contains(keywords, p.at(0).text) {
			p.expected(`";"`)
		}
		p.finish("an operator")
	})
	return e, err
}

// maxTokens bounds an expression, and with it the depth of all recursion over it.
const maxTokens = 10000

// placed gives expanded tokens the places of the written ones: exactly where
// the two agree at the start or the end or on a name, and else the whole span.
func placed(toks, written []token, whole ir.Pos) []token {
	names := map[string]ir.Pos{}
	for _, t := range slices.Backward(written) {
		if t.isName() {
			names[t.text] = t.pos
		}
	}
	for i, t := range toks {
		pos, ok := names[t.text]
		if toks[i].pos = whole; ok {
			toks[i].pos = pos
		}
	}
	n := min(len(toks), len(written))
	for i := 1; i <= n && toks[len(toks)-i].text == written[len(written)-i].text; i++ {
		toks[len(toks)-i].pos = written[len(written)-i].pos
	}
	for i := 0; i < n && toks[i].text == written[i].text; i++ {
		toks[i].pos = written[i].pos
	}
	return toks
}

type exprParser struct {
	run
	isType func(word string) bool
}

func node(kind Kind, t token, args ...*Expr) *Expr {
	return &Expr{Kind: kind, Pos: t.pos, Text: t.text, Args: args}
}

func (t token) as(text string) token { return token{text: text, pos: t.pos} }

func (p *exprParser) conditional() *Expr {
	x := p.binary(1)
	if !p.is("?") {
		return x
	}
	op, yes := p.next(), p.conditional()
	p.expect(":")
	return node(Conditional, op, x, yes, p.conditional())
}

const ordering = 7

var precedence = map[string]int{
	"||": 1, "&&": 2, "|": 3, "^": 4, "&": 5, "==": 6, "!=": 6,
	"<": ordering, "<=": ordering, ">": ordering, ">=": ordering,
	"<<": 8, ">>": 8, "+": 9, "-": 9, "*": 10, "/": 10, "%": 10,
}

// binary reads 0 <= i < n as in mathematics; as C it would always hold.
func (p *exprParser) binary(least int) *Expr {
	x := p.unary()
	var compared *Expr // the right operand of the last operator, if that was an ordering
	for {
		level := precedence[p.at(0).text]
		if level < least {
			return x
		}
		op, y := p.next(), p.binary(level+1)
		if level == ordering && compared != nil {
			if !compared.small() {
				panic(Errorf(op.pos, "join these comparisons with &&"))
			}
			x = node(Binary, op.as("&&"), x, node(Binary, op, compared, y))
		} else {
			x = node(Binary, op, x, y)
		}
		if compared = nil; level == ordering {
			compared = y
		}
	}
}

// small reports whether e may be used twice: nested chains would double it each time.
func (e *Expr) small() bool {
	return (e.Kind != Binary || e.Text != "&&") && !slices.ContainsFunc(e.Args, func(a *Expr) bool { return !a.small() })
}

func (p *exprParser) unary() *Expr {
	switch t := p.at(0); {
	case len(t.text) == 1 && strings.ContainsAny(t.text, "+-!~*&"):
		return node(Unary, p.next(), p.unary())
	case p.accept("sizeof"):
		if p.atType() {
			return node(Sizeof, t, p.typeName())
		}
		return node(Sizeof, t, p.unary())
	case p.atType():
		return node(Cast, t, p.typeName(), p.unary())
	}
	return p.postfix(p.primary())
}

func (p *exprParser) atType() bool { return p.is("(") && p.at(1).isName() && p.isType(p.at(1).text) }

func (p *exprParser) typeName() *Expr {
	p.expect("(")
	first := p.at(0)
	var words []string
	for p.at(0).isName() {
		words = append(words, p.next().text)
	}
	t := node(Type, first.as(strings.Join(words, " ")))
	for p.is("*") {
		t = node(Type, p.next(), t)
		for p.at(0).isName() { // qualifiers
			p.next()
		}
	}
	p.expect(")")
	return t
}

func (p *exprParser) primary() *Expr {
	switch t := p.at(0); {
	case t.isNumber() || len(t.text) > 1 && t.text[0] == '\'':
		return node(Number, p.next())
	case p.accept("("):
		x := p.conditional()
		p.expect(")")
		return x
	}
	x := node(Name, p.name("a name or a number"))
	if p.accept("(") {
		x.Kind = Call
		for more := !p.is(")"); more; more = p.accept(",") {
			x.Args = append(x.Args, p.conditional())
		}
		p.expect(")")
	}
	return x
}

func (p *exprParser) postfix(x *Expr) *Expr {
	for {
		switch t := p.at(0); {
		case p.accept("["):
			x = node(Unary, t.as("*"), node(Binary, t.as("+"), x, p.conditional()))
			p.expect("]")
		case p.accept("->"):
			x = node(Member, p.name("the name of a member"), node(Unary, t.as("*"), x))
		case p.accept("."):
			x = node(Member, p.name("the name of a member"), x)
		default:
			return x
		}
	}
}
