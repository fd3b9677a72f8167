package analysis

import "dspcheck/internal/ir"

// The program form that analyzers work on. Package ir, which documents each field
// and operation, is internal so that only the front end can build and change a
// program. These names are all that it takes to read one.
type (
	// A Program is a set of linked translation units.
	Program = ir.Program
	// A Unit is one translation unit under one configuration.
	Unit = ir.Unit
	// A Func is a function definition in SSA form.
	Func = ir.Func
	// A Block is a straight run of values.
	Block = ir.Block
	// A Loop is a natural loop.
	Loop = ir.Loop
	// A Value is one operation and its result.
	Value = ir.Value
	// An Op is the operation of a Value.
	Op = ir.Op
	// A Site is a call that was inlined.
	Site = ir.Site
	// An Object is a variable, literal, function or allocation site.
	Object = ir.Object
	// A Type is a C type as the target lays it out.
	Type = ir.Type
	// A Pos is a span of source text.
	Pos = ir.Pos
	// A Pragma is one that stands before a loop.
	Pragma = ir.Pragma
	// A Design is what a function promises and demands.
	Design = ir.Design
	// A Region is a range of elements that a design names.
	Region = ir.Region
	// A Clause is a condition of a design, with its source.
	Clause = ir.Clause
	// An Edge is a design's statement of what a pointer points into.
	Edge = ir.Edge
	// A DesignError is a design that does not parse or names something unknown.
	DesignError = ir.DesignError
)

// The values of Value.Op.
const (
	OpConst   = ir.Const
	OpParam   = ir.Param
	OpPhi     = ir.Phi
	OpUndef   = ir.Undef
	OpUnknown = ir.Unknown
	OpAdd     = ir.Add
	OpSub     = ir.Sub
	OpMul     = ir.Mul
	OpDiv     = ir.Div
	OpRem     = ir.Rem
	OpShl     = ir.Shl
	OpShr     = ir.Shr
	OpAnd     = ir.And
	OpOr      = ir.Or
	OpXor     = ir.Xor
	OpEq      = ir.Eq
	OpNe      = ir.Ne
	OpLt      = ir.Lt
	OpLe      = ir.Le
	OpConvert = ir.Convert
	OpAddr    = ir.Addr
	OpAlloc   = ir.Alloc
	OpPtrAdd  = ir.PtrAdd
	OpPtrDiff = ir.PtrDiff
	OpMember  = ir.Member
	OpLoad    = ir.Load
	OpStore   = ir.Store
	OpCopy    = ir.Copy
	OpFill    = ir.Fill
	OpTouch   = ir.Touch
	OpStrLen  = ir.StrLen
	OpCall    = ir.Call
	OpData    = ir.Data
	OpHavoc   = ir.Havoc
)

// The values of Block.Kind.
const (
	BlockJump   = ir.Jump
	BlockIf     = ir.If
	BlockReturn = ir.Return
	BlockStop   = ir.Stop
)

// The values of Type.Kind.
const (
	KindVoid    = ir.Void
	KindInt     = ir.Int
	KindFloat   = ir.Float
	KindPointer = ir.Pointer
	KindArray   = ir.Array
	KindStruct  = ir.Struct
	KindCode    = ir.Code
	KindOpaque  = ir.Opaque
)

// The values of Object.Storage.
const (
	StorageGlobal   = ir.Global
	StorageLiteral  = ir.Literal
	StorageFunction = ir.Function
	StorageLocal    = ir.Local
	StorageHeap     = ir.Heap
)
