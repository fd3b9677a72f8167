package origin

import (
	"slices"
	"strings"

	"dspcheck/cr"
	"dspcheck/internal/ir"
)

// shortestItem is the length of an item of a list in text, with its separator.
const shortestItem = 2

// cutUp returns the library call whose first operand is the text that l takes one item
// after another from, with strtok, sscanf, strtol or their kind. It is nil if there is none.
func (fn *function) cutUp(l *ir.Loop) *ir.Value {
	var first *ir.Value // the last strtok that was given a string
	for _, b := range fn.Blocks[:l.End] {
		for _, v := range b.Values {
			tokenizes := v.Op == ir.Unknown && strings.Contains(v.Name, "strtok")
			if tokenizes && bare(v.Args[0]).Op != ir.Const {
				first = v
			}
			switch {
			case b.Loop != l:
			case tokenizes && (first != v || carriedBy(v.Args[0], l)):
				return first
			case v.Op == ir.StrLen && (v.Name == "sscanf" || v.Int == ir.StrNumber) && carriedBy(v.Args[0], l):
				return v
			}
		}
	}
	return nil
}

// carriedBy reports whether the pointer p starts from where the last iteration of l has left it.
func carriedBy(p *ir.Value, l *ir.Loop) bool {
	p = bare(p)
	return p.Op == ir.Phi && p.Block == l.Header || counterIn(p, l) != nil
}

// wholeText returns the origin of the length of the text that p has got to somewhere in.
func (w *walk) wholeText(p *ir.Value, at site, seen map[*ir.Value]bool) Origin {
	if seen[p] || w.spent() {
		return none
	}
	seen[p] = true
	within := func(content Origin, most int64) Origin {
		if content.Kind != Received {
			return Origin{}
		}
		return Origin{Kind: Received, Range: cr.Interval{Hi: most}, trail: content.trail}
	}
	switch room := roomAt(p); {
	case room > 0:
		return within(w.content(p, anyByte, at), room-1)
	case p.Op == ir.Phi:
		o := none
		for i, a := range p.Args {
			o = either(o, w.wholeText(a, at.arriving(p, i), seen))
		}
		return o
	case p.Op == ir.Param:
		outside := within(w.givenContent(p, cell{spot: anyByte}, at.fn), longestText)
		return w.passed(p, at, outside, func(arg *ir.Value, from site) Origin { return w.wholeText(arg, from, seen) })
	case slices.Contains([]ir.Op{ir.Convert, ir.PtrAdd, ir.Data, ir.Unknown}, p.Op) && len(p.Args) > 0 && isPointer(p.Args[0]):
		return w.wholeText(p.Args[0], at, seen)
	}
	return none
}
