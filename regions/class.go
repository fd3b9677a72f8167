package regions

import (
	"slices"

	"dspcheck/cr"
	"dspcheck/internal/ir"
	"dspcheck/regions/internal/witness"
)

// A Class says how the address of an access comes about. Each obligation has one,
// so rules that take different classes never report the same defect.
type Class uint8

// The classes. Where several fit, the last is taken.
const (
	Affine      Class = iota // a constant, a length, or an index with a fixed step
	Walking                  // a pointer that a loop moves
	NonAffine                // an index that grows along a curve, or comes from data
	Conditional              // an index or pointer that moves only sometimes
	Designed                 // a design sets the limit, whatever the address
	Received                 // only a free choice of received data puts it outside
)

// classOfFault returns the class of a fault as far as the IR shows it.
func classOfFault(f *witness.Fault) Class {
	switch {
	case f.Kind == witness.Overflow:
		return NonAffine
	case f.Receipt() != nil && f.Kind == witness.Bounds:
		return Received
	case f.Kind != witness.Bounds || f.Needs != nil:
		return Designed
	}
	class := classOf(f.Access, f.Operand)
	for _, call := range f.Calls {
		for i, arg := range call.Args {
			// A wrong argument is only the caller's loop's doing if the loop moves it.
			if call.Block.Loop != nil && arg.Type.Kind == ir.Pointer {
				class = max(class, classOf(call, i))
			}
		}
	}
	return class
}

// curves reports whether the closed form of an address is no straight line. The IR
// does not show that of a pointer whose steps add up to a curve.
func (o *Obligation) curves() bool {
	class := cr.ClassOf(o.Offset, o.Counters...)
	return o.Closed && class >= cr.ClassProduct && class != cr.ClassOther
}

// classOf returns the class that fits the way in which an operand of v is computed.
func classOf(v *ir.Value, operand int) Class {
	s := shaper{seen: map[*ir.Value]bool{}, varying: map[*ir.Value]bool{}}
	if operand >= 0 {
		s.visit(v.Args[operand])
	}
	return s.class
}

// A shaper walks back from an address to all that it is computed from.
type shaper struct {
	seen, varying map[*ir.Value]bool
	class         Class
}

func isHeaderPhi(v *ir.Value) bool {
	return v.Op == ir.Phi && v.Block.Loop != nil && v.Block.Loop.Header == v.Block
}

func (s *shaper) visit(v *ir.Value) {
	if s.seen[v] || s.class == Conditional {
		return
	}
	s.seen[v] = true
	switch v.Op {
	case ir.Load, ir.Call, ir.Data:
		if v.Type.Kind == ir.Int && isData(v) {
			s.class = max(s.class, NonAffine)
		}
		return
	case ir.Mul:
		if s.varies(v.Args[0]) && s.varies(v.Args[1]) {
			s.class = max(s.class, NonAffine)
		}
	case ir.Shl, ir.Shr, ir.Div, ir.Rem, ir.And, ir.Xor:
		if s.varies(v.Args[1]) || v.Op != ir.Shl && s.varies(v.Args[0]) {
			s.class = max(s.class, NonAffine)
		}
	case ir.Phi:
		if isHeaderPhi(v) {
			s.class = max(s.class, s.update(v))
		}
	default:
	}
	for _, a := range v.Args {
		s.visit(a)
	}
}

// isData reports whether v is a sample or a reading, and not a length that is kept in memory.
func isData(v *ir.Value) bool {
	if v.Op != ir.Load {
		return v.Op == ir.Data || v.Block.Loop != nil
	}
	p := v.Args[0]
	return v.Volatile || v.Field == "" && (p.Op == ir.Phi || p.Op == ir.PtrAdd && p.Args[1].Op != ir.Const)
}

// varies reports whether v depends on a loop's variable.
func (s *shaper) varies(v *ir.Value) bool {
	known, ok := s.varying[v]
	if !ok {
		known = isHeaderPhi(v) || v.Op != ir.Load && v.Op != ir.Call && slices.ContainsFunc(v.Args, s.varies)
		s.varying[v] = known
	}
	return known
}

// update classifies the way in which a loop changes the variable phi.
func (s *shaper) update(phi *ir.Value) Class {
	u := updater{shaper: s, phi: phi, loop: phi.Block.Loop, carries: map[*ir.Value]bool{phi: true}}
	if phi.Type.Kind == ir.Pointer {
		u.class = Walking
	}
	var first *ir.Value
	for i, next := range phi.Args {
		if !u.loop.Contains(phi.Block.Preds[i]) {
			continue
		}
		if u.follow(next); first != nil && next != first {
			return Conditional
		}
		first = next
	}
	return u.class
}

// An updater follows one iteration's changes to a variable.
type updater struct {
	*shaper
	phi     *ir.Value
	loop    *ir.Loop
	carries map[*ir.Value]bool // whether a value is computed from phi
	class   Class
}

func (u *updater) follow(v *ir.Value) bool {
	if known, ok := u.carries[v]; ok || u.class == Conditional || v.Block == nil || !u.loop.Contains(v.Block) {
		return known
	}
	u.carries[v] = false
	if v.Op == ir.Load || v.Op == ir.Call || v.Op == ir.Data || v.Op == ir.Phi && v.Block == u.phi.Block {
		return false
	}
	carries := false
	for _, a := range v.Args {
		if u.follow(a) {
			carries = true
			u.carries[v] = true
		}
	}
	switch {
	case v.Op == ir.Phi && !isHeaderPhi(v):
		u.class = Conditional
	case !carries:
	case v.Op == ir.Mul || v.Op == ir.Shl || v.Op == ir.Shr || v.Op == ir.Div:
		u.class = max(u.class, NonAffine)
	case v.Op == ir.Add || v.Op == ir.Sub || v.Op == ir.PtrAdd:
		for _, a := range v.Args {
			// A walking pointer that is rewound by a counter is still a walking pointer.
			if !u.carries[a] && a.Block != nil && u.loop.Contains(a.Block) && u.varies(a) && v.Op != ir.PtrAdd {
				u.class = max(u.class, NonAffine)
			}
		}
	}
	return carries
}
