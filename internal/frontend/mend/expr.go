package mend

import (
	"cmp"
	"fmt"
	"strings"

	"dspcheck/internal/frontend/pp"
)

// An operand is what the parser knows of an expression.
type operand struct {
	t      *ctype
	lvalue bool
	root   pp.Sym // the variable that it is, or is part of
}

// guarded parses an expression that is no part of another. If cc/v4 has rejected
// it, it becomes a havoc and a gap, unless control may leave it by a jump.
func (p *parser) guarded(parse func() operand) operand {
	if len(p.decl.rejections) == 0 {
		return parse()
	}
	start := p.save()
	x := parse()
	end, r := p.at, p.rejected(start.at, p.at)
	if r == nil {
		return x
	}
	for i := start.at; i < end; i++ {
		if classOf(p.sym(i)) == jump {
			panic(*r)
		}
	}
	p.restore(start)
	p.excuse(start.at, end)
	p.gap("", *r)
	p.at = end
	return p.havoc(start.at, r.cause)
}

func (p *parser) expression() operand {
	x := p.assignment()
	for p.accept(',') {
		x = operand{t: p.assignment().t.decayed()}
	}
	return x
}

func (p *parser) assignment() operand {
	mark := len(p.out)
	x := p.conditional()
	if !p.peek().Assigns() {
		return x
	}
	p.needPlace(mark, x)
	p.take()
	p.link()
	p.assignment()
	p.chain--
	return operand{t: x.t}
}

// needPlace makes an lvalue of the unknown value that was written at mark,
// which must have come from a macro such as REG(n).
func (p *parser) needPlace(mark int, x operand) {
	if !x.lvalue && x.t.kind == opaque {
		p.wrap(mark, "(*("+p.unknownType(x.t.doubt)+"*)(", "))")
	}
}

func (p *parser) conditional() operand {
	x := p.binary(1)
	if !p.accept('?') {
		return x
	}
	first := len(p.out)
	if p.link(); p.peek() != ':' {
		x = p.expression()
	}
	colon := len(p.out)
	p.expect(':')
	y := p.conditional()
	p.chain--
	if x.t.kind == opaque && y.t.kind == record {
		p.wrap(colon+1, p.opening("unknown", x.t.doubt)+",", ")")
		return operand{t: x.t}
	} else if x.t.kind == record && y.t.kind == opaque {
		rest := p.cut(colon)
		p.wrap(first, p.opening("unknown", y.t.doubt)+",", ")")
		p.out = append(p.out, rest...)
		return operand{t: y.t}
	}
	// A pointer or record tells more than a number or a guess, and void * is the other's null.
	a, b := x.t.decayed(), y.t.decayed()
	if b.kind > a.kind || a.kind == pointer && b.kind == pointer && a.elem == number {
		a = b
	}
	return operand{t: a}
}

func (p *parser) binary(lowest int) operand {
	mark, chain := len(p.out), p.chain
	x := p.cast()
	for op := p.peek(); op.Precedence() >= lowest; op = p.peek() {
		p.link()
		at := len(p.out)
		p.take()
		a, b := x.t, p.binary(op.Precedence()+1).t
		x = operand{t: number}
		switch {
		case op == '-' && (a.points() && b.kind == opaque || a.kind == opaque && b.points()):
			// The difference is a pointer or a number.
			if p.out[at].sym, x.t = ',', b; a.kind == opaque {
				x.t = a
			}
			p.wrap(mark, p.opening("unknown", x.t.doubt)+",", ")")
		case op.Tests(), a.points() && b.points():
		case a.points() || a.kind == opaque && !b.points():
			x.t = a.decayed()
		case b.points() || b.kind == opaque:
			x.t = b.decayed()
		}
	}
	p.chain = chain
	return x
}

// startsGuessedType reports whether an undeclared name at i, after a
// parenthesis, can only be the start of a type name.
func (p *parser) startsGuessedType(i int) bool {
	if !p.isName(i) || p.declared(p.sym(i)) != nil {
		return false
	}
	next := i + 1
	for p.sym(next) == '*' {
		next++
	}
	if c := p.word(next).class; next > i+1 {
		return p.sym(next) == ')' || c == qualifier || c == memory && p.sym(next+1) == ')'
	} else if p.kind(next) == pp.Ident {
		return c.specifies() || p.sym(next+1) == '*' || p.sym(next+1) == ')'
	}
	return p.sym(next) == '(' && p.sym(next+1) == '*' && p.sym(next+2) == ')'
}

// startsCast reports whether the current token opens a cast or compound literal.
func (p *parser) startsCast() bool {
	i := p.at + 1
	switch {
	case p.peek() != '(':
		return false
	case !p.isName(i) || p.declared(p.sym(i)) != nil:
		return p.startsType(i)
	case p.sym(i+1) != ')':
		return p.startsGuessedType(i) || p.startsType(i) && p.word(i).class != plainName
	case p.startsType(i):
		return true
	}
	// (NAME) is a cast if an operand follows. Where both readings parse, that
	// which takes an address or reads memory assumes less.
	b := p.declared(p.sym(i + 3))
	switch next := p.sym(i + 2); next {
	case '(', '~', '!', '{':
		return true
	case '&':
		return b != nil && b.role == variable
	case '*':
		return b != nil && b.t.points() || p.sym(i+3) == '(' && !looksLikeMacro(p.sym(i))
	case pp.Inc, pp.Dec:
		return p.kind(i+3) == pp.Ident
	}
	return p.kind(i+2) != pp.Punct
}

func (p *parser) cast() operand {
	if !p.startsCast() {
		return p.unary()
	}
	mark := len(p.out)
	p.take()
	t := p.typeName()
	if p.expect(')'); p.peek() == '{' {
		p.initialiser(t)
		return p.postfix(mark, operand{t: t, lvalue: true})
	}
	p.link()
	p.cast()
	p.chain--
	return operand{t: t}
}

func (p *parser) unary() operand {
	op := p.peek()
	switch op {
	case '&', '*', '+', '-', '~', '!', pp.Inc, pp.Dec:
	case pp.AndAnd:
		p.take()
		p.name()
		return operand{t: pointerTo(number)}
	default:
		if p.word(p.at).class == otherKeyword && op.String() != "_Generic" {
			return p.measure()
		}
		mark := len(p.out)
		return p.postfix(mark, p.primary())
	}
	p.take()
	p.link()
	mark := len(p.out)
	x := p.cast()
	p.chain--
	switch op {
	case '&':
		p.needPlace(mark, x)
		return operand{t: pointerTo(x.t)}
	case '*':
		return operand{t: p.pointee(mark, x.t), lvalue: true}
	case pp.Inc, pp.Dec:
		p.needPlace(mark, x)
	case '!':
		x.t = number
	}
	return operand{t: x.t}
}

// pointee returns what the value written at mark points to. An unknown value is
// first made a pointer to an unknown type.
func (p *parser) pointee(mark int, t *ctype) *ctype {
	if t.kind == opaque {
		p.wrap(mark, "(("+p.unknownType(t.doubt)+"*)", ")")
	} else if t.points() {
		return t.elem
	}
	return t
}

// measure parses sizeof, _Alignof, __real__ and __imag__.
func (p *parser) measure() operand {
	start, chain := p.save(), p.chain
	switch spelling := p.peek().String(); spelling {
	case "alignof":
		p.substitute("_Alignof")
	case "if", "else", "for", "while", "do", "switch", "__label__":
		p.unexpected()
	default:
		p.take()
	}
	p.link()
	var t *ctype
	switch i := p.at + 1; {
	case p.peek() == '(' && p.isName(i) && p.sym(i+1) == ')' && p.lookup(p.sym(i)) == nil && !p.startsType(i):
		t, p.at = opaqueType(p.blameName(p.sym(i))), i+2 // a type or a variable
	case p.peek() == '(' && (p.startsType(i) || p.startsGuessedType(i)) && p.sym(p.after(p.at)) != '{':
		p.take()
		t = p.typeName()
		p.expect(')')
	default:
		t = p.cast().t
	}
	p.chain = chain
	if t.doubt == "" && (t.kind != record || t.defined) {
		if op, octets := p.sym(start.at).String(), p.in.Target.Char; octets > 1 && !strings.HasPrefix(op, "__real") && !strings.HasPrefix(op, "__imag") {
			p.wrap(start.out, "(", fmt.Sprintf("/%d)", octets)) // cc/v4 counts octets, and C chars
		}
		return operand{t: number, lvalue: true}
	}
	end := p.at
	p.restore(start)
	p.at = end
	return p.unknown(start.at, cmp.Or(t.doubt, p.blame("a structure")))
}

// postfix parses the operators after the operand x, which was written at mark.
func (p *parser) postfix(mark int, x operand) operand {
	for chain := p.chain; ; p.link() {
		switch p.peek() {
		case '[':
			x = p.subscript(mark, x)
		case '(':
			x = p.call(mark, x)
		case '.', pp.Arrow:
			x = p.selection(mark, x)
		case pp.Inc, pp.Dec:
			p.needPlace(mark, x)
			p.take()
			x = operand{t: x.t}
		default:
			p.chain = chain
			return x
		}
	}
}

func (p *parser) subscript(mark int, x operand) operand {
	y := operand{t: p.pointee(mark, x.t), lvalue: true}
	if x.t.kind == array {
		y.root = x.root
	}
	p.take()
	if index := p.expression(); index.t.points() && x.t.kind == scalar {
		y.t = index.t.elem
	}
	p.expect(']')
	return y
}

// selection parses .member or ->member. A member that is not known becomes an
// unknown place within the same object.
func (p *parser) selection(mark int, x operand) operand {
	t, arrow := x.t, p.peek() == pp.Arrow
	if arrow {
		if x.lvalue, x.root = true, 0; t.points() {
			t = t.elem
		}
	}
	name := p.sym(p.at + 1)
	if m, ok := t.members[name]; ok || t.kind != opaque && t.kind != record {
		p.take()
		p.name()
		x.t = cmp.Or(m.t, number)
		return x
	}
	if p.at++; !p.isName(p.at) {
		p.unexpected()
	}
	p.at++
	cause := cmp.Or(t.doubt, p.blame("the member "+name.String()))
	typ, offset := p.standIns(cause)
	switch {
	case arrow:
		p.wrap(mark, "(("+typ+"*)", ")["+offset+"]")
	case x.lvalue:
		p.wrap(mark, "(("+typ+"*)&", ")["+offset+"]")
	default:
		p.wrap(mark, p.opening("unknown", cause)+",", ")")
	}
	x.t = opaqueType(cause)
	return x
}
