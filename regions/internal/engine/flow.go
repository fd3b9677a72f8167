package engine

import (
	"slices"

	"dspcheck/cr"
	"dspcheck/internal/ir"
	"dspcheck/regions/internal/role"
)

// run evaluates the blocks from up to but excluding to.
func (e *evaluator) run(from, to int) {
	for i := from; i < to; {
		b := e.fn.Blocks[i]
		if b.Loop != nil && b.Loop.Header == b {
			e.solve(b.Loop)
			i = b.Loop.End
			continue
		}
		if i > 0 {
			j := e.join(b, func(*ir.Block) bool { return true })
			for _, phi := range e.phis(b) {
				e.vals[phi.ID] = e.phi(j, phi)
			}
		}
		e.block(b)
		i++
	}
}

// phis returns the phis of b that matter, or none if b cannot be reached.
func (e *evaluator) phis(b *ir.Block) []*ir.Value {
	var list []*ir.Value
	for _, v := range b.Values {
		if v.Op == ir.Phi && e.roles.Of(v) != role.Ignored && e.cur.mem != nil {
			list = append(list, v)
		}
	}
	return list
}

// block evaluates b, after its phis, and sets the states on its edges.
func (e *evaluator) block(b *ir.Block) {
	if e.out[b.Index] = [2]state{}; e.givenUp() {
		return
	}
	for _, v := range b.Values {
		if e.cur.mem != nil && v.Op != ir.Phi {
			e.at = v
			e.step(v)
		}
	}
	switch {
	case e.cur.mem == nil || b.Kind == ir.Stop:
	case b.Kind == ir.If:
		e.at = b.Control
		c := e.truth(b.Control)
		if e.loop != nil {
			e.loop.tests = append(e.loop.tests, c)
		}
		e.found.conds[b.Index], e.out[b.Index] = &c, e.branch(c)
	default:
		e.out[b.Index][0] = e.cur
	}
	if e.cur.mem != nil {
		e.checkRemovedAssert(b)
	}
}

// checkRemovedAssert raises a doubt if b ends in an assertion that NDEBUG removes and
// that is sure to fail. The program goes on from there, and nothing has checked how.
func (e *evaluator) checkRemovedAssert(b *ir.Block) {
	goesOn := func(i int) bool {
		return i < len(b.Succs) && e.out[b.Index][i].mem != nil && b.Succs[i].Kind != ir.Stop
	}
	for _, v := range slices.Backward(b.Values) {
		if v.Op == ir.Data && v.Name == ir.RemovedAssert {
			// A plain assert(0) says that the code is not reached.
			if e.asserts = true; b.Kind != ir.Return && !goesOn(0) && !goesOn(1) && (b.Kind == ir.If || v.Via != nil) {
				e.at = v
				e.inapplicable(failedAssert)
			}
			return
		}
	}
}

const failedAssert = "an assertion fails, and NDEBUG removes it"

// truth returns the condition that v is not zero.
func (e *evaluator) truth(v *ir.Value) cr.Cond {
	return e.differ(e.val(v), integer(zero), v.Type)
}

// A junction is a tree of choices among the ways that control arrives somewhere.
type junction struct {
	state
	way        int // of a leaf
	cond       cr.Cond
	then, rest *junction
}

// join makes the current state that at the start of b, coming from the chosen
// predecessors. It returns nil if none of them leads there.
func (e *evaluator) join(b *ir.Block, from func(*ir.Block) bool) *junction {
	var ways []*junction
	for i, p := range b.Preds {
		if s := e.out[p.Index][slices.Index(p.Succs, b)]; from(p) && s.mem != nil {
			ways = append(ways, &junction{state: s, way: i})
		}
	}
	slices.SortFunc(ways, func(x, y *junction) int { return b.Preds[x.way].Index - b.Preds[y.way].Index })
	return e.merge(ways)
}

// merge unites the ways that parted last first, and makes the result current.
func (pt *point) merge(ways []*junction) *junction {
	if pt.cur = (state{}); len(ways) == 0 {
		return nil
	}
	shared := func(a, b *junction) int { return a.facts.Common(b.facts).Len() }
	var stack []*junction
	for _, w := range ways {
		for n := len(stack); n >= 2 && shared(stack[n-2], stack[n-1]) >= shared(stack[n-1], w); n-- {
			stack = append(stack[:n-2], pt.unite(stack[n-2], stack[n-1]))
		}
		stack = append(stack, w)
	}
	j := stack[len(stack)-1]
	for i := len(stack) - 2; i >= 0; i-- {
		j = pt.unite(stack[i], j)
	}
	pt.cur = j.state
	return j
}

// maxForkSize limits what is remembered of one arm of a branch after it.
const maxForkSize = 100

func (pt *point) unite(a, b *junction) *junction {
	common := a.facts.Common(b.facts)
	fa, fb := a.facts.Since(common), b.facts.Since(common)
	j := &junction{then: a, rest: b}
	ca, restA, okA := fa.First()
	if cb, restB, okB := fb.First(); okA && okB && ca.Equal(cb.Not()) {
		j.cond, fa, fb = ca, restA, restB
	} else {
		j.cond = pt.coin()
	}
	j.facts, j.mem = common.Fork(j.cond, trim(fa, maxForkSize), trim(fb, maxForkSize)), a.mem
	if a.mem != b.mem {
		j.mem = pt.newMemory(memory{kind: atJoin, cond: j.cond, prev: a.mem, other: b.mem, sides: [2]*cr.Facts{a.facts, b.facts}})
	}
	return j
}

// trim drops facts until f is small: first its forks, then its newest.
func trim(f *cr.Facts, size int) *cr.Facts {
	if f.Size() <= size {
		return f
	}
	var kept *cr.Facts
	for _, c := range f.Conds() {
		if kept.Size()+c.E.Size() <= size/2 {
			kept = kept.And(c)
		}
	}
	return kept
}

// pick returns the value that way gives for the way that control took.
func (sy *symbols) pick(j *junction, t *ir.Type, way func(int) Val) Val {
	if j.then == nil {
		return way(j.way)
	}
	return sy.choose(j.cond, sy.pick(j.then, t, way), sy.pick(j.rest, t, way), t)
}

func (e *evaluator) phi(j *junction, phi *ir.Value) Val {
	e.at = phi
	return e.pick(j, phi.Type, func(i int) Val { return e.val(phi.Args[i]) })
}

// leave makes the current state that at the function's returns, and gives its result.
func (e *evaluator) leave() Val {
	var ways []*junction
	results := map[int]Val{}
	for _, b := range e.fn.Blocks {
		if e.cur = e.out[b.Index][0]; b.Kind != ir.Return || e.cur.mem == nil {
			continue
		}
		if e.at = b.Control; b.Control != nil {
			results[b.Index] = e.exact(b.Control)
		}
		ways = append(ways, &junction{state: e.cur, way: b.Index})
	}
	e.at = nil
	j := e.merge(ways)
	if j == nil {
		return Val{}
	}
	return e.pick(j, e.fn.Result, func(i int) Val { return results[i] })
}
