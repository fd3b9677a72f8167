package report

import (
	"fmt"
	"slices"
	"strings"

	"dspcheck/analysis"
)

// A Diagram is a buffer and an access to it, cut into runs of elements that are
// drawn alike. It is not to scale: an overhang of one must show beside a million.
type Diagram struct {
	Runs   []Run
	Access string // such as "read: 71 elements"
}

// A Run is a stretch that lies on one side of each end of the buffer and of the access.
type Run struct {
	Indices         string // such as "0..69"
	Inside, Touched bool
	// Caption names the buffer under its first run, and the distance under an overhang.
	Caption string
}

// NewDiagram lays an overrun out. It returns nil if there is nothing outside to show.
func NewDiagram(o *analysis.Overrun) *Diagram {
	const huge = 1 << 60 // keeps the sums below exact
	if o == nil || o.Length < 0 || o.First > o.Last || o.First >= 0 && o.Last < o.Length || o.First < -huge || o.Last > huge {
		return nil
	}
	d := &Diagram{Access: "read: "}
	if o.Write {
		d.Access = "write: "
	}
	d.Access += Count(o.Last-o.First+1, o.Unit)
	cuts := slices.Compact(slices.Sorted(slices.Values([]int64{0, o.Length, o.First, o.Last + 1})))
	for i, end := range cuts[1:] {
		first, last := cuts[i], end-1
		r := Run{Indices: fmt.Sprint(first), Inside: 0 <= first && last < o.Length, Touched: o.First <= first && last <= o.Last}
		if last > first {
			r.Indices += fmt.Sprint("..", last)
		}
		switch {
		case r.Inside && first == 0:
			r.Caption = o.Buffer + ": " + Count(o.Length, o.Unit)
		case r.Inside || !r.Touched:
		case first < 0:
			r.Caption = fmt.Sprintf("%d before the start", -first)
		default:
			r.Caption = fmt.Sprintf("%d past the end", end-o.Length)
		}
		d.Runs = append(d.Runs, r)
	}
	return d
}

// Overhang reports whether the run is touched and lies outside the buffer.
func (r Run) Overhang() bool { return r.Touched && !r.Inside }

// skipped reports whether the run is the space between the buffer and an access far from it.
func (r Run) skipped() bool { return !r.Touched && !r.Inside }

// A pen holds the characters that a diagram is drawn with. Corners are listed
// from left to right: at the start, between two runs, and at the end.
type pen struct {
	level, upright, hatch string
	top, bottom           [3]string
	from, to              string // the ends of the bracket over the access
}

var (
	asciiPen = pen{"-", "|", "#", [3]string{"+", "+", "+"}, [3]string{"+", "+", "+"}, "|", "|"}
	boxPen   = pen{"─", "│", "░", [3]string{"┌", "┬", "┐"}, [3]string{"└", "┴", "┘"}, "├", "┤"}
)

// widths returns the cells inside each run: enough for its indices, for the
// captions below and for the bracket above.
func (d *Diagram) widths() []int {
	const padding, maxCaption = 4, 48
	widths := make([]int, len(d.Runs))
	for i, r := range d.Runs {
		widths[i] = len(r.Indices) + padding
	}
	fit := func(need int, group func(Run) bool) {
		first := slices.IndexFunc(d.Runs, group)
		for i, r := range d.Runs {
			if group(r) {
				need -= widths[i] + 1
			}
		}
		widths[first] += max(need+1, 0)
	}
	for _, r := range d.Runs {
		if r.Caption != "" {
			fit(min(screenWidth(r.Caption), maxCaption)+2, func(s Run) bool { return s == r || r.Inside && s.Inside })
		}
	}
	fit(len(d.Access)+padding, func(r Run) bool { return r.Touched })
	return widths
}

// draw returns the lines of the diagram. Alarm colours the overhang.
func (d *Diagram) draw(p pen, alarm func(string) string) []string {
	var top, middle, bottom, captions string
	var at, from, to int // cells: of the current run's left edge, and of the bracket's ends
	for i, width := range d.widths() {
		r, corner := d.Runs[i], 1
		if i == 0 || d.Runs[i-1].skipped() {
			corner = 0
		}
		edge, inner := strings.Repeat(p.level, width), centre(r.Indices, " ", width)
		switch {
		case r.Overhang():
			inner = alarm(centre(r.Indices, p.hatch, width))
		case r.skipped():
			edge, inner, corner = strings.Repeat(" ", width), centre("...", " ", width), 2
		}
		top, middle, bottom = top+p.top[corner]+edge, middle+p.upright+inner, bottom+p.bottom[corner]+edge
		if r.Caption != "" {
			captions += strings.Repeat(" ", max(at+2-screenWidth(captions), 2)) + Printable(r.Caption)
		}
		if r.Touched && to == 0 {
			from = at
		}
		if at += width + 1; r.Touched {
			to = at
		}
	}
	bracket := strings.Repeat(" ", from) + p.from + centre(d.Access, p.level, to-from-1) + p.to
	return []string{bracket, top + p.top[2], middle + p.upright, bottom + p.bottom[2], captions}
}

// centre puts text, with a space on each side, in the middle of a filled field.
func centre(text, fill string, width int) string {
	spare := max(width-screenWidth(text)-2, 0)
	return strings.Repeat(fill, spare/2) + " " + text + " " + strings.Repeat(fill, spare-spare/2)
}
