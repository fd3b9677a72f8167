package cli

import (
	"fmt"
	"io"
	"os"
	"runtime"
	"strings"
	"sync"
	"time"

	"golang.org/x/term"
)

// isTerminal reports whether w is a terminal that understands escape sequences.
// The old Windows console does not, and it sets neither variable.
func isTerminal(w io.Writer) bool {
	f, ok := w.(*os.File)
	legacy := runtime.GOOS == "windows" && os.Getenv("WT_SESSION")+os.Getenv("TERM_PROGRAM") == ""
	return ok && term.IsTerminal(int(f.Fd())) && os.Getenv("TERM") != "dumb" && !legacy
}

func wantsColour(w io.Writer) bool { return os.Getenv("NO_COLOR") == "" && isTerminal(w) }

const (
	progressDelay    = 700 * time.Millisecond // a run shorter than this shows no bar
	progressInterval = 100 * time.Millisecond
	progressCells    = 20
	clearLine        = "\r\x1b[K"
)

// A progressBar is one line that redraws itself. It is safe for concurrent use.
type progressBar struct {
	mu    sync.Mutex
	out   io.Writer // nil if there is no terminal, or after stop
	next  time.Time // of the earliest redraw
	drawn bool
}

func newProgressBar(w io.Writer) *progressBar {
	if !isTerminal(w) {
		return &progressBar{}
	}
	return &progressBar{out: w, next: time.Now().Add(progressDelay)}
}

func (p *progressBar) update(stage string, done, total int) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.out == nil || time.Now().Before(p.next) {
		return
	}
	p.next, p.drawn = time.Now().Add(progressInterval), true
	bar := strings.Repeat("=", progressCells*done/total)
	fmt.Fprintf(p.out, "%s[%-*s] %d/%d %s", clearLine, progressCells, bar, done, total, stage)
}

// stop removes the bar for good.
func (p *progressBar) stop() {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.drawn {
		fmt.Fprint(p.out, clearLine)
	}
	p.out, p.drawn = nil, false
}
