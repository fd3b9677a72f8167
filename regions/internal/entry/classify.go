package entry

import (
	"slices"

	"dspcheck/alias"
	"dspcheck/internal/ir"
)

// clues holds what the rest of the program says about each function.
type clues struct {
	alias         *alias.Info
	registrations map[*ir.Func][]Registration
	vectored      map[*ir.Func]bool // it stands in a vector table
}

func gather(prog *ir.Program, info *alias.Info) *clues {
	c := &clues{alias: info, registrations: map[*ir.Func][]Registration{}, vectored: map[*ir.Func]bool{}}
	for _, f := range prog.Funcs {
		for _, b := range f.Blocks {
			for _, v := range b.Values {
				if v.Op == ir.Call {
					c.noteCall(f, v)
				}
			}
		}
	}
	for _, u := range prog.Units {
		for _, o := range u.Objects {
			if isVectorTable(o) {
				for _, r := range o.Init.Pointers {
					c.vectored[r.Target.Linked().Func] = true
				}
			}
		}
	}
	return c
}

func (c *clues) noteCall(in *ir.Func, call *ir.Value) {
	for i, arg := range call.Args[1:] {
		if arg = uncast(arg); arg.Op == ir.Addr && arg.Object.Linked().Func != nil {
			f := arg.Object.Linked().Func
			c.registrations[f] = append(c.registrations[f], Registration{In: in, Call: call, Context: contextOf(f, call.Args[i+2:])})
		}
	}
}

func uncast(v *ir.Value) *ir.Value {
	for v.Op == ir.Convert {
		v = v.Args[0]
	}
	return v
}

// contextOf returns the one void pointer among the arguments that follow the
// address of f, if f has one void pointer to get it back in.
func contextOf(f *ir.Func, rest []*ir.Value) *ir.Value {
	others := func(v *ir.Value) bool { return !IsContext(v.Type) }
	given, taken := slices.DeleteFunc(slices.Clone(rest), others), slices.DeleteFunc(slices.Clone(f.Params), others)
	if len(given) > 1 {
		given = slices.DeleteFunc(given, func(v *ir.Value) bool { return uncast(v).Op == ir.Const })
	}
	if len(given) != 1 || len(taken) != 1 {
		return nil
	}
	return given[0]
}

// IsContext reports whether t is a plain void pointer, in which a callback gets its own data back.
func IsContext(t *ir.Type) bool {
	return t != nil && t.Kind == ir.Pointer && t.Elem != nil && t.Elem.Kind == ir.Void && !t.Elem.Const
}

// isVectorTable reports whether o is a table of functions that the hardware reads.
func isVectorTable(o *ir.Object) bool {
	if o.Init == nil || !slices.ContainsFunc(o.Init.Pointers, func(r ir.Reloc) bool { return r.Target.Storage == ir.Function }) {
		return false
	}
	return split(o.Name).has(vectorWords) || slices.ContainsFunc(o.Init.Pointers, func(r ir.Reloc) bool {
		return r.Target.Storage == ir.Function && split(r.Target.Name).namesReset()
	})
}

var designed = map[ir.EntryKind]Kind{ir.InterruptEntry: Handler, ir.TaskEntry: Task, ir.InitEntry: Init, ir.CallbackEntry: Callback}

// classify returns the kind of entry that f is, if it is one. The surer signs come first.
func (c *clues) classify(f *ir.Func) (Kind, bool) {
	name, open := split(f.Name), c.alias.Entry(f)
	if IsMain(f) {
		return Main, true
	}
	if d := f.Object.Design; d != nil && d.Entry != ir.NoEntry {
		return designed[d.Entry], true
	}
	if kind, ok := c.registeredAs(f); ok && open {
		return kind, true
	}
	switch {
	case f.Constructor || open && (name.namesReset() || slices.ContainsFunc(c.alias.Callees(f), IsMain)):
		return Startup, true
	case f.Interrupt || c.vectored[f] && open:
		return Handler, true
	case name.namesVector() && len(f.Params) == 0 && !f.Object.Static:
		// The vector table is often in assembly, and a call by hand does not take a handler out of it.
		return Handler, true
	case !open:
		return 0, false
	case name.namesHandler() && len(f.Params) <= 1 && f.Result.Kind == ir.Void:
		return Handler, true
	case c.alias.AddressTaken(f.Object) && (f.Object.Static || len(c.registrations[f]) > 0):
		return Callback, true
	case len(c.alias.Callers(f)) == 0 && name.namesCallback() && !takesFunction(f):
		return Callback, true
	case NamesInit(f.Name):
		return Init, true
	}
	return Public, true
}

// registeredAs tells a task and a handler by the function that is given its address.
func (c *clues) registeredAs(f *ir.Func) (Kind, bool) {
	for _, r := range c.registrations[f] {
		callee := r.Call.Callee()
		if callee == nil {
			continue
		}
		switch name := split(callee.Name); {
		case name.has(taskWords) && name.has(spawnWords):
			return Task, true
		case name.has(interruptWords):
			return Handler, true
		}
	}
	return 0, false
}

func takesFunction(f *ir.Func) bool {
	return slices.ContainsFunc(f.Params, func(p *ir.Value) bool {
		return p.Type.Kind == ir.Pointer && p.Type.Elem != nil && p.Type.Elem.Kind == ir.Code
	})
}
