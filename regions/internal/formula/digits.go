package formula

import (
	"math"
	"strconv"

	"dspcheck/cr"
	"dspcheck/internal/ir"
)

// Digits returns how many characters, with any minus sign, the values in r are printed in.
// The value v is an [ir.DataDigits], which gives their type, the base and the padding.
func Digits(r cr.Interval, v *ir.Value) cr.Interval {
	t, base, padded := v.Args[0].Type, int(v.Args[1].Int), v.Args[2].Int
	width := func(n int64) int64 { return max(padded, int64(len(strconv.FormatInt(n, base)))) }
	widths := cr.Interval{Lo: width(min(max(r.Lo, 0), r.Hi)), Hi: max(width(r.Lo), width(r.Hi))}
	if r.Hi == cr.NoMax && !t.Signed {
		widths.Hi = max(padded, int64(len(strconv.FormatUint(math.MaxUint64>>(64-min(t.Bits, 64)), base))))
	}
	return widths
}
