package engine

import (
	"slices"

	"dspcheck/cr"
	"dspcheck/internal/ir"
	"dspcheck/regions/internal/budget"
	"dspcheck/regions/internal/prove"
)

// A slot is an integer in a global that only direct stores can change.
type slot struct {
	object *ir.Object
	offset int64
	bits   int
	signed bool
}

func (p *Program) slotOf(root *Root, offset cr.Expr, t *ir.Type) (slot, bool) {
	at, fixed := offset.Const()
	o := root.Object
	if !fixed || at < 0 || t.Kind != ir.Int || t.Bits > 32 || !root.Global() || o.Init == nil || o.Weak ||
		p.alias.AddressTaken(o) || p.alias.Escapes(o) || len(p.alias.Writers(o)) == 0 {
		return slot{}, false
	}
	return slot{o, at, t.Bits, t.Signed}, true
}

// holding completes the description of a variable that is the content of a cell.
func (sy *symbols) holding(v Var, root *Root, offset cr.Expr, t *ir.Type) Var {
	if s, ok := sy.prog.slotOf(root, offset, t); ok {
		if v.slot = &s; !slices.Contains(sy.slots, s) {
			sy.slots = append(sy.slots, s)
		}
		if r, known := sy.prog.invariants[s]; known {
			// The end of a type must not pass for a bound.
			all := cr.TypeRange(t.Bits, t.Signed)
			if r.Hi == all.Hi {
				r.Hi = cr.NoMax
			}
			if r.Lo == all.Lo && t.Signed {
				r.Lo = cr.NoMin
			}
			v.typ, v.within = nil, r
		}
	}
	return v
}

// Kept reports whether v is a global that the program means to keep within
// limits: it has a greatest value, or the function itself sets it back.
func (r *Result) Kept(v *Var) bool {
	return v.slot != nil && (v.typ == nil && v.within.Hi != cr.NoMax || slices.ContainsFunc(r.writes, func(w *write) bool {
		return !w.all && w.root.Object == v.slot.object && w.lo.Is(v.slot.offset) && w.value.valid && w.value.E.IsConst()
	}))
}

// An update is a store to a slot.
type update struct {
	*write
	vars map[int64]*Var
}

// Infer finds the range that each index or length kept in a global stays in at
// all times, such as the head of a ring that an interrupt fills. It takes the
// evaluation of every function, and reports which would gain from a new one.
func (p *Program) Infer(results map[*ir.Func]*Result, order []*ir.Func) (stale map[*ir.Func]bool) {
	var slots []slot
	updates := map[slot][]update{}
	exact := map[*ir.Func]*Result{}
	for _, f := range order {
		for _, s := range results[f].lengthSlots() {
			if _, seen := updates[s]; seen {
				continue
			}
			list, ok := p.updatesOf(s, results, exact)
			if updates[s] = list; ok {
				slots = append(slots, s)
			}
		}
	}
	p.invariants = solveSlots(slots, updates)
	stale = map[*ir.Func]bool{}
	for _, f := range order {
		stale[f] = slices.ContainsFunc(results[f].lengthSlots(), func(s slot) bool { _, ok := p.invariants[s]; return ok })
	}
	return stale
}

// lengthSlots returns the slots that an access which is not proved depends on.
func (r *Result) lengthSlots() []slot {
	if r == nil || !slices.ContainsFunc(r.Accesses, func(a *Access) bool { return a.Verdict == Unproved || a.Limited }) {
		return nil
	}
	return r.slots
}

func (p *Program) updatesOf(s slot, results, exact map[*ir.Func]*Result) ([]update, bool) {
	var list []update
	t := &ir.Type{Kind: ir.Int, Bits: s.bits, Size: int64(s.bits+7) / 8, Signed: s.signed}
	for _, f := range p.alias.Writers(s.object) {
		r := results[f]
		if r == nil {
			return nil, false
		}
		if len(r.Summary.Requires) > 0 {
			if exact[f] == nil {
				exact[f] = Analyze(p, f, Options{Exact: true})
			}
			r = exact[f]
		}
		e := heap{point: &point{prover: prove.New(p.run, budget.FunctionSteps/2)}}
		touches := func(w *write) bool {
			return !w.all && !w.remote && w.root.Kind == Object && w.root.Object == s.object && !e.apart(w, cell{root: w.root, offset: cr.Int(s.offset), typ: t})
		}
		opaque := func(w *write) bool {
			return touches(w) && !w.zeroes && (!w.value.valid || w.value.Root != nil || !w.lo.Is(s.offset) || w.typ.Bits != s.bits)
		}
		// A write that does not last is still seen by the function's own reads.
		lasting := r.lasting(s)
		if slices.ContainsFunc(r.writes, opaque) || slices.ContainsFunc(lasting, opaque) {
			return nil, false
		}
		for _, w := range lasting {
			if touches(w) {
				list = append(list, update{w, r.variables})
			}
		}
	}
	return list, true
}

// lasting returns the writes whose values other code may find in s. A function
// that neither loops nor calls may pass a limit on its way, as in ++i >= n, unless
// the slot is volatile and so is meant to be seen at any moment.
func (r *Result) lasting(s slot) []*write {
	exposed := func(a *Access) bool { return a.Value.Volatile && a.Root.Object == s.object }
	if len(r.Func.Loops) > 0 || len(r.Calls) > 0 || slices.ContainsFunc(r.Accesses, exposed) ||
		slices.ContainsFunc(r.writes, func(w *write) bool { return w.all }) {
		return r.writes
	}
	for _, st := range r.Summary.Stores {
		if st.Root.Object == s.object && st.Offset == s.offset {
			w := scalarWrite(st.Type, st.Field, st.Value)
			w.root, w.lo, w.hi, w.facts = st.Root, cr.Int(st.Offset), w.hi.Plus(st.Offset), r.Entry.Concat(r.Summary.Post)
			return []*write{&w}
		}
	}
	return r.writes
}

// solveSlots widens each slot's range from its first value until all updates stay inside.
func solveSlots(slots []slot, updates map[slot][]update) map[slot]cr.Interval {
	const maxRounds = 12
	ranges := map[slot]cr.Interval{}
	for _, s := range slots {
		col := column{object: s.object, first: s.offset, last: s.offset, step: 1, size: int64(s.bits+7) / 8, signed: s.signed}
		if r, ok := col.scan(); ok {
			ranges[s] = r
		}
	}
	var p cr.Prover
	for round, changed := 0, true; changed; round++ {
		changed = false
		for _, s := range slots {
			for _, u := range updates[s] {
				old, known := ranges[s]
				if !known {
					break
				}
				r := u.values(&p, ranges, old)
				if r.Lo > r.Hi || r.Within(old) {
					continue
				}
				changed, r = true, u.widen(old, r, cr.TypeRange(s.bits, s.signed))
				if ranges[s] = r; round >= maxRounds || !r.Within(cr.TypeRange(s.bits, s.signed)) || r == cr.TypeRange(s.bits, s.signed) {
					delete(ranges, s)
				}
			}
		}
	}
	return ranges
}

// values returns what u may store, while each slot is in its range. A proof can
// show more than a range can, so the ends that are hoped for are tried too.
func (u update) values(p *cr.Prover, ranges map[slot]cr.Interval, hope cr.Interval) cr.Interval {
	if u.zeroes {
		return cr.Interval{}
	}
	f := u.facts
	for _, x := range append(u.value.E.Vars(), f.Vars()...) {
		if s := u.vars[x.Rank()].slot; s != nil {
			if r, ok := ranges[*s]; ok {
				f = f.And(cr.GE(x.Expr(), cr.Int(r.Lo)), cr.LE(x.Expr(), cr.Int(r.Hi)))
			}
		}
	}
	r := p.Range(f, u.value.E)
	if r.Hi > hope.Hi && p.Prove(f, cr.LE(u.value.E, cr.Int(hope.Hi))) {
		r.Hi = hope.Hi
	}
	if r.Lo < hope.Lo && p.Prove(f, cr.GE(u.value.E, cr.Int(hope.Lo))) {
		r.Lo = hope.Lo
	}
	if u.value.slack == 0 {
		r = r.Meet(cr.TypeRange(u.typ.Bits, u.typ.Signed))
	}
	return r
}

// widen moves each end of old that r passes to the next constant that the update
// compares with, or else to the end of the type.
func (u update) widen(old, r, all cr.Interval) cr.Interval {
	if u.value.E.IsConst() {
		return old.Union(r)
	}
	wide := all.Union(r)
	note := func(x cr.Expr) cr.Expr {
		n, _ := x.Offset().Const()
		for _, limit := range []int64{n - 1, n, n + 1, -n - 1, -n, -n + 1} {
			if limit >= r.Hi {
				wide.Hi = min(wide.Hi, limit)
			}
			if limit <= r.Lo {
				wide.Lo = max(wide.Lo, limit)
			}
		}
		return x
	}
	note(cr.Int(u.value.E.Interval().Meet(all).Hi))
	u.facts.Map(note)
	u.value.E.Find(func(x *cr.Sym) bool {
		if c, _, _, ok := x.Branches(); ok {
			note(c.E)
		} else if x.Kind() == cr.KindFloor {
			note(x.Arg(1))
		}
		return false
	})
	if r.Lo >= old.Lo {
		wide.Lo = old.Lo
	}
	if r.Hi <= old.Hi {
		wide.Hi = old.Hi
	}
	return wide
}
