package multichecker

import (
	"os"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
)

const (
	mib = 1 << 20
	// The collector may let the heap grow by maxHeadroom, but no further than is
	// useful: fresh pages cost time too.
	minHeadroom = 128 * mib
	maxHeadroom = 512 * mib
	// Past ceiling the heap grows by no more than a quarter, so that a whole
	// repository fits the 2 GiB that a small CI runner can spare.
	ceiling = 1400 * mib
	// minHeap is the heap that the runtime allows at GOGC=100, however little is live.
	minHeap = 4 * mib
)

// paceCollector collects rarely while the heap is small and often once it is
// large. The front end makes much short-lived garbage, so the default pace wastes
// time; a fixed higher pace would multiply a large project's memory; and a memory
// limit makes a project that outgrows it crawl, so there is one only where the system would
// otherwise end the process. The user's own settings win.
func paceCollector() {
	if os.Getenv("GOGC") == "" && os.Getenv("GOMEMLIMIT") == "" {
		left := room()
		useLargePages(min(left/2, maxHeadroom))
		debug.SetMemoryLimit(left - left/8)
		repace(struct{}{})
	}
}

// repace sets the pace from the live heap, and runs again after each collection.
func repace(struct{}) {
	sample := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
	metrics.Read(sample)
	debug.SetGCPercent(gcPercent(sample[0].Value.Uint64()))
	runtime.AddCleanup(new([32]byte), repace, struct{}{})
}

func gcPercent(live uint64) int {
	live = max(live, minHeap)
	goal := min(live+max(4*live, minHeadroom), live+maxHeadroom, ceiling)
	goal = max(goal, live+live/4)
	return int((goal - live) * 100 / live)
}
