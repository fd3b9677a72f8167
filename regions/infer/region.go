package infer

import (
	"fmt"
	"slices"

	"dspcheck/cr"
	"dspcheck/internal/ir"
	"dspcheck/regions/internal/engine"
)

// A region is the elements first up to but excluding end, needed where its modes hold.
type region struct {
	first, end cr.Expr
	modes      []cr.Cond
}

// inferRegions words the regions of each pointer, and returns them as needs.
func (in *inferrer) inferRegions(needs []*engine.Need) []*engine.Need {
	var result []*engine.Need
	for _, i := range in.Summary.Inputs {
		root := i.Val.Root
		own := slices.DeleteFunc(slices.Clone(needs), func(n *engine.Need) bool { return !n.Root.Same(root) })
		if len(own) == 0 || in.hasGap(root) {
			continue
		}
		if !nameable(i) {
			if result = append(result, own...); outermost(i).Base == nil {
				in.addGap(root, "a design cannot name it")
			}
			continue
		}
		written, ok := in.cover(root, slices.DeleteFunc(slices.Clone(own), func(n *engine.Need) bool { return !n.Write }), nil)
		read, readOK := in.cover(root, slices.DeleteFunc(own, func(n *engine.Need) bool { return n.Write }), written)
		if !ok || !readOK {
			in.addGap(root, "its ends have no short form over the parameters")
			continue
		}
		for _, r := range read {
			in.reads, result = append(in.reads, in.regionText(root, r)), append(result, r.need(root, false))
		}
		for _, r := range written {
			in.writes, result = append(in.writes, in.regionText(root, r)), append(result, r.need(root, true))
		}
	}
	return result
}

// elementSize returns what a design counts a pointer's region in.
func elementSize(root *engine.Root) int64 {
	if root.Type == nil {
		return 1
	}
	return max(root.Type.Size, 1)
}

func (r region) need(root *engine.Root, write bool) *engine.Need {
	size := elementSize(root)
	guard := (*cr.Facts)(nil).And(r.modes...).And(cr.LT(r.first, r.end))
	return &engine.Need{Root: root, Lo: r.first.Times(size), Hi: r.end.Times(size), Guard: guard, Write: write}
}

// A part is a need in elements.
type part struct {
	region
	facts *cr.Facts
}

// maxModes limits the regions of one pointer that have a condition.
const maxModes = 4

// cover returns regions that, with the known ones, hold all the needs.
func (in *inferrer) cover(root *engine.Root, needs []*engine.Need, known []region) ([]region, bool) {
	size := cr.Int(elementSize(root))
	var parts []part
	for _, n := range needs {
		p := part{region{cr.Floor(n.Lo, size), cr.Floor(n.Hi.Add(size).Plus(-1), size), in.modesOf(n)}, in.given.Concat(n.Guard).And(cr.LT(n.Lo, n.Hi))}
		if root.Type != nil && root.Type.Kind == ir.Struct && p.end.Is(1) {
			p.modes = nil
		}
		if !in.inside(p, known) && !in.impossible(p.facts) {
			parts = append(parts, p)
		}
	}
	if len(parts) == 0 {
		return nil, true
	}
	whole, wholeOK := in.hull(parts)
	if wholeOK {
		firsts, ends := in.exactEnds(root, needs[0].Write)
		if whole.end = in.tighten(whole.end, ends); !in.holds(in.given, cr.GE(whole.first, cr.Int(0))) {
			whole.first = in.tighten(whole.first.Neg(), firsts).Neg()
		}
	}
	list, ok := in.byMode(parts)
	always := slices.ContainsFunc(list, func(r region) bool { return r.modes == nil && r.end.Equal(whole.end) })
	inEveryMode := len(list) > 1 && !slices.ContainsFunc(list, func(r region) bool { return !r.end.Equal(whole.end) })
	if wholeOK && (!ok || always || inEveryMode) {
		return []region{whole}, true
	}
	return list, ok
}

// exactEnds returns the reads or the writes through root, in elements and in terms
// of the loop counters. The firsts are negated.
func (in *inferrer) exactEnds(root *engine.Root, write bool) (firsts, ends []end) {
	size := cr.Int(elementSize(root))
	if slices.ContainsFunc(in.Declared, func(n *engine.Need) bool { return n.Root.Same(root) }) {
		return nil, nil
	}
	for _, a := range in.Accesses {
		for _, p := range a.Pieces() {
			if f := in.given.Concat(p.Facts); a.Write == write && p.Root.Same(root) {
				firsts, ends = append(firsts, end{cr.Floor(p.Lo, size).Neg(), f}), append(ends, end{cr.Floor(p.Hi.Add(size).Plus(-1), size), f})
			}
		}
	}
	return firsts, ends
}

// byMode covers the parts that share their modes by a region each.
func (in *inferrer) byMode(parts []part) ([]region, bool) {
	if !slices.ContainsFunc(parts, func(p part) bool { return p.modes != nil }) {
		return nil, false
	}
	parts = slices.Clone(parts)
	slices.SortStableFunc(parts, func(a, b part) int { return len(a.modes) - len(b.modes) })
	var list []region
	for len(parts) > 0 {
		modes := parts[0].modes
		other := func(p part) bool { return !slices.EqualFunc(p.modes, modes, cr.Cond.Equal) }
		r, ok := in.hull(slices.DeleteFunc(slices.Clone(parts), other))
		if !ok || len(list) == maxModes || len(modes) > 2 {
			return nil, false
		}
		list = append(list, region{r.first, r.end, modes})
		parts = slices.DeleteFunc(parts, func(p part) bool { return !other(p) || in.inside(p, list) })
	}
	return list, true
}

// modesOf returns the conditions of a guard that are on flags and not on lengths.
// That a region is not needed for an empty block is not worth saying, and that it
// is not needed in one mode is.
func (in *inferrer) modesOf(n *engine.Need) []cr.Cond {
	var modes []cr.Cond
	guard := n.Guard
	for _, c := range guard.Conds() {
		vars := c.E.Vars()
		flag := len(vars) == 1 && c.E.Size() == 1 && !in.lengths[vars[0].Rank()]
		// A cursor that is compared with its limit selects a mode too.
		cursor := len(vars) == 2 && c.E.Size() == 2 && c.E.Linear() && !n.Lo.IsConst() && n.Hi.Sub(n.Lo).IsConst() && slices.ContainsFunc(vars, n.Lo.Mentions)
		if (flag || cursor) && in.writable(c.E, guard) && !in.pointer(vars[0]) && !in.holds(in.given.And(modes...), c) {
			modes = append(slices.DeleteFunc(modes, func(m cr.Cond) bool { return in.holds(in.given.And(c), m) }), c)
		}
	}
	return modes
}

func (in *inferrer) inside(p part, list []region) bool {
	return slices.ContainsFunc(list, func(r region) bool {
		return !slices.ContainsFunc(append(slices.Clip(r.modes), cr.LE(r.first, p.first), cr.LE(p.end, r.end)), func(c cr.Cond) bool { return !in.holds(p.facts, c) })
	})
}

// hull returns one region that holds all the parts.
func (in *inferrer) hull(parts []part) (r region, ok bool) {
	var firsts, ends []end
	plain, alike := true, true
	for _, p := range parts {
		firsts, ends = append(firsts, end{p.first.Neg(), p.facts}), append(ends, end{p.end, p.facts})
		plain = plain && in.holds(p.facts, cr.GE(p.first, cr.Int(0)))
		alike = alike && p.first.Sub(parts[0].first).IsConst() && (p.first.IsConst() || p.end.Sub(p.first).IsConst() || p.first.Sym() != nil)
	}
	if r.end, ok = in.upper(ends); !ok || plain && !alike {
		return r, ok
	}
	first, ok := in.upper(firsts)
	r.first = first.Neg()
	return r, ok || plain
}

func (in *inferrer) regionText(root *engine.Root, r region) string {
	name, last := root.Name, r.end.Plus(-1)
	if name[0] == '*' {
		name = "(" + name + ")"
	}
	if root.Type != nil && root.Type.Size < 0 && root.Type.Kind != ir.Void {
		name = "((char *)" + name + ")"
	}
	limit := r.end.Add(root.Address().Over(elementSize(root))).Sym()
	switch {
	case r.modes != nil:
		return fmt.Sprintf("%s[%s..%s ? %s : %s]", name, in.text(r.first), in.conjunction(r.modes), in.text(last), in.text(r.first.Plus(-1)))
	case r.first.Is(0) && last.Is(0):
		return "*" + name
	case r.first.Equal(last):
		return fmt.Sprintf("%s[%s]", name, in.text(last))
	case r.first.Is(0) && limit != nil && in.pointer(limit):
		return fmt.Sprintf("[%s, %s-1]", name, in.name(limit))
	}
	return fmt.Sprintf("%s[%s..%s]", name, in.text(r.first), in.text(last))
}
