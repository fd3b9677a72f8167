package history

import (
	"slices"

	"dspcheck/internal/ir"
	"dspcheck/regions/internal/budget"
)

// A usage is the state that some code works on.
type usage struct {
	globals       []*ir.Object // but for buffers of plain numbers
	reads         variables    // the fields alone
	stepped, sets variables
	suspects      []*ir.Func  // that have doubts
	doubts        []*ir.Value // of the function itself
	counts        bool        // it steps a field, or keeps a heap block in one
	tallies       bool        // it steps an integer, in the function itself
	indexes       bool        // it uses a variable index
}

// variables is a sorted set of their numbers.
type variables []int32

func (set variables) sorted() variables {
	slices.Sort(set)
	return slices.Clone(slices.Compact(set))
}

// shared counts the members of both sets.
func (set variables) shared(other variables) (n int) {
	for _, v := range set {
		if _, found := slices.BinarySearch(other, v); found {
			n++
		}
	}
	return n
}

func (p *Program) number(v variable) int32 {
	if p.numbers[v] == 0 {
		p.numbers[v] = int32(len(p.numbers) + 1)
	}
	return p.numbers[v]
}

// holds reports whether v is in a set. It changes nothing, so searches may ask at once.
func (p *Program) holds(set variables, v variable) bool {
	_, found := slices.BinarySearch(set, p.numbers[v])
	return found
}

// usageFrom returns the usage of f and of the functions nearest below it.
func (p *Program) usageFrom(f *ir.Func) *usage {
	if u := p.reached[f]; u != nil {
		return u
	}
	var parts []*usage
	seen := map[*ir.Func]bool{f: true}
	for work := []*ir.Func{f}; len(work) > 0; work = work[1:] {
		if p.own[work[0]] == nil {
			p.own[work[0]] = p.usageOf(work[0])
		}
		parts = append(parts, p.own[work[0]])
		for _, g := range p.alias.Callees(work[0]) {
			if !seen[g] && len(seen) < budget.StateFuncs {
				seen[g], work = true, append(work, g)
			}
		}
	}
	p.reached[f] = united(parts...)
	return p.reached[f]
}

func (p *Program) usageOf(f *ir.Func) *usage {
	u := &usage{doubts: p.doubts(f)}
	if len(u.doubts) > 0 {
		u.suspects = []*ir.Func{f}
	}
	for _, b := range f.Blocks {
		for _, v := range b.Values {
			for _, arg := range v.Args {
				if arg.Op == ir.Addr && holdsState(arg.Object.Linked()) && !slices.Contains(u.globals, arg.Object.Linked()) {
					u.globals = append(u.globals, arg.Object.Linked())
				}
			}
			switch {
			case v.Op == ir.PtrAdd:
				u.indexes = u.indexes || v.Args[1].Op != ir.Const
			case v.Op == ir.Load && v.Field != "":
				u.reads = append(u.reads, p.number(variableOf(v)))
			case v.Op == ir.Store:
				if u.sets = append(u.sets, p.number(variableOf(v))); grows(v.Args[1], variableOf(v), 5) {
					u.stepped, u.counts = append(u.stepped, p.number(variableOf(v))), u.counts || v.Field != ""
					u.tallies = u.tallies || v.Args[1].Type.Kind == ir.Int
				}
			}
		}
	}
	u.reads, u.sets, u.stepped = u.reads.sorted(), u.sets.sorted(), u.stepped.sorted()
	return u
}

// united returns the usage of all the parts together.
func united(parts ...*usage) *usage {
	if len(parts) == 1 {
		return parts[0]
	}
	u, seen := &usage{}, map[*ir.Object]bool{}
	for _, part := range parts {
		for _, o := range part.globals {
			if !seen[o] {
				seen[o], u.globals = true, append(u.globals, o)
			}
		}
		u.reads, u.sets, u.stepped = append(u.reads, part.reads...), append(u.sets, part.sets...), append(u.stepped, part.stepped...)
		u.suspects, u.counts, u.indexes = append(u.suspects, part.suspects...), u.counts || part.counts, u.indexes || part.indexes
	}
	u.reads, u.sets, u.stepped = u.reads.sorted(), u.sets.sorted(), u.stepped.sorted()
	return u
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
