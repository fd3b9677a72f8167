package witness

import (
	"slices"

	"dspcheck/internal/ir"
	"dspcheck/regions/internal/witness/cell"
	"dspcheck/regions/internal/witness/decode"
	"dspcheck/regions/internal/witness/memory"
	"dspcheck/regions/internal/witness/meter"
)

// control follows what the course of a run depends on, and passes the tags of
// conditions on to what their branches assign.
type control struct {
	meter    *meter.Meter
	mem      *memory.Memory
	stack    *stack
	world    *world
	cache    *decode.View
	progress *progress
	history  *recorder // nil unless the run is a step of a history
	probing  bool      // the run watches one site

	branches []openBranch
	guards   []guard
	ambient  cell.Tag // what getting this far depended on
	steered  cell.Tag // the sources that decided a branch, an address or a size
	cycled   bool     // the run has come round a loop that never ends
	blind    bool     // code was passed over for want of a value
}

// An openBranch is a branch on a tagged condition whose arms have not yet
// rejoined. All that runs meanwhile is reached because of that condition, and
// all that either arm may assign takes its tag when they do rejoin.
type openBranch struct {
	block  *ir.Block
	region *decode.Region
	cond   cell.Tag
}

// maxOutsideTrips ends a loop whose length is an outside value. Nothing that it
// goes on to do could be evidence.
const maxOutsideTrips = 64

// branch takes an edge when more than moves are involved, and returns the edge
// that was really taken. It returns nil if the frame is to be left.
func (c *control) branch(f *frame, e *decode.Edge, cond cell.Value) *decode.Edge {
	c.cycled = c.cycled || e.Endless
	switch {
	case e.Back && c.spent():
		return nil
	case e.Parked:
		c.meter.Stop(meter.Idle)
		return nil
	case cond.T.Has(cell.Poison):
		return c.skip(f, e.From)
	case cond.T.Has(cell.ViewBits):
		e = c.nonNull(f, e)
		cond.T = compareApart(ir.Ne, cond, cell.Value{}, c.mem.ObjectOf(cond), nil).T
	}
	if cond.T&^cell.Counter != 0 {
		c.open(f, e, cond.T)
	}
	if c.meter.Status != meter.Running {
		return nil
	}
	c.arrive(f, e)
	return e
}

// nonNull returns the first edge of the block that e leaves.
func (c *control) nonNull(f *frame, e *decode.Edge) *decode.Edge {
	return &f.code.Edges[slices.IndexFunc(f.code.Edges, func(other decode.Edge) bool { return other.From == e.From })]
}

func (c *control) open(f *frame, e *decode.Edge, cond cell.Tag) {
	c.steered, c.stack.block = c.steered|cond, e.From
	c.meter.Steps -= 2
	if c.history != nil {
		c.history.took(f, e, cond)
	} else {
		c.progress.cover(f, e, cond)
	}
	own := c.branches[f.branches:]
	i := len(own) - 1
	for i >= 0 && own[i].block != e.From {
		i--
	}
	if i < 0 {
		c.branches = append(c.branches, openBranch{block: e.From, region: c.cache.Region(f.code, e.From)})
		own, i = c.branches[f.branches:], len(own)
		f.join = own[i].region.Join
	}
	b := &own[i]
	if cond.Has(cell.Counter) && cond.Has(cell.Raw|cell.Input) {
		cond |= cell.Length // the count itself is the condition
	}
	if cond.Has(cell.Length) && c.guarded(cond, true, false) {
		cond &^= cell.Length
	}
	// A list, string or tree that callers provide has the length that they give it.
	// So has a search for one datum, however often that is compared.
	l := b.region.Sentinel
	if again := l != nil && f.trip(l) > 0; cond.Has(cell.Input|cell.Foreign) && (f.recursive || again) || again && f.seeks(e.From.Control, l) {
		cond = cond&^cell.OriginBits | cell.Length
	}
	if cond.Has(cell.AtUpper | cell.AtLower) {
		c.addGuard(guard{cond, len(c.stack.frames), f.code.Fn.Blocks[e.To]})
	}
	b.cond = cond | b.cond&(cell.Influence|cell.Kept)
	if l := e.From.Loop; cond.Has(cell.Length) && b.region.Leaves && !c.probing && f.trip(l) > maxOutsideTrips {
		c.meter.Stop(meter.Lost)
	}
}

// seeks reports whether a test compares raw data from before the loop, or what
// the loop has made of that.
func (f *frame) seeks(test *ir.Value, l *ir.Loop) bool {
	operands := []*ir.Value{test}
	if decode.IsComparison(test.Op) {
		operands = test.Args
	}
	return slices.ContainsFunc(operands, func(v *ir.Value) bool {
		if divides(v) || v.Op == ir.Phi && slices.ContainsFunc(v.Args, divides) {
			return false
		}
		return (v.Block == nil || !l.Contains(v.Block) || f.code.Roles[v.ID]&decode.Carrying != 0) && f.value(v).T.Has(cell.Raw)
	})
}

// arrive takes an edge and closes the branches that rejoin at its end.
func (c *control) arrive(f *frame, e *decode.Edge) {
	first := len(c.branches)
	for first > f.branches && c.branches[first-1].region.Join == e.To {
		first--
		c.close(f, c.branches[first])
	}
	c.meter.Steps -= e.Follow(f.regs)
	for _, b := range c.branches[first:] {
		for _, reg := range b.region.Phis {
			f.regs[reg].T = b.assigned(f.regs[reg].T)
		}
	}
	c.branches, f.join = c.branches[:first], decode.NoJoin
	if first > f.branches {
		f.join = c.branches[first-1].region.Join
	}
}

// assigned is the tag of a variable that an arm of the branch may assign. If
// the variable is the raw data that the branch found at its upper edge, the
// branch is a clamp, and has confined it.
func (b openBranch) assigned(t cell.Tag) cell.Tag {
	if t.Has(cell.Raw) && b.cond.Has(cell.AtUpper) && t&cell.OriginBits == b.cond&cell.OriginBits && (b.region.Live == nil || !b.region.Leaves) {
		return t.Confined() | b.cond&cell.Influence&^cell.Length
	}
	return t | b.cond&cell.Influence
}

// close taints what the arms of a branch may have assigned, but for the phis.
func (c *control) close(f *frame, b openBranch) {
	r, t := b.region, b.cond&cell.Influence
	if r.Fatal {
		c.ambient |= t
	} else if r.Effects.Stops {
		c.ambient |= t &^ cell.Length
	}
	if t == 0 {
		return
	}
	for _, reg := range r.Live {
		f.regs[reg].T |= t
	}
	c.meter.Steps -= int64(len(r.Effects.Writes))
	for _, w := range r.Effects.Writes {
		o, lo, hi := c.world.locate(f, w)
		switch {
		case o == nil || lo >= hi:
		case w.Exact && hi-lo <= 8:
			if n, old := c.mem.Read(o, lo, hi-lo); !old.Has(cell.Unset|cell.Poison) && b.assigned(old) != old {
				c.mem.Write(o, lo, hi-lo, n, b.assigned(old))
				if c.history != nil && o.Mark != 0 {
					c.history.retagged(o, lo, n, old, b.assigned(old))
				}
			}
		default:
			o.AddStain(lo, hi, t)
		}
	}
	if r.Effects.Wild {
		// A timer that runs out and calls back makes no length of all else that is kept.
		if c.history != nil && !r.Leaves {
			t &^= cell.Length
		}
		c.mem.StainAll(t)
	}
}

// leave closes the branches of a frame that returns result.
func (c *control) leave(f *frame, result cell.Value) cell.Value {
	for _, b := range c.branches[f.branches:] {
		c.close(f, b)
		if !b.region.Fatal {
			result.T = b.assigned(result.T)
		}
	}
	c.branches = c.branches[:f.branches]
	if len(c.guards) > 0 {
		c.guards = slices.DeleteFunc(c.guards, func(g guard) bool { return g.depth >= len(c.stack.frames) })
	}
	return result
}

// skip passes over both arms of a branch on poison, and poisons all that they
// may assign.
func (c *control) skip(f *frame, branch *ir.Block) *decode.Edge {
	r := c.cache.Region(f.code, branch)
	c.blind = true
	c.meter.Steps -= int64(4 + len(r.Effects.Writes))
	if !c.spent() && r.Effects.Stops {
		c.meter.Stop(meter.Lost)
	}
	if c.meter.Status != meter.Running {
		return nil
	}
	c.world.spoilEffects(f, r.Effects)
	if r.Entry == nil {
		return nil
	}
	for _, reg := range r.Live {
		f.regs[reg] = cell.Poisoned
	}
	c.arrive(f, r.Entry)
	for _, reg := range r.Phis {
		f.regs[reg] = cell.Poisoned
	}
	return r.Entry
}

// spent reports whether the run has used up its steps, and stops it if so.
func (c *control) spent() bool {
	if c.meter.Steps < 0 && !c.steered.Has(cell.SourceBits) {
		c.meter.Steps, c.meter.Reserve = c.meter.Steps+c.meter.Reserve, 0
	}
	if c.meter.Steps < 0 {
		c.meter.Stop(meter.OverBudget)
	}
	return c.meter.Steps < 0
}

// path returns the tag of all the conditions under which the run got here. A test
// of the admitted datum, which is the index itself, is no test of a length.
func (c *control) path(admitted cell.Tag) cell.Tag {
	t := c.ambient
	for _, b := range c.branches {
		if admitted != 0 && b.cond&cell.OriginBits == admitted {
			b.cond &^= cell.Length
		}
		t |= b.cond & cell.Influence
		if b.cond.Has(cell.Wrapped) {
			t = t&^cell.OriginBits | b.cond&(cell.Wrapped|cell.OriginBits)
		}
	}
	return t
}

// justEntered reports whether every loop whose length is an outside value is in
// its first iteration.
func (c *control) justEntered() bool {
	end := len(c.branches)
	for _, f := range slices.Backward(c.stack.frames) {
		if f.recursive {
			return false
		}
		for _, b := range c.branches[f.branches:end] {
			if l := b.block.Loop; b.cond.Has(cell.Length) && l != nil && f.trip(l) > 0 {
				return false
			}
		}
		end = f.branches
	}
	return !c.ambient.Has(cell.Length)
}
