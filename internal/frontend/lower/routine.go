package lower

import (
	"strconv"
	"strings"

	"dspcheck/internal/ir"
)

// routines lower the functions of the C library that do more than their models
// can say. Each returns the result, or nil if there is none.
var routines = map[string]func(c *libraryCall) *ir.Value{}

func addRoutine(names string, lower func(c *libraryCall) *ir.Value) {
	for name := range strings.FieldsSeq(names) {
		routines[name] = lower
	}
}

func init() {
	addMemoryRoutines()
	addStringRoutines()
	addNumberRoutines()
	addRoutine("printf fprintf", (*libraryCall).printf)
	addRoutine("sprintf vsprintf", (*libraryCall).sprintf)
	addRoutine("snprintf", (*libraryCall).snprintf)
	addRoutine("scanf fscanf sscanf", (*libraryCall).scanf)
	addRoutine("abort exit _Exit _exit quick_exit __assert __assert_fail __assert_func __aeabi_assert __builtin_trap __builtin_unreachable",
		func(c *libraryCall) *ir.Value { c.stop(); return nil })
	addRoutine("__builtin_prefetch", func(*libraryCall) *ir.Value { return nil })
}

func addMemoryRoutines() {
	addRoutine("memcpy", func(c *libraryCall) *ir.Value {
		if !c.moveScalar() {
			c.copy(c.args[0], c.args[1], c.args[2])
		}
		return c.args[0]
	})
	addRoutine("memmove", func(c *libraryCall) *ir.Value {
		if !c.moveScalar() {
			c.op(ir.Copy, nil, 0, c.args[0], c.args[1], c.args[2])
		}
		return c.args[0]
	})
	addRoutine("mempcpy", func(c *libraryCall) *ir.Value {
		c.copy(c.args[0], c.args[1], c.args[2])
		return c.after(c.args[0], c.args[2])
	})
	addRoutine("memset memset_explicit", func(c *libraryCall) *ir.Value {
		c.fill(c.args[0], c.args[1], c.args[2])
		return c.args[0]
	})
	addRoutine("bzero explicit_bzero", func(c *libraryCall) *ir.Value {
		c.fill(c.args[0], c.zero(), c.args[1])
		return nil
	})

	addRoutine("malloc", func(c *libraryCall) *ir.Value { return c.heapBlock(c.args[0]) })
	addRoutine("aligned_alloc memalign", func(c *libraryCall) *ir.Value { return c.heapBlock(c.args[1]) })
	addRoutine("calloc", func(c *libraryCall) *ir.Value {
		v := c.heapBlock(c.emit(ir.Mul, c.size, c.pos, c.args[0], c.args[1]))
		v.Int = 1
		return v
	})
	addRoutine("realloc", func(c *libraryCall) *ir.Value {
		v := c.heapBlock(c.args[1])
		if !isNull(c.args[0]) { // the old size is not at hand, so the content moves unseen
			c.op(ir.Havoc, nil, 0, v, c.args[0])
		}
		return v
	})
	addRoutine("alloca __builtin_alloca_with_align", func(c *libraryCall) *ir.Value { return c.untyped("alloca", c.args[0]) })
}

// moveScalar lowers a copy of a whole scalar variable as a load and a store, so
// that the variable need not stay in memory.
func (c *libraryCall) moveScalar() bool {
	to, from, n := c.args[0], c.args[1], c.args[2]
	for _, p := range c.given[:2] {
		v := stripCasts(p.v)
		if v.Op == ir.Alloc && v.Object.Type.Scalar() && v.Object.Type.Kind != ir.Opaque && n.Op == ir.Const && n.Int*c.char.Size == v.Object.Type.Size {
			word := c.emit(ir.Load, nil, c.pos, from)
			word.Type = v.Object.Type
			c.store(to, word, c.pos)
			return true
		}
	}
	return false
}

// untyped allocates memory whose element type is not yet known.
func (c *libraryCall) untyped(name string, size *ir.Value) *ir.Value {
	v := c.allocate(name, c.arrayOf(c.void, -1), c.octets(size, c.size, c.pos), c.pos)
	c.setBlockType(v, c.void)
	return v
}

func (c *libraryCall) heapBlock(size *ir.Value) *ir.Value {
	c.heap++
	v := c.untyped("alloc"+strconv.Itoa(c.heap), size)
	v.Object.Storage = ir.Heap
	return v
}

// setBlockType makes a heap or alloca block an array of elem.
func (u *unit) setBlockType(alloc *ir.Value, elem *ctype) {
	t := u.arrayOf(elem, -1)
	if size := alloc.Args[0]; size.Op == ir.Const && size.Int >= 0 {
		t.Size = size.Int
	}
	alloc.Object.Type = t.Type
}

func addStringRoutines() {
	addRoutine("strnlen", func(c *libraryCall) *ir.Value { return c.length(c.args[0], c.args[1]) })
	addRoutine("strcpy", func(c *libraryCall) *ir.Value {
		c.copy(c.args[0], c.args[1], c.plusOne(c.length(c.args[1])))
		return c.args[0]
	})
	addRoutine("stpcpy", func(c *libraryCall) *ir.Value {
		n := c.length(c.args[1])
		c.copy(c.args[0], c.args[1], c.plusOne(n))
		return c.after(c.args[0], n)
	})
	addRoutine("strcat", func(c *libraryCall) *ir.Value {
		c.copy(c.after(c.args[0], c.length(c.args[0])), c.args[1], c.plusOne(c.length(c.args[1])))
		return c.args[0]
	})
	addRoutine("strncpy", func(c *libraryCall) *ir.Value {
		c.copyPadded()
		return c.args[0]
	})
	addRoutine("stpncpy", func(c *libraryCall) *ir.Value { return c.after(c.args[0], c.copyPadded()) })
	addRoutine("strncat", func(c *libraryCall) *ir.Value {
		end, n := c.after(c.args[0], c.length(c.args[0])), c.length(c.args[1], c.args[2])
		c.fill(end, c.zero(), c.plusOne(n))
		c.copy(end, c.args[1], n)
		return c.args[0]
	})
	addRoutine("strdup strndup", func(c *libraryCall) *ir.Value {
		args := c.args[:1:1]
		if len(c.given) > 1 {
			args = append(args, c.convert(c.given[1], c.size))
		}
		n := c.length(args...)
		v, filled, done := c.heapBlock(c.plusOne(n)), c.newBlock(), c.newBlock()
		v.Int = 1
		c.branch(c.truth(operand{t: c.gives, v: v, pos: c.pos}), filled, done)
		c.start(filled)
		c.copy(v, c.args[0], n)
		c.start(done)
		return v
	})
	addRoutine("strncmp strncasecmp", func(c *libraryCall) *ir.Value {
		c.length(c.args[0], c.args[2])
		c.length(c.args[1], c.args[2])
		return c.data()
	})
	addRoutine("strcmp strcasecmp", func(c *libraryCall) *ir.Value {
		for i, p := range c.args {
			if other, ok := literalText(c.args[1-i]); ok {
				c.length(p, c.bytes(int64(len(other)+1))) // the comparison ends with the literal
			} else {
				c.length(p)
			}
		}
		return c.data()
	})
	addRoutine("strtok strtok_r", (*libraryCall).strtok)
}

// copyPadded copies a string as strncpy does, and returns the number of characters.
func (c *libraryCall) copyPadded() *ir.Value {
	n := c.length(c.args[1], c.args[2])
	c.fill(c.args[0], c.zero(), c.args[2])
	c.copy(c.args[0], c.args[1], n)
	return n
}

// strtok cuts up the string that it is given, and keeps it for the calls that are given none.
func (c *libraryCall) strtok() *ir.Value {
	c.length(c.args[1])
	given, done := c.newBlock(), c.newBlock()
	c.branch(c.truth(c.resultOf(c.args[0])), given, done)
	c.start(given)
	c.op(ir.Touch, nil, writeAll|ir.TouchTerminated, c.args[0], c.plusOne(c.length(c.args[0])))
	c.start(done)
	if len(c.args) > 2 {
		c.op(ir.Touch, nil, writeAll, c.args[2], c.bytes(c.gives.Size))
	}
	return c.unknown(c.gives, "a result of "+c.name, c.pos, c.args[0])
}
