package mend

import (
	"encoding/binary"
	"slices"

	"modernc.org/cc/v4"

	"dspcheck/internal/target"
)

// newConfig describes a target to the type checker. The name of the architecture
// only selects the rules for bit-fields: every size is set here.
func newConfig(t *target.Target) (*cc.Config, error) {
	arch := "amd64"
	if t.Arch == target.Arm || t.Arch == target.AArch64 {
		arch = "arm64"
	}
	abi, err := cc.NewABI("linux", arch)
	if err != nil {
		return nil, err
	}
	abi.SignedChar = !t.UnsignedChar
	if t.BigEndian {
		abi.ByteOrder = binary.BigEndian
	}
	set := func(size, count int, kinds ...cc.Kind) {
		for _, k := range kinds {
			abi.Types[k] = cc.AbiType{Size: int64(size * count), Align: t.Align(size), FieldAlign: t.Align(size)}
		}
	}
	if t.Char > 1 {
		set(t.Char, 1, cc.Char, cc.SChar, cc.UChar, cc.Bool, cc.Void)
	}
	set(t.Short, 1, cc.Short, cc.UShort)
	set(t.Int, 1, cc.Int, cc.UInt, cc.Enum)
	set(t.Long, 1, cc.Long, cc.ULong)
	set(t.LongLong, 1, cc.LongLong, cc.ULongLong)
	set(t.Pointer, 1, cc.Ptr)
	set(2, 1, cc.Float128, cc.Decimal128) // see preamble
	set(4, 1, cc.Float, cc.Decimal64)
	set(t.Double, 1, cc.Double)
	set(t.LongDouble, 1, cc.LongDouble)
	set(4, 2, cc.ComplexFloat)
	set(t.Double, 2, cc.ComplexDouble)
	set(t.LongDouble, 2, cc.ComplexLongDouble)
	integer := func(size int, unsigned bool) cc.Kind {
		kinds := []cc.Kind{cc.Int, cc.Long, cc.Short, cc.LongLong}
		if unsigned {
			kinds = []cc.Kind{cc.UInt, cc.ULong, cc.UShort, cc.ULongLong}
		}
		return kinds[max(0, slices.Index([]int{t.Int, t.Long, t.Short, t.LongLong}, size))]
	}
	return &cc.Config{
		ABI: abi, ABILayout: true, UnsignedEnums: true, IgnoreStaticAssert: true, IgnoreNegativeShiftAmounts: true,
		DefaultSizeT: integer(t.Size(), true), DefaultPtrdiffT: integer(t.Size(), false), DefaultWcharT: integer(t.Wchar, t.UnsignedWchar),
	}, nil
}
