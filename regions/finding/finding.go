// Package finding words what the rules on bounds have in common: what is touched,
// what is there, the values that bring it about, and what would mend it. A rule
// adds what only it knows.
package finding

import (
	"cmp"
	"fmt"
	"slices"

	"dspcheck/analysis"
	"dspcheck/regions"
)

// Defect returns the diagnostic for an obligation that e breaks. The lines of how,
// unless they are empty, say what the rule knows of how that comes about.
func Defect(pass *analysis.Pass, o *regions.Obligation, e *regions.Evidence, how ...string) analysis.Diagnostic {
	d := analysis.Diagnostic{Pos: o.Site, Level: e.Level, Func: o.Func.Name, Flow: historyFlow(e.History)}
	var lines []string
	switch o.Kind {
	case regions.Promise:
		d.Message = fmt.Sprintf("%s returns without ensuring %s", caller(o), o.Clause.Text)
	case regions.Precondition:
		d.Message = fmt.Sprintf("this call breaks what %s requires: %s", o.Callee, o.Clause.Text)
	case regions.NoOverflow:
		t := o.Value.Type
		d.Message = fmt.Sprintf("%s overflows %s in computing an index", caller(o), t.Name)
		lines = append(lines, fmt.Sprintf("the operands of %s are %d and %d, and %s has %d bits",
			quote(pass, o.Pos), e.Operands[0], e.Operands[1], t.Name, t.Bits))
	case regions.Writable:
		d.Message = fmt.Sprintf("%s writes to %s, which the design only lets it read", actor(o), o.Declared.Text)
	default:
		d.Message, d.Overrun = overrun(actor(o), e.Breach), diagram(e.Breach)
		if lines = append(lines, reach(o, e)); negativeLength(o, e) {
			lines = append(lines, fmt.Sprintf("that is a length of %d, taken as unsigned", e.Size-1<<32))
		}
	}
	for _, other := range e.Others {
		lines = append(lines, overrun("it also", other))
	}
	lines = slices.Concat(lines, trigger(o.Func, e, showsVariables(o, e)), []string{guard(pass, o, e)}, how, []string{mend(o, e)})
	d.Details = slices.DeleteFunc(lines, func(line string) bool { return line == "" })
	if o.Value != nil {
		d.Related = Path(o.Calls, o.Pos, arrival(o))
	}
	switch {
	case o.Demanded != nil && o.Demanded.Pos.File == "", o.Clause != nil && o.Clause.Pos.File == "":
		d.Details = append(d.Details, "the design is built in: dspcheck --print-model "+o.Callee+" shows it")
	case o.Demanded != nil:
		d.Related = append(d.Related, analysis.Related{Pos: o.Demanded.Pos, Message: "the design of " + o.Callee + " is here"})
	case o.Kind == regions.Precondition:
		d.Related = append(d.Related, analysis.Related{Pos: o.Clause.Pos, Message: "the clause is here"})
	}
	AddRepeats(&d, e)
	return d
}

// AddRepeats tells of the other places at which the defect shows, and lists the first few.
func AddRepeats(d *analysis.Diagnostic, e *regions.Evidence) {
	const listed = 3
	d.Repeats = e.Repeats
	for i, pos := range e.Repeats[:min(len(e.Repeats), listed)] {
		text := "the same defect shows here"
		if rest := len(e.Repeats) - listed; i == listed-1 && rest > 0 {
			text += ", and in " + Count(int64(rest), "more place")
		}
		d.Related = append(d.Related, analysis.Related{Pos: pos, Message: text})
	}
}

// Doubt returns the warning that a strict check gives for an open obligation. The
// lines of why, unless they are empty, say what else the rule knows.
func Doubt(o *regions.Obligation, why ...string) analysis.Diagnostic {
	d := analysis.Diagnostic{Pos: o.Site, Level: analysis.Warning, Func: o.Func.Name, Details: []string{o.Cause}}
	d.Details = slices.DeleteFunc(append(d.Details, why...), func(line string) bool { return line == "" })
	target := o.Buffer.Name
	if o.Buffer.Kind == regions.NoBuffer {
		target = "an object"
		if o.Pointer != "" {
			target = "what " + o.Pointer + " points to"
		}
	}
	switch {
	case o.Kind == regions.Promise:
		d.Message = fmt.Sprintf("%s is not proved to ensure %s", o.Func.Name, o.Clause.Text)
	case o.Kind != regions.InBounds:
		d.Message = fmt.Sprintf("this call is not proved to meet what %s needs", callee(o.Callee))
	case len(o.Calls) > 0:
		d.Message = fmt.Sprintf("%s is not proved to stay inside %s", caller(o), target)
	case o.Callee != "":
		d.Message = fmt.Sprintf("%s is not proved to stay inside %s", o.Callee, target)
	default:
		d.Message = fmt.Sprintf("this %s is not proved to stay inside %s", Noun(o.Write), target)
	}
	if len(o.Calls) > 0 {
		d.Related = []analysis.Related{{Pos: o.Pos, Message: "the access is here"}}
	}
	return d
}

// Path returns the way from the first of some calls down to end, which arrival
// describes. It is empty if there are no calls, since the finding then stands at end.
func Path(calls []regions.Call, end analysis.Pos, arrival string) []analysis.Related {
	if len(calls) == 0 {
		return nil
	}
	var path []analysis.Related
	for _, c := range calls[1:] {
		path = append(path, analysis.Related{Pos: c.Pos, Message: "through this call of " + cmp.Or(c.Callee, "a function pointer")})
	}
	return append(path, analysis.Related{Pos: end, Message: arrival})
}

func callee(name string) string { return cmp.Or(name, "the function called here") }

// caller names the function that runs at the site of o.
func caller(o *regions.Obligation) string {
	if len(o.Calls) > 0 {
		return callee(o.Calls[0].Callee)
	}
	return o.Func.Name
}

// actor names who makes the access: a callee with a design, or a library function, does so itself.
func actor(o *regions.Obligation) string {
	switch v := o.Value; {
	case caller(o) != o.Func.Name:
	case o.Callee != "":
		return o.Callee
	case v.Op != analysis.OpLoad && v.Op != analysis.OpStore && v.Name != "":
		return v.Name
	}
	return caller(o)
}

func arrival(o *regions.Obligation) string {
	switch {
	case o.Kind == regions.NoOverflow:
		return "the overflow is here"
	case o.Value.Op == analysis.OpCall:
		return "the call is here"
	}
	return "the " + Noun(o.Write) + " is here"
}
