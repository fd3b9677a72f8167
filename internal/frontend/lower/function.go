package lower

import (
	"slices"

	"modernc.org/cc/v4"

	"dspcheck/internal/ir"
)

// A function is the state of the lowering of one body, or of one constant expression.
type function struct {
	*unit
	fn     *ir.Func  // nil for a constant expression, whose values are in no block
	block  *ir.Block // where values go; nil where control cannot come
	outer  *function // around a nested function
	impure bool      // a value with an effect has been emitted

	result   *ctype
	params   map[string]*local
	flow     flow
	heap     int // allocations so far
	counted  []*member
	measured []ir.Pos // the calls of mem* functions that take a sizeof or an offsetof
	vectors  laneState
}

// A local is a name that is declared in a function.
type local struct {
	t        *ctype
	addr     *ir.Value // of an automatic variable
	indirect bool      // addr is a variable that holds the address, as for a VLA
	owner    *function // of an automatic variable
	symbol   *symbol   // of a static or external name
}

func (u *unit) lowerFunction(s *symbol) {
	def := s.main.def
	fn := &ir.Func{
		Name: s.name, Pos: s.obj.Pos, Unit: u.out, Object: s.obj, Result: s.t.elem.plain.Type,
		Extent:      span(u.in.Pos(firstToken(def.DeclarationSpecifiers, def.Declarator)), u.in.Pos(def.CompoundStatement.Token2)),
		Interrupt:   s.attributes().find("interrupt", "isr", "signal", "interrupt_handler") != nil,
		Constructor: s.attributes().find("constructor") != nil,
	}
	f := &function{unit: u, fn: fn, outer: s.outer, result: s.t.elem.plain, params: map[string]*local{}}
	u.current = f
	entry, body := fn.NewBlock(), fn.NewBlock()
	entry.JumpTo(body)
	f.block = body
	f.declareParams(s)
	f.compound(def.CompoundStatement)
	if s.name == "main" && f.result.Kind == ir.Int {
		f.leave(f.constant(f.result, 0, fn.Pos))
	}
	f.leave(nil)
	f.dispatchComputedGotos()
	f.forgetExposedLanes()
	ir.Finish(fn, u.helperFor)
	f.openSpans()
	s.obj.Func = fn
	u.addCountedRegions(s, f.counted)
	s.helper = isHelper(fn)
}

func (f *function) declareParams(s *symbol) {
	ty := f.typer()
	for i, p := range f.paramsOf(s.main) {
		pos := f.fn.Pos
		if p.decl != nil && p.decl.Declarator != nil {
			pos = f.in.Pos(p.decl.Declarator.NameTok())
			if p.t.variablyModified() {
				p = ty.parameter(p.decl)
			}
		}
		passed := p.t
		if p.decl == nil && !slices.ContainsFunc(s.decls, decl.isPrototype) {
			passed = f.unprototyped(p.t)
		}
		v := f.fn.Emit(nil, &ir.Value{Op: ir.Param, Type: f.passedAs(passed).Type, Int: int64(i), Name: p.name, Pos: pos})
		f.fn.Params = append(f.fn.Params, v)
		x := &local{t: p.t, addr: v, owner: f}
		if !p.t.aggregate() {
			x.addr = f.variable(p.name, p.t, pos)
			f.store(x.addr, f.retype(v, p.t.plain, pos), pos)
		}
		f.params[p.name] = x
	}
}

func (d decl) isPrototype() bool {
	n := innermost(d.d)
	return n != nil && n.ParameterTypeList != nil
}

// paramsOf returns the parameters of one declaration of a function.
func (u *unit) paramsOf(d decl) []param {
	ty := typer{unit: u}
	n := innermost(d.d)
	switch {
	case n == nil || d.def == nil && n.ParameterTypeList == nil:
		return nil
	case n.ParameterTypeList != nil:
		return ty.parameters(n.ParameterTypeList)
	}
	var params []param
	for _, p := range d.d.Type().(*cc.FunctionType).Parameters() {
		params = append(params, param{name: p.Name(), t: u.int})
	}
	for l := d.def.DeclarationList; l != nil; l = l.DeclarationList {
		for old := range decls(l.Declaration) {
			if i := slices.IndexFunc(params, func(p param) bool { return p.name == old.d.Name() }); i >= 0 {
				params[i].t = u.decayed(ty.declared(old))
			}
		}
	}
	return params
}

func (t *ctype) variablyModified() bool {
	for ; t.Kind == ir.Pointer || t.Kind == ir.Array; t = t.elem {
		if t.Kind == ir.Array && t.length < 0 {
			return true
		}
	}
	return false
}

// passedAs returns the type of the value that carries an argument or result.
func (u *unit) passedAs(t *ctype) *ctype {
	switch {
	case t.aggregate():
		return u.addressOf(t.plain)
	case t.Restrict:
		return t
	}
	return t.plain
}

// helperFor returns the body to inline for a call, or nil.
func (u *unit) helperFor(call *ir.Value) *ir.Func {
	s := u.symbolOf[call.Callee()]
	if s == nil || s.main.def == nil || s.obj.Weak || !s.obj.Static && !s.main.d.IsInline() {
		return nil
	}
	if u.define(s); !s.helper {
		return nil
	}
	u.reach(s.obj)
	return s.obj.Func
}

// maxHelper is the most operations that a helper may have, constants aside.
const maxHelper = 48

// isHelper reports whether f is small, and has nothing that is checked at its
// calls or named after it: a design, restrict parameters or heap blocks.
func isHelper(f *ir.Func) bool {
	if len(f.Loops) > 0 || f.Object.Design != nil {
		return false
	}
	pointers, restricted, size := 0, false, 0
	for _, p := range f.Params {
		if p.Type.Kind == ir.Pointer {
			pointers, restricted = pointers+1, restricted || p.Type.Restrict
		}
	}
	for _, b := range f.Blocks {
		for _, v := range b.Values {
			if v.Object == f.Object || v.Op == ir.Alloc && v.Object.Storage == ir.Heap {
				return false
			}
			if v.Op != ir.Const && v.Op != ir.Convert {
				size++
			}
		}
	}
	return size <= maxHelper && (!restricted || pointers == 1)
}

func (f *function) typer() typer { return typer{unit: f.unit, f: f} }

// emit appends an operation to the current block, folded if possible. Its type may be nil.
func (f *function) emit(op ir.Op, t *ctype, pos ir.Pos, args ...*ir.Value) *ir.Value {
	return f.emitInt(op, t, 0, pos, args...)
}

// emitInt is emit for an operation that has an Int.
func (f *function) emitInt(op ir.Op, t *ctype, n int64, pos ir.Pos, args ...*ir.Value) *ir.Value {
	v := &ir.Value{Op: op, Args: args, Int: n, Pos: pos}
	if t != nil {
		v.Type = t.Type
	}
	v.Fold()
	if f.block == nil {
		return v
	}
	f.impure = f.impure || ir.Load <= op && op <= ir.Havoc
	if f.fn != nil {
		f.fn.Emit(f.block, v)
	}
	return v
}

// constant returns the integer n as a value of an integer or pointer type.
func (f *function) constant(t *ctype, n int64, pos ir.Pos) *ir.Value {
	n, _ = ir.ConvertConst(n, t.Type, t.Type)
	return f.emitInt(ir.Const, t, n, pos)
}

// unknown returns a value that depends in an unknown way on args.
func (f *function) unknown(t *ctype, cause string, pos ir.Pos, args ...*ir.Value) *ir.Value {
	v := f.emit(ir.Unknown, t.plain, pos, args...)
	if v.Name = cause; cause == "" {
		v.Name = "an operation on " + t.Name
	}
	return v
}

// variable allocates an automatic variable of fixed size, in the entry block.
func (f *function) variable(name string, t *ctype, pos ir.Pos) *ir.Value {
	if t.Kind == ir.Void {
		panic(unsupported("a variable of type void"))
	}
	if f.fn != nil {
		defer func(b *ir.Block) { f.block = b }(f.block)
		f.block = f.fn.Blocks[0]
	}
	if t.Size < 0 {
		return f.allocate(name, t, f.unknown(f.size, t.cause, pos), pos)
	}
	return f.allocate(name, t, f.constant(f.size, t.Size, pos), pos)
}

func (f *function) temporary(t *ctype, pos ir.Pos) *ir.Value { return f.variable("", t, pos) }

// allocate makes a local object here.
func (f *function) allocate(name string, t *ctype, size *ir.Value, pos ir.Pos) *ir.Value {
	v := f.emit(ir.Alloc, f.addressOf(t), pos, size)
	v.Object = &ir.Object{Name: name, Storage: ir.Local, Type: t.Type, Pos: pos, Unit: f.out, Static: true, Defined: true}
	return v
}

func (f *function) store(addr, v *ir.Value, pos ir.Pos) *ir.Value {
	return f.emit(ir.Store, nil, pos, addr, v)
}

func (f *function) newBlock() *ir.Block {
	if f.fn == nil {
		return &ir.Block{}
	}
	return f.fn.NewBlock()
}

// jump ends the current block with a jump.
func (f *function) jump(to *ir.Block) {
	if f.block != nil {
		f.block.JumpTo(to)
	}
	f.block = nil
}

func (f *function) branch(cond *ir.Value, yes, no *ir.Block) {
	if f.block != nil {
		f.block.Branch(cond, yes, no)
	}
	f.block = nil
}

// start continues in b, all of whose predecessors are known.
func (f *function) start(b *ir.Block) {
	if f.jump(b); len(b.Preds) > 0 {
		f.block = b
	}
}

// enter continues in b, which later code may jump to.
func (f *function) enter(b *ir.Block) {
	f.jump(b)
	f.block = b
}

// leave returns from the function with v, which may be nil.
func (f *function) leave(v *ir.Value) {
	if f.block != nil {
		f.block.Kind, f.block.Control = ir.Return, v
	}
	f.block = nil
}

// stop ends the program: a block that is given no end is a Stop.
func (f *function) stop() { f.block = nil }
