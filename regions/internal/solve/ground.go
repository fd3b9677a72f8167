package solve

import (
	"slices"

	"dspcheck/cr"
	"dspcheck/internal/ir"
	"dspcheck/regions/internal/engine"
	"dspcheck/regions/internal/witness"
)

// ground returns the ground on which the witness may choose v.
func (q *question) ground(v *Variable) witness.Ground {
	if v.Kind == engine.Counter {
		if g, known := q.counterGround(v); known {
			return g
		}
	}
	if v.frame.caller == nil && slices.ContainsFunc(q.Outermost.Designed, v.Sym.Expr().Mentions) {
		return witness.Constants
	}
	switch {
	case q.pair.has(v), q.pair.feeds(v):
		return witness.Paired
	case q.sizesBlock(v):
		return witness.OwnBlock
	case q.scansOff(v):
		return witness.Unended
	case v.Role == Steer && v.Kind == engine.Datum && q.size.Mentions(v.sym) && q.sourceOfDatum(v) == hidden:
		// What chose the size may choose the way to the access too, in a test that looks like another.
		return witness.NoGround
	case v.Role == Steer && v.Kind == engine.Datum && q.lo.Mentions(v.sym) && (loadsPointer(v.From) || v.From != nil && v.From.Op == ir.Unknown):
		// Whether a pointer in memory is null is for whoever has stored it to say, and nobody knows how a test that was not understood goes.
		return witness.NoGround
	case v.Role == Steer && v.Kind != engine.Carried && !q.fromTable(v.From), v.Kind == engine.Address && v.Role != Index:
		return witness.Steers
	case v.Role == Steer, v.spelledOut(), q.matched(v):
		return witness.NoGround
	}
	if v.guard = q.guardOf(v); v.guard != nil {
		return witness.Guarded
	}
	if v.guard = q.forgetsHeader(v); v.guard != nil {
		return witness.Guarded
	}
	switch {
	case q.unmeasured(v):
		return witness.Unended
	case q.uncapped(v):
		return witness.Paired
	}
	return witness.NoGround
}

// counterGround settles the ground of a counter, unless data ends its loop.
func (q *question) counterGround(v *Variable) (g witness.Ground, known bool) {
	l := v.frame.loopOf(v.Sym)
	if l == nil || l.Counter.Rank() != v.Sym.Rank() {
		return witness.NoGround, true
	}
	exits := v.frame.exits(l)
	for _, b := range v.Result.Func.Blocks[l.Loop.Header.Index:l.Loop.End] {
		leaves := slices.Contains(exits, b)
		c, ok := v.frame.test(b)
		if !ok || !leaves && !slices.ContainsFunc(b.Succs, isAlarm) {
			continue
		}
		for _, x := range q.settle(c.E).Vars() {
			switch end := q.describe(x); {
			case end.Kind == engine.Carried && x.Rank() > v.sym.Rank(), !leaves && x.Rank() == v.sym.Rank():
				return witness.NoGround, true
			case leaves && x.Rank() > v.sym.Rank():
				v.Ends = append(v.Ends, end)
			}
		}
	}
	if len(v.Ends) == 0 || l.Finite && slices.ContainsFunc(q.vars, func(u *Variable) bool { return q.sizesBlock(u) && v.frame.expr(l.Last).Mentions(u.sym) }) {
		return witness.Constants, true
	}
	return witness.NoGround, false
}

func loadsPointer(v *ir.Value) bool { return v != nil && v.Op == ir.Load && v.Type.Kind == ir.Pointer }

// fromTable reports whether v reads a constant.
func (s *solver) fromTable(v *ir.Value) bool {
	if v == nil || v.Op != ir.Load || v.Volatile {
		return false
	}
	objects, _ := s.Alias.PointsTo(v.Source().Args[0])
	return slices.ContainsFunc(objects, func(o *ir.Object) bool {
		return o.ReadOnly() || o.Init != nil && !s.Alias.Escapes(o) && len(s.Alias.Writers(o)) == 0
	})
}

var zero cr.Expr
