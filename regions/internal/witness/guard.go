package witness

import (
	"slices"

	"dspcheck/internal/ir"
	"dspcheck/regions/internal/witness/cell"
	"dspcheck/regions/internal/witness/decode"
)

// A guard records that raw data passed a test at the test's edge. It protects
// the blocks that its target dominates.
type guard struct {
	cond   cell.Tag
	depth  int
	target *ir.Block
}

func (c *control) addGuard(g guard) {
	if len(g.target.Preds) > 1 {
		return // the other arm gets there too
	}
	i := slices.IndexFunc(c.guards, func(h guard) bool { return h.depth == g.depth && h.target == g.target })
	if i < 0 {
		c.guards = append(c.guards, g)
	} else {
		c.guards[i] = g
	}
}

// guarded reports whether the code lets the raw value tagged t go no higher (or
// no lower) than it is now. A loop's test of its own counter is such a guard for
// an index only: it says nothing about how long the loop may run.
func (c *control) guarded(t cell.Tag, above, index bool) bool {
	side := cell.AtLower
	if above != t.Has(cell.Flipped) {
		side = cell.AtUpper
	}
	return t.Has(cell.OriginBits) && slices.ContainsFunc(c.guards, func(g guard) bool {
		return g.cond&cell.OriginBits == t&cell.OriginBits && g.cond.Has(side) && (index || !g.cond.Has(cell.Counter)) &&
			c.stack.frames[g.depth-1].code.Flow.Dominates(g.target.Index, c.stack.blockAt(g.depth).Index)
	})
}

// admitOne confines one of two raw operands if it stands at the edge of a guard,
// so that the result can still be matched with a guard on the other.
func (c *control) admitOne(in *decode.Instr, x, y cell.Tag) (cell.Tag, cell.Tag) {
	if x&y&cell.Raw == 0 || x&cell.OriginBits == y&cell.OriginBits || len(c.guards) == 0 {
		return x, y
	}
	c.stack.block = in.Src.Block
	admitted := func(t cell.Tag) bool { return c.guarded(t, true, false) || c.guarded(t, false, false) }
	switch {
	case admitted(x):
		x = x.Confined()
	case admitted(y):
		y = y.Confined()
	}
	return x, y
}
