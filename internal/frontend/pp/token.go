// Package pp is a C preprocessor that keeps going where a compiler would stop.
//
// cc/v4 has a preprocessor of its own, which is not used, for four reasons. It
// gives up at a missing header or an #error. It has no limit on include depth.
// Its tokens stand at a macro's definition rather than at its use. And it
// expands every header anew through an interface of text, which alone costs
// more than the whole front end may.
//
// Here a file is split into tokens and directives once ([Scan]) and shared by
// all units, so a #define costs a unit one table entry and a skipped #if one
// jump. Spellings are interned, which leaves tokens free of pointers and the
// garbage collector with nothing to trace.
package pp

import (
	"hash/maphash"
	"strings"
	"sync"
	"sync/atomic"
)

// A Token is a preprocessing token. One that came out of a macro has the span
// of the outermost macro's use.
type Token struct {
	Sym      Sym
	Off, End uint32 // in the file's text
	File     uint16 // index in Output.Files
	Kind     Kind
	flags    uint8
}

// A Kind is a class of tokens.
type Kind uint8

// The kinds of token.
const (
	EOF Kind = iota
	Ident
	Punct
	Number
	String
	Char
	Stray // a character or unclosed quote that C has no use for

	directiveKind // Sym is the index in File.directives
	commentKind   // a comment that Scan was asked to keep
	paramKind     // in a macro's body; Sym is the parameter's index
)

const (
	spaceBefore = 1 << iota
	painted     // a macro's name met in its own expansion, which is never expanded
	packShift   = iota
)

// Pack returns the alignment that #pragma pack imposes at t, or 0.
func (t Token) Pack() int { return 1 << (t.flags >> packShift) >> 1 }

// As returns a token with the place of t and another spelling.
func (t Token) As(kind Kind, sym Sym) Token {
	t.Kind, t.Sym = kind, sym
	return t
}

// A Sym is an interned spelling. That of a one-character punctuator is the
// character. Identifiers are numbered densely, so a Sym can index a table.
// The numbers depend on the order of work and must never decide a result.
type Sym uint32

// The punctuators of several characters.
const (
	Arrow Sym = 128 + iota
	Inc
	Dec
	Ellipsis
	AndAnd
	OrOr
	paste
	shl
	shr
	le
	ge
	eq
	ne
	firstAssign
)

var longPuncts = strings.Fields("-> ++ -- ... && || ## << >> <= >= == != += -= *= /= %= &= |= ^= <<= >>=")

// Assigns reports whether s is an assignment operator.
func (s Sym) Assigns() bool { return s == '=' || firstAssign <= s && s < Arrow+Sym(len(longPuncts)) }

const (
	literalBit = 1 << 31 // keeps the many numbers of a table out of the dense range
	chunkBits  = 14
)

// A symbolTable interns strings for the life of the process. Reading a spelling
// takes no lock: whoever holds a Sym got it after the spelling was stored.
type symbolTable struct {
	seed   maphash.Seed
	counts [2]atomic.Uint32
	chunks [1 << (32 - chunkBits)]atomic.Pointer[[1 << chunkBits]string]
	shards [64]struct {
		sync.Mutex
		syms map[string]Sym
	}
}

var symbols = newSymbolTable()

func newSymbolTable() *symbolTable {
	t := &symbolTable{seed: maphash.MakeSeed()}
	for i := range t.shards {
		t.shards[i].syms = map[string]Sym{}
	}
	t.intern("", 0)
	for c := rune(1); c < rune(Arrow); c++ {
		if isIdentByte(byte(c)) {
			t.counts[0].Add(1) // a one-letter name is numbered like any other
		} else {
			t.intern(string(c), 0)
		}
	}
	for _, p := range longPuncts {
		t.intern(p, 0)
	}
	return t
}

func (t *symbolTable) intern(s string, space Sym) Sym {
	shard := &t.shards[maphash.String(t.seed, s)%uint64(len(t.shards))]
	shard.Lock()
	defer shard.Unlock()
	sym, ok := shard.syms[s]
	if !ok {
		s = strings.Clone(s)
		sym = space | Sym(t.counts[space/literalBit].Add(1)-1)
		chunk := &t.chunks[sym>>chunkBits]
		if chunk.Load() == nil {
			chunk.CompareAndSwap(nil, new([1 << chunkBits]string))
		}
		chunk.Load()[sym%(1<<chunkBits)] = s
		shard.syms[s] = sym
	}
	return sym
}

// Intern returns the Sym of an identifier or punctuator.
func Intern(s string) Sym { return symbols.intern(s, 0) }

// Literal returns the Sym of a number, string or character constant.
func Literal(s string) Sym { return symbols.intern(s, literalBit) }

func (s Sym) String() string { return symbols.chunks[s>>chunkBits].Load()[s%(1<<chunkBits)] }

// A Table maps identifiers to values, like a map but at the cost of an index.
// Emptying it costs only as much as filling it did, so one can serve many units.
type Table[T comparable] struct {
	values []T
	used   []Sym
}

// Get returns the value for s, or zero.
func (t *Table[T]) Get(s Sym) (v T) {
	if int(s) < len(t.values) {
		return t.values[s]
	}
	return v
}

// Set sets the value for the identifier s.
func (t *Table[T]) Set(s Sym, v T) {
	if missing := int(s) + 1 - len(t.values); missing > 0 {
		t.values = append(t.values, make([]T, missing)...)
	}
	var zero T
	if t.values[s] == zero {
		t.used = append(t.used, s)
	}
	t.values[s] = v
}

// Clear empties the table.
func (t *Table[T]) Clear() {
	var zero T
	for _, s := range t.used {
		t.values[s] = zero
	}
	t.used = t.used[:0]
}

// Spell returns the text of tokens, with a space wherever there was one or
// where two tokens would otherwise run together.
func Spell(toks []Token) string { return spell(toks, true) }

func spell(toks []Token, separate bool) string {
	var b strings.Builder
	for i, t := range toks {
		if i > 0 && (t.flags&spaceBefore != 0 || separate && runTogether(toks[i-1], t)) {
			b.WriteByte(' ')
		}
		b.WriteString(t.Sym.String())
	}
	return b.String()
}

func runTogether(a, b Token) bool {
	if a.End == b.Off {
		return false // they were written that way
	}
	lx := lexer{text: a.Sym.String() + b.Sym.String()}
	return lx.next().Sym != a.Sym
}
