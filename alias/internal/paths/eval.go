package paths

import (
	"bytes"
	"slices"

	"dspcheck/cr"
	"dspcheck/internal/ir"
)

// maxSize bounds the symbols in a value, which repeated products would double.
const maxSize = 24

// get returns the value of an operand.
func (w *walker) get(s *state, v *ir.Value) value {
	switch {
	case v.Op == ir.Addr:
		return w.address(v.Object)
	case v.Op == ir.Const && v.Type.Kind == ir.Pointer:
		return value{w.fixed, cr.Uint(uint64(v.Int))}
	case v.Op == ir.Const && v.Type.Signed:
		return value{n: cr.Int(v.Int)}
	case v.Op == ir.Const:
		return value{n: cr.Uint(uint64(v.Int))}
	}
	x, ok := s.values[v]
	if !ok {
		x = w.arbitrary(v)
		s.values[v] = x
	}
	return x
}

// execute runs v, which is no phi.
func (w *walker) execute(s *state, v *ir.Value) {
	w.steps++
	if v.Op == ir.Data && slices.Contains(w.probes, v) {
		w.observe(s, v)
	}
	w.write(s, v)
	if v.Type == nil || v.Op == ir.Const || v.Op == ir.Addr || v.Type.Kind != ir.Int && v.Type.Kind != ir.Pointer {
		return
	}
	x, ok := w.compute(s, v)
	if !ok || x.n.Size() > maxSize {
		x = w.arbitrary(v)
	}
	s.values[v] = x
}

// write carries out what v does to memory.
func (w *walker) write(s *state, v *ir.Value) {
	switch v.Op {
	case ir.Store:
		at, x := w.get(s, v.Args[0]), v.Args[1]
		w.overwrite(s, extent{at, x.Type.Size})
		if !v.Volatile {
			s.remember(at, x.Type, w.get(s, x))
		}
	case ir.Copy:
		to, from := w.get(s, v.Args[0]), w.extent(s, v.Args[1], v.Args[2])
		moved := within(s.cells, from)
		w.overwrite(s, extent{to, from.size})
		for _, c := range moved {
			s.remember(to.plus(c.at.n.Sub(from.n)), c.typ, c.content)
		}
	case ir.Fill:
		w.overwrite(s, w.extent(s, v.Args[0], v.Args[2]))
	case ir.Touch:
		if v.Int&ir.TouchWrite != 0 {
			w.overwrite(s, w.extent(s, v.Args[0], v.Args[1]))
		}
	case ir.Call:
		if w.scan(s, v) {
			return
		}
		funcs, complete := w.whole.Targets(v)
		for _, f := range funcs {
			w.runs(s, f.Func)
		}
		if !complete {
			w.runs(s, nil)
		}
	case ir.Havoc:
		w.runs(s, nil)
	}
}

// formatIndex gives the place of the format among the operands of a call.
var formatIndex = map[string]int{"scanf": 1, "fscanf": 2, "sscanf": 2}

// scan carries out a call of the scanf family, and reports whether v is one. It
// fills one element through each pointer, unless the format may ask for text.
func (w *walker) scan(s *state, v *ir.Value) bool {
	callee := v.Callee()
	if callee == nil || callee.Func != nil {
		return false
	}
	i := formatIndex[callee.Name]
	if i == 0 || i >= len(v.Args) {
		return false
	}
	format := w.get(s, v.Args[i]).base
	numbers := format != nil && format.object != nil && format.object.Storage == ir.Literal && format.object.Init != nil &&
		!bytes.ContainsAny(format.object.Init.Bytes, "sScC[")
	for _, arg := range v.Args[i+1:] {
		if arg.Type.Kind != ir.Pointer {
			return false
		}
		e := extent{w.get(s, arg), -1}
		if elem := arg.Type.Elem; numbers && elem.Scalar() && elem.Size > 0 {
			e.size = elem.Size
		}
		w.overwrite(s, e)
	}
	return true
}

func (w *walker) extent(s *state, start, length *ir.Value) extent {
	size, ok := w.get(s, length).n.Const()
	if !ok {
		size = -1
	}
	return extent{w.get(s, start), size}
}

// within returns the cells that plainly lie inside e.
func within(cells []cell, e extent) []cell {
	return slices.DeleteFunc(slices.Clone(cells), func(c cell) bool {
		offset, ok := c.at.n.Sub(e.n).Const()
		return c.at.base != e.base || !ok || offset < 0 || offset > e.size-c.typ.Size
	})
}

// compute returns the integer or pointer v, if it follows from its operands.
func (w *walker) compute(s *state, v *ir.Value) (value, bool) {
	switch {
	case v.Op == ir.Alloc:
		return value{base: w.instance(v.Object, w.tick())}, true
	case v.Op == ir.Load && !v.Volatile:
		return w.load(s, w.get(s, v.Args[0]), v.Type, func() targetSet { return w.pointsTo(v) }), true
	case v.Op < ir.Add || v.Op > ir.Member || !exact(v.Args):
		return value{}, false
	}
	x, y := w.get(s, v.Args[0]), w.get(s, v.Args[len(v.Args)-1])
	switch v.Op {
	case ir.Member:
		return x, true
	case ir.Convert:
		return x, v.Type.Kind == v.Args[0].Type.Kind && (x.base != nil || w.fits(s, x.n, v.Type))
	case ir.PtrAdd:
		// An address that is counted up from null is an integer in disguise.
		return x.plus(y.n.Times(v.Int)), x.base != w.fixed || y.n.IsConst()
	case ir.PtrDiff:
		n := x.n.Sub(y.n).Over(v.Int)
		return value{n: n}, x.base == y.base && n.Integral()
	case ir.Eq, ir.Ne, ir.Lt, ir.Le:
		if x.base != y.base {
			return value{}, false
		}
		return value{n: cr.If(comparison(v.Op, x.n, y.n), cr.Int(1), cr.Int(0))}, true
	}
	n, ok := w.arithmetic(s, v.Op, x.n, y.n)
	return value{n: n}, ok && (v.Type.Signed && v.Op != ir.Shl || w.fits(s, n, v.Type))
}

// exact reports whether all the operands are integers or pointers.
func exact(args []*ir.Value) bool {
	return !slices.ContainsFunc(args, func(a *ir.Value) bool { return a.Type.Kind != ir.Int && a.Type.Kind != ir.Pointer })
}

func comparison(op ir.Op, x, y cr.Expr) cr.Cond {
	switch op {
	case ir.Eq:
		return cr.EQ(x, y)
	case ir.Ne:
		return cr.NE(x, y)
	case ir.Lt:
		return cr.LT(x, y)
	}
	return cr.LE(x, y)
}

func polynomial(op ir.Op, x, y cr.Expr) (cr.Expr, bool) {
	switch op {
	case ir.Add:
		return x.Add(y), true
	case ir.Sub:
		return x.Sub(y), true
	case ir.Mul:
		return x.Mul(y), true
	}
	return cr.Expr{}, false
}

// arithmetic returns the result of op before it is wrapped to its type.
func (w *walker) arithmetic(s *state, op ir.Op, x, y cr.Expr) (cr.Expr, bool) {
	c, constant := y.Const()
	switch {
	case op == ir.And:
		return cr.And(x, y), true
	case op == ir.Xor:
		return cr.Xor(x, y), true
	case op == ir.Shl && constant && 0 <= c && c < 62:
		return x.Times(1 << c), true
	case op == ir.Shr && constant && 0 <= c && c < 62:
		return cr.Floor(x, cr.Int(1<<c)), true
	case op == ir.Div && constant && c > 0:
		return cr.Floor(x, y), w.prove(s, cr.GE(x, cr.Int(0)))
	case op == ir.Rem && constant && c > 0:
		return cr.Mod(x, y), w.prove(s, cr.GE(x, cr.Int(0)))
	}
	return polynomial(op, x, y)
}

// limits returns the conditions under which n is a value of the integer type t.
func limits(n cr.Expr, t *ir.Type) []cr.Cond {
	greatest := cr.Uint(^uint64(0) >> (64 - min(t.Bits, 64)))
	if !t.Signed {
		return []cr.Cond{cr.GE(n, cr.Int(0)), cr.LE(n, greatest)}
	}
	greatest = greatest.Plus(-1).Over(2)
	return []cr.Cond{cr.GE(n, greatest.Neg().Plus(-1)), cr.LE(n, greatest)}
}

func (w *walker) fits(s *state, n cr.Expr, t *ir.Type) bool {
	return !slices.ContainsFunc(limits(n, t), func(c cr.Cond) bool { return !w.prove(s, c) })
}

// assume narrows s to the executions in which the integer v is true, or false,
// and reports whether there may be any.
func (w *walker) assume(s *state, v *ir.Value, truth bool) bool {
	if v.Op == ir.Eq || v.Op == ir.Ne {
		if p, q := w.get(s, v.Args[0]), w.get(s, v.Args[1]); p.base != q.base {
			if truth == (v.Op == ir.Eq) {
				return w.assumeEqual(s, p, q)
			}
			s.unequal = append(s.unequal, [2]value{p, q})
			return true
		}
	}
	c := cr.NE(w.get(s, v).n, cr.Int(0))
	if !truth {
		c = c.Not()
	}
	if w.prove(s, c.Not()) {
		return false
	}
	s.facts = s.facts.And(c)
	return true
}

// assumeEqual expresses the pointer of which less is known through the other.
func (w *walker) assumeEqual(s *state, p, q value) bool {
	if q.base == w.fixed || p.base != w.fixed && (q.base.object != nil || p.base.object == nil && q.base.born < p.base.born) {
		p, q = q, p
	}
	switch {
	case s.knownUnequal(p, q):
		return false
	case w.isNull(p):
		if q.base.mayBeNull() {
			s.replace(q.base, p.plus(q.n.Neg()))
		}
		return q.base.mayBeNull()
	case !w.mayShare(p.base, q.base):
		return p.base.mayBeNull() && q.base.mayBeNull()
	case q.base.object == nil:
		s.replace(q.base, p.plus(q.n.Neg()))
	}
	return true
}
