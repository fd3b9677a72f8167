package target

import (
	"regexp"
	"strings"
)

// A pattern maps the names that it matches to a target.
type pattern struct {
	match  *regexp.Regexp
	target string
}

// patterns reads lines that each hold a target and a regular expression.
func patterns(table string) (list []pattern) {
	for line := range strings.Lines(table) {
		if f := strings.Fields(line); len(f) > 0 {
			list = append(list, pattern{regexp.MustCompile("^(?:" + f[1] + ")"), f[0]})
		}
	}
	return list
}

func firstMatch(list []pattern, name string) string {
	for _, p := range list {
		if p.match.MatchString(name) {
			return p.target
		}
	}
	return ""
}

const deviceCores = `
	cortex-m0     stm32f0
	cortex-m0plus stm32(l0|g0|c0|u0)|mkl\d|mspm0|lpc8\d\d|(at)?sam[dlc]2
	cortex-m3     (stm|gd|at)32(f1|f2|l1)|lpc1[3578]|lm3s|cc(13|26)[0-5]0
	cortex-m4     stm32(f3|f4|g4|l4|wb\d|wl|mp1)|gd32f[34]|mk\d\d|tm4c|msp432|nrf52|cc32|cc(13|26)\d2
	cortex-m7     stm32(f7|h7)|mimxrt1
	cortex-m33    stm32(l5|u3|u5|h5|wba)|lpc55|mcx[an]|nrf(53|54|91)
	cortex-m55    stm32n6
`

var devices = patterns(deviceCores)

// CoreOf returns the core of an Arm microcontroller, or "" if its family is not known.
func CoreOf(device string) string { return firstMatch(devices, strings.ToLower(device)) }

// Hosted is what FromHeader returns for a header of a desktop's operating system.
const Hosted = "hosted"

// headerTargets matches the names of device and SDK headers, in lower case.
const headerTargets = `
	avr     avr/\w+\.h|util/(delay|atomic|twi|setbaud)\.h|io(avr|m\d+\w*|tiny\d+\w*)\.h|inavr\.h|(mega|tiny)\d+\w*\.h
	msp430  (msp|io|in|cc)430\w*\.h
	mcs51   (mcs51/)?(reg(x?5[12]\w*|9\d\d)|805[12]|at89\w+|stc(8|1[0-5])\w*|c8051f\w+|iocc25\d\d|n76e\w+)\.h|intrins\.h|absacc\.h
	stm8    (io)?stm8[sla]\w*\.h
	pic8    (htc|pic|pic1[0268]\w*|p18\w+)\.h
	dspic   (p(24[efh]|30f|33[cef])\w+|libpic30)\.h
	pic32   (proc/)?p32\w+\.h|sys/(attribs|kmem)\.h|cp0defs\.h
	c28x    (dsp28\w+|f28\w+_(device|project|examples))\.h|f28x_project\.h
	c6000   c6x\.h
	c7000   c7x\.h
	rl78    (ior[57]f1\w+|iorl78\w*)\.h
	rx      (iorx\w+|r_bsp_rx\w+)\.h
	tricore ifx(_types|cpu\w*)\.h
	xtensa  xtensa/|esp_(system|log|err|attr)\.h
	riscv32 (ch32[vx]|gd32vf)\w+\.h|core_riscv\.h
	arm     (stm32|gd32[fe]|nrf5|lpc\d|mk\w*\d\d|mimxrt|efm32|tm4c|msp432|samd?\d)\w*\.h|(nrf|sam|core_cm\w+|em_device|fsl_common)\.h|(pico|libopencm3)/
	hosted  (windows|pthread|termios|dirent|sys/(mman|ioctl|socket|wait))\.h|linux/
`

var (
	headers = patterns(headerTargets)
	// Microchip's xc.h serves three families. The libraries of two of them have the user name the clock.
	clockMacros = []rule{{"_XTAL_FREQ", "pic8"}, {"FCY", "dspic"}, {"__ISR(", "pic32"}}
)

// FromHeader returns the name of the target that a file is written for if it
// includes the named header, or Hosted, or "" if the header says nothing. The
// text of the including file is asked for only if the name is not enough.
func FromHeader(name string, text func() string) string {
	name = strings.ToLower(strings.ReplaceAll(name, `\`, "/"))
	if name == "xc.h" {
		return match(clockMacros, text(), "")
	}
	return firstMatch(headers, name)
}
