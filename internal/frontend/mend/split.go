package mend

import (
	"slices"
	"strings"

	"dspcheck/internal/frontend/pp"
)

// A decl is a declaration or function definition at file scope, found without parsing it.
type decl struct {
	start, end int
	name       int  // the token that names a function, or 0
	body       int  // the brace that opens a function's body, or 0
	oldStyle   bool // its parameters are declared after its declarator
	typedef    bool
	private    bool // it is static, inline or extern, so no other unit needs it to be here
	needed     bool
	root       bool // it is needed even if nothing refers to it

	out, outEnd int // what it became

	rejections []failure // by cc/v4, in order
	loss       loss
	traceless  bool    // not even the addresses that it took could be kept
	why        failure // of the loss
}

// A loss is how much of a declaration was given up.
type loss uint8

const (
	nothing loss = iota
	itsBody
	itself
)

// An entry says that a declaration may declare a name. The entries for one name form a list.
type entry struct{ decl, next int32 }

// An outline is a unit's tokens divided into declarations.
type outline struct {
	*pp.Output
	match []int32 // for an opening bracket, the index of its partner, or 0
	decls []decl

	entries     []entry // the first is unused
	names, tags pp.Table[int32]
	typedefs    pp.Table[bool]
}

func (o *outline) sym(i int) pp.Sym {
	if 0 <= i && i < len(o.Tokens) {
		return o.Tokens[i].Sym
	}
	return 0
}

func (o *outline) kind(i int) pp.Kind {
	if 0 <= i && i < len(o.Tokens) {
		return o.Tokens[i].Kind
	}
	return pp.EOF
}

// isName reports whether token i is an identifier that no dialect-independent rule reserves.
func (o *outline) isName(i int) bool { return o.kind(i) == pp.Ident && classOf(o.sym(i)) == plainName }

// after returns the index that follows token i and, if that opens a group, the group.
func (o *outline) after(i int) int {
	if i < len(o.match) && o.match[i] > 0 {
		return int(o.match[i]) + 1
	}
	return i + 1
}

// afterCall returns the index that follows the word at i and its arguments, if it has any.
func (o *outline) afterCall(i int) int {
	if o.sym(i+1) == '(' {
		return o.after(i + 1)
	}
	return i + 1
}

// selects reports whether token i names a member.
func (o *outline) selects(i int) bool {
	return o.sym(i-1) == '.' || o.sym(i-1) == pp.Arrow
}

func (o *outline) split(out *pp.Output) error {
	o.Output, o.decls, o.entries = out, o.decls[:0], append(o.entries[:0], entry{})
	o.names.Clear()
	o.tags.Clear()
	o.typedefs.Clear()
	if err := o.matchBrackets(); err != nil {
		return err
	}
	for i := 0; i < len(o.Tokens); {
		switch s := o.sym(i); {
		case s == ';', s == '}':
			i++
		case s == symExtern && o.kind(i+1) == pp.String: // extern "C"
			if i += 2; o.sym(i) == '{' {
				i++
			}
		case s == '{' && o.joinOldStyle(i):
			i = o.after(i)
		default:
			o.decls = append(o.decls, decl{start: i})
			d := &o.decls[len(o.decls)-1]
			d.end = o.scan(d)
			i = d.end
		}
	}
	return nil
}

// matchBrackets pairs brackets. A closing brace also ends the parentheses left open within it.
func (o *outline) matchBrackets() error {
	o.match = slices.Grow(o.match[:0], len(o.Tokens))[:len(o.Tokens)]
	clear(o.match)
	var open []int32
	for i, t := range o.Tokens {
		opener := t.Sym - 2 // as in ASCII
		switch t.Sym {
		case '(', '[', '{':
			if open = append(open, int32(i)); len(open) > pp.MaxNesting {
				return pp.Exceeded(o.Pos(t), "nesting", pp.MaxNesting)
			}
			continue
		case '}':
			for len(open) > 0 && o.Tokens[open[len(open)-1]].Sym != '{' {
				open = open[:len(open)-1]
			}
		case ')':
			opener = '('
		case ']':
		default:
			continue
		}
		if n := len(open) - 1; n >= 0 && o.Tokens[open[n]].Sym == opener {
			o.match[open[n]], open = int32(i), open[:n]
		}
	}
	return nil
}

// scan returns the end of the newest declaration, and indexes what it may declare.
func (o *outline) scan(d *decl) int {
	typed, initialiser := false, false
	for i := d.start; i < len(o.Tokens); i = o.after(i) {
		switch t := o.Tokens[i]; {
		case t.Sym == ';' || t.Sym == '}':
			return i + 1
		case t.Sym == '=' || t.Sym == ',':
			initialiser = t.Sym == '='
		case t.Sym == '(' || t.Sym == '[' || t.Sym == '{':
			if t.Sym == '{' && i == d.start+1 && o.isName(d.start) && o.sym(o.after(i)) != ';' {
				d.name = d.start // a macro stands for the whole head
			}
			if t.Sym == '{' && !initialiser && !d.typedef && d.name > 0 {
				d.body = i
			}
			switch {
			case o.match[i] == 0:
				return o.resume(i)
			case d.body > 0:
				return o.after(i)
			case t.Sym == '(' && !initialiser:
				o.scanGroup(d, i)
			}
		case t.Kind != pp.Ident:
		case initialiser:
			if c := classOf(t.Sym); c == storage || c == basicType {
				return i // a semicolon is missing
			}
		default:
			i, typed = o.scanWord(d, i, typed)
		}
	}
	return len(o.Tokens)
}

// scanWord looks at a word outside all brackets. It returns the last token or
// group that belongs to the word, and whether a type has been named.
func (o *outline) scanWord(d *decl, i int, typed bool) (int, bool) {
	s, next := o.sym(i), o.sym(i+1)
	w := words.Get(s)
	switch {
	case w == nil:
	case w.class == recordTag || w.class == enumTag:
		open := o.scanTagged(i)
		if open == 0 && o.isName(i+1) {
			return i + 1, true
		}
		for j := open + 1; open > 0 && j < int(o.match[open]); j++ {
			if c := classOf(o.sym(j)); c == recordTag || c == enumTag {
				o.scanTagged(j)
			}
		}
		return max(i, open), true
	case w.class == storage:
		d.typedef = d.typedef || s == symTypedef
		d.private = d.private || s == symStatic || s == symExtern || strings.Contains(w.means, "inline")
		return i, typed
	case next == '(' && (w.args && (s.String()[0] == '_' || o.kind(o.afterCall(i)) == pp.Ident) || !w.soft && w.class >= typeOf):
		return i + 1, typed || w.class == typeOf
	case !w.soft:
		return i, typed || w.class == basicType
	}
	if o.typedefs.Get(s) && (!typed || o.kind(i+1) == pp.Ident) || next == '*' || !typed && o.kind(i+1) == pp.Ident {
		return i, typed || w == nil
	}
	o.declares(d, i)
	if next == '(' && o.sym(i+2) != '*' && (d.name == 0 || looksLikeDecoration(o.sym(d.name)) && !looksLikeDecoration(s)) {
		d.name = i
	}
	return i, true
}

// scanGroup finds the name in a parenthesised declarator, as in (*name)(void).
func (o *outline) scanGroup(d *decl, open int) {
	end := o.after(open)
	before := o.sym(open - 1)
	if o.sym(open+1) != '*' && (before == ')' || o.isName(open-1) && !o.typedefs.Get(before) && o.sym(end) != '(') {
		return // parameters
	}
	for i := open + 1; i < end; i++ {
		if next := o.sym(i + 1); o.isName(i) && (next == ')' || next == '(' || next == '[') {
			o.declares(d, i)
			if next == '(' || i == open+1 && o.sym(end) == '(' {
				d.name = i
			}
			return
		}
	}
}

func (o *outline) declares(d *decl, i int) {
	o.index(&o.names, o.sym(i))
	if d.typedef {
		o.typedefs.Set(o.sym(i), true)
	}
}

func (o *outline) index(table *pp.Table[int32], name pp.Sym) {
	o.entries = append(o.entries, entry{int32(len(o.decls) - 1), table.Get(name)})
	table.Set(name, int32(len(o.entries)-1))
}

// scanTagged indexes the tag and enumerators of the type whose keyword is at i.
// It returns the brace that opens the type's body, or 0.
func (o *outline) scanTagged(i int) int {
	tag, open := o.head(i)
	if open > 0 && tag > 0 {
		o.index(&o.tags, o.sym(tag))
	}
	if open > 0 && classOf(o.sym(i)) == enumTag {
		for j := open + 1; j < int(o.match[open]); j = o.after(j) {
			if o.isName(j) && (j == open+1 || o.sym(j-1) == ',') {
				o.index(&o.names, o.sym(j))
			}
		}
	}
	return open
}

// maxHead bounds the words between struct, union or enum and its brace.
const maxHead = 12

// head returns the tag and the opening brace of the definition that starts with
// the struct, union or enum at i. Both are 0 if it is no definition.
func (o *outline) head(i int) (tag, open int) {
	underlying := false
	for j, n := i+1, 0; n < maxHead; n++ {
		switch s := o.sym(j); {
		case s == '{' && o.match[j] > 0:
			return tag, j
		case s == '[' && o.sym(j+1) == '[':
			j = o.after(j)
		case s == ':' && classOf(o.sym(i)) == enumTag:
			j, underlying = j+1, true
		case o.kind(j) != pp.Ident, o.sym(j+1) == '(' && o.isName(j) && (tag > 0 || !looksLikeDecoration(s)):
			return 0, 0
		default:
			if w := words.Get(s); o.isName(j) && o.sym(j+1) != '(' && !underlying && (w == nil || s.String()[0] != '_') {
				tag = j
			}
			j = o.afterCall(j)
		}
	}
	return 0, 0
}

// maxOldStyle bounds the declarations of parameters before a body.
const maxOldStyle = 128

// joinOldStyle makes one definition of a body and the declarations before it,
// back to the one that has a list of parameter names.
func (o *outline) joinOldStyle(open int) bool {
	for n := len(o.decls) - 1; n >= max(0, len(o.decls)-maxOldStyle) && o.decls[n].body == 0 && o.match[open] > 0; n-- {
		d := &o.decls[n]
		if d.name == 0 || !o.isNameList(d.name+1) || o.kind(o.after(d.name+1)) != pp.Ident {
			continue
		}
		for e := len(o.entries) - 1; e > 0 && int(o.entries[e].decl) > n; e-- {
			o.entries[e].decl = int32(n)
		}
		d.body, d.end, d.oldStyle, o.decls = open, o.after(open), true, o.decls[:n+1]
		return true
	}
	return false
}

// isNameList reports whether the group at open holds only names and commas.
func (o *outline) isNameList(open int) bool {
	i := open
	for (i == open && o.sym(i) == '(' || o.sym(i) == ',') && o.isName(i+1) && !o.typedefs.Get(o.sym(i+1)) {
		i += 2
	}
	return i > open && o.sym(i) == ')'
}

// resume returns where to go on after a bracket that is never closed: at the
// next word that starts a line and follows a statement.
func (o *outline) resume(open int) int {
	for i := open + 1; i < len(o.Tokens); i++ {
		t, before := o.Tokens[i], o.sym(i-1)
		if t.Kind == pp.Ident && (before == ';' || before == '}') && o.sym(i+1) != ':' &&
			(t.Off == 0 || o.Files[t.File].Text[t.Off-1] == '\n') {
			return i
		}
	}
	return len(o.Tokens)
}
