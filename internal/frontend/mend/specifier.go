package mend

import (
	"cmp"
	"slices"
	"strings"

	"dspcheck/internal/frontend/pp"
)

// A site is the kind of place where specifiers and a declarator stand.
type site uint8

const (
	inDeclaration site = iota
	inMember
	inParameter // the name is optional
	inTypeName  // there is no name
)

// specifiers describes the first part of a declaration.
type specifiers struct {
	t       *ctype // nil until a type is named
	basics  []int  // the words of a built-in type
	unknown []int  // words that no declaration explains: a type, or macros

	typedef    bool
	extern     bool
	inAssembly bool // the body of the function is
	constexpr  bool
	deduced    bool // by auto or __auto_type
	register   bool
	implicit   bool // no word names the type
	packed     bool
	doubt      string // why the layout of a member cannot be trusted
}

func (s *specifiers) typed() bool { return s.t != nil || len(s.basics) > 0 }

// startsType reports whether token i starts a type name for certain.
func (p *parser) startsType(i int) bool {
	if w := p.word(i); w.class.specifies() {
		return !w.soft || p.sym(i).String()[0] == '_' || p.kind(i+1) == pp.Ident
	}
	return p.isType(i)
}

func (p *parser) specifiers(where site) *specifiers {
	s := &specifiers{}
	for p.specifier(s, where) {
	}
	p.putBasics(s)
	if s.t == nil && len(s.unknown) > 0 {
		p.putGuessedType(s)
	}
	if len(s.unknown) > 0 {
		// The macros could stand for volatile, static or extern. None of those
		// changes a size, but all make the content uncertain.
		p.put("volatile")
		s.doubt = p.blameName(p.sym(s.unknown[0]))
	}
	if s.implicit = s.t == nil; s.implicit {
		s.t = number
	}
	return s
}

// specifier parses one specifier, if there is one.
func (p *parser) specifier(s *specifiers, where site) bool {
	if p.at >= p.decl.end || p.kind(p.at) != pp.Ident && !p.startsAttribute() {
		return false
	}
	w, b := p.word(p.at), p.declared(p.peek())
	if w.soft && !p.isKeywordHere(w, s, where) {
		w = word{}
	}
	switch {
	case w.class.specifies():
		p.keyword(w, s)
	case p.startsAttribute():
		p.attributes(&s.doubt)
	case w.class == assembly && p.depth == 0 && p.sym(p.at+1) != '(':
		s.inAssembly = true
		p.at++
	case w.class != plainName:
		return false
	case b != nil && b.role == typeName && !s.typed():
		s.t = b.t
		p.take()
	default:
		end := p.unknownSpecifier(s, where)
		if end == p.at {
			return false
		}
		s.unknown, p.at = append(s.unknown, p.at), end
	}
	return true
}

// isKeywordHere reports whether a dialect's word at the current token is not the name being declared.
func (p *parser) isKeywordHere(w word, s *specifiers, where site) bool {
	next, reserved := p.at+1, p.peek().String()[0] == '_'
	switch {
	case where == inTypeName, reserved && (w.class == basicType || w.class == oddType || w.class == recordTag):
		return true
	case p.sym(next) == '(' && (w.class == typeOf || w.class == alignAs):
		return true
	case p.sym(next) == '(' && w.args:
		next = p.after(next)
	case p.sym(next) == '(':
		return reserved || p.sym(next+1) == '*'
	case p.kind(next) == pp.Number:
		return w.means == "noinit"
	}
	if p.kind(next) == pp.Ident {
		return reserved || !s.typed() || !p.trails(next)
	}
	return p.sym(next) == '*'
}

// trails reports whether the word at i, which follows another name, is more
// likely a decoration of that name than the name being declared.
func (p *parser) trails(i int) bool {
	w, next := p.word(i), p.afterCall(i)
	for n := 0; n < maxHead && p.decorates(next); n++ {
		next = p.afterCall(next)
	}
	if end := p.sym(next); end != '=' && end != ';' && end != ',' || p.isName(p.afterCall(i)) && looksLikeDecoration(p.sym(i-1)) {
		next = p.afterCall(i) // the name may be among those words
	}
	switch {
	case w.class == assembly, w.class == attribute, w.means == "noinit":
		return p.kind(next) != pp.Ident || w.means == "noinit" && !w.args
	case !p.isName(i), p.kind(next) == pp.Ident, p.sym(next) == '*', p.sym(next) == '[', p.sym(next) == '{':
		return false
	}
	return looksLikeDecoration(p.sym(i)) && !looksLikeDecoration(p.sym(i-1)) && i != p.decl.name
}

// decorates reports whether the word at i is an attribute, or may be a macro for one.
func (p *parser) decorates(i int) bool {
	c := p.word(i).class
	return c == attribute || c == assembly || c == marker || p.isName(i) && p.sym(i+1) == '(' && looksLikeDecoration(p.sym(i))
}

// unknownSpecifier returns the end of the undeclared type or macro at the
// current token. It returns that token itself if it is the name being declared.
func (p *parser) unknownSpecifier(s *specifiers, where site) int {
	next, first := p.at+1, !s.typed() && len(s.unknown) == 0
	switch {
	case p.sym(next) == '(':
		end := p.after(next)
		if p.sym(next+1) == '*' && (first || p.sym(end) == '(') || first && p.sym(end) == '(' {
			return next
		}
		follows := p.sym(end) == '*' || p.kind(end) == pp.Ident && (first || !p.trailsCall(end))
		if (follows || where == inTypeName) && (first || looksLikeDecoration(p.peek())) && (p.at != p.decl.name || !p.decl.oldStyle) {
			return end
		}
	case where == inTypeName, p.sym(next) == '*', first && where == inParameter:
		return next
	case p.kind(next) == pp.Ident && (first || !p.trails(next)):
		return next
	case first && where == inMember && p.sym(next) == ':':
		return next
	}
	return p.at
}

// trailsCall reports whether the word at i, which follows name(...), leaves that the declarator.
func (p *parser) trailsCall(i int) bool {
	c := p.word(i).class
	return c >= attribute || c == plainName && looksLikeDecoration(p.sym(i)) && p.sym(i+1) != '['
}

func (p *parser) keyword(w word, s *specifiers) {
	switch w.class {
	case storage, qualifier:
		p.storageOrQualifier(w, s)
	case basicType, fixedType:
		s.basics = append(s.basics, p.at)
		p.at++
	case oddType:
		cause := "the type " + p.peek().String()
		if p.at++; w.args {
			p.at = p.closer() + 1
		}
		s.t = opaqueType(cause)
		p.put(p.unknownType(cause))
	case register:
		s.t, s.register = number, true
		p.substitute("extern volatile " + w.means)
	case recordTag:
		s.t = p.record(w, s)
	case enumTag:
		s.t = p.enumeration(s.packed)
	case typeOf:
		mark, ofType := len(p.out), p.startsType(p.at+2) || p.startsGuessedType(p.at+2)
		p.substitute("typeof")
		if s.t = p.typeOrExpression(); ofType {
			p.wrap(mark, "typeof(*(", "*)0)") // cc/v4 takes typeof(type) only in a cast
		}
	default:
		s.packed = s.packed || w.means == "packed"
		p.decoration(w, &s.doubt)
	}
}

func (p *parser) storageOrQualifier(w word, s *specifiers) {
	switch spelling := p.peek().String(); {
	case p.peek() == symAtomic && p.sym(p.at+1) == '(':
		p.take()
		s.t = p.typeOrExpression()
	case spelling == "auto" || spelling == "__auto_type":
		s.deduced = true
		p.at++
	case spelling == w.means:
		s.typedef, s.extern = s.typedef || p.peek() == symTypedef, s.extern || p.peek() == symExtern
		p.take()
	default:
		p.substitute(w.means)
		if s.constexpr = s.constexpr || spelling == "constexpr"; s.constexpr && p.depth == 0 {
			p.put("static")
		}
	}
}

// typeOrExpression parses the parenthesised operand of typeof and the like.
func (p *parser) typeOrExpression() (t *ctype) {
	p.expect('(')
	if mark := len(p.out); p.startsType(p.at) || p.startsGuessedType(p.at) {
		t = p.typeName()
		if toks := p.out[mark:]; classOf(toks[0].sym) == qualifier {
			// cc/v4 wants the type's name before its qualifier.
			n := 2
			if c := classOf(toks[1].sym); c == recordTag || c == enumTag {
				n++
			}
			first := toks[0]
			toks[copy(toks, toks[1:n])] = first
		}
	} else {
		t = p.expression().t
	}
	p.expect(')')
	return t
}

// putBasics writes the words of a built-in type.
func (p *parser) putBasics(s *specifiers) {
	if len(s.basics) == 0 {
		return
	}
	if s.t = cmp.Or(s.t, number); words.Get(p.sym(s.basics[0])).means == "_Bool" {
		s.t = boolean
	}
	if slices.ContainsFunc(s.basics, func(i int) bool { return classOf(p.sym(i)) == fixedType }) {
		p.putFixedPoint(s)
		return
	}
	for _, i := range s.basics {
		switch w := words.Get(p.sym(i)); {
		case s.t.kind == opaque: // as in unsigned __int20
		case w.means == p.sym(i).String():
			p.out = append(p.out, token{p.sym(i), int32(i)})
		case w.means != "__dspcheck_int32":
			p.out = append(p.out, p.spell(i, w.means)...)
		case p.in.Target.Int < 4:
			p.put("long")
		default:
			p.put("int")
		}
	}
}

// putFixedPoint writes a type that has the size which GCC gives a fixed-point
// type, and whose values the lowering does not interpret.
func (p *parser) putFixedPoint(s *specifiers) {
	size := 2
	for _, i := range s.basics {
		switch p.sym(i).String() {
		case "short":
			size /= 2
		case "long", "_Accum":
			size *= 2
		}
	}
	name := map[int]string{2: "__fixed16", 4: "__fixed32"}[size]
	if name == "" {
		s.t = opaqueType("a fixed-point type of this width")
		name = p.unknownType(s.t.doubt)
	}
	p.put(name)
}

// putGuessedType takes one of the unknown words for a typedef name: the last
// that is not written like a macro, or else the last.
func (p *parser) putGuessedType(s *specifiers) {
	n := len(s.unknown) - 1
	for i, at := range s.unknown {
		if !looksLikeMacro(p.sym(at)) || strings.HasSuffix(p.sym(at).String(), "_T") {
			n = i
		}
	}
	at := s.unknown[n]
	s.unknown = slices.Delete(s.unknown, n, n+1)
	name := p.sym(at)
	s.t = opaqueType(p.blameName(name))
	if p.declared(name) == nil && (p.sym(at+1) != '(' || p.sym(at+2) == '*') {
		if b := p.guess(name, typeName, opaque); b != nil && b.role == typeName {
			p.out, p.taint = append(p.out, token{name, int32(at)}), s.t.doubt
			return
		}
	}
	p.out = append(p.out, p.spell(at, p.unknownType(s.t.doubt))...)
}
