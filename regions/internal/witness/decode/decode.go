// Package decode turns functions into the register code that the interpreter runs,
// and works out all that does not depend on a run: where branches rejoin, what
// their arms may write, and which values count or wait.
package decode

import (
	"cmp"
	"slices"

	"dspcheck/internal/ir"
	"dspcheck/regions/internal/witness/cell"
)

// An opcode selects a fast path of the interpreter. Whatever a fast path does
// not cover is executed from the instruction's ir.Value.
type opcode uint8

const (
	opOther opcode = iota
	OpAdd
	OpSub
	OpMul
	OpAnd
	OpOr
	OpXor
	OpEq
	OpNe
	OpLt
	OpLe
	OpConvert
	OpPtrAdd
	OpLoad
	OpStore
	OpJump
	OpIf
	OpReturn
	OpStop
)

// An Instr is a value or the end of a block, with its operands in registers.
type Instr struct {
	Op        opcode
	Role      role
	Dst, A, B int32
	Typ       cell.Scalar // of the result; of the operands for a comparison or a Store
	Mark      cell.Tag    // added to the result; for a Store, taken from the value if the address has it
	K         int64       // the scale of a PtrAdd, the first edge of a jump, or the site of a Store, Call or Alloc
	// A result n needs no further thought if uint64(n-low) <= span.
	Low  int64
	Span uint64
	Src  *ir.Value
}

// An Edge is a jump to a block, with the moves that set its phis.
type Edge struct {
	Pc, To, cost int32
	Trip         int32 // the register that counts the iterations of the loop headed by to, or 0
	Back         bool
	Endless      bool // a back edge of a loop that has no exit
	Waits        bool // a back edge of a loop that no counter ends, and that may consult the outside
	Parked       bool // and whose iterations are all alike
	From         *ir.Block
	moves        []move
}

type move struct{ dst, src int32 }

// A Code is a decoded function. Register 0 is always a clean zero, and the
// constants and addresses follow it, so that one copy sets up a frame.
type Code struct {
	Fn      *ir.Func
	Seed    uint64 // tells it from other functions in a hash, wherever it stands in its file
	Flow    *flow
	Instrs  []Instr
	Edges   []Edge
	Reg     []int32 // by Value.ID
	Roles   []role  // likewise
	Fixed   []*ir.Value
	NumRegs int32
	Trips   map[*ir.Loop]int32
	regions table[*ir.Block, *Region]
}

// Seed returns a hash of a name.
func Seed(name string) (h uint64) {
	for _, c := range []byte(name) {
		h = cell.Scramble(h + uint64(c))
	}
	return h
}

func function(fn *ir.Func) *Code {
	c := &Code{Fn: fn, Seed: Seed(fn.Name), Flow: newFlow(fn), Reg: make([]int32, fn.NumValues), NumRegs: 1, Trips: map[*ir.Loop]int32{}}
	c.assignRegisters()
	c.Roles = findRoles(fn)
	starts, sites := make([]int32, len(fn.Blocks)), map[ir.Pos]int32{}
	for _, b := range fn.Blocks {
		starts[b.Index] = int32(len(c.Instrs))
		for _, v := range b.Values {
			if v.Op != ir.Phi && !IsFixed(v) {
				c.Instrs = append(c.Instrs, c.instruction(v, c.Roles[v.ID]))
			}
			if v.Op == ir.Call || v.Op == ir.Alloc || v.Op == ir.Store && v.Volatile {
				// The copies of an inlined helper are one site.
				sites[v.Pos] = cmp.Or(sites[v.Pos], v.ID+1)
				c.Instrs[len(c.Instrs)-1].K = int64(c.Seed) + int64(sites[v.Pos])
			}
		}
		c.endBlock(b)
	}
	for i := range c.Edges {
		c.Edges[i].Pc = starts[c.Edges[i].To]
	}
	return c
}

// IsFixed reports whether v has one value for a whole run.
func IsFixed(v *ir.Value) bool {
	return v.Op == ir.Const || v.Op == ir.Addr || v.Op == ir.Undef || v.Op == ir.Unknown
}

func (c *Code) newRegister() int32 {
	c.NumRegs++
	return c.NumRegs - 1
}

func (c *Code) assignRegisters() {
	fix := func(v *ir.Value) {
		if v != nil && IsFixed(v) && c.Reg[v.ID] == 0 {
			c.Reg[v.ID] = c.newRegister()
			c.Fixed = append(c.Fixed, v)
		}
	}
	for _, b := range c.Fn.Blocks {
		fix(b.Control)
		for _, v := range b.Values {
			for _, arg := range v.Args {
				fix(arg)
			}
		}
	}
	for _, p := range c.Fn.Params {
		c.Reg[p.ID] = c.newRegister()
	}
	for _, b := range c.Fn.Blocks {
		for _, v := range b.Values {
			if !IsFixed(v) {
				c.Reg[v.ID] = c.newRegister()
			}
		}
	}
	for _, l := range c.Fn.Loops {
		c.Trips[l] = c.newRegister()
	}
}

var integerOpcodes = map[ir.Op]opcode{
	ir.Add: OpAdd, ir.Sub: OpSub, ir.Mul: OpMul, ir.And: OpAnd, ir.Or: OpOr, ir.Xor: OpXor,
	ir.Eq: OpEq, ir.Ne: OpNe, ir.Lt: OpLt, ir.Le: OpLe, ir.Convert: OpConvert,
}

// IsComparison reports whether op gives a truth value.
func IsComparison(op ir.Op) bool { return op == ir.Eq || op == ir.Ne || op == ir.Lt || op == ir.Le }

func (c *Code) instruction(v *ir.Value, r role) Instr {
	in := Instr{Dst: c.Reg[v.ID], Typ: cell.ScalarOf(v.Type), K: v.Int, Role: r, Src: v}
	if len(v.Args) > 0 {
		in.A = c.Reg[v.Args[0].ID]
	}
	if len(v.Args) > 1 {
		in.B = c.Reg[v.Args[1].ID]
	}
	if r&Stepping != 0 {
		in.Mark = cell.Counter
	}
	switch {
	case v.Op == ir.Load:
		in.Op = OpLoad
	case v.Op == ir.Store:
		in.Op, in.Typ = OpStore, cell.ScalarOf(v.Args[1].Type)
		if stored := v.Args[1]; stored.Op == ir.Phi || c.Roles[stored.ID]&Carrying == 0 {
			in.Mark = cell.Counter
		}
	case v.Op == ir.PtrAdd && v.Int == int64(int32(v.Int)):
		// An index with its top bit set may stand for a negative one.
		in.Op, in.Span = OpPtrAdd, uint64(1)<<(min(in.Typ.Bits(), 32)-1)-1
	case IsComparison(v.Op):
		in.Typ = cell.ScalarOf(v.Args[0].Type)
	}
	if op, ok := integerOpcodes[v.Op]; ok && in.Typ.Integer() && cell.ScalarOf(v.Args[0].Type).Integer() {
		lo, hi := in.Typ.Limits()
		in.Op, in.Low, in.Span = op, lo, uint64(hi-lo)
	}
	return in
}

func (c *Code) endBlock(b *ir.Block) {
	in := Instr{Op: [...]opcode{ir.Jump: OpJump, ir.If: OpIf, ir.Return: OpReturn, ir.Stop: OpStop}[b.Kind]}
	in.K, in.Src = int64(len(c.Edges)), b.Control
	if b.Control != nil {
		in.A = c.Reg[b.Control.ID]
	}
	c.Instrs = append(c.Instrs, in)
	for _, to := range b.Succs {
		e := Edge{To: int32(to.Index), cost: int32(len(to.Values) + 1), From: b, moves: c.moves(b, to)}
		if l := to.Loop; l != nil && l.Header == to {
			e.Trip, e.Back = c.Trips[l], l.Contains(b)
			e.Endless = e.Back && c.Flow.Endless[l]
			e.Waits = e.Endless || e.Back && !c.Flow.counted(l) && c.consults(c.Fn.Blocks[to.Index:l.End])
			e.Parked = e.Endless && forgetful(c.Fn.Blocks[to.Index:l.End])
		}
		c.Edges = append(c.Edges, e)
	}
}

// forgetful reports whether a loop has no way to tell one iteration from the next.
func forgetful(loop []*ir.Block) bool {
	remembers := func(v *ir.Value) bool {
		switch v.Op {
		case ir.Load, ir.StrLen:
			return true
		case ir.Call:
			return v.Callee() == nil || BodyOf(v.Callee()) != nil
		}
		return false
	}
	return len(loop[0].Phis()) == 0 && !slices.ContainsFunc(loop, func(b *ir.Block) bool { return slices.ContainsFunc(b.Values, remembers) })
}

// consults reports whether a loop reads a volatile, waits, or calls a function.
func (c *Code) consults(loop []*ir.Block) bool {
	asks := func(v *ir.Value) bool {
		return v.Volatile || c.Roles[v.ID]&Polling != 0 || v.Op == ir.Call || v.Op == ir.Data || v.Op == ir.Havoc
	}
	return slices.ContainsFunc(loop, func(b *ir.Block) bool { return slices.ContainsFunc(b.Values, asks) })
}

// moves sets the phis of to. Phis are assigned at once, so one that feeds
// another is saved first.
func (c *Code) moves(from, to *ir.Block) []move {
	var saves, sets []move
	pred := slices.Index(to.Preds, from)
	for _, phi := range to.Phis() {
		arg := phi.Args[pred]
		if arg == phi {
			continue
		}
		src := c.Reg[arg.ID]
		if arg.Op == ir.Phi && arg.Block == to {
			saves = append(saves, move{c.newRegister(), src})
			src = saves[len(saves)-1].dst
		}
		sets = append(sets, move{c.Reg[phi.ID], src})
	}
	return append(saves, sets...)
}

// Follow makes the moves of an edge in the registers r, and returns its cost.
func (e *Edge) Follow(r []cell.Value) int64 {
	for _, mv := range e.moves {
		r[mv.dst] = r[mv.src]
	}
	if e.Back {
		r[e.Trip].N++
	} else {
		r[e.Trip].N = 0 // register 0 if there is no loop
	}
	return int64(e.cost)
}
