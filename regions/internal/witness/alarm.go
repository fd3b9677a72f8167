package witness

import (
	"slices"

	"dspcheck/internal/ir"
	"dspcheck/regions/internal/witness/decode"
)

// An alarm is a call that may have been meant never to return:
//
//	if (i >= N)
//	    fatal();
//	a[i] = 0;
//
// Few such handlers are declared noreturn. If one leads to code that is not
// known, the run goes on, but the values that were tested feed no fault until
// they are tested again.
type alarm struct {
	block *ir.Block // of the call
	trip  int64     // of the loop around it
}

// alarmIn returns the last value of b if b is an arm of a test that has no other
// arm, and does nothing but call.
func alarmIn(b *ir.Block) *ir.Value {
	skips := func(p *ir.Block) bool { return p.Kind == ir.If && slices.Contains(p.Succs, b.Succs[0]) }
	if b.Kind != ir.Jump || len(b.Values) == 0 || !slices.ContainsFunc(b.Preds, skips) {
		return nil
	}
	last := b.Values[len(b.Values)-1]
	if last.Op != ir.Call && last.Op != ir.Havoc || last.Type != nil && last.Type.Kind != ir.Void {
		return nil
	}
	return last
}

func (f *frame) raise(b *ir.Block) {
	f.alarms = append(slices.DeleteFunc(f.alarms, func(a alarm) bool { return a.block == b }), alarm{b, f.trip(b.Loop)})
}

// alarmed reports whether an alarm that still stands tested something that the
// access, a call on the way to it, or a loop around either, depends on, or whether
// a function without a body has passed it.
func (s *stack) alarmed(access *ir.Value) bool {
	for i, f := range s.frames {
		v := access
		if i+1 < len(s.frames) {
			v = s.frames[i+1].call
		}
		if vetted(f.code, v) {
			return true
		}
		for _, a := range f.alarms {
			if a.trip == f.trip(a.block.Loop) && testsOperand(f.code.Fn, a.block, v) {
				return true
			}
		}
	}
	return false
}

func testsOperand(fn *ir.Func, arm *ir.Block, v *ir.Value) bool {
	var tested, used []*ir.Value
	for _, p := range arm.Preds {
		tested = terms(tested, p.Control, maxTermDepth)
	}
	for _, arg := range v.Args {
		used = terms(used, arg, maxTermDepth)
	}
	for l := v.Block.Loop; l != nil; l = l.Parent {
		for _, b := range decode.Exits(fn, l) {
			used = terms(used, b.Control, maxTermDepth)
		}
	}
	return slices.ContainsFunc(tested, func(t *ir.Value) bool {
		return slices.ContainsFunc(used, func(u *ir.Value) bool { return decode.SameAddress(t, u, maxTermDepth) })
	})
}

const maxTermDepth = 6

// terms appends the variables that v rises or falls with.
func terms(to []*ir.Value, v *ir.Value, depth int) []*ir.Value {
	if v == nil || decode.IsFixed(v) || depth == 0 || slices.Contains(to, v) {
		return to
	}
	to = append(to, v)
	switch v.Op {
	case ir.Add, ir.Sub, ir.Mul, ir.Convert, ir.PtrAdd, ir.PtrDiff, ir.Member, ir.Phi, ir.Eq, ir.Ne, ir.Lt, ir.Le:
		for _, arg := range v.Args {
			to = terms(to, arg, depth-1)
		}
	}
	return to
}

// vetted reports whether v is reached only on one outcome of a function without a
// body that is given its index. That function may be the guard.
func vetted(code *decode.Code, v *ir.Value) bool {
	var used []*ir.Value
	for _, arg := range v.Args {
		used = terms(used, arg, maxTermDepth)
	}
	isUsed := func(t *ir.Value) bool {
		return t.Type.Kind == ir.Int && slices.ContainsFunc(used, func(u *ir.Value) bool { return decode.SameAddress(t, u, maxTermDepth) })
	}
	vets := func(call *ir.Value) bool {
		if call.Op != ir.Call || call.Callee() == nil || decode.BodyOf(call.Callee()) != nil || slices.Contains(used, call) {
			return false
		}
		return slices.ContainsFunc(call.Args[1:], func(arg *ir.Value) bool { return slices.ContainsFunc(terms(nil, arg, maxTermDepth), isUsed) })
	}
	return slices.ContainsFunc(code.Fn.Blocks[:v.Block.Index+1], func(arm *ir.Block) bool {
		return len(arm.Preds) == 1 && arm.Preds[0].Kind == ir.If && code.Flow.Dominates(arm.Index, v.Block.Index) &&
			slices.ContainsFunc(terms(nil, arm.Preds[0].Control, maxTermDepth), vets)
	})
}
