package regions

import (
	"dspcheck/cr"
	"dspcheck/internal/ir"
	"dspcheck/regions/internal/engine"
	"dspcheck/regions/internal/formula"
)

// A Variable is an index or pointer that one iteration of a loop hands to the next.
type Variable struct {
	Name string
	// Buffer is what a Pointer points into when the loop starts.
	Pointer bool
	Buffer  Buffer
	// Lost says that a pointer does not keep to that buffer.
	Lost bool
	// OnData says that data has a say in how it changes.
	OnData bool

	// Counter counts the iterations of its loop. Value is the variable at the start
	// of one, as a byte offset for a pointer, and Closed says that it is over the
	// inputs and the counters alone.
	Counter *cr.Sym
	Value   cr.Expr
	Closed  bool
	// The loop makes at most Trips iterations where the access is reached, if Counted.
	Trips   cr.Expr
	Counted bool
	// Updates has a chain for each way through the loop's body: the values that
	// the variable would take if every iteration went that way. It is empty if
	// it is Closed, or if some way is no chain.
	Updates []cr.Chain
}

// Driver returns the loop variable that the address depends on most directly, or
// nil. It prefers one that has no closed form.
func (o *Obligation) Driver() *Variable {
	if o.from == nil || o.from.Loop == nil || o.Operand < 0 {
		return nil
	}
	v, l := driver(o.from.Value.Args[o.Operand], o.from.Loop, 0)
	if v == nil {
		return nil
	}
	x := &Variable{Name: v.Name, Lost: v.Lost, OnData: o.result.OnData(v), Counter: l.Counter, Value: v.Value.E, Closed: v.Closed}
	if x.Trips, x.Counted = l.Last, l.Finite && l.Last.Rank() <= engine.InputRank; x.Counted {
		x.Trips = new(cr.Prover).Simplify(o.Facts, l.Last)
	}
	if !l.TestsFirst {
		x.Trips = x.Trips.Plus(1)
	}
	if v.Init.Root != nil {
		x.Pointer, x.Buffer = true, bufferOf(v.Init.Root)
	}
	if !v.Closed && !v.Lost && v.Next.Exact() {
		x.Updates = updates(o.result, v, l)
	}
	return x
}

// driver returns the variable of l, or of a loop around it, that v is computed from.
func driver(v *ir.Value, l *engine.Loop, depth int) (found *engine.Variable, of *engine.Loop) {
	const maxDepth = 6
	for in := l; in != nil && v.Op == ir.Phi; in = in.Parent {
		for _, x := range in.Variables {
			if x.Phi == v && x.Name != "" {
				return x, in
			}
		}
	}
	if depth == maxDepth || v.Op == ir.Load || v.Op == ir.Call {
		return nil, nil
	}
	for _, a := range v.Args {
		if x, in := driver(a, l, depth+1); x != nil && (found == nil || found.Closed && !x.Closed) {
			found, of = x, in
		}
	}
	return found, of
}

// updates splits the step of v at its choices, and makes a chain of each arm.
func updates(r *engine.Result, v *engine.Variable, l *engine.Loop) []cr.Chain {
	const maxArms, maxStep = 16, 1 << 10
	counters := l.Counters()
	var chains []cr.Chain
	for arms := []cr.Expr{v.Next.E.Sub(v.Value.E)}; len(arms) > 0; arms = arms[1:] {
		switch step, choice := arms[0], arms[0].Find(formula.IsChoice); {
		case len(arms)+len(chains) > maxArms:
			return nil
		case choice != nil:
			on, _, _, _ := choice.Branches()
			arms = append(arms, step.Given(on), step.Given(on.Not()))
		case !r.ClosedForm(step):
			// A step that is data stands for its least and its greatest value.
			span := step.Interval()
			if span.Lo < -maxStep || span.Hi > maxStep || span.Lo == span.Hi {
				return nil
			}
			arms = append(arms, cr.Int(span.Lo), cr.Int(span.Hi))
		default:
			chains = append(chains, cr.NewChain(cr.ChainOf(v.Init.E, l.Parent.Counters()...), cr.Plus, cr.ChainOf(step, counters...), l.Counter))
		}
	}
	return chains
}
