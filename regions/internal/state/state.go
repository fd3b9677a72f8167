// Package state knows what a program keeps between calls, and who may change it when.
//
// A [Cell] is a scalar that only visible code writes: a static variable, every
// element of a static array, or one field of every structure of a type. A few
// cells that belong together form a [Frame], and a frame has invariants, such as
// "used <= capacity" or "in state BODY, at < length".
//
// # Induction over the entries
//
// A frame's invariants hold whenever control passes from one user of its cells to
// another: at a function's entry and return, at a call that may lead to a user,
// where an interrupt that uses them may come, and at the head of a loop that has
// any of these. Between two such points a function may break them as it likes.
// So each function is checked by itself, and only those that write a cell need
// be. The engine turns each of them into a list of [Transition], and
// [Frame.Solve] starts from the initial values and weakens its claims until no
// transition breaks one. As with a loop, only this induction has to be sound.
//
// Frames are made only for the cells that an unproved access depends on.
//
// # Interference
//
// Other entries run at an [entry.Occasion]: a volatile access, a wait, or a call of
// unseen code. What lies between two occasions is taken to be atomic, as it is in
// any program without a data race, and as the compiler takes it to be.
package state

import (
	"sync"

	"dspcheck/alias"
	"dspcheck/internal/ir"
	"dspcheck/regions/internal/entry"
)

// A Place is a scalar in memory, as far as an evaluation can name it.
type Place struct {
	Object *ir.Object // the global that it lies in, or nil
	Offset int64      // in Object, if Fixed
	Fixed  bool
	Field  string // as in ir.Value
	Type   *ir.Type
}

// A Cell is an integer or a pointer that only visible code writes.
type Cell struct {
	Name   string
	Object *ir.Object // nil for a field of every structure of a type
	Offset int64      // in the object or the structure
	Each   bool       // it stands for every element of Object
	Field  string
	Type   *ir.Type
	// Lent says that callees are handed a pointer through which they write it.
	Lent bool
	// Roams says that it is written through a pointer that is not a plain offset from its object.
	Roams bool
	// Plain says that it is a static which no write with a varying address comes near.
	Plain bool
	// Target is the one array that a pointer ever points into, if there is one.
	Target Array

	// The rest is for this package alone, so no cached evaluation depends on it.
	layout *layout `snapshot:"-"` // of the structure, if Object is nil
	loads  []site  `snapshot:"-"`
	// stores has the stores and block writes, and for a lent cell the calls that it is lent to.
	stores   []site      `snapshot:"-"`
	stepped  bool        `snapshot:"-"` // some store adds to or subtracts from its old value
	volatile bool        `snapshot:"-"`
	writers  entry.Group `snapshot:"-"`
}

// An Array is a global array, or an array member of a global. The zero Array is none.
type Array struct {
	Object *ir.Object
	ir.Span
}

// A site is a value with its function.
type site struct {
	*ir.Value
	in *ir.Func
}

// An Index answers questions about the state of one program. It is safe for concurrent use.
type Index struct {
	alias   *alias.Info
	entries *entry.Set
	*census

	mu         sync.Mutex
	footprints map[*ir.Object]*footprint
	statics    map[cellKey]*Cell // nil if it is no cell
	uses       map[*ir.Func]uses
	writers    map[writerKey]entry.Group
	blind      map[*Cell]entry.Group // the writers through unknown pointers, by member
	modes      map[*Cell][]int64
	timings    map[*ir.Func]*timing
	offers     map[*ir.Func]entry.Occasion
}

// New indexes a linked program. It makes one pass over the code, and leaves the rest until it is asked.
func New(prog *ir.Program, info *alias.Info, entries *entry.Set) *Index {
	return &Index{
		alias: info, entries: entries, census: takeCensus(prog, info, entries),
		footprints: map[*ir.Object]*footprint{}, statics: map[cellKey]*Cell{}, uses: map[*ir.Func]uses{},
		writers: map[writerKey]entry.Group{}, blind: map[*Cell]entry.Group{}, timings: map[*ir.Func]*timing{},
		offers: map[*ir.Func]entry.Occasion{}, modes: map[*Cell][]int64{},
	}
}

// Cells returns the cells that p is. A field of a static structure may be two: one
// of the object, which comes first, and one of its type.
func (ix *Index) Cells(p Place) []*Cell {
	ix.mu.Lock()
	defer ix.mu.Unlock()
	return ix.cells(p)
}

func (ix *Index) cells(p Place) []*Cell {
	var list []*Cell
	if p.Object != nil {
		if c := ix.static(p); c != nil {
			list = append(list, c)
		}
	}
	if c := ix.fields[p.Field]; c != nil && c.Type.Size == p.Type.Size && c.Type.Kind == p.Type.Kind {
		list = append(list, c)
	}
	return list
}

// Private reports whether p is state that callers outside the program cannot be
// asked to see to: they cannot name it, or the code manages it itself.
func (ix *Index) Private(p Place) bool {
	if o := p.Object; o != nil && (o.Static || !ix.alias.Escapes(o)) {
		return true
	}
	if p.Field != "" {
		return ix.managed[p.Field]
	}
	if p.Object == nil {
		return false
	}
	ix.mu.Lock()
	defer ix.mu.Unlock()
	for _, a := range ix.footprintOf(p.Object).accesses {
		if a.Op == ir.Store && (steps(a.Value) || allocates(a.Value)) {
			return true
		}
	}
	return false
}

// Stepped reports whether the code moves a field on from its old value.
func (ix *Index) Stepped(field string) bool {
	return ix.members[field] != nil && ix.members[field].stepped
}

func (c *Cell) addStore(s site, running entry.Group) {
	c.stores, c.writers = append(c.stores, s), c.writers.With(running)
	if s.Op == ir.Store {
		c.stepped, c.volatile = c.stepped || steps(s.Value), c.volatile || s.Volatile
	}
}

// IsPointer reports whether the cell holds a pointer.
func (c *Cell) IsPointer() bool { return c.Type.Kind == ir.Pointer }

// PerInstance reports whether the cell exists many times, and a pointer says which is meant.
func (c *Cell) PerInstance() bool { return c.Object == nil || c.Each }
