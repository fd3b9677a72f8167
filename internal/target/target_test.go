package target

import (
	"strings"
	"testing"
)

func TestFromCommand(t *testing.T) {
	for command, want := range map[string]string{
		"arm-none-eabi-gcc -mcpu=cortex-m33+nodsp":                   "cortex-m33",
		`C:\sdk\bin\arm-none-eabi-gcc.exe -march=armv7e-m`:           "cortex-m4",
		"clang --target=thumbv6m-none-eabi":                          "cortex-m0",
		"iccarm --cpu Cortex-M7":                                     "cortex-m7",
		"riscv64-unknown-elf-gcc -march=rv32imac":                    "riscv32",
		"/opt/xtensa-esp32-elf/bin/xtensa-esp32-elf-gcc -mlongcalls": "xtensa",
		"xc8-cc -mcpu=atmega328p":                                    "avr",
		"xc16-gcc":                                                   "dspic",
		"cl430":                                                      "msp430",
		"cl6x":                                                       "c6000",
		"rx-elf-gcc":                                                 "rx",
		"iccrl78 --core s3":                                          "rl78",
		"tricore-gcc":                                                "tricore",
		"powerpc-eabivle-gcc":                                        "powerpc",
		"sdcc -mstm8":                                                "stm8",
		"acme-elf-gcc":                                               Generic,
		"clang --target=wasm32":                                      Generic,
		"gcc-12":                                                     "x86-64",
		"gcc":                                                        "x86-64",
		"cc -m32":                                                    "i386",
	} {
		if got, err := FromCommand(strings.Fields(command)); err != nil || got.Name != want {
			t.Errorf("%s: got %v, %v; want %s", command, got, err, want)
		}
	}
}

func TestRefusals(t *testing.T) {
	if _, err := FromCommand([]string{"cc21k"}); err == nil || !strings.Contains(err.Error(), "sharc is not supported") {
		t.Errorf("SHARC: %v", err)
	}
	if _, err := Lookup("z80"); err == nil || !strings.Contains(err.Error(), "cortex-m4") {
		t.Errorf("an unknown target does not list the known: %v", err)
	}
}

func TestMacrosFollowFlags(t *testing.T) {
	got, err := FromCommand([]string{"avr-gcc", "-mdouble=64", "-funsigned-char"})
	if err != nil {
		t.Fatal(err)
	}
	for _, want := range []string{"__INT_MAX__ 32767", "__INT32_TYPE__ long", "__DBL_MANT_DIG__ 53", "__CHAR_UNSIGNED__ 1", "__AVR__ 1"} {
		if !strings.Contains(got.Macros(), "#define "+want+"\n") {
			t.Errorf("%s is not defined", want)
		}
	}
}

func TestCompilersMakeThemselvesKnown(t *testing.T) {
	for command, want := range map[string]string{
		"iccarm.exe --cpu=Cortex-M4":  "__ICCARM__ __IAR_SYSTEMS_ICC__ !__GNUC__",
		"icc430":                      "__ICC430__",
		"armcc":                       "__CC_ARM !__GNUC__",
		"armcc --gnu":                 "__CC_ARM __GNUC__",
		"armclang":                    "__ARMCC_VERSION __GNUC__ !__CC_ARM !__TI_ARM__",
		"cl6x":                        "__TI_COMPILER_VERSION__",
		"avr-gcc -mmcu=atmega328p":    "__AVR_ATmega328P__ __GNUC__",
		"avr-gcc -mmcu=at90usb1286":   "__AVR_AT90USB1286__",
		"msp430-gcc -mmcu=msp430f149": "__MSP430F149__",
		"xc16-gcc -mcpu=33FJ128GP802": "__dsPIC33FJ128GP802__",
	} {
		got, err := FromCommand(strings.Fields(command))
		if err != nil {
			t.Fatal(err)
		}
		for macro := range strings.FieldsSeq(want) {
			name, absent := strings.CutPrefix(macro, "!")
			if strings.Contains(got.Macros(), "#define "+name+" ") == absent {
				t.Errorf("%s: want %s", command, macro)
			}
		}
	}
}

func TestFromHeader(t *testing.T) {
	for header, want := range map[string]string{
		"avr/io.h": "avr", `AVR\IO.H`: "avr", "msp430g2553.h": "msp430", "REG52.H": "mcs51", "stm8s.h": "stm8", "xc.h": "pic8",
		"DSP2833x_Device.h": "c28x", "stm32f4xx_hal.h": "arm", "pthread.h": Hosted, "picture.h": "", "regs.h": "", "sample.h": "",
	} {
		if got := FromHeader(header, func() string { return "#define _XTAL_FREQ 4000000" }); got != want {
			t.Errorf("%s: got %q, want %q", header, got, want)
		}
	}
}
