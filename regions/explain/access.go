package explain

import (
	"fmt"
	"slices"
	"strings"

	"dspcheck/cr"
	"dspcheck/internal/ir"
	"dspcheck/regions/internal/describe"
	"dspcheck/regions/internal/engine"
	"dspcheck/regions/internal/verdict"
	"dspcheck/regions/internal/witness"
)

// accesses lists those that stand directly in l, or in no loop.
func (w *writer) accesses(depth int, l *engine.Loop) {
	type operand struct {
		value *ir.Value
		index int
	}
	settled := map[operand]*verdict.Access{}
	for _, a := range w.fn.Accesses {
		settled[operand{a.Value, a.Operand}] = a
	}
	var rows [][]string
	for _, a := range w.result.Accesses {
		s := settled[operand{a.Value, a.Operand}]
		if a.Loop != l || s == nil || s.Verdict <= engine.Bounded && plainVariable(a) {
			continue
		}
		text := w.files.Text(outermost(a.Value.Pos, a.Value.Via))
		row := slices.Concat([]string{lineOf(outermost(a.Value.Pos, a.Value.Via).Line), excerpt(text, 32)}, w.extent(a), []string{w.verdict(a, s)})
		if !slices.ContainsFunc(rows, func(known []string) bool { return slices.Equal(known, row) }) {
			rows = append(rows, row)
		}
	}
	w.table(depth, "accesses", rows)
}

// plainVariable reports whether a is a variable or a member named outright, which is not worth a line.
func plainVariable(a *engine.Access) bool {
	t := a.Root.Type
	return a.Lo.IsConst() && a.Hi.IsConst() && (a.Value.Field != "" || a.Root.Kind == engine.Object && t != nil && t.Kind != ir.Array)
}

// extent returns what an access touches each time, and in all.
func (w *writer) extent(a *engine.Access) []string {
	if a.Root.Kind == engine.Unknown || a.Root.Kind == engine.Fixed || a.Root.Kind == engine.Null {
		return []string{describe.Verb(a.Write), ""}
	}
	const maxShown = 24
	each := describe.Name(a.Root) + "[?]"
	if lo, hi := w.prover.Simplify(a.Facts, a.Lo), w.prover.Simplify(a.Facts, a.Hi); lo.Size()+hi.Size() <= maxShown {
		// An index that is made of several values that are not followed says nothing.
		if text := w.region(a.Root, lo, hi); strings.Count(text, "<")-strings.Count(text, " <= ") <= 1 {
			each = text
		}
	}
	all := ""
	if lo, hi, ok := w.result.Span(a); ok && w.region(a.Root, lo, hi) != each {
		all = "in all " + w.region(a.Root, lo, hi)
	}
	return []string{describe.Verb(a.Write) + " " + each, all}
}

func (w *writer) verdict(a *engine.Access, s *verdict.Access) string {
	switch s.Verdict {
	case engine.Unproved:
		return "unknown: " + s.Cause
	case engine.Violated:
		return "violated" + w.breach(func(f *witness.Fault) bool { return f.Access == a.Value })
	default:
		return s.Verdict.String()
	}
}

// breach says whose fault a violation is, and what room there was.
func (w *writer) breach(match func(*witness.Fault) bool) string {
	for _, fn := range append([]*verdict.Func{w.fn}, w.info.Funcs()...) {
		i := slices.IndexFunc(fn.Defects, match)
		if i < 0 {
			continue
		}
		f := fn.Defects[i]
		if fn != w.fn && len(f.Calls) > 0 {
			return fmt.Sprintf(" when called from %s:%d: %s", w.files.Local(f.Calls[0].Pos.File), f.Calls[0].Pos.Line, describe.Room(f))
		}
		return ": " + describe.Room(f)
	}
	return ""
}

// doubted reports whether a check leaves something about a call unsettled.
func (w *writer) doubted(call *ir.Value) bool {
	return slices.ContainsFunc(w.fn.Doubts, func(d verdict.Doubt) bool {
		return d.Value != nil && append(engine.Path(d.Value), d.Value.Source())[0] == call
	})
}

// callRegions lists what a call touches in the caller's terms.
func (w *writer) callRegions(c *engine.Call) [][]string {
	var rows [][]string
	for _, a := range widest(&w.prover, w.result, c) {
		fault := func(f *witness.Fault) bool {
			return (len(f.Calls) > 0 && f.Calls[0] == c.Value && (a.Need == nil || a.Need.StandsFor(f.Access)) || f.Access == c.Value) && f.Kind <= witness.ReadOnlyRegion
		}
		text := a.Verdict.String()
		switch {
		case a.Limited && slices.ContainsFunc(w.fn.Defects, fault):
			text = "violated" + w.breach(fault)
		case a.Verdict == engine.Unproved && (w.doubted(c.Value) || w.fn.Final == w.fn.Own):
			text += ": " + a.Cause
		case a.Verdict == engine.Unproved:
			text = "settled in the body of " + c.Callee.Name
		}
		rows = append(rows, append(w.extent(a), text))
	}
	return rows
}

// widest returns the accesses of a call that no other covers.
func widest(p *cr.Prover, r *engine.Result, c *engine.Call) []*engine.Access {
	covers := func(a, b *engine.Access) bool {
		return a.Root.Same(b.Root) && (a.Write || !b.Write) && a.Verdict >= b.Verdict &&
			p.Prove(b.Facts, cr.LE(a.Lo, b.Lo)) && p.Prove(b.Facts, cr.LE(b.Hi, a.Hi))
	}
	var list []*engine.Access
	for _, a := range r.Accesses {
		field := a.Root.Type != nil && a.Root.Type.Kind == ir.Struct && a.Hi.IsConst() && a.Verdict <= engine.Bounded
		if a.Value != c.Value || a.Callee != c.Callee || field || slices.ContainsFunc(list, func(b *engine.Access) bool { return covers(b, a) }) {
			continue
		}
		list = append(slices.DeleteFunc(list, func(b *engine.Access) bool { return covers(a, b) }), a)
	}
	return list
}
