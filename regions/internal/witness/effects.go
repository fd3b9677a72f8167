package witness

import (
	"slices"

	"dspcheck/internal/ir"
)

// effects describes what a piece of code may do to memory, whether or not it runs.
type effects struct {
	writes  []target
	wild    bool // it may write anywhere
	unknown bool // it may call a function that has no body
	stops   bool // it may end the program or hang
}

// A target is memory that may be written, as a path from a value that is known
// before the code runs.
type target struct {
	root    *ir.Value
	derefs  [2]int64 // the offsets at which pointers are loaded on the way
	depth   int      // how many of them are used
	offset  int64
	size    int64 // 0 for all that the pointer can reach
	exact   bool  // one scalar, rather than somewhere in an array member
	handout bool  // passed to a function that has no body
}

const (
	maxSummaryDepth = 5
	maxTargets      = 128
)

// A summaryKey includes the depth so that the result for a recursive function
// does not depend on the order of the requests.
type summaryKey struct {
	fn    *ir.Func
	depth int
}

// summary returns the effects of a call, with parameters and addresses as roots.
func (c *Cache) summary(fn *ir.Func, depth int) *effects {
	return c.summaries.get(summaryKey{fn, depth}, func() *effects {
		code := c.code(fn)
		e := c.effectsOf(code, slices.Repeat([]bool{true}, len(fn.Blocks)), depth)
		e.stops = e.stops || slices.Contains(code.flow.returns, false)
		return e
	})
}

type effectsBuilder struct {
	effects
	cache  *Cache
	inside []bool
	depth  int
}

func (c *Cache) effectsOf(code *code, inside []bool, depth int) *effects {
	e := effectsBuilder{cache: c, inside: inside, depth: depth}
	for _, b := range code.fn.Blocks {
		if !inside[b.Index] {
			continue
		}
		for _, v := range b.Values {
			e.value(v)
		}
	}
	return &e.effects
}

func (e *effectsBuilder) value(v *ir.Value) {
	switch v.Op {
	case ir.Store:
		e.add(v.Args[0], target{size: max(v.Args[1].Type.Size, 0), exact: true})
	case ir.Copy, ir.Fill:
		var t target
		if v.Args[2].Op == ir.Const {
			t.size = max(v.Args[2].Int, 0)
		}
		e.add(v.Args[0], t)
	case ir.Touch:
		if v.Int&ir.TouchWrite != 0 {
			e.add(v.Args[0], target{})
		}
	case ir.Havoc:
		e.wild = true
	case ir.Call:
		e.call(v)
	}
}

// bodyOf returns the code that a call of the function will run, if that is certain.
func bodyOf(callee *ir.Object) *ir.Func {
	if callee.Weak {
		return nil
	}
	return callee.Func
}

func (e *effectsBuilder) call(v *ir.Value) {
	callee := v.Callee()
	switch {
	case callee == nil || bodyOf(callee) != nil && e.depth == 0:
		e.wild = true
	case bodyOf(callee) == nil:
		e.unknown = true
		for _, arg := range v.Args[1:] {
			if mayWriteThrough(arg) {
				e.add(arg, target{handout: true})
			}
		}
	default:
		s := e.cache.summary(callee.Func, e.depth-1)
		e.wild, e.unknown, e.stops = e.wild || s.wild, e.unknown || s.unknown, e.stops || s.stops
		for _, t := range s.writes {
			if t.root.Op == ir.Addr {
				e.add(t.root, t)
			} else if int(t.root.Int)+1 < len(v.Args) {
				e.add(v.Args[t.root.Int+1], t)
			}
		}
	}
}

// mayWriteThrough does not trust const, since a cast that removes it leaves no trace in the IR.
func mayWriteThrough(p *ir.Value) bool { return p.Type != nil && p.Type.Kind == ir.Pointer }

func (e *effectsBuilder) add(p *ir.Value, t target) { e.trace(p, t, map[*ir.Value]bool{}) }

// trace records t, which is relative to p, as relative to the roots of p.
func (e *effectsBuilder) trace(p *ir.Value, t target, seen map[*ir.Value]bool) {
	if !definedIn(p, e.inside) {
		e.record(p, t)
		return
	}
	switch {
	case p.Op == ir.Alloc:
	case p.Op == ir.Convert && p.Args[0].Type.Kind == ir.Pointer, p.Op == ir.Convert && p.Args[0].Op == ir.Const:
		e.trace(p.Args[0], t, seen)
	case p.Op == ir.PtrAdd && p.Args[1].Op == ir.Const:
		e.trace(p.Args[0], t.shifted(p.Args[1].Int*p.Int), seen)
	case p.Op == ir.Member:
		if t.depth == 0 && t.size == 0 {
			t.offset, t.size, t.exact = 0, p.Int, false
		}
		e.trace(p.Args[0], t, seen)
	case p.Op == ir.Load && t.depth < len(t.derefs):
		t.derefs, t.depth = [2]int64{0, t.derefs[0]}, t.depth+1
		e.trace(p.Args[0], t, seen)
	case p.Op == ir.PtrAdd && t.depth == 0:
		e.trace(p.Args[0], target{handout: t.handout}, seen)
	case p.Op == ir.Phi && t.depth == 0:
		if !seen[p] {
			seen[p] = true
			for _, arg := range p.Args {
				e.trace(arg, target{handout: t.handout}, seen)
			}
		}
	default:
		e.wild = true
	}
}

func (t target) shifted(by int64) target {
	if t.depth > 0 {
		t.derefs[0] += by
	} else if t.size != 0 {
		t.offset += by
	}
	return t
}

func (e *effectsBuilder) record(root *ir.Value, t target) {
	t.root = root
	same := func(u target) bool {
		if sameAddress(u.root, root, 1) {
			u.root = root
		}
		return u == t
	}
	switch {
	case root.Op == ir.Const || root.Op == ir.Undef || slices.ContainsFunc(e.writes, same):
	case root.Op == ir.Unknown || len(e.writes) == maxTargets:
		e.wild = true
	default:
		e.writes = append(e.writes, t)
	}
}
