package ir

import "slices"

// findLoops finds the natural loops of a reducible graph in reverse postorder,
// and reorders the blocks so that those of a loop are contiguous. The old Loops
// supply the positions and pragmas.
func (f *Func) findLoops() {
	for _, b := range f.Blocks {
		b.Loop = nil
	}
	// An inner header comes after its outer one, so going backwards finds inner loops first.
	for _, h := range slices.Backward(f.Blocks) {
		collectLoop(h)
	}
	described := f.Loops
	f.Loops = nil
	// A loop takes the place of its header among the members of its parent.
	// Edges enter it only there, so the order stays topological.
	members := map[*Loop][]*Block{}
	for _, b := range f.Blocks {
		if b.isHeader() {
			members[b.Loop.Parent] = append(members[b.Loop.Parent], b)
		}
		members[b.Loop] = append(members[b.Loop], b)
	}
	f.setBlocks(f.placeLoop(nil, members, make([]*Block, 0, len(f.Blocks))))
	f.describeLoops(described)
}

func (b *Block) isHeader() bool { return b.Loop != nil && b.Loop.Header == b }

// latches returns the predecessors of b that do not come before it.
func (b *Block) latches() []*Block {
	var from []*Block
	for _, p := range b.Preds {
		if p.Index >= b.Index {
			from = append(from, p)
		}
	}
	return from
}

// collectLoop makes the loop that h heads, if any, by walking back from its latches.
func collectLoop(h *Block) {
	work := h.latches()
	if len(work) == 0 {
		return
	}
	l := &Loop{Header: h}
	h.Loop = l
	for len(work) > 0 {
		b := work[len(work)-1]
		work = work[:len(work)-1]
		if b.Loop == nil {
			b.Loop = l
			work = append(work, b.Preds...)
			continue
		}
		inner := b.Loop
		for inner.Parent != nil {
			inner = inner.Parent
		}
		if inner != l {
			inner.Parent = l
			work = append(work, inner.Header.Preds...)
		}
	}
}

func (f *Func) placeLoop(l *Loop, members map[*Loop][]*Block, order []*Block) []*Block {
	for _, b := range members[l] {
		if b.Loop == l {
			order = append(order, b)
			continue
		}
		f.Loops = append(f.Loops, b.Loop)
		order = f.placeLoop(b.Loop, members, order)
		b.Loop.End = len(order)
	}
	return order
}

// describeLoops gives each loop the description of its header. A loop that is
// entered in the middle takes the first description of another of its blocks.
func (f *Func) describeLoops(described []*Loop) {
	for _, d := range described {
		b := d.Header
		if l := b.Loop; b.Index >= 0 && l != nil && (l.Header == b || l.Pos == Pos{}) {
			l.Pos, l.Extent, l.Via, l.Pragmas = d.Pos, d.Extent, d.Via, d.Pragmas
		}
	}
	for _, l := range f.Loops {
		if l.Pos == (Pos{}) {
			l.Pos, l.Extent = f.Pos, f.Extent
		}
	}
}
