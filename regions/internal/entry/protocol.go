package entry

import (
	"strings"

	"dspcheck/internal/ir"
)

// The words by which firmware names functions that let time pass, and those that
// must be called in pairs.
var (
	sleepWords = strings.Fields("delay sleep usleep msleep nanosleep wait wfi wfe yield idle")
	pairWords  = strings.Fields("enter exit leave lock unlock begin end acquire release save restore enable disable suspend resume")
)

// Sleeps reports whether the name of a function says that other entries run meanwhile.
func Sleeps(f *ir.Object) bool { return split(f.Name).has(sleepWords) }

// Paired reports whether the entry's name says that its callers balance it with another.
func (e *Entry) Paired() bool { return split(e.Name).has(pairWords) }
