// Package engine turns a function into symbolic regions and a summary.
//
// It evaluates the IR once, in reverse postorder, over polynomials instead of
// numbers. Branches become choices, and the conditions on the way to each point
// are kept as facts for the prover. Nothing is unrolled, so the cost follows the
// size of the code and never a trip count.
//
// Each part of an evaluation owns its state, and sees only the parts before it:
//
//	symbols    makes the variables, and knows what each stands for
//	point      holds the facts where evaluation stands, and what is left to callers
//	heap       answers loads from the history of writes
//	ledger     knows where the invariants of the program's state hold
//	evaluator  walks blocks, operations, loops and calls
//	judge      gives the accesses their verdicts, and bounds them in the inputs
//
// Package role picks the values to evaluate, package induction guesses and verifies
// what loops do, and package prove answers every question within a budget.
//
// Variables are ranked in the order of their definition, with the function's
// inputs lowest. "Invariant in this loop" and "known to the caller" are then both
// a limit on rank, and an access's region is its offset with all else eliminated.
//
// Where an unsigned length might wrap and the callers can rule that out, the
// engine leaves it to them as a [Requirement], which keeps regions polynomial.
// A function with a design, and main, have nobody to ask and are evaluated exactly.
package engine

import (
	"slices"

	"dspcheck/cr"
	"dspcheck/internal/ir"
	"dspcheck/regions/internal/budget"
	"dspcheck/regions/internal/entry"
	"dspcheck/regions/internal/memo"
	"dspcheck/regions/internal/prove"
	"dspcheck/regions/internal/role"
)

// Options adjust one evaluation.
type Options struct {
	// Exact forbids leaving a Requirement to the callers.
	Exact bool
	// Everything also solves the variables that no address or branch depends on.
	Everything bool
	// Steps, if not zero, is the allowance in place of the one that the code's size earns.
	Steps int
	// Tentative says that a Spent result is of no use. The evaluation then stops
	// as soon as it is spent, and its result holds nothing else but its Steps.
	Tentative bool

	self   *Summary // stands for the function where it calls itself
	traced bool     // the frames are traced, and not relied on
}

// A Result is all that is known about one function.
type Result struct {
	Func     *ir.Func
	Loops    []*Loop   // those that can be reached, inner before outer
	Accesses []*Access // those that can be reached, in block order
	Calls    []*Call
	Checks   []*Check
	Summary  *Summary
	// Entry holds the facts at entry: what the function's design requires.
	Entry *cr.Facts
	// Designed lists the integer inputs that the design names.
	Designed []*cr.Sym
	// Declared lists the regions of the design.
	Declared []*Need
	// Contradictory says that no input meets what the design requires.
	Contradictory bool
	// Spent says that the budget ran out in the evaluation, and precision was lost.
	// Cut says that it ran out there or in judging the accesses.
	Spent, Cut bool
	// Steps is the work that the evaluation took.
	Steps int

	variables
	known []knownValue // the few that were evaluated, by rising ID
	conds []*cr.Cond   // by block: the condition of its branch
	live  [][2]bool    // by block: the edges that can be taken

	receipt *memo.Receipt     `snapshot:"-"`
	seal    func() *memo.Seal `snapshot:"-"`
}

// Value returns what v was found to be, if it was evaluated. A value that is
// used after its loop is given as it is there; see [Variable] for the inside.
func (r *Result) Value(v *ir.Value) (Val, bool) {
	i, ok := slices.BinarySearchFunc(r.known, v.ID, func(k knownValue, id int32) int { return int(k.id - id) })
	if !ok {
		return Val{}, false
	}
	return r.known[i].Val, true
}

type knownValue struct {
	Val
	id int32
}

// evaluated returns the valid ones among the values of a function, in a list that has no room to spare.
func evaluated(vals []Val) []knownValue {
	n := 0
	for i := range vals {
		if vals[i].valid {
			n++
		}
	}
	known := make([]knownValue, 0, n)
	for id := range vals {
		if vals[id].valid {
			known = append(known, knownValue{vals[id], int32(id)})
		}
	}
	return known
}

// What the engine's own work counts for, in steps of the prover.
const (
	valueSteps     = 2 // evaluating one value
	symbolsPerStep = 4 // of an expression that is built
)

// An evaluator walks one function.
type evaluator struct {
	*heap
	ledger *ledger
	found  *Result
	opts   Options
	design *contract // nil if the function has none

	vals     []Val
	out      [][2]state         // by block: the state on the edge to each successor
	loop     *solver            // the innermost loop being solved
	asserts  bool               // it has an assertion that NDEBUG removes
	wrapping map[*ir.Value]bool // the phis that were seen to wrap
}

// Analyze evaluates f, which may be the result of [ir.Expand].
func Analyze(prog *Program, f *ir.Func, opts Options) *Result {
	t, w := prog.begin("evaluation", f)
	memo.Input(t, &opts)
	return seal(t, memo.Do(t, func() (*Result, bool) {
		r := analyze(w, f, opts)
		return r, r.Steps >= budget.WorthKeeping
	}))
}

func analyze(w *world, f *ir.Func, opts Options) *Result {
	e := newEvaluator(w, f, opts)
	r := e.found
	e.ration()
	e.enter()
	r.Entry = e.cur.facts
	e.run(0, len(f.Blocks))
	if e.givenUp() {
		return &Result{Func: f, Spent: true, Cut: true, Steps: e.prover.Steps()}
	}
	for _, out := range e.out {
		r.live = append(r.live, [2]bool{out[0].mem != nil, out[1].mem != nil})
	}
	result := e.leave()
	r.Spent = e.prover.Spent()
	e.prover.Renew(functionSteps(f, opts))
	e.ration()
	e.summarise(result)
	r.Steps, r.Cut = e.prover.Steps(), r.Spent || e.prover.Spent()
	r.known = evaluated(e.vals)
	return r
}

func (e *evaluator) givenUp() bool { return e.opts.Tentative && e.prover.Spent() }

// enter gives the parameters their values.
func (e *evaluator) enter() {
	for i, p := range e.fn.Params {
		e.vals[p.ID] = e.input(&Input{Param: i, Name: p.Name, Type: p.Type})
	}
	if d := DesignOf(e.fn.Object); d != nil {
		e.adopt(d)
	}
}

func newEvaluator(w *world, f *ir.Func, opts Options) *evaluator {
	e := &evaluator{
		opts:     opts,
		found:    &Result{Func: f, variables: variables{}, conds: make([]*cr.Cond, len(f.Blocks))},
		vals:     make([]Val, f.NumValues),
		out:      make([][2]state, len(f.Blocks)),
		wrapping: map[*ir.Value]bool{},
	}
	prover := prove.New(w.run, functionSteps(f, opts))
	if !Closed(f) {
		prover.Hasten()
	}
	bounds := newBounder(prover)
	e.heap = newHeap(&point{
		symbols: newSymbols(w, e.found.variables), prover: prover, bounds: bounds,
		pos: f.Pos, unaided: opts.Exact || Closed(f),
	}, f, opts.traced)
	e.roles = role.Assign(f, e.operandRole, opts.Everything)
	if e.ledger = newLedger(e.heap, opts.traced); len(e.ledger.frames) > 0 {
		e.ledger.begin()
		e.ledger.sharpen()
	}
	return e
}

// Closed reports whether f has no callers to leave anything to, and so must answer
// for all its inputs by itself.
func Closed(f *ir.Func) bool { return entry.IsMain(f) || DesignOf(f.Object) != nil }

func functionSteps(f *ir.Func, opts Options) int {
	if opts.Steps > 0 {
		return opts.Steps
	}
	return allowance(f, min(budget.FunctionSteps+budget.StepsPerValue*f.NumValues, budget.MostSteps))
}

// allowance raises a budget where nobody can finish what the function leaves undone.
func allowance(f *ir.Func, steps int) int {
	if Closed(f) {
		return steps * budget.ClosedFactor
	}
	return steps
}

var (
	zero  cr.Expr
	one   = cr.Int(1)
	never = cr.GE(zero, one)
)
