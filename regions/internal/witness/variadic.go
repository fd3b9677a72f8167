package witness

import (
	"dspcheck/internal/ir"
	"dspcheck/regions/internal/witness/cell"
	"dspcheck/regions/internal/witness/decode"
)

// listStride separates the lists of variable arguments. A list is the depth of its
// frame times this, plus the index of its next argument, so a callee can walk it too.
const listStride = 1 << 8

// variadic starts a list of variable arguments, or reads the argument that list stands before.
func (s *stack) variadic(in *decode.Instr, list cell.Value) cell.Value {
	if in.Src.Int == ir.DataArguments {
		return cell.Value{N: int64(len(s.frames)) * listStride}
	}
	depth, i := int(list.N/listStride), int(list.N%listStride)
	if list.T.Has(cell.Poison|cell.ViewBits) || depth < 1 || depth > len(s.frames) {
		return cell.Poisoned
	}
	f := s.frames[depth-1]
	if f.call == nil || i >= len(f.extra) {
		return cell.Poisoned
	}
	passed := cell.ScalarOf(f.call.Args[len(f.call.Args)-len(f.extra)+i].Type)
	switch c := f.extra[i]; {
	case passed.Size != in.Typ.Size || passed.Integer() != in.Typ.Integer() || !passed.Integer() && passed.Class != in.Typ.Class:
		return cell.Poisoned
	case passed.Integer() && !c.T.Has(cell.ViewBits):
		return cell.Value{N: in.Typ.Wrap(c.N), T: c.T | list.T.Selecting()}
	default:
		return cell.Value{N: c.N, T: c.T | list.T.Selecting()}
	}
}
