package ir

import "slices"

// NewBlock adds a block to a function under construction. It ends in Stop
// until it is given another end.
func (f *Func) NewBlock() *Block {
	b := &Block{Index: len(f.Blocks), Kind: Stop}
	f.Blocks = append(f.Blocks, b)
	return b
}

// Emit numbers v and appends it to b, which is nil for a Param.
func (f *Func) Emit(b *Block, v *Value) *Value {
	v.ID, v.Block = int32(f.NumValues), b
	f.NumValues++
	if b != nil {
		b.Values = append(b.Values, v)
	}
	return v
}

// JumpTo ends b with a jump.
func (b *Block) JumpTo(to *Block) {
	b.Kind, b.Control, b.Succs = Jump, nil, []*Block{to}
	to.Preds = append(to.Preds, b)
}

// Branch ends b with a test of the integer cond.
func (b *Block) Branch(cond *Value, yes, no *Block) {
	switch {
	case yes == no || cond.Op == Const && cond.Int != 0:
		b.JumpTo(yes)
	case cond.Op == Const:
		b.JumpTo(no)
	default:
		b.Kind, b.Control, b.Succs = If, cond, []*Block{yes, no}
		yes.Preds = append(yes.Preds, b)
		no.Preds = append(no.Preds, b)
	}
}

// Finish turns a function under construction into the form that [Func]
// documents, after inlining the calls for which pick returns a finished body.
//
// Until then the function has no phis, each variable is an Alloc in the entry
// block, and the entry has no predecessor. Its Loops only describe the blocks
// that may turn out to be headers: End and Parent are worked out here.
func Finish(f *Func, pick func(call *Value) *Func) {
	f.sortBlocks()
	f.makeReducible()
	in := inliner{f: f, pick: pick}
	for _, b := range slices.Clone(f.Blocks) {
		in.block(b)
	}
	f.normalise()
}

// normalise promotes and simplifies by turns, because promoting a pointer may
// show that the address which it held does not escape.
func (f *Func) normalise() {
	f.sortBlocks()
	f.promote()
	f.simplify()
	for f.promote() || f.recoverPointers() {
		f.simplify()
	}
	f.findLoops()
	f.NumValues = 0
	for _, p := range f.Params {
		f.Emit(nil, p)
	}
	for _, b := range f.Blocks {
		for _, v := range b.Values {
			v.ID, v.Block = int32(f.NumValues), b
			f.NumValues++
		}
	}
}

// phis returns the phis of b.
func (b *Block) phis() []*Value {
	n := 0
	for n < len(b.Values) && b.Values[n].Op == Phi {
		n++
	}
	return b.Values[:n]
}

// removePred forgets the edge from p to b, on b's side only.
func (b *Block) removePred(p *Block) {
	i := slices.Index(b.Preds, p)
	b.Preds = slices.Delete(b.Preds, i, i+1)
	for _, phi := range b.phis() {
		phi.Args = slices.Delete(phi.Args, i, i+1)
	}
}

// takeEnd gives b the end of from, and with it from's place among the
// predecessors of its successors.
func (b *Block) takeEnd(from *Block) {
	b.Kind, b.Control, b.Succs = from.Kind, from.Control, from.Succs
	from.Kind, from.Control, from.Succs = Stop, nil, nil
	for _, s := range b.Succs {
		s.Preds[slices.Index(s.Preds, from)] = b
	}
}

// sortBlocks puts the blocks in reverse postorder and drops the unreachable
// ones, whose Index becomes -1.
func (f *Func) sortBlocks() {
	for _, b := range f.Blocks {
		b.Index = -1
	}
	order := postorder(f.Blocks[0], make([]*Block, 0, len(f.Blocks)))
	for _, b := range f.Blocks {
		if b.Index >= 0 {
			continue
		}
		for _, s := range b.Succs {
			if s.Index >= 0 {
				s.removePred(b)
			}
		}
	}
	slices.Reverse(order)
	f.setBlocks(order)
}

// postorder visits the last successor first, so that the reverse follows the
// order of the source.
func postorder(b *Block, order []*Block) []*Block {
	b.Index = 0
	for _, s := range slices.Backward(b.Succs) {
		if s.Index < 0 {
			order = postorder(s, order)
		}
	}
	return append(order, b)
}

func (f *Func) setBlocks(order []*Block) {
	f.Blocks = order
	for i, b := range order {
		b.Index = i
	}
}

// dominators returns the index of each block's immediate dominator, by the
// method of Cooper, Harvey and Kennedy. The blocks are in reverse postorder.
func (f *Func) dominators() []int {
	idom := slices.Repeat([]int{-1}, len(f.Blocks))
	idom[0] = 0
	// below marks the blocks that are known to lie under the dominator so far, so
	// that the many ends of a switch do not each climb its whole chain of tests.
	below, mark := make([]int, len(idom)), 0
	for changed := true; changed; {
		changed = false
		for _, b := range f.Blocks[1:] {
			d := -1
			mark++
			for _, p := range b.Preds {
				if idom[p.Index] >= 0 {
					d = commonDominator(idom, d, p.Index, below, mark)
				}
			}
			changed = changed || idom[b.Index] != d
			idom[b.Index] = d
		}
	}
	return idom
}

func commonDominator(idom []int, d, p int, below []int, mark int) int {
	if d < 0 {
		return p
	}
	for d != p && below[p] != mark {
		if d > p {
			below[d], d = mark, idom[d]
		} else {
			below[p], p = mark, idom[p]
		}
	}
	return d
}

func dominates(idom []int, a, b *Block) bool {
	i := b.Index
	for i > a.Index {
		i = idom[i]
	}
	return i == a.Index
}
