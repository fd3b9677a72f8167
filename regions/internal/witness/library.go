package witness

import (
	"math"
	"math/bits"
	"strings"
)

// inputRanges holds the library functions whose results really are data, with
// the values that every implementation can give.
var inputRanges = map[string][2]int64{
	"rand": {0, math.MaxInt16}, "random": {0, math.MaxInt32},
	"getchar": {-1, math.MaxUint8}, "getc": {-1, math.MaxUint8}, "fgetc": {-1, math.MaxUint8},
}

// exactFunctions are those of <math.h> on which all libraries agree to the bit.
var exactFunctions = map[string]func(float64) float64{
	"fabs": math.Abs, "sqrt": math.Sqrt, "floor": math.Floor, "ceil": math.Ceil, "trunc": math.Trunc, "round": math.Round,
}

// library gives the result of a library function. One that is a function of its
// arguments is not free to be anything, so it is computed, or else poison.
func (m *machine) library(in *instr, args []cell) cell {
	name := strings.TrimPrefix(in.src.Name, "__builtin_")
	if limits, ok := inputRanges[name]; ok && in.typ.integer() {
		src := m.sourceOf(sourceKey{field: name})
		r := m.reading(src)
		n := m.settingAt(src, in.src).number(src, in.typ, r.count)
		c := m.poll(in, src, min(max(n, limits[0]), limits[1]))
		if c.t.has(poison) || c.n < limits[0] {
			return poisoned
		}
		return datum(src, c.n, uint64(r.count))
	}
	if len(args) != 1 || args[0].t.has(poison|viewBits) {
		return poisoned
	}
	x, from := args[0], scalarOf(in.src.Args[0].Type)
	switch {
	case from.class == floating && in.typ.class == floating:
		if f := exactFunctions[strings.TrimSuffix(name, "f")]; f != nil {
			return cell{in.typ.round(f(x.float())), x.t.unrelated()}
		}
	case from.integer() && in.typ.integer():
		if n, ok := countBits(strings.TrimRight(name, "l"), from, x.n); ok {
			return cell{n, x.t.unrelated()}
		}
	}
	return poisoned
}

func countBits(name string, typ scalar, n int64) (int64, bool) {
	u := uint64(n) << typ.spare >> typ.spare
	switch name {
	case "clz":
		return int64(bits.LeadingZeros64(u << typ.spare)), u != 0
	case "ctz":
		return int64(bits.TrailingZeros64(u)), u != 0
	case "popcount":
		return int64(bits.OnesCount64(u)), true
	}
	return 0, false
}
