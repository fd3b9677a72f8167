package overlap

import (
	"dspcheck/cr"
	"dspcheck/internal/ir"
	"dspcheck/regions/internal/describe"
	"dspcheck/regions/internal/engine"
	"dspcheck/regions/internal/verdict"
	"dspcheck/regions/internal/witness"
)

// A Finding is a pair that overlaps, or is not proved apart.
type Finding struct {
	Func *verdict.Func
	// Path is the calls from Func down to what makes the demand, and that itself.
	Path []*ir.Value
	// Origin is the position of the copy or the function that makes the demand.
	Origin ir.Pos
	Callee *ir.Object // nil for a copy
	Clause *ir.Clause // nil but for a separate clause
	Names  [2]string
	// Sides are where the two lie, or nil unless both have closed forms.
	Sides []Side

	Fault  *witness.Fault // nil for a doubt
	Object string         // the name of what both lie in, if there is a Fault and it has one
	Doubt  string
}

// A Side is the bytes Lo up to but excluding Hi of Root.
type Side struct {
	Root   *engine.Root
	Lo, Hi cr.Expr
}

func (c *checker) finding(s *suspect) Finding {
	f := Finding{
		Func: c.fn, Path: s.path(), Origin: s.origin(), Callee: s.callee, Clause: s.clause,
		Names: s.names, Sides: s.regions(), Fault: s.fault, Doubt: s.cause,
	}
	if s.fault != nil {
		f.Object, f.Doubt = s.object(), ""
	}
	return f
}

func (c *checker) doubt(s *suspect) {
	if c.pass.Strict && !s.doubted {
		c.findings = append(c.findings, c.finding(s))
	}
}

func (s *suspect) object() string {
	switch {
	case len(s.clashes) > 0 && member(s.clashes[0].a.Access.Root):
		return describe.Name(s.clashes[0].a.Access.Root)
	case len(s.clashes) > 0 && s.clashes[0].a.Root.Kind != engine.Unknown:
		return describe.Name(s.clashes[0].a.Root)
	case s.fault.Object != nil:
		return describe.Object(s.fault.Object)
	}
	return ""
}

// regions says where the two sides lie, if they have closed forms.
func (s *suspect) regions() []Side {
	if len(s.clashes) == 0 {
		return nil
	}
	var sides []Side
	for _, p := range []engine.Piece{s.clashes[0].a, s.clashes[0].b} {
		if a := p.Access; member(a.Root) {
			p.Root, p.Lo, p.Hi = a.Root, a.Lo, a.Hi
		}
		lo, hi, ok := p.Lo, p.Hi, s.at != nil && p.Access.Loop == nil && s.result.ClosedForm(p.Lo) && s.result.ClosedForm(p.Hi)
		if !ok {
			lo, hi, ok = s.result.Span(&engine.Access{Lo: p.Lo, Hi: p.Hi, Facts: p.Facts})
		}
		if !ok || p.Root.Kind == engine.Unknown {
			return nil
		}
		var prover cr.Prover
		sides = append(sides, Side{p.Root, prover.Simplify(p.Facts, lo), prover.Simplify(p.Facts, hi)})
	}
	return sides
}
