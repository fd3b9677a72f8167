package solve

import (
	"slices"

	"dspcheck/cr"
	"dspcheck/internal/ir"
	"dspcheck/regions/internal/engine"
	"dspcheck/regions/internal/formula"
	"dspcheck/regions/internal/origin"
	"dspcheck/regions/internal/witness"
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
		s.outermost = new(s.Origins.In(f.Func))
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
		if val, ok := f.Value(v); ok && val.Exact() && val.Root == nil && !val.E.IsConst() {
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

// isReceived reports whether the witness may choose v as received data.
func (q *question) isReceived(v *Variable) bool {
	if v.Ground == witness.Constants || v.Role != Index || q.countedApart(v) {
		return false
	}
	r := q.receiptOf(v)
	return r.Kind == origin.Received && (!r.Spanned || !q.lo.Mentions(v.sym))
}

// steps returns the receipt of v, if v is received data that may move a loop's variable by having this value.
func (c *course) steps(v *Variable, value int64) (receipt, bool) {
	if !c.isReceived(v) {
		return receipt{}, false
	}
	r := c.receiptOf(v)
	return r, r.Range.Lo <= value && value <= r.Range.Hi && c.scope(c.frame).Trips(c.loop.Loop).Kind == origin.Received
}

// judged reports whether the tests of v that the engine did not follow have been allowed for in a range.
func (q *question) judged(v *Variable) bool {
	return v.Ground == witness.Received || v.Kind == engine.Counter && slices.ContainsFunc(q.vars, func(u *Variable) bool { return u.Ground == witness.Received })
}

// askReceived looks for a fault in which received data moves the access.
func (s *solver) askReceived(plain *question) (witness.Fault, bool) {
	if s.spent() || !slices.ContainsFunc(plain.vars, plain.isReceived) {
		return witness.Fault{}, false
	}
	q := plain.withReceived()
	if m, ok := q.play(); ok && q.credible(m) {
		return q.fault(m)
	}
	return witness.Fault{}, false
}

// withReceived returns the question in which the witness may also choose the received
// variables within their ranges, and what only serves to limit those.
func (q *question) withReceived() *question {
	r := *q
	r.vars = nil
	var chosen []*Variable
	for _, v := range q.vars {
		v = new(*v)
		if r.vars = append(r.vars, v); q.isReceived(v) {
			v.Ground, v.guard, chosen = witness.Received, nil, append(chosen, v)
			r.confine(q.receiptOf(v))
		}
	}
	counted := slices.ContainsFunc(chosen, func(v *Variable) bool { return q.receiptOf(v).Counted })
	if counted {
		// The chains that bound a count are of no use once its range is known, and are hard to solve.
		linear := func(c cr.Cond) bool { return c.E.Linear() && c.E.Find(formula.IsChoice) == nil }
		r.reach, r.outer = r.reach.Filter(linear), r.outer.Filter(linear)
	}
	for _, v := range r.vars {
		if v.owed() && (v.Kind != engine.Counter || counted) && r.yields(v) {
			v.Ground = witness.Steers
		}
	}
	r.untie(chosen)
	r.startInside()
	return &r
}

// yields reports whether v gives way to the received values: it is a limit that
// their ranges have allowed for, or the length of the packet.
func (q *question) yields(v *Variable) bool {
	if v.Compared == nil || q.excess(q.side).Mentions(v.sym) {
		return false
	}
	r, held := q.receiptOf(v), q.find(v.Compared.sym)
	free := held.Ground == witness.Steers || held.Ground == witness.Received
	if r.Kind == origin.Frame || r.Kind == origin.Received {
		// A loop may be held by the packet's length as well as by a received count.
		free = free || slices.ContainsFunc(q.vars, func(u *Variable) bool { return u.Ground == witness.Received && u.Compared == v.Compared })
		q.confine(r)
	} else if held.Ground == witness.Received && held.Kind != engine.Counter && v.worse == up && heldDown(q.receiptOf(held).Origin) {
		// Its range counts on no more than this, of a limit that is not known.
		q.reach = q.reach.And(cr.LE(v.sym.Expr(), cr.Int(max(r.Range.Hi, 1))))
	}
	return free
}

// heldDown reports whether the range of o allows for a limit that is not known.
func heldDown(o origin.Origin) bool { return o.Tied && !o.Spanned && !o.Framed }

// startInside notes that whoever answers for the rest of the offset keeps the
// access inside while the counters and the received values are zero.
func (q *question) startInside() {
	least := cr.Model{}
	for _, v := range q.vars {
		if !v.owed() {
			least[v.sym.Rank()] = 0
		}
	}
	if start := least.Eval(q.lo); q.side == up && !start.IsConst() {
		q.reach = q.reach.And(cr.GE(start, zero))
	}
}

// confine keeps a reading to its range. The end of a wide type is no bound worth stating.
func (q *question) confine(r receipt) {
	const wide = 1 << 40
	own := r.expr.Interval()
	if r.Range.Lo > max(own.Lo, -wide) {
		q.reach = q.reach.And(cr.GE(r.expr, cr.Int(r.Range.Lo)))
	}
	if r.Range.Hi < min(own.Hi, wide) {
		q.reach = q.reach.And(cr.LE(r.expr, cr.Int(r.Range.Hi)))
	}
}

// untie keeps small the values that a test which is not among the facts may have tied to another.
func (q *question) untie(chosen []*Variable) {
	for _, v := range chosen {
		if r := q.receiptOf(v); !r.Tied || v.Kind == engine.Counter {
			continue
		}
		for _, u := range chosen {
			other := q.receiptOf(u)
			related := func(c cr.Cond) bool { return c.E.Mentions(v.sym) && c.E.Mentions(u.sym) }
			if u.sym.Rank() < v.sym.Rank() && u.Kind != engine.Counter && other.Tied && other.value != q.receiptOf(v).value && !slices.ContainsFunc(q.reach.Conds(), related) {
				q.reach = q.reach.And(cr.LE(other.expr, cr.Int(max(other.Range.Lo, 0))))
			}
		}
	}
}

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
	for _, step := range r.Path() {
		in.Path = append(in.Path, witness.Hop(step))
	}
	if r.value != nil {
		in.Source = r.value.Source()
	}
	if culprit != nil && r.value != nil && !r.Counted {
		named := q.named(culprit, r.reading)
		in.Loop, in.Tested, in.Name, in.Pos = false, r.Tested, named.value.Name, named.value.Pos
		in.Value, _ = m.Eval(named.expr).Const()
		in.Least, in.Most = q.harmless(named.expr, in.Value)
	}
	return in
}

// named returns the value by which the code knows what v is part of: a length
// rather than one of its two bytes.
func (q *question) named(v *Variable, best reading) reading {
	most := 0
	for f := q.frame; f != nil && most == 0; f = f.caller {
		for _, r := range q.readings(f, v.sym, func(w *ir.Value) bool { return w.Name != "" && w.Op != ir.Data }) {
			vars := r.expr.Vars()
			if len(vars) > most && slope(r.expr, v.sym) == up && !slices.ContainsFunc(vars, func(x *cr.Sym) bool {
				u := q.find(x)
				return u == nil || u.Ground != witness.Received || u.Role != Index
			}) {
				best, most = r, len(vars)
			}
		}
	}
	return best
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
