package verdict

import (
	"regexp"
	"slices"
	"strings"

	"dspcheck/analysis"
	"dspcheck/internal/ir"
	"dspcheck/regions/internal/witness"
)

var asksForMultiple = regexp.MustCompile(`(?i)\b(multiples? of|divisible by|be (an )?even)\b`)

// excuseTails drops the faults that need a length with a remainder, in the functions
// whose comment tells the callers to pass none.
func (info *Info) excuseTails(pass *analysis.Pass) {
	for _, fn := range info.Funcs() {
		fn.solved = slices.DeleteFunc(slices.Clone(fn.solved), func(f witness.Fault) bool {
			return f.Solution.Pair != nil && f.Solution.Pair.Tail && asksForMultiple.MatchString(commentBefore(pass, fn.Extent))
		})
	}
}

// commentBefore returns the comment that ends just above a definition, or "".
func commentBefore(pass *analysis.Pass, def ir.Pos) string {
	const maxLines = 40
	above := ir.Pos{File: def.File, Line: max(def.Line-maxLines, 1), Col: 1, EndLine: def.Line, EndCol: 1}
	text := strings.TrimSpace(pass.Source(above))
	if strings.HasSuffix(text, "*/") {
		return text[max(strings.LastIndex(text, "/*"), 0):]
	}
	lines := strings.Split(text, "\n")
	first := len(lines)
	for first > 0 && strings.HasPrefix(strings.TrimSpace(lines[first-1]), "//") {
		first--
	}
	return strings.Join(lines[first:], "\n")
}
