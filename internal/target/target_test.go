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
		"gcc":                                                        "x86-64",
		"cc -m32":                                                    "i386",
	} {
		if got, err := FromCommand(strings.Fields(command)); err != nil || got.Name != want {
			t.Errorf("%s: got %v, %v; want %s", command, got, err, want)
		}
	}
}

func TestRefusals(t *testing.T) {
	if _, err := FromCommand([]string{"cl2000"}); err == nil || !strings.Contains(err.Error(), "c28x is not supported") {
		t.Errorf("C28x: %v", err)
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
