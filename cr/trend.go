package cr

// This file holds what van Engelen et al., "A Unified Framework for Nonlinear
// Dependence Testing and Symbolic Analysis" (2004), derive from step functions:
// monotonicity, bounding chains and value ranges.

// A Trend says which way a chain moves from one iteration to the next.
type Trend uint8

// The trends. Rising and Falling allow a step of zero.
const (
	NoTrend Trend = iota // it moves both ways, or nothing was proved
	Level
	Rising
	StrictlyRising
	Falling
	StrictlyFalling
)

// String returns the name of the trend, such as "strictly rising".
func (t Trend) String() string {
	return [...]string{"no trend", "level", "rising", "strictly rising", "falling", "strictly falling"}[t]
}

// Trend returns how c moves in each iteration of the loop k in which f holds.
func (p *Prover) Trend(f *Facts, c Chain, k *Sym) Trend {
	gain := c.Step(k)
	loss := gain.Mul(number(-1))
	switch rises, falls := p.atLeast(f, gain, 0), p.atLeast(f, loss, 0); {
	case rises && falls:
		return Level
	case rises && p.atLeast(f, gain, 1):
		return StrictlyRising
	case rises:
		return Rising
	case falls && p.atLeast(f, loss, 1):
		return StrictlyFalling
	case falls:
		return Falling
	}
	return NoTrend
}

func (p *Prover) atLeast(f *Facts, c Chain, least int64) bool {
	if e, ok := c.Closed(); ok && p.Prove(f, GE(e, Int(least))) {
		return true
	}
	if c.node != nil && c.node.loop != nil {
		// The steps were taken in earlier iterations, of which f says nothing.
		f = f.Filter(func(d Cond) bool { return !d.E.Mentions(c.node.loop) })
	}
	return c.node != nil && c.node.atLeast(least, func(part Chain, least int64) bool { return p.atLeast(f, part, least) })
}

// atLeast reports whether the intervals of the coefficients show that c is never
// below least, which is 0 or 1.
func (c Chain) atLeast(least int64) bool {
	if c.node == nil {
		return c.leaf.Interval().Lo >= least
	}
	return c.node.atLeast(least, Chain.atLeast)
}

func (n *node) atLeast(least int64, part func(Chain, int64) bool) bool {
	switch n.op {
	case Plus:
		return part(n.a, least) && part(n.b, 0)
	case Times:
		return part(n.a, least) && part(n.b, least)
	default:
		return least == 0 && part(n.a, 0) && part(n.b, 1)
	}
}

// Extremes returns bounds, in variables of at most the given rank, on the values
// that c takes in the iterations in which f holds. The chain need not be monotonic,
// but it needs a closed form.
func (p *Prover) Extremes(f *Facts, c Chain, rank int64) (lo, hi Expr, ok bool) {
	e, ok := c.Closed()
	if ok {
		lo, ok = p.Lower(f, e, rank)
	}
	if ok {
		hi, ok = p.Upper(f, e, rank)
	}
	return lo, hi, ok
}

// MinChain returns a chain that is never above c or d. Of two sums it takes the
// lesser start and the lesser step, so it also bounds a variable that takes the
// step of either, as a branch in the loop chooses.
func MinChain(c, d Chain) (Chain, bool) { return boundingChain(KindMin, c, d) }

// MaxChain is the counterpart of [MinChain].
func MaxChain(c, d Chain) (Chain, bool) { return boundingChain(KindMax, c, d) }

func boundingChain(kind Kind, c, d Chain) (Chain, bool) {
	if c.Equal(d) {
		return c, true
	}
	if k := innermost(c, d); k != nil {
		if op, a, f, b, g, ok := alike(c, d, k); ok {
			init, okInit := boundingChain(kind, a, b)
			step, okStep := boundingChain(kind, f, g)
			return NewChain(init, op, step, k), okInit && okStep
		}
	}
	a, okC := c.Closed()
	b, okD := d.Closed()
	if !okC || !okD || !a.alwaysInteger() || !b.alwaysInteger() {
		return Chain{}, false
	}
	return leaf(extreme(kind, a, b)), true
}

// alike writes c and d as {a, op, f} and {b, op, g}, with an op that keeps their order.
func alike(c, d Chain, k *Sym) (op Op, a, f, b, g Chain, ok bool) {
	if c.steps(Plus, k) || d.steps(Plus, k) {
		a, f, okC := c.asSum(k)
		b, g, okD := d.asSum(k)
		return Plus, a, f, b, g, okC && okD
	}
	asProduct := func(c Chain) (init, step Chain, ok bool) {
		if c.steps(Times, k) {
			return c.node.a, c.node.b, c.atLeast(0)
		}
		return c, number(1), !c.varies(k) && c.atLeast(0)
	}
	a, f, okC := asProduct(c)
	b, g, okD := asProduct(d)
	return Times, a, f, b, g, okC && okD
}
