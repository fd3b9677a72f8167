package solve

import (
	"slices"

	"dspcheck/cr"
	"dspcheck/internal/ir"
	"dspcheck/regions/internal/engine"
	"dspcheck/regions/internal/origin"
)

// A reading is a value of the code, and what the engine made of it.
type reading struct {
	value *ir.Value
	expr  cr.Expr
	frame *frame
}

// A receipt says that a variable is part of a reading which the outside world has a say in.
type receipt struct {
	reading
	origin.Origin
}

// An inquiry holds what a solver has found out about origins.
type inquiry struct {
	outermost *origin.Scope
	receipts  map[receiptKey]receipt
}

type receiptKey struct {
	frame *frame
	rank  int64
}

// scope returns the function of f, as its callers reach it.
func (s *solver) scope(f *frame) origin.Scope {
	if f.caller != nil {
		return s.scope(f.caller).Enter(f.call.Value, f.Func)
	}
	if s.outermost == nil {
		if s.origins == nil {
			s.origins = s.Origins.For(nil)
		}
		s.outermost = new(s.origins.In(f.Func))
	}
	return *s.outermost
}

// readings returns the integers that f has on the way to its access, whose
// expressions have x. Those that are x itself come first.
func (q *question) readings(f *frame, x *cr.Sym, wanted func(*ir.Value) bool) []reading {
	var whole, parts []reading
	add := func(v *ir.Value) {
		if v.Type == nil || v.Type.Kind != ir.Int || !wanted(v) {
			return
		}
		// A callee knows a variable of its caller only through its inputs.
		if val, ok := f.Value(v); ok && val.Exact() && val.Root == nil && f.mayMention(val.E, x) {
			switch e := f.expr(val.E); {
			case e.Equal(x.Expr()):
				whole = append(whole, reading{v, e, f})
			case e.Mentions(x):
				parts = append(parts, reading{v, e, f})
			}
		}
	}
	for _, p := range f.Func.Params {
		add(p)
	}
	for _, b := range f.Func.Blocks[:f.access.Value.Block.Index+1] {
		for _, v := range b.Values {
			add(v)
		}
	}
	return append(whole, parts...)
}

// receiptOf returns what the origin of v is. It is asked for in the innermost
// frame that reads v, since the most tests stand before that.
func (q *question) receiptOf(v *Variable) receipt {
	key := receiptKey{q.frame, v.sym.Rank()}
	r, known := q.receipts[key]
	if known {
		return r
	}
	switch v.Kind {
	case engine.Counter:
		if l := v.frame.loopOf(v.Sym); l != nil && (len(v.Ends) > 0 || !l.Exact) {
			r = receipt{reading{expr: v.sym.Expr(), frame: v.frame}, q.scope(v.frame).Trips(l.Loop)}
			// An iteration sees only those before it.
			r.Range.Hi = max(r.Range.Hi-1, 0)
		}
	case engine.Entry, engine.Datum, engine.Carried:
		r = q.read(v)
	default:
	}
	if q.receipts == nil {
		q.receipts = map[receiptKey]receipt{}
	}
	q.receipts[key] = r
	return r
}

func (q *question) read(v *Variable) receipt {
	if v.Kind == engine.Entry && v.frame.caller == nil && q.leftToCallers(v.frame) {
		return receipt{}
	}
	brings := func(w *ir.Value) bool {
		return w == v.From || w.Op == ir.Param || w.Op == ir.Load || w.Op == ir.Call || w.Op == ir.Data || w.Op == ir.StrLen
	}
	for f := q.frame; f != nil && f.depth >= v.frame.depth; f = f.caller {
		for _, r := range q.readings(f, v.sym, brings) {
			// Of a sum, only a call's result is known to be made of nothing but what the call has read.
			if r.expr.Equal(v.sym.Expr()) || r.value.Op == ir.StrLen && v.IsLength() || r.value.Op == ir.Call && f == v.frame && v.Kind == engine.Datum {
				return receipt{r, q.scope(f).At(r.value, f.access.Value.Block)}
			}
		}
	}
	if w := wrappedOperand(v); w != nil {
		return receipt{reading{w, v.sym.Expr(), v.frame}, q.scope(v.frame).At(w, v.frame.access.Value.Block)}
	}
	return receipt{}
}

// wrappedOperand returns the value that v stands for, if the engine made v where it could not rule out a wrap.
func wrappedOperand(v *Variable) *ir.Value {
	if v.Kind != engine.Datum || v.From == nil || v.From.Block == nil || !slices.Contains(v.Result.Func.Blocks, v.From.Block) {
		return nil
	}
	wrapping := slices.DeleteFunc(slices.Clone(v.From.Args), func(a *ir.Value) bool {
		x, ok := v.Result.Value(a)
		return !ok || x.Exact()
	})
	if len(wrapping) != 1 || v.From.Op == ir.Load || v.Cause != engine.MayWrap {
		return nil
	}
	return wrapping[0]
}

// leftToCallers reports whether the function of f has put its access to its callers, and they are all in sight.
func (q *question) leftToCallers(f *frame) bool {
	return f.access.Verdict == engine.Bounded && q.Called && !q.Alias.AddressTaken(f.Func.Object)
}
