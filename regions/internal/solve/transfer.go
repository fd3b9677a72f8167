package solve

import (
	"slices"

	"dspcheck/cr"
	"dspcheck/internal/ir"
	"dspcheck/regions/internal/engine"
	"dspcheck/regions/internal/origin"
	"dspcheck/regions/internal/witness"
)

// Transfers returns the faults of the calls that hand a buffer with a received length to
// code that the engine does not see use them: a driver, or a function that keeps both for later.
func Transfers(q Query) []witness.Fault {
	s := newSolver(q)
	var faults []witness.Fault
	for _, c := range q.Outermost.Calls {
		for _, a := range transfers(c) {
			for at := range s.sites(a) {
				if f, ok := s.askReceived(s.pose(at, up)); ok {
					f.Callee = c.Callee
					faults = append(faults, f)
					break
				}
			}
		}
	}
	return faults
}

// transfers returns the regions that a call seems to ask its callee to touch.
func transfers(c *engine.Call) []*engine.Access {
	var list []*engine.Access
	for i := 1; i < len(c.Args) && c.Callee != nil && c.Design == nil; i++ {
		p, n := c.Args[i-1], c.Args[i]
		if p.Root == nil || n.Root != nil || !n.Exact() || n.E.IsConst() || !slices.ContainsFunc(p.Root.Leaves(), func(r *engine.Root) bool { return r.Sized }) {
			continue
		}
		// A string literal that seems to be written is a format, and what follows it is no length.
		literal := p.Root.Object != nil && p.Root.Object.Storage == ir.Literal
		if is, writes := origin.Transfer(c.Value, i); is && (!writes || !literal) {
			list = append(list, &engine.Access{
				Value: c.Value, Operand: i, Write: writes, Root: p.Root, Lo: p.E, Hi: p.E.Add(n.E), Facts: c.Facts.And(cr.GE(n.E, cr.Int(1))),
				Loop: c.Loop, Callee: c.Callee, Verdict: engine.Unproved,
			})
		}
	}
	return list
}
