package witness

import (
	"slices"

	"dspcheck/internal/ir"
	"dspcheck/regions/internal/witness/cell"
	"dspcheck/regions/internal/witness/decode"
	"dspcheck/regions/internal/witness/trial"
)

// describe completes a fault with the state of the run. The tag holds all that
// the fault depends on.
func (j *judge) describe(f Fault, t cell.Tag) Fault {
	f.Root, f.NeedsData = j.stack.root, t.Has(cell.Data)
	if f.Access != nil {
		j.stack.block, f.Access = f.Access.Block, f.Access.Source()
	}
	for i, fr := range j.stack.frames {
		if fr.call != nil {
			f.Calls = append(f.Calls, fr.call.Source())
		}
		f.addLoops(fr, j.stack.blockAt(i+1).Loop)
	}
	for i, r := range j.supply.Readings {
		switch src := j.supply.Catalog.Sources[i]; {
		case r.Count == 0:
		case src.Input && r.Typ.Integer() && (src.Designed() || t.Has(src.Bit())):
			f.Inputs = append(f.Inputs, asInput(src.Place, r.Last))
		case !src.Input && f.NeedsData && t.Has(src.Bit()):
			f.Data = append(f.Data, asDatum(src, r))
		}
	}
	if i := int(t>>cell.OriginShift) - 1; t.Has(cell.Wrapped) && i >= 0 && i < len(j.wraps) {
		w := j.wraps[i]
		f.Wrapped = &Wrap{w.in.Src.Pos, variableOf(w.in), w.N}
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
		if phi.Name != "" && cell.ScalarOf(phi.Type).Integer() && !c.T.Has(cell.Poison|cell.ViewBits) {
			f.Vars = append(slices.DeleteFunc(f.Vars, func(v Var) bool { return v.Name == phi.Name }), Var{phi.Name, c.N})
		}
	}
}

// variableOf names the variable that an operation updates or sets, if any.
func variableOf(in *decode.Instr) string {
	v := in.Src
	for in.Role&decode.Carrying != 0 && v.Name == "" && len(v.Args) > 0 && v.Op != ir.Phi && v.Op != ir.Load {
		v = v.Args[0]
	}
	return v.Name
}

func asInput(p *trial.Place, n int64) Input {
	if p.Base == nil {
		return Input{p.Term(), n, p.Name()}
	}
	distance := &ir.Term{Op: ir.PtrDiff, Int: p.Stride(), Args: []*ir.Term{p.Term(), p.Base.Term()}}
	return Input{distance, n, p.Name() + " - " + p.Base.Name()}
}

func asDatum(s *trial.Source, r trial.Reading) Datum {
	d := Datum{Source: r.Site.Source(), Pos: r.Site.Pos, Name: s.Field, Value: r.Last, Float: r.Typ.Class == cell.Floating, Varies: r.Varies}
	if s.Place != nil {
		d.Name = s.Place.Name()
	}
	return d
}

// A wrapSite is the latest wrap at one operation.
type wrapSite struct {
	in *decode.Instr
	N  int64
}

func (j *judge) noteWrap(in *decode.Instr, n int64, t cell.Tag) cell.Tag {
	if t.Has(cell.Raw) {
		return t
	}
	i := slices.IndexFunc(j.wraps, func(w wrapSite) bool { return w.in == in })
	if i < 0 {
		i, j.wraps = len(j.wraps), append(j.wraps, wrapSite{in: in})
	}
	j.wraps[i].N = n
	return t&^cell.OriginBits | cell.Wrapped | cell.Tag(i+1)<<cell.OriginShift
}
