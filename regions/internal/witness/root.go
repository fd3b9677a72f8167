package witness

import (
	"slices"

	"dspcheck/internal/ir"
)

// A span is a region of the root's design, in bytes of its object.
type span struct {
	lo, hi int64
	region *ir.Region
	t      tag
	// A region in an array member says nothing about the rest of the structure.
	inMember bool
	base     int64 // of that member
	trailing bool  // it may be flexible, so that no view marks the accesses to it
}

func designOf(fn *ir.Func) *ir.Design {
	if fn.Object == nil {
		return nil
	}
	return usable(fn.Object.Design, fn.Object.Linked().Design)
}

// designAt returns the design that holds for a call.
func designAt(call *ir.Value, callee *ir.Object) *ir.Design {
	if f := call.Args[0]; f.Op == ir.Addr {
		return usable(callee.Design, f.Object.Design)
	}
	return usable(callee.Design)
}

func usable(designs ...*ir.Design) *ir.Design {
	for _, d := range designs {
		if d != nil && len(d.Errors) == 0 {
			return d
		}
	}
	return nil
}

// study marks the parameters that the design of fn names, and ties the pointers
// that it compares.
func (s *search) study(fn *ir.Func) {
	d := designOf(fn)
	if d == nil {
		return
	}
	visit := func(t *ir.Term) {
		switch t.Op {
		case ir.Param:
			if p := s.placeOfTerm(fn, t); p != nil {
				p.designed = true
			}
		case ir.PtrDiff:
			s.tie(fn, t.Args[0], t.Args[1])
		case ir.Lt, ir.Le, ir.Eq:
			s.tie(fn, t.Args[1], t.Args[0])
		}
	}
	for _, r := range d.Regions {
		walk(r.Base, visit)
		walk(r.First, visit)
		walk(r.Last, visit)
	}
	for _, c := range d.Requires {
		walk(c.Term, visit)
	}
}

// enter picks the arguments of a root and lays out the regions of its design.
// It returns how many conditions of the design hold before one that does not.
func (m *machine) enter(fn *ir.Func) (args []cell, met int) {
	m.root = fn
	for _, p := range fn.Params {
		args = append(args, m.input(m.placeOf(placeKey{param: p})))
	}
	d := designOf(fn)
	if d == nil {
		return args, 0
	}
	m.designing = true
	defer func() { m.designing = false }()
	s := scope{m: m, args: args, steer: true}
	for _, clause := range d.Requires {
		for _, t := range clause.Term.Conjuncts() {
			m.suggestions = m.suggestions[:0]
			// A condition that cannot be evaluated may be false.
			if c := s.holds(t); c.n == 0 || c.t.has(poison) {
				m.steered = c.t
				m.stop(rejected)
				return nil, met
			}
			met++
			m.noteEdge(&s, t)
		}
	}
	m.suggestions = m.suggestions[:0]
	for i := range d.Regions {
		// No object is larger than a pointer difference can be, so no caller has such a region.
		if _, size := s.extent(&d.Regions[i]); !size.t.has(poison) && size.n > 0 && size.n>>(fn.Unit.PointerBits-1) != 0 {
			m.stop(rejected)
			return nil, met
		}
		m.addSpan(&s, &d.Regions[i])
	}
	return args, met
}

// noteEdge records the last value of an input that a condition such as n <= 64 allows.
func (m *machine) noteEdge(s *scope, t *ir.Term) {
	if t.Op != ir.Lt && t.Op != ir.Le || m.root != m.query.Func {
		return
	}
	for i, inwards := range [...]int64{-1, 1} {
		p, bound := m.placeOfTerm(m.root, t.Args[i]), s.eval(t.Args[1-i])
		if p != nil && !p.isPointer() && bound.t == 0 {
			src := m.sourceOf(sourceKey{place: p, input: true})
			m.edges[i] = append(m.edges[i], choice{src, always(bound.n + inwards*truth(t.Op == ir.Lt))})
		}
	}
}

func (m *machine) addSpan(s *scope, r *ir.Region) {
	start, size := s.extent(r)
	o := m.objectOf(start)
	if o == nil {
		return
	}
	sp := span{lo: start.n, hi: start.n + size.n, region: r, t: (start.t | size.t) & influence}
	if (start.t | size.t).has(poison) {
		sp.lo, sp.hi = -far, far
	}
	m.steered |= sp.t
	whole := m.placeOfObject(o).target()
	for t := r.Base; t.Op == ir.PtrAdd && !sp.inMember; t = t.Args[0] {
		if sp.inMember = t.Field != ""; sp.inMember {
			sp.base = s.eval(t).n
			sp.trailing = endsAt(whole, sp.base)
		}
	}
	if !sp.inMember && whole.Kind != ir.Struct {
		o.content = samples
	}
	o.spans, o.checked = append(o.spans, sp), true
}

// endsAt reports whether the last member of t, or of its last member, is an array at the offset.
func endsAt(t *ir.Type, offset int64) bool {
	if len(t.Fields) == 0 {
		return t.Kind == ir.Array && offset == 0
	}
	last := t.Fields[len(t.Fields)-1]
	return endsAt(last.Type, offset-last.Offset)
}

// governs reports whether an access through the view v is subject to the span.
func (sp *span) governs(a access, v *view) bool {
	return !sp.inMember || v.member != nil && v.start == sp.base || v.member == nil && sp.trailing && a.value.Field == "" && a.at.n >= sp.base && a.value.Op != ir.Call
}

// outsideDesign reports whether the root's design names o and does not allow an access.
func (o *object) outsideDesign(a access, v *view) (limit, bool) {
	lo, hi := a.at.n, a.at.n+a.size.n
	if !slices.ContainsFunc(o.spans, func(sp span) bool { return sp.governs(a, v) }) || o.covered(lo, hi, a.write) {
		return limit{}, false
	}
	l := limit{kind: DesignRegion}
	readOnly := a.write && o.covered(lo, hi, false)
	if readOnly {
		l.kind = ReadOnlyRegion
	}
	// The region to blame is the nearest, and among those one of the right kind.
	best := int64(4*far - 1)
	for _, sp := range o.spans {
		l.t |= sp.t
		distance := max(sp.lo-lo, lo-sp.hi+1, 0) + truth(sp.region.Write != (a.write && !readOnly))
		if sp.governs(a, v) && distance < best && (!readOnly || !sp.region.Write) {
			best, l.region, l.lo, l.hi = distance, sp.region, sp.lo, sp.hi
		}
	}
	return l, l.region != nil
}

// covered reports whether the spans together hold all bytes from lo up to hi.
func (o *object) covered(lo, hi int64, write bool) bool {
	for lo < hi {
		i := slices.IndexFunc(o.spans, func(sp span) bool { return sp.lo <= lo && lo < sp.hi && (sp.region.Write || !write) })
		if i < 0 {
			return false
		}
		lo = o.spans[i].hi
	}
	return true
}

// runRoot calls a function from outside, and checks what it ensures.
func (m *machine) runRoot(fn *ir.Func) {
	args, _ := m.enter(fn)
	if m.status != running {
		return
	}
	result := m.invoke(fn, nil, args)
	d := designOf(fn)
	if d == nil {
		return
	}
	for _, o := range m.objects {
		o.spans = nil
	}
	s := scope{m: m, args: args, result: result, steer: true}
	for i := 0; i < len(d.Ensures) && m.status == running && fn == m.query.Func; i++ {
		c := s.holds(d.Ensures[i].Term)
		m.steered |= c.t
		if c.n == 0 && !c.t.has(poison) {
			m.breakPromise(&d.Ensures[i], c.t)
		}
	}
}

// breakPromise judges a false ensures clause. The promise is for all arguments,
// named or not, but may rest on invariants of memory.
func (m *machine) breakPromise(clause *ir.Clause, t tag) {
	t |= m.ambient
	fromMemory := func(src *source) bool { return src.input && !src.designed() && src.place.param == nil }
	if t.has(raw|length) && t.has(data) || slices.ContainsFunc(m.involved(t), fromMemory) {
		return
	}
	m.report(site{clause: clause}, m.describe(Fault{Kind: Ensures, Operand: -1, Clause: clause}, t))
}

// maxRounds is enough for a 16-bit counter to wrap.
const maxRounds = 1<<16 + 2

// runQuery runs the functions of the query in turn.
func (m *machine) runQuery() {
	for _, fn := range m.query.Before {
		kept := m.steps / 2
		reserve := m.reserve / 2
		m.steps, m.reserve = m.steps-kept, m.reserve-reserve
		m.runRoot(fn)
		m.steps, m.reserve = m.steps+kept, m.reserve+reserve
		if m.status == idle || m.status == overBudget {
			m.status = running
		}
		if m.status != running {
			return
		}
	}
	for again := true; again && m.status == running && m.round < maxRounds; m.round++ {
		for _, o := range m.statics {
			o.changed = false
		}
		m.steps -= int64(len(m.statics))
		draws := m.draws + len(m.query.Func.Params)
		m.runRoot(m.query.Func)
		// With new data, a round that changed nothing may be followed by one that does.
		again = m.query.Repeat && (slices.ContainsFunc(m.statics, func(o *object) bool { return o.changed }) || m.draws > draws && m.round < 2)
	}
}
