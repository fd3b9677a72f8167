package lower

import (
	"math"
	"strconv"
	"strings"

	"modernc.org/cc/v4"

	"dspcheck/internal/ir"
	"dspcheck/regions/design"
)

// exact is the type in which the integers of a design are folded. What
// overflows it stays unfolded.
var exact = &ir.Type{Kind: ir.Int, Signed: true, Bits: 64, Size: 8}

func integerTerm(n int64) *ir.Term { return &ir.Term{Op: ir.Const, Int: n} }

// constantTerm returns the value that the bits n have in the type t.
func constantTerm(n int64, t *ctype) *ir.Term {
	if t.Kind == ir.Int && !t.Signed && n < 0 {
		return plus(combine(ir.Mul, integerTerm(int64(uint64(n)>>1)), integerTerm(2)), integerTerm(n&1))
	}
	return integerTerm(n)
}

func isConstant(t *ir.Term, n int64) bool { return t.Op == ir.Const && t.Int == n }

// combine applies an arithmetic operation or a comparison, folded if possible.
func combine(op ir.Op, x, y *ir.Term) *ir.Term {
	switch {
	case x.Op == ir.Const && y.Op == ir.Const:
		if n, ok := ir.FoldConst(op, exact, x.Int, y.Int); ok && (op != ir.Shl || n>>y.Int == x.Int) {
			return integerTerm(n)
		}
	case op == ir.Add && isConstant(x, 0), op == ir.Mul && isConstant(x, 1):
		return y
	case (op == ir.Add || op == ir.Sub || op == ir.Shr) && isConstant(y, 0), op == ir.Mul && isConstant(y, 1):
		return x
	case op == ir.Add && y.Op == ir.Sub && y.Args[1].Equal(x):
		return y.Args[0]
	case op == ir.Mul && (isConstant(x, 0) || isConstant(y, 0)):
		return integerTerm(0)
	}
	return &ir.Term{Op: op, Args: []*ir.Term{x, y}}
}

func plus(x, y *ir.Term) *ir.Term { return combine(ir.Add, x, y) }

// peel splits a pointer into a base and a number of elements of the given size.
// The step to a member is part of the base.
func peel(p *ir.Term, size int64) (base, offset *ir.Term) {
	if p.Op != ir.PtrAdd || p.Field != "" || p.Int != size && p.Int != -size {
		return p, integerTerm(0)
	}
	base, offset = peel(p.Args[0], size)
	if p.Int < 0 {
		return base, combine(ir.Sub, offset, p.Args[1])
	}
	return base, plus(offset, p.Args[1])
}

// distance returns p - q in elements.
func (r *resolver) distance(p, q typed, pos ir.Pos) *ir.Term {
	size := max(1, r.bytes(q.t.elem, pos))
	if r.bytes(p.t.elem, pos) != size {
		panic(design.Errorf(pos, "%s and %s point to elements of different sizes", q.t.plain.Name, p.t.plain.Name))
	}
	to, ahead := peel(p.term, size)
	from, behind := peel(q.term, size)
	if !to.Equal(from) {
		ahead = plus(&ir.Term{Op: ir.PtrDiff, Args: []*ir.Term{to, from}, Int: size}, ahead)
	}
	return combine(ir.Sub, ahead, behind)
}

func (r *resolver) value(e *design.Expr) typed { return r.load(r.expr(e), e.Pos) }

func (r *resolver) whole(e *design.Expr) *ir.Term { return r.wholeValue(r.value(e), e.Pos) }

func (r *resolver) wholeValue(x typed, pos ir.Pos) *ir.Term {
	if x.t.Kind != ir.Int {
		panic(design.Errorf(pos, "expected an integer, found %s", x.t.plain.Name))
	}
	return x.term
}

func (r *resolver) pointer(e *design.Expr) typed { return r.pointerValue(r.expr(e), e.Pos) }

func (r *resolver) pointerValue(x typed, pos ir.Pos) typed {
	if x = r.load(x, pos); x.t.Kind != ir.Pointer {
		panic(design.Errorf(pos, "expected a pointer, found %s", x.t.plain.Name))
	}
	return x
}

func (r *resolver) condition(e *design.Expr) *ir.Term {
	x := r.value(e)
	switch op := x.term.Op; {
	case x.t.Kind == ir.Int && (ir.Eq <= op && op <= ir.Le || ir.Not <= op && op <= ir.Either):
		return x.term
	case x.t.Kind == ir.Pointer:
		return combine(ir.Ne, x.term, &ir.Term{Op: ir.Const, Type: x.t.Type})
	}
	return combine(ir.Ne, r.wholeValue(x, e.Pos), integerTerm(0))
}

func (r *resolver) integral(t *ir.Term) typed { return typed{t: r.int, term: t} }

func (r *resolver) expr(e *design.Expr) typed {
	switch e.Kind {
	case design.Name:
		return r.name(e)
	case design.Number:
		return r.numeral(e)
	case design.Unary:
		return r.unary(e)
	case design.Binary:
		return r.binary(e)
	case design.Conditional:
		return r.conditional(e)
	case design.Member:
		return r.member(r.expr(e.Args[0]), e.Text, e.Pos)
	case design.Call:
		return r.call(e)
	case design.Cast:
		return r.cast(r.value(e.Args[1]), r.namedType(e.Args[0]), e.Pos)
	case design.Sizeof:
		defer func(objects []*ir.Object) { r.objects = objects }(r.objects)
		return typed{t: r.size, term: integerTerm(r.bytes(r.expr(e.Args[0]).t, e.Pos) / r.char.Size)}
	}
	return typed{t: r.namedType(e)}
}

// numeral also accepts a floating constant, for macros such as (int)(0.02 * RATE).
func (r *resolver) numeral(e *design.Expr) typed {
	if c, err := strconv.Unquote(e.Text); err == nil && len(c) == 1 && c[0] < 0x80 {
		return r.integral(integerTerm(int64(c[0])))
	}
	if e.Text == `'\0'` {
		return r.integral(integerTerm(0))
	}
	digits := strings.ToLower(strings.ReplaceAll(e.Text, "'", ""))
	if n, err := strconv.ParseUint(strings.TrimRight(digits, "ul"), 0, 64); err == nil {
		return r.integral(constantTerm(int64(n), r.unsigned(8)))
	}
	x, err := strconv.ParseFloat(strings.TrimRight(digits, "fl"), 64)
	if err != nil || !strings.ContainsAny(digits, ".ep") {
		panic(design.Errorf(e.Pos, "%.40s is not a valid number", e.Text))
	}
	f := typed{t: r.basic(cc.Double), term: integerTerm(int64(math.Float64bits(x)))}
	if strings.HasSuffix(digits, "f") {
		return r.cast(f, r.basic(cc.Float), e.Pos)
	}
	return r.cast(f, f.t, e.Pos)
}

// cast converts a constant as C does. Any other integer keeps its value.
func (r *resolver) cast(x typed, t *ctype, pos ir.Pos) typed {
	from := x.t.Type
	if from.Kind == ir.Int {
		from = exact
	}
	switch {
	case t.Kind == ir.Opaque:
		panic(guess(t.cause))
	case t.boolean && x.t.Kind == ir.Int:
		return typed{t: t, term: combine(ir.Ne, x.term, integerTerm(0))}
	case x.term.Op == ir.Const && t.Scalar():
		if n, ok := ir.ConvertConst(x.term.Int, from, t.Type); ok && t.Kind == ir.Pointer {
			return typed{t: t, term: &ir.Term{Op: ir.Const, Type: t.Type, Int: n}}
		} else if ok {
			return typed{t: t, term: constantTerm(n, t)}
		}
	case t.Kind == x.t.Kind && t.Kind != ir.Float:
		return typed{t: t, term: x.term}
	}
	panic(design.Errorf(pos, "a design cannot convert %s to %s", x.t.plain.Name, t.Name))
}

func (r *resolver) unary(e *design.Expr) typed {
	arg := e.Args[0]
	switch e.Text {
	case "*":
		p := r.pointerValue(r.expr(arg), e.Pos)
		return typed{t: p.t.elem, term: p.term, place: true}
	case "&":
		x := r.expr(arg)
		if !x.place || x.member.bitField() {
			panic(design.Errorf(e.Pos, "only memory has an address in a design"))
		}
		return typed{t: r.pointerTo(x.t), term: x.term}
	case "!":
		c := r.condition(arg)
		if c.Op == ir.Const {
			return r.integral(integerTerm(1 - c.Int))
		}
		return r.integral(&ir.Term{Op: ir.Not, Args: []*ir.Term{c}})
	case "~":
		return r.integral(combine(ir.Sub, integerTerm(-1), r.whole(arg)))
	}
	return r.operate(termOps[e.Text], r.integral(integerTerm(0)), r.value(arg), e.Pos)
}

var termOps = map[string]ir.Op{
	"+": ir.Add, "-": ir.Sub, "*": ir.Mul, "/": ir.Div, "%": ir.Rem, "<<": ir.Shl, ">>": ir.Shr,
	"&": ir.And, "|": ir.Or, "^": ir.Xor, "==": ir.Eq, "!=": ir.Ne,
	"<": ir.Lt, "<=": ir.Le, ">": ir.Lt, ">=": ir.Le, "&&": ir.Both, "||": ir.Either,
}

func (r *resolver) binary(e *design.Expr) typed {
	op := termOps[e.Text]
	if op == ir.Both || op == ir.Either {
		x, y := r.condition(e.Args[0]), r.condition(e.Args[1])
		switch {
		case x.Op != ir.Const:
			return r.integral(&ir.Term{Op: op, Args: []*ir.Term{x, y}})
		case (x.Int != 0) == (op == ir.Both):
			return r.integral(y)
		}
		return r.integral(x)
	}
	x, y := r.value(e.Args[0]), r.value(e.Args[1])
	if e.Text == ">" || e.Text == ">=" || op == ir.Add && y.t.Kind == ir.Pointer {
		x, y = y, x
	}
	return r.operate(op, x, y, e.Pos)
}

func (r *resolver) operate(op ir.Op, x, y typed, pos ir.Pos) typed {
	p, q := x.t.Kind == ir.Pointer, y.t.Kind == ir.Pointer
	switch {
	case (p || q) && op >= ir.Eq:
		x, y = r.nullAs(x, y.t), r.nullAs(y, x.t)
		return r.integral(combine(op, r.pointerValue(x, pos).term, r.pointerValue(y, pos).term))
	case p && q && op == ir.Sub:
		return typed{t: r.ptrdiff, term: r.distance(x, y, pos)}
	case p && op <= ir.Sub:
		count := r.wholeValue(y, pos)
		row, size := r.stride(x, pos)
		if row != nil {
			count = combine(ir.Mul, count, row)
		}
		if op == ir.Sub {
			size = -size
		}
		return typed{t: x.t, term: &ir.Term{Op: ir.PtrAdd, Type: x.t.plain.Type, Args: []*ir.Term{x.term, count}, Int: size}}
	case (x.t.Kind == ir.Float || y.t.Kind == ir.Float) && x.term.Op == ir.Const && y.term.Op == ir.Const && op <= ir.Div && !p && !q:
		t := r.common(x.t, y.t)
		if n, ok := ir.FoldConst(op, t.Type, r.cast(x, t, pos).term.Int, r.cast(y, t, pos).term.Int); ok {
			return typed{t: t, term: integerTerm(n)}
		}
	case (op == ir.Div || op == ir.Rem) && isConstant(y.term, 0):
		panic(design.Errorf(pos, "division by zero"))
	}
	return r.integral(combine(op, r.wholeValue(x, pos), r.wholeValue(y, pos)))
}

// nullAs turns the integer 0 into a null pointer, if t is a pointer type.
func (r *resolver) nullAs(x typed, t *ctype) typed {
	if t.Kind == ir.Pointer && x.t.Kind == ir.Int && isConstant(x.term, 0) {
		return typed{t: t, term: &ir.Term{Op: ir.Const, Type: t.Type}}
	}
	return x
}

func (r *resolver) conditional(e *design.Expr) typed {
	c, x, y := r.condition(e.Args[0]), r.value(e.Args[1]), r.value(e.Args[2])
	x, y = r.nullAs(x, y.t), r.nullAs(y, x.t)
	switch {
	case isConstant(c, 0):
		return y
	case c.Op == ir.Const:
		return x
	case x.t.Kind == ir.Pointer:
		return typed{t: x.t, term: &ir.Term{Op: ir.Select, Type: x.t.Type, Args: []*ir.Term{c, x.term, r.pointerValue(y, e.Pos).term}}}
	}
	a, b := r.wholeValue(x, e.Pos), r.wholeValue(y, e.Pos)
	if c.Op == ir.Lt || c.Op == ir.Le { // as the usual MIN and MAX macros expand
		switch {
		case c.Args[0].Equal(a) && c.Args[1].Equal(b):
			return r.integral(extreme(ir.Min, a, b))
		case c.Args[0].Equal(b) && c.Args[1].Equal(a):
			return r.integral(extreme(ir.Max, a, b))
		}
	}
	return r.integral(&ir.Term{Op: ir.Select, Args: []*ir.Term{c, a, b}})
}

func extreme(op ir.Op, x, y *ir.Term) *ir.Term {
	switch {
	case x.Op != ir.Const || y.Op != ir.Const:
		return &ir.Term{Op: op, Args: []*ir.Term{x, y}}
	case (x.Int < y.Int) == (op == ir.Min):
		return x
	}
	return y
}

func stringLength(p *ir.Term) *ir.Term { return &ir.Term{Op: ir.StrLen, Args: []*ir.Term{p}} }

// property resolves a function of one argument, or returns nil if there is none of that name.
func (r *resolver) property(name string, arg *design.Expr) *ir.Term {
	switch name {
	case "strlen":
		return stringLength(r.pointer(arg).term)
	case "elemsize":
		return &ir.Term{Op: ir.ElemSize, Args: []*ir.Term{r.pointer(arg).term}}
	case "itemsize":
		return &ir.Term{Op: ir.ItemSize, Args: []*ir.Term{r.expr(arg).term}} // a handle's type may be unknown
	case "configured":
		// What the headers in sight cannot express is not configured.
		t := integerTerm(0)
		_, _ = attempt(func() {
			if t = r.condition(arg); t.Op != ir.Const {
				t = &ir.Term{Op: ir.Configured, Args: []*ir.Term{t}}
			}
		})
		return t
	}
	return nil
}

func (r *resolver) call(e *design.Expr) typed {
	if len(e.Args) == 1 {
		if t := r.property(e.Text, e.Args[0]); t != nil {
			return r.integral(t)
		}
	}
	op, ok := map[string]ir.Op{"min": ir.Min, "max": ir.Max}[e.Text]
	switch {
	case !ok && r.symbols[e.Text] == nil:
		r.undefined(e.Pos, "%s is not min, max or a macro", e.Text)
	case !ok:
		panic(design.Errorf(e.Pos, "a design can call only min and max, not %s", e.Text))
	case len(e.Args) < 2:
		panic(design.Errorf(e.Pos, "%s needs at least two arguments", e.Text))
	}
	t := r.whole(e.Args[0])
	for _, a := range e.Args[1:] {
		t = extreme(op, t, r.whole(a))
	}
	return r.integral(t)
}
