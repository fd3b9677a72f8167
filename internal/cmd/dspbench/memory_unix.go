//go:build unix

package main

import (
	"os"
	"runtime"
	"syscall"
)

// peakMemory returns the most bytes that a process or one of its children held.
func peakMemory(p *os.ProcessState) int64 {
	unit := 1024
	if runtime.GOOS == "darwin" {
		unit = 1
	}
	return int64(unit) * int64(uint(p.SysUsage().(*syscall.Rusage).Maxrss))
}
