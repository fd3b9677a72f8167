package cr

import (
	"cmp"
	"math/bits"
)

// A hashTable maps hashes to integers. A map's lookup would cost more than the
// arithmetic that it serves.
type hashTable struct {
	slots []hashSlot // a power of two of them, at most half in use
	used  int
}

type hashSlot struct {
	hash  uint64 // 0 in a free one
	value int64
}

func (t *hashTable) slot(hash uint64) *hashSlot {
	for i := hash; ; i++ {
		if a := &t.slots[i&uint64(len(t.slots)-1)]; a.hash == hash || a.hash == 0 {
			return a
		}
	}
}

// add gives a hash a slot, and reports whether it had none.
func (t *hashTable) add(hash uint64) bool {
	if 2*t.used >= len(t.slots) {
		old := t.slots
		t.slots = make([]hashSlot, max(2*len(old), 32))
		for _, a := range old {
			*t.slot(a.hash) = a
		}
	}
	a := t.slot(hash)
	if a.hash != 0 {
		return false
	}
	a.hash, t.used = hash, t.used+1
	return true
}

func (t *hashTable) reset() {
	clear(t.slots)
	t.used = 0
}

// A valuation gives variables values, and evaluates in machine integers.
type valuation struct {
	hashTable
	evals int // the work done since it was last charged
}

// roomy is the value that a free variable takes. It lets the loops that it limits run.
const roomy = 8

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
	b.add(x.hash)
	b.slot(x.hash).value = v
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
