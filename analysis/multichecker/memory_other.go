//go:build !linux

package multichecker

import "math"

func room() int64 { return math.MaxInt64 }

func useLargePages(int64) {}
