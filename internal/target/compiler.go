package target

import (
	"regexp"
	"slices"
	"strings"
)

// A compiler is a family of compilers that is not GCC.
type compiler struct {
	name   *regexp.Regexp
	macros string // as in Target.Features
	gnu    bool   // it defines __GNUC__ too
}

const (
	iar   = "__IAR_SYSTEMS_ICC__=9 __VER__=9030001"
	clang = "__clang__ __clang_major__=15 __clang_minor__=0"
)

// compilers is searched in order. Versions are recent ones: headers test them
// only to refuse old compilers. Plain Clang is left to look like GCC, whose
// branches in headers need fewer built-in functions.
var compilers = []compiler{
	{regexp.MustCompile(`^icc\w`), iar, false},
	{regexp.MustCompile(`^armcc`), "__CC_ARM __ARMCC_VERSION=5060960", false},
	{regexp.MustCompile(`^tiarmclang`), "__ti__ __ti_version__=30200 " + clang, true},
	{regexp.MustCompile(`^armclang`), "__ARMCC_VERSION=6190004 __ARMCOMPILER_VERSION=6190004 " + clang, true},
	{regexp.MustCompile(`^armcl`), "__TI_COMPILER_VERSION__=20002007 __TI_ARM__ __TMS470__", false},
	{regexp.MustCompile(`^cl(2000|6x|7x|430|470|pru)`), "__TI_COMPILER_VERSION__=22006000", false},
	{regexp.MustCompile(`^cx?51`), "__C51__=960 __CX51__=960 __KEIL__", false},
	{regexp.MustCompile(`^sdcc`), "__SDCC SDCC", false},
	{regexp.MustCompile(`^ccrx`), "__RENESAS__ __CCRX__ __RX", false},
	{regexp.MustCompile(`^ccrl`), "__RENESAS__ __CCRL__", false},
	{regexp.MustCompile(`^ccrh`), "__RENESAS__ __CCRH__", false},
	{regexp.MustCompile(`^c?ctc$`), "__TASKING__ __CTC__", false},
	{regexp.MustCompile(`^cc(arm|ppc|v850|tri)`), "__ghs__", false},
	{regexp.MustCompile(`^cx(stm8|s12|6808)`), "__CSMC__", false},
	{regexp.MustCompile(`^xc32`), "__XC __XC__ __XC32 __XC32__", true},
	{regexp.MustCompile(`^xc(8|16|-dsc)`), "__XC __XC__", true},
}

// identify adds the macros by which a compiler makes itself known.
func (t *Target) identify(tool string, flags []string) {
	i := slices.IndexFunc(compilers, func(c compiler) bool { return c.name.MatchString(tool) })
	if i < 0 {
		return
	}
	t.Features += " " + compilers[i].macros
	t.NotGNU = !compilers[i].gnu && !slices.Contains(flags, "--gnu")
	if compilers[i].macros != iar {
		return
	}
	t.Features += " __" + strings.ToUpper(tool) + "__"
	// On every processor, IAR's plain char is unsigned and its enums are as small as they can be.
	t.UnsignedChar, t.ShortEnums, t.LongInt32 = true, true, false
	if t.Arch == MSP430 {
		t.Double, t.LongDouble = 4, 4
	}
}

var (
	avrDevice = regexp.MustCompile(`^at(mega|tiny|xmega)?(\w+)$`)
	avrDx     = regexp.MustCompile(`^avr\d+[a-z]{2}\d+$`)
	picDevice = regexp.MustCompile(`^(?:dspic|pic)?(\d\d[a-z]+\d\w*)$`)
)

// deviceMacro returns the macro that a compiler defines for the part that
// -mmcu or -mcpu names, or "".
func (t *Target) deviceMacro(device string) string {
	upper := strings.ToUpper(device)
	avr, pic := avrDevice.FindStringSubmatch(device), picDevice.FindStringSubmatch(device)
	switch {
	case t.Arch == AVR && avr != nil:
		return "__AVR_AT" + avr[1] + strings.ToUpper(avr[2]) + "__"
	case t.Arch == AVR && avrDx.MatchString(device):
		return "__AVR_" + upper + "__"
	case t.Arch == MSP430 && strings.Contains(device, "430") && !strings.ContainsAny(device, " ="):
		return "__" + upper + "__"
	case pic == nil || t.Arch != PIC && t.Arch != MIPS:
		return ""
	}
	part := strings.ToUpper(pic[1])
	switch {
	case t.Name == "pic8":
		return "_" + part + " __" + part
	case t.Arch == MIPS:
		return "__" + part + "__"
	case strings.HasPrefix(part, "24"):
		return "__PIC" + part + "__"
	}
	return "__dsPIC" + part + "__"
}
