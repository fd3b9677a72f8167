package engine

import "dspcheck/cr"

// judge gives an access its verdict, and adds what it needs to the summary.
func (e *evaluator) judge(a *Access) { e.judgeIn(a, a.Facts, a.Root, a.Lo, a.Hi) }

func (a *Access) fail(cause string) {
	if a.Verdict != Unproved {
		a.Verdict, a.Cause = Unproved, cause
	}
}

func (e *evaluator) judgeIn(a *Access, f *cr.Facts, r *Root, lo, hi cr.Expr) {
	switch {
	case r.Kind == Choice:
		for i, arm := range []*Root{r.Then, r.Else} {
			c := []cr.Cond{r.Cond, r.Cond.Not()}[i]
			// Whether a pointer is null is no matter of bounds.
			if arm.Kind != Null && !e.glance(f, c.Not()) {
				e.judgeIn(a, f.And(c), arm, lo.Given(c), hi.Given(c))
			}
		}
	case r.Sized:
		e.judgeSized(a, f, r, lo, hi)
		if r.Kind == Member && r.Parent != nil {
			e.judgeParent(a, f, r, lo, hi)
		} else if r.Kind == Object && e.design != nil && e.design.names(r, lo) {
			e.judgeDesigned(a, f, r, lo, hi)
		}
	case r.Kind == Given && e.design != nil && e.design.names(r, lo):
		e.judgeDesigned(a, f, r, lo, hi)
	case r.Kind == Given:
		e.export(a, f, r, lo, hi)
	case !e.holds(f, never):
		a.fail(rootCause(r))
	}
}

// judgeParent judges an access to a member against what the member lies in. If
// that is a structure, it is enough to ask for the whole member.
func (e *evaluator) judgeParent(a *Access, f *cr.Facts, r *Root, lo, hi cr.Expr) {
	base, start := r.Base()
	whole := start.Add(r.Size)
	if base.Sized && start.IsConst() && start.Interval().Lo >= 0 && base.Size.Sub(whole).Interval().Lo >= 0 ||
		base.Kind == Given && e.design == nil && base.holdsMember(start, whole) {
		lo, hi = zero, r.Size
	}
	e.judgeIn(a, f, r.Parent, lo.Add(r.Start), hi.Add(r.Start))
}

func rootCause(r *Root) string {
	switch r.Kind {
	case Null:
		return "the pointer is null"
	case Fixed:
		return "a fixed address has no known size"
	case Unknown:
		return "the pointer comes from " + r.Cause
	default:
		return "the size of the object is not known"
	}
}

func (e *evaluator) judgeSized(a *Access, f *cr.Facts, r *Root, lo, hi cr.Expr) {
	lowOK, highOK := e.fits(f, a.Loop, lo), e.fits(f, a.Loop, r.Size.Sub(hi))
	if lowOK && highOK {
		return
	}
	a.Limited = true
	if !highOK {
		a.Outside = append(a.Outside, f.And(cr.LT(r.Size, hi)))
	}
	if !lowOK {
		a.Outside = append(a.Outside, f.And(cr.LT(lo, zero)))
	}
	if e.closed() {
		a.fail(e.cause(f, lo, hi, r.Size))
		return
	}
	// Only the side that is in doubt is the callers' business.
	limit := &Root{Kind: Member, Name: r.Name, Type: r.Type, Object: r.Object, Sized: true, Size: r.Size}
	if r.Size.Rank() > InputRank {
		limit.Size, hi = zero, hi.Sub(r.Size)
	}
	if lowOK {
		lo = zero
	}
	if highOK {
		hi = limit.Size
	}
	least, most, ok := e.span(f, lo, hi)
	hopeless := func(room cr.Expr) bool { return room.IsConst() || e.glance(f, cr.LT(room, zero)) }
	if !ok || !lowOK && hopeless(least) || !highOK && hopeless(limit.Size.Sub(most)) {
		a.fail(e.cause(f, lo, hi))
		return
	}
	e.addNeed(a, &Need{Root: limit, Lo: least, Hi: most, Guard: e.guardOf(f, least, most, limit.Size)})
}

// export leaves an access through an input to the callers.
func (e *evaluator) export(a *Access, f *cr.Facts, r *Root, lo, hi cr.Expr) {
	least, most, ok := e.span(f, lo, hi)
	switch {
	case ok && r.holdsMember(least, most):
		// A structure is there whole or not at all, so only a test for null matters.
		e.addNeed(a, &Need{Root: r, Lo: least, Hi: most, Guard: about(f.Conds(), r.addr)})
	case ok:
		e.addNeed(a, &Need{Root: r, Lo: least, Hi: most, Guard: e.guardOf(f, least, most, r.addr)})
	case !e.holds(f, never):
		a.fail(e.cause(f, lo, hi))
	}
}

func (e *evaluator) addNeed(a *Access, n *Need) {
	n.Write, n.Origins = a.Write, []Origin{{a.Value.Source(), a.Need}}
	own := *n
	if _, ok := e.Summary.need(n); !ok {
		a.fail("the function needs too many regions")
		return
	}
	a.Needs = append(a.Needs, &own)
	a.Verdict = max(a.Verdict, Bounded)
}

type boundKey struct {
	facts *cr.Facts
	hash  uint64
}

type bound struct {
	cr.Expr
	ok bool
}

// span returns the least lo and the greatest hi, in terms of the inputs.
func (e *evaluator) span(f *cr.Facts, lo, hi cr.Expr) (least, most cr.Expr, ok bool) {
	if most, ok = e.upper(f, hi); ok {
		least, ok = e.upper(f, lo.Neg())
	}
	return least.Neg(), most, ok
}

// upper bounds x. The accesses of an unrolled loop differ by constants, and share the work.
func (e *evaluator) upper(f *cr.Facts, x cr.Expr) (cr.Expr, bool) {
	offset := cr.Floor(x.Offset(), one)
	x = x.Sub(offset)
	key := boundKey{f, x.Hash()}
	b, known := e.bounds[key]
	if !known {
		if b = (bound{e.simplify(f, x), true}); b.Rank() > InputRank {
			if b.ok = !e.exhausted(); b.ok {
				b.Expr, b.ok = e.prover.Upper(f, b.Expr, InputRank)
			}
			b.Expr = e.simplify(f, b.Expr)
		}
		b.ok = b.ok && !enormous(b.Expr) && b.Size() <= maxLengthSize
		e.bounds[key] = b
	}
	return b.Add(offset), b.ok
}

// cause says what stands in the way of a proof about the given expressions.
func (e *evaluator) cause(f *cr.Facts, exprs ...cr.Expr) string {
	if e.Spent || e.exhausted() {
		return "the budget was spent"
	}
	cause, rank := "the bounds could not be proved", 0
	for _, x := range exprs {
		for _, s := range x.Vars() {
			if text, r := e.blame(f, s); r > rank {
				cause, rank = text, r
			}
		}
	}
	return cause
}

// blame describes a variable as a cause, with how likely it is to be the real one.
func (e *evaluator) blame(f *cr.Facts, s *cr.Sym) (string, int) {
	switch v := e.Var(s); v.Kind {
	case Datum:
		if v.within == (cr.Interval{Hi: 1}) {
			return "", 0
		}
		return "the index depends on " + v.Cause, 3
	case Carried:
		return "a loop variable has no closed form", 2
	case Address:
		return "pointers into different objects are compared", 1
	case Counter:
		if _, ok := e.upper(f, s.Expr()); !ok {
			return "the trip count has no bound", 1
		}
	default:
	}
	return "", 0
}

func (e *evaluator) judgeChecks() {
	for _, c := range e.Checks {
		if c.Kind == NoOverflow || c.Kind == Ensures {
			c.Holds = true
			for _, cond := range c.Conds {
				// An overflow that needs particular arguments is the callers' business.
				if c.Kind == NoOverflow && !e.closed() && e.dependsOnInputs(c.Facts, cond.E) {
					continue
				}
				c.Holds = c.Holds && e.holds(c.Facts, cond)
			}
		}
	}
}

func (e *evaluator) dependsOnInputs(f *cr.Facts, x cr.Expr) bool {
	if e.mentions(x, Entry) || e.tired() {
		return true
	}
	least, ok := e.prover.Lower(f, x, InputRank)
	return !ok || !least.IsConst()
}

// Span returns the bytes that a may touch in all, in terms of the inputs.
func (r *Result) Span(a *Access) (lo, hi cr.Expr, ok bool) {
	e := evaluator{Result: r, budget: baseSteps, reserve: baseSteps, bounds: map[boundKey]bound{}}
	return e.span(a.Facts, a.Lo, a.Hi)
}

// ClosedForm reports whether x is in terms of the inputs and the loop counters alone.
func (r *Result) ClosedForm(x cr.Expr) bool {
	return x.Find(func(s *cr.Sym) bool { return s.Kind() == cr.KindVar && r.Var(s).Kind > Counter }) == nil
}

// OnData reports whether data has a say in how v changes.
func (r *Result) OnData(v *Variable) bool {
	return v.Next.E.Find(func(s *cr.Sym) bool { return s.Kind() == cr.KindVar && r.Var(s).Kind == Datum }) != nil
}
