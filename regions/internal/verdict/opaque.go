package verdict

import (
	"slices"

	"dspcheck/internal/ir"
	"dspcheck/regions/internal/engine"
)

// Opaque reports whether a has no known limit, and its address comes from where no analysis can
// follow: a register, a type in a missing header, or code without a body. No context,
// invariant or run settles such an access, and vendors' libraries have little else.
func Opaque(a *engine.Access) bool {
	if a == nil || a.Limited || a.Verdict != engine.Unproved {
		return false
	}
	base, _ := a.Root.Base()
	return base.Kind == engine.Fixed || a.Operand >= 0 && a.Operand < len(a.Value.Args) && unfollowed(a.Value.Args[a.Operand], opaqueDepth)
}

// opaqueDepth is how far back an address is looked at.
const opaqueDepth = 8

func unfollowed(p *ir.Value, depth int) bool {
	switch p.Op {
	case ir.Unknown:
		return true
	case ir.Call:
		return p.Callee() != nil && p.Callee().Func == nil && engine.DesignOf(p.Args[0].Object) == nil && p.Type.Kind == ir.Pointer
	case ir.Load, ir.Convert, ir.Member, ir.PtrAdd:
		return depth > 0 && slices.ContainsFunc(p.Args, func(arg *ir.Value) bool {
			return (arg.Op == ir.Unknown || arg.Type.Kind == ir.Pointer || arg.Type.Kind == ir.Opaque) && unfollowed(arg, depth-1)
		})
	default:
		return false
	}
}
