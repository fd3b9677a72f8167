package witness

import "dspcheck/internal/ir"

// alignment is what a run takes the address of every object to be a multiple of.
// That is one layout among many, so what follows from it counts as data.
const alignment = 64

// align computes the low bits of an address or of its negation, or rounds an
// address down, if that is what the instruction does.
func (m *machine) align(in *instr, x, y cell) (cell, bool) {
	op, mask := in.src.Op, y.n
	if op == ir.Rem && y.n&(y.n-1) == 0 && y.n > 0 {
		op, mask = ir.And, y.n-1
	}
	if op != ir.And || y.t != 0 {
		return poisoned, false
	}
	negated := false
	if v := in.src.Args[0]; v.Op == ir.Sub && v.Args[0].Op == ir.Const && x.t.has(poison) && in.typ.class == unsigned {
		x, negated = m.frames[len(m.frames)-1].value(v.Args[1]), true
		x.n = v.Args[0].Int - x.n
	}
	switch cleared := in.typ.wrap(^mask); {
	case x.t.has(poison) || !x.t.has(viewBits):
	case uint64(mask) < alignment:
		return cell{x.n & mask, x.t&influence | data}, true
	case uint64(cleared) < alignment && !negated:
		return cell{x.n &^ cleared, x.t | data}, true
	}
	return poisoned, false
}
