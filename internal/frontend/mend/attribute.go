package mend

import (
	"cmp"
	"strings"

	"dspcheck/internal/frontend/pp"
)

// keptAttributes are those that bear on layout, linkage, flow or designs.
var keptAttributes = func() map[string]bool {
	m := map[string]bool{}
	for name := range strings.FieldsSeq(`aligned packed vector_size ext_vector_type neon_vector_type mode transparent_union may_alias
		weak weakref alias section used noinit persistent constructor destructor cleanup
		noreturn returns_twice naked interrupt isr signal interrupt_handler const pure malloc alloc_size
		always_inline noinline counted_by access`) {
		m[name] = true
	}
	return m
}()

// startsAttribute reports whether a C23 attribute starts at the current token.
func (p *parser) startsAttribute() bool { return p.peek() == '[' && p.sym(p.at+1) == '[' }

// attributes parses __attribute__((...)), __declspec(...) or [[...]]. It writes
// each attribute as a GNU one by itself, since cc/v4 loses the middle of a list.
func (p *parser) attributes(doubt *string) {
	if !p.startsAttribute() {
		p.at++
		p.require('(')
	}
	end := p.closer() + 1
	if p.at++; p.peek() == '(' || p.peek() == '[' {
		p.at++
	}
	for p.at < end {
		name, next := strings.Trim(p.peek().String(), "_"), p.afterCall(p.at)
		switch name {
		case "Noreturn":
			name = "noreturn"
		case "align":
			name = "aligned"
		}
		if keptAttributes[name] {
			p.attribute(name, doubt)
		} else if p.isName(p.at) && looksLikeMacro(p.peek()) {
			*doubt = p.blameName(p.peek())
		}
		p.at = next
	}
	p.at = end
}

// attribute writes the attribute whose name is the current token.
func (p *parser) attribute(name string, doubt *string) {
	p.substitute("__attribute__((" + name)
	switch {
	case p.peek() != '(':
	case name == "aligned" || name == "vector_size":
		p.take()
		*doubt = cmp.Or(p.constantExpression("16"), *doubt)
		p.expect(')')
	case name == "interrupt" || name == "noinit":
		p.at = p.closer() + 1
	default:
		for end := p.closer(); p.at <= end; {
			p.take()
		}
	}
	p.put("))")
}

// decoration parses an attribute, an alignment, or a dialect's word for one of those.
func (p *parser) decoration(w word, doubt *string) {
	switch {
	case w.class == attribute:
		p.attributes(doubt)
	case w.class == alignAs && p.startsType(p.at+2):
		p.substitute("__attribute__((aligned(_Alignof")
		*doubt = cmp.Or(p.typeOrExpression().doubt, *doubt)
		p.put(")))")
	case w.class == alignAs:
		p.attribute("aligned", doubt)
	case w.class == memory:
		*doubt = "the address space " + p.peek().String()
		p.at++
	case w.args && w.means != "" && p.sym(p.at+1) == '(':
		p.attribute(w.means, doubt)
	default:
		if p.at++; w.args && p.peek() == '(' {
			p.at = p.closer() + 1
		} else if (w.args || w.means == "noinit") && p.kind(p.at) == pp.Number {
			p.at++ // as in interrupt 1 using 2
		}
		if w.means != "" {
			p.put("__attribute__((" + w.means + "))")
		}
	}
}

// trailer parses what may follow a declarator or the body of a type, and returns
// it as GNU attributes. It takes a name for a macro wherever isMacro says so.
func (p *parser) trailer(doubt *string, isMacro func() bool) []token {
	mark := len(p.out)
	for {
		switch w := p.word(p.at); {
		case p.startsAttribute():
			p.attributes(doubt)
		case p.peek() == '@' || p.peek().String() == "_at_":
			// The object lies at a fixed address, where the start-up code does not reach.
			p.at++
			address := len(p.out)
			p.conditional()
			p.out = p.out[:address]
			p.put("__attribute__((noinit))")
		case p.at >= p.decl.end || p.kind(p.at) != pp.Ident:
			return p.cut(mark)
		case w.class == attribute, w.class == marker && (isMacro() || p.peek().String()[0] == '_'):
			p.decoration(w, doubt)
		case w.class == plainName && looksLikeDecoration(p.peek()) && isMacro():
			*doubt = p.blameName(p.peek())
			p.at = p.afterCall(p.at)
		default:
			return p.cut(mark)
		}
	}
}

func always() bool { return true }

func never() bool { return false }
