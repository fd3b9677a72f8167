package witness

import (
	"slices"

	"dspcheck/internal/ir"
)

// An openBranch is a branch on a tagged condition whose arms have not yet
// rejoined. All that runs meanwhile is reached because of that condition, and
// all that either arm may assign takes its tag when they do rejoin.
type openBranch struct {
	block  *ir.Block
	region *region
	cond   tag
}

// A guard records that raw data passed a test at the test's edge. It protects
// the blocks that its target dominates.
type guard struct {
	cond   tag
	depth  int
	target *ir.Block
}

// maxOutsideTrips ends a loop whose length is an outside value. Nothing that it
// goes on to do could be evidence.
const maxOutsideTrips = 64

// branch takes an edge when more than moves are involved, and returns the edge
// that was really taken. It returns nil if the frame is to be left.
func (m *machine) branch(f *frame, e *edge, cond cell) *edge {
	switch {
	case e.back && m.spent():
		return nil
	case e.parked, e.endless && m.root != m.query.Func && f.regs[e.trip].n > 0:
		m.stop(idle)
		return nil
	case cond.t.has(poison):
		return m.skip(f, e.from)
	case cond.t.has(viewBits):
		e = m.nonNull(f, e)
		cond.t = compareApart(ir.Ne, cond, cell{}, m.objectOf(cond), nil).t
	}
	if cond.t&^counter != 0 {
		m.open(f, e, cond.t)
	}
	if m.status != running {
		return nil
	}
	m.arrive(f, e)
	return e
}

// nonNull returns the first edge of the block that e leaves.
func (m *machine) nonNull(f *frame, e *edge) *edge {
	return &f.code.edges[slices.IndexFunc(f.code.edges, func(other edge) bool { return other.from == e.from })]
}

func (m *machine) open(f *frame, e *edge, cond tag) {
	m.steered, m.block = m.steered|cond, e.from
	m.steps -= 2
	m.cover(f, e, cond)
	own := m.branches[f.branches:]
	i := len(own) - 1
	for i >= 0 && own[i].block != e.from {
		i--
	}
	if i < 0 {
		m.branches = append(m.branches, openBranch{block: e.from, region: m.cache.region(f.code, e.from)})
		own, i = m.branches[f.branches:], len(own)
		f.join = own[i].region.join
	}
	b := &own[i]
	if cond.has(counter) && cond.has(raw|input) {
		cond |= length // the count itself is the condition
	}
	if cond.has(length) && m.guarded(cond, true, false) {
		cond &^= length
	}
	// A list, string or tree that callers provide has the length that they give it.
	// So has a search for one datum, however often that is compared.
	l := b.region.sentinel
	if again := l != nil && f.trip(l) > 0; cond.has(input|foreign) && (f.recursive || again) || again && f.seeks(e.from.Control, l) {
		cond = cond&^originBits | length
	}
	if cond.has(atUpper | atLower) {
		m.addGuard(guard{cond, len(m.frames), f.code.fn.Blocks[e.to]})
	}
	b.cond = cond | b.cond&influence
	if l := e.from.Loop; cond.has(length) && b.region.leaves && m.probe == nil && f.trip(l) > maxOutsideTrips {
		m.stop(lost)
	}
}

// seeks reports whether a test compares raw data from before the loop, or what
// the loop has made of that.
func (f *frame) seeks(test *ir.Value, l *ir.Loop) bool {
	operands := []*ir.Value{test}
	if isComparison(test.Op) {
		operands = test.Args
	}
	return slices.ContainsFunc(operands, func(v *ir.Value) bool {
		if divides(v) || v.Op == ir.Phi && slices.ContainsFunc(v.Args, divides) {
			return false
		}
		return (v.Block == nil || !l.Contains(v.Block) || f.code.roles[v.ID]&carrying != 0) && f.value(v).t.has(raw)
	})
}

func (m *machine) addGuard(g guard) {
	if len(g.target.Preds) > 1 {
		return // the other arm gets there too
	}
	i := slices.IndexFunc(m.guards, func(h guard) bool { return h.depth == g.depth && h.target == g.target })
	if i < 0 {
		m.guards = append(m.guards, g)
	} else {
		m.guards[i] = g
	}
}

// guarded reports whether the code lets the raw value tagged t go no higher (or
// no lower) than it is now. A loop's test of its own counter is such a guard for
// an index only: it says nothing about how long the loop may run.
func (m *machine) guarded(t tag, above, index bool) bool {
	side := atLower
	if above != t.has(flipped) {
		side = atUpper
	}
	return t.has(originBits) && slices.ContainsFunc(m.guards, func(g guard) bool {
		return g.cond&originBits == t&originBits && g.cond.has(side) && (index || !g.cond.has(counter)) &&
			m.frames[g.depth-1].code.flow.dominates(g.target.Index, m.blockAt(g.depth).Index)
	})
}

// admitOne confines one of two raw operands if it stands at the edge of a guard,
// so that the result can still be matched with a guard on the other.
func (m *machine) admitOne(in *instr, x, y tag) (tag, tag) {
	if x&y&raw == 0 || x&originBits == y&originBits || len(m.guards) == 0 {
		return x, y
	}
	m.block = in.src.Block
	admitted := func(t tag) bool { return m.guarded(t, true, false) || m.guarded(t, false, false) }
	switch {
	case admitted(x):
		x = x.confined()
	case admitted(y):
		y = y.confined()
	}
	return x, y
}

// arrive takes an edge and closes the branches that rejoin at its end.
func (m *machine) arrive(f *frame, e *edge) {
	first := len(m.branches)
	for first > f.branches && m.branches[first-1].region.join == e.to {
		first--
		m.close(f, m.branches[first])
	}
	m.take(f.regs, e)
	for _, b := range m.branches[first:] {
		for _, reg := range b.region.phis {
			f.regs[reg].t = b.assigned(f.regs[reg].t)
		}
	}
	m.branches, f.join = m.branches[:first], noJoin
	if first > f.branches {
		f.join = m.branches[first-1].region.join
	}
}

// assigned is the tag of a variable that an arm of the branch may assign. If
// the variable is the raw data that the branch found at its upper edge, the
// branch is a clamp, and has confined it.
func (b openBranch) assigned(t tag) tag {
	if t.has(raw) && b.cond.has(atUpper) && t&originBits == b.cond&originBits && (b.region.live == nil || !b.region.leaves) {
		return t.confined() | b.cond&influence&^length
	}
	return t | b.cond&influence
}

// close taints what the arms of a branch may have assigned, but for the phis.
func (m *machine) close(f *frame, b openBranch) {
	r, t := b.region, b.cond&influence
	if r.fatal {
		m.ambient |= t
	} else if r.effects.stops {
		m.ambient |= t &^ length
	}
	if t == 0 {
		return
	}
	for _, reg := range r.live {
		f.regs[reg].t |= t
	}
	m.steps -= int64(len(r.effects.writes))
	for _, w := range r.effects.writes {
		o, lo, hi := m.locate(f, w)
		switch {
		case o == nil || lo >= hi:
		case w.exact && hi-lo <= 8:
			if n, old := m.read(o, lo, hi-lo); !old.has(unset|poison) && b.assigned(old) != old {
				m.write(o, lo, hi-lo, n, b.assigned(old))
			}
		default:
			o.addStain(lo, hi, t)
		}
	}
	if r.effects.wild {
		m.stainAll(t)
	}
}

// leave closes the branches of a frame that returns result.
func (m *machine) leave(f *frame, result cell) cell {
	for _, b := range m.branches[f.branches:] {
		m.close(f, b)
		if !b.region.fatal {
			result.t = b.assigned(result.t)
		}
	}
	m.branches = m.branches[:f.branches]
	if len(m.guards) > 0 {
		m.guards = slices.DeleteFunc(m.guards, func(g guard) bool { return g.depth >= len(m.frames) })
	}
	return result
}

// skip passes over both arms of a branch on poison, and poisons all that they
// may assign.
func (m *machine) skip(f *frame, branch *ir.Block) *edge {
	r := m.cache.region(f.code, branch)
	m.blind = true
	m.steps -= int64(4 + len(r.effects.writes))
	if !m.spent() && r.effects.stops {
		m.stop(lost)
	}
	if m.status != running {
		return nil
	}
	m.spoilEffects(f, r.effects)
	if r.entry == nil {
		return nil
	}
	for _, reg := range r.live {
		f.regs[reg] = poisoned
	}
	m.arrive(f, r.entry)
	for _, reg := range r.phis {
		f.regs[reg] = poisoned
	}
	return r.entry
}

// locate returns the bytes that a target stands for now. The object is nil for
// a fixed address or an input that was never read; lo is then above hi if the
// target could be anywhere.
func (m *machine) locate(f *frame, w target) (o *object, lo, hi int64) {
	var p cell
	if w.root.Op == ir.Addr {
		p.t = m.global(w.root.Object).whole
	} else {
		p = f.value(w.root)
	}
	for _, offset := range w.derefs[:w.depth] {
		p = m.peekPointer(cell{p.n + offset, p.t})
	}
	v := &m.views[p.t.view()]
	switch {
	case v.obj == nil:
		return nil, truth(p.t.has(poison)), 0
	case w.size == 0 || p.t.has(poison):
		return v.obj, v.lo, v.hi
	}
	return v.obj, max(p.n+w.offset, v.lo), min(p.n+w.offset+w.size, v.hi)
}
