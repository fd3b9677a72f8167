package engine

import (
	"slices"

	"dspcheck/cr"
	"dspcheck/internal/ir"
	"dspcheck/regions/internal/formula"
)

// A contract is the function's own design, in symbols.
type contract struct {
	*ir.Design
	regions []region
}

// A region is the bytes lo up to but excluding hi of a root.
type region struct {
	*ir.Region
	root   *Root
	lo, hi cr.Expr
	// member is where the array member starts that the region confines, if it is one.
	member *cr.Expr
}

func (e *evaluator) ownScope() scope {
	return scope{evaluator: e, mem: e.cur.mem, param: func(i int, t *ir.Type) Val {
		if i >= len(e.fn.Params) {
			return e.datum(t, "a design that names something unknown")
		}
		return e.vals[e.fn.Params[i].ID]
	}}
}

// adopt takes on the function's design at its entry.
func (e *evaluator) adopt(d *ir.Design) {
	e.design = &contract{Design: d}
	s := e.ownScope()
	for _, c := range d.Requires {
		for _, t := range c.Term.Conjuncts() {
			e.cur.facts = e.prover.Learn(e.cur.facts, s.cond(t))
		}
	}
	e.found.Contradictory = len(d.Requires) > 0 && e.prove(never)
	largest := formula.Power(e.fn.Unit.PointerBits - 1)
	for i := range d.Regions {
		p, lo, hi := s.region(&d.Regions[i])
		if p.Root.Kind == Choice {
			continue
		}
		p = p.flat()
		r := region{Region: &d.Regions[i], root: p.Root, lo: p.E.Add(lo), hi: p.E.Add(hi)}
		if r.Base.Op == ir.PtrAdd && r.Base.Field != "" {
			r.member = &p.E
		}
		e.design.regions = append(e.design.regions, r)
		e.found.Declared = append(e.found.Declared, &Need{Root: r.root, Lo: r.lo, Hi: r.hi, Write: r.Write})
		// No object is larger than a pointer difference can be, so its length cannot wrap.
		fits := cr.LT(hi.Sub(lo), largest)
		if r.root.Sized && !r.hi.IsConst() && r.lo.Is(0) {
			// The callers see to it that a region of a global lies inside it.
			fits = cr.LE(r.hi, r.root.Size)
		}
		if !e.prover.Glance(e.cur.facts, fits) {
			e.cur.facts = e.cur.facts.And(fits)
		}
	}
	for _, in := range e.inputs {
		x := in.Val.E.Sym()
		named := func(r region) bool { return r.lo.Mentions(x) || r.hi.Mentions(x) }
		if x != nil && (slices.ContainsFunc(e.design.regions, named) || slices.ContainsFunc(e.cur.facts.Vars(), x.Expr().Mentions)) {
			e.found.Designed = append(e.found.Designed, x)
		}
	}
}

func (s scope) region(r *ir.Region) (p Val, lo, hi cr.Expr) {
	return s.place(r.Base), s.number(r.First).Times(r.ElemSize), s.number(r.Last).Plus(1).Times(r.ElemSize)
}

// covers returns the offset in r's root of the byte at offset in root, if r is
// about that root. The region [l, h-1] is about h as well as l.
func (r region) covers(root *Root, offset cr.Expr) (cr.Expr, bool) {
	if r.root.Same(root) {
		// The members before an array member, and the padding, are not its business.
		return offset, r.member == nil || !offset.IsConst() || offset.Sub(*r.member).Interval().Lo >= 0
	}
	for _, v := range root.addr.Vars() {
		if r.hi.Mentions(v) || r.lo.Mentions(v) {
			return offset.Add(root.addr).Sub(r.root.addr), true
		}
	}
	return offset, false
}

// names reports whether the design limits an access at offset in root.
func (c *contract) names(root *Root, offset cr.Expr) bool {
	return slices.ContainsFunc(c.regions, func(r region) bool {
		_, ok := r.covers(root, offset)
		return ok
	})
}

func (j *judge) judgeDesigned(a *Access, f *cr.Facts, root *Root, lo, hi cr.Expr) {
	// An access may move from one region to another, so each takes the cases that it can.
	rest := f
	for _, r := range j.design.regions {
		at, ok := r.covers(root, lo)
		if !ok || a.Write && !r.Write {
			continue
		}
		above, below := at.Sub(r.lo), r.hi.Sub(at.Add(hi).Sub(lo))
		switch fitsAbove, fitsBelow := j.fits(rest, a.Loop, above), j.fits(rest, a.Loop, below); {
		case fitsAbove && fitsBelow:
			return
		case fitsAbove:
			rest = rest.And(cr.LT(below, zero))
		case fitsBelow:
			rest = rest.And(cr.LT(above, zero))
		}
	}
	if !j.prover.Holds(rest, never) {
		a.Limited, a.Outside = true, append(a.Outside, rest)
		a.fail(j.cause(f, lo, hi))
	}
}

func (e *evaluator) checkEnsures(result Val) {
	s := e.ownScope()
	s.result = result
	for i, c := range e.design.Ensures {
		check := &Check{Kind: Ensures, Clause: &e.design.Ensures[i], Cause: "the clause could not be proved"}
		for _, t := range c.Term.Conjuncts() {
			check.Conds = append(check.Conds, s.cond(t))
		}
		check.Facts = e.cur.facts
		e.found.Checks = append(e.found.Checks, check)
	}
}

// callDesigned checks a call against its callee's design, and evaluates it.
func (e *evaluator) callDesigned(c *Call) Val {
	d, call := c.Design, e.at
	s := scope{evaluator: e, mem: e.cur.mem, param: func(i int, t *ir.Type) Val {
		if i >= len(c.Args) {
			return e.datum(t, "an argument that is missing")
		}
		return e.coerce(c.Args[i], call.Args[i+1].Type, t)
	}}
	met := e.meetRequires(s, d)
	var written []boundWrite
	for i := range d.Regions {
		r := &d.Regions[i]
		p, lo, hi := s.region(r)
		e.record(p, lo, hi, Access{Operand: termOperand(r.Base), Write: r.Write, Callee: c.Callee, Region: r})
		if r.Late {
			e.release(p)
		}
		if r.Write {
			samples := r.Base.Type == nil || r.Base.Type.Elem == nil || r.Base.Type.Elem.Kind != ir.Struct
			written = append(written, boundWrite{write: write{lo: lo, hi: hi, bounded: true, samples: samples}, at: p})
			if r.Terminated {
				written[len(written)-1].text = someText
			}
		}
	}
	if c.Summary != nil {
		s.result = e.callSummarised(c, met)
	} else {
		for _, w := range written {
			e.store(w.at, w.write)
		}
		if c.Callee.Func != nil {
			e.inapplicable("the call is recursive, and the design leaves out some of what it needs")
		}
		s.result = e.unnamedEffects(c)
	}
	if s.mem = e.cur.mem; met && s.mem != nil {
		s.result = s.assumeEnsures(d)
	}
	return s.result
}

func (e *evaluator) meetRequires(s scope, d *ir.Design) bool {
	met := true
	for i, clause := range d.Requires {
		check := &Check{Kind: Requires, Value: e.at, Clause: &d.Requires[i], Facts: e.cur.facts, Holds: true}
		for _, t := range clause.Term.Conjuncts() {
			c := s.cond(t)
			if check.Conds = append(check.Conds, c); e.guessing == 0 && !e.prove(c) && !e.require(c, Plain) {
				check.Holds, check.Cause, met = false, "the callee requires "+clause.Text, false
			}
		}
		if e.guessing == 0 {
			e.found.Checks = append(e.found.Checks, check)
		}
	}
	return met
}

func termOperand(t *ir.Term) int {
	for t.Op == ir.Load || t.Op == ir.PtrAdd {
		t = t.Args[0]
	}
	if t.Op != ir.Param {
		return -1
	}
	return int(t.Int) + 1
}

// unnamedEffects applies what a callee may do beyond its design, where its body
// cannot say: write the globals that it can name, and through the pointers that
// the design leaves out.
func (e *evaluator) unnamedEffects(c *Call) Val {
	const depth = 2 // of the pointers in structures that are followed
	for i, p := range c.Args {
		if !ir.Borrows(c.Design, i) && !slices.ContainsFunc(c.Design.Regions, func(r ir.Region) bool { return r.Base.Op == ir.Param && int(r.Base.Int) == i }) {
			e.writeThrough(p, e.at.Args[i+1].Type.Elem, c.Design, depth)
		}
	}
	if !c.Design.Complete {
		e.apply(&write{all: true, callee: c.Callee.Func, globals: true, cause: "memory after a call"})
	}
	return e.datum(e.at.Type, "the result of a function that has only a design")
}

// assumeEnsures makes the ensures clauses of d true, and returns the result.
func (s scope) assumeEnsures(d *ir.Design) Val {
	for _, clause := range d.Ensures {
		for _, t := range clause.Term.Conjuncts() {
			for t.Op == ir.Either && s.prove(s.cond(t.Args[0]).Not()) {
				t = t.Args[1]
			}
			if t.Op == ir.Eq && (s.assign(t.Args[0], t.Args[1]) || s.assign(t.Args[1], t.Args[0])) {
				continue
			}
			s.cur.facts = s.prover.Learn(s.cur.facts, s.cond(t))
		}
	}
	return s.result
}

// assign makes a stored field or the result equal to value, if to is one. An
// equation would not tell what a pointer points into.
func (s *scope) assign(to, value *ir.Term) bool {
	if to.Op != ir.Load && to.Op != ir.Result {
		return false
	}
	v := s.term(value)
	if to.Type.Kind == ir.Pointer && v.valid && v.Root == nil && v.E.Is(0) {
		v = constant(0, to.Type)
	}
	switch {
	case !v.valid || (v.Root != nil) != (to.Type.Kind == ir.Pointer):
		return false
	case to.Op == ir.Result:
		s.result = v
	default:
		s.store(s.place(to.Args[0]), scalarWrite(to.Type, to.Field, v))
		s.mem = s.cur.mem
	}
	return true
}
