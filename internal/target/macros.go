package target

import (
	"fmt"
	"strings"
)

// An integer is one of C's standard integer types.
type integer struct {
	name     string // of the signed type
	suffix   string
	size     int
	unsigned bool
}

func (i integer) asUnsigned(unsigned bool) integer {
	i.unsigned = unsigned
	return i
}

// integer returns the type of lowest rank that has at least size bytes.
func (t *Target) integer(size int) integer {
	types := []integer{
		{name: "signed char", size: 1}, {name: "short", size: t.Short}, {name: "int", size: t.Int},
		{name: "long", suffix: "L", size: t.Long}, {name: "long long", suffix: "LL", size: t.LongLong},
	}
	for _, i := range types {
		if i.size >= max(size, t.Char) && (i.name != "short" || t.Short < t.Int) {
			return i
		}
	}
	return types[len(types)-1]
}

// definitions collects #define lines.
type definitions struct {
	strings.Builder
	target *Target
}

func (d *definitions) define(name, value string) {
	d.WriteString("#define " + name + " " + value + "\n")
}

func (d *definitions) number(name string, n int) { d.define(name, fmt.Sprint(n)) }

func (d *definitions) flag(name string, on bool) {
	if on {
		d.define(name, "1")
	}
}

// integer defines the type, the greatest value, the width and the constants of a kind of integer.
func (d *definitions) integer(kind string, i integer) {
	name, bits, suffix := i.name, 8*i.size-1, i.suffix
	if i.unsigned {
		name, bits = "unsigned "+strings.TrimPrefix(name, "signed "), bits+1
		if i.size >= d.target.Int {
			suffix = "U" + suffix
		}
	}
	d.define("__"+kind+"_TYPE__", name)
	d.define("__"+kind+"_MAX__", fmt.Sprint(uint64(1)<<bits-1, suffix))
	d.number("__"+kind+"_WIDTH__", 8*i.size)
	d.define("__"+kind+"_C(c)", strings.TrimSuffix("c ## "+suffix, " ## "))
}

func (d *definitions) pair(kind string, i integer) {
	d.integer(kind, i)
	d.integer("U"+kind, i.asUnsigned(true))
}

// floating defines the limits of the IEEE format with the given size. Wider
// formats get those of binary64, which is all that the analysis computes in.
func (d *definitions) floating(kind string, size int, suffix string) {
	limits := "MANT_DIG 53 DIG 15 DECIMAL_DIG 17 MIN_EXP (-1021) MAX_EXP 1024 MIN_10_EXP (-307) MAX_10_EXP 308 " +
		"MAX 0x1.fffffffffffffp1023@ MIN 0x1p-1022@ EPSILON 0x1p-52@ DENORM_MIN 0x1p-1074@"
	if size == 4 {
		limits = "MANT_DIG 24 DIG 6 DECIMAL_DIG 9 MIN_EXP (-125) MAX_EXP 128 MIN_10_EXP (-37) MAX_10_EXP 38 " +
			"MAX 0x1.fffffep127@ MIN 0x1p-126@ EPSILON 0x1p-23@ DENORM_MIN 0x1p-149@"
	}
	words := strings.Fields(strings.ReplaceAll(limits, "@", suffix))
	for i := 0; i < len(words); i += 2 {
		d.define("__"+kind+"_"+words[i]+"__", words[i+1])
	}
}

// Macros returns the #define lines that GCC would start with on this target,
// other than those for the language standard.
func (t *Target) Macros() string {
	d := &definitions{target: t}
	for feature := range strings.FieldsSeq(t.Features) {
		name, value, ok := strings.Cut(feature, "=")
		if !ok {
			value = "1"
		}
		d.define(name, value)
	}
	if !t.NotGNU {
		d.number("__GNUC__", 12)
		d.number("__GNUC_MINOR__", 2)
		d.number("__GNUC_PATCHLEVEL__", 0)
	}
	d.sizes()
	d.integers()
	d.floating("FLT", 4, "F")
	d.floating("DBL", t.Double, "")
	d.floating("LDBL", t.LongDouble, "L")
	order := "__ORDER_LITTLE_ENDIAN__"
	if t.BigEndian {
		order = "__ORDER_BIG_ENDIAN__"
	}
	d.define("__BYTE_ORDER__", order)
	d.flag("__ARMEL__", t.Arch == Arm && !t.BigEndian)
	d.flag("__ARMEB__", t.Arch == Arm && t.BigEndian)
	d.flag("__ARM_BIG_ENDIAN", (t.Arch == Arm || t.Arch == AArch64) && t.BigEndian)
	d.flag("__CHAR_UNSIGNED__", t.UnsignedChar)
	d.flag("__LP64__", t.Long == 8 && t.Pointer == 8)
	return d.String()
}

func (d *definitions) sizes() {
	t := d.target
	size := func(name string, octets int) { d.number(name, octets/t.Char) }
	d.number("__CHAR_BIT__", 8*t.Char)
	size("__SIZEOF_SHORT__", t.Short)
	size("__SIZEOF_INT__", t.Int)
	size("__SIZEOF_LONG__", t.Long)
	size("__SIZEOF_LONG_LONG__", t.LongLong)
	size("__SIZEOF_POINTER__", t.Pointer)
	size("__SIZEOF_SIZE_T__", t.sizeType().size)
	size("__SIZEOF_PTRDIFF_T__", t.sizeType().size)
	size("__SIZEOF_WCHAR_T__", t.Wchar)
	size("__SIZEOF_FLOAT__", 4)
	size("__SIZEOF_DOUBLE__", t.Double)
	size("__SIZEOF_LONG_DOUBLE__", t.LongDouble)
	size("__BIGGEST_ALIGNMENT__", t.MaxAlign)
}

func (t *Target) sizeType() integer { return t.integer(t.Size()) }

func (d *definitions) integers() {
	t := d.target
	d.integer("SCHAR", integer{name: "signed char", size: t.Char})
	d.integer("SHRT", integer{name: "short", size: t.Short})
	d.integer("INT", integer{name: "int", size: t.Int})
	d.integer("LONG", integer{name: "long", suffix: "L", size: t.Long})
	d.integer("LONG_LONG", integer{name: "long long", suffix: "LL", size: t.LongLong})
	for size := 1; size <= 8; size *= 2 {
		exact, fast := t.integer(size), t.integer(max(size, t.Int))
		if size == 4 && t.LongInt32 {
			exact.name, exact.suffix = "long", "L"
		}
		if size == 1 && (t.Arch == AVR || t.Arch == X86 || t.Arch == MCS51) {
			fast = exact
		} else if t.Arch == X86 {
			fast = t.integer(max(size, t.Pointer))
		}
		d.pair(fmt.Sprint("INT", 8*size), exact)
		d.pair(fmt.Sprint("INT_LEAST", 8*size), exact)
		d.pair(fmt.Sprint("INT_FAST", 8*size), fast)
	}
	d.pair("INTMAX", t.integer(t.LongLong))
	d.pair("INTPTR", t.integer(t.Pointer))
	d.integer("PTRDIFF", t.sizeType())
	d.integer("SIZE", t.sizeType().asUnsigned(true))
	d.integer("WCHAR", t.integer(t.Wchar).asUnsigned(t.UnsignedWchar))
	d.integer("WINT", t.integer(t.Int).asUnsigned(true))
	d.integer("SIG_ATOMIC", t.integer(t.Int))
	d.integer("CHAR16", t.integer(2).asUnsigned(true))
	d.integer("CHAR32", t.integer(4).asUnsigned(true))
}
