package depend

import (
	"dspcheck/cr"
	"dspcheck/internal/frontend/pp"
	"dspcheck/internal/ir"
	"dspcheck/regions/internal/engine"
)

// A Count is a promise about how often a loop's body runs. Zero promises nothing.
type Count struct{ Min, Max, Multiple int64 }

// A Miscount is a run that breaks a Count.
type Miscount struct {
	Trips  int64
	Inputs string // such as "n = 3"; may be empty
}

// trips returns how often the body of l runs at most.
func trips(l *engine.Loop) cr.Expr {
	if l.TestsFirst {
		return l.Last
	}
	return l.Last.Plus(1)
}

// Count checks a promise about a loop of f.Func. If it is not proved, there may
// be a run that breaks it.
func (f *Func) Count(l *ir.Loop, promise Count) (proved bool, broken *Miscount) {
	t := f.newTester(f.exact, l)
	if t == nil {
		return true, nil
	}
	if !t.loop.Finite {
		return false, nil
	}
	n, entry := trips(t.loop), t.loop.Entry
	var conds []cr.Cond
	if promise.Min > 0 {
		conds = append(conds, cr.GE(n, cr.Int(promise.Min)))
	}
	if promise.Multiple > 1 {
		conds = append(conds, cr.EQ(cr.Mod(n, cr.Int(promise.Multiple)), cr.Int(0)))
	}
	// A loop that may end early can keep only the promise of a maximum.
	proved = t.loop.Exact || len(conds) == 0
	if promise.Max > 0 {
		conds = append(conds, cr.LE(n, cr.Int(promise.Max)))
	}
	for _, c := range conds {
		if t.prove(entry, c) {
			continue
		}
		if proved = false; broken == nil {
			broken = t.miscount(c)
		}
	}
	return proved, broken
}

// miscount looks for a run that enters the loop and breaks c.
func (t *tester) miscount(c cr.Cond) *Miscount {
	entry := &engine.Access{Value: &ir.Value{Block: t.loop.Loop.Header}, Root: &engine.Root{}, Loop: t.loop}
	inputs := t.unbound(c.E)
	if len(inputs) > 0 && !t.prove(t.loop.Entry, c.Not()) {
		return nil
	}
	if m, ok := t.prover.Solve(t.loop.Entry.And(c.Not())); ok {
		m = t.pin(entry, m, func(x cr.Expr) cr.Expr { return x })
		if n, known := m.Eval(trips(t.loop)).Const(); known && t.Reaches(entry, m) {
			return &Miscount{n, t.inputs(m)}
		}
	}
	return nil
}

// Constant evaluates an integer expression of C that has no names, such as a
// count in a pragma.
func Constant(text string) (n int64, ok bool) { return pp.Constant(text) }
