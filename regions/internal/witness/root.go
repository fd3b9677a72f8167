package witness

import (
	"dspcheck/internal/ir"
	"dspcheck/regions/internal/witness/cell"
	"dspcheck/regions/internal/witness/memory"
	"dspcheck/regions/internal/witness/meter"
	"dspcheck/regions/internal/witness/trial"
)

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

// enter picks the arguments of a root and lays out the regions of its design.
// It returns how many conditions of the design hold before one that does not.
func (m *machine) enter(fn *ir.Func) (args []cell.Value, met int) {
	m.stack.root, m.mem.Running = fn, fn
	for _, p := range fn.Params {
		args = append(args, m.world.input(m.catalog.PlaceOf(trial.PlaceKey{Param: p})))
	}
	d := designOf(fn)
	if d == nil {
		return args, 0
	}
	m.world.designing = true
	defer func() { m.world.designing = false }()
	s := scope{m: m, args: args, steer: true}
	for _, clause := range d.Requires {
		for _, t := range clause.Term.Conjuncts() {
			m.supply.Suggestions = m.supply.Suggestions[:0]
			// A condition that cannot be evaluated may be false.
			if c := s.holds(t); c.N == 0 || c.T.Has(cell.Poison) {
				m.control.steered = c.T
				m.meter.Stop(meter.Rejected)
				return nil, met
			}
			met++
			m.noteEdge(&s, t)
		}
	}
	m.supply.Suggestions = m.supply.Suggestions[:0]
	for i := range d.Regions {
		// No object is larger than a pointer difference can be, so no caller has such a region.
		if _, size := s.extent(&d.Regions[i]); !size.T.Has(cell.Poison) && size.N > 0 && size.N>>(fn.Unit.PointerBits-1) != 0 {
			m.meter.Stop(meter.Rejected)
			return nil, met
		}
		m.addSpan(&s, &d.Regions[i])
	}
	return args, met
}

// noteEdge records the last value of an input that a condition such as n <= 64 allows.
func (m *machine) noteEdge(s *scope, t *ir.Term) {
	if t.Op != ir.Lt && t.Op != ir.Le || m.stack.root != m.query.Func {
		return
	}
	for i, inwards := range [...]int64{-1, 1} {
		p, bound := m.catalog.PlaceOfTerm(m.stack.root, t.Args[i]), s.eval(t.Args[1-i])
		if p != nil && !p.IsPointer() && bound.T == 0 {
			src := m.catalog.SourceOf(trial.SourceKey{Place: p, Input: true})
			m.edges[i] = append(m.edges[i], trial.Choice{Source: src, Setting: trial.Always(bound.N + inwards*cell.Truth(t.Op == ir.Lt))})
		}
	}
}

func (m *machine) addSpan(s *scope, r *ir.Region) {
	start, size := s.extent(r)
	o := m.mem.ObjectOf(start)
	if o == nil {
		return
	}
	sp := memory.Span{Lo: start.N, Hi: start.N + size.N, Region: r, T: (start.T | size.T) & cell.Influence}
	if (start.T | size.T).Has(cell.Poison) {
		sp.Lo, sp.Hi = -memory.Far, memory.Far
	}
	m.control.steered |= sp.T
	whole := m.world.placeOfObject(o).Target()
	for t := r.Base; t.Op == ir.PtrAdd && !sp.InMember; t = t.Args[0] {
		if sp.InMember = t.Field != ""; sp.InMember {
			sp.Base = s.eval(t).N
			sp.Trailing = endsAt(whole, sp.Base)
		}
	}
	if !sp.InMember && whole.Kind != ir.Struct {
		o.Content = memory.Samples
	}
	o.Spans, o.Checked = append(o.Spans, sp), true
}

// endsAt reports whether the last member of t, or of its last member, is an array at the offset.
func endsAt(t *ir.Type, offset int64) bool {
	if len(t.Fields) == 0 {
		return t.Kind == ir.Array && offset == 0
	}
	last := t.Fields[len(t.Fields)-1]
	return endsAt(last.Type, offset-last.Offset)
}

// runRoot calls a function from outside, and checks what it ensures.
func (m *machine) runRoot(fn *ir.Func) {
	args, _ := m.enter(fn)
	if m.meter.Status != meter.Running {
		return
	}
	result := m.invoke(fn, nil, args)
	d := designOf(fn)
	if d == nil {
		return
	}
	s := scope{m: m, args: args, result: result, steer: true}
	for i := 0; i < len(d.Ensures) && m.meter.Status == meter.Running; i++ {
		c := s.holds(d.Ensures[i].Term)
		m.control.steered |= c.T
		if c.N == 0 && !c.T.Has(cell.Poison) {
			m.judge.breakPromise(&d.Ensures[i], c.T)
		}
	}
}
