package ir

import "slices"

// makeReducible gives every cycle a single entry. Where a cycle has several,
// as in Duff's device, its first pass is peeled, which leaves an ordinary loop.
// Failing that, each edge to an entry instead sets a variable and goes to a new
// header, which dispatches on that variable: that copies nothing, but hides the
// loop's recurrences.
// The graph has no phis yet, and is in reverse postorder before and after.
func (f *Func) makeReducible() {
	if f.reducible() {
		return
	}
	r := reducer{Func: f}
	r.reduce(slices.Clone(f.Blocks))
	f.sortBlocks()
}

func (f *Func) reducible() bool {
	var idom []int
	for _, b := range f.Blocks {
		for _, p := range b.latches() {
			if idom == nil {
				idom = f.dominators()
			}
			if !dominates(idom, b, p) {
				return false
			}
		}
	}
	return true
}

type reducer struct {
	*Func
	peeled int // values and blocks so far
}

// header chooses among the entries of a cycle that of the first loop or label in the source.
func (r *reducer) header(entries []*Block) *Block {
	for _, l := range r.Loops {
		if slices.Contains(entries, l.Header) {
			return l.Header
		}
	}
	return slices.MinFunc(entries, func(a, b *Block) int { return a.Index - b.Index })
}

// reduce makes the subgraph on the given blocks reducible.
func (r *reducer) reduce(blocks []*Block) {
	for _, cycle := range cycles(blocks) {
		inside := blockSet(cycle)
		var entries []*Block
		for _, b := range cycle {
			if slices.ContainsFunc(b.Preds, func(p *Block) bool { return !inside[p] }) {
				entries = append(entries, b)
			}
		}
		header := entries[0]
		if len(entries) > 1 {
			header = r.header(entries)
			if copies := r.peel(header, entries, inside); copies != nil {
				r.reduce(copies)
			} else {
				r.dispatch(entries)
				header = nil
			}
		}
		r.reduce(slices.DeleteFunc(cycle, func(b *Block) bool { return b == header }))
	}
}

func blockSet(blocks []*Block) map[*Block]bool {
	set := make(map[*Block]bool, len(blocks))
	for _, b := range blocks {
		set[b] = true
	}
	return set
}

// cycles returns the strongly connected components of more than one block in
// the subgraph on the given blocks, by Kosaraju's two searches.
func cycles(blocks []*Block) [][]*Block {
	var order []*Block
	unseen := blockSet(blocks)
	for _, b := range blocks {
		order = search(b, unseen, order, func(b *Block) []*Block { return b.Succs })
	}
	var found [][]*Block
	unseen = blockSet(blocks)
	for _, b := range slices.Backward(order) {
		if c := search(b, unseen, nil, func(b *Block) []*Block { return b.Preds }); len(c) > 1 {
			found = append(found, c)
		}
	}
	return found
}

func search(b *Block, unseen map[*Block]bool, order []*Block, next func(*Block) []*Block) []*Block {
	if !unseen[b] {
		return order
	}
	unseen[b] = false
	for _, n := range next(b) {
		order = search(n, unseen, order, next)
	}
	return append(order, b)
}

var (
	dispatchType    = &Type{Kind: Int, Signed: true, Bits: 32, Size: 4, Name: "int32_t"}
	dispatchPointer = &Type{Kind: Pointer, Bits: 32, Size: 4, Name: "int32_t *", Elem: dispatchType}
)

// dispatch routes every edge to one of the entries through one new block.
func (f *Func) dispatch(entries []*Block) {
	emit := func(b *Block, op Op, t *Type, args ...*Value) *Value {
		return f.Emit(b, &Value{Op: op, Type: t, Args: args, Pos: f.Pos})
	}
	number := func(b *Block, n int) *Value {
		v := emit(b, Const, dispatchType)
		v.Int = int64(n)
		return v
	}
	slot := emit(f.Blocks[0], Alloc, dispatchPointer, number(f.Blocks[0], 4))
	slot.Object = &Object{Storage: Local, Type: dispatchType}
	test := f.NewBlock()
	for i, e := range entries {
		for _, p := range e.Preds {
			edge := f.NewBlock()
			edge.Preds = []*Block{p}
			p.Succs[slices.Index(p.Succs, e)] = edge
			emit(edge, Store, nil, slot, number(edge, i))
			edge.JumpTo(test)
		}
		e.Preds = nil
	}
	which := emit(test, Load, dispatchType, slot)
	last := len(entries) - 1
	for i, e := range entries[:last] {
		next := f.NewBlock()
		test.Branch(emit(test, Eq, dispatchType, which, number(test, i)), e, next)
		test = next
	}
	test.JumpTo(entries[last])
}
