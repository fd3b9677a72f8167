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

// Text writes the findings as a compiler would, each with its source line.
func Text(w io.Writer, r *Report, files *Files, colour bool) error {
	p := textPrinter{bufio.NewWriter(w), files, colour}
	for _, f := range r.Findings {
		p.finding(f)
	}
	return p.out.Flush()
}

type textPrinter struct {
	out    *bufio.Writer
	files  *Files
	colour bool
}

func (p textPrinter) paint(style, text string) string {
	if !p.colour {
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
		line, indent, length := excerpt(p.files.Line(f.Pos.File, f.Pos.Line), f.Pos)
		fmt.Fprintf(p.out, "%s | %s\n", number, line)
		fmt.Fprintf(p.out, "%s | %*s%s\n", gutter, indent, "", p.paint(style, "^"+strings.Repeat("~", length-1)))
	}
	for _, detail := range f.Details {
		fmt.Fprintf(p.out, "%s = %s\n", gutter, Printable(detail))
	}
	for _, rel := range f.Related {
		fmt.Fprintf(p.out, "%s %s\n", p.paint(bold, p.files.Place(rel.Pos)+":"), Printable(rel.Message))
	}
}

// excerpt returns a line as it is shown, and the cells before and under the span.
func excerpt(line string, pos ir.Pos) (shown string, indent, length int) {
	start, end := len(before(line, pos.Col)), len(line)
	if pos.EndLine <= pos.Line {
		end = max(len(before(line, pos.EndCol)), start)
	}
	from, to := runeStart(line, start-margin), runeStart(line, start+2*margin)
	end = min(end, to)
	var s screenLine
	if from > 0 {
		s.add("...")
	}
	indent = s.add(line[from:start])
	length = max(s.add(line[start:end])-indent, 1)
	s.add(line[end:to])
	if to < len(line) {
		s.add("...")
	}
	return strings.TrimRight(s.text.String(), " "), indent, length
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
type screenLine struct {
	text  strings.Builder
	cells int
}

// add appends text and returns the width of the line so far.
func (s *screenLine) add(text string) int {
	for i, piece := range strings.Split(text, "\t") {
		if i > 0 {
			piece = strings.Repeat(" ", tabWidth-s.cells%tabWidth) + piece
		}
		for _, r := range Printable(piece) {
			s.text.WriteRune(r)
			s.cells += cells(r)
		}
	}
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
