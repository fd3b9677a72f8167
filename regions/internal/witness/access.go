package witness

import "dspcheck/internal/ir"

// An access is a use of size bytes at a pointer.
type access struct {
	value   *ir.Value
	operand int
	write   bool
	at      cell
	size    cell
}

// nullPage is the fixed addresses that are taken for offsets from null.
const nullPage = 32

// permit returns the object that an access may be carried out on. It is nil if
// the access is out of bounds, which is then judged, or goes nowhere known.
func (m *machine) permit(a access) *object {
	m.steered |= a.at.t | a.size.t
	v := &m.views[a.at.t.view()]
	switch {
	case (a.at.t | a.size.t).has(poison):
		if a.write && v.obj != nil {
			m.spoil(v.obj, v.lo, v.hi)
		} else if a.write && a.at.t.has(poison) {
			m.spoilAll()
		}
		return nil
	case a.size.n == 0:
		return nil
	case v.obj == nil:
		if uint64(a.at.n) < nullPage && !a.value.Volatile {
			m.stop(ended)
		}
		return nil
	case v.obj.elsewhere:
		if a.write {
			m.callOut()
		}
		return nil
	}
	m.noteReached(a.value)
	if limit, ok := m.exceeded(a); ok {
		m.stray(a, limit, Fault{})
		return nil
	}
	if (a.at.t | a.size.t).has(sourceBits) {
		m.approach(a, v)
	}
	if v.based != nil {
		m.checkRestrict(a)
	}
	if a.write {
		v.obj.addStain(v.lo, v.hi, a.at.t.selecting()|a.size.t.selecting())
	}
	return v.obj
}

// A limit is the innermost bound that an access passes.
type limit struct {
	kind   Kind
	lo, hi int64
	member string
	region *ir.Region
	t      tag // of the bounds
}

func (m *machine) exceeded(a access) (limit, bool) {
	lo, hi := a.at.n, a.at.n+a.size.n
	if a.size.n < 0 || a.size.n > far {
		hi = 2 * far
	}
	v := &m.views[a.at.t.view()]
	o := v.obj
	if lo >= v.lo && hi <= v.hi {
		return o.outsideDesign(a, v)
	}
	// A member is to blame only if it lies within what holds it.
	for ; v.member != nil; v = &m.views[v.parent.view()] {
		if parent := &m.views[v.parent.view()]; v.start >= parent.lo && v.start+v.member.Int <= parent.hi {
			return limit{kind: Bounds, lo: v.start, hi: v.start + v.member.Int, member: v.member.Name}, true
		}
	}
	if o.size == far {
		a.size.n = hi - lo
		if l, ok := o.outsideDesign(a, v); ok {
			return l, true
		}
		return limit{t: poison}, true
	}
	return limit{kind: Bounds, hi: o.size, t: o.sizeTag}, true
}

func (m *machine) load(in *instr, p cell) cell {
	v, size := &m.views[p.t.view()], int64(in.typ.size)
	o := v.obj
	if p.t&^(viewBits|counter) != 0 || p.n < v.lo || p.n+size > v.hi || o.checked {
		o = m.permit(access{in.src, 0, false, p, cell{n: size}})
	}
	switch {
	case in.typ.class == opaque:
		return poisoned
	case in.src.Volatile && (o == nil && !p.t.has(viewBits|poison) || o != nil && (o.decl == nil || o.decl.Storage != ir.Local)):
		return m.loadVolatile(in, o, p)
	case o == nil:
		return poisoned
	}
	n, t := m.read(o, p.n, size)
	c := cell{in.typ.decode(n), t}
	if t.has(viewBits) && in.role&moving != 0 && size < m.pointerSize {
		c.n = scalar{class: signed, spare: in.typ.spare}.wrap(c.n)
	} else if t.has(unset|viewBits) || in.typ.class == pointer {
		c = m.interpret(in.src, in.typ, o, p.n, c)
	}
	if o.readOnly && p.t&(data|outside) == data {
		m.suggestExtremes(in, v, p, c)
	}
	c.t |= p.t.selecting() | o.stainAt(p.n, size)
	return c
}

// interpret finishes a load that found a pointer, wants one, or found outside
// content that is yet to be chosen.
func (m *machine) interpret(load *ir.Value, typ scalar, o *object, at int64, c cell) cell {
	switch {
	case c.t&^(unset|influence) == 0 && c.t.has(unset):
		stain := c.t & influence
		c = m.choose(load, o, at)
		m.put(o, at, typ, c)
		c.t |= stain
	case c.t.has(unset):
		return poisoned
	case c.t.has(viewBits):
		if int64(typ.size) != m.pointerSize || typ.class == floating {
			return poisoned
		}
		if c.n = (scalar{class: unsigned, spare: typ.spare}).wrap(c.n); c.n > m.objectOf(c).size || m.objectOf(c).size == far {
			c.n = scalar{class: signed, spare: typ.spare}.wrap(c.n)
		}
	case c.t.has(raw):
		return poisoned // bytes of data, read as an address
	}
	return c
}

// peek loads a scalar without judging the access. The Load describes it.
func (m *machine) peek(load *ir.Value, p cell) cell {
	v, typ := &m.views[p.t.view()], scalarOf(load.Type)
	size := int64(typ.size)
	if p.t.has(poison) || typ.class == opaque || p.n < v.lo || p.n+size > v.hi || v.obj.elsewhere {
		return poisoned
	}
	o := v.obj
	n, t := m.read(o, p.n, size)
	c := cell{typ.decode(n), t}
	if t.has(unset | viewBits) {
		c = m.interpret(load, typ, o, p.n, c)
	}
	c.t |= p.t.selecting() | o.stainAt(p.n, size)
	return c
}

func (m *machine) peekPointer(p cell) cell { return m.peek(&m.pointerLoad, p) }

func (m *machine) store(in *instr, p, c cell) {
	v, size := &m.views[p.t.view()], int64(in.typ.size)
	o := v.obj
	if p.t&^(viewBits|counter) != 0 || p.n < v.lo || p.n+size > v.hi || o.checked {
		o = m.permit(access{in.src, 0, true, p, cell{n: size}})
	}
	if o != nil {
		o.written, o.changed = true, true
		c.t &^= in.mark & p.t // a table that a loop fills counts nothing
		m.put(o, p.n, in.typ, c)
	}
	// An address in a register lets a DMA controller write there at any time.
	if c.t.has(viewBits) && (o == nil || in.src.Volatile && in.typ.class != pointer) {
		m.escape(m.objectOf(c))
		m.objectOf(c).addStain(-far, far, poison)
	}
}

func (m *machine) put(o *object, at int64, typ scalar, c cell) {
	if typ.class == opaque {
		m.fill(o, at, at+int64(typ.size), 0, poison)
		return
	}
	if c.t.has(viewBits) && typ.spare != 0 && (c.n < -1<<(typ.bits()-1) || c.n > max(1<<(typ.bits()-1)-1, min(m.objectOf(c).size, 1<<typ.bits()-1))) {
		c.t |= poison // too far out for a pointer to hold
	}
	m.write(o, at, int64(typ.size), typ.encode(c), c.t)
}
