package witness

import (
	"slices"

	"dspcheck/internal/ir"
)

// A site is what has at most one fault.
type site struct {
	access, call *ir.Value // the outermost call
	clause       *ir.Clause
}

func (m *machine) siteOf(v *ir.Value) site {
	s := site{access: v.Source()}
	if len(m.frames) > 1 {
		s.call = m.frames[1].call.Source()
	}
	return s
}

// outside marks the values that are not free to be an index or a length.
const outside = input | raw | length

// maxStrays ends a run that has gone off the rails.
const maxStrays = 1 << 12

// stray judges an access that passes a limit. The fault may name a callee.
func (m *machine) stray(a access, l limit, f Fault) {
	f.Kind, f.Access, f.Operand, f.Write = l.kind, a.value, a.operand, a.write
	f.Object, f.Region, f.Member = m.objectOf(a.at).decl, l.region, l.member
	f.Offset, f.Size, f.Extent = a.at.n-l.lo, a.size.n, l.hi-l.lo
	if f.Size < 0 || f.Size > far {
		f.Size = far
	}
	m.judge(f, mix(a.at.t, a.size.t), l.t, f.Offset >= 0)
}

// overlap judges two ranges of one object that share bytes.
func (m *machine) overlap(f Fault, a, b, sizeA, sizeB cell) {
	o := m.objectOf(a)
	f.Kind, f.Object, f.Offset = Overlap, o.decl, max(a.n, b.n)
	f.Size = min(a.n+sizeA.n, b.n+sizeB.n) - f.Offset
	if o.size != far {
		f.Extent = o.size
	}
	m.block = f.Access.Block
	for _, c := range []*cell{&a, &b} {
		// Data that moves one region towards the other may be too low as well as too high.
		if c.t.has(raw) && (m.guarded(c.t, false, true) || m.guarded(c.t, true, true)) {
			c.t = c.t.confined()
		}
	}
	m.judge(f, mix(mix(a.t, b.t).unrelated(), mix(sizeA.t, sizeB.t)), 0, true)
}

// overflow judges signed arithmetic whose result does not fit.
func (m *machine) overflow(in *instr, x, y cell, t tag) {
	if w := m.query.Watch; w != nil && !t.has(outside) && w(in.src.Source()) {
		m.judge(Fault{Kind: Overflow, Access: in.src, Operand: -1, Operands: [2]int64{x.n, y.n}}, t, 0, true)
	}
}

// judge applies the rules of evidence to a fault. The tag t is that of the value
// at fault, which is too high or too low, and bound is that of the limit.
//
// A fault that is no evidence shows that the trial's values are not ones that
// the function is meant for, so nothing after it counts either.
func (m *machine) judge(f Fault, t, bound tag, above bool) {
	at := m.siteOf(f.Access)
	if m.probe != nil && m.probe.site == at {
		m.probe.faulted = true
		m.stop(ended)
	}
	if m.strays++; m.strays > maxStrays || (t | bound).has(poison) {
		m.stop(ended)
	}
	if m.status != running || m.settled[at] {
		return
	}
	if m.alarmed(f.Access) {
		m.stop(ended)
		return
	}
	m.block = f.Access.Block
	var admitted tag
	if t.has(raw) && m.guarded(t, above, true) {
		admitted, t = t&originBits, t.confined()
	}
	path := m.path(admitted)
	all := mix(path, t) | bound&influence
	switch {
	case !(t | bound).has(outside) && !path.has(length):
		if m.settled == nil {
			m.settled = map[site]bool{}
		}
		m.settled[at] = true
		if m.wants(f, at) {
			m.report(at, m.describe(f, all))
		}
		return
	case m.probe != nil || m.refuted[at] || !m.wants(f, at):
	case bound.has(outside), !t.has(outside) && m.justEntered():
		m.doubt = &doubt{at, m.describe(f, all), m, slices.DeleteFunc(m.involved(all), (*source).designed), path.has(input | length), m.constants()}
	}
	m.stop(ended)
}

// wants reports whether a fault could improve the outcome.
func (m *machine) wants(f Fault, at site) bool {
	if i, ok := m.faultAt[at]; ok && !m.faults[i].NeedsData {
		return false
	}
	return m.query.Watch == nil || m.query.Watch(f.Access.Source())
}

// path returns the tag of all the conditions under which the run got here. A test
// of the admitted datum, which is the index itself, is no test of a length.
func (m *machine) path(admitted tag) tag {
	t := m.ambient
	for _, b := range m.branches {
		if admitted != 0 && b.cond&originBits == admitted {
			b.cond &^= length
		}
		t |= b.cond & influence
		if b.cond.has(wrapped) {
			t = t&^originBits | b.cond&(wrapped|originBits)
		}
	}
	return t
}

// justEntered reports whether every loop whose length is an outside value is in
// its first iteration.
func (m *machine) justEntered() bool {
	end := len(m.branches)
	for _, f := range slices.Backward(m.frames) {
		if f.recursive {
			return false
		}
		for _, b := range m.branches[f.branches:end] {
			if l := b.block.Loop; b.cond.has(length) && l != nil && f.trip(l) > 0 {
				return false
			}
		}
		end = f.branches
	}
	return !m.ambient.has(length)
}

func (s *search) report(at site, f Fault) {
	i, ok := s.faultAt[at]
	switch {
	case !ok:
		s.faultAt[at], s.faults = len(s.faults), append(s.faults, f)
	case s.faults[i].NeedsData && !f.NeedsData:
		s.faults[i] = f
	}
}
