package cr

import (
	"cmp"
	"math"
)

// A Kind says what a symbol stands for.
type Kind uint8

// The kinds of symbol, each named after the function that makes it.
const (
	KindVar Kind = iota
	KindFloor
	KindMin
	KindMax
	KindIf
	KindPow
	KindDigits
	KindFactorial
	KindAnd
	KindOr
	KindXor
)

// A Sym is an integer that a polynomial cannot look into: a variable, or a
// function of expressions.
//
// Symbols are ordered so that a function comes after its arguments. Two symbols
// are the same if their 64-bit structural hashes are, which needs no shared table
// and so lets any goroutine build expressions.
type Sym struct {
	kind   Kind
	rel    Rel  // KindIf tests args[0] against zero
	typed  bool // a variable whose range is only that of its type
	bits   uint8
	size   int32 // nodes, counted as a tree
	rank   int64 // the greatest rank of a variable in it
	hash   uint64
	mask   uint64 // one bit for each variable in it, for a quick "does not mention"
	tests  uint64 // likewise for the condition of each choice in it
	bounds Interval
	name   string
	args   []Expr
	on     *Cond // of a choice
	self   [1]*Sym
	term   [2]term // itself, and its negation
}

// Var returns a variable that ranges over r. Its rank identifies it and orders it:
// bounds are sought in terms of lower ranks, so give a loop's counter a higher rank
// than whatever is fixed before the loop. Ranks are positive.
func Var(name string, rank int64, r Interval) Expr {
	h := mix(uint64(rank), 1)
	s := &Sym{name: name, rank: rank, size: 1, hash: h, mask: 1 << (h >> 58), bounds: r}
	return s.seal()
}

// Typed returns a variable that ranges over a machine integer type. Proofs use
// that range; [Prover.Upper] and [Prover.Lower] take only an unsigned type's zero as a bound.
func Typed(name string, rank int64, bits int, signed bool) Expr {
	e := Var(name, rank, TypeRange(bits, signed))
	s := e.Sym()
	s.typed, s.bits = true, uint8(bits)
	return e
}

func newSym(kind Kind, rel Rel, bounds Interval, args ...Expr) Expr {
	if bounds.Lo == bounds.Hi {
		return Int(bounds.Lo)
	}
	s := &Sym{kind: kind, rel: rel, bounds: bounds, args: args, hash: mix(uint64(kind), uint64(rel))}
	size := 1
	for _, a := range args {
		s.rank = max(s.rank, a.Rank())
		s.hash = mix(s.hash, a.Hash())
		s.mask, s.tests = s.mask|a.mask(), s.tests|a.tests()
		size += a.Size()
	}
	s.size = int32(min(size, math.MaxInt32))
	if s.isChoice() {
		if s.on = (&Cond{args[0], rel}); kind != KindIf {
			*s.on = GE(args[0], args[1])
		}
		s.tests |= s.on.bit()
	}
	return s.seal()
}

func (s *Sym) seal() Expr {
	s.self[0] = s
	s.term = [2]term{{one, s.self[:]}, {one.neg(), s.self[:]}}
	return s.Expr()
}

func (s *Sym) cmp(t *Sym) int {
	switch {
	case s.hash == t.hash:
		return 0
	case s.rank != t.rank:
		return cmp.Compare(s.rank, t.rank)
	case s.size != t.size:
		return cmp.Compare(s.size, t.size)
	}
	return cmp.Compare(s.hash, t.hash)
}

// Expr returns s as an expression.
func (s *Sym) Expr() Expr { return Expr{terms: s.term[:1:1]} }

// Kind returns what s stands for.
func (s *Sym) Kind() Kind { return s.kind }

// Name returns the name of a variable.
func (s *Sym) Name() string { return s.name }

// Rank returns the greatest rank of a variable in s.
func (s *Sym) Rank() int64 { return s.rank }

// Arg returns the i'th argument of the function that made s. For [If], whose
// condition [Sym.Branches] gives, they are what it compares with zero and the two arms.
func (s *Sym) Arg(i int) Expr { return s.args[i] }

// Branches views an [If], [Min] or [Max] as a choice between two expressions.
func (s *Sym) Branches() (c Cond, then, otherwise Expr, ok bool) {
	switch s.kind {
	case KindIf:
		return *s.on, s.args[1], s.args[2], true
	case KindMax:
		return *s.on, s.args[0], s.args[1], true
	case KindMin:
		return *s.on, s.args[1], s.args[0], true
	default:
		return Cond{}, Expr{}, Expr{}, false
	}
}

func (s *Sym) isChoice() bool { return s.kind == KindIf || s.kind == KindMin || s.kind == KindMax }

// with applies the function of s to other arguments.
func (s *Sym) with(args []Expr) Expr {
	switch s.kind {
	case KindFloor:
		return Floor(args[0], args[1])
	case KindMin:
		return Min(args[0], args[1])
	case KindMax:
		return Max(args[0], args[1])
	case KindIf:
		return If(newCond(args[0], s.rel), args[1], args[2])
	case KindPow:
		return Pow(args[0], args[1])
	case KindDigits:
		return Digits(args[0], args[1].c.small)
	case KindFactorial:
		return Factorial(args[0])
	case KindAnd, KindOr, KindXor:
		return bitwise(s.kind, args[0], args[1])
	default:
		return s.Expr()
	}
}
