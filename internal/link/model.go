package link

import (
	"slices"

	"dspcheck/internal/ir"
)

// overruleModel drops the model of a function that the program defines, or that a
// user's design describes in any unit.
func overruleModel(s *symbol) {
	if d := s.Design; d != nil && d.Model && (s.nearest != nil || s.Def.Design != nil) {
		s.Design = nil
	}
}

// A binder settles what designs ask about the whole program: how large the items
// of a queue are, and how a handle is configured. Firmware sets such things once,
// far from where they are used, and hands the handles to code that is not in sight.
// So no order of execution is followed: the answer is the one value that the
// program ever stores, and there is none if it stores several.
type binder struct {
	prog   *ir.Program
	stored map[slot][]*ir.Value // made at the first question
	sends  []send
	takes  []take
}

// A send puts an item into, and a take takes one from, the queue whose handle is
// kept in a slot. That is the zero slot if it is not known.
type (
	send struct {
		slot
		ir.Send
	}
	take struct {
		slot
		design *ir.Design
	}
)

// A slot is a place in a global, or else a member of any structure of one type.
type slot struct {
	object *ir.Object
	offset int64
	field  string
}

// bindCalls gives each call whose design asks such a question a design of its own.
func bindCalls(prog *ir.Program) {
	b := binder{prog: prog}
	asking := func(o *ir.Object) bool { return asks(o.Design) }
	for _, u := range prog.Units {
		if !slices.ContainsFunc(u.Objects, asking) {
			continue
		}
		for _, f := range u.Funcs {
			for _, block := range f.Blocks {
				for _, v := range block.Values {
					if v.Op == ir.Call && v.Args[0].Op == ir.Addr && asking(v.Args[0].Object) {
						b.bind(f, v)
					}
				}
			}
		}
	}
	b.connect()
}

// connect tells each call that takes from a queue which calls put into it.
func (b *binder) connect() {
	for _, t := range b.takes {
		for _, s := range b.sends {
			if s.slot == t.slot || s.slot == (slot{}) || t.slot == (slot{}) {
				t.design.Sends = append(t.design.Sends, s.Send)
			}
		}
	}
}

// queueOf returns the handle that t asks the item size of, or nil.
func queueOf(t *ir.Term, call *ir.Value) *ir.Value {
	if t.Op == ir.ItemSize {
		return argument(t.Args[0], call)
	}
	for _, a := range t.Args {
		if q := queueOf(a, call); q != nil {
			return q
		}
	}
	return nil
}

func asks(d *ir.Design) bool {
	return d != nil && slices.ContainsFunc(d.Regions, func(r ir.Region) bool { return isQuestion(r.Last) })
}

func isQuestion(t *ir.Term) bool {
	return t.Op == ir.ItemSize || t.Op == ir.ElemSize || t.Op == ir.Configured || slices.ContainsFunc(t.Args, isQuestion)
}

func (b *binder) bind(f *ir.Func, call *ir.Value) {
	callee := *call.Args[0].Object
	d := *callee.Design
	d.Regions = slices.Clone(d.Regions)
	for i, r := range d.Regions {
		d.Regions[i].Last = b.answer(r.Last, call)
		q, item := queueOf(r.Last, call), argument(r.Base, call)
		if q == nil || item == nil || item.Op == ir.Const {
			continue
		}
		var home slot
		if q.Op == ir.Load {
			home = slotAt(q.Args[0], 0, q.Field)
		}
		if r.Write {
			b.takes = append(b.takes, take{home, &d})
		} else {
			b.sends = append(b.sends, send{home, ir.Send{In: f, Call: call, Item: item}})
		}
	}
	callee.Design = &d
	call.Args[0].Object = &callee
}

// answer returns t with its questions replaced by constants, where they have answers.
func (b *binder) answer(t *ir.Term, call *ir.Value) *ir.Term {
	n, known := int64(0), false
	switch {
	case !isQuestion(t):
		return t
	case t.Op == ir.Configured:
		if n, known = b.evaluate(t.Args[0], call); !known {
			n, known = 0, true
		}
	case t.Op == ir.ElemSize:
		n, known = elemSize(argument(t.Args[0], call)), true
	case t.Op == ir.ItemSize:
		n, known = b.itemSize(argument(t.Args[0], call), true)
	}
	if known {
		return &ir.Term{Op: ir.Const, Int: n}
	}
	answered := *t
	answered.Args = nil
	for _, a := range t.Args {
		answered.Args = append(answered.Args, b.answer(a, call))
	}
	return &answered
}

// argument returns what a call passes for a parameter, before any cast, or nil.
func argument(t *ir.Term, call *ir.Value) *ir.Value {
	if t.Op != ir.Param || int(t.Int)+1 >= len(call.Args) {
		return nil
	}
	return uncast(call.Args[t.Int+1])
}

func uncast(v *ir.Value) *ir.Value {
	for v != nil && v.Op == ir.Convert {
		v = v.Args[0]
	}
	return v
}

// elemSize returns the size of the numbers that p points to, or 1.
func elemSize(p *ir.Value) int64 {
	if p == nil || p.Type.Kind != ir.Pointer {
		return 1
	}
	t := p.Type.Elem
	for t != nil && t.Kind == ir.Array {
		t = t.Elem
	}
	if t == nil || t.Kind != ir.Int && t.Kind != ir.Float {
		return 1
	}
	return t.Size
}

// itemSize returns the size with which the queue q is created. If follow is set, q may be read from memory.
func (b *binder) itemSize(q *ir.Value, follow bool) (int64, bool) {
	switch {
	case q == nil:
	case q.Op == ir.Call && q.Args[0].Op == ir.Addr:
		if d := q.Args[0].Object.Design; d != nil && d.ItemSize != nil {
			return b.evaluate(d.ItemSize, q)
		}
	case q.Op == ir.Load && follow:
		handles := slices.DeleteFunc(slices.Clone(b.values(slotAt(q.Args[0], 0, q.Field))), func(v *ir.Value) bool {
			return v != nil && v.Op == ir.Const && v.Int == 0
		})
		return only(handles, func(v *ir.Value) (int64, bool) { return b.itemSize(v, false) })
	}
	return 0, false
}

// only returns the number that all the values stand for, if there is one.
func only(values []*ir.Value, number func(*ir.Value) (int64, bool)) (n int64, ok bool) {
	for i, v := range values {
		m, known := number(v)
		if !known || i > 0 && m != n {
			return 0, false
		}
		n = m
	}
	return n, len(values) > 0
}

func constant(v *ir.Value) (int64, bool) {
	if v == nil || v.Op != ir.Const {
		return 0, false
	}
	return v.Int, true
}

var wide = &ir.Type{Kind: ir.Int, Signed: true, Bits: 64, Size: 8}

// evaluate returns the value that t has at a call, if the program leaves it just one.
func (b *binder) evaluate(t *ir.Term, call *ir.Value) (int64, bool) {
	switch t.Op {
	case ir.Const:
		return t.Int, true
	case ir.Param:
		return constant(argument(t, call))
	case ir.Load:
		at, offset := t.Args[0], int64(0)
		for ; at.Op == ir.PtrAdd && at.Args[1].Op == ir.Const; at = at.Args[0] {
			offset += at.Args[1].Int * at.Int
		}
		return only(b.values(slotAt(argument(at, call), offset, "")), constant)
	}
	if len(t.Args) != 2 {
		return 0, false
	}
	x, ok := b.evaluate(t.Args[0], call)
	y, also := b.evaluate(t.Args[1], call)
	switch {
	case !ok || !also:
		return 0, false
	case t.Op == ir.Both:
		return x & y, true
	case t.Op == ir.Either:
		return x | y, true
	}
	return ir.FoldConst(t.Op, wide, x, y)
}

// slotAt returns the slot at an offset from p, which names the given member if it is no global's.
func slotAt(p *ir.Value, offset int64, field string) slot {
	for p = uncast(p); p != nil && p.Op == ir.PtrAdd && p.Args[1].Op == ir.Const; p = uncast(p.Args[0]) {
		offset += p.Args[1].Int * p.Int
	}
	if p != nil && p.Op == ir.Addr {
		return slot{object: p.Object.Linked(), offset: offset}
	}
	return slot{field: field}
}

// values returns all that the program stores in a slot.
func (b *binder) values(s slot) []*ir.Value {
	if s == (slot{}) {
		return nil
	}
	if b.stored == nil {
		b.stored = map[slot][]*ir.Value{}
		for _, f := range b.prog.Funcs {
			for _, block := range f.Blocks {
				for _, v := range block.Values {
					b.note(v)
				}
			}
		}
	}
	return b.stored[s]
}

func (b *binder) note(v *ir.Value) {
	if v.Op != ir.Store {
		return
	}
	value, global := uncast(v.Args[1]), slotAt(v.Args[0], 0, "")
	if global.object != nil {
		b.stored[global] = append(b.stored[global], value)
	}
	if member := (slot{field: v.Field}); v.Field != "" {
		b.stored[member] = append(b.stored[member], value)
	}
}
