package solve

import (
	"math"
	"slices"

	"dspcheck/internal/ir"
	"dspcheck/regions/internal/engine"
)

// scansOff reports whether v counts a search of a constant table that nothing but a
// match ends, for a key that the outside gives and no element is sure to match:
//
//	while (key > table[i])
//	    i++;
func (q *question) scansOff(v *Variable) bool {
	l, load := v.frame.loopOf(v.Sym), q.access.Value
	if v.Kind != engine.Counter || l == nil || l != q.access.Loop || l.Finite || q.depth > 0 || q.side != up || !q.fromTable(load) || !q.root.Global() {
		return false
	}
	exits := q.exits(l)
	if len(exits) != 1 || !slices.Contains([]ir.Op{ir.Lt, ir.Le}, exits[0].Control.Op) {
		return false
	}
	test := exits[0].Control
	i := slices.IndexFunc(test.Args, func(a *ir.Value) bool { return unconverted(a) == load })
	if i < 0 {
		return false
	}
	key := test.Args[1-i]
	rising := (i == 0) == l.Loop.Contains(exits[0].Succs[0])
	return (key.Block == nil || !l.Loop.Contains(key.Block)) && q.unlimited(key, l.Loop) && q.passable(load.Type, unconverted(key).Type, rising)
}

func unconverted(v *ir.Value) *ir.Value {
	for v.Op == ir.Convert {
		v = v.Args[0]
	}
	return v
}

// unlimited reports whether key is as large or as small as a caller outside the
// program likes: it is a product or sum of a parameter that no branch has tested.
func (q *question) unlimited(key *ir.Value, l *ir.Loop) bool {
	for _, p := range q.ancestors(key, func(a *ir.Value) bool { return a.Op == ir.Param || scales(a) }) {
		tests := func(b *ir.Block) bool {
			return b.Kind == ir.If && slices.ContainsFunc(q.ancestors(b.Control, func(a *ir.Value) bool { return a.Op != ir.Call }), func(a *ir.Value) bool { return a == p || a == key })
		}
		if p.Op == ir.Param && (p == key || scales(key)) && q.Public && !slices.ContainsFunc(q.Func.Blocks[:l.Header.Index], tests) {
			return true
		}
	}
	return false
}

func scales(v *ir.Value) bool { return v.Op == ir.Convert || v.Op == ir.Add || v.Op == ir.Mul }

// passable reports whether a key of the given type can be beyond every element of
// the table. An element near the end of its own type is a sentinel.
func (q *question) passable(element, key *ir.Type, rising bool) bool {
	size, _ := q.size.Const()
	bits, known := engine.Element(q.root.Object, size-element.Size, &ir.Type{Size: element.Size, Signed: element.Signed})
	last, far := float64(bits), math.Ldexp(1, min(element.Bits, key.Bits)-2)
	if element.Kind == ir.Float {
		if last, far = math.Float64frombits(uint64(bits)), 1e9; element.Size == 4 {
			last = float64(math.Float32frombits(uint32(bits)))
		}
	}
	return known && rising && 0 < last && last < far
}
