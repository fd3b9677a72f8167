package target

import (
	"cmp"
	"path"
	"regexp"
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
	{"x86_64", "x86-64"}, {"i686", "i386"}, {"i386", "i386"}, {"mingw", "x86-64"}, {"arm", "arm"}, {"thumb", "arm"}, {"cl470", "arm"},
	{"rl78", "rl78"}, {"ccrl", "rl78"}, {"rx-", "rx"}, {"ccrx", "rx"}, {"ccrh", "rh850"}, {"850", "rh850"},
	{"tricore", "tricore"}, {"cctri", "tricore"}, {"ctc", "tricore"}, {"stm8", "stm8"}, {"cl7x", "c7000"}, {"pru", "pru"},
	{"powerpc64", "generic64"}, {"ppc64", "generic64"}, {"sparc64", "generic64"}, {"loongarch64", "generic64"}, {"s390x", "generic64"},
	{"powerpc", "powerpc"}, {"ppc", "powerpc"}, {"sparc", "sparc"}, {"m68k", "m68k"}, {"icccf", "m68k"},
	{"m68hc1", "hcs12"}, {"s12", "hcs12"}, {"chc12", "hcs12"}, {"6808", "hcs12"}, {"arc-", "arc"}, {"arceb-", "arc"}, {"ccac", "arc"},
	{"sh-", "sh"}, {"sh4-", "sh"}, {"nios2", "nios2"}, {"microblaze", "microblaze"}, {"mb-gcc", "microblaze"},
	{"bfin", "blackfin"}, {"ccblkfn", "blackfin"}, {"m32c", "generic16"}, {"m16c", "generic16"}, {"78k", "generic16"},
	{"h8300", "generic16"}, {"c166", "generic16"}, {"z80", "generic16"},
}

// hostCompiler matches the compilers that build for the machine that they run on.
var hostCompiler = regexp.MustCompile(`^(gcc|g\+\+|cc|c\+\+|c89|c99|clang(\+\+|-cl)?|cl|tcc|icc|icx|(musl|afl)-(gcc|clang[\w-]*))(-[\w.]+)?$`)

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
// machine dspcheck runs on, so that results do not depend on it. One that is not
// known gets the Generic target. The error is for a processor that is known not
// to be supported.
func FromCommand(argv []string) (*Target, error) {
	if len(argv) == 0 {
		return Default(), nil
	}
	tool, flags := ToolName(argv[0]), joinValues(argv[1:])
	triple := cmp.Or(lastValue(flags, "--target", "-target"), tool)
	t, err := Lookup(processor(triple, flags))
	if err != nil {
		return nil, err
	}
	if t.Arch == Arm && (strings.Contains(triple, "linux") || strings.Contains(tool, "clang")) {
		t.ShortEnums, t.LongInt32 = strings.HasPrefix(tool, "tiarmclang"), false
	}
	t.identify(tool, flags)
	if macro := t.deviceMacro(lastValue(flags, "-mmcu", "-mcpu", "-mprocessor", "--chip")); macro != "" {
		t.Features += " " + macro
	}
	for _, flag := range flags {
		t.apply(flag)
	}
	return t, nil
}

// ToolName returns the name of a program in lower case, with no folder and no .exe.
func ToolName(program string) string {
	return strings.TrimSuffix(strings.ToLower(path.Base(strings.ReplaceAll(program, `\`, "/"))), ".exe")
}

// joinValues turns the flags that may have a separate value into their = form.
func joinValues(args []string) (flags []string) {
	for i := 0; i < len(args); i++ {
		flag := args[i]
		if slices.Contains([]string{"-target", "--target", "--cpu", "-arch", "--double", "--data_model", "--endian"}, flag) && i+1 < len(args) {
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
	case name == "c28x" && lastValue(flags, "--abi") == "eabi":
		return "c28x-eabi"
	case name == "mcs51" && slices.Contains(flags, "-mstm8"):
		return "stm8"
	case name == "mcs51" && slices.Contains(flags, "-mz80"):
		return "generic16"
	case name == "pic32" && strings.Contains(triple, "mips64"):
		return "generic64"
	case name == "pic32" && strings.HasPrefix(lastValue(flags, "-mprocessor"), "atsam"):
		return "arm"
	case name != "" && name != "x86-64":
		return name
	case slices.Contains(flags, "-m32"):
		return "i386"
	case name != "" || hostCompiler.MatchString(triple):
		return match(toolRules, arch, "x86-64")
	case triple == ".": // the command names no compiler
		return "arm"
	}
	return Generic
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
	case "-mdouble=32", "-fshort-double", "-m32bit-doubles", "--double=32", "-dbl_size=4":
		t.Double = 4
	case "-mdouble=64", "-fno-short-double", "-m64bit-doubles", "--double=64", "-dbl_size=8":
		t.Double, t.LongDouble = 8, max(8, t.LongDouble)
	case "-mlong-double=64", "-mlong-double-64":
		t.LongDouble = 8
	case "-mbig-endian", "--big_endian", "--bigend", "--endian=big", "-EB":
		t.BigEndian = true
	case "-mlittle-endian", "--little_endian", "--endian=little", "-EL":
		t.BigEndian = false
	case "-mlarge", "--data_model=large", "--data_model=restricted":
		if t.Arch == MSP430 {
			t.Pointer = 4
		}
	default:
		t.applyFeatures(flag)
	}
}

func (t *Target) applyFeatures(flag string) {
	switch name, value, _ := strings.Cut(flag, "="); {
	case t.Arch == C28x && name == "--float_support" && strings.HasPrefix(value, "fpu"):
		t.Features += " __TMS320C28XX_FPU32__"
	case t.Arch != Arm:
	case flag == "-mfloat-abi=hard", flag == "-mfloat-abi=softfp":
		t.Features += " __ARM_FP=4"
	case (name == "-mcpu" || name == "-march") && strings.Contains(value, "+nodsp"):
		t.Features = strings.ReplaceAll(t.Features, armDSP, "")
	}
}
