package regions

import (
	"slices"

	"dspcheck/analysis"
	"dspcheck/internal/ir"
	"dspcheck/regions/internal/engine"
	"dspcheck/regions/internal/verdict"
)

// A function turns the verdicts on one function into obligations.
type function struct {
	pass *analysis.Pass
	info *verdict.Info
	fn   *verdict.Func
}

// obligations are those of the whole program.
type obligations []*Obligation

// A share is what the verdicts on one function give rise to.
type share struct {
	faults   []*defect
	unproved []*Obligation
}

func (*share) AFact() {}

func gather(pass *analysis.Pass, info *verdict.Info) *obligations {
	pass.EachFunc(nil, func(f *ir.Func) {
		if w := (function{pass, info, info.Of(f)}); w.fn != nil {
			pass.ExportFact(f, &share{w.faults(), w.unproved()})
		}
	})
	var faults []*defect
	var unproved obligations
	for _, f := range pass.Program.Funcs {
		if s, ok := analysis.ImportFact[*share](pass, f); ok {
			faults, unproved = append(faults, s.faults...), append(unproved, s.unproved...)
		}
	}
	var all obligations
	for _, d := range mergeDefects(faults) {
		all = append(all, d.Obligation)
	}
	all = append(all, unproved...)
	return &all
}

// unproved returns the obligations of the function's doubts, and of its other
// accesses that are neither proved nor violated.
func (w function) unproved() []*Obligation {
	type operand struct {
		value *ir.Value
		index int
	}
	var list []*Obligation
	own := map[operand]*Obligation{}
	for _, a := range w.fn.Accesses {
		if a.Own != nil && (a.Verdict == engine.Bounded || a.Verdict == engine.Unproved) && w.wanted(a.Own) {
			o := &Obligation{Access: *accessOf(a), Operand: a.Operand, Class: classOf(a.Value, a.Operand), Func: w.fn.Func}
			w.adopt(o, w.fn.Own, a.Own)
			o.route(inlined(a.Value))
			list, own[operand{a.Value, a.Operand}] = append(list, o), o
		}
	}
	sites := map[ir.Pos]bool{}
	for _, d := range w.fn.Doubts {
		if d.Access != nil && !w.wanted(d.Access) {
			continue
		}
		o := w.doubt(d)
		if sites[o.Site] {
			continue
		}
		sites[o.Site] = true
		if d.Access == nil || len(engine.Path(d.Value)) > 0 {
			list = append(list, o)
		} else if same := own[operand{d.Value.Source(), o.Operand}]; same != nil {
			*same = *o
		} else {
			list = append(list, o)
		}
	}
	return list
}

// wanted reports whether an access that is not proved gets an obligation. A large program has
// a million that are only to a field, or that nothing can follow, and only a strict run asks about those.
func (w function) wanted(a *engine.Access) bool {
	return w.pass.Strict || a.Limited || !verdict.Opaque(a) && (!a.Hi.IsConst() || a.Value.Field == "" && a.Need == nil)
}

// route sets the calls that lead to the access, and with them the site.
func (o *Obligation) route(calls []Call) {
	if o.Calls, o.Site = calls, o.Pos; len(calls) > 0 {
		o.Site = calls[0].Pos
	}
}

var checkKinds = map[engine.CheckKind]Kind{engine.Requires: Precondition, engine.Ensures: Promise, engine.Applies: Applicable}

func (w function) doubt(d verdict.Doubt) *Obligation {
	o := &Obligation{Access: Access{Verdict: Unknown, Cause: d.Cause}, Operand: -1, Func: w.fn.Func, Open: true}
	if c := d.Check; c != nil {
		if o.Kind, o.Clause = checkKinds[c.Kind], c.Clause; o.Kind != Applicable {
			o.Class = Designed
		}
	}
	if d.Value == nil {
		o.Pos, o.Site = o.Clause.Pos, o.Clause.Pos
		return o
	}
	if o.Value, o.Pos = d.Value.Source(), d.Value.Pos; d.Value.Op == ir.Call {
		o.Callee = calleeName(d.Value)
	}
	if a := d.Access; a != nil {
		w.adopt(o, w.fn.Final, a)
		if o.Write, o.Operand, o.Demanded = a.Write, a.Operand, a.Region; a.Callee != nil {
			o.Callee = a.Callee.Name
		}
		switch {
		case a.Region != nil || a.Limited && a.Root.Kind == engine.Given:
			o.Class = Designed
		case d.Value.Op != ir.Call:
			o.Class = classOf(o.Value, a.Operand)
		}
	}
	if owner := w.unknownIn(d.Value); owner != nil {
		o.Func, o.Site = owner, o.Pos
	} else {
		o.route(inlined(d.Value))
	}
	return o
}

// unknownIn returns the callee that v was inlined from, if v has no region there
// either. The doubt is then the callee's, and not that of one call.
func (w function) unknownIn(v *ir.Value) *ir.Func {
	calls := engine.Path(v)
	if len(calls) == 0 || calls[len(calls)-1].Callee() == nil {
		return nil
	}
	callee := w.info.Of(calls[len(calls)-1].Callee().Func)
	if callee == nil || !slices.ContainsFunc(callee.Own.Accesses, func(a *engine.Access) bool {
		return a.Value == v.Source() && a.Verdict == engine.Unproved
	}) {
		return nil
	}
	return callee.Func
}
