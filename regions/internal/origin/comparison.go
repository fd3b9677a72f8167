package origin

import (
	"fmt"
	"slices"

	"dspcheck/cr"
	"dspcheck/internal/ir"
	"dspcheck/regions/internal/budget"
)

// A comparison is a test as a condition on one value, with a range for each of its other operands.
type comparison struct {
	*test
	fn      *function
	subject *ir.Value
	others  map[*ir.Value]cr.Interval

	tied, framed, spanned bool
	blind                 bool // it is held against a limit of which nothing is known
	small                 bool // all that it is compared with is 0 or 1
	steps                 int
}

// tight is the range given to a limit of which nothing is known.
var tight = cr.Interval{Hi: 1}

// longestPacket is the length that received bytes are taken to have at most.
const longestPacket = 1<<16 - 1

func (w *walk) compare(t *test, subject *ir.Value, at site) *comparison {
	c := &comparison{test: t, fn: at.fn, subject: subject, others: map[*ir.Value]cr.Interval{}, small: true}
	_, left, right := t.sides()
	w.testing = append(w.testing, t)
	defer func() { w.testing = w.testing[:len(w.testing)-1] }()
	var unknown []*ir.Value
	var gather func(v, parent *ir.Value)
	gather = func(v, parent *ir.Value) {
		summed := parent != nil && (parent.Op == ir.Add || parent.Op == ir.PtrAdd)
		switch {
		case v == nil || at.fn.same[v.ID] == subject:
		case at.fn.mentions(v, subject, maxMention):
			for _, a := range parts(v) {
				gather(a, v)
			}
		default:
			o := w.limit(v, summed, at)
			if c.admit(v, o, summed); o.Kind == Unknown && !summed {
				unknown, c.blind = append(unknown, v), true
			}
			c.spanned = c.spanned || summed && o.Kind == Received && !o.Tested && !assembles(parent)
		}
	}
	gather(left, nil)
	gather(right, nil)
	if c.spanned = c.spanned && len(unknown) > 0; c.spanned {
		for _, v := range unknown {
			c.others[v] = cr.Interval{Hi: longestPacket}
		}
	}
	return c
}

// assembles reports whether a sum puts bytes together.
func assembles(sum *ir.Value) bool {
	return slices.ContainsFunc(sum.Args, func(a *ir.Value) bool {
		a = bare(a)
		return a.Op == ir.Shl || a.Op == ir.Mul && slices.ContainsFunc(a.Args, func(n *ir.Value) bool { return n.Op == ir.Const && n.Int%256 == 0 })
	})
}

// limit returns the origin of an operand that a received value is tested with.
func (w *walk) limit(v *ir.Value, summed bool, at site) Origin {
	if v.Op == ir.Const {
		return fixed(constantOf(v))
	}
	if len(w.testing) > budget.OriginLimits {
		return Origin{}
	}
	at.left = false
	switch {
	case !isPointer(v):
		return settled(w.value(v, at))
	case summed:
		return Origin{}
	}
	return w.remaining(v, at)
}

// admit records the origin of an operand that is not the subject.
func (c *comparison) admit(v *ir.Value, o Origin, summed bool) {
	c.others[v] = o.Range
	switch o.Kind {
	case Unknown:
		c.others[v], c.tied, c.small = tight, true, false
	case Fixed:
		c.small = c.small && o.Range.Within(tight)
	default:
		c.framed, c.small = c.framed || o.Framed, false
		c.tied = c.tied || summed || !o.extent
	}
}

// evaluate returns the values of v where the subject lies in x.
func (c *comparison) evaluate(v *ir.Value, x cr.Interval) cr.Interval {
	if v == nil {
		return point(0)
	}
	if r, ok := c.others[v]; ok {
		return r
	}
	switch {
	case c.fn.same[v.ID] == c.subject:
		r, _ := wrap(x, v.Type)
		return r
	case parts(v) == nil:
		return tight
	case v.Op == ir.Convert || v.Op == ir.Phi:
		r, _ := wrap(c.evaluate(parts(v)[0], x), v.Type)
		return r
	}
	r, _ := arithmetic(v, c.evaluate(v.Args[0], x), c.evaluate(v.Args[1], x))
	return r
}

// last returns the greatest value in x for which the test may come out as wanted,
// or the least if low. It halves x, and drops the halves that cannot.
func (c *comparison) last(x cr.Interval, want, low bool) (int64, bool) {
	op, left, right := c.sides()
	if c.steps++; c.steps > budget.OriginHalvings || !possible(op, c.evaluate(left, x), c.evaluate(right, x), want) {
		return 0, false
	}
	if x.Lo == x.Hi {
		return x.Lo, true
	}
	middle := x.Lo + width(x)/2
	halves := []cr.Interval{{Lo: middle + 1, Hi: x.Hi}, {Lo: x.Lo, Hi: middle}}
	if low {
		slices.Reverse(halves)
	}
	if n, ok := c.last(halves[0], want, low); ok {
		return n, true
	}
	return c.last(halves[1], want, low)
}

// apply returns what is left of o where the test came out as wanted.
func (c *comparison) apply(o Origin, want bool) Origin {
	c.steps = 0
	lo, some := c.last(o.Range, want, true)
	hi, more := c.last(o.Range, want, false)
	r := cr.Interval{Lo: lo, Hi: hi}
	// A few values less at one end cannot have reached the gap that a wrap has left.
	if !some || !more || o.Wrapped && width(r) < width(o.Range)/2 {
		return Origin{}
	}
	if hi < o.Range.Hi-1 && !c.spanned {
		o.Tested, o.Spanned = true, false
		if o.trail != nil && c.v.Pos.Line > 0 {
			o = o.after(Step{c.v.Pos, admits(r), r.Hi})
		}
	}
	o.Range, o.Tied, o.Framed = r, o.Tied || c.tied, o.Framed || c.framed
	o.Spanned = o.Spanned || c.spanned && !o.Tested
	return o
}

// unclear returns what is left of o if the test may have turned either of its
// outcomes away. The one that is kept has the values nearest to zero.
func (c *comparison) unclear(o Origin) Origin {
	op, _, _ := c.sides()
	if op == ir.Eq || op == ir.Ne {
		if c.small {
			return o
		}
		return c.apply(o, op == ir.Eq)
	}
	if c.blind && !c.spanned {
		return c.apply(o, c.fn.mentions(c.v.Args[0], c.subject, maxMention))
	}
	nearest := point(min(max(0, o.Range.Lo), o.Range.Hi))
	_, holds := c.last(nearest, true, true)
	if _, fails := c.last(nearest, false, true); holds && fails {
		// It is compared with what the outside chooses, or the caller: either way is open.
		if c.framed {
			o.Framed = true
			return o
		}
		holds = c.fn.mentions(c.v.Args[0], c.subject, maxMention)
	}
	if c.small && o.Range.Lo >= 0 || c.branch != nil && c.rejects(holds) {
		return o
	}
	return c.apply(o, holds)
}

// rejects reports whether the function gives up on this outcome, and goes on with the other.
func (c *comparison) rejects(holds bool) bool {
	yes, no := returnsAtOnce(c.branch.Succs[0]), returnsAtOnce(c.branch.Succs[1])
	return yes != no && yes == holds
}

// admits words what a test lets through.
func admits(r cr.Interval) string {
	if r.Lo < 0 {
		return fmt.Sprintf("this test lets it be %d to %d", r.Lo, r.Hi)
	}
	return fmt.Sprintf("this test lets it be up to %d", r.Hi)
}
