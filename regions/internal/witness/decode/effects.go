package decode

import (
	"slices"

	"dspcheck/internal/ir"
)

// Effects describes what a piece of code may do to memory, whether or not it runs.
type Effects struct {
	Writes  []Target
	Wild    bool // it may write anywhere
	Unknown bool // it may call a function that has no body
	Stops   bool // it may end the program or hang
}

// A Target is memory that may be written, as a path from a value that is known
// before the code runs.
type Target struct {
	Root    *ir.Value
	Derefs  [2]int64 // the offsets at which pointers are loaded on the way
	Depth   int      // how many of them are used
	Offset  int64
	Size    int64 // 0 for all that the pointer can reach
	Exact   bool  // one scalar, rather than somewhere in an array member
	Handout bool  // passed to a function that has no body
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
func (c *Cache) summary(fn *ir.Func, depth int) *Effects {
	return c.summaries.get(summaryKey{fn, depth}, func() *Effects {
		e := c.effectsOf(fn, slices.Repeat([]bool{true}, len(fn.Blocks)), depth)
		e.Stops = e.Stops || slices.Contains(returning(fn), false)
		return e
	})
}

type effectsBuilder struct {
	Effects
	cache  *Cache
	inside []bool
	depth  int
}

func (c *Cache) effectsOf(fn *ir.Func, inside []bool, depth int) *Effects {
	e := effectsBuilder{cache: c, inside: inside, depth: depth}
	for _, b := range fn.Blocks {
		if !inside[b.Index] {
			continue
		}
		for _, v := range b.Values {
			e.value(v)
		}
	}
	return &e.Effects
}

func (e *effectsBuilder) value(v *ir.Value) {
	switch v.Op {
	case ir.Store:
		e.add(v.Args[0], Target{Size: max(v.Args[1].Type.Size, 0), Exact: true})
	case ir.Copy, ir.Fill:
		var t Target
		if v.Args[2].Op == ir.Const {
			t.Size = max(v.Args[2].Int, 0)
		}
		e.add(v.Args[0], t)
	case ir.Touch:
		if v.Int&ir.TouchWrite != 0 {
			e.add(v.Args[0], Target{})
		}
	case ir.Havoc:
		e.Wild = true
	case ir.Call:
		e.call(v)
	}
}

// BodyOf returns the code that a call of the function will run, if that is certain.
func BodyOf(callee *ir.Object) *ir.Func {
	if callee.Weak {
		return nil
	}
	return callee.Func
}

func (e *effectsBuilder) call(v *ir.Value) {
	callee := v.Callee()
	switch {
	case callee == nil || BodyOf(callee) != nil && e.depth == 0:
		e.Wild = true
	case BodyOf(callee) == nil:
		e.Unknown = true
		for _, arg := range v.Args[1:] {
			if MayWriteThrough(arg) {
				e.add(arg, Target{Handout: true})
			}
		}
	default:
		s := e.cache.summary(callee.Func, e.depth-1)
		e.Wild, e.Unknown, e.Stops = e.Wild || s.Wild, e.Unknown || s.Unknown, e.Stops || s.Stops
		for _, t := range s.Writes {
			if t.Root.Op == ir.Addr {
				e.add(t.Root, t)
			} else if int(t.Root.Int)+1 < len(v.Args) {
				e.add(v.Args[t.Root.Int+1], t)
			}
		}
	}
}

// MayWriteThrough does not trust const, since a cast that removes it leaves no trace in the IR.
func MayWriteThrough(p *ir.Value) bool { return p.Type != nil && p.Type.Kind == ir.Pointer }

func (e *effectsBuilder) add(p *ir.Value, t Target) { e.trace(p, t, map[*ir.Value]bool{}) }

// trace records t, which is relative to p, as relative to the roots of p.
func (e *effectsBuilder) trace(p *ir.Value, t Target, seen map[*ir.Value]bool) {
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
		if t.Depth == 0 && t.Size == 0 {
			t.Offset, t.Size, t.Exact = 0, p.Int, false
		}
		e.trace(p.Args[0], t, seen)
	case p.Op == ir.Load && t.Depth < len(t.Derefs):
		t.Derefs, t.Depth = [2]int64{0, t.Derefs[0]}, t.Depth+1
		e.trace(p.Args[0], t, seen)
	case p.Op == ir.PtrAdd && t.Depth == 0:
		e.trace(p.Args[0], Target{Handout: t.Handout}, seen)
	case p.Op == ir.Phi && t.Depth == 0:
		if !seen[p] {
			seen[p] = true
			for _, arg := range p.Args {
				e.trace(arg, Target{Handout: t.Handout}, seen)
			}
		}
	default:
		e.Wild = true
	}
}

func (t Target) shifted(by int64) Target {
	if t.Depth > 0 {
		t.Derefs[0] += by
	} else if t.Size != 0 {
		t.Offset += by
	}
	return t
}

func (e *effectsBuilder) record(root *ir.Value, t Target) {
	t.Root = root
	same := func(u Target) bool {
		if SameAddress(u.Root, root, 1) {
			u.Root = root
		}
		return u == t
	}
	switch {
	case root.Op == ir.Const || root.Op == ir.Undef || slices.ContainsFunc(e.Writes, same):
	case root.Op == ir.Unknown || len(e.Writes) == maxTargets:
		e.Wild = true
	default:
		e.Writes = append(e.Writes, t)
	}
}
