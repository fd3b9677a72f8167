package overlap

import (
	"fmt"
	"slices"

	"dspcheck/analysis"
	"dspcheck/cr"
	"dspcheck/internal/ir"
	"dspcheck/regions/internal/describe"
	"dspcheck/regions/internal/engine"
	"dspcheck/regions/internal/finding"
)

// A result is a finding, before those that repeat another are dropped.
type result struct {
	analysis.Diagnostic
	origin    ir.Pos // of the copy or the function that makes the demand
	confirmed bool
}

// distinct keeps the strongest finding at each place. It drops the doubts that a
// defect explains, and what a helper that the front end inlined shows again in its callers.
func distinct(all []result) []result {
	type place struct {
		pos       ir.Pos
		confirmed bool
	}
	own, broken := map[place]bool{}, map[ir.Pos]bool{}
	for _, r := range all {
		own[place{r.Pos, r.confirmed}] = true
		if r.confirmed {
			broken[r.origin], broken[r.Pos] = true, true
		}
	}
	var kept []result
	index := map[ir.Pos]int{}
	for _, r := range all {
		repeats := slices.ContainsFunc(r.Related, func(step analysis.Related) bool {
			return step.Pos != r.Pos && (own[place{step.Pos, true}] || own[place{step.Pos, r.confirmed}])
		})
		switch i, seen := index[r.Pos]; {
		case repeats || !r.confirmed && (broken[r.Pos] || r.Pos == r.origin && broken[r.origin]):
		case !seen:
			index[r.Pos], kept = len(kept), append(kept, r)
		case r.Level > kept[i].Level || r.Level == kept[i].Level && len(r.Related) < len(kept[i].Related):
			kept[i] = r
		}
	}
	return kept
}

func (c *checker) defect(s *suspect) result {
	d := analysis.Diagnostic{Level: analysis.Error, Func: c.fn.Name}
	if s.fault.NeedsData {
		d.Level = analysis.Warning
	}
	d.Message = s.subject() + " overlap"
	if name := s.object(); name != "" {
		d.Message += " in " + name
	}
	if d.Details = s.regions(); len(d.Details) == 0 {
		d.Details = []string{fmt.Sprintf("both reach byte %d", s.fault.Offset)}
	}
	d.Details = append(d.Details, finding.Evidence(c.pass, c.info, c.fn, s.fault)...)
	if s.callee == nil && s.at.Name == "memcpy" {
		d.Details = append(d.Details, "memmove allows them to overlap")
	}
	s.locate(&d)
	if f := s.fault; f.Other != nil {
		d.Related = append(d.Related,
			analysis.Related{Pos: f.Other.Pos, Message: "one access is here"}, analysis.Related{Pos: f.Access.Pos, Message: "the other is here"})
	}
	return result{d, s.origin(), true}
}

func (c *checker) doubt(s *suspect) {
	if !c.pass.Strict || s.doubted {
		return
	}
	d := analysis.Diagnostic{Level: analysis.Warning, Func: c.fn.Name, Message: s.subject() + " are not proved to be apart"}
	if d.Details = s.regions(); len(d.Details) == 0 {
		d.Details = []string{s.cause}
	}
	s.locate(&d)
	c.findings = append(c.findings, result{d, s.origin(), false})
}

func (d *demand) subject() string {
	switch {
	case d.callee == nil:
		return "the source and the destination of " + d.at.Name
	case d.clause != nil:
		return fmt.Sprintf("%s and %s, which %s needs separate,", d.names[0], d.names[1], d.callee.Name)
	}
	return fmt.Sprintf("%s and %s, which restrict keeps apart in %s,", d.names[0], d.names[1], d.callee.Name)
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

func (s *suspect) locate(d *analysis.Diagnostic) {
	arrival := "the call is here"
	if s.callee == nil {
		arrival = "the copy is here"
	}
	finding.Trace(d, s.path(), arrival)
	if s.clause != nil {
		d.Related = append(d.Related, analysis.Related{Pos: s.clause.Pos, Message: "the clause is here"})
	}
}

// regions says where the two sides lie, if they have closed forms.
func (s *suspect) regions() []string {
	if len(s.clashes) == 0 {
		return nil
	}
	var text [2]string
	for i, p := range []engine.Piece{s.clashes[0].a, s.clashes[0].b} {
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
		text[i] = fmt.Sprintf("%s covers %s", s.names[i], describe.Region(p.Root, prover.Simplify(p.Facts, lo), prover.Simplify(p.Facts, hi)))
	}
	return []string{text[0] + ", and " + text[1]}
}
