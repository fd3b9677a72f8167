package cr

import "slices"

// Facts is a conjunction of conditions, such as those on the path to a point in a
// program. It is a persistent list, so paths share what they have in common. The
// nil *Facts is empty.
type Facts struct {
	parent *Facts
	length int
	cond   Cond
	// A fork does not assert cond: it says that then holds where cond does, and
	// otherwise where it does not.
	fork            bool
	then, otherwise *Facts
	vars            []*Sym
	mask            uint64 // as in Sym
	size, total     int    // of this fact, and of the whole list
}

// Len returns the number of facts.
func (f *Facts) Len() int {
	if f == nil {
		return 0
	}
	return f.length
}

// And returns f and the given conditions.
func (f *Facts) And(conds ...Cond) *Facts {
	for _, c := range conds {
		if !c.E.IsConst() || !c.Rel.holds(c.E.c.sign()) {
			f = f.push(Facts{cond: c, vars: c.E.Vars(), size: c.E.Size()})
		}
	}
	return f
}

// Fork returns f and: then where c holds, otherwise where it does not.
func (f *Facts) Fork(c Cond, then, otherwise *Facts) *Facts {
	if holds, known := c.Decided(); known {
		if holds {
			return f.Concat(then)
		}
		return f.Concat(otherwise)
	}
	if then == nil && otherwise == nil {
		return f
	}
	n := Facts{cond: c, fork: true, then: then, otherwise: otherwise, vars: c.E.Vars(), size: c.E.Size()}
	for _, arm := range []*Facts{then, otherwise} {
		for ; arm != nil; arm = arm.parent {
			n.size += arm.size
			n.vars = appendNew(n.vars, arm.vars)
		}
	}
	return f.push(n)
}

// arm returns what the fork f says where its condition holds, or where it does not.
func (f *Facts) arm(holds bool) *Facts {
	if holds {
		return f.then
	}
	return f.otherwise
}

func (f *Facts) push(n Facts) *Facts {
	n.parent, n.length, n.total = f, f.Len()+1, f.Size()+n.size
	n.mask = maskOf(n.vars)
	return &n
}

// since returns the facts that f adds to its ancestor base, oldest first.
func (f *Facts) since(base *Facts) []*Facts {
	list := make([]*Facts, f.Len()-base.Len())
	for i := len(list) - 1; i >= 0; i-- {
		list[i], f = f, f.parent
	}
	return list
}

// Concat returns f and all of g.
func (f *Facts) Concat(g *Facts) *Facts { return f.graft(g, nil) }

// graft returns f and what g adds to its ancestor base.
func (f *Facts) graft(g, base *Facts) *Facts {
	switch {
	case f == base:
		return g
	case g == base:
		return f
	}
	nodes := make([]Facts, g.Len()-base.Len())
	for i := len(nodes) - 1; i >= 0; i-- {
		nodes[i], g = *g, g.parent
	}
	for i := range nodes {
		n := &nodes[i]
		n.parent, n.length, n.total = f, f.Len()+1, f.Size()+n.size
		f = n
	}
	return f
}

// Clone returns the same facts, with nothing in [Facts.Common] with any others.
func (f *Facts) Clone() *Facts {
	if f == nil {
		return nil
	}
	n := *f
	n.parent, n.then, n.otherwise = f.parent.Clone(), f.then.Clone(), f.otherwise.Clone()
	return &n
}

// Common returns the longest list that both f and g were built on.
func (f *Facts) Common(g *Facts) *Facts {
	for f != g {
		if f.Len() >= g.Len() {
			f = f.parent
		} else {
			g = g.parent
		}
	}
	return f
}

// Since returns what f adds to base, a list that it was built on.
func (f *Facts) Since(base *Facts) *Facts { return (*Facts)(nil).graft(f, base) }

// First splits off the oldest fact, if that is a plain condition.
func (f *Facts) First() (c Cond, rest *Facts, ok bool) {
	first := f
	for first.Len() > 1 {
		first = first.parent
	}
	if first == nil || first.fork {
		return Cond{}, f, false
	}
	return first.cond, f.Since(first), true
}

// Conds returns the conditions that hold outright, oldest first.
func (f *Facts) Conds() []Cond {
	conds := slices.Grow([]Cond(nil), f.Len())
	for ; f != nil; f = f.parent {
		if !f.fork {
			conds = append(conds, f.cond)
		}
	}
	slices.Reverse(conds)
	return conds
}

// Size returns the number of symbols in f, written out as a tree.
func (f *Facts) Size() int {
	if f == nil {
		return 0
	}
	return f.total
}

// Map applies g to every expression in f. What it leaves as it was is shared.
func (f *Facts) Map(g func(Expr) Expr) *Facts {
	if f == nil {
		return nil
	}
	out, c, same := f.parent.Map(g), f.cond, true
	if e := g(c.E); !e.Equal(c.E) {
		c, same = newCond(e, c.Rel), false
	}
	if f.fork {
		if then, otherwise := f.then.Map(g), f.otherwise.Map(g); !same || then != f.then || otherwise != f.otherwise {
			return out.Fork(c, then, otherwise)
		}
	} else if holds, known := c.Decided(); holds && known {
		return out
	} else if !same {
		return out.And(c)
	}
	return out.graft(f, f.parent)
}

// Filter returns what follows from f by dropping the conditions that keep refuses.
func (f *Facts) Filter(keep func(Cond) bool) *Facts {
	if f == nil {
		return nil
	}
	out := f.parent.Filter(keep)
	if !keep(f.cond) {
		return out
	}
	if then, otherwise := f.then.Filter(keep), f.otherwise.Filter(keep); then != f.then || otherwise != f.otherwise {
		return out.Fork(f.cond, then, otherwise)
	}
	return out.graft(f, f.parent)
}

// Vars returns the variables of f, each once.
func (f *Facts) Vars() []*Sym {
	var vars []*Sym
	for ; f != nil; f = f.parent {
		vars = appendNew(vars, f.vars)
	}
	return vars
}

func maskOf(vars []*Sym) uint64 {
	var mask uint64
	for _, v := range vars {
		mask |= v.mask
	}
	return mask
}

// rank returns the greatest rank of a variable in the newest fact.
func (f *Facts) rank() int64 {
	var rank int64
	for _, v := range f.vars {
		rank = max(rank, v.rank)
	}
	return rank
}

// states reports whether c is one of the facts, as it stands.
func (f *Facts) states(c Cond) bool {
	for f != nil && (f.fork || !f.cond.Equal(c)) {
		f = f.parent
	}
	return f != nil
}
