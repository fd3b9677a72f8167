package alias

import "dspcheck/internal/ir"

// maxAlignment bounds the masks and divisors that leave too little of an address
// to find its object again.
const maxAlignment = 256

// isCast reports whether v turns a pointer into something else.
func isCast(v *ir.Value) bool { return v.Op == ir.Convert && !isPointer(v) && isPointer(v.Args[0]) }

// exposedPointers returns the pointers that f turns into integers from which a
// pointer could be made again. An integer that is only compared or masked, as in
// a test of alignment, exposes nothing.
func exposedPointers(f *ir.Func) []*ir.Value {
	var exposed []*ir.Value
	work := integerUses(f)
	seen := make([]bool, f.NumValues)
	for ; len(work) > 0; work = work[1:] {
		v := work[0]
		if seen[v.ID] {
			continue
		}
		seen[v.ID] = true
		if isCast(v) {
			exposed = append(exposed, v.Args[0])
		} else if isArithmetic(v) && !keepsLowBits(v) {
			work = append(work, v.Args...)
		}
	}
	return exposed
}

// integerUses returns the values that leave the arithmetic of f.
func integerUses(f *ir.Func) []*ir.Value {
	var uses []*ir.Value
	for _, b := range f.Blocks {
		for _, v := range b.Values {
			if !isArithmetic(v) && (v.Op < ir.Eq || v.Op > ir.Le) {
				uses = append(uses, v.Args...)
			}
		}
		if b.Kind == ir.Return && b.Control != nil {
			uses = append(uses, b.Control)
		}
	}
	return uses
}

func isArithmetic(v *ir.Value) bool {
	return !isPointer(v) && (v.Op == ir.Phi || v.Op == ir.Convert || ir.Add <= v.Op && v.Op <= ir.Xor)
}

func keepsLowBits(v *ir.Value) bool {
	small := func(c *ir.Value) bool { return c.Op == ir.Const && 0 <= c.Int && c.Int <= maxAlignment }
	return v.Op == ir.And && (small(v.Args[0]) || small(v.Args[1])) || v.Op == ir.Rem && small(v.Args[1])
}
