package solve

import (
	"math"
	"slices"

	"dspcheck/cr"
	"dspcheck/internal/ir"
	"dspcheck/regions/internal/engine"
	"dspcheck/regions/internal/origin"
	"dspcheck/regions/internal/witness"
)

// input describes the received value that puts the access outside under m, or is nil.
func (q *question) input(m cr.Model) *witness.Receipt {
	var culprit *Variable
	for _, v := range q.vars {
		if v.Ground != witness.Received || v.Role != Index {
			continue
		}
		// A loop's limit says more than its counter does.
		if culprit == nil || culprit.Kind == engine.Counter || q.receiptOf(v).Counted || v.Kind != engine.Counter && m[v.sym.Rank()] > m[culprit.sym.Rank()] {
			culprit = v
		}
	}
	in, r := &witness.Receipt{Loop: true, Skip: len(q.holder.calls())}, q.stepper
	if culprit != nil {
		r = new(q.receiptOf(culprit))
	}
	if r == nil {
		return nil
	}
	if a := q.holder.access; q.holder == q.frame && a.Operand >= 0 && a.Operand < len(a.Value.Args) && madeInline(a.Value.Args[a.Operand], 0) {
		in.Skip += len(engine.Path(a.Value))
	}
	steps := r.Path()
	if r.value != nil {
		in.Source = r.value.Source()
	}
	if culprit != nil && r.value != nil && !r.Counted {
		named := q.named(culprit, r.reading)
		in.Loop, in.Name, in.Pos = false, nameOf(named.value), named.value.Pos
		in.Value, _ = m.Eval(named.expr).Const()
		// A test of the word that it is cut from is about some other part of that.
		steps = slices.DeleteFunc(steps, func(s origin.Step) bool { return s.Most > named.expr.Interval().Hi })
		grown := r.Range.Hi <= math.MaxUint16 && in.Value > math.MaxInt32/2 && wrapsIn(named.expr, culprit.sym)
		if in.Wraps = grown || r.Wrapped && in.Value > r.Range.Hi/2 || r.Range.Hi <= math.MaxUint8 && in.Value > math.MaxUint32-math.MaxUint16; !in.Wraps {
			in.Least, in.Most = q.harmless(named.expr, in.Value)
			in.Worst = q.worst(named.expr, in.Value)
		}
	}
	for _, step := range steps {
		in.Path = append(in.Path, witness.Hop{Pos: step.Pos, Text: step.Text})
	}
	return in
}

// named returns the value by which the code knows the part of v that moves the access:
// a length rather than one of its two bytes, and a bit-field rather than its byte.
func (q *question) named(v *Variable, best reading) reading {
	moving := []cr.Expr{q.excess(q.side)}
	for _, c := range q.reach.Concat(q.within).Conds() {
		if slices.ContainsFunc(q.vars, func(k *Variable) bool { return k.Kind == engine.Counter && c.E.Mentions(k.sym) }) {
			moving = append(moving, c.E)
		}
	}
	most := 0
	for f := q.frame; f != nil && most == 0; f = f.caller {
		for _, r := range q.readings(f, v.sym, func(w *ir.Value) bool { return w.Op != ir.Data && w.Op != ir.StrLen && !stepped(w) }) {
			// A name outweighs nothing but a tie.
			score := 2 * q.sharedTerms(r.expr, moving)
			if r.value.Name != "" && score > 0 {
				score++
			} else if r.value.Op != ir.And && r.value.Op != ir.Shr {
				continue
			}
			if score > most {
				best, most = r, score
			}
		}
	}
	return best
}

// stepped reports whether v is a variable of a loop, which may end as the received value but is not that.
func stepped(v *ir.Value) bool {
	return v.Op == ir.Phi && v.Block.Loop != nil && v.Block.Loop.Header == v.Block
}

// sharedTerms returns the number of terms of x, if they are all of received data and one of the expressions has them all.
func (q *question) sharedTerms(x cr.Expr, among []cr.Expr) int {
	terms := func(e cr.Expr) (list []cr.Expr) {
		for _, term := range e.Terms() {
			if !term.IsConst() {
				list = append(list, term)
			}
		}
		return list
	}
	own := terms(x)
	foreign := func(s *cr.Sym) bool {
		u := q.find(s)
		return u == nil || u.Ground != witness.Received || u.Role != Index
	}
	hasAll := func(e cr.Expr) bool {
		all := terms(e)
		return !slices.ContainsFunc(own, func(term cr.Expr) bool { return !slices.ContainsFunc(all, term.Equal) })
	}
	if slices.ContainsFunc(x.Vars(), foreign) || !slices.ContainsFunc(among, hasAll) {
		return 0
	}
	return len(own)
}

// harmless returns the limit that a test of x needs, as the least or the most
// that x may be. Both are nil if no constant will do.
func (q *question) harmless(x cr.Expr, value int64) (least, most *int64) {
	if slices.ContainsFunc(q.vars, func(v *Variable) bool { return v.Role == Index && v.Kind != engine.Counter && !x.Mentions(v.sym) }) {
		return nil, nil
	}
	bad := q.prover.Range(q.reach.Concat(q.within).And(cr.GE(q.excess(q.side), cr.Int(1))), x)
	all := q.prover.Range(q.reach, x)
	switch {
	case bad.Lo > all.Lo && bad.Lo <= value && q.side == up:
		return nil, new(bad.Lo - 1)
	case bad.Hi < all.Hi && bad.Hi >= value:
		return new(bad.Hi + 1), nil
	}
	return nil, nil
}

// worst returns how far the tests let x go beyond a harmful value, or that value if they set no limit.
func (q *question) worst(x cr.Expr, value int64) int64 {
	all := q.prover.Range(q.reach, x)
	end := all.Hi
	if q.side == down {
		end = all.Lo
	}
	if _, reached := q.prover.Solve(q.reach.And(cr.EQ(x, cr.Int(end)))); !all.Finite() || !reached {
		return value
	}
	return end
}
