package recover

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"dspcheck/internal/frontend/syntax"
	"dspcheck/internal/source"
)

// counterMark stands on both sides of a counter's number until it has a name.
const counterMark = "\x00"

// An editor turns plans into edits.
type editor struct {
	*planner
	changes []change
	dead    map[*syntax.Node]bool
	exits   map[*syntax.Node][]string // by loop
	steps   []change                  // of the counters of do loops, which follow all else at their place
}

func (p *planner) edits(plans []*plan) []source.Edit {
	ed := &editor{planner: p, dead: map[*syntax.Node]bool{}, exits: map[*syntax.Node][]string{}}
	for _, made := range plans {
		ed.changes = append(ed.changes, made.changes...)
		for _, n := range made.deleted {
			ed.dead[n] = true
		}
		if made.exit != "" {
			ed.exits[made.loop] = append(ed.exits[made.loop], made.exit)
		}
	}
	ed.prune(p.fn.Body)
	ed.dropNested()
	for i, c := range ed.changes {
		ed.changes[i].text += p.text.comments(c.Span)
	}
	names := ed.finishLoops()
	ed.dropLines()
	var edits []source.Edit
	for _, c := range ed.changes {
		if text := names.Replace(c.text); text != p.text.of(c.Span) {
			edits = append(edits, source.Edit{Start: c.Start, End: c.End, New: text})
		}
	}
	return edits
}

func (ed *editor) put(start, end int, text string) {
	ed.changes = append(ed.changes, change{syntax.Span{Start: start, End: end}, text})
}

// prune deletes what is dead below n, and reports whether n is all dead. That is
// left to its parent, which knows the punctuation.
func (ed *editor) prune(n *syntax.Node) bool {
	if n == nil || ed.dead[n] {
		return n != nil
	}
	dead := make([]bool, len(n.Kids))
	for i, kid := range n.Kids {
		dead[i] = ed.prune(kid)
	}
	if !slices.Contains(dead, true) {
		return false
	}
	list := n.Kind == syntax.Comma || n.Kind == syntax.Declaration
	if ed.dead[n] = (list || n.Kind == syntax.Expression) && !slices.Contains(dead, false); ed.dead[n] {
		return true
	}
	for i, kid := range n.Kids {
		switch {
		case !dead[i]:
		case list && slices.Contains(dead[:i], false):
			ed.put(ed.text.before(ed.text.before(kid.Start)-1), kid.End, "")
		case list:
			ed.put(kid.Start, ed.text.after(ed.text.after(kid.End)+1), "")
		case n.Kind == syntax.Block:
			ed.put(kid.Start, kid.End, "")
		case n.Kind == syntax.Loop && i == 0 && kid.Kind == syntax.Declaration:
			ed.put(kid.Start, kid.End-1, "")
		case n.Kind == syntax.Loop && i < 3:
			ed.put(kid.Start, kid.End, "")
		default:
			ed.put(kid.Start, kid.End, "{}")
		}
	}
	return false
}

// dropNested leaves out the changes in text that another replaces. A pointer
// that stands twice in one expression gives the same change twice.
func (ed *editor) dropNested() {
	slices.SortStableFunc(ed.changes, func(a, b change) int { return cmp.Or(a.Start-b.Start, b.End-a.End) })
	end := 0
	ed.changes = slices.DeleteFunc(ed.changes, func(c change) bool {
		nested := c.End <= end
		end = max(end, c.End)
		return nested
	})
}

// dropLines widens deletions over the space beside them, and over the whole line if nothing else is on it.
func (ed *editor) dropLines() {
	slices.SortStableFunc(ed.changes, func(a, b change) int { return cmp.Or(a.Start-b.Start, a.End-b.End) })
	source := ed.text.source
	blank := func(start, end int) bool { return start <= end && strings.Trim(source[start:end], " \t") == "" }
	var merged []change
	for _, c := range ed.changes {
		if n := len(merged) - 1; n >= 0 && c.text == "" && merged[n].text == "" && merged[n].End <= c.Start &&
			strings.Count(source[merged[n].End:c.Start], "\n") <= 1 && strings.TrimSpace(source[merged[n].End:c.Start]) == "" &&
			(blank(merged[n].End, c.Start) || blank(ed.text.lineStart(merged[n].Start), merged[n].Start)) {
			merged[n].End = c.End
		} else {
			merged = append(merged, c)
		}
	}
	for i := range merged {
		c := &merged[i]
		if c.text != "" || c.Start == c.End || source[c.End-1] != ';' {
			continue
		}
		floor, ceiling := 0, len(source)
		if i > 0 {
			floor = merged[i-1].End
		}
		if i+1 < len(merged) {
			ceiling = merged[i+1].Start
		}
		start, end := ed.text.lineStart(c.Start), ed.text.lineEnd(c.End)
		switch {
		case blank(start, c.Start) && blank(c.End, end) && floor <= start && end < ceiling:
			c.Start, c.End = start, end+1
			// A block does not start with the blank line that set the deleted ones apart.
			if next := ed.text.lineEnd(c.End); strings.HasSuffix(source[:start], "{\n") && blank(c.End, next) && next < ceiling {
				c.End = next + 1
			}
		case blank(c.End, end):
			c.Start = max(floor, len(strings.TrimRight(source[:c.Start], " \t")))
		default:
			c.End = min(ceiling, len(source)-len(strings.TrimLeft(source[c.End:], " \t")))
		}
	}
	ed.changes = merged
}

// finishLoops adds the counters that are used and the exit values, and returns the counters' names.
func (ed *editor) finishLoops() *strings.Replacer {
	loops := slices.SortedFunc(maps.Values(ed.loops), func(a, b *loop) int { return cmp.Or(a.node.Start-b.node.Start, b.node.End-a.node.End) })
	type naming struct {
		name   string
		within *syntax.Node // nil if it lasts beyond its loop
	}
	var given []naming
	var pairs []string
	before := make([]string, len(loops))
	for i, l := range loops {
		used, outside := ed.usage(l)
		if !used {
			continue
		}
		name := ed.freshName(func(name string) bool {
			return slices.ContainsFunc(given, func(g naming) bool { return g.name == name && (g.within == nil || l.node.Inside(g.within)) })
		})
		pairs, before[i] = append(pairs, l.counter.Name, name), ed.addCounter(l, outside)
		if given = append(given, naming{name: name}); before[i] == "" && !ed.fn.Model.C90 {
			given[len(given)-1].within = l.node
		}
	}
	// Where loops end together, the inner one's exit comes first.
	for i, l := range slices.Backward(loops) {
		ed.surround(l.node, before[i], ed.exits[l.node])
	}
	ed.changes = append(ed.changes, ed.steps...)
	return strings.NewReplacer(pairs...)
}

// usage reports whether a loop's counter is needed at all, and whether after the loop.
func (ed *editor) usage(l *loop) (used, outside bool) {
	if l.counter == nil {
		return false, false
	}
	note := func(text string, inside bool) {
		if strings.Contains(text, l.counter.Name) {
			used, outside = true, outside || !inside
		}
	}
	for _, c := range ed.changes {
		note(c.text, l.node.Holds(c.Span))
	}
	for n, exits := range ed.exits {
		note(strings.Join(exits, ""), n != l.node && n.Inside(l.node))
	}
	return used, outside
}

func (ed *editor) freshName(taken func(string) bool) string {
	for n := 0; ; n++ {
		name := string("ijk"[n%3])
		if n >= 3 {
			name += fmt.Sprint(n/3 + 1)
		}
		if !ed.fn.Words[name] && !ed.text.words[name] && !taken(name) {
			return name
		}
	}
}

// addCounter makes a loop count, and returns the statement that must come before it, if any.
func (ed *editor) addCounter(l *loop, outside bool) (before string) {
	n, name := l.node, l.counter.Name
	start := l.counter.Type.Name + " " + name + " = 0"
	if body := ed.fn.Body; ed.fn.Model.C90 {
		at := body.Start + 1
		ed.put(at, at, ed.separator(at, ed.text.after(at))+l.counter.Type.Name+" "+name+";")
		start, outside = name+" = 0", false
	}
	gone := func(kid *syntax.Node) bool { return kid == nil || ed.dead[kid] }
	open, closing := n.Tokens[1].End, n.Tokens[len(n.Tokens)-1].Start
	if outside || n.Op == "do" || !gone(n.Kids[0]) {
		before, start = start+";", ""
	}
	switch body := n.Kids[3]; {
	case n.Op == "while":
		ed.put(n.Start, n.Tokens[0].End, "for")
		ed.put(open, open, start+"; ")
		ed.put(closing, closing, "; "+name+"++")
	case n.Op == "for":
		step := ", " + name + "++"
		if ed.put(open, open, start); n.Kids[2] == nil {
			step = step[1:]
		} else if closing = n.Kids[2].End; gone(n.Kids[2]) {
			step = step[2:]
		}
		ed.put(closing, closing, step)
	case body.Kind == syntax.Block && body.Written && len(body.Kids) > 0 && !body.Has(func(m *syntax.Node) bool { return m.Op == "continue" }):
		at, step := body.End-1, name+"++; "
		if line := ed.text.lineStart(at); line+len(ed.text.indent(at)) == at {
			at, step = line, ed.text.indent(body.Kids[len(body.Kids)-1].Start)+name+"++;\n"
		}
		ed.steps = append(ed.steps, change{syntax.Span{Start: at, End: at}, step})
	default:
		ed.put(n.Tokens[2].End, n.Tokens[2].End, name+"++, ")
	}
	return before
}

// separator returns a new line with the indentation at end, if the text from start to there breaks its line.
func (ed *editor) separator(start, end int) string {
	if strings.Contains(ed.text.source[start:end], "\n") {
		return "\n" + ed.text.indent(end)
	}
	return " "
}

// restOfLine returns the end of the line if only a comment follows an offset, and else the offset.
func (ed *editor) restOfLine(offset int) int {
	end := ed.text.lineEnd(offset)
	rest := ed.text.source[offset:end]
	if ed.text.after(offset) < end || strings.Count(rest, "/*") != strings.Count(rest, "*/") {
		return offset
	}
	return end
}

// surround puts statements before and after a loop, in braces if it is not in a block.
func (ed *editor) surround(n *syntax.Node, before string, after []string) {
	if before == "" && len(after) == 0 {
		return
	}
	start, end := ed.text.head(n), n.End
	gap := ed.separator(ed.text.before(start), n.Start)
	var lines []string
	if n.Parent.Kind != syntax.Block {
		lines, after = append(lines, "{"), append(after, "}")
	} else if gap != " " {
		end = ed.restOfLine(end)
	}
	if before != "" {
		lines = append(lines, before)
	}
	if len(lines) > 0 {
		opening := strings.Join(lines, gap) + gap
		if ed.text.source[start] == '#' {
			// A directive keeps its own line and its own indentation.
			start, opening = ed.text.lineStart(start), gap[1:]+strings.Join(lines, gap)+"\n"
		}
		ed.changes = slices.Insert(ed.changes, 0, change{syntax.Span{Start: start, End: start}, opening})
	}
	for _, line := range after {
		ed.put(end, end, gap+line)
	}
}
