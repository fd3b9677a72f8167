package paths

import (
	"cmp"
	"maps"
	"slices"

	"dspcheck/cr"
	"dspcheck/internal/ir"
)

// thin merges states until there are few enough: first those whose pointers are
// all the same, then those whose pointers have the same bases, then any.
func (w *walker) thin(states []*state) []*state {
	sameBase := func(a, b value) bool { return a.base == b.base }
	for _, same := range []func(a, b value) bool{value.is, sameBase, func(_, _ value) bool { return true }} {
		if len(states) <= w.width {
			break
		}
		var kept []*state
		for _, s := range states {
			if i := slices.IndexFunc(kept, func(k *state) bool { return w.agree(k, s, same) }); i >= 0 {
				kept[i] = w.merge(kept[i], s)
			} else {
				kept = append(kept, s)
			}
		}
		states = kept
	}
	return states
}

// agree reports whether each pointer that both states know is the same in both.
func (w *walker) agree(a, b *state, same func(a, b value) bool) bool {
	w.steps += (len(a.values) + len(a.cells)) / 8
	for v, x := range a.values {
		if y, ok := b.values[v]; ok && x.base != nil && !same(x, y) {
			return false
		}
	}
	return !slices.ContainsFunc(a.cells, func(c cell) bool {
		y, ok := b.find(c)
		return ok && y.base != nil && !same(c.content, y)
	})
}

// merge returns a state that covers a and b.
func (w *walker) merge(a, b *state) *state {
	m := merger{walker: w}
	s := &state{values: map[*ir.Value]value{}, facts: a.facts.Common(b.facts)}
	for _, v := range slices.SortedFunc(maps.Keys(a.values), func(u, v *ir.Value) int { return cmp.Compare(u.ID, v.ID) }) {
		if y, ok := b.values[v]; ok {
			s.values[v] = m.either(a.values[v], y)
		}
	}
	for _, c := range a.cells {
		if y, ok := b.find(c); ok {
			s.remember(c.at, c.typ, m.either(c.content, y))
		}
	}
	for _, u := range a.unequal {
		if b.knownUnequal(u[0], u[1]) {
			s.unequal = append(s.unequal, u)
		}
	}
	return s
}

// A merger gives one unknown to each way in which two states differ, so that
// values which are a fixed distance apart in both stay so.
type merger struct {
	*walker
	seen []difference
}

type difference struct {
	from, to *base
	distance cr.Expr
	unknown  value // stands for from in one state, and for to+distance in the other
}

func (m *merger) either(x, y value) value {
	if x.is(y) {
		return x
	}
	d := difference{from: x.base, to: y.base, distance: y.n.Sub(x.n)}
	for _, e := range m.seen {
		if e.from == d.from && e.to == d.to && e.distance.Equal(d.distance) {
			return e.unknown.plus(x.n)
		}
	}
	if x.base == y.base {
		d.unknown = value{x.base, m.symbol().Times(divisor(0, d.distance))}
	} else {
		d.unknown.base = &base{targets: union(x.base.targets, y.base.targets), born: m.tick()}
	}
	m.seen = append(m.seen, d)
	return d.unknown.plus(x.n)
}

func union(a, b targetSet) targetSet {
	all := targetSet{objects: slices.Clone(a.objects), outside: a.outside || b.outside}
	for _, o := range b.objects {
		if !slices.Contains(a.objects, o) {
			all.objects = append(all.objects, o)
		}
	}
	return all
}

// divisor returns a common divisor of n and every value of e.
func divisor(n int64, e cr.Expr) int64 {
	coefficients := []cr.Expr{e.Offset()}
	for c := range e.Terms() {
		coefficients = append(coefficients, c)
	}
	for _, c := range coefficients {
		k, ok := c.Const()
		if !ok || k == cr.NoMin {
			return 1
		}
		n = ir.GCD(n, k)
	}
	return n
}
