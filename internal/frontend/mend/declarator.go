package mend

import (
	"cmp"
	"slices"
	"strings"

	"dspcheck/internal/frontend/pp"
)

// guessedLength is what cc/v4 takes an unknown array length for: enough for
// most initialisers, and an int on every target.
const guessedLength = "32767"

type declarator struct {
	named
	at     int     // the name's token
	steps  []ctype // how its type is derived, from the name outwards
	params []named // of the function that it declares
	attrs  []token
	doubt  string // why the layout of a member cannot be trusted
}

func (p *parser) declarator(base *ctype, where site) declarator {
	var d declarator
	chain := p.chain
	p.derive(&d, where)
	p.chain, d.t = chain, base
	for i := range slices.Backward(d.steps) {
		t := &d.steps[i]
		if t.elem = d.t; t.kind == array {
			t.doubt = cmp.Or(t.doubt, d.t.doubt)
		}
		d.t = t
	}
	return d
}

func (p *parser) derive(d *declarator, where site) {
	stars := 0
	for p.pointerWords(d, where); p.accept('*'); p.pointerWords(d, where) {
		p.link()
		stars++
	}
	switch {
	case p.makesName(p.at):
		d.at = p.at
		d.name = p.macroName()
		p.out = append(p.out, token{d.name, int32(d.at)})
	case where != inTypeName && p.isName(p.at):
		d.at = p.at
		d.name = p.name()
	case p.peek() == '(' && (where < inParameter || !p.startsParameters()):
		p.take()
		p.derive(d, where)
		p.expect(')')
	case where < inParameter:
		p.unexpected()
	}
	for p.peek() == '(' || p.peek() == '[' && !p.startsAttribute() {
		if p.link(); p.peek() == '[' {
			sized := p.sym(p.at+1) != ']'
			d.steps = append(d.steps, ctype{kind: array, sized: sized, doubt: p.arrayLength()})
			continue
		}
		if params := p.parameters(); len(d.steps) == 0 {
			d.params = params
		}
		d.steps = append(d.steps, ctype{kind: function})
	}
	for range stars {
		d.steps = append(d.steps, ctype{kind: pointer})
	}
}

// makesName reports whether an undefined macro at i gives a function its name,
// as in PREFIXED(init)(void). Read as C, the function would return a function.
func (p *parser) makesName(i int) bool {
	return p.isName(i) && p.sym(i+1) == '(' && p.isName(i+2) && p.sym(p.afterCall(i)) == '(' && looksLikeDecoration(p.sym(i))
}

// macroName parses the use of an undefined macro, and joins its words into a name.
func (p *parser) macroName() pp.Sym {
	var parts []string
	for end := p.afterCall(p.at); p.at < end; p.at++ {
		if word := p.peek().String(); p.kind(p.at) == pp.Ident || p.kind(p.at) == pp.Number && !strings.ContainsAny(word, ".+-'") {
			parts = append(parts, word)
		}
	}
	return pp.Intern(strings.Join(parts, "_"))
}

// pointerWords parses the qualifiers and decorations around the stars of a declarator.
func (p *parser) pointerWords(d *declarator, where site) {
	typed := &specifiers{t: number}
	for p.at < p.decl.end && p.kind(p.at) == pp.Ident {
		w, mark := p.word(p.at), len(p.out)
		switch {
		case w.soft && !p.isKeywordHere(w, typed, where), w.class == plainName:
			end := p.unknownSpecifier(typed, where)
			if end == p.at {
				return
			}
			d.doubt, p.at = p.blameName(p.peek()), end
		case w.class == qualifier:
			p.substitute(w.means)
		case alignAs <= w.class && w.class <= memory:
			p.decoration(w, &d.doubt)
			d.attrs = append(d.attrs, p.cut(mark)...)
		default:
			return
		}
	}
}

// startsParameters tells a parameter list from a nested declarator, where there need be no name.
func (p *parser) startsParameters() bool {
	next := p.at + 1
	return p.sym(next) == ')' || p.startsType(next) && p.word(next).class < attribute
}

// arrayLength parses brackets, and returns why the length is not known.
func (p *parser) arrayLength() (doubt string) {
	p.take()
	for w := p.word(p.at); w.class == qualifier || p.peek() == symStatic; w = p.word(p.at) {
		p.substitute(w.means)
	}
	if p.peek() == '*' && p.sym(p.at+1) == ']' {
		p.at++
	}
	if p.peek() != ']' {
		doubt = p.constantExpression(guessedLength)
	}
	p.expect(']')
	return doubt
}

func (p *parser) parameters() (params []named) {
	if p.isNameList(p.at) && !p.isType(p.at+1) && p.at == p.decl.name+1 && p.decl.body > 0 {
		for p.take(); len(params) == 0 || p.accept(','); {
			params = append(params, named{p.name(), number})
		}
		p.expect(')')
		return params
	}
	p.take()
	scope := p.enter()
	for more := p.peek() != ')'; more; more = p.accept(',') {
		if p.peek() == pp.Ellipsis && len(params) == 0 {
			p.at++ // C23 allows it alone
			break
		} else if p.accept(pp.Ellipsis) {
			break
		}
		s := p.specifiers(inParameter)
		if s.implicit && !p.isName(p.at) {
			p.unexpected()
		} else if s.implicit {
			p.put("int")
		}
		d := p.declarator(s.t, inParameter)
		p.trailer(&d.doubt, always)
		if d.t = d.t.decayed(); d.name != 0 {
			p.declare(d.name, binding{t: d.t})
		}
		params = append(params, d.named)
	}
	p.leave(scope)
	p.expect(')')
	return params
}

func (p *parser) typeName() *ctype {
	s := p.specifiers(inTypeName)
	if s.implicit {
		p.put("int")
	}
	return p.declarator(s.t, inTypeName).t
}
