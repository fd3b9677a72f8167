// Package verdict settles every access of a program.
//
// The engine evaluates each function against the summaries of its callees. Where a
// summary is too coarse for a call, the callee is inlined and the caller evaluated
// again, so that context is paid for only where it is needed. The stores of all
// functions then give ranges to the globals that hold indices, and their readers
// are evaluated once more. What is still in doubt goes to the search for a witness.
// Behind what stops a search, only constants that are outside count as defects.
// Last, doubts are dropped in the functions whose every caller has settled them.
package verdict

import (
	"dspcheck/alias"
	"dspcheck/analysis"
	"dspcheck/internal/ir"
	"dspcheck/regions/internal/engine"
	"dspcheck/regions/internal/entry"
	"dspcheck/regions/internal/memo"
	"dspcheck/regions/internal/origin"
	"dspcheck/regions/internal/state"
	"dspcheck/regions/internal/witness"
)

// Summaries reports nothing. Its result is an *Info with the evaluations alone: it
// has no defects and no accesses until Analyzer has run. That is enough for the
// rules that do not judge bounds, which so save the searches.
var Summaries = &analysis.Analyzer{
	Name:     "summaries",
	Doc:      analysis.Doc{Summary: "solve loops, and summarise each function"},
	Requires: []*analysis.Analyzer{alias.Analyzer},
	Run:      summarise,
}

// Analyzer reports nothing. Its result is the *Info of Summaries, completed.
var Analyzer = &analysis.Analyzer{
	Name:     "verdicts",
	Doc:      analysis.Doc{Summary: "prove or refute each access"},
	Requires: []*analysis.Analyzer{Summaries},
	Run:      run,
}

// Info holds the verdicts on a program. Only Analyzer changes it once it is a result.
type Info struct {
	Program *engine.Program
	Alias   *alias.Info
	Entries *entry.Set
	// Frames hold the invariants that were found.
	Frames []*state.Frame
	// Witnesses is shared by all searches for a witness.
	Witnesses *witness.Cache

	origins *origin.Info
	tables  []*ir.Object // the constant structures that may hold functions
	funcs   map[*ir.Func]*Func
	order   []*Func
}

// AResult marks Info as the result of an analyzer.
func (*Info) AResult() {}

// Of returns what is known about f, or nil if it could not be analysed.
func (info *Info) Of(f *ir.Func) *Func {
	if fn := info.funcs[f]; fn != nil && fn.Own != nil {
		return fn
	}
	return nil
}

// Funcs returns the functions that were analysed, in the program's order.
func (info *Info) Funcs() []*Func {
	var list []*Func
	for _, fn := range info.order {
		if fn.Own != nil {
			list = append(list, fn)
		}
	}
	return list
}

// A Func is what is known about one function.
type Func struct {
	*ir.Func
	// Own evaluates the function as it is written. Final is the one that counts:
	// Own, or that of a copy with callees inlined.
	Own, Final *engine.Result
	// Defects are those that the function's own text is to blame for.
	Defects []*witness.Fault
	// Doubts are what is neither proved, bounded nor violated.
	Doubts []Doubt
	// Accesses are its loads, stores and library primitives, in block order.
	Accesses []*Access
	// Root says that code outside the program may call it.
	Root bool

	confirms   []*witness.Fault // the defects, here or below, that it shows to be real
	unexamined []*engine.Access // the suspects that the budget of the prover did not last for
	solved     []witness.Fault  // its faults that the prover found, and that no run has met
	open       bool             // it or a callee has doubts that a caller might settle
	blind      bool             // its search left code unexplored
	revised    bool             // it has been evaluated again, with invariants or with a callee's new summary
	tooDear    bool             // a copy with callees inlined ran out of steps, and is not tried again
	names      bool             // see namesObject
	uncalled   bool             // no visible code calls it
	exposed    bool             // it may run other than as an inlined copy

	effort      analysis.Effort
	transitions map[*state.Frame][]state.Transition // while invariants are sought
}

// An Access is one operand of a value that touches memory.
type Access struct {
	Value   *ir.Value
	Operand int
	Write   bool
	Verdict engine.Verdict
	Cause   string
	// Own is the access as the function's own evaluation has it, or nil if it cannot be reached.
	Own *engine.Access

	doubted bool // some call is not shown to meet its region
}

// A Doubt is an access, a call or a clause that is not settled.
type Doubt struct {
	Value  *ir.Value      // of Final.Func; nil for an ensures clause
	Access *engine.Access // or nil
	Check  *engine.Check  // or nil
	Cause  string
}

func summarise(pass *analysis.Pass) (analysis.Result, error) {
	info := &Info{Alias: analysis.ResultOf[*alias.Info](pass, alias.Analyzer), Witnesses: new(witness.Cache), funcs: map[*ir.Func]*Func{}}
	info.Program = engine.NewProgram(pass.Context(), pass.Program, info.Alias, memo.Open(pass), func(f *ir.Func) *engine.Summary {
		s, _ := analysis.ImportFact[*engine.Summary](pass, f)
		return s
	})
	info.Entries = info.Program.Entries
	info.tables = functionTables(pass.Program)
	info.origins = origin.New(pass.Program, info.Alias, info.Entries, info.Program.Memory)
	for _, f := range pass.Program.Funcs {
		fn := &Func{Func: f, Root: info.Entries.Of(f) != nil, uncalled: len(info.Alias.Callers(f)) == 0, names: namesObject(f)}
		info.funcs[f], info.order = fn, append(info.order, fn)
	}
	pass.EachFunc(info.Alias.Callees, func(f *ir.Func) {
		info.evaluate(info.funcs[f])
		pass.ExportFact(f, info.funcs[f].Final.Summary)
	})
	if pass.Hurried() {
		return info, pass.Context().Err()
	}
	info.findInvariants(pass)
	pass.EachFunc(info.Alias.Callees, func(f *ir.Func) {
		if fn := info.Of(f); fn != nil && info.revise(fn) {
			pass.ExportFact(f, fn.Final.Summary)
		}
	})
	return info, pass.Context().Err()
}

func run(pass *analysis.Pass) (analysis.Result, error) {
	info := analysis.ResultOf[*Info](pass, Summaries)
	pass.EachFunc(info.Alias.Callees, func(f *ir.Func) {
		if fn := info.Of(f); fn != nil {
			info.search(fn)
		}
	})
	if !pass.Hurried() {
		info.searchHistories(pass)
	}
	if pass.Context().Err() != nil {
		return nil, pass.Context().Err()
	}
	info.dropUnconfirmed()
	info.settle(pass)
	for _, fn := range info.Funcs() {
		pass.Count(fn.Func, fn.coverage())
		if fn.Final.Cut {
			fn.cut("its proofs ran out of steps")
		}
		pass.Spend(fn.Func, fn.effort)
	}
	return info, nil
}

// cut records what a budget has left undone in fn.
func (fn *Func) cut(what string) { fn.effort.Cuts = append(fn.effort.Cuts, what) }

func (fn *Func) coverage() analysis.Coverage {
	c := analysis.Coverage{Causes: map[string]int{}}
	for _, a := range fn.Accesses {
		if a.Value.Block.Loop == nil {
			continue
		}
		switch a.Verdict {
		case engine.Proved:
			c.Proved++
		case engine.Bounded:
			c.Bounded++
			if a.doubted {
				c.Doubted++
			} else if fn.uncalled {
				c.Uncalled++
			}
		case engine.Violated:
			c.Violated++
		default:
			c.Unknown++
			c.Causes[a.Cause]++
		}
	}
	return c
}
