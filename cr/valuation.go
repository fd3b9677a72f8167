package cr

import (
	"cmp"
	"math/bits"
)

// A valuation gives variables values, and evaluates in machine integers. It is a hash
// table of its own because a map's lookup would cost more than the arithmetic.
type valuation struct {
	slots []assignment // a power of two of them, at most half in use
	used  int
	evals int // the work done since it was last charged
}

type assignment struct {
	hash  uint64 // of the variable, or 0
	value int64
}

// roomy is the value that a free variable takes. It lets the loops that it limits run.
const roomy = 8

func (b *valuation) slot(hash uint64) *assignment {
	for i := hash; ; i++ {
		if a := &b.slots[i&uint64(len(b.slots)-1)]; a.hash == hash || a.hash == 0 {
			return a
		}
	}
}

func (b *valuation) has(x *Sym) bool { return b.used > 0 && b.slot(x.hash).hash != 0 }

func (b *valuation) get(x *Sym) int64 {
	v := int64(roomy)
	if b.used > 0 {
		if a := b.slot(x.hash); a.hash != 0 {
			v = a.value
		}
	}
	return min(max(v, x.bounds.Lo), x.bounds.Hi)
}

func (b *valuation) set(x *Sym, v int64) {
	if 2*b.used >= len(b.slots) {
		old := b.slots
		b.slots = make([]assignment, max(2*len(old), 32))
		for _, a := range old {
			*b.slot(a.hash) = a
		}
	}
	a := b.slot(x.hash)
	if a.hash == 0 {
		b.used++
	}
	*a = assignment{x.hash, v}
}

func (b *valuation) reset() {
	clear(b.slots)
	b.used = 0
}

// steps returns the work since it was last called, in steps as costly as elimination's.
func (b *valuation) steps() int {
	const evalsPerStep = 8
	n := b.evals / evalsPerStep
	b.evals %= evalsPerStep
	return n
}

// satisfies checks the one fact n.
func (b *valuation) satisfies(n *Facts) bool {
	holds, ok := b.test(n.cond)
	if !n.fork || !ok {
		return holds && ok
	}
	for arm := n.arm(holds); arm != nil; arm = arm.parent {
		if !b.satisfies(arm) {
			return false
		}
	}
	return true
}

func (b *valuation) test(c Cond) (holds, ok bool) {
	b.evals++
	v, ok := b.value(c.E)
	return c.Rel.holds(cmp.Compare(v, 0)), ok
}

// value evaluates e, unless that overflows or divides by zero.
func (b *valuation) value(e Expr) (int64, bool) {
	sum, ok := e.c.small, e.c.large == nil && e.den.large == nil
	for i := 0; ok && i < len(e.terms); i++ {
		t := &e.terms[i]
		product := t.coef.small
		for _, s := range t.m {
			v, known := b.symbol(s)
			if product, ok = mul64(product, v); !known || !ok || t.coef.large != nil {
				return 0, false
			}
		}
		sum, ok = add64(sum, product)
	}
	if e.den.small != 0 {
		sum /= e.den.small
	}
	return sum, ok
}

func (b *valuation) symbol(s *Sym) (int64, bool) {
	if s.kind == KindVar {
		return b.get(s), true
	}
	b.evals++
	x, ok := b.value(s.args[0])
	if !ok {
		return 0, false
	}
	if s.kind == KindIf && s.rel.holds(cmp.Compare(x, 0)) {
		return b.value(s.args[1])
	}
	y, ok := b.value(s.args[len(s.args)-1])
	switch s.kind {
	case KindIf:
		return y, ok
	case KindFloor:
		if y < 0 {
			x, y = -x, -y
		}
		return floorDiv64(x, max(y, 1)), ok && y != 0
	case KindMin:
		return min(x, y), ok
	case KindMax:
		return max(x, y), ok
	case KindAnd:
		return x & y, ok
	case KindOr:
		return x | y, ok
	case KindXor:
		return x ^ y, ok
	case KindPow:
		v := powerEnd(x, y)
		return v, ok && x > 0 && v != NoMax
	default:
		if s.kind == KindDigits && y == 2 {
			return int64(bits.Len64(uint64(max(x, 0)))), ok
		}
		const maxFactorial = 20
		if !ok || s.kind == KindFactorial && x > maxFactorial {
			return 0, false
		}
		return s.with([]Expr{Int(x), Int(y)}).Const()
	}
}
