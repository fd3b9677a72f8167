package lower

import (
	"math/bits"
	"slices"
	"strings"

	"dspcheck/internal/ir"
)

func addNumberRoutines() {
	for names, signed := range map[string]bool{"__ssat __builtin_arm_ssat": true, "__usat __builtin_arm_usat": false} {
		addRoutine(names, func(c *libraryCall) *ir.Value {
			if v := c.saturate(c.resultOf(c.args[0]), c.args[1], signed); v != nil {
				return v
			}
			return c.data()
		})
	}
	for _, suffix := range []string{"", "l", "ll"} {
		addRoutine(suffix+"abs", func(c *libraryCall) *ir.Value {
			n := c.resultOf(c.args[0])
			negative, other := c.newBlock(), c.newBlock()
			c.branch(c.compare(ir.Lt, n, c.number(0, c.pos), c.pos).v, negative, other)
			return c.merge(n.t, c.pos, c.arm(negative, func() operand { return c.negate(n) }), c.arm(other, func() operand { return n })).v
		})
		for name, count := range bitCounts {
			addRoutine("__builtin_"+name+suffix, func(c *libraryCall) *ir.Value {
				t := c.unsigned(c.args[0].Type.Size)
				n := c.convert(c.given[0], t)
				if c.args[0] = n; n.Op == ir.Const && n.Int != 0 {
					return c.constant(c.int, int64(count(uint64(n.Int), t.Bits)), c.pos)
				}
				return c.data()
			})
		}
	}
}

// bitCounts evaluates the built-in functions that count bits, for a word that is not zero.
var bitCounts = map[string]func(n uint64, width int) int{
	"clz":      func(n uint64, width int) int { return width - bits.Len64(n) },
	"ctz":      func(n uint64, _ int) int { return bits.TrailingZeros64(n) },
	"ffs":      func(n uint64, _ int) int { return bits.TrailingZeros64(n) + 1 },
	"popcount": func(n uint64, _ int) int { return bits.OnesCount64(n) },
	"parity":   func(n uint64, _ int) int { return bits.OnesCount64(n) & 1 },
}

// saturate clamps a 32-bit integer to a number of bits, as Arm's SSAT and USAT
// do. It returns nil if that number is not a valid constant.
func (f *function) saturate(x operand, width *ir.Value, signed bool) *ir.Value {
	n, low := width.Int, int64(0)
	if signed {
		n--
	}
	if width.Op != ir.Const || n < 0 || n > 31 || f.int.Bits != 32 || x.t.Kind != ir.Int || x.t.Bits > 32 {
		return nil
	}
	if signed {
		low = -1 << n
	}
	x = f.cast(x, f.int)
	least, most := f.number(low, x.pos), f.number(1<<n-1, x.pos)
	x = f.choose(f.compare(ir.Lt, x, least, x.pos).v, least, x)
	return f.choose(f.compare(ir.Lt, most, x, x.pos).v, most, x).v
}

// callIntrinsic lowers a call to one of the implementation's own functions from
// numbers to a number, which must not be taken to change memory.
func (f *function) callIntrinsic(name string, callee operand, args []operand, pos ir.Pos) (operand, bool) {
	if !strings.HasPrefix(name, "__") || len(args) == 0 || slices.ContainsFunc(args, func(a operand) bool { return !numeric(a.t) }) {
		return operand{}, false
	}
	t, s := callee.t.elem.elem.plain, f.symbols[name]
	plain, builtin := strings.CutPrefix(name, "__builtin_")
	if !numeric(t) || !builtin && s.attributes().find("const") == nil {
		return operand{}, false
	}
	v := f.emit(ir.Data, t, pos, values(args)...)
	v.Name = plain
	return operand{t: t, v: v, pos: pos}, true
}
