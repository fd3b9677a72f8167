package lower

import (
	"fmt"

	"modernc.org/cc/v4"

	"dspcheck/internal/ir"
)

// An operand is a lowered expression: a scalar value, nothing, or a place in
// memory. An aggregate or function is always a place.
type operand struct {
	t     *ctype
	v     *ir.Value // the value, or the address of the place; nil if t is void
	pos   ir.Pos
	place bool

	member *member           // if the place is one, named directly
	syntax cc.ExpressionNode // of a member
	// within is the record that the place lies at the end of, if that was
	// reached through a pointer and so may be longer than its type says.
	within *record
	lanes  *lanes // of a vector of offsets or a predicate, if they are known
}

var (
	binaryOps = map[rune]ir.Op{
		'+': ir.Add, '-': ir.Sub, '*': ir.Mul, '/': ir.Div, '%': ir.Rem, '&': ir.And, '|': ir.Or, '^': ir.Xor,
		rune(cc.LSH): ir.Shl, rune(cc.RSH): ir.Shr,
	}
	assignmentOps = [...]ir.Op{
		cc.AssignmentExpressionAdd: ir.Add, cc.AssignmentExpressionSub: ir.Sub,
		cc.AssignmentExpressionMul: ir.Mul, cc.AssignmentExpressionDiv: ir.Div, cc.AssignmentExpressionMod: ir.Rem,
		cc.AssignmentExpressionAnd: ir.And, cc.AssignmentExpressionOr: ir.Or, cc.AssignmentExpressionXor: ir.Xor,
		cc.AssignmentExpressionLsh: ir.Shl, cc.AssignmentExpressionRsh: ir.Shr,
	}
)

// value lowers an expression and reads it.
func (f *function) value(e cc.ExpressionNode) operand { return f.read(f.expr(e)) }

// discard lowers an expression, which may be nil, for its effects.
func (f *function) discard(e cc.ExpressionNode) {
	if e != nil {
		f.value(e)
	}
}

// expr lowers an expression. If it is an lvalue, it is not yet read.
func (f *function) expr(e cc.ExpressionNode) operand {
	switch n := e.(type) {
	case *cc.PrimaryExpression:
		return f.primary(n)
	case *cc.PostfixExpression:
		return f.postfix(n)
	case *cc.UnaryExpression:
		return f.unary(n)
	case *cc.CastExpression:
		t := f.typer().typeName(n.TypeName)
		x := f.value(n.CastExpression)
		x.pos = span(f.in.Pos(n.Token), x.pos)
		return f.cast(x, t)
	case *cc.MultiplicativeExpression:
		return f.binary(n.MultiplicativeExpression, n.Token.Ch, n.CastExpression)
	case *cc.AdditiveExpression:
		return f.binary(n.AdditiveExpression, n.Token.Ch, n.MultiplicativeExpression)
	case *cc.ShiftExpression:
		return f.binary(n.ShiftExpression, n.Token.Ch, n.AdditiveExpression)
	case *cc.RelationalExpression:
		return f.binary(n.RelationalExpression, n.Token.Ch, n.ShiftExpression)
	case *cc.EqualityExpression:
		return f.binary(n.EqualityExpression, n.Token.Ch, n.RelationalExpression)
	case *cc.AndExpression:
		return f.binary(n.AndExpression, n.Token.Ch, n.EqualityExpression)
	case *cc.ExclusiveOrExpression:
		return f.binary(n.ExclusiveOrExpression, n.Token.Ch, n.AndExpression)
	case *cc.InclusiveOrExpression:
		return f.binary(n.InclusiveOrExpression, n.Token.Ch, n.ExclusiveOrExpression)
	case *cc.LogicalAndExpression, *cc.LogicalOrExpression:
		return f.logical(e)
	case *cc.ConditionalExpression:
		return f.conditional(n)
	case *cc.AssignmentExpression:
		return f.assignment(n)
	case *cc.ConstantExpression:
		return f.expr(n.ConditionalExpression)
	case *cc.ExpressionList:
		x := f.value(n.AssignmentExpression)
		first := x.pos
		for l := n.ExpressionList; l != nil; l = l.ExpressionList {
			x = f.value(l.AssignmentExpression)
		}
		x.pos = span(first, x.pos)
		return x
	}
	panic(fmt.Sprintf("unexpected expression %T", e))
}

func (f *function) primary(n *cc.PrimaryExpression) operand {
	var x operand
	switch n.Case {
	case cc.PrimaryExpressionIdent:
		return f.identifier(n)
	case cc.PrimaryExpressionString, cc.PrimaryExpressionLString:
		return f.stringLiteral(n)
	case cc.PrimaryExpressionGeneric:
		return f.generic(n.GenericSelection)
	case cc.PrimaryExpressionExpr:
		x = f.expr(n.ExpressionList)
	case cc.PrimaryExpressionStmt:
		x = f.compound(n.CompoundStatement)
	default:
		pos := f.in.Pos(n.Token)
		t, bits, ok := f.literal(n)
		if !ok {
			return f.unknownOperand(t, "a constant of type "+t.Name, pos)
		}
		return operand{t: t, v: f.emitInt(ir.Const, t, bits, pos), pos: pos}
	}
	x.pos = span(f.in.Pos(n.Token), f.in.Pos(n.Token2))
	return x
}

func (f *function) identifier(n *cc.PrimaryExpression) operand {
	pos := f.in.Pos(n.Token)
	var x *local
	switch d := n.ResolvedTo().(type) {
	case *cc.Enumerator:
		e := f.enumerator(d)
		if e.cause != "" {
			return f.unknownOperand(opaque(e.cause), e.cause, pos)
		}
		return operand{t: e.t, v: f.constant(e.t, e.n, pos), pos: pos}
	case *cc.Declarator:
		if x = f.locals[d]; x == nil && !d.IsParam() {
			s := f.symbols[string(n.Token.Src())]
			if s == nil {
				s = f.implicit(d)
			}
			return f.symbolPlace(s, pos)
		}
	}
	if x == nil {
		x = f.current.parameter(string(n.Token.Src()))
	}
	if x == nil { // in a prototype
		return f.unknownOperand(f.int, variableLength, pos)
	}
	return f.localPlace(x, pos)
}

func (f *function) postfix(n *cc.PostfixExpression) operand {
	switch n.Case {
	case cc.PostfixExpressionIndex:
		return f.index(n, n.Type().Undecay().Kind() != cc.Array)
	case cc.PostfixExpressionCall:
		return f.call(n)
	case cc.PostfixExpressionSelect:
		return f.selectMember(f.expr(n.PostfixExpression), n)
	case cc.PostfixExpressionPSelect:
		return f.selectMember(f.deref(f.value(n.PostfixExpression)), n)
	case cc.PostfixExpressionComplit:
		return f.compoundLiteral(n)
	}
	x := f.expr(n.PostfixExpression)
	old, _ := f.step(x, n.Case == cc.PostfixExpressionInc, span(x.pos, f.in.Pos(n.Token)))
	return old
}

// step increments or decrements a place.
func (f *function) step(x operand, up bool, pos ir.Pos) (before, after operand) {
	op := ir.Sub
	if up {
		op = ir.Add
	}
	before = f.read(x)
	after = f.assign(x, f.arithmetic(op, before, f.number(1, pos), pos))
	before.pos, after.pos = pos, pos
	return before, after
}

func (f *function) unary(n *cc.UnaryExpression) operand {
	pos := f.in.Pos(n.Token)
	switch n.Case {
	case cc.UnaryExpressionInc, cc.UnaryExpressionDec:
		x := f.expr(n.UnaryExpression)
		_, x = f.step(x, n.Case == cc.UnaryExpressionInc, span(pos, x.pos))
		return x
	case cc.UnaryExpressionAddrof:
		var x operand
		if element := postfix(n.CastExpression, cc.PostfixExpressionIndex); element != nil {
			x = f.index(element, false)
		} else {
			x = f.expr(n.CastExpression)
		}
		x.pos = span(pos, x.pos)
		return f.address(x)
	case cc.UnaryExpressionSizeofExpr, cc.UnaryExpressionSizeofType, cc.UnaryExpressionAlignofExpr, cc.UnaryExpressionAlignofType:
		return f.measure(n, pos)
	case cc.UnaryExpressionLabelAddr:
		t := f.pointerTo(f.void)
		return operand{t: t, v: f.constant(t, f.current.labelAddress(n.Token2), pos), pos: span(pos, f.in.Pos(n.Token2))}
	case cc.UnaryExpressionReal, cc.UnaryExpressionImag:
		return f.complexPart(n, pos)
	}
	x := f.value(n.CastExpression)
	x.pos = span(pos, x.pos)
	switch n.Case {
	case cc.UnaryExpressionDeref:
		return f.deref(x)
	case cc.UnaryExpressionMinus:
		return f.negate(x)
	case cc.UnaryExpressionCpl:
		x = f.promote(x)
		return f.arithmetic(ir.Xor, x, f.number(-1, pos), x.pos)
	case cc.UnaryExpressionNot:
		return f.compare(ir.Eq, x, f.number(0, pos), x.pos)
	}
	return f.promote(x)
}

// measure lowers sizeof and _Alignof.
func (f *function) measure(n *cc.UnaryExpression, pos ir.Pos) operand {
	var t *ctype
	if n.TypeName != nil {
		t, pos = f.typer().typeName(n.TypeName), span(pos, f.in.Pos(n.Token3))
	} else {
		x := f.unevaluated(n.UnaryExpression)
		t, pos = x.t, span(pos, x.pos)
	}
	if n.Case == cc.UnaryExpressionSizeofExpr || n.Case == cc.UnaryExpressionSizeofType {
		return operand{t: f.size, v: f.sizeOf(t, pos), pos: pos}
	}
	align, ok := n.Value().(cc.UInt64Value)
	if !ok || t.cause != "" || n.TypeName == nil && t.Kind == ir.Array {
		return f.unknownOperand(f.size, t.cause, pos)
	}
	return operand{t: f.size, v: f.constant(f.size, int64(align), pos), pos: pos}
}

func (f *function) complexPart(n *cc.UnaryExpression, pos ir.Pos) operand {
	x, t := f.expr(n.UnaryExpression), f.basic(n.Type().Kind())
	pos = span(pos, x.pos)
	if !x.place {
		return f.unknownOperand(t, x.t.cause, pos)
	}
	var offset int64
	if n.Case == cc.UnaryExpressionImag {
		offset = t.Size
	}
	x.pos = pos
	return f.part(x, t, offset)
}

func (f *function) binary(left cc.ExpressionNode, op rune, right cc.ExpressionNode) operand {
	x := f.value(left)
	y := f.value(right)
	pos := span(x.pos, y.pos)
	switch op {
	case '<':
		return f.compare(ir.Lt, x, y, pos)
	case '>':
		return f.compare(ir.Lt, y, x, pos)
	case rune(cc.LEQ):
		return f.compare(ir.Le, x, y, pos)
	case rune(cc.GEQ):
		return f.compare(ir.Le, y, x, pos)
	case rune(cc.EQ):
		return f.compare(ir.Eq, x, y, pos)
	case rune(cc.NEQ):
		return f.compare(ir.Ne, x, y, pos)
	}
	return f.arithmetic(binaryOps[op], x, y, pos)
}

func (f *function) assignment(n *cc.AssignmentExpression) operand {
	x := f.expr(n.UnaryExpression)
	y := f.value(n.AssignmentExpression)
	pos := span(x.pos, y.pos)
	if n.Case != cc.AssignmentExpressionAssign {
		y = f.arithmetic(assignmentOps[n.Case], f.read(x), y, pos)
	}
	y = f.assign(x, y)
	y.pos = pos
	return y
}

// condition lowers an expression as a branch, and returns its position.
func (f *function) condition(e cc.ExpressionNode, yes, no *ir.Block) ir.Pos {
	switch n := unparen(e).(type) {
	case *cc.LogicalAndExpression:
		second := f.newBlock()
		pos := f.condition(n.LogicalAndExpression, second, no)
		f.start(second)
		return span(pos, f.condition(n.InclusiveOrExpression, yes, no))
	case *cc.LogicalOrExpression:
		second := f.newBlock()
		pos := f.condition(n.LogicalOrExpression, yes, second)
		f.start(second)
		return span(pos, f.condition(n.LogicalAndExpression, yes, no))
	case *cc.UnaryExpression:
		if n.Case == cc.UnaryExpressionNot {
			return span(f.in.Pos(n.Token), f.condition(n.CastExpression, no, yes))
		}
	}
	x := f.value(e)
	f.branch(f.truth(x), yes, no)
	return x.pos
}

func (f *function) logical(e cc.ExpressionNode) operand {
	yes, no := f.newBlock(), f.newBlock()
	pos := f.condition(e, yes, no)
	a := f.arm(yes, func() operand { return f.number(1, pos) })
	b := f.arm(no, func() operand { return f.number(0, pos) })
	return f.merge(f.int, pos, a, b)
}

func (f *function) conditional(n *cc.ConditionalExpression) operand {
	yes, no := f.newBlock(), f.newBlock()
	var test operand
	if n.ExpressionList == nil {
		test = f.value(n.LogicalOrExpression)
		f.branch(f.truth(test), yes, no)
	} else {
		test.pos = f.condition(n.LogicalOrExpression, yes, no)
	}
	a := f.arm(yes, func() operand {
		if n.ExpressionList == nil {
			return test
		}
		return f.value(n.ExpressionList)
	})
	b := f.arm(no, func() operand { return f.value(n.ConditionalExpression) })
	return f.merge(f.conditionalType(a.operand, b.operand), span(test.pos, b.pos), a, b)
}

func (f *function) conditionalType(a, b operand) *ctype {
	switch {
	case a.t.Kind == ir.Void || b.t.Kind == ir.Void:
		return f.void
	case a.t.Kind == ir.Pointer && b.t.Kind == ir.Pointer:
		if isNull(a.v) && a.t.elem.Kind == ir.Void || b.t.elem.Kind == ir.Void && !isNull(b.v) {
			return b.t
		}
		return a.t
	case a.t.Kind == ir.Pointer || a.t.aggregate():
		return a.t
	case b.t.Kind == ir.Pointer || b.t.aggregate():
		return b.t
	}
	return f.common(a.t, b.t)
}

func isNull(v *ir.Value) bool { return v.Op == ir.Const && v.Int == 0 }

// An arm is one alternative of a choice: its value, and its open block if it can end.
type arm struct {
	operand
	block *ir.Block
}

func (f *function) arm(b *ir.Block, lower func() operand) arm {
	f.start(b)
	a := arm{operand: lower()}
	a.block, f.block = f.block, nil
	return a
}

// merge joins two arms. If only one can end, its value is used as it is, so
// that a choice by a constant folds.
func (f *function) merge(t *ctype, pos ir.Pos, a, b arm) operand {
	if a.block == nil {
		a, b = b, a
	}
	if b.block == nil {
		f.block, a.pos = a.block, pos
		return f.cast(a.operand, t)
	}
	done, held := f.newBlock(), f.passedAs(t.plain)
	x := operand{t: t.plain, pos: pos, place: t.aggregate()}
	var slot *ir.Value
	if t.Kind != ir.Void {
		slot = f.temporary(held, pos)
	}
	for _, a := range [...]arm{a, b} {
		f.block = a.block
		if v := f.convert(a.operand, t); slot != nil {
			f.store(slot, v, pos)
		}
		f.jump(done)
	}
	if f.start(done); slot != nil {
		x.v = f.emit(ir.Load, held, pos, slot)
	}
	return x
}

// choose returns a if the integer cond is not zero, else b.
func (f *function) choose(cond *ir.Value, a, b operand) operand {
	yes, no := f.newBlock(), f.newBlock()
	f.branch(cond, yes, no)
	return f.merge(a.t, a.pos, f.arm(yes, func() operand { return a }), f.arm(no, func() operand { return b }))
}
