// Package alias tells a checker what pointers point to, who calls whom, and who
// writes what.
//
// Require [Analyzer] and take its [Info]:
//
//	info := analysis.ResultOf[*alias.Info](pass, alias.Analyzer)
//	objects, complete := info.PointsTo(store.Args[0])
//
// The answers come from a field-sensitive, inclusion-based analysis of the whole
// program, and hold at all times and for all callers. They are sound for an open
// world: functions without a body, callers that are not part of the program,
// inline assembly and integers cast to pointers are all "unseen code", which may
// do anything with what it can reach. They assume that accesses stay inside
// their objects, and that a function without a body passes no pointers of its own
// to a function that it calls by name, if a program with a visible main calls
// that function too.
//
// [Info.Query] gives a sharper answer about two pointers at one line, by
// following the paths through a function.
//
// # Method
//
// The method is Andersen's, with side effects and an unknown client as in
// Rountev and Ryder, "Points-to and Side-Effect Analyses for Programs Built with
// Precompiled Libraries". Each pointer value is a node that holds a set of
// places, and each operation says that one set includes another. The analysis
// follows neither the order of statements nor the calling context.
//
// # Fields
//
// A place is a progression of byte offsets in an object. Two
// accesses exchange pointers if their bytes can overlap, so members stay apart
// while casts, unions and pointer arithmetic need no cases of their own. The
// elements of an array are one.
//
// # The outside
//
// One special place stands for all memory that unseen code can reach. A pointer
// that may hold it may point to any object that has escaped, without listing
// them, which keeps the sets small. An object escapes when its address is passed
// to unseen code, stored in an escaped object, or turned into an integer. An
// integer that is turned into a pointer, by a cast or through memory, points
// outside.
//
// # Cost
//
// Only new members of a set are propagated, as lists that nodes share. A set that grows past a limit lets
// its members escape and keeps only the outside, and an object with too
// many places is treated as one cell from then on. So the work for each
// operation is bounded, at the price of precision only.
//
// Accesses are taken to stay inside their object, and inside an array member
// that confines them: finding those that do not is the checkers' job.
package alias

import (
	"sync"

	"dspcheck/analysis"
)

// Analyzer reports nothing. Its result is an [*Info].
var Analyzer = &analysis.Analyzer{
	Name: "alias",
	Doc:  analysis.Doc{Summary: "find what pointers point to and what functions write"},
	Run:  func(pass *analysis.Pass) (analysis.Result, error) { return analyze(pass.Program, pass.Guard), nil },
}

// Info answers questions about one program. It is safe for concurrent use.
//
// Its methods take any declaration of an object and return the linked one. The
// slices that they return are in a fixed order, and must not be changed.
type Info struct {
	solver
	targets sync.Map // listID to objectList
}

// AResult marks Info as the result of an analyzer.
func (*Info) AResult() {}

// analyze solves the program, which must be linked. Guard contains a panic in the work on one function.
func analyze(prog *analysis.Program, guard func(*analysis.Func, func(*analysis.Func))) *Info {
	info := &Info{}
	s := &info.solver
	s.init(prog)
	for _, f := range s.funcs {
		understood := false
		guard(f.Func, func(*analysis.Func) {
			s.constrain(f)
			understood = true
		})
		if !understood {
			s.distrust(f)
		}
	}
	s.solve()
	// Who has no caller is known only once indirect calls are resolved. What
	// enters through such a function points outside, and so adds no callers.
	s.buildCallGraph()
	s.enterUncalled()
	s.solve()
	s.keepSets()
	s.collectEffects()
	return info
}
