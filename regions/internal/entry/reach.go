package entry

import (
	"iter"
	"math/big"
	"math/bits"
	"slices"

	"dspcheck/internal/ir"
)

// A Subset is some of the entries of a Set. Nearly every entry may write an object whose
// address has escaped, so a large program has thousands of large ones, and they are kept as bits.
type Subset struct {
	of   *Set
	bits *big.Int
}

// Reaching returns the entries whose visible calls lead to one of the functions, which includes those that are entries.
func (s *Set) Reaching(funcs ...*ir.Func) Subset {
	s.mu.Lock()
	defer s.mu.Unlock()
	all := new(big.Int)
	for _, f := range funcs {
		if s.reaching[f] == nil {
			s.reaching[f] = s.above([]*ir.Func{f})
		}
		all.Or(all, s.reaching[f])
	}
	return Subset{s, all}
}

// Writing returns the entries whose visible calls lead to a write of o.
func (s *Set) Writing(o *ir.Object) Subset {
	known, blind := s.alias.KnownWriters(o)
	found := s.Reaching(known...)
	if blind {
		found.bits.Or(found.bits, s.blind())
	}
	return found
}

// above returns the entries among funcs and their callers, at any distance.
func (s *Set) above(funcs []*ir.Func) *big.Int {
	found, seen := new(big.Int), map[*ir.Func]bool{}
	for work := slices.Clone(funcs); len(work) > 0; work = work[1:] {
		if f := work[0]; !seen[f] {
			seen[f], work = true, append(work, s.alias.Callers(f)...)
			if e := s.Of(f); e != nil {
				found.SetBit(found, s.index[e], 1)
			}
		}
	}
	return found
}

// Empty reports whether a has no entry.
func (a Subset) Empty() bool { return a.bits.Sign() == 0 }

// Has reports whether e, which may be nil, is in a.
func (a Subset) Has(e *Entry) bool { return e != nil && a.bits.Bit(a.of.index[e]) == 1 }

// And returns the entries that are in both.
func (a Subset) And(b Subset) Subset { return Subset{a.of, new(big.Int).And(a.bits, b.bits)} }

// All yields the entries in program order.
func (a Subset) All() iter.Seq[*Entry] {
	return func(yield func(*Entry) bool) {
		for i, word := range a.bits.Bits() {
			for ; word != 0; word &= word - 1 {
				if !yield(a.of.all[i*bits.UintSize+bits.TrailingZeros(uint(word))]) {
					return
				}
			}
		}
	}
}

// Any reports whether match holds for one of the entries.
func (a Subset) Any(match func(*Entry) bool) bool {
	for e := range a.All() {
		if match(e) {
			return true
		}
	}
	return false
}
