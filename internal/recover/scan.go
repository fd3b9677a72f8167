package recover

import (
	"slices"
	"strings"

	"dspcheck/internal/frontend/pp"
	"dspcheck/internal/frontend/syntax"
)

// A text is what a function's source has beyond its tree: comments, directives,
// and names that the preprocessor took away.
type text struct {
	source     string
	tokens     []syntax.Span
	directives []int            // offsets of all but #pragma
	pragmas    map[int]int      // where each #pragma or _Pragma starts, by the offset of the token after it
	threaded   bool             // an OpenMP pragma gives variables a meaning that the tree does not show
	hidden     map[string][]int // offsets of the words that the tree has no written name for
	words      map[string]bool
}

func scan(fn *syntax.Func) *text {
	t := &text{source: fn.File.Text, pragmas: map[int]int{}, hidden: map[string][]int{}, words: map[string]bool{}}
	known := map[int]bool{}
	for n := range fn.Body.All() {
		if n.Kind == syntax.Name && n.Written {
			known[n.Start] = true
		}
		for _, s := range n.Tokens {
			if n.Kind == syntax.Declarator && t.of(s) == n.Var.Name {
				known[s.Start] = true
			}
		}
	}
	for _, tok := range pp.Lex(t.of(fn.Body.Span)) {
		t.tokens = append(t.tokens, syntax.Span{Start: fn.Body.Start + int(tok.Off), End: fn.Body.Start + int(tok.End)})
	}
	word := func(i int) string {
		if i < 0 || i >= len(t.tokens) {
			return ""
		}
		return t.of(t.tokens[i])
	}
	for i, s := range t.tokens {
		switch t.words[word(i)] = true; {
		case word(i) == "#" && word(i+1) == "pragma":
			t.threaded = t.threaded || word(i+2) == "omp"
			t.pragmas[t.after(t.lineEnd(s.Start))] = s.Start
		case word(i) == "_Pragma" && i+3 < len(t.tokens):
			t.threaded = t.threaded || strings.HasPrefix(word(i+2), `"omp`)
			t.pragmas[t.after(t.tokens[i+3].End)] = s.Start
		case word(i) == "#":
			t.directives = append(t.directives, s.Start)
		case !known[s.Start] && word(i-1) != "." && word(i-1) != "->":
			t.hidden[word(i)] = append(t.hidden[word(i)], s.Start)
		}
	}
	return t
}

func (t *text) of(s syntax.Span) string { return t.source[s.Start:s.End] }

// next returns the index of the first token that starts at or after an offset.
func (t *text) next(offset int) int {
	i, _ := slices.BinarySearchFunc(t.tokens, offset, func(s syntax.Span, at int) int { return s.Start - at })
	return i
}

// after returns where that token starts.
func (t *text) after(offset int) int {
	if i := t.next(offset); i < len(t.tokens) {
		return t.tokens[i].Start
	}
	return len(t.source)
}

// before returns where the last token ends that starts before an offset.
func (t *text) before(offset int) int { return t.tokens[max(t.next(offset)-1, 0)].End }

// head returns where a statement starts, together with its pragmas.
func (t *text) head(n *syntax.Node) int {
	at := n.Start
	for start, ok := t.pragmas[at]; ok; start, ok = t.pragmas[at] {
		at = start
	}
	return at
}

// standsAlone reports whether statements can be put around n. They cannot if a
// macro before it has left no token, since that may be a pragma.
func (t *text) standsAlone(n *syntax.Node) bool {
	end := t.before(t.head(n))
	directive := strings.HasPrefix(strings.TrimSpace(t.source[t.lineStart(end):end]), "#")
	up := n.Parent
	return n.Whole && (directive || slices.ContainsFunc(up.Tokens, func(s syntax.Span) bool { return s.End == end }) ||
		slices.ContainsFunc(up.Kids, func(kid *syntax.Node) bool { return kid != nil && kid.End == end }))
}

func (t *text) lineStart(offset int) int { return strings.LastIndexByte(t.source[:offset], '\n') + 1 }

// lineEnd returns the end of the logical line that holds an offset.
func (t *text) lineEnd(offset int) int {
	for ; offset < len(t.source) && (t.source[offset] != '\n' || t.source[offset-1] == '\\'); offset++ {
	}
	return offset
}

// indent returns the white space that starts the line of an offset.
func (t *text) indent(offset int) string {
	line := t.source[t.lineStart(offset):]
	return line[:len(line)-len(strings.TrimLeft(line, " \t"))]
}

func anyIn(offsets []int, start, end int) bool {
	return slices.ContainsFunc(offsets, func(at int) bool { return start <= at && at < end })
}

// comments returns the comments in a span, in a form that code may follow.
func (t *text) comments(s syntax.Span) string {
	var out strings.Builder
	for i, at := t.next(s.Start), s.Start; at < s.End; i++ {
		end := min(t.after(at), s.End)
		if gap := strings.TrimSpace(t.source[at:end]); strings.HasPrefix(gap, "/") {
			if out.WriteString(" " + gap); strings.Contains(gap[strings.LastIndexByte(gap, '\n')+1:], "//") {
				out.WriteString("\n" + t.indent(end))
			}
		}
		if i >= len(t.tokens) {
			break
		}
		at = t.tokens[i].End
	}
	return out.String()
}
