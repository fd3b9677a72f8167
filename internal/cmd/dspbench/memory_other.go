//go:build !unix

package main

import "os"

// peakMemory returns 0, as this system keeps no such figure for a finished process.
func peakMemory(*os.ProcessState) int64 { return 0 }
