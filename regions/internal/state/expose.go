package state

import (
	"slices"

	"dspcheck/internal/ir"
)

// This file finds the uses of pointers by which a field may be written other than by its name.

// memberUse looks at operand i of v, which is the address of the member m.
func (c *counter) memberUse(v *ir.Value, i int, m ir.Field) {
	p := v.Args[i]
	owner := pointee(p.Args[0])
	if !onlyLooks(v, p) && (v.Op != ir.Store || i != 0 || v.Field == "") {
		onwards := m.Type.Kind != ir.Struct && !c.confined(v, p, m)
		c.layouts.of(owner).leak(m, onwards)
		for _, f := range owner.Fields {
			if onwards && f.Offset > m.Offset {
				c.layouts.expose(f.Type)
			}
		}
	}
	if element(m.Type).Kind == ir.Struct && !c.layouts.of(owner).alone(m.Offset, m.Type.Size) {
		c.layouts.expose(pointee(p))
	}
	if p.Args[0].Op == ir.Const {
		c.layouts.expose(owner)
	}
}

// confined reports whether the user of p, which points to the member m, keeps to
// that member. A block write may be meant to run on over the next.
func (c *counter) confined(user, p *ir.Value, m ir.Field) bool {
	scalar := m.Type.Kind != ir.Array
	switch {
	case user == nil:
		return !scalar
	case onlyLooks(user, p) || user.Op == ir.Store && user.Args[0] == p:
		return true
	case writesBlock(user):
		n := unconvert(lengthOf(user))
		return n.Op == ir.Const && n.Int <= m.Type.Size || n.Op != ir.Const && !scalar
	case user.Op == ir.Member || user.Op == ir.Convert && isPointer(user):
		return !slices.ContainsFunc(c.usersOf(user), func(u *ir.Value) bool { return !c.confined(u, user, m) })
	case user.Op == ir.Call && scalar && c.visible(user):
		return user.Callee() != nil && onlyDereferences(user.Callee().Func, slices.Index(user.Args, p)-1)
	case user.Op == ir.Call:
		return readOnly(p) || !spills(user, slices.Index(user.Args, p), m.Type.Size, scalar)
	}
	return !scalar || user.Op == ir.Havoc
}

// onlyDereferences reports whether f does nothing with its parameter i but load and store through it.
func onlyDereferences(f *ir.Func, i int) bool {
	return i >= 0 && i < len(f.Params) && (readOnly(f.Params[i]) || !slices.ContainsFunc(usesIn(f)[f.Params[i].ID], func(u *ir.Value) bool {
		return u == nil || !onlyLooks(u, f.Params[i]) && (u.Op != ir.Store || u.Args[1] == f.Params[i])
	}))
}

func (c *counter) usersOf(v *ir.Value) []*ir.Value {
	if c.uses == nil {
		c.uses = usesIn(c.in)
	}
	return c.uses[v.ID]
}

// structureUse looks at operand i of v, which points to structures or to an array.
func (c *counter) structureUse(v *ir.Value, i int) {
	p := v.Args[i]
	l := c.layouts.of(element(pointee(p)))
	if l == nil {
		return
	}
	harmless := true
	switch {
	case v.Op == ir.Convert:
		harmless = readOnly(v) || c.layouts.of(element(pointee(v))) == l || pointsTo(v, ir.Void) && c.staysOpaque(v)
	case v.Op == ir.PtrAdd:
		_, member := selected(v)
		harmless = member || i != 0 || c.layouts.of(element(pointee(v))) == l
	case v.Op == ir.Call:
		harmless = readOnly(p) || c.visible(v)
	case v.Op == ir.Store:
		harmless = i != 0
	case writesBlock(v) && i == 0:
		copies := v.Op == ir.Copy && c.layouts.of(element(pointee(v.Args[1]))) == l && multipleOf(lengthOf(v), l.typ.Size)
		if harmless = copies || clears(v, l.typ.Size); harmless {
			c.layouts.within(l.typ, func(inner *layout) { inner.blocks = append(inner.blocks, site{v, c.in}) })
		}
	}
	if !harmless {
		c.layouts.expose(l.typ)
	}
}

// staysOpaque reports whether the void pointer p is only freed, compared, returned
// as a handle, or registered as the context that a callback gets back.
func (c *counter) staysOpaque(p *ir.Value) bool {
	return !slices.ContainsFunc(c.usersOf(p), func(u *ir.Value) bool {
		switch {
		case u == nil:
			c.handles = true
			return false
		case u.Op == ir.Call:
			return !registers(u)
		}
		return !onlyLooks(u, p) && !movesBlock(u)
	})
}

// writesBytes reports whether v may write through its operand i, a void pointer, other than as a structure.
func writesBytes(v *ir.Value, i int) bool {
	if v.Op == ir.Convert {
		return !readOnly(v) && !pointsTo(v, ir.Struct)
	}
	return writesBlock(v) && i == 0 || v.Op == ir.PtrAdd || v.Op == ir.Call && v.Callee() != nil && v.Callee().Func == nil && !registers(v)
}

// registers reports whether a call is handed a function.
func registers(call *ir.Value) bool {
	return slices.ContainsFunc(call.Args[1:], func(a *ir.Value) bool {
		a = unconvert(a)
		return a.Op == ir.Addr && a.Object.Storage == ir.Function
	})
}
