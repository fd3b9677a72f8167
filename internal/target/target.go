// Package target describes the processors that C is compiled for: the widths
// and alignments of its types, and the macros that a compiler would predefine.
//
// A Target is plain data, so that it can be compared, printed and hashed. The
// macros are derived from that data rather than listed, which keeps them true
// when a flag such as -mint8 changes a width.
package target

import (
	"fmt"
	"maps"
	"slices"
	"strings"
)

// A Target is a processor with a compiler's choices for it. Sizes are in bytes of 8 bits.
type Target struct {
	Name string
	Arch Arch

	Char                        int // 2 where the smallest object is a 16-bit word
	Short, Int, Long, LongLong  int
	Pointer, Double, LongDouble int
	Wchar                       int
	MaxAlign                    int // no scalar is aligned more strictly

	UnsignedChar  bool
	UnsignedWchar bool
	ShortEnums    bool // an enumeration has the smallest type that holds it
	LongInt32     bool // int32_t is long even if int has 32 bits
	PackStructs   bool
	BigEndian     bool
	NotGNU        bool // the compiler does not define __GNUC__

	// Features are the macros that tell this processor from others, as NAME or
	// NAME=VALUE, separated by spaces.
	Features string
}

// An Arch is a family of processors.
type Arch string

// The families.
const (
	Arm     Arch = "arm"
	AArch64 Arch = "aarch64"
	RISCV   Arch = "riscv"
	Xtensa  Arch = "xtensa"
	AVR     Arch = "avr"
	MSP430  Arch = "msp430"
	PIC     Arch = "pic"
	MCS51   Arch = "mcs51"
	MIPS    Arch = "mips"
	C6000   Arch = "c6000"
	X86     Arch = "x86"
	C28x    Arch = "c28x"
	Other   Arch = "other" // one that needs no rules of its own
)

// Default returns generic 32-bit Arm.
func Default() *Target { return named("arm") }

// Generic is the target of a compiler that is not known: 32 bits, and no processor's macros.
const Generic = "generic32"

// Names returns the names that Lookup knows, sorted, without their aliases.
func Names() []string { return slices.Sorted(maps.Keys(targets)) }

// Lookup returns a new copy of the target with the given name or alias.
func Lookup(name string) (*Target, error) {
	key := strings.ToLower(name)
	if alias, ok := aliases[key]; ok {
		key = alias
	}
	if bits, ok := wideChar[key]; ok {
		return nil, fmt.Errorf("target %s is not supported: its char has %d bits", key, bits)
	}
	if _, ok := targets[key]; !ok {
		return nil, fmt.Errorf("unknown target %q (known: %s)", name, strings.Join(Names(), ", "))
	}
	return named(key), nil
}

func named(name string) *Target {
	t := targets[name]
	t.Name = name
	return &t
}

// Align returns the alignment of a scalar of the given size.
func (t *Target) Align(size int) int { return min(size&-size, t.MaxAlign) }

// Size returns the size of size_t. It rounds down, since the third byte of an
// 8051 pointer names a memory and is no offset.
func (t *Target) Size() int { return t.Pointer &^ 1 }
