package pp

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"
)

// An Epoch is a moment in the history of a unit's macros.
type Epoch int32

// Last is the end of the unit.
const Last Epoch = math.MaxInt32

// A macroTable keeps every definition ever made, so that text can be expanded
// later as it would have been at an earlier Epoch.
type macroTable struct {
	latest Table[Epoch]
	log    []definition // indexed by Epoch; the first is the absent definition
	asOf   Epoch
}

type definition struct {
	name     Sym
	previous Epoch
	macro    *macro // nil after #undef
	doubtful bool   // a default that a missing header may have overridden
	vague    bool   // its value serves conditions, but is unknown to code
	fixed    bool   // no Option may change it
}

func (t *macroTable) clear() {
	t.latest.Clear()
	t.log, t.asOf = append(t.log[:0], definition{}), Last
}

func (t *macroTable) now() Epoch { return Epoch(len(t.log) - 1) }

func (t *macroTable) add(def definition) {
	def.previous = t.latest.Get(def.name)
	t.log = append(t.log, def)
	t.latest.Set(def.name, t.now())
}

// rewind forgets the definitions since an epoch.
func (t *macroTable) rewind(to Epoch) {
	for _, def := range slices.Backward(t.log[to+1:]) {
		t.latest.Set(def.name, def.previous)
	}
	t.log = t.log[:to+1]
}

func (t *macroTable) get(name Sym) definition {
	e := t.latest.Get(name)
	for e > t.asOf {
		e = t.log[e].previous
	}
	return t.log[e]
}

// A mode says what text is being expanded for.
type mode uint8

const (
	inCode      mode = iota // a doubtful macro stays a name, which makes its value unknown
	inCondition             // something must be chosen, so it is expanded
	inOptions               // only macros with parameters are expanded, as the others may be options
)

// An expander is the state of macro expansion: a stack of token lists being
// rescanned, above the files. A macro is active while its list is on the stack.
type expander struct {
	lists   []list
	active  Table[bool]
	arena   []Token // holds the lists of the current outermost use
	pending []Token // a file token that was read too far
	site    Token   // the span of the current outermost use
	mode    mode
	depth   int // of arguments being expanded
	spent   int // on the current outermost use
	work    int
	counter int
	doubted bool // a condition used a doubtful or undefined name
}

type list struct {
	toks  []Token
	macro Sym
	fence bool // reading stops at its end
}

func (e *expander) reset() {
	e.active.Clear()
	e.lists, e.arena, e.pending, e.depth, e.spent = e.lists[:0], e.arena[:0], nil, 0, 0
}

func (p *Preprocessor) spend(n int) {
	if p.spent += n; p.spent > MaxExpansion {
		p.exceed(p.site, "macro expansion", MaxExpansion)
	}
	if p.work += n; p.work > MaxWork {
		p.exceed(p.site, "macro expansion", MaxWork)
	}
}

// raw returns the next token without expanding it, and whether a file gave it.
func (p *Preprocessor) raw() (t Token, fromFile bool) {
	for len(p.lists) > 0 {
		l := &p.lists[len(p.lists)-1]
		if len(l.toks) > 0 {
			t, l.toks = l.toks[0], l.toks[1:]
			t.File, t.Off, t.End = p.site.File, p.site.Off, p.site.End
			if t.Kind == Ident && p.active.Get(t.Sym) {
				t.flags |= painted
			}
			return t, false
		}
		if l.fence {
			return Token{}, false
		}
		p.active.Set(l.macro, false)
		p.lists = p.lists[:len(p.lists)-1]
	}
	if len(p.pending) > 0 {
		t, p.pending = p.pending[0], p.pending[:0]
		return t, true
	}
	return p.read(), true
}

// expanded returns the next token that is not the use of a macro.
func (p *Preprocessor) expanded() Token {
	var space uint8
	for {
		t, fromFile := p.raw()
		t.flags |= space
		if t.Kind != Ident || t.flags&painted != 0 {
			return t
		}
		def := p.macros.get(t.Sym)
		if def.macro == nil || (def.doubtful || def.vague) && p.mode == inCode || p.mode == inOptions && !def.macro.function {
			return t
		}
		if fromFile {
			p.site, p.spent, p.arena = t, 0, p.arena[:0]
		}
		p.doubted = p.doubted || def.doubtful
		if def.macro == builtinMacro {
			return p.builtin(t)
		}
		if def.macro.function && !p.parenFollows() {
			return t
		}
		body := p.replace(def.macro)
		p.spend(len(body) + 1)
		p.lists = append(p.lists, list{toks: body, macro: t.Sym})
		p.active.Set(t.Sym, true)
		if space = t.flags & spaceBefore; len(body) > 0 && body[0].flags&spaceBefore != 0 {
			body[0].flags &^= spaceBefore // only in the arena: a definition starts with no space
		}
	}
}

// parenFollows consumes the next token if it is an opening parenthesis.
func (p *Preprocessor) parenFollows() bool {
	for i := len(p.lists) - 1; i >= 0; i-- {
		if l := p.lists[i]; len(l.toks) > 0 || l.fence {
			if len(l.toks) == 0 || l.toks[0].Sym != '(' {
				return false
			}
			break
		}
	}
	t, _ := p.raw()
	if t.Sym != '(' {
		p.pending = append(p.pending, t)
	}
	return t.Sym == '('
}

// An argument is what one parameter stands for.
type argument struct {
	raw, expanded []Token
	ready         bool
}

// arguments reads up to the closing parenthesis of a macro's use. Missing
// arguments are empty and surplus ones are dropped.
func (p *Preprocessor) arguments(m *macro, args []argument) []argument {
	start := len(p.arena)
	for depth := 0; ; {
		t, fromFile := p.raw()
		p.spend(1)
		if fromFile && t.File == p.site.File && t.End > p.site.End {
			p.site.End = t.End
		}
		last := t.Kind == EOF || t.Sym == ')' && depth == 0
		if last || t.Sym == ',' && depth == 0 && (!m.variadic || len(args) < m.params-1) {
			args, start = append(args, argument{raw: p.arena[start:]}), len(p.arena)
			if last {
				return append(args, make([]argument, max(0, m.params-len(args)))...)
			}
			continue
		}
		switch t.Sym {
		case '(':
			if depth++; depth > MaxNesting {
				p.exceed(p.site, "nesting", MaxNesting)
			}
		case ')':
			depth--
		}
		p.arena = append(p.arena, t)
	}
}

// replace returns a macro's body with its arguments put in and its tokens pasted.
func (p *Preprocessor) replace(m *macro) []Token {
	if !m.function && !m.pastes {
		return m.body
	}
	var args []argument
	if m.function {
		args = p.arguments(m, make([]argument, 0, 8))
	}
	// Expanding uses the arena too, so it is done before the result is begun.
	for i, t := range m.body {
		switch {
		case t.Kind == paramKind && !m.verbatim(i):
			p.expandArgument(&args[t.Sym])
		case t.Sym == symVAOpt && m.variadic:
			p.expandArgument(&args[m.params-1])
		}
	}
	start := len(p.arena)
	p.substitute(m, args, 0, len(m.body))
	return p.arena[start:]
}

// is reports whether the body has the punctuator sym at index i.
func (m *macro) is(i int, sym Sym) bool {
	return 0 <= i && i < len(m.body) && m.body[i].Kind == Punct && m.body[i].Sym == sym
}

// verbatim reports whether the parameter at index i of the body is an operand of # or ##.
func (m *macro) verbatim(i int) bool { return m.is(i-1, '#') || m.is(i-1, paste) || m.is(i+1, paste) }

func (p *Preprocessor) expandArgument(a *argument) {
	if a.ready {
		return
	}
	a.ready, a.expanded = true, a.raw
	if slices.ContainsFunc(a.raw, func(t Token) bool { return t.Kind == Ident && p.macros.get(t.Sym).macro != nil }) {
		a.expanded = p.expandAll(a.raw, p.expanded)
	}
}

// expandAll calls next until it has used up toks, and returns what it gave.
func (p *Preprocessor) expandAll(toks []Token, next func() Token) []Token {
	if p.depth++; p.depth > MaxNesting {
		p.exceed(p.site, "nesting", MaxNesting)
	}
	p.lists = append(p.lists, list{toks: toks, fence: true})
	out := make([]Token, 0, 2*len(toks))
	for t := next(); t.Kind != EOF; t = next() {
		out = append(out, t)
	}
	p.lists = p.lists[:len(p.lists)-1]
	p.depth--
	return out
}

// substitute appends the replacement of m.body[from:to] to the arena.
func (p *Preprocessor) substitute(m *macro, args []argument, from, to int) {
	left := len(p.arena) // the start of the left operand of ##, which may be empty
	for i := from; i < to; i++ {
		pasting := m.is(i, paste) && i+1 < to
		if pasting {
			i++
		}
		first, at := m.body[i], len(p.arena)
		i = p.operand(m, args, i, to)
		p.spend(len(p.arena) - at)
		switch empty := at == len(p.arena); {
		case !pasting:
			if left = at; !empty {
				p.arena[at].flags = p.arena[at].flags&^spaceBefore | first.flags&spaceBefore
			}
		case at == left:
		case m.variadic && first.Kind == paramKind && int(first.Sym) == m.params-1 && p.arena[at-1].Sym == ',':
			if empty {
				p.arena = p.arena[:at-1] // GNU C drops the comma before absent arguments
			}
		case !empty:
			p.pasteAt(at)
		}
	}
}

// operand appends the replacement of the operand that starts at m.body[i], and
// returns the index of its last token.
func (p *Preprocessor) operand(m *macro, args []argument, i, to int) int {
	switch t := m.body[i]; {
	case t.Kind == paramKind && m.verbatim(i):
		p.arena = append(p.arena, args[t.Sym].raw...)
	case t.Kind == paramKind:
		p.arena = append(p.arena, args[t.Sym].expanded...)
	case t.Sym == '#' && i+1 < to && m.body[i+1].Kind == paramKind:
		raw := args[m.body[i+1].Sym].raw
		text := stringize(raw)
		p.spend(len(text))
		p.arena = append(p.arena, t.As(String, Literal(text)))
		return i + 1
	case t.Sym == symVAOpt && m.variadic && m.is(i+1, '('):
		end := i + 2
		for depth := 1; end < to && m.body[end].Sym != symVAOpt; end++ {
			if m.is(end, '(') {
				depth++
			} else if m.is(end, ')') {
				if depth--; depth == 0 {
					break
				}
			}
		}
		if len(args[m.params-1].expanded) > 0 {
			p.substitute(m, args, i+2, min(end, to))
		}
		return end
	default:
		p.arena = append(p.arena, t)
	}
	return i
}

// pasteAt joins the arena's token at index at to the one before. Two that make
// no token stay apart, as vendors' compilers allow.
func (p *Preprocessor) pasteAt(at int) {
	lx := lexer{text: p.arena[at-1].Sym.String() + p.arena[at].Sym.String()}
	p.spend(len(lx.text))
	if t := lx.next(); int(t.End) == len(lx.text) && t.Kind != EOF {
		p.arena[at-1] = p.arena[at-1].As(t.Kind, t.Sym)
		p.arena[at-1].flags &^= painted
		p.arena = slices.Delete(p.arena, at, at+1)
	}
}

var escaper = strings.NewReplacer(`"`, `\"`, `\`, `\\`)

func stringize(toks []Token) string {
	var b strings.Builder
	b.WriteByte('"')
	for i, t := range toks {
		if i > 0 && t.flags&spaceBefore != 0 {
			b.WriteByte(' ')
		}
		if t.Sym == '\\' && i+1 < len(toks) {
			b.WriteByte('\\')
		} else {
			b.WriteString(escaper.Replace(t.Sym.String()))
		}
	}
	b.WriteByte('"')
	return b.String()
}

// expandLine expands the operands of a directive, which may stand in the middle
// of a macro's arguments.
func (p *Preprocessor) expandLine(toks []Token, at Token, m mode) []Token {
	return p.aside(toks, at, m, p.expanded)
}

func (p *Preprocessor) aside(toks []Token, at Token, m mode, next func() Token) []Token {
	site, mode, arena, spent := p.site, p.mode, p.arena, p.spent
	p.site, p.mode, p.arena, p.spent = at, m, arena[len(arena):], 0
	out := p.expandAll(toks, next)
	p.site, p.mode, p.arena, p.spent = site, mode, arena, spent
	return out
}

// Expand expands the macros in text as they were at an epoch. It may be called
// after Run.
func (p *Preprocessor) Expand(text string, at Epoch) (toks []Token, err error) {
	defer catch(&err)
	p.reset()
	p.macros.asOf = at
	return p.expandLine(Lex(text), Token{}, inCode), nil
}

// Mentions returns names, and all the names in any macro that they ever led to.
func (p *Preprocessor) Mentions(names []Sym) []Sym {
	names, seen := slices.Clip(names), map[Sym]bool{}
	for i := 0; i < len(names); i++ {
		for e := p.macros.latest.Get(names[i]); e > 0; e = p.macros.log[e].previous {
			for _, t := range cmp.Or(p.macros.log[e].macro, builtinMacro).body {
				if t.Kind == Ident && !seen[t.Sym] {
					seen[t.Sym], names = true, append(names, t.Sym)
				}
			}
		}
	}
	return names
}

// builtinMacro is the definition of the names in builtins.
var builtinMacro = &macro{}

var (
	symLine           = Intern("__LINE__")
	symCounter        = Intern("__COUNTER__")
	symHasInclude     = Intern("__has_include")
	symHasIncludeNext = Intern("__has_include_next")
	symHasAttribute   = Intern("__has_attribute")

	// The length of __FILE__ depends on how the compiler was called, so it is
	// left as a name, which makes it unknown.
	builtins = map[Sym]bool{
		symLine: true, symCounter: true, symHasInclude: true, symHasIncludeNext: true, symHasAttribute: true,
		Intern("__FILE__"): true,
	}
)

func (p *Preprocessor) builtin(t Token) Token {
	n := p.counter
	switch t.Sym {
	case symLine:
		n = int(p.Pos(p.site).Line)
	case symCounter:
		p.counter++
	default:
		return t
	}
	return t.As(Number, Literal(strconv.Itoa(n)))
}
