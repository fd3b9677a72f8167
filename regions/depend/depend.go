// Package depend tests the dependences that loops carry.
//
// The engine gives each access as bytes from a root, under facts. Two accesses
// depend on each other across a loop if they can share a byte with the second in
// a later iteration. So the second is rewritten with fresh copies of all that
// varies in the loop, and with the counter k+1+gap. That leaves the order of the
// two in the range of one variable, and the distance in its value.
//
// Three tests try to refute such a pair, the cheapest first: the nonlinear GCD
// test, the extreme-value test, and the value-range test. What survives is split
// into direction vectors over the inner loops. A vector is then reported only with
// a witness: inputs and two iterations that a run is sure to reach. So "parallel"
// is a proof, "carries" is a fact, and all else is unknown.
//
// Two things are assumed. Accesses stay inside their objects, which other rules
// check. Different pointer inputs lead to different memory, and the answer lists
// the pairs for which that mattered.
package depend

import (
	"context"
	"slices"

	"dspcheck/alias"
	"dspcheck/analysis"
	"dspcheck/cr"
	"dspcheck/internal/ir"
	"dspcheck/regions/internal/budget"
	"dspcheck/regions/internal/engine"
	"dspcheck/regions/internal/verdict"
)

// Analyzer reports nothing. Its result is an *Info.
var Analyzer = &analysis.Analyzer{
	Name:     "dependences",
	Doc:      analysis.Doc{Summary: "test the dependences that loops carry"},
	Requires: []*analysis.Analyzer{verdict.Summaries},
	Run: func(pass *analysis.Pass) (analysis.Result, error) {
		return &Info{pass.Context(), analysis.ResultOf[*verdict.Info](pass, verdict.Summaries)}, nil
	},
}

// Info prepares the functions of one program for testing. It is safe for concurrent use.
type Info struct {
	ctx      context.Context // of the run; once it ends, every answer is unknown
	verdicts *verdict.Info
}

// AResult marks Info as the result of an analyzer.
func (*Info) AResult() {}

// A Func is a function whose loops can be tested, by one goroutine at a time.
type Func struct {
	// Func is a copy in which the calls in loops are inlined: a summary lists
	// what may be out of bounds, not all that a callee touches.
	*ir.Func

	ctx            context.Context
	info           *verdict.Info
	exact, hopeful *engine.Result
}

// Func prepares f, or returns nil if it was skipped. Calls of the given
// callees are inlined wherever they stand, so that their loops can be tested with
// the arguments that f gives them.
func (d *Info) Func(f *ir.Func, callees ...*ir.Func) *Func {
	info := d.verdicts
	if info.Of(f) == nil {
		return nil
	}
	g := info.Program.Inline(f, budget.DependValues, func(in engine.Inlining) bool {
		return slices.Contains(callees, in.Callee) || inLoop(in.Call) || slices.ContainsFunc(in.Path, inLoop)
	})
	return &Func{Func: g, ctx: d.ctx, info: info, exact: engine.Analyze(info.Program, g, engine.Options{Exact: true, Everything: true})}
}

func inLoop(call *ir.Value) bool { return call.Source().Block.Loop != nil }

// Copies returns the loops of f.Func that stand for a loop of the front end's.
func (f *Func) Copies(l *ir.Loop) []*ir.Loop {
	var list []*ir.Loop
	for _, c := range f.Loops {
		// The loops of one macro share a position, and are told apart by their values.
		i := slices.IndexFunc(c.Header.Values, func(v *ir.Value) bool { return v.Origin != nil && v.Origin.Block != nil })
		if c.Pos == l.Pos && (i < 0 || c.Pos != c.Extent || c.Header.Values[i].Origin.Block.Loop == l) {
			list = append(list, c)
		}
	}
	return list
}

// Of answers for one of the loops of the function that [Info.Func] was given.
func (f *Func) Of(l *ir.Loop) *Answer {
	copies := f.Copies(l)
	if len(copies) != 1 {
		return &Answer{Doubts: []Doubt{{Reason: "the loop could not be followed", Pos: l.Pos}}}
	}
	return f.Test(copies[0], Limits{})
}

// Limits narrow a question to the dependences that matter.
type Limits struct {
	// Lanes, if not zero, leaves out iterations that are this far apart or more.
	Lanes int64
	// Lockstep leaves out dependences that hold even if the iterations run side
	// by side, statement by statement: the lexically forward ones.
	Lockstep bool
	// Private names the variables and arrays of which each iteration has a copy.
	Private []string
	// MemoryOnly leaves out the scalars that are not in memory.
	MemoryOnly bool
}

// Test answers for a loop of f.Func.
func (f *Func) Test(l *ir.Loop, limits Limits) *Answer {
	a := f.test(f.exact, l, limits)
	if a.Parallel() || a.collides() {
		return a
	}
	// A count that might wrap hides the closed forms, so say what holds if it does not.
	if f.hopeful == nil {
		f.hopeful = engine.Analyze(f.info.Program, f.Func, engine.Options{Everything: true})
	}
	if len(f.hopeful.Summary.Requires) == 0 {
		return a
	}
	b := f.test(f.hopeful, l, limits)
	if !b.Parallel() && !b.collides() {
		return a
	}
	for _, r := range f.hopeful.Summary.Requires {
		if r.Cond.E.Interval().Lo < 0 || r.Cond.Rel != cr.NonNegative {
			b.Provided = appendNew(b.Provided, r.Cond.String())
		}
	}
	return b
}

func appendNew[T comparable](list []T, x T) []T {
	if slices.Contains(list, x) {
		return list
	}
	return append(list, x)
}

// A tester answers for one loop.
type tester struct {
	*engine.Result
	Limits
	alias  *alias.Info
	loop   *engine.Loop
	ctx    context.Context
	prover cr.Prover
	answer Answer
	misses map[miss]int
}

// newTester returns nil if the loop cannot be reached.
func (f *Func) newTester(r *engine.Result, l *ir.Loop) *tester {
	i := slices.IndexFunc(r.Loops, func(s *engine.Loop) bool { return s.Loop == l })
	if i < 0 {
		return nil
	}
	return &tester{Result: r, ctx: f.ctx, alias: f.info.Alias, loop: r.Loops[i], misses: map[miss]int{}}
}

func (f *Func) test(r *engine.Result, l *ir.Loop, limits Limits) *Answer {
	t := f.newTester(r, l)
	if t == nil {
		return &Answer{}
	}
	t.Limits = limits
	t.effects()
	if !t.MemoryOnly {
		t.scalars()
	}
	refs := t.refs()
	for _, a := range refs {
		for _, b := range refs {
			if (a.Write || b.Write) && !t.separate(a, b) {
				t.pair(a, b)
			}
		}
	}
	if !t.loop.Exact {
		t.answer.Uncounted = true
	}
	return &t.answer
}

func (t *tester) spent() bool { return t.prover.Steps() > budget.DependSteps || t.ctx.Err() != nil }

func (t *tester) prove(f *cr.Facts, c cr.Cond) bool { return !t.spent() && t.prover.Prove(f, c) }

var never = cr.GE(cr.Int(0), cr.Int(1))

func (t *tester) doubt(pos ir.Pos, reason string) {
	if !slices.ContainsFunc(t.answer.Doubts, func(d Doubt) bool { return d.Reason == reason }) {
		t.answer.Doubts = append(t.answer.Doubts, Doubt{pos, reason})
	}
}

// values returns the values in the loop, in block order.
func (t *tester) values() []*ir.Value {
	var list []*ir.Value
	for _, b := range t.Func.Blocks[t.loop.Loop.Header.Index:t.loop.Loop.End] {
		list = append(list, b.Values...)
	}
	return list
}

// effects notes what the loop does that its accesses do not tell.
func (t *tester) effects() {
	for _, v := range t.values() {
		switch {
		case v.Op == ir.Call && v.Callee() != nil:
			t.hidden(v, "it calls "+v.Callee().Name)
		case v.Op == ir.Call:
			t.hidden(v, "it calls through a pointer")
		case v.Op == ir.Havoc:
			t.hidden(v, "it has inline assembly or code that was not understood")
		case v.Op == ir.Data && !computes(v):
			t.doubt(v.Pos, "it calls "+v.Name)
		case v.Volatile:
			t.doubt(v.Pos, "it has a volatile access")
		}
	}
}

func (t *tester) hidden(v *ir.Value, reason string) {
	t.answer.Opaque = true
	t.doubt(v.Pos, reason)
}

// computes reports whether a library function only maps numbers to a number.
// The others have a stream or a seed, which putchar alone does not show by its type.
func computes(v *ir.Value) bool {
	number := func(x *ir.Value) bool { return x.Type != nil && (x.Type.Kind == ir.Int || x.Type.Kind == ir.Float) }
	return number(v) && len(v.Args) > 0 && v.Name != "putchar" && !slices.ContainsFunc(v.Args, func(x *ir.Value) bool { return !number(x) })
}
