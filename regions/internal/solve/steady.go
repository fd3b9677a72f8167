package solve

import (
	"cmp"
	"slices"

	"dspcheck/cr"
	"dspcheck/internal/ir"
	"dspcheck/regions/internal/engine"
	"dspcheck/regions/internal/witness"
)

// A recurrence is a variable of a loop that has no closed form.
type recurrence struct {
	sym        *cr.Sym
	init, next cr.Expr
}

// course returns the way through l that moves its variable x furthest.
func (q *question) course(f *frame, l *engine.Loop, x *cr.Sym, worse direction) (c *course, found bool) {
	c = &course{question: q, frame: f, loop: l, counter: f.expr(l.Counter.Expr()).Sym(), worse: worse}
	for _, v := range l.Variables {
		own := v.Value.E.Find(func(s *cr.Sym) bool { return s.Kind() == cr.KindVar && s.Rank() > l.Counter.Rank() })
		if v.Closed || v.Lost || !v.Next.Exact() || !v.Init.Exact() || own == nil {
			continue
		}
		// A pointer is counted in its own steps.
		step, base, _ := v.Value.E.Affine(own)
		if scale, ok := step.Const(); ok && scale != 0 {
			position := func(x cr.Expr) cr.Expr { return f.expr(x.Sub(base).Over(scale)) }
			c.all = append(c.all, recurrence{f.expr(own.Expr()).Sym(), position(v.Init.E), position(v.Next.E)})
		}
	}
	i := slices.IndexFunc(c.all, func(r recurrence) bool { return r.sym.Rank() == x.Rank() })
	if i < 0 {
		return nil, false
	}
	c.all[i].next = c.all[i].next.Rewrite(c.afterInner)
	return c, c.pick(c.all[i])
}

// afterInner returns what a variable of an inner loop comes to, if that loop has a
// trip count and keeps to one course as well.
func (c *course) afterInner(x *cr.Sym) (cr.Expr, bool) {
	if x.Kind() != cr.KindVar || !c.fresh(x) {
		return zero, false
	}
	v := c.describe(x)
	l := c.frame.loopOf(v.Sym)
	if v.Kind != engine.Carried || l == c.loop || !l.Exact {
		return zero, false
	}
	inner, found := c.course(c.frame, l, x, c.worse)
	if !found {
		return zero, false
	}
	unconditional := inner.latch
	form, ok := inner.forms()[x.Rank()]
	if !ok || inner.latch != unconditional {
		return zero, false
	}
	c.ground, c.read = max(c.ground, inner.ground), append(c.read, inner.read...)
	return form.Subst(inner.counter, c.frame.expr(l.Last)), true
}

// steady returns the variants that give a loop's variable a closed form: that in
// which each iteration has gone the way that moves v furthest, on the same data,
// and those in which none has ended, or one.
func (q *question) steady(v *Variable) []site {
	l := v.frame.loopOf(v.Sym)
	if l == nil {
		return nil
	}
	c, found := q.course(v.frame, l, v.sym, v.worse)
	if c == nil || !q.settle(c.counter.Expr()).Equal(c.counter.Expr()) {
		return nil
	}
	var list []site
	if found {
		if at, ok := c.repeat(v.sym); ok {
			list = append(list, at)
		}
	}
	if l.Loop.Contains(v.frame.access.Value.Block) {
		start := map[int64]cr.Expr{c.counter.Rank(): zero}
		for _, r := range c.all {
			start[r.sym.Rank()] = q.settle(r.init)
		}
		list = append(list, q.with(start))
		if at, ok := c.second(start, v.sym); ok {
			list = append(list, at)
		}
	}
	return list
}

// second returns the site in the second iteration, if data is the step of x. The
// witness then has a say in how long the first record was.
func (c *course) second(start map[int64]cr.Expr, x *cr.Sym) (site, bool) {
	first := func(e cr.Expr) cr.Expr { return c.settle(substitute(e, start)) }
	values := map[int64]cr.Expr{c.counter.Rank(): cr.Int(1)}
	stepped := false
	for _, r := range c.all {
		values[r.sym.Rank()] = first(r.next)
		stepped = stepped || r.sym.Rank() == x.Rank() && slices.ContainsFunc(r.next.Vars(), func(d *cr.Sym) bool { return c.fresh(d) && slope(r.next, d) != 0 })
	}
	at := c.with(values)
	at.meet(c.loop.Latch.Map(c.frame.expr).Map(first))
	return at, stepped
}

// A course is one way through the body of a loop.
type course struct {
	*question
	frame   *frame
	loop    *engine.Loop
	counter *cr.Sym
	all     []recurrence
	worse   direction

	latch   *cr.Facts // what an iteration that goes this way meets
	sample  cr.Model  // one such iteration
	data    cr.Model  // the part of it that is new in each
	ground  witness.Ground
	read    []witness.Datum
	stepper *receipt
}

// fresh reports whether x gets a new value in each iteration, and is none of the loop's own variables.
func (c *course) fresh(x *cr.Sym) bool {
	return x.Rank() > c.counter.Rank() && !slices.ContainsFunc(c.all, func(r recurrence) bool { return r.sym.Rank() == x.Rank() })
}

// pick finds the data that moves r furthest in one iteration.
func (c *course) pick(r recurrence) bool {
	c.latch = c.loop.Latch.Map(c.frame.expr)
	c.latch = c.latch.Filter(func(d cr.Cond) bool {
		return d.E.Mentions(c.counter) || slices.ContainsFunc(d.E.Vars(), func(x *cr.Sym) bool {
			return slices.ContainsFunc(c.all, func(r recurrence) bool { return r.next.Mentions(x) })
		})
	})
	step := r.next.Sub(r.sym.Expr())
	if c.worse == down {
		step = step.Neg()
	}
	// A wrap is a large step too, but not one that can be repeated.
	const largest = 1 << 15
	steps := c.latch.And(cr.GE(step, cr.Int(1)), cr.LE(step, cr.Int(largest)))
	m, ok := c.prover.Solve(steps)
	if !ok {
		return false
	}
	if most := c.prover.Range(steps, step).Hi; most < largest {
		if better, ok := c.prover.Solve(steps.And(cr.GE(step, cr.Int(most)))); ok {
			m = better
		}
	}
	c.sample, c.data = m, cr.Model{}
	for _, x := range steps.Vars() {
		if c.fresh(x) {
			c.data[x.Rank()] = m[x.Rank()]
			if !c.hold(x, r.next) {
				return false
			}
		}
	}
	return true
}

// hold reports whether the witness may give x the same value in every iteration.
func (c *course) hold(x *cr.Sym, next cr.Expr) bool {
	v := c.describe(x)
	if v.Role = Steer; slope(next, x) != 0 {
		v.Role = Index
	}
	if v.Kind != engine.Datum {
		return !next.Mentions(x)
	}
	ground := c.question.ground(v)
	if c.ownWork(v.From) {
		ground = witness.NoGround
	}
	if r, ok := c.steps(v, c.data[x.Rank()]); ok {
		ground, c.stepper = witness.Received, &r
	}
	if v.From != nil && v.From.Op == ir.Load {
		c.read = append(c.read, witness.Datum{Source: v.From.Source(), Pos: v.From.Pos, Name: v.Name, Value: c.data[x.Rank()]})
	}
	c.ground = max(c.ground, ground)
	return ground != witness.NoGround
}

// follow makes the choices in x as the sample does, and asks the same of every iteration.
func (c *course) follow(x cr.Expr) cr.Expr {
	return x.Rewrite(func(s *cr.Sym) (cr.Expr, bool) {
		on, then, otherwise, ok := s.Branches()
		if !ok {
			return zero, false
		}
		holds, known := on.Map(c.sample.Eval).Decided()
		if !known {
			return zero, false
		}
		if !holds {
			on, then = on.Not(), otherwise
		}
		c.latch = c.latch.And(on.Map(c.data.Eval))
		return c.follow(then), true
	})
}

// forms solves the recurrences along the course, each after those that it speaks of.
func (c *course) forms() map[int64]cr.Expr {
	forms := map[int64]cr.Expr{}
	for range c.all {
		for _, r := range c.all {
			next := substitute(c.data.Eval(r.next), forms)
			open := func(x *cr.Sym) bool { return x.Rank() > c.counter.Rank() && x.Rank() != r.sym.Rank() }
			if _, done := forms[r.sym.Rank()]; done {
				continue
			}
			before := c.latch
			if next = c.follow(next); !slices.ContainsFunc(next.Vars(), open) {
				if form, ok := cr.Recur(r.sym, r.init, next, c.counter); ok {
					forms[r.sym.Rank()] = form
					continue
				}
			}
			c.latch = before
		}
	}
	return forms
}

// repeat returns the site after some iterations along the course, if that gives x a closed form.
func (c *course) repeat(x *cr.Sym) (site, bool) {
	forms := c.forms()
	if _, ok := forms[x.Rank()]; !ok {
		return site{}, false
	}
	k := c.counter.Expr()
	begun := cr.GE(k, cr.Int(1))
	in := func(iteration cr.Expr) func(cr.Expr) cr.Expr {
		return func(x cr.Expr) cr.Expr { return substitute(c.data.Eval(x), forms).Subst(c.counter, iteration) }
	}
	open := func(x *cr.Sym) bool { return x.Rank() > c.counter.Rank() }
	met := throughout(c.latch, in(zero), in(k.Plus(-1))).Filter(func(d cr.Cond) bool { return !slices.ContainsFunc(d.E.Vars(), open) }).And(begun)
	if c.stepper == nil && slices.ContainsFunc(met.Conds(), c.pinsOwed) {
		return site{}, false
	}
	later := map[int64]cr.Expr{}
	for rank, form := range forms {
		later[rank] = c.prover.Simplify(given(begun), c.settle(form))
	}
	at := c.with(later)
	if !c.loop.Loop.Contains(c.frame.access.Value.Block) && c.loop.Exact {
		// The engine has put the trip count in the counter's place.
		met = met.And(cr.EQ(k, c.frame.expr(c.loop.Last)))
	}
	at.meet(met.Map(c.settle))
	at.stepper = cmp.Or(c.stepper, at.stepper)
	at.granted, at.held = max(at.granted, c.ground), slices.Concat(at.held, c.read)
	for _, b := range c.frame.Func.Blocks[c.loop.Loop.Header.Index:c.loop.Loop.End] {
		if d, ok := c.frame.test(b); ok && c.frame.depth <= c.holder.depth {
			d = d.Map(in(k.Plus(-1))).Map(c.settle)
			at.earlier = append(slices.Clip(at.earlier), test{d, b.Control.Pos}, test{d.Not(), b.Control.Pos})
		}
	}
	return at, true
}

// pinsOwed reports whether a course can be kept to only for some values of variables that others answer for.
// That is no matter where received data takes the steps, since the packet can be as long as it needs.
func (c *course) pinsOwed(d cr.Cond) bool {
	return !d.E.IsConst() && !slices.ContainsFunc(d.E.Vars(), func(x *cr.Sym) bool {
		v := c.find(x)
		return v == nil || v.Kind != engine.Entry && v.Kind != engine.Datum || !v.owed()
	}) && !c.prover.Prove(c.reach, d)
}

// ownWork reports whether v reads a local that only the program fills, or scratch memory that an
// earlier loop of its function has cleared. What it holds is a result, and not data.
func (s *solver) ownWork(v *ir.Value) bool {
	if v == nil || v.Op != ir.Load || v.Volatile {
		return false
	}
	objects, _ := s.Alias.PointsTo(v.Source().Args[0])
	return slices.ContainsFunc(objects, func(o *ir.Object) bool { return o.Storage == ir.Local && !s.Alias.Escapes(o) }) || clearedBefore(v)
}

// clearedBefore reports whether a loop that comes before a load stores a constant through the same pointer.
func clearedBefore(load *ir.Value) bool {
	base := func(p *ir.Value) *ir.Value {
		for p.Op == ir.PtrAdd && p.Block != nil && p.Block.Loop != nil {
			p = p.Args[0]
		}
		return p
	}
	scratch := base(load.Args[0])
	if scratch.Op == ir.Param || scratch.Op == ir.Addr || scratch.Op == ir.Member {
		return false
	}
	seen := map[*ir.Block]bool{}
	for work := []*ir.Block{load.Block}; len(work) > 0; work = work[1:] {
		b := work[0]
		if b.Loop != nil && !b.Loop.Contains(load.Block) && slices.ContainsFunc(b.Values, func(v *ir.Value) bool {
			return v.Op == ir.Store && v.Args[1].Op == ir.Const && base(v.Args[0]) == scratch
		}) {
			return true
		}
		for _, p := range b.Preds {
			if !seen[p] && p != scratch.Block {
				seen[p], work = true, append(work, p)
			}
		}
	}
	return false
}
