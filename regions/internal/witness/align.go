package witness

import (
	"dspcheck/internal/ir"
	"dspcheck/regions/internal/witness/cell"
	"dspcheck/regions/internal/witness/decode"
)

// alignment is what a run takes the address of every object to be a multiple of.
// That is one layout among many, so what follows from it counts as data.
const alignment = 64

// align computes the low bits of an address or of its negation, or rounds an
// address down, if that is what the instruction does.
func (m *machine) align(in *decode.Instr, x, y cell.Value) (cell.Value, bool) {
	op, mask := in.Src.Op, y.N
	if op == ir.Rem && y.N&(y.N-1) == 0 && y.N > 0 {
		op, mask = ir.And, y.N-1
	}
	if op != ir.And || y.T != 0 {
		return cell.Poisoned, false
	}
	negated := false
	if v := in.Src.Args[0]; v.Op == ir.Sub && v.Args[0].Op == ir.Const && x.T.Has(cell.Poison) && in.Typ.Class == cell.Unsigned {
		x, negated = m.stack.frames[len(m.stack.frames)-1].value(v.Args[1]), true
		x.N = v.Args[0].Int - x.N
	}
	switch cleared := in.Typ.Wrap(^mask); {
	case x.T.Has(cell.Poison) || !x.T.Has(cell.ViewBits):
	case uint64(mask) < alignment:
		return cell.Value{N: x.N & mask, T: x.T&cell.Influence | cell.Data}, true
	case uint64(cleared) < alignment && !negated:
		return cell.Value{N: x.N &^ cleared, T: x.T | cell.Data}, true
	}
	return cell.Poisoned, false
}
