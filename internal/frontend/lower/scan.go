package lower

import (
	"regexp"
	"strconv"
	"strings"

	"modernc.org/cc/v4"

	"dspcheck/internal/ir"
)

var scanConversion = regexp.MustCompile(`%(\*?)(\d{0,6})([hljztL]*)(\[\^?\]?[^\]]*\]|.?)`)

// A scanned is a conversion that stores something, and how much of the format ends with it.
type scanned struct {
	conversion
	end int
}

// scans lists the conversions of a format that store something.
func scans(format string) (list []scanned) {
	for _, at := range scanConversion.FindAllStringSubmatchIndex(format, -1) {
		part := func(i int) string { return format[at[2*i]:at[2*i+1]] }
		if part(1) == "" && part(4) != "%" {
			list = append(list, scanned{conversion{width: part(2), size: part(3), verb: part(4)}, at[1]})
		}
	}
	return list
}

// scannable reports whether a format says what is stored through each of args.
func scannable(format *ir.Value, args []operand) bool {
	text, ok := literalText(format)
	list := scans(text)
	if !ok || len(list) != len(args) {
		return false
	}
	for i, s := range list {
		narrow := s.size == "" && strings.ContainsAny(s.verb, "cs[")
		if args[i].t.Kind != ir.Pointer || !narrow && (len(s.verb) != 1 || !strings.ContainsAny(s.verb, "diuxXonpaAfFeEgG")) {
			return false
		}
	}
	return true
}

// scanf stores received data through each argument after the format.
func (c *libraryCall) scanf() *ir.Value {
	format := c.args[len(c.takes)-1]
	text, _ := literalText(format)
	var length *ir.Value
	flags := int64(writeAll | ir.TouchReceived)
	if c.name == "sscanf" {
		if length = c.length(c.args[0]); c.readsLiteral() {
			flags = writeAll
		}
	}
	list := scans(text)
	for i, s := range list {
		p := c.args[len(c.takes)+i]
		width, _ := strconv.ParseInt(s.width, 10, 64)
		switch {
		case s.verb == "s" || s.verb[0] == '[':
			var n *ir.Value
			switch {
			case length != nil:
				before := c.bytes(int64(len(strings.Join(strings.Fields(scanConversion.ReplaceAllString(text[:s.end], ".")), "")) - 1))
				rest := c.emit(ir.Sub, c.size, c.pos, c.atLeast(c.size, length, before), before)
				n = c.op(ir.Data, c.size, ir.DataWord, c.args[0], rest, format, c.bytes(int64(s.end)))
			case width == 0:
				// The count is narrow, so that room for the terminator cannot wrap.
				n = c.retype(c.op(ir.Data, c.integerOf(c.size.Bits/2, false), ir.DataReceived), c.size, c.pos)
			default:
				n = c.bytes(width)
			}
			if length != nil && width > 0 {
				n = c.atMost(c.size, n, c.bytes(width))
			}
			c.op(ir.Touch, nil, flags|ir.TouchTerminated, p, c.plusOne(n))
		case s.verb == "c":
			c.op(ir.Touch, nil, flags, p, c.bytes(max(width, 1)))
		case s.verb == "n":
			c.op(ir.Touch, nil, writeAll, p, c.bytes(c.scannedType(s.conversion).Size))
		default:
			c.op(ir.Touch, nil, flags, p, c.bytes(c.scannedType(s.conversion).Size))
		}
	}
	count := c.op(ir.Data, c.gives, flag(flags != writeAll, ir.DataReceived))
	return c.atLeast(c.gives, c.atMost(c.gives, count, c.constant(c.gives, int64(len(list)), c.pos)), c.constant(c.gives, -1, c.pos))
}

func (c *libraryCall) scannedType(spec conversion) *ctype {
	switch {
	case spec.verb == "p":
		return c.pointerTo(c.void)
	case !strings.ContainsAny(spec.verb, "aAfFeEgG"):
		return c.sizedInteger(spec.size, true)
	case spec.size == "l":
		return c.basic(cc.Double)
	case spec.size == "L":
		return c.basic(cc.LongDouble)
	}
	return c.basic(cc.Float)
}
