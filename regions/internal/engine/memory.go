package engine

import (
	"cmp"
	"slices"

	"dspcheck/cr"
	"dspcheck/internal/ir"
	"dspcheck/regions/internal/entry"
	kept "dspcheck/regions/internal/state"
)

// A heap is the memory of one evaluation.
type heap struct {
	*point
	fn *ir.Func
	// heralds are the kinds of entry that may write a global before main reads it. It is nil in other functions.
	heralds   []entry.Kind
	writes    []*write // all that were made, in block order
	relied    []reliance
	released  map[*ir.Object]bool // its address was stored, or given to unseen code
	lentRoots map[int64]bool      // by rank: the same for the roots that are no objects
	tables    map[cellKey]tableValue
	copies    map[int64]bool // by rank: the locals that start as a copy of a constant

	cells        map[kept.Place][]*kept.Cell
	disturbances map[disturbance]bool
	pieces       int // the writes that the length in hand is being put together from
}

func newHeap(at *point, f *ir.Func, traced bool) *heap {
	h := &heap{
		point: at, fn: f, released: map[*ir.Object]bool{}, lentRoots: map[int64]bool{}, tables: map[cellKey]tableValue{}, copies: map[int64]bool{},
		cells: map[kept.Place][]*kept.Cell{}, disturbances: map[disturbance]bool{},
	}
	if entry.IsMain(f) {
		// The invariants are to hold of what main sets up before it first lets an interrupt in.
		if h.heralds = []entry.Kind{entry.Startup, entry.Init}; !traced {
			h.heralds = append(h.heralds, entry.Handler)
		}
	}
	h.cur.mem = h.newMemory(memory{kind: atEntry})
	return h
}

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
	sides  [2]*cr.Facts          // atJoin: what holds at prev and at other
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

func (sy *symbols) newMemory(m memory) *memory {
	m.rank = sy.nextRank()
	m.limit = m.rank + rankGap - 1
	return &m
}

// load returns the scalar of type t at p.
func (h *heap) load(m *memory, p Val, t *ir.Type, field string) Val {
	if t.Kind != ir.Int && t.Kind != ir.Pointer {
		return Val{}
	}
	if isText(t) {
		return integer(h.length(m, p, t))
	}
	if p.Root.Kind == Choice {
		a, b := p.arms()
		return h.choose(p.Root.Cond, h.load(m, a, t, field), h.load(m, b, t, field), t)
	}
	flat := p.flat()
	c := cell{root: flat.Root, offset: flat.E, typ: t, field: field}
	if p.Root.Kind == Member {
		c.window = p.Root
	}
	switch {
	case c.root.Kind == Fixed || c.root.Kind == Null:
		return h.datum(t, "a value read from a fixed address")
	case c.root.Kind == Object && h.prog.constant(c.root.Object):
		return h.table(c)
	case t.Kind == ir.Pointer && !c.offset.IsConst():
		if p, ok := h.eachElement(m, c); ok {
			return p
		}
	}
	return h.read(m, c)
}

// eachElement reads a pointer from a short array as a choice among its elements,
// such as the buffer of one of two channels.
func (h *heap) eachElement(m *memory, c cell) (Val, bool) {
	const maxElements = 8
	room := cr.Interval{Lo: cr.NoMin, Hi: cr.NoMax}
	if limit := cmp.Or(c.window, c.root); limit.Sized {
		_, start := limit.Base()
		room = cr.Interval{Lo: start.Interval().Lo, Hi: start.Add(limit.Size).Plus(-c.typ.Size).Interval().Hi}
	}
	col, ok := h.elements(c, room)
	if !ok || (col.last-col.first)/col.step >= maxElements {
		return Val{}, false
	}
	var p Val
	for at, index := col.first, c.offset; at <= col.last; at += col.step {
		c.offset = cr.Int(at)
		if q := h.read(m, c); p.valid {
			p = h.choose(cr.GE(index, c.offset), q, p, c.typ)
		} else {
			p = q
		}
	}
	return p, true
}

func (h *heap) read(m *memory, c cell) Val {
	if h.prover.Overdrawn() {
		return h.content(h.nextRank(), c, "memory that the budget did not reach")
	}
	key := c.key()
	for m.kind == atAlloc && !m.root.Same(c.root) || m.kind == atWrite && !h.mayChange(m.write, c) {
		h.prover.Charge(1)
		m = m.prev
	}
	v, ok := m.known[key]
	if !ok {
		v = h.readAt(m, c)
		h.prover.Charge(v.E.Size() / symbolsPerStep)
		if m.known == nil {
			m.known = map[cellKey]Val{}
		}
		m.known[key] = v
	}
	return v
}

const fromMemory = "data read from memory"

func (h *heap) readAt(m *memory, c cell) Val {
	h.prover.Charge(valueSteps)
	if isText(c.typ) && (m.kind == atEntry || m.kind == atWrite) {
		return h.textAt(m, c)
	}
	switch m.kind {
	case atEntry:
		return h.initial(m, c)
	case atAlloc:
		if m.zeroed {
			return constant(0, c.typ)
		}
	case atWrite:
		return h.written(m, c)
	case atJoin:
		// A choice between two ways is as old as the join, whenever it is read.
		return h.bornAt(m, func() Val { return h.choose(m.cond, h.read(m.prev, c), h.read(m.other, c), c.typ) })
	case atHead:
		return h.carriedCell(m, c)
	case atExit:
		return h.read(m.prev, c).rewrite(m.exit)
	}
	return h.unknownAt(m, c, fromMemory)
}

// bornAt evaluates a choice, and replaces it if that made variables that are
// younger than m: those would seem to vary in loops that come after m.
func (sy *symbols) bornAt(m *memory, choice func() Val) Val {
	v := choice()
	if v.Root == nil && v.E.Rank() > m.limit && m.rank < m.limit {
		m.rank++
		v.E = sy.declare(m.rank, Var{Kind: Datum, Name: sy.datumName(), Cause: fromMemory, within: v.E.Interval()})
	}
	return v
}

// unknownAt returns a value for c that nothing is known of, and that is as old as m.
func (sy *symbols) unknownAt(m *memory, c cell, cause string) Val {
	if m.rank == m.limit {
		return sy.content(sy.nextRank(), c, cause)
	}
	m.rank++
	return sy.content(m.rank, c, cause)
}

// content returns a variable for whatever c holds.
func (sy *symbols) content(rank int64, c cell, cause string) Val {
	if c.typ.Kind != ir.Int {
		p := sy.datumAt(rank, c.typ, cause)
		if p.Root != nil {
			p.Root.place = c.place()
		}
		if p.Root != nil && sy.at != nil && sy.at.Op != ir.Load {
			// It is read on the way to another value, whose targets are not its own.
			p.Root.from = nil
		}
		return p
	}
	v := Var{Kind: Datum, Name: sy.datumName(), From: sy.at, Cause: cause, Place: c.place(), typ: c.typ}
	if offset, fixed := c.offset.Const(); fixed && c.root.Name != "" {
		v.Name = CellName(c.root, offset, c.typ)
	}
	return integer(sy.declare(rank, v))
}

// written returns c after a write that may have changed it.
func (h *heap) written(m *memory, c cell) Val {
	w := m.write
	if w.all {
		return h.interrupted(m, c)
	}
	if !w.root.Same(c.root) || !w.certain {
		return h.unknownAt(m, c, fromMemory)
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
		defer func(f *cr.Facts) { h.cur.facts = f }(h.cur.facts)
		h.cur.facts = nil
		return h.load(m.prev, w.source.plus(from), c.typ, c.field)
	}
	return h.unknownAt(m, c, fromMemory)
}

// maxDepth limits the pointers that an input is reached through.
const maxDepth = 4

// initial returns c as it is when the function is entered.
func (h *heap) initial(m *memory, c cell) Val {
	offset, fixed := c.offset.Const()
	global := c.root.Global()
	switch {
	case global && fixed && h.fresh(c):
		return h.table(c)
	case !fixed || !global && (c.root.Kind != Given || c.root.Input.depth() >= maxDepth) || len(h.inputs) >= InputRank:
		return h.unknownAt(m, c, fromMemory)
	}
	return h.input(&Input{Base: c.root, Offset: offset, Field: c.field, Type: c.typ, Name: CellName(c.root, offset, c.typ)})
}

// fresh reports whether the function is main, and finds the global c as it was initialised.
func (h *heap) fresh(c cell) bool {
	o := c.root.Object
	return h.heralds != nil && o.Init != nil && !o.Weak && !h.prog.WrittenBy(c.place(), h.heralds...)
}

func (in *Input) depth() int {
	if in.Base == nil || in.Base.Input == nil {
		return 0
	}
	return 1 + in.Base.Input.depth()
}

// carriedCell returns c at the start of an iteration. While the loop is being
// solved, a cell is taken to be unchanged until the loop is seen to write it.
func (h *heap) carriedCell(m *memory, c cell) Val {
	s := m.head
	varies := c.born() >= s.Counter.Rank()
	if s.abandoned || varies && !h.localTable(c.root, s) {
		return h.unknownAt(m, c, fromMemory)
	}
	for _, v := range s.vars {
		if v.cell != nil && v.cell.key() == c.key() {
			return v.value
		}
	}
	if s.open {
		s.assumed = append(s.assumed, c)
	} else if h.changedBy(s.writes, c) {
		return h.unknownAt(m, c, "memory that a loop has written")
	}
	v := h.read(m.prev, c)
	if !varies {
		return v
	}
	// Each iteration reads another element, so no variable from before the loop can stand for it.
	old := func(x *cr.Sym) bool {
		return x.Kind() == cr.KindVar && x.Rank() < s.Counter.Rank() && !c.offset.Mentions(x)
	}
	switch {
	case v.Root != nil && slices.ContainsFunc(v.Root.Leaves(), func(r *Root) bool { return r.Kind == Unknown }):
		return h.unknownAt(m, c, fromMemory)
	case v.E.Find(old) != nil:
		v.E = h.ranged(v.E.Interval(), fromMemory)
	}
	return v
}

// localTable reports whether root is a local array that was filled from a constant
// before the loop, and that the loop is not known to write.
func (h *heap) localTable(root *Root, s *solver) bool {
	return root.rank < s.Counter.Rank() && h.copies[root.rank] && !s.dirty[root.rank]
}
