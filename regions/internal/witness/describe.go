package witness

import (
	"slices"

	"dspcheck/internal/ir"
)

// describe completes a fault with the state of the run. The tag holds all that
// the fault depends on.
func (m *machine) describe(f Fault, t tag) Fault {
	f.Root, f.Round, f.NeedsData = m.root, m.round, t.has(data)
	if f.Access != nil {
		m.block, f.Access = f.Access.Block, f.Access.Source()
	}
	for i, fr := range m.frames {
		if fr.call != nil {
			f.Calls = append(f.Calls, fr.call.Source())
		}
		f.addLoops(fr, m.blockAt(i+1).Loop)
	}
	for i, r := range m.readings {
		switch src := m.sources[i]; {
		case r.count == 0:
		case src.input && r.typ.integer() && (src.designed() || t.has(src.bit())):
			f.Inputs = append(f.Inputs, src.place.asInput(r.last))
		case !src.input && f.NeedsData && t.has(src.bit()):
			f.Data = append(f.Data, src.asDatum(r))
		}
	}
	if i := int(t>>originShift) - 1; t.has(wrapped) && i >= 0 && i < len(m.wraps) {
		w := m.wraps[i]
		f.Wrapped = &Wrap{w.in.src.Pos, variableOf(w.in), w.n}
	}
	return f
}

func (f *Fault) addLoops(fr *frame, l *ir.Loop) {
	if l == nil {
		return
	}
	f.addLoops(fr, l.Parent)
	f.Loops = append(f.Loops, Trip{l, fr.trip(l)})
	for _, phi := range l.Header.Phis() {
		c := fr.value(phi)
		if phi.Name != "" && scalarOf(phi.Type).integer() && !c.t.has(poison|viewBits) {
			f.Vars = append(slices.DeleteFunc(f.Vars, func(v Var) bool { return v.Name == phi.Name }), Var{phi.Name, c.n})
		}
	}
}

// variableOf names the variable that an operation updates or sets, if any.
func variableOf(in *instr) string {
	v := in.src
	for in.role&carrying != 0 && v.Name == "" && len(v.Args) > 0 && v.Op != ir.Phi && v.Op != ir.Load {
		v = v.Args[0]
	}
	return v.Name
}

func (p *place) asInput(n int64) Input {
	if p.base == nil {
		return Input{p.term(), n, p.name()}
	}
	distance := &ir.Term{Op: ir.PtrDiff, Int: p.stride(), Args: []*ir.Term{p.term(), p.base.term()}}
	return Input{distance, n, p.name() + " - " + p.base.name()}
}

func (s *source) asDatum(r reading) Datum {
	d := Datum{Source: r.site.Source(), Pos: r.site.Pos, Name: s.field, Value: r.last, Float: r.typ.class == floating, Varies: r.varies}
	if s.place != nil {
		d.Name = s.place.name()
	}
	return d
}
