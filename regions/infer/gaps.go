package infer

import (
	"slices"

	"dspcheck/internal/ir"
	"dspcheck/regions/internal/engine"
)

// findGaps lists the pointers that may be used outside all of the summary's regions.
func (in *inferrer) findGaps() {
	for _, a := range in.Accesses {
		cause := a.Cause
		if a.Need != nil && in.of(a.Callee.Func).standIns[a.Need] {
			cause = a.Callee.Name + " has no region for it"
		} else if a.Verdict != engine.Unproved {
			continue
		}
		for _, r := range a.Root.Leaves() {
			in.spoil(r, a, cause)
		}
	}
	for _, c := range in.Calls {
		if cause := in.unfollowed(c); cause != "" {
			for _, arg := range c.Value.Args[1:] {
				in.trace(arg, cause, true, map[*ir.Value]bool{})
			}
		}
	}
	for _, b := range in.Func.Blocks {
		for _, v := range b.Values {
			for _, arg := range v.Args {
				if v.Op == ir.Havoc {
					in.trace(arg, "it reaches code that was not understood", true, map[*ir.Value]bool{})
				}
			}
		}
	}
}

// unfollowed says why the regions at a call may not be all that it touches, if so.
func (in *inferrer) unfollowed(c *engine.Call) string {
	switch {
	case c.Callee == nil:
		return "it is passed to a function that is not known"
	case c.Summary == nil && c.Design != nil:
		return ""
	case c.Callee.Func == nil:
		return "it is passed to " + c.Callee.Name + ", which has no body"
	case c.Summary == nil:
		return "it is passed to " + c.Callee.Name + ", which is recursive and has no design"
	case in.of(c.Callee.Func).blind:
		return c.Callee.Name + " has no region for it"
	case slices.ContainsFunc(in.Checks, func(k *engine.Check) bool { return k.Value == c.Value && !k.Holds }):
		return "a call of " + c.Callee.Name + " is not proved to meet what it needs"
	}
	return ""
}

// spoil notes that the access a, which may lie in r, has no region.
func (in *inferrer) spoil(r *engine.Root, a *engine.Access, cause string) {
	if r.Kind == engine.Member && r.Parent != nil {
		// An access stays in its array member, which is inside the structure.
		if base, start := r.Base(); base.Kind == engine.Given && start.IsConst() {
			in.Declared = append(in.Declared, &engine.Need{Root: base, Lo: start, Hi: start.Add(r.Size), Write: a.Write})
			return
		}
		r, _ = r.Base()
	}
	switch {
	case r.Kind == engine.Given && !slices.ContainsFunc(in.Declared, func(n *engine.Need) bool { return n.Root.Same(r) && a.Limited }):
		in.addGap(r, cause)
	case r.Kind != engine.Unknown:
	case a.Operand < 0:
	case a.Need != nil && a.Need.Root.Input != nil && a.Need.Root.Input.Base != nil:
		in.spoilField(a.Need.Root.Input.Field, cause)
	default:
		in.trace(a.Value.Args[a.Operand], cause, false, map[*ir.Value]bool{})
	}
}

func (in *inferrer) addGap(r *engine.Root, cause string) {
	if !in.hasGap(r) {
		in.gaps = append(in.gaps, gap{r, cause})
	}
}

func (in *inferrer) hasGap(r *engine.Root) bool {
	return slices.ContainsFunc(in.gaps, func(g gap) bool { return g.root.Same(r) })
}

// trace makes a gap of every input that the pointer v may be computed from and,
// if deep, of those that are reached through it.
func (in *inferrer) trace(v *ir.Value, cause string, deep bool, seen map[*ir.Value]bool) {
	if seen[v] || v.Type == nil || v.Type.Kind != ir.Pointer && v.Type.Kind != ir.Int {
		return
	}
	seen[v] = true
	pointer := v.Type.Kind == ir.Pointer
	switch {
	case v.Op == ir.Param && pointer:
		val, _ := in.Value(v)
		in.spoilInputs(cause, func(i *engine.Input) bool { return i.Val.Root == val.Root || deep && outermost(i) == val.Root.Input })
	case v.Op == ir.Load && pointer:
		in.spoilField(v.Field, cause)
	case v.Op == ir.Alloc && deep && holdsPointer(v.Object.Type):
		in.spoilField("", cause)
	case v.Op == ir.PtrAdd:
		in.trace(v.Args[0], cause, deep, seen)
	case v.Op != ir.Load && v.Op != ir.Alloc && v.Op != ir.PtrDiff && (pointer || v.Op != ir.Call):
		for _, a := range v.Args {
			in.trace(a, cause, deep || v.Op == ir.Call, seen)
		}
	}
}

func holdsPointer(t *ir.Type) bool {
	return t == nil || t.Kind == ir.Pointer || t.Kind == ir.Array && holdsPointer(t.Elem) ||
		slices.ContainsFunc(t.Fields, func(f ir.Field) bool { return holdsPointer(f.Type) })
}

// spoilField makes a gap of the inputs that a pointer loaded from a member may be:
// those in that member, and any that the function or a callee may have stored.
func (in *inferrer) spoilField(field, cause string) {
	in.spoilInputs(cause, func(i *engine.Input) bool { return i.Base != nil && (field == "" || i.Field == field) })
	in.blind = in.blind || field == "" || !slices.ContainsFunc(in.gaps, func(g gap) bool { return g.root.Input.Field == field })
	if in.lost == "" {
		in.lost = cause
	}
	for _, b := range in.Func.Blocks {
		for _, v := range b.Values {
			if v.Op == ir.Store && v.Field == field && v.Args[1].Type.Kind == ir.Pointer && !in.stored[v] {
				in.stored[v] = true
				in.trace(v.Args[1], cause, false, map[*ir.Value]bool{})
			}
		}
	}
	for _, c := range in.Calls {
		if c.Summary != nil && !in.stored[c.Value] && slices.ContainsFunc(c.Summary.Stores, func(s engine.Stored) bool { return s.Field == field && s.Value.Root != nil }) {
			in.stored[c.Value] = true
			for _, arg := range c.Value.Args[1:] {
				in.trace(arg, cause, false, map[*ir.Value]bool{})
			}
		}
	}
}

func (in *inferrer) spoilInputs(cause string, match func(*engine.Input) bool) {
	for _, i := range in.Summary.Inputs {
		if i.Val.Root != nil && match(i) {
			in.addGap(i.Val.Root, cause)
		}
	}
}

// outermost returns the parameter, or the global pointer, that an input is reached through.
func outermost(i *engine.Input) *engine.Input {
	for i.Base != nil && i.Base.Input != nil {
		i = i.Base.Input
	}
	return i
}
