package lower

import (
	"slices"
	"strconv"
	"strings"

	"modernc.org/cc/v4"

	"dspcheck/internal/ir"
)

// A model lowers a library function to primitives.
type model struct {
	// signature has a letter for the result, then one for each parameter:
	// p pointer, s string that is read, z size_t, i int, l long, q long long,
	// f float, d double, e long double, v void, x anything. A closing dot
	// allows further arguments.
	signature string
	// lower may be nil if the function only reads its strings and gives some result.
	lower func(c *libraryCall) *ir.Value
}

// A libraryCall is a call whose arguments have been converted to a model's signature.
type libraryCall struct {
	*function
	name   string
	pos    ir.Pos
	args   []*ir.Value
	given  []operand
	result *ctype
}

var models = map[string]model{}

func addModels(names, signature string, lower func(c *libraryCall) *ir.Value) {
	for name := range strings.FieldsSeq(names) {
		models[name] = model{signature, lower}
	}
}

func init() {
	addMemoryModels()
	addStringModels()
	addStdioModels()
	addNumberModels()
	addModels("abort exit _Exit _exit quick_exit __assert __assert_fail __assert_func __aeabi_assert __builtin_trap __builtin_unreachable",
		"v.", func(c *libraryCall) *ir.Value { c.stop(); return nil })
	addModels("__builtin_prefetch", "v.", func(*libraryCall) *ir.Value { return nil })
}

// callLibrary lowers a call by its model, if it has one that its arguments fit.
func (f *function) callLibrary(name string, callee operand, args []operand, pos ir.Pos) (operand, bool) {
	switch name {
	case "":
		return operand{}, false
	case "__builtin_expect", "__builtin_expect_with_probability", "__builtin_assume_aligned":
		return args[0], true
	}
	m, ok := models[name]
	plain := strings.TrimPrefix(name, "__builtin_")
	if !ok {
		m, ok = models[plain]
	}
	if !ok || !m.fits(args) {
		return operand{}, false
	}
	c := &libraryCall{function: f, name: plain, pos: pos, given: args, result: f.letterType(m.signature[0])}
	declared := callee.t.elem.elem
	if declared.Kind != ir.Opaque && plain == name && (declared.Kind == ir.Float) != (c.result.Kind == ir.Float) {
		return operand{}, false // another function of the same name
	}
	for i, a := range args {
		letter := m.signature[min(i+1, len(m.signature)-1)]
		if t := f.letterType(letter); t.Kind != ir.Void && (t.Kind != ir.Pointer || a.t.Kind != ir.Pointer) {
			a = f.cast(a, t)
		}
		if c.args = append(c.args, a.v); letter == 's' {
			c.length(a.v)
		}
	}
	if m.lower == nil {
		m.lower = (*libraryCall).data
	}
	x := operand{t: c.result, v: m.lower(c), pos: pos}
	if x.t.Kind == ir.Void {
		x.v = nil
	} else if declared.Kind == x.t.Kind {
		x = f.cast(x, declared)
	}
	return x, true
}

func (m model) fits(args []operand) bool {
	letters, variadic := strings.CutSuffix(m.signature[1:], ".")
	if len(args) < len(letters) || len(args) > len(letters) && !variadic {
		return false
	}
	for i, a := range args {
		switch {
		case a.v == nil:
			return false
		case i >= len(letters) || letters[i] == 'x' || a.t.Kind == ir.Opaque:
		case letters[i] == 'p' || letters[i] == 's':
			if a.t.Kind != ir.Pointer && a.t.Kind != ir.Int {
				return false
			}
		case !numeric(a.t):
			return false
		}
	}
	return true
}

var letterKinds = map[byte]cc.Kind{'i': cc.Int, 'l': cc.Long, 'q': cc.LongLong, 'f': cc.Float, 'd': cc.Double, 'e': cc.LongDouble}

func (u *unit) letterType(letter byte) *ctype {
	switch letter {
	case 'p', 's':
		return u.pointerTo(u.void)
	case 'z':
		return u.size
	}
	if k, ok := letterKinds[letter]; ok {
		return u.basic(k)
	}
	return u.void
}

// op emits a primitive in the name of the library function.
func (c *libraryCall) op(op ir.Op, t *ctype, flags int64, args ...*ir.Value) *ir.Value {
	v := c.emitInt(op, t, flags, c.pos, args...)
	v.Name = c.name
	return v
}

func (c *libraryCall) data() *ir.Value {
	t := c.result
	if t.Kind == ir.Void {
		t = nil
	}
	var flags int64
	if slices.Contains(strings.Fields("getc fgetc getchar atoi atol atoll atof"), c.name) {
		flags = ir.DataReceived
	}
	return c.op(ir.Data, t, flags, append([]*ir.Value(nil), c.args...)...)
}

func (c *libraryCall) length(args ...*ir.Value) *ir.Value { return c.op(ir.StrLen, c.size, 0, args...) }

func (c *libraryCall) bytes(n int64) *ir.Value { return c.constant(c.size, n, c.pos) }

func (c *libraryCall) plusOne(n *ir.Value) *ir.Value {
	return c.emit(ir.Add, c.size, c.pos, n, c.bytes(1))
}

func (c *libraryCall) after(p, n *ir.Value) *ir.Value {
	return c.emitInt(ir.PtrAdd, c.pointerTo(c.char), 1, c.pos, p, n)
}

func (c *libraryCall) fill(p, with, n *ir.Value) { c.op(ir.Fill, nil, 0, p, with, n) }

func (c *libraryCall) zero() *ir.Value { return c.constant(c.int, 0, c.pos) }

// copy copies between regions that must not overlap.
func (c *libraryCall) copy(to, from, n *ir.Value) { c.op(ir.Copy, nil, 1, to, from, n) }

const writeAll = ir.TouchWrite | ir.TouchAll

func addMemoryModels() {
	addModels("memcpy", "pppz", func(c *libraryCall) *ir.Value {
		if !c.moveScalar() {
			c.copy(c.args[0], c.args[1], c.args[2])
		}
		return c.args[0]
	})
	addModels("memmove", "pppz", func(c *libraryCall) *ir.Value {
		if !c.moveScalar() {
			c.op(ir.Copy, nil, 0, c.args[0], c.args[1], c.args[2])
		}
		return c.args[0]
	})
	addModels("mempcpy", "pppz", func(c *libraryCall) *ir.Value {
		c.copy(c.args[0], c.args[1], c.args[2])
		return c.after(c.args[0], c.args[2])
	})
	addModels("memset memset_explicit", "ppiz", func(c *libraryCall) *ir.Value {
		c.fill(c.args[0], c.args[1], c.args[2])
		return c.args[0]
	})
	addModels("bzero explicit_bzero", "vpz", func(c *libraryCall) *ir.Value {
		c.fill(c.args[0], c.zero(), c.args[1])
		return nil
	})
	addModels("memcmp bcmp", "ippz", func(c *libraryCall) *ir.Value {
		c.op(ir.Touch, nil, ir.TouchAll, c.args[0], c.args[2])
		c.op(ir.Touch, nil, ir.TouchAll, c.args[1], c.args[2])
		return c.data()
	})
	addModels("memchr", "ppiz", func(c *libraryCall) *ir.Value {
		c.op(ir.Touch, nil, 0, c.args[0], c.args[2])
		return c.data()
	})

	addModels("malloc", "pz", func(c *libraryCall) *ir.Value { return c.heapBlock(c.args[0]) })
	addModels("aligned_alloc memalign", "pzz", func(c *libraryCall) *ir.Value { return c.heapBlock(c.args[1]) })
	addModels("calloc", "pzz", func(c *libraryCall) *ir.Value {
		v := c.heapBlock(c.emit(ir.Mul, c.size, c.pos, c.args[0], c.args[1]))
		v.Int = 1
		return v
	})
	addModels("realloc", "ppz", func(c *libraryCall) *ir.Value {
		v := c.heapBlock(c.args[1])
		if !isNull(c.args[0]) { // the old size is not at hand, so the content moves unseen
			c.op(ir.Havoc, nil, 0, v, c.args[0])
		}
		return v
	})
	addModels("free", "vp", nil)
	addModels("alloca __builtin_alloca_with_align", "pz.", func(c *libraryCall) *ir.Value { return c.untyped("alloca", c.args[0]) })
}

// moveScalar lowers a copy of a whole scalar variable as a load and a store, so
// that the variable need not stay in memory.
func (c *libraryCall) moveScalar() bool {
	to, from, n := c.args[0], c.args[1], c.args[2]
	for _, p := range c.given[:2] {
		v := stripCasts(p.v)
		if v.Op == ir.Alloc && v.Object.Type.Scalar() && v.Object.Type.Kind != ir.Opaque && n.Op == ir.Const && n.Int == v.Object.Type.Size {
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
	v := c.allocate(name, c.arrayOf(c.void, -1), size, c.pos)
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

func addStringModels() {
	addModels("strlen", "zp", func(c *libraryCall) *ir.Value { return c.length(c.args[0]) })
	addModels("strnlen", "zpz", func(c *libraryCall) *ir.Value { return c.length(c.args[0], c.args[1]) })
	addModels("strcpy", "ppp", func(c *libraryCall) *ir.Value {
		c.copy(c.args[0], c.args[1], c.plusOne(c.length(c.args[1])))
		return c.args[0]
	})
	addModels("stpcpy", "ppp", func(c *libraryCall) *ir.Value {
		n := c.length(c.args[1])
		c.copy(c.args[0], c.args[1], c.plusOne(n))
		return c.after(c.args[0], n)
	})
	addModels("strcat", "ppp", func(c *libraryCall) *ir.Value {
		c.copy(c.after(c.args[0], c.length(c.args[0])), c.args[1], c.plusOne(c.length(c.args[1])))
		return c.args[0]
	})
	addModels("strncpy", "pppz", func(c *libraryCall) *ir.Value {
		n := c.length(c.args[1], c.args[2])
		c.fill(c.args[0], c.zero(), c.args[2])
		c.copy(c.args[0], c.args[1], n)
		return c.args[0]
	})
	addModels("strncat", "pppz", func(c *libraryCall) *ir.Value {
		end, n := c.after(c.args[0], c.length(c.args[0])), c.length(c.args[1], c.args[2])
		c.fill(end, c.zero(), c.plusOne(n))
		c.copy(end, c.args[1], n)
		return c.args[0]
	})
	addModels("strlcpy strlcat strxfrm", "zpsz", func(c *libraryCall) *ir.Value {
		c.op(ir.Touch, nil, writeAll, c.args[0], c.args[2])
		return c.data()
	})
	addModels("strdup strndup", "pp.", func(c *libraryCall) *ir.Value {
		args := c.args[:1:1]
		if len(c.given) > 1 {
			args = append(args, c.convert(c.given[1], c.size))
		}
		n := c.length(args...)
		v, filled, done := c.heapBlock(c.plusOne(n)), c.newBlock(), c.newBlock()
		v.Int = 1
		c.branch(c.truth(operand{t: c.result, v: v, pos: c.pos}), filled, done)
		c.start(filled)
		c.copy(v, c.args[0], n)
		c.start(done)
		return v
	})
	addModels("strncmp strncasecmp", "ippz", func(c *libraryCall) *ir.Value {
		c.length(c.args[0], c.args[2])
		c.length(c.args[1], c.args[2])
		return c.data()
	})
	addModels("strcmp strcasecmp strcoll", "iss", nil)
	addModels("strchr strrchr", "psi", nil)
	addModels("strstr strpbrk", "pss", nil)
	addModels("strspn strcspn", "zss", nil)
	// These stop at the first character that is not part of the number.
	addModels("atoi", "ip", nil)
	addModels("atol", "lp", nil)
	addModels("atoll", "qp", nil)
	addModels("atof", "dp", nil)
	addModels("isalnum isalpha isblank iscntrl isdigit isgraph islower isprint ispunct isspace isupper isxdigit tolower toupper", "ii", nil)
}

func addStdioModels() {
	addModels("printf vprintf", "ip.", nil)
	addModels("fprintf vfprintf", "ixp.", nil)
	addModels("puts", "is", nil)
	addModels("fputs", "isx", nil)
	addModels("putchar", "ii", nil)
	addModels("putc fputc", "iix", nil)
	addModels("getchar", "i", nil)
	addModels("getc fgetc feof ferror fflush fclose", "ix", nil)
	addModels("snprintf vsnprintf", "ipzp.", func(c *libraryCall) *ir.Value {
		c.op(ir.Touch, nil, writeAll, c.args[0], c.args[1])
		return c.data()
	})
	addModels("sprintf vsprintf", "ipp.", (*libraryCall).sprintf)
	addModels("fgets", "ppzx", func(c *libraryCall) *ir.Value {
		c.op(ir.Touch, nil, writeAll|ir.TouchReceived, c.args[0], c.args[1])
		return c.data()
	})
	for name, flags := range map[string]int64{"fread": writeAll | ir.TouchReceived, "fwrite": ir.TouchAll} {
		addModels(name, "zpzzx", func(c *libraryCall) *ir.Value {
			c.op(ir.Touch, nil, flags, c.args[0], c.emit(ir.Mul, c.size, c.pos, c.args[1], c.args[2]))
			done, most := c.resultOf(c.data()), c.resultOf(c.args[2])
			return c.choose(c.compare(ir.Lt, done, most, c.pos).v, done, most).v
		})
	}
}

func (c *libraryCall) resultOf(v *ir.Value) operand { return operand{t: c.result, v: v, pos: c.pos} }
