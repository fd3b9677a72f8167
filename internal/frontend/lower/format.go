package lower

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"

	"dspcheck/internal/ir"
)

// sprintf writes the text that its format certainly gives, and an unknown amount
// if there may be more.
func (c *libraryCall) sprintf() *ir.Value {
	least, exact := c.formattedLength()
	if least != nil {
		c.op(ir.Touch, nil, writeAll, c.args[0], c.plusOne(least))
	}
	if !exact {
		c.op(ir.Touch, nil, ir.TouchWrite, c.args[0], c.unknown(c.size, "the length of formatted text", c.pos))
	}
	return c.data()
}

// conversion matches a % with its flags, width, precision, size and verb.
var conversion = regexp.MustCompile(`%([-+ #0]*)(\d{0,6})(\.\d{0,6})?([hljztL]*)(.?)`)

// formattedLength returns the least length of the text, or nil if the format is
// not a literal, and whether it is never longer.
func (c *libraryCall) formattedLength() (least *ir.Value, exact bool) {
	format, ok := literalText(c.args[1])
	if !ok || c.name != "sprintf" {
		return nil, false
	}
	var lengths []*ir.Value
	fixed, args, at := 0, c.args[2:], 0
	exact = true
	for _, span := range conversion.FindAllStringIndex(format, -1) {
		spec := conversion.FindStringSubmatch(format[span[0]:span[1]])
		fixed, at = fixed+span[0]-at, span[1]
		if spec[0] == "%%" {
			fixed++
			continue
		}
		if len(args) == 0 || !strings.ContainsAny(spec[5], "diuxXocsfFeEgGp") {
			at, exact = len(format), false // it is not known which arguments the rest takes
			break
		}
		if spec[0] == "%s" && args[0].Type.Kind == ir.Pointer {
			lengths = append(lengths, c.length(args[0]))
		} else {
			n, known := convertedLength(spec, args[0])
			fixed, exact = fixed+n, exact && known
		}
		args = args[1:]
	}
	least = c.bytes(int64(fixed + len(format) - at))
	for _, n := range lengths {
		least = c.emit(ir.Add, c.size, c.pos, least, n)
	}
	return least, exact
}

// convertedLength returns the least length of one conversion, and whether that is exact.
func convertedLength(spec []string, arg *ir.Value) (n int, exact bool) {
	flags, precision, size, verb := spec[1], spec[3], spec[4], spec[5]
	width, _ := strconv.Atoi(spec[2])
	switch {
	case verb == "c" && size == "":
		return max(width, 1), true
	case verb == "s" || precision != "":
		return width, false
	case arg.Op == ir.Const && arg.Type.Kind == ir.Int && arg.Int >= 0 && arg.Int < 1<<(min(arg.Type.Bits, 32)-1) &&
		size == "" && strings.Trim(flags, "-0") == "" && strings.ContainsAny(verb, "diuxXo"):
		digits := fmt.Sprintf("%"+strings.NewReplacer("i", "d", "u", "d").Replace(verb), arg.Int)
		return max(width, len(digits)), true
	}
	return max(width, 1), false
}

// literalText returns the string that p points to, if it is a literal.
func literalText(p *ir.Value) (string, bool) {
	if p = stripCasts(p); p.Op != ir.Addr || p.Object.Storage != ir.Literal || p.Object.Init == nil {
		return "", false
	}
	text, _, _ := strings.Cut(string(p.Object.Init.Bytes), "\x00")
	return text, true
}
