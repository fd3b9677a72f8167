package lower

import (
	"slices"
	"strings"

	"dspcheck/internal/ir"
)

// A libraryCall is a call of the C library, which is lowered to primitives in
// place, since no other unit can give its name another meaning.
type libraryCall struct {
	*function
	*model
	name    string
	pos     ir.Pos
	args    []*ir.Value // converted to the model's types
	given   []operand
	lengths map[int64]*ir.Value // of the strings that the model has read, by parameter
}

func (f *function) callLibrary(m *model, name string, declared *ctype, args []operand, pos ir.Pos) operand {
	c := &libraryCall{function: f, model: m, name: strings.TrimPrefix(name, "__builtin_"), pos: pos, given: args}
	for i, a := range args {
		if i < len(m.takes) {
			if t := m.takes[i].t; t.Kind != ir.Opaque && (t.Kind != ir.Pointer || a.t.Kind != ir.Pointer) {
				a = f.cast(a, t)
			}
		}
		c.args = append(c.args, a.v)
	}
	lower := routines[m.Name]
	if lower == nil {
		lower = (*libraryCall).obey
	} else if f.wideChar() && mixesUnits(m.Name) {
		lower = (*libraryCall).anything
	}
	x := operand{t: m.gives, v: lower(c), pos: pos}
	if x.t.Kind == ir.Void {
		x.v = nil
	} else if declared.Kind == x.t.Kind {
		x = f.cast(x, declared)
	}
	return x
}

// obey does what the model says.
func (c *libraryCall) obey() *ir.Value {
	for i := range c.design.Regions {
		c.touch(&c.design.Regions[i])
	}
	var limits []*ir.Term
	for _, clause := range c.design.Ensures {
		limits = append(limits, clause.Term.Conjuncts()...)
	}
	if len(limits) > 0 && limits[0].Op == ir.Eq {
		return c.term(limits[0].Args[1], c.gives)
	}
	v := c.data()
	if c.design.ReceivesResult && !c.readsLiteral() {
		v.Int = ir.DataReceived
	}
	for _, t := range limits {
		if t.Args[0].Op == ir.Result {
			v = c.atMost(c.gives, v, c.term(t.Args[1], c.gives))
		} else {
			v = c.atLeast(c.gives, v, c.term(t.Args[0], c.gives))
		}
	}
	return v
}

// readsLiteral reports whether the first argument is a string literal, which is no outside input.
func (c *libraryCall) readsLiteral() bool {
	if len(c.args) == 0 {
		return false
	}
	_, ok := literalText(c.args[0])
	return ok
}

// touch accesses a region that starts at an argument.
func (c *libraryCall) touch(r *ir.Region) {
	p := c.args[r.Base.Int]
	if r.Last.Op == ir.StrLen && !r.Write {
		if n := c.term(r.Last, c.size); r.Partial {
			n.Int = ir.StrNumber
		}
		return
	}
	flags := flag(r.Write, ir.TouchWrite) | flag(!r.Partial, ir.TouchAll) | flag(r.Received, ir.TouchReceived) | flag(r.Terminated && !c.wideChar(), ir.TouchTerminated)
	size := combine(ir.Mul, plus(integerTerm(1), r.Last), integerTerm(r.ElemSize))
	if n := c.term(size, c.size); n.Op != ir.Const || n.Int != 0 || !isNull(p) {
		c.primitive(ir.Touch, nil, flags, p, n)
	}
}

func flag(set bool, bit int64) int64 {
	if set {
		return bit
	}
	return 0
}

// term computes an integer of the model in the type t.
func (c *libraryCall) term(x *ir.Term, t *ctype) *ir.Value {
	switch x.Op {
	case ir.Const:
		return c.constant(t, x.Int, c.pos)
	case ir.Param:
		return c.retype(c.args[x.Int], t, c.pos)
	case ir.StrLen:
		i := x.Args[0].Int
		if c.lengths == nil {
			c.lengths = map[int64]*ir.Value{}
		}
		if c.lengths[i] == nil {
			c.lengths[i] = c.length(c.args[i])
		}
		return c.retype(c.lengths[i], t, c.pos)
	case ir.Ne: // a pointer with null
		i := x.Args[0].Int
		return c.retype(c.truth(operand{t: c.takes[i].t, v: c.args[i], pos: c.pos}), t, c.pos)
	}
	return c.emit(x.Op, t, c.pos, c.term(x.Args[0], t), c.term(x.Args[1], t))
}

func (c *libraryCall) atMost(t *ctype, v, limit *ir.Value) *ir.Value {
	return c.least(operand{t: t, v: limit, pos: c.pos}, operand{t: t, v: v, pos: c.pos}).v
}

func (c *libraryCall) atLeast(t *ctype, v, limit *ir.Value) *ir.Value {
	return c.greatest(operand{t: t, v: v, pos: c.pos}, operand{t: t, v: limit, pos: c.pos}).v
}

func (c *libraryCall) resultOf(v *ir.Value) operand { return operand{t: c.gives, v: v, pos: c.pos} }

// op emits a primitive whose length, if it has one, counts chars.
func (c *libraryCall) op(op ir.Op, t *ctype, flags int64, args ...*ir.Value) *ir.Value {
	if c.wideChar() {
		return c.wideOp(op, t, flags, args)
	}
	return c.primitive(op, t, flags, args...)
}

// primitive emits an operation in the name of the library function.
func (c *libraryCall) primitive(op ir.Op, t *ctype, flags int64, args ...*ir.Value) *ir.Value {
	v := c.emitInt(op, t, flags, c.pos, args...)
	v.Name = c.name
	return v
}

func (c *libraryCall) data() *ir.Value {
	t := c.gives
	if t.Kind == ir.Void {
		t = nil
	}
	return c.op(ir.Data, t, 0, slices.Clone(c.args)...)
}

func (c *libraryCall) length(args ...*ir.Value) *ir.Value { return c.op(ir.StrLen, c.size, 0, args...) }

func (c *libraryCall) bytes(n int64) *ir.Value { return c.constant(c.size, n, c.pos) }

func (c *libraryCall) plusOne(n *ir.Value) *ir.Value {
	return c.emit(ir.Add, c.size, c.pos, n, c.bytes(1))
}

func (c *libraryCall) after(p, n *ir.Value) *ir.Value {
	return c.emitInt(ir.PtrAdd, c.pointerTo(c.char), c.char.Size, c.pos, p, n)
}

func (c *libraryCall) fill(p, with, n *ir.Value) { c.op(ir.Fill, nil, 0, p, with, n) }

func (c *libraryCall) zero() *ir.Value { return c.constant(c.int, 0, c.pos) }

// copy copies between regions that must not overlap.
func (c *libraryCall) copy(to, from, n *ir.Value) { c.op(ir.Copy, nil, 1, to, from, n) }

const writeAll = ir.TouchWrite | ir.TouchAll
