package engine

import (
	"cmp"

	"dspcheck/cr"
	"dspcheck/internal/ir"
	"dspcheck/regions/internal/formula"
	"dspcheck/regions/internal/memo"
	"dspcheck/regions/internal/role"
)

// The length of a string is read like a scalar: it is the content of a cell that
// starts where the string does and has no end. So two calls of strlen agree until
// something writes there, a loop may carry a length, and the length of a caller's
// string is an input that a summary can speak of. Only what a write does to such
// a cell is particular to strings.

// endless is the size of a cell that holds the length of a string.
const endless = 1 << 40

// A string is shorter than half the address space, so the sum of two lengths does not wrap.
var (
	textType      = memo.Constant(&ir.Type{Kind: ir.Int, Bits: 31, Size: endless, Name: "size_t"})
	smallTextType = memo.Constant(&ir.Type{Kind: ir.Int, Bits: 15, Size: endless, Name: "size_t"})
	byteType      = memo.Constant(&ir.Type{Kind: ir.Int, Bits: 8, Size: 1})
)

const lengthOfText = "the length of a string"

func isText(t *ir.Type) bool { return t.Size == endless }

// IsLength reports whether v is the length of a string.
func (v *Var) IsLength() bool { return v.typ != nil && isText(v.typ) }

// IsLength reports whether in is the length of the string at its place.
func (in *Input) IsLength() bool { return isText(in.Type) }

func (e *evaluator) textType() *ir.Type {
	if e.fn.Unit.PointerBits < 32 {
		return smallTextType
	}
	return textType
}

func (e *evaluator) stringLength(v *ir.Value) Val {
	p := e.target(v.Args[0])
	n := e.length(e.cur.mem, p, e.textType())
	end := n.Plus(1)
	if len(v.Args) > 1 {
		most := e.size(v.Args[1])
		n, end = cr.Min(n, most), cr.Min(end, most)
	}
	e.record(p, zero, end, Access{})
	// The read has been checked, so what follows may take the string to end in its object.
	if p.Root.Sized && v.Int != ir.StrNumber && !end.IsConst() {
		if inside := cr.LE(p.E.Add(end), p.Root.Size); !e.prover.Glance(e.cur.facts, inside) && !e.prover.Glance(e.cur.facts, inside.Not()) {
			e.cur.facts = e.prover.Learn(e.cur.facts, inside)
		}
	}
	return integer(n)
}

// length returns the length of the string at p, as a t.
func (h *heap) length(m *memory, p Val, t *ir.Type) cr.Expr {
	if p.Root.Kind == Choice {
		a, b := p.arms()
		return cr.If(p.Root.Cond, h.length(m, a, t), h.length(m, b, t))
	}
	flat := p.flat()
	c := cell{root: flat.Root, offset: flat.E, typ: t}
	if p.Root.Kind == Member {
		c.window = p.Root
	}
	n, exact := h.spelled(m, p)
	switch {
	case exact:
		return cr.Int(n)
	case c.root.Kind == Fixed || c.root.Kind == Null:
		return h.datum(t, lengthOfText).E
	}
	length := h.lengthIn(m, c)
	// Whatever has been written before it, a terminator at the very end bounds the string.
	if size, fixed := p.Root.Size.Const(); p.Root.Sized && fixed && size > 0 && p.E.Interval().Within(cr.Interval{Hi: size - 1}) {
		room := cr.Int(size - 1).Sub(p.E)
		if room.Sub(length).Interval().Lo < 0 && h.byteAt(m, pointer(p.Root, cr.Int(size-1))) == (cr.Interval{}) {
			return cr.Min(length, room)
		}
	}
	return length
}

func (h *heap) lengthIn(m *memory, c cell) cr.Expr {
	if c.root.Kind == Object && h.prog.constant(c.root.Object) {
		for m.prev != nil {
			m = m.prev
		}
	}
	if n := h.read(m, c); n.valid {
		return n.E
	}
	return h.datum(c.typ, lengthOfText).E
}

func (h *heap) byteAt(m *memory, p Val) cr.Interval {
	if b := h.load(m, p, byteType, ""); b.valid {
		return h.settle(b, byteType, role.Followed).E.Interval()
	}
	return anyInteger
}

// spelled returns the length of the string at p, if all its bytes are known.
func (h *heap) spelled(m *memory, p Val) (n int64, exact bool) {
	const maxFollowed = 4096
	flat := p.flat()
	size, sized := flat.Root.Size.Const()
	start, fixed := flat.E.Const()
	if !fixed || !sized || !flat.Root.Sized || start < 0 {
		return 0, false
	}
	for ; n < min(size-start, maxFollowed); n++ {
		if b := h.byteAt(m, flat.plus(cr.Int(n))); b.Lo <= 0 {
			return n, b == cr.Interval{}
		}
	}
	return n, false
}

// textAt returns the length in the cell c, at the function's entry or after a write.
func (h *heap) textAt(m *memory, c cell) Val {
	offset, fixed := c.offset.Const()
	switch {
	case m.kind == atWrite:
		return integer(h.textAfter(m, c))
	case !fixed || c.root.Kind != Given || c.root.Input.depth() >= maxDepth || len(h.inputs) >= InputRank:
		return integer(h.someLength(m, c))
	}
	return h.input(&Input{Base: c.root, Offset: offset, Type: c.typ, Name: "strlen(" + textName(c, offset) + ")"})
}

func textName(c cell, offset int64) string {
	switch {
	case c.window != nil:
		return c.window.Name
	case offset == 0:
		return c.root.Name
	}
	return "&" + CellName(c.root, offset, byteType)
}

// someLength returns a length that nothing is known of, and that is as old as m.
func (h *heap) someLength(m *memory, c cell) cr.Expr {
	v := Var{Kind: Datum, Name: "strlen(" + cmp.Or(c.window, c.root).Name + ")", From: h.at, Cause: lengthOfText, typ: c.typ}
	if m.rank == m.limit {
		return h.declare(h.nextRank(), v)
	}
	m.rank++
	return h.declare(m.rank, v)
}

// maxPieces limits the writes that the length of one string is put together from.
const maxPieces = 8

// textAfter returns the length in c after the write of m, which may have changed it.
// A string that ends before the write is unchanged, and any other goes on into what is written.
func (h *heap) textAfter(m *memory, c cell) cr.Expr {
	w := m.write
	if w.all || !w.bounded || !w.root.Same(c.root) || h.pieces == maxPieces {
		return h.someLength(m, c)
	}
	// The answer is kept for other paths, so it must not rest on this one's facts.
	defer func(f *cr.Facts) { h.cur.facts, h.pieces = f, h.pieces-1 }(h.cur.facts)
	h.cur.facts, h.pieces = w.facts, h.pieces+1

	lead := w.lo.Sub(c.offset)
	var n cr.Expr
	switch {
	case lead.Is(0):
		n = h.textFrom(m, c)
	case h.prover.Glance(w.facts, cr.GE(lead, zero)):
		before := h.length(m.prev, c.start(), c.typ)
		if n = lead.Add(h.textFrom(m, c)); n.Equal(lead) {
			n = cr.Min(before, lead)
		} else {
			n = h.decided(cr.LT(before, lead), before, func() cr.Expr { return n })
		}
	case w.zeroes && w.certain && h.prover.Glance(w.facts, cr.LE(lead, zero)):
		n = h.decided(cr.LT(c.offset, w.hi), zero, func() cr.Expr { return h.length(m.prev, c.start(), c.typ) })
	default:
		return h.someLength(m, c)
	}
	if n.Size() > maxTextSize || n.Rank() > m.limit {
		return h.someLength(m, c)
	}
	return n
}

// maxTextSize limits the expression for a length.
const maxTextSize = 100

// textFrom returns the length of the string that starts where the write of m does.
func (h *heap) textFrom(m *memory, c cell) cr.Expr {
	w := m.write
	size := w.hi.Sub(w.lo)
	// beyond is the length if the write leaves no terminator.
	beyond := func() cr.Expr {
		rest := c
		rest.offset = w.hi
		return size.Add(h.length(m.prev, rest.start(), c.typ))
	}
	switch {
	case w.text == fullText:
		return size.Plus(-1)
	case w.text == someText:
		return cr.Min(h.someLength(m, c), cr.Max(size.Plus(-1), zero))
	case !w.certain:
	case w.zeroes:
		return h.decided(cr.GE(size, one), zero, beyond)
	case w.value.valid && w.value.Root == nil && w.value.E.Is(0):
		return zero
	case w.value.valid && w.value.Root == nil && size.Is(1) && w.value.E.Interval().Within(cr.Interval{Lo: 1, Hi: 255}):
		return beyond()
	case w.source.valid:
		copied := h.length(m.prev, w.source, c.typ)
		return h.decided(cr.LT(copied, size), copied, beyond)
	}
	if end := beyond(); end.Interval().Hi < 1<<(c.typ.Bits-1) {
		return cr.Min(h.someLength(m, c), end)
	}
	return h.someLength(m, c)
}

// decided returns a choice, of which the second arm is worked out only if it may be taken.
func (h *heap) decided(c cr.Cond, then cr.Expr, otherwise func() cr.Expr) cr.Expr {
	switch {
	case h.prover.Glance(h.cur.facts, c):
		return then
	case h.prover.Glance(h.cur.facts, c.Not()):
		return otherwise()
	}
	return cr.If(c, then, otherwise())
}

// start returns a pointer to c.
func (c cell) start() Val {
	if c.window == nil {
		return pointer(c.root, c.offset)
	}
	_, start := c.window.Base()
	return pointer(c.window, c.offset.Sub(start))
}

// A textKind says where a write leaves a terminator.
type textKind uint8

const (
	noText   textKind = iota
	someText          // somewhere in what it writes
	fullText          // in its last byte, and nowhere before
)

func textOf(flags int64) textKind {
	switch {
	case flags&ir.TouchFull != 0:
		return fullText
	case flags&ir.TouchTerminated != 0:
		return someText
	}
	return noText
}

// libraryResult evaluates a Data.
func (e *evaluator) libraryResult(v *ir.Value) Val {
	switch v.Int {
	case ir.DataDigits:
		r := cr.TypeRange(v.Args[0].Type.Bits, v.Args[0].Type.Signed)
		if x := e.exact(v.Args[0]); x.valid && x.Root == nil {
			r = r.Meet(e.prover.Range(e.cur.facts, x.E))
		}
		if r = formula.Digits(r, v); r.Lo == r.Hi {
			return integer(cr.Int(r.Lo))
		}
		return integer(e.declare(e.nextRank(), Var{Kind: Datum, Name: "digits", From: v, Cause: "the number of digits that are printed", within: r}))
	case ir.DataWord:
		// A string that the program does not spell out may be all one word. The
		// result is only the length of a write, for which an upper bound will do.
		n := e.size(v.Args[1])
		if n.Find(func(s *cr.Sym) bool { return s.Kind() == cr.KindVar && e.Var(s).IsLength() }) != nil {
			return integer(n)
		}
		return integer(e.ranged(cr.Interval{Hi: n.Interval().Hi}, "the length of a word"))
	}
	return e.datum(v.Type, "the result of a library function")
}
