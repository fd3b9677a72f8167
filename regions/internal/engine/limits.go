package engine

import (
	"slices"

	"dspcheck/cr"
)

// boundRange proposes fixed limits for v: where it starts, zero, and the ends of
// each value that it may be given.
func (g *guesser) boundRange(v *carried) {
	start := g.atStart(v.sym)
	g.claim(claim{Cond: cr.GE(v.sym, start)})
	g.claim(claim{Cond: cr.LE(v.sym, start)})
	if v.root == nil {
		g.propose(v.sym)
	} else if whole(v.base.Over(v.scale)) {
		g.propose(v.sym.Add(v.base.Over(v.scale)))
	}
	g.boundBits(v)
	g.boundCopies(v)
	for _, sign := range []int64{1, -1} {
		var most cr.Expr
		found := false
		budget := maxArms
		g.eachArm(g.facts, g.next[v], &budget, func(f *cr.Facts, arm cr.Expr) {
			if arm.Equal(v.sym) || g.tired() {
				return
			}
			end, ok := g.prover.Upper(f, arm.Times(sign), g.k-1)
			switch {
			case !ok || enormous(end):
			case found:
				most = g.simplify(g.entry.facts, cr.Max(most, end))
			default:
				most, found = end, true
			}
		})
		if found {
			g.proposeOrStart(most.Sub(v.sym.Times(sign)))
		}
	}
}

// boundCopies proposes that variables which hand their values round, perhaps with
// the sign changed, keep among the values that they start with.
func (g *guesser) boundCopies(v *carried) {
	lo := g.atStart(v.sym)
	hi, group := lo, []*carried{v}
	for i := 0; i < len(group); i++ {
		budget := maxArms
		g.eachArm(nil, g.next[group[i]], &budget, func(_ *cr.Facts, arm cr.Expr) {
			for _, w := range g.vars {
				if start := w.position(w.init); arm.Equal(w.sym) && !w.lost && !slices.Contains(group, w) {
					lo, hi, group = cr.Min(lo, start), cr.Max(hi, start), append(group, w)
				} else if arm.Equal(w.sym.Neg()) {
					lo, hi = cr.Min(lo, start.Neg()), cr.Max(hi, start.Neg())
				}
			}
		})
	}
	if !lo.Equal(hi) && lo.Size()+hi.Size() <= maxDatumSize {
		g.claim(claim{Cond: cr.GE(v.sym, lo)})
		g.claim(claim{Cond: cr.LE(v.sym, hi)})
	}
}

// boundBits proposes that a variable which is changed by | or ^ keeps to the bits
// that go into it. The first pass cannot show that, so the second is left to.
func (g *guesser) boundBits(v *carried) {
	x := g.next[v].Find(func(x *cr.Sym) bool { return x.Kind() == cr.KindXor || x.Kind() == cr.KindOr })
	if x == nil || v.role != length || v.root != nil {
		return
	}
	r := g.prover.Range(g.entry.facts, v.init.E)
	for i := range 2 {
		if !g.mentions(x.Arg(i), Carried) {
			r = r.Union(g.prover.Range(g.facts, x.Arg(i)))
		}
	}
	if r.Lo >= 0 && r.Hi >= 0 && r.Hi < 1<<30 {
		g.hunches = append(g.hunches, claim{Cond: cr.GE(v.sym, zero)}, claim{Cond: cr.LE(v.sym, allOnes(r.Hi))})
	}
}

// eachArm visits the cases of x, each with the facts that select it.
func (g *guesser) eachArm(f *cr.Facts, x cr.Expr, budget *int, visit func(*cr.Facts, cr.Expr)) {
	var on *cr.Cond
	for _, m := range x.Terms() {
		if s := m.Sym(); s != nil && s.Kind() == cr.KindIf && s.Rank() > g.k && on == nil {
			c, _, _, _ := s.Branches()
			on = &c
		}
	}
	if *budget--; on == nil || *budget < 0 {
		visit(f, x)
		return
	}
	g.eachArm(f.And(*on), x.Given(*on), budget, visit)
	g.eachArm(f.And(on.Not()), x.Given(on.Not()), budget, visit)
}
