package origin

import (
	"math/big"
	"slices"

	"dspcheck/internal/ir"
)

// A function is the index of one body. It does not change once it is made.
type function struct {
	*ir.Func
	// same gives, by value, the first that is computed in the same way. Loads of
	// one cell count as the same whatever is stored between them, so that a test
	// of one is never overlooked for another.
	same   []*ir.Value
	places []*place                  // by pointer
	loads  map[*ir.Value][]*ir.Value // by root: one load of each cell
	events map[*ir.Value][]event     // by root: what may write there, or look at it
	tests  map[*ir.Value][]*test     // by each value that they mention
	tested []bool                    // by value: some test mentions it
	roots  map[*ir.Object]*ir.Value
	// after gives, by block, the blocks that may follow it without going round a loop.
	after []big.Int
	stops bool // it may end the program
}

// An event is a value that is given a pointer, and may write through it.
type event struct {
	fn      *function `snapshot:"-"`
	v       *ir.Value
	operand int
	place   `snapshot:"-"`
}

// A recipe is how a value is computed.
type recipe struct {
	op      ir.Op
	a, b    *ir.Value
	object  *ir.Object
	n, size int64
	signed  bool
	// path and version are those of the cell that a load reads.
	path, version int
}

// An indexer holds what is needed only while a function is indexed.
type indexer struct {
	*function
	recipes map[recipe]*ir.Value
	paths   map[recipe]int
	// advances counts the increments of each cell. The byte that *s->next++ reads
	// is another one each time.
	advances map[recipe]int
}

func newFunction(f *ir.Func) *function {
	x := indexer{
		function: &function{
			Func: f, same: make([]*ir.Value, f.NumValues), places: make([]*place, f.NumValues), tested: make([]bool, f.NumValues),
			loads: map[*ir.Value][]*ir.Value{}, events: map[*ir.Value][]event{}, tests: map[*ir.Value][]*test{}, roots: map[*ir.Object]*ir.Value{},
		},
		recipes: map[recipe]*ir.Value{}, paths: map[recipe]int{}, advances: map[recipe]int{},
	}
	for _, p := range f.Params {
		x.add(p)
	}
	for _, b := range f.Blocks {
		for _, v := range b.Values {
			x.add(v)
		}
		x.stops = x.stops || b.Kind == ir.Stop
	}
	x.order()
	x.findTests()
	return x.function
}

func (x indexer) add(v *ir.Value) {
	x.same[v.ID] = x.number(v)
	if isPointer(v) {
		if at := x.locate(v); at.root != v || at.homes != nil {
			x.places[v.ID] = &at
		}
	}
	switch v.Op {
	case ir.Addr:
		x.roots[v.Object.Linked()] = x.same[v.ID]
	case ir.Load:
		if root := x.placeOf(v.Args[0]).root; x.same[v.ID] == v {
			x.loads[root] = append(x.loads[root], v)
		}
	case ir.Store:
		x.note(v, 0)
		if next := bare(v.Args[1]); (next.Op == ir.Add || next.Op == ir.PtrAdd) && bare(next.Args[0]).Op == ir.Load {
			if cell := x.cell(v.Args[0]); cell == x.cell(bare(next.Args[0]).Args[0]) {
				x.advances[cell]++
			}
		}
	case ir.Copy, ir.Fill, ir.Touch:
		if v.Op != ir.Touch || v.Int&ir.TouchWrite != 0 {
			x.note(v, 0)
		}
	case ir.Call:
		for i := 1; i < len(v.Args); i++ {
			x.note(v, i)
		}
	default:
	}
}

func (x indexer) note(v *ir.Value, operand int) {
	if p := v.Args[operand]; isPointer(p) {
		at := x.placeOf(p)
		x.events[at.root] = append(x.events[at.root], event{x.function, v, operand, at})
	}
}

func (x indexer) cell(p *ir.Value) recipe {
	at := x.placeOf(p)
	return recipe{op: ir.Load, a: at.root, path: at.path, n: at.offset}
}

// number returns the first value that is computed as v is.
func (x indexer) number(v *ir.Value) *ir.Value {
	r := recipe{op: v.Op, n: v.Int}
	switch {
	case v.Op == ir.Addr:
		r.object = v.Object.Linked()
	case v.Op == ir.Load:
		r = x.cell(v.Args[0])
		r.version = x.advances[r]
	case v.Op == ir.Convert && widens(v):
		return x.same[v.Args[0].ID]
	case isArithmetic(v) || v.Op == ir.Convert:
		r.a, r.b = x.same[v.Args[0].ID], x.same[v.Args[len(v.Args)-1].ID]
	case v.Op != ir.Const:
		return v
	}
	if v.Op != ir.Addr {
		r.size, r.signed = v.Type.Size, v.Type.Signed && v.Op != ir.Load
	}
	if x.recipes[r] == nil {
		x.recipes[r] = v
	}
	return x.recipes[r]
}

// order fills in after. A jump back to a header stands for all the ways out of its loop.
func (x indexer) order() {
	x.after = make([]big.Int, len(x.Blocks))
	exits := map[*ir.Loop]*big.Int{}
	var leave func(l *ir.Loop) *big.Int
	follow := func(set *big.Int, from, to *ir.Block) {
		if to.Index <= from.Index {
			set.Or(set, leave(to.Loop))
		} else {
			set.Or(set, &x.after[to.Index]).SetBit(set, to.Index, 1)
		}
	}
	leave = func(l *ir.Loop) *big.Int {
		if exits[l] == nil {
			exits[l] = new(big.Int)
			for _, b := range x.Blocks[l.Header.Index:l.End] {
				for _, s := range b.Succs {
					if !l.Contains(s) {
						follow(exits[l], b, s)
					}
				}
			}
		}
		return exits[l]
	}
	for _, b := range slices.Backward(x.Blocks) {
		for _, s := range b.Succs {
			follow(&x.after[b.Index], b, s)
		}
	}
}

// leads reports whether to is from, or may follow it without going round a loop.
func (fn *function) leads(from, to *ir.Block) bool {
	return from == to || fn.after[from.Index].Bit(to.Index) == 1
}

// precedes reports whether v may run before the value of b that is given, or before its end if that is nil.
func (fn *function) precedes(v *ir.Value, b *ir.Block, before *ir.Value) bool {
	if v.Block != b || before == nil || before.Block != b {
		return fn.leads(v.Block, b)
	}
	return slices.Index(b.Values, v) < slices.Index(b.Values, before)
}

// unavoidable reports whether every way to b passes through the earlier block a.
func (fn *function) unavoidable(a, b *ir.Block) bool {
	for b.Index > a.Index {
		// Blocks are in reverse postorder, so the walk may go on from the earliest predecessor.
		first := b
		for _, p := range b.Preds {
			if p.Index < b.Index && !fn.leads(a, p) {
				return false
			} else if p.Index < first.Index {
				first = p
			}
		}
		b = first
	}
	return a == b
}

func isPointer(v *ir.Value) bool { return v.Type != nil && v.Type.Kind == ir.Pointer }

func isInteger(v *ir.Value) bool { return v.Type != nil && v.Type.Kind == ir.Int }

func isArithmetic(v *ir.Value) bool { return v.Op >= ir.Add && v.Op <= ir.Xor && isInteger(v) }

func isComparison(v *ir.Value) bool { return v.Op >= ir.Eq && v.Op <= ir.Le }

// widens reports whether the conversion v keeps every integer as it is.
func widens(v *ir.Value) bool {
	return isInteger(v) && isInteger(v.Args[0]) && rangeOf(v.Args[0].Type).Within(rangeOf(v.Type))
}

// bare returns v without its conversions.
func bare(v *ir.Value) *ir.Value {
	for v.Op == ir.Convert {
		v = v.Args[0]
	}
	return v
}
