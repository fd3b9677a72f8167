package ir

import (
	"cmp"
	"maps"
	"slices"
)

// maxPeeled bounds the values and blocks that peeling may add to one function.
const maxPeeled = 1000

// peel leaves header as the only entry of a cycle, by giving the other entries
// a copy of the partial first pass. It returns the copies, or nil if that is too
// much code or would need phis.
func (r *reducer) peel(header *Block, entries []*Block, inside map[*Block]bool) []*Block {
	var part []*Block
	unseen := maps.Clone(inside)
	unseen[header] = false
	for _, e := range entries {
		part = search(e, unseen, part, func(b *Block) []*Block { return b.Succs })
	}
	size := len(part)
	for _, b := range part {
		size += len(b.Values)
	}
	if r.peeled+size > maxPeeled {
		return nil
	}
	if r.peeled += size; r.usedElsewhere(blockSet(part)) {
		return nil
	}
	copyOf, copies := map[*Block]*Block{}, make([]*Block, len(part))
	for i, b := range part {
		copies[i] = r.copyBlock(b)
		copyOf[b] = copies[i]
	}
	for _, b := range part {
		c := copyOf[b]
		for _, s := range b.Succs {
			s = cmp.Or(copyOf[s], s)
			c.Succs, s.Preds = append(c.Succs, s), append(s.Preds, c)
		}
		b.Preds = slices.DeleteFunc(b.Preds, func(p *Block) bool {
			if !inside[p] {
				p.Succs[slices.Index(p.Succs, b)], c.Preds = c, append(c.Preds, p)
			}
			return !inside[p]
		})
	}
	for _, l := range r.Loops {
		if c := copyOf[l.Header]; c != nil {
			r.Loops = append(r.Loops, &Loop{Header: c, Pos: l.Pos, Extent: l.Extent, Pragmas: l.Pragmas})
		}
	}
	return copies
}

// usedElsewhere reports whether a value of one of the blocks is used outside its own.
func (f *Func) usedElsewhere(blocks map[*Block]bool) bool {
	for _, b := range f.Blocks {
		foreign := func(v *Value) bool { return v != nil && v.Block != b && blocks[v.Block] }
		if foreign(b.Control) || slices.ContainsFunc(b.Values, func(v *Value) bool { return slices.ContainsFunc(v.Args, foreign) }) {
			return true
		}
	}
	return false
}

// copyBlock copies a block without its edges.
func (f *Func) copyBlock(b *Block) *Block {
	c, copyOf := f.NewBlock(), map[*Value]*Value{}
	for _, v := range b.Values {
		w := new(*v)
		w.Args = slices.Clone(v.Args)
		for i, a := range w.Args {
			w.Args[i] = cmp.Or(copyOf[a], a)
		}
		copyOf[v] = f.Emit(c, w)
	}
	c.Kind, c.Control = b.Kind, cmp.Or(copyOf[b.Control], b.Control)
	return c
}
