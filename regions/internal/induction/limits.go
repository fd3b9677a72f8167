package induction

import (
	"slices"

	"dspcheck/cr"
	"dspcheck/internal/ir"
	"dspcheck/regions/internal/formula"
)

// boundRange proposes fixed limits for v: where it starts, zero, and the ends of
// each value that it may be given.
func (g *guesser) boundRange(v *Variable) {
	start := g.atStart(v.Sym)
	g.claim(Claim{Cond: cr.GE(v.Sym, start)})
	g.claim(Claim{Cond: cr.LE(v.Sym, start)})
	if formula.Whole(v.Base) {
		g.propose(v.Sym.Add(v.Base))
	}
	g.boundBits(v)
	g.boundCopies(v)
	for _, sign := range []int64{1, -1} {
		var most cr.Expr
		found := false
		arms := maxArms
		g.eachArm(g.facts, g.next[v], &arms, func(f *cr.Facts, arm cr.Expr) {
			if arm.Equal(v.Sym) || g.prover.Hurried() {
				return
			}
			end, ok := g.prover.Upper(f, arm.Times(sign), g.k-1)
			switch {
			case !ok || formula.Enormous(end):
			case found:
				most = g.prover.Simplify(g.Entry, cr.Max(most, end))
			default:
				most, found = end, true
			}
		})
		if found {
			g.proposeOrStart(most.Sub(v.Sym.Times(sign)))
		}
	}
}

// boundCopies proposes that variables which hand their values round, perhaps with
// the sign changed, keep among the values that they start with.
func (g *guesser) boundCopies(v *Variable) {
	lo := g.atStart(v.Sym)
	hi, group := lo, []*Variable{v}
	for i := 0; i < len(group); i++ {
		arms := maxArms
		g.eachArm(nil, g.next[group[i]], &arms, func(_ *cr.Facts, arm cr.Expr) {
			for _, w := range g.Vars {
				if start := w.Init; arm.Equal(w.Sym) && !w.Lost && !slices.Contains(group, w) {
					lo, hi, group = cr.Min(lo, start), cr.Max(hi, start), append(group, w)
				} else if arm.Equal(w.Sym.Neg()) {
					lo, hi = cr.Min(lo, start.Neg()), cr.Max(hi, start.Neg())
				}
			}
		})
	}
	if !lo.Equal(hi) && lo.Size()+hi.Size() <= formula.MaxDatumSize {
		g.claim(Claim{Cond: cr.GE(v.Sym, lo)})
		g.claim(Claim{Cond: cr.LE(v.Sym, hi)})
	}
}

// boundBits proposes that a variable which is changed by | or ^ keeps to the bits
// that go into it. The first pass cannot show that, so the second is left to.
func (g *guesser) boundBits(v *Variable) {
	x := g.next[v].Find(func(x *cr.Sym) bool { return x.Kind() == cr.KindXor || x.Kind() == cr.KindOr })
	if x == nil || !v.Length || v.Type.Kind != ir.Int {
		return
	}
	r := g.prover.Range(g.Entry, v.Init)
	for i := range 2 {
		if !g.mentions(x.Arg(i), Unsolved) {
			r = r.Union(g.prover.Range(g.facts, x.Arg(i)))
		}
	}
	if r.Lo >= 0 && r.Hi >= 0 && r.Hi < 1<<30 {
		g.hunches = append(g.hunches, Claim{Cond: cr.GE(v.Sym, zero)}, Claim{Cond: cr.LE(v.Sym, formula.AllOnes(r.Hi))})
	}
}

// eachArm visits the cases of x, each with the facts that select it.
func (g *guesser) eachArm(f *cr.Facts, x cr.Expr, arms *int, visit func(*cr.Facts, cr.Expr)) {
	var on *cr.Cond
	for _, m := range x.Terms() {
		if s := m.Sym(); s != nil && s.Kind() == cr.KindIf && s.Rank() > g.k && on == nil {
			c, _, _, _ := s.Branches()
			on = &c
		}
	}
	if *arms--; on == nil || *arms < 0 {
		visit(f, x)
		return
	}
	g.eachArm(f.And(*on), x.Given(*on), arms, visit)
	g.eachArm(f.And(on.Not()), x.Given(on.Not()), arms, visit)
}
