package witness

import (
	"slices"

	"dspcheck/internal/ir"
	"dspcheck/regions/internal/witness/cell"
	"dspcheck/regions/internal/witness/decode"
	"dspcheck/regions/internal/witness/memory"
	"dspcheck/regions/internal/witness/meter"
	"dspcheck/regions/internal/witness/trial"
)

// meetsDesign checks a call against the design of its callee.
func (m *machine) meetsDesign(call *ir.Value, callee *ir.Object, d *ir.Design, args []cell.Value) bool {
	s := scope{m: m, args: args, steer: len(m.supply.Suggestions) < trial.MaxSuggestions/2}
	for i := range d.Requires {
		c := s.holds(d.Requires[i].Term)
		m.control.steered |= c.T
		if c.N == 0 && !c.T.Has(cell.Poison) {
			m.judge.weigh(Fault{Kind: Requires, Access: call, Operand: -1, Callee: callee, Clause: &d.Requires[i]}, c.T, 0, true)
			return false
		}
	}
	met := true
	for i := range d.Regions {
		r := &d.Regions[i]
		start, size := s.extent(r)
		m.control.steered |= start.T | size.T
		if m.mem.ObjectOf(start) == nil || (start.T | size.T).Has(cell.Poison) || size.N == 0 || r.Partial {
			continue
		}
		a := memory.Access{Value: call, Operand: operandOf(r.Base), Write: r.Write, At: start, Size: size}
		m.judge.noteReached(call)
		if l, out := m.mem.Exceeded(a); out {
			m.judge.stray(a, l, Fault{Callee: callee, Needs: r})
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
		start, size cell.Value
	}
	var parts []part
	for i := range list {
		clause, before := &list[i], len(parts)
		for j := range d.Regions {
			if r := &d.Regions[j]; r.Base.Equal(clause.Term) || trial.RootOf(r.Base).Equal(clause.Term) {
				start, size := s.extent(r)
				parts = append(parts, part{clause, start, size})
			}
		}
		if len(parts) == before {
			parts = append(parts, part{clause, s.eval(clause.Term), cell.Value{N: 1}})
		}
	}
	for i, a := range parts {
		for _, b := range parts[i+1:] {
			known := !(a.start.T | a.size.T | b.start.T | b.size.T).Has(cell.Poison)
			if o := m.mem.ObjectOf(a.start); a.clause != b.clause && known && o != nil && o == m.mem.ObjectOf(b.start) &&
				max(a.start.N, b.start.N) < min(a.start.N+a.size.N, b.start.N+b.size.N) {
				f := Fault{Access: call, Operand: operandOf(a.clause.Term), Callee: callee, Clause: a.clause, Pointers: [2]string{a.clause.Text, b.clause.Text}}
				m.judge.overlap(f, a.start, b.start, a.size, b.size)
				return false
			}
		}
	}
	return true
}

// obeyDesign stands in for a function that has no body, or whose design a call
// does not meet.
func (m *machine) obeyDesign(in *decode.Instr, callee *ir.Object, d *ir.Design, args []cell.Value) cell.Value {
	s := scope{m: m, args: args}
	type extent struct{ start, size cell.Value }
	var written []extent
	named := make([]bool, len(args)+1)
	for i := range d.Regions {
		r := &d.Regions[i]
		if root := trial.RootOf(r.Base); root.Op == ir.Param && int(root.Int) < len(args) && root.Type != nil && root.Type.Elem != nil && root.Type.Elem.Kind != ir.Struct {
			named[root.Int] = true
		}
		if start, size := s.extent(r); r.Write {
			written = append(written, extent{start, size})
		}
	}
	for _, w := range written {
		v := *m.mem.ViewOf(w.start)
		switch known := !(w.start.T | w.size.T).Has(cell.Poison); {
		case v.Obj != nil && known:
			m.mem.Spoil(v.Obj, w.start.N, w.start.N+w.size.N)
			v.Obj.AddStain(v.Lo, v.Hi, w.start.T.Selecting()|w.size.T.Selecting())
		case v.Obj != nil:
			m.mem.Spoil(v.Obj, v.Lo, v.Hi)
		case w.start.T.Has(cell.Poison):
			m.mem.SpoilAll()
		}
	}
	for i, arg := range args {
		if !named[i] && !ir.Borrows(d, i) {
			m.mem.HandOut(in.Src.Args[i+1], arg)
		}
	}
	if !d.Complete {
		m.mem.CallOut()
	}
	if body := decode.BodyOf(callee); body != nil {
		m.mem.SpoilAll() // it can reach static objects too
		return cell.Poisoned
	}
	s.result = m.world.result(in, trial.SourceKey{Place: m.catalog.PlaceOf(trial.PlaceKey{Object: callee})})
	return m.assume(&s, d.Ensures)
}

// assume makes the ensures clauses of a function without a body true, and
// returns its result.
func (m *machine) assume(s *scope, clauses []ir.Clause) cell.Value {
	var limits []*ir.Term
	for _, clause := range clauses {
		for _, t := range clause.Term.Conjuncts() {
			for t.Op == ir.Either && !mentionsResult(t.Args[0]) && s.holds(t.Args[0]) == (cell.Value{}) {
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
	allows := func(step int64) cell.Value {
		trial, all := *s, cell.Value{N: 1}
		trial.result.N += step
		trial.steer = step == 0
		for _, t := range limits {
			c := trial.holds(t)
			all = cell.Value{N: all.N & c.N, T: all.T | c.T}
		}
		return all
	}
	c := allows(0)
	m.control.steered |= c.T
	switch {
	case c.T.Has(cell.Poison):
		return cell.Poisoned
	case c.N == 0:
		m.meter.Stop(meter.Ended)
	case !s.result.T.Has(cell.ViewBits) && allows(1).N&allows(-1).N == 0:
		// The design admits the values at its edges, as a guard would.
		s.result.T = s.result.T.Confined()
	}
	s.result.T |= c.T & cell.Influence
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
	c, typ := s.eval(from), cell.ScalarOf(to.Type)
	if c.T.Has(cell.Poison) || typ.Class == cell.Floating || typ.Class == cell.Opaque || !c.T.Has(cell.ViewBits) && typ.Wrap(c.N) != c.N {
		return false
	}
	if to.Op == ir.Result {
		s.result = c
		return true
	}
	p := s.eval(to.Args[0])
	if v := m.mem.ViewOf(p); v.Obj != nil && !p.T.Has(cell.Poison) && p.N >= v.Lo && p.N+int64(typ.Size) <= v.Hi {
		m.mem.Put(v.Obj, p.N, typ, c)
	}
	return true
}
