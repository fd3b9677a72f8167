package mend

import (
	"cmp"
	"fmt"
	"strconv"
	"strings"

	"dspcheck/internal/frontend/pp"
)

// guesses are the declarations that a pass makes up. They go before the unit,
// and the lowering is told of each, so that it believes nothing that they say.
type guesses struct {
	byName   map[pp.Sym]*binding
	causes   map[string]string // by name, as lower.Input.Guessed wants it
	numbers  map[string]string // the suffix of the stand-ins for each cause
	prologue strings.Builder
	tagsUsed []string         // the records that were named where no definition was in sight
	tagsMade map[string]*decl // where each is defined, in any scope

	missing string // as Unit.Missing gives it
	// taint is the cause of the latest guess that an expression has used.
	taint string
	// stale says that a guessed name was declared later on, so the pass is void.
	stale bool
}

const notFound = " not found"

func cureFor(cause string) string {
	switch {
	case strings.HasSuffix(cause, notFound):
		return "add -I"
	case strings.HasPrefix(cause, "#error"):
		return "add -D, or give the build's flags with -p"
	}
	return ""
}

// Missing says which header was the first not to be found. It is empty if all were.
func (u *Unit) Missing() string {
	for _, problem := range u.Problems {
		if problem.Header != "" {
			return problem.Header + notFound
		}
	}
	return ""
}

// blame returns the likeliest reason why something has no declaration.
func (p *parser) blame(what string) string { return cmp.Or(p.missing, what+" is not declared") }

func (p *parser) blameName(name pp.Sym) string {
	return cmp.Or(p.lostWith(name), p.blame(name.String()))
}

// lookup returns the meaning of a name, declared or guessed, or nil.
func (p *parser) lookup(name pp.Sym) *binding {
	if b := p.declared(name); b != nil || len(p.byName) == 0 {
		return b
	}
	return p.byName[name]
}

// guess returns the made-up declaration of a name, which has the given form if
// it is new. It returns nil if the unit declares the name further on.
func (p *parser) guess(name pp.Sym, r role, k kind) *binding {
	if b := p.byName[name]; b != nil || p.late[name] {
		return b
	}
	cause := p.blameName(name)
	b, form := &binding{role: r, t: opaqueType(cause), guessed: true}, "extern int %s;\n"
	if r == typeName {
		form = "typedef int %s;\n"
	} else if k == function {
		b.t, form = &ctype{kind: function, elem: b.t}, "int %s();\n"
	}
	fmt.Fprintf(&p.prologue, form, name)
	p.byName[name], p.causes[name.String()] = b, cause
	return b
}

// standIns returns the names of a type and of a constant, which is zero to
// cc/v4, that are unknown for the given reason.
func (p *parser) standIns(cause string) (typ, value string) {
	n, ok := p.numbers[cause]
	if !ok {
		n = strconv.Itoa(len(p.numbers))
	}
	typ, value = "__unknown_type"+n, "__unknown"+n
	if !ok {
		p.numbers[cause], p.causes[typ], p.causes[value] = n, cause, cause
		fmt.Fprintf(&p.prologue, "typedef int %s; enum { %s };\n", typ, value)
	}
	p.taint = cause
	return typ, value
}

func (p *parser) unknownType(cause string) string {
	typ, _ := p.standIns(cause)
	return typ
}

func (p *parser) unknownValue(cause string) string {
	_, value := p.standIns(cause)
	return value
}

// unknown writes an unknown value for the tokens from start to the current one.
func (p *parser) unknown(start int, cause string) operand {
	p.out = append(p.out, p.spell(start, "("+p.unknownValue(cause))...)
	p.put(")")
	return operand{t: opaqueType(cause)}
}

// opening returns the start of a call to __dspcheck_unknown or __dspcheck_havoc.
func (p *parser) opening(function, cause string) string {
	p.taint = cause
	printable := func(r rune) rune {
		if r < ' ' || r == '"' || r == '\\' {
			return '\''
		}
		return r
	}
	return "__dspcheck_" + function + `("` + strings.Map(printable, cause) + `"`
}

// havoc writes, for the tokens from start to the current one, a call that may
// do anything to the variables among them.
func (p *parser) havoc(start int, cause string) operand {
	p.out = append(p.out, p.spell(start, p.opening("havoc", cause))...)
	p.putAddresses(p.variablesIn(start, p.at))
	p.put(")")
	return operand{t: opaqueType(cause)}
}

// variablesIn returns the variables and functions that some tokens name.
func (p *parser) variablesIn(from, to int) (names []pp.Sym) {
	for i := from; i < to; i++ {
		if b := p.declared(p.sym(i)); b != nil && b.role == variable && !p.selects(i) {
			names = append(names, p.sym(i))
		}
	}
	return names
}

// putAddresses continues a list with the address of each name.
func (p *parser) putAddresses(names []pp.Sym) {
	seen := map[pp.Sym]bool{}
	for _, name := range names {
		if !seen[name] {
			seen[name] = true
			p.put(", &" + name.String())
		}
	}
}

// constantExpression parses an expression that cc/v4 must evaluate. If it rests
// on a guess, it becomes an unknown constant that cc/v4 takes for harmless.
func (p *parser) constantExpression(harmless string) (doubt string) {
	start, outer := p.save(), p.taint
	p.taint = ""
	p.constant++
	p.conditional()
	p.constant--
	if doubt = p.taint; doubt != "" {
		end := p.at
		p.restore(start)
		p.at = end
		p.put(p.unknownValue(doubt) + "+" + harmless)
	}
	p.taint = cmp.Or(doubt, outer)
	return doubt
}

// defineTags gives a body to each record that never got one.
func (p *parser) defineTags() {
	for _, name := range p.tagsUsed {
		if d := p.tagsMade[name]; (d == nil || d.loss == itself) && p.causes[name] == "" {
			p.causes[name] = p.blame(name)
			fmt.Fprintf(&p.prologue, "%s { int __unknown; };\n", name)
		}
	}
}
