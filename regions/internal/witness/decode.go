package witness

import (
	"slices"
	"sync"

	"dspcheck/internal/ir"
)

// A Cache holds decoded functions. The zero Cache is empty, and it is safe for
// concurrent use.
type Cache struct {
	codes     memo[*ir.Func, *code]
	summaries memo[summaryKey, *effects]
	units     memo[*ir.Unit, statics]
}

// A memo keeps the results of a pure function. Two goroutines may both compute
// one, since the lock is not held meanwhile.
type memo[K *ir.Func | *ir.Unit | *ir.Block | summaryKey, V *code | *effects | *region | statics] struct {
	mu      sync.RWMutex
	results map[K]V
}

func (m *memo[K, V]) get(key K, compute func() V) V {
	m.mu.RLock()
	v, ok := m.results[key]
	m.mu.RUnlock()
	if ok {
		return v
	}
	v = compute()
	m.mu.Lock()
	defer m.mu.Unlock()
	if first, ok := m.results[key]; ok {
		return first
	}
	if m.results == nil {
		m.results = map[K]V{}
	}
	m.results[key] = v
	return v
}

// An opcode selects a fast path of the interpreter. Whatever a fast path does
// not cover is executed from the instruction's ir.Value.
type opcode uint8

const (
	opOther opcode = iota
	opAdd
	opSub
	opMul
	opAnd
	opOr
	opXor
	opEq
	opNe
	opLt
	opLe
	opConvert
	opPtrAdd
	opLoad
	opStore
	opJump
	opIf
	opReturn
	opStop
)

// An instr is a value or the end of a block, with its operands in registers.
type instr struct {
	op        opcode
	role      role
	dst, a, b int32
	typ       scalar // of the result; of the operands for a comparison or a Store
	mark      tag    // added to the result; for a Store, taken from the value if the address has it
	k         int64  // the scale of a PtrAdd, or the first edge of a jump
	// A result n needs no further thought if uint64(n-low) <= span.
	low  int64
	span uint64
	src  *ir.Value
}

// An edge is a jump to a block, with the moves that set its phis.
type edge struct {
	pc, to, cost int32
	trip         int32 // the register that counts the iterations of the loop headed by to, or 0
	back         bool
	endless      bool // a back edge of a loop that has no exit
	parked       bool // and whose iterations are all alike
	from         *ir.Block
	moves        []move
}

type move struct{ dst, src int32 }

// A code is a decoded function. Register 0 is always a clean zero, and the
// constants and addresses follow it, so that one copy sets up a frame.
type code struct {
	fn      *ir.Func
	flow    *flow
	instrs  []instr
	edges   []edge
	reg     []int32 // by Value.ID
	roles   []role  // likewise
	fixed   []*ir.Value
	numRegs int32
	trips   map[*ir.Loop]int32
	regions memo[*ir.Block, *region]
}

func (c *Cache) code(fn *ir.Func) *code {
	return c.codes.get(fn, func() *code { return decode(fn) })
}

func decode(fn *ir.Func) *code {
	c := &code{fn: fn, flow: newFlow(fn), reg: make([]int32, fn.NumValues), numRegs: 1, trips: map[*ir.Loop]int32{}}
	c.assignRegisters()
	c.roles = findRoles(fn)
	starts := make([]int32, len(fn.Blocks))
	for _, b := range fn.Blocks {
		starts[b.Index] = int32(len(c.instrs))
		for _, v := range b.Values {
			if v.Op != ir.Phi && !isFixed(v) {
				c.instrs = append(c.instrs, c.instruction(v, c.roles[v.ID]))
			}
		}
		c.endBlock(b)
	}
	for i := range c.edges {
		c.edges[i].pc = starts[c.edges[i].to]
	}
	return c
}

// isFixed reports whether v has one value for a whole run.
func isFixed(v *ir.Value) bool {
	return v.Op == ir.Const || v.Op == ir.Addr || v.Op == ir.Undef || v.Op == ir.Unknown
}

func (c *code) newRegister() int32 {
	c.numRegs++
	return c.numRegs - 1
}

func (c *code) assignRegisters() {
	fix := func(v *ir.Value) {
		if v != nil && isFixed(v) && c.reg[v.ID] == 0 {
			c.reg[v.ID] = c.newRegister()
			c.fixed = append(c.fixed, v)
		}
	}
	for _, b := range c.fn.Blocks {
		fix(b.Control)
		for _, v := range b.Values {
			for _, arg := range v.Args {
				fix(arg)
			}
		}
	}
	for _, p := range c.fn.Params {
		c.reg[p.ID] = c.newRegister()
	}
	for _, b := range c.fn.Blocks {
		for _, v := range b.Values {
			if !isFixed(v) {
				c.reg[v.ID] = c.newRegister()
			}
		}
	}
	for _, l := range c.fn.Loops {
		c.trips[l] = c.newRegister()
	}
}

var integerOpcodes = map[ir.Op]opcode{
	ir.Add: opAdd, ir.Sub: opSub, ir.Mul: opMul, ir.And: opAnd, ir.Or: opOr, ir.Xor: opXor,
	ir.Eq: opEq, ir.Ne: opNe, ir.Lt: opLt, ir.Le: opLe, ir.Convert: opConvert,
}

func isComparison(op ir.Op) bool { return op == ir.Eq || op == ir.Ne || op == ir.Lt || op == ir.Le }

func (c *code) instruction(v *ir.Value, r role) instr {
	in := instr{dst: c.reg[v.ID], typ: scalarOf(v.Type), k: v.Int, role: r, src: v}
	if len(v.Args) > 0 {
		in.a = c.reg[v.Args[0].ID]
	}
	if len(v.Args) > 1 {
		in.b = c.reg[v.Args[1].ID]
	}
	if r&stepping != 0 {
		in.mark = counter
	}
	switch {
	case v.Op == ir.Load:
		in.op = opLoad
	case v.Op == ir.Store:
		in.op, in.typ = opStore, scalarOf(v.Args[1].Type)
		if stored := v.Args[1]; stored.Op == ir.Phi || c.roles[stored.ID]&carrying == 0 {
			in.mark = counter
		}
	case v.Op == ir.PtrAdd && v.Int == int64(int32(v.Int)):
		// An index with its top bit set may stand for a negative one.
		in.op, in.span = opPtrAdd, uint64(1)<<(min(in.typ.bits(), 32)-1)-1
	case isComparison(v.Op):
		in.typ = scalarOf(v.Args[0].Type)
	}
	if op, ok := integerOpcodes[v.Op]; ok && in.typ.integer() && scalarOf(v.Args[0].Type).integer() {
		lo, hi := in.typ.limits()
		in.op, in.low, in.span = op, lo, uint64(hi-lo)
	}
	return in
}

func (c *code) endBlock(b *ir.Block) {
	in := instr{op: [...]opcode{ir.Jump: opJump, ir.If: opIf, ir.Return: opReturn, ir.Stop: opStop}[b.Kind]}
	in.k, in.src = int64(len(c.edges)), b.Control
	if b.Control != nil {
		in.a = c.reg[b.Control.ID]
	}
	c.instrs = append(c.instrs, in)
	for _, to := range b.Succs {
		e := edge{to: int32(to.Index), cost: int32(len(to.Values) + 1), from: b, moves: c.moves(b, to)}
		if l := to.Loop; l != nil && l.Header == to {
			e.trip, e.back = c.trips[l], l.Contains(b)
			e.endless = e.back && c.flow.endless[l]
			e.parked = e.endless && forgetful(c.fn.Blocks[to.Index:l.End])
		}
		c.edges = append(c.edges, e)
	}
}

// forgetful reports whether a loop has no way to tell one iteration from the next.
func forgetful(loop []*ir.Block) bool {
	remembers := func(v *ir.Value) bool {
		switch v.Op {
		case ir.Load, ir.StrLen:
			return true
		case ir.Call:
			return v.Callee() == nil || bodyOf(v.Callee()) != nil
		}
		return false
	}
	return len(loop[0].Phis()) == 0 && !slices.ContainsFunc(loop, func(b *ir.Block) bool { return slices.ContainsFunc(b.Values, remembers) })
}

// moves sets the phis of to. Phis are assigned at once, so one that feeds
// another is saved first.
func (c *code) moves(from, to *ir.Block) []move {
	var saves, sets []move
	pred := slices.Index(to.Preds, from)
	for _, phi := range to.Phis() {
		arg := phi.Args[pred]
		if arg == phi {
			continue
		}
		src := c.reg[arg.ID]
		if arg.Op == ir.Phi && arg.Block == to {
			saves = append(saves, move{c.newRegister(), src})
			src = saves[len(saves)-1].dst
		}
		sets = append(sets, move{c.reg[phi.ID], src})
	}
	return append(saves, sets...)
}
