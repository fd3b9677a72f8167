package mend

import (
	"strings"

	"dspcheck/internal/frontend/pp"
)

// block parses a compound statement, and returns the type of its last expression.
func (p *parser) block() *ctype {
	scope, t := p.enter(), number
	for p.expect('{'); !p.accept('}'); {
		t = p.blockItem()
	}
	p.leave(scope)
	return t
}

func (p *parser) blockItem() *ctype {
	p.skipStatementAttributes()
	switch {
	case p.word(p.at).class == staticAssert:
		p.at = p.afterCall(p.at)
	case p.peek().String() == "__label__":
		for p.take(); p.name() != 0 && p.accept(','); {
		}
		p.expect(';')
	case p.startsDeclaration():
		p.declaration()
	default:
		return p.statement()
	}
	return number
}

// skipStatementAttributes passes over attributes such as fallthrough, which no declaration follows.
func (p *parser) skipStatementAttributes() {
	for {
		end := p.after(p.at)
		if classOf(p.peek()) == attribute {
			end = p.afterCall(p.at)
		} else if !p.startsAttribute() {
			return
		}
		if p.startsType(end) || p.isName(end) && p.kind(end+1) == pp.Ident {
			return
		}
		p.at = end
	}
}

func (p *parser) startsDeclaration() bool {
	name, next := p.peek(), p.at+1
	switch {
	case p.startsAttribute():
		return true
	case p.kind(p.at) != pp.Ident, p.sym(next) == ':':
		return false
	case !p.isName(p.at) || p.declared(name) != nil:
		return p.startsType(p.at)
	case p.word(p.at).class == assembly:
		return false
	case p.sym(next) == '(':
		end := p.after(next)
		if p.sym(next+1) == '*' && (p.sym(end) == '(' || p.sym(end) == '[') {
			return true
		}
		return p.word(p.at).class.specifies() && p.kind(end) == pp.Ident || p.sameLine(end-1, end) && p.continuesDeclaration(end)
	}
	return p.continuesDeclaration(next)
}

// continuesDeclaration reports whether what starts at i makes the undeclared name before it a specifier.
func (p *parser) continuesDeclaration(i int) bool {
	stars := p.sym(i) == '*'
	for p.sym(i) == '*' {
		i++
	}
	if !p.isName(i) {
		return classOf(p.sym(i)).specifies()
	}
	if b := p.declared(p.sym(i)); b != nil && b.role == variable && !p.sameLine(i-1, i) {
		return false // a macro without a semicolon, and then a statement
	}
	switch p.sym(i + 1) {
	case '=', ';', ',', '[':
		return true
	case '(':
		return p.sameLine(i-1, i) && !stars && p.declared(p.sym(i)) == nil
	}
	return p.kind(i+1) == pp.Ident || p.sym(i+1) == '*' && !stars
}

func (p *parser) sameLine(i, j int) bool { return p.place(i).EndLine == p.place(j).Line }

func (p *parser) statement() *ctype {
	p.link()
	defer func(chain int) { p.chain = chain - 1 }(p.chain)
	p.skipStatementAttributes()
	switch c := p.word(p.at).class; {
	case p.peek() == '{':
		p.block()
	case p.isName(p.at) && p.sym(p.at+1) == ':':
		p.take()
		return p.labelled()
	case c == assembly:
		p.assembly()
	case c == jump:
		return p.jump()
	case c == otherKeyword && p.control():
	case p.isName(p.at) && p.declared(p.peek()) == nil && p.macroStatement():
	default:
		t := p.optionalExpression(';')
		p.expect(';')
		return t
	}
	return number
}

func (p *parser) optionalExpression(end pp.Sym) *ctype {
	if p.peek() == end {
		return number
	}
	return p.guarded(p.expression).t
}

// labelled parses the colon of a label and what follows. C23 lets that be a
// declaration, or nothing.
func (p *parser) labelled() *ctype {
	p.expect(':')
	if p.skipStatementAttributes(); p.peek() == '}' || p.startsDeclaration() {
		p.put(";")
		return number
	}
	return p.statement()
}

func (p *parser) jump() *ctype {
	keyword := p.peek().String()
	p.take()
	switch keyword {
	case "case":
		if p.constantExpression("0"); p.accept(pp.Ellipsis) {
			p.constantExpression("0")
		}
		return p.labelled()
	case "default":
		return p.labelled()
	case "goto":
		if p.accept('*') {
			p.expression()
		} else {
			p.name()
		}
	case "return":
		p.optionalExpression(';')
	}
	p.expect(';')
	return number
}

// control parses a selection or iteration statement, if one starts here.
func (p *parser) control() bool {
	scope := p.enter()
	switch keyword := p.peek().String(); keyword {
	case "if", "while", "switch":
		p.take()
		p.condition()
		if p.statement(); keyword == "if" && p.accept(symElse) {
			p.statement()
		}
	case "do":
		p.take()
		p.statement()
		p.expect(symWhile)
		p.condition()
		p.expect(';')
	case "for":
		p.take()
		if p.expect('('); p.startsDeclaration() {
			p.declaration()
		} else {
			p.optionalExpression(';')
			p.expect(';')
		}
		p.optionalExpression(';')
		p.expect(';')
		p.optionalExpression(')')
		p.expect(')')
		p.statement()
	default:
		p.leave(scope)
		return false
	}
	p.leave(scope)
	return true
}

func (p *parser) condition() {
	if p.isName(p.at) && p.sym(p.at+1) == '(' && p.declared(p.peek()) == nil {
		// The macro supplies the parentheses.
		mark := len(p.out)
		p.primary()
		p.wrap(mark, "(", ")")
		return
	}
	p.expect('(')
	p.guarded(p.expression)
	p.expect(')')
}

// macroStatement parses an undefined macro that is a statement, with or without
// a semicolon, or that governs the next statement, as FOR_EACH(p, list) does.
func (p *parser) macroStatement() bool {
	start, mark, end := p.at, len(p.out), p.afterCall(p.at)
	next, bare := p.sym(end), end == start+1
	if next == ';' && !bare || next != ';' && next != '{' && next != '}' && p.kind(end) != pp.Ident {
		return false
	}
	if next == '{' && p.word(start).class == marker { // __critical { }
		p.at++
		p.block()
		return true
	}
	cause := p.blameName(p.peek())
	here, there := p.place(start), p.place(end)
	governs := next == '{' || p.kind(end) == pp.Ident && next != symElse && there.Col > here.Col
	if bare || governs {
		p.at = end
		p.havoc(start, cause)
	} else {
		p.primary()
	}
	if governs {
		// The statement runs any number of times.
		p.wrap(mark, "while (", ")")
		p.statement()
	} else if !p.accept(';') {
		p.put(";")
	}
	return true
}

const inlineAssembly = "inline assembly"

// assembly parses an asm statement. Any form but GNU's may change the variables that it names.
func (p *parser) assembly() {
	start := p.at
	if p.peek() == pp.AsmBlock {
		// The preprocessor has dropped the text, which may name any variable.
		p.substitute(p.opening("havoc", inlineAssembly))
		p.putAddresses(p.variablesIn(p.decl.start, p.at))
		p.put(");")
		return
	}
	if p.try(p.gnuAssembly) == nil {
		return
	}
	p.excuse(start, p.assemblyEnd())
	p.at = p.assemblyEnd()
	p.havoc(start, inlineAssembly)
	if !p.accept(';') {
		p.put(";")
	}
}

// assemblyEnd returns the end of the assembly that starts at the current token.
func (p *parser) assemblyEnd() int {
	i := p.at + 1
	for classOf(p.sym(i)) == qualifier {
		i++
	}
	if p.sym(i) == '{' || p.sym(i) == '(' {
		return p.after(i)
	}
	for j := i; j < p.decl.end && p.word(j).class != assembly; j++ {
		if strings.HasSuffix(p.sym(j).String(), "_endasm") {
			return j + 1
		}
	}
	for i < p.decl.end && p.sym(i) != ';' && p.sym(i) != '}' && p.sameLine(p.at, i) {
		i++
	}
	return i
}

func (p *parser) gnuAssembly() {
	start := p.at
	p.substitute("__asm__")
	for p.kind(p.at) == pp.Ident && !p.isName(p.at) {
		p.take()
	}
	p.expect('(')
	p.assemblyString()
	for p.accept(':') {
		for more := p.peek() != ':' && p.peek() != ')'; more; more = p.accept(',') {
			if p.peek() == '[' {
				p.at = p.closer() + 1
			}
			if p.isName(p.at) {
				p.take() // a label
				continue
			}
			if p.assemblyString(); p.accept('(') {
				p.expression()
				p.expect(')')
			}
		}
	}
	if p.expect(')'); !p.accept(';') {
		p.put(";")
	}
	p.failIfRejected(start, p.at)
}

func (p *parser) assemblyString() {
	if p.kind(p.at) != pp.String || p.stringLiteral().t != text {
		p.unexpected()
	}
}
