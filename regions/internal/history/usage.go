package history

import (
	"maps"
	"slices"

	"dspcheck/internal/ir"
	"dspcheck/regions/internal/budget"
)

// A usage is the state that some code works on.
type usage struct {
	globals  []*ir.Object // but for buffers of plain numbers
	reads    map[variable]bool
	stepped  map[variable]bool
	sets     map[variable]bool
	suspects []*ir.Func
	counts   bool // it steps a field, or keeps a heap block in one
	tallies  bool // it steps an integer, in the function itself
	indexes  bool // it uses a variable index
}

func newUsage() *usage {
	return &usage{reads: map[variable]bool{}, stepped: map[variable]bool{}, sets: map[variable]bool{}}
}

// usageFrom returns the usage of f and of the functions nearest below it.
func (p *Program) usageFrom(f *ir.Func) *usage {
	if u := p.reached[f]; u != nil {
		return u
	}
	all, seen := newUsage(), map[*ir.Func]bool{f: true}
	for work := []*ir.Func{f}; len(work) > 0; work = work[1:] {
		if p.own[work[0]] == nil {
			p.own[work[0]] = usageOf(work[0])
		}
		if all.add(p.own[work[0]]); p.suspect(work[0]) {
			all.suspects = append(all.suspects, work[0])
		}
		for _, g := range p.alias.Callees(work[0]) {
			if !seen[g] && len(seen) < budget.StateFuncs {
				seen[g], work = true, append(work, g)
			}
		}
	}
	p.reached[f] = all
	return all
}

func usageOf(f *ir.Func) *usage {
	u := newUsage()
	for _, b := range f.Blocks {
		for _, v := range b.Values {
			for _, arg := range v.Args {
				if arg.Op == ir.Addr && holdsState(arg.Object.Linked()) {
					u.mention(arg.Object.Linked())
				}
			}
			if v.Op == ir.Store && grows(v.Args[1], variableOf(v), 5) {
				u.stepped[variableOf(v)], u.counts = true, u.counts || v.Field != ""
				u.tallies = u.tallies || v.Args[1].Type.Kind == ir.Int
			}
			switch v.Op {
			case ir.PtrAdd:
				u.indexes = u.indexes || v.Args[1].Op != ir.Const
			case ir.Load:
				u.reads[variableOf(v)] = true
			case ir.Store:
				u.sets[variableOf(v)] = true
			}
		}
	}
	return u
}

func (u *usage) mention(o *ir.Object) {
	if !slices.Contains(u.globals, o) {
		u.globals = append(u.globals, o)
	}
}

// holdsState reports whether o is a variable, a structure, or an array that is too
// short to be a buffer of samples.
func holdsState(o *ir.Object) bool {
	const shortArray = 4
	t := o.Type
	if o.Storage != ir.Global || o.ReadOnly() || t == nil {
		return false
	}
	for t.Kind == ir.Array && t.Elem != nil {
		t = t.Elem
	}
	return t.Kind == ir.Struct || t.Kind == ir.Pointer || o.Type.Size <= shortArray*t.Size
}

// A variable is a field of any structure of one type, or else a global.
type variable struct {
	field  string
	global *ir.Object
}

// variableOf returns the variable that a Load or Store names, which is zero if there is none.
func variableOf(v *ir.Value) variable {
	if v.Field == "" && v.Args[0].Op == ir.Addr {
		return variable{global: v.Args[0].Object.Linked()}
	}
	return variable{field: v.Field}
}

// grows reports whether v is a new heap block, or is computed from the old value of an integer or pointer variable.
func grows(v *ir.Value, old variable, depth int) bool {
	switch {
	case old == variable{}:
		return false
	case v.Op == ir.Alloc:
		return v.Object.Storage == ir.Heap
	case v.Op == ir.Load:
		return variableOf(v) == old && v.Type.Kind != ir.Float
	}
	return depth > 0 && v.Op != ir.Call && slices.ContainsFunc(v.Args, func(arg *ir.Value) bool { return grows(arg, old, depth-1) })
}

func (u *usage) add(more *usage) {
	for _, o := range more.globals {
		u.mention(o)
	}
	maps.Copy(u.reads, more.reads)
	maps.Copy(u.sets, more.sets)
	maps.Copy(u.stepped, more.stepped)
	u.counts, u.indexes = u.counts || more.counts, u.indexes || more.indexes
}
