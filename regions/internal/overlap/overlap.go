// Package overlap judges regions that must not share a byte: the operands of
// memcpy, what is reached through restrict parameters, and the pointers of a
// separate clause.
//
// Each such demand is a pair. Nearly all pairs are settled by their objects
// alone, so only the two roots are carried from callee to caller, at no cost to
// the prover. Where both turn out to be one object, the calls that lead down to
// the pair are inlined, and its accesses are compared one by one, in any two
// iterations. So two halves of a buffer are apart, and so are its even and odd
// elements.
//
// What is not proved goes to a short run for a witness, then to the closed forms,
// and last to a long run. If none confirms it, the callers get their turn.
package overlap

import (
	"maps"
	"slices"

	"dspcheck/analysis"
	"dspcheck/cr"
	"dspcheck/internal/ir"
	"dspcheck/regions/internal/budget"
	"dspcheck/regions/internal/engine"
	"dspcheck/regions/internal/entry"
	"dspcheck/regions/internal/verdict"
)

// demands are the pairs that a function leaves to its callers, and its findings.
type demands struct {
	pairs    []*pair
	findings []Finding
}

func (*demands) AFact() {}

// A checker works on one function.
type checker struct {
	demands
	pass *analysis.Pass
	info *verdict.Info
	fn   *verdict.Func
	// Analysed counts the values of the inlined copies so far.
	analysed int
	steps    int // that its copies have taken
}

// Find returns the overlaps in a program and, if the pass is strict, the pairs
// in one object that are not proved apart.
func Find(pass *analysis.Pass, info *verdict.Info) []Finding {
	pass.EachFunc(info.Alias.Callees, func(f *ir.Func) {
		if fn := info.Of(f); fn != nil {
			c := checker{pass: pass, info: info, fn: fn}
			if c.run(); len(c.pairs)+len(c.findings) > 0 {
				pass.ExportFact(f, &c.demands)
			}
		}
	})
	var all []Finding
	for _, fn := range info.Funcs() {
		if d, ok := analysis.ImportFact[*demands](pass, fn.Func); ok {
			all = append(all, d.findings...)
		}
	}
	return all
}

func (c *checker) run() {
	// A call whose design makes a demand must stay a call, and cannot share a
	// copy with the pairs that lie below it.
	groups := map[int][]*pair{}
	for _, p := range c.gather() {
		relation := oneObject
		if !p.shared {
			relation = c.relate(p.roots[0], p.roots[1])
		}
		if relation == distinctObjects {
			continue
		}
		if relation == open || !c.worthExamining(p) {
			p.shared = relation != open
			c.carry(p)
			continue
		}
		depth := -1
		if p.at != nil && p.at.Op == ir.Call {
			depth = len(p.calls)
		}
		groups[depth] = append(groups[depth], p)
	}
	var suspects []*suspect
	for _, depth := range slices.Sorted(maps.Keys(groups)) {
		for batch := range slices.Chunk(groups[depth], budget.OverlapBatch) {
			suspects = append(suspects, c.examine(batch)...)
		}
	}
	c.confirm(suspects)
	for _, s := range suspects {
		c.conclude(s)
	}
	if c.called() {
		c.pairs = append(c.pairs, c.ownPairs()...)
	}
}

// worthExamining reports whether p is to be compared here, and not left to a caller.
// Inlining is dear, and without --strict only a witness matters: that needs the
// constants of main, a design, or a small function that fixes what the regions depend on.
func (c *checker) worthExamining(p *pair) bool {
	if c.pass.Strict || len(p.calls) == 0 || entry.IsMain(c.fn.Func) {
		return true
	}
	small := c.fn.NumValues+p.weight <= budget.OverlapSmall
	return small && (!p.shared || p.pinned || engine.DesignOf(c.fn.Object) != nil)
}

func (c *checker) called() bool { return len(c.info.Alias.Callers(c.fn.Func)) > 0 }

func (c *checker) carry(p *pair) {
	switch {
	case !c.called() || p.shared && p.weight > budget.InlineValues:
	case len(c.pairs) < budget.OverlapPairs:
		p.weight += c.fn.NumValues
		c.pairs = append(c.pairs, p)
	default:
		c.doubt(&suspect{pair: p, cause: "the function has too many pairs of regions to follow"})
	}
}

// conclude reports a suspect, or leaves it to the callers, who know more of its inputs.
func (c *checker) conclude(s *suspect) {
	if s.fault != nil {
		c.findings = append(c.findings, c.finding(s))
		return
	}
	p := *s.pair
	p.shared, p.inputs = true, s.inputs()
	hopeless := !s.onInputs || p.weight+c.fn.NumValues > budget.InlineValues || s.result.Spent || c.info.Alias.Recursive(c.fn.Func)
	if hopeless || c.fn.Root || engine.DesignOf(c.fn.Object) != nil {
		c.doubt(s)
		p.doubted = true
	}
	if !hopeless {
		c.carry(&p)
	}
}

// A relation is what the roots of two pointers say about their objects.
type relation uint8

const (
	distinctObjects relation = iota
	open                     // the callers decide
	perhapsOne               // the program lets both point into one object
	oneObject
)

func (c *checker) relate(a, b *engine.Root) relation {
	memory := func(r *engine.Root) bool { return r.Kind != engine.Null && r.Kind != engine.Fixed }
	local := func(r *engine.Root) bool { return r.Kind == engine.Object && !r.Global() }
	if differentMembers(a, b) {
		return distinctObjects
	}
	a, b = whole(a), whole(b)
	switch {
	case !memory(a) || !memory(b):
		return distinctObjects
	case a.Same(b):
		return oneObject
	case a.Kind == engine.Given || b.Kind == engine.Given:
		if local(a) || local(b) {
			return distinctObjects
		}
		return open
	case a.Kind == engine.Object && b.Kind == engine.Object:
		return distinctObjects
	}
	if meet(objects(c.info, c.fn, a), objects(c.info, c.fn, b)) {
		return perhapsOne
	}
	return distinctObjects
}

// differentMembers reports whether two roots are array members of one object that do not meet.
func differentMembers(a, b *engine.Root) bool {
	if !member(a) || !member(b) {
		return false
	}
	first, aStart := a.Base()
	second, bStart := b.Base()
	before := func(x, size, y cr.Expr) bool { return y.Sub(x).Sub(size).Interval().Lo >= 0 }
	return first.Same(second) && (before(aStart, a.Size, bStart) || before(bStart, b.Size, aStart))
}

// objects returns those that the program is seen to put behind a root.
func objects(info *verdict.Info, fn *verdict.Func, r *engine.Root) []*ir.Object {
	if r.Kind == engine.Object {
		return []*ir.Object{r.Object.Linked()}
	}
	if p := r.Pointer(fn.Func); p != nil {
		list, _ := info.Alias.PointsTo(p)
		return list
	}
	return nil
}

func meet(a, b []*ir.Object) bool {
	return slices.ContainsFunc(a, func(o *ir.Object) bool { return slices.Contains(b, o) })
}
