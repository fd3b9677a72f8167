package formula

import (
	"math"
	"strconv"

	"dspcheck/cr"
	"dspcheck/internal/ir"
)

// Digits returns how many characters, with any minus sign, the values in r of the type t are printed in.
func Digits(r cr.Interval, t *ir.Type, base int) cr.Interval {
	width := func(n int64) int64 { return int64(len(strconv.FormatInt(n, base))) }
	widths := cr.Interval{Lo: width(min(max(r.Lo, 0), r.Hi)), Hi: max(width(r.Lo), width(r.Hi))}
	if r.Hi == cr.NoMax && !t.Signed {
		widths.Hi = int64(len(strconv.FormatUint(math.MaxUint64>>(64-min(t.Bits, 64)), base)))
	}
	return widths
}
