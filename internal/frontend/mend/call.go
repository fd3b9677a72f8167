package mend

import (
	"slices"
	"strings"

	"dspcheck/internal/frontend/pp"
	"dspcheck/regions/models"
)

// call parses the arguments for the callee x, which was written at mark.
func (p *parser) call(mark int, x operand) operand {
	t := x.t
	if t.kind == pointer {
		t = t.elem
	}
	switch t.kind {
	case opaque:
		p.wrap(mark, "(("+p.unknownType(t.doubt)+"(*)())", ")")
	case function:
		t = t.elem
	}
	p.take()
	for more := p.peek() != ')'; more; more = p.accept(',') {
		p.assignment()
	}
	p.expect(')')
	return operand{t: t}
}

// undeclaredCall parses name(...), which calls a function or uses a macro.
// The way that the name is written decides, unless the arguments are not C.
func (p *parser) undeclaredCall() (x operand) {
	start, name, mark := p.at, p.peek(), len(p.out)
	cause := p.blameName(name)
	failed := p.notC[start] || p.try(func() {
		switch {
		case name.String() == "assert":
			p.at++
			p.primary()
			p.wrap(mark, "(", "? (void)0 : __builtin_abort())")
			x = operand{t: number}
		case (looksLikeMacro(name) || p.looksLikeUpdate(start)) && !p.late[name] && !p.declaresFunction(name):
			if p.onlyLogs(start) {
				x = p.logMessage(cause)
			} else {
				x = p.macroUse(cause)
			}
		default:
			x = operand{t: &ctype{kind: function, elem: opaqueType(cause)}}
			if b := p.guess(name, variable, function); b != nil && b.role == variable {
				x.t = b.t
			}
			p.take()
			x = p.call(mark, x)
			if name.String() != "__builtin_constant_p" && name.String() != "__builtin_choose_expr" {
				p.taint = cause
			}
		}
	}) != nil
	if !failed {
		return x
	}
	p.notC[start] = true
	p.at++
	p.at = p.closer() + 1
	for i := start; i < p.at; i++ {
		if classOf(p.sym(i)) == jump {
			p.fail(cause)
		}
	}
	return p.havoc(start, cause)
}

// updateWords are those by which a macro says that it assigns to its argument.
var updateWords = strings.Fields("next prev inc incr increment dec decr decrement advance bump swap wrap clamp sbi cbi")

// looksLikeUpdate reports whether the call at i, such as ring_next(head), is named
// for a change to a variable, and has no result that could carry the change. A name
// that has a model is a library's function.
func (p *parser) looksLikeUpdate(i int) bool {
	return i > 0 && slices.Contains([]pp.Sym{';', '{', '}', ')'}, p.sym(i-1)) && p.sym(p.afterCall(i)) == ';' &&
		slices.ContainsFunc(strings.Split(p.sym(i).String(), "_"), func(word string) bool { return slices.Contains(updateWords, word) }) &&
		models.Lookup(p.sym(i).String()) == nil
}

// declaresFunction reports whether the unit defines a function of this name further on.
func (p *parser) declaresFunction(name pp.Sym) bool {
	e := max(p.names.Get(name), -p.names.Get(name))
	return e > 0 && p.decls[p.entries[e].decl].body > 0
}

// macroUse parses the use of an undefined macro. It may assign to an argument,
// repeat an argument's side effects, or return unless a condition holds, so
// nothing is known afterwards of the variables that are concerned.
func (p *parser) macroUse(cause string) operand {
	p.substitute(p.opening("havoc", cause))
	var changed []pp.Sym
	p.at++
	for more := p.peek() != ')'; more; p.at++ {
		p.put(",")
		start := p.at
		if x := p.assignment(); x.root != 0 {
			changed = append(changed, x.root)
		}
		for i := start; i < p.at; i = p.within(i) {
			if s := p.sym(i); s.Assigns() || s.Tests() || s == pp.Inc || s == pp.Dec {
				changed = append(changed, p.variablesIn(start, p.at)...)
				break
			}
		}
		if more = p.peek() == ','; !more {
			break
		}
	}
	p.require(')')
	p.at++
	p.putAddresses(changed)
	p.put(")")
	return operand{t: opaqueType(cause)}
}

// within returns the token after i, passing over the arguments of a macro that answers for itself.
func (p *parser) within(i int) int {
	if p.isName(i) && p.declared(p.sym(i)) == nil && looksLikeMacro(p.sym(i)) {
		return p.afterCall(i)
	}
	return i + 1
}
