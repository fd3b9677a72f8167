package lower

import (
	"regexp"
	"strconv"
	"strings"

	"modernc.org/cc/v4"

	"dspcheck/internal/ir"
)

// printf forgets the constants that it prints. Nothing depends on them, and one is often
// __LINE__, which would make another function of this one whenever it moves.
func (c *libraryCall) printf() *ir.Value {
	c.format()
	for i := len(c.takes); i < len(c.args); i++ {
		if arg := c.args[i]; arg.Op == ir.Const && arg.Type.Kind == ir.Int {
			c.args[i] = c.bytes(0)
		}
	}
	return c.data()
}

// sprintf writes what its text certainly takes, and then the rest. So a fault
// that no value of the arguments avoids is found even where those are not known.
func (c *libraryCall) sprintf() *ir.Value {
	t := c.format()
	if t.least != nil {
		c.op(ir.Touch, nil, writeAll|flag(t.least == t.most, ir.TouchTerminated|ir.TouchFull), c.args[0], c.plusOne(t.least))
	}
	if t.least != t.most {
		c.op(ir.Touch, nil, ir.TouchWrite|ir.TouchTerminated|flag(t.exact, ir.TouchAll|ir.TouchFull), c.args[0], c.plusOne(t.most))
	}
	return c.printed(t)
}

func (c *libraryCall) snprintf() *ir.Value {
	t := c.format()
	c.touch(&c.design.Regions[1])
	return c.printed(t)
}

// printed returns the result of a function that formats t.
func (c *libraryCall) printed(t formatted) *ir.Value {
	if t.exact {
		return c.retype(t.most, c.gives, c.pos)
	}
	if t.least == nil {
		return c.data()
	}
	return c.retype(c.atMost(c.size, c.retype(c.data(), c.size, c.pos), t.most), c.gives, c.pos)
}

// A formatted is the length of the text that a format gives, or of a part of it.
type formatted struct {
	least, most *ir.Value // least is nil if the format is not known
	exact       bool      // the length is most
}

// A conversion is a directive of a format.
type conversion struct {
	flags, width, precision, size, verb string // the precision has its point
}

var printConversion = regexp.MustCompile(`%([-+ #0']*)(\*|\d{0,6})(\.\*|\.\d{0,6})?([hljztL]*)(.?)`)

// format reads the format and the strings that it prints, and measures the text.
func (c *libraryCall) format() formatted {
	at := len(c.takes) - 1
	text, ok := literalText(c.args[at])
	if !ok {
		c.length(c.args[at])
	}
	if !ok || strings.HasPrefix(c.name, "v") {
		return formatted{most: c.unknownLength()}
	}
	plain := c.bytes(int64(len(printConversion.ReplaceAllString(text, ""))))
	total, args := formatted{plain, plain, true}, c.given[at+1:]
	for _, m := range printConversion.FindAllStringSubmatch(text, -1) {
		spec := conversion{m[1], m[2], m[3], m[4], m[5]}
		taken := strings.Count(m[0], "*") + 1
		switch {
		case m[0] == "%%":
			total = c.join(total, c.fixed(1))
		case len(args) < taken || !strings.ContainsAny(spec.verb, "diuxXocsfFeEgGp"):
			// It is not known which arguments the rest takes.
			return formatted{least: total.least, most: c.unknownLength()}
		default:
			total, args = c.join(total, c.convertOne(spec, args[:taken])), args[taken:]
		}
	}
	return total
}

func (c *libraryCall) unknownLength() *ir.Value {
	return c.unknown(c.size, "the length of formatted text", c.pos)
}

func (c *libraryCall) fixed(n int64) formatted {
	v := c.bytes(n)
	return formatted{v, v, true}
}

func (c *libraryCall) between(least, most int64) formatted {
	return formatted{least: c.bytes(least), most: c.bytes(most)}
}

func (c *libraryCall) join(a, b formatted) formatted {
	sum := formatted{least: c.emit(ir.Add, c.size, c.pos, a.least, b.least), exact: a.exact && b.exact}
	if sum.most = sum.least; a.least != a.most || b.least != b.most {
		sum.most = c.emit(ir.Add, c.size, c.pos, a.most, b.most)
	}
	return sum
}

// pad makes a text at least so long.
func (c *libraryCall) pad(t formatted, width int64) formatted {
	if t.least.Op == ir.Const && t.least.Int >= width || width == 0 {
		return t
	}
	padded := formatted{least: c.atLeast(c.size, t.least, c.bytes(width)), exact: t.exact}
	if padded.most = padded.least; t.least != t.most {
		padded.most = c.atLeast(c.size, t.most, c.bytes(width))
	}
	return padded
}

// convertOne measures one conversion. Its value is the last of args, after those for its stars.
func (c *libraryCall) convertOne(spec conversion, args []operand) formatted {
	x := args[len(args)-1]
	digits, _ := strconv.ParseInt(strings.TrimPrefix(spec.precision, "."), 10, 64)
	t := formatted{least: c.bytes(0), most: c.unknownLength()}
	switch {
	case spec.verb == "s" && spec.size == "" && x.t.Kind == ir.Pointer:
		read := []*ir.Value{x.v}
		if spec.precision == ".*" {
			read = append(read, c.convert(args[len(args)-2], c.size))
		} else if spec.precision != "" {
			read = append(read, c.bytes(digits))
		}
		n := c.length(read...)
		t = formatted{n, n, true}
	case spec.verb == "s" || spec.precision == ".*" || strings.Contains(spec.flags, "'"):
	case spec.verb == "c" && spec.size == "":
		t = c.fixed(1)
	case spec.verb == "p":
		t = c.between(1, int64(c.in.PointerBits/4+2))
	case strings.ContainsAny(spec.verb, "diuxXo"):
		t = c.convertInteger(spec, x, digits)
	case spec.verb != "c" && spec.size != "L":
		t = c.convertFloat(spec, x, digits)
	}
	if spec.width == "*" {
		return formatted{least: t.least, most: c.unknownLength()}
	}
	width, _ := strconv.ParseInt(spec.width, 10, 64)
	return c.pad(t, width)
}

// sizedInteger returns the type of an integer conversion with the given size modifier.
func (u *unit) sizedInteger(size string, signed bool) *ctype {
	bits := u.int.Bits
	switch size {
	case "hh":
		bits = u.char.Bits
	case "h":
		bits = u.basic(cc.Short).Bits
	case "l":
		bits = u.basic(cc.Long).Bits
	case "ll", "j", "L":
		bits = u.basic(cc.LongLong).Bits
	case "z", "t":
		bits = u.size.Bits
	}
	return u.integerOf(bits, signed)
}

func (c *libraryCall) convertInteger(spec conversion, x operand, precision int64) formatted {
	base, signed := int64(10), spec.verb == "d" || spec.verb == "i"
	switch spec.verb {
	case "o":
		base = 8
	case "x", "X":
		base = 16
	}
	n := c.convert(x, c.sizedInteger(spec.size, signed))
	width, _ := strconv.ParseInt(spec.width, 10, 64)
	width = max(width, precision, 1)
	t := formatted{least: c.bytes(width), exact: true}
	if n.Op == ir.Const && (signed || n.Int >= 0) {
		t = c.fixed(max(width, int64(len(strconv.FormatInt(n.Int, int(base))))))
	} else {
		t.most = c.op(ir.Data, c.size, ir.DataDigits, n, c.bytes(base), c.bytes(width))
	}
	// A sign or a prefix depends on the value, and a precision does not count it.
	switch {
	case strings.Contains(spec.flags, "#"):
		return c.join(t, c.between(0, 2))
	case signed && (strings.ContainsAny(spec.flags, "+ ") || precision > 1):
		return c.join(t, c.between(0, 1))
	case spec.precision != "" && precision == 0:
		return formatted{least: c.bytes(0), most: t.most}
	}
	return t
}

func (c *libraryCall) convertFloat(spec conversion, x operand, precision int64) formatted {
	if spec.precision == "" {
		precision = 6
	}
	const around = int64(len("-1.e+308")) // the most that stands beside the digits of the precision
	if spec.verb != "f" && spec.verb != "F" {
		return c.between(1, precision+around)
	}
	whole := int64(309)
	if v := x.v; v.Type.Bits == 32 || v.Op == ir.Convert && v.Args[0].Type.Kind == ir.Float && v.Args[0].Type.Bits == 32 {
		whole = 39
	}
	// Any finite number has a digit, the point and the precision.
	return c.between(1+min(precision, 1)+precision, whole+precision+2)
}

// literalText returns the string that p points to, if it is a literal.
func literalText(p *ir.Value) (string, bool) {
	if p = stripCasts(p); p.Op != ir.Addr || p.Object.Storage != ir.Literal || p.Object.Init == nil {
		return "", false
	}
	text := string(p.Object.Init.Bytes)
	if p.Object.Unit.WideChar {
		return strings.ReplaceAll(text[:strings.Index(text+"\x00\x00", "\x00\x00")], "\x00", ""), true
	}
	text, _, _ = strings.Cut(text, "\x00")
	return text, true
}
