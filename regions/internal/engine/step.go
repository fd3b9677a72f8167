package engine

import (
	"dspcheck/cr"
	"dspcheck/internal/ir"
	"dspcheck/regions/internal/entry"
	"dspcheck/regions/internal/formula"
	"dspcheck/regions/internal/role"
	kept "dspcheck/regions/internal/state"
)

// val returns the value of v, which may have slack.
func (e *evaluator) val(v *ir.Value) Val {
	switch {
	case v.Op == ir.Const:
		return constant(v.Int, v.Type)
	case e.vals[v.ID].valid:
		return e.vals[v.ID]
	}
	return e.datum(v.Type, "a value that is not followed")
}

func constant(bits int64, t *ir.Type) Val {
	switch {
	case t.Kind == ir.Pointer && bits == 0:
		return pointer(nullRoot, zero)
	case t.Kind == ir.Pointer:
		return pointer(fixedRoot, cr.Int(bits))
	case t.Kind != ir.Int:
		return Val{}
	case t.Signed:
		return integer(cr.Int(bits))
	}
	return integer(cr.Uint(uint64(bits)))
}

// step evaluates one value that is not a phi.
func (e *evaluator) step(v *ir.Value) {
	var result Val
	switch v.Op {
	case ir.Load:
		result = e.loadValue(v)
	case ir.Store:
		e.storeValue(v)
	case ir.Copy:
		e.ledger.yield()
		e.blockAccess(v)
		e.ledger.pass()
	case ir.Fill, ir.Touch:
		e.blockAccess(v)
	case ir.StrLen:
		result = e.stringLength(v)
	case ir.Call:
		e.ledger.yield()
		result = e.call(v)
		if kept.Blocks(v) {
			e.letIn(entry.Volatile)
		}
		e.ledger.pass()
	case ir.Havoc:
		e.ledger.yield()
		e.apply(&write{all: true, occasion: kept.OccasionOf(v), cause: "inline assembly or code that was not understood"})
		e.ledger.pass()
	case ir.Alloc:
		result = e.allocate(v)
	case ir.Const:
		return
	default:
		if e.roles.Of(v) == role.Ignored {
			return
		}
		result = e.compute(v)
	}
	e.prover.Charge(valueSteps)
	e.vals[v.ID] = result
}

// compute evaluates an operation that has no effect.
func (e *evaluator) compute(v *ir.Value) Val {
	switch v.Op {
	case ir.Add, ir.Sub, ir.Mul, ir.Div, ir.Rem, ir.Shl, ir.Shr, ir.And, ir.Or, ir.Xor:
		return e.arithmetic(v)
	case ir.Eq, ir.Ne, ir.Lt, ir.Le:
		return integer(cr.If(e.compare(v), one, zero))
	case ir.Convert:
		return e.convert(v)
	case ir.Addr:
		return pointer(e.global(v.Object), zero)
	case ir.PtrAdd:
		p := e.val(v.Args[0])
		return pointer(p.Root, e.limit(p.E.Add(e.index(v.Args[1]).Times(v.Int)), formula.MaxLengthSize))
	case ir.PtrDiff:
		return integer(elements(distance(e.val(v.Args[0]), e.val(v.Args[1])), v.Int))
	case ir.Member:
		return pointer(memberRoot(e.val(v.Args[0]), cr.Int(v.Int), v.Name, v.Type.Elem), zero)
	case ir.Undef:
		return e.datum(v.Type, "a value that is not always set")
	case ir.Data:
		return e.libraryResult(v)
	default:
		return e.datum(v.Type, "code that was not understood")
	}
}

// index returns the integer v as an offset. Addresses wrap as the widest
// integers do, so those need not be brought into range first.
func (e *evaluator) index(v *ir.Value) cr.Expr {
	switch x := e.val(v); {
	case !x.valid || x.Root != nil:
		return e.ranged(anyInteger, "code that was not understood")
	case v.Type.Bits == e.fn.Unit.PointerBits:
		return nearZero(x, v.Type).E
	}
	return e.exact(v).E
}

func (e *evaluator) allocate(v *ir.Value) Val {
	o := v.Object
	root := &Root{Kind: Object, Name: o.Name, Type: o.Type, Object: o}
	// The size of an automatic array cannot wrap, as one that the program computes for an allocator can.
	size := e.val(v.Args[0])
	if o.Storage == ir.Heap || o.Name == "alloca" || v.Args[0].Op != ir.Mul {
		size = e.exact(v.Args[0])
	}
	root.Size, root.Sized, root.rank = size.E, size.valid && (size.E.IsConst() || v.Args[0].Op != ir.Unknown), e.nextRank()
	if n, ok := size.E.Const(); ok && n < 0 {
		root.Sized = false
	}
	place := cr.Interval{Lo: 1, Hi: cr.NoMax}
	if o.Storage == ir.Heap {
		place.Lo = 0
	}
	root.addr = e.declare(root.rank, Var{Kind: Address, Name: "&" + o.Name, within: place})
	e.cur.mem = e.newMemory(memory{kind: atAlloc, prev: e.cur.mem, root: root, zeroed: v.Int == 1})
	return pointer(root, zero)
}

// objectSize returns the size of a global in bytes, or -1. An initialised
// flexible member makes it larger than its type.
func objectSize(o *ir.Object) int64 {
	if o.Type == nil || o.Storage == ir.Function {
		return -1
	}
	if o.Init != nil && o.Type.Size >= 0 {
		return max(o.Type.Size, int64(len(o.Init.Bytes)))
	}
	return o.Type.Size
}

// address returns where p points, as an integer.
func address(p Val) cr.Expr {
	if p.Root.Kind == Choice {
		a, b := p.arms()
		return cr.If(p.Root.Cond, address(a), address(b))
	}
	p = p.flat()
	return p.Root.addr.Add(p.E)
}

// distance returns the bytes from q up to p.
func distance(p, q Val) cr.Expr {
	if p.Root.Same(q.Root) {
		return p.E.Sub(q.E)
	}
	return address(p).Sub(address(q))
}

// elements divides a distance, which C requires to be a multiple of size.
func elements(bytes cr.Expr, size int64) cr.Expr { return cr.Floor(bytes, cr.Int(max(size, 1))) }

// origin returns an integer that is zero if and only if p is null.
func origin(p Val) cr.Expr {
	switch r := p.Root; r.Kind {
	case Choice:
		a, b := p.arms()
		return cr.If(r.Cond, origin(a), origin(b))
	case Member:
		return origin(p.flat())
	case Null, Fixed:
		return p.E
	default:
		// Arithmetic neither makes a pointer null nor is allowed on one that is.
		if r.addr.Interval().Lo > 0 {
			return one
		}
		return r.addr
	}
}
