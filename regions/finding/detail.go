package finding

import (
	"fmt"
	"strings"

	"dspcheck/analysis"
	"dspcheck/cr"
	"dspcheck/regions"
)

func overrun(actor string, b regions.Breach) string {
	where := Count(ceilDiv(b.Offset+b.Size-b.Extent, b.UnitSize), b.Unit) + " past the end of"
	if b.Offset < 0 {
		where = Count(ceilDiv(-b.Offset, b.UnitSize), b.Unit) + " before the start of"
	}
	return fmt.Sprintf("%s %s %s %s", actor, Verb(b.Write), where, b.Limit)
}

// reach says how far the code goes, and how much there is.
func reach(o *regions.Obligation, e *regions.Evidence) string {
	room := e.Limit + " has " + Count(e.Extent/e.UnitSize, e.Unit)
	if p := e.Passing; p != nil {
		text := fmt.Sprintf("%s %s %s:", p.Callee, Verb(o.Write), p.Need.Region)
		var given []string
		for _, a := range p.Arguments {
			if a.Name != a.Value.String() {
				given = append(given, a.Name+" = "+a.Value.String())
			}
		}
		if len(given) > 0 {
			text += " with " + strings.Join(given, ", ")
		}
		return fmt.Sprintf("%s that is %s; %s", text, p.Region, room)
	}
	if o.Demanded != nil {
		return fmt.Sprintf("its design names %s, which is %s here; %s", o.Demanded.Text, Count(ceilDiv(e.Size, e.UnitSize), e.Unit), room)
	}
	if len(o.Counters) > 0 && o.Value.Block.Index < len(o.Func.Blocks) && o.Func.Blocks[o.Value.Block.Index] == o.Value.Block && o.Buffer.Kind != regions.SeveralBuffer {
		if span, ok := o.Span(); ok {
			return fmt.Sprintf("the loop %s %s; %s", Verb(o.Write), span, room)
		}
	}
	first, last := floorDiv(e.Offset, e.UnitSize), floorDiv(e.Offset+e.Size-1, e.UnitSize)
	if first == last {
		return fmt.Sprintf("the %s is of %s %d; %s", Noun(o.Write), e.Unit, first, room)
	}
	return fmt.Sprintf("the %s is of %ss %d to %d; %s", Noun(o.Write), e.Unit, first, last, room)
}

// chain gives the address of an access as a chain of recurrences, if it has one.
func chain(o *regions.Obligation) string {
	if len(o.Counters) == 0 || o.Buffer.Kind == regions.NoBuffer || !o.Closed || o.Offset.Rank() < o.Counters[0].Rank() {
		return ""
	}
	offset := new(cr.Prover).Simplify(o.Facts, o.Offset)
	if p := o.Value.Args[o.Operand]; p.Op == analysis.OpPhi && p.Name != "" {
		// The lowest rank is written first, so the inputs move up by one.
		base := cr.Var(o.Buffer.Name, 1, cr.Interval{Lo: cr.NoMin, Hi: cr.NoMax})
		offset = offset.Rewrite(func(x *cr.Sym) (cr.Expr, bool) {
			if x.Kind() != cr.KindVar || x.Rank() >= o.Counters[0].Rank() {
				return cr.Expr{}, false
			}
			return cr.Var(x.Name(), x.Rank()+1, x.Expr().Interval()), true
		})
		return p.Name + " = " + cr.ChainOf(base.Add(offset.Over(o.Buffer.Element)), o.Counters...).String()
	}
	return "its index is " + cr.ChainOf(cr.Floor(offset, cr.Int(o.Buffer.Element)), o.Counters...).String()
}

// Trigger returns the lines that give the values under which fn fails.
func Trigger(fn *analysis.Func, e *regions.Evidence) []string {
	var lines, values, when []string
	for _, o := range e.Origins {
		switch {
		case o.Kind == regions.FromCaller:
			values = append(values, o.Name+" = "+o.Value)
		case o.Varies:
			values = append(values, o.Name+" ends as "+o.Value)
		default:
			values = append(values, o.Name+" is "+o.Value)
		}
	}
	for _, v := range e.Variables {
		when = append(when, fmt.Sprintf("%s = %d", v.Name, v.Value))
	}
	text := "it happens"
	if len(values) > 0 {
		text += " if " + strings.Join(values, ", ") + ","
	}
	switch {
	case len(when) > 0:
		text += " when " + strings.Join(when, ", ")
	case e.Iteration > 0:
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

func ceilDiv(a, b int64) int64 { return (a + b - 1) / b }

func floorDiv(a, b int64) int64 {
	if a < 0 {
		return -ceilDiv(-a, b)
	}
	return a / b
}
