package witness

import (
	"slices"

	"dspcheck/internal/ir"
)

// A region is the code between a branch and the block where its arms rejoin:
// all that the branch's condition can influence.
type region struct {
	join  int32
	entry *edge   // some edge from the region to the join; nil for noJoin
	phis  []int32 // of the join, where the arms disagree
	// live holds the values that a loop computes in the region for use after it.
	live     []int32
	effects  *effects
	fatal    bool     // one arm of the branch itself never returns
	leaves   bool     // one arm leaves the loop
	sentinel *ir.Loop // the loop that the branch may leave, if no counter limits it
}

func (c *Cache) region(code *code, branch *ir.Block) *region {
	return code.regions.get(branch, func() *region { return c.newRegion(code, branch) })
}

func (c *Cache) newRegion(code *code, branch *ir.Block) *region {
	f := code.flow
	r := &region{join: int32(f.join[branch.Index])}
	inside, stops := f.between(branch)
	r.effects = c.effectsOf(code, inside, maxSummaryDepth)
	r.effects.stops = r.effects.stops || stops
	for _, s := range branch.Succs {
		r.fatal = r.fatal || f.fatal(branch, s) || s.Kind == ir.Stop
		if l := branch.Loop; l != nil && !l.Contains(s) {
			r.leaves = true
			if !f.counted(l) {
				r.sentinel = l
			}
		}
	}
	if r.join != noJoin {
		arrives := func(b *ir.Block) bool { return b == branch || inside[b.Index] }
		r.entry = &code.edges[slices.IndexFunc(code.edges, func(e edge) bool { return e.to == r.join && arrives(e.from) })]
		r.phis = code.disputedPhis(code.fn.Blocks[r.join], arrives, inside)
		if branch.Loop != nil {
			r.live = code.liveAfter(inside)
		}
	}
	return r
}

// between marks the blocks after a branch and before its join, and reports
// whether control may end among them.
func (f *flow) between(branch *ir.Block) (inside []bool, stops bool) {
	inside = make([]bool, len(f.fn.Blocks))
	join := f.join[branch.Index]
	for work := []*ir.Block{branch}; len(work) > 0; work = work[1:] {
		b := work[0]
		for _, s := range b.Succs {
			switch {
			case f.fatal(b, s):
				stops = true
			case s.Index != join && !inside[s.Index]:
				inside[s.Index] = true
				stops = stops || s.Kind == ir.Stop || join == noJoin && !f.returns[s.Index]
				work = append(work, s)
			}
		}
	}
	return inside, stops
}

func definedIn(v *ir.Value, blocks []bool) bool {
	return v.Block != nil && !isFixed(v) && blocks[v.Block.Index]
}

func (c *code) disputedPhis(join *ir.Block, arrives func(*ir.Block) bool, inside []bool) []int32 {
	var regs []int32
	for _, phi := range join.Phis() {
		var first *ir.Value
		for i, arg := range phi.Args {
			if !arrives(join.Preds[i]) {
				continue
			}
			if definedIn(arg, inside) || first != nil && !sameAddress(first, arg, 1) {
				regs = append(regs, c.reg[phi.ID])
				break
			}
			first = arg
		}
	}
	return regs
}

func (c *code) liveAfter(inside []bool) []int32 {
	var regs []int32
	use := func(v *ir.Value) {
		if v != nil && definedIn(v, inside) {
			regs = append(regs, c.reg[v.ID])
		}
	}
	for _, b := range c.fn.Blocks {
		if inside[b.Index] {
			continue
		}
		use(b.Control)
		for _, v := range b.Values {
			for _, arg := range v.Args {
				use(arg)
			}
		}
	}
	slices.Sort(regs)
	return slices.Compact(regs)
}
