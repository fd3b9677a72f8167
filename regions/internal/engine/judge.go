package engine

import (
	"context"

	"dspcheck/cr"
	"dspcheck/regions/internal/budget"
	"dspcheck/regions/internal/prove"
)

// A judge gives the accesses and checks of an evaluated function their verdicts.
type judge struct {
	variables
	prover  *prove.Prover
	bounds  *bounder
	design  *contract // nil if the function has none
	closed  bool      // nothing can be left to the callers
	cut     bool      // the evaluation ran out of budget
	summary *Summary  // gains what the accesses need
	arms    map[armKey]*cr.Facts
	blocks  map[int64]block // by rank: what invariants may tell of the roots that are not sized
}

func (j *judge) judgeAccesses(accesses []*Access) {
	// What callees need may be far more, and must not use up the budget first.
	for _, calls := range []bool{false, true} {
		for _, a := range accesses {
			if (a.Need != nil) == calls {
				j.judgeIn(a, a.Facts, a.Root, a.Lo, a.Hi)
			}
		}
	}
}

func (a *Access) fail(cause string) {
	if a.Verdict != Unproved {
		a.Verdict, a.Cause = Unproved, cause
	}
}

func (j *judge) judgeIn(a *Access, f *cr.Facts, r *Root, lo, hi cr.Expr) {
	j.prover.Charge(1)
	switch {
	case !r.Sized && j.prover.Overdrawn():
		a.fail(budgetSpent)
	case r.Kind == Choice:
		j.judgeArm(a, f, r.Cond, r.Then, lo, hi)
		j.judgeArm(a, f, r.Cond.Not(), r.Else, lo, hi)
	case r.Sized:
		j.judgeSized(a, f, r, lo, hi)
		if r.Kind == Member && r.Parent != nil {
			j.judgeParent(a, f, r, lo, hi)
		} else if r.Kind == Object && j.design != nil && j.design.names(r, lo) {
			j.judgeDesigned(a, f, r, lo, hi)
		}
	case r.Kind == Given && j.design != nil && j.design.names(r, lo):
		j.judgeDesigned(a, f, r, lo, hi)
	case j.fitsBlock(a, f, r, lo, hi):
	case r.Kind == Given:
		j.export(a, f, r, lo, hi)
	case a.Verdict != Unproved && !j.prover.Holds(f, never):
		a.fail(rootCause(r))
	}
}

// judgeArm judges an access where c holds, which makes its root r.
func (j *judge) judgeArm(a *Access, f *cr.Facts, c cr.Cond, r *Root, lo, hi cr.Expr) {
	// Whether a pointer is null is no matter of bounds.
	if r.Kind == Null || a.Verdict == Unproved && r.Kind == Unknown {
		return
	}
	// The accesses through one pointer share their facts, and so the answers about them.
	key := armKey{f, c.E.Hash(), c.Rel}
	if j.arms[key] == nil {
		j.arms[key] = f.And(c)
	}
	if !j.prover.Glance(f, c.Not()) {
		j.judgeIn(a, j.arms[key], r, lo.Given(c), hi.Given(c))
	}
}

type armKey struct {
	facts *cr.Facts
	cond  uint64
	rel   cr.Rel
}

// fitsBlock reports whether the invariants show that the block which r points into has room for an access.
func (j *judge) fitsBlock(a *Access, f *cr.Facts, r *Root, lo, hi cr.Expr) bool {
	b, known := j.blocks[r.rank]
	if !known || r.Kind != Given && r.Kind != Unknown {
		return false
	}
	f = f.And(cr.NE(r.addr, zero))
	return j.fits(f, a.Loop, b.after.Sub(hi)) && j.fits(f, a.Loop, b.before.Add(lo))
}

// judgeParent judges an access to a member against what the member lies in. If
// that is a structure, it is enough to ask for the whole member.
func (j *judge) judgeParent(a *Access, f *cr.Facts, r *Root, lo, hi cr.Expr) {
	base, start := r.Base()
	whole := start.Add(r.Size)
	if base.Sized && start.IsConst() && start.Interval().Lo >= 0 && base.Size.Sub(whole).Interval().Lo >= 0 ||
		base.Kind == Given && j.design == nil && base.holdsMember(start, whole) {
		lo, hi = zero, r.Size
	}
	j.judgeIn(a, f, r.Parent, lo.Add(r.Start), hi.Add(r.Start))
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

func (j *judge) judgeSized(a *Access, f *cr.Facts, r *Root, lo, hi cr.Expr) {
	lowOK, highOK := j.fits(f, a.Loop, lo), j.fits(f, a.Loop, r.Size.Sub(hi))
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
	if j.closed {
		a.fail(j.cause(f, lo, hi, r.Size))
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
	least, most, ok := j.bounds.span(f, lo, hi)
	hopeless := func(room cr.Expr) bool { return room.IsConst() || j.prover.Glance(f, cr.LT(room, zero)) }
	if !ok || !lowOK && hopeless(least) || !highOK && hopeless(limit.Size.Sub(most)) {
		a.fail(j.cause(f, lo, hi))
		return
	}
	j.addNeed(a, &Need{Root: limit, Lo: least, Hi: most, Guard: j.bounds.guardOf(f, least, most, limit.Size)})
}

// export leaves an access through an input to the callers.
func (j *judge) export(a *Access, f *cr.Facts, r *Root, lo, hi cr.Expr) {
	least, most, ok := j.bounds.span(f, lo, hi)
	switch {
	case ok && r.holdsMember(least, most):
		// A structure is there whole or not at all, so only a test for null matters.
		j.addNeed(a, &Need{Root: r, Lo: least, Hi: most, Guard: about(f.Conds(), r.addr)})
	case ok:
		j.addNeed(a, &Need{Root: r, Lo: least, Hi: most, Guard: j.bounds.guardOf(f, least, most, r.addr)})
	case !j.prover.Holds(f, never):
		a.fail(j.cause(f, lo, hi))
	}
}

func (j *judge) addNeed(a *Access, n *Need) {
	n.Write, n.Origins = a.Write, []Origin{{a.Value.Source(), a.Need}}
	own := *n
	if _, ok := j.summary.need(n); !ok {
		a.fail("the function needs too many regions")
		return
	}
	a.Needs = append(a.Needs, &own)
	a.Verdict = max(a.Verdict, Bounded)
}

const budgetSpent = "the budget was spent"

// cause says what stands in the way of a proof about the given expressions.
func (j *judge) cause(f *cr.Facts, exprs ...cr.Expr) string {
	if j.cut || j.prover.Spent() {
		return budgetSpent
	}
	cause, rank := "the bounds could not be proved", 0
	for _, x := range exprs {
		for _, s := range x.Vars() {
			if text, r := j.blame(f, s); r > rank {
				cause, rank = text, r
			}
		}
	}
	return cause
}

// blame describes a variable as a cause, with how likely it is to be the real one.
func (j *judge) blame(f *cr.Facts, s *cr.Sym) (string, int) {
	switch v := j.Var(s); v.Kind {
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
		if _, ok := j.bounds.upper(f, s.Expr()); !ok {
			return "the trip count has no bound", 1
		}
	default:
	}
	return "", 0
}

func (j *judge) judgeChecks(checks []*Check) {
	for _, c := range checks {
		if c.Kind == NoOverflow || c.Kind == Ensures {
			c.Holds = true
			for _, cond := range c.Conds {
				// An overflow that needs particular arguments is the callers' business.
				if c.Kind == NoOverflow && !j.closed && j.dependsOnInputs(c.Facts, cond.E) {
					continue
				}
				c.Holds = c.Holds && j.prover.Holds(c.Facts, cond)
			}
		}
	}
}

func (j *judge) dependsOnInputs(f *cr.Facts, x cr.Expr) bool {
	if j.mentions(x, Entry) || j.prover.Hurried() {
		return true
	}
	least, ok := j.prover.Lower(f, x, InputRank)
	return !ok || !least.IsConst()
}

// Span returns the bytes that a may touch in all, in terms of the inputs.
func (r *Result) Span(a *Access) (lo, hi cr.Expr, ok bool) {
	return newBounder(prove.New(context.Background(), budget.FunctionSteps/2)).span(a.Facts, a.Lo, a.Hi)
}

// OnData reports whether data has a say in how v changes.
func (r *Result) OnData(v *Variable) bool {
	return v.Next.E.Find(func(s *cr.Sym) bool { return s.Kind() == cr.KindVar && r.Var(s).Kind == Datum }) != nil
}
