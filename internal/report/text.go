package report

import (
	"bufio"
	"fmt"
	"io"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/width"

	"dspcheck/analysis"
	"dspcheck/internal/ir"
)

const (
	tabWidth = 4
	// margin is how many bytes of a long line are shown on each side of a column.
	margin = 120

	bold = "1"
	dim  = "2"
)

var levelStyles = map[analysis.Level]string{analysis.Note: "1;36", analysis.Warning: "1;35", analysis.Error: "1;31"}

// A Terminal says what the reader of a text report can show. The zero value asks for plain ASCII.
type Terminal struct{ Colour, BoxDrawing bool }

// Text writes the findings as a compiler would, each with its source line.
func Text(w io.Writer, r *Report, files *Files, t Terminal) error {
	p := textPrinter{bufio.NewWriter(w), files, t}
	for _, f := range r.Findings {
		p.finding(f)
	}
	return p.out.Flush()
}

type textPrinter struct {
	out   *bufio.Writer
	files *Files
	Terminal
}

func (p textPrinter) paint(style, text string) string {
	if !p.Colour {
		return text
	}
	return "\x1b[" + style + "m" + text + "\x1b[0m"
}

func (p textPrinter) finding(f Finding) {
	style := levelStyles[f.Level]
	fmt.Fprintf(p.out, "%s %s %s %s\n",
		p.paint(bold, p.files.Place(f.Pos)+":"), p.paint(style, f.Level.String()+":"),
		p.paint(bold, Printable(f.Message)), p.paint(dim, "["+f.Rule+"]"))
	number := fmt.Sprintf("%5d", f.Pos.Line)
	gutter := strings.Repeat(" ", len(number))
	// A note is advice, and takes one line unless it has more to say.
	if f.Level > analysis.Note && p.files.Line(f.Pos.File, f.Pos.Line) != "" {
		lead, span, rest := Excerpt(p.files.Line(f.Pos.File, f.Pos.Line), f.Pos)
		indent, length := screenWidth(lead), max(screenWidth(span), 1)
		fmt.Fprintf(p.out, "%s | %s\n", number, strings.TrimRight(lead+span+rest, " "))
		fmt.Fprintf(p.out, "%s | %*s%s\n", gutter, indent, "", p.paint(style, "^"+strings.Repeat("~", length-1)))
	}
	for _, detail := range f.Details {
		fmt.Fprintf(p.out, "%s = %s\n", gutter, Printable(detail))
	}
	if d := NewDiagram(f.Overrun); d != nil {
		pen := asciiPen
		if p.BoxDrawing {
			pen = boxPen
		}
		for _, line := range d.draw(pen, func(text string) string { return p.paint(style, text) }) {
			fmt.Fprintf(p.out, "%s   %s\n", gutter, line)
		}
	}
	for _, rel := range f.Places() {
		fmt.Fprintf(p.out, "%s %s\n", p.paint(bold, p.files.Place(rel.Pos)+":"), Printable(rel.Message))
	}
}

// Excerpt returns a line as it is shown, in three parts: before, in and after a
// span. Tabs are expanded, and a long line is cut around the span.
func Excerpt(line string, pos ir.Pos) (lead, span, rest string) {
	start, end := len(before(line, pos.Col)), len(line)
	if pos.EndLine <= pos.Line {
		end = max(len(before(line, pos.EndCol)), start)
	}
	from, to := runeStart(line, start-margin), runeStart(line, start+2*margin)
	end = min(end, to)
	lead, span, rest = line[from:start], line[start:end], line[end:to]
	if from > 0 {
		lead = "..." + lead
	}
	if to < len(line) {
		rest += "..."
	}
	var s screenLine
	return s.add(lead), s.add(span), s.add(rest)
}

// runeStart returns the start of the character at offset i, kept within s.
func runeStart(s string, i int) int {
	i = min(max(i, 0), len(s))
	for i > 0 && i < len(s) && !utf8.RuneStart(s[i]) {
		i--
	}
	return i
}

// A screenLine lays text out in terminal cells.
type screenLine struct{ cells int }

// add returns text as it is shown at the end of the line so far.
func (s *screenLine) add(text string) string {
	var shown strings.Builder
	for i, piece := range strings.Split(text, "\t") {
		if i > 0 {
			piece = strings.Repeat(" ", tabWidth-s.cells%tabWidth) + piece
		}
		for _, r := range Printable(piece) {
			shown.WriteRune(r)
			s.cells += cells(r)
		}
	}
	return shown.String()
}

func screenWidth(text string) int {
	var s screenLine
	s.add(text)
	return s.cells
}

func cells(r rune) int {
	switch kind := width.LookupRune(r).Kind(); {
	case unicode.Is(unicode.Mn, r):
		return 0
	case kind == width.EastAsianWide || kind == width.EastAsianFullwidth:
		return 2
	}
	return 1
}

// Printable makes text safe for one line of a terminal or a CI log. Line breaks
// become spaces; other control characters, and those that reorder text, are
// spelt out; and ##[, which a CI runner obeys anywhere in a line, is split.
func Printable(text string) string {
	var b strings.Builder
	for _, r := range text {
		switch {
		case r == '\n' || r == '\t':
			b.WriteByte(' ')
		case unicode.In(r, unicode.Cc, unicode.Bidi_Control, unicode.Zl, unicode.Zp):
			fmt.Fprintf(&b, "<U+%04X>", r)
		default:
			b.WriteRune(r)
		}
	}
	return strings.ReplaceAll(b.String(), "##[", "## [")
}
