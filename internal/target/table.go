package target

var (
	ilp32 = Target{Char: 1, Short: 2, Int: 4, Long: 4, LongLong: 8, Pointer: 4, Double: 8, LongDouble: 8, Wchar: 4, MaxAlign: 8}
	lp64  = Target{Char: 1, Short: 2, Int: 4, Long: 8, LongLong: 8, Pointer: 8, Double: 8, LongDouble: 16, Wchar: 4, MaxAlign: 16}
	ip16  = Target{Char: 1, Short: 2, Int: 2, Long: 4, LongLong: 8, Pointer: 2, Double: 4, LongDouble: 4, Wchar: 2, MaxAlign: 1}
)

const (
	armM      = " __thumb__ __ARM_ARCH_PROFILE=77"
	armSmall  = armM + " __ARM_ARCH_ISA_THUMB=1"
	armThumb2 = " __thumb2__ __ARM_ARCH_ISA_THUMB=2 __ARM_FEATURE_CLZ __ARM_FEATURE_SAT __ARM_FEATURE_QBIT __ARM_FEATURE_UNALIGNED"
	armMain   = armM + armThumb2 + " __ARM_FEATURE_IDIV __ARM_FEATURE_LDREX=7"
	armDSP    = " __ARM_FEATURE_DSP __ARM_FEATURE_SIMD32"
	armV6M    = "__ARM_ARCH=6 __ARM_ARCH_6M__" + armSmall
	armV7EM   = "__ARM_ARCH=7 __ARM_ARCH_7EM__" + armMain + armDSP
	armV8M    = "__ARM_ARCH=8 __ARM_ARCH_8M_MAIN__" + armMain + armDSP
	armV7     = "__ARM_ARCH=7 __ARM_ARCH_ISA_ARM __ARM_FEATURE_LDREX=15" + armThumb2 + armDSP
)

// targets leaves out the macros of Helium and Neon, so that a library takes its
// scalar code, which can be analysed, rather than its intrinsics.
var targets = map[string]Target{
	"arm":           arm("__ARM_ARCH=7 __ARM_ARCH_7M__" + armMain),
	"cortex-m0":     arm(armV6M),
	"cortex-m0plus": arm(armV6M),
	"cortex-m1":     arm(armV6M),
	"cortex-m3":     arm("__ARM_ARCH=7 __ARM_ARCH_7M__" + armMain),
	"cortex-m4":     arm(armV7EM),
	"cortex-m7":     arm(armV7EM),
	"cortex-m23":    arm("__ARM_ARCH=8 __ARM_ARCH_8M_BASE__ __ARM_FEATURE_IDIV __ARM_FEATURE_LDREX=7" + armSmall),
	"cortex-m33":    arm(armV8M),
	"cortex-m35p":   arm(armV8M),
	"cortex-m55":    arm(armV8M),
	"cortex-m85":    arm(armV8M),
	"cortex-a":      arm(armV7 + " __ARM_ARCH_7A__ __ARM_ARCH_PROFILE=65"),
	"cortex-r":      arm(armV7 + " __ARM_ARCH_7R__ __ARM_ARCH_PROFILE=82"),

	"aarch64": derive(lp64, AArch64, "__aarch64__ __ARM_64BIT_STATE __ARM_ARCH=8 __ARM_ARCH_ISA_A64 __ARM_ARCH_PROFILE=65",
		func(t *Target) { t.UnsignedChar, t.UnsignedWchar = true, true }),
	"x86-64": derive(lp64, X86, "__x86_64__ __x86_64 __amd64__", func(*Target) {}),
	"i386":   derive(ilp32, X86, "__i386__ __i386", func(t *Target) { t.LongDouble, t.MaxAlign = 12, 4 }),
	"riscv32": derive(ilp32, RISCV, "__riscv __riscv_xlen=32",
		func(t *Target) { t.UnsignedChar, t.LongInt32, t.LongDouble, t.MaxAlign = true, true, 16, 16 }),
	"riscv64": derive(lp64, RISCV, "__riscv __riscv_xlen=64", func(t *Target) { t.UnsignedChar = true }),
	"xtensa": derive(ilp32, Xtensa, "__xtensa__ __XTENSA__ __XTENSA_EL__",
		func(t *Target) { t.UnsignedChar, t.UnsignedWchar, t.Wchar = true, true, 2 }),
	"pic32": derive(ilp32, MIPS, "__mips__ __PIC32__", func(*Target) {}),
	"c6000": derive(ilp32, C6000, "_TMS320C6X __TMS320C6X__ __TI_EABI__", func(t *Target) { t.UnsignedWchar, t.Wchar = true, 2 }),

	"avr": derive(ip16, AVR, "__AVR__ __AVR", func(*Target) {}),
	"msp430": derive(ip16, MSP430, "__MSP430__",
		func(t *Target) { t.Double, t.LongDouble, t.MaxAlign = 8, 8, 2 }),
	"dspic": derive(ip16, PIC, "__dsPIC__ __XC16__ __C30__",
		func(t *Target) { t.UnsignedWchar, t.LongDouble, t.MaxAlign = true, 8, 2 }),
	"pic8":  derive(ip16, PIC, "__XC8 __XC8__", func(t *Target) { t.UnsignedChar = true }),
	"mcs51": derive(ip16, MCS51, "__mcs51", func(t *Target) { t.UnsignedChar, t.Pointer = true, 3 }),

	"c28x":      derive(ip16, C28x, c28Macros, c28),
	"c28x-eabi": derive(ip16, C28x, c28Macros+" __TI_EABI__", func(t *Target) { c28(t); t.Double, t.Wchar = 8, 4 }),

	Generic:      derive(ilp32, Other, "", func(*Target) {}),
	"rx":         derive(ilp32, Other, "__RX__", func(t *Target) { t.UnsignedChar, t.Double, t.LongDouble, t.MaxAlign = true, 4, 4, 4 }),
	"rh850":      derive(ilp32, Other, "__v850__ __RH850__", func(t *Target) { t.MaxAlign = 4 }),
	"tricore":    derive(ilp32, Other, "__tricore__ __TRICORE__", func(t *Target) { t.MaxAlign = 4 }),
	"arc":        derive(ilp32, Other, "__arc__", func(t *Target) { t.UnsignedChar, t.MaxAlign = true, 4 }),
	"sh":         derive(ilp32, Other, "__sh__", func(t *Target) { t.MaxAlign = 4 }),
	"nios2":      derive(ilp32, Other, "__nios2__ __NIOS2__", func(t *Target) { t.MaxAlign = 4 }),
	"microblaze": derive(ilp32, Other, "__MICROBLAZE__", func(t *Target) { t.MaxAlign = 4 }),
	"blackfin":   derive(ilp32, Other, "__bfin__ __ADSPBLACKFIN__", func(t *Target) { t.MaxAlign = 4 }),
	"pru":        derive(ilp32, Other, "__PRU__", func(t *Target) { t.UnsignedChar, t.MaxAlign = true, 1 }),
	"sparc":      derive(ilp32, Other, "__sparc__", func(t *Target) { t.BigEndian = true }),
	"m68k":       derive(ilp32, Other, "__m68k__", func(t *Target) { t.BigEndian, t.LongDouble, t.MaxAlign = true, 12, 2 }),
	"powerpc":    derive(ilp32, Other, "__powerpc__ __PPC__", func(t *Target) { t.BigEndian, t.UnsignedChar = true, true }),
	"c7000":      derive(lp64, Other, "__C7000__ __TI_EABI__", func(t *Target) { t.UnsignedWchar, t.LongDouble, t.MaxAlign = true, 8, 8 }),
	"generic64":  derive(lp64, Other, "", func(*Target) {}),
	"rl78":       derive(ip16, Other, "__RL78__", func(t *Target) { t.UnsignedChar, t.MaxAlign = true, 2 }),
	"stm8":       derive(ip16, Other, "__STM8__", func(t *Target) { t.BigEndian, t.UnsignedChar = true, true }),
	"hcs12":      derive(ip16, Other, "__HC12__", func(t *Target) { t.BigEndian, t.UnsignedChar = true, true }),
	"generic16":  derive(ip16, Other, "", func(t *Target) { t.MaxAlign = 2 }),
}

var aliases = map[string]string{
	"arm32": "arm", "cortex-m0+": "cortex-m0plus", "cortex-m4f": "cortex-m4", "cortex-m52": "cortex-m55",
	"arm64": "aarch64", "x86_64": "x86-64", "amd64": "x86-64", "x86": "i386", "i686": "i386",
	"riscv": "riscv32", "rv32": "riscv32", "rv64": "riscv64", "esp32": "xtensa", "esp8266": "xtensa",
	"pic24": "dspic", "pic16": "pic8", "pic18": "pic8", "8051": "mcs51", "c51": "mcs51",
	"v850": "rh850", "aurix": "tricore", "ppc": "powerpc", "coldfire": "m68k", "s12": "hcs12", "c7x": "c7000",
	"c6x": "c6000", "c2000": "c28x", "c28": "c28x",
}

// wideChar lists processors whose char is wider than 8 bits, and whose layouts are not known here.
var wideChar = map[string]int{"c55x": 16, "sharc": 32}

const c28Macros = "__TMS320C2000__ __TMS320C28XX__ __TMS320C28X__ _TMS320C28X __LARGE_MODEL__"

// c28 sets the sizes of the C28x under COFF, which is its compiler's default.
func c28(t *Target) { t.Char, t.Pointer, t.LongDouble, t.MaxAlign = 2, 4, 8, 4 }

func derive(t Target, arch Arch, features string, adjust func(*Target)) Target {
	t.Arch, t.Features = arch, features
	adjust(&t)
	return t
}

func arm(features string) Target {
	return derive(ilp32, Arm, "__arm__ __ARM_EABI__ __ARM_32BIT_STATE "+features, func(t *Target) {
		t.UnsignedChar, t.UnsignedWchar, t.ShortEnums, t.LongInt32 = true, true, true, true
	})
}
