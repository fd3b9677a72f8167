package lower

import (
	"slices"

	"modernc.org/cc/v4"

	"dspcheck/internal/ir"
)

// The content of a vector is opaque, like that of a float. But two kinds decide
// which bytes an access touches: the offsets of a gather or scatter, and a
// predicate. What matters of those is kept in ordinary integers beside the vector,
// in SSA values that vanish unless an access comes to use them.

// lanes describes a vector of offsets: all of them lie between first and last, which
// are lanes themselves. If step is known, lane i is first + i*step.
//
// Of a predicate, first is the number of leading bytes that it enables.
type lanes struct{ first, last, step operand }

func (l *lanes) parts() [3]*operand { return [3]*operand{&l.first, &l.last, &l.step} }

// A laneVariable holds the lanes of a local vector or predicate.
type laneVariable struct {
	slots [3]*ir.Value
	loads []*ir.Value // of the slots
}

// laneState is what a function knows about its vectors.
type laneState struct {
	variables map[*ir.Value]*laneVariable // by the vector's own Alloc
	stores    map[*ir.Value]bool          // to those, that set the lanes too
}

const (
	predicateType = "mve_pred16_t"
	vectorCause   = "the content of a vector"
)

// vectorOf returns the type of a vector of the given size in bytes.
func vectorOf(lane *ctype, size int64) *ctype {
	t := opaque(vectorCause)
	t.Size, t.Name, t.lane = size, "a vector of "+lane.Name, lane.plain
	return t
}

// laneCount returns the number of lanes of a vector type, and 0 for any other.
func (t *ctype) laneCount() int64 {
	if t.lane == nil {
		return 0
	}
	return t.Size / t.lane.Size
}

// hasLanes reports whether values of type t may be offsets or a predicate.
func (t *ctype) hasLanes() bool {
	return t.lane != nil && t.lane.Kind == ir.Int && !t.lane.Signed || t.plain.Name == predicateType
}

func (f *function) unknownLane(pos ir.Pos) operand {
	return f.unknownOperand(f.ptrdiff, vectorCause, pos)
}

// lanesOf returns the lanes of x, which may all be unknown. A scalar stands for a
// vector that has it in every lane.
func (f *function) lanesOf(x operand) lanes {
	switch {
	case x.lanes != nil:
		return *x.lanes
	case x.t.Kind == ir.Int && !x.t.hasLanes():
		n := f.cast(x, f.ptrdiff)
		return lanes{n, n, f.cast(f.number(0, x.pos), f.ptrdiff)}
	}
	return lanes{f.unknownLane(x.pos), f.unknownLane(x.pos), f.unknownLane(x.pos)}
}

func (f *function) laneVariable(x operand) *laneVariable {
	if f.fn == nil || x.v.Op != ir.Alloc || x.t.volatile || !x.t.hasLanes() {
		return nil
	}
	if f.vectors.variables == nil {
		f.vectors = laneState{map[*ir.Value]*laneVariable{}, map[*ir.Value]bool{}}
	}
	v := f.vectors.variables[x.v]
	if v == nil {
		v = &laneVariable{}
		for i := range v.slots {
			v.slots[i] = f.temporary(f.ptrdiff, x.pos)
		}
		f.vectors.variables[x.v] = v
	}
	return v
}

// loadLanes returns the lanes of the place x, or nil if they are not kept.
func (f *function) loadLanes(x operand) *lanes {
	v := f.laneVariable(x)
	if v == nil {
		return nil
	}
	l := &lanes{}
	for i, part := range l.parts() {
		*part = operand{t: f.ptrdiff, v: f.emit(ir.Load, f.ptrdiff, x.pos, v.slots[i]), pos: x.pos}
		v.loads = append(v.loads, part.v)
	}
	return l
}

// storeLanes completes the store of y in the place x.
func (f *function) storeLanes(x, y operand, store *ir.Value) {
	v := f.laneVariable(x)
	if v == nil {
		return
	}
	l := f.lanesOf(operand{t: x.t, lanes: y.lanes, pos: x.pos})
	for i, part := range l.parts() {
		f.store(v.slots[i], part.v, x.pos)
	}
	f.vectors.stores[store] = true
}

// forgetExposedLanes gives up the lanes of the variables that may change other than by assignment.
func (f *function) forgetExposedLanes() {
	if len(f.vectors.variables) == 0 {
		return
	}
	for _, b := range f.fn.Blocks {
		for _, use := range b.Values {
			for i, arg := range use.Args {
				if v := f.vectors.variables[arg]; v != nil && use.Op != ir.Load && (i > 0 || !f.vectors.stores[use]) {
					for _, load := range v.loads {
						load.Op, load.Args, load.Name = ir.Unknown, nil, vectorCause
					}
				}
			}
		}
	}
}

// ramp returns n lanes that start at first and rise by step.
func (f *function) ramp(first, step operand, n int64) *lanes {
	first, step = f.cast(first, f.ptrdiff), f.cast(step, f.ptrdiff)
	return &lanes{first, f.laneAt(lanes{first: first, step: step}, f.number(n-1, first.pos)), step}
}

func (f *function) laneAt(l lanes, i operand) operand {
	return f.arithmetic(ir.Add, l.first, f.arithmetic(ir.Mul, l.step, i, i.pos), i.pos)
}

// combineLanes returns the lanes of x op y, or nil if they do not follow from those of x and y.
func (f *function) combineLanes(op ir.Op, x, y operand, t *ctype) *lanes {
	if x.t.lane == nil && (op == ir.Add || op == ir.Mul) {
		x, y = y, x
	}
	uniform := y.t.Kind == ir.Int || y.lanes != nil && isNull(y.lanes.step.v)
	if !t.hasLanes() || x.lanes == nil && x.t.Kind != ir.Int || op != ir.Add && op != ir.Sub && (!uniform || op != ir.Mul && op != ir.Shl) {
		return nil
	}
	a, b := f.lanesOf(x), f.lanesOf(y)
	apply := func(p, q operand) operand { return f.arithmetic(op, p, q, x.pos) }
	switch {
	case op == ir.Mul || op == ir.Shl:
		return &lanes{apply(a.first, b.first), apply(a.last, b.first), apply(a.step, b.first)}
	case uniform:
		return &lanes{apply(a.first, b.first), apply(a.last, b.first), a.step}
	}
	return f.ramp(apply(a.first, b.first), apply(a.step, b.step), t.laneCount())
}

// listedLanes returns the lanes that have the given values.
func (f *function) listedLanes(list []operand) *lanes {
	for i, x := range list {
		list[i] = f.cast(x, f.ptrdiff)
	}
	even := len(list) > 1 && !slices.ContainsFunc(list, func(x operand) bool { return x.v.Op != ir.Const })
	for i := 2; even && i < len(list); i++ {
		even = list[i].v.Int-list[i-1].v.Int == list[1].v.Int-list[0].v.Int
	}
	if even {
		return f.ramp(list[0], f.number(list[1].v.Int-list[0].v.Int, list[0].pos), int64(len(list)))
	}
	l := &lanes{list[0], list[0], f.unknownLane(list[0].pos)}
	for _, x := range list[1:] {
		l.first, l.last = f.least(l.first, x), f.greatest(l.last, x)
	}
	return l
}

func (f *function) least(a, b operand) operand {
	return f.choose(f.compare(ir.Lt, b, a, a.pos).v, b, a)
}

func (f *function) greatest(a, b operand) operand {
	return f.choose(f.compare(ir.Lt, a, b, a.pos).v, b, a)
}

// tableLanes returns the lanes of a vector of type t that is loaded from p, if that
// points into a constant table. Each lane is an unsigned number of size bytes there.
func (f *function) tableLanes(p *ir.Value, t *ctype, size int64, pos ir.Pos) *lanes {
	o, offset, ok := constantAddress(p)
	if !t.hasLanes() {
		return nil
	}
	if !ok || o == nil || !o.ReadOnly() || o.Weak {
		return f.arrayLanes(p, t, size, pos)
	}
	if s := f.symbolOf[o]; s != nil && o.Init == nil {
		f.define(s)
	}
	if o.Init == nil || offset < 0 || offset+t.laneCount()*size > o.Type.Size {
		return nil
	}
	var list []operand
	for i := range t.laneCount() {
		rest := *o.Init
		rest.Bytes = rest.Bytes[min(offset+i*size, int64(len(rest.Bytes))):]
		n, known := scalarIn(&rest, f.unsigned(size))
		if !known {
			return nil
		}
		list = append(list, operand{t: f.ptrdiff, v: f.constant(f.ptrdiff, n, pos), pos: pos})
	}
	return f.listedLanes(list)
}

// arrayLanes is tableLanes for a local array that is just one vector long, which
// is how offsets that depend on a stride are spelt out.
func (f *function) arrayLanes(p *ir.Value, t *ctype, size int64, pos ir.Pos) *lanes {
	const maxLanes = 8
	array, lane := stripCasts(p), f.unsigned(size)
	if array.Op != ir.Alloc || array.Object.Type.Size != t.laneCount()*size || t.laneCount() > maxLanes {
		return nil
	}
	var list []operand
	for i := range t.laneCount() {
		list = append(list, f.read(f.part(operand{t: lane, v: p, pos: pos}, lane, i*size)))
	}
	return f.listedLanes(list)
}

// initialiseVector gives a vector the lanes of a list in braces. Those that it leaves out are zero.
func (f *function) initialiseVector(x operand, items *cc.InitializerList) {
	var list []operand
	for l := items; l != nil; l = l.InitializerList {
		if l.Initializer.Case != cc.InitializerExpr {
			panic(unsupported("braces inside the initialiser of a vector"))
		}
		list = append(list, f.value(l.Initializer.AssignmentExpression))
	}
	y := f.unknownOperand(x.t, vectorCause, x.pos, list...)
	if x.t.hasLanes() && !slices.ContainsFunc(list, func(y operand) bool { return y.t.Kind != ir.Int }) {
		for int64(len(list)) < x.t.laneCount() {
			list = append(list, f.number(0, x.pos))
		}
		y.lanes = f.listedLanes(list)
	}
	f.assign(x, y)
}

// subscripted reads what stands before a subscript. A vector is an array of its lanes there.
func (f *function) subscripted(x operand) operand {
	if x.t.lane == nil {
		return f.read(x)
	}
	if !x.place {
		x = operand{t: x.t, v: f.temporary(x.t, x.pos), pos: x.pos, place: true}
	}
	t := f.pointerTo(x.t.lane)
	return operand{t: t, v: f.retype(x.v, t, x.pos), pos: x.pos}
}
