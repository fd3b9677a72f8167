package state

import (
	"maps"
	"slices"

	"dspcheck/internal/ir"
	"dspcheck/regions/internal/budget"
	"dspcheck/regions/internal/entry"
)

// A Frame is a few cells that belong together: statics, or the fields of one type.
type Frame struct {
	Cells []*Cell

	index    *Index
	links    [][2]*Cell        // the pairs whose values bear on each other
	modes    map[*Cell][]int64 // the cells that say what state a machine is in, with their values
	users    entry.Group       // the entries that rely on the invariants, or write the cells
	touchers map[*ir.Func]bool // the functions that lead to such a user
	writers  entry.Group
	solitary bool // only code that cannot interrupt the writers relies on it
	resumed  bool // a long jump may lead to a user
	helpers  map[*ir.Func]bool
	helped   []site // the calls of the helpers
	setUp    setUp
	solution
}

// Frames returns the frames that may tell more about the given places. Each list
// holds the places that one access depends on.
func (ix *Index) Frames(wanted [][]Place) []*Frame {
	ix.mu.Lock()
	defer ix.mu.Unlock()
	var frames []*Frame
	holding := map[*Cell][]*Frame{}
	for _, places := range wanted {
		for _, seeds := range ix.seeds(places) {
			if slices.ContainsFunc(holding[seeds[0]], func(fr *Frame) bool { return fr.holdsAll(seeds) }) {
				continue
			}
			fr := ix.grow(seeds)
			for _, c := range fr.Cells {
				if holding[c] = append(holding[c], fr); len(holding[c]) == 1 && c.overshoots() && (len(fr.Cells) > 1 || ix.watched(c)) {
					frames = append(frames, &Frame{index: ix, Cells: []*Cell{c}, solitary: true})
				}
			}
			if len(holding[seeds[0]]) <= budget.FramesPerCell {
				frames = append(frames, fr)
			}
		}
	}
	return slices.DeleteFunc(frames, func(fr *Frame) bool { return !fr.survey() })
}

// seeds sorts the cells of some places into those that can share a frame.
func (ix *Index) seeds(places []Place) [][]*Cell {
	var groups [][]*Cell
	for _, p := range places {
		for _, c := range ix.cells(p) {
			i := slices.IndexFunc(groups, func(g []*Cell) bool { return g[0].fits(c) })
			switch {
			case ix.adrift(c):
			case i < 0:
				groups = append(groups, []*Cell{c})
			case !slices.Contains(groups[i], c) && len(groups[i]) < budget.FrameCells/2:
				groups[i] = append(groups[i], c)
			}
			if c.Object != nil && !c.Lent {
				break
			}
		}
	}
	return groups
}

// fits reports whether c and d can be in one frame.
func (c *Cell) fits(d *Cell) bool {
	return c == d || !c.Each && !d.Each && c.layout == d.layout && (c.layout == nil || tagOf(c.Field) == tagOf(d.Field))
}

// overshoots reports whether one entry alone writes c, and may step it past its
// limit before setting it back. An interrupt may then see what the owner never does.
func (c *Cell) overshoots() bool {
	twice := func(s site) bool {
		return slices.ContainsFunc(c.stores, func(t site) bool { return t.in == s.in && t.Value != s.Value })
	}
	return c.stepped && len(c.stores) <= budget.FrameStores && !c.writers.Interrupts(c.writers, entry.Shared) && slices.ContainsFunc(c.stores, twice)
}

// watched reports whether an entry that can interrupt the writers of c reads it.
func (ix *Index) watched(c *Cell) bool {
	return slices.ContainsFunc(c.loads, func(s site) bool { return ix.entries.Running(s.in).Interrupts(c.writers, entry.Unseen) })
}

func (fr *Frame) holdsAll(cells []*Cell) bool {
	return !slices.ContainsFunc(cells, func(c *Cell) bool { return !slices.Contains(fr.Cells, c) })
}

// survey finds who uses the frame, and reports whether its invariants can be verified.
func (fr *Frame) survey() bool {
	ix := fr.index
	fr.users, fr.writers, fr.touchers = entry.Group{}, entry.Group{}, map[*ir.Func]bool{}
	for _, c := range fr.Cells {
		fr.writers = fr.writers.With(c.writers)
	}
	fr.helpers, fr.helped = fr.findHelpers()
	var work []*ir.Func
	for _, c := range fr.Cells {
		for i, s := range slices.Concat(c.stores, c.loads, c.copies()) {
			if i < len(c.stores) || !fr.shuns(s.in) {
				fr.users, work = fr.users.With(ix.entries.Running(s.in)), append(work, s.in)
			}
		}
	}
	for ; len(work) > 0; work = work[1:] {
		if f := work[0]; !fr.touchers[f] {
			fr.touchers[f], work = true, append(work, ix.alias.Callers(f)...)
		}
	}
	fr.resumed = slices.ContainsFunc(ix.resumed, func(f *ir.Func) bool { return fr.touchers[f] })
	// A callee that writes through a pointer does not know what it breaks, so nothing may rely on it meanwhile.
	blind := func(c *Cell) bool {
		return len(c.stores) > budget.FrameStores || slices.ContainsFunc(c.stores, func(s site) bool { return s.Op == ir.Call && fr.yields(s.in, s.Value) })
	}
	if slices.ContainsFunc(fr.Cells, blind) {
		fr.Cells = slices.DeleteFunc(fr.Cells, blind)
		return len(fr.Cells) > 0 && fr.survey()
	}
	fr.setUp = fr.findSetUp()
	return true
}

// copies returns the block writes of whole structures that hold c. A copy relies on its source.
func (c *Cell) copies() []site {
	if c.layout == nil {
		return nil
	}
	return c.layout.blocks
}

func (fr *Frame) shuns(f *ir.Func) bool {
	return fr.solitary && fr.index.entries.Running(f).Interrupts(fr.writers, entry.Unseen)
}

// Writers returns the functions whose transitions [Frame.Solve] needs.
func (fr *Frame) Writers() []*ir.Func {
	var list []*ir.Func
	sites := slices.Clone(fr.helped)
	for _, c := range fr.Cells {
		sites = append(sites, c.stores...)
	}
	for _, s := range sites {
		if !slices.Contains(list, s.in) && !fr.helpers[s.in] {
			list = append(list, s.in)
		}
	}
	return list
}

// UsedBy reports whether f itself reads or writes one of the cells.
func (fr *Frame) UsedBy(f *ir.Func) bool {
	return slices.ContainsFunc(fr.Cells, func(c *Cell) bool {
		return slices.ContainsFunc(slices.Concat(c.loads, c.stores), func(s site) bool { return s.in == f })
	})
}

// Served returns the functions that may take the invariants for granted at their entry, in no order.
func (fr *Frame) Served() []*ir.Func {
	return slices.DeleteFunc(slices.Collect(maps.Keys(fr.touchers)), func(f *ir.Func) bool { return fr.shuns(f) || fr.helpers[f] })
}

// Yields reports whether the invariants must hold when f comes to the value v, or,
// for a store, just after. They then hold when v is done.
func (fr *Frame) Yields(f *ir.Func, v *ir.Value) bool {
	fr.index.mu.Lock()
	defer fr.index.mu.Unlock()
	return fr.yields(f, v)
}

func (fr *Frame) yields(f *ir.Func, v *ir.Value) bool {
	switch v.Op {
	case ir.Call:
		if fr.HelpedBy(v) {
			return false
		}
		if fr.callsUser(v) || fr.resumed && fr.index.occasionAt(v) == entry.Unseen {
			return true
		}
	case ir.Copy:
		return slices.ContainsFunc(fr.Cells[0].copies(), func(s site) bool { return s.Value == v.Source() })
	case ir.Load, ir.Store, ir.Havoc:
	default:
		return false
	}
	running := fr.index.entries.Running(f)
	return fr.users.Interrupts(running, entry.Unseen) && fr.users.Interrupts(running, fr.index.occasionAt(v))
}

func (fr *Frame) callsUser(call *ir.Value) bool {
	targets, _ := fr.index.alias.Targets(call.Source())
	return slices.ContainsFunc(targets, func(o *ir.Object) bool { return fr.touchers[o.Func] })
}

// YieldsIn reports whether the invariants must hold at the head of a loop of f.
func (fr *Frame) YieldsIn(f *ir.Func, l *ir.Loop) bool {
	fr.index.mu.Lock()
	defer fr.index.mu.Unlock()
	if Endless(f, l) && fr.users.Interrupts(fr.index.entries.Running(f), entry.Volatile) {
		return true
	}
	return slices.ContainsFunc(f.Blocks[l.Header.Index:l.End], func(b *ir.Block) bool {
		return slices.ContainsFunc(b.Values, func(v *ir.Value) bool { return fr.yields(f, v) || fr.writtenBy(v.Source()) })
	})
}

func (fr *Frame) writtenBy(v *ir.Value) bool {
	return fr.HelpedBy(v) || v.Op >= ir.Store && v.Op <= ir.Call && slices.ContainsFunc(fr.Cells, func(c *Cell) bool {
		return slices.ContainsFunc(c.stores, func(s site) bool { return s.Value == v })
	})
}

// Glimpsed reports whether an interrupt may see the value of a plain store of f, however soon it is replaced.
func (fr *Frame) Glimpsed(f *ir.Func, store *ir.Value) bool {
	fr.index.mu.Lock()
	defer fr.index.mu.Unlock()
	return fr.writtenBy(store.Source()) && !fr.index.timingOf(fr.index.homes[store.Source().Block]).masked[store.Source()] && !initialises(f, store) &&
		fr.users.Interrupts(fr.index.entries.Running(f), entry.Volatile)
}

// Bounds reports whether an invariant limits the value of c, or the block that it points into.
func (fr *Frame) Bounds(c *Cell) bool {
	i := slices.Index(fr.Cells, c)
	return slices.ContainsFunc(fr.invariants, func(known *claim) bool {
		return slices.ContainsFunc(known.sum[:], func(t term) bool { return t.times != 0 && t.cell == i && (t.part != value || !c.IsPointer()) })
	})
}
