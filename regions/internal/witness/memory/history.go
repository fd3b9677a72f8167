package memory

import (
	"cmp"
	"slices"

	"dspcheck/internal/ir"
	"dspcheck/regions/internal/witness/cell"
)

// Premises say what the visible code does with its globals.
type Premises struct {
	// Written reports whether it writes o.
	Written func(o *ir.Object) bool
	// Settable reports whether a public function writes o, which callers may be meant to call first.
	Settable func(o *ir.Object) bool
}

// Last makes m the memory of a history. Its variables keep their values while
// unseen code runs, but for the bytes that such code is given.
func (m *Memory) Last(p *Premises) { m.history = p }

// keep marks a new global if it is state, and remembers how it began.
func (m *Memory) keep(o *Object) {
	if !o.ReadOnly && o.Decl.Storage == ir.Global && m.history.Written(o.Decl) {
		o.Mark = cell.Kept
		if o.Blank == 0 && o.image == nil && m.history.Settable(o.Decl) {
			o.Blank = cell.Initial
		}
	} else if o.Blank == cell.Unset {
		o.Given = true // only unseen code sets it, whenever it likes
	}
	m.initial = append(m.initial, *o)
}

// lend lets unseen code write what a pointer points to: a structure becomes poison,
// and a number or the rest of an array becomes outside content.
func (m *Memory) lend(arg *ir.Value, p cell.Value) {
	v := m.ViewOf(p)
	o, lo, hi := v.Obj, max(p.N, v.Lo), v.Hi
	if o == nil || o.ReadOnly || o.passing() || o.Attach() {
		return
	}
	for arg.Op == ir.Convert && arg.Args[0].Type.Kind == ir.Pointer {
		arg = arg.Args[0]
	}
	t := cmp.Or(arg.Type.Elem, &ir.Type{})
	inArray := v.member != nil || o.Decl != nil && o.Decl.Type != nil && o.Decl.Type.Kind == ir.Array && (t.Size <= 0 || o.Record() == nil)
	if p.T.Has(cell.Poison) {
		lo = v.Lo
	} else if t.Size > 0 && (t.Kind == ir.Struct || !inArray) {
		hi = min(hi, lo+t.Size)
	}
	switch {
	case t.Const || lo >= hi:
	case t.Kind == ir.Struct || !inArray && t.Size <= 0 || hi-lo > 1<<16:
		m.Spoil(o, lo, hi)
	default:
		m.Fill(o, lo, hi, 0, cell.Unset)
	}
}

// Attach hands o to a device if it holds descriptors, and reports whether it does.
func (o *Object) Attach() bool {
	o.Device = o.Descriptors
	return o.Device
}

// Record returns the structure that o is declared as, or is an array of, or nil.
func (o *Object) Record() *ir.Type {
	if o.Decl == nil {
		return nil
	}
	t := o.Decl.Type
	for t != nil && t.Kind == ir.Array {
		t = t.Elem
	}
	if t == nil || t.Kind != ir.Struct {
		return nil
	}
	return t
}

// InArray reports whether the view is that of an array member.
func (v *View) InArray() bool { return v.member != nil }

// A Snapshot is the content of a memory at one moment. It shares its pages with
// the memory, which copies a page before it writes to it.
type Snapshot struct {
	objects []*Object
	copies  []Object
	statics int
	stain   cell.Tag
}

// Save returns a snapshot of the objects that last, or nil if any may have been overwritten.
func (m *Memory) Save() *Snapshot {
	if m.havocked {
		return nil
	}
	s := &Snapshot{statics: len(m.Statics), stain: m.stain}
	s.objects = slices.DeleteFunc(slices.Clone(m.Objects), func(o *Object) bool { return o.retired || o.ReadOnly || o.passing() })
	s.copies = make([]Object, len(s.objects))
	for i, o := range s.objects {
		s.copies[i] = *o
	}
	m.meter.Steps -= 8 * int64(len(s.objects))
	m.epoch++
	return s
}

// Restore returns to a snapshot. Views stay valid, and so do the addresses of globals.
func (m *Memory) Restore(s *Snapshot) {
	m.Objects = append(m.Objects[:0], s.objects...)
	for i, o := range s.objects {
		o.become(&s.copies[i])
	}
	for i, o := range m.Statics[s.statics:] {
		if !o.ReadOnly && !o.passing() {
			o.become(&m.initial[s.statics+i])
			m.Objects = append(m.Objects, o)
		}
	}
	for _, o := range m.visited {
		if o.passing() {
			m.reset(o, cell.Unset)
			o.stain = 0
		}
	}
	m.visited = m.visited[:0]
	clear(m.free)
	m.escaped, m.CallsOut, m.havocked, m.stain, m.stainedUpTo = nil, 0, false, s.stain, 0
	m.epoch++
}

func (o *Object) become(saved *Object) {
	members := o.members
	*o = *saved
	o.members = members
}

// passing reports whether o is outside memory that each step finds afresh.
func (o *Object) passing() bool { return o.Given && o.Mark == 0 }

// Identity is the same for a global in all histories, and for the blocks of one size from one allocation.
func (o *Object) Identity() uint64 {
	switch {
	case o == nil:
		return 0
	case o.Decl != nil && o.Decl.Storage >= ir.Local:
		return cell.Scramble(cell.Scramble(o.Site) + uint64(o.Size))
	case o.Given && !o.passing():
		return 1
	}
	return uint64(o.Whole)
}
