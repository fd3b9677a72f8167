package link

import (
	"cmp"
	"slices"

	"dspcheck/internal/ir"
)

// Split divides a linked program into parts that have no bearing on each other, so that
// they can be analysed one at a time. Each has as many whole islands as fit in so many
// values, or else one island, and the smallest part comes first. Prog must not be used afterwards.
func Split(prog *ir.Program, values int) []*ir.Program {
	sizes, total := map[*ir.Unit]int{}, 0
	for _, f := range prog.Funcs {
		sizes[f.Unit], total = sizes[f.Unit]+f.NumValues, total+f.NumValues
	}
	if total <= values {
		return []*ir.Program{prog}
	}
	island, islandSizes := islandsOf(prog), map[*ir.Unit]int{}
	for u, n := range sizes {
		islandSizes[island.find(u)] += n
	}
	var parts []*part
	partOf := map[*ir.Unit]*part{}
	for _, u := range prog.Units {
		leader := island.find(u)
		if partOf[leader] == nil {
			i := slices.IndexFunc(parts, func(p *part) bool { return p.size+islandSizes[leader] <= values })
			if i < 0 {
				i, parts = len(parts), append(parts, &part{})
			}
			partOf[leader] = parts[i]
			parts[i].size += islandSizes[leader]
		}
		partOf[u] = partOf[leader]
		partOf[u].units = append(partOf[u].units, u)
	}
	analysed := map[*ir.Func]bool{}
	for _, f := range prog.Funcs {
		analysed[f] = true
	}
	slices.SortStableFunc(parts, func(a, b *part) int { return cmp.Compare(a.size, b.size) })
	programs := make([]*ir.Program, len(parts))
	for i, p := range parts {
		programs[i] = p.program(analysed, func(u *ir.Unit) bool { return partOf[u] == p })
	}
	return programs
}

type part struct {
	units []*ir.Unit
	size  int
}

// program makes the part stand alone. Where it has a copy of a header's function or constant that
// was folded into another part's, or a declaration that all share, it gets one of its own.
func (p *part) program(analysed map[*ir.Func]bool, holds func(*ir.Unit) bool) *ir.Program {
	prog, own := &ir.Program{Units: p.units}, map[*ir.Object]*ir.Object{}
	for _, u := range p.units {
		for _, o := range u.Objects {
			def := o.Linked()
			if def.Unit == nil || holds(def.Unit) {
				continue
			}
			if own[def] == nil {
				if own[def] = o; !isDefined(def) {
					own[def] = new(*def)
					own[def].Unit, own[def].Def = u, own[def]
				} else if o.Func != nil {
					analysed[o.Func] = true
				}
			}
			o.Def = own[def]
		}
		for _, f := range u.Funcs {
			if analysed[f] {
				prog.Funcs = append(prog.Funcs, f)
			}
		}
	}
	return prog
}

func isDefined(o *ir.Object) bool { return o.Defined || o.Func != nil || o.Storage == ir.Literal }

// islands is a forest whose trees are the islands. A unit that is not in it is a root.
type islands map[*ir.Unit]*ir.Unit

// islandsOf joins two units if one uses what the other defines, if they share a writable
// global, or if one writes a field that the other touches: a caller that is not in
// sight may hand both the same structure.
func islandsOf(prog *ir.Program) islands {
	is := islands{}
	touchers, written := map[string][]*ir.Unit{}, map[string]bool{}
	for _, u := range prog.Units {
		for _, o := range u.Objects {
			if def := o.Linked(); !o.Static && o.Storage != ir.Literal && def.Unit != nil && (isDefined(def) || o.Storage == ir.Global && !o.ReadOnly()) {
				is.join(u, def.Unit)
			}
		}
		for _, f := range u.Funcs {
			for _, b := range f.Blocks {
				for _, v := range b.Values {
					if list := touchers[v.Field]; v.Field != "" && (list == nil || list[len(list)-1] != u) {
						touchers[v.Field] = append(list, u)
					}
					if v.Field != "" && v.Op == ir.Store {
						written[v.Field] = true
					}
				}
			}
		}
	}
	for field := range written {
		for _, u := range touchers[field] {
			is.join(u, touchers[field][0])
		}
	}
	return is
}

func (is islands) find(u *ir.Unit) *ir.Unit {
	for is[u] != nil {
		if above := is[is[u]]; above != nil {
			is[u] = above
		}
		u = is[u]
	}
	return u
}

func (is islands) join(a, b *ir.Unit) {
	if a, b = is.find(a), is.find(b); a != b {
		is[a] = b
	}
}
