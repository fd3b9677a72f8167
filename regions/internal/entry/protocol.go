package entry

import (
	"strings"

	"dspcheck/internal/ir"
)

// The words by which firmware names functions that let time pass, those that
// must be called in pairs, and those that keep other entries out.
var (
	sleepWords = strings.Fields("delay sleep usleep msleep nanosleep wait wfi wfe yield idle")
	pairWords  = strings.Fields("enter exit leave lock unlock begin end acquire release save restore enable disable suspend resume")
	lockWords  = strings.Fields("mutex sem semaphore take pend wait trylock spinlock critical crit protect atomic mask primask basepri int ints cli spl splhigh")
)

// Sleeps reports whether the name of a function says that other entries run meanwhile.
func Sleeps(f *ir.Object) bool { return split(f.Name).has(sleepWords) }

// Locks reports whether the name of a function says that it may keep other entries out.
func Locks(f *ir.Object) bool {
	n := split(f.Name)
	return n.has(lockWords) || n.has(pairWords) || n.has(interruptWords)
}

// Paired reports whether the entry's name says that its callers balance it with another.
func (e *Entry) Paired() bool { return split(e.Name).has(pairWords) }
