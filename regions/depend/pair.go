package depend

import (
	"fmt"
	"slices"

	"dspcheck/cr"
	"dspcheck/regions/internal/engine"
)

// laterRank is added to the rank of a variable to make the later iteration's copy.
const laterRank = 1 << 40

// gap stands for the iterations between the two of a pair. It takes the place of
// the later iteration's counter.
func (t *tester) gap() cr.Expr {
	return cr.Var("gap", t.loop.Counter.Rank()+laterRank, cr.Interval{Hi: cr.NoMax})
}

// later returns x as it is in a later iteration.
func (t *tester) later(x cr.Expr) cr.Expr {
	k := t.loop.Counter
	return x.Rewrite(func(s *cr.Sym) (cr.Expr, bool) {
		switch {
		case s.Rank() < k.Rank():
			return s.Expr(), true
		case s.Kind() != cr.KindVar:
			return cr.Expr{}, false
		case s.Rank() == k.Rank():
			return k.Expr().Add(t.gap()).Plus(1), true
		}
		return cr.Var(s.Name()+"'", s.Rank()+laterRank, s.Expr().Interval()), true
	})
}

// A pair is a source, and a sink in a later iteration.
type pair struct {
	*tester
	source, sink *ref
	lo, hi       cr.Expr        // of the sink, in the later iteration
	common       []*engine.Loop // the inner loops around both
}

// A miss is a kind of dependence on one array that was neither refuted nor shown.
type miss struct {
	kind Kind
	name string
}

// maxMisses is how many searches for a witness of one kind may fail. The doubt
// stands after the first, so more would only cost time in an unrolled loop.
const maxMisses = 8

func (p *pair) miss() miss { return miss{p.kind(), p.source.name()} }

func (t *tester) pair(a, b *ref) {
	p := &pair{tester: t, source: a, sink: b, lo: t.later(b.lo), hi: t.later(b.hi)}
	for i := 0; i < min(len(a.inner), len(b.inner)) && a.inner[i] == b.inner[i]; i++ {
		p.common = a.inner[:i+1]
	}
	if t.misses[p.miss()] >= maxMisses || t.Lockstep && len(p.common) == 0 && t.precedes(a, b) || p.gcdTest() {
		return
	}
	if t.spent() {
		t.doubt(t.loop.Loop.Pos, tooHard)
		return
	}
	f := a.facts.Concat(b.facts.Since(b.facts.Common(t.loop.Entry)).Map(t.later)).And(p.monotonic()...)
	if t.Lanes > 0 {
		f = f.And(cr.LT(t.gap().Plus(1), cr.Int(t.Lanes)))
	}
	if !p.extremeValueTest(f) && !p.valueRangeTest() {
		p.refine(f, []Step{{Direction: '<'}})
	}
}

// overlap returns f, and that the two share a byte.
func (p *pair) overlap(f *cr.Facts) *cr.Facts {
	return f.And(cr.LT(p.lo, p.source.hi), cr.LT(p.source.lo, p.hi))
}

// monotonic relates the two values of each variable that has no closed form but
// moves only one way, such as the cursor in "if (keep) *out++ = x".
func (p *pair) monotonic() []cr.Cond {
	var conds []cr.Cond
	always := p.loop.Entry.And(p.loop.Invariants...)
	for _, v := range p.loop.Variables {
		now, next := v.Value.E, v.Next.E
		if v.Closed || v.Lost || !slices.ContainsFunc(now.Vars(), func(x *cr.Sym) bool {
			return x.Rank() > p.loop.Counter.Rank() && p.source.lo.Mentions(x)
		}) {
			continue
		}
		// Inside an inner loop, the variables of next mean something else.
		from := next
		if len(p.source.inner) > 0 {
			from = now
		}
		if p.prove(always, cr.GE(next, now)) {
			conds = append(conds, cr.GE(p.later(now), from))
		} else if p.prove(always, cr.LE(next, now)) {
			conds = append(conds, cr.LE(p.later(now), from))
		}
	}
	return conds
}

// extremeValueTest reports whether the extremes of the distance between the two,
// under f, leave no room for a shared byte.
func (p *pair) extremeValueTest(f *cr.Facts) bool {
	return p.prove(p.overlap(f), never) || p.prove(f, cr.GE(p.lo, p.source.hi)) || p.prove(f, cr.LE(p.hi, p.source.lo))
}

// valueRangeTest reports whether the two lie in ranges that do not meet: those
// of the whole loop, or those of one iteration each.
func (p *pair) valueRangeTest() bool {
	k := p.loop.Counter.Rank()
	for _, rank := range []int64{k - 1, k} {
		a, b := p.extent(p.source, rank), p.extent(p.sink, rank)
		f := p.source.facts
		for _, c := range b.where {
			f = f.And(c.Map(p.later))
		}
		if a.hasHi && b.hasLo && p.prove(f, cr.LE(a.hi, p.later(b.lo))) || a.hasLo && b.hasHi && p.prove(f, cr.GE(a.lo, p.later(b.hi))) {
			return true
		}
	}
	return false
}

// An extent bounds the bytes of a ref, and says where it is made, in variables up to some rank.
type extent struct {
	lo, hi       cr.Expr
	hasLo, hasHi bool
	where        []cr.Cond
}

func (t *tester) extent(r *ref, rank int64) extent {
	x, known := r.extents[rank]
	if !known && !t.spent() {
		x.lo, x.hasLo = t.prover.Lower(r.facts, r.lo, rank)
		x.hi, x.hasHi = t.prover.Upper(r.facts, r.hi, rank)
		x.where = t.prover.Project(r.facts, rank)
		r.extents[rank] = x
	}
	return x
}

// refine walks down the hierarchy of direction vectors from one that was not refuted.
func (p *pair) refine(f *cr.Facts, vector []Step) {
	if len(vector) > len(p.common) {
		if !p.Lockstep || !p.forward(vector) {
			p.report(f, vector)
		}
		return
	}
	j := p.common[len(vector)-1].Counter.Expr()
	for i, c := range []cr.Cond{cr.EQ(j, p.later(j)), cr.LT(j, p.later(j)), cr.LT(p.later(j), j)} {
		if p.spent() {
			p.doubt(p.loop.Loop.Pos, tooHard)
		} else if g := f.And(c); !p.extremeValueTest(g) {
			p.refine(g, append(slices.Clip(vector), Step{Direction: "=<>"[i]}))
		}
	}
}

const tooHard = "the loop is too large to test"

// forward reports whether the source still comes first if the iterations of the
// tested loop run in lockstep.
func (p *pair) forward(vector []Step) bool {
	for _, s := range vector[1:] {
		if s.Direction != '=' {
			return s.Direction == '<'
		}
	}
	return p.precedes(p.source, p.sink)
}

func (p *pair) kind() Kind {
	switch {
	case !p.source.Write:
		return Anti
	case p.sink.Write:
		return Output
	}
	return Flow
}

// report records a vector that no test refutes: with a witness, or as a doubt.
func (p *pair) report(f *cr.Facts, vector []Step) {
	if p.spent() {
		p.doubt(p.loop.Loop.Pos, tooHard)
		return
	}
	w, m := p.witness(f)
	if w == nil {
		p.misses[p.miss()]++
		p.doubt(p.sink.Value.Pos, fmt.Sprintf("%s on %s is not ruled out", p.kind(), p.source.name()))
		return
	}
	vector = slices.Clone(vector)
	for i, l := range append([]*engine.Loop{p.loop}, p.common...) {
		distance := p.later(l.Counter.Expr()).Sub(l.Counter.Expr())
		if d, ok := m.Eval(distance).Const(); ok && p.prove(p.overlap(f), cr.EQ(distance, cr.Int(d))) {
			vector[i].Distance, vector[i].Fixed = d, true
		}
	}
	p.answer.Dependences = append(p.answer.Dependences, &Dependence{
		Kind: p.kind(), Name: p.source.name(), Vector: vector, Source: p.source.Value, Sink: p.sink.Value, Witness: w,
	})
}
