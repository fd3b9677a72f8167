package pp

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"dspcheck/internal/source"
)

// A lexer splits text into tokens. It accepts any text.
type lexer struct {
	text    string
	at      int
	newLine bool              // the last token was the first on its line
	keep    func(string) bool // which comments become tokens; may be nil
	spliced bool              // the token being read has a line splice in it
}

func isDigit(c byte) bool { return '0' <= c && c <= '9' }

func isIdentByte(c byte) bool {
	return 'a' <= c|0x20 && c|0x20 <= 'z' || c == '_' || isDigit(c) || c == '$'
}

// spliceEnd returns the offset after any line splices at i. Like GCC, it allows
// blanks between the backslash and the line end.
func (l *lexer) spliceEnd(i int) int {
	for i < len(l.text) && l.text[i] == '\\' {
		rest := strings.TrimLeft(l.text[i+1:], " \t\u00a0")
		if !strings.HasPrefix(rest, "\n") {
			break
		}
		i = len(l.text) - len(rest) + 1
	}
	return i
}

// peek returns the byte at i, after any splices, and the offset that follows
// it. At the end of the text it returns a line end.
func (l *lexer) peek(i int) (byte, int) {
	if i < len(l.text) && l.text[i] == '\\' {
		j := l.spliceEnd(i)
		l.spliced = l.spliced || j != i
		i = j
	}
	if i >= len(l.text) {
		return '\n', i
	}
	return l.text[i], i + 1
}

func (l *lexer) next() Token {
	from := l.at
	l.newLine = from == 0
	if start, ok := l.skipSpace(); ok {
		return Token{Kind: commentKind, Off: uint32(start), End: uint32(l.at)}
	}
	t := Token{Off: uint32(l.at), End: uint32(l.at)}
	if l.at > from && l.spliceEnd(from) != l.at {
		t.flags = spaceBefore
	}
	if l.at == len(l.text) {
		return t
	}
	l.spliced = false
	t.Kind, t.Sym = l.token()
	t.End = uint32(l.at)
	switch {
	case t.Sym != 0:
	case t.Kind == Ident:
		t.Sym = Intern(l.spelling(int(t.Off)))
	default:
		t.Sym = Literal(l.spelling(int(t.Off)))
	}
	return t
}

// spelling returns the text from start to the lexer's place, without splices.
func (l *lexer) spelling(start int) string {
	if !l.spliced {
		return l.text[start:l.at]
	}
	var b []byte
	for i := start; i < l.at; {
		var c byte
		c, i = l.peek(i)
		b = append(b, c)
	}
	return string(b)
}

// skipSpace moves to the next token. It stops early after a comment to keep, and returns its start.
func (l *lexer) skipSpace() (comment int, ok bool) {
	for l.at < len(l.text) {
		start := l.at
		switch c := l.text[start]; {
		case c == '\n':
			l.newLine = true
			l.at++
		case c <= ' ':
			l.at++
		case c == '\\':
			l.at = l.spliceEnd(start)
		case c == '/':
			if l.at = l.commentEnd(start); l.at > start && l.keep != nil && l.keep(l.text[start:l.at]) {
				l.joinLineComments(start)
				return start, true
			}
		case c >= utf8.RuneSelf:
			if r, n := utf8.DecodeRuneInString(l.text[start:]); source.IsSpace(r) {
				l.at += n
			}
		}
		if l.at == start {
			break
		}
	}
	return 0, false
}

// commentEnd returns the end of the comment at i, or i if there is none.
func (l *lexer) commentEnd(i int) int {
	c, j := l.peek(i + 1)
	switch c {
	case '*':
		for {
			star := strings.IndexByte(l.text[j:], '*')
			if star < 0 {
				return len(l.text)
			}
			j += star + 1
			if c, end := l.peek(j); c == '/' {
				return end
			}
		}
	case '/':
		for {
			n := strings.IndexByte(l.text[j:], '\n')
			if n < 0 {
				return len(l.text)
			}
			if !strings.HasSuffix(strings.TrimRight(l.text[j:j+n], " \t"), `\`) {
				return j + n
			}
			j += n + 1
		}
	}
	return i
}

// joinLineComments extends the // comment at start over the // lines that
// follow it, up to one that is kept in its own right.
func (l *lexer) joinLineComments(start int) {
	for strings.HasPrefix(l.text[start:], "//") && l.at < len(l.text) {
		rest := strings.TrimLeft(l.text[l.at+1:], " \t\u00a0")
		if !strings.HasPrefix(rest, "//") {
			return
		}
		start = len(l.text) - len(rest)
		end := l.commentEnd(start)
		if l.keep(l.text[start:end]) {
			return
		}
		l.at = end
	}
}

// token reads one token. It returns a Sym only for a punctuator.
func (l *lexer) token() (Kind, Sym) {
	start := l.at
	c := l.text[start]
	switch following, _ := l.peek(start + 1); {
	case isDigit(c), c == '.' && isDigit(following):
		l.number()
		return Number, 0
	case c == '"', c == '\'':
		return l.quoted(), 0
	case l.identifier():
		if c, _ := l.peek(l.at); c == '"' || c == '\'' {
			switch l.spelling(start) {
			case "L", "u", "U", "u8":
				return l.quoted(), 0
			}
		}
		return Ident, 0
	case c >= utf8.RuneSelf:
		_, n := utf8.DecodeRuneInString(l.text[start:])
		l.at += n
		return Stray, 0
	case c == '\\', c == '`', c == 0x7f:
		l.at++
		return Stray, Sym(c)
	}
	return Punct, l.punctuator()
}

func (l *lexer) identifier() bool {
	start := l.at
	for {
		for l.at < len(l.text) && isIdentByte(l.text[l.at]) {
			l.at++
		}
		c, next := l.peek(l.at)
		if c >= utf8.RuneSelf {
			r, n := utf8.DecodeRuneInString(l.text[next-1:])
			if !unicode.IsLetter(r) {
				break
			}
			next += n - 1
		} else if !isIdentByte(c) {
			break
		}
		l.at = next
	}
	return l.at > start
}

func (l *lexer) number() {
	for last := byte(0); ; {
		c, next := l.peek(l.at)
		switch {
		case isIdentByte(c), c == '.':
		case (c == '+' || c == '-') && (last|0x20 == 'e' || last|0x20 == 'p'):
		case c == '\'':
			if digit, _ := l.peek(next); !isIdentByte(digit) {
				return
			}
		default:
			return
		}
		last, l.at = c, next
	}
}

// quoted reads a string or character constant. A quote that is not closed on
// its line is a token by itself: it is an apostrophe in skipped text.
func (l *lexer) quoted() Kind {
	quote, i := l.peek(l.at)
	l.at = i
	for {
		var c byte
		switch c, i = l.peek(i); c {
		case '\n':
			return Stray
		case '\\':
			_, i = l.peek(i)
		case quote:
			if l.at = i; quote == '"' {
				return String
			}
			return Char
		}
	}
}

// joined maps a punctuator and one more character to the longer punctuator.
var joined = func() map[[2]Sym]Sym {
	m := map[[2]Sym]Sym{{'<', ':'}: '[', {':', '>'}: ']', {'<', '%'}: '{', {'%', '>'}: '}', {'%', ':'}: '#'}
	for i, p := range longPuncts {
		if p != "..." {
			m[[2]Sym{Intern(p[:len(p)-1]), Sym(p[len(p)-1])}] = Arrow + Sym(i)
		}
	}
	return m
}()

func (l *lexer) punctuator() Sym {
	if strings.HasPrefix(l.text[l.at:], "...") {
		l.at += len("...")
		return Ellipsis
	}
	sym := Sym(l.text[l.at])
	l.at++
	for {
		c, next := l.peek(l.at)
		if strings.IndexByte("=<>+-&|#:%", c) < 0 {
			return sym
		}
		longer, ok := joined[[2]Sym{sym, Sym(c)}]
		if !ok {
			return sym
		}
		sym, l.at = longer, next
	}
}

// Lex returns the tokens of a text that has no directives.
func Lex(text string) (toks []Token) {
	for lx := (lexer{text: text}); ; {
		t := lx.next()
		if t.Kind == EOF {
			return toks
		}
		toks = append(toks, t)
	}
}

// Names returns the distinct identifiers in a text, comments included.
func Names(text string) (names []Sym) {
	seen := map[string]bool{}
	for name := range strings.FieldsFuncSeq(text, func(r rune) bool { return r < utf8.RuneSelf && !isIdentByte(byte(r)) || source.IsSpace(r) }) {
		if !seen[name] && !isDigit(name[0]) {
			seen[name], names = true, append(names, Intern(name))
		}
	}
	return names
}
