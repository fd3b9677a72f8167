// Package finding words what the rules on bounds have in common: what is touched,
// what is there, and the values that bring it about. A rule adds what only it
// knows. The package uses nothing but the public side of package regions.
package finding

import (
	"cmp"
	"fmt"

	"dspcheck/analysis"
	"dspcheck/regions"
)

// Defect returns the diagnostic for an obligation that e breaks.
func Defect(pass *analysis.Pass, o *regions.Obligation, e *regions.Evidence) analysis.Diagnostic {
	d := analysis.Diagnostic{Pos: o.Site, Level: e.Level, Func: o.Func.Name, Flow: historyFlow(e.History)}
	switch o.Kind {
	case regions.Promise:
		d.Message = fmt.Sprintf("%s returns without ensuring %s", caller(o), o.Clause.Text)
	case regions.Precondition:
		d.Message = fmt.Sprintf("this call breaks what %s requires: %s", o.Callee, o.Clause.Text)
	case regions.NoOverflow:
		t := o.Value.Type
		d.Message = fmt.Sprintf("%s overflows %s in computing an index", caller(o), t.Name)
		d.Details = append(d.Details, fmt.Sprintf("the operands of %s are %d and %d, and %s has %d bits",
			pass.Source(o.Pos), e.Operands[0], e.Operands[1], t.Name, t.Bits))
	case regions.Writable:
		d.Message = fmt.Sprintf("%s writes to %s, which the design only lets it read", actor(o), o.Declared.Text)
	default:
		d.Message = overrun(actor(o), e.Breach)
		d.Details = append(d.Details, reach(o, e))
	}
	for _, other := range e.Others {
		d.Details = append(d.Details, overrun("it also", other))
	}
	d.Details = append(d.Details, Trigger(o.Func, e)...)
	if o.Value == nil {
		return d
	}
	if d.Related = Path(o.Calls, o.Pos, arrival(o)); len(o.Calls) == 0 && chain(o) != "" {
		d.Details = append(d.Details, chain(o))
	}
	switch {
	case o.Demanded != nil && o.Demanded.Pos.File == "", o.Clause != nil && o.Clause.Pos.File == "":
		d.Details = append(d.Details, "the design is built in: dspcheck --print-model "+o.Callee+" shows it")
	case o.Demanded != nil:
		d.Related = append(d.Related, analysis.Related{Pos: o.Demanded.Pos, Message: "the design of " + o.Callee + " is here"})
	case o.Clause != nil:
		d.Related = append(d.Related, analysis.Related{Pos: o.Clause.Pos, Message: "the clause is here"})
	}
	return d
}

// Doubt returns the warning that a strict check gives for an open obligation.
func Doubt(o *regions.Obligation) analysis.Diagnostic {
	d := analysis.Diagnostic{Pos: o.Site, Level: analysis.Warning, Func: o.Func.Name, Details: []string{o.Cause}}
	target := o.Buffer.Name
	if o.Buffer.Kind == regions.NoBuffer {
		target = "an object"
	}
	switch {
	case o.Kind == regions.Promise:
		d.Message = fmt.Sprintf("%s is not proved to ensure %s", o.Func.Name, o.Clause.Text)
	case o.Kind != regions.InBounds:
		d.Message = fmt.Sprintf("this call is not proved to meet what %s needs", callee(o.Callee))
	case len(o.Calls) > 0:
		d.Message = fmt.Sprintf("%s is not proved to stay inside %s", caller(o), target)
	case o.Callee != "":
		d.Message = fmt.Sprintf("%s is not proved to stay inside %s", o.Callee, o.Buffer.Name)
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
		path = append(path, analysis.Related{Pos: c.Pos, Message: "through this call of " + callee(c.Callee)})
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
	text := "the " + Noun(o.Write) + " is here"
	switch {
	case o.Kind == regions.NoOverflow:
		return "the overflow is here"
	case o.Value.Op == analysis.OpCall:
		return "the call is here"
	case chain(o) != "":
		text += ": " + chain(o)
	}
	return text
}
