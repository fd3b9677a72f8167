package state

import (
	"slices"
	"strings"

	"dspcheck/cr"
	"dspcheck/internal/ir"
	"dspcheck/regions/internal/budget"
	"dspcheck/regions/internal/entry"
)

// A Pause is a point at which memory may change behind a function's back.
type Pause struct {
	// Occasion says which entries may run.
	Occasion entry.Occasion
	// Polls says that the function tests a volatile value, as it does to wait for a
	// device. What a device was lent may have changed.
	Polls bool
	// Waits says that a loop goes on until the value changes.
	Waits bool
	// Foreign says that it waits for a variable that unseen code can name, and so may have run.
	Foreign bool
}

// noPause lets nothing change.
var noPause = Pause{Occasion: entry.Never}

// A timing says when interrupts may come in one function.
type timing struct {
	pauses map[*ir.Value]Pause // by load or store
	masked map[*ir.Value]bool  // the stores that are made with interrupts off
}

// PauseAt returns the pause before a load of f or after a store, and whether
// anything can change there. In a copy that [ir.Expand] made, each value pauses as its source does.
func (ix *Index) PauseAt(f *ir.Func, v *ir.Value) (Pause, bool) {
	if !v.Volatile && (v.Op != ir.Load || v.Block.Loop == nil) {
		return noPause, false
	}
	ix.mu.Lock()
	defer ix.mu.Unlock()
	p := ix.pauseAt(v)
	return p, p.Polls || ix.Interruptible(f, p.Occasion)
}

// Interruptible reports whether any entry may run on the given occasion, while f is under way.
func (ix *Index) Interruptible(f *ir.Func, on entry.Occasion) bool {
	return ix.everyone.Interrupts(ix.entries.Running(f), on)
}

func (ix *Index) pauseAt(v *ir.Value) Pause {
	if f := ix.homes[v.Source().Block]; f != nil {
		if p, ok := ix.timingOf(f).pauses[v.Source()]; ok {
			return p
		}
	}
	return noPause
}

func (ix *Index) timingOf(f *ir.Func) *timing {
	if t := ix.timings[f]; t != nil {
		return t
	}
	t := &timing{map[*ir.Value]Pause{}, map[*ir.Value]bool{}}
	tested, awaited := testedLoads(f)
	masked := make([]bool, len(f.Blocks)) // at the end of each block
	for _, b := range f.Blocks {
		off := b.Index > 0 && !slices.ContainsFunc(b.Preds, func(p *ir.Block) bool {
			if p.Index >= b.Index {
				return runsOtherCode(f.Blocks[b.Index : p.Index+1])
			}
			return !masked[p.Index]
		})
		for _, v := range b.Values {
			switch {
			case v.Op == ir.Call || v.Op == ir.Havoc:
				off = masks(v)
			case (v.Op == ir.Load || v.Op == ir.Store) && (v.Volatile || awaited[v]):
				p := ix.pauseFor(v, tested[v], awaited[v])
				if off || v.Op == ir.Store && initialises(f, v) && len(ix.cells(PlaceOf(v))) > 0 {
					p.Occasion = entry.Never
				}
				t.pauses[v] = p
			case v.Op == ir.Store && off:
				t.masked[v] = true
			}
		}
		masked[b.Index] = off
	}
	ix.timings[f] = t
	return t
}

// initialises reports whether v is part of an init function. Interrupts are not
// meant to use a module or an object between two stores that set it up.
func initialises(f *ir.Func, v *ir.Value) bool {
	if v.Via != nil {
		return entry.NamesInit(v.Via.Callee)
	}
	return entry.NamesInit(f.Name) && !strings.HasSuffix(f.Name, "main")
}

func runsOtherCode(blocks []*ir.Block) bool {
	return slices.ContainsFunc(blocks, func(b *ir.Block) bool {
		return slices.ContainsFunc(b.Values, func(v *ir.Value) bool { return v.Op == ir.Call || v.Op == ir.Havoc })
	})
}

// masks reports whether a call, or assembly that a helper brought in, turns interrupts off.
func masks(v *ir.Value) bool {
	if v.Op == ir.Call && v.Callee() != nil {
		return entry.MasksInterrupts(v.Callee().Name)
	}
	return v.Via != nil && entry.MasksInterrupts(v.Via.Callee)
}

// testedLoads returns the loads of f that decide a branch, and those among them
// that a loop waits for: they decide whether it goes on, and the loop itself does not move them.
func testedLoads(f *ir.Func) (tested, awaited map[*ir.Value]bool) {
	tested, awaited = map[*ir.Value]bool{}, map[*ir.Value]bool{}
	for _, b := range f.Blocks {
		if b.Kind != ir.If {
			continue
		}
		slice := behind(b.Control)
		waits := b.Loop != nil && (!b.Loop.Contains(b.Succs[0]) || !b.Loop.Contains(b.Succs[1])) &&
			!slices.ContainsFunc(slice, func(v *ir.Value) bool { return v.Op == ir.Phi && v.Block == b.Loop.Header })
		for _, v := range slice {
			if v.Op == ir.Load {
				tested[v] = true
				awaited[v] = awaited[v] || waits && b.Loop.Contains(v.Block) && (v.Volatile || standsStill(v, b.Loop, f))
			}
		}
	}
	return tested, awaited
}

// standsStill reports whether each iteration of l loads the same named place, and none stores to it.
func standsStill(load *ir.Value, l *ir.Loop, f *ir.Func) bool {
	place := PlaceOf(load)
	if slices.ContainsFunc(behind(load.Args[0]), func(v *ir.Value) bool {
		return (v.Op == ir.Phi || v.Op == ir.Load || v.Op == ir.Call) && l.Contains(v.Block)
	}) {
		return false
	}
	return !slices.ContainsFunc(f.Blocks[l.Header.Index:l.End], func(b *ir.Block) bool {
		return slices.ContainsFunc(b.Values, func(v *ir.Value) bool { return v.Op == ir.Store && PlaceOf(v).same(place) })
	})
}

func (ix *Index) pauseFor(v *ir.Value, tested, awaited bool) Pause {
	place := PlaceOf(v)
	p := Pause{Occasion: entry.Volatile, Polls: tested && v.Volatile, Waits: awaited}
	o, member := place.Object, ix.members[place.Field]
	switch {
	case o != nil:
		p.Foreign = v.Volatile && tested && !o.Static && (!o.Defined || awaited && ix.alias.Escapes(o))
		if o.Static && v.Volatile || awaited || tested && v.Volatile || ix.static(place) != nil {
			p.Occasion = entry.Shared
		}
	case member != nil && (ix.fields[place.Field] != nil || awaited && member.layout != nil && !member.layout.exposed):
		p.Occasion = entry.Shared
	case member == nil && awaited && v.Args[0].Op == ir.Param:
		p.Occasion = entry.Shared
		return p
	}
	if p.Occasion == entry.Shared && !ix.writersOf(place).Has(entry.Public, entry.Init) {
		p.Occasion = entry.Volatile
	}
	return p
}

type writerKey struct {
	object *ir.Object
	field  string
}

// writersOf returns the entries that may write p.
func (ix *Index) writersOf(p Place) entry.Group {
	if cells := ix.cells(p); len(cells) > 0 {
		return cells[0].writers
	}
	key := writerKey{p.Object, p.Field}
	g, known := ix.writers[key]
	if known {
		return g
	}
	member := ix.members[p.Field]
	distinct := member != nil && member.layout != nil && !member.layout.leaked[member.Offset] &&
		member.layout.alone(member.Offset, member.Type.Size)
	if member != nil && (distinct && !member.layout.exposed || p.Object == nil) {
		g = member.writers
	} else if p.Object != nil {
		if !distinct {
			member = nil
		}
		known, blind := ix.alias.KnownWriters(p.Object)
		if g = ix.writersAmong(known, member); blind {
			if _, ok := ix.blind[member]; !ok {
				ix.blind[member] = ix.writersAmong(ix.alias.BlindWriters(), member)
			}
			g = g.With(ix.blind[member])
		}
	}
	ix.writers[key] = g
	return g
}

// writersAmong returns the entries that lead to one of the functions. Given a member, it leaves out those that cannot write that.
func (ix *Index) writersAmong(funcs []*ir.Func, member *Cell) (g entry.Group) {
	for _, f := range funcs {
		if member == nil || ix.mayWrite(f, member) {
			g = g.With(ix.entries.Running(f))
		}
	}
	return g
}

// mayWrite reports whether f has a write that is not plainly of another member.
func (ix *Index) mayWrite(f *ir.Func, member *Cell) bool {
	return ix.wholesale[f] || slices.ContainsFunc(member.stores, func(s site) bool { return s.in == f })
}

// Disturbs reports whether another entry may write p on the given occasion, while f is under way.
func (ix *Index) Disturbs(f *ir.Func, on entry.Occasion, p Place) bool {
	if on == entry.Never {
		return false
	}
	ix.mu.Lock()
	defer ix.mu.Unlock()
	return ix.writersOf(p).Interrupts(ix.entries.Running(f), on)
}

// Resets reports whether the entries that may write c on the given occasion, while f
// is under way, only set it to constants, and returns their range.
func (ix *Index) Resets(f *ir.Func, on entry.Occasion, c *Cell) (cr.Interval, bool) {
	r := cr.Interval{Lo: cr.NoMax, Hi: cr.NoMin}
	if len(c.stores) > budget.FrameStores || len(c.copies()) > 0 {
		return r, false
	}
	for _, s := range c.stores {
		if !ix.entries.Running(s.in).Interrupts(ix.entries.Running(f), on) {
			continue
		}
		if s.Op != ir.Store || s.Args[1].Op != ir.Const || !c.Plain && !c.PerInstance() || !ir.Interchangeable(s.Args[1].Type, c.Type) || s.Args[1].Int < 0 {
			return r, false
		}
		r = cr.Interval{Lo: min(r.Lo, s.Args[1].Int), Hi: max(r.Hi, s.Args[1].Int)}
	}
	return r, r.Lo <= r.Hi
}

// WrittenBy reports whether an entry of one of the kinds may write p.
func (ix *Index) WrittenBy(p Place, kinds ...entry.Kind) bool {
	ix.mu.Lock()
	defer ix.mu.Unlock()
	return ix.writersOf(p).Has(kinds...)
}

// Lent reports whether unseen code or a device may have been given the address of p.
func (ix *Index) Lent(p Place) bool {
	o := p.Object
	if o.ReadOnly() || !ix.alias.Escapes(o) || !ix.alias.AddressTaken(o) {
		return false
	}
	ix.mu.Lock()
	defer ix.mu.Unlock()
	return slices.ContainsFunc(ix.footprintOf(o).exposed, func(s ir.Span) bool {
		return !p.Fixed || overlap(s, ir.Span{Start: p.Offset, End: p.Offset + p.Type.Size})
	})
}

// Endless reports whether a loop has no way out. Interrupts are what such a loop lives on, so its head is an occasion.
func Endless(f *ir.Func, l *ir.Loop) bool {
	return !slices.ContainsFunc(f.Blocks[l.Header.Index:l.End], func(b *ir.Block) bool {
		return slices.ContainsFunc(b.Succs, func(s *ir.Block) bool { return !l.Contains(s) })
	})
}

// OccasionOf returns what a Havoc lets in.
func OccasionOf(havoc *ir.Value) entry.Occasion {
	if movesBlock(havoc) {
		return entry.Never
	}
	return entry.Unseen
}

// occasionAt returns the widest occasion that v offers by itself or in its callees.
func (ix *Index) occasionAt(v *ir.Value) entry.Occasion {
	switch v.Op {
	case ir.Havoc:
		return OccasionOf(v)
	case ir.Load, ir.Store:
		return ix.pauseAt(v).Occasion
	case ir.Call:
		if Blocks(v) {
			return entry.Volatile
		}
		targets, complete := ix.alias.Targets(v.Source())
		widest := entry.Never
		for _, o := range targets {
			if o.Func != nil {
				widest = min(widest, ix.offerOf(o.Func))
			} else if modelOf(v) == nil {
				complete = false
			}
		}
		if !complete {
			return entry.Unseen
		}
		return widest
	default:
		return entry.Never
	}
}

// modelOf returns the model of a call's callee, if it says that the callee runs no other code.
func modelOf(call *ir.Value) *ir.Design {
	if f := call.Args[0]; f.Op == ir.Addr && f.Object.Design != nil && f.Object.Design.Complete {
		return f.Object.Design
	}
	return nil
}

// Blocks reports whether a call runs no other code, but may wait for the outside world while interrupts come.
func Blocks(call *ir.Value) bool {
	d := modelOf(call)
	return d != nil && (len(d.Regions) == 0 || d.ReceivesResult || slices.ContainsFunc(d.Regions, func(r ir.Region) bool { return r.Received || r.Late }))
}

// offerOf returns the widest occasion in f and its callees. A recursion is taken to offer any.
func (ix *Index) offerOf(f *ir.Func) entry.Occasion {
	widest, known := ix.offers[f]
	if known || ix.alias.Recursive(f) {
		return widest
	}
	widest = entry.Never
	if slices.ContainsFunc(f.Loops, func(l *ir.Loop) bool { return Endless(f, l) }) {
		widest = entry.Volatile
	}
	for _, b := range f.Blocks {
		for _, v := range b.Values {
			if widest != entry.Unseen {
				widest = min(widest, ix.occasionAt(v))
			}
		}
	}
	ix.offers[f] = widest
	return widest
}
