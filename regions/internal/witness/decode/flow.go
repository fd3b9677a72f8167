package decode

import (
	"slices"

	"dspcheck/internal/ir"
)

// NoJoin is the join of a branch whose arms meet only by returning.
const NoJoin = -1

// A flow holds the dominators and post-dominators of a function.
//
// Two adjustments make post-dominators useful in firmware. An arm that cannot
// return (a failed assertion) is ignored if the other can. The back edges of a
// loop without exit lead to a node of their own, which leads to the exit, so
// that the branches in a main loop rejoin at the latest at its header.
type flow struct {
	fn      *ir.Func
	idom    []int
	join    []int  // the immediate post-dominator of each block, or noJoin
	returns []bool // the block can reach a Return
	Endless map[*ir.Loop]bool
}

func newFlow(fn *ir.Func) *flow {
	f := &flow{fn: fn, returns: returning(fn), Endless: map[*ir.Loop]bool{}}
	for _, l := range fn.Loops {
		f.Endless[l] = len(Exits(fn, l)) == 0
	}
	preds := make([][]int, len(fn.Blocks))
	for _, b := range fn.Blocks {
		for _, p := range b.Preds {
			preds[b.Index] = append(preds[b.Index], p.Index)
		}
	}
	f.idom = dominators(preds, 0)
	f.findJoins()
	return f
}

// Exits returns the blocks that can leave a loop.
func Exits(fn *ir.Func, l *ir.Loop) []*ir.Block {
	var found []*ir.Block
	for _, b := range fn.Blocks[l.Header.Index:l.End] {
		if slices.ContainsFunc(b.Succs, func(s *ir.Block) bool { return !l.Contains(s) }) {
			found = append(found, b)
		}
	}
	return found
}

// returning tells for each block whether it can reach a Return.
func returning(fn *ir.Func) []bool {
	returns := make([]bool, len(fn.Blocks))
	var work []*ir.Block
	for _, b := range fn.Blocks {
		if b.Kind == ir.Return {
			work = append(work, b)
		}
	}
	for len(work) > 0 {
		b := work[len(work)-1]
		work = work[:len(work)-1]
		if !returns[b.Index] {
			returns[b.Index] = true
			work = append(work, b.Preds...)
		}
	}
	return returns
}

// fatal reports whether the edge from b to s gives up a chance to return.
func (f *flow) fatal(b, s *ir.Block) bool { return f.returns[b.Index] && !f.returns[s.Index] }

// findJoins numbers the latch of the endless loop with header h as n+h, and the exit as 2n.
func (f *flow) findJoins() {
	n := len(f.fn.Blocks)
	succs := make([][]int, 2*n+1)
	for _, b := range f.fn.Blocks {
		if len(b.Succs) == 0 {
			succs[b.Index] = []int{2 * n}
		}
		for _, s := range b.Succs {
			to := s.Index
			if to <= b.Index && f.Endless[s.Loop] {
				to += n
				succs[to] = []int{2 * n}
			}
			if !f.fatal(b, s) {
				succs[b.Index] = append(succs[b.Index], to)
			}
		}
	}
	f.join = dominators(succs, 2*n)[:n]
	for i, j := range f.join {
		if j < 0 || j == 2*n {
			f.join[i] = NoJoin
		} else {
			f.join[i] = j % n
		}
	}
}

// dominators returns each node's immediate dominator, or -1 if the root does
// not reach it, by the iteration of Cooper, Harvey and Kennedy.
func dominators(preds [][]int, root int) []int {
	order, rank := postorder(preds, root)
	idom := slices.Repeat([]int{-1}, len(preds))
	idom[root] = root
	common := func(a, b int) int {
		for a != b {
			if rank[a] > rank[b] {
				a, b = b, a
			}
			a = idom[a]
		}
		return a
	}
	for changed := true; changed; {
		changed = false
		for _, node := range slices.Backward(order[:len(order)-1]) {
			d := -1
			for _, p := range preds[node] {
				if idom[p] >= 0 && d < 0 {
					d = p
				} else if idom[p] >= 0 {
					d = common(d, p)
				}
			}
			changed = changed || idom[node] != d
			idom[node] = d
		}
	}
	return idom
}

// postorder lists the nodes that root reaches, and gives each one's place in the list.
func postorder(preds [][]int, root int) (order, rank []int) {
	succs := make([][]int, len(preds))
	for node, ps := range preds {
		for _, p := range ps {
			succs[p] = append(succs[p], node)
		}
	}
	rank = make([]int, len(preds))
	seen := make([]bool, len(preds))
	var visit func(int)
	visit = func(node int) {
		seen[node] = true
		for _, s := range succs[node] {
			if !seen[s] {
				visit(s)
			}
		}
		rank[node] = len(order)
		order = append(order, node)
	}
	visit(root)
	return order, rank
}

func (f *flow) Dominates(a, b int) bool {
	for b > a {
		b = f.idom[b]
	}
	return a == b
}

// counted reports whether some exit of the loop tests a variable of the loop,
// as opposed to what such a variable points to.
func (f *flow) counted(l *ir.Loop) bool {
	seen := map[*ir.Value]bool{}
	var counts func(*ir.Value) bool
	counts = func(v *ir.Value) bool {
		if seen[v] || v.Block == nil || !l.Contains(v.Block) || v.Op == ir.Load || v.Op == ir.Call {
			return false
		}
		seen[v] = true
		if v.Op == ir.Phi && v.Block == l.Header {
			return slices.ContainsFunc(v.Args, func(next *ir.Value) bool { return stepsFrom(next, v) })
		}
		return slices.ContainsFunc(v.Args, counts)
	}
	return slices.ContainsFunc(Exits(f.fn, l), func(b *ir.Block) bool { return b.Control != nil && counts(b.Control) })
}

// stepsFrom reports whether next is old plus or minus something.
func stepsFrom(next, old *ir.Value) bool {
	stepped := false
	for next != old {
		switch next.Op {
		case ir.Add, ir.Sub, ir.PtrAdd:
			stepped = true
		case ir.Convert:
		default:
			return false
		}
		next = next.Args[0]
	}
	return stepped
}
