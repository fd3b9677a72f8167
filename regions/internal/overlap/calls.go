package overlap

import (
	"fmt"
	"slices"

	"dspcheck/cr"
	"dspcheck/internal/ir"
	"dspcheck/regions/internal/budget"
	"dspcheck/regions/internal/describe"
	"dspcheck/regions/internal/engine"
	"dspcheck/regions/internal/verdict"
)

// An Order says whether a call must wait for an earlier one. Two calls are
// independent if neither writes what the other touches.
type Order struct {
	Earlier *engine.Call
	// Reason says why the two may not be independent. It is empty if they are.
	Reason string
	// Assumed lists the pointers that were taken to lead to different memory.
	Assumed [][2]string
}

// A Schedule compares the calls of one function.
type Schedule struct {
	info    *verdict.Info
	fn      *verdict.Func
	result  *engine.Result
	effects map[*engine.Call]*effects
}

// effects are all that a call touches.
type effects struct {
	pieces  []engine.Piece
	globals []global // touched by name, somewhere in the callee
	opaque  string   // why there may be more, or empty
}

type global struct {
	root  *engine.Root
	write bool
}

// NewSchedule returns the Schedule of r, which is an evaluation of fn as it is written.
func NewSchedule(info *verdict.Info, fn *verdict.Func, r *engine.Result) *Schedule {
	return &Schedule{info, fn, r, map[*engine.Call]*effects{}}
}

// maxEarlier limits the calls that one is compared with.
const maxEarlier = 24

// Before compares a call with the nearest of those that may come before it. Two
// calls in one loop are compared within an iteration.
func (s *Schedule) Before(call *engine.Call) []Order {
	var list []Order
	var p cr.Prover
	n := slices.Index(s.result.Calls, call)
	for _, earlier := range s.result.Calls[max(n-maxEarlier, 0):n] {
		if earlier.Value != call.Value && !impossible(&p, together(engine.Piece{Facts: earlier.Facts}, engine.Piece{Facts: call.Facts})) {
			o := Order{Earlier: earlier}
			o.Reason = s.conflict(&o, call)
			list = append(list, o)
		}
	}
	return list
}

// Opaque says why not all that a call touches is known, or is empty if it is.
func (s *Schedule) Opaque(call *engine.Call) string { return s.of(call).opaque }

func (s *Schedule) conflict(o *Order, call *engine.Call) string {
	a, b := s.of(o.Earlier), s.of(call)
	seen := map[*ir.Value]bool{}
	switch {
	case slices.ContainsFunc(call.Value.Args, func(v *ir.Value) bool { return derives(v, o.Earlier.Value, seen) }):
		return "it uses the result"
	case a.opaque != "":
		return a.opaque
	case b.opaque != "":
		return b.opaque
	}
	var p cr.Prover
	for _, x := range a.pieces {
		for _, y := range b.pieces {
			if (x.Access.Write || y.Access.Write) && s.shares(o, x.Root, y.Root) && (!x.Root.Same(y.Root) || p.Steps() > budget.OverlapProof || !apart(&p, x, y)) {
				return touched(x.Root)
			}
		}
	}
	for _, sides := range [][2]*effects{{a, b}, {b, a}} {
		for _, g := range sides[0].globals {
			meets := func(r *engine.Root, write bool) bool { return (g.write || write) && s.shares(o, g.root, r) }
			if slices.ContainsFunc(sides[1].globals, func(h global) bool { return meets(h.root, h.write) }) ||
				slices.ContainsFunc(sides[1].pieces, func(y engine.Piece) bool { return meets(y.Root, y.Access.Write) }) {
				return touched(g.root)
			}
		}
	}
	return ""
}

func touched(r *engine.Root) string {
	return "one may write what the other touches in " + describe.Name(r)
}

// derives reports whether v is computed from the value from.
func derives(v, from *ir.Value, seen map[*ir.Value]bool) bool {
	if v == from || seen[v] {
		return v == from
	}
	seen[v] = true
	return slices.ContainsFunc(v.Args, func(a *ir.Value) bool { return derives(a, from, seen) })
}

// shares reports whether two roots may be one object. Where only the callers
// could say, it takes them not to be, and notes that in o.
func (s *Schedule) shares(o *Order, a, b *engine.Root) bool {
	c := checker{info: s.info, fn: s.fn}
	if r := c.relate(a, b); r != open {
		return r != distinctObjects || a.Kind == engine.Unknown || b.Kind == engine.Unknown || a.Kind == engine.Fixed && b.Kind == engine.Fixed
	}
	if a.Kind == engine.Unknown || b.Kind == engine.Unknown {
		return true
	}
	names := [2]string{describe.Name(a), describe.Name(b)}
	slices.Sort(names[:])
	if !s.declaredApart(a, b) && !slices.Contains(o.Assumed, names) {
		o.Assumed = append(o.Assumed, names)
	}
	return false
}

// declaredApart reports whether the function's own declaration keeps two roots apart.
func (s *Schedule) declaredApart(a, b *engine.Root) bool {
	is := func(c ir.Clause, r *engine.Root) bool {
		return c.Term.Op == ir.Param && given(r) && r.Input.Base == nil && int(c.Term.Int) == r.Input.Param
	}
	if slices.ContainsFunc([]*engine.Root{a, b}, func(r *engine.Root) bool { return given(r) && r.Input.Base == nil && r.Input.Type.Restrict }) {
		return true
	}
	d := engine.DesignOf(s.fn.Object)
	if d == nil {
		return false
	}
	separate := false
	eachTwo(d, func(x, y *ir.Clause) { separate = separate || is(*x, a) && is(*y, b) || is(*x, b) && is(*y, a) })
	return separate || len(d.Contexts) > 0 && !slices.ContainsFunc(d.Contexts, func(c ir.Context) bool {
		targets := func(r *engine.Root) (names []string) {
			for _, e := range c.Input {
				if is(e.Pointer, r) {
					names = append(names, e.Func+":"+e.Name)
				}
			}
			return names
		}
		first, second := targets(a), targets(b)
		return first == nil || second == nil || slices.ContainsFunc(first, func(name string) bool { return slices.Contains(second, name) })
	})
}

func (s *Schedule) of(call *engine.Call) *effects {
	if e := s.effects[call]; e != nil {
		return e
	}
	e := &effects{}
	s.effects[call] = e
	for _, a := range s.result.Accesses {
		if a.Value == call.Value && (a.Need == nil || given(a.Need.Root)) {
			e.pieces = append(e.pieces, a.Pieces()...)
		}
	}
	for _, other := range s.result.Calls {
		if other.Value == call.Value {
			s.enter(e, s.result, other, map[*verdict.Func]bool{})
		}
	}
	return e
}

// enter adds to e what a call touches beyond the regions that its caller sees.
func (s *Schedule) enter(e *effects, caller *engine.Result, call *engine.Call, seen map[*verdict.Func]bool) {
	if call.Callee == nil {
		e.opaque = "the target of a call is not known"
		return
	}
	name := call.Callee.Name
	fn := s.info.Of(call.Callee.Func)
	switch {
	case fn == nil:
		// A design says nothing of the globals, nor of a pointer that it leaves out.
		e.opaque = name + " has no body"
	case call.Summary == nil && slices.ContainsFunc(fn.Final.Summary.Needs, func(n *engine.Need) bool { return given(n.Root) }):
		e.opaque = name + " is recursive, and no design names all that it touches"
	case call.Summary != nil && slices.ContainsFunc(caller.Checks, func(c *engine.Check) bool { return c.Value == call.Value && !c.Holds }):
		e.opaque = "a call of " + name + " is not proved to meet what it needs"
	case !seen[fn]:
		seen[fn] = true
		e.scan(fn)
		for _, inner := range fn.Final.Calls {
			s.enter(e, fn.Final, inner, seen)
		}
	}
}

func (e *effects) scan(fn *verdict.Func) {
	for _, b := range fn.Final.Func.Blocks {
		if slices.ContainsFunc(b.Values, func(v *ir.Value) bool { return v.Op == ir.Havoc }) {
			e.opaque = fn.Name + " has code that was not understood"
		}
	}
	for _, a := range fn.Final.Accesses {
		for _, r := range bases(a.Root) {
			g := global{r, a.Write || a.Value.Volatile}
			switch {
			case r.Global() && !r.Object.ReadOnly() || r.Kind == engine.Fixed:
				if !slices.ContainsFunc(e.globals, func(h global) bool { return h.root.Same(r) && h.write == g.write }) {
					e.globals = append(e.globals, g)
				}
			case r.Kind == engine.Unknown || given(r) && a.Verdict == engine.Unproved:
				e.opaque = fmt.Sprintf("%s has an access without a region, in line %d", fn.Name, a.Value.Pos.Line)
			}
		}
	}
}
