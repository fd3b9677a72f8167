package witness

import (
	"math"
	"math/bits"
	"strings"

	"dspcheck/internal/ir"
	"dspcheck/regions/internal/witness/cell"
	"dspcheck/regions/internal/witness/decode"
	"dspcheck/regions/internal/witness/trial"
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
func (w *world) library(in *decode.Instr, args []cell.Value) cell.Value {
	switch in.Src.Int {
	case ir.DataDigits:
		return digits(in.Src, args[0])
	case ir.DataWord:
		return w.word(args[0], args[2], args[3].N)
	}
	name := strings.TrimPrefix(in.Src.Name, "__builtin_")
	if limits, ok := inputRanges[name]; ok && in.Typ.Integer() {
		src := w.catalog.SourceOf(trial.SourceKey{Field: name})
		r := w.supply.Reading(src)
		n := w.supply.SettingAt(src, in.Src).Number(src, in.Typ, r.Count)
		c := w.poll(in, src, min(max(n, limits[0]), limits[1]))
		if c.T.Has(cell.Poison) || c.N < limits[0] {
			return cell.Poisoned
		}
		return w.datum(src, in.Src, c.N, uint64(r.Count))
	}
	if len(args) != 1 || args[0].T.Has(cell.Poison|cell.ViewBits) {
		return cell.Poisoned
	}
	x, from := args[0], cell.ScalarOf(in.Src.Args[0].Type)
	switch {
	case from.Class == cell.Floating && in.Typ.Class == cell.Floating:
		if f := exactFunctions[strings.TrimSuffix(name, "f")]; f != nil {
			return cell.Value{N: in.Typ.Round(f(x.Float())), T: x.T.Unrelated()}
		}
	case from.Integer() && in.Typ.Integer():
		if n, ok := countBits(strings.TrimRight(name, "l"), from, x.N); ok {
			if strings.HasPrefix(name, "ctz") && x.T.Has(cell.Data) {
				// It picks a pending flag, and a device sets only those that it has, whatever mask follows.
				x.T |= cell.Length
			}
			return cell.Value{N: n, T: x.T.Unrelated()}
		}
	}
	return cell.Poisoned
}

func countBits(name string, typ cell.Scalar, n int64) (int64, bool) {
	u := uint64(n) << typ.Spare >> typ.Spare
	switch name {
	case "clz":
		return int64(bits.LeadingZeros64(u << typ.Spare)), u != 0
	case "ctz":
		return int64(bits.TrailingZeros64(u)), u != 0
	case "popcount":
		return int64(bits.OnesCount64(u)), true
	}
	return 0, false
}
