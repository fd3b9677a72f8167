package finding

import (
	"dspcheck/analysis"
	"dspcheck/cr"
	"dspcheck/internal/ir"
	"dspcheck/regions/internal/engine"
	"dspcheck/regions/internal/verdict"
)

// A Subject is an access in a loop that is neither proved nor violated.
type Subject struct {
	*engine.Access
	Func *verdict.Func
	// Variable is the loop variable that its address depends on most directly, or nil.
	Variable *engine.Variable
	// Unknown says that it has no region.
	Unknown bool
}

// Advise reports the notes that advice returns for the accesses of a rule's shape:
// at most one for each variable in a nest of loops, and none where it returns "".
func Advise(pass *analysis.Pass, info *verdict.Info, rule Rule, advice func(Subject) string) {
	type topic struct {
		nest *ir.Loop
		name string
	}
	for _, fn := range info.Funcs() {
		noted := map[topic]bool{}
		for _, a := range fn.Accesses {
			if a.Own == nil || a.Own.Loop == nil || a.Value.Via != nil || a.Verdict != engine.Bounded && a.Verdict != engine.Unproved || len(fn.Defects) > 0 {
				continue
			}
			s := Subject{a.Own, fn, driver(a.Value.Args[a.Operand], a.Own.Loop, 0), a.Verdict == engine.Unproved}
			t := topic{a.Own.Loop.Loop, s.Root.Name}
			for t.nest.Parent != nil {
				t.nest = t.nest.Parent
			}
			if noted[t] || s.Variable != nil && noted[topic{t.nest, s.Variable.Name}] || Shape(a.Value, a.Operand) != rule {
				continue
			}
			if text := advice(s); text != "" {
				if noted[t] = true; s.Variable != nil {
					noted[topic{t.nest, s.Variable.Name}] = true
				}
				pass.Report(analysis.Diagnostic{Pos: a.Value.Pos, Level: analysis.Note, Message: text, Func: fn.Name})
			}
		}
	}
}

// driver returns the variable of l, or of a loop around it, that v is computed
// from. It prefers one that has no closed form.
func driver(v *ir.Value, l *engine.Loop, depth int) *engine.Variable {
	const maxDepth = 6
	for in := l; in != nil && v.Op == ir.Phi; in = in.Parent {
		for _, x := range in.Variables {
			if x.Phi == v && x.Name != "" {
				return x
			}
		}
	}
	if depth == maxDepth || v.Op == ir.Load || v.Op == ir.Call {
		return nil
	}
	var found *engine.Variable
	for _, a := range v.Args {
		if x := driver(a, l, depth+1); x != nil && (found == nil || found.Closed && !x.Closed) {
			found = x
		}
	}
	return found
}

// Span returns the bytes that the access may touch in all, if it has a region.
func (s Subject) Span() (lo, hi cr.Expr, ok bool) { return s.Func.Own.Span(s.Access) }

// Readable reports whether expressions are plain enough for a note of one line.
func Readable(exprs ...cr.Expr) bool {
	const maxSize = 8
	size := 0
	for _, x := range exprs {
		if size += x.Size(); x.Find(engine.IsChoice) != nil {
			return false
		}
	}
	return size <= maxSize
}
