package design

import (
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"dspcheck/internal/ir"
)

type token struct {
	text string
	off  int
	pos  ir.Pos
}

func isLetter(r rune) bool { return r == '_' || r == '$' || unicode.IsLetter(r) }

func isDigit(c byte) bool { return '0' <= c && c <= '9' }

func (t token) isName() bool {
	r, _ := utf8.DecodeRuneInString(t.text)
	return isLetter(r)
}

func (t token) isNumber() bool {
	s := strings.TrimPrefix(t.text, ".")
	return s != "" && isDigit(s[0])
}

func (t token) endsOperand() bool {
	return t.isName() || t.isNumber() || t.text == ")" || t.text == "]"
}

// nesting returns 1 for an opening bracket, -1 for a closing one, and else 0.
func (t token) nesting() int {
	switch t.text {
	case "(", "[", "{":
		return 1
	case ")", "]", "}":
		return -1
	}
	return 0
}

func lex(t Text) []token {
	var toks []token
	at := t.Pos
	for off := 0; off < len(t.Src); {
		n, blank := scan(t.Src[off:])
		text := t.Src[off : off+n]
		if !blank {
			at.EndLine, at.EndCol = at.Line, at.Col+int32(n)
			toks = append(toks, token{text, off, at})
		}
		at, off = advance(at, text), off+n
	}
	return toks
}

// advance returns the place after text, which starts at pos.
func advance(pos ir.Pos, text string) ir.Pos {
	if i := strings.LastIndexByte(text, '\n'); i >= 0 {
		pos.Line, pos.Col, text = pos.Line+int32(strings.Count(text, "\n")), 1, text[i+1:]
	}
	pos.Col += int32(len(text))
	return pos
}

var (
	pairs     = strings.Fields("-> << >> <= >= == != && ||")
	character = regexp.MustCompile(`^'(\\.|[^\\'\n]){1,4}'`)
)

// scan returns the length of the token, space or comment that starts s.
func scan(s string) (n int, blank bool) {
	r, n := utf8.DecodeRuneInString(s)
	switch {
	case unicode.IsSpace(r) || r == '\ufeff':
		return n, true
	case strings.HasPrefix(s, "//"):
		line, _, _ := strings.Cut(s, "\n")
		return len(line), true
	case strings.HasPrefix(s, "/*"):
		if i := strings.Index(s[2:], "*/"); i >= 0 {
			return i + 4, true
		}
		return len(s), false
	case isLetter(r):
		return len(s) - len(strings.TrimLeftFunc(s, func(r rune) bool { return isLetter(r) || unicode.IsDigit(r) })), false
	case token{text: s}.isNumber():
		return numberLength(s), false
	case strings.HasPrefix(s, ".."):
		return len(s) - len(strings.TrimLeft(s, ".")), false
	case r == '\'':
		return max(1, len(character.FindString(s))), false
	case slices.Contains(pairs, s[:min(2, len(s))]):
		return 2, false
	}
	return n, false
}

// numberLength measures a number, which unlike in C stops before "..".
func numberLength(s string) int {
	exponent := byte('e')
	if len(s) > 1 && s[1]|0x20 == 'x' {
		exponent = 'p'
	}
	for n := 1; n < len(s); n++ {
		switch c := s[n]; {
		case isDigit(c), c < utf8.RuneSelf && isLetter(rune(c)), c == '\'':
		case c == '.' && !strings.HasPrefix(s[n:], ".."):
		case (c == '+' || c == '-') && s[n-1]|0x20 == exponent:
		default:
			return n
		}
	}
	return len(s)
}

// between returns the span from the start of a to the end of b.
func between(a, b ir.Pos) ir.Pos {
	a.EndLine, a.EndCol = b.EndLine, b.EndCol
	return a
}

// A run is a stretch of tokens that a parser consumes from the left.
type run struct {
	src  string // that the tokens' offsets refer to
	toks []token
	end  token // what follows them; at the end of the text, nothing, at the last token's place
}

func newRun(t Text) run {
	r := run{src: t.Src, toks: lex(t), end: token{pos: t.Pos}}
	if n := len(r.toks); n > 0 {
		r.end.pos = r.toks[n-1].pos
	}
	return r
}

func (r *run) empty() bool { return len(r.toks) == 0 }

func (r *run) at(i int) token {
	if i < len(r.toks) {
		return r.toks[i]
	}
	return r.end
}

func (r *run) is(text string) bool { return !r.empty() && r.toks[0].text == text }

func (r *run) next() token {
	t := r.at(0)
	r.take(min(1, len(r.toks)))
	return t
}

// take splits off the first n tokens.
func (r *run) take(n int) run {
	head := run{r.src, r.toks[:n], r.at(n)}
	r.toks = r.toks[n:]
	return head
}

func (r *run) accept(text string) bool {
	ok := r.is(text)
	if ok {
		r.next()
	}
	return ok
}

func (r *run) expect(text string) token {
	if !r.is(text) {
		r.expected(strconv.Quote(text))
	}
	return r.next()
}

func (r *run) name(what string) token {
	if r.empty() || !r.toks[0].isName() {
		r.expected(what)
	}
	return r.next()
}

// finish demands that nothing is left.
func (r *run) finish(what string) {
	if !r.empty() {
		r.expected(what)
	}
}

func (r *run) expected(what string) {
	switch t := r.at(0); {
	case t.text == "":
		panic(Errorf(t.pos, "expected %s at the end", what))
	case strings.HasPrefix(t.text, "/*"):
		panic(Errorf(t.pos, "the comment is not closed"))
	default:
		panic(Errorf(t.pos, "expected %s, found %.40q", what, t.text))
	}
}

// find returns the index of the first token outside brackets that has the text,
// or the number of tokens.
func (r *run) find(text string) int {
	depth := 0
	for i, t := range r.toks {
		if depth == 0 && t.text == text {
			return i
		}
		depth += t.nesting()
	}
	return len(r.toks)
}

// split cuts the run at a separator, where that stands outside brackets.
func (r *run) split(separator string) []run {
	parts := []run{r.take(r.find(separator))}
	for r.accept(separator) {
		parts = append(parts, r.take(r.find(separator)))
	}
	return parts
}

// enclosed consumes a pair of brackets and returns what they hold.
func (r *run) enclosed(open, shut string) run {
	first, depth := r.expect(open), 1
	for i, t := range r.toks {
		if t.text == open || t.text == shut {
			depth += t.nesting()
		}
		if depth == 0 {
			inside := r.take(i)
			r.next()
			return inside
		}
	}
	panic(Errorf(first.pos, "this %q has no %q", open, shut))
}

// text returns the source of the tokens, of which there must be some.
func (r *run) text(what string) Text {
	if r.empty() {
		r.expected(what)
	}
	first, last := r.toks[0], r.toks[len(r.toks)-1]
	return Text{between(first.pos, last.pos), r.src[first.off : last.off+len(last.text)]}
}
