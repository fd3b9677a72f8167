package alias

import (
	"slices"
	"sync/atomic"

	"dspcheck/internal/ir"
)

// An object is what the solver knows about a linked ir.Object.
type object struct {
	*ir.Object // nil for the outside
	index      int
	period     int64
	numPlaces  int
	address    nodeID // points to its start; none until needed
	owner      string // the function of a local or heap object

	// Each region that is read has a cell, and so has each that is written. What
	// is written to a cell flows to every read cell that overlaps it.
	reads, writes []cell

	escaped bool
	taken   bool
	shared  bool // a function that unseen code calls back can get its address

	writers  []*function // through pointers that are known to lead here
	changers []*function // the writers, unless they only write a local of the same call
	// This is worked out on demand. Two callers may both do so, with one result.
	modifiers atomic.Pointer[modifiers]
}

type cell struct {
	region
	node nodeID
}

type cellKey struct {
	region
	write, wanted bool
}

func (s *solver) find(o *ir.Object) *object { return s.objectOf[o.Linked()] }

func (s *solver) object(o *ir.Object) *object {
	obj := s.find(o)
	if obj == nil {
		o = o.Linked()
		obj = &object{Object: o, index: len(s.objects), period: period(o.Type, s.holdsPointer)}
		s.objects = append(s.objects, obj)
		s.objectOf[o] = obj
	}
	return obj
}

func (s *solver) holdsPointer(t *ir.Type) bool {
	for t != nil && t.Kind == ir.Array {
		t = t.Elem
	}
	if t == nil || t.Kind != ir.Struct {
		return t != nil && t.Kind == ir.Pointer
	}
	holds, ok := s.pointerType[t]
	if !ok {
		holds = slices.ContainsFunc(t.Fields, func(f ir.Field) bool { return s.holdsPointer(f.Type) })
		s.pointerType[t] = holds
	}
	return holds
}

func (s *solver) addressOf(o *object) nodeID {
	if o.address == none {
		o.address = s.newNode()
		s.add(o.address, s.intern(o.start()))
	}
	return o.address
}

// readCell returns the node of what may be read from r. The content is wanted
// unless it only goes to the sink, which spares a look at the initial image.
func (s *solver) readCell(r region, wanted bool) nodeID {
	o := r.object
	if o.Object == nil {
		return unknown
	}
	key := cellKey{region: r, wanted: wanted}
	n, ok := s.cells[key]
	if ok {
		return n
	}
	n = s.newNode()
	s.cells[key] = n
	o.reads = append(o.reads, cell{r, n})
	for _, w := range o.writes {
		if w.overlaps(r) {
			s.flow(w.node, n)
		}
	}
	if wanted && startsUnknown(r) {
		s.add(n, outside)
	}
	return n
}

// writeCell returns the node of what may be written to r.
func (s *solver) writeCell(r region) nodeID {
	o := r.object
	if o.Object == nil {
		return sink
	}
	key := cellKey{region: r, write: true}
	n, ok := s.cells[key]
	if ok {
		return n
	}
	n = s.newNode()
	s.cells[key] = n
	o.writes = append(o.writes, cell{r, n})
	for _, read := range o.reads {
		if read.overlaps(r) {
			s.flow(n, read.node)
		}
	}
	return n
}

// contents returns what a load at p gives in the solution, which it leaves as it is.
func (s *solver) contents(p place, width int64) []place {
	r := p.access(width)
	var places []place
	if p.object.Object == nil || startsUnknown(r) {
		places = s.placesIn(unknown)
	}
	for _, w := range p.object.writes {
		if w.overlaps(r) {
			places = append(places, s.placesIn(w.node)...)
		}
	}
	return places
}

// startsUnknown reports whether r may start out with bytes that are neither zero
// nor the address of an object, such as a fixed address.
func startsUnknown(r region) bool {
	o := r.object
	if o.Storage != ir.Global && o.Storage != ir.Literal {
		return false
	}
	if o.Init == nil {
		return true
	}
	covers := func(start, width int64) bool { return o.start().plus(start).access(width).overlaps(r) }
	for i, b := range o.Init.Bytes {
		if b != 0 && covers(int64(i), 1) {
			return true
		}
	}
	return slices.ContainsFunc(o.Init.Holes, func(h ir.Span) bool { return covers(h.Start, h.End-h.Start) })
}

// readImage stores the addresses that o starts out with.
func (s *solver) readImage(o *object) {
	if o.Init == nil {
		return
	}
	for _, r := range o.Init.Pointers {
		target := s.object(r.Target)
		target.taken = true
		at := s.places[s.intern(o.start().plus(r.At))]
		cell := s.writeCell(at.access(wordSize(o.Unit)))
		if s.add(cell, s.intern(target.start().plus(r.Offset))); s.doubtful[r.Target] {
			s.add(cell, outside)
		}
	}
}

// wordSize returns the bytes in a pointer, or an upper bound.
func wordSize(u *ir.Unit) int64 {
	if u == nil || u.PointerBits < 8 {
		return 8
	}
	return int64(u.PointerBits / 8)
}

// escape hands o to unseen code, which may read it, write it or call it.
func (s *solver) escape(o *object) {
	if o.escaped {
		return
	}
	o.escaped = true
	if o.Storage == ir.Function {
		s.enter(s.funcOf[o.Func])
		return
	}
	whole := o.start().access(anyWidth)
	s.flow(s.readCell(whole, false), sink)
	if !o.ReadOnly() {
		s.add(s.writeCell(whole), outside)
	}
}
