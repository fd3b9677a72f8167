package mend

import (
	"strings"

	"dspcheck/internal/frontend/pp"
)

// initialiser parses the initialiser of an object of type t, which is nil if it
// has not been followed. It returns the type of the value.
func (p *parser) initialiser(t *ctype) *ctype {
	if p.peek() != '{' {
		return p.guarded(p.assignment).t
	}
	if t != nil && (t.kind == opaque || t.kind == record && !t.defined) {
		p.flatten(t)
		return t
	}
	p.take()
	for slot := 0; p.peek() != '}'; {
		if t != nil && t.kind == array && p.dropExcess() {
			continue
		}
		var target *ctype
		if p.startsDesignation() {
			target, slot = p.designation(t)
		} else {
			target = t.slot(slot)
		}
		braced := p.peek() == '{'
		value := p.element(target)
		elided := target != nil && !braced && value.kind != target.kind && (target.kind == array || target.kind == record)
		if slot++; slot == 0 || elided {
			slot = -1 // the position is lost until the next designator
		}
		if !p.accept(',') {
			break
		}
	}
	p.expect('}')
	if t == nil {
		return number
	}
	return t
}

// dropExcess passes over the elements for which an array has no room, as
// compilers do, and reports whether there were any.
func (p *parser) dropExcess() bool {
	first := p.at
	if r := p.rejected(first, first+1); r == nil || !strings.HasSuffix(r.cause, "too many items in initializer") {
		return false
	}
	for p.peek() != '}' && (p.sym(p.at-1) != ',' || !p.startsDesignation()) {
		if s := p.peek(); s == '{' || s == '(' || s == '[' || s == 0 {
			p.at = p.closer()
		}
		p.at++
	}
	p.excuse(first, p.at)
	return p.at > first
}

// element spares the numbers of a table the descent through the grammar.
func (p *parser) element(t *ctype) *ctype {
	if p.kind(p.at) == pp.Number && p.sym(p.at+1) == ',' && len(p.decl.rejections) == 0 {
		return p.number().t
	}
	return p.initialiser(t)
}

// slot returns the type of the n-th part of an object, or nil.
func (t *ctype) slot(n int) *ctype {
	switch {
	case t == nil || n < 0:
		return nil
	case t.kind == array:
		return t.elem
	case n < len(t.slots):
		return t.slots[n]
	}
	return nil
}

func (p *parser) startsDesignation() bool {
	return p.peek() == '.' || p.peek() == '[' || p.isName(p.at) && p.sym(p.at+1) == ':'
}

// designation returns the type that is designated, and its position in t, or -1
// if it lies deeper. The steps into a type that is not known are dropped.
func (p *parser) designation(t *ctype) (_ *ctype, slot int) {
	end := -1
	for steps := 0; p.startsDesignation(); steps++ {
		if end < 0 && t != nil && t.kind == opaque {
			end = len(p.out)
		}
		var m member
		if p.accept('[') {
			if p.constantExpression("0"); p.accept(pp.Ellipsis) {
				p.constantExpression(guessedLength + "- 1")
			}
			p.expect(']')
			m.t = t.slot(0)
		} else {
			if !p.accept('.') {
				p.put(".") // the old GNU form, member: value
			}
			if name := p.name(); t != nil {
				m = t.members[name]
			}
		}
		if slot = m.slot; steps > 0 || m.t == nil {
			slot = -1
		}
		if end < 0 {
			t = m.t
		}
	}
	if end >= 0 {
		p.out = p.out[:end]
	}
	if p.peek() == '=' || p.peek() == ':' {
		p.at++
	}
	p.put("=")
	return t, slot
}

// flatten turns the braces for an unknown type into one unknown value that is
// made from all the expressions in them.
func (p *parser) flatten(t *ctype) {
	end := p.closer()
	cause := t.doubt
	if cause == "" {
		cause = p.blame("a structure")
	}
	p.substitute("{" + p.opening("unknown", cause))
	for p.at < end {
		mark := len(p.out)
		switch s := p.peek(); {
		case s == '{' || s == '}' || s == ',':
			p.at++
		case p.startsDesignation():
			p.designation(nil)
			p.out = p.out[:mark]
		default:
			p.put(",")
			if p.guarded(p.assignment); len(p.out) == mark+2 && p.kind(p.at-1) == pp.Number {
				p.out = p.out[:mark]
			}
		}
	}
	p.require('}')
	p.substitute(")}")
}
