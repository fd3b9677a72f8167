package target

import (
	"path"
	"slices"
	"strings"
)

// A rule maps a piece of a name to a target. In a list, the first match wins.
type rule struct{ part, target string }

// toolRules match a compiler's name or a target triple.
var toolRules = []rule{
	{"aarch64", "aarch64"}, {"arm64", "aarch64"}, {"riscv32", "riscv32"}, {"riscv64", "riscv64"}, {"riscv", "riscv32"},
	{"xtensa", "xtensa"}, {"xt-", "xtensa"}, {"avr", "avr"}, {"430", "msp430"},
	{"xc16", "dspic"}, {"xc-dsc", "dspic"}, {"pic30", "dspic"}, {"xc32", "pic32"}, {"mips", "pic32"}, {"xc8", "pic8"},
	{"sdcc", "mcs51"}, {"c51", "mcs51"}, {"8051", "mcs51"}, {"cl6x", "c6000"}, {"c6x", "c6000"},
	{"cl2000", "c28x"}, {"cl55", "c55x"}, {"cc21k", "sharc"},
	{"x86_64", "x86-64"}, {"i686", "i386"}, {"i386", "i386"}, {"arm", "arm"}, {"thumb", "arm"},
}

// armRules match an Arm architecture or family, written without hyphens.
var armRules = []rule{
	{"v6m", "cortex-m0"}, {"v6sm", "cortex-m0"}, {"v7m", "cortex-m3"}, {"v7em", "cortex-m4"},
	{"v8m.base", "cortex-m23"}, {"v8m.main", "cortex-m33"}, {"v8.1m", "cortex-m55"},
	{"v7a", "cortex-a"}, {"v8a", "cortex-a"}, {"cortexa", "cortex-a"}, {"v7r", "cortex-r"}, {"cortexr", "cortex-r"},
}

func match(rules []rule, name, otherwise string) string {
	for _, r := range rules {
		if strings.Contains(name, r.part) {
			return r.target
		}
	}
	return otherwise
}

// FromCommand returns the target of a compile command, whose first word is the
// compiler. A compiler with no prefix, such as gcc, builds for x86-64 whatever
// machine dspcheck runs on, so that results do not depend on it. The error is
// for a processor that is known not to be supported.
func FromCommand(argv []string) (*Target, error) {
	if len(argv) == 0 {
		return Default(), nil
	}
	tool := strings.ToLower(path.Base(strings.ReplaceAll(argv[0], `\`, "/")))
	flags := joinValues(argv[1:])
	triple := lastValue(flags, "--target", "-target")
	if triple == "" {
		triple = tool
	}
	t, err := Lookup(processor(triple, flags))
	if err != nil {
		return nil, err
	}
	if t.Arch == Arm && (strings.Contains(triple, "linux") || strings.Contains(tool, "clang")) {
		t.ShortEnums, t.LongInt32 = false, false
	}
	for _, flag := range flags {
		t.apply(flag)
	}
	return t, nil
}

// joinValues turns the flags that may have a separate value into their = form.
func joinValues(args []string) (flags []string) {
	for i := 0; i < len(args); i++ {
		flag := args[i]
		if slices.Contains([]string{"-target", "--target", "--cpu", "-arch"}, flag) && i+1 < len(args) {
			i++
			flag += "=" + args[i]
		}
		flags = append(flags, flag)
	}
	return flags
}

func lastValue(flags []string, names ...string) string {
	for _, flag := range slices.Backward(flags) {
		if name, value, ok := strings.Cut(flag, "="); ok && slices.Contains(names, name) {
			return strings.ToLower(value)
		}
	}
	return ""
}

// processor names the target that a triple or compiler and its flags select.
func processor(triple string, flags []string) string {
	cpu, _, _ := strings.Cut(lastValue(flags, "-mcpu", "--cpu"), "+")
	cpu, _, _ = strings.Cut(cpu, ".")
	arch := lastValue(flags, "-march", "-arch")
	name := match(toolRules, triple, "")
	switch {
	case strings.HasPrefix(arch, "rv32"), strings.HasPrefix(arch, "rv64"):
		return arch[:4]
	case name == "arm", name != "aarch64" && strings.HasPrefix(cpu, "cortex-"), name == "" && strings.HasPrefix(arch, "armv"):
		if _, err := Lookup(cpu); err == nil {
			return cpu
		}
		return match(armRules, strings.ReplaceAll(cpu+" "+arch+" "+triple, "-", ""), "arm")
	case name == "pic8" && strings.HasPrefix(cpu, "at"), name == "" && strings.HasPrefix(lastValue(flags, "-mmcu"), "at"):
		return "avr"
	case name != "" && name != "x86-64":
		return name
	case slices.Contains(flags, "-m32"):
		return "i386"
	case strings.Contains(triple, "cc") || strings.Contains(triple, "clang") || name != "":
		return match(toolRules, arch, "x86-64")
	}
	return "arm"
}

// apply makes the change that a flag asks for, if any.
func (t *Target) apply(flag string) {
	switch flag {
	case "-funsigned-char", "-fno-signed-char", "--unsigned_chars", "--char_is_unsigned", "--plain_char=unsigned":
		t.UnsignedChar = true
	case "-fsigned-char", "-fno-unsigned-char", "--signed_chars", "--char_is_signed", "--plain_char=signed", "--fsigned-char":
		t.UnsignedChar = false
	case "-fshort-enums", "--enum_type=packed", "--small_enum":
		t.ShortEnums = true
	case "-fno-short-enums", "--enum_is_int", "--enum_type=int":
		t.ShortEnums = false
	case "-fshort-wchar":
		t.Wchar, t.UnsignedWchar = 2, true
	case "-fpack-struct":
		t.PackStructs = true
	case "-mint8":
		t.Short, t.Int, t.Long, t.LongLong = 1, 1, 2, 4
	case "-mdouble=32", "-fshort-double":
		t.Double = 4
	case "-mdouble=64", "-fno-short-double":
		t.Double, t.LongDouble = 8, max(8, t.LongDouble)
	case "-mlong-double=64", "-mlong-double-64":
		t.LongDouble = 8
	case "-mbig-endian", "--big_endian", "--bigend", "--endian=big", "-EB":
		t.BigEndian = true
	case "-mlarge", "--data_model=large", "--data_model=restricted":
		if t.Arch == MSP430 {
			t.Pointer = 4
		}
	default:
		t.applyArmFeatures(flag)
	}
}

func (t *Target) applyArmFeatures(flag string) {
	switch name, value, _ := strings.Cut(flag, "="); {
	case t.Arch != Arm:
	case flag == "-mfloat-abi=hard", flag == "-mfloat-abi=softfp":
		t.Features += " __ARM_FP=4"
	case (name == "-mcpu" || name == "-march") && strings.Contains(value, "+nodsp"):
		t.Features = strings.ReplaceAll(t.Features, armDSP, "")
	}
}
