package solve

import (
	"slices"

	"dspcheck/cr"
	"dspcheck/internal/ir"
	"dspcheck/regions/internal/engine"
	"dspcheck/regions/internal/origin"
	"dspcheck/regions/internal/witness"
)

// longestHeader is the most bytes that a test of the room is taken to have forgotten.
const longestHeader = 16

// forgetsHeader returns the test that holds v against the room for a copy, if the
// copy starts a few bytes further on than the test has reckoned:
//
//	if (used + n > sizeof out) return;
//	out[used++] = n;
//	memcpy(out + used, in, n);
//
// Such a test was plainly written for this copy, wherever its operands come from.
func (q *question) forgetsHeader(v *Variable) *witness.Guard {
	length := q.hi.Sub(q.lo)
	if q.side != up || q.pair != nil || v.Role != Index || v.worse != up || length.IsConst() || !q.size.IsConst() ||
		!q.Public && q.chain()[0].access.Verdict != engine.Unproved {
		return nil
	}
	for _, c := range q.reach.Conds() {
		c = q.decided(c)
		forgotten, fixed := c.E.Add(q.excess(up)).Const()
		// Of a test of the length alone, only the size of the object shows that it is about the room.
		if !fixed || c.Rel != cr.NonNegative || forgotten < 1 || forgotten > min(longestHeader, q.lo.Interval().Lo) || q.lo.IsConst() && !q.lo.Is(forgotten) {
			continue
		}
		for _, t := range q.branches(v.sym) {
			if states(q.decided(t.Cond), c) {
				return &witness.Guard{Pos: t.pos, Flaw: witness.TooWide}
			}
		}
	}
	return nil
}

// decided returns c with the choices made that the way to the access has made.
func (q *question) decided(c cr.Cond) cr.Cond {
	for _, known := range q.outer.Conds() {
		if known.E.Rank() > engine.InputRank && !known.Equal(c) {
			c = c.Map(func(x cr.Expr) cr.Expr { return x.Given(known) })
		}
	}
	return c
}

// uncapped reports whether v is the number of some bytes that only unseen code passes, and that
// are copied into a buffer of the program's own however many they are. Nothing tells such a caller
// the limit. A buffer that outlives the call counts only for input, since its size may be a documented one.
func (q *question) uncapped(v *Variable) bool {
	base, _ := q.root.Base()
	o := base.Object
	if v.Kind != engine.Entry || v.frame.caller != nil || v.Role != Index || v.worse != up || q.side != up || !q.access.Write ||
		o == nil || !q.size.IsConst() || !q.Public || q.Called || engine.DesignOf(q.Outermost.Func.Object) != nil {
		return false
	}
	if f := q.Outermost.Func.Object; f.Static || q.Alias.AddressTaken(f) {
		// What calls through a table of the program's own may well know the limit.
		return false
	}
	counts := func(p pair) bool {
		return p.named && p.length == v.Input && p.length.Base == nil && holdsBytes(p.pointer.Input.Type) && q.onlyReads(p)
	}
	caps := func(c cr.Cond) bool { return stops(c, v.sym) == up && !q.countsTrips(c, v) }
	return slices.ContainsFunc(pairs(q.Outermost), counts) && !slices.ContainsFunc(q.facts().Conds(), caps) &&
		(o.Storage == ir.Local || q.receiptOf(v).Kind == origin.Frame)
}

// overfill is contest for an uncapped length. One that is too long by itself shows
// the defect better than one that needs the buffer to be nearly full.
func (q *question) overfill() (cr.Model, bool) {
	m, ok := q.contest()
	if !ok {
		return q.outsized()
	}
	if plain, ok := q.assuming(cr.EQ(q.lo, zero)).contest(); ok {
		return plain, true
	}
	return m, true
}

// outsized returns values under which a copy is longer than its whole object, so that it
// does not matter where it starts. Making room first does not help such a length:
//
//	if (used + n > sizeof buf) flush();
//	memcpy(buf + used, in, n);
func (q *question) outsized() (cr.Model, bool) {
	// One bufferful may have been taken off before. No offset is so large that the sum wraps.
	for _, n := range []cr.Expr{q.size.Plus(1), q.size.Times(2).Plus(1)} {
		reach := q.reach.Concat(q.within)
		for _, v := range q.vars {
			if v.Ground == witness.Paired {
				reach = reach.And(cr.EQ(v.sym.Expr(), n))
			} else if v.Role == Index {
				reach = reach.And(cr.LE(v.sym.Expr(), n))
			}
		}
		if !q.spent() && q.prover.Prove(reach, cr.LT(q.size, q.hi.Sub(q.lo))) {
			return q.smallest(reach.And(cr.EQ(q.lo, zero)))
		}
	}
	return nil, false
}

// holdsBytes reports whether the pointer type t is one to plain bytes, which samples and weights with a sign are not.
func holdsBytes(t *ir.Type) bool {
	return t.Elem != nil && (t.Elem.Kind == ir.Void || t.Elem.Size == 1 && (!t.Elem.Signed || t.Elem.Name == "char"))
}

// onlyReads reports whether the function reads the bytes of p, and writes none.
func (q *question) onlyReads(p pair) bool {
	needs := func(write bool) bool {
		return slices.ContainsFunc(q.Outermost.Summary.Needs, func(n *engine.Need) bool { return n.Root == p.pointer && n.Write == write })
	}
	return needs(false) && !needs(true)
}
