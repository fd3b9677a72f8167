package overlap

import (
	"maps"
	"slices"

	"dspcheck/cr"
	"dspcheck/internal/ir"
	"dspcheck/regions/internal/budget"
	"dspcheck/regions/internal/engine"
	"dspcheck/regions/internal/entry"
	"dspcheck/regions/internal/solve"
	"dspcheck/regions/internal/witness"
)

// confirm gives a fault to each suspect that has a witness.
func (c *checker) confirm(suspects []*suspect) {
	if len(suspects) == 0 {
		return
	}
	q := witness.Query{Func: c.fn.Func, Start: entry.IsMain(c.fn.Func), Steps: budget.OverlapShortRun, Cache: c.info.Witnesses, Memory: c.info.Program.Memory}
	sure := make([]*witness.Fault, len(suspects))
	var prover cr.Prover
	for i, s := range suspects {
		if prover.Steps() > budget.OverlapSolve && !q.Start {
			break
		}
		var hint witness.Inputs
		if sure[i], hint = s.solve(&prover); len(hint) > 0 && len(q.Hints) < budget.OverlapClashes {
			q.Hints = append(q.Hints, hint)
		}
	}
	out := witness.Search(q)
	adopt(suspects, out.Faults)
	for i, s := range suspects {
		if s.fault == nil {
			s.fault = sure[i]
		}
	}
	if out.Exhausted && slices.ContainsFunc(suspects, func(s *suspect) bool { return s.fault == nil && (q.Start || !s.onInputs) }) {
		if q.Steps = budget.OverlapLongRun; q.Start {
			q.Steps = budget.OverlapMainRun
		}
		adopt(suspects, witness.Search(q).Faults)
	}
}

func adopt(suspects []*suspect, faults []witness.Fault) {
	for _, f := range faults {
		if f.Kind != witness.Overlap {
			continue
		}
		path := append(slices.Clip(f.Calls), f.Access)
		if f.Other != nil {
			path = f.Calls[:f.Depth]
		}
		for _, s := range suspects {
			if (s.fault == nil || s.fault.NeedsData && !f.NeedsData) && slices.Equal(s.path(), path) && s.about(&f) {
				s.fault = &f
			}
		}
	}
}

// about reports whether a fault at the place of d is one of its two pointers.
func (d *demand) about(f *witness.Fault) bool {
	if d.callee == nil {
		return true
	}
	return (d.clause != nil) == (f.Clause != nil) && (d.names == f.Pointers || d.names == [2]string{f.Pointers[1], f.Pointers[0]})
}

// solve returns a fault that the closed forms make certain, or else inputs that are worth a run.
func (s *suspect) solve(p *cr.Prover) (*witness.Fault, witness.Inputs) {
	var hint witness.Inputs
	limit := p.Steps() + budget.OverlapSolve
	for _, c := range s.clashes {
		if p.Steps() > limit {
			break
		}
		m, ok := p.Solve(collision(c.a, elsewhen(c.b, c.loop)))
		if !ok {
			continue
		}
		if f := s.faultAt(c, m); f != nil {
			return f, nil
		}
		if hint == nil {
			hint = solve.Inputs(s.result, m)
		}
	}
	return nil, hint
}

func (s *suspect) faultAt(c clash, m cr.Model) *witness.Fault {
	second := maps.Clone(m)
	for l := c.b.Access.Loop; l != nil && c.loop != nil && l != c.loop.Parent; l = l.Parent {
		second[l.Counter.Rank()] = m[l.Counter.Rank()+later]
	}
	aLo, aHi, own, aOK := certain(c.a, s.result, m)
	bLo, bHi, _, bOK := certain(c.b, s.result, second)
	lo, hi := max(aLo, bLo), min(aHi, bHi)
	if !c.sure || !aOK || !bOK || lo >= hi {
		return nil
	}
	f := &witness.Fault{Kind: witness.Overlap, Object: c.a.Root.Object, Offset: lo, Size: hi - lo, Inputs: solve.Inputs(s.result, own)}
	if s.at == nil {
		f.Access, f.Other = c.a.Access.Value.Source(), c.b.Access.Value.Source()
	}
	return f
}

// certain returns the bytes of p under those values of m that a witness may
// choose, if they make sure that p is touched.
func certain(p engine.Piece, r *engine.Result, m cr.Model) (lo, hi int64, own cr.Model, ok bool) {
	own, ok = solve.Certain(r, p.Access, m)
	for _, c := range p.Choice {
		holds, known := c.Map(own.Eval).Decided()
		ok = ok && holds && known
	}
	lo, loKnown := own.Eval(p.Lo).Const()
	hi, hiKnown := own.Eval(p.Hi).Const()
	return lo, hi, own, ok && loKnown && hiKnown
}

// origin returns the place in the source that makes the demand.
func (d *demand) origin() ir.Pos {
	if d.at != nil {
		return d.at.Pos
	}
	return d.callee.Pos
}
