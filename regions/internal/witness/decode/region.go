package decode

import (
	"slices"

	"dspcheck/internal/ir"
)

// A Region is the code between a branch and the block where its arms rejoin:
// all that the branch's condition can influence.
type Region struct {
	Join  int32
	Entry *Edge   // some edge from the region to the join; nil for noJoin
	Phis  []int32 // of the join, where the arms disagree
	// Live holds the values that a loop computes in the region for use after it.
	Live     []int32
	Effects  *Effects
	Fatal    bool     // one arm of the branch itself never returns
	Leaves   bool     // one arm leaves the loop
	Sentinel *ir.Loop // the loop that the branch may leave, if no counter limits it
}

func (c *Cache) newRegion(code *Code, branch *ir.Block) *Region {
	f := code.Flow
	r := &Region{Join: int32(f.join[branch.Index])}
	inside, stops := f.between(branch)
	r.Effects = c.effectsOf(code.Fn, inside, maxSummaryDepth)
	r.Effects.Stops = r.Effects.Stops || stops
	for _, s := range branch.Succs {
		r.Fatal = r.Fatal || f.fatal(branch, s) || s.Kind == ir.Stop
		if l := branch.Loop; l != nil && !l.Contains(s) {
			r.Leaves = true
			if !f.counted(l) {
				r.Sentinel = l
			}
		}
	}
	if r.Join != NoJoin {
		arrives := func(b *ir.Block) bool { return b == branch || inside[b.Index] }
		r.Entry = &code.Edges[slices.IndexFunc(code.Edges, func(e Edge) bool { return e.To == r.Join && arrives(e.From) })]
		r.Phis = code.disputedPhis(code.Fn.Blocks[r.Join], arrives, inside)
		if branch.Loop != nil {
			r.Live = code.liveAfter(inside)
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
				stops = stops || s.Kind == ir.Stop || join == NoJoin && !f.returns[s.Index]
				work = append(work, s)
			}
		}
	}
	return inside, stops
}

func definedIn(v *ir.Value, blocks []bool) bool {
	return v.Block != nil && !IsFixed(v) && blocks[v.Block.Index]
}

func (c *Code) disputedPhis(join *ir.Block, arrives func(*ir.Block) bool, inside []bool) []int32 {
	var regs []int32
	for _, phi := range join.Phis() {
		var first *ir.Value
		for i, arg := range phi.Args {
			if !arrives(join.Preds[i]) {
				continue
			}
			if definedIn(arg, inside) || first != nil && !SameAddress(first, arg, 1) {
				regs = append(regs, c.Reg[phi.ID])
				break
			}
			first = arg
		}
	}
	return regs
}

func (c *Code) liveAfter(inside []bool) []int32 {
	var regs []int32
	use := func(v *ir.Value) {
		if v != nil && definedIn(v, inside) {
			regs = append(regs, c.Reg[v.ID])
		}
	}
	for _, b := range c.Fn.Blocks {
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
