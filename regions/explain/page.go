package explain

import (
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

// A page is indented text: headings, each followed by labelled tables.
type page struct{ strings.Builder }

const (
	labelWidth = 12
	// maxColumn is the widest cell that the others of its column are padded to.
	maxColumn = 44
)

func indent(depth int) string { return strings.Repeat("  ", depth) }

func (p *page) heading(depth int, text string) {
	if depth > 0 {
		p.WriteString("\n")
	}
	p.WriteString(indent(depth) + harmless(text) + "\n")
}

// lines writes a table of one column.
func (p *page) lines(depth int, label string, lines ...string) {
	rows := make([][]string, len(lines))
	for i, line := range lines {
		rows[i] = []string{line}
	}
	p.table(depth, label, rows)
}

// table writes rows in aligned columns, with the label before the first.
func (p *page) table(depth int, label string, rows [][]string) {
	widths := map[int]int{}
	for _, row := range rows {
		for i, cell := range row[:len(row)-1] {
			if n := utf8.RuneCountInString(cell); n <= maxColumn {
				widths[i] = max(widths[i], n)
			}
		}
	}
	for _, row := range rows {
		line := pad(label, labelWidth)
		for i, cell := range row {
			if cell != "" || widths[i] > 0 {
				line += " " + pad(harmless(cell), widths[i]) + " "
			}
		}
		p.WriteString(strings.TrimRight(indent(depth)+line, " ") + "\n")
		label = ""
	}
}

func pad(s string, width int) string {
	return s + strings.Repeat(" ", max(width-utf8.RuneCountInString(s), 0))
}

// harmless keeps source text from steering the terminal.
func harmless(s string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) || unicode.Is(unicode.Bidi_Control, r) {
			return unicode.ReplacementChar
		}
		return r
	}, s)
}

// excerpt returns source text on one line, cut to a width.
func excerpt(text string, width int) string {
	runes := []rune(strings.Join(strings.Fields(text), " "))
	if len(runes) > width {
		return string(runes[:width-3]) + "..."
	}
	return string(runes)
}

// enumerate returns "a", "a and b" or "a, b and c".
func enumerate(items []string) string {
	if n := len(items) - 1; n > 0 {
		return strings.Join(items[:n], ", ") + " and " + items[n]
	}
	return strings.Join(items, "")
}

func lineOf(n int32) string { return "line " + strconv.Itoa(int(n)) }
