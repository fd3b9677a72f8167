package lower_test

import (
	"os/exec"
	"path/filepath"
	"testing"

	"dspcheck/internal/frontend"
	"dspcheck/internal/ir/irtest"
	"dspcheck/internal/target"
	"dspcheck/internal/testenv"
)

func programs(t *testing.T) []string {
	paths, _ := filepath.Glob("testdata/run/*.c")
	if len(paths) == 0 {
		t.Fatal("no programs")
	}
	return paths
}

// The IR of a program that checks itself must pass those checks.
func TestMeaning(t *testing.T) {
	for _, name := range []string{"cortex-m4", "x86-64"} {
		machine, err := target.Lookup(name)
		if err != nil {
			t.Fatal(err)
		}
		for _, path := range programs(t) {
			t.Run(name+"/"+filepath.Base(path), func(t *testing.T) {
				prog := irtest.Load(t, frontend.Config{Target: machine}, path)
				if line, err := irtest.Run(irtest.Func(t, prog, "main")); line != 0 || err != nil {
					t.Errorf("line %d fails, error %v, gaps %v", line, err, prog.Units[0].Gaps)
				}
			})
		}
	}
}

func TestCompilerAgrees(t *testing.T) {
	gcc, binary := testenv.Tool(t, "gcc"), filepath.Join(t.TempDir(), "program")
	for _, path := range programs(t) {
		if out, err := exec.Command(gcc, "-w", "-std=gnu17", "-o", binary, path).CombinedOutput(); err != nil {
			t.Fatalf("%v\n%s", err, out)
		}
		if err := exec.Command(binary).Run(); err != nil {
			t.Errorf("%s: %v", path, err)
		}
	}
}

func TestSixteenBitInt(t *testing.T) {
	avr, err := target.Lookup("avr")
	if err != nil {
		t.Fatal(err)
	}
	prog := irtest.Files(t, frontend.Config{Target: avr}, map[string]string{"a.c": `
		long wraps(unsigned short x) { return x + 1; }
		long square(int x) { return x * x; }
		int literals(void) { return sizeof 40000 * 10 + sizeof 0xffff; }`})
	if n, err := irtest.Run(irtest.Func(t, prog, "wraps"), 65535); n != 0 || err != nil {
		t.Errorf("65535 + 1 = %d, %v", n, err)
	}
	if n, err := irtest.Run(irtest.Func(t, prog, "square"), 200); err == nil {
		t.Errorf("200 * 200 = %d, want an overflow", n)
	}
	if n, err := irtest.Run(irtest.Func(t, prog, "literals")); n != 42 || err != nil {
		t.Errorf("got the sizes %d, %v", n, err)
	}
}

func TestSaturation(t *testing.T) {
	prog := irtest.Program(t, `
		#include <arm_acle.h>
		int signed8(int x) { return __ssat(x, 8); }
		int unsigned4(int x) { return __usat(x, 4); }
		int written(int x) { int r; __asm volatile("usat %0, %1, %2" : "=r"(r) : "I"(4), "r"(x) : "cc"); return r; }`)
	for name, limits := range map[string][2]int64{"signed8": {-128, 127}, "unsigned4": {0, 15}, "written": {0, 15}} {
		for _, x := range []int64{-1 << 31, -129, -128, -1, 0, 15, 16, 127, 128, 1<<31 - 1} {
			if n, err := irtest.Run(irtest.Func(t, prog, name), x); n != min(max(x, limits[0]), limits[1]) || err != nil {
				t.Errorf("%s(%d) = %d, %v", name, x, n, err)
			}
		}
	}
}
