package multichecker

import (
	"fmt"
	"math"
	"os"
	"runtime"
	"syscall"
)

// room returns the bytes that the process may still take, by the limits on its
// address space and on its container.
func room() int64 {
	left := int64(math.MaxInt64)
	var limit syscall.Rlimit
	if pages, ok := numberIn("/proc/self/statm"); ok && syscall.Getrlimit(syscall.RLIMIT_AS, &limit) == nil && limit.Cur < math.MaxInt64 {
		left = int64(limit.Cur) - pages*int64(os.Getpagesize())
	}
	if most, ok := numberIn("/sys/fs/cgroup/memory.max"); ok {
		left = min(left, most)
	}
	return max(left, 0)
}

// numberIn returns the number that a file starts with.
func numberIn(path string) (n int64, ok bool) {
	text, _ := os.ReadFile(path) // one that is missing has no number
	_, err := fmt.Sscan(string(text), &n)
	return n, err == nil
}

// useLargePages asks the kernel to back so many bytes of the heap with large pages, which many
// distributions give only on request. Faults and misses on small ones are a tenth of a run.
//
// Go has no call for that. So a block is allocated, marked and freed untouched, and the heap then grows into it.
func useLargePages(size int64) {
	_ = syscall.Madvise(make([]byte, size), syscall.MADV_HUGEPAGE) // a kernel without them says so
	runtime.GC()
}
