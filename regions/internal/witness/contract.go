package witness

import (
	"slices"

	"dspcheck/internal/ir"
)

// meetsDesign checks a call against the design of its callee.
func (m *machine) meetsDesign(call *ir.Value, callee *ir.Object, d *ir.Design, args []cell) bool {
	s := scope{m: m, args: args, steer: len(m.suggestions) < maxSuggestions/2}
	for i := range d.Requires {
		c := s.holds(d.Requires[i].Term)
		m.steered |= c.t
		if c.n == 0 && !c.t.has(poison) {
			m.judge(Fault{Kind: Requires, Access: call, Operand: -1, Callee: callee, Clause: &d.Requires[i]}, c.t, 0, true)
			return false
		}
	}
	met := true
	for i := range d.Regions {
		r := &d.Regions[i]
		start, size := s.extent(r)
		m.steered |= start.t | size.t
		if m.objectOf(start) == nil || (start.t | size.t).has(poison) || size.n == 0 {
			continue
		}
		a := access{call, operandOf(r.Base), r.Write, start, size}
		m.noteReached(call)
		if l, out := m.exceeded(a); out {
			m.stray(a, l, Fault{Callee: callee, Needs: r})
			met = false
		}
	}
	for _, list := range d.Separate {
		met = met && m.areSeparate(&s, call, callee, d, list)
	}
	return met
}

// operandOf returns the index among a call's operands of the argument that a
// pointer of the callee's design starts from, or -1.
func operandOf(t *ir.Term) int {
	for t.Op != ir.Param {
		if len(t.Args) == 0 {
			return -1
		}
		t = t.Args[0]
	}
	return int(t.Int) + 1
}

func (m *machine) areSeparate(s *scope, call *ir.Value, callee *ir.Object, d *ir.Design, list []ir.Clause) bool {
	type part struct {
		clause      *ir.Clause
		start, size cell
	}
	var parts []part
	for i := range list {
		clause, before := &list[i], len(parts)
		for j := range d.Regions {
			if r := &d.Regions[j]; r.Base.Equal(clause.Term) || rootOf(r.Base).Equal(clause.Term) {
				start, size := s.extent(r)
				parts = append(parts, part{clause, start, size})
			}
		}
		if len(parts) == before {
			parts = append(parts, part{clause, s.eval(clause.Term), cell{n: 1}})
		}
	}
	for i, a := range parts {
		for _, b := range parts[i+1:] {
			known := !(a.start.t | a.size.t | b.start.t | b.size.t).has(poison)
			if o := m.objectOf(a.start); a.clause != b.clause && known && o != nil && o == m.objectOf(b.start) &&
				max(a.start.n, b.start.n) < min(a.start.n+a.size.n, b.start.n+b.size.n) {
				f := Fault{Access: call, Operand: operandOf(a.clause.Term), Callee: callee, Clause: a.clause, Pointers: [2]string{a.clause.Text, b.clause.Text}}
				m.overlap(f, a.start, b.start, a.size, b.size)
				return false
			}
		}
	}
	return true
}

// obeyDesign stands in for a function that has no body, or whose design a call
// does not meet.
func (m *machine) obeyDesign(in *instr, callee *ir.Object, d *ir.Design, args []cell) cell {
	s := scope{m: m, args: args}
	type extent struct{ start, size cell }
	var written []extent
	named := make([]bool, len(args)+1)
	for i := range d.Regions {
		r := &d.Regions[i]
		if root := rootOf(r.Base); root.Op == ir.Param && int(root.Int) < len(args) && root.Type != nil && root.Type.Elem != nil && root.Type.Elem.Kind != ir.Struct {
			named[root.Int] = true
		}
		if start, size := s.extent(r); r.Write {
			written = append(written, extent{start, size})
		}
	}
	for _, w := range written {
		v := m.views[w.start.t.view()]
		switch known := !(w.start.t | w.size.t).has(poison); {
		case v.obj != nil && known:
			m.spoil(v.obj, w.start.n, w.start.n+w.size.n)
			v.obj.addStain(v.lo, v.hi, w.start.t.selecting()|w.size.t.selecting())
		case v.obj != nil:
			m.spoil(v.obj, v.lo, v.hi)
		case w.start.t.has(poison):
			m.spoilAll()
		}
	}
	for i, arg := range args {
		if !named[i] {
			m.handOut(in.src.Args[i+1], arg)
		}
	}
	m.callOut()
	if body := bodyOf(callee); body != nil {
		m.spoilAll() // it can reach static objects too
		return poisoned
	}
	s.result = m.result(in, sourceKey{place: m.placeOf(placeKey{object: callee})})
	return m.assume(&s, d.Ensures)
}

// assume makes the ensures clauses of a function without a body true, and
// returns its result.
func (m *machine) assume(s *scope, clauses []ir.Clause) cell {
	var limits []*ir.Term
	for _, clause := range clauses {
		for _, t := range clause.Term.Conjuncts() {
			for t.Op == ir.Either && !mentionsResult(t.Args[0]) && s.holds(t.Args[0]) == (cell{}) {
				t = t.Args[1]
			}
			if t.Op == ir.Eq && (m.assign(s, t.Args[0], t.Args[1]) || m.assign(s, t.Args[1], t.Args[0])) {
				continue
			}
			if mentionsResult(t) {
				limits = append(limits, t)
			}
		}
	}
	// allows returns the truth of the limits for another result.
	allows := func(step int64) cell {
		trial, all := *s, cell{n: 1}
		trial.result.n += step
		trial.steer = step == 0
		for _, t := range limits {
			c := trial.holds(t)
			all = cell{all.n & c.n, all.t | c.t}
		}
		return all
	}
	c := allows(0)
	m.steered |= c.t
	switch {
	case c.t.has(poison):
		return poisoned
	case c.n == 0:
		m.stop(ended)
	case !s.result.t.has(viewBits) && allows(1).n&allows(-1).n == 0:
		// The design admits the values at its edges, as a guard would.
		s.result.t = s.result.t.confined()
	}
	s.result.t |= c.t & influence
	return s.result
}

func mentionsResult(t *ir.Term) bool {
	return t.Op == ir.Result || slices.ContainsFunc(t.Args, mentionsResult)
}

// assign gives the result or a field the value of a term, if it can.
func (m *machine) assign(s *scope, to, from *ir.Term) bool {
	if to.Op != ir.Result && to.Op != ir.Load || mentionsResult(from) {
		return false
	}
	c, typ := s.eval(from), scalarOf(to.Type)
	if c.t.has(poison) || typ.class == floating || typ.class == opaque || !c.t.has(viewBits) && typ.wrap(c.n) != c.n {
		return false
	}
	if to.Op == ir.Result {
		s.result = c
		return true
	}
	p := s.eval(to.Args[0])
	if v := &m.views[p.t.view()]; v.obj != nil && !p.t.has(poison) && p.n >= v.lo && p.n+int64(typ.size) <= v.hi {
		m.put(v.obj, p.n, typ, c)
	}
	return true
}
