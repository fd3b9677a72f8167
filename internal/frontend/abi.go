package frontend

import (
	"encoding/binary"

	"modernc.org/cc/v4"

	"dspcheck/internal/target"
)

// newABI describes a target to the type checker. The name of the architecture
// only selects the rules for bit-fields: every size is set here.
func newABI(t *target.Target) (*cc.ABI, error) {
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
	set(t.Short, 1, cc.Short, cc.UShort)
	set(t.Int, 1, cc.Int, cc.UInt, cc.Enum)
	set(t.Long, 1, cc.Long, cc.ULong)
	set(t.LongLong, 1, cc.LongLong, cc.ULongLong)
	set(t.Pointer, 1, cc.Ptr)
	set(2, 1, cc.Float16, cc.BFloat16)
	set(4, 1, cc.Float, cc.Float32)
	set(8, 1, cc.Float64, cc.Float32x)
	set(t.Double, 1, cc.Double)
	set(t.LongDouble, 1, cc.LongDouble)
	set(2, 2, cc.ComplexFloat16)
	set(4, 2, cc.ComplexFloat)
	set(t.Double, 2, cc.ComplexDouble)
	set(t.LongDouble, 2, cc.ComplexLongDouble)
	return abi, nil
}
