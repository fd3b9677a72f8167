package finding

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"dspcheck/analysis"
	"dspcheck/cr"
	"dspcheck/regions"
)

// overrun says how far outside a breach goes. Beyond its first access, that is a bound.
func overrun(actor string, b regions.Breach) string {
	distance, first, where := ceilDiv(b.Overhang(), b.UnitSize), ceilDiv(b.Offset+b.Size-b.Extent, b.UnitSize), "past the end of"
	if b.Offset < 0 {
		distance, first, where = ceilDiv(-b.Overhang(), b.UnitSize), ceilDiv(-b.Offset, b.UnitSize), "before the start of"
	}
	amount := Count(distance, b.Unit)
	if distance > first {
		amount = "up to " + amount
	}
	return fmt.Sprintf("%s %s %s %s %s", actor, Verb(b.Write), amount, where, b.Limit)
}

func diagram(b regions.Breach) *analysis.Overrun {
	return &analysis.Overrun{
		Buffer: b.Limit, Unit: b.Unit, Length: b.Extent / b.UnitSize, Write: b.Write,
		First: floorDiv(b.Lo, b.UnitSize), Last: floorDiv(b.Hi-1, b.UnitSize),
	}
}

// reach says how far the code goes, and how much there is.
func reach(o *regions.Obligation, e *regions.Evidence) string {
	length := Count(e.Extent/e.UnitSize, e.Unit)
	room, symbolic := e.Limit+" has "+length, e.Limit+" has "+length
	switch {
	case e.Pair != nil:
		symbolic = fmt.Sprintf("%s is taken to end where %s says", e.Pair.Pointer, e.Pair.Length)
		room = symbolic + ", after " + length
	case o.Declared != nil:
		room, symbolic = "with these values the design allows "+length, "the design allows "+e.Limit
	case e.Sized.Line > 0 && e.Input != nil:
		room = fmt.Sprintf("the size in line %d comes to only %s", e.Sized.Line, length)
		symbolic = room
	}
	// The rounding in a loop's last step is plainer in numbers.
	if region, text, ok := formula(o, e); ok && (e.Pair == nil || region.Hi.Find(func(x *cr.Sym) bool { return x.Kind() != cr.KindVar }) == nil) {
		if region.Lo.IsConst() && region.Hi.IsConst() && o.Declared != nil {
			return text + "; " + room
		}
		if !region.Hi.IsConst() && o.Declared == nil && e.Pair == nil {
			text += fmt.Sprintf(", and gets to %s %d", e.Unit, floorDiv(max(e.Offset, min(e.Extent, e.Offset+e.Size-1)), e.UnitSize))
		}
		return text + "; " + symbolic
	}
	if span, ok := o.Span(); ok && len(o.Calls) == 1 && o.Buffer.Kind == regions.GivenBuffer && len(o.Counters) > 0 && e.Pair == nil &&
		!span.Hi.IsConst() && Readable(span.Lo, span.Hi) && span.Buffer.Element == e.UnitSize {
		return fmt.Sprintf("%s %s %s, which takes in %s here; %s", caller(o), Verb(o.Write), span, touched(e.Breach), room)
	}
	if o.Demanded != nil {
		return fmt.Sprintf("its design names %s, which is %s here; %s", o.Demanded.Text, touched(e.Breach), room)
	}
	if e.Hi-e.Lo > e.Size {
		subject := "the loop"
		if len(o.Calls) > 0 {
			subject = caller(o)
		}
		return fmt.Sprintf("%s %s %s; %s", subject, Verb(o.Write), touched(e.Breach), room)
	}
	return fmt.Sprintf("the %s is of %s; %s", Noun(o.Write), touched(e.Breach), room)
}

// touched returns the units that a breach covers, as in "elements 0 to 7".
func touched(b regions.Breach) string {
	d := diagram(b)
	if d.First == d.Last {
		return fmt.Sprintf("%s %d", b.Unit, d.First)
	}
	return fmt.Sprintf("%ss %d to %d", b.Unit, d.First, d.Last)
}

// formula gives the region of a call or a loop in the names of the source, if
// that is plain and counts in the units of the limit.
func formula(o *regions.Obligation, e *regions.Evidence) (region regions.Region, text string, ok bool) {
	fits := func(r regions.Region) bool {
		agrees := !r.Hi.IsConst() || !r.Lo.IsConst() || o.Declared != nil || r.Hi.Is(e.Hi) && r.Lo.Is(e.Lo)
		return agrees && Readable(r.Lo, r.Hi) && r.Buffer.Element == e.UnitSize && r.Buffer.Kind != regions.SeveralBuffer && r.Buffer.Kind != regions.NoBuffer
	}
	if p := e.Passing; p != nil {
		if p.Region == nil || !fits(*p.Region) || !Readable(p.Need.Lo, p.Need.Hi) {
			return region, "", false
		}
		text = fmt.Sprintf("%s %s %s", p.Callee, Verb(o.Write), p.Need.Region)
		var given []string
		for _, a := range p.Arguments {
			if value := Expr(a.Value); a.Name != value {
				given = append(given, a.Name+" = "+value)
			}
		}
		switch {
		case len(given) > 0:
			text += ": with " + strings.Join(given, ", ") + " that is " + p.Region.String()
		case p.Region.String() != p.Need.String():
			text += ": that is " + p.Region.String()
		}
		return *p.Region, text, true
	}
	if len(o.Counters) == 0 || len(o.Calls) > 0 || o.Buffer.Kind == regions.MemberBuffer && o.Buffer.Name != e.Limit {
		return region, "", false
	}
	region, ok = o.Span()
	return region, fmt.Sprintf("the loop %s %s", Verb(o.Write), region), ok && fits(region)
}

// guard says what is wrong with the test that lets the value through. That of a
// loop is for the rule to judge, and those of received data are on its path.
func guard(pass *analysis.Pass, o *regions.Obligation, e *regions.Evidence) string {
	g := e.Guard
	if g == nil || g.Exit || g.Pos.Line == 0 || e.Input != nil {
		return ""
	}
	test := fmt.Sprintf("the test %s in line %d", quote(pass, g.Pos), g.Pos.Line)
	switch {
	case testsLate(o, e):
		return test + " comes after the " + Noun(o.Write)
	case g.Flaw == regions.OneSided:
		return test + " keeps out no negative value"
	case g.Flaw == regions.Wrapping:
		return test + " is made on a value that has wrapped"
	}
	return test + " lets that through"
}

// testsLate reports whether the access is part of a condition, and its guard stands behind
// it: in that condition, as in p[i] && i < n, or in the body of its loop.
func testsLate(o *regions.Obligation, e *regions.Evidence) bool {
	g, b := e.Guard, o.Value.Block
	if g == nil || o.Write || g.Pos.File != o.Site.File {
		return false
	}
	headsLoop := e.Pair != nil && len(o.Calls) == 0 && b.Loop != nil && b.Control != nil && b.Control.Pos.Line == o.Site.Line &&
		slices.ContainsFunc(b.Succs, func(s *analysis.Block) bool { return !b.Loop.Contains(s) })
	return g.Pos.Line == o.Site.EndLine && g.Pos.Col >= o.Site.EndCol || headsLoop && g.Pos.Line > o.Site.EndLine
}

// negativeLength reports whether a library function is given more than half of a
// 32-bit address space, which is what becomes of a negative number.
func negativeLength(o *regions.Obligation, e *regions.Evidence) bool {
	return e.Size >= 1<<31 && e.Size < 1<<32 && e.Wrapped == nil && o.Func.Unit.PointerBits == 32
}

// showsVariables reports whether the state of the loops helps. In a callee whose
// whole region is given in terms of its arguments, it does not.
func showsVariables(o *regions.Obligation, e *regions.Evidence) bool {
	return len(o.Calls) == 0 || e.Hi-e.Lo == e.Size || e.Passing == nil
}

// Trigger returns the lines that give the values under which fn fails.
func Trigger(fn *analysis.Func, e *regions.Evidence) []string { return trigger(fn, e, false) }

func trigger(fn *analysis.Func, e *regions.Evidence, inLoops bool) []string {
	var lines, values, when []string
	for _, o := range e.Origins {
		switch {
		case o.Kind == regions.FromCaller:
			values = append(values, o.Name+" = "+o.Value)
		case e.Passing != nil && e.Passing.Region != nil && e.Passing.Region.Hi.IsConst() && o.Pos.File != fn.Pos.File:
			// The call is wrong by its constants, and this only let some earlier callee return.
		case o.Varies:
			values = append(values, o.Name+" ends as "+o.Value)
		default:
			values = append(values, o.Name+" is "+o.Value)
		}
	}
	values = slices.Compact(values)
	for _, v := range e.Variables {
		// A parameter that the loop counts down would seem to have two values.
		told := slices.ContainsFunc(e.Origins, func(o regions.Origin) bool { return o.Name == v.Name })
		if !slices.ContainsFunc(fn.Params, func(p *analysis.Value) bool { return p.Name == v.Name }) && !passed(e, v.Name) && !told {
			when = append(when, fmt.Sprintf("%s = %d", v.Name, v.Value))
		}
	}
	text := "it happens"
	if len(values) > 0 {
		text += " if " + strings.Join(values, ", ") + ","
	}
	switch {
	case !inLoops:
	case len(when) > 0:
		text += " when " + strings.Join(when, ", ")
	case e.Iteration > 0 && e.Iteration <= math.MaxUint32:
		text += fmt.Sprintf(" in iteration %d", e.Iteration)
	}
	if e.History != nil {
		lines = append(lines, historyLine(e.History))
	}
	if text != "it happens" {
		lines = append(lines, strings.TrimSuffix(text, ","))
	}
	if w := e.Wrapped; w != nil {
		lines = append(lines, fmt.Sprintf("%s wraps to %d in line %d", w.Name, w.Value, w.Pos.Line))
	}
	return lines
}

func passed(e *regions.Evidence, name string) bool {
	return e.Passing != nil && slices.ContainsFunc(e.Passing.Arguments, func(a regions.Argument) bool { return a.Name == name })
}

func ceilDiv(a, b int64) int64 { return (a + b - 1) / b }

func floorDiv(a, b int64) int64 {
	if a < 0 {
		return -ceilDiv(-a, b)
	}
	return a / b
}
