package mend

import (
	"cmp"
	"fmt"
	"slices"

	"dspcheck/internal/frontend/pp"
)

// external writes a declaration at file scope, or as much of it as can be kept.
func (p *parser) external(d *decl) {
	p.decl, p.at, d.out = d, d.start, len(p.out)
	defer func() { d.outEnd = len(p.out) }()
	c := p.word(d.start).class
	if c == staticAssert || c == assembly && d.name == 0 {
		return
	}
	if d.loss != itself {
		failed := p.try(func() {
			if p.declaration(); p.at != d.end {
				p.unexpected()
			}
			p.failIfRejected(d.start, cmp.Or(d.body, d.end))
		})
		if failed == nil {
			return
		}
		d.loss, d.why = itself, *failed
	}
	if d.body > 0 {
		p.gap(p.sym(d.name).String(), d.why)
		return
	}
	p.gap("", d.why)
	// The declaration may have handed out addresses.
	if names := p.variablesIn(d.start, d.end); len(names) > 0 && !d.traceless && (d.name == 0 || d.name == d.start || looksLikeMacro(p.sym(d.name))) {
		p.put(fmt.Sprintf("static void *volatile __unknown_uses%d[] __attribute__((used)) = { 0", d.start))
		p.putAddresses(names)
		p.put("};")
	}
}

// declaration parses a declaration or, at file scope, a function definition.
func (p *parser) declaration() {
	start, mark := p.at, len(p.out)
	s := p.specifiers(inDeclaration)
	if p.peek() == ';' && !s.implicit {
		p.take()
		return
	}
	if s.implicit && !s.deduced {
		macro := p.isName(p.at) && p.sym(p.at+1) == '(' && looksLikeMacro(p.peek())
		switch {
		case p.depth == 0 && p.afterCall(p.at) == p.decl.body && (macro || p.sym(p.at+1) == '{' || p.kind(p.at+2) == pp.String):
			p.macroDefinition()
			return
		case macro, p.at == start && p.decl.body == 0 && p.isName(p.at):
			p.fail(p.blameName(p.peek()))
		}
		p.put("int")
	}
	for first := true; first || p.accept(','); first = false {
		declaratorMark := len(p.out)
		d := p.declarator(s.t, inDeclaration)
		if len(s.unknown) > 0 && len(d.steps) > 0 && d.t.kind == pointer {
			// As in specifiers, the macro leaves the variable's content uncertain.
			p.out = slices.Insert(p.out, p.nameIn(d, declaratorMark), p.spell(d.at, "volatile")...)
		}
		if p.word(p.at).class == assembly && p.sym(p.at+1) == '(' {
			if p.at = p.afterCall(p.at); d.t.kind != function {
				// The variable is a register, or has another name that code may use.
				d.attrs = append(d.attrs, p.spell(d.at, "__attribute__((noinit))")...)
			}
		}
		isMacro := always
		if p.decl.oldStyle && p.depth == 0 {
			isMacro = never
		}
		attrs := slices.Concat(d.attrs, p.trailer(&d.doubt, isMacro))
		if p.depth == 0 && p.decl.body > 0 && first && d.t.kind == function {
			for !p.decl.oldStyle && p.isName(p.at) {
				// What a dialect puts here mostly names an interrupt vector.
				p.at, attrs = p.afterCall(p.at), append(attrs, p.spell(d.at, "__attribute__((interrupt))")...)
			}
			p.out = slices.Insert(p.out, mark, attrs...)
			p.definition(d, s.inAssembly)
			return
		}
		if p.depth > 0 && first && d.t.kind == function && p.peek() == '{' {
			p.nestedDefinition(d)
			return
		}
		p.out = append(p.out, attrs...)
		p.initDeclarator(s, d, declaratorMark)
	}
	p.expect(';')
}

// nameIn returns the index of the name in a declarator that was written at mark.
func (p *parser) nameIn(d declarator, mark int) int {
	return mark + slices.Index(p.out[mark:], token{d.name, int32(d.at)})
}

// maxCopy bounds the expressions that are written twice, so that copies cannot multiply.
const maxCopy = 256

// initDeclarator declares a name, whose declarator was written at mark, and parses its initialiser.
func (p *parser) initDeclarator(s *specifiers, d declarator, mark int) {
	if d.t.kind == array && !d.t.sized && p.peek() == '=' && p.lacksEntries(p.at+1) {
		d.t.doubt = p.blame("an option")
		at := p.nameIn(d, mark)
		at += slices.IndexFunc(p.out[at:], func(t token) bool { return t.sym == ']' })
		p.out = slices.Insert(p.out, at, p.spell(d.at, p.unknownValue(d.t.doubt)+"+"+guessedLength)...)
	}
	b, old := binding{t: d.t}, p.declared(d.name)
	if s.typedef {
		b.role = typeName
	} else if old != nil && old.depth == p.depth {
		if b.defined = old.defined; s.extern && p.depth > 0 {
			// C lets a block repeat an extern declaration, but cc/v4 does not.
			p.out[p.nameIn(d, mark)].sym = pp.Intern(fmt.Sprint("__repeated", d.at))
		}
	}
	declared := p.declare(d.name, b)
	if p.peek() == '=' && p.table(s, d, old, mark) || !p.accept('=') {
		return
	}
	start := len(p.out)
	if s.constexpr {
		p.constant++
		defer func(outer string) { p.constant, declared.doubt, p.taint = p.constant-1, p.taint, outer }(p.taint)
		p.taint = ""
	}
	t := p.initialiser(d.t)
	value := p.out[start:]
	switch {
	case s.register:
		p.out = p.out[:start-1]
	case s.deduced && s.implicit && p.depth > 0:
		declared.t = t.decayed()
		if len(value) > maxCopy || slices.ContainsFunc(value, func(t token) bool { return t.sym == '{' }) {
			p.out = slices.Insert(p.out, mark, p.spell(d.at, "__auto_type")...)
			break
		}
		fallthrough
	case s.deduced && s.implicit:
		p.out = slices.Insert(p.out, mark, slices.Concat(p.spell(d.at, "typeof(0,"), value, p.spell(d.at, ")"))...)
	case s.constexpr && d.t.kind == scalar && len(value) <= maxCopy && value[0].sym != '{':
		declared.value = slices.Clone(value)
	}
}

// lacksEntries reports whether a build would have more entries in the list at open
// than the options that were guessed give it: #if left it empty, or left out an
// entry for want of a header.
func (p *parser) lacksEntries(open int) bool {
	end := p.after(open)
	first, _ := slices.BinarySearchFunc(p.Skips, open+1, func(s pp.Skip, i int) int { return s.Before - i })
	for _, s := range p.Skips[first:] {
		if s.Before >= end {
			break
		}
		if s.Doubtful || end == open+2 {
			return true
		}
	}
	return false
}

// macroDefinition parses a function whose head is an undefined macro, as in ISR(TIMER0_vect) { }.
func (p *parser) macroDefinition() {
	d, result := declarator{at: p.at}, opaqueType(p.blameName(p.peek()))
	d.named = named{p.macroName(), &ctype{kind: function, elem: result}}
	if p.lookup(d.name) != nil || d.name == p.sym(d.at) {
		// The macro makes a fresh name of its own, from a title or from the line.
		p.unnamed++
		d.name = pp.Intern(fmt.Sprintf("%s_%d", d.name, p.unnamed))
	}
	// Such macros mostly define handlers, which may run at any time.
	p.out = append(p.out, p.spell(d.at, "__attribute__((interrupt)) "+p.unknownType(result.doubt)+" "+d.name.String()+"(void)")...)
	p.definition(d, false)
}

// definition parses what follows the declarator of a function. If that cannot
// be kept, the function is only declared.
func (p *parser) definition(d declarator, inAssembly bool) {
	if old := p.declared(d.name); old != nil && old.defined {
		p.fail(d.name.String() + " is defined twice")
	}
	p.declare(d.name, binding{t: d.t, defined: true})
	head := p.decl
	if head.loss == nothing && !inAssembly {
		failed := p.try(func() { p.body(d) })
		if failed == nil {
			return
		}
		head.loss, head.why = itsBody, *failed
	}
	if inAssembly {
		p.gap("", failure{d.at, "a function in assembly"})
	} else {
		p.gap(d.name.String(), head.why)
	}
	if open := slices.IndexFunc(p.out[head.out:], func(t token) bool { return int(t.src) == d.at+1 }); p.isNameList(d.at+1) && open >= 0 {
		p.out = p.out[:head.out+open]
		p.put("()")
	}
	p.put(";")
	p.at = head.end
}

// nestedDefinition parses the body of a GNU nested function.
func (p *parser) nestedDefinition(d declarator) {
	p.declare(d.name, binding{t: d.t, defined: true})
	scope := p.enterFunction(d)
	p.block()
	p.leave(scope)
}

// enterFunction opens the scope of a function's parameters.
func (p *parser) enterFunction(d declarator) (scope int) {
	scope = p.enter()
	for _, param := range d.params {
		if param.name != 0 {
			p.declare(param.name, binding{t: param.t})
		}
	}
	return scope
}

func (p *parser) body(d declarator) {
	scope := p.enterFunction(d)
	for p.at < p.decl.body && p.decl.oldStyle {
		p.declaration()
	}
	p.require('{')
	p.closer()
	p.block()
	p.leave(scope)
	p.failIfRejected(p.decl.body, p.decl.end)
}
