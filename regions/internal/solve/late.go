package solve

import (
	"cmp"
	"fmt"
	"slices"

	"dspcheck/cr"
	"dspcheck/internal/ir"
	"dspcheck/regions/internal/engine"
	"dspcheck/regions/internal/origin"
	"dspcheck/regions/internal/witness"
)

// Premature returns the faults of the reads that take a received number of bytes, just
// before the test of whether there are so many. That test is all that is known of the buffer:
//
//	n = *p++;
//	hex_dump(p, n);
//	if (n > end - p) return;
func Premature(q Query) []witness.Fault {
	s := newSolver(q)
	var faults []witness.Fault
	for _, b := range q.Outermost.Func.Blocks {
		p, n := roomTest(b)
		if p == nil {
			continue
		}
		if a := readOf(q.Outermost, b, p, n); a != nil {
			if f, ok := s.askPremature(a); ok {
				f.Callee = a.Callee
				f.Solution.Pair = &witness.Pair{
					Pointer: cmp.Or(p.Name, "the rest of "+a.Root.Name), Length: fmt.Sprintf("the test in line %d", b.Control.Pos.Line), Late: true,
				}
				faults = append(faults, f)
			}
		}
	}
	return faults
}

// askPremature asks whether the length of a can pass what is left of the buffer, for
// which one byte stands. A length that was tested before may have had its limit already.
func (s *solver) askPremature(a *engine.Access) (witness.Fault, bool) {
	f := &frame{Result: s.Outermost, access: a}
	q := s.pose(site{frame: f, limit: limit{size: cr.Int(1), holder: f, root: a.Root}, hi: a.Hi.Sub(a.Lo), outer: a.Facts}, up)
	if slices.ContainsFunc(q.vars, func(v *Variable) bool { return v.Role == Limit || v.Role == Index && q.receiptOf(v).Tested }) {
		return witness.Fault{}, false
	}
	fault, ok := s.askReceived(q)
	if ok && fault.Solution.Receipt != nil {
		// No constant is the limit that is missing, and the fix belongs where the test is.
		fault.Solution.Receipt.Most, fault.Solution.Receipt.Skip = nil, len(fault.Calls)
	}
	return fault, ok
}

// roomTest returns p and n if b ends by comparing n with end - p, or p + n with end.
func roomTest(b *ir.Block) (p, n *ir.Value) {
	if b.Kind != ir.If || b.Control.Op != ir.Lt && b.Control.Op != ir.Le {
		return nil, nil
	}
	for i, side := range b.Control.Args {
		switch side = unconverted(side); {
		case side.Op == ir.PtrDiff:
			return unconverted(side.Args[1]), unconverted(b.Control.Args[1-i])
		case side.Op == ir.PtrAdd && side.Int == 1 && side.Args[1].Op != ir.Const && i == 1:
			return unconverted(side.Args[0]), unconverted(side.Args[1])
		}
	}
	return nil, nil
}

// readOf returns the copy or the call in b that reads n bytes at p, of a buffer whose size is not known, or nil.
func readOf(r *engine.Result, b *ir.Block, p, n *ir.Value) *engine.Access {
	takes := func(v *ir.Value, i int) bool {
		return i > 0 && i+1 < len(v.Args) && unconverted(v.Args[i]) == p && unconverted(v.Args[i+1]) == n
	}
	for _, a := range r.Accesses {
		if a.Value.Block == b && a.Value.Op == ir.Copy && takes(a.Value, a.Operand) && !a.Root.Sized {
			return a
		}
	}
	for _, c := range r.Calls {
		for i := 1; c.Value.Block == b && c.Callee != nil && i < len(c.Args); i++ {
			if from, count := c.Args[i-1], c.Args[i]; takes(c.Value, i) && from.Root != nil && !from.Root.Sized && count.Exact() && origin.Consumes(c.Value, i) {
				return &engine.Access{
					Value: c.Value, Operand: i, Root: from.Root, Lo: from.E, Hi: from.E.Add(count.E), Facts: c.Facts.And(cr.GE(count.E, cr.Int(1))),
					Loop: c.Loop, Callee: c.Callee, Verdict: engine.Unproved,
				}
			}
		}
	}
	return nil
}
