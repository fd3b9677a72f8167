// Package memory is the interpreter's memory. Every byte has a tag, and every
// pointer has a view: the object, or the array member, that it may reach.
// It tells which limit an access passes, and leaves judging that to its caller.
package memory

import (
	"dspcheck/internal/ir"
	"dspcheck/regions/internal/witness/cell"
	"dspcheck/regions/internal/witness/decode"
	"dspcheck/regions/internal/witness/meter"
	"dspcheck/regions/internal/witness/trial"
)

// A Memory holds the objects of one run, and the views that pointers have of them.
type Memory struct {
	meter       *meter.Meter
	cache       *decode.View
	PointerSize int64
	start       bool                  // globals hold their initial images
	CheckAll    bool                  // every access takes the slow path
	Exposed     func(*ir.Object) bool // if it is false for a global, no unseen code writes that
	Running     *ir.Func              // the function that was called from outside

	history *Premises // nil unless the run is a history
	initial []Object  // in a history, each of Statics as it was made
	visited []*Object // the passing objects that this step has drawn content for
	epoch   int       // pages and page tables of earlier epochs belong to snapshots

	views         []View
	Objects       []*Object
	globals       map[*ir.Object]*Object
	Statics       []*Object // the values of globals, in order
	free          map[*ir.Object][]*Object
	recentMembers [16]struct {
		key  memberKey
		view cell.Tag
	}

	escaped     []*Object
	CallsOut    int      // how often code that is not known has run
	havocked    bool     // every global may have changed
	stain       cell.Tag // on all memory
	stainedUpTo int      // the objects that have it
}

// New returns a memory without objects. Unless start is set, the globals
// that the program writes hold outside content.
func New(run *meter.Meter, cache *decode.View, pointerBits int, start bool) Memory {
	return Memory{
		meter: run, cache: cache, PointerSize: int64(pointerBits / 8), start: start,
		views: make([]View, 1, 8), globals: map[*ir.Object]*Object{}, free: map[*ir.Object][]*Object{},
	}
}

// ViewOf returns the view that a pointer has. That of a fixed address has no object.
func (m *Memory) ViewOf(p cell.Value) *View { return &m.views[p.T.View()] }

const (
	pageBits  = 8
	pageSize  = 1 << pageBits
	nearPages = 1 << 16 // kept in a slice; the rest are in a map
	// Far is the limit of an object that has no known size, in both directions.
	Far = 1 << 61
)

// An Object is one instance of a variable or block, or the memory behind an
// input pointer. Its pages come into being when they are written.
type Object struct {
	Whole   cell.Tag // the view of all of it
	Checked bool     // every access takes the slow path
	Written bool
	Mark    cell.Tag // on all that is loaded from it
	Given   bool     // made up for a history, and so neither null nor any other object
	// Descriptors is an array of structures in which a history has set a volatile member.
	// Once unseen code or a register has its address, it is a Device's, which writes only those members.
	Descriptors, Device bool
	retired             bool
	epoch               int // of near and far
	// A stain is a tag for all that is loaded between two offsets.
	stain            cell.Tag
	stainLo, stainHi int64
	near             []*page
	far              map[int64]*page

	Blank   cell.Tag  // of a byte never written: 0, poison or unset
	image   *ir.Image // of the bytes never written, or nil for zeros
	Preset  bool      // its initialiser is not all zeros
	Content content   // what unset bytes stand for

	Decl      *ir.Object // nil behind an input pointer
	Site      uint64     // stands for the allocation of a local or heap object
	Size      int64      // or far
	SizeTag   cell.Tag
	ReadOnly  bool
	escaped   bool          // a function without a body may hold its address
	Place     *trial.Place  // of its address; see placeOfObject
	Source    *trial.Source // of its samples
	Elsewhere bool          // the result of an unknown call, which may be any escaped object
	Spans     []Span
	members   map[memberKey]cell.Tag
}

// A content is a kind of memory that comes from outside.
type content uint8

const (
	Samples  content = iota // data throughout
	settings                // a global whose value is not known: arrays are data, the rest is inputs
	Mixed                   // behind a pointer that no design names: fields are inputs, the rest is data
)

// A View is an object as a pointer may use it.
type View struct {
	Lo, Hi int64 // the bytes that every limit allows
	Obj    *Object
	member *ir.Value // that narrowed it last, or nil
	start  int64     // of that member
	parent cell.Tag  // the view that was narrowed
	Based  int       // numbers the parameter that the pointer came through, if restrict matters
}

// AddView returns the tag of a pointer that has a new view.
func (m *Memory) AddView(v View) cell.Tag {
	if len(m.views) == cell.MaxViews {
		m.meter.Stop(meter.OverBudget)
		return 0
	}
	m.meter.Allocated(64)
	m.views = append(m.views, v)
	return cell.ViewTag(len(m.views) - 1)
}

// ObjectOf returns the object that p points into, or nil for a fixed address.
func (m *Memory) ObjectOf(p cell.Value) *Object { return m.views[p.T.View()].Obj }

// NewObject gives o its view. A negative size is not known.
func (m *Memory) NewObject(o *Object, size int64) *Object {
	v := View{Hi: size, Obj: o}
	if size < 0 {
		v.Lo, v.Hi = -Far, Far
	}
	o.Size, o.Whole = v.Hi, m.AddView(v)
	o.Checked = o.Checked || m.CheckAll
	m.Objects = append(m.Objects, o)
	m.meter.Allocated(256)
	return o
}

func (o *Object) page(index int64) *page {
	if uint64(index) < uint64(len(o.near)) {
		return o.near[index]
	}
	if o.far == nil {
		return nil
	}
	return o.far[index]
}

// AddStain adds t to all that is loaded between two offsets.
func (o *Object) AddStain(lo, hi int64, t cell.Tag) {
	if t == 0 || o.ReadOnly {
		return
	}
	if o.stain != 0 {
		lo, hi = min(lo, o.stainLo), max(hi, o.stainHi)
	}
	o.stain, o.stainLo, o.stainHi = o.stain|t, lo, hi
}

// StainAt returns what a load of those bytes adds to its tag.
func (o *Object) StainAt(at, size int64) cell.Tag {
	if o.stain != 0 && at < o.stainHi && at+size > o.stainLo {
		return o.stain | o.Mark
	}
	return o.Mark
}
