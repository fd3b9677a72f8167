// Package ir defines the form in which dspcheck analyses C: a control-flow
// graph in SSA form with typed integer operations, byte offsets and source
// positions.
//
// The IR holds no syntax tree and no reference to the parser, so it outlives
// both and can be cached. Whatever C leaves implicit is explicit here:
// promotions and conversions are [Convert] values, && || ?: and switch are
// branches, bit-fields are shifts and masks, aggregates live in memory, and the
// library's memory and string functions are a handful of primitives. Whatever
// the front end does not understand is an [Unknown] or a [Havoc], so that no
// later stage has to guess.
package ir

// A Pos is a span of source text. Lines and columns start at 1, columns count
// bytes of the line decoded to UTF-8, and EndCol is exclusive. Text that comes
// from a macro has the position of the macro's use.
type Pos struct {
	File                       string // absolute and clean
	Line, Col, EndLine, EndCol int32
}

// Covers reports whether q starts on one of the lines of p.
func (p Pos) Covers(q Pos) bool { return p.File == q.File && p.Line <= q.Line && q.Line <= p.EndLine }

// A Unit is one translation unit under one configuration.
type Unit struct {
	File        string
	PointerBits int
	WideChar    bool      // a char takes two of the octets that sizes and offsets count
	Funcs       []*Func   // definitions, in source order
	Objects     []*Object // every global, string literal and function that it defines or uses
	Gaps        []Gap
	// Namesakes are the headers that it includes and that share their name with others of the
	// project, if no build has said which are meant.
	Namesakes []string
	// DesignErrors are the faults in the designs that the unit sees, whether or
	// not it uses their functions. They leave out only a design file's names
	// that do not fit a mere prototype, since the definition may name its
	// parameters otherwise: those count if they are in the linked Design.
	DesignErrors []DesignError
}

// A Gap is source code that was not analysed.
type Gap struct {
	Pos   Pos
	Func  string // the function that was skipped, or empty if the gap is not a function
	Cause string // such as "stm32f4xx.h not found"
	Cure  string // such as "add -I"; may be empty
}

// A Func is a function definition.
//
// Its graph is reducible and has no unreachable block. Blocks are in reverse
// postorder, starting at the entry, and the blocks of a loop are contiguous,
// starting at its header.
type Func struct {
	Name      string
	Pos       Pos // of the name
	Extent    Pos // of the whole definition
	Unit      *Unit
	Object    *Object
	Params    []*Value // in no block; an aggregate arrives as a pointer to the caller's copy
	Result    *Type
	Blocks    []*Block
	Loops     []*Loop // outer before inner, in block order
	NumValues int     // one more than the greatest Value.ID
	Interrupt bool    // marked as an interrupt handler
	// Constructor says that it is marked to run before main.
	Constructor bool
}

// A BlockKind says how control leaves a block.
type BlockKind uint8

// The kinds of block.
const (
	Jump   BlockKind = iota // to Succs[0]
	If                      // to Succs[0] if the integer Control is not zero, else to Succs[1], which differs
	Return                  // with Control, which may be nil; an aggregate is returned by its address
	Stop                    // the program ends here: abort, exit, a failed assert, a call that never returns
)

// A Block is a straight run of values.
type Block struct {
	Index        int // in Func.Blocks
	Kind         BlockKind
	Values       []*Value // phis first
	Control      *Value
	Preds, Succs []*Block
	Loop         *Loop // the innermost loop around it, or nil
}

// A Loop is a natural loop: the blocks Header.Index up to but excluding End.
// The header may have several predecessors both outside and inside the loop.
type Loop struct {
	Header  *Block
	End     int
	Parent  *Loop
	Pos     Pos // of the keyword or label
	Extent  Pos // of the whole statement
	Via     *Site
	Pragmas []Pragma
}

// A Pragma is a #pragma or _Pragma that stands before a loop.
type Pragma struct {
	Pos  Pos
	Text string // what follows "pragma", with macros in its arguments expanded
	// Outer names the scalars that the loop assigns and that are declared before
	// it, other than its own counter. SSA form has no other trace of a variable
	// that threads would share.
	Outer []string
}

// A Site is a call that was inlined. Following Outer leads to the call that
// stands in the function's own text.
type Site struct {
	Pos    Pos // of the call
	Callee string
	Args   []Pos
	Outer  *Site
	// Call is the call that Expand replaced, as a value of the function that the
	// front end produced. It is nil for a helper that the front end inlined.
	Call *Value
}

// A Value is one operation and its result.
type Value struct {
	ID       int32 // unique in its function
	Op       Op
	Volatile bool  // Load, Store, the source of a Copy
	Type     *Type // of the result; nil if there is none
	Args     []*Value
	Int      int64
	Object   *Object
	// Name is the source variable that a Param or Phi stands for, or that the
	// value was first assigned to. Other uses are listed with the operations.
	Name string
	// Field identifies the member that a Load or Store names directly, such as
	// "fir.taps" for s->taps. It is empty for *p, p[i] and plain variables.
	Field  string
	Pos    Pos   // of the whole expression; of the lvalue for a Load or Store
	ArgPos []Pos // of a Call's arguments
	Block  *Block
	Via    *Site  // the innermost inlined call that the value came through, or nil
	Origin *Value // in a function made by Expand, the front end's value that this one copies
}

// An Op is an operation. The operands of arithmetic have the type of the result,
// except for the count of a shift. Signed overflow is undefined; unsigned
// arithmetic and conversions wrap.
type Op uint8

// The operations.
const (
	// Const is Int: an integer (the bit pattern, if unsigned and 64 bits wide), a
	// fixed address or the null pointer, or the bits of a float64.
	Const Op = iota
	// Param is the parameter at index Int.
	Param
	// Phi is Args[i] when control came from Block.Preds[i].
	Phi
	// Undef is the value of a variable that was never set.
	Undef
	// Unknown is a value that the front end could not work out. Name says why.
	Unknown

	Add
	Sub
	Mul
	Div // rounds towards zero
	Rem
	Shl
	Shr // arithmetic if signed
	And
	Or
	Xor

	// Eq, Ne, Lt and Le compare two integers or floats of one type, or two
	// pointers, and give the int 0 or 1.
	Eq
	Ne
	Lt
	Le

	// Convert is Args[0] converted to Type, between integers, floats and
	// pointers. A conversion to _Bool is a Ne first.
	Convert

	// Addr is the address of Object: a global, a string literal or a function.
	Addr
	// Alloc makes a new instance of the local or heap Object, Args[0] bytes
	// long, and is its address. A heap allocation may give null instead. The
	// bytes are zero if Int is 1.
	Alloc
	// PtrAdd is the pointer Args[0] plus the integer Args[1] times Int bytes.
	// Int is negative for a subtraction.
	PtrAdd
	// PtrDiff is the bytes from Args[1] up to Args[0], divided by Int.
	PtrDiff
	// Member is the pointer Args[0], confined from now on to the Int bytes that
	// start there: an array member that cannot be flexible, or the row in
	// a[i][j] unless i is the constant 0. Name is its source text.
	Member

	// Load reads a scalar of Type at Args[0].
	Load
	// Store writes the scalar Args[1] at Args[0].
	Store
	// Copy copies Args[2] bytes from Args[1] to Args[0]. Name is the library
	// function, or empty for an assignment. Int is 1 if the two must not overlap.
	Copy
	// Fill sets Args[2] bytes at Args[0] to Args[1]. Name is as for Copy.
	Fill
	// Touch lets the library function Name read up to Args[1] bytes at Args[0],
	// or write unknown bytes there. Int holds TouchWrite and the other flags.
	Touch
	// StrLen reads the string at Args[0], for the library function Name, and is
	// its length. If there is an Args[1], it reads no more bytes than that.
	StrLen

	// Call calls the function that Args[0] points to, with Args[1:].
	Call
	// Data is an arbitrary result of the library function Name, which has no
	// effect on the program's memory. Args are its arguments. Int may
	// say more of it, as DataReceived does.
	Data
	// Havoc may change any memory that Args or a global can reach: inline
	// assembly, or a statement that was not understood. Name says which.
	Havoc

	// The rest occur only in the terms of a design.

	Min
	Max
	Not    // logical
	Both   // &&
	Either // ||
	Select // Args[0] ? Args[1] : Args[2]
	Result // the function's result, in an ensures clause

	// Linking replaces these by constants at each call where it can.

	ItemSize   // of the items of the queue Args[0], as the program creates it
	ElemSize   // of the elements that the pointer Args[0] has before any cast
	Configured // 1 if the program sets the fields of the condition Args[0] so that it holds, else 0
)

// RemovedAssert is the Name of a Data that comes just before the test of an assertion which NDEBUG removes.
const RemovedAssert = "__dspcheck_removed_assert"

// Flags in the Int of a Touch.
const (
	TouchWrite      = 1 << iota
	TouchAll        // the whole length must be valid, even if the function may stop early
	TouchReceived   // what is written comes from the outside world
	TouchTerminated // what is written is a string that ends inside the length
	TouchFull       // that string fills the length
	TouchVector     // it is the load or the store of a vector
)

// What the Int of a Data may be, other than 0.
const (
	DataReceived = 1 + iota // the result comes from the outside world
	// DataDigits is the number of characters, with any minus sign, in which the
	// integer Args[0] is printed in the base Args[1], padded to at least Args[2].
	DataDigits
	// DataWord is the length of what sscanf, given the string Args[0], matches with
	// the conversion that ends Args[3] bytes into the format Args[2]. It is at most Args[1].
	DataWord
	// DataArguments is a list that stands before the function's first variable
	// argument. Each byte that is added to it moves on by one argument.
	DataArguments
	DataArgument // the variable argument that the list Args[0] stands before
)

// StrNumber is the Int of a StrLen that reads only as far as a number goes. Its result is not used.
const StrNumber = 1
