package pp

import (
	"context"
	"fmt"
	"math"
	"math/bits"
	"regexp"
	"strings"

	"dspcheck/internal/ir"
)

// The limits on one unit.
const (
	MaxIncludeDepth = 200
	MaxIncludes     = math.MaxUint16 // files entered
	MaxTokens       = 8_000_000      // in one file, and after preprocessing
	MaxExpansion    = 4_000_000      // tokens handled for one use of a macro
	MaxWork         = 100_000_000    // tokens handled in all
	MaxNesting      = 1000           // of brackets, statements and macro arguments
)

// A Refusal is the reason why a unit cannot be loaded, such as a limit that it exceeds.
type Refusal struct {
	Pos    ir.Pos
	Reason string
}

func (r *Refusal) Error() string { return fmt.Sprintf("%s:%d: %s", r.Pos.File, r.Pos.Line, r.Reason) }

// Exceeded returns the refusal for a limit.
func Exceeded(pos ir.Pos, limit string, value int) *Refusal {
	return &Refusal{pos, fmt.Sprintf("%s limit of %d exceeded", limit, value)}
}

// A Request asks for an included file.
type Request struct {
	Name        string
	From        *File
	Angle, Next bool
	Probe       bool // by __has_include
}

// An Includer finds a file.
type Includer func(Request) (Included, error)

// Included is the answer to a Request.
type Included struct {
	File *File // nil if there is none
	// StandIn says that it is not the file that a build would read. Its switches
	// count, but its numbers are unknown.
	StandIn bool
}

// Output is a preprocessed unit.
type Output struct {
	Tokens []Token
	Files  []*File // in order of entry; a file may appear more than once
	Notes  []Note
	// Problems are the missing headers and #error directives, in order.
	Problems []Problem
	Off      []Branch
	// Skips are all the branches that were not taken, if options are set.
	Skips []Skip
}

// A Skip is the place of a branch that was not taken.
type Skip struct {
	Before   int  // the index of the token that follows it
	Doubtful bool // a missing header might have had it taken
}

// A Note is a pragma or a kept comment.
type Note struct {
	Before int // the index of the token that follows it
	Place  Token
	Pragma bool
	Text   string
	Epoch  Epoch
}

// A Problem is a directive that kept code from being read.
type Problem struct {
	Place  Token
	Header string // the header that was not found, or empty
	Text   string // otherwise, the directive
	// Cure would keep an #error from being read. It is looked for only if options are set.
	Cure []Option
}

// Pos returns the span of a token.
func (o *Output) Pos(t Token) ir.Pos {
	f := o.Files[t.File]
	line, col := f.Position(int(t.Off))
	endLine, endCol := line, col+int(t.End-t.Off)
	if strings.Contains(f.Text[t.Off:t.End], "\n") {
		endLine, endCol = f.Position(int(t.End))
	}
	return ir.Pos{File: f.Path, Line: int32(line), Col: int32(col), EndLine: int32(endLine), EndCol: int32(endCol)}
}

// A Preprocessor preprocesses one unit at a time. Reusing it reuses its memory,
// that of the Output included. The zero value is ready for Start.
type Preprocessor struct {
	Output
	ctx     context.Context
	include Includer
	macros  macroTable
	once    map[*File]bool
	missing bool         // a header was not found that may hold the project's settings
	pinned  map[Sym]bool // see Pin
	fixed   func(*File) bool

	frames []frame
	conds  []conditional

	expander
	pack      uint8 // as Token.flags holds it
	packStack []uint8
	saved     map[Sym][]*macro // by #pragma push_macro
}

// A frame is a file being read.
type frame struct {
	file     *File
	index    uint16
	at       int
	conds    int // len(conds) on entry
	main     bool
	template bool // it stands in for a missing header
}

// A conditional is an open #if.
type conditional struct {
	first, taken *directive // taken is nil until a branch is
	doubtful     bool       // it hinges on a name that a missing header may define
}

// stop carries an error from deep in an expansion up to catch.
type stop struct{ err error }

func catch(err *error) {
	if r := recover(); r != nil {
		s, ok := r.(stop)
		if !ok {
			panic(r)
		}
		*err = s.err
	}
}

func (p *Preprocessor) exceed(at Token, limit string, value int) {
	panic(stop{Exceeded(p.Pos(at), limit, value)})
}

// Start begins a new unit.
func (p *Preprocessor) Start(ctx context.Context, include Includer) {
	p.macros.clear()
	p.reset()
	*p = Preprocessor{
		Output: Output{Tokens: p.Tokens[:0]}, ctx: ctx, include: include, macros: p.macros,
		once: map[*File]bool{}, saved: map[Sym][]*macro{}, expander: expander{arena: p.arena, active: p.active},
	}
	for sym := range builtins {
		p.macros.add(definition{name: sym, macro: builtinMacro, fixed: true})
	}
}

// Run preprocesses a file and adds the result to the Output.
func (p *Preprocessor) Run(f *File, main bool) (err error) {
	defer catch(&err)
	p.enter(f, Token{})
	p.frames[0].main = main
	for t := p.expanded(); t.Kind != EOF; t = p.expanded() {
		if t.Sym == symPragma || t.Sym == symMSPragma {
			p.pragmaOperator(t)
			continue
		}
		t.flags = t.flags&spaceBefore | p.pack
		if p.Tokens = append(p.Tokens, t); len(p.Tokens) > MaxTokens {
			p.exceed(t, "token", MaxTokens)
		}
	}
	return nil
}

func (p *Preprocessor) enter(f *File, at Token) {
	switch {
	case f.tooLong:
		panic(stop{Exceeded(ir.Pos{File: f.Path, Line: 1}, "token", MaxTokens)})
	case len(p.frames) >= MaxIncludeDepth:
		p.exceed(at, "include depth", MaxIncludeDepth)
	case len(p.Files) >= MaxIncludes:
		p.exceed(at, "include count", MaxIncludes)
	case p.ctx.Err() != nil:
		panic(stop{p.ctx.Err()})
	}
	p.frames = append(p.frames, frame{file: f, index: uint16(len(p.Files)), conds: len(p.conds)})
	p.Files = append(p.Files, f)
}

// read returns the next token of the files, obeying directives on the way.
func (p *Preprocessor) read() Token {
	for len(p.frames) > 0 {
		fr := &p.frames[len(p.frames)-1]
		if fr.at >= len(fr.file.tokens) {
			p.conds, p.frames = p.conds[:fr.conds], p.frames[:len(p.frames)-1]
			continue
		}
		t := fr.file.tokens[fr.at]
		fr.at++
		t.File = fr.index
		switch t.Kind {
		case directiveKind:
			d := &fr.file.directives[t.Sym]
			t.Off, t.End = d.off, d.end
			if p.work += 1 + len(d.args); p.work > MaxWork {
				p.exceed(t, "preprocessing work", MaxWork)
			}
			if result := p.obey(fr, d, t); result.Kind != EOF {
				return result
			}
		case commentKind:
			p.note(t, false, fr.file.Text[t.Off:t.End])
		default:
			return t
		}
	}
	return Token{}
}

func (p *Preprocessor) note(at Token, pragma bool, text string) {
	p.Notes = append(p.Notes, Note{Before: len(p.Tokens), Place: at, Pragma: pragma, Text: text, Epoch: p.macros.now()})
}

// Names that stand in the output for what a directive would have put there.
var (
	AsmBlock = Intern("__dspcheck_asm") // #asm to #endasm
	symEmbed = Intern("__dspcheck_embed")
)

// obey carries out a directive. It returns the token that stands for it, if any.
func (p *Preprocessor) obey(fr *frame, d *directive, at Token) Token {
	switch d.op {
	case opDefine:
		if d.macro != nil {
			p.redefine(fr, d.macro.name, d.macro)
		}
	case opUndef:
		if name := d.name(); name != 0 {
			p.redefine(fr, name, nil)
		}
	case opInclude, opIncludeNext:
		p.includeFile(fr.file, d, at)
	case opPragma:
		p.pragma(d.args, at)
	case opError:
		p.Problems = append(p.Problems, Problem{Place: at, Text: "#error " + Spell(d.args), Cure: p.cure(at)})
	case opAsm:
		fr.at = d.branchEnd
		return at.As(Ident, AsmBlock)
	case opEmbed:
		return at.As(Ident, symEmbed)
	case opOther, opEndasm:
	default:
		p.branch(fr, d, at)
	}
	return Token{}
}

func (p *Preprocessor) doubtful() bool { return len(p.conds) > 0 && p.conds[len(p.conds)-1].doubtful }

// branch obeys a conditional directive.
func (p *Preprocessor) branch(fr *frame, d *directive, at Token) {
	if d.op <= opIfndef {
		p.conds = append(p.conds, conditional{first: d, doubtful: p.doubtful()})
	}
	if len(p.conds) == fr.conds {
		return // no #if is open in this file
	}
	c := &p.conds[len(p.conds)-1]
	if d.op == opEndif {
		p.conds = p.conds[:len(p.conds)-1]
		return
	}
	if c.taken == nil {
		holds, doubtful := p.holds(d, at)
		c.doubtful = c.doubtful || doubtful && !fr.file.guardedBy(d, at)
		if holds {
			c.taken = d
			return
		}
	}
	if len(p.pinned) > 0 {
		p.Skips = append(p.Skips, Skip{len(p.Tokens), c.doubtful})
	}
	if fr.main {
		p.noteSkipped(fr, c, d, at)
	}
	fr.at = d.branchEnd
}

// guardedBy reports whether d is an include guard: the next directive defines
// the name that it tests, as nothing or as the first thing in a header.
func (f *File) guardedBy(d *directive, at Token) bool {
	if int(at.Sym)+1 >= len(f.directives) || len(d.args) == 0 {
		return false
	}
	m := f.directives[at.Sym+1].macro
	if m == nil || len(m.body) > 0 && (m.name != f.guard || int(at.Sym)+3 == len(f.directives)) {
		return false
	}
	for _, t := range d.args {
		if t.Sym == m.name {
			return true
		}
	}
	return false
}

// systemHeader matches the headers of an operating system or a C library. They set
// none of a project's own macros, so the defaults of those hold without them.
var systemHeader = regexp.MustCompile(`^(sys|arpa|net|netinet6?|linux|asm|mach|bits|machine)/|` +
	`^(pthread|fcntl|termios|poll|dirent|netdb|semaphore|sched|syslog|getopt|dlfcn|ifaddrs|libgen|err|pwd|grp|endian|byteswap|windows|winsock2?|io|reent)\.h$`)

func (p *Preprocessor) includeFile(from *File, d *directive, at Token) {
	name, angle, ok := from.headerName(d)
	if !ok {
		if name, angle, ok = parseHeaderName(spell(p.expandLine(d.args, at, inCondition), false)); !ok {
			name = Spell(d.args)
		}
	}
	var found Included
	if ok {
		found = p.find(Request{Name: name, From: from, Angle: angle, Next: d.op == opIncludeNext}, at)
	}
	switch f := found.File; {
	case f == nil:
		p.missing = p.missing || !angle || !systemHeader.MatchString(name)
		p.Problems = append(p.Problems, Problem{Place: at, Header: name})
		p.includeTemplate(Request{Name: name, From: from}, at)
	case !p.once[f] && (f.guard == 0 || p.macros.get(f.guard).macro == nil):
		p.enter(f, at)
		p.frames[len(p.frames)-1].template = found.StandIn
	}
}

// includeTemplate reads x_template.h, which a library ships for its users to
// copy, in place of a missing x.h. It switches the library's parts on, but the
// numbers in it are only examples.
func (p *Preprocessor) includeTemplate(r Request, at Token) {
	base, ok := strings.CutSuffix(r.Name, ".h")
	if !ok {
		return
	}
	r.Name, r.Probe = base+"_template.h", true // a real build has no use for it
	if f := p.find(r, at).File; f != nil && f != r.From {
		p.enter(f, at)
		p.frames[len(p.frames)-1].template = true
	}
}

func (p *Preprocessor) find(r Request, at Token) Included {
	f, err := p.include(r)
	if err != nil {
		panic(stop{&Refusal{p.Pos(at), err.Error()}})
	}
	return f
}

var (
	symPragma   = Intern("_Pragma")
	symMSPragma = Intern("__pragma")
)

// pragmaOperator obeys _Pragma("text") and __pragma(text).
func (p *Preprocessor) pragmaOperator(at Token) {
	if !p.parenFollows() {
		return
	}
	var toks []Token
	for depth := 0; ; {
		t := p.expanded()
		switch t.Sym {
		case '(':
			depth++
		case ')':
			depth--
		}
		if t.File == at.File {
			at.End = max(at.End, t.End)
		}
		if depth < 0 || t.Kind == EOF {
			break
		}
		toks = append(toks, t)
	}
	if len(toks) == 1 && toks[0].Kind == String {
		toks = Lex(unquote(toks[0]))
	}
	p.pragma(toks, at)
}

var unescaper = strings.NewReplacer(`\"`, `"`, `\\`, `\`)

func unquote(t Token) string {
	s := t.Sym.String()
	return unescaper.Replace(s[strings.IndexByte(s, '"')+1 : len(s)-1])
}

func (p *Preprocessor) pragma(toks []Token, at Token) {
	if len(toks) == 0 {
		return
	}
	switch name := toks[0].Sym.String(); name {
	case "once":
		p.once[p.Files[at.File]] = true
	case "pack":
		p.setPack(p.expandLine(toks[1:], at, inCondition))
	case "push_macro", "pop_macro":
		if len(toks) > 2 && toks[2].Kind == String {
			p.saveMacro(Lex(unquote(toks[2])), name == "push_macro")
		}
	default:
		// The words before the first parenthesis name the pragma, and a macro
		// that happens to share one's name must leave it alone.
		words := 0
		for words < len(toks) && toks[words].Sym != '(' {
			words++
		}
		p.note(at, true, Spell(append(toks[:words:words], p.expandLine(toks[words:], at, inCode)...)))
	}
}

func (p *Preprocessor) saveMacro(name []Token, push bool) {
	if len(name) != 1 || name[0].Kind != Ident {
		return
	}
	sym := name[0].Sym
	if stack := p.saved[sym]; push {
		p.saved[sym] = append(stack, p.macros.get(sym).macro)
	} else if len(stack) > 0 {
		p.macros.add(definition{name: sym, macro: stack[len(stack)-1]})
		p.saved[sym] = stack[:len(stack)-1]
	}
}

func (p *Preprocessor) setPack(args []Token) {
	if len(args) <= len("()") {
		p.pack = 0
	}
	for _, t := range args {
		switch word := t.Sym.String(); {
		case word == "push":
			p.packStack = append(p.packStack, p.pack)
		case word == "pop" && len(p.packStack) > 0:
			p.pack, p.packStack = p.packStack[len(p.packStack)-1], p.packStack[:len(p.packStack)-1]
		case t.Kind == Number:
			if n, _, ok := parseInteger(word); ok && n <= 16 {
				p.pack = uint8(bits.Len64(n)) << packShift
			}
		}
	}
}
