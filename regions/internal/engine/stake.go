package engine

import (
	"slices"

	"dspcheck/internal/ir"
	"dspcheck/regions/internal/budget"
)

// ration keeps full proofs to what is at stake in the function. Most control code touches
// nothing but fields, and there a hard proof or a loop's invariants settle no access.
func (e *evaluator) ration() {
	if Closed(e.fn) || e.opts.Everything {
		return
	}
	stakes := 0
	for _, b := range e.fn.Blocks {
		for _, v := range b.Values {
			if e.atStake(v) {
				stakes++
			}
		}
	}
	e.prover.Ration(budget.PlainSteps + budget.StepsPerStake*stakes)
}

// atStake reports whether v moves a pointer, or touches a length of memory, by an amount that a proof could bound.
func (e *evaluator) atStake(v *ir.Value) bool {
	switch v.Op {
	case ir.PtrAdd:
		return computed(v.Args[1]) || v.Args[0].Op == ir.Phi && v.Args[0].Type.Elem == v.Type.Elem
	case ir.Copy, ir.Fill, ir.Touch:
		return computed(v.Args[len(v.Args)-1])
	case ir.StrLen:
		return true
	case ir.Call:
		callee := v.Callee()
		return callee == nil || calleeDesign(v, callee) != nil || e.summary(callee).demands()
	default:
		return false
	}
}

// computed reports whether v is neither a constant nor something that was not understood.
func computed(v *ir.Value) bool { return v.Op != ir.Const && v.Op != ir.Unknown }

// demands reports whether s asks its callers for more than fixed regions. A nil Summary does not.
func (s *Summary) demands() bool {
	return s != nil && (len(s.Requires) > 0 || slices.ContainsFunc(s.Needs, func(n *Need) bool { return !n.Hi.IsConst() || !n.Lo.IsConst() }))
}
