package verdict

import (
	"slices"

	"dspcheck/analysis"
	"dspcheck/internal/ir"
	"dspcheck/regions/internal/engine"
	"dspcheck/regions/internal/witness"
)

// A place identifies an access in all its inlined copies.
type place struct {
	pos     ir.Pos
	op      ir.Op
	operand int
}

func placeOf(v *ir.Value, operand int) place { return place{v.Pos, v.Op, operand} }

// A settlement gathers what the exposed functions say about each access.
type settlement struct {
	*Info
	copies   map[place]*engine.Access // the worst inlined copy
	violated map[*ir.Value]bool
	// Of the bounded accesses, some caller does not prove the unsettled ones, and has a doubt about the doubted ones.
	unsettled, doubted marks
	untrusted          map[*Func]bool // called where its summary is not known to hold
}

// settle gives each access its last verdict, and drops the doubts that do not stand.
func (info *Info) settle(pass *analysis.Pass) {
	s := settlement{info, map[place]*engine.Access{}, map[*ir.Value]bool{}, newMarks(), newMarks(), map[*Func]bool{}}
	for _, fn := range info.order {
		if fn.Root || fn.Own == nil || engine.DesignOf(fn.Object) != nil {
			s.expose(fn)
		}
	}
	for _, fn := range info.Funcs() {
		gathered := !fn.exposed
		pass.Guard(fn.Func, func(*ir.Func) {
			if !gathered {
				s.dropIdleDoubts(fn)
				s.gather(fn)
				gathered = true
			}
		})
		if !gathered {
			s.distrust(fn)
		}
	}
	info.excuseTails(pass)
	s.admitSolved()
	info.excuseLayouts(pass)
	for _, fn := range info.order {
		for _, d := range fn.Defects {
			s.violated[d.Access] = true
		}
	}
	for _, fn := range info.Funcs() {
		pass.Guard(fn.Func, func(*ir.Func) {
			s.judge(fn)
			if fn.Doubts = slices.DeleteFunc(fn.Doubts, func(d Doubt) bool { return s.explained(fn, d) }); !fn.exposed {
				fn.Doubts = nil
			}
		})
	}
}

// reached returns the functions that a call may run.
func (s settlement) reached(c *engine.Call) []*Func {
	targets := []*ir.Object{c.Callee}
	if c.Callee == nil {
		targets, _ = s.Alias.Targets(c.Value.Source())
	}
	var list []*Func
	for _, o := range targets {
		if fn := s.funcs[o.Func]; fn != nil {
			list = append(list, fn)
		}
	}
	return list
}

func (s settlement) expose(fn *Func) {
	if fn.exposed {
		return
	}
	fn.exposed = true
	if fn.Own == nil {
		for _, f := range s.Alias.Callees(fn.Func) {
			s.expose(s.funcs[f])
			s.distrust(s.funcs[f])
		}
		return
	}
	for _, c := range fn.Final.Calls {
		for _, callee := range s.reached(c) {
			s.expose(callee)
		}
	}
}

// distrust notes that the bounds of fn, and so of all that it calls, may not be met.
func (s settlement) distrust(fn *Func) {
	if s.untrusted[fn] {
		return
	}
	s.untrusted[fn] = true
	for _, f := range s.Alias.Callees(fn.Func) {
		s.distrust(s.funcs[f])
	}
}

// dropIdleDoubts settles the calls that had no summary to go by. Such a call is
// in doubt only if its callee turned out to need something.
func (s settlement) dropIdleDoubts(fn *Func) {
	for _, c := range fn.Final.Calls {
		if c.Summary != nil {
			continue
		}
		needy := slices.ContainsFunc(s.reached(c), func(g *Func) bool {
			return g.Own == nil || len(g.Final.Summary.Needs)+len(g.Final.Summary.Requires) > 0
		})
		if c.Callee == nil {
			// The call was checked against no design either.
			targets, _ := s.Alias.Targets(c.Value.Source())
			needy = needy || slices.ContainsFunc(targets, func(o *ir.Object) bool { return engine.DesignOf(o) != nil })
		}
		fn.Doubts = slices.DeleteFunc(fn.Doubts, func(d Doubt) bool {
			return !needy && d.Value == c.Value && d.Check != nil && d.Check.Kind == engine.Applies
		})
	}
}

func (s settlement) gather(fn *Func) {
	r := fn.Final
	if fn.Root && len(r.Summary.Requires) > 0 {
		s.distrust(fn)
	}
	for _, d := range fn.Doubts {
		for _, c := range r.Calls {
			if d.Check != nil && c.Value == d.Value {
				for _, callee := range s.reached(c) {
					s.distrust(callee)
				}
			}
		}
	}
	for _, a := range r.Accesses {
		if a.Verdict == engine.Unproved || fn.Root && a.Verdict == engine.Bounded {
			s.unsettled.add(engine.Origin{Value: a.Value.Source(), Need: a.Need})
		}
		if a.Verdict == engine.Unproved {
			s.doubted.add(engine.Origin{Value: a.Value.Source(), Need: a.Need})
		}
		if at := placeOf(a.Value, a.Operand); a.Value.Via != nil && a.Value.Op != ir.Call {
			if known := s.copies[at]; known == nil || a.Verdict > known.Verdict {
				s.copies[at] = a
			}
		}
	}
}

// marks holds some accesses, with all the accesses of callees that they stand for.
type marks struct {
	values map[*ir.Value]bool
	needs  map[*engine.Need]bool
}

func newMarks() marks { return marks{map[*ir.Value]bool{}, map[*engine.Need]bool{}} }

func (m marks) add(o engine.Origin) {
	m.values[o.Value] = true
	if o.Need != nil && !m.needs[o.Need] {
		m.needs[o.Need] = true
		for _, inner := range o.Need.Origins {
			m.add(inner)
		}
	}
}

type operand struct {
	value *ir.Value
	index int
}

func byOperand(r *engine.Result) map[operand]*engine.Access {
	m := map[operand]*engine.Access{}
	for _, a := range r.Accesses {
		if a.Value.Op != ir.Call && len(engine.Path(a.Value)) == 0 {
			m[operand{a.Value.Source(), a.Operand}] = a
		}
	}
	return m
}

// judge lists the accesses of fn with their verdicts.
func (s settlement) judge(fn *Func) {
	own, final := byOperand(fn.Own), byOperand(fn.Final)
	add := func(v *ir.Value, index int, write bool) {
		a := &Access{Value: v, Operand: index, Write: write, Own: own[operand{v, index}]}
		fn.Accesses = append(fn.Accesses, a)
		found, copied := final[operand{v, index}], s.copies[placeOf(v, index)]
		// Where a function runs only as copies, no caller is left to answer for one that is in doubt.
		if !fn.exposed && (copied == nil || found == nil || copied.Verdict < found.Verdict || found.Verdict == engine.Bounded) {
			found = copied
		}
		if found != nil {
			a.Verdict, a.Cause = found.Verdict, found.Cause
		}
		a.doubted = s.doubted.values[v] || s.untrusted[fn] && !fn.uncalled
		settled := fn.exposed && !fn.Root && !s.untrusted[fn] && !s.unsettled.values[v] && (copied == nil || copied.Verdict == engine.Proved)
		switch {
		case s.violated[v] && (a.Verdict != engine.Proved || v.Op != ir.Copy):
			a.Verdict = engine.Violated
		case a.Verdict == engine.Bounded && settled:
			a.Verdict = engine.Proved
		}
	}
	for _, b := range fn.Blocks {
		for _, v := range b.Values {
			switch v.Op {
			case ir.Copy:
				add(v, 1, false)
				add(v, 0, true)
			case ir.Load, ir.StrLen, ir.Store, ir.Fill, ir.Touch:
				add(v, 0, v.Op == ir.Store || v.Op == ir.Fill || v.Op == ir.Touch && v.Int&ir.TouchWrite != 0)
			default:
			}
		}
	}
}

// explained reports whether a defect that is reported stands for d.
func (s settlement) explained(fn *Func, d Doubt) bool {
	if d.Value == nil {
		return slices.ContainsFunc(fn.Defects, func(f *witness.Fault) bool { return f.Clause == d.Check.Clause })
	}
	outer := append(engine.Path(d.Value), d.Value.Source())[0]
	return s.violated[d.Value.Source()] || slices.ContainsFunc(fn.Defects, func(f *witness.Fault) bool {
		// A fault in one region of a callee says nothing of its others.
		return len(f.Calls) > 0 && f.Calls[0] == outer && (d.Access == nil || d.Access.Need.StandsFor(f.Access))
	})
}
