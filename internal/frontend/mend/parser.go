package mend

import (
	"cmp"
	"fmt"
	"slices"

	"dspcheck/internal/frontend/pp"
	"dspcheck/internal/ir"
)

// MaxChain bounds a run of operators, labels or else-if arms. Each link is a
// level of recursion for all that handle the syntax tree.
const MaxChain = 10_000

// A token is a token for cc/v4. It has the place of the preprocessor's token src.
type token struct {
	sym pp.Sym
	src int32
}

// A parser makes one pass over the needed declarations and writes them out again.
type parser struct {
	*Unit
	*scopes
	guesses
	out   []token
	gaps  []ir.Gap
	enums []enumeration

	decl     *decl
	at       int
	chain    int
	constant int             // how many constant expressions enclose the current token
	unnamed  int             // the functions so far that a macro gave no name of their own
	used     map[pp.Sym]bool // see mayEndInMacro
	excused  map[int]bool    // the rejections that have been dealt with
}

// A failure is an objection to a token. The parser panics with one to abandon a construct.
type failure struct {
	at    int
	cause string
}

// A refusal is the panic with which it abandons the unit.
type refusal struct{ error }

func (p *parser) fail(cause string) { panic(failure{p.at, cause}) }

func (p *parser) unexpected() {
	if p.at >= p.decl.end {
		p.fail("syntax error: a declaration is not finished")
	}
	p.fail(fmt.Sprintf("syntax error at '%.20s'", p.peek()))
}

// A checkpoint is a state that the parser can return to.
type checkpoint struct{ at, out, gaps, enums, log, depth, chain, constant int }

func (p *parser) save() checkpoint {
	return checkpoint{p.at, len(p.out), len(p.gaps), len(p.enums), len(p.log), p.depth, p.chain, p.constant}
}

func (p *parser) restore(c checkpoint) {
	p.undo(c.log)
	p.at, p.out, p.gaps, p.enums = c.at, p.out[:c.out], p.gaps[:c.gaps], p.enums[:c.enums]
	p.depth, p.chain, p.constant = c.depth, c.chain, c.constant
}

// try calls parse and, if that fails, undoes all that it did.
func (p *parser) try(parse func()) (failed *failure) {
	start := p.save()
	defer func() {
		switch r := recover().(type) {
		case nil:
		case failure:
			p.restore(start)
			failed = &r
		default:
			panic(r)
		}
	}()
	parse()
	return nil
}

// link counts one more level of the syntax tree. The caller restores p.chain.
func (p *parser) link() {
	if p.chain++; p.chain > MaxChain {
		panic(refusal{pp.Exceeded(p.place(p.at), "operator and statement nesting", MaxChain)})
	}
}

func (o *outline) place(i int) ir.Pos { return o.Pos(o.Tokens[min(i, len(o.Tokens)-1)]) }

// gap reports lost code: the named function, or something less.
func (p *parser) gap(function string, why failure) {
	pos := p.place(min(why.at, p.decl.end-1))
	if pos.File != p.fileOf(p.decl).Path {
		pos = p.place(cmp.Or(p.decl.body, p.decl.end-1))
	}
	p.gaps = append(p.gaps, ir.Gap{Pos: pos, Func: function, Cause: why.cause, Cure: cureFor(why.cause)})
}

// peek returns the current token, or 0 at the end of the declaration.
func (p *parser) peek() pp.Sym {
	if p.at < p.decl.end {
		return p.Tokens[p.at].Sym
	}
	return 0
}

// take copies the current token.
func (p *parser) take() {
	if p.at >= p.decl.end {
		p.unexpected()
	}
	p.out = append(p.out, token{p.Tokens[p.at].Sym, int32(p.at)})
	p.at++
}

func (p *parser) accept(s pp.Sym) bool {
	ok := p.peek() == s
	if ok {
		p.take()
	}
	return ok
}

func (p *parser) require(s pp.Sym) {
	if p.peek() != s {
		p.unexpected()
	}
}

func (p *parser) expect(s pp.Sym) {
	p.require(s)
	p.take()
}

// name copies an identifier.
func (p *parser) name() pp.Sym {
	if !p.isName(p.at) {
		p.unexpected()
	}
	p.take()
	return p.sym(p.at - 1)
}

// closer returns the partner of the current bracket.
func (p *parser) closer() int {
	if p.at >= p.decl.end || p.match[p.at] == 0 {
		p.fail(fmt.Sprintf("syntax error: '%s' is not closed", p.peek()))
	}
	return int(p.match[p.at])
}

// spell makes tokens that stand at the place of token src.
func (p *parser) spell(src int, code string) []token {
	syms, ok := p.lexed[code]
	if !ok {
		for _, t := range pp.Lex(code) {
			syms = append(syms, t.Sym)
		}
		p.lexed[code] = syms
	}
	toks := make([]token, len(syms))
	for i, s := range syms {
		toks[i] = token{s, int32(min(max(src, p.decl.start), p.decl.end-1))}
	}
	return toks
}

// put writes code at the place of the last token that was read.
func (p *parser) put(code string) { p.out = append(p.out, p.spell(p.at-1, code)...) }

// substitute writes code instead of the current token.
func (p *parser) substitute(code string) {
	p.at++
	p.put(code)
}

// wrap puts code around all that has been written since mark.
func (p *parser) wrap(mark int, before, after string) {
	src := p.at - 1
	if mark < len(p.out) {
		src = int(p.out[mark].src)
	}
	p.out = slices.Insert(p.out, mark, p.spell(src, before)...)
	p.put(after)
}

// cut takes back what has been written since mark.
func (p *parser) cut(mark int) []token {
	toks := slices.Clone(p.out[mark:])
	p.out = p.out[:mark]
	return toks
}

// word returns the keyword at i. A dialect's word that has been declared is none.
func (p *parser) word(i int) word {
	w := words.Get(p.sym(i))
	if w == nil || w.soft && p.declared(p.sym(i)) != nil {
		return word{}
	}
	return *w
}

// declared returns the declaration of a name that is in sight, or nil.
func (p *parser) declared(name pp.Sym) *binding { return p.ordinary.Get(name) }

func (p *parser) declare(name pp.Sym, b binding) *binding {
	if p.depth == 0 && p.byName[name] != nil {
		p.late[name], p.stale = true, true
	}
	return p.bind(&p.ordinary, name, b)
}

// isType reports whether token i is a typedef name, declared or guessed.
func (p *parser) isType(i int) bool {
	b := p.lookup(p.sym(i))
	return b != nil && b.role == typeName
}
