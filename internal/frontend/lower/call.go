package lower

import (
	"strings"

	"modernc.org/cc/v4"

	"dspcheck/internal/ir"
)

func (f *function) call(n *cc.PostfixExpression) operand {
	name, pos := f.libraryName(n.PostfixExpression)
	pos = span(pos, f.in.Pos(n.Token2))
	if x, ok := f.specialForm(name, n, pos); ok {
		return x
	}
	callee := f.value(n.PostfixExpression)
	pos = span(callee.pos, pos)
	var args []operand
	for l := n.ArgumentExpressionList; l != nil; l = l.ArgumentExpressionList {
		args = append(args, f.value(l.AssignmentExpression))
	}
	if x, ok := f.callModelled(name, callee, args, pos); ok {
		f.noteMeasured(name, n, pos)
		return x
	}
	if x, ok := f.callIntrinsic(name, callee, args, pos); ok {
		return x
	}
	if x, ok := f.callVector(name, args, pos); ok {
		return x
	}
	return f.callFunction(callee, args, pos)
}

// libraryName returns the name of a function that is called directly and that
// the unit does not define, or "".
func (f *function) libraryName(e cc.ExpressionNode) (string, ir.Pos) {
	n := primary(e, cc.PrimaryExpressionIdent)
	if n == nil {
		return "", ir.Pos{}
	}
	d, ok := n.ResolvedTo().(*cc.Declarator)
	if s := f.symbols[string(n.Token.Src())]; !ok || d.Type().Kind() != cc.Function || s != nil && s.main.def != nil {
		return "", ir.Pos{}
	}
	return n.Token.SrcStr(), f.in.Pos(n.Token)
}

func (f *function) callFunction(callee operand, args []operand, pos ir.Pos) operand {
	if callee.t.Kind != ir.Pointer || callee.t.elem.Kind != ir.Code {
		callee = f.cast(callee, f.pointerTo(functionOf(opaque(causeOf(callee)), nil)))
	}
	sig := callee.t.elem
	vs, places := make([]*ir.Value, 1, len(args)+1), make([]ir.Pos, len(args))
	vs[0] = callee.v
	for i, a := range args {
		t := f.unprototyped(a.t)
		// A pointer keeps its type if the parameter's is not known, so that its target is seen to escape.
		if i < len(sig.params) && (sig.params[i].t.Kind != ir.Opaque || numeric(t)) {
			t = sig.params[i].t
		}
		vs, places[i] = append(vs, f.pass(a, t)), a.pos
	}
	x := operand{t: sig.elem.plain, pos: pos, place: sig.elem.aggregate()}
	call := f.emit(ir.Call, nil, pos, vs...)
	call.ArgPos = places
	if x.t.Kind != ir.Void {
		x.v, call.Type = call, f.passedAs(x.t).Type
	}
	if s := f.symbolOf[call.Callee()]; s != nil && s.noreturn {
		f.stop()
	}
	return x
}

// pass converts an argument or result. An aggregate travels as the address of a copy.
func (f *function) pass(x operand, t *ctype) *ir.Value {
	if !t.aggregate() {
		return f.convert(x, t)
	}
	name := "a copy of " + t.plain.Name
	return f.assign(operand{t: t.plain, v: f.variable(name, t.plain, x.pos), pos: x.pos, place: true}, x).v
}

func (f *function) havoc(cause string, pos ir.Pos, args []*ir.Value) {
	f.emit(ir.Havoc, nil, pos, args...).Name = cause
}

const variableArgument = "a variable argument"

// variadic emits a step in the walk over a function's variable arguments.
func (f *function) variadic(t *ctype, kind int64, pos ir.Pos, args ...*ir.Value) *ir.Value {
	v := f.emitInt(ir.Data, t.plain, kind, pos, args...)
	v.Name = "va_arg"
	return v
}

// specialForm lowers the built-in functions that do not simply evaluate their arguments.
func (f *function) specialForm(name string, n *cc.PostfixExpression, pos ir.Pos) (x operand, ok bool) {
	if !strings.HasPrefix(name, "__") {
		return x, false
	}
	args := arguments(n.ArgumentExpressionList)
	x = operand{t: f.void, pos: pos}
	switch name {
	case "__dspcheck_unknown":
		cause := stringValue(args[0])
		return f.unknownOperand(opaque(cause), cause, pos, f.valuesOf(args[1:])...), true
	case "__dspcheck_havoc":
		f.havoc(stringValue(args[0]), pos, values(f.valuesOf(args[1:])))
		return f.unknownOperand(opaque(stringValue(args[0])), stringValue(args[0]), pos), true
	case ir.RemovedAssert:
		f.emit(ir.Data, nil, pos).Name = name
		return x, true
	case "__builtin_constant_p":
		// An optimiser may find more constants, but both answers must lead to the same result.
		if _, cause := f.integer(args[0]); cause == "" {
			return f.number(1, pos), true
		}
		return f.number(0, pos), true
	case "__builtin_choose_expr":
		choice, cause := f.integer(args[0])
		if cause != "" {
			panic(unsupported("a choice by an unknown constant"))
		}
		if choice != 0 {
			return f.expr(args[1]), true
		}
		return f.expr(args[2]), true
	case "__builtin_object_size", "__builtin_dynamic_object_size":
		// The answer for an object that the compiler cannot see.
		kind, _ := f.integer(args[1])
		return f.cast(f.number(kind>>1&1-1, pos), f.size), true
	case "__builtin_va_start", "__builtin_c23_va_start":
		list := f.expr(args[0])
		f.assign(list, operand{t: f.pointerTo(f.void), v: f.variadic(f.pointerTo(f.void), ir.DataArguments, pos), pos: pos})
	case "__builtin_va_end":
	case "__builtin_va_arg_impl":
		list, t := f.expr(args[0]), f.pointerTo(f.void)
		at := f.convert(f.read(list), t)
		if list.place {
			f.assign(list, operand{t: t, v: f.emitInt(ir.PtrAdd, t, 1, pos, at, f.constant(f.int, 1, pos)), pos: pos})
		}
		// The type is not known until the macro casts this and reads through it.
		return operand{t: t, v: f.unknown(t, variableArgument, pos, at), pos: pos}, true
	case "__builtin_assume":
		holds := f.newBlock()
		f.condition(args[0], holds, f.newBlock())
		f.start(holds)
	default:
		return x, false
	}
	return x, true
}

func (f *function) valuesOf(list []cc.ExpressionNode) []operand {
	xs := make([]operand, len(list))
	for i, e := range list {
		xs[i] = f.value(e)
	}
	return xs
}
