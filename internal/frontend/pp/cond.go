package pp

import (
	"strconv"
	"strings"
)

var (
	symDefined = Intern("defined")
	symTrue    = Intern("true")
	truth      = map[bool]Sym{false: Literal("0"), true: Literal("1")}
)

// holds evaluates a conditional directive. It is doubtful if a missing header
// could have changed the outcome. A malformed condition is false.
func (p *Preprocessor) holds(d *directive, at Token) (holds, doubtful bool) {
	p.doubted = false
	switch d.op {
	case opIfdef, opElifdef:
		holds = p.defined(d.name())
	case opIfndef, opElifndef:
		holds = !p.defined(d.name())
	case opElse:
		holds = true
	default:
		e := evaluator{toks: p.aside(d.args, at, inCondition, p.conditionToken)}
		holds = e.conditional().bits != 0 && !e.malformed
		if e.depth > MaxNesting {
			p.exceed(at, "nesting", MaxNesting)
		}
	}
	return holds, p.doubted
}

func (p *Preprocessor) defined(name Sym) bool {
	if p.macros.get(name).macro != nil {
		return true
	}
	// Names with two underscores are the compiler's to define, not a header's.
	p.doubted = p.doubted || p.missing && !strings.HasPrefix(name.String(), "__")
	return false
}

// conditionToken returns the next token of a condition, with every name and
// query replaced by its value.
func (p *Preprocessor) conditionToken() Token {
	t := p.expanded()
	if t.Kind != Ident {
		return t
	}
	var operand []Token
	if p.parenFollows() {
		operand = p.arguments(&macro{variadic: true, params: 1}, nil)[0].raw
	} else if t.Sym == symDefined {
		name, _ := p.raw()
		operand = []Token{name}
	}
	value := t.Sym == symTrue
	switch t.Sym {
	case symDefined:
		value = len(operand) == 1 && p.defined(operand[0].Sym)
	case symHasAttribute:
		value = true
	case symHasInclude, symHasIncludeNext:
		if len(operand) > 0 && operand[0].Kind == Ident {
			operand = p.expandAll(operand, p.expanded)
		}
		name, angle, ok := parseHeaderName(spell(operand, false))
		value = ok && p.find(Request{name, p.Files[t.File], angle, t.Sym == symHasIncludeNext, true}, t).File != nil
	default:
		p.defined(t.Sym)
	}
	return t.As(Number, truth[value])
}

// A number is a value of intmax_t or uintmax_t.
type number struct {
	bits     uint64
	unsigned bool
}

func boolean(b bool) number {
	if b {
		return number{bits: 1}
	}
	return number{}
}

// An evaluator computes a condition by precedence climbing.
type evaluator struct {
	toks      []Token
	depth     int // stays above MaxNesting once it gets there
	malformed bool
}

func (e *evaluator) accept(sym Sym) bool {
	ok := len(e.toks) > 0 && e.toks[0].Sym == sym
	if ok {
		e.toks = e.toks[1:]
	}
	return ok
}

func (e *evaluator) expect(sym Sym) { e.malformed = !e.accept(sym) || e.malformed }

// nested calls parse one level deeper.
func (e *evaluator) nested(parse func() number) (n number) {
	if e.depth++; e.depth > MaxNesting {
		e.toks = nil
		return n
	}
	if n = parse(); e.depth <= MaxNesting {
		e.depth--
	}
	return n
}

func (e *evaluator) conditional() number {
	cond := e.binary(1)
	if !e.accept('?') {
		return cond
	}
	yes := e.nested(e.conditional)
	e.expect(':')
	no := e.nested(e.conditional)
	if cond.bits != 0 {
		return number{yes.bits, yes.unsigned || no.unsigned}
	}
	return number{no.bits, yes.unsigned || no.unsigned}
}

var precedence = [firstAssign]int{
	OrOr: 1, AndAnd: 2, '|': 3, '^': 4, '&': 5, eq: 6, ne: 6, '<': 7, '>': 7, le: 7, ge: 7,
	shl: 8, shr: 8, '+': 9, '-': 9, '*': 10, '/': 10, '%': 10,
}

// Precedence returns how tightly a binary operator binds, from 1 for || up. It is 0 for other tokens.
func (s Sym) Precedence() int {
	if s < firstAssign {
		return precedence[s]
	}
	return 0
}

// Tests reports whether s is a comparison or a logical operator.
func (s Sym) Tests() bool {
	return s == '<' || s == '>' || s == AndAnd || s == OrOr || le <= s && s <= ne
}

func (e *evaluator) binary(lowest int) number {
	x := e.unary()
	for len(e.toks) > 0 && e.toks[0].Sym.Precedence() >= lowest {
		op := e.toks[0].Sym
		e.toks = e.toks[1:]
		x = operate(op, x, e.binary(op.Precedence()+1))
	}
	return x
}

func (e *evaluator) unary() number {
	if len(e.toks) == 0 {
		e.malformed = true
		return number{}
	}
	t := e.toks[0]
	e.toks = e.toks[1:]
	switch t.Sym {
	case '(':
		x := e.nested(e.conditional)
		e.expect(')')
		return x
	case '+', '-':
		return operate(t.Sym, number{}, e.nested(e.unary))
	case '~':
		return operate('^', number{bits: ^uint64(0)}, e.nested(e.unary))
	case '!':
		return boolean(e.nested(e.unary).bits == 0)
	}
	var x number
	ok := false
	switch text := t.Sym.String(); t.Kind {
	case Number:
		x.bits, x.unsigned, ok = parseInteger(text)
	case Char:
		x.bits, ok = parseChar(text[strings.IndexByte(text, '\'')+1 : len(text)-1])
	}
	e.malformed = e.malformed || !ok
	return x
}

func parseInteger(text string) (n uint64, unsigned, ok bool) {
	digits := strings.TrimRight(text, "uUlL")
	n, err := strconv.ParseUint(strings.ReplaceAll(digits, "'", ""), 0, 64)
	return n, int64(n) < 0 || strings.ContainsAny(text[len(digits):], "uU"), err == nil
}

func parseChar(text string) (uint64, bool) {
	if n, err := strconv.ParseUint(strings.TrimPrefix(text, `\`), 8, 8); err == nil && text[0] == '\\' {
		return n, true
	}
	r, _, rest, err := strconv.UnquoteChar(text, '\'')
	return uint64(r), err == nil && rest == ""
}

// operate applies a binary operator. Division by zero gives zero, since it is
// usually in an operand that a compiler would not evaluate.
func operate(op Sym, x, y number) number {
	a, b, unsigned := x.bits, y.bits, x.unsigned || y.unsigned
	less := unsigned && a < b || !unsigned && int64(a) < int64(b)
	switch op {
	case OrOr:
		return boolean(a != 0 || b != 0)
	case AndAnd:
		return boolean(a != 0 && b != 0)
	case eq, ne:
		return boolean(a == b == (op == eq))
	case '<', ge:
		return boolean(less == (op == '<'))
	case le, '>':
		return boolean((less || a == b) == (op == le))
	case shl:
		return number{a << b, x.unsigned}
	case shr:
		if x.unsigned {
			return number{a >> b, true}
		}
		return number{uint64(int64(a) >> b), false}
	}
	return number{arithmetic(op, a, b, unsigned), unsigned}
}

func arithmetic(op Sym, a, b uint64, unsigned bool) uint64 {
	switch {
	case op == '|':
		return a | b
	case op == '^':
		return a ^ b
	case op == '&':
		return a & b
	case op == '+':
		return a + b
	case op == '-':
		return a - b
	case op == '*':
		return a * b
	case b == 0:
		return 0
	case op == '%':
		return a - b*arithmetic('/', a, b, unsigned)
	case unsigned:
		return a / b
	}
	return uint64(int64(a) / int64(b))
}
