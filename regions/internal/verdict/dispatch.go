package verdict

import (
	"slices"
	"strings"

	"dspcheck/cr"
	"dspcheck/internal/ir"
	"dspcheck/regions/internal/budget"
	"dspcheck/regions/internal/engine"
)

// dispatched returns fn as it is with each constant table of functions that it may
// call through, if a suspect depends on the result of such a call. Unseen code might
// supply another table, so no proof can rest on these, but a witness may.
func (info *Info) dispatched(fn *Func, suspects []*engine.Access) []*ir.Func {
	var call *ir.Value
	for _, a := range suspects {
		a.Hi.Find(func(x *cr.Sym) bool {
			if x.Kind() == cr.KindVar {
				if from := fn.Final.Var(x).From; from != nil && from.Op == ir.Call && from.Via == nil && tableType(from) != nil {
					call = from.Source()
				}
			}
			return call != nil
		})
	}
	if call == nil {
		return nil
	}
	var list []*ir.Func
	for _, table := range info.tables {
		if target := entryOf(table, call); target != nil && engine.Weight(target) <= budget.InlineValues/4 && len(list) < budget.SolveTables {
			list = append(list, ir.Expand(fn.Func, func(c *ir.Value) *ir.Func {
				if c.Source() != call || c.Via != nil {
					return nil
				}
				return target
			}))
		}
	}
	return list
}

// functionTables returns the constant structures that hold addresses.
func functionTables(prog *ir.Program) []*ir.Object {
	var list []*ir.Object
	for _, u := range prog.Units {
		for _, o := range u.Objects {
			if o.ReadOnly() && o.Init != nil && len(o.Init.Pointers) > 0 && o.Type.Kind == ir.Struct && o.Linked() == o {
				list = append(list, o)
			}
		}
	}
	return list
}

// tableType returns the structure of which a call calls a member, or nil.
func tableType(call *ir.Value) *ir.Type {
	load := call.Args[0]
	if load.Op != ir.Load || load.Field == "" {
		return nil
	}
	for p := load.Args[0]; ; p = p.Args[0] {
		if t := p.Type.Elem; t != nil && t.Kind == ir.Struct {
			return t
		}
		if p.Op != ir.PtrAdd && (p.Op != ir.Convert || p.Args[0].Type.Kind != ir.Pointer) {
			return nil
		}
	}
}

// entryOf returns the function that a call runs if it goes through table, or nil.
func entryOf(table *ir.Object, call *ir.Value) *ir.Func {
	t := tableType(call)
	if t == nil || !slices.EqualFunc(t.Fields, table.Type.Fields, func(a, b ir.Field) bool { return a.Name == b.Name && a.Offset == b.Offset }) {
		return nil
	}
	for _, field := range t.Fields {
		for _, r := range table.Init.Pointers {
			if r.At == field.Offset && strings.HasSuffix(call.Args[0].Field, "."+field.Name) {
				return r.Target.Linked().Func
			}
		}
	}
	return nil
}
