package engine

import (
	"slices"

	"dspcheck/cr"
	"dspcheck/internal/ir"
	"dspcheck/regions/internal/formula"
	"dspcheck/regions/internal/memo"
	"dspcheck/regions/internal/role"
)

// A binding translates a callee's summary into the terms of one call. It reads
// the caller's memory only for the inputs that turn out to matter.
type binding struct {
	*evaluator
	call    *Call
	mem     *memory // at the call
	inputs  map[*Input]Val
	exprs   formula.Translation
	roots   map[int64]*Root
	guards  map[*cr.Facts]*boundGuard
	aligned []*Root // the caller's pointers whose addresses the callee was given
	loose   bool    // one of them is not known to be a whole number of elements
	failure string
}

func (e *evaluator) bind(c *Call) *binding {
	return &binding{
		evaluator: e, call: c, mem: e.cur.mem,
		inputs: map[*Input]Val{}, roots: map[int64]*Root{}, guards: map[*cr.Facts]*boundGuard{},
	}
}

func (b *binding) input(in *Input) Val {
	v, ok := b.inputs[in]
	switch {
	case ok:
		return v
	case in.Base != nil:
		if v = b.load(b.mem, b.root(in.Base).plus(cr.Int(in.Offset)), in.Type, in.Field); v.slack != 0 {
			v = b.settle(v, in.Type, role.Length)
		}
	case in.Param < len(b.call.Args):
		v = b.coerce(b.call.Args[in.Param], b.at.Args[in.Param+1].Type, in.Type)
	default:
		v = b.datum(in.Type, "an argument that is missing")
	}
	b.inputs[in] = v
	return v
}

// recallInputs brings to mind what the invariants say of the state that the callee reads.
func (b *binding) recallInputs() {
	if len(b.ledger.frames) == 0 {
		return
	}
	for _, in := range b.call.Summary.Inputs {
		if in.Base != nil && (in.Field != "" || in.Base.Global()) {
			b.ledger.recall(b.root(in.Base).plus(cr.Int(in.Offset)), in.Type, in.Field)
		}
	}
}

func (b *binding) expr(x cr.Expr) cr.Expr {
	if x.IsConst() {
		return x
	}
	b.prover.Charge(x.Size())
	return b.exprs.Of(x, func(s *cr.Sym) cr.Expr { return b.variable(s.Rank()) })
}

// facts shares no node with the callee's, even where the two are written alike. Facts are
// remembered by their identity, which a summary that comes from the cache does not keep.
func (b *binding) facts(f *cr.Facts) *cr.Facts { return f.Map(b.expr).Clone() }

func (b *binding) variable(rank int64) cr.Expr {
	s := b.call.Summary
	if rank > InputRank {
		v := *s.vars[rank]
		if v.Kind != Datum {
			v.Kind, v.Cause = Datum, "what a callee computes"
		}
		return b.declare(b.nextRank(), v)
	}
	in := s.Inputs[rank-1]
	v := b.input(in)
	if v.Root == nil {
		return v.E
	}
	// Objects are aligned, so only the offset can make an address a fraction of an element.
	size := stride(in.Type)
	if v.Root.Kind == Null || formula.Whole(offsetIn(v).Over(size)) && b.align(v.Root, size) {
		return address(v).Over(size)
	}
	return b.ranged(cr.Interval{Hi: cr.NoMax}, "a pointer that is not aligned")
}

// align reports whether r may be taken to start at a multiple of size. Any one
// pointer may, since only distances matter. Two that were declared with smaller
// elements may lie in one object, a fraction of an element apart.
func (b *binding) align(r *Root, size int64) bool {
	for _, leaf := range r.Leaves() {
		base, _ := leaf.Base()
		if base.Kind != Given && base.Kind != Unknown {
			continue
		}
		loose := !formula.Whole(base.addr.Over(size))
		if (loose || b.loose) && slices.ContainsFunc(b.aligned, func(s *Root) bool { return !s.Same(base) }) {
			return false
		}
		b.aligned, b.loose = append(b.aligned, base), b.loose || loose
	}
	return true
}

// offsetIn returns the offset of p in its whole object.
func offsetIn(p Val) cr.Expr {
	if p.Root.Kind == Choice {
		a, b := p.arms()
		return cr.If(p.Root.Cond, offsetIn(a), offsetIn(b))
	}
	return p.flat().E
}

// root returns the pointer to the start of one of the callee's roots.
func (b *binding) root(r *Root) Val {
	switch {
	case r.Kind == Given:
		return b.input(r.Input)
	case r.Kind == Choice:
		return b.choose(r.Cond.Map(b.expr), b.root(r.Then), b.root(r.Else), anyPointer)
	case r.Kind == Member && r.Parent != nil:
		return pointer(memberRoot(b.root(r.Parent).plus(b.expr(r.Start)), r.Size, r.Name, r.Type), zero)
	case r.Kind == Member:
		return pointer(r.rewrite(b.expr), zero)
	case r.Kind == Null || r.Kind == Fixed:
		return pointer(r, zero)
	case r.Global():
		return pointer(b.global(r.Object), zero)
	}
	made := b.roots[r.rank]
	if made == nil {
		made = new(*r)
		made.Size, made.addr = b.expr(r.Size), b.expr(r.addr)
		made.rank = b.nextRank()
		if b.roots[r.rank] = made; r.Kind == Object {
			b.cur.mem = b.newMemory(memory{kind: atAlloc, prev: b.cur.mem, root: made})
		}
	}
	return pointer(made, zero)
}

var anyPointer = memo.Constant(&ir.Type{Kind: ir.Pointer})

func (b *binding) val(v Val) Val {
	switch {
	case !v.valid:
		return v
	case v.Root != nil:
		return b.root(v.Root).plus(b.expr(v.E))
	}
	v.E = b.limit(b.expr(v.E), formula.MaxLengthSize)
	return v
}

// A boundGuard is a callee's guard in the terms of the call. The needs that have one
// guard get the very same facts, and so share what the judge finds out about them.
type boundGuard struct {
	added      *cr.Facts
	impossible bool
	base, all  *cr.Facts // the facts at the call, without and with it
}

// where returns the facts at the call under one of the callee's guards.
func (b *binding) where(guard *cr.Facts) (*cr.Facts, bool) {
	g := b.guards[guard]
	if g == nil {
		added := b.facts(guard)
		g = &boundGuard{added: added, all: added, impossible: slices.ContainsFunc(added.Conds(), func(c cr.Cond) bool {
			holds, known := c.Decided()
			return known && !holds
		})}
		b.guards[guard] = g
	}
	if g.impossible {
		return nil, false
	}
	if g.base != b.cur.facts {
		g.base, g.all = b.cur.facts, b.cur.facts.Concat(g.added)
	}
	return g.all, true
}

func (b *binding) need(n *Need) {
	f, possible := b.where(n.Guard)
	if !possible {
		return
	}
	p := b.root(n.Root)
	a := &Access{
		Value: b.at, Operand: operandOf(n.Root), Write: n.Write, Root: p.Root, Lo: p.E.Add(b.expr(n.Lo)), Hi: p.E.Add(b.expr(n.Hi)),
		Facts: f, Callee: b.call.Callee, Need: n,
	}
	if n.Root.Kind == Given {
		a.Facts = f.And(cr.LT(a.Lo, a.Hi))
	}
	for _, in := range b.call.Summary.Inputs {
		if x := in.Val.E.Sym(); x != nil && (n.Lo.Mentions(x) || n.Hi.Mentions(x)) {
			a.Passed = append(a.Passed, Passed{in.Name, b.input(in).E})
		}
	}
	if b.loop != nil {
		a.Loop = b.loop.info
	}
	b.found.Accesses = append(b.found.Accesses, a)
}

// operandOf returns the operand of a call through which a callee's root is reached, or -1.
func operandOf(r *Root) int {
	for r.Input != nil && r.Input.Base != nil {
		r = r.Input.Base
	}
	if r.Input == nil {
		return -1
	}
	return r.Input.Param + 1
}

func (b *binding) meetsRequirements() bool {
	if b.guessing > 0 {
		return true
	}
	for _, r := range b.call.Summary.Requires {
		c := r.Cond.Map(b.expr)
		if f, possible := b.where(r.Guard); possible && !b.prover.Holds(f, c) && !b.requireWhere(f, c, r.Kind) {
			b.failure = "the callee needs " + r.Cond.String()
			return false
		}
	}
	return true
}

// A boundWrite is a callee's write, whose bytes count from at.
type boundWrite struct {
	write
	at     Val
	callee *Root
}

func (b *binding) writes() []boundWrite {
	list := make([]boundWrite, len(b.call.Summary.writes))
	for i, w := range b.call.Summary.writes {
		if list[i].write = *w; w.all {
			continue
		}
		list[i].at, list[i].callee = b.root(w.root), w.root
		if w.bounded {
			list[i].lo, list[i].hi = b.expr(w.lo), b.expr(w.hi)
		}
	}
	return list
}

// independent checks what the callee took for granted: that it does not change,
// through one pointer, a cell that it knows through another.
func (b *binding) independent(writes []boundWrite) bool {
	s := b.call.Summary
	if b.guessing > 0 || len(writes) == 0 {
		return true
	}
	for _, c := range s.relied {
		p := b.root(c.root).plus(cr.Int(c.offset))
		if c.anywhere {
			p = p.plus(b.ranged(anyInteger, fromMemory))
		}
		for _, w := range writes {
			if w.globals && c.root.Kind == Given && b.exposes(&w.write, p, c) || !w.all && !w.callee.Same(c.root) && b.hits(w, p, c.typ, c.field) {
				name := c.root.Name
				if !c.anywhere {
					name = CellName(c.root, c.offset, c.typ)
				}
				b.failure = "the callee may change " + name + " through another pointer"
				return false
			}
		}
	}
	return true
}

// hits reports whether w may change the scalar at p, in the same object.
func (b *binding) hits(w boundWrite, p Val, t *ir.Type, field string) bool {
	for _, q := range []*Val{&w.at, &p} {
		if q.Root.Kind == Choice {
			then, otherwise := q.arms()
			*q = then
			hit := b.hits(w, p, t, field)
			*q = otherwise
			return hit || b.hits(w, p, t, field)
		}
	}
	to, at := w.at.flat(), p.flat()
	c := cell{root: at.Root, offset: at.E, typ: t, field: field}
	if p.Root.Kind == Member {
		c.window = p.Root
	}
	switch {
	case to.Root.Kind == Null || to.Root.Kind == Object && at.Root.Kind == Object && !to.Root.Same(at.Root):
		return false
	case to.Root.Kind == Unknown && at.Root.Kind == Object:
		_, shown := b.prog.reaches(to.Root, at.Root)
		return shown || !b.rely(c)
	case to.Root.Kind == Object && at.Root.Kind == Unknown:
		_, shown := b.prog.reaches(at.Root, to.Root)
		return shown
	case !to.Root.Same(at.Root):
		// The two are still different pointers, so the question passes to the next caller.
		return !b.rely(c)
	}
	placed := w.write
	placed.root, placed.lo, placed.hi, placed.facts = to.Root, w.lo.Add(to.E), w.hi.Add(to.E), b.cur.facts
	if w.at.Root.Kind == Member {
		placed.window = w.at.Root
	}
	return !b.apart(&placed, c)
}
