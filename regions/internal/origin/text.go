package origin

import (
	"slices"
	"strings"

	"dspcheck/cr"
	"dspcheck/internal/ir"
	"dspcheck/regions/internal/entry"
	"dspcheck/regions/internal/formula"
)

// longestText stands for the length of a string that nothing limits.
const longestText = 1<<15 - 1

// textLength returns the origin of the length of the string that read measures.
// The outside chooses it if it writes the bytes, up to what their array has room
// for. A string that only unseen code passes is a Frame.
func (w *walk) textLength(read *ir.Value, at site) Origin {
	o := w.text(read.Args[0], 0, at.at(read))
	if o.Kind == Received && !o.Tested && filledToEnd(read, o.Range.Hi+1, at.fn) {
		o.Range.Hi++
	}
	return o
}

// text returns the origin of the length of the string that starts skip bytes after p.
func (w *walk) text(p *ir.Value, skip int64, at site) Origin {
	if w.spent() {
		return Origin{}
	}
	var o Origin
	switch room := roomAt(p); {
	case room > skip:
		if content := w.content(p, anyByte, at); content.Kind == Received {
			o = Origin{Kind: Received, Range: cr.Interval{Hi: room - skip - 1}, trail: content.trail}
		}
	case p.Op == ir.Convert && isPointer(p.Args[0]):
		return w.text(p.Args[0], skip, at)
	case p.Op == ir.PtrAdd && p.Args[1].Op == ir.Const && p.Args[1].Int*p.Int >= 0:
		o = w.text(p.Args[0], skip+p.Args[1].Int*p.Int, at)
	case (p.Op == ir.Data || p.Op == ir.Unknown) && len(p.Args) > 0 && isPointer(p.Args[0]) && strings.Contains(p.Name, "str"):
		o = w.text(p.Args[0], skip, at) // a token, or what follows a match
	case p.Op == ir.Load && entry.IsMain(at.fn.Func) && at.fn.placeOf(p.Args[0]).root.Op == ir.Param:
		o = received(cr.Interval{Hi: longestText}, p.Pos, "it is an argument of the program")
	case p.Op == ir.Param:
		var outside Origin
		if isPointer(p) && isText(p.Type.Elem) && p.Type.Elem.Const {
			outside = Origin{Kind: Frame, Range: cr.Interval{Hi: longestText}}
		}
		o = w.passed(p, at, outside, func(arg *ir.Value, from site) Origin { return w.text(arg, skip, from) })
	}
	if o.Kind != Received && o.Kind != Frame || at.fn.vetted(p, at.use) {
		return Origin{}
	}
	return w.measured(o, p, at)
}

// roomAt returns the size of the array that p points to the start of, or 0.
func roomAt(p *ir.Value) int64 {
	if p.Op == ir.Member {
		return p.Int
	}
	if p.Op == ir.Addr || p.Op == ir.Alloc {
		if t := p.Object.Linked().Type; t != nil && t.Kind == ir.Array {
			return t.Size
		}
	}
	return 0
}

// measured applies the tests that the function makes of any length of the string at p.
func (w *walk) measured(o Origin, p *ir.Value, at site) Origin {
	root := at.fn.placeOf(p).root
	for _, b := range at.fn.Blocks {
		for _, v := range b.Values {
			if v.Op != ir.StrLen || !at.fn.tested[v.ID] || at.fn.placeOf(v.Args[0]).root != root {
				continue
			}
			if o.Kind == Frame {
				return Origin{}
			}
			o = w.narrow(o, v, at)
		}
	}
	return o
}

// vetted reports whether every way to b has found the string at p to be equal to
// another, or has passed a test of a function that was given it.
func (fn *function) vetted(p *ir.Value, b *ir.Block) bool {
	root := fn.placeOf(p).root
	given := func(v *ir.Value) bool {
		return slices.ContainsFunc(v.Args, func(a *ir.Value) bool { return isPointer(a) && fn.placeOf(a).root == root })
	}
	open := make([]bool, len(fn.Blocks))
	open[0] = true
	for _, from := range fn.Blocks[:b.Index] {
		succs := from.Succs
		if from.Kind == ir.If {
			asked, ifZero := from.Control, 1
			if isComparison(asked) && asked.Args[1].Op == ir.Const {
				if asked.Op == ir.Eq {
					ifZero = 0
				}
				asked = bare(asked.Args[0])
			}
			switch {
			case asked.Op == ir.Data && given(asked) && strings.HasSuffix(asked.Name, "cmp") && len(asked.Args) == 2:
				succs = succs[1-ifZero:][:1]
			case asked.Op == ir.Call && given(asked) && designOf(asked) == nil && !split(calleeName(asked)).has(readWords):
				succs = nil
			}
		}
		for _, s := range succs {
			open[s.Index] = open[s.Index] || open[from.Index]
		}
	}
	return !open[b.Index]
}

// filledToEnd reports whether the last thing that is done to a string before it is
// read is to receive or copy as many bytes as it has room for, so that it may have no terminator.
func filledToEnd(read *ir.Value, room int64, fn *function) bool {
	whole := func(v *ir.Value) bool { return v.Op == ir.Const && v.Int == room }
	for _, e := range slices.Backward(fn.events[fn.placeOf(read.Args[0]).root]) {
		switch v := e.v; {
		case !fn.precedes(v, read.Block, read):
		case v.Op == ir.Copy && strings.HasSuffix(v.Name, "ncpy"):
			// Its padding comes before, and has its whole length.
		case v.Op == ir.Fill:
			return strings.HasSuffix(v.Name, "ncpy") && whole(v.Args[2])
		case v.Op == ir.Touch:
			return v.Int&(ir.TouchReceived|ir.TouchTerminated) == ir.TouchReceived && whole(v.Args[1])
		case v.Op == ir.Call && designOf(v) != nil:
			return slices.ContainsFunc(v.Args[1:], whole) && slices.ContainsFunc(designOf(v).Regions, func(r ir.Region) bool {
				return r.Received && !r.Late && !r.Terminated && isParam(r.Base, e.operand-1)
			})
		default:
			return false
		}
	}
	return false
}

// printed returns the origin of the number of characters in which a value from o is printed.
func printed(o Origin, digits *ir.Value) Origin {
	if o.Kind != Received || o.Tied {
		return Origin{}
	}
	o.Range, o.extent = formula.Digits(o.Range, digits), false
	return o
}
