package multichecker

import (
	"runtime"
	"syscall"
)

// useLargePages asks the kernel to back the first part of the heap with large pages, which many
// distributions give only on request. Faults and misses on small ones are a tenth of a run.
//
// Go has no call for that. So a block is allocated, marked and freed untouched, and the heap then grows into it.
func useLargePages() {
	_ = syscall.Madvise(make([]byte, maxHeadroom), syscall.MADV_HUGEPAGE) // a kernel without them says so
	runtime.GC()
}
