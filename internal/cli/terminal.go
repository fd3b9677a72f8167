package cli

import (
	"cmp"
	"fmt"
	"io"
	"os"
	"runtime"
	"strings"
	"sync"
	"time"

	"golang.org/x/term"

	"dspcheck/internal/report"
)

// isTerminal reports whether w is a terminal that understands escape sequences.
// The old Windows console does not, and it sets neither variable.
func isTerminal(w io.Writer) bool {
	f, ok := w.(*os.File)
	legacy := runtime.GOOS == "windows" && os.Getenv("WT_SESSION")+os.Getenv("TERM_PROGRAM") == ""
	return ok && term.IsTerminal(int(f.Fd())) && os.Getenv("TERM") != "dumb" && !legacy
}

// terminalOf says what w can show. Lines are drawn only where the locale is UTF-8.
func terminalOf(w io.Writer) report.Terminal {
	if !isTerminal(w) {
		return report.Terminal{}
	}
	locale := strings.ToLower(cmp.Or(os.Getenv("LC_ALL"), os.Getenv("LC_CTYPE"), os.Getenv("LANG")))
	return report.Terminal{
		Colour:     os.Getenv("NO_COLOR") == "",
		BoxDrawing: runtime.GOOS == "windows" || strings.Contains(strings.ReplaceAll(locale, "-", ""), "utf8"),
	}
}

const (
	progressDelay    = 700 * time.Millisecond // a run shorter than this shows no bar
	progressInterval = 100 * time.Millisecond
	progressCells    = 20
	// roundShare is the part of what is left of the bar that one round of work
	// fills. How many rounds there will be is not known in advance.
	roundShare = 0.3
	clearLine  = "\r\x1b[K"
)

// A progressBar is one line that redraws itself. It is safe for concurrent use.
type progressBar struct {
	mu    sync.Mutex
	out   io.Writer // nil if there is no terminal, or after stop
	next  time.Time // of the earliest redraw
	drawn bool
	// start is the part of the bar that finished rounds fill, and shown the most that was drawn.
	start, shown float64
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
	p.shown = max(p.shown, p.start+(1-p.start)*roundShare*float64(done)/float64(total))
	if done == total {
		p.start = p.shown
	}
	if p.out == nil || time.Now().Before(p.next) {
		return
	}
	p.next, p.drawn = time.Now().Add(progressInterval), true
	bar := strings.Repeat("=", int(progressCells*p.shown))
	fmt.Fprintf(p.out, "%s[%-*s] %d%% %s", clearLine, progressCells, bar, int(100*p.shown), stage)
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
