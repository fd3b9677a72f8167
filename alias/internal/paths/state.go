package paths

import (
	"maps"
	"slices"

	"dspcheck/cr"
	"dspcheck/internal/ir"
)

// A base is an address that offsets are counted from: the start of one instance
// of an object, or else some address in one of the targets, or null.
type base struct {
	object  *ir.Object
	targets targetSet
	born    int64 // by the walker's clock; 0 if it is older than the call
}

// A value is the pointer base+n, or without a base the integer n.
type value struct {
	base *base
	n    cr.Expr
}

func (v value) plus(n cr.Expr) value { return value{v.base, v.n.Add(n)} }

func (v value) is(u value) bool { return v.base == u.base && v.n.Equal(u.n) }

// An extent is size bytes of memory. A negative size is any length.
type extent struct {
	value
	size int64
}

// A cell is an integer or pointer in memory whose content is known.
type cell struct {
	at      value
	typ     *ir.Type
	content value
}

// A state describes the executions along one path, or along several merged.
type state struct {
	values  map[*ir.Value]value
	cells   []cell
	facts   *cr.Facts
	unequal [][2]value // pointers with different bases
}

func (s *state) clone() *state {
	return &state{maps.Clone(s.values), slices.Clone(s.cells), s.facts, slices.Clone(s.unequal)}
}

// find returns the content of the cell that has the address and type of c.
func (s *state) find(c cell) (value, bool) {
	for _, d := range s.cells {
		if d.at.is(c.at) && alike(d.typ, c.typ) {
			return d.content, true
		}
	}
	return value{}, false
}

// alike reports whether two types give the same bytes the same value.
func alike(a, b *ir.Type) bool {
	return a.Kind == b.Kind && a.Size == b.Size && (a.Kind == ir.Pointer || a.Signed == b.Signed)
}

// replace records that the address old is the pointer with.
func (s *state) replace(old *base, with value) {
	moved := func(v value) value {
		if v.base == old {
			return with.plus(v.n)
		}
		return v
	}
	for k, v := range s.values {
		s.values[k] = moved(v)
	}
	for i, c := range s.cells {
		s.cells[i] = cell{moved(c.at), c.typ, moved(c.content)}
	}
}

func (w *walker) tick() int64 {
	w.clock++
	return w.clock
}

// symbol returns an integer about which nothing is known.
func (w *walker) symbol() cr.Expr {
	return cr.Var("k", w.tick(), cr.Interval{Lo: cr.NoMin, Hi: cr.NoMax})
}

// fresh returns a value of which only the type, and a pointer's targets, are known.
func (w *walker) fresh(t *ir.Type, targets func() targetSet) value {
	switch t.Kind {
	case ir.Pointer:
		return value{base: &base{targets: targets(), born: w.tick()}}
	case ir.Int:
		return value{n: cr.Typed("v", w.tick(), t.Bits, t.Signed)}
	}
	return value{n: w.symbol()}
}

// arbitrary returns any value that v may have.
func (w *walker) arbitrary(v *ir.Value) value {
	return w.fresh(v.Type, func() targetSet { return w.pointsTo(v) })
}

func (w *walker) instance(o *ir.Object, born int64) *base {
	return &base{object: o, targets: targetSet{objects: []*ir.Object{o}}, born: born}
}

func (w *walker) address(o *ir.Object) value {
	o = o.Linked()
	if w.statics[o] == nil {
		w.statics[o] = w.instance(o, 0)
	}
	return value{base: w.statics[o]}
}

func (w *walker) isNull(v value) bool { return v.base == w.fixed && v.n.Is(0) }

func (b *base) mayBeNull() bool {
	return b.object == nil || b.object.Storage == ir.Heap || b.object.Weak
}

// mayShare reports whether two different bases may lie in one object.
func (w *walker) mayShare(a, b *base) bool {
	if b.object != nil {
		a, b = b, a
	}
	switch {
	case b.object != nil:
		return mayCoincide(a.object, b.object)
	case a.object != nil && a.born > b.born:
		return false // b was there before this instance
	}
	return w.meet(a.targets, b.targets)
}

func (w *walker) prove(s *state, c cr.Cond) bool {
	w.steps++
	if holds, known := c.Decided(); known {
		return holds
	}
	return w.prover.Prove(s.facts, c)
}

func (w *walker) equal(s *state, p, q value) bool {
	return p.base == q.base && w.prove(s, cr.EQ(p.n, q.n))
}

// knownUnequal reports whether a test has shown that p and q differ.
func (s *state) knownUnequal(p, q value) bool {
	matches := func(a, b value) bool {
		return a.base == p.base && b.base == q.base && a.n.Sub(b.n).Equal(p.n.Sub(q.n))
	}
	return slices.ContainsFunc(s.unequal, func(u [2]value) bool { return matches(u[0], u[1]) || matches(u[1], u[0]) })
}

// disjoint reports whether a and b share no byte. Elements of one size that were
// tested to be at different addresses do not overlap in part.
func (w *walker) disjoint(s *state, a, b extent) bool {
	if a.base != b.base {
		return !w.mayShare(a.base, b.base) || a.size > 0 && a.size == b.size && s.knownUnequal(a.value, b.value)
	}
	if a.size < 0 || b.size < 0 {
		return false
	}
	// It is enough that a cannot both reach past the start of b and start before its end.
	reaches, before := cr.LT(b.n, a.n.Plus(a.size)), cr.LT(a.n, b.n.Plus(b.size))
	return w.prove(s, reaches.Not()) || w.prove(&state{facts: s.facts.And(reaches)}, before.Not())
}

func (w *walker) load(s *state, at value, t *ir.Type, targets func() targetSet) value {
	for _, c := range s.cells {
		if alike(c.typ, t) && w.equal(s, c.at, at) {
			return c.content
		}
	}
	v := w.fresh(t, targets)
	s.remember(at, t, v)
	return v
}

func (s *state) remember(at value, t *ir.Type, v value) {
	if t.Kind == ir.Int || t.Kind == ir.Pointer {
		s.cells = append(s.cells, cell{at, t, v})
	}
}

// overwrite forgets the cells that a write to e may change.
func (w *walker) overwrite(s *state, e extent) {
	w.steps += len(s.cells) / 8
	s.cells = slices.DeleteFunc(s.cells, func(c cell) bool { return !w.disjoint(s, e, extent{c.at, c.typ.Size}) })
}

// runs forgets the cells that a call of f may change. A nil f is unseen code.
func (w *walker) runs(s *state, f *ir.Func) {
	s.cells = slices.DeleteFunc(s.cells, func(c cell) bool {
		t := c.at.base.targets
		return t.outside || slices.ContainsFunc(t.objects, func(o *ir.Object) bool { return w.whole.MayModify(f, o) })
	})
}
