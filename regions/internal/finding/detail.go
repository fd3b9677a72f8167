package finding

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"dspcheck/cr"
	"dspcheck/internal/ir"
	"dspcheck/regions/internal/describe"
	"dspcheck/regions/internal/engine"
	"dspcheck/regions/internal/witness"
)

// reach says how far the code goes, and how much there is.
func (w writer) reach(f *witness.Fault) string {
	l := limitOf(f)
	room := Room(f)
	if a := w.callAccess(f); a != nil && a.Need.Root.Kind == engine.Given {
		text := fmt.Sprintf("%s %s %s", a.Callee.Name, describe.Verb(f.Write), describe.Region(a.Need.Root, a.Need.Lo, a.Need.Hi))
		var given []string
		for _, p := range a.Passed {
			if p.Name != p.Value.String() {
				given = append(given, p.Name+" = "+p.Value.String())
			}
		}
		if text += ":"; len(given) > 0 {
			text += " with " + strings.Join(given, ", ")
		}
		return fmt.Sprintf("%s that is %s; %s", text, describe.Region(a.Root, a.Lo, a.Hi), room)
	}
	if f.Needs != nil {
		return fmt.Sprintf("its design names %s, which is %s here; %s", f.Needs.Text, describe.Count(ceilDiv(f.Size, l.size), l.unit), room)
	}
	if a := w.ownAccess(f); a != nil && len(f.Calls) == 0 && a.Root.Kind != engine.Choice {
		if lo, hi, ok := w.fn.Own.Span(a); ok && a.Loop != nil {
			return fmt.Sprintf("the loop %s %s; %s", describe.Verb(f.Write), describe.Region(a.Root, lo, hi), room)
		}
	}
	first, last := floorDiv(f.Offset, l.size), floorDiv(f.Offset+f.Size-1, l.size)
	if first == last {
		return fmt.Sprintf("the %s is of %s %d; %s", describe.Noun(f.Write), l.unit, first, room)
	}
	return fmt.Sprintf("the %s is of %ss %d to %d; %s", describe.Noun(f.Write), l.unit, first, last, room)
}

func floorDiv(a, b int64) int64 {
	if a < 0 {
		return -ceilDiv(-a, b)
	}
	return a / b
}

// owner returns the function that holds the access of f.
func (w writer) owner(f *witness.Fault) *engine.Result {
	if len(f.Calls) == 0 {
		return w.fn.Own
	}
	targets, _ := w.info.Alias.Targets(f.Calls[len(f.Calls)-1])
	for _, o := range targets {
		if fn := w.info.Of(o.Func); fn != nil && slices.Contains(fn.Blocks, f.Access.Block) {
			return fn.Own
		}
	}
	return nil
}

// ownAccess returns the access of f as its own function sees it, or nil.
func (w writer) ownAccess(f *witness.Fault) *engine.Access {
	if r := w.owner(f); r != nil && f.Access.Op != ir.Call {
		for _, a := range r.Accesses {
			if a.Value == f.Access && a.Operand == f.Operand {
				return a
			}
		}
	}
	return nil
}

// chain gives the address of an access as a chain of recurrences, if it has one.
func (w writer) chain(f *witness.Fault) string {
	a := w.ownAccess(f)
	if a == nil || a.Loop == nil || a.Root.Kind == engine.Unknown || a.Lo.Rank() <= engine.InputRank || !w.owner(f).ClosedForm(a.Lo) {
		return ""
	}
	offset := new(cr.Prover).Simplify(a.Facts, a.Lo)
	if p := f.Access.Args[f.Operand]; p.Op == ir.Phi && p.Name != "" {
		return p.Name + " = " + describe.Chain(describe.Position(a.Root, offset), a.Loop)
	}
	return "its index is " + describe.Chain(cr.Floor(offset, cr.Int(describe.Element(a.Root.Type))), a.Loop)
}

// evidence gives the values that trigger a fault.
func (w writer) evidence(f *witness.Fault) []string {
	var lines, values []string
	for _, in := range f.Inputs {
		values = append(values, fmt.Sprintf("%s = %d", in.Name, in.Value))
	}
	for _, d := range f.Data {
		// Of a string, only the last byte read is known, and that is its terminator.
		if d.Source == nil || d.Source.Op != ir.StrLen {
			values = append(values, w.datum(d))
		}
	}
	var when []string
	for _, v := range f.Vars {
		if w.counts(f, v.Name) {
			when = append(when, fmt.Sprintf("%s = %d", v.Name, v.Value))
		}
	}
	text := "it happens"
	if len(values) > 0 {
		text += " if " + strings.Join(values, ", ") + ","
	}
	switch {
	case len(when) > 0:
		text += " when " + strings.Join(when, ", ")
	case len(f.Loops) > 0:
		text += fmt.Sprintf(" in iteration %d", f.Loops[len(f.Loops)-1].Iteration+1)
	}
	if f.Round > 0 {
		text += fmt.Sprintf(" in call %d of %s", f.Round+1, w.fn.Name)
	}
	if text != "it happens" {
		lines = append(lines, strings.TrimSuffix(text, ","))
	}
	if wrap := f.Wrapped; wrap != nil {
		name := wrap.Name
		if name == "" {
			name = w.pass.Source(wrap.Pos)
		}
		lines = append(lines, fmt.Sprintf("%s wraps to %d in line %d", name, wrap.Value, wrap.Pos.Line))
	}
	return lines
}

// counts reports whether a variable of the loops around a fault is one that an
// address or a branch depends on. A running sum would only distract.
func (w writer) counts(f *witness.Fault, name string) bool {
	for _, r := range []*engine.Result{w.fn.Final, w.owner(f)} {
		if r != nil && slices.ContainsFunc(r.Loops, func(l *engine.Loop) bool {
			return slices.ContainsFunc(l.Variables, func(v *engine.Variable) bool { return v.Name == name && v.Length })
		}) {
			return true
		}
	}
	return false
}

func (w writer) datum(d witness.Datum) string {
	name := w.pass.Source(d.Pos)
	if name == "" || len(name) > 40 {
		name = d.Name
	}
	value := fmt.Sprint(d.Value)
	if d.Float {
		value = fmt.Sprint(math.Float64frombits(uint64(d.Value)))
	}
	if d.Varies {
		return name + " ends as " + value
	}
	return name + " is " + value
}
