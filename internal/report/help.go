package report

import (
	"fmt"
	"strings"

	"dspcheck/analysis"
)

// ParseLevel is the inverse of analysis.Level.String.
func ParseLevel(name string) (analysis.Level, error) {
	for level := analysis.Note; level <= analysis.Error; level++ {
		if level.String() == name {
			return level, nil
		}
	}
	return 0, fmt.Errorf("unknown level %q: use note, warning or error", name)
}

// Help returns a rule's text with its two examples, as Markdown or for a terminal.
func Help(doc analysis.Doc, markdown bool) string {
	example := func(code string) string {
		code = strings.Trim(code, "\n")
		if markdown {
			return "```c\n" + code + "\n```"
		}
		return strings.ReplaceAll("    "+strings.ReplaceAll(code, "\n", "\n    "), "    \n", "\n")
	}
	help := fmt.Sprintf("%s\n\nFaulty:\n\n%s\n\nFixed:\n\n%s\n", strings.TrimSpace(doc.Text), example(doc.Faulty), example(doc.Fixed))
	return strings.TrimLeft(help, "\n")
}
