package compdb

import (
	"encoding/json"
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"unicode/utf16"

	"dspcheck/internal/cmdline"
	"dspcheck/internal/testenv"
)

// describe lists an entry as flags, with paths from dir.
func describe(e Entry, dir string) string {
	if e.TargetErr != nil {
		return e.TargetErr.Error()
	}
	c := e.Config
	words := []string{c.Target.Name}
	for _, inc := range c.Includes {
		words = append(words, []string{"I:", "quote:", "system:"}[inc.Kind]+inc.Dir)
	}
	for _, m := range c.Macros {
		words = append(words, map[bool]string{false: "D:", true: "U:"}[m.Undef]+m.Text)
	}
	for _, f := range c.MacroFiles {
		words = append(words, "imacros:"+f)
	}
	for _, f := range c.ForceIncludes {
		words = append(words, "include:"+f)
	}
	if c.Std != "" {
		words = append(words, c.Std)
	}
	return strings.ReplaceAll(strings.Join(words, " "), dir+"/", "")
}

func TestCommands(t *testing.T) {
	for _, c := range []struct{ name, command, want string }{
		{"cmake", `/usr/bin/arm-none-eabi-gcc -DV="\"a b\"" -Iinc -isystem sys -mcpu=cortex-m4 -std=gnu11 -o -Ia.o -c a.c`,
			`cortex-m4 I:inc system:sys D:V="a b" gnu11`},
		{"launchers", `ccache sccache.exe avr-gcc -D A -UA -c a.c`, `avr D:A U:A`},
		{"zephyr", `arm-zephyr-eabi-gcc -imacros autoconf.h --sysroot=/sdk -specs=picolibc.specs -mcpu=cortex-m33+nodsp -c a.c`,
			`cortex-m33 imacros:autoconf.h`},
		{"esp-idf", `xtensa-esp32-elf-gcc -mlongcalls @"tool chain/cflags" -c a.c`, `xtensa D:FROM_FILE D:NESTED`},
		{"windows", `C:\sdk\arm-none-eabi-gcc.exe -I.\inc\hal -DX=\"v\" "-DY=a b" -c a.c`, `arm I:inc/hal D:X="v" D:Y=a b`},
		{"ti", `cl6x --include_path=inc --define=N=4 --preinclude=pre.h a.c`, `c6000 I:inc D:N=4 include:pre.h`},
		{"passed on", `gcc -idirafter late -iquote q -Wp,-DA,-UB -Xclang -include -Xclang pch.h a.c`, `x86-64 quote:q system:late D:A U:B include:pch.h`},
		{"iar's file of flags", `iccarm -f vendor.opt a.c`, `arm I:inc/hal D:VENDOR`},
		{"keil's file of flags", `armcc --c99 --via=vendor.opt a.c`, `arm I:inc/hal D:VENDOR gnu99`},
		{"ti's file of flags", `cl6x --cmd_file vendor.opt a.c`, `c6000 I:inc/hal D:VENDOR`},
		{"renesas", `ccrx -include=a,b -define=X,Y=2 a.c`, `rx I:a I:b D:X D:Y=2`},
		{"prefixes", `gcc -iprefix sdk/ -iwithprefix late -iwithprefixbefore inc -I=/usr --sysroot=root a.c`,
			`x86-64 I:sdk/inc I:root/usr system:sdk/late`},
		{"unsupported", `cl55 a.c`, `target c55x is not supported: its char has 16 bits`},
		{"c++", `gcc -x c++ a.c`, ``},
		{"precompiled header", `gcc -x c-header a.c`, ``},
	} {
		text, _ := json.Marshal([]command{{Directory: ".", File: "a.c", Command: c.command}})
		dir := testenv.Tree(t, map[string]string{
			"vendor.opt": `-DVENDOR -Iinc\hal`,
			commandsFile: string(text), "tool chain/cflags": "-DFROM_FILE\n@nested", "nested": `-DNESTED @"tool chain/cflags"`,
		})
		db, err := Read(dir)
		if err != nil {
			t.Fatal(err)
		}
		got := ""
		for _, e := range db.Entries {
			got += describe(e, dir)
		}
		if got != c.want {
			t.Errorf("%s:\n got %s\nwant %s", c.name, got, c.want)
		}
	}
}

func TestFilesAsSaved(t *testing.T) {
	const text = "[{\"directory\": \".\", \"file\": \"é.c\",\r\n\"command\": \"gcc -DLOSES\", \"arguments\": [\"avr-gcc\", \"-DWINS\"]}]"
	wide := []byte{0xFF, 0xFE}
	for _, unit := range utf16.Encode([]rune(text)) {
		wide = append(wide, byte(unit), byte(unit>>8))
	}
	for name, saved := range map[string]string{"UTF-8": text, "BOM": "\ufeff" + text, "UTF-16": string(wide)} {
		dir := testenv.Tree(t, map[string]string{"build/" + commandsFile: saved})
		db, err := Read(dir)
		if err != nil {
			t.Fatalf("%s: %v", name, err)
		}
		if e := db.Entries[0]; e.File != filepath.Join(dir, "build", "é.c") || describe(e, dir) != "avr D:WINS" {
			t.Errorf("%s: got %s, %s", name, e.File, describe(e, dir))
		}
	}
}

func TestFlagsFile(t *testing.T) {
	dir := testenv.Tree(t, map[string]string{flagsFile: "-I\r\nmy inc\r\n\r\n-DA=1\r\n--target=riscv32\r\n@gone\r\n"})
	db, err := Read(dir)
	if err != nil {
		t.Fatal(err)
	}
	if got := describe(*db.Shared, dir); got != "riscv32 I:my inc D:A=1" || !strings.Contains(fmt.Sprint(db.Notices), "gone") {
		t.Errorf("got %s, with the notices %q", got, db.Notices)
	}
}

func TestMalformed(t *testing.T) {
	for text, want := range map[string]string{
		"[\n{,}]": "line 2", `{"file": "a.c"}`: "not a compilation database", `[{"file": "a.c"}]`: "entry 1 lacks", "": "line 1",
	} {
		if _, err := Read(testenv.Tree(t, map[string]string{commandsFile: text})); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", text, err, want)
		}
	}
}

// FuzzSplit quotes an argument under each system's rules and expects it back. It
// also reads the raw text as a command, which must not panic.
func FuzzSplit(f *testing.F) {
	for _, seed := range []string{"", `a b`, `a\`, `\"`, `'x' "y`, "$`", `-I`, `--std`, `-Wp,`} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, arg string) {
		posix := `"` + strings.NewReplacer(`\`, `\\`, `"`, `\"`).Replace(arg) + `"`
		if got := cmdline.Split("cc "+posix, false); !slices.Equal(got, []string{"cc", arg}) {
			t.Errorf("%s splits into %q", posix, got)
		}
		if got := cmdline.Split("cc "+quoteWindows(arg), true); !slices.Equal(got, []string{"cc", arg}) {
			t.Errorf("%s splits into %q", quoteWindows(arg), got)
		}
		interpret(stripLaunchers(cmdline.Split(arg, cmdline.LooksWindows(arg))), "/")
	})
}

// quoteWindows doubles the backslashes that come before a quote.
func quoteWindows(arg string) string {
	pieces := strings.Split(arg, `"`)
	for i, p := range pieces {
		pieces[i] = p + p[len(strings.TrimRight(p, `\`)):]
	}
	return `"` + strings.Join(pieces, `\"`) + `"`
}

func TestUpperCaseName(t *testing.T) {
	for command, want := range map[string]bool{"armcc": true, "gcc -std=c99": true, "gcc": false, "g++ -std=c++17": false} {
		if got := compiledAsC(strings.Fields(command), "MAIN.C"); got != want {
			t.Errorf("%s: got %v", command, got)
		}
	}
}
