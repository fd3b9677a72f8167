package mend

import (
	"cmp"
	"slices"

	"dspcheck/internal/frontend/pp"
	"dspcheck/internal/target"
)

// typeHead copies the tag of a definition, and returns the attributes around it.
func (p *parser) typeHead(tag, open int, doubt *string) (attrs []token) {
	for p.at < open && p.peek() != ':' {
		at := p.at
		if attrs = append(attrs, p.trailer(doubt, func() bool { return p.at != tag })...); p.at == tag {
			p.take()
		} else if p.at == at {
			*doubt, p.at = p.blameName(p.peek()), p.afterCall(p.at)
		}
	}
	return attrs
}

// typeTrailer parses the attributes after the body of a type. A name there is a
// macro if the declarator is still to come, or if there need be none.
func (p *parser) typeTrailer(doubt *string, needsName bool) []token {
	return p.trailer(doubt, func() bool {
		next := p.afterCall(p.at)
		return p.sym(next) == '*' || p.isName(next) && !p.trails(next) || next > p.at+1 || p.sym(next) == ';' && !needsName
	})
}

// mayEndInMacro reports whether the name in "struct tag { } NAME;" is more likely
// a macro than a variable: a header is missing, and nothing uses the name.
func (p *parser) mayEndInMacro(open int) bool {
	if p.missing == "" || p.decl.private {
		return false
	}
	if p.used == nil {
		p.used = map[pp.Sym]bool{}
		for i, t := range p.Tokens {
			if t.Kind == pp.Ident && p.sym(i-1) != '}' && p.kind(i+1) != pp.Ident {
				p.used[t.Sym] = true
			}
		}
	}
	return !p.used[p.sym(p.after(open))]
}

// record parses a structure or union specifier.
func (p *parser) record(w word, s *specifiers) *ctype {
	tag, open := p.head(p.at)
	p.substitute(w.means)
	if open == 0 {
		p.trailer(new(string), never)
		return p.recordNamed(w.means, p.name(), false)
	}
	t, doubt := &ctype{kind: record}, ""
	if len(s.unknown) > 0 {
		doubt = p.blameName(p.sym(s.unknown[0]))
	}
	attrs := p.typeHead(tag, open, &doubt)
	if tag > 0 {
		t = p.recordNamed(w.means, p.sym(tag), true)
	}
	p.expect('{')
	first := len(p.out)
	body := ctype{kind: record, defined: true, members: map[pp.Sym]member{}}
	for p.peek() != '}' {
		p.memberOrGap(&body, int(p.match[open]))
	}
	p.take()
	p.out = append(append(p.out, attrs...), p.typeTrailer(&doubt, tag == 0 || s.typedef || !p.mayEndInMacro(open))...)
	// On AVR, bit-fields cross any boundary.
	if s.packed || w.soft || p.in.Target.Arch == target.AVR && slices.ContainsFunc(p.out[first:], func(t token) bool { return t.sym == ':' }) {
		p.put("__attribute__((packed))")
	}
	if doubt != "" {
		p.doubtLayout(first, &body, doubt)
	}
	*t, p.log = body, append(p.log, change{defines: t})
	if tag > 0 {
		p.tagsMade[w.means+" "+p.sym(tag).String()] = p.decl
	}
	return t
}

// recordNamed returns the record that a tag names, or is about to define.
func (p *parser) recordNamed(keyword string, tag pp.Sym, defining bool) *ctype {
	b := p.tagged.Get(tag)
	if b != nil && b.t.kind == record && (!defining || b.depth == p.depth && !b.t.defined) {
		return b.t
	}
	p.tagsUsed = append(p.tagsUsed, keyword+" "+tag.String())
	return p.bind(&p.tagged, tag, binding{t: &ctype{kind: record}}).t
}

// doubtLayout puts a bit-field of unknown width at a place in a record. The
// lowering trusts no offset after it, and initialisers pass it by.
func (p *parser) doubtLayout(at int, t *ctype, cause string) {
	p.out = slices.Insert(p.out, at, p.spell(int(p.out[at-1].src), "int : "+p.unknownValue(cause)+";")...)
	t.doubt = cmp.Or(t.doubt, cause)
}

// memberOrGap parses one declaration in the body of a record, which closes at end.
func (p *parser) memberOrGap(t *ctype, end int) {
	next := p.at
	for next < end && p.sym(next) != ';' {
		next = p.after(next)
	}
	if next > p.at && p.word(p.at).class != staticAssert {
		var found []named
		mark, doubt := len(p.out), ""
		failed := p.try(func() {
			start := p.at
			if found, doubt = p.members(); p.at != next {
				p.unexpected()
			}
			p.put(";")
			p.failIfRejected(start, next)
		})
		if failed != nil {
			found, doubt = nil, failed.cause
			p.excuse(p.at, next)
		}
		for _, m := range found {
			t.add(m)
		}
		if doubt != "" {
			p.doubtLayout(mark, t, doubt)
		}
	}
	p.at = min(next+1, end)
}

// A named is a member or parameter.
type named struct {
	name pp.Sym // 0 if it has none
	t    *ctype
}

func (t *ctype) add(m named) {
	if m.name != 0 {
		t.members[m.name] = member{m.t, len(t.slots)}
	} else {
		for name, inner := range m.t.members {
			t.members[name] = member{inner.t, -1}
		}
	}
	t.slots, t.doubt = append(t.slots, m.t), cmp.Or(t.doubt, m.t.doubt)
}

func (p *parser) members() (found []named, doubt string) {
	s := p.specifiers(inMember)
	if s.implicit || p.peek() == ';' && !s.t.defined {
		p.fail(p.blameName(p.peek()))
	}
	if p.peek() == ';' {
		return []named{{0, s.t}}, s.doubt
	}
	for doubt = s.doubt; ; {
		var d declarator
		if p.peek() != ':' {
			d = p.declarator(s.t, inMember)
			found, doubt = append(found, d.named), cmp.Or(d.doubt, doubt)
		}
		attrs := slices.Concat(d.attrs, p.trailer(&doubt, always))
		if p.accept(':') {
			doubt = cmp.Or(p.constantExpression("1"), doubt)
			attrs = append(attrs, p.trailer(&doubt, always)...)
		}
		if !p.accept(',') {
			p.out = append(p.out, attrs...)
			return found, doubt
		}
		if len(attrs) > 0 {
			doubt = "an attribute within a list of members"
		}
	}
}
