package engine

import (
	"cmp"
	"slices"

	"dspcheck/cr"
	"dspcheck/internal/ir"
)

// A memory is the history of the writes that lead to a point. A load walks back
// through it, so a store costs the same however many cells are known, and cells
// that nobody reads cost nothing.
type memory struct {
	kind memoryKind
	prev *memory

	write  *write  // atWrite
	root   *Root   // atAlloc
	zeroed bool    // atAlloc
	cond   cr.Cond // atJoin: prev where it holds, and other elsewhere
	other  *memory
	head   *solver               // atHead
	exit   func(cr.Expr) cr.Expr // atExit: what the loop's variables have become

	rank  int64 // the last given to a variable that is born here
	limit int64
	known map[cellKey]Val
}

type memoryKind uint8

const (
	atEntry memoryKind = iota
	atWrite
	atAlloc
	atJoin
	atHead
	atExit
)

// A cell is a scalar in memory. Its root is neither a Member nor a Choice.
type cell struct {
	root   *Root
	offset cr.Expr
	typ    *ir.Type
	field  string
	// The offset is known to lie in window, if that is not nil.
	window *Root
}

type cellKey struct {
	object *ir.Object
	rank   int64
	offset uint64
	size   int64
	kind   ir.Kind
	signed bool
}

func (c cell) key() cellKey {
	return cellKey{c.root.Object, c.root.rank, c.offset.Hash(), c.typ.Size, c.typ.Kind, c.typ.Signed}
}

func (c cell) born() int64 { return max(c.root.rank, c.offset.Rank()) }

func (e *evaluator) newMemory(m memory) *memory {
	m.rank = e.nextRank()
	m.limit = m.rank + rankGap - 1
	return &m
}

// load returns the scalar of type t at p.
func (e *evaluator) load(m *memory, p Val, t *ir.Type, field string) Val {
	if t.Kind != ir.Int && t.Kind != ir.Pointer {
		return Val{}
	}
	if p.Root.Kind == Choice {
		a, b := p.arms()
		return e.choose(p.Root.Cond, e.load(m, a, t, field), e.load(m, b, t, field), t)
	}
	flat := p.flat()
	c := cell{root: flat.Root, offset: flat.E, typ: t, field: field}
	if p.Root.Kind == Member {
		c.window = p.Root
	}
	switch {
	case c.root.Kind == Fixed || c.root.Kind == Null:
		return e.datum(t, "a value read from a fixed address")
	case c.root.Kind == Object && e.prog.constant(c.root.Object):
		return e.table(c)
	case t.Kind == ir.Pointer && !c.offset.IsConst():
		if p, ok := e.eachElement(m, c); ok {
			return p
		}
	}
	return e.read(m, c)
}

// eachElement reads a pointer from a short array as a choice among its elements,
// such as the buffer of one of two channels.
func (e *evaluator) eachElement(m *memory, c cell) (Val, bool) {
	const maxElements = 8
	room := cr.Interval{Lo: cr.NoMin, Hi: cr.NoMax}
	if limit := cmp.Or(c.window, c.root); limit.Sized {
		_, start := limit.Base()
		room = cr.Interval{Lo: start.Interval().Lo, Hi: start.Add(limit.Size).Plus(-c.typ.Size).Interval().Hi}
	}
	col, ok := e.elements(c, room)
	if !ok || (col.last-col.first)/col.step >= maxElements {
		return Val{}, false
	}
	var p Val
	for at, index := col.first, c.offset; at <= col.last; at += col.step {
		c.offset = cr.Int(at)
		if q := e.read(m, c); p.valid {
			p = e.choose(cr.GE(index, c.offset), q, p, c.typ)
		} else {
			p = q
		}
	}
	return p, true
}

func (e *evaluator) read(m *memory, c cell) Val {
	key := c.key()
	for m.kind == atAlloc && !m.root.Same(c.root) || m.kind == atWrite && !e.mayChange(m.write, c) {
		e.work++
		m = m.prev
	}
	v, ok := m.known[key]
	if !ok {
		v = e.readAt(m, c)
		if m.known == nil {
			m.known = map[cellKey]Val{}
		}
		m.known[key] = v
	}
	return v
}

const fromMemory = "data read from memory"

func (e *evaluator) readAt(m *memory, c cell) Val {
	e.work += valueSteps
	switch m.kind {
	case atEntry:
		return e.initial(m, c)
	case atAlloc:
		if m.zeroed {
			return constant(0, c.typ)
		}
	case atWrite:
		return e.written(m, c)
	case atJoin:
		// A choice between two ways is as old as the join, whenever it is read.
		return e.bornAt(m, func() Val { return e.choose(m.cond, e.read(m.prev, c), e.read(m.other, c), c.typ) })
	case atHead:
		return e.carriedCell(m, c)
	case atExit:
		return e.read(m.prev, c).rewrite(m.exit)
	}
	return e.unknownAt(m, c, fromMemory)
}

// bornAt evaluates a choice, and replaces it if that made variables that are
// younger than m: those would seem to vary in loops that come after m.
func (e *evaluator) bornAt(m *memory, choice func() Val) Val {
	v := choice()
	if v.Root == nil && v.E.Rank() > m.limit && m.rank < m.limit {
		m.rank++
		v.E = e.declare(m.rank, Var{Kind: Datum, Name: e.datumName(), Cause: fromMemory, within: v.E.Interval()})
	}
	return v
}

// unknownAt returns a value for c that nothing is known of, and that is as old as m.
func (e *evaluator) unknownAt(m *memory, c cell, cause string) Val {
	if m.rank == m.limit {
		return e.content(e.nextRank(), c, cause)
	}
	m.rank++
	return e.content(m.rank, c, cause)
}

// content returns a variable for whatever c holds.
func (e *evaluator) content(rank int64, c cell, cause string) Val {
	if c.typ.Kind != ir.Int {
		p := e.datumAt(rank, c.typ, cause)
		if p.Root != nil && e.at != nil && e.at.Op != ir.Load {
			// It is read on the way to another value, whose targets are not its own.
			p.Root.from = nil
		}
		return p
	}
	v := Var{Kind: Datum, Name: e.datumName(), From: e.at, Cause: cause, typ: c.typ}
	if offset, fixed := c.offset.Const(); fixed && c.root.Name != "" {
		v.Name = CellName(c.root, offset, c.typ)
	}
	return integer(e.declare(rank, e.holding(v, c.root, c.offset, c.typ)))
}

// written returns c after a write that may have changed it.
func (e *evaluator) written(m *memory, c cell) Val {
	w := m.write
	if w.all {
		return e.unknownAt(m, c, w.cause)
	}
	if !w.root.Same(c.root) || !w.certain {
		return e.unknownAt(m, c, fromMemory)
	}
	from := c.offset.Sub(w.lo)
	inside := w.whole() || from.Interval().Lo >= 0 && w.hi.Sub(c.offset).Interval().Lo >= c.typ.Size
	switch {
	case w.value.valid && from.Is(0) && w.typ.Size == c.typ.Size && w.typ.Kind == c.typ.Kind:
		if c.typ.Kind == ir.Int {
			return recast(w.value, w.typ, c.typ)
		}
		return w.value
	case w.zeroes && inside:
		return constant(0, c.typ)
	case w.source.valid && inside:
		// The answer is kept for other paths, so it must not rest on this one's facts.
		defer func(f *cr.Facts) { e.cur.facts = f }(e.cur.facts)
		e.cur.facts = nil
		return e.load(m.prev, w.source.plus(from), c.typ, c.field)
	}
	return e.unknownAt(m, c, fromMemory)
}

// maxDepth limits the pointers that an input is reached through.
const maxDepth = 4

// initial returns c as it is when the function is entered.
func (e *evaluator) initial(m *memory, c cell) Val {
	offset, fixed := c.offset.Const()
	global := c.root.Global()
	switch {
	case global && fixed && e.start && e.prog.fresh(c.root.Object):
		return e.table(c)
	case !fixed || !global && (c.root.Kind != Given || c.root.Input.depth() >= maxDepth) || len(e.inputs) >= InputRank:
		return e.unknownAt(m, c, fromMemory)
	}
	return e.input(&Input{Base: c.root, Offset: offset, Field: c.field, Type: c.typ, Name: CellName(c.root, offset, c.typ)})
}

func (in *Input) depth() int {
	if in.Base == nil || in.Base.Input == nil {
		return 0
	}
	return 1 + in.Base.Input.depth()
}

// carriedCell returns c at the start of an iteration. While the loop is being
// solved, a cell is taken to be unchanged until the loop is seen to write it.
func (e *evaluator) carriedCell(m *memory, c cell) Val {
	s := m.head
	varies := c.born() >= s.counter.Rank()
	if s.abandoned || varies && !e.localTable(c.root, s) {
		return e.unknownAt(m, c, fromMemory)
	}
	for _, v := range s.vars {
		if v.cell != nil && v.cell.key() == c.key() {
			return v.value
		}
	}
	if s.open {
		s.assumed = append(s.assumed, c)
	} else if e.changedBy(s.writes, c) {
		return e.unknownAt(m, c, "memory that a loop has written")
	}
	v := e.read(m.prev, c)
	if !varies {
		return v
	}
	// Each iteration reads another element, so no variable from before the loop can stand for it.
	old := func(x *cr.Sym) bool {
		return x.Kind() == cr.KindVar && x.Rank() < s.counter.Rank() && !c.offset.Mentions(x)
	}
	switch {
	case v.Root != nil && slices.ContainsFunc(v.Root.Leaves(), func(r *Root) bool { return r.Kind == Unknown }):
		return e.unknownAt(m, c, fromMemory)
	case v.E.Find(old) != nil:
		v.E = e.ranged(v.E.Interval(), fromMemory)
	}
	return v
}

// localTable reports whether root is a local array that was filled from a constant
// before the loop, and that the loop is not known to write.
func (e *evaluator) localTable(root *Root, s *solver) bool {
	return root.rank < s.counter.Rank() && e.copies[root.rank] && !s.dirty[root.rank]
}
