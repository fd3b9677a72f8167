package witness

import "dspcheck/internal/ir"

func (m *machine) fillBlock(v *ir.Value, dst, value, size cell) {
	if o := m.permit(access{v, 0, true, dst, size}); o != nil {
		if value.t.has(viewBits) {
			value = poisoned
		}
		m.fill(o, dst.n, dst.n+size.n, byte(value.n), value.t)
	}
}

func (m *machine) touch(v *ir.Value, p, size cell) {
	write := v.Int&ir.TouchWrite != 0
	if v.Int&ir.TouchAll == 0 {
		// The function may stop early, so no length is evidence of a fault.
		if view := &m.views[p.t.view()]; write && view.obj != nil {
			m.spoil(view.obj, view.lo, view.hi)
		} else if write && p.t.has(poison) {
			m.spoilAll()
		}
		return
	}
	if o := m.permit(access{v, 0, write, p, size}); o != nil && write {
		m.spoil(o, p.n, p.n+size.n)
	}
}

func (m *machine) copyBlock(v *ir.Value, dst, src, size cell) {
	to := m.permit(access{v, 0, true, dst, size})
	from := m.permit(access{v, 1, false, src, size})
	if to == nil {
		if view := &m.views[dst.t.view()]; view.obj != nil && size.n != 0 {
			m.spoil(view.obj, max(view.lo, dst.n), view.hi)
		}
		return
	}
	// An assignment of a structure to itself is defined.
	if v.Int == 1 && from == to && max(dst.n, src.n) < min(dst.n, src.n)+size.n && (v.Name != "" || dst.n != src.n) {
		m.overlap(Fault{Access: v, Write: true}, dst, src, size, size)
	}
	if from == nil || size.n > maxBlock {
		m.spoil(to, dst.n, dst.n+size.n)
		return
	}
	to.written, to.changed = true, true
	m.steps -= size.n / 4
	extra := src.t.selecting() | from.stainAt(src.n, size.n)
	for i := range size.n {
		if dst.n > src.n {
			i = size.n - 1 - i
		}
		n, t := m.read(from, src.n+i, 1)
		if t.has(unset) {
			n, t = m.outsideByte(v, from, src.n+i)
		}
		m.write(to, dst.n+i, 1, n, t|extra)
	}
}

// outsideByte chooses a byte that a library function reads. A copy of inputs is
// poison, since the fields that the bytes make up are not known here.
func (m *machine) outsideByte(v *ir.Value, o *object, at int64) (uint64, tag) {
	if o.content != samples && (v.Name == "" || !m.placeOfObject(o).holdsSamples()) {
		return 0, poison
	}
	c := m.sample(v, byteScalar, o, at)
	m.write(o, at, 1, uint64(c.n), c.t)
	return uint64(c.n), c.t
}

var byteScalar = scalar{unsigned, 56, 1}

// stringLength reads a string. Outside content ends after a few bytes, and its
// length is raw data.
func (m *machine) stringLength(in *instr, p, bound cell) cell {
	const outsideLength = 3
	bounded := len(in.src.Args) > 1
	v := m.views[p.t.view()]
	if (p.t | bound.t).has(poison) || v.obj == nil {
		m.permit(access{in.src, 0, false, p, cell{n: 1, t: bound.t & poison}})
		return poisoned
	}
	t := mix(p.t.selecting(), bound.t) | v.obj.stainAt(v.lo, v.hi-v.lo)
	for n := int64(0); ; n++ {
		if bounded && n == bound.n {
			return cell{n, t}
		}
		a := access{in.src, 0, false, p, cell{n + 1, t}}
		if _, out := m.exceeded(a); out || m.spent() {
			m.permit(a)
			return poisoned
		}
		m.steps--
		b, u := m.read(v.obj, p.n+n, 1)
		if u.has(unset) {
			if _, u = m.outsideByte(in.src, v.obj, p.n+n); u.has(poison) {
				return poisoned
			}
			b = uint64('a' * truth(n < outsideLength))
			m.write(v.obj, p.n+n, 1, b, u)
		}
		if u.has(poison | viewBits) {
			return poisoned
		}
		if t = mix(t, u&^counter); b == 0 {
			m.permit(a)
			return cell{n, t}
		}
	}
}
