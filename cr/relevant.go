package cr

import "slices"

// This file chooses the facts for a question. Leaving one out is always sound.

// core returns the facts that are likeliest to settle a question about vars: those
// on nothing else, and the limits of the innermost of them.
func (f *Facts) core(vars []*Sym) []*Facts {
	var found []*Facts
	mask, top := maskOf(vars), slices.MaxFunc(vars, (*Sym).cmp)
	for n := f; n != nil && len(found) < maxRelated; n = n.parent {
		if n.mask&^mask == 0 && !slices.ContainsFunc(n.vars, func(v *Sym) bool { return !containsSym(vars, v) }) ||
			n.mask&top.mask != 0 && !n.fork && n.cond.Rel != NonZero && n.cond.E.Rank() == top.rank {
			found = append(found, n)
		}
	}
	return found
}

// related returns at most limit facts that bear on vars, through any chain of
// shared variables: the nearest first, and among those the newest.
func (f *Facts) related(vars []*Sym, limit int) []*Facts {
	found, taken := make([]*Facts, 0, min(limit, f.Len())), make([]bool, f.Len()+1)
	vars = slices.Clip(vars)
	for seen := 0; seen < len(vars); {
		frontier := vars[seen:]
		seen = len(vars)
		mask := maskOf(frontier)
		for n := f; n != nil && len(found) < limit; n = n.parent {
			if n.mask&mask != 0 && !taken[n.length] && slices.ContainsFunc(n.vars, func(v *Sym) bool { return containsSym(frontier, v) }) {
				found, taken[n.length], vars = append(found, n), true, appendNew(vars, n.vars)
			}
		}
	}
	return found
}

// bounding returns a system of the facts that can limit e in terms of variables of
// at most the given rank. It drops those about a variable that is free to move until
// they all hold, as u is in u < i and u != 3.
func (f *Facts) bounding(e Expr, rank int64) *system {
	vars := e.Vars()
	facts := f.related(vars, 2*maxRelated)
	for _, n := range f.core(vars) {
		vars = appendNew(vars, n.vars)
	}
	pinned := len(vars)
	for _, n := range facts {
		vars = appendNew(vars, n.vars)
	}
	for dropped := len(vars) > pinned; dropped; {
		held := make([]side, len(vars))
		for _, n := range facts {
			for _, x := range n.vars {
				i := slices.IndexFunc(vars, func(v *Sym) bool { return v.hash == x.hash })
				if held[i] |= n.limits(x, e); x.rank <= rank && n.rank() > rank {
					held[i] = bothSides // it may be part of the answer
				}
			}
		}
		var free []*Sym
		for i := pinned; i < len(vars); i++ {
			if r := vars[i].bounds; held[i]&below == 0 && r.Lo <= -wide || held[i]&above == 0 && r.Hi >= wide {
				free = append(free, vars[i])
			}
		}
		before := len(facts)
		facts = slices.DeleteFunc(facts, func(n *Facts) bool {
			return slices.ContainsFunc(n.vars, func(x *Sym) bool { return containsSym(free, x) })
		})
		dropped = len(facts) < before
	}
	var kept *Facts
	for _, n := range slices.Backward(facts) {
		kept = kept.push(*n)
	}
	return newSystem(kept, e.Vars())
}

// A side is a set of the directions in which facts limit a variable.
type side uint8

const (
	below side = 1 << iota
	above
	bothSides = below | above
)

// limits says from which sides the newest fact holds x, as far as that bears on e.
func (f *Facts) limits(x *Sym, e Expr) side {
	switch {
	case f.fork && !slices.ContainsFunc(f.vars, e.Mentions), !f.fork && f.cond.Rel == NonZero && len(f.vars) == 1:
		return 0
	case f.fork || f.cond.Rel != NonNegative:
		return bothSides
	}
	return f.cond.E.limits(x)
}

// limits says from which sides e >= 0 holds x.
func (e Expr) limits(x *Sym) side {
	var all side
	for _, t := range e.terms {
		var held side
		switch s := t.m[0]; {
		case !slices.ContainsFunc(t.m, func(s *Sym) bool { return s.mentions(x) }):
			continue
		case len(t.m) > 1:
			return bothSides
		case s.kind == KindVar:
			held = below
		case s.kind == KindMin, s.kind == KindMax, s.kind == KindFloor && s.args[1].IsConst():
			held = s.args[0].limits(x) | s.args[1].limits(x)
		default:
			return bothSides
		}
		if t.coef.sign() < 0 && held != bothSides {
			held ^= bothSides
		}
		all |= held
	}
	return all
}
