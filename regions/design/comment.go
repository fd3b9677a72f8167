package design

import (
	"regexp"
	"slices"
	"strings"

	"dspcheck/internal/ir"
)

var (
	marker = regexp.MustCompile(`(?m)^[ \t\x{a0}/*!<]*(dspcheck[ \t]*:)[ \t\x{a0}]*(\w*)`)
	// A margin is what a style of comment puts at the start of every line.
	lineMargin  = regexp.MustCompile(`^\s*//[/!<]*`)
	blockMargin = regexp.MustCompile(`^\s*\*+`)
)

// IsComment reports whether a comment, with its delimiters, holds a design.
func IsComment(text string) bool {
	return slices.ContainsFunc(marker.FindAllStringSubmatch(text, -1), func(m []string) bool { return m[2] != "ignore" })
}

// ParseComment parses the design in a comment, which is given with its delimiters.
//
// The design starts at a line that starts with "dspcheck:". It ends with the
// comment, at a documentation tag such as @param, or at a blank line, unless a
// semicolon stands before that and a keyword after it.
func ParseComment(c Text) *Spec {
	s := &Spec{Pos: c.Pos}
	lines := strings.SplitAfter(withoutCloser(c.Src), "\n")
	found := false
	for i, line := range lines {
		m := marker.FindStringSubmatchIndex(line)
		if m == nil || line[m[4]:m[5]] == "ignore" {
			continue
		}
		at := c.Pos
		if i > 0 {
			at.Line, at.Col = at.Line+int32(i), 1
		}
		at.EndLine, at.EndCol, at.Col = at.Line, at.Col+int32(m[3]), at.Col+int32(m[2])
		if !found {
			s.Pos, found = at, true
		}
		body := Text{at, line[m[3]:]}
		body.Pos.Col = at.EndCol
		body.Src = continued(body.Src, lines[i+1:], c.margin(line))
		r := newRun(body)
		if r.empty() {
			s.Errors = append(s.Errors, ir.DesignError(*Errorf(at, "expected %s", aKeyword)))
		}
		s.addClauses(r)
	}
	return s
}

func withoutCloser(comment string) string {
	if body, ok := strings.CutSuffix(comment, "*/"); ok && strings.HasPrefix(comment, "/*") {
		return strings.TrimRight(body, "*")
	}
	return comment
}

// margin returns a function that measures the margin of a line, in a comment
// whose design starts on the line first. A star is an operator unless it stands
// under the comment's own star, or the design's first line has one too.
func (t Text) margin(first string) func(line string) int {
	if strings.HasPrefix(t.Src, "//") {
		return func(line string) int { return len(lineMargin.FindString(line)) }
	}
	starred := blockMargin.MatchString(first)
	return func(line string) int {
		if m := blockMargin.FindString(line); starred || strings.IndexByte(m, '*') <= int(t.Pos.Col) {
			return len(m)
		}
		return 0
	}
}

// continued adds to the first line of a design those that belong to it.
func continued(first string, lines []string, margin func(string) int) string {
	var s strings.Builder
	s.WriteString(first)
	last, gap := strings.TrimSpace(first), false
	for _, line := range lines {
		n := margin(line)
		text := strings.TrimSpace(line[n:])
		switch {
		case strings.Trim(text, "*-=/") == "":
			gap = true
			s.WriteByte('\n')
			continue
		case marker.MatchString(line), text[0] == '@', text[0] == '\\', gap && last != "" && !betweenClauses(last, text):
			return s.String()
		}
		s.WriteString(strings.Repeat(" ", n) + line[n:])
		last, gap = text, false
	}
	return s.String()
}

// betweenClauses reports whether one line ends a clause and the next starts one.
func betweenClauses(before, after string) bool {
	return strings.ContainsAny(before[len(before)-1:], ";}") && newRun(Text{Src: after}).startsClause()
}
