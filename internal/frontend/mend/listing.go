package mend

import (
	"fmt"
	"slices"

	"modernc.org/cc/v4"

	"dspcheck/internal/frontend/pp"
)

// listingName is the file name under which cc/v4 sees a unit.
const listingName = "<unit>"

// preamble declares what cc/v4 insists on, and what the rewritten code calls.
// cc/v4 can compute in only a few of its unusual types, so those are given the
// sizes of the types that firmware uses (see newConfig).
const preamble = `int __predefined_declarator; int __dspcheck_unknown(), __dspcheck_havoc(); _Noreturn void __builtin_abort(void);
typedef _Float128 __half; typedef _Decimal128 __fixed16; typedef _Decimal64 __fixed32;
`

// maxLine is the length after which a line of the listing is broken, so that
// cc/v4 need not hold a whole table in its preprocessor. Each statement also
// ends a line, since cc/v4 reports only one error in each.
const maxLine = 2000

// A listing is the text that cc/v4 is given.
type listing struct {
	text    []byte
	tokens  []token
	offsets []int32 // of each token in text
	lines   []int32 // of each line
}

func (l *listing) endLine() {
	l.text = append(l.text, '\n')
	l.lines = append(l.lines, int32(len(l.text)))
}

// list writes the result of a pass as text.
func (u *Unit) list(p *parser) {
	l := &u.listing
	l.tokens, l.offsets, l.lines = p.out, l.offsets[:0], append(l.lines[:0], 0)
	l.text = append(append(l.text[:0], preamble...), p.prologue.String()...)
	for i, c := range l.text {
		if c == '\n' {
			l.lines = append(l.lines, int32(i+1))
		}
	}
	pack := 0
	for _, t := range l.tokens {
		want := u.Tokens[t.src].Pack()
		if want == 0 && u.in.Target.PackStructs {
			want = 1
		}
		switch last := l.text[len(l.text)-1]; {
		case want != pack:
			l.endLine()
			if l.text, pack = append(l.text, "#pragma pack("...), want; pack > 0 {
				l.text = fmt.Append(l.text, pack)
			}
			l.text = append(l.text, ')')
			l.endLine()
		case last == ';' || len(l.text)-int(l.lines[len(l.lines)-1]) > maxLine:
			l.endLine()
		case !tight(pp.Sym(last)) && !tight(t.sym):
			l.text = append(l.text, ' ')
		}
		l.offsets = append(l.offsets, int32(len(l.text)))
		l.text = append(l.text, t.sym.String()...)
	}
	l.endLine()
}

// tight reports whether c is a token that never joins another. A space is a
// token to cc/v4's preprocessor, and costs as much as any.
func tight(c pp.Sym) bool {
	switch c {
	case '(', ')', '[', ']', '{', '}', ',', ';':
		return true
	}
	return false
}

// at returns the index of the token at an offset, or -1 before the first.
func (l *listing) at(offset int) int {
	i, _ := slices.BinarySearch(l.offsets, int32(offset)+1)
	return i - 1
}

// Index numbers the tokens of the AST.
func (u *Unit) Index(t cc.Token) int { return u.listing.at(t.Position().Offset) }

// source returns the preprocessor's token that a token of the AST came from.
// A made-up declaration stands at the end of the unit.
func (u *Unit) source(t cc.Token) int {
	if i := u.Index(t); i >= 0 {
		return int(u.listing.tokens[i].src)
	}
	return len(u.Tokens)
}
