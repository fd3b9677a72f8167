package finding

import (
	"fmt"
	"slices"

	"dspcheck/analysis"
	"dspcheck/internal/ir"
	"dspcheck/regions/internal/describe"
	"dspcheck/regions/internal/engine"
	"dspcheck/regions/internal/witness"
)

// defect words f, together with the other faults that it brings with it.
func (w writer) defect(f *witness.Fault, others []*witness.Fault) analysis.Diagnostic {
	d := analysis.Diagnostic{Level: analysis.Error, Func: w.fn.Name}
	if f.NeedsData || f.Round > 0 {
		d.Level = analysis.Warning
	}
	steps := path(f)
	actor := w.fn.Name
	if len(steps) > 0 {
		actor = steps[0].callee
	}
	if f.Access != nil {
		d.Pos = f.Access.Pos
	}
	switch f.Kind {
	case witness.Ensures:
		d.Pos, d.Message = f.Clause.Pos, fmt.Sprintf("%s returns without ensuring %s", actor, f.Clause.Text)
	case witness.Requires:
		d.Message = fmt.Sprintf("this call breaks what %s requires: %s", f.Callee.Name, f.Clause.Text)
	case witness.Overflow:
		d.Message = fmt.Sprintf("%s overflows %s in computing an index", actor, f.Access.Type.Name)
		d.Details = append(d.Details, fmt.Sprintf("the operands of %s are %d and %d, and %s has %d bits",
			w.pass.Source(f.Access.Pos), f.Operands[0], f.Operands[1], f.Access.Type.Name, f.Access.Type.Bits))
	case witness.ReadOnlyRegion:
		d.Message = fmt.Sprintf("%s writes to %s, which the design only lets it read", w.actor(f, actor), f.Region.Text)
	default:
		d.Message = overrun(w.actor(f, actor), f)
		d.Details = append(d.Details, w.reach(f))
	}
	for _, other := range others {
		d.Details = append(d.Details, overrun("it also", other))
	}
	d.Details = append(d.Details, w.evidence(f)...)
	w.locate(&d, f, steps)
	return d
}

// actor names who makes the access: a callee with a design, or a library function, does so itself.
func (w writer) actor(f *witness.Fault, caller string) string {
	switch {
	case caller != w.fn.Name:
	case f.Callee != nil:
		return f.Callee.Name
	case f.Access.Op != ir.Load && f.Access.Op != ir.Store && f.Access.Name != "":
		return f.Access.Name
	}
	return caller
}

// A limit is what a fault passed.
type limit struct {
	name string
	unit string
	size int64 // of a unit, in bytes
}

func limitOf(f *witness.Fault) limit {
	l := limit{unit: "element", size: 1}
	switch {
	case f.Member != "":
		l.name, l.size = f.Member, accessSize(f)
	case f.Region != nil:
		l.name, l.size = f.Region.Text, f.Region.ElemSize
	case f.Object != nil:
		if l.name = describe.Object(f.Object); f.Object.Type != nil && f.Object.Type.Kind == ir.Array {
			l.size = describe.Element(f.Object.Type)
		} else {
			l.unit = "byte"
		}
	}
	if l.size <= 0 || f.Extent%l.size != 0 || l.size == 1 && accessSize(f) > 1 {
		l.unit, l.size = "byte", 1
	}
	return l
}

func accessSize(f *witness.Fault) int64 {
	switch v := f.Access; {
	case f.Needs != nil:
		return f.Needs.ElemSize
	case v.Op == ir.Load:
		return v.Type.Size
	case v.Op == ir.Store:
		return v.Args[1].Type.Size
	}
	return 1
}

func ceilDiv(a, b int64) int64 { return (a + b - 1) / b }

func overrun(actor string, f *witness.Fault) string {
	l := limitOf(f)
	where := describe.Count(ceilDiv(f.Offset+f.Size-f.Extent, l.size), l.unit) + " past the end of"
	if f.Offset < 0 {
		where = describe.Count(ceilDiv(-f.Offset, l.size), l.unit) + " before the start of"
	}
	return fmt.Sprintf("%s %s %s %s", actor, describe.Verb(f.Write), where, l.name)
}

// locate puts a finding where the fix belongs, with the path from there to the access.
func (w writer) locate(d *analysis.Diagnostic, f *witness.Fault, steps []step) {
	if f.Access == nil {
		return
	}
	if f.Needs != nil && f.Operand > 0 && f.Operand <= len(f.Access.ArgPos) {
		d.Pos = f.Access.ArgPos[f.Operand-1]
	}
	if len(steps) > 0 {
		for _, s := range steps[1:] {
			d.Related = append(d.Related, analysis.Related{Pos: s.pos, Message: "through this call of " + s.callee})
		}
		d.Related = append(d.Related, analysis.Related{Pos: d.Pos, Message: w.arrival(f)})
		d.Pos = w.argument(f, steps[0])
	} else if chain := w.chain(f); chain != "" {
		d.Details = append(d.Details, chain)
	}
	switch {
	case f.Needs != nil:
		d.Related = append(d.Related, analysis.Related{Pos: f.Needs.Pos, Message: "the design of " + f.Callee.Name + " is here"})
	case f.Clause != nil:
		d.Related = append(d.Related, analysis.Related{Pos: f.Clause.Pos, Message: "the clause is here"})
	}
}

func (w writer) arrival(f *witness.Fault) string {
	text := "the " + describe.Noun(f.Write) + " is here"
	switch {
	case f.Kind == witness.Overflow:
		return "the overflow is here"
	case f.Access.Op == ir.Call:
		return "the call is here"
	}
	if chain := w.chain(f); chain != "" {
		text += ": " + chain
	}
	return text
}

// argument returns the argument of a call that carries the buffer, or else the call.
func (w writer) argument(f *witness.Fault, s step) ir.Pos {
	if a := w.callAccess(f); a != nil && a.Value.Via == nil && a.Operand > 0 && a.Operand <= len(s.args) {
		return s.args[a.Operand-1]
	}
	if i := slices.IndexFunc(s.args, func(p ir.Pos) bool { return f.Object != nil && w.pass.Source(p) == f.Object.Name }); i >= 0 {
		return s.args[i]
	}
	return s.pos
}

// callAccess returns what the outermost call of f needs on behalf of its access, or nil.
func (w writer) callAccess(f *witness.Fault) *engine.Access {
	if len(f.Calls) == 0 {
		return nil
	}
	for _, a := range w.fn.Own.Accesses {
		if a.Value == f.Calls[0] && a.Need != nil && a.Limited && a.Write == f.Write && leadsTo(a.Need, f.Access, map[*engine.Need]bool{}) {
			return a
		}
	}
	return nil
}

func leadsTo(n *engine.Need, access *ir.Value, seen map[*engine.Need]bool) bool {
	if n == nil || seen[n] {
		return false
	}
	seen[n] = true
	return slices.ContainsFunc(n.Origins, func(o engine.Origin) bool { return o.Value == access || leadsTo(o.Need, access, seen) })
}
