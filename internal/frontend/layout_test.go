package frontend_test

import (
	"fmt"
	"os/exec"
	"strings"
	"testing"

	"dspcheck/internal/frontend"
	"dspcheck/internal/target"
	"dspcheck/internal/testenv"
)

const layoutTypes = `
#include <stddef.h>
#include <stdint.h>
struct mixed { char c; long long q; short s; double d; char e; void *p; char f; long double l; };
struct bits { char c; unsigned a : 3, b : 14; unsigned char d : 7; unsigned : 0; char e; };
struct wide { char c; unsigned long a : 20; char d; };
struct __attribute__((packed)) tight { char c; long l; };
struct raised { char c; short s __attribute__((aligned(8))); };
union either { char c[5]; long l; };
struct open { char c; long l[]; };
enum tiny { T0, T1 = 255 };
enum negative { N0 = 1 - 2, N1 = 127 };
enum medium { M0 = T1 + 1 };
enum both { B0 = -1, B1 = 128 };
enum large { L0 = 0x10000L };
enum __attribute__((packed)) squeezed { S0 };
struct enums { enum tiny a; enum medium b; enum tiny c; };
`

func layoutQuestions() (questions []string) {
	for _, typ := range strings.Split("short,int,long,long long,void *,float,double,long double,_Bool,size_t,ptrdiff_t,wchar_t,"+
		"int16_t,int32_t,int64_t,intptr_t,intmax_t,struct mixed,struct bits,struct wide,struct tight,struct raised,union either,"+
		"struct open,enum tiny,enum negative,enum medium,enum both,enum large,enum squeezed,struct enums", ",") {
		questions = append(questions, "sizeof("+typ+")", "offsetof(struct { char c; "+strings.Replace(typ, "open", "mixed", 1)+" m; }, m)")
	}
	for member := range strings.FieldsSeq("q s d p l") {
		questions = append(questions, "offsetof(struct mixed, "+member+")")
	}
	return append(questions, "offsetof(struct bits, e)", "offsetof(struct wide, d)", "(char)-1 < 0", "(wchar_t)-1 < 0",
		"(enum medium)-1 < 0", "sizeof(T1)", "sizeof(40000)", "sizeof(0x8000)", "sizeof(1.0)", "sizeof(L\"ab\")",
		"(unsigned short)1 - 2 < 0", "-1L < 1U", "SIZE_MAX > 0xffff", "sizeof(INT32_C(1))", "sizeof(sizeof 1)")
}

// TestLayoutsAgainstCompilers has each compiler confirm what the front end computes for its target.
func TestLayoutsAgainstCompilers(t *testing.T) {
	for _, command := range []string{
		"arm-none-eabi-gcc -mcpu=cortex-m0", "arm-none-eabi-gcc -mcpu=cortex-m4", "arm-none-eabi-gcc -mcpu=cortex-m55",
		"arm-none-eabi-gcc -mcpu=cortex-m4 -fno-short-enums -fsigned-char -fshort-wchar",
		"riscv64-unknown-elf-gcc -march=rv32imac -mabi=ilp32", "riscv64-unknown-elf-gcc",
		"avr-gcc -mmcu=atmega328p", "xtensa-lx106-elf-gcc", "x86_64-linux-gnu-gcc", "x86_64-linux-gnu-gcc -m32",
		"clang-19 --target=aarch64-none-elf", "clang-19 --target=msp430", "clang-19 --target=mipsel-none-elf",
	} {
		t.Run(command, func(t *testing.T) {
			argv := strings.Fields(command)
			// These toolchains together take too long to install for every run of CI.
			if _, err := exec.LookPath(argv[0]); err != nil && argv[0] != "arm-none-eabi-gcc" {
				t.Skip(err)
			}
			tool := testenv.Tool(t, argv[0])
			tgt, err := target.FromCommand(argv)
			if err != nil {
				t.Fatal(err)
			}
			src, assertions := layoutTypes, layoutTypes
			for i, q := range layoutQuestions() {
				src += fmt.Sprintf("int f%d(void) { return %s; }\n", i, q)
			}
			u := mustLoad(t, frontend.Config{Target: tgt}, map[string]string{"main.c": src})
			for i, q := range layoutQuestions() {
				answer := result(t, u, fmt.Sprint("f", i))
				assertions += fmt.Sprintf("_Static_assert((%s) == %s, %q);\n", q, answer, q+" is not "+answer)
			}
			cmd := exec.CommandContext(t.Context(), tool, append(argv[1:], "-std=gnu11", "-ffreestanding", "-fsyntax-only", "-w", "-xc", "-")...)
			cmd.Stdin = strings.NewReader(assertions)
			if out, err := cmd.CombinedOutput(); err != nil {
				t.Errorf("%v\n%s", err, out)
			}
		})
	}
}

// TestC28xLayouts holds the sizes that the chapter on data types of TI's compiler
// manual (SPRU514) gives. It counts 16-bit words, and aligns wider types to two.
func TestC28xLayouts(t *testing.T) {
	const types = `
#include <limits.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>
struct mixed { char c; long l; int i; long long q; float f; char name[3]; void *p; };
struct bits { unsigned a : 7, b : 9, c : 1; };
struct sized { int words[sizeof(long)]; char last; };
enum small { A, B };
enum large { L = 0x10000L };
char text[] = "abc";
`
	for command, answers := range map[string]map[string]int{
		"cl2000": {
			"CHAR_BIT": 16, "sizeof(char)": 1, "sizeof(_Bool)": 1, "sizeof(short)": 1, "sizeof(int)": 1, "sizeof(long)": 2,
			"sizeof(long long)": 4, "sizeof(float)": 2, "sizeof(double)": 2, "sizeof(long double)": 4, "sizeof(void *)": 2,
			"sizeof(size_t)": 2, "sizeof(wchar_t)": 1, "sizeof(enum small)": 1, "sizeof(enum large)": 2, "sizeof(uint32_t)": 2,
			"_Alignof(long long)": 2, "offsetof(struct mixed, l)": 2, "offsetof(struct mixed, q)": 6, "offsetof(struct mixed, p)": 16,
			"sizeof(struct mixed)": 18, "sizeof(struct bits)": 2, "sizeof(struct sized)": 3, "sizeof text": 4, `strlen("abc")`: 3,
			"(char)300": 300, "(char)-1 < 0": 1, "UCHAR_MAX == 65535": 1, "(long)((long *)0x100 + 1)": 0x102,
		},
		"cl2000 --abi=eabi": {"sizeof(double)": 4, "sizeof(wchar_t)": 2},
	} {
		tgt, err := target.FromCommand(strings.Fields(command))
		if err != nil {
			t.Fatal(err)
		}
		for question, want := range answers {
			u := mustLoad(t, frontend.Config{Target: tgt}, map[string]string{"main.c": types + "long f(void) { return " + question + "; }"})
			if got := result(t, u, "f"); got != fmt.Sprint(want) {
				t.Errorf("%s: %s is %s, want %d", command, question, got, want)
			}
		}
	}
}
