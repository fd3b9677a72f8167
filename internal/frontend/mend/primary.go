package mend

import (
	"cmp"
	"regexp"
	"strings"

	"dspcheck/internal/frontend/pp"
)

// standardNames stand for themselves if nothing declares them: they are
// keywords of C23, or come from the header that is missing.
var standardNames = map[string]string{"true": "((_Bool)1)", "false": "((_Bool)0)", "nullptr": "((void *)0)", "NULL": "((void *)0)"}

func (p *parser) primary() operand {
	switch k := p.kind(p.at); {
	case p.at >= p.decl.end:
	case k == pp.Number:
		return p.number()
	case k == pp.Char:
		p.take()
		return operand{t: number}
	case k == pp.String || p.kind(p.at+1) == pp.String && p.inString():
		return p.stringLiteral()
	case p.isName(p.at):
		return p.identifier()
	case p.peek().String() == "_Generic":
		return p.generic()
	case p.peek() == '(' && p.sym(p.at+1) == '{' && p.depth > 0:
		p.take()
		t := p.block()
		p.expect(')')
		return operand{t: t.decayed()}
	case p.accept('('):
		p.link()
		x := p.expression()
		p.chain--
		p.expect(')')
		return x
	}
	p.unexpected()
	return operand{}
}

var standardNumber = regexp.MustCompile(`(?i)^((0x[0-9a-f]+|0b[01]+|\d+)(u?l{0,2}|l{1,2}u)|` +
	`((\d+\.?\d*|\.\d+)(e[-+]?\d+)?|0x[0-9a-f.]+p[-+]?\d+)([ij]?[fl]?|[fl][ij]))$`)

// isPlainNumber spares the commonest forms the regular expression.
func isPlainNumber(s string) bool {
	digits := "0123456789.eE+-"
	if hex, ok := strings.CutPrefix(s, "0x"); ok {
		s, digits = hex, "0123456789abcdefABCDEF"
	}
	switch strings.TrimLeft(s, digits) {
	case "", "f", "u", "U", "L", "UL":
		return true
	}
	return false
}

// number parses a number. One of a type that cc/v4 lacks, such as 0.5r, is unknown.
func (p *parser) number() operand {
	s := p.peek().String()
	if isPlainNumber(s) {
		p.take()
	} else if s = strings.ReplaceAll(s, "'", ""); standardNumber.MatchString(s) {
		p.substitute(s)
	} else {
		p.at++
		return p.unknown(p.at-1, "a constant of a type that is not supported")
	}
	return operand{t: number}
}

// inString reports whether the current token could be an undefined macro among string literals.
func (p *parser) inString() bool { return p.isName(p.at) && p.declared(p.peek()) == nil }

func (p *parser) stringLiteral() operand {
	start, mark, cause := p.at, len(p.out), ""
	for p.kind(p.at) == pp.String || p.inString() {
		if p.kind(p.at) == pp.String {
			p.take()
		} else {
			cause, p.at = p.blameName(p.peek()), p.afterCall(p.at)
		}
	}
	if cause != "" {
		p.out = p.out[:mark]
		return p.unknown(start, cause)
	}
	return operand{t: text, lvalue: true}
}

func (p *parser) identifier() operand {
	name := p.peek()
	b := p.declared(name)
	if b == nil {
		return p.undeclared()
	}
	p.taint = cmp.Or(b.doubt, p.taint)
	switch {
	case b.role == typeName:
		p.unexpected()
	case b.role == constant:
		p.take()
		return operand{t: b.t}
	case b.value != nil && p.constant > 0:
		p.substitute("((typeof(" + name.String() + "))(")
		for _, t := range b.value {
			p.out = append(p.out, token{t.sym, int32(p.at - 1)})
		}
		p.put("))")
		return operand{t: b.t}
	}
	p.take()
	return operand{t: b.t, lvalue: true, root: name}
}

func (p *parser) undeclared() operand {
	name := p.peek()
	switch spelling := name.String(); {
	case p.sym(p.at+1) == '(':
		return p.undeclaredCall()
	case spelling == "__func__" && p.depth > 0:
		p.take()
		return operand{t: text, lvalue: true}
	case spelling == "__FILE__":
		p.at++
		return p.unknown(p.at-1, "the name of the file")
	case spelling == "__dspcheck_embed":
		p.fail("#embed is not supported")
	case standardNames[spelling] != "":
		if p.substitute(standardNames[spelling]); spelling == "true" || spelling == "false" {
			return operand{t: number}
		}
		return operand{t: pointerTo(number)}
	}
	b := p.guess(name, variable, opaque)
	if b == nil || b.role != variable {
		p.at++
		return p.unknown(p.at-1, p.blameName(name))
	}
	p.take()
	p.taint = p.causes[name.String()]
	return operand{t: b.t, lvalue: true}
}

// generic parses a generic selection. cc/v4 would choose by a guessed type, and
// this parser cannot tell which it chooses by a real one.
func (p *parser) generic() operand {
	start := p.save()
	p.take()
	p.require('(')
	end := p.closer() + 1
	p.take()
	control := p.assignment().t
	for control.elem != nil {
		control = control.elem
	}
	if control.kind == opaque {
		p.restore(start)
		p.at = end
		return p.havoc(start.at, control.doubt)
	}
	x := operand{t: number, lvalue: true}
	for p.accept(',') {
		if !p.accept(symDefault) {
			p.typeName()
		}
		p.expect(':')
		if t := p.assignment().t; t.kind > x.t.kind {
			x.t = t
		}
	}
	p.expect(')')
	return x
}
