// Package engine turns a function into symbolic regions and a summary.
//
// It evaluates the IR once, in reverse postorder, over polynomials instead of
// numbers. Branches become choices, and the conditions on the way to each point
// are kept as facts for the prover. Nothing is unrolled, so the cost follows the
// size of the code and never a trip count.
//
// Loops are solved by guessing and verifying. A first pass over the body, with
// each loop variable as an unknown, gives its recurrence. From that come
// guesses: closed forms, a trip count, min and max chains, relations between
// variables. A second pass assumes the guesses and must prove them again for the
// next iteration; what it cannot prove is dropped. So the guessing may be as bold
// as it likes, and only the induction has to be sound.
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
	"dspcheck/cr"
	"dspcheck/internal/ir"
)

// Options adjust one evaluation.
type Options struct {
	// Exact forbids leaving a Requirement to the callers.
	Exact bool
	// Everything also solves the variables that no address or branch depends on.
	Everything bool
	// Data pins the results of loads and calls, given as the front end's values.
	Data map[*ir.Value]int64

	self *Summary // stands for the function where it calls itself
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
	// Spent says that the budget ran out, and precision was lost.
	Spent bool
	// Steps is the work that the evaluation took.
	Steps int

	vars   map[int64]*Var
	known  map[int32]Val // by value: the few that were evaluated
	roles  []role
	writes []*write
	slots  []slot    // those that it reads
	conds  []cr.Cond // by block: the condition of its branch
	live   [][2]bool // by block: the edges that can be taken
}

// Var describes a variable of one of the result's expressions.
func (r *Result) Var(x *cr.Sym) *Var { return r.vars[x.Rank()] }

// Value returns what v was found to be, if it was evaluated. A value that is
// used after its loop is given as it is there; see [Variable] for the inside.
func (r *Result) Value(v *ir.Value) (Val, bool) {
	x, ok := r.known[v.ID]
	return x, ok
}

// The budget of one function, in steps of the prover. It grows with the code, and
// is granted once for the evaluation and once for judging the accesses. Past it
// only quick proofs are tried, and past twice as much none.
const (
	baseSteps     = 60_000
	stepsPerValue = 100
	maxSteps      = 150_000
	closedFactor  = 4
	valueSteps    = 2 // what evaluating one value counts for
)

// A state is what holds at one point of the function.
type state struct {
	facts *cr.Facts
	mem   *memory // nil if the point cannot be reached
}

type evaluator struct {
	*Result
	prog   *Program
	opts   Options
	design *contract // nil if the function has none
	start  bool      // the function is main
	prover cr.Prover
	// budget and reserve are the steps at which it is tired, and exhausted.
	budget, reserve int
	work            int // steps that are not the prover's

	vals    []Val
	indexes []bool     // by value: whether it goes into an address whole, with no mask between
	outlive []*ir.Loop // by value: the outermost loop that it is used after
	out     [][2]state // by block: the state on the edge to each successor
	cur     state
	at      *ir.Value // the value being evaluated
	rank    int64     // the last that was given out
	inputs  []*Input
	loop    *solver // the innermost loop being solved
	// guessing counts the loops that are in their first pass. While there are
	// any, nothing is recorded and nothing need be sound.
	guessing int

	requires []Requirement
	wrapping map[*ir.Value]bool // the phis that were seen to wrap
	relied   []reliance
	released map[*ir.Object]bool // its address was stored, or given to unseen code
	guards   map[*cr.Facts]*cr.Facts
	globals  map[*ir.Object]*Root
	tables   map[cellKey]tableValue
	bounds   map[boundKey]bound
	copies   map[int64]bool // by rank: the locals that start as a copy of a constant
}

// Analyze evaluates f, which may be the result of [ir.Expand].
func Analyze(prog *Program, f *ir.Func, opts Options) *Result {
	e := &evaluator{
		Result: &Result{Func: f, vars: map[int64]*Var{}, known: map[int32]Val{}, conds: make([]cr.Cond, len(f.Blocks))},
		prog:   prog, opts: opts, start: IsMain(f),
		vals:     make([]Val, f.NumValues),
		out:      make([][2]state, len(f.Blocks)),
		rank:     2 * InputRank,
		guards:   map[*cr.Facts]*cr.Facts{},
		globals:  map[*ir.Object]*Root{},
		tables:   map[cellKey]tableValue{},
		bounds:   map[boundKey]bound{},
		wrapping: map[*ir.Value]bool{},
		released: map[*ir.Object]bool{},
		copies:   map[int64]bool{},
	}
	e.grant()
	e.markRoles()
	e.cur.mem = e.newMemory(memory{kind: atEntry})
	for i, p := range f.Params {
		e.vals[p.ID] = e.input(&Input{Param: i, Name: p.Name, Type: p.Type})
	}
	if d := DesignOf(f.Object); d != nil {
		e.adopt(d)
	}
	e.opts.Exact = opts.Exact || e.closed()
	e.Entry = e.cur.facts
	e.run(0, len(f.Blocks))
	for _, out := range e.out {
		e.live = append(e.live, [2]bool{out[0].mem != nil, out[1].mem != nil})
	}
	result := e.leave()
	e.Spent = e.exhausted()
	e.grant()
	e.summarise(result)
	e.Steps = e.steps()
	for id, x := range e.vals {
		if x.valid {
			e.known[int32(id)] = x
		}
	}
	return e.Result
}

// IsMain reports whether f is where a program starts.
func IsMain(f *ir.Func) bool { return f.Name == "main" && !f.Object.Static }

// closed reports whether the function must answer for all its inputs by itself.
func (e *evaluator) closed() bool { return e.start || e.design != nil }

func (e *evaluator) tired() bool { return e.steps() > e.budget }

func (e *evaluator) steps() int { return e.work + e.prover.Steps() }

func (e *evaluator) exhausted() bool { return e.steps() > e.reserve }

func (e *evaluator) grant() {
	steps := min(baseSteps+stepsPerValue*e.Func.NumValues, maxSteps)
	if e.start || DesignOf(e.Func.Object) != nil {
		// Nobody can finish for it what it leaves undone.
		steps *= closedFactor
	}
	e.budget, e.reserve = e.steps()+steps, e.steps()+2*steps
}

// prove reports whether c holds at the current point.
func (e *evaluator) prove(c cr.Cond) bool { return e.holds(e.cur.facts, c) }

func (e *evaluator) holds(f *cr.Facts, c cr.Cond) bool {
	if e.tired() {
		return e.glance(f, c)
	}
	return e.prover.Prove(f, c)
}

// glance is a cheaper prove, for questions whose answer is usually no.
func (e *evaluator) glance(f *cr.Facts, c cr.Cond) bool {
	if holds, known := c.Decided(); known || e.exhausted() {
		return holds && known
	}
	return e.prover.Glance(f, c)
}

// simplify makes the choices in x that f decides.
func (e *evaluator) simplify(f *cr.Facts, x cr.Expr) cr.Expr {
	if e.exhausted() || x.Find(IsChoice) == nil {
		return x
	}
	return e.prover.Simplify(f, x)
}

// IsChoice reports whether x is an If, a Min or a Max.
func IsChoice(x *cr.Sym) bool {
	return x.Kind() == cr.KindIf || x.Kind() == cr.KindMin || x.Kind() == cr.KindMax
}

var (
	zero  cr.Expr
	one   = cr.Int(1)
	never = cr.GE(zero, one)
)
