package irtest

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"math"
	"math/bits"
	"slices"
	"strings"

	"dspcheck/internal/ir"
)

// Run executes f and returns its result, so that the meaning of IR can be
// compared with that of its source. It checks no bounds: memory is one array.
// It fails on what has no fixed meaning, such as an Unknown or a call of a
// function with no body, and after a hundred million steps.
func Run(f *ir.Func, args ...int64) (result int64, err error) {
	defer func() {
		if r := recover(); r != nil {
			err = fmt.Errorf("%v", r)
		}
	}()
	m := machine{memory: make([]byte, memorySize), heap: 64, stack: memorySize, address: map[*ir.Object]int64{}, code: map[int64]*ir.Object{}}
	return m.call(f, args), nil
}

const (
	memorySize = 1 << 20
	maxSteps   = 100_000_000
	garbage    = 0x5a // what memory and variables hold before they are set
)

type machine struct {
	memory      []byte
	heap, stack int64 // the one grows up and the other down
	address     map[*ir.Object]int64
	code        map[int64]*ir.Object
	steps       int
}

func (m *machine) call(f *ir.Func, args []int64) int64 {
	defer func(stack int64) { m.stack = stack }(m.stack)
	m.allocate(16, true) // so that endless recursion ends
	values := make([]int64, f.NumValues)
	for i, p := range f.Params {
		values[p.ID] = args[i]
	}
	var from *ir.Block
	var operands []int64
	for b := f.Blocks[0]; ; {
		if m.steps += len(b.Values) + 1; m.steps > maxSteps {
			panic("too many steps")
		}
		operands = operands[:0] // all phis are read before any is written
		for _, v := range b.Values {
			if v.Op != ir.Phi {
				break
			}
			operands = append(operands, values[v.Args[slices.Index(b.Preds, from)].ID])
		}
		phis := len(operands)
		for i, n := range operands {
			values[b.Values[i].ID] = n
		}
		for _, v := range b.Values[phis:] {
			operands = operands[:0]
			for _, a := range v.Args {
				operands = append(operands, values[a.ID])
			}
			values[v.ID] = m.evaluate(v, operands)
		}
		switch from = b; {
		case b.Kind == ir.Stop:
			panic("the program stops in " + f.Name)
		case b.Kind == ir.Return && b.Control == nil:
			return 0
		case b.Kind == ir.Return:
			return values[b.Control.ID]
		case b.Kind == ir.If && values[b.Control.ID] == 0:
			b = b.Succs[1]
		default:
			b = b.Succs[0]
		}
	}
}

func (m *machine) evaluate(v *ir.Value, x []int64) int64 {
	n, ok := int64(0), true
	switch v.Op {
	case ir.Const:
		n = v.Int
	case ir.Undef:
		n = garbage
	case ir.Convert:
		n, ok = ir.ConvertConst(x[0], v.Args[0].Type, v.Type)
	case ir.Addr:
		n = m.global(v.Object.Linked())
	case ir.Alloc:
		n = m.allocate(x[0], v.Object.Storage == ir.Local)
		m.fill(n, garbage*(1-v.Int), x[0])
	case ir.PtrAdd:
		n = wrap(x[0]+x[1]*v.Int, v.Type)
	case ir.PtrDiff:
		n = (x[0] - x[1]) / v.Int
	case ir.Member:
		n = x[0]
	case ir.Load:
		n = m.load(x[0], v.Type)
	case ir.Store:
		m.store(x[0], x[1], v.Args[1].Type)
	case ir.Copy:
		copy(m.memory[x[0]:x[0]+x[2]], m.memory[x[1]:])
	case ir.Fill:
		m.fill(x[0], x[1], x[2])
	case ir.Touch:
		ok = v.Int&ir.TouchWrite == 0
	case ir.StrLen:
		if n = int64(len(m.text(x[0]))); len(x) > 1 {
			n = min(n, x[1])
		}
	case ir.Call:
		callee := m.code[x[0]]
		if callee.Func == nil {
			panic(callee.Name + " has no body")
		}
		n = m.call(callee.Func, x[1:])
	case ir.Data:
		n, ok = m.library(v, x)
	case ir.Unknown, ir.Havoc:
		ok = false
	default:
		n, ok = ir.FoldConst(v.Op, v.Args[0].Type, x[0], x[1])
	}
	if !ok {
		panic(fmt.Sprintf("line %d: %v has no known result for %v", v.Pos.Line, v, x))
	}
	return n
}

func (m *machine) library(v *ir.Value, x []int64) (int64, bool) {
	switch v.Name {
	case "memcmp":
		return int64(bytes.Compare(m.memory[x[0]:x[0]+x[2]], m.memory[x[1]:x[1]+x[2]])), true
	case "strcmp":
		return int64(strings.Compare(m.text(x[0]), m.text(x[1]))), true
	case "clz":
		return int64(v.Args[0].Type.Bits - bits.Len64(uint64(x[0]))), true
	case "popcount":
		return int64(bits.OnesCount64(uint64(x[0]))), true
	}
	return 0, v.Name == "free" || v.Name == "printf"
}

func wrap(n int64, t *ir.Type) int64 {
	n, _ = ir.ConvertConst(n, t, t)
	return n
}

func (m *machine) allocate(size int64, onStack bool) int64 {
	size = (max(size, 1) + 63) &^ 63
	if size > m.stack-m.heap {
		panic("out of memory")
	}
	if onStack {
		m.stack -= size
		return m.stack
	}
	m.heap += size
	return m.heap - size
}

func (m *machine) global(o *ir.Object) int64 {
	if at, ok := m.address[o]; ok {
		return at
	}
	at := m.allocate(o.Type.Size, false)
	if m.address[o] = at; o.Storage == ir.Function {
		m.code[at] = o
		return at
	}
	if o.Init == nil || len(o.Init.Holes) > 0 {
		panic("the content of " + o.Name + " is not known")
	}
	m.fill(at, 0, o.Type.Size)
	copy(m.memory[at:], o.Init.Bytes)
	for _, r := range o.Init.Pointers {
		m.store(at+r.At, m.global(r.Target.Linked())+r.Offset, &ir.Type{Size: int64(o.Unit.PointerBits / 8)})
	}
	return at
}

func (m *machine) text(at int64) string {
	s, _, _ := bytes.Cut(m.memory[at:], []byte{0})
	return string(s)
}

func (m *machine) fill(at, with, size int64) {
	for i := range size {
		m.memory[at+i] = byte(with)
	}
}

func (m *machine) load(at int64, t *ir.Type) int64 {
	var word [8]byte
	copy(word[:t.Size], m.memory[at:])
	n := binary.LittleEndian.Uint64(word[:])
	if t.Kind == ir.Float && t.Bits == 32 {
		n = math.Float64bits(float64(math.Float32frombits(uint32(n))))
	}
	return wrap(int64(n), t)
}

func (m *machine) store(at, n int64, t *ir.Type) {
	if t.Kind == ir.Float && t.Bits == 32 {
		n = int64(math.Float32bits(float32(math.Float64frombits(uint64(n)))))
	}
	var word [8]byte
	binary.LittleEndian.PutUint64(word[:], uint64(n))
	copy(m.memory[at:], word[:t.Size])
}
