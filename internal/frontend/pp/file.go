package pp

import (
	"slices"
	"strings"

	"dspcheck/internal/source"
)

// A File is a source file split into tokens and directives. It never changes,
// so units can share it.
type File struct {
	*source.File
	tokens     []Token
	directives []directive
	guard      Sym  // the macro of an #ifndef around the whole file, or 0
	tooLong    bool // it has more than MaxTokens tokens
}

type directiveOp uint8

const (
	opOther directiveOp = iota
	opIf
	opIfdef
	opIfndef
	opElif
	opElifdef
	opElifndef
	opElse
	opEndif
	opDefine
	opUndef
	opInclude
	opIncludeNext
	opPragma
	opError
	opAsm
	opEndasm
	opEmbed
)

var directiveOps = map[string]directiveOp{
	"if": opIf, "ifdef": opIfdef, "ifndef": opIfndef, "elif": opElif, "elifdef": opElifdef, "elifndef": opElifndef,
	"else": opElse, "endif": opEndif, "define": opDefine, "undef": opUndef, "include": opInclude, "import": opInclude,
	"include_next": opIncludeNext, "pragma": opPragma, "error": opError, "asm": opAsm, "endasm": opEndasm, "embed": opEmbed,
}

type directive struct {
	op       directiveOp
	off, end uint32
	args     []Token
	macro    *macro // of a #define; nil if it is malformed
	at       int    // its index in File.tokens
	// branchEnd is the index in File.tokens of the #elif, #else or #endif that
	// ends a conditional's branch, or of the file's end. For #asm it is #endasm.
	branchEnd int
}

// name returns the directive's first operand, or 0 if that is no identifier.
func (d *directive) name() Sym {
	if len(d.args) == 0 || d.args[0].Kind != Ident {
		return 0
	}
	return d.args[0].Sym
}

// Scan splits a file. The comments for which keep holds become notes.
func Scan(src *source.File, keep func(comment string) bool) *File {
	f := &File{File: src, tokens: make([]Token, 0, min(len(src.Text)/12, 1<<20))}
	lx := lexer{text: src.Text, keep: keep}
	var args []Token // of all directives, to allocate seldom
	for t := lx.next(); t.Kind != EOF; {
		if f.tooLong = len(f.tokens)+len(args) > MaxTokens; f.tooLong {
			return &File{File: src, tooLong: true}
		}
		if t.Sym != '#' || !lx.newLine {
			f.tokens = append(f.tokens, t)
			lineStart := t.Kind == commentKind && lx.newLine
			t = lx.next()
			lx.newLine = lx.newLine || lineStart
			continue
		}
		d := directive{off: t.Off, end: t.End, at: len(f.tokens)}
		first := len(args)
		for t = lx.next(); t.Kind != EOF && !lx.newLine && len(args) <= MaxTokens; t = lx.next() {
			if t.Kind != commentKind {
				args, d.end = append(args, t), t.End
			}
		}
		f.add(d, slices.Clip(args[first:]))
	}
	f.matchBranches()
	f.findGuard()
	return f
}

func (f *File) add(d directive, line []Token) {
	if len(line) == 0 {
		return
	}
	d.op, d.args = directiveOps[line[0].Sym.String()], line[1:]
	if d.op == opDefine {
		d.macro = parseMacro(d.args)
	} else if name := d.name().String(); d.op == opPragma && len(d.args) == 1 && (name == "asm" || name == "endasm") {
		d.op = directiveOps[name]
	}
	f.tokens = append(f.tokens, Token{Kind: directiveKind, Sym: Sym(len(f.directives))})
	f.directives = append(f.directives, d)
}

func (f *File) matchBranches() {
	var open []*directive
	for i := range f.directives {
		d := &f.directives[i]
		d.branchEnd = len(f.tokens)
		if (opElif <= d.op && d.op <= opEndif || d.op == opEndasm) && len(open) > 0 {
			open[len(open)-1].branchEnd = d.at
			open = open[:len(open)-1]
		}
		if opIf <= d.op && d.op <= opElse || d.op == opAsm {
			open = append(open, d)
		}
	}
}

func (f *File) findGuard() {
	if len(f.directives) < 2 {
		return
	}
	first, last := &f.directives[0], &f.directives[len(f.directives)-1]
	if first.op == opIfndef && first.at == 0 && last.op == opEndif && first.branchEnd == len(f.tokens)-1 {
		f.guard = first.name()
	}
}

// headerName returns the file that an #include names as written. It is taken
// from the text, where a backslash escapes nothing.
func (f *File) headerName(d *directive) (name string, angle, ok bool) {
	if len(d.args) == 0 {
		return "", false, false
	}
	return parseHeaderName(f.Text[d.args[0].Off:])
}

func parseHeaderName(text string) (name string, angle, ok bool) {
	closer := `"`
	if angle = strings.HasPrefix(text, "<"); angle {
		closer = ">"
	} else if !strings.HasPrefix(text, `"`) {
		return "", false, false
	}
	line, _, _ := strings.Cut(text[1:], "\n")
	name, _, ok = strings.Cut(line, closer)
	return strings.TrimSpace(name), angle, ok
}

// A macro is the content of a #define.
type macro struct {
	name     Sym
	params   int
	function bool
	variadic bool
	pastes   bool
	constant bool // it looks like an integer expression
	body     []Token
}

var (
	symVAArgs = Intern("__VA_ARGS__")
	symVAOpt  = Intern("__VA_OPT__")
)

// parseMacro parses what follows #define. It takes over the tokens.
func parseMacro(toks []Token) *macro {
	if len(toks) == 0 || toks[0].Kind != Ident {
		return nil
	}
	m := &macro{name: toks[0].Sym, body: toks[1:]}
	var params map[Sym]int
	if len(m.body) > 0 && m.body[0].Sym == '(' && m.body[0].flags&spaceBefore == 0 {
		if params = m.parseParams(); params == nil {
			return nil
		}
	}
	if len(m.body) > 0 {
		m.body[0].flags &^= spaceBefore
	}
	numbers, others := 0, 0
	for i, t := range m.body {
		if index, ok := params[t.Sym]; ok {
			m.body[i] = t.As(paramKind, Sym(index))
		}
		m.pastes = m.pastes || t.Sym == paste
		switch {
		case t.Kind == Number:
			numbers++
		case t.Kind == String, t.Sym == ',', t.Sym == ';', t.Sym == '{', t.Sym == '=', strings.HasPrefix(t.Sym.String(), "__"):
			others++
		}
	}
	m.constant = !m.function && numbers > 0 && others == 0
	return m
}

func (m *macro) parseParams() map[Sym]int {
	m.function = true
	params := map[Sym]int{}
	for i, t := range m.body[1:] {
		switch {
		case t.Sym == ')':
			m.body = m.body[i+2:]
			return params
		case t.Sym == Ellipsis:
			m.variadic = true
			if m.body[i].Kind != Ident {
				params[symVAArgs] = m.params
				m.params++
			}
		case t.Kind == Ident:
			params[t.Sym] = m.params
			m.params++
		case t.Sym != ',':
			return nil
		}
	}
	return nil
}
