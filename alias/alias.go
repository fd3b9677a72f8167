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
package alias

import (
	"dspcheck/alias/internal/pointsto"
	"dspcheck/analysis"
)

// Analyzer reports nothing. Its result is an [*Info].
var Analyzer = &analysis.Analyzer{
	Name:     "alias",
	Doc:      analysis.Doc{Summary: "find what pointers point to and what functions write"},
	Requires: []*analysis.Analyzer{pointsto.Analyzer},
	Run: func(pass *analysis.Pass) (analysis.Result, error) {
		return &Info{analysis.ResultOf[*pointsto.Result](pass, pointsto.Analyzer), pass.Program.Funcs}, nil
	},
}

// Info answers questions about one program. It is safe for concurrent use.
//
// Its methods take any declaration of an object and return the linked one. The
// slices that they return are in a fixed order, and must not be changed.
type Info struct {
	result *pointsto.Result
	funcs  []*analysis.Func
}

// AResult marks Info as the result of an analyzer.
func (*Info) AResult() {}

// PointsTo returns the objects that the pointer v may point into. Unless the
// list is complete, v may also point into any object that [Info.Escapes], or to
// memory that the program does not declare. It may be null in either case.
func (info *Info) PointsTo(v *analysis.Value) (objects []*analysis.Object, complete bool) {
	set := info.result.PointsTo(v)
	return set.Objects, !set.Outside
}

// Targets returns the functions that a call may reach, with or without a body,
// and whether there can be no others. There can if a library's function is weak.
func (info *Info) Targets(call *analysis.Value) (funcs []*analysis.Object, complete bool) {
	return info.result.Targets(call)
}

// Callees returns the functions with a body that f is known to call, directly or
// through a pointer.
func (info *Info) Callees(f *analysis.Func) []*analysis.Func { return info.result.Callees(f) }

// Callers returns the functions that have f among their [Info.Callees].
func (info *Info) Callers(f *analysis.Func) []*analysis.Func { return info.result.Callers(f) }

// Recursive reports whether f can reach itself through [Info.Callees].
func (info *Info) Recursive(f *analysis.Func) bool { return info.result.Recursive(f) }

// Entry reports whether unseen code may call f. That holds for main, interrupt
// handlers, functions whose address escapes, functions that nothing calls, and
// the external functions of units that are not linked with a visible main, or
// whose program has a function that was skipped. A static helper whose calls
// were all inlined is no entry, and has no callers.
func (info *Info) Entry(f *analysis.Func) bool { return info.result.Entry(f) }

// Mains returns the main of each visible program that f is linked into.
func (info *Info) Mains(f *analysis.Func) []*analysis.Func { return info.result.Mains(f) }

// Escapes reports whether unseen code may read or write o: it gets the address,
// or can name the object. It can name an external variable unless that belongs
// to a program with a visible main that calls nothing unseen but the C library.
// Code that was not understood can name every variable of its own unit.
func (info *Info) Escapes(o *analysis.Object) bool { return info.result.Escapes(o) }

// AddressTaken reports whether the visible code uses the address of o for
// anything but a direct load, store or call. What unseen code may do with an
// external name is the business of [Info.Escapes].
func (info *Info) AddressTaken(o *analysis.Object) bool { return info.result.AddressTaken(o) }

// Writers returns the functions whose own stores, copies and fills may write o.
// A global that has none and does not escape keeps its initial content.
func (info *Info) Writers(o *analysis.Object) []*analysis.Func { return info.result.Writers(o) }

// MayModify reports whether a call of f may change o, by itself, through its
// callees, or through unseen code and whatever that calls back. A nil f stands
// for a function without a body. Interrupts during the call do not count, nor
// do the call's writes to locals that it has made itself.
func (info *Info) MayModify(f *analysis.Func, o *analysis.Object) bool {
	return info.result.MayModify(f, o)
}

// BreaksContext reports whether a call certainly contradicts every context of its
// callee's design, and if so how.
func (info *Info) BreaksContext(call *analysis.Value, design *analysis.Design) (edge analysis.Edge, got *analysis.Object, broken bool) {
	return info.result.BreaksContext(call, design)
}

// MeetsContext reports whether a call certainly matches a context of its callee's design.
func (info *Info) MeetsContext(call *analysis.Value, design *analysis.Design) bool {
	return info.result.MeetsContext(call, design)
}

// BreaksOutput reports whether f certainly contradicts an output edge of its design.
func (info *Info) BreaksOutput(f *analysis.Func, design *analysis.Design) (edge analysis.Edge, got *analysis.Object, broken bool) {
	return info.result.BreaksOutput(f, design)
}
